//! A light set of new lemmas that excludes every counterexample seen for one check.

use super::Knowledge;
use super::bits::Bits;
use super::table::{Contrast, Row, Weights};
use crate::infer::clause::{self, Symbols};
use crate::infer::lemma::{Lemma, Place};
use crate::infer::support::Support;
use crate::memory::State;
use crate::outline::{Action, Expr};
use std::hash::BuildHasher;

/// What a lemma costs before its literals, and for each symbol that its check does not mention.
const OVERHEAD: u32 = 8;
const STRANGER: u32 = 2;
/// The longest clause that is sought to exclude several counterexamples at once.
const JOINT: usize = 4;
/// How many counterexamples may each change the whole choice. Later ones only add to it.
const REVISIONS: usize = 16;
/// How often clauses are proposed again in the hope of a lighter choice.
const PROPOSALS: usize = 3;

/// The tastes that tell one search from another.
#[derive(Clone, Copy, Debug)]
pub struct Taste {
    /// The most literals in a clause.
    pub length: usize,
    /// Unless it is zero, this seed shifts the weight of every atom a little.
    pub seed: u64,
}

struct Candidate {
    lemma: Lemma,
    cost: u32,
    /// By counterexample.
    excludes: Vec<bool>,
}

/// The counterexamples of one check, and lemmas that exclude them.
pub struct Guesser {
    taste: Taste,
    weights: Weights,
    counterexamples: Vec<(State, Row)>,
    candidates: Vec<Candidate>,
    pub chosen: Vec<Lemma>,
}

impl Taste {
    fn weigh(self, formula: &Expr, weight: u32, strangers: u32) -> u32 {
        let noise = match self.seed {
            0 => 0,
            seed => rustc_hash::FxBuildHasher.hash_one((seed, formula)) % 7,
        };
        weight + STRANGER * strangers.min(2) + noise as u32
    }
}

impl Guesser {
    /// Starts with what the goal itself suggests.
    pub fn new(support: &Support, knowledge: &Knowledge, taste: Taste) -> Guesser {
        let weights = knowledge.table.weights(|atom| {
            taste.weigh(
                &atom.formula,
                atom.weight,
                atom.symbols.beyond(support.symbols),
            )
        });
        let mut guesser = Guesser {
            taste,
            weights,
            counterexamples: Vec::new(),
            candidates: Vec::new(),
            chosen: Vec::new(),
        };
        for formula in hints(support) {
            for place in places(support) {
                guesser.offer(support, knowledge, place, formula.clone());
            }
        }
        guesser
    }

    /// How many counterexamples there have been.
    pub fn rounds(&self) -> usize {
        self.counterexamples.len()
    }

    /// Revises the choice so that it excludes `state` too. Fails if no clause can.
    pub fn exclude(&mut self, state: &State, support: &Support, knowledge: &mut Knowledge) -> bool {
        for candidate in &mut self.candidates {
            candidate
                .excludes
                .push(!state.holds(&candidate.lemma.formula));
        }
        (self.counterexamples).push((state.clone(), knowledge.table.row(state)));
        // A sample that refutes a candidate joins the table, which then proposes better ones.
        for attempt in 0.. {
            self.propose(support, knowledge);
            let offered = self.candidates.len();
            let chosen = self.choose(knowledge);
            let is_final = self.candidates.len() == offered;
            match chosen {
                Some(chosen) if is_final || attempt >= PROPOSALS => {
                    self.chosen = chosen;
                    return true;
                }
                None if is_final => break,
                _ => {}
            }
        }
        false
    }

    /// Offers the shortest clauses that exclude the newest counterexample, alone or with others.
    fn propose(&mut self, support: &Support, knowledge: &Knowledge) {
        let (table, (_, row)) = (&knowledge.table, &self.counterexamples[self.rounds() - 1]);
        let contrasts: Vec<Contrast> = places(support)
            .flat_map(|place| table.contrasts(place, row))
            .collect();
        for (index, allowed) in self.agreements().iter().enumerate() {
            let longest = self
                .taste
                .length
                .min(if index == 0 { usize::MAX } else { JOINT });
            for size in 1..=longest {
                let mut is_found = false;
                for contrast in &contrasts {
                    for formula in table.clauses(contrast, allowed, &self.weights, size) {
                        is_found |= self.offer(support, knowledge, contrast.place, formula);
                    }
                }
                if is_found {
                    break;
                }
            }
        }
    }

