//! The head of a litmus file, and the rest as tokens.

use super::unsupported;
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use crate::syntax::limits;

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 40] = [
    "/\\", "\\/", "=>", "==", "!=", "<>", "<=", ">=", "<<", ">>", "&&", "||", "++", "--", "+=",
    "-=", "->", "(", ")", "{", "}", "[", "]", ";", ",", ":", "=", "<", ">", "+", "-", "*", "/",
    "%", "&", "|", "^", "!", "~", "?",
];

/// What a token is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    Word(&'a str),
    Number(Int),
    Symbol(&'static str),
    End,
}

/// A token and its place.
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

/// Where the next token stands, which decides what `(*` means.
#[derive(Clone, Copy)]
enum Place {
    OutsideCode,
    BetweenStatements,
    InStatement,
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

/// The test's name, and the tokens from the initial block on. The last one is `End`.
pub fn lex(text: &str) -> Result<(String, Vec<Token<'_>>), Diagnostic> {
    if text.len() > limits::FILE_SIZE.most {
        return Err(limits::FILE_SIZE.exceeded(Span::default()));
    }
    let mut lexer = Lexer { text, at: 0 };
    let name = lexer.head()?;
    let mut tokens: Vec<Token> = Vec::new();
    let (mut depth, mut past_initial) = (0usize, false);
    loop {
        let between_statements =
            (tokens.last()).is_some_and(|last| matches!(last.kind, Kind::Symbol(";" | "{" | "}")));
        lexer.skip_blanks(match (depth > 0 && past_initial, between_statements) {
            (false, _) => Place::OutsideCode,
            (true, true) => Place::BetweenStatements,
            (true, false) => Place::InStatement,
        })?;
        let token = lexer.token()?;
        match token.kind {
            Kind::Symbol("{") => depth += 1,
            Kind::Symbol("}") => (depth, past_initial) = (depth.saturating_sub(1), true),
            Kind::End => {
                tokens.push(token);
                return Ok((name, tokens));
            }
            _ => {}
        }
        tokens.push(token);
    }
}

impl<'a> Lexer<'a> {
    /// Reads the architecture and the name, and skips the remarks before the initial block.
    fn head(&mut self) -> Result<String, Diagnostic> {
        self.skip_blanks(Place::OutsideCode)?;
        let (architecture, span) = self.take(|c| c.is_ascii_alphanumeric() || c == '_');
        self.take(|c| c.is_whitespace() && c != '\n');
        let (name, _) =
            self.take(|c| !c.is_whitespace() && !c.is_control() && !"{\"(;".contains(c));
        if architecture.is_empty() || name.is_empty() {
            return Err(Diagnostic::error(
                span,
                "a litmus test starts with `C` and its name",
            ));
        }
        if architecture != "C" {
            let what = format!("the architecture `{architecture}` is");
            return Err(unsupported(span, &what).help("only `C` litmus tests can be read"));
        }
        loop {
            self.skip_blanks(Place::OutsideCode)?;
            match self.rest().chars().next() {
                None | Some('{') => return Ok(name.trim_end_matches(".litmus").into()),
                Some('"') => self.skip_between("\"", "\"")?,
                Some(_) if self.at_setting() => _ = self.take(|c| c != '\n'),
                Some(_) if self.at_thread() => {
                    let (_, span) = self.take(|c| c.is_ascii_alphanumeric());
                    let error = Diagnostic::error(span, "the initial block is missing");
                    return Err(error.help("put `{}` before the first thread"));
                }
                Some(other) => self.at += other.len_utf8(),
            }
        }
    }

    /// Whether a line such as `Hash=...` comes next.
    fn at_setting(&self) -> bool {
        self.starts_line() && {
            let rest = self
                .rest()
                .trim_start_matches(|c: char| c.is_ascii_alphanumeric());
            rest.trim_start_matches(' ').starts_with('=')
        }
    }

    fn at_thread(&self) -> bool {
        let after = self.rest().strip_prefix("P0");
        self.starts_line() && after.is_some_and(|rest| rest.trim_start().starts_with('('))
    }

    fn starts_line(&self) -> bool {
        self.text[..self.at].ends_with('\n')
    }

    /// Whether the `(*` that comes next opens a comment, and is not a dereference as in `(*e)++`.
    fn at_comment(&self, place: Place) -> bool {
        let after_name = (self.rest()[2..].trim_start())
            .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        match place {
            Place::OutsideCode => true,
            Place::BetweenStatements => !after_name.trim_start().starts_with(')'),
            Place::InStatement => false,
        }
    }

    fn skip_blanks(&mut self, place: Place) -> Result<(), Diagnostic> {
        loop {
            self.take(char::is_whitespace);
            match self.rest().get(..2) {
                Some("//") => _ = self.take(|c| c != '\n'),
                Some("/*") => self.skip_between("/*", "*/")?,
                Some("(*") if self.at_comment(place) => self.skip_between("(*", "*)")?,
                _ => return Ok(()),
            }
        }
    }

    /// Skips from `open` past its `close`. Only `(* *)` nests.
    fn skip_between(&mut self, open: &str, close: &str) -> Result<(), Diagnostic> {
        let opening = self.advance(open.len());
        let mut depth = 1;
        while depth > 0 {
            let Some(next) = self.rest().chars().next() else {
                return Err(Diagnostic::error(
                    opening,
                    format!("this `{open}` is never closed"),
                ));
            };
            if self.rest().starts_with(close) {
                (depth, self.at) = (depth - 1, self.at + close.len());
            } else if open == "(*" && self.rest().starts_with(open) {
                (depth, self.at) = (depth + 1, self.at + open.len());
            } else {
                self.at += next.len_utf8();
            }
        }
        Ok(())
    }

    fn token(&mut self) -> Result<Token<'a>, Diagnostic> {
        let (word, mut span) = self.take(|c| c.is_ascii_alphanumeric() || c == '_');
        let kind = if word.starts_with(|c: char| c.is_ascii_digit()) {
            Kind::Number(number(word, span)?)
        } else if !word.is_empty() {
            Kind::Word(word)
        } else if let Some(symbol) = SYMBOLS.iter().find(|s| self.rest().starts_with(**s)) {
            span = self.advance(symbol.len());
            Kind::Symbol(symbol)
        } else if let Some(other) = self.rest().chars().next() {
            let span = self.advance(other.len_utf8());
            return Err(match other {
                '#' => unsupported(span, "preprocessor directives are"),
                _ => Diagnostic::error(span, format!("unexpected character {other:?}")),
            });
        } else {
            Kind::End
        };
        Ok(Token { kind, span })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> (&'a str, Span) {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        (&rest[..length], self.advance(length))
    }

    fn advance(&mut self, length: usize) -> Span {
        let start = self.at;
        self.at += length;
        Span {
            start,
            end: self.at,
        }
    }
}

/// A decimal or hexadecimal numeral. C and herd7 disagree on one with a leading zero.
fn number(word: &str, span: Span) -> Result<Int, Diagnostic> {
    if word.len() > limits::NUMERAL.most {
        return Err(limits::NUMERAL.exceeded(span));
    }
    let value = match word.strip_prefix("0x") {
        Some(digits) => Int::from_str_radix(digits, 16),
        None if word.starts_with('0') && word.len() > 1 => {
            return Err(unsupported(span, "octal numerals are"));
        }
        None => Int::from_str_radix(word, 10),
    };
    value.map_err(|_| Diagnostic::error(span, format!("`{word}` is not a numeral")))
}
