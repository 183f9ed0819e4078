//! A light set of new lemmas that excludes every counterexample seen for one check.

use super::Learner;
use super::bits::{Bits, agreeing};
use super::table::{Contrast, Row, VocabularyWeights};
use crate::infer::clause::{self, Symbols};
use crate::infer::lemma::{Lemma, Place};
use crate::infer::support::SupportSearch;
use crate::infer::weights::{self, AtomWeights, LiteralWeights};
use crate::memory::State;
use crate::outline::{Action, Expr};
use rustc_hash::FxHashSet;

/// What a lemma costs before its literals, and for each symbol that its check does not mention.
const LEMMA_COST: u32 = 8;
const UNRELATED_SYMBOL_COST: u32 = 2;
/// What a literal costs for a register that another thread may change at any time.
const FOREIGN_REGISTER_COST: u32 = 6;
/// How much heavier than the lightest clause another may be and still be offered.
const SLACK: u32 = 8;
/// The most that a clause may weigh.
const MAX_CLAUSE_WEIGHT: u32 = 200;
/// The longest clause that is sought to exclude several counterexamples at once.
const MAX_JOINT_LENGTH: usize = 4;
/// How many counterexamples may each change the whole choice. Later ones only add to it.
const MAX_REVISIONS: usize = 16;
/// How often clauses are proposed again in the hope of a lighter choice.
const MAX_PROPOSALS: usize = 3;

/// The most terms in a weakest precondition that is longer than its goal.
const MAX_HINT_NODES: usize = 20;

/// What tells one search from another.
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    /// The most literals in a clause.
    pub length: usize,
    /// The most new lemmas for one check. Queries with many are slow, and rarely lead anywhere.
    pub width: usize,
    pub literal_weights: LiteralWeights,
    /// A formula to do without.
    pub forbidden: Option<Expr>,
}

struct Candidate {
    lemma: Lemma,
    cost: u32,
    /// By counterexample.
    excludes: Vec<bool>,
}

/// The counterexamples of one check, and lemmas that exclude them.
pub struct ClauseCover<'a> {
    options: &'a SearchOptions,
    weights: VocabularyWeights,
    /// The formulas of the standing lemmas, and of their mirror images.
    in_use: FxHashSet<Expr>,

    /// The conjuncts of the user's assertions in the threads that the check involves.
    user_conjuncts: Vec<Expr>,
    counterexamples: Vec<(State, Row)>,
    candidates: Vec<Candidate>,
    pub chosen: Vec<Lemma>,
}

