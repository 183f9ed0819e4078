//! Whether the numbers of an outline are naturals or integers.
//!
//! Types are not inferred. An outline whose declared names and annotations are all of one type has
//! that for every number. Where both occur, whatever depends on the difference is refused.

use super::Read;
use super::scope::Sort;
use super::translate::binary;
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::tree::{Expr, ExprKind, Fold, Located, Operator, Ranged};

/// The variable of the sum that spells out a subtraction. No name of a theory starts like it.
const COUNTER: &str = "_unit";

/// What one reading of an outline knows, and what it finds.
#[derive(Clone, Copy, Default)]
pub struct Numbers {
    /// A first reading has found that they are all naturals.
    pub are_naturals: bool,
    has_natural: bool,
    has_integer: bool,
    /// The first place whose meaning depends on the type.
    first_dependence: Option<(Span, &'static str)>,
}

impl Numbers {
    pub const NATURALS: Numbers = Numbers {
        are_naturals: true,
        has_natural: true,
        has_integer: false,
        first_dependence: None,
    };

    pub fn note(&mut self, sort: Sort) {
        self.has_natural |= sort == Sort::Nat;
        self.has_integer |= sort == Sort::Int;
    }

    pub fn depend(&mut self, span: Span, message: &'static str) {
        self.first_dependence.get_or_insert((span, message));
    }

    /// After a first reading, whether there must be a second with [`Numbers::NATURALS`].
    pub fn are_found_natural(&self, has_memory: bool) -> Read<bool> {
        match self.first_dependence {
            Some((span, message)) if self.has_natural && (self.has_integer || has_memory) => {
                Err(Diagnostic::error(span, message).help(
                    "this outline has both `nat` and integers; give every variable the type `int`",
                ))
            }
            _ => Ok(self.has_natural && !self.has_integer && !has_memory),
        }
    }

    /// A negation or a subtraction. On naturals `a - b` is the number of integers in `b..a`.
    pub fn minus(&mut self, mut operands: Vec<Expr>, span: Span) -> Read<ExprKind> {
        self.depend(span, "subtraction stops at 0 on `nat`, unlike in outlines");
        let (last, first) = (operands.pop().expect("it has an operand"), operands.pop());
        Ok(match first {
            None if self.are_naturals => {
                return Err(Diagnostic::error(span, "a `nat` cannot be negated"));
            }
            None => ExprKind::Negate(last.into()),
            Some(first) if self.are_naturals => {
                let names = vec![Located::new(COUNTER.to_owned(), span)];
                ExprKind::Ranged(
                    Ranged {
                        fold: Fold::Sum,
                        names,
                        range: Some([last, first]),
                        body: number(1, span),
                    }
                    .into(),
                )
            }
            Some(first) => binary(Operator::Subtract, first, last),
        })
    }
}

pub fn number(value: usize, span: Span) -> Expr {
    Located::new(ExprKind::Number(value.to_string()), span)
}

pub fn is_natural(value: Expr) -> Expr {
    let span = value.span;
    Located::new(binary(Operator::GreaterEqual, value, number(0, span)), span)
}
