//! Where brackets, heads and statements end, by their tokens alone.

use super::input::Input;
use crate::syntax::token::{Kind, Symbol};

/// The text between two positions.
pub type Piece<'a> = (Input<'a>, Input<'a>);

impl<'a> Input<'a> {
    pub fn opens(self) -> bool {
        [
            Symbol::OpenParen,
            Symbol::OpenBracket,
            Symbol::OpenBrace,
            Symbol::OpenAssertion,
        ]
        .iter()
        .any(|one| self.is(*one))
    }

    pub fn closes(self) -> bool {
        [
            Symbol::CloseParen,
            Symbol::CloseBracket,
            Symbol::CloseBrace,
            Symbol::CloseAssertion,
        ]
        .iter()
        .any(|one| self.is(*one))
    }

    /// From a name, the position after its indices.
    pub fn past_indices_of_name(self) -> Input<'a> {
        let mut input = self.skip(1);
        while input.is(Symbol::OpenBracket)
            && let Some(close) = input.first_comma_or_closing_bracket()
        {
            input = close.skip(1);
        }
        input
    }

    /// The first `;`, brace or assertion from here on, unless the lexer has refused something before it.
    fn next_boundary(mut self) -> Option<Input<'a>> {
        loop {
            match self.peek(0) {
                Kind::End | Kind::Invalid => return None,
                Kind::Symbol(
                    Symbol::Semicolon
                    | Symbol::OpenBrace
                    | Symbol::CloseBrace
                    | Symbol::OpenAssertion,
                ) => return Some(self),
                _ => self = self.skip(1),
            }
        }
    }

    /// The `;` of the statement that starts here, or the `}` that stands in its place.
    pub fn statement_end(self) -> Option<Input<'a>> {
        self.next_boundary()
            .filter(|end| end.is(Symbol::Semicolon) || end.is(Symbol::CloseBrace))
    }

    /// The `{` after the head of a loop or an `if`.
    pub fn head_end(self) -> Option<Input<'a>> {
        self.next_boundary().filter(|end| end.is(Symbol::OpenBrace))
    }

    /// From a `(`, what `separator` divides it into, and the position after its `)`.
    pub fn pieces_in_brackets(self, separator: Symbol) -> Option<(Vec<Piece<'a>>, Input<'a>)> {
        let (mut pieces, mut depth) = (Vec::new(), 0_usize);
        let mut start = Some(self.skip(1)).filter(|_| self.is(Symbol::OpenParen))?;
        let mut at = start;
        while !matches!(
            at.peek(0),
            Kind::End | Kind::Invalid | Kind::Symbol(Symbol::OpenBrace | Symbol::CloseBrace)
        ) {
            if depth == 0 && (at.is(separator) || at.closes()) {
                pieces.push((start, at));
                start = at.skip(1);
                if at.closes() {
                    return Some((pieces, start));
                }
            } else if at.is(Symbol::Semicolon) {
                return None;
            }
            depth = (depth + usize::from(at.opens())).saturating_sub(usize::from(at.closes()));
            at = at.skip(1);
        }
        None
    }
}
