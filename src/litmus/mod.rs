//! C litmus tests in herd7's format: to an outline, back, and to herd7's lines of results.
//!
//! What the model cannot express is refused by name. It is never read as something else.

mod condition;
mod lexer;
mod log;
mod lower;
mod parser;
mod tree;
mod write;

pub use write::write;

use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::outline::{Order, Outline};
use crate::span::Span;
use condition::{Condition, Item};

/// A litmus test, ready to run.
pub struct Test {
    /// The program, with no assertions. Its `post` denies the outcome of an `exists` or
    /// `~exists`, and states that of a `forall`.
    pub outline: Outline,
    /// What a run must record: the value of each of `items`.
    pub observables: Vec<Observable>,
    /// All that the condition mentions, in rising order.
    items: Vec<Item>,
    condition: Condition,
}

impl Test {
    /// Reads a test. The outline's spans refer to `text`.
    pub fn read(text: &str) -> Result<Test, Vec<Diagnostic>> {
        lower::lower(parser::parse(text).map_err(|error| vec![error])?)
    }
}

/// Reads a test as an outline.
pub fn load(text: &str) -> Result<Outline, Vec<Diagnostic>> {
    Test::read(text).map(|test| test.outline)
}

/// The name of `order` in C.
fn order_name(order: Order) -> &'static str {
    match order {
        Order::Relaxed => "memory_order_relaxed",
        Order::Acquire => "memory_order_acquire",
        Order::Release => "memory_order_release",
        Order::AcquireRelease => "memory_order_acq_rel",
    }
}

/// The error for a feature that is left out, where `what` ends in "is" or "are".
fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} not supported"))
}
