//! The search by control states, which keeps apart what is true of the data and where the threads are.
//!
//! A *fact* is a short clause about data. It is claimed for a set of control states, and proved by Hoare
//! triples that mention no phase, as in trace abstraction (Heizmann, Hoenicke and Podelski). So the checker is
//! asked once for all control states, and the rest is a computation on sets.
//!
//! 1. `learner` finds facts, and `needs` the control states in which each must hold.
//! 2. This module looks for a lighter set, by fresh starts and by doing without each fact in turn.
//! 3. `guard` widens those sets to conditions that are short to write.
//! 4. `placement` writes each fact into the invariant or into the assertions of one thread.

mod facts;
mod guard;
mod learner;
mod needs;
mod placement;
mod pricing;
mod sampling;
mod space;
#[cfg(test)]
mod tests;

use super::annotation::Annotation;
use super::budget::{Budget, OutOfTime};
use super::ghost::Instrumented;
use super::search::Ending;
use super::strategy::STARTS_PER_TURN;
use super::weights::LiteralWeights;
use facts::{FactId, UNREACHABLE};
use guard::Guard;
use learner::{Learner, Plan};
use needs::Regions;
use placement::{GuardedFact, Placement};
use space::ControlSpace;
use std::collections::BTreeSet;

/// The queries of the first turn. Every round adds half.
const FIRST_TURN: usize = 4500;
/// The literals of a fact, and the new facts that one check may have, at first.
const FIRST_LENGTH: usize = 3;
const FIRST_WIDTH: usize = 6;
/// How many fresh starts look for a lighter set of facts, and the queries of each.
const RESTARTS: u64 = 2;
const RESTART_QUERIES: usize = 1000;
/// The queries that then go into a lighter set of facts, and those that may go into replacing one.
const POLISHING_QUERIES: usize = 2000;
const REPLACEMENT_QUERIES: usize = 250;
/// How many passes over the facts look for a lighter set.
const PASSES: u64 = 3;

/// One search, which can be taken up again.
pub struct ControlSearch {
    /// The program with its phase ghosts. The learner has it without them.
    program: Instrumented,
    learner: Learner,
    plan: Plan,
    turn: usize,
    is_stuck: bool,
}

/// Inductive needs, and about how much there would be to read in their outline.
struct Solution {
    needed: Regions,
    weight: u32,
}

impl ControlSearch {
    /// `program` has no phase ghosts yet. `None` if it has too many control states.
    pub fn new(program: &Instrumented) -> Option<ControlSearch> {
        let space = ControlSpace::of(&program.outline)?;
        let literal_weights = LiteralWeights {
            seed: 0,
            first_ghost: program.ghosts().next(),
        };
        Some(ControlSearch {
            learner: Learner::new(program, space),
            program: program.with_phases(),
            plan: Plan {
                length: FIRST_LENGTH,
                width: FIRST_WIDTH,
                literal_weights,
                ..Plan::default()
            },
            turn: FIRST_TURN,
            is_stuck: false,
        })
    }

    /// Whether the search cannot go on.
    pub fn is_stuck(&self) -> bool {
        self.is_stuck
    }

    /// Gives the search a turn, and polishes a proof that it finds.
    pub fn take_turn(&mut self, budget: &mut Budget) -> Result<Option<Annotation>, OutOfTime> {
        let until = budget.progress.queries.saturating_add(self.turn);
        self.turn = self.turn.saturating_add(self.turn / 2);
        for _ in 0..STARTS_PER_TURN {
            match self.learner.learn(self.plan.clone(), until, budget)? {
                Ok(needed) => return self.finish(needed, budget),
                Err(Ending::Paused) => {
                    self.plan.literal_weights.seed += 1;
                    self.plan.width += 1;
                }
                Err(_) => self.is_stuck = true,
            }
            if self.is_stuck || budget.progress.queries >= until {
                break;
            }
        }
        Ok(None)
    }

