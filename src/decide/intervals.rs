//! Makes a conflict between exact values into one between bounds.
//!
//! With `a = 0 || a = 1` for each term of a sum, a conflict between equations rules out just one of
//! exponentially many assignments. If `0 <= a` and `a <= 1` are enough for it, it rules out all.

use super::arithmetic::{self, Constraint, Failure};
use super::circuit::Lit;
use super::clauses::{Clauses, ComparisonId};
use crate::outline::{Expr, Int, Operator};
use rustc_hash::FxHashMap;

/// With fewer equations, trying every assignment is as quick.
const LEAST_EQUATIONS: usize = 4;

/// A comparison, and the literal that affirms or denies it.
type Comparison = (ComparisonId, Lit);

/// A term that the conflict equates with a numeral.
struct Interval {
    equation: Comparison,
    term: Expr,
    /// Every numeral that the problem equates it with, in order.
    values: Vec<Int>,
    /// The positions in `values` of its lower and upper bound.
    ends: [usize; 2],
}

struct Widening {
    others: Vec<Constraint>,
    intervals: Vec<Interval>,
}

/// A conflict that follows from `core` with the lemmas that this adds, and has bounds in place of equations.
pub fn widen_conflict(clauses: &mut Clauses, core: &[Comparison]) -> Option<Vec<Comparison>> {
    let as_equation = |(id, literal): &Comparison| {
        term_and_value(clauses.spelling(*id)).filter(|_| literal.sign())
    };
    if core.iter().filter_map(as_equation).count() < LEAST_EQUATIONS {
        return None;
    }
    let mut values: FxHashMap<&Expr, Vec<Int>> = FxHashMap::default();
    for (term, value) in clauses.spellings().filter_map(term_and_value) {
        values.entry(term).or_default().push(value);
    }
    let (mut others, mut intervals) = (Vec::new(), Vec::new());
    for comparison in core {
        match as_equation(comparison).filter(|(term, _)| values[term].len() > 1) {
            Some((term, value)) => {
                let mut values = values[term].clone();
                values.sort();
                values.dedup();
                let ends = [values.partition_point(|other| *other < value); 2];
                intervals.push(Interval {
                    equation: *comparison,
                    term: term.clone(),
                    values,
                    ends,
                });
            }
            None => others.push(*comparison),
        }
    }
    if intervals.len() < LEAST_EQUATIONS {
        return None;
    }
    let constraints = others
        .iter()
        .map(|(id, literal)| clauses.constraint(*id, *literal));
    let mut widening = Widening {
        others: constraints.collect(),
        intervals,
    };
    widening.widen_all();
    let mut conflict = Vec::new();
    for position in widening.conflict()? {
        conflict.push(match position.checked_sub(others.len()) {
            None => others[position],
            Some(bound) => widening.intervals[bound / 2].state_bound(clauses, bound % 2),
        });
    }
    conflict.dedup();
    Some(conflict)
}

/// The two sides of an equation between a term and a numeral.
fn term_and_value(comparison: &Expr) -> Option<(&Expr, Int)> {
    let Expr::Binary(Operator::Equal, left, right) = comparison else {
        return None;
    };
    match (left.constant_value(), right.constant_value()) {
        _ if comparison.any(&Expr::is_division) => None,
        (None, Some(value)) => Some((left, value)),
        (Some(value), None) => Some((right, value)),
        _ => None,
    }
}

impl Interval {
    /// Its lower bound for side 0, and its upper one for side 1.
    fn bound(&self, side: usize) -> [Expr; 2] {
        let (value, term) = (
            Expr::Int(self.values[self.ends[side]].clone()),
            self.term.clone(),
        );
        if side == 0 {
            [value, term]
        } else {
            [term, value]
        }
    }

    /// The comparison for a bound, with the lemmas by which each value within it implies it.
    fn state_bound(&self, clauses: &mut Clauses, side: usize) -> Comparison {
        if self.ends[0] == self.ends[1] {
            return self.equation;
        }
        let [left, right] = self.bound(side);
        let bound = clauses.named_comparison(Operator::LessEqual, left, right);
        let within = &self.values[self.ends[0]..=self.ends[1]];
        for value in within.iter().map(|value| Expr::Int(value.clone())) {
            for (left, right) in [(&self.term, &value), (&value, &self.term)] {
                if let Some(equation) = clauses.find_comparison(&Expr::binary(
                    Operator::Equal,
                    left.clone(),
                    right.clone(),
                )) {
                    clauses.add_implication(equation, bound);
                }
            }
        }
        // Its own equation may spell the numeral in another way.
        clauses.add_implication(self.equation, bound);
        bound
    }
}

impl Widening {
    /// The positions of some constraints that contradict each other: `others`, and then two for each interval.
    fn conflict(&self) -> Option<Vec<usize>> {
        let bounds = self
            .intervals
            .iter()
            .flat_map(|one| [0, 1].map(|side| one.bound(side)));
        let bounds = bounds.map(|[left, right]| {
            Constraint::stating(&Expr::binary(Operator::LessEqual, left, right))
        });
        match arithmetic::solve(self.others.iter().cloned().chain(bounds), false) {
            Err(Failure::Conflict(core)) => Some(core),
            Ok(_) | Err(Failure::TooHard) => None,
        }
    }

    /// Moves the bounds outwards value by value. Those that have furthest to go move first, or the others
    /// would use up the slack.
    fn widen_all(&mut self) {
        let most = self
            .intervals
            .iter()
            .map(|one| one.values.len())
            .max()
            .unwrap_or(0);
        for (side, step) in [(1, 1), (0, -1)] {
            for rank in 0..most.saturating_sub(1) {
                let is_due = |one: &Interval| {
                    rank + 1 < one.values.len()
                        && one.ends[side]
                            == if side == 1 {
                                rank
                            } else {
                                one.values.len() - 1 - rank
                            }
                };
                let due = Vec::from_iter(
                    (0..self.intervals.len()).filter(|at| is_due(&self.intervals[*at])),
                );
                self.widen(&due, side, step);
            }
        }
    }

    /// Moves one end of as many of these intervals as keep the conflict, by bisection.
    fn widen(&mut self, positions: &[usize], side: usize, step: isize) {
        let shift = |intervals: &mut [Interval], step| {
            for at in positions {
                intervals[*at].ends[side] = intervals[*at].ends[side].wrapping_add_signed(step);
            }
        };
        shift(&mut self.intervals, step);
        if positions.is_empty() || self.conflict().is_some() {
            return;
        }
        shift(&mut self.intervals, -step);
        if positions.len() > 1 {
            let (first, second) = positions.split_at(positions.len() / 2);
            self.widen(first, side, step);
            self.widen(second, side, step);
        }
    }
}
