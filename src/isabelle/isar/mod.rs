//! Isabelle text as a tree: terms, and the Isar commands around them.
//!
//! Whoever builds a tree says nothing of parentheses, quotes or line breaks. Those are the business
//! of `printer` alone. Text is in Unicode until [`ascii_spelling`] gives it Isabelle's symbols.

mod command;
mod keywords;
mod printer;
mod sharing;
mod symbols;
mod term;
#[cfg(test)]
mod tests;

pub use command::{Command, Fact, Proof, Proposition, Variable};
pub use keywords::{quote_if_keyword, quote_type};
pub use sharing::share_terms;
pub use symbols::ascii_spelling;
pub use term::{ANY, ATOM, Infix, Priority, Term};
