//! Learns lemmas backwards from the user's claims, one failed check at a time.
//!
//! As in IC3, a counterexample to induction is excluded by a short clause, and that clause has
//! checks of its own. As in ICE learning, samples stand in for frames: a clause must admit them
//! all. If no clause can exclude the state, then no outline in this vocabulary can, so the state
//! after it becomes a sample and the lemmas that it breaks are withdrawn.

mod bits;
mod evidence;
mod guess;
mod hint;
mod hitting_set;
mod nearest;
mod pricing;
mod proposal;
mod set_cover;
mod table;

pub use evidence::{Attempt, Evidence};
pub use hint::weakest_preconditions;
pub use pricing::{LEMMA_COST, SearchOptions};
pub use proposal::{Preferences, Scope};
pub use table::Table;

use super::budget::{Budget, OutOfTime};
use super::ghost::Instrumented;
use super::lemma::{Check, Guess};
use super::proof::Proof;
use super::samples::Samples;
use super::vocabulary::Vocabulary;
use crate::memory::Counterexample;
use crate::outline::Outline;
use pricing::Pricing;

/// Learns lemmas from what is known of a program's states, which outlasts any one proof.
pub struct Learner {
    evidence: Evidence,
    pricing: Pricing,
}

/// How a stretch of learning ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Every check of every needed lemma is settled.
    Complete,
    /// A claim of the user's cannot be supported.
    Stuck,
    /// A budget is spent. A larger one, or other weights, may do better.
    Paused,
}

impl Learner {
    /// Chooses the atoms for a program, and evaluates them on some of its samples.
    pub fn new(program: &Instrumented, samples: Samples) -> Learner {
        let vocabulary = Vocabulary::of(program, &samples);
        Learner {
            evidence: Evidence::new(&program.outline, vocabulary, samples),
            pricing: Pricing::of(&program.outline),
        }
    }

    /// Works on the open checks of `proof` until `budget` has made `until` queries.
    pub fn learn(
        &mut self,
        proof: &mut Proof,
        options: &SearchOptions,
        until: usize,
        budget: &mut Budget,
    ) -> Result<Ending, OutOfTime> {
        loop {
            let needed = proof.needed_lemmas();
            budget.progress.conjuncts = needed.len();
            budget.check_time()?;
            let Some(task) = proof.open_checks(&needed).next() else {
                return Ok(Ending::Complete);
            };
            if budget.progress.queries >= until {
                return Ok(Ending::Paused);
            }
            let check = proof.check(task);
            let attempt = self.evidence.find_support(
                proof.support_search(task, &needed),
                &check.before,
                options.width,
                |table, support| {
                    self.pricing
                        .preferences(proof, check, support, table, options)
                },
                budget,
            )?;
            match attempt {
                Attempt::Supported(mut used, guesses) => {
                    used.extend(proof.extend(guesses.into_iter().map(Guess::into_lemma).collect()));
                    proof.settle(task, used);
                }
                Attempt::Undecided if proof.is_stated(task.lemma) => return Ok(Ending::Paused),
                // With a formula forbidden, a failure says nothing about the lemma.
                _ if options.forbidden.is_some() || proof.is_stated(task.lemma) => {
                    return Ok(Ending::Stuck);
                }
                Attempt::Undecided => {
                    proof.block(task.lemma);
                }
                Attempt::Inseparable(found) => {
                    self.add_samples_from(&proof.outline, proof.check(task), &found);
                    proof.block(task.lemma);
                    for id in proof.standing_lemmas() {
                        let guess = || Guess::from_lemma(proof.lemma(id).clone());
                        if !proof.is_stated(id) && !self.evidence.admits(&guess()) {
                            proof.block(id);
                        }
                    }
                }
            }
        }
    }

    /// Accepts that the outline will have to admit both ends of a step.
    fn add_samples_from(&mut self, outline: &Outline, check: &Check, found: &Counterexample) {
        let samples = &mut self.evidence.samples;
        if check.before.is_empty() {
            return samples.add_start(outline, found.before());
        }
        samples.add(check.before.clone(), found.before().clone());
        samples.add(check.after.clone(), found.step().after.clone());
    }
}
