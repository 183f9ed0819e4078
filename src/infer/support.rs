//! Settles one check with as few lemmas as possible.
//!
//! A query starts with almost no hypotheses, and each counterexample calls up a lemma that
//! excludes it. So queries stay small however large the outline is.

use super::clause::{self, Symbols};
use super::effort::{Effort, OutOfTime};
use super::lemma::{Check, Lemma};
use super::proof::{LemmaId, Proof, Task};
use crate::decide::Verdict;
use crate::memory::{Counterexample, State};
use crate::outline::Expr;
use std::cmp::Reverse;

/// The search for the support of one check.
pub struct Support<'a> {
    pub proof: &'a Proof,
    pub check: &'a Check,
    pub goal: &'a Lemma,
    pub symbols: Symbols,
    known: Vec<Expr>,
    /// The lemmas on offer.
    usable: Vec<LemmaId>,
    used: Vec<LemmaId>,
    /// States that meet `known` and lead out of the goal.
    seen: Vec<State>,
}

impl<'a> Support<'a> {
    /// A search that may draw on the lemmas in `offer`.
    pub fn new(proof: &'a Proof, task: Task, offer: &[LemmaId]) -> Support<'a> {
        let (check, goal) = (proof.check(task), proof.lemma(task.lemma));
        let usable = proof.usable(offer, &check.before);
        let same = (usable.iter().copied()).find(|id| proof.lemma(*id).formula == goal.formula);
        let own = goal.place.covers(&check.before).then_some(task.lemma);
        Support {
            proof,
            check,
            goal,
            symbols: check.symbols(&proof.outline, &goal.formula),
            known: proof.known(check),
            used: own.or(same).into_iter().collect(),
            usable,
            seen: Vec::new(),
        }
    }

    /// Decides the check under `guesses`. A counterexample meets every lemma on offer.
    pub fn decide(&mut self, guesses: &[Lemma], effort: &mut Effort) -> Result<Verdict, OutOfTime> {
        loop {
            let verdict = self.query(guesses, effort)?;
            let Verdict::Invalid(found) = &verdict else {
                return Ok(verdict);
            };
            let formula = |id: &LemmaId| &self.proof.lemma(*id).formula;
            let broken = (self.usable.iter()).filter(|id| !found.before().holds(formula(id)));
            let best = broken.min_by_key(|id| {
                let symbols = Symbols::of(formula(id));
                let (shared, beyond) = (symbols.shared(self.symbols), symbols.beyond(self.symbols));
                (
                    shared == 0,
                    beyond,
                    Reverse(shared),
                    clause::weight(formula(id)),
                )
            });
            match best {
                Some(id) => self.used.push(*id),
                None => return Ok(verdict),
            }
        }
    }

    /// After a valid verdict, drops each guess and lemma that is not needed. Gives the lemmas left.
    pub fn minimise(
        mut self,
        guesses: &mut Vec<Lemma>,
        effort: &mut Effort,
    ) -> Result<Vec<LemmaId>, OutOfTime> {
        guesses.sort_by_key(|guess| clause::weight(&guess.formula));
        for index in (0..guesses.len()).rev() {
            let guess = guesses.remove(index);
            if !self.suffices(guesses, effort)? {
                guesses.insert(index, guess);
            }
        }
        for id in self.used.clone() {
            if self.proof.is_stated(id) || self.proof.lemma(id) == self.goal {
                continue;
            }
            self.used.retain(|other| *other != id);
            if !self.suffices(guesses, effort)? {
                self.used.push(id);
            }
        }
        Ok(self.used)
    }

    /// A test for states that meet everything on offer and still lead out of the goal.
    pub fn replayer(&self, guesses: &[Lemma]) -> impl Fn(&State) -> Option<Counterexample> {
        let given = self.hypotheses(&self.usable, guesses);
        let command = self.check.command(&self.proof.outline);
        move |state| Counterexample::replay(state, &given, command, &self.goal.formula)
    }

    fn suffices(&mut self, guesses: &[Lemma], effort: &mut Effort) -> Result<bool, OutOfTime> {
        let given = self.hypotheses(&self.used, guesses);
        let is_refuted = (self.seen.iter()).any(|state| given.iter().all(|h| state.holds(h)));
        Ok(!is_refuted && self.query(guesses, effort)? == Verdict::Valid)
    }

    fn query(&mut self, guesses: &[Lemma], effort: &mut Effort) -> Result<Verdict, OutOfTime> {
        let (outline, given) = (&self.proof.outline, self.hypotheses(&self.used, guesses));
        let verdict = effort.decide(
            outline,
            &given,
            self.check.command(outline),
            &self.goal.formula,
        )?;
        if let Verdict::Invalid(found) = &verdict {
            self.seen.push(found.before().clone());
        }
        Ok(verdict)
    }

    fn hypotheses(&self, ids: &[LemmaId], guesses: &[Lemma]) -> Vec<Expr> {
        let lemmas = ids.iter().map(|id| self.proof.lemma(*id)).chain(guesses);
        (self.known.iter().chain(lemmas.map(|lemma| &lemma.formula)))
            .cloned()
            .collect()
    }
}
