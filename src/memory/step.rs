//! Every way that one command can run from a concrete state.

use super::{State, Value};
use crate::outline::{Access, AccessKind, Action, Command, Int, LocationId, ThreadId};

/// One way to run a command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The memory access, if the step makes one.
    pub event: Option<Event>,
    pub after: State,
}

/// What a memory access did. An update both reads and writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub location: LocationId,
    /// The position of the write that was read, or that the new write follows.
    pub position: usize,
    pub read: Option<Int>,
    pub written: Option<Int>,
}

impl State {
    /// Every step that `command` can take from here; none while an `await` blocks.
    pub fn steps(&self, command: &Command) -> Vec<Step> {
        if command
            .guard
            .as_ref()
            .is_some_and(|guard| !self.holds(guard))
        {
            return Vec::new();
        }
        let start = Step {
            event: None,
            after: self.clone(),
        };
        run(&command.actions, command.thread, vec![start])
    }
}

fn run(actions: &[Action], thread: ThreadId, mut steps: Vec<Step>) -> Vec<Step> {
    for action in actions {
        match action {
            Action::Assign(assignments) => {
                for state in steps.iter_mut().map(|step| &mut step.after) {
                    let values: Vec<Value> = (assignments.iter())
                        .map(|(target, value)| match state.values[*target] {
                            Value::Int(_) => Value::Int(state.integer(value)),
                            Value::Bool(_) => Value::Bool(state.holds(value)),
                        })
                        .collect();
                    for ((target, _), value) in assignments.iter().zip(values) {
                        state.values[*target] = value;
                    }
                }
            }
            Action::Access(access) => {
                steps = (steps.iter())
                    .flat_map(|step| {
                        let visible = step.after.memory.visible(thread, access.location);
                        visible
                            .filter_map(|position| perform(&step.after, thread, access, position))
                    })
                    .collect();
            }
            Action::If(condition, then, otherwise) => {
                let (yes, no) = steps
                    .into_iter()
                    .partition(|step| step.after.holds(condition));
                steps = run(then, thread, yes);
                steps.extend(run(otherwise, thread, no));
            }
        }
    }
    steps
}

/// The access at the visible write in `position`, unless it would write after a covered one.
fn perform(state: &State, t: ThreadId, access: &Access, position: usize) -> Option<Step> {
    let x = access.location;
    let picked = &state.memory.writes[x][position];
    let written = match &access.kind {
        AccessKind::Read { .. } => None,
        AccessKind::Write { value, .. } | AccessKind::Swap(value) => Some(state.integer(value)),
        AccessKind::FetchAdd(amount) => Some(&picked.value + state.integer(amount)),
        AccessKind::CompareSwap { old, new } => {
            (picked.value == state.integer(old)).then(|| state.integer(new))
        }
    };
    if written.is_some() && picked.covered {
        return None;
    }
    let mut after = state.clone();
    let mut read = Some(picked.value.clone());
    match (&access.kind, written.clone()) {
        (AccessKind::Read { acquire }, _) => after.memory.read(t, x, position, *acquire),
        (AccessKind::Write { release, .. }, Some(value)) => {
            after.memory.write(t, x, position, value, *release);
            read = None;
        }
        (_, Some(value)) => after.memory.update(t, x, position, value),
        (_, None) => after.memory.read(t, x, position, true),
    }
    if let Some(target) = access.target {
        after.values[target] = Value::Int(picked.value.clone());
    }
    let event = Event {
        location: x,
        position,
        read,
        written,
    };
    Some(Step {
        event: Some(event),
        after,
    })
}
