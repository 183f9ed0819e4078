//! Learns lemmas backwards from the user's claims, one failed check at a time.
//!
//! As in IC3, a counterexample to induction is excluded by a short clause, and that clause has
//! checks of its own. As in ICE learning, samples stand in for frames: a clause must admit them
//! all. If no clause can exclude the state, then no outline in this vocabulary can, so the state
//! after it becomes a sample and the lemmas that it breaks are withdrawn.

mod bits;
mod guess;
mod hitting_set;
mod nearest;
mod table;

pub use guess::SearchOptions;

use super::budget::{Budget, OutOfTime};
use super::clause::Symbols;
use super::ghost::Instrumented;
use super::lemma::{Check, Lemma, Place};
use super::proof::{CheckId, LemmaId, Proof};
use super::samples::Samples;
use super::support::{Answer, SupportSearch};
use super::symmetry::Mirror;
use super::vocabulary::Vocabulary;

use crate::memory::Counterexample;
use crate::outline::{IdVec, Outline, Role, ThreadId, VariableId};
use guess::ClauseCover;

use std::rc::Rc;
use table::Table;

/// How many counterexamples one check may have before its lemma is given up.
const MAX_COUNTEREXAMPLES: usize = 40;

/// Learns lemmas from what is known of a program's states, which outlasts any one proof.
pub struct Learner {
    samples: Samples,
    table: Table,
    /// The ghosts, which are meant for assertions and so are never out of place.
    ghosts: Symbols,
    /// By thread, the registers that it uses.
    registers: IdVec<ThreadId, Symbols>,
    mirrors: Vec<Mirror>,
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

/// What became of one check.
enum Attempt {
    Supported(Vec<LemmaId>, Vec<Lemma>),
    Inseparable(Counterexample),
    /// It takes more new lemmas than the options allow, or the checker has no answer.
    Undecided,
}

impl Learner {
    /// Chooses the atoms for a program, and evaluates them on some of its samples.
    pub fn new(program: &Instrumented, samples: Samples) -> Learner {
        let vocabulary = Rc::new(Vocabulary::of(program, &samples));
        Learner {
            ghosts: variables_with_role(&program.outline, Role::Ghost).collect(),
            registers: registers_by_thread(&program.outline),
            mirrors: Mirror::all(&program.outline),
            table: Table::new(vocabulary, &samples, &program.outline),
            samples,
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
            match self.find_support(proof, task, &needed, options, budget)? {
                Attempt::Supported(mut used, guesses) => {
                    used.extend(proof.extend(guesses));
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
                        if !proof.is_stated(id) && !self.holds_in_samples(proof.lemma(id)) {
                            proof.block(id);
                        }
                    }
                }
            }
        }
    }

    /// Settles a check with the `needed` lemmas and, where those fall short, with new ones.
    fn find_support(
        &mut self,
        proof: &Proof,
        task: CheckId,
        needed: &[LemmaId],
        options: &SearchOptions,
        budget: &mut Budget,
    ) -> Result<Attempt, OutOfTime> {
        let mut support = SupportSearch::new(proof, task, needed);
        let mut cover: Option<ClauseCover> = None;
        loop {
            let mut guesses = cover.as_ref().map_or(Vec::new(), |g| g.chosen.clone());
            let found = match support.decide(&guesses, budget)? {
                Answer::Passes => {
                    let used = support.minimise(&mut guesses, budget)?;
                    return Ok(Attempt::Supported(used, guesses));
                }
                Answer::Undecided => return Ok(Attempt::Undecided),
                Answer::Fails(found) => (*found).clone(),
            };
            let points = &support.check.before;
            // No assertion stands before the initial state, so no lemma can exclude it.
            if points.is_empty() {
                return Ok(Attempt::Inseparable(found));
            }
            let found = nearest::move_towards_samples(
                found,
                &self.samples,
                points,
                support.replayer(&guesses),
            );
            let cover = cover.get_or_insert_with(|| ClauseCover::new(&support, self, options));
            if cover.counterexample_count() == MAX_COUNTEREXAMPLES || guesses.len() > options.width
            {
                return Ok(Attempt::Undecided);
            }
            if !cover.exclude(found.before(), &support, self) {
                return Ok(Attempt::Inseparable(found));
            }
        }
    }

    /// Accepts that the outline will have to admit both ends of a step.
    fn add_samples_from(&mut self, outline: &Outline, check: &Check, found: &Counterexample) {
        if check.before.is_empty() {
            return self.samples.add_start(outline, found.before());
        }
        self.samples
            .add(check.before.clone(), found.before().clone());
        self.samples
            .add(check.after.clone(), found.step().after.clone());
    }

    /// The registers of the threads that an assertion at `place` does not belong to.
    fn foreign_registers(&self, outline: &Outline, place: Place) -> Symbols {
        let is_own =
            |thread| matches!(place, Place::At(point) if outline.points[point].thread == thread);
        let others = self.registers.keys().filter(|thread| !is_own(*thread));
        others.fold(Symbols::default(), |all, thread| {
            all.union(self.registers[thread])
        })
    }

    /// Whether a lemma holds in every sample. One where it fails joins the table.
    fn holds_in_samples(&mut self, lemma: &Lemma) -> bool {
        let against = self.samples.find_violation(lemma);
        against
            .inspect(|index| self.table.include(&self.samples, *index))
            .is_none()
    }
}

fn variables_with_role(outline: &Outline, role: Role) -> impl Iterator<Item = VariableId> {
    outline
        .variables
        .keys()
        .filter(move |id| outline.variables[*id].role == role)
}

/// By thread, the registers that its commands use.
fn registers_by_thread(outline: &Outline) -> IdVec<ThreadId, Symbols> {
    let mut used = IdVec::<ThreadId, _>::from(vec![Symbols::default(); outline.threads.len()]);
    outline
        .commands
        .iter()
        .for_each(|command| used[command.thread].add_command(command));
    let own = |used: &Symbols| {
        let all = variables_with_role(outline, Role::Register);
        all.filter(|id| used.count_shared([*id].into_iter().collect()) > 0)
            .collect()
    };
    used.iter().map(own).collect()
}
