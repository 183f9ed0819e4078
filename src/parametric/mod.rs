//! Decides the obligations of a parametric outline, for all sizes at once.
//!
//! An obligation speaks of at most two members (`sequent`). `search` hides its elements, sums,
//! quantifiers and memory assertions behind variables (`terms`), and adds true facts about them until
//! there is no model: instances of quantifiers (`instantiate`, `prenex`), facts about `arrays` and
//! `sums`, and the rules of `certificate`, once it is known which indices are equal (`memory`).
//! Only that gives "valid". Otherwise `refute` looks for a counterexample at small sizes.

mod arrays;
mod fact;
mod instantiate;
mod memory;
mod prenex;
mod prover;
mod refute;
mod relevance;
mod search;
mod sequent;
mod sums;
mod terms;
#[cfg(test)]
mod tests;
mod traces;
mod triple;
mod writes;

pub use fact::{Argument, Axiom, Fact, RuleInstance};
pub use prenex::{Prenex, Skeleton};
pub use prover::{Part, Prover};
use refute::Refuter;
pub use refute::{Instance, small_sizes};
pub use sequent::{Member, Sequent, known_at_end};
pub use terms::Meaning;
pub use traces::{classify, unroll_for_traces};
pub use triple::triples_at;

use crate::certificate::Error;
use crate::decide::Verdict;
use crate::memory::Counterexample;
use crate::outline::{AssertionRef, Expr, Kind, Obligation, Outline, ThreadId};
use search::Effort;

/// How many sizes are tried before the search for a proof is widened.
const FIRST_SIZES: usize = 3;
/// See [`unproved`].
const THOROUGH_FAILURES: usize = 2;

/// Decides the obligations of one outline, and reuses what it has proved and unrolled.
pub struct Decider<'a> {
    outline: &'a Outline,
    prover: Prover<'a>,
    refuter: Refuter<'a>,
}

impl<'a> Decider<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        Decider {
            outline,
            prover: Prover::for_verdicts(outline),
            refuter: Refuter::new(outline),
        }
    }

    /// The verdict, with the instance that any counterexample is a state of.
    pub fn decide(&mut self, obligation: &Obligation) -> (Verdict, Option<Instance>) {
        let sequent = Sequent::of(self.outline, obligation);
        let mut failure = Error::Instances;
        // Most proofs need few instances, and most counterexamples few threads.
        for (effort, sizes) in [
            (Effort::Usual, 0..FIRST_SIZES),
            (Effort::Greatest, FIRST_SIZES..usize::MAX),
        ] {
            match self.prover.derive_with(&sequent, effort) {
                Ok(_) => return (Verdict::Valid, None),
                Err(error) => failure = error,
            }
            if let Some((instance, counterexample)) = self.refuter.refute(obligation, sizes) {
                return (Verdict::Invalid(counterexample), Some(instance));
            }
        }
        (
            Verdict::Unknown(format!("{failure}, and {}", self.refuter.what_was_tried())),
            None,
        )
    }
}

/// Whether it is quickly shown that no state satisfies `formula`, which stands in `thread`.
pub fn is_impossible(outline: &Outline, formula: &Expr, thread: Option<ThreadId>) -> bool {
    let sequent = Sequent::contradiction(outline, formula, thread);
    Prover::for_verdicts(outline)
        .derive_with(
            &sequent,
            if thread.is_some() {
                Effort::Least
            } else {
                Effort::Usual
            },
        )
        .is_ok()
}

/// Whether every obligation is proved. No counterexample is looked for.
pub fn is_proved(outline: &Outline) -> bool {
    unproved(outline).next().is_none()
}

/// The obligations for which no proof is found. A failure takes the longest, so after a few of them only
/// the quickest proofs are looked for.
pub fn unproved(outline: &Outline) -> impl Iterator<Item = Obligation> {
    let (mut prover, mut failures) = (Prover::for_verdicts(outline), 0);
    outline.obligations().into_iter().filter(move |obligation| {
        let effort = if failures < THOROUGH_FAILURES {
            Effort::Greatest
        } else {
            Effort::Least
        };
        let fails = prover
            .derive_with(&Sequent::of(outline, obligation), effort)
            .is_err();
        failures += usize::from(fails);
        fails
    })
}

/// A state that `pre` admits, at the smallest size found. It is the start of the counterexample.
pub fn initial_state(outline: &Outline) -> Option<(Instance, Box<Counterexample>)> {
    let (given, span) = (vec![AssertionRef::Pre], outline.pre.span);
    let cannot_start = Obligation {
        kind: Kind::Initial,
        given,
        test: None,
        command: None,
        goal: AssertionRef::False,
        span,
    };
    Refuter::new(outline).refute(&cannot_start, 0..usize::MAX)
}
