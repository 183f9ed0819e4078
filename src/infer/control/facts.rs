//! The facts that have been guessed, and the Hoare triples that are known of them.
//!
//! Neither mentions a phase. So a triple is proved once, and serves in every control state.

use super::needs::Regions;
use super::sampling::Sampler;
use super::space::{ControlSet, ControlSpace, Move, START};
use crate::infer::clause::{self, Symbols};
use crate::infer::lemma::{self, Lemma};
use crate::infer::samples::Samples;
use crate::infer::support::{Failures, Triple};
use crate::outline::{AssertionRef, CommandId, Expr, Footprint, Outline, PointId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// An index into the facts.
pub type FactId = usize;
/// An index into the checks.
pub type CheckId = usize;

/// The fact `false`, which says of a control state that no execution gets there.
pub const UNREACHABLE: FactId = 0;

/// A formula about data, which is true in some control states.
pub struct Fact {
    pub formula: Expr,
    /// The control states in which no sample is against it.
    pub holds: ControlSet,
    /// That it holds at the start.
    pub initially: CheckId,
    /// By move, that it holds afterwards.
    pub after_move: Vec<CheckId>,
}

/// What a check must establish.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    /// Something that the user has stated.
    Claim,
    /// A fact at the start.
    Start(FactId),
    /// A fact after the move with this index.
    Move(FactId, usize),
}

/// A Hoare triple that facts must make valid, and what is known of it.
pub struct Check {
    pub purpose: Purpose,
    /// The outcomes of the tests before it, or `pre`.
    pub tests: Vec<Expr>,
    /// The points at which the user's assertions may be assumed. None in the initial state.
    pub points: Vec<PointId>,
    command: Option<CommandId>,
    goal: Expr,
    /// Sets of facts, each of which makes it valid.
    pub supports: Vec<Vec<FactId>>,
    failures: Failures,
}

/// All that has been learnt of a program. Nothing is ever forgotten.
pub struct Facts {
    pub outline: Rc<Outline>,
    pub space: ControlSpace,
    pub all: Vec<Fact>,
    pub checks: Vec<Check>,
    /// The checks of what the user has stated, each with the control states in which it arises.
    pub claims: Vec<(CheckId, ControlSet)>,
    pub stated: Vec<Lemma>,
    ids: FxHashMap<Expr, FactId>,
}

impl Facts {
    /// The user's claims, and the fact `false`.
    pub fn new(
        outline: Rc<Outline>,
        space: ControlSpace,
        sampler: &Sampler,
        samples: &Samples,
    ) -> Facts {
        let mut facts = Facts {
            stated: Lemma::stated_in(&outline),
            outline,
            space,
            all: Vec::new(),
            checks: Vec::new(),
            claims: Vec::new(),
            ids: FxHashMap::default(),
        };
        facts.add_claims();
        facts.add(Expr::Bool(false), sampler, samples);
        facts
    }

    /// The id of a formula that has been guessed.
    pub fn find(&self, formula: &Expr) -> Option<FactId> {
        self.ids.get(formula).copied()
    }

    /// The id of a formula, which is added if it is new.
    pub fn add(&mut self, formula: Expr, sampler: &Sampler, samples: &Samples) -> FactId {
        if let Some(known) = self.find(&formula) {
            return known;
        }
        let id = self.all.len();
        let pre = vec![self.outline.formula(AssertionRef::Pre)];
        let initially = self.add_check(Check::new(
            Purpose::Start(id),
            pre,
            Vec::new(),
            None,
            formula.clone(),
        ));
        let footprint = Footprint::of_formula(&formula);
        let mut after_move = Vec::new();
        for index in 0..self.space.moves.len() {
            let step = &self.space.moves[index];
            let mut check = Check::after(step, Purpose::Move(id, index), &formula);
            // The frame rule: what a command cannot change holds after it if it held before.
            if !Footprint::of_command(&self.outline.commands[step.command]).may_change(&footprint) {
                check.supports.push(vec![id]);
            }
            after_move.push(self.add_check(check));
        }
        self.ids.insert(formula.clone(), id);
        let mut fact = Fact {
            formula,
            holds: self.space.all(),
            initially,
            after_move,
        };
        fact.test_on(0, sampler, samples);
        self.all.push(fact);
        id
    }

