//! One execution, on whole states.

use crate::memory::{Occurrence, State};
use crate::outline::{ThreadId, Transfer};

/// A state and the steps from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    /// How many steps of a very long execution came before `start`. If any did, `start` lacks
    /// what nothing could observe any more.
    pub omitted: usize,
    pub start: State,
    pub steps: Vec<TraceStep>,
}

/// One thread's move along an edge of its control-flow graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceStep {
    pub thread: ThreadId,
    pub transfer: Transfer,
    pub occurrence: Option<Occurrence>,
    pub after: State,
}

impl Trace {
    /// The number of steps of the whole execution.
    pub fn length(&self) -> usize {
        self.omitted + self.steps.len()
    }

    /// The state where the trace ends.
    pub fn end(&self) -> &State {
        self.steps.last().map_or(&self.start, |step| &step.after)
    }
}
