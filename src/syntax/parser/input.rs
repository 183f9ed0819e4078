//! The parser's input, its errors and the parsers of single tokens.

use super::common_mistakes;
use super::foreign::Declared;
use crate::diagnostic::{Diagnostic, Edit};
use crate::span::Span;
use crate::syntax::limits;
use crate::syntax::token::{Kind, Symbol, Token};
use crate::syntax::tree::{Located, Name};
use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Parser};
use std::cell::{Cell, OnceCell, RefCell};

/// What all positions in one text share.
pub struct Source<'a> {
    pub text: &'a str,
    /// Ends with [`Kind::End`].
    pub tokens: &'a [Token],
    /// The errors that parsing has recovered from.
    pub errors: RefCell<Vec<Diagnostic>>,
    /// Only an error needs it.
    pub declared: OnceCell<Declared<'a>>,
    /// Whether some statement is in another language, and so may declare names or use others.
    pub has_foreign_code: Cell<bool>,
}

/// A position among the tokens.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    source: &'a Source<'a>,
    at: usize,
    depth: usize,
}

/// Why parsing stopped, and where.
pub struct Fault<'a> {
    pub at: Input<'a>,
    cause: Cause,
}

enum Cause {
    Expected(&'static str),
    ExpectedText(&'static str),
    Described(Box<Diagnostic>),
}

pub type Parsed<'a, T> = IResult<Input<'a>, T, Fault<'a>>;

impl<'a> ParseError<Input<'a>> for Fault<'a> {
    fn from_error_kind(at: Input<'a>, _: ErrorKind) -> Self {
        let cause = Cause::Expected("something else");
        Fault { at, cause }
    }

    fn append(_: Input<'a>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> Fault<'a> {
    /// The fault inside one of nom's errors.
    pub fn of(error: nom::Err<Fault<'a>>) -> Fault<'a> {
        match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => unreachable!("the tokens are complete"),
        }
    }

    /// Records the fault of the text from `start` to `end`, unless it may follow from one that the lexer found there.
    pub fn report(self, start: Input, end: Input) {
        let tokens = start
            .source
            .tokens
            .get(start.at..end.at)
            .unwrap_or_default();
        if tokens.iter().any(|token| token.kind == Kind::Invalid) {
            return;
        }
        let at = self.at;
        let mut error = match self.cause {
            _ if at.peek(0) == &Kind::Invalid => return,
            Cause::Described(error) => *error,
            Cause::Expected(what) => at.mismatch(what),
            Cause::ExpectedText(text) => at.mismatch(&format!("`{text}`")),
        };
        error.help = error
            .help
            .or_else(|| common_mistakes::explain_unexpected_token(at).map(String::from));
        at.report(error);
    }
}

impl<'a> Input<'a> {
    /// The position before the first token.
    pub fn start(source: &'a Source<'a>) -> Input<'a> {
        let (at, depth) = (0, 0);
        Input { source, at, depth }
    }

    /// The token `ahead` places on.
    pub fn peek(self, ahead: usize) -> &'a Kind {
        &self.source.tokens[self.skip(ahead).at].kind
    }

    /// The position `count` tokens on, or the end.
    pub fn skip(self, count: usize) -> Input<'a> {
        let at = (self.at + count).min(self.source.tokens.len() - 1);
        Input { at, ..self }
    }

