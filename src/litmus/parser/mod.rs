//! Tokens to a tree: the initial block and the heads of the threads.

mod code;
mod condition;

use super::condition::Item;
use super::lexer;
use super::token::{Token, TokenKind};
use super::tree::{Function, Initial, Litmus, Name};
use super::unsupported;
use crate::axiomatic::Width;
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use crate::syntax::limits;

type Parsed<T> = Result<T, Diagnostic>;

/// Those of the words below that make a type 64 bits wide.
const WIDE_TYPE_WORDS: [&str; 6] = [
    "long",
    "atomic_long",
    "atomic_llong",
    "int64_t",
    "intptr_t",
    "atomic_intptr_t",
];

/// The words of the signed integer types.
const TYPE_WORDS: [&str; 17] = [
    "int",
    "long",
    "signed",
    "void",
    "const",
    "volatile",
    "_Atomic",
    "atomic",
    "atomic_int",
    "atomic_long",
    "atomic_llong",
    "atomic_t",
    "int32_t",
    "int64_t",
    "intptr_t",
    "atomic_intptr_t",
    "register",
];

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    /// The index of the next token.
    position: usize,
    depth: usize,
    /// How many equations the condition has had so far.
    equations: usize,
    width: Width,
}

/// The tree of a whole file, or the first error in it.
pub fn parse(text: &str) -> Parsed<Litmus> {
    let (name, tokens) = lexer::lex(text)?;
    let mut parser = Parser {
        tokens,
        position: 0,
        depth: 0,
        equations: 0,
        width: Width::Int,
    };
    let initial = parser.parse_initial_block()?;
    let mut threads = vec![parser.parse_thread(0)?];
    while parser.next_is("void") || parser.peek_thread_number().is_some() {
        if threads.len() == limits::THREADS.most {
            return Err(limits::THREADS.exceeded(parser.next_span()));
        }
        threads.push(parser.parse_thread(threads.len())?);
    }
    Ok(Litmus {
        name,
        initial,
        threads,
        condition: parser.parse_condition()?,
        width: parser.width,
    })
}

impl<'a> Parser<'a> {
    fn parse_initial_block(&mut self) -> Parsed<Vec<Initial>> {
        self.expect("{")?;
        let mut entries = Vec::new();
        while !self.eat("}") {
            if !self.eat(";") {
                entries.push(self.parse_initial_entry()?);
                if !self.next_is("}") {
                    self.expect(";")?;
                }
            }
        }
        self.eat(";");
        Ok(entries)
    }

    fn parse_initial_entry(&mut self) -> Parsed<Initial> {
        let start = self.next_span();
        self.skip_type()?;
        if self.next_is("*") {
            return Err(unsupported(self.next_span(), "pointers as values are"));
        }
        let item = self.parse_item()?;
        let mut value = Int::ZERO;
        if self.eat("=") {
            let wrapped = self.eat("ATOMIC_INIT") || self.eat("ATOMIC_VAR_INIT");
            if wrapped {
                self.expect("(")?;
            }
            value = self.parse_signed_numeral()?;
            if wrapped {
                self.expect(")")?;
            }
        }
        let span = self.span_since(start);
        Ok(Initial { item, value, span })
    }

    /// `x`, `[x]`, `0:r` or `P0:r`.
    fn parse_item(&mut self) -> Parsed<Item> {
        if matches!(self.peek(1), TokenKind::Symbol(":")) {
            let number = match self.peek(0) {
                TokenKind::Number(number) => usize::try_from(number.value()).ok(),
                _ => self.peek_thread_number(),
            };
            let number = number.ok_or_else(|| self.error_expected("a thread's number"))?;
            self.position += 2;
            return Ok(Item::Register(number, self.parse_name()?.text));
        }
        let bracketed = self.eat("[");
        let name = self.parse_name()?;
        if self.next_is("[") {
            return Err(unsupported(name.span, "arrays are"));
        }
        if bracketed {
            self.expect("]")?;
        }
        Ok(Item::Location(name.text))
    }

    /// A numeral, perhaps negative.
    fn parse_signed_numeral(&mut self) -> Parsed<Int> {
        let negative = self.eat("-");
        match *self.peek(0) {
            TokenKind::Number(numeral) => {
                let value = numeral.value();
                self.position += 1;
                Ok(if negative { -value } else { value })
            }
            TokenKind::Word(_) | TokenKind::Symbol("&") => {
                Err(unsupported(self.next_span(), "pointers as values are"))
            }
            _ => Err(self.error_expected("a numeral")),
        }
    }

