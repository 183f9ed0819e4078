//! Tokens to a tree: the initial block and the heads of the threads.

mod code;
mod condition;

use super::condition::Item;
use super::lexer::{self, Kind, Token};
use super::tree::{Function, Initial, Litmus, Name};
use super::unsupported;
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use crate::syntax::limits;

type Parsed<T> = Result<T, Diagnostic>;

/// The words of the types whose values are read as unbounded integers.
const TYPES: [&str; 17] = [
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
    at: usize,
    depth: usize,
    /// How many the condition has had so far.
    equations: usize,
}

/// The tree of a whole file, or the first error in it.
pub fn parse(text: &str) -> Parsed<Litmus> {
    let (name, tokens) = lexer::lex(text)?;
    let mut parser = Parser {
        tokens,
        at: 0,
        depth: 0,
        equations: 0,
    };
    let initial = parser.initial_block()?;
    let mut threads = vec![parser.function(0)?];
    while parser.is("void") || parser.thread_number().is_some() {
        if threads.len() == limits::THREADS.most {
            return Err(limits::THREADS.exceeded(parser.span()));
        }
        threads.push(parser.function(threads.len())?);
    }
    Ok(Litmus {
        name,
        initial,
        threads,
        condition: parser.condition()?,
    })
}

impl<'a> Parser<'a> {
    fn initial_block(&mut self) -> Parsed<Vec<Initial>> {
        self.expect("{")?;
        let mut entries = Vec::new();
        while !self.eat("}") {
            if !self.eat(";") {
                entries.push(self.initial()?);
                if !self.is("}") {
                    self.expect(";")?;
                }
            }
        }
        self.eat(";");
        Ok(entries)
    }

    fn initial(&mut self) -> Parsed<Initial> {
        let start = self.span();
        self.type_name()?;
        if self.is("*") {
            return Err(unsupported(self.span(), "pointers as values are"));
        }
        let item = self.item()?;
        let mut value = Int::ZERO;
        if self.eat("=") {
            let wrapped = self.eat("ATOMIC_INIT") || self.eat("ATOMIC_VAR_INIT");
            if wrapped {
                self.expect("(")?;
            }
            value = self.value()?;
            if wrapped {
                self.expect(")")?;
            }
        }
        let span = self.since(start);
        Ok(Initial { item, value, span })
    }

    /// `x`, `[x]`, `0:r` or `P0:r`.
    fn item(&mut self) -> Parsed<Item> {
        if self.peek(1) == &Kind::Symbol(":") {
            let number = match self.peek(0) {
                Kind::Number(number) => usize::try_from(number).ok(),
                _ => self.thread_number(),
            };
            let number = number.ok_or_else(|| self.expected("a thread's number"))?;
            self.at += 2;
            return Ok(Item::Register(number, self.name()?.text));
        }
        let bracketed = self.eat("[");
        let name = self.name()?;
        if self.is("[") {
            return Err(unsupported(name.span, "arrays are"));
        }
        if bracketed {
            self.expect("]")?;
        }
        Ok(Item::Location(name.text))
    }

    /// A numeral, perhaps negative.
    fn value(&mut self) -> Parsed<Int> {
        let negative = self.eat("-");
        match self.peek(0).clone() {
            Kind::Number(value) => {
                self.at += 1;
                Ok(if negative { -value } else { value })
            }
            Kind::Word(_) | Kind::Symbol("&") => {
                Err(unsupported(self.span(), "pointers as values are"))
            }
            _ => Err(self.expected("a numeral")),
        }
    }

    fn function(&mut self, number: usize) -> Parsed<Function> {
        let start = self.span();
        if self.eat("void") {
            self.eat("*");
        }
        if self.thread_number() != Some(number) {
            return Err(self.expected(&format!("the thread `P{number}`")));
        }
        self.at += 1;
        let parameters = self.list(Self::parameter)?;
        let span = self.since(start);
        if !self.is("{") {
            return Err(self.expected("`{`"));
        }
        Ok(Function {
            number,
            parameters: parameters.into_iter().flatten().collect(),
            body: self.block()?,
            span,
        })
    }

    /// Nothing for the `void` of an empty list.
    fn parameter(&mut self) -> Parsed<Option<Name>> {
        self.type_name()?;
        if self.is(")") {
            return Ok(None);
        }
        self.expect("*")?;
        if self.is("*") {
            return Err(unsupported(self.span(), "pointers as values are"));
        }
        self.type_name()?;
        self.name().map(Some)
    }

    /// Skips an integer type, and says whether there was one.
    fn type_name(&mut self) -> Parsed<bool> {
        let start = self.at;
        while let Kind::Word(word) = *self.peek(0) {
            if TYPES.contains(&word) {
                self.at += 1;
            } else if self.starts_declaration() {
                let error = unsupported(self.span(), &format!("the type `{word}` is"));
                return Err(error.help("values are signed integers that never wrap, such as `int`"));
            } else {
                break;
            }
            if word == "atomic" && self.eat("<") {
                self.nested(Self::type_name)?;
                self.expect(">")?;
            }
        }
        Ok(self.at > start)
    }

    /// Whether the word that comes next is followed by what only a type can be.
    fn starts_declaration(&self) -> bool {
        matches!(self.peek(1), Kind::Word(_) | Kind::Symbol("*"))
    }

    /// `(a, b, ...)`.
    fn list<T>(&mut self, element: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut elements = Vec::new();
        while !self.eat(")") {
            if !elements.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    fn thread_number(&self) -> Option<usize> {
        match self.peek(0) {
            Kind::Word(word) => word.strip_prefix('P')?.parse().ok(),
            _ => None,
        }
    }

    fn name(&mut self) -> Parsed<Name> {
        let Kind::Word(word) = *self.peek(0) else {
            return Err(self.expected("a name"));
        };
        let (text, span) = (word.into(), self.span());
        self.at += 1;
        Ok(Name { text, span })
    }

    /// Parses one level deeper.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.descend()?;
        let parsed = inner(self);
        self.depth = depth;
        parsed
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        match self.depth > limits::NESTING.most {
            true => Err(limits::NESTING.exceeded(self.span())),
            false => Ok(()),
        }
    }

    fn token(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> &Kind<'a> {
        &self.token(ahead).kind
    }

    fn span(&self) -> Span {
        self.token(0).span
    }

    /// From `start` to the end of the last token read.
    fn since(&self, start: Span) -> Span {
        let end = self.tokens[self.at - 1].span.end.max(start.start);
        Span { end, ..start }
    }

    /// Whether this word or symbol comes next.
    fn is(&self, wanted: &str) -> bool {
        matches!(self.peek(0), Kind::Word(text) | Kind::Symbol(text) if *text == wanted)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let found = self.is(wanted);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, wanted: &str) -> Parsed<()> {
        match self.eat(wanted) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{wanted}`"))),
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek(0) {
            Kind::Word(text) | Kind::Symbol(text) => format!("`{text}`"),
            Kind::Number(number) => format!("`{number}`"),
            Kind::End => "the end of the file".into(),
        };
        Diagnostic::error(self.span(), format!("expected {what}, found {found}"))
    }
}
