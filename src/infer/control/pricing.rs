//! Which facts the search by control states would have for one check, and what each costs it.
//!
//! A fact is cheap if it is general: if it holds wherever the other threads are, and speaks of one thread.

use super::facts::{CheckId, Facts, Purpose};
use super::learner::Plan;
use crate::infer::clause::{self, Symbols};
use crate::infer::lemma::Guess;
use crate::infer::owners::{Owners, Threads};
use crate::infer::search::{LEMMA_COST, Preferences, Scope, Table, weakest_preconditions};
use crate::infer::symmetry::Mirror;
use crate::outline::{Expr, Outline, PointId, ThreadId};

/// What a fact costs for each thread that must be at a certain point for it to hold.
const SCOPE_COST: u32 = 6;
/// What it costs for each thread that it mentions and its check does not, and for each beyond the first.
const FOREIGN_THREAD_COST: u32 = 6;
const MIXED_THREAD_COST: u32 = 10;
/// What is left of the cost, in tenths, if it is the image of a fact in use.
const IMAGE_FACTOR: u32 = 6;

/// What the prices take from the program.
pub struct Pricing {
    pub owners: Owners,
    pub mirrors: Vec<Mirror>,
}

/// A check that lacks a fact in one control state.
pub struct Gap<'a> {
    pub facts: &'a Facts,
    pub check: CheckId,
    pub control: usize,
    /// The formulas of the facts in use.
    pub in_use: Vec<&'a Expr>,
}

impl Pricing {
    pub fn of(outline: &Outline) -> Pricing {
        Pricing {
            owners: Owners::of(outline),
            mirrors: Mirror::all(outline),
        }
    }

    /// The hints are what the goal suggests, what the user has stated, and what has served for an equal thread.
    pub fn preferences<'a>(
        &'a self,
        gap: &Gap<'a>,
        plan: &'a Plan,
        table: &Table,
    ) -> Preferences<'a> {
        let (facts, control, check) = (gap.facts, gap.control, &gap.facts.checks[gap.check]);
        let (triple, related) = facts.triple(gap.check);
        let mover = facts.outline.points[check.points[0]].thread;
        let scopes = scopes_within(&facts.space.points(control), mover, plan);
        let images = (gap.in_use.iter())
            .flat_map(|formula| self.mirrors.iter().map(|mirror| mirror.formula(formula)));
        let images = Vec::from_iter(images);

        let mut hinted = weakest_preconditions(triple.goal, &check.tests, triple.command);
        if let Purpose::Move(fact, _) = check.purpose {
            hinted.extend(weakest_preconditions(
                &facts.all[fact].formula,
                &[],
                triple.command,
            ));
        }
        let stated = facts.stated.iter().map(|lemma| &lemma.formula);
        let hinted = hinted.iter().chain(stated).chain(&images);
        let hints = Scope::guesses(&scopes, hinted);

        let involved = Threads::only(mover).union(self.owners.threads_in(triple.goal));
        let thread_cost = move |formula: &Expr| {
            let threads = self.owners.threads_in(formula);
            FOREIGN_THREAD_COST * threads.count_outside(involved)
                + MIXED_THREAD_COST * threads.count().saturating_sub(1)
        };
        let cost = move |Guess { points, formula }: &Guess| {
            if let Some(known) = facts.find(formula)
                && (plan.forbidden.contains(&known) || !facts.all[known].holds.contains(control))
            {
                return None;
            }
            let literals = clause::disjuncts(formula).iter();
            let straying = literals.map(|literal| Symbols::of(literal).cost_of_straying(related));
            let weight = scope_weight(points, plan)
                + plan.literal_weights.weigh(formula)
                + thread_cost(formula);
            let by_use = if images.contains(formula) {
                IMAGE_FACTOR
            } else {
                10
            };
            Some((weight + straying.sum::<u32>()) * by_use)
        };
        Preferences {
            scopes,
            length: plan.length,
            usual_length: plan.length,
            atom_weights: table.weights(plan.literal_weights, related, thread_cost),
            hints,
            cost: Box::new(cost),
        }
    }
}

/// What a fact that is learnt at `points` may be claimed for: always, wherever one thread is as it is here,
/// wherever `mover` and one other are, or only here.
fn scopes_within(points: &[PointId], mover: ThreadId, plan: &Plan) -> Vec<Scope> {
    let own = points[mover.index()];
    let single = points.iter().map(|point| vec![*point]);
    let pairs = points
        .iter()
        .filter(|point| **point != own)
        .map(|point| vec![own, *point]);
    let whole = (points.len() > 2).then(|| points.to_vec());
    let all = [Vec::new()]
        .into_iter()
        .chain(single)
        .chain(pairs)
        .chain(whole);
    all.map(|points| Scope {
        weight: scope_weight(&points, plan),
        points,
    })
    .collect()
}

fn scope_weight(points: &[PointId], plan: &Plan) -> u32 {
    let threads = points.len() as u32;
    // The cases multiply with each thread, so a general fact may be worth a much longer clause.
    let surcharge = u32::from(plan.favours_general) * SCOPE_COST * threads / 2;
    LEMMA_COST + threads * (SCOPE_COST + surcharge)
}
