//! Decides Hoare triples about one command, case by case and conjunct by conjunct.

use super::components::{FEW, slices};
use super::known::ProvedConjuncts;
use super::shrink::shrink;
use super::{
    Case, Execution, Limit, Mode, Premise, Products, Semantics, Side, Solver, TooLarge, Transition,
    Verdict,
};
use crate::memory::{Counterexample, State};
use crate::outline::{Command, Expr, Outline};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// Once a solver has named this many writes of a location, the next conjunct gets a new solver.
const CROWDED_DOMAIN: usize = 7;
/// With no more cases than this, all are tried without asking first which can arise.
const FEW_CASES: usize = 8;
/// How many models to try before giving up on a counterexample with products in it.
const MAX_LINEARISATIONS: usize = 40;

/// One command, or none, with what has been proved of it.
pub struct CommandDecider<'a> {
    outline: &'a Outline,
    command: Option<&'a Command>,
    cases: Vec<(Case, ProvedConjuncts)>,
    products: Products,
}

/// A solver that has the hypotheses of one case as its premises.
struct Hypotheses {
    solver: Solver,
    premises: Vec<Premise>,
}

/// What a solver makes of one conjunct.
enum Attempt {
    Proved,
    /// The hypotheses alone are contradictory, so this case never arises.
    Vacuous,
    /// The solver holds a model of these premises, the last of which denies the conjunct.
    Refutable(Vec<Premise>),
}

impl<'a> CommandDecider<'a> {
    pub fn new(outline: &'a Outline, command: Option<&'a Command>) -> Result<Self, TooLarge> {
        let execution = Execution::of(command, outline.variables.len())?;
        let (mut cases, mut products) = (
            execution.cases(),
            Products::after(execution.variable_count()),
        );
        if cases.len() > FEW_CASES {
            // Successive tests of one index give many paths whose conditions alone contradict each other.
            let mut solver = Solver::new(Mode::Decide, &Semantics::of(outline), None);
            cases.retain(|case| {
                let each = case.conditions.iter().map(|one| {
                    solver.add_premise([(
                        &*without_products(one, &mut products),
                        Side::Before,
                        true,
                    )])
                });
                let premises = Vec::from_iter(each);
                solver.is_satisfiable(&premises) != Ok(false)
            });
        }
        Ok(CommandDecider {
            outline,
            command,
            cases: cases
                .into_iter()
                .map(|case| (case, Default::default()))
                .collect(),
            products,
        })
    }

    /// Decides `{given} command {goal}`.
    pub fn decide(&mut self, given: &[Expr], goal: &Expr) -> Verdict {
        let (outline, command) = (self.outline, self.command);
        let guard = command.and_then(|command| command.guard.as_ref());
        let replay = |state: &State| Counterexample::replay(state, given, command, goal);
        // An undecided conjunct does not end the search, since a later one may be invalid.
        let mut verdict = Verdict::Valid;
        for (case, proved) in &mut self.cases {
            let hypotheses = given.iter().chain(guard).chain(&case.conditions);
            let hypotheses: Vec<&Expr> = hypotheses.flat_map(Expr::conjuncts).collect();
            let mut numbers = proved.numbers_of(&hypotheses);
            if proved.proves(&numbers, &Expr::Bool(false)) {
                continue;
            }
            let (transition, products) = (case.transition.as_ref(), &mut self.products);
            let goal = case.leaf.apply(goal);
            let mut goals = unframed(goal.conjuncts(), &hypotheses, transition);
            goals.retain(|conjunct| !proved.proves(&numbers, conjunct));
            if goals.is_empty() {
                continue;
            }
            // Only a proof counts here. A counterexample must satisfy all hypotheses, so it is looked for below.
            let slices = slices(&hypotheses, &goals, transition);
            for slice in &slices {
                let mut current = None;
                for conjunct in &slice.goals {
                    let own = Hypotheses::reuse(&mut current, || {
                        Hypotheses::new(outline, transition, &slice.hypotheses, products)
                    });
                    if !matches!(
                        own.prove(conjunct, &slice.hypotheses, products, proved),
                        Ok(Attempt::Proved)
                    ) {
                        break;
                    }
                }
            }
            if !slices.is_empty() {
                numbers = proved.numbers_of(&hypotheses);
            }
            let mut current = None;
            for conjunct in goals {
                if proved.proves(&numbers, conjunct) {
                    continue;
                }
                let all = Hypotheses::reuse(&mut current, || {
                    Hypotheses::new(outline, transition, &hypotheses, products)
                });
                match all.prove(conjunct, &hypotheses, products, proved) {
                    Ok(Attempt::Proved) => {}
                    Ok(Attempt::Vacuous) => break,
                    Ok(Attempt::Refutable(premises)) => match find_counterexample(
                        outline,
                        &mut all.solver,
                        premises,
                        products,
                        replay,
                    ) {
                        Ok(counterexample) => return Verdict::Invalid(Box::new(counterexample)),
                        Err(reason) => (verdict, current) = (Verdict::Unknown(reason), None),
                    },
                    Err(limit) => (verdict, current) = (Verdict::Unknown(limit.to_string()), None),
                }
            }
        }
        verdict
    }
}

