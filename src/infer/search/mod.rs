//! Learns lemmas backwards from the user's claims, one failed check at a time.
//!
//! A counterexample to a check is excluded by a short clause that admits every sample, and that
//! clause has checks of its own. If no clause can exclude it, then no outline in this vocabulary
//! can, so the state after it becomes a sample and the lemmas that it breaks are withdrawn.

mod bits;
mod guess;
mod hitting;
mod nearest;
mod table;

pub use guess::Taste;

use super::clause;
use super::effort::{Effort, OutOfTime};
use super::ghost::Instrumented;
use super::lemma::{Check, Lemma};
use super::proof::{LemmaId, Proof, Task};
use super::samples::Samples;
use super::support::Support;
use super::vocabulary::Vocabulary;
use crate::decide::Verdict;
use crate::memory::Counterexample;
use crate::outline::{Expr, Outline};
use guess::Guesser;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use table::Table;

/// How many counterexamples one check may have before its lemma is given up.
const ROUNDS: usize = 60;

/// What is known of a program's states. It outlasts any one proof.
pub struct Knowledge {
    samples: Samples,
    table: Table,
    weights: FxHashMap<Expr, u32>,
}

/// How a stretch of learning ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Learnt {
    /// Every check of every needed lemma is settled.
    Complete,
    /// A claim of the user's cannot be supported.
    Stuck,
    /// The budget is spent. Learning can go on from here.
    Paused,
}

/// What became of one check.
enum Attempt {
    Supported(Vec<LemmaId>, Vec<Lemma>),
    Inseparable(Counterexample),
    Undecided,
}

impl Knowledge {
    /// Chooses the atoms for a program, and evaluates them on some of its samples.
    pub fn new(program: &Instrumented, samples: Samples) -> Knowledge {
        let vocabulary = Rc::new(Vocabulary::of(program, &samples));
        let weights = (vocabulary.closed.iter()).map(|atom| (atom.formula.clone(), atom.weight));
        Knowledge {
            weights: weights.collect(),
            table: Table::new(vocabulary, &samples, program.outline.points.len()),
            samples,
        }
    }

    /// Works on the open checks of `proof` until `effort` has made `until` queries.
    pub fn learn(
        &mut self,
        proof: &mut Proof,
        taste: Taste,
        until: usize,
        effort: &mut Effort,
    ) -> Result<Learnt, OutOfTime> {
        loop {
            let needed = proof.needed();
            effort.progress.conjuncts = needed.len();
            let Some(task) = proof.open(&needed).next() else {
                return Ok(Learnt::Complete);
            };
            if effort.progress.queries >= until {
                return Ok(Learnt::Paused);
            }
            match self.attempt(proof, task, &needed, taste, effort)? {
                Attempt::Supported(mut used, guesses) => {
                    used.extend(guesses.into_iter().map(|guess| proof.add(guess)));
                    proof.settle(task, used);
                }
                _ if proof.is_stated(task.lemma) => return Ok(Learnt::Stuck),
                Attempt::Undecided => proof.withdraw(task.lemma),
                Attempt::Inseparable(found) => {
                    self.concede(&proof.outline, proof.check(task), &found);
                    proof.withdraw(task.lemma);
                    for id in proof.standing() {
                        if !proof.is_stated(id) && !self.admits(proof.lemma(id)) {
                            proof.withdraw(id);
                        }
                    }
                }
            }
        }
    }

    /// Settles a check with the `needed` lemmas and, where those fall short, with new ones.
    fn attempt(
        &mut self,
        proof: &Proof,
        task: Task,
        needed: &[LemmaId],
        taste: Taste,
        effort: &mut Effort,
    ) -> Result<Attempt, OutOfTime> {
        let mut support = Support::new(proof, task, needed);
        let mut guesser: Option<Guesser> = None;
        loop {
            let mut guesses = guesser.as_ref().map_or(Vec::new(), |g| g.chosen.clone());
            let found = match support.decide(&guesses, effort)? {
                Verdict::Valid => {
                    let used = support.minimise(&mut guesses, effort)?;
                    return Ok(Attempt::Supported(used, guesses));
                }
                Verdict::Unknown(_) => return Ok(Attempt::Undecided),
                Verdict::Invalid(found) => *found,
            };
            let points = &support.check.before;
            if points.is_empty() {
                return Ok(Attempt::Inseparable(found));
            }
            let found = nearest::nearest(found, &self.samples, points, support.replayer(&guesses));
            let guesser = guesser.get_or_insert_with(|| Guesser::new(&support, self, taste));
            if guesser.rounds() == ROUNDS {
                return Ok(Attempt::Undecided);
            }
            if !guesser.exclude(found.before(), &support, self) {
                return Ok(Attempt::Inseparable(found));
            }
        }
    }

    /// Accepts that the outline will have to admit both ends of a step.
    fn concede(&mut self, outline: &Outline, check: &Check, found: &Counterexample) {
        if check.before.is_empty() {
            return self.samples.add_start(outline, found.before());
        }
        self.samples
            .add(check.before.clone(), found.before().clone());
        self.samples
            .add(check.after.clone(), found.step().after.clone());
    }

    /// Whether a lemma holds in every sample. One where it fails joins the table.
    fn admits(&mut self, lemma: &Lemma) -> bool {
        let against = self.samples.against(lemma);
        against
            .inspect(|index| self.table.include(&self.samples, *index))
            .is_none()
    }

    fn weight(&self, atom: &Expr) -> u32 {
        (self.weights.get(atom).copied()).unwrap_or_else(|| clause::weight(atom))
    }
}
