//! The head of a litmus file, and the rest as tokens.

use super::token::{Numeral, Token, TokenKind, is_in_word, leading_symbol};
use super::unsupported;
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::limits;

/// Where the next token stands, which decides what `(*` means.
#[derive(Clone, Copy)]
enum Place {
    OutsideCode,
    BetweenStatements,
    InStatement,
}

struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    /// The words in the head of the current thread, among them its parameters.
    head: Vec<&'a str>,
}

/// The test's name, and the tokens from the initial block on. The last one is `End`.
pub fn lex(text: &str) -> Result<(String, Vec<Token<'_>>), Diagnostic> {
    if text.len() > limits::FILE_SIZE.most {
        return Err(limits::FILE_SIZE.exceeded(Span::default()));
    }
    let mut lexer = Lexer {
        text,
        offset: 0,
        head: Vec::new(),
    };
    let name = lexer.read_test_name()?;
    // Few tests have more than a token in every three bytes.
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 3);
    let (mut depth, mut past_initial, mut place) = (0usize, false, Place::OutsideCode);
    loop {
        lexer.skip_blanks(place)?;
        let token = lexer.next_token()?;
        match token.kind {
            TokenKind::Symbol("{") => depth += 1,
            TokenKind::Symbol("}") => {
                (depth, past_initial) = (depth.saturating_sub(1), true);
                if depth == 0 {
                    lexer.head.clear();
                }
            }
            TokenKind::Word(word) if depth == 0 => lexer.head.push(word),
            TokenKind::End => {
                tokens.push(token);
                return Ok((name, tokens));
            }
            _ => {}
        }
        place = match token.kind {
            _ if depth == 0 || !past_initial => Place::OutsideCode,
            TokenKind::Symbol(";" | "{" | "}") => Place::BetweenStatements,
            _ => Place::InStatement,
        };
        tokens.push(token);
    }
}

