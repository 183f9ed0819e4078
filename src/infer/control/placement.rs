//! Turns guarded facts into lemmas: in the invariant under a condition on the phases, or at the
//! points of the thread that they are about.

use super::guard::Guard;
use super::space::{ControlSet, ControlSpace};
use crate::infer::annotation::{ATOMS_PER_GHOST, INVARIANT_FACTOR};
use crate::infer::budget::{Budget, OutOfTime};
use crate::infer::ghost::{Cell, Instrumented};
use crate::infer::lemma::{Lemma, Place};
use crate::infer::owners::Owners;
use crate::infer::proof::{LemmaId, Proof};
use crate::infer::weights::{self, LiteralWeights};
use crate::infer::{clause, houdini};
use crate::outline::{Expr, PointId, ThreadId};
use std::collections::BTreeSet;

/// What there is to read in a literal on a phase.
const PHASE_WEIGHT: u32 = weights::CONTROL + weights::ORDINARY;
/// What a fact weighs, in tenths, in an assertion of a thread that it is about, and in that of another.
/// The other thread's is dear, since the threads that need the fact may not know it there.
const SUBJECT_FACTOR: u32 = 7;
const BYSTANDER_FACTOR: u32 = 20;

/// A fact under one of its guards.
pub struct GuardedFact<'a> {
    pub formula: &'a Expr,
    pub guard: Guard,
    /// The control states of the guard in which it is known to be needed.
    pub needed: ControlSet,
}

/// A program with phase ghosts.
pub struct Placement<'a> {
    pub program: &'a Instrumented,
    pub space: &'a ControlSpace,
    pub owners: &'a Owners,
}

/// Where a guarded fact is best written, and how much there is to read then.
struct Home {
    /// The thread in whose assertions it stands, unless it is in the invariant.
    thread: Option<ThreadId>,
    weight: u32,
}

