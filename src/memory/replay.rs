//! Counterexamples, which exist only once the semantics has replayed them.

use super::{State, Step};
use crate::outline::{Command, Expr};

/// A well-formed state that meets some hypotheses, and a step from it that misses a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    before: State,
    step: Step,
}

impl Counterexample {
    /// Runs `command` from `before`, and succeeds if that refutes `{given} command {goal}`.
    pub fn replay(
        before: &State,
        given: &[Expr],
        command: Option<&Command>,
        goal: &Expr,
    ) -> Option<Counterexample> {
        if !before.memory.is_well_formed() || !given.iter().all(|formula| before.holds(formula)) {
            return None;
        }
        let steps = match command {
            Some(command) => before.steps(command),
            None => vec![Step::idle(before)],
        };
        let step = steps.into_iter().find(|step| !step.after.holds(goal))?;
        Some(Counterexample {
            before: before.clone(),
            step,
        })
    }

    /// The state that meets the hypotheses.
    pub fn before(&self) -> &State {
        &self.before
    }

    /// The step that misses the goal. Without a command it changes nothing.
    pub fn step(&self) -> &Step {
        &self.step
    }
}
