//! One execution, on whole states.

use crate::memory::{Event, State};
use crate::outline::{ThreadId, Transfer};

/// A start state and the steps from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    pub start: State,
    pub steps: Vec<TraceStep>,
}

/// One thread's move along an edge of its control-flow graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceStep {
    pub thread: ThreadId,
    pub transfer: Transfer,
    pub event: Option<Event>,
    pub after: State,
}

impl Trace {
    /// The number of commands and tests. Entering a loop is neither.
    pub fn length(&self) -> usize {
        self.steps
            .iter()
            .filter(|step| step.transfer != Transfer::Enter)
            .count()
    }

    /// The state where the trace ends.
    pub fn end(&self) -> &State {
        self.steps.last().map_or(&self.start, |step| &step.after)
    }
}
