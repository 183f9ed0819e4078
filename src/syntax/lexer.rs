//! Text to tokens. All the spellings of a symbol give one token.

use super::token::{Kind, SPELLINGS, Symbol, Token, raise};
use super::tree::Update;
use super::{Order, limits, stray};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{anychar, satisfy};
use nom::combinator::{map_opt, opt, recognize, value, verify};
use nom::multi::{fold_many0, fold_many1};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use std::sync::LazyLock;

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// The tokens of a text, ending with [`Kind::End`], and what stands between them.
#[derive(Debug, Default)]
pub struct Tokens {
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

/// Splits a text into tokens.
pub fn lex(text: &str) -> Tokens {
    let mut all = Tokens::default();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_blank);
        let start = text.len() - rest.len();
        if rest.is_empty() || all.errors.len() >= limits::ERRORS {
            all.push(Kind::End, Span { start, end: start });
            return all;
        }
        rest = all.advance(rest, start);
    }
}

/// Whether a character only separates tokens. Invisible ones come along with pasted text.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

impl Tokens {
    fn push(&mut self, kind: Kind, span: Span) {
        self.tokens.push(Token { kind, span });
    }

    fn refuse(&mut self, error: Diagnostic) {
        self.push(Kind::Invalid, error.span);
        self.errors.push(error);
    }

    /// Takes one comment or token from `input`, which starts at offset `start`.
    fn advance<'a>(&mut self, input: &'a str, start: usize) -> &'a str {
        let until = |rest: &str| Span {
            start,
            end: start + input.len() - rest.len(),
        };
        if let Ok((rest, _)) = line_comment(input) {
            self.comments.push(until(rest));
            return rest;
        }
        if let Some(inside) = input.strip_prefix("(*") {
            let Some(rest) = after_nested(input, "(*", "*)") else {
                let error = Diagnostic::error(until(inside), "this comment never ends");
                self.refuse(error.help("close it with `*)`; comments nest"));
                return "";
            };
            self.comments.push(until(rest));
            return rest;
        }
        if let Ok((rest, kinds)) = self.subscript(input, start) {
            self.push(Kind::Symbol(Symbol::Subscript), until(rest));
            kinds.into_iter().for_each(|k| self.push(k, until(rest)));
            return rest;
        }
        if let Some((rest, word)) = self.order_word(input) {
            match Order::named(&word) {
                Some(order) => self.push(Kind::Order(order), until(rest)),
                None => {
                    let error =
                        Diagnostic::error(until(rest), format!("`{word}` is not a memory order"));
                    self.refuse(error.help("the orders are `X`, `A`, `R`, `RA` and `SC`, or C's words such as `seq_cst`"));
                }
            }
            return rest;
        }
        match alt((name, number, symbol.map(Kind::Symbol))).parse(input) {
            Ok((rest, Kind::Number(digits))) if digits.len() > limits::NUMERAL.most => {
                self.refuse(limits::NUMERAL.exceeded(until(rest)));
                rest
            }
            Ok((rest, kind)) if !input.starts_with("/*") => {
                self.push(kind, until(rest));
                rest
            }
            _ => {
                let error = stray::describe(input, start);
                let length = error.span.end - start;
                self.refuse(error);
                &input[length..]
            }
        }
    }

    /// The word of a memory order, if one stands here and may, and the text after it.
    fn order_word<'a>(&self, input: &'a str) -> Option<(&'a str, String)> {
        let word = match &self.tokens.last()?.kind {
            Kind::Order(_) => preceded(tag("/"), alt((raised_word, plain_word))).parse(input),
            Kind::Symbol(Symbol::Assign | Symbol::Read | Symbol::Minus) => raised_word(input),
            Kind::Name(word) if takes_order(word) => raised_word(input),
            _ => return None,
        };
        word.ok()
    }

    /// The mark of a subscript, with the token that is part of it, if any.
    fn subscript<'a>(&self, input: &'a str, start: usize) -> Lexed<'a, Option<Kind>> {
        use Symbol::{AlwaysPrecedes, Approx, CloseBracket, Equal, Less, Precedes, Tilde};
        let takes_subscript = self.tokens.last().is_some_and(|last| {
            last.span.end == start
                && matches!(
                    last.kind,
                    Kind::Number(_)
                        | Kind::Symbol(Equal | Tilde | Approx | Less | CloseBracket)
                        | Kind::Symbol(Precedes | AlwaysPrecedes)
                )
        });
        let lowered = fold_many1(map_opt(anychar, raise), String::new, pushed);
        let word = |text: String| match text.bytes().all(|byte| byte.is_ascii_digit()) {
            true => Some(Kind::Number(text)),
            false => Some(Kind::Name(text)),
        };
        let group = Some(Kind::Symbol(Symbol::OpenParen));
        alt((
            value(None, verify(tag("_"), |_: &str| takes_subscript)),
            value(group, alt((tag("⇘"), tag(r"\<^bsub>")))),
            fold_many1(marked_digit, String::new, pushed)
                .and(digits)
                .map(|(first, more)| word(first + &more)),
            value(None, subscript_mark),
            lowered.map(word),
        ))
        .parse(input)
    }
}

fn takes_order(word: &str) -> bool {
    word == "fence" || Update::ALL.iter().any(|update| update.keyword() == word)
}