impl Placement<'_> {
    /// About how much there would be to read in these facts.
    pub fn weight_of_facts(&self, all: &[GuardedFact]) -> u32 {
        all.iter().map(|guarded| self.home(guarded).weight).sum()
    }

    /// The same with the ghosts that they need.
    pub fn weight(&self, all: &[GuardedFact]) -> u32 {
        let (mut weight, mut with_ghost) = (0, BTreeSet::new());
        for guarded in all {
            let home = self.home(guarded);
            weight += home.weight;
            let threads = guarded.guard.threads().map(|(thread, _)| thread);
            with_ghost.extend(threads.filter(|thread| Some(*thread) != home.thread));
        }
        // A thread with a phase ghost says at each of its points what that holds.
        let points = self.program.outline.points.iter();
        let points = points.filter(|point| with_ghost.contains(&point.thread));
        let is_used = |ghost: &_| {
            all.iter()
                .any(|guarded| clause::mentions(guarded.formula, *ghost))
        };
        let others =
            (self.program.ghosts()).filter(|ghost| !self.program.is_phase(Cell::Variable(*ghost)));
        let ghosts = with_ghost.len() + others.filter(is_used).count();
        weight + PHASE_WEIGHT * (points.count() + ATOMS_PER_GHOST * ghosts) as u32
    }

    /// Lemmas that prove the claims. `None` if the checker cannot confirm them.
    pub fn lemmas(
        &self,
        all: &[GuardedFact],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Lemma>>, OutOfTime> {
        let mut proof = Proof::new(self.program.outline.clone(), &self.program.facts);
        proof.extend(self.passed_tests());
        let mut movable: Vec<LemmaId> = Vec::new();
        for guarded in all {
            let global = proof.extend(vec![self.in_invariant(guarded)]);
            if let Some(thread) = self.home(guarded).thread {
                proof.extend(self.at_points_of(thread, guarded));
                movable.extend(global);
            }
        }
        if !houdini::keep_inductive(&mut proof, budget)? {
            return Ok(None);
        }
        // An assertion is known to fewer checks than the invariant is, so each move has to be tried.
        for id in movable {
            let standing = proof.standing_lemmas();
            proof.withdraw(id);
            if !houdini::keep_inductive(&mut proof, budget)? {
                proof.stand_only(&standing);
            }
        }
        let mut kept = proof.needed_lemmas();
        // Running out of time leaves a proof that is only larger.
        let _ = houdini::drop_needless(&mut proof, &mut kept, budget);
        Ok(Some(proof.guesses(&kept)))
    }

    /// The lightest of the invariant and the threads that the guard mentions.
    fn home(
        &self,
        GuardedFact {
            formula,
            guard,
            needed,
        }: &GuardedFact,
    ) -> Home {
        let own = LiteralWeights::default().weigh(formula)
            + weights::ORDINARY * clause::count_atoms(formula) as u32;
        let whole = own + PHASE_WEIGHT * guard.threads().count() as u32;
        let subjects = self.owners.threads_in(formula);
        // In its own assertions a thread need not say where it is, but the fact is repeated at each point.
        let in_assertions = |(thread, _)| {
            let is_needed =
                |phase: &usize| !needed.is_disjoint(self.space.with_phase(thread, *phase));
            let phases = &self.space.phases[thread];
            let copies: usize = (0..phases.count)
                .filter(is_needed)
                .map(|phase| phases.count_points(phase))
                .sum();
            let factor = if subjects.contains(thread) {
                SUBJECT_FACTOR
            } else {
                BYSTANDER_FACTOR
            };
            Home {
                thread: Some(thread),
                weight: (whole - PHASE_WEIGHT) * copies as u32 * factor / 10,
            }
        };
        let in_invariant = Home {
            thread: None,
            weight: whole * INVARIANT_FACTOR as u32,
        };
        let lighter = |best: Home, other: Home| {
            if other.weight < best.weight {
                other
            } else {
                best
            }
        };
        guard
            .threads()
            .map(in_assertions)
            .fold(in_invariant, lighter)
    }

    /// What the moves know of tests that no phase records.
    fn passed_tests(&self) -> Vec<Lemma> {
        let mut lemmas = Vec::new();
        for (id, point) in self.program.outline.points.iter_enumerated() {
            let phases = &self.space.phases[point.thread];
            let cases = phases.cases_at(id);
            for test in cases
                .iter()
                .flat_map(|case| &case.tests)
                .filter(|_| !phases.is_decided_at(id))
            {
                let with = cases.iter().filter(|case| case.tests.contains(test));
                let unless = self.outside_at(id, &with.map(|case| case.phase).collect());
                lemmas.push(lemma_for(Place::At(id), unless, test));
            }
        }
        lemmas
    }

    /// The claim as it stands in the invariant.
    fn in_invariant(&self, GuardedFact { formula, guard, .. }: &GuardedFact) -> Lemma {
        let unless = guard
            .threads()
            .map(|(thread, stretch)| self.outside(thread, stretch));
        lemma_for(Place::Invariant, unless.collect(), formula)
    }

    /// The same claim as assertions of one thread.
    fn at_points_of(
        &self,
        owner: ThreadId,
        GuardedFact { formula, guard, .. }: &GuardedFact,
    ) -> Vec<Lemma> {
        let Some(stretch) = &guard.stretches[owner] else {
            return Vec::new();
        };
        let others = guard.threads().filter(|(thread, _)| *thread != owner);
        let others = Vec::from_iter(others.map(|(thread, stretch)| self.outside(thread, stretch)));
        let (phases, mut lemmas) = (&self.space.phases[owner], Vec::new());
        for (id, point) in self.program.outline.points.iter_enumerated() {
            let cases = if point.thread == owner {
                phases.cases_at(id)
            } else {
                Vec::new()
            };
            let within = Vec::from_iter(cases.iter().filter(|case| stretch.contains(&case.phase)));
            let mut add = |unless: Vec<Expr>| {
                lemmas.push(lemma_for(
                    Place::At(id),
                    [unless, others.clone()].concat(),
                    formula,
                ))
            };
            if phases.is_decided_at(id) && within.len() < cases.len() {
                within
                    .iter()
                    .for_each(|case| add(case.tests.iter().map(clause::opposite).collect()));
            } else if !within.is_empty() {
                add(self.outside_at(id, stretch));
            }
        }
        lemmas
    }

    /// That `thread` is in none of `phases`.
    fn outside(&self, thread: ThreadId, phases: &BTreeSet<usize>) -> Expr {
        let others = (0..self.space.phases[thread].count).filter(|phase| !phases.contains(phase));
        self.program.is_among(thread, &others.collect())
    }

    /// The same of the thread at a point, or nothing if it is in one of them whenever it is there.
    fn outside_at(&self, point: PointId, phases: &BTreeSet<usize>) -> Vec<Expr> {
        let thread = self.program.outline.points[point].thread;
        let cases = self.space.phases[thread].cases_at(point);
        let may_be_outside = cases.iter().any(|case| !phases.contains(&case.phase));
        Vec::from_iter(may_be_outside.then(|| self.outside(thread, phases)))
    }
}

/// That `formula` holds, unless one of `unless` does.
fn lemma_for(place: Place, mut unless: Vec<Expr>, formula: &Expr) -> Lemma {
    unless.push(formula.clone());
    let formula = clause::disjunction(clause::literals(&Expr::Or(unless)));
    Lemma { place, formula }
}
