//! A light set of new lemmas that excludes every counterexample seen for one check.

use super::Knowledge;
use super::bits::Bits;
use super::table::{Contrast, Row, Weights};
use crate::infer::clause::{self, Symbols};
use crate::infer::lemma::{Lemma, Place};
use crate::infer::support::Support;
use crate::infer::taste::{self, Taste};
use crate::memory::State;
use crate::outline::{Action, Expr};
use rustc_hash::FxHashSet;

/// What a lemma costs before its literals, and for each symbol that its check does not mention.
const OVERHEAD: u32 = 8;
const STRANGER: u32 = 2;
/// What a literal costs for a register that another thread may change at any time.
const FOREIGN: u32 = 6;
/// How much heavier than the lightest clause another may be and still be offered.
const SLACK: u32 = 8;
/// The most that a clause may weigh.
const HEAVIEST: u32 = 200;
/// The longest clause that is sought to exclude several counterexamples at once.
const JOINT: usize = 4;
/// How many counterexamples may each change the whole choice. Later ones only add to it.
const REVISIONS: usize = 16;
/// How often clauses are proposed again in the hope of a lighter choice.
const PROPOSALS: usize = 3;

/// The most terms in a weakest precondition that is longer than its goal.
const HINT: usize = 20;

/// What tells one search from another.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// The most literals in a clause.
    pub length: usize,
    /// The most new lemmas for one check. Queries with many are slow, and rarely lead anywhere.
    pub width: usize,
    pub taste: Taste,
    /// A formula to do without.
    pub shunned: Option<Expr>,
}

struct Candidate {
    lemma: Lemma,
    cost: u32,
    /// By counterexample.
    excludes: Vec<bool>,
}

/// The counterexamples of one check, and lemmas that exclude them.
pub struct Guesser<'a> {
    style: &'a Style,
    weights: Weights,
    /// The formulas of the standing lemmas.
    in_use: FxHashSet<Expr>,

    /// The conjuncts of the user's assertions in the threads that the check involves.
    quoted: Vec<Expr>,
    counterexamples: Vec<(State, Row)>,
    candidates: Vec<Candidate>,
    pub chosen: Vec<Lemma>,
}

impl<'a> Guesser<'a> {
    /// Starts with what the goal itself suggests.
    pub fn new(support: &Support, knowledge: &Knowledge, style: &'a Style) -> Guesser<'a> {
        let standing = support.proof.standing().into_iter();
        let in_use: FxHashSet<Expr> = standing
            .map(|id| support.proof.lemma(id).formula.clone())
            .collect();
        let weights = knowledge.table.weights(|atom| {
            let strangeness = strangeness(atom.symbols, support, knowledge);
            [true, false].map(|positive| style.taste.signed(&atom.formula, positive) + strangeness)
        });
        let mut guesser = Guesser {
            style,
            weights,
            in_use,
            quoted: quotations(support),
            counterexamples: Vec::new(),
            candidates: Vec::new(),
            chosen: Vec::new(),
        };
        for formula in hints(support).into_iter().chain(guesser.quoted.clone()) {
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
                .style
                .length
                .min(if index == 0 { usize::MAX } else { JOINT });
            let mut lightest = HEAVIEST;
            for size in 1..=longest {
                if lightest <= size as u32 * (taste::PLAIN - 2) {
                    break;
                }
                for contrast in &contrasts {
                    for formula in
                        table.clauses(contrast, allowed, &self.weights, size, lightest + SLACK)
                    {
                        let weight = self.style.taste.weigh(&formula);
                        if self.offer(support, knowledge, contrast.place, formula) {
                            lightest = lightest.min(weight);
                        }
                    }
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
        if support.proof.is_barred(&lemma) || self.style.shunned.as_ref() == Some(&lemma.formula) {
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
        let foreign = knowledge.foreign(&support.proof.outline, lemma.place);
        let strange = |literal: &Expr| {
            let symbols = Symbols::of(literal);
            strangeness(symbols, support, knowledge) + FOREIGN * symbols.shared(foreign).min(1)
        };
        let strangeness: u32 = clause::disjuncts(&lemma.formula).iter().map(strange).sum();
        let is_quoted = self.quoted.contains(&lemma.formula);
        let by_place = match lemma.place {
            Place::Invariant => 6,
            place if place.is_written(&support.proof.outline) && !is_quoted => 15,
            _ => 10,
        };
        let by_use = match self.in_use.contains(&lemma.formula) {
            _ if is_quoted => 4,
            true => 7,
            false => 10,
        };
        (OVERHEAD + self.style.taste.weigh(&lemma.formula) + strangeness) * by_place * by_use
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

/// What it costs to speak of symbols that a check does not mention.
fn strangeness(symbols: Symbols, support: &Support, knowledge: &Knowledge) -> u32 {
    STRANGER
        * symbols
            .beyond(support.symbols.with(knowledge.ghosts))
            .min(2)
}

/// Where a lemma for this check may stand.
fn places(support: &Support) -> impl Iterator<Item = Place> {
    let points = support.check.before.iter().map(|point| Place::At(*point));
    [Place::Invariant].into_iter().chain(points)
}

/// What the user has asserted elsewhere in the threads of a check.
fn quotations(support: &Support) -> Vec<Expr> {
    let points = &support.proof.outline.points;
    let is_involved = |thread| (support.check.before.iter()).any(|id| points[*id].thread == thread);
    let involved = points.iter().filter(|point| is_involved(point.thread));
    involved
        .flat_map(|point| point.assertion.formula.conjuncts())
        .cloned()
        .collect()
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
    let is_short = |hint: &Expr| clause::terms(hint) <= clause::terms(goal).max(HINT);
    normal.into_iter().filter(is_short).collect()
}
