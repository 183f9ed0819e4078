//! Learns the facts that the checks lack, until the needs are inductive.

use super::facts::{CheckId, FactId, Facts, Purpose, UNREACHABLE};
use super::guard::Guard;
use super::needs::{Needs, Regions};
use super::pricing::{Gap, Pricing};
use super::sampling::Sampler;
use super::space::{ControlSpace, START};
use crate::infer::budget::{Budget, OutOfTime};
use crate::infer::ghost::Instrumented;
use crate::infer::search::{Attempt, Ending, Evidence};
use crate::infer::support::{Answer, Hypothesis, SupportSearch};
use crate::infer::vocabulary::Vocabulary;
use crate::infer::weights::LiteralWeights;
use crate::memory::Counterexample;
use std::collections::{BTreeMap, BTreeSet};

/// How many reachable states are sampled, and how many from one that no clause tells from them.
const SAMPLES: usize = 6000;
const CONSEQUENCES: usize = 200;
/// How many samples of a control state join the table before a fact is learnt there.
const ROWS_PER_CONTROL_STATE: usize = 3;
/// How many more literals, and how many more facts, a check may have before it is given up.
const EXTRA_LENGTH: usize = 2;
const EXTRA_WIDTH: usize = 8;

/// What one attempt at a proof starts from, and how it chooses.
#[derive(Clone, Default)]
pub struct Plan {
    /// Facts to use as if they were needed already.
    pub familiar: BTreeSet<FactId>,
    /// Facts to do without.
    pub forbidden: BTreeSet<FactId>,
    /// Whether a proof is known, so that the attempt may end at its first setback.
    pub is_optional: bool,
    pub literal_weights: LiteralWeights,
    /// Whether a fact pays more than usual for holding in few control states.
    pub favours_general: bool,
    /// The most literals in a fact.
    pub length: usize,
    /// The most new facts for one check.
    pub width: usize,
}

/// What is known of a program, which outlasts any one attempt.
pub struct Learner {
    pub facts: Facts,
    pub pricing: Pricing,
    sampler: Sampler,
    evidence: Evidence,
}

impl Learner {
    /// Samples a program, and chooses its atoms.
    pub fn new(program: &Instrumented, space: ControlSpace) -> Learner {
        let outline = &program.outline;
        let (sampler, samples) = Sampler::collect(outline, &space, SAMPLES);
        let vocabulary = Vocabulary::of(program, &samples).without_histories();
        Learner {
            facts: Facts::new(outline.clone(), space, &sampler, &samples),
            pricing: Pricing::of(outline),
            evidence: Evidence::new(outline, vocabulary, samples),
            sampler,
        }
    }

    /// The known facts that say of an equal thread what `fact` says.
    pub fn images_of(&self, fact: FactId) -> impl Iterator<Item = FactId> {
        let formula = &self.facts.all[fact].formula;
        (self.pricing.mirrors.iter()).filter_map(|mirror| self.facts.find(&mirror.formula(formula)))
    }

    /// Looks for inductive needs until `budget` has made `until` queries.
    pub fn learn(
        &mut self,
        mut plan: Plan,
        until: usize,
        budget: &mut Budget,
    ) -> Result<Result<Regions, Ending>, OutOfTime> {
        let mut needs = self.start_pass(plan.familiar.iter().copied(), &plan);
        while let Some((check, control)) = needs.next_open(&self.facts) {
            budget.check_time()?;
            if budget.progress.queries >= until {
                return Ok(Err(Ending::Paused));
            }
            let mut attempt = self.find_support(&needs, &plan, check, control, budget)?;
            // Many short facts come before a long one, whose own checks would be harder still.
            for extra_length in [0, EXTRA_LENGTH] {
                if plan.is_optional || matches!(attempt, Attempt::Supported(..)) {
                    break;
                }
                let generous = Plan {
                    length: plan.length + extra_length,
                    width: plan.width + EXTRA_WIDTH,
                    ..plan.clone()
                };
                attempt = self.find_support(&needs, &generous, check, control, budget)?;
            }
            let purpose = self.facts.checks[check].purpose;
            match (attempt, purpose) {
                (Attempt::Supported(mut used, guesses), _) => {
                    for guess in guesses {
                        let fact =
                            self.facts
                                .add(guess.formula, &self.sampler, &self.evidence.samples);
                        needs
                            .allowed
                            .insert(fact, self.facts.all[fact].holds.clone());
                        used.push(fact);
                    }
                    self.facts.checks[check].supports.push(used);
                    continue;
                }
                (Attempt::Inseparable(_), Purpose::Claim) => return Ok(Err(Ending::Stuck)),
                _ if plan.is_optional => return Ok(Err(Ending::Stuck)),
                (Attempt::Inseparable(found), _) => self.accept(purpose, control, &found),
                (Attempt::Undecided, Purpose::Start(fact) | Purpose::Move(fact, _))
                    if fact != UNREACHABLE =>
                {
                    plan.forbidden.insert(fact);
                }
                (Attempt::Undecided, _) => return Ok(Err(Ending::Paused)),
            }
            // Some need has turned out to be too much to ask. The supports that are known make a new pass quick.
            needs = self.start_pass(needs.allowed.into_keys(), &plan);
        }
        Ok(Ok(needs.needed))
    }

