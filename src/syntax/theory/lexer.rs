//! The tokens of a theory, and of the terms between its quotes.

use super::symbols::Symbols;
use super::{Read, refuse};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::lexer::after_nested;
use crate::syntax::tree::Located;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while};
use nom::character::complete::{anychar, char, digit1, satisfy};
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::{IResult, Parser};
use std::sync::LazyLock;

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// Symbols of several characters, longest first, as `spelling` or `spelling→usual`.
const OPERATORS: &str = "..< <->→⟷ -->→⟶ ==>→⟹ :: := ;; ,, ≺≺ ⇧R ⇧A ⇧e ||→∥ {|→⦃ |}→⦄ (|→⦇ |)→⦈ \
                         [|→⟦ |]→⟧ ~=→≠ <=→≤ >=→≥ ==→≡ =>→⇒ <-→← &→∧ |→∨ ~→¬ %→λ";

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Symbol,
    /// A string or a cartouche, with the range of its content in [`Symbols::text`].
    Quoted(Span),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// The content of a quotation, and the usual spelling of a symbol.
    pub text: &'a str,
    /// The place in the file.
    pub span: Span,
    /// The content of a `― ‹…›` just before.
    pub remark: Option<&'a str>,
}

/// A position among tokens.
pub struct Cursor<'a> {
    /// Ends with [`Kind::End`].
    tokens: Vec<Token<'a>>,
    pub at: usize,
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic() || ('Α'..='ω').contains(&character) && character != 'λ'
}

/// A name, perhaps qualified.
fn name(input: &str) -> Lexed<'_, &str> {
    let further = |c: char| is_letter(c) || c.is_ascii_digit() || "_'".contains(c);
    let joint = alt((
        (char('⇩'), satisfy(further)),
        (char('.'), satisfy(is_letter)),
    ));
    let rest = many0_count((joint, take_while(further)));
    recognize((satisfy(is_letter), take_while(further), rest)).parse(input)
}

fn symbol(input: &str) -> Lexed<'_, &str> {
    static SPELLINGS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        let split = |entry: &'static str| entry.split_once('→').unwrap_or((entry, entry));
        OPERATORS.split(' ').map(split).collect()
    });
    let known = SPELLINGS
        .iter()
        .filter(|(spelling, _)| spelling.as_bytes().first() == input.as_bytes().first())
        .find_map(|(spelling, usual)| Some((input.strip_prefix(spelling)?, *usual)));
    known.map_or_else(|| recognize(anychar).parse(input), Ok)
}

/// What follows the string that `input` starts with.
fn after_string(input: &str) -> Option<&str> {
    let plain = || take_till::<_, _, ()>(|c| c == '"' || c == '\\');
    let escapes = many0_count((char('\\'), anychar, plain()));
    let mut string = (char('"'), plain(), escapes, char('"'));
    string.parse(input).ok().map(|(rest, _)| rest)
}

impl<'a> Cursor<'a> {
    /// Splits a range of [`Symbols::text`] into tokens.
    pub fn new(symbols: &'a Symbols, range: Span) -> Read<Cursor<'a>> {
        let mut input = &symbols.text[range.start..range.end];
        let (mut tokens, mut remark) = (Vec::<Token>::new(), None);
        loop {
            input = input.trim_start();
            let start = range.end - input.len();
            let place = |end| symbols.place(Span { start, end });
            let Some((rest, token)) = next(input, start) else {
                let end = start + input.chars().next().map_or(0, char::len_utf8);
                return refuse(place(end), "this comment or quotation never ends");
            };
            input = rest;
            let Some((kind, text)) = token else { continue };
            if matches!(kind, Kind::Quoted(_)) && tokens.pop_if(|t| t.text == "―").is_some() {
                remark = Some(text.trim());
                continue;
            }
            tokens.push(Token {
                kind,
                text,
                span: place(range.end - rest.len()),
                remark: remark.take(),
            });
            if kind == Kind::End {
                return Ok(Cursor { tokens, at: 0 });
            }
        }
    }

    /// The token `ahead` places on.
    pub fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Token<'a> {
        let token = self.peek(0);
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    /// Whether the next token is this word or symbol, unquoted.
    pub fn is(&self, text: &str) -> bool {
        self.peek(0).is(text)
    }

    /// Takes the next token if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Read<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.expected(&format!("`{text}`")),
        }
    }

    pub fn expect_end(&self) -> Read<()> {
        match self.peek(0).kind {
            Kind::End => Ok(()),
            _ => self.expected("the end of the term"),
        }
    }

    /// Refuses the next token.
    pub fn expected<T>(&self, wanted: &str) -> Read<T> {
        let token = self.peek(0);
        let found = match token.kind {
            Kind::End => "the end of the term".to_string(),
            _ if token.text == "\u{FFFD}" => "another symbol".to_string(),
            _ => format!("`{:.40}`", token.text),
        };
        refuse(token.span, format!("expected {wanted}, found {found}"))
    }

    /// The place of the tokens from the one at `from` up to here.
    pub fn since(&self, from: usize) -> Span {
        let start = self.tokens[from].span.start;
        let end = self.tokens[self.at.saturating_sub(1)].span.end.max(start);
        Span { start, end }
    }

    /// `node`, placed at the tokens from the one at `from` up to here.
    pub fn locate<T>(&self, from: usize, node: T) -> Located<T> {
        Located::new(node, self.since(from))
    }

    /// The texts of the tokens from the one at `from` up to here.
    pub fn texts(&self, from: usize) -> Vec<&'a str> {
        self.tokens[from..self.at].iter().map(|t| t.text).collect()
    }

    /// Whether these two symbols stand together anywhere.
    pub fn contains(&self, first: &str, second: &str) -> bool {
        self.tokens
            .windows(2)
            .any(|pair| pair[0].is(first) && pair[1].is(second))
    }

    /// The error that the term here is nested too deeply.
    pub fn too_deep(&self) -> Diagnostic {
        crate::syntax::limits::NESTING.exceeded(self.peek(0).span)
    }
}

impl Token<'_> {
    /// Whether this is the given word or symbol, unquoted.
    pub fn is(&self, text: &str) -> bool {
        self.text == text && matches!(self.kind, Kind::Name | Kind::Symbol)
    }
}

/// What follows the first comment or token of `input`, and that token. `input` is at `start`.
fn next(input: &str, start: usize) -> Option<(&str, Option<(Kind, &str)>)> {
    let quoted = |rest: &str, mark: usize| {
        let end = input.len() - rest.len() - mark;
        let (start, text) = (start + mark, &input[mark..end]);
        let end = start + text.len();
        Some((Kind::Quoted(Span { start, end }), text))
    };
    match input.chars().next() {
        None => Some((input, Some((Kind::End, "")))),
        Some('(') if input.starts_with("(*") => Some((after_nested(input, "(*", "*)")?, None)),
        Some('{') if input.starts_with("{*") => Some((input.split_once("*}")?.1, None)),
        Some('"') => after_string(input).map(|rest| (rest, quoted(rest, 1))),
        Some('‹') => {
            after_nested(input, "‹", "›").map(|rest| (rest, quoted(rest, '‹'.len_utf8())))
        }
        Some(_) => alt((
            name.map(|text| (Kind::Name, text)),
            digit1.map(|text| (Kind::Number, text)),
            symbol.map(|text| (Kind::Symbol, text)),
        ))
        .map(Some)
        .parse(input)
        .ok(),
    }
}
