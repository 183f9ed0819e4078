//! Decides one obligation for every well-formed state, whatever its size.

use crate::memory::Counterexample;

/// The answer for one obligation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    Invalid(Box<Counterexample>),
    /// Why there is no answer, as a phrase for the user.
    Unknown(String),
}
