//! Decides Hoare triples about one command, case by case and conjunct by conjunct.

use super::known::ProvedConjuncts;
use super::shrink::shrink;
use super::{
    Case, Execution, Limit, Mode, Premise, Products, Semantics, Side, Solver, TooLarge, Transition,
    Verdict,
};
use crate::memory::{Counterexample, State};
use crate::outline::{Command, Expr, Outline};
use std::borrow::Cow;

/// Once a solver has named this many writes of a location, the next conjunct gets a new solver.
const CROWDED_DOMAIN: usize = 7;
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

impl<'a> CommandDecider<'a> {
    pub fn new(outline: &'a Outline, command: Option<&'a Command>) -> Result<Self, TooLarge> {
        let execution = Execution::of(command, outline.variables.len())?;
        let cases = execution.cases().into_iter();
        Ok(CommandDecider {
            outline,
            command,
            cases: cases.map(|case| (case, Default::default())).collect(),
            products: Products::after(execution.variable_count()),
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
            let numbers = proved.numbers_of(&hypotheses);
            if proved.proves(&numbers, &Expr::Bool(false)) {
                continue;
            }
            let (transition, products) = (case.transition.as_ref(), &mut self.products);
            let mut current: Option<Hypotheses> = None;
            for conjunct in case.leaf.apply(goal).conjuncts() {
                let is_framed = hypotheses.contains(&conjunct)
                    && !transition.is_some_and(|step| step.may_change(conjunct));
                if is_framed || proved.proves(&numbers, conjunct) {
                    continue;
                }
                current.take_if(|old| old.solver.widest_domain() >= CROWDED_DOMAIN);
                let Hypotheses { solver, premises } = current.get_or_insert_with(|| {
                    Hypotheses::new(outline, transition, &hypotheses, products)
                });
                let linear = without_products(conjunct, products);
                let denial = solver.add_premise([(&*linear, Side::After, false)]);
                let all = [&premises[..], &[denial]].concat();
                match solver.is_satisfiable(&all) {
                    Ok(false) => {
                        let used = hypotheses.iter().zip(&*premises);
                        let used = used.filter(|(_, premise)| solver.is_in_core(**premise));
                        let used = used.map(|(hypothesis, _)| *hypothesis);
                        if solver.is_in_core(denial) {
                            proved.add(used, conjunct);
                        } else {
                            // The hypotheses alone are contradictory, so this case never arises.
                            proved.add(used, &Expr::Bool(false));
                            break;
                        }
                    }
                    Ok(true) => match find_counterexample(outline, solver, all, products, replay) {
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

impl Hypotheses {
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
fn without_products<'a>(formula: &'a Expr, products: &mut Products) -> Cow<'a, Expr> {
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
