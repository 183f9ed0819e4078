//! Decides one obligation for every well-formed state, whatever its size.
//!
//! A command is split into cases of at most one transition (`path`). What a formula says of the
//! next state is rewritten into what it says of this one (`encode`). Quantifiers are instantiated
//! on a few named writes (`ground`, `expand`), which is complete unless they alternate. The rest is
//! propositional logic (`circuit`) and linear arithmetic (`arithmetic`), which `solver` combines.

mod arithmetic;
mod circuit;
mod cut;
mod definition;
mod encode;
mod expand;
mod ground;
mod known;
mod model;
mod path;
mod proof;
mod solver;
#[cfg(test)]
mod tests;
mod transition;

pub use arithmetic::rational_steps;
pub use path::{Call, Case, Execution, TooLarge, Tree};
pub use proof::{Equation, Fact, Literal, NamedWrite, Proof, QuantifierId, Side, Term, TermId};
pub use solver::{Limit, Mode, Premise, Solver};
pub use transition::{SymbolicEvent, SymbolicOrder, Transition};

use crate::diagnostic::Diagnostic;
use crate::memory::Counterexample;
use crate::outline::{Claim, Command, CommandId, Expr, Obligation, Outline};
use known::Known;
use rustc_hash::FxHashMap;

/// Once a solver has named this many writes of a location, the next conjunct gets a new one.
const CROWDED: usize = 7;

/// The answer for one obligation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    Invalid(Box<Counterexample>),
    /// Why there is no answer, as a phrase for the user.
    Unknown(String),
}

/// What an obligation assumes, apart from the condition of an `await`.
pub fn hypotheses(outline: &Outline, obligation: &Obligation) -> Vec<Expr> {
    let claims = obligation.given.iter().map(|claim| outline.formula(*claim));
    let test = obligation.test.iter().map(|test| test.condition.clone());
    claims.chain(test).collect()
}

/// Decides the obligations of one outline, and reuses what it has proved of each command.
pub struct Decider<'a> {
    outline: &'a Outline,
    /// By command, and then by case.
    known: FxHashMap<Option<CommandId>, Vec<Known>>,
}

impl<'a> Decider<'a> {
    /// A decider that has proved nothing yet.
    pub fn new(outline: &'a Outline) -> Self {
        Decider {
            outline,
            known: FxHashMap::default(),
        }
    }

    /// Decides an obligation.
    pub fn decide(&mut self, obligation: &Obligation) -> Verdict {
        let outline = self.outline;
        let (given, goal) = (
            hypotheses(outline, obligation),
            outline.formula(obligation.goal),
        );
        let command = obligation.command.map(|id| &outline.commands[id]);
        let known = self.known.entry(obligation.command).or_default();
        search(outline, &given, command, &goal, known)
    }
}

/// The verdicts of `obligations`, in order.
pub fn decide_all(outline: &Outline, obligations: &[Obligation]) -> Vec<Verdict> {
    let mut decider = Decider::new(outline);
    obligations.iter().map(|one| decider.decide(one)).collect()
}

/// Decides `{given} command {goal}`. With the goal `false`, a counterexample satisfies `given`.
pub fn triple(
    outline: &Outline,
    given: &[Expr],
    command: Option<&Command>,
    goal: &Expr,
) -> Verdict {
    search(outline, given, command, goal, &mut Vec::new())
}

/// As [`triple`], with what is known of each case of the command.
fn search(
    outline: &Outline,
    given: &[Expr],
    command: Option<&Command>,
    goal: &Expr,
    known: &mut Vec<Known>,
) -> Verdict {
    let execution = match Execution::of(command, outline.variables.len()) {
        Ok(execution) => execution,
        Err(error) => return Verdict::Unknown(error.to_string()),
    };
    let guard = command.and_then(|command| command.guard.as_ref());
    let mut verdict = Verdict::Valid;
    let cases = execution.cases();
    known.resize_with(cases.len(), Known::default);
    for (case, known) in cases.iter().zip(known) {
        let hypotheses = given.iter().chain(guard).chain(&case.conditions);
        let hypotheses: Vec<&Expr> = hypotheses.flat_map(Expr::conjuncts).collect();
        let numbers = known.number(&hypotheses);
        if known.proves(&numbers, &Expr::Bool(false)) {
            continue;
        }
        let wanted = case.leaf.apply(goal);
        let mut search: Option<(Solver, Vec<Premise>)> = None;
        for conjunct in wanted.conjuncts() {
            let is_affected = || {
                case.transition
                    .as_ref()
                    .is_some_and(|t| t.may_change(conjunct))
            };
            if hypotheses.contains(&conjunct) && !is_affected() || known.proves(&numbers, conjunct)
            {
                continue;
            }
            search.take_if(|(solver, _)| solver.widest_domain() >= CROWDED);
            let (solver, premises) = search.get_or_insert_with(|| {
                let mut solver = Solver::new(Mode::Decide, case.transition.clone());
                let premises = hypotheses
                    .iter()
                    .map(|h| solver.premise([(*h, Side::Before, true)]));
                let premises = premises.collect();
                (solver, premises)
            });
            let denial = solver.premise([(conjunct, Side::After, false)]);
            match solver.solve(&[&premises[..], &[denial]].concat()) {
                Ok(false) => {
                    let used = hypotheses.iter().zip(&*premises);
                    let used = used.filter(|(_, premise)| solver.needed(**premise));
                    let used = used.map(|(hypothesis, _)| *hypothesis);
                    if solver.needed(denial) {
                        known.add(used, conjunct);
                    } else {
                        known.add(used, &Expr::Bool(false));
                        break;
                    }
                }
                Ok(true) => {
                    let replay = |state: &_| Counterexample::replay(state, given, command, goal);
                    match model::shrink(solver.state(outline), replay) {
                        Some(counterexample) => return Verdict::Invalid(Box::new(counterexample)),
                        None => {
                            verdict = Verdict::Unknown("a counterexample did not replay".into())
                        }
                    }
                }
                Err(limit) => {
                    verdict = Verdict::Unknown(limit.to_string());
                    search = None;
                }
            }
        }
    }
    verdict
}

/// Warnings about a `pre` or an assertion that no state satisfies.
pub fn vacuities(outline: &Outline) -> Vec<Diagnostic> {
    let is_impossible =
        |formula: Expr| triple(outline, &[formula], None, &Expr::Bool(false)) == Verdict::Valid;
    let mut warnings = Vec::new();
    if is_impossible(outline.formula(Claim::Pre)) {
        let warning = Diagnostic::warning(outline.pre.span, "no initial state satisfies `pre`");
        warnings.push(
            warning.help(
                "the theorem would say nothing; compare `pre` with the declared initial values",
            ),
        );
    }
    if is_impossible(outline.invariant.formula.clone()) {
        warnings.push(Diagnostic::warning(
            outline.invariant.span,
            "the invariant can never hold",
        ));
        return warnings;
    }
    for (id, point) in outline.points.iter_enumerated() {
        if point.assertion.written && is_impossible(outline.formula(Claim::At(id))) {
            let warning =
                Diagnostic::warning(point.assertion.span, "this assertion can never hold");
            warnings.push(warning.help(
                "the outline claims that no execution gets here, so it proves nothing past it",
            ));
        }
    }
    warnings
}
