//! Every way that one command can run from a concrete state.

use super::{State, Value};
use crate::outline::{
    Access, AccessKind, Action, Command, Expr, Int, LocationId, ThreadId, VariableId,
};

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

impl Step {
    /// The step that changes nothing.
    pub fn idle(state: &State) -> Step {
        Step {
            event: None,
            after: state.clone(),
        }
    }
}

impl State {
    /// Every step that `command` can take from here; none while an `await` blocks.
    pub fn steps(&self, command: &Command) -> Vec<Step> {
        self.steps_at(command, &|_| true)
    }

    /// The steps whose access, if they make one, picks a position that is `allowed`.
    pub fn steps_at(&self, command: &Command, allowed: &dyn Fn(usize) -> bool) -> Vec<Step> {
        if (command.guard.as_ref()).is_some_and(|guard| !self.holds(guard)) {
            return Vec::new();
        }
        let runner = Runner {
            thread: command.thread,
            allowed,
        };
        match &command.actions[..] {
            // The commonest case, which needs no copy of this state to start from.
            [Action::Access(access), rest @ ..] => runner.run(rest, runner.access(self, access)),
            actions => runner.run(actions, vec![Step::idle(self)]),
        }
    }

    fn assign(&mut self, assignments: &[(VariableId, Expr)]) {
        let values: Vec<Value> = (assignments.iter())
            .map(|(target, value)| self.value(self.values[*target].ty(), value))
            .collect();
        for ((target, _), value) in assignments.iter().zip(values) {
            self.values[*target] = value;
        }
    }
}

/// A thread that runs one command.
struct Runner<'a> {
    thread: ThreadId,
    allowed: &'a dyn Fn(usize) -> bool,
}

impl Runner<'_> {
    /// Continues each of `steps` with `actions`.
    fn run(&self, actions: &[Action], mut steps: Vec<Step>) -> Vec<Step> {
        for action in actions {
            match action {
                Action::Assign(assignments) => {
                    (steps.iter_mut()).for_each(|step| step.after.assign(assignments));
                }
                Action::Access(access) => {
                    let continued = steps.iter().map(|step| self.access(&step.after, access));
                    steps = continued.flatten().collect();
                }
                Action::If(condition, then, otherwise) => {
                    let (yes, no) =
                        (steps.into_iter()).partition(|step| step.after.holds(condition));
                    steps = self.run(then, yes);
                    steps.extend(self.run(otherwise, no));
                }
            }
        }
        steps
    }

    fn access(&self, state: &State, access: &Access) -> Vec<Step> {
        (state.memory.visible(self.thread, access.location))
            .filter(|position| (self.allowed)(*position))
            .filter_map(|position| perform(state, self.thread, access, position))
            .collect()
    }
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