fn superscript_mark(input: &str) -> Lexed<'_, &str> {
    alt((tag("^"), tag(r"\<^sup>"), tag("⇧"))).parse(input)
}

fn plain_word(input: &str) -> Lexed<'_, String> {
    fold_many1(
        satisfy(|c| c.is_ascii_alphabetic() || c == '_'),
        String::new,
        pushed,
    )
    .parse(input)
}

/// `^SC`, `⇧S⇧C` or `ˢᶜ`.
fn raised_word(input: &str) -> Lexed<'_, String> {
    alt((
        fold_many1(
            preceded(superscript_mark, plain_word),
            String::new,
            |all, more| all + &more,
        ),
        fold_many1(satisfy(|c| "ˣᴬᴿˢᶜ".contains(c)), String::new, pushed),
    ))
    .parse(input)
}

/// Whether the order `RA` stands before a value. Without one, `:=^RA` releases the variable `A`.
fn starts_acquire_release(input: &str) -> bool {
    raised_word(input).is_ok_and(|(rest, word)| {
        Order::named(&word) == Some(Order::AcquireRelease)
            && rest.starts_with(is_blank)
            && rest
                .trim_start()
                .starts_with(|c: char| c.is_ascii_alphanumeric())
    })
}

fn pushed(mut text: String, character: char) -> String {
    text.push(character);
    text
}

fn line_comment(input: &str) -> Lexed<'_, &str> {
    recognize((tag("//"), take_till(|c| c == '\n'))).parse(input)
}

/// What follows the bracketed text that `input` starts with. Such brackets nest.
pub fn after_nested<'a>(mut input: &'a str, open: &str, close: &str) -> Option<&'a str> {
    let mut depth = 0_usize;
    loop {
        if let Some(rest) = input.strip_prefix(open) {
            (input, depth) = (rest, depth + 1);
        } else if let Some(rest) = input.strip_prefix(close) {
            (input, depth) = (rest, depth.checked_sub(1)?);
        } else {
            input = &input[input.chars().next()?.len_utf8()..];
        }
        if depth == 0 {
            return Some(input);
        }
    }
}

fn subscript_mark(input: &str) -> Lexed<'_, &str> {
    alt((tag(r"\<^sub>"), tag("⇩"))).parse(input)
}

fn marked_digit(input: &str) -> Lexed<'_, char> {
    preceded(subscript_mark, satisfy(|c| c.is_ascii_digit())).parse(input)
}

fn digits(input: &str) -> Lexed<'_, String> {
    fold_many0(satisfy(|c| c.is_ascii_digit()), String::new, pushed).parse(input)
}

/// A name. Subscript digits are its digits, and a theory's `´` before it is dropped.
fn name(input: &str) -> Lexed<'_, Kind> {
    let (input, _) = opt(alt((tag("´"), tag(r"\<acute>")))).parse(input)?;
    let (input, first) = satisfy(|c| c.is_ascii_alphabetic() || c == '_').parse(input)?;
    let further = alt((
        satisfy(|c| c.is_ascii_alphanumeric() || c == '_'),
        map_opt(anychar, |c| raise(c).filter(char::is_ascii_digit)),
        marked_digit,
    ));
    fold_many0(further, || first.to_string(), pushed)
        .map(Kind::Name)
        .parse(input)
}

fn number(input: &str) -> Lexed<'_, Kind> {
    alt((
        verify(digits, |digits: &str| !digits.is_empty()),
        alt((tag("𝟘"), tag("𝟬"), tag(r"\<zero>"))).map(|_| "0".into()),
        alt((tag("𝟙"), tag("𝟭"), tag(r"\<one>"))).map(|_| "1".into()),
    ))
    .map(Kind::Number)
    .parse(input)
}

/// Every spelling, the longest first.
static BY_LENGTH: LazyLock<Vec<(&str, Symbol)>> = LazyLock::new(|| {
    let each = |&(symbol, all): &(Symbol, &'static str)| all.split(' ').map(move |s| (s, symbol));
    let mut spellings: Vec<_> = SPELLINGS.iter().flat_map(each).collect();
    spellings.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
    spellings
});

fn plain_symbol(input: &str) -> Lexed<'_, Symbol> {
    let first = input.as_bytes().first();
    BY_LENGTH
        .iter()
        .filter(|(spelling, _)| spelling.as_bytes().first() == first)
        .find_map(|(spelling, symbol)| Some((input.strip_prefix(spelling)?, *symbol)))
        .ok_or(nom::Err::Error(()))
}

fn symbol(input: &str) -> Lexed<'_, Symbol> {
    let raised = |plain, small| alt((preceded(superscript_mark, tag(plain)), tag(small)));
    if let Ok((rest, Symbol::Assign)) = plain_symbol(input)
        && starts_acquire_release(rest)
    {
        return Ok((rest, Symbol::Assign));
    }
    let is = |wanted| recognize(verify(plain_symbol, move |symbol| *symbol == wanted));
    let read = alt((tag("<-"), is(Symbol::Read)));
    alt((
        value(
            Symbol::AssignRelease,
            (is(Symbol::Assign), raised("R", "ᴿ")),
        ),
        value(Symbol::ReadAcquire, (read, raised("A", "ᴬ"))),
        plain_symbol,
    ))
    .parse(input)
}
