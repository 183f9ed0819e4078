//! Conjuncts that are already proved, each with the hypotheses that its proof used.
//!
//! A command meets every assertion of every other thread, and those share the invariant and often
//! more. So most conjuncts come up again under hypotheses that include the ones they needed.

use crate::outline::Expr;
use rustc_hash::FxHashMap;

/// What is known of one case of one command.
#[derive(Default)]
pub struct ProvedConjuncts {
    /// A number for each hypothesis that some proof has used.
    numbers: FxHashMap<Expr, usize>,
    /// For a conjunct after the step, sets of hypotheses that each imply it.
    proved: FxHashMap<Expr, Vec<Vec<usize>>>,
}

impl ProvedConjuncts {
    /// The numbers of those `hypotheses` that have one, in order.
    pub fn numbers_of(&self, hypotheses: &[&Expr]) -> Vec<usize> {
        let mut numbers = Vec::from_iter(
            hypotheses
                .iter()
                .filter_map(|h| self.numbers.get(*h).copied()),
        );
        numbers.sort_unstable();
        numbers
    }

    /// Whether `conjunct` has been proved from some of the hypotheses with these numbers.
    pub fn proves(&self, given: &[usize], conjunct: &Expr) -> bool {
        let mut proofs = self.proved.get(conjunct).into_iter().flatten();
        proofs.any(|used| {
            used.iter()
                .all(|number| given.binary_search(number).is_ok())
        })
    }

    /// Notes that `conjunct` follows from `used`.
    pub fn add<'a>(&mut self, used: impl Iterator<Item = &'a Expr>, conjunct: &Expr) {
        let used = used.map(|hypothesis| {
            let next = self.numbers.len();
            *self.numbers.entry(hypothesis.clone()).or_insert(next)
        });
        let used = used.collect();
        self.proved.entry(conjunct.clone()).or_default().push(used);
    }
}