impl<'a> ClauseCover<'a> {
    /// Starts with what the goal itself suggests, and with what has served for an equal thread.
    pub fn new(
        support: &SupportSearch,
        learner: &Learner,
        options: &'a SearchOptions,
    ) -> ClauseCover<'a> {
        let standing = support.proof.standing_lemmas();
        let mut in_use = FxHashSet::from_iter(
            standing
                .iter()
                .map(|id| support.proof.lemma(*id).formula.clone()),
        );
        let guesses = support.proof.guesses(&standing);
        let images = learner
            .mirrors
            .iter()
            .flat_map(|mirror| guesses.iter().map(|lemma| mirror.image(lemma)));
        let images = Vec::from_iter(
            images.filter(|image| possible_places(support).any(|place| place == image.place)),
        );
        in_use.extend(images.iter().map(|image| image.formula.clone()));
        let weights = learner.table.weights(|atom| {
            let unrelated_cost = unrelated_cost(atom.symbols, support, learner);
            let weights = options.literal_weights;
            AtomWeights {
                affirmed: weights.weigh_literal(&atom.formula, true) + unrelated_cost,
                denied: weights.weigh_literal(&atom.formula, false) + unrelated_cost,
            }
        });
        let mut cover = ClauseCover {
            options,
            weights,
            in_use,
            user_conjuncts: user_conjuncts(support),
            counterexamples: Vec::new(),
            candidates: Vec::new(),
            chosen: Vec::new(),
        };
        for formula in weakest_preconditions(support)
            .into_iter()
            .chain(cover.user_conjuncts.clone())
        {
            for place in possible_places(support) {
                cover.add_candidate(support, learner, place, formula.clone());
            }
        }
        for Lemma { place, formula } in images {
            cover.add_candidate(support, learner, place, formula);
        }
        cover
    }

    /// How many counterexamples there have been.
    pub fn counterexample_count(&self) -> usize {
        self.counterexamples.len()
    }

    /// Revises the choice so that it excludes `state` too. Fails if no clause can.
    pub fn exclude(
        &mut self,
        state: &State,
        support: &SupportSearch,
        learner: &mut Learner,
    ) -> bool {
        for candidate in &mut self.candidates {
            candidate
                .excludes
                .push(!state.holds(&candidate.lemma.formula));
        }
        (self.counterexamples).push((state.clone(), learner.table.row(state)));
        // A sample that refutes a candidate joins the table, which then proposes better ones.
        for attempt in 0.. {
            self.propose_clauses(support, learner);
            let offered = self.candidates.len();
            let chosen = self.greedy_cover(learner);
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

    /// Offers the shortest clauses that exclude the newest counterexample, alone or with others.
    fn propose_clauses(&mut self, support: &SupportSearch, learner: &Learner) {
        let (table, (_, row)) = (
            &learner.table,
            &self.counterexamples[self.counterexample_count() - 1],
        );
        let contrasts: Vec<Contrast> = possible_places(support)
            .flat_map(|place| table.contrasts(place, row))
            .collect();
        for (index, allowed) in self.agreed_atoms().iter().enumerate() {
            let longest = self.options.length.min(if index == 0 {
                usize::MAX
            } else {
                MAX_JOINT_LENGTH
            });
            let mut lightest = MAX_CLAUSE_WEIGHT;
            for size in 1..=longest {
                // A longer clause could hardly be lighter than the best so far.
                if lightest <= size as u32 * (weights::ORDINARY - 2) {
                    break;
                }
                for contrast in &contrasts {
                    for formula in
                        table.clauses(contrast, allowed, &self.weights, size, lightest + SLACK)
                    {
                        let weight = self.options.literal_weights.weigh(&formula);
                        if self.add_candidate(support, learner, contrast.place, formula) {
                            lightest = lightest.min(weight);
                        }
                    }
                }
            }
        }
    }

    /// The closed atoms on which the newest counterexample agrees with itself, with all the
    /// others, and with those that each chosen lemma excludes.
    fn agreed_atoms(&self) -> Vec<Bits> {
        let newest = &self.counterexamples[self.counterexample_count() - 1]
            .1
            .closed;
        let agreed = |is_among: &dyn Fn(&State) -> bool| {
            let mut agreed = agreeing(newest, newest);
            for (_, row) in self
                .counterexamples
                .iter()
                .filter(|(state, _)| is_among(state))
            {
                agreed.intersect_with(&agreeing(&row.closed, newest));
            }
            agreed
        };
        let mut all = vec![agreed(&|_| false)];
        if self.counterexample_count() <= MAX_REVISIONS {
            let groups = self
                .chosen
                .iter()
                .map(|lemma| agreed(&|s| !s.holds(&lemma.formula)));
            for group in [agreed(&|_| true)].into_iter().chain(groups) {
                if !all.contains(&group) {
                    all.push(group);
                }
            }
        }
        all
    }

    /// Adds a candidate, and says whether it may be chosen.
    fn add_candidate(
        &mut self,
        support: &SupportSearch,
        learner: &Learner,
        place: Place,
        formula: Expr,
    ) -> bool {
        let lemma = Lemma { place, formula };
        if support.proof.is_blocked(&lemma)
            || self.options.forbidden.as_ref() == Some(&lemma.formula)
        {
            return false;
        }
        if self.candidates.iter().all(|known| known.lemma != lemma) {
            let states = self.counterexamples.iter().map(|(state, _)| state);
            self.candidates.push(Candidate {
                cost: self.cost(support, learner, &lemma),
                excludes: states.map(|state| !state.holds(&lemma.formula)).collect(),
                lemma,
            });
        }
        true
    }

    /// The invariant is written once, a formula that is in use needs no new idea, and the user's
    /// assertions are better left as they are.
    fn cost(&self, support: &SupportSearch, learner: &Learner, lemma: &Lemma) -> u32 {
        let foreign = learner.foreign_registers(&support.proof.outline, lemma.place);
        let symbol_cost = |literal: &Expr| {
            let symbols = Symbols::of(literal);
            unrelated_cost(symbols, support, learner)
                + FOREIGN_REGISTER_COST * symbols.count_shared(foreign).min(1)
        };
        let unrelated_cost: u32 = clause::disjuncts(&lemma.formula)
            .iter()
            .map(symbol_cost)
            .sum();
        let is_users = self.user_conjuncts.contains(&lemma.formula);
        // Both factors are in tenths.
        let by_place = match lemma.place {
            Place::Invariant => 6,
            place if place.is_written(&support.proof.outline) && !is_users => 15,
            _ => 10,
        };
        let by_use = match self.in_use.contains(&lemma.formula) {
            _ if is_users => 4,
            true => 7,
            false => 10,
        };
        (LEMMA_COST + self.options.literal_weights.weigh(&lemma.formula) + unrelated_cost)
            * by_place
            * by_use
    }

    /// A greedy cover of the counterexamples. Candidates that a sample refutes are removed.
    fn greedy_cover(&mut self, learner: &mut Learner) -> Option<Vec<Lemma>> {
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
            if learner.holds_in_samples(&self.candidates[best].lemma) {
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
fn unrelated_cost(symbols: Symbols, support: &SupportSearch, learner: &Learner) -> u32 {
    UNRELATED_SYMBOL_COST
        * symbols
            .count_outside(support.symbols.union(learner.ghosts))
            .min(2)
}

/// Where a lemma for this check may stand.
fn possible_places(support: &SupportSearch) -> impl Iterator<Item = Place> {
    let points = support.check.before.iter().map(|point| Place::At(*point));
    [Place::Invariant].into_iter().chain(points)
}

/// What the user has asserted elsewhere in the threads of a check.
fn user_conjuncts(support: &SupportSearch) -> Vec<Expr> {
    let points = &support.proof.outline.points;
    let is_involved = |thread| {
        support
            .check
            .before
            .iter()
            .any(|id| points[*id].thread == thread)
    };
    let involved = points.iter().filter(|point| is_involved(point.thread));
    involved
        .flat_map(|point| point.assertion.formula.conjuncts())
        .cloned()
        .collect()
}

/// The goal, and what it says before a test or an assignment.
fn weakest_preconditions(support: &SupportSearch) -> Vec<Expr> {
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
    let conditions = support
        .check
        .known
        .iter()
        .chain(command.and_then(|c| c.guard.as_ref()));
    let unless: Vec<Expr> = conditions.map(clause::opposite).collect();
    let guarded = Expr::Or([unless, vec![before.clone()]].concat());
    let normal =
        [goal.clone(), before, guarded].map(|hint| clause::disjunction(clause::literals(&hint)));
    let is_short =
        |hint: &Expr| clause::count_nodes(hint) <= clause::count_nodes(goal).max(MAX_HINT_NODES);
    normal.into_iter().filter(is_short).collect()
}
