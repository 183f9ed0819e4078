//! A refutation over the integers, written down as steps that each hold over the rationals.
//!
//! Whoever checks it needs no integer reasoning but that `a < b` means `a + 1 <= b`.

use super::{Linear, Unknown};
use crate::decide::circuit::{Circuit, with_sign};
use crate::outline::Int;

/// Something that a step affirms or denies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Proposition {
    /// The given constraint at this position.
    Given(usize),
    /// That a form over the given unknowns is not negative.
    Bound(Linear),
}

/// Propositions, each with its truth.
pub type Reasons = Vec<(Proposition, bool)>;

/// What the Omega test has done.
#[derive(Default)]
pub struct ProofLog {
    /// Each of these is contradictory over the rationals.
    steps: Vec<Reasons>,
    /// The changes of variable in force, each with the value that undoes it.
    changes: Vec<(Unknown, Linear)>,
    /// Whether the refutation may fail over the rationals.
    pub(super) is_integral: bool,
}

impl ProofLog {
    /// Notes that `reasons` contradict each other.
    pub(super) fn add_conflict(&mut self, reasons: Reasons) {
        self.steps.push(reasons);
    }

    /// The proposition that a form over the current unknowns is not negative.
    pub(super) fn bound(&self, form: &Linear) -> Proposition {
        let mut form = form.clone();
        for (unknown, value) in self.changes.iter().rev() {
            form.substitute(*unknown, value);
        }
        Proposition::Bound(form)
    }

    /// Notes that `value`, in which `unknown` has the coefficient 1, has been put for it.
    pub(super) fn change_variable(&mut self, unknown: Unknown, value: &Linear) {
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
    pub(super) fn needed_steps(self, given: usize) -> Option<Vec<Reasons>> {
        let mut circuit = Circuit::new();
        for index in 0..given {
            let proposition = circuit.atom(Proposition::Given(index));
            circuit.add_clause([proposition]);
        }
        let mut selectors = Vec::new();
        for step in &self.steps {
            let selector = circuit.new_selector();
            let denials = step
                .iter()
                .map(|(proposition, is)| with_sign(circuit.atom(proposition.clone()), !is));
            let clause: Vec<_> = denials.chain([!selector]).collect();
            circuit.add_clause(clause);
            selectors.push(selector);
        }
        let steps = self.steps.into_iter().zip(selectors.clone());
        (circuit.is_satisfiable(&selectors) == Some(false)).then(|| {
            let needed = steps.filter(|(_, selector)| circuit.is_in_core(*selector));
            needed.map(|(step, _)| step).collect()
        })
    }
}