/// The conjuncts, less those that are hypotheses and that the transition cannot change.
fn unframed<'a>(
    mut conjuncts: Vec<&'a Expr>,
    hypotheses: &[&Expr],
    transition: Option<&Transition>,
) -> Vec<&'a Expr> {
    let many = (hypotheses.len() > FEW).then(|| FxHashSet::from_iter(hypotheses.iter().copied()));
    conjuncts.retain(|conjunct| {
        let is_given = many.as_ref().map_or_else(
            || hypotheses.contains(conjunct),
            |all| all.contains(conjunct),
        );
        !is_given || transition.is_some_and(|step| step.may_change(conjunct))
    });
    conjuncts
}

impl Hypotheses {
    /// The solver for the next conjunct: the last one, unless that is crowded.
    fn reuse(
        current: &mut Option<Hypotheses>,
        new: impl FnOnce() -> Hypotheses,
    ) -> &mut Hypotheses {
        current.take_if(|old| old.solver.widest_domain() >= CROWDED_DOMAIN);
        current.get_or_insert_with(new)
    }

    /// Tries to prove `conjunct` after the step, and notes a proof in `proved`. `formulas` are the premises.
    fn prove(
        &mut self,
        conjunct: &Expr,
        formulas: &[&Expr],
        products: &mut Products,
        proved: &mut ProvedConjuncts,
    ) -> Result<Attempt, Limit> {
        let Hypotheses { solver, premises } = self;
        let denial =
            solver.add_premise([(&*without_products(conjunct, products), Side::After, false)]);
        let all = [&premises[..], &[denial]].concat();
        if solver.is_satisfiable(&all)? {
            return Ok(Attempt::Refutable(all));
        }
        let used = formulas
            .iter()
            .zip(&*premises)
            .filter(|(_, premise)| solver.is_in_core(**premise));
        let used = used.map(|(hypothesis, _)| *hypothesis);
        if solver.is_in_core(denial) {
            proved.add(used, conjunct);
            Ok(Attempt::Proved)
        } else {
            proved.add(used, &Expr::Bool(false));
            Ok(Attempt::Vacuous)
        }
    }

    fn new(
        outline: &Outline,
        transition: Option<&Transition>,
        formulas: &[&Expr],
        products: &mut Products,
    ) -> Self {
        let transition = transition.map(|step| step.map_expressions(|expr| products.hide(expr)));
        let mut solver = Solver::new(Mode::Decide, &Semantics::of(outline), transition);
        let premises = formulas.iter().map(|formula| {
            solver.add_premise([(&*without_products(formula, products), Side::Before, true)])
        });
        let premises = premises.collect();
        Hypotheses { solver, premises }
    }
}

/// As [`Products::hide`], but copies nothing in the usual case of a linear formula.
pub fn without_products<'a>(formula: &'a Expr, products: &mut Products) -> Cow<'a, Expr> {
    match formula.any(&Expr::is_product_of_variables) {
        true => Cow::Owned(products.hide(formula)),
        false => Cow::Borrowed(formula),
    }
}

/// A counterexample from the model that `solver` holds, or from a later one, or why there is none.
///
/// Should the lemmas about products leave no model, the obligation is true. It is still not called
/// valid, because a certificate would not have those lemmas.
fn find_counterexample(
    outline: &Outline,
    solver: &mut Solver,
    mut premises: Vec<Premise>,
    products: &mut Products,
    replay: impl Fn(&State) -> Option<Counterexample>,
) -> Result<Counterexample, String> {
    let mut bound = 1;
    for _ in 0..MAX_LINEARISATIONS {
        if let Some(counterexample) = shrink(solver.model_state(outline), &replay) {
            return Ok(counterexample);
        }
        if products.is_empty() {
            return Err("a counterexample did not replay".into());
        }
        for lemma in products.tangent_lemmas(|factor| solver.model_value(factor)) {
            premises.push(solver.add_premise([(&lemma, Side::Before, true)]));
        }
        // Within a box the lemmas soon rule out every wrong model. Without one they need not.
        loop {
            let within =
                solver.add_premise([(&products.factors_within(bound), Side::Before, true)]);
            match solver.is_satisfiable(&[&premises[..], &[within]].concat()) {
                Ok(true) => break,
                Ok(false) if solver.is_in_core(within) && bound < i64::MAX / 4 => bound *= 4,
                Ok(false) | Err(_) => return Err(Limit::Product.to_string()),
            }
        }
    }
    Err(Limit::Product.to_string())
}