    /// Makes a short outline of inductive needs.
    fn finish(
        &mut self,
        needed: Regions,
        budget: &mut Budget,
    ) -> Result<Option<Annotation>, OutOfTime> {
        let mut best = self.weigh(needed);
        budget.reserve_time(true);
        // Running out of time leaves a proof that is only larger.
        let _ = self.restart_with_other_weights(&mut best, budget);
        let _ = self.replace_each_fact(&mut best, budget);
        budget.reserve_time(false);
        let guards = self.learner.widen(&best.needed, budget)?.into_iter();
        let guarded = guards.flat_map(|(fact, guards)| self.guarded(fact, guards, &best.needed));
        let lemmas = self.placement().lemmas(&Vec::from_iter(guarded), budget)?;
        self.is_stuck = lemmas.is_none();
        Ok(lemmas.map(|lemmas| Annotation::with_fewest_phases(&self.program, lemmas, budget)))
    }

    fn restart_with_other_weights(
        &mut self,
        best: &mut Solution,
        budget: &mut Budget,
    ) -> Result<(), OutOfTime> {
        for restart in 1..=RESTARTS {
            let mut plan = self.plan.clone();
            plan.literal_weights.seed += restart;
            plan.favours_general = restart % 2 == 1;
            self.try_to_improve(best, plan, RESTART_QUERIES, budget)?;
        }
        Ok(())
    }

    /// Tries to do without each fact of `best`, heaviest first, learning others in its place.
    fn replace_each_fact(
        &mut self,
        best: &mut Solution,
        budget: &mut Budget,
    ) -> Result<(), OutOfTime> {
        let until = budget.progress.queries + POLISHING_QUERIES;
        for pass in 0..PASSES {
            let mut tried = BTreeSet::from([UNREACHABLE]);
            while budget.progress.queries < until
                && let Some(next) = self.heaviest_fact(&best.needed, &tried)
            {
                // A fact might only be traded for its image in an equal thread, so in every other pass both go.
                let images = self.learner.images_of(next).filter(|_| pass % 2 == 0);
                let mut plan = Plan {
                    familiar: best.needed.keys().copied().collect(),
                    forbidden: images.chain([next]).collect(),
                    ..self.plan.clone()
                };
                plan.literal_weights.seed = pass;
                tried.extend(&plan.forbidden);
                self.try_to_improve(best, plan, REPLACEMENT_QUERIES, budget)?;
            }
        }
        Ok(())
    }

    fn try_to_improve(
        &mut self,
        best: &mut Solution,
        mut plan: Plan,
        queries: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfTime> {
        plan.is_optional = true;
        let learnt = self
            .learner
            .learn(plan, budget.progress.queries + queries, budget)?;
        if let Ok(other) = learnt.map(|needed| self.weigh(needed))
            && other.weight < best.weight
        {
            *best = other;
        }
        Ok(())
    }

    fn heaviest_fact(&self, needed: &Regions, tried: &BTreeSet<FactId>) -> Option<FactId> {
        let left = needed.keys().copied().filter(|fact| !tried.contains(fact));
        left.max_by_key(|fact| {
            self.placement()
                .weight_of_facts(&self.likely_guards(*fact, needed))
        })
    }

    fn weigh(&self, needed: Regions) -> Solution {
        let guarded = needed
            .keys()
            .flat_map(|fact| self.likely_guards(*fact, &needed));
        Solution {
            weight: self.placement().weight(&Vec::from_iter(guarded)),
            needed,
        }
    }

    /// The guards that a fact gets if it can be proved wherever the samples have it.
    fn likely_guards(&self, fact: FactId, needed: &Regions) -> Vec<GuardedFact<'_>> {
        let facts = &self.learner.facts;
        let guards = Guard::cover(&facts.space, &needed[&fact], &facts.all[fact].holds);
        self.guarded(fact, guards, needed)
    }

    fn guarded(&self, fact: FactId, guards: Vec<Guard>, needed: &Regions) -> Vec<GuardedFact<'_>> {
        let each = guards.into_iter().map(|guard| GuardedFact {
            formula: &self.learner.facts.all[fact].formula,
            needed: &needed[&fact] & &guard.controls,
            guard,
        });
        each.collect()
    }

    fn placement(&self) -> Placement<'_> {
        Placement {
            program: &self.program,
            space: &self.learner.facts.space,
            owners: &self.learner.pricing.owners,
        }
    }
}
