//! Conjunctions of linear constraints over unbounded integers.

mod linear;
mod omega;
mod proof_log;
mod rows;
#[cfg(test)]
mod tests;

use linear::Linear;
pub use linear::Unknown;
pub use omega::solve;

use crate::outline::{Expr, Int, Operator};
use proof_log::Proposition;
use std::collections::BTreeMap;

/// Isabelle's `arith` splits each disequation in two, and ignores them all past nine.
const MAX_DISEQUATIONS: usize = 4;

/// How a linear form compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Zero,
    NonZero,
    NonNegative,
}

/// A linear form in relation to zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub form: Linear,
    pub relation: Relation,
}

/// Why a conjunction has no solution to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The constraints at these positions contradict each other.
    Conflict(Vec<usize>),
    /// The search grew past its limit.
    TooHard,
}

/// Values for the unknowns.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    values: BTreeMap<Unknown, Int>,
    /// Free unknowns get values far apart, so that none are equal by chance, in place of zero.
    spread: bool,
}

/// For a valid clause of comparisons by `=`, `<` and `<=`: clauses from which it follows
/// propositionally. Each holds over the rationals once `a < b` is read as `a + 1 <= b`, and affirms
/// few equations. `None` if the clause is itself like that, or the search grows too large.
pub fn rational_steps(clause: &[(Expr, bool)]) -> Option<Vec<Vec<(Expr, bool)>>> {
    let denials: Vec<Constraint> = clause.iter().map(Constraint::denying).collect();
    let apart = denials
        .iter()
        .filter(|denial| denial.relation == Relation::NonZero);
    let is_crowded = apart.count() > MAX_DISEQUATIONS;
    let log = omega::refute(denials.into_iter())?;
    if !log.is_integral && !is_crowded {
        return None;
    }
    let denial = |(proposition, is): (Proposition, bool)| match proposition {
        Proposition::Given(index) => clause[index].clone(),
        Proposition::Bound(form) => (form.bound(), !is),
    };
    let steps = log.needed_steps(clause.len())?.into_iter();
    let steps = steps.map(|step| step.into_iter().map(denial).collect());
    (steps.len() > 1 || is_crowded).then(|| steps.collect())
}

impl Constraint {
    /// The constraint that a comparison does not have the given truth.
    fn denying((comparison, truth): &(Expr, bool)) -> Constraint {
        let stated = Constraint::stating(comparison);
        if *truth { stated.negated() } else { stated }
    }

    /// The constraint that a comparison by `=`, `<` or `<=` states.
    pub fn stating(comparison: &Expr) -> Constraint {
        let Expr::Binary(operator, left, right) = comparison else {
            unreachable!("not a comparison")
        };
        let gap = Linear::of(right).plus(&Int::NEG_ONE, &Linear::of(left));
        let (form, relation) = match operator {
            Operator::Equal => (gap, Relation::Zero),
            Operator::LessEqual => (gap, Relation::NonNegative),
            Operator::Less => (gap.shifted(&Int::NEG_ONE), Relation::NonNegative),
            _ => unreachable!("not a basic comparison"),
        };
        Constraint { form, relation }
    }

    /// The constraint that holds exactly when this one fails.
    pub fn negated(&self) -> Constraint {
        let (form, relation) = match self.relation {
            Relation::Zero => (self.form.clone(), Relation::NonZero),
            Relation::NonZero => (self.form.clone(), Relation::Zero),
            Relation::NonNegative => {
                let form = self.form.times(&Int::NEG_ONE).shifted(&Int::NEG_ONE);
                (form, Relation::NonNegative)
            }
        };
        Constraint { form, relation }
    }

    /// Whether the constraint holds of `solution`.
    pub fn holds(&self, solution: &Solution) -> bool {
        let value = solution.evaluate(&self.form);
        match self.relation {
            Relation::Zero => value.is_zero(),
            Relation::NonZero => !value.is_zero(),
            Relation::NonNegative => value >= Int::ZERO,
        }
    }
}

impl Solution {
    /// The value of one unknown.
    pub fn value(&self, unknown: Unknown) -> Int {
        let free = || match unknown {
            Unknown::Variable(id) if self.spread => Int::from(id.index() + 3).pow(2) * 1_000_003,
            _ => Int::ZERO,
        };
        self.values.get(&unknown).cloned().unwrap_or_else(free)
    }

    /// The value of an integer expression.
    pub fn value_of(&self, expr: &Expr) -> Int {
        let with_values = expr.replace(&|part| match part {
            Expr::Variable(id) => Some(Expr::Int(self.value(Unknown::Variable(*id)))),
            Expr::ValueOf(id) => Some(Expr::Int(self.value(Unknown::Value(*id)))),
            _ => None,
        });
        with_values.constant_value().expect("an integer expression")
    }

    /// The value of a linear form.
    pub fn evaluate(&self, form: &Linear) -> Int {
        let products = form
            .terms
            .iter()
            .map(|(unknown, k)| k * self.value(*unknown));
        products.fold(form.constant.clone(), |sum, product| sum + product)
    }
}