    fn parse_thread(&mut self, number: usize) -> Parsed<Function> {
        let start = self.next_span();
        if self.eat("void") {
            self.eat("*");
        }
        if self.peek_thread_number() != Some(number) {
            return Err(self.error_expected(&format!("the thread `P{number}`")));
        }
        self.position += 1;
        let parameters = self.parse_arguments(Self::parse_parameter)?;
        let span = self.span_since(start);
        if !self.next_is("{") {
            return Err(self.error_expected("`{`"));
        }
        Ok(Function {
            number,
            parameters: parameters.into_iter().flatten().collect(),
            body: self.parse_block()?,
            span,
        })
    }

    /// Nothing for the `void` of an empty list.
    fn parse_parameter(&mut self) -> Parsed<Option<Name>> {
        self.skip_type()?;
        if self.next_is(")") {
            return Ok(None);
        }
        self.expect("*")?;
        if self.next_is("*") {
            return Err(unsupported(self.next_span(), "pointers as values are"));
        }
        self.skip_type()?;
        self.parse_name().map(Some)
    }

    /// Skips an integer type, and says whether there was one.
    fn skip_type(&mut self) -> Parsed<bool> {
        let start = self.position;
        while let TokenKind::Word(word) = *self.peek(0) {
            if TYPE_WORDS.contains(&word) {
                self.position += 1;
            } else if self.starts_declaration() {
                let error = unsupported(self.next_span(), &format!("the type `{word}` is"));
                return Err(error.help("values are signed integers, such as `int` or `long`"));
            } else {
                break;
            }
            if word == "atomic" && self.eat("<") {
                self.nested(Self::skip_type)?;
                self.expect(">")?;
            } else if word == "_Atomic" && self.eat("(") {
                self.nested(Self::skip_type)?;
                self.expect(")")?;
            } else if WIDE_TYPE_WORDS.contains(&word) {
                self.width = Width::Long;
            }
        }
        Ok(self.position > start)
    }

    /// Whether the word that comes next is followed by what only a type can be.
    fn starts_declaration(&self) -> bool {
        matches!(self.peek(1), TokenKind::Word(_) | TokenKind::Symbol("*"))
    }

    /// `(a, b, ...)`.
    fn parse_arguments<T>(&mut self, element: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut elements = Vec::new();
        while !self.eat(")") {
            if !elements.is_empty() && !self.eat(",") {
                return Err(self.error_expected("`,` or `)`"));
            }
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    fn peek_thread_number(&self) -> Option<usize> {
        match self.peek(0) {
            TokenKind::Word(word) => word.strip_prefix('P')?.parse().ok(),
            _ => None,
        }
    }

    fn parse_name(&mut self) -> Parsed<Name> {
        let TokenKind::Word(word) = *self.peek(0) else {
            return Err(self.error_expected("a name"));
        };
        let (text, span) = (word.into(), self.next_span());
        self.position += 1;
        Ok(Name { text, span })
    }

    /// Parses one level deeper.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.count_nesting_level()?;
        let parsed = inner(self);
        self.depth = depth;
        parsed
    }

    fn count_nesting_level(&mut self) -> Parsed<()> {
        self.depth += 1;
        match self.depth > limits::NESTING.most {
            true => Err(limits::NESTING.exceeded(self.next_span())),
            false => Ok(()),
        }
    }

    fn peek_token(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> &TokenKind<'a> {
        &self.peek_token(ahead).kind
    }

    fn next_span(&self) -> Span {
        self.peek_token(0).span
    }

    /// From `start` to the end of the last token read.
    fn span_since(&self, start: Span) -> Span {
        let end = self.tokens[self.position - 1].span.end.max(start.start);
        Span { end, ..start }
    }

    /// Whether this word or symbol comes next.
    #[inline(always)]
    fn next_is(&self, wanted: &str) -> bool {
        matches!(self.peek(0), TokenKind::Word(text) | TokenKind::Symbol(text) if *text == wanted)
    }

    #[inline(always)]
    fn eat(&mut self, wanted: &str) -> bool {
        let found = self.next_is(wanted);
        self.position += usize::from(found);
        found
    }

    #[inline(always)]
    fn expect(&mut self, wanted: &str) -> Parsed<()> {
        match self.eat(wanted) {
            true => Ok(()),
            false => Err(self.error_expected_token(wanted)),
        }
    }

    #[cold]
    fn error_expected_token(&self, wanted: &str) -> Diagnostic {
        self.error_expected(&format!("`{wanted}`"))
    }

    #[cold]
    fn error_expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek(0) {
            TokenKind::Word(text) | TokenKind::Symbol(text) => format!("`{text}`"),
            TokenKind::Number(number) => format!("`{}`", number.value()),
            TokenKind::End => "the end of the file".into(),
        };
        Diagnostic::error(self.next_span(), format!("expected {what}, found {found}"))
    }
}
