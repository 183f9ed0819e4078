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

pub use guess::Style;

use super::clause::Symbols;
use super::effort::{Effort, OutOfTime};
use super::ghost::Instrumented;
use super::lemma::{Check, Lemma, Place};
use super::proof::{LemmaId, Proof, Task};
use super::samples::Samples;
use super::support::{Answer, Support};
use super::vocabulary::Vocabulary;

use crate::memory::Counterexample;
use crate::outline::{IdVec, Outline, Role, ThreadId, VariableId};
use guess::Guesser;

use std::rc::Rc;
use table::Table;

/// How many counterexamples one check may have before its lemma is given up.
const ROUNDS: usize = 40;

/// What is known of a program's states. It outlasts any one proof.
pub struct Knowledge {
    samples: Samples,
    table: Table,
    /// The ghosts, which are meant for assertions and so are never out of place.
    ghosts: Symbols,
    /// By thread, the registers that it uses.
    registers: IdVec<ThreadId, Symbols>,
}

/// How a stretch of learning ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Learnt {
    /// Every check of every needed lemma is settled.
    Complete,
    /// A claim of the user's cannot be supported.
    Stuck,
    /// A budget is spent. A larger one, or another taste, may do better.
    Paused,
}

/// What became of one check.
enum Attempt {
    Supported(Vec<LemmaId>, Vec<Lemma>),
    Inseparable(Counterexample),
    /// It takes more new lemmas than the style allows, or the checker has no answer.
    Undecided,
}

impl Knowledge {
    /// Chooses the atoms for a program, and evaluates them on some of its samples.
    pub fn new(program: &Instrumented, samples: Samples) -> Knowledge {
        let vocabulary = Rc::new(Vocabulary::of(program, &samples));
        Knowledge {
            ghosts: with_role(&program.outline, Role::Ghost).collect(),
            registers: registers(&program.outline),
            table: Table::new(vocabulary, &samples, &program.outline),
            samples,
        }
    }

    /// Works on the open checks of `proof` until `effort` has made `until` queries.
    pub fn learn(
        &mut self,
        proof: &mut Proof,
        style: &Style,
        until: usize,
        effort: &mut Effort,
    ) -> Result<Learnt, OutOfTime> {
        loop {
            let needed = proof.needed();
            effort.progress.conjuncts = needed.len();
            effort.tick()?;
            let Some(task) = proof.open(&needed).next() else {
                return Ok(Learnt::Complete);
            };
            if effort.progress.queries >= until {
                return Ok(Learnt::Paused);
            }
            match self.attempt(proof, task, &needed, style, effort)? {
                Attempt::Supported(mut used, guesses) => {
                    used.extend(proof.extend(guesses));
                    proof.settle(task, used);
                }
                Attempt::Undecided if proof.is_stated(task.lemma) => return Ok(Learnt::Paused),
                // With a formula shunned, a failure says nothing about the lemma.
                _ if style.shunned.is_some() || proof.is_stated(task.lemma) => {
                    return Ok(Learnt::Stuck);
                }
                Attempt::Undecided => {
                    proof.bar(task.lemma);
                }
                Attempt::Inseparable(found) => {
                    self.concede(&proof.outline, proof.check(task), &found);
                    proof.bar(task.lemma);
                    for id in proof.standing() {
                        if !proof.is_stated(id) && !self.admits(proof.lemma(id)) {
                            proof.bar(id);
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
        style: &Style,
        effort: &mut Effort,
    ) -> Result<Attempt, OutOfTime> {
        let mut support = Support::new(proof, task, needed);
        let mut guesser: Option<Guesser> = None;
        loop {
            let mut guesses = guesser.as_ref().map_or(Vec::new(), |g| g.chosen.clone());
            let found = match support.decide(&guesses, effort)? {
                Answer::Passes => {
                    let used = support.minimise(&mut guesses, effort)?;
                    return Ok(Attempt::Supported(used, guesses));
                }
                Answer::Undecided => return Ok(Attempt::Undecided),
                Answer::Fails(found) => (*found).clone(),
            };
            let points = &support.check.before;
            if points.is_empty() {
                return Ok(Attempt::Inseparable(found));
            }
            let found = nearest::nearest(found, &self.samples, points, support.replayer(&guesses));
            let guesser = guesser.get_or_insert_with(|| Guesser::new(&support, self, style));
            if guesser.rounds() == ROUNDS || guesses.len() > style.width {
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

    /// The registers of the threads that an assertion at `place` does not belong to.
    fn foreign(&self, outline: &Outline, place: Place) -> Symbols {
        let is_own =
            |thread| matches!(place, Place::At(point) if outline.points[point].thread == thread);
        let others = self.registers.keys().filter(|thread| !is_own(*thread));
        others.fold(Symbols::default(), |all, thread| {
            all.with(self.registers[thread])
        })
    }

    /// Whether a lemma holds in every sample. One where it fails joins the table.
    fn admits(&mut self, lemma: &Lemma) -> bool {
        let against = self.samples.against(lemma);
        against
            .inspect(|index| self.table.include(&self.samples, *index))
            .is_none()
    }
}

fn with_role(outline: &Outline, role: Role) -> impl Iterator<Item = VariableId> {
    outline
        .variables
        .keys()
        .filter(move |id| outline.variables[*id].role == role)
}

/// By thread, the registers that its commands use.
fn registers(outline: &Outline) -> IdVec<ThreadId, Symbols> {
    let mut used = IdVec::<ThreadId, _>::from(vec![Symbols::default(); outline.threads.len()]);
    (outline.commands.iter()).for_each(|command| used[command.thread].add_command(command));
    let own = |used: &Symbols| {
        let all = with_role(outline, Role::Register);
        all.filter(|id| used.shared([*id].into_iter().collect()) > 0)
            .collect()
    };
    used.iter().map(own).collect()
}