    /// For each of these facts, the control states in which no sample is against it.
    pub fn where_true(&self, facts: impl Iterator<Item = FactId>) -> Regions {
        facts
            .map(|fact| (fact, self.all[fact].holds.clone()))
            .collect()
    }

    /// Tests every fact on the samples from the index `first` on.
    pub fn test_on(&mut self, first: usize, sampler: &Sampler, samples: &Samples) {
        (self.all.iter_mut()).for_each(|fact| fact.test_on(first, sampler, samples));
    }

    /// The checks of a fact that is needed in these control states, each with those in which it arises.
    pub fn checks_of(&self, fact: FactId, needed: &ControlSet) -> Vec<(CheckId, ControlSet)> {
        let Fact {
            initially,
            after_move,
            ..
        } = &self.all[fact];
        let start = needed
            .contains(START)
            .then(|| (*initially, self.only_start()));
        let moves = after_move.iter().zip(&self.space.moves);
        let moves = moves.map(|(check, step)| (*check, self.space.before(step, needed)));
        start.into_iter().chain(moves).collect()
    }

    /// The triple of a check, and what it is about.
    pub fn triple(&self, id: CheckId) -> (Triple<'_>, Symbols) {
        let check = &self.checks[id];
        let stated = self
            .stated
            .iter()
            .filter(|lemma| lemma.place.covers(&check.points));
        let command = check.command.map(|id| &self.outline.commands[id]);
        let triple = Triple {
            outline: &self.outline,
            known: (check.tests.iter().chain(stated.map(|lemma| &lemma.formula)))
                .cloned()
                .collect(),
            command,
            goal: &check.goal,
            failures: &check.failures,
        };
        (
            triple,
            Symbols::of_triple(&check.tests, command, &check.goal),
        )
    }

    fn add_claims(&mut self) {
        let edges = lemma::all_edges(&self.outline);
        for lemma in self.stated.clone() {
            for check in lemma.checks(&self.outline, &edges) {
                let cases = match check.before.is_empty() {
                    true => vec![(self.only_start(), Vec::new())],
                    false => self.space.cases_at(&self.outline, &check.before),
                };
                for (controls, tests) in cases {
                    let (tests, goal) =
                        ([&check.known[..], &tests].concat(), lemma.formula.clone());
                    let id = self.add_check(Check::new(
                        Purpose::Claim,
                        tests,
                        check.before.clone(),
                        check.command,
                        goal,
                    ));
                    self.claims.push((id, controls));
                }
            }
        }
    }

    fn add_check(&mut self, check: Check) -> CheckId {
        self.checks.push(check);
        self.checks.len() - 1
    }

    fn only_start(&self) -> ControlSet {
        let mut start = self.space.none();
        start.insert(START);
        start
    }
}

impl Fact {
    fn test_on(&mut self, first: usize, sampler: &Sampler, samples: &Samples) {
        for (control, sample) in sampler.controls.iter().zip(&samples.all).skip(first) {
            if self.holds.contains(*control) && !sample.state.holds(&self.formula) {
                self.holds.remove(*control);
            }
        }
    }
}

impl Check {
    /// Whether it starts from `pre`, where no fact may be assumed.
    pub fn is_initial(&self) -> bool {
        self.points.is_empty()
    }

    fn new(
        purpose: Purpose,
        tests: Vec<Expr>,
        points: Vec<PointId>,
        command: Option<CommandId>,
        goal: Expr,
    ) -> Check {
        let from_nowhere = (!points.is_empty()).then(|| vec![UNREACHABLE]);
        Check {
            purpose,
            tests,
            points,
            command,
            goal,
            supports: from_nowhere.into_iter().collect(),
            failures: Failures::default(),
        }
    }

    /// That `formula` holds after the command of a move, unless the tests then go another way.
    fn after(step: &Move, purpose: Purpose, formula: &Expr) -> Check {
        let otherwise = step.to.tests.iter().map(clause::opposite);
        let goal = Expr::Or(otherwise.chain([formula.clone()]).collect());
        let goal = clause::disjunction(clause::literals(&goal));
        Check::new(
            purpose,
            step.from.tests.clone(),
            vec![step.point],
            Some(step.command),
            goal,
        )
    }
}