    /// The closed atoms on which the newest counterexample agrees with itself, with all the
    /// others, and with those that each chosen lemma excludes.
    fn agreements(&self) -> Vec<Bits> {
        let newest = &self.counterexamples[self.rounds() - 1].1.closed;
        let agreed = |is_among: &dyn Fn(&State) -> bool| {
            let mut agreed = newest.agreeing(newest);
            for (_, row) in self
                .counterexamples
                .iter()
                .filter(|(state, _)| is_among(state))
            {
                agreed.intersect(&row.closed.agreeing(newest));
            }
            agreed
        };
        let mut all = vec![agreed(&|_| false)];
        if self.rounds() <= REVISIONS {
            let groups = (self.chosen.iter()).map(|lemma| agreed(&|s| !s.holds(&lemma.formula)));
            for group in [agreed(&|_| true)].into_iter().chain(groups) {
                if !all.contains(&group) {
                    all.push(group);
                }
            }
        }
        all
    }

    /// Adds a candidate, and says whether it may be chosen.
    fn offer(
        &mut self,
        support: &Support,
        knowledge: &Knowledge,
        place: Place,
        formula: Expr,
    ) -> bool {
        let lemma = Lemma { place, formula };
        if support.proof.is_withdrawn(&lemma) {
            return false;
        }
        if self.candidates.iter().all(|known| known.lemma != lemma) {
            let states = self.counterexamples.iter().map(|(state, _)| state);
            self.candidates.push(Candidate {
                cost: self.cost(support, knowledge, &lemma),
                excludes: states.map(|state| !state.holds(&lemma.formula)).collect(),
                lemma,
            });
        }
        true
    }

    /// The invariant is written once, a formula that is in use needs no new idea, and the user's
    /// assertions are better left as they are.
    fn cost(&self, support: &Support, knowledge: &Knowledge, lemma: &Lemma) -> u32 {
        let outline = &support.proof.outline;
        let literal = |literal: &Expr| {
            let atom = match literal {
                Expr::Not(atom) => atom,
                atom => atom,
            };
            let strangers = Symbols::of(atom).beyond(support.symbols);
            self.taste.weigh(atom, knowledge.weight(atom), strangers)
        };
        let literals = match &lemma.formula {
            Expr::Or(parts) => parts.iter().map(literal).sum(),
            only => literal(only),
        };
        let (by_place, is_written) = match lemma.place {
            Place::At(point) => (10, outline.points[point].assertion.written),
            _ => (7, false),
        };
        let by_use = if support.proof.has_formula(&lemma.formula) {
            7
        } else {
            10
        };
        (OVERHEAD + literals) * by_place * by_use * if is_written { 3 } else { 2 }
    }

    /// A greedy cover of the counterexamples. Candidates that a sample refutes are removed.
    fn choose(&mut self, knowledge: &mut Knowledge) -> Option<Vec<Lemma>> {
        let mut open = vec![true; self.rounds()];
        let mut chosen = Vec::new();
        if self.rounds() > REVISIONS {
            open[..self.rounds() - 1].fill(false);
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
            if knowledge.admits(&self.candidates[best].lemma) {
                let Candidate {
                    lemma, excludes, ..
                } = &self.candidates[best];
                (open.iter_mut().zip(excludes)).for_each(|(open, gone)| *open &= !gone);
                chosen.push(lemma.clone());
            } else {
                self.candidates.remove(best);
            }
        }
        Some(chosen)
    }
}

/// Where a lemma for this check may stand.
fn places(support: &Support) -> impl Iterator<Item = Place> {
    let points = support.check.before.iter().map(|point| Place::At(*point));
    [Place::Invariant].into_iter().chain(points)
}

/// The goal, and what it says before a test or an assignment.
fn hints(support: &Support) -> Vec<Expr> {
    let goal = &support.goal.formula;
    let mut before = goal.clone();
    let command = support.check.command(&support.proof.outline);
    for action in command
        .iter()
        .flat_map(|command| command.actions.iter().rev())
    {
        if let Action::Assign(pairs) = action {
            before = before.substitute(&mut |id| {
                let value = pairs.iter().find(|(target, _)| *target == id);
                value.map_or(Expr::Variable(id), |(_, value)| value.clone())
            });
        }
    }
    let conditions = (support.check.known.iter()).chain(command.and_then(|c| c.guard.as_ref()));
    let unless: Vec<Expr> = conditions.map(clause::opposite).collect();
    let guarded = Expr::Or([unless, vec![before.clone()]].concat());
    let normal = [goal.clone(), before, guarded].map(|hint| clause::any(clause::literals(&hint)));
    let is_short = |hint: &Expr| clause::weight(hint) <= clause::weight(goal).max(30) + 30;
    normal.into_iter().filter(is_short).collect()
}