    /// The position `count` tokens before, or the start.
    pub fn back(self, count: usize) -> Input<'a> {
        let at = self.at.saturating_sub(count);
        Input { at, ..self }
    }

    /// Whether the next token is `symbol`.
    pub fn is(self, symbol: Symbol) -> bool {
        matches!(self.peek(0), Kind::Symbol(next) if *next == symbol)
    }

    /// Whether no token is left, or no further error would be shown.
    pub fn is_done(self) -> bool {
        self.peek(0) == &Kind::End || self.source.errors.borrow().len() >= limits::ERRORS
    }

    /// The next token, if it is a name.
    pub fn word(self) -> Option<&'a str> {
        match self.peek(0) {
            Kind::Name(word) => Some(word),
            _ => None,
        }
    }

    /// The place of the next token.
    pub fn span(self) -> Span {
        self.source.tokens[self.at].span
    }

    /// The place of the previous token.
    pub fn previous(self) -> Span {
        self.back(1).span()
    }

    /// The next token as it is written.
    pub fn spelling(self) -> &'a str {
        &self.source.text[self.span().start..self.span().end]
    }

    /// Whether the next token is the first on its line.
    pub fn starts_line(self) -> bool {
        let gap = self.source.text.get(self.previous().end..self.span().start);
        self.at == 0 || gap.is_some_and(|gap| gap.contains('\n'))
    }

    /// From a `[`, its `]` or the first comma that is directly within it, if the statement has one.
    pub fn first_comma_or_closing_bracket(mut self) -> Option<Input<'a>> {
        let mut depth = 0_usize;
        while depth <= limits::NESTING.most {
            match self.peek(0) {
                Kind::Symbol(Symbol::OpenBracket | Symbol::OpenParen) => depth += 1,
                Kind::Symbol(Symbol::CloseBracket | Symbol::Comma) if depth == 1 => {
                    return Some(self);
                }
                Kind::Symbol(Symbol::CloseBracket | Symbol::CloseParen) => {
                    depth = depth.checked_sub(1)?
                }
                Kind::Symbol(Symbol::Semicolon | Symbol::CloseAssertion) | Kind::End => {
                    return None;
                }
                _ => {}
            }
            self = self.skip(1);
        }
        None
    }

    /// Whether this position comes before `other`.
    pub fn precedes(self, other: Input) -> bool {
        self.at < other.at
    }

    /// `node`, placed from here up to `rest`.
    pub fn locate<T>(self, rest: Input<'a>, node: T) -> (Input<'a>, Located<T>) {
        let start = self.span().start;
        let end = rest.previous().end.max(start);
        (rest, Located::new(node, Span { start, end }))
    }

    /// Runs `parser` some `levels` deeper in the tree.
    pub fn nested<T>(
        self,
        levels: usize,
        parser: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        let depth = self.depth + levels;
        if depth > limits::NESTING.most {
            return self.fail(limits::NESTING.exceeded(self.span()));
        }
        let (rest, value) = parser(Input { depth, ..self })?;
        Ok((
            Input {
                at: rest.at,
                ..self
            },
            value,
        ))
    }

    /// Records an error and lets parsing go on.
    pub fn report(self, error: Diagnostic) {
        let mut errors = self.source.errors.borrow_mut();
        let repeats = |last: &Diagnostic| last.span == error.span || last == &error;
        if !errors.last().is_some_and(repeats) {
            errors.push(error);
        }
    }

    /// Records an error about code in another language.
    pub fn report_foreign(self, error: Diagnostic) {
        self.source.has_foreign_code.set(true);
        self.report(error);
    }

    /// What the whole text declares.
    pub fn declared(self) -> &'a Declared<'a> {
        self.source
            .declared
            .get_or_init(|| Declared::in_text(Input::start(self.source)))
    }

    /// The text from the next token to the one before `end`.
    pub fn text_up_to(self, end: Input<'a>) -> &'a str {
        let span = self.locate(end, ()).1.span;
        if self.precedes(end) {
            &self.source.text[span.start..span.end]
        } else {
            ""
        }
    }

    /// The same with the blanks on either side.
    pub fn text_with_gaps_up_to(self, end: Input<'a>) -> &'a str {
        self.source
            .text
            .get(self.previous().end..end.span().start)
            .unwrap_or_default()
    }

    /// Stops with `error`.
    pub fn fail<T>(self, error: Diagnostic) -> Parsed<'a, T> {
        let cause = Cause::Described(Box::new(error));
        Err(nom::Err::Failure(Fault { at: self, cause }))
    }

    /// Stops because the next token does not start `what`.
    pub fn expected<T>(self, what: &'static str) -> Parsed<'a, T> {
        let cause = Cause::Expected(what);
        Err(nom::Err::Error(Fault { at: self, cause }))
    }

    fn expected_text<T>(self, text: &'static str) -> Parsed<'a, T> {
        let cause = Cause::ExpectedText(text);
        Err(nom::Err::Error(Fault { at: self, cause }))
    }

    /// The error that the next token is not what was `wanted`.
    pub fn mismatch(self, wanted: &str) -> Diagnostic {
        let (span, found) = match self.peek(0) {
            Kind::End => (self.previous(), "the end of the text".to_string()),
            _ => (self.span(), format!("`{:.40}`", self.spelling())),
        };
        Diagnostic::error(span, format!("expected {wanted}, found {found}"))
    }
}

/// One symbol.
pub fn symbol<'a>(wanted: Symbol) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match input.is(wanted) {
        true => Ok((input.skip(1), ())),
        false => input.expected_text(wanted.text()),
    }
}

/// A name that is a keyword in this context.
pub fn keyword<'a>(wanted: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match input.word() == Some(wanted) {
        true => Ok((input.skip(1), ())),
        false => input.expected_text(wanted),
    }
}

/// Any name, which an error calls `what`.
pub fn name<'a>(what: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Name> {
    move |input| match input.word() {
        Some(word) => Ok(input.locate(input.skip(1), word.to_string())),
        None => input.expected(what),
    }
}

/// One or more of `element`, with `separator` between them.
pub fn separated<'a, T>(
    separator: Symbol,
    mut element: impl Parser<Input<'a>, Output = T, Error = Fault<'a>>,
) -> impl FnMut(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |mut input| {
        let mut elements = Vec::new();
        loop {
            let (rest, next) = element.parse(input)?;
            elements.push(next);
            if !rest.is(separator) {
                return Ok((rest, elements));
            }
            input = rest.skip(1);
        }
    }
}

/// `element` if `marker` comes first, and nothing otherwise.
pub fn after<'a, T>(
    marker: impl Fn(Input<'a>) -> Parsed<'a, ()>,
    mut element: impl Parser<Input<'a>, Output = T, Error = Fault<'a>>,
) -> impl FnMut(Input<'a>) -> Parsed<'a, Option<T>> {
    move |input| match marker(input) {
        Ok((rest, ())) => element.parse(rest).map(|(rest, value)| (rest, Some(value))),
        Err(_) => Ok((input, None)),
    }
}

/// The bracket that closes the one at `open`.
pub fn closing<'a>(open: Input<'a>, wanted: Symbol) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match input.is(wanted) {
        true => Ok((input.skip(1), ())),
        false => {
            let error = input.mismatch(&format!("`{}`", wanted.text()));
            input.fail(error.label(open.span(), "to close this"))
        }
    }
}

/// A `;`. Where one is plainly missing, parsing goes on as if it were there.
pub fn semicolon(input: Input) -> Parsed<()> {
    if input.is(Symbol::Semicolon) {
        return Ok((input.skip(1), ()));
    }
    let boundary = input.is(Symbol::CloseBrace) || input.is(Symbol::OpenAssertion);
    if !(boundary || input.starts_line() || input.is_done()) || input.peek(0) == &Kind::Invalid {
        return input.expected_text(";");
    }
    let error = Diagnostic::error(input.previous(), "missing semicolon");
    input.report(
        error
            .label(input.previous(), "add `;` after this")
            .fixed_by([Edit::inserting(input.previous().end, ";")]),
    );
    Ok((input, ()))
}
