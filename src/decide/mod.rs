//! Decides one obligation for every well-formed state, whatever its size.
//!
//! A command is split into cases of at most one transition (`path`), and each conjunct of the goal
//! is a problem of satisfiability modulo theories. `search` is the lazy SMT loop over a set of
//! `clauses`. Its theories are linear `arithmetic` and `memory_theory`, which is complete unless
//! quantifiers alternate. A product of variables is an unknown of its own (`products`).

mod arithmetic;
mod circuit;
mod clauses;
mod components;
mod intervals;
mod known;
mod memory_theory;
mod path;
mod products;
mod refutation;
mod search;
mod shrink;
#[cfg(test)]
mod tests;
mod transition;
mod triple;

pub use arithmetic::rational_steps;
pub use clauses::defines_division;
pub use components::{Slice, slices};
pub use path::{Call, Case, Execution, Request, TooLarge, Tree};
pub use products::Products;
pub use refutation::{
    Equation, GroundFact, Literal, NamedWrite, OldView, QuantifierId, Refutation, Side, WriteTerm,
    WriteTermId,
};
pub use search::{Limit, Mode, Premise, Solver};
pub use transition::{Semantics, SymbolicEvent, SymbolicOrder, Transition};

use crate::memory::Counterexample;
use crate::outline::{Command, CommandId, Expr, Obligation, Outline};
use rustc_hash::FxHashMap;
use triple::CommandDecider;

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
    commands: FxHashMap<Option<CommandId>, Result<CommandDecider<'a>, TooLarge>>,
}

impl<'a> Decider<'a> {
    /// A decider that has proved nothing yet.
    pub fn new(outline: &'a Outline) -> Self {
        Decider {
            outline,
            commands: FxHashMap::default(),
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
        let decider = self.commands.entry(obligation.command);
        match decider.or_insert_with(|| CommandDecider::new(outline, command)) {
            Ok(decider) => decider.decide(&given, &goal),
            Err(error) => Verdict::Unknown(error.to_string()),
        }
    }
}

/// The verdicts of `obligations`, in order.
#[cfg(test)]
pub fn decide_all(outline: &Outline, obligations: &[Obligation]) -> Vec<Verdict> {
    let mut decider = Decider::new(outline);
    obligations.iter().map(|one| decider.decide(one)).collect()
}

/// Whether it is proved that no well-formed state satisfies `formula`. No state is built if one does.
pub fn is_impossible(outline: &Outline, formula: &Expr) -> bool {
    let mut solver = Solver::new(Mode::Decide, &Semantics::of(outline), None);
    let linear = triple::without_products(formula, &mut Products::after(outline.variables.len()));
    let premise = solver.add_premise([(&*linear, Side::Before, true)]);
    solver.is_satisfiable(&[premise]) == Ok(false)
}

/// Decides `{given} command {goal}`. With the goal `false`, a counterexample satisfies `given`.
pub fn decide_triple(
    outline: &Outline,
    given: &[Expr],
    command: Option<&Command>,
    goal: &Expr,
) -> Verdict {
    match CommandDecider::new(outline, command) {
        Ok(mut decider) => decider.decide(given, goal),
        Err(error) => Verdict::Unknown(error.to_string()),
    }
}
