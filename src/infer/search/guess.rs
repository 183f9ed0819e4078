//! A light set of new guesses that excludes every counterexample seen for one check.

use super::evidence::Evidence;
use super::proposal::{Preferences, propose_clauses};
use super::table::Rows;
use crate::infer::clause;
use crate::infer::lemma::Guess;
use crate::memory::State;

/// How many counterexamples may each change the whole choice. Later ones only add to it.
const MAX_REVISIONS: usize = 32;
/// How often clauses are proposed again in the hope of a lighter choice.
const MAX_PROPOSALS: usize = 3;

struct Candidate {
    guess: Guess,
    cost: u32,
    /// By counterexample.
    excludes: Vec<bool>,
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
    pub fn exclude(&mut self, state: &State, evidence: &mut Evidence) -> bool {
        for candidate in &mut self.candidates {
            candidate
                .excludes
                .push(!state.holds(&candidate.guess.formula));
        }
        (self.counterexamples).push((state.clone(), evidence.table.rows(state)));
        // A sample that refutes a candidate joins the table, which then proposes better ones.
        for attempt in 0.. {
            let rows = Vec::from_iter(self.counterexamples.iter().rev().map(|(_, rows)| rows));
            let proposals = propose_clauses(&evidence.table, &self.preferences, &rows);
            proposals
                .into_iter()
                .for_each(|guess| self.add_candidate(guess));
            let offered = self.candidates.len();
            let chosen = self.greedy_cover(evidence);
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
        let states = self.counterexamples.iter().map(|(state, _)| state);
        self.candidates.push(Candidate {
            cost,
            excludes: states.map(|state| !state.holds(&guess.formula)).collect(),
            guess,
        });
    }

    /// A greedy cover of the counterexamples. Candidates that a sample refutes are removed.
    fn greedy_cover(&mut self, evidence: &mut Evidence) -> Option<Vec<Guess>> {
        let mut open = vec![true; self.counterexample_count()];
        let mut chosen = Vec::new();
        if self.counterexample_count() > MAX_REVISIONS {
            open[..self.counterexample_count() - 1].fill(false);
            chosen.clone_from(&self.chosen);
        }
        while open.contains(&true) {
            let gain = |c: &Candidate| {
                c.excludes
                    .iter()
                    .zip(&open)
                    .filter(|(a, b)| **a && **b)
                    .count()
            };
            let useful = (0..self.candidates.len()).filter(|i| gain(&self.candidates[*i]) > 0);
            let best = useful.min_by_key(|i| {
                let candidate = &self.candidates[*i];
                candidate.cost as usize * 1000 / gain(candidate)
            })?;
            if evidence.admits(&self.candidates[best].guess) {
                let Candidate {
                    guess, excludes, ..
                } = &self.candidates[best];
                (open.iter_mut().zip(excludes)).for_each(|(open, gone)| *open &= !gone);
                chosen.push(guess.clone());
            } else {
                self.candidates.remove(best);
            }
        }
        Some(chosen)
    }
}
