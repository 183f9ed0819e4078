//! Linear equations between counters that hold in every sample at some point.
//!
//! They are the null space of the samples, as in the guess-and-check method.

use crate::infer::clause::equal;
use crate::infer::ghost::{Cell, Instrumented};
use crate::infer::samples::Samples;
use crate::memory::{State, Value};
use crate::outline::{Expr, Int, LocationId, Operator};
use rustc_hash::FxHashSet;

/// A cell is a counter if it takes this many values. Among fewer, equations are accidents.
const MIN_VALUES: usize = 4;
/// The most counters, and the most samples of one point, that are looked at.
const MAX_COUNTERS: usize = 16;
const MAX_SAMPLES: usize = 400;
/// The largest coefficient that is believed.
const MAX_COEFFICIENT: u128 = 100;

/// What the equations offer to a vocabulary.
#[derive(Default)]
pub struct Equations {
    /// Those between variables.
    pub atoms: Vec<Expr>,
    /// Terms for the last value of a location.
    pub values: Vec<(LocationId, Expr)>,
}

/// The equations at each point.
pub fn find_equations(program: &Instrumented, samples: &Samples) -> Equations {
    let is_counter = |cell: &Cell| {
        let values = samples
            .all
            .iter()
            .filter_map(|sample| small_value(&sample.state, *cell));
        values.collect::<FxHashSet<i128>>().len() >= MIN_VALUES
    };
    let cells = Cell::all(&program.outline).filter(|cell| !program.is_phase(*cell));
    let counters: Vec<Cell> = cells.filter(is_counter).take(MAX_COUNTERS).collect();
    let mut equations = Equations::default();
    for indices in program.outline.points.keys().map(|point| samples.at(point)) {
        let rows = indices
            .iter()
            .step_by(indices.len() / MAX_SAMPLES + 1)
            .filter_map(|index| {
                let values = counters
                    .iter()
                    .map(|cell| small_value(&samples.all[*index].state, *cell));
                [Some(1)].into_iter().chain(values).collect()
            });
        for relation in null_space(counters.len() + 1, rows).unwrap_or_default() {
            equations.add(&counters, &relation);
        }
    }
    equations
}

impl Equations {
    /// Adds the equation that has a constant and then a coefficient for each counter.
    fn add(&mut self, counters: &[Cell], relation: &[i128]) {
        let terms = counters
            .iter()
            .zip(&relation[1..])
            .filter(|(_, factor)| **factor != 0);
        let (mut variables, mut locations) = (Vec::new(), Vec::new());
        for (cell, factor) in terms {
            match cell {
                Cell::Variable(id) => variables.push((*factor, Some(Expr::Variable(*id)))),
                Cell::Location(x) => locations.push((*factor, *x)),
            }
        }
        if relation
            .iter()
            .skip(1)
            .any(|factor| factor.unsigned_abs() > MAX_COEFFICIENT)
        {
            return;
        }
        let count = variables.len();
        variables.push((relation[0], None));
        let signed = |sign: i128| {
            variables
                .iter()
                .map(move |(k, term)| (sign * k, term.clone()))
        };
        match locations[..] {
            [] if count > 1 => {
                let [left, right] = [1, -1].map(|sign| sum(signed(sign).filter(|(k, _)| *k > 0)));
                self.atoms.push(equal(left, right));
            }
            [(factor @ (1 | -1), x)] if count > 0 => self.values.push((x, sum(signed(-factor)))),
            _ => {}
        }
    }
}

/// The value of an integer variable, or the last value of a location, if it is small.
fn small_value(state: &State, cell: Cell) -> Option<i128> {
    let value = match cell {
        Cell::Location(x) => &state.memory.last(x).value,
        Cell::Variable(id) => match &state.values[id] {
            Value::Int(value) => value,
            Value::Bool(_) => return None,
        },
    };
    i32::try_from(value).ok().map(i128::from)
}

/// A basis of the vectors that are orthogonal to every row. `None` on overflow.
pub fn null_space(width: usize, rows: impl Iterator<Item = Vec<i128>>) -> Option<Vec<Vec<i128>>> {
    let unit = |one| (0..width).map(|index| i128::from(index == one)).collect();
    let mut basis: Vec<Vec<i128>> = (0..width).map(unit).collect();
    for row in rows {
        let dot = |vector: &[i128]| {
            (vector.iter().zip(&row))
                .try_fold(0, |sum: i128, (a, b)| sum.checked_add(a.checked_mul(*b)?))
        };
        let Some(position) = basis.iter().position(|vector| dot(vector) != Some(0)) else {
            continue;
        };
        // One step of fraction-free Gaussian elimination: the rest become orthogonal to this row.
        let pivot = basis.remove(position);
        for vector in &mut basis {
            let (own, theirs) = (dot(vector)?, dot(&pivot)?);
            for (entry, other) in vector.iter_mut().zip(&pivot) {
                *entry = entry
                    .checked_mul(theirs)?
                    .checked_sub(other.checked_mul(own)?)?;
            }
            let divisor = vector.iter().fold(0, |divisor, entry| gcd(divisor, *entry));
            vector.iter_mut().for_each(|entry| *entry /= divisor);
        }
    }
    Some(basis)
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// The sum of multiples of terms. A missing term is 1.
fn sum(terms: impl Iterator<Item = (i128, Option<Expr>)>) -> Expr {
    let mut terms: Vec<_> = terms.filter(|(factor, _)| *factor != 0).collect();
    terms.sort_by_key(|(factor, _)| *factor < 0);
    let multiple = |factor: i128, term| match term {
        None => Expr::Int(Int::from(factor)),
        Some(term) if factor == 1 => term,
        Some(term) => Expr::binary(Operator::Multiply, Expr::Int(Int::from(factor)), term),
    };
    let total = terms.into_iter().fold(None, |total, (factor, term)| {
        let sign = if factor < 0 {
            Operator::Subtract
        } else {
            Operator::Add
        };
        Some(match total {
            None => multiple(factor, term),
            Some(total) => Expr::binary(sign, total, multiple(factor.abs(), term)),
        })
    });
    total.unwrap_or(Expr::Int(Int::ZERO))
}
