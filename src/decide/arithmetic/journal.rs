//! A refutation over the integers, written down as steps that each hold over the rationals.
//!
//! Whoever checks it needs no integer reasoning but that `a < b` means `a + 1 <= b`.

use super::{Linear, Unknown};
use crate::decide::circuit::{Circuit, signed};
use crate::outline::Int;

/// Something that a step affirms or denies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    /// The given constraint at this position.
    Given(usize),
    /// That a form over the given unknowns is not negative.
    Bound(Linear),
}

/// Claims, each with its truth.
pub type Reasons = Vec<(Claim, bool)>;

/// What the Omega test has done.
#[derive(Default)]
pub struct Journal {
    /// Each of these is contradictory over the rationals.
    steps: Vec<Reasons>,
    /// The changes of variable in force, each with the value that undoes it.
    changes: Vec<(Unknown, Linear)>,
    /// Whether the refutation may fail over the rationals.
    pub(super) is_integral: bool,
}

impl Journal {
    /// Notes that `reasons` contradict each other.
    pub(super) fn refute(&mut self, reasons: Reasons) {
        self.steps.push(reasons);
    }

    /// The claim that a form over the current unknowns is not negative.
    pub(super) fn bound(&self, form: &Linear) -> Claim {
        let mut form = form.clone();
        for (unknown, value) in self.changes.iter().rev() {
            form.substitute(*unknown, value);
        }
        Claim::Bound(form)
    }

    /// Notes that `value`, in which `unknown` has the coefficient 1, has been put for it.
    pub(super) fn change(&mut self, unknown: Unknown, value: &Linear) {
        let inverse = (value.clone()).plus(&Int::from(-2), &value.without(unknown));
        self.changes.push((unknown, inverse));
    }

    /// How many changes of variable are in force.
    pub(super) fn depth(&self) -> usize {
        self.changes.len()
    }

    /// Undoes the changes of variable past `depth`.
    pub(super) fn restore(&mut self, depth: usize) {
        self.changes.truncate(depth);
    }

    /// Steps that by propositional logic deny one of the first `given` constraints.
    pub(super) fn needed(self, given: usize) -> Option<Vec<Reasons>> {
        let mut circuit = Circuit::new();
        for index in 0..given {
            let claim = circuit.atom(Claim::Given(index));
            circuit.clause([claim]);
        }
        let mut switches = Vec::new();
        for step in &self.steps {
            let switch = circuit.switch();
            let denials = (step.iter()).map(|(claim, is)| signed(circuit.atom(claim.clone()), !is));
            let clause: Vec<_> = denials.chain([!switch]).collect();
            circuit.clause(clause);
            switches.push(switch);
        }
        let steps = self.steps.into_iter().zip(switches.clone());
        (circuit.solve(&switches) == Some(false)).then(|| {
            let needed = steps.filter(|(_, switch)| circuit.needed(*switch));
            needed.map(|(step, _)| step).collect()
        })
    }
}
