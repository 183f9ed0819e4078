//! Settles one check with as few lemmas as possible.
//!
//! A query starts with almost no hypotheses, and each counterexample calls up a lemma that
//! excludes it, as in counterexample-guided abstraction refinement. So queries stay small however
//! large the outline is.

use super::budget::{Budget, OutOfTime};
use super::clause::Symbols;
use super::lemma::{Check, Lemma};
use super::proof::{CheckId, LemmaId, Proof};
use super::weights::LiteralWeights;
use crate::decide::Verdict;
use crate::memory::{Counterexample, State};
use crate::outline::{Expr, Operator};
use std::cmp::Reverse;
use std::rc::Rc;

/// Whether a check passes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Passes,
    Fails(Rc<Counterexample>),
    Undecided,
}

/// The search for the support of one check.
pub struct SupportSearch<'a> {
    pub proof: &'a Proof,
    pub check: &'a Check,
    pub goal: &'a Lemma,
    pub symbols: Symbols,
    task: CheckId,
    known: Vec<Expr>,
    /// The lemmas on offer.
    usable: Vec<LemmaId>,
    used: Vec<LemmaId>,
}

impl<'a> SupportSearch<'a> {
    /// A search that may draw on the lemmas in `offer`.
    pub fn new(proof: &'a Proof, task: CheckId, offer: &[LemmaId]) -> SupportSearch<'a> {
        let (check, goal) = (proof.check(task), proof.goal(task.lemma));
        let usable = proof.usable_at(offer, &check.before);
        let same = (usable.iter().copied()).find(|id| proof.lemma(*id).formula == goal.formula);
        // Induction: where the goal holds before the step too, it is the first hypothesis to try.
        let own = goal.place.covers(&check.before).then_some(task.lemma);
        let mut used = Vec::from_iter(own.or(same));
        let is_given = |id: &&LemmaId| {
            proof.assumes_stated && proof.is_stated(**id) && Some(**id) != own.or(same)
        };
        used.extend(usable.iter().filter(is_given));
        SupportSearch {
            proof,
            check,
            goal,
            symbols: check.symbols(&proof.outline, &goal.formula),
            task,
            known: proof.free_hypotheses(check),
            used,
            usable,
        }
    }

    /// A remembered counterexample that meets `guesses` and every lemma on offer.
    pub fn recall_counterexample(&self, guesses: &[Lemma]) -> Option<Rc<Counterexample>> {
        self.proof
            .recall_counterexample(self.task, &self.formulas(&self.usable, guesses))
    }

    /// Decides the check under `guesses`. A counterexample meets every lemma on offer.
    pub fn decide(&mut self, guesses: &[Lemma], budget: &mut Budget) -> Result<Answer, OutOfTime> {
        if let Some(found) = self.recall_counterexample(guesses) {
            return Ok(Answer::Fails(found));
        }
        loop {
            let answer = self.query(guesses, budget)?;
            let Answer::Fails(found) = &answer else {
                return Ok(answer);
            };
            let formula = |id: &LemmaId| &self.proof.lemma(*id).formula;
            let broken = self
                .usable
                .iter()
                .filter(|id| !found.before().holds(formula(id)));
            // A lemma about the same symbols is the likeliest to be the real reason.
            let best = broken.min_by_key(|id| {
                let symbols = Symbols::of(formula(id));
                let (shared, beyond) = (
                    symbols.count_shared(self.symbols),
                    symbols.count_outside(self.symbols),
                );
                (
                    !(self.proof.assumes_stated && is_about_control(formula(id))),
                    shared == 0,
                    beyond,
                    Reverse(shared),
                    LiteralWeights::default().weigh(formula(id)),
                )
            });
            match best {
                Some(id) => self.used.push(*id),
                None => return Ok(answer),
            }
        }
    }

    /// Once the check passes, drops each guess and lemma that is not needed. Gives the lemmas left.
    pub fn minimise(
        mut self,
        guesses: &mut Vec<Lemma>,
        budget: &mut Budget,
    ) -> Result<Vec<LemmaId>, OutOfTime> {
        guesses.sort_by_key(|guess| LiteralWeights::default().weigh(&guess.formula));
        for index in (0..guesses.len()).rev() {
            let guess = guesses.remove(index);
            if self.query(guesses, budget)? != Answer::Passes {
                guesses.insert(index, guess);
            }
        }
        for id in self.used.clone() {
            if self.proof.is_stated(id) || id == self.task.lemma {
                continue;
            }
            self.used.retain(|other| *other != id);
            if self.query(guesses, budget)? != Answer::Passes {
                self.used.push(id);
            }
        }
        Ok(self.used)
    }

    /// A test for states that meet everything on offer and still lead out of the goal.
    pub fn replayer(&self, guesses: &[Lemma]) -> impl Fn(&State) -> Option<Counterexample> {
        let given = self.given(self.formulas(&self.usable, guesses));
        let command = self.check.command(&self.proof.outline);
        move |state| Counterexample::replay(state, &given, command, &self.goal.formula)
    }

    fn query(&self, guesses: &[Lemma], budget: &mut Budget) -> Result<Answer, OutOfTime> {
        let (outline, hypotheses) = (&self.proof.outline, self.formulas(&self.used, guesses));
        if let Some(found) = self.proof.recall_counterexample(self.task, &hypotheses) {
            return Ok(Answer::Fails(found));
        }
        let command = self.check.command(outline);
        Ok(
            match budget.decide(
                outline,
                &self.given(hypotheses),
                command,
                &self.goal.formula,
            )? {
                Verdict::Valid => Answer::Passes,
                Verdict::Invalid(found) => {
                    let found: Rc<Counterexample> = found.into();
                    self.proof.remember_counterexample(self.task, found.clone());
                    Answer::Fails(found)
                }
                Verdict::Unknown(_) => Answer::Undecided,
            },
        )
    }

    fn formulas<'b>(&'b self, ids: &[LemmaId], guesses: &'b [Lemma]) -> Vec<&'b Expr> {
        let lemmas = ids.iter().map(|id| self.proof.lemma(*id)).chain(guesses);
        lemmas.map(|lemma| &lemma.formula).collect()
    }

    fn given(&self, hypotheses: Vec<&Expr>) -> Vec<Expr> {
        self.known.iter().chain(hypotheses).cloned().collect()
    }
}

/// Whether a formula gives a flag or a numeral to a variable, which is how ghosts say where a thread is.
fn is_about_control(formula: &Expr) -> bool {
    match formula {
        Expr::Variable(_) => true,
        Expr::Not(inner) => matches!(**inner, Expr::Variable(_)),
        Expr::Binary(Operator::Equal, left, right) => {
            matches!((&**left, &**right), (Expr::Variable(_), Expr::Int(_)))
        }
        _ => false,
    }
}
