//! Conjunctions of linear constraints over unbounded integers.

mod linear;
mod omega;
#[cfg(test)]
mod tests;

pub use linear::{Linear, Unknown};
pub use omega::solve;

use crate::outline::{Expr, Int, Operator};
use std::collections::BTreeMap;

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

impl Constraint {
    /// The constraint that a comparison by `=`, `<` or `<=` states.
    pub fn of(operator: Operator, left: &Expr, right: &Expr) -> Constraint {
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
            Unknown::Variable(id) if self.spread => Int::from(id + 3).pow(2) * 1_000_003,
            _ => Int::ZERO,
        };
        self.values.get(&unknown).cloned().unwrap_or_else(free)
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
