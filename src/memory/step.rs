//! Every way that one command can run from a concrete state.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{State, Value};
use crate::outline::{Access, Action, Command, Event, Expr, Int, ThreadId, VariableId};

/// One way to run a command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// What the step does to memory, if anything.
    pub occurrence: Option<Occurrence>,
    pub after: State,
}

/// An event, at the write that it picked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub event: Event<Int>,
    /// The position of the write that was read, or that the new write follows. A fence has 0.
    pub position: usize,
}

impl Step {
    /// The step that changes nothing.
    pub fn idle(state: &State) -> Step {
        Step {
            occurrence: None,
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
        if command
            .guard
            .as_ref()
            .is_some_and(|guard| !self.holds(guard))
        {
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
        let values: Vec<Value> = assignments
            .iter()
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
                    steps
                        .iter_mut()
                        .for_each(|step| step.after.assign(assignments));
                }
                Action::Access(access) => {
                    let continued = steps.iter().map(|step| self.access(&step.after, access));
                    steps = continued.flatten().collect();
                }
                Action::Fence(order) => {
                    for step in &mut steps {
                        let event = Event::Fence { order: *order };
                        step.after.memory.perform(self.thread, &event, 0);
                        step.occurrence = Some(Occurrence { event, position: 0 });
                    }
                }
                Action::If(condition, then, otherwise) => {
                    let (yes, no) = steps
                        .into_iter()
                        .partition(|step| step.after.holds(condition));
                    steps = self.run(then, yes);
                    steps.extend(self.run(otherwise, no));
                }
            }
        }
        steps
    }

    fn access(&self, state: &State, access: &Access) -> Vec<Step> {
        let (x, mut steps) = (access.location.resolve(), Vec::new());
        let visible = state.memory.visible(self.thread, x);
        for position in visible.clone().filter(|position| (self.allowed)(*position)) {
            let picked = &state.memory.writes[x][position];
            for outcome in access.outcomes(&Expr::Int(picked.value.clone())) {
                let (order, writes) = (
                    *outcome.event.order(),
                    outcome.event.value_written().is_some(),
                );
                let is_blocked =
                    writes && picked.covered || order.picks_last() && position + 1 < visible.end;
                if is_blocked
                    || !outcome
                        .condition
                        .iter()
                        .all(|condition| state.holds(condition))
                {
                    continue;
                }
                let event = outcome.event.map(order, |value| state.integer(value));
                let mut after = state.clone();
                after.memory.perform(self.thread, &event, position);
                if let Some(target) = access.target {
                    after.values[target] = Value::Int(picked.value.clone());
                }
                if let Some(flag) = access.cas.weak_flag {
                    after.values[flag] = Value::Bool(writes);
                }
                steps.push(Step {
                    occurrence: Some(Occurrence { event, position }),
                    after,
                });
            }
        }
        steps
    }
}
