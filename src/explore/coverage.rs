//! The limits of a search, and the account of what it covered.

use super::Starts;

/// How much a search may store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub states: usize,
    pub bytes: usize,
}

impl Limits {
    /// A search that takes a fraction of a second.
    pub const QUICK: Limits = Limits {
        states: 30_000,
        bytes: 4 << 20,
    };
}

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It reached [`Limits::states`].
    States,
    /// It reached [`Limits::bytes`].
    Memory,
    /// Products made a value so large that a few more would exhaust any memory.
    ValueSize,
    /// The caller had seen enough.
    Abandoned,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub states: usize,
    pub bytes: usize,
    /// Every execution has been followed for this many steps, or to its end.
    pub depth: usize,
}

/// What a search covered.
#[derive(Clone, Debug)]
pub struct Coverage {
    pub progress: Progress,
    /// Without one, every execution from `starts` was followed.
    pub stop: Option<Stop>,
    pub starts: Starts,
}

impl Coverage {
    /// Whether every execution from every state that `pre` allows is accounted for.
    pub fn is_complete(&self) -> bool {
        self.stop.is_none() && self.starts.exhaustive
    }
}
