//! Going on after an error, so that one reading of a statement reports them all.
//!
//! This is panic-mode recovery: the error is noted, and tokens are skipped up to one that is known to
//! end the construct. What stands in for the construct is never used, since the statement is refused.

use super::Read;
use super::lexer::{Cursor, Kind};
use super::term::Term;
use super::translate::Translator;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::{Expr, ExprKind, Located};

/// The tokens that can follow an assignment or an access.
pub const AFTER_COMMAND: &[&str] = &[
    ";;", ",,", "⦃", "⟩", "ELSE", "FI", "OD", "UNTIL", "END", "∥", "COEND",
];

/// The tokens that can follow the test of a branch, a loop or a wait.
pub const AFTER_CONDITION: &[&str] = &["THEN", "INV", "END", "⦃", "∥", "COEND"];

/// The tokens that can follow a parallel component.
pub const AFTER_COMPONENT: &[&str] = &["∥", "COEND"];

/// The state of a translation between two terms.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub locals: usize,
    pub depth: usize,
}

impl<'a> Translator<'a> {
    /// Notes `error`, and skips to the next of `ends`. If there is none, or a limit has been reached,
    /// the error ends the reading.
    pub fn recover(
        &mut self,
        error: Diagnostic,
        before: Checkpoint,
        cursor: &mut Cursor,
        ends: &[&str],
    ) -> Read<()> {
        while !ends.iter().any(|end| cursor.is(end)) {
            if cursor.advance().kind == Kind::End {
                return Err(error);
            }
        }
        self.note(error, before)
    }

    /// Reads the assertion that comes next.
    pub fn read_assertion(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Read<Expr> {
        let (from, before, is_bracketed) = (cursor.at, self.checkpoint(), cursor.is("⦃"));
        match cursor.assertion(depth) {
            Ok(term) => self.assertion(&term),
            Err(error) if is_bracketed => {
                self.recover(error, before, cursor, &["⦄"])?;
                cursor.advance();
                Ok(cursor.locate(from, ExprKind::Bool(true)))
            }
            Err(error) => Err(error),
        }
    }

    pub fn assertion(&mut self, term: &Term<'a>) -> Read<Expr> {
        let before = self.checkpoint();
        self.expr(term).or_else(|error| {
            self.note(error, before)?;
            Ok(Located::new(ExprKind::Bool(true), term.span))
        })
    }
}
