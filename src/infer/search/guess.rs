//! A light set of new guesses that excludes every counterexample seen for one check.

use super::evidence::Evidence;
use super::proposal::{Preferences, propose_clauses};
use super::set_cover::{Priced, cheap_cover};
use super::table::Rows;
use crate::infer::budget::Budget;
use crate::infer::clause;
use crate::infer::lemma::Guess;
use crate::memory::State;

/// How many counterexamples may each change the whole choice. Later ones only add to it.
const MAX_REVISIONS: usize = 32;
/// How often clauses are proposed again in the hope of a lighter choice.
const MAX_PROPOSALS: usize = 3;

struct Candidate {
    guess: Guess,
    /// Its cost, and a bit for each counterexample that it excludes.
    excludes: Priced,
}

/// The counterexamples of one check, and guesses that exclude them.
pub struct ClauseCover<'a> {
    preferences: Preferences<'a>,
    counterexamples: Vec<(State, Rows)>,
    candidates: Vec<Candidate>,
    pub chosen: Vec<Guess>,
}

impl<'a> ClauseCover<'a> {
    /// Starts with the hints for candidates.
    pub fn new(mut preferences: Preferences<'a>) -> ClauseCover<'a> {
        let hints = std::mem::take(&mut preferences.hints);
        let mut cover = ClauseCover {
            preferences,
            counterexamples: Vec::new(),
            candidates: Vec::new(),
            chosen: Vec::new(),
        };
        for mut hint in hints {
            hint.formula = clause::canonical(&hint.formula);
            cover.add_candidate(hint);
        }
        cover
    }

    /// How many counterexamples there have been.
    pub fn counterexample_count(&self) -> usize {
        self.counterexamples.len()
    }

    /// Revises the choice so that it excludes `state` too. Fails if no clause can.
    pub fn exclude(&mut self, state: &State, evidence: &mut Evidence, budget: &mut Budget) -> bool {
        let newest = self.counterexample_count();
        for Candidate { guess, excludes } in &mut self.candidates {
            excludes.elements |= u64::from(!state.holds(&guess.formula)) << newest;
        }
        (self.counterexamples).push((state.clone(), evidence.table.rows(state)));
        // A sample that refutes a candidate joins the table, which then proposes better ones.
        for attempt in 0.. {
            let rows = Vec::from_iter(self.counterexamples.iter().rev().map(|(_, rows)| rows));
            let proposals = propose_clauses(&evidence.table, &self.preferences, &rows, budget);
            proposals
                .into_iter()
                .for_each(|guess| self.add_candidate(guess));
            let offered = self.candidates.len();
            let chosen = self.choose(evidence);
            let is_final = self.candidates.len() == offered;
            match chosen {
                Some(chosen) if is_final || attempt >= MAX_PROPOSALS => {
                    self.chosen = chosen;
                    return true;
                }
                None if is_final => break,
                _ => {}
            }
        }
        false
    }

    /// Adds a candidate, unless it is known or ruled out.
    fn add_candidate(&mut self, guess: Guess) {
        if self.candidates.iter().any(|known| known.guess == guess) {
            return;
        }
        let Some(cost) = (self.preferences.cost)(&guess) else {
            return;
        };
        let states = self.counterexamples.iter().enumerate();
        let excluded =
            states.map(|(index, (state, _))| u64::from(!state.holds(&guess.formula)) << index);
        let elements = excluded.sum();
        self.candidates.push(Candidate {
            excludes: Priced { elements, cost },
            guess,
        });
    }

    /// Candidates that exclude every counterexample. Those that a sample refutes are removed.
    fn choose(&mut self, evidence: &mut Evidence) -> Option<Vec<Guess>> {
        let newest = 1 << (self.counterexample_count() - 1);
        let (wanted, kept) = match self.counterexample_count() > MAX_REVISIONS {
            true => (newest, self.chosen.clone()),
            false => (newest | (newest - 1), Vec::new()),
        };
        loop {
            let sets = Vec::from_iter(self.candidates.iter().map(|candidate| candidate.excludes));
            let cover = cheap_cover(&sets, wanted)?;
            let guess = |index: &usize| &self.candidates[*index].guess;
            match cover.iter().find(|index| !evidence.admits(guess(index))) {
                Some(refuted) => _ = self.candidates.remove(*refuted),
                None => return Some([kept, cover.iter().map(guess).cloned().collect()].concat()),
            }
        }
    }
}