// What runs for every token is inlined into `lex`, which halves its instructions.
impl<'a> Lexer<'a> {
    /// Reads the architecture and the name, and skips the remarks before the initial block.
    fn read_test_name(&mut self) -> Result<String, Diagnostic> {
        self.skip_blanks(Place::OutsideCode)?;
        let (architecture, span) = self.take_word();
        self.take_while(|c| c.is_whitespace() && c != '\n');
        let (name, _) =
            self.take_while(|c| !c.is_whitespace() && !c.is_control() && !"{\"(;".contains(c));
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
            match self.remaining_text().chars().next() {
                None | Some('{') => return Ok(name.trim_end_matches(".litmus").into()),
                Some('"') => self.skip_between("\"", "\"")?,
                Some(_) if self.at_setting() => _ = self.take_while(|c| c != '\n'),
                Some(_) if self.at_thread() => {
                    let (_, span) = self.take_while(|c| c.is_ascii_alphanumeric());
                    let error = Diagnostic::error(span, "the initial block is missing");
                    return Err(error.help("put `{}` before the first thread"));
                }
                Some(other) => self.offset += other.len_utf8(),
            }
        }
    }

    /// Whether a line such as `Hash=...` comes next.
    fn at_setting(&self) -> bool {
        self.starts_line() && {
            let rest = self
                .remaining_text()
                .trim_start_matches(|c: char| c.is_ascii_alphanumeric());
            rest.trim_start_matches(' ').starts_with('=')
        }
    }

    fn at_thread(&self) -> bool {
        let after = self.remaining_text().strip_prefix("P0");
        self.starts_line() && after.is_some_and(|rest| rest.trim_start().starts_with('('))
    }

    fn starts_line(&self) -> bool {
        self.text[..self.offset].ends_with('\n')
    }

    /// Whether the `(*` that comes next opens a comment, and is not a dereference as in `(*e)++`.
    fn at_comment(&self, place: Place) -> bool {
        let after_name = self.remaining_text()[2..]
            .trim_start()
            .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        match place {
            Place::OutsideCode => true,
            Place::BetweenStatements => {
                !after_name.trim_start().starts_with(')') && !self.at_dereference()
            }
            Place::InStatement => false,
        }
    }

    /// Whether the `(*` that comes next applies to a parameter or to a bracket, and is closed within
    /// its statement by a `)` that does not end a comment. No expression has a `*` before its `)`.
    fn at_dereference(&self) -> bool {
        let mut ahead = Lexer {
            head: Vec::new(),
            offset: self.offset + 2,
            ..*self
        };
        let mut tokens = std::iter::from_fn(|| {
            ahead.skip_blanks(Place::InStatement).ok()?;
            ahead.next_token().ok().map(|token| token.kind)
        });
        let mut depth = match tokens.next() {
            Some(TokenKind::Word(word)) if self.head.contains(&word) => 1,
            Some(TokenKind::Symbol("(")) => 2,
            _ => return false,
        };
        let mut follows_star = false;
        for token in tokens {
            match token {
                TokenKind::Symbol("(") => depth += 1,
                TokenKind::Symbol(")") if depth == 1 => return !follows_star,
                TokenKind::Symbol(")") => depth -= 1,
                TokenKind::Symbol(";" | "{" | "}") | TokenKind::End => return false,
                _ => {}
            }
            follows_star = token == TokenKind::Symbol("*");
        }
        false
    }

    #[inline(always)]
    fn skip_blanks(&mut self, place: Place) -> Result<(), Diagnostic> {
        loop {
            match self.text.as_bytes().get(self.offset) {
                Some(b' ' | b'\t'..=b'\r') => self.offset += 1,
                Some(b'/' | b'(' | b'<' | 0x80..) if self.skip_remark(place)? => {}
                _ => return Ok(()),
            }
        }
    }

    /// Skips a comment or a blank outside ASCII, and says whether one came next.
    fn skip_remark(&mut self, place: Place) -> Result<bool, Diagnostic> {
        match &self.text.as_bytes()[self.offset..] {
            [b'/', b'/', ..] => _ = self.take_while(|c| c != '\n'),
            [b'/', b'*', ..] => self.skip_between("/*", "*/")?,
            [b'(', b'*', ..] if self.at_comment(place) => self.skip_between("(*", "*)")?,
            // Directions for herd7's drawings.
            [b'<', b'<', ..] if matches!(place, Place::OutsideCode) => {
                self.skip_between("<<", ">>")?
            }
            [0x80..=0xFF, ..] if self.remaining_text().starts_with(char::is_whitespace) => {
                self.take_while(char::is_whitespace);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Skips from `open` past its `close`. Only `(* *)` nests.
    fn skip_between(&mut self, open: &str, close: &str) -> Result<(), Diagnostic> {
        let opening = self.advance(open.len());
        let (mut depth, nests) = (1, open == "(*");
        while depth > 0 {
            // The marks are ASCII, so none of them starts inside a character.
            let rest = &self.text.as_bytes()[self.offset..];
            let comes_next = |mark: &str| mark.bytes().eq(rest.iter().copied().take(mark.len()));
            if rest.is_empty() {
                return Err(Diagnostic::error(
                    opening,
                    format!("this `{open}` is never closed"),
                ));
            } else if comes_next(close) {
                (depth, self.offset) = (depth - 1, self.offset + close.len());
            } else if nests && comes_next(open) {
                (depth, self.offset) = (depth + 1, self.offset + open.len());
            } else {
                self.offset += 1;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn next_token(&mut self) -> Result<Token<'a>, Diagnostic> {
        let rest = &self.text.as_bytes()[self.offset..];
        let (kind, span) = match (rest.first(), leading_symbol(rest)) {
            (_, Some(symbol)) => (TokenKind::Symbol(symbol), self.advance(symbol.len())),
            (Some(b'0'..=b'9'), _) => {
                let (word, span) = self.take_word();
                (TokenKind::Number(Numeral::new(word, span)?), span)
            }
            (Some(first), _) if is_in_word(*first) => {
                let (word, span) = self.take_word();
                (TokenKind::Word(word), span)
            }
            (Some(_), _) => return Err(self.refuse_character()),
            (None, _) => (TokenKind::End, self.advance(0)),
        };
        Ok(Token { kind, span })
    }

    fn refuse_character(&mut self) -> Diagnostic {
        let next = self.remaining_text().chars().next();
        let character = next.expect("the text has not ended");
        let span = self.advance(character.len_utf8());
        match character {
            '#' => unsupported(span, "preprocessor directives are"),
            _ => Diagnostic::error(span, format!("unexpected character {character:?}")),
        }
    }

    #[inline(always)]
    fn take_word(&mut self) -> (&'a str, Span) {
        let rest = self.remaining_text();
        let length = rest.bytes().take_while(|byte| is_in_word(*byte)).count();
        (&rest[..length], self.advance(length))
    }

    fn remaining_text(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> (&'a str, Span) {
        let rest = self.remaining_text();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        (&rest[..length], self.advance(length))
    }

    fn advance(&mut self, length: usize) -> Span {
        let start = self.offset;
        self.offset += length;
        Span {
            start,
            end: self.offset,
        }
    }
}