    /// Guards for inductive needs. They claim each fact in more control states, and are inductive too.
    ///
    /// This is Houdini: a fact that fails a check is withdrawn from that one control state. None is
    /// withdrawn from where it is needed, since the supports that made it so are still there.
    pub fn widen(
        &mut self,
        needed: &Regions,
        budget: &mut Budget,
    ) -> Result<BTreeMap<FactId, Vec<Guard>>, OutOfTime> {
        let mut allowed = self.facts.where_true(needed.keys().copied());
        loop {
            let (mut needs, mut is_inductive) = (Needs::new(&self.facts, allowed, true), true);
            // Guards that are chosen for all needs at once are fewer than those that grow bit by bit.
            (needed.iter())
                .for_each(|(fact, controls)| needs.require(&self.facts, *fact, controls));
            while let Some((check, control)) = needs.next_open(&self.facts) {
                budget.check_time()?;
                let mut search =
                    support_search(&self.facts, &needs, needed.keys().copied(), check, control);
                if search.decide(&[], budget)? == Answer::Passes {
                    let used = search.minimise(&mut Vec::new(), budget)?;
                    self.facts.checks[check].supports.push(used);
                    continue;
                }
                let (fact, after) = match self.facts.checks[check].purpose {
                    Purpose::Start(fact) => (fact, START),
                    Purpose::Move(fact, step) => (fact, self.facts.space.after(step, control)),
                    Purpose::Claim => unreachable!("the needs support each claim"),
                };
                (needs.allowed.entry(fact)).and_modify(|controls| controls.remove(after));
                needs.skip(control);
                is_inductive = false;
            }
            if is_inductive {
                return Ok(needs.guards.unwrap_or_default());
            }
            allowed = needs.allowed;
        }
    }

    /// The checks of the claims, which may rest on `standing` as far as the plan allows.
    fn start_pass(&self, standing: impl Iterator<Item = FactId>, plan: &Plan) -> Needs {
        let usable = standing.filter(|fact| !plan.forbidden.contains(fact));
        Needs::new(
            &self.facts,
            self.facts.where_true(usable.chain([UNREACHABLE])),
            false,
        )
    }

    /// Settles a check in one control state with the facts in use and, where those fall short, with new ones.
    fn find_support(
        &mut self,
        needs: &Needs,
        plan: &Plan,
        check: CheckId,
        control: usize,
        budget: &mut Budget,
    ) -> Result<Attempt, OutOfTime> {
        let (facts, evidence) = (&self.facts, &mut self.evidence);
        let is_in_use =
            |fact: &FactId| needs.needed.contains_key(fact) || plan.familiar.contains(fact);
        let in_use = || needs.allowed.keys().copied().filter(is_in_use);
        let points = match facts.checks[check].is_initial() {
            true => Vec::new(),
            false => facts.space.points(control),
        };
        let here = &self.sampler.at[control];
        let rows = here.iter().step_by(here.len() / ROWS_PER_CONTROL_STATE + 1);
        rows.for_each(|index| evidence.table.include(&evidence.samples, *index));
        let gap = Gap {
            facts,
            check,
            control,
            in_use: in_use().map(|fact| &facts.all[fact].formula).collect(),
        };
        evidence.find_support(
            support_search(facts, needs, in_use(), check, control),
            &points,
            plan.width,
            |table, _| self.pricing.preferences(&gap, plan, table),
            budget,
        )
    }

    /// Accepts that the outline will have to admit both ends of a step.
    fn accept(&mut self, purpose: Purpose, control: usize, found: &Counterexample) {
        let (space, samples) = (&self.facts.space, &mut self.evidence.samples);
        let mut seeds = vec![(control, found.before().clone())];
        if let Purpose::Move(_, step) = purpose {
            seeds.push((space.after(step, control), found.step().after.clone()));
        }
        let first = samples.all.len();
        (self.sampler).spread(&self.facts.outline, space, samples, seeds, CONSEQUENCES);
        self.facts.test_on(first, &self.sampler, samples);
    }
}

/// The search for those of `offer` that settle a check in one control state.
fn support_search<'a>(
    facts: &'a Facts,
    needs: &Needs,
    offer: impl Iterator<Item = FactId>,
    check: CheckId,
    control: usize,
) -> SupportSearch<'a> {
    let own = &facts.checks[check];
    let usable = offer.filter(|fact| !own.is_initial() && needs.is_allowed(*fact, control));
    let hypothesis = |id: FactId| Hypothesis {
        id,
        formula: &facts.all[id].formula,
        is_free: false,
        // Induction: where the goal holds before the step too, it is the first hypothesis to try.
        is_first: matches!(own.purpose, Purpose::Move(goal, _) if goal == id),
        rank: u32::from(!needs.is_needed(id, control)),
    };
    let (triple, symbols) = facts.triple(check);
    SupportSearch::new(triple, symbols, usable.map(hypothesis).collect())
}
