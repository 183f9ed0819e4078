//! Whether RC11 itself allows a trace. One of a program whose `seq_cst` is weakened may be forbidden.

use super::Trace;
use crate::axiomatic::{self, Execution, Location};
use crate::memory::Occurrence;
use crate::outline::Outline;

impl Trace {
    /// False if the axioms forbid the trace, or if that cannot be told: its start is left out or has a
    /// history, or it has too many events.
    pub fn is_surely_allowed(&self, outline: &Outline) -> bool {
        !outline.is_weakened()
            || self
                .execution(outline)
                .is_some_and(|execution| execution.is_consistent(axiomatic::Model::Rc11))
    }

    fn execution(&self, outline: &Outline) -> Option<Execution> {
        if outline.locations.len() > axiomatic::CAPACITY
            || self.omitted > 0
            || self
                .start
                .memory
                .writes
                .iter()
                .any(|writes| writes.len() > 1)
        {
            return None;
        }
        let mut execution = Execution::start(outline.locations.iter().map(|_| 0));
        for step in &self.steps {
            let Some(Occurrence { event, position }) = &step.occurrence else {
                continue;
            };
            let at = event.location().map(|x| (Location(x.index()), *position));
            execution.append(
                step.thread.index(),
                (*event.order()).into(),
                at,
                event.value_read().is_some(),
                event.value_written().is_some(),
            )?;
        }
        Some(execution)
    }
}
