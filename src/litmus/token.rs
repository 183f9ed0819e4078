//! The words, numerals and symbols of a litmus test.

use super::unsupported;
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use crate::syntax::limits;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind<'a> {
    Word(&'a str),
    Number(Numeral<'a>),
    Symbol(&'static str),
    End,
}

/// A decimal or hexadecimal numeral that is known to be well formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeral<'a>(&'a str);

/// A token and its place.
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub span: Span,
}

pub fn is_in_word(byte: u8) -> bool {
    const IS_IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    IS_IN_WORD[usize::from(byte)]
}

/// The longest symbol that `text` starts with.
#[inline(always)]
pub fn leading_symbol(text: &[u8]) -> Option<&'static str> {
    let longest_first: &[&str] = match text.first()? {
        b'(' => &["("],
        b')' => &[")"],
        b'{' => &["{"],
        b'}' => &["}"],
        b'[' => &["["],
        b']' => &["]"],
        b';' => &[";"],
        b',' => &[","],
        b':' => &[":"],
        b'?' => &["?"],
        b'~' => &["~"],
        b'=' => &["=>", "==", "="],
        b'!' => &["!=", "!"],
        b'<' => &["<<=", "<>", "<=", "<<", "<"],
        b'>' => &[">>=", ">=", ">>", ">"],
        b'+' => &["++", "+=", "+"],
        b'-' => &["--", "-=", "->", "-"],
        b'*' => &["*=", "*"],
        b'/' => &["/=", "/\\", "/"],
        b'%' => &["%=", "%"],
        b'&' => &["&=", "&&", "&"],
        b'|' => &["|=", "||", "|"],
        b'^' => &["^=", "^"],
        b'\\' => &["\\/"],
        _ => return None,
    };
    let goes_on_as =
        |symbol: &&str| (1..symbol.len()).all(|i| text.get(i) == symbol.as_bytes().get(i));
    longest_first.iter().copied().find(goes_on_as)
}

impl<'a> Numeral<'a> {
    /// C and herd7 disagree on a numeral with a leading zero.
    pub fn new(word: &'a str, span: Span) -> Result<Numeral<'a>, Diagnostic> {
        if word.len() > limits::NUMERAL.most {
            return Err(limits::NUMERAL.exceeded(span));
        }
        if word.len() > 1 && word.starts_with('0') && !word.starts_with("0x") {
            return Err(unsupported(span, "octal numerals are"));
        }
        let numeral = Numeral(word);
        match word.bytes().all(|byte| byte.is_ascii_digit()) || numeral.parse().is_some() {
            true => Ok(numeral),
            false => Err(Diagnostic::error(
                span,
                format!("`{word}` is not a numeral"),
            )),
        }
    }

    pub fn value(self) -> Int {
        let small = self.0.parse::<u64>().ok().map(Int::from);
        small.or_else(|| self.parse()).expect("it is well formed")
    }

    fn parse(self) -> Option<Int> {
        match self.0.strip_prefix("0x") {
            Some(digits) => Int::from_str_radix(digits, 16).ok(),
            None => Int::from_str_radix(self.0, 10).ok(),
        }
    }
}
