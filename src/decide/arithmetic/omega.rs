//! Pugh's Omega test, with a solution when there is one and the guilty constraints when not.

use super::{Constraint, Failure, Linear, Relation, Solution, Unknown};
use crate::outline::Int;
use dashu_int::ops::{Abs, DivEuclid, Gcd};
use std::collections::BTreeMap;

/// How many constraints one search may handle in all.
const EFFORT: usize = 200_000;

/// A constraint, and the positions of the given ones that it follows from.
#[derive(Clone)]
struct Row {
    form: Linear,
    relation: Relation,
    origins: Vec<usize>,
}

/// A bound on the unknown being eliminated: `scale * x + rest >= 0`, or `rest - scale * x >= 0`.
struct Bound<'a> {
    scale: Int,
    rest: Linear,
    row: &'a Row,
}

struct Search {
    effort: usize,
    spread: bool,
}

type Answer = Result<Solution, Failure>;

/// Solves a conjunction. With `spread`, free unknowns get values far apart.
pub fn solve(constraints: impl Iterator<Item = Constraint>, spread: bool) -> Answer {
    let rows = constraints.enumerate().map(|(index, constraint)| Row {
        form: constraint.form,
        relation: constraint.relation,
        origins: vec![index],
    });
    let mut search = Search {
        effort: EFFORT,
        spread,
    };
    search.solve(rows.collect())
}

fn union(left: &[usize], right: &[usize]) -> Vec<usize> {
    let mut all = [left, right].concat();
    all.sort_unstable();
    all.dedup();
    all
}

impl Row {
    /// Divides by the coefficients' greatest common divisor. `None` means always true.
    fn reduced(mut self) -> Result<Option<Row>, Failure> {
        let Some((_, first)) = self.form.terms.first() else {
            let constant = &self.form.constant;
            let holds = match self.relation {
                Relation::Zero => constant.is_zero(),
                Relation::NonZero => !constant.is_zero(),
                Relation::NonNegative => *constant >= Int::ZERO,
            };
            return if holds {
                Ok(None)
            } else {
                Err(Failure::Conflict(self.origins))
            };
        };
        let divisor = (self.form.terms.iter()).fold(first.abs(), |d, term| d.gcd(&term.1).into());
        if divisor.is_one() {
            return Ok(Some(self));
        }
        match (self.relation, (&self.form.constant % &divisor).is_zero()) {
            (Relation::Zero, false) => return Err(Failure::Conflict(self.origins)),
            (Relation::NonZero, false) => return Ok(None),
            _ => {}
        }
        self.form
            .terms
            .iter_mut()
            .for_each(|term| term.1 /= &divisor);
        self.form.constant = self.form.constant.div_euclid(divisor);
        Ok(Some(self))
    }
}

impl Search {
    fn spend(&mut self, amount: usize) -> Result<(), Failure> {
        self.effort = self.effort.checked_sub(amount).ok_or(Failure::TooHard)?;
        Ok(())
    }

    fn reduced(&mut self, rows: Vec<Row>) -> Result<Vec<Row>, Failure> {
        self.spend(rows.len() / 8 + 1)?;
        rows.into_iter()
            .filter_map(|row| row.reduced().transpose())
            .collect()
    }

    /// Removes the equations by substitution, and solves what is left.
    fn solve(&mut self, rows: Vec<Row>) -> Answer {
        let mut rows = self.reduced(rows)?;
        let mut solved = Vec::new();
        while let Some(index) = rows.iter().position(|row| row.relation == Relation::Zero) {
            let (unknown, value, exact) = pivot(&rows[index].form);
            let origins = if exact {
                rows.remove(index).origins
            } else {
                Vec::new()
            };
            for row in &mut rows {
                if row.form.substitute(unknown, &value) {
                    row.origins = union(&row.origins, &origins);
                }
            }
            solved.push((unknown, value));
            rows = self.reduced(rows)?;
        }
        let mut solution = self.separate(rows)?;
        for (unknown, value) in solved.into_iter().rev() {
            solution.values.insert(unknown, solution.evaluate(&value));
        }
        Ok(solution)
    }

    /// Solves the inequalities, then splits on a disequation only if the solution breaks it.
    fn separate(&mut self, rows: Vec<Row>) -> Answer {
        let is_apart = |row: &&Row| row.relation == Relation::NonZero;
        let bounds = rows.iter().filter(|row| !is_apart(row)).cloned().collect();
        let mut solution = self.eliminate(bounds)?;
        let apart: Vec<&Row> = rows.iter().filter(is_apart).collect();
        let is_bounded = |unknown| {
            (rows.iter()).any(|row| !is_apart(&row) && row.form.coefficient(unknown).is_some())
        };
        for row in &apart {
            let free = row
                .form
                .terms
                .iter()
                .map(|term| term.0)
                .find(|u| !is_bounded(*u));
            if let Some(unknown) = free {
                let broken = |solution: &Solution| {
                    let mut touched = apart
                        .iter()
                        .filter(|r| r.form.coefficient(unknown).is_some());
                    touched.any(|row| solution.evaluate(&row.form).is_zero())
                };
                while broken(&solution) {
                    solution.values.insert(unknown, solution.value(unknown) + 1);
                }
            }
        }
        let is_broken = |row: &Row| is_apart(&row) && solution.evaluate(&row.form).is_zero();
        let Some(index) = rows.iter().position(is_broken) else {
            return Ok(solution);
        };
        let mut guilty = Vec::new();
        for sign in [Int::ONE, Int::NEG_ONE] {
            let mut side = rows.clone();
            side[index].form = rows[index].form.times(&sign).shifted(&Int::NEG_ONE);
            side[index].relation = Relation::NonNegative;
            match self.solve(side) {
                Err(Failure::Conflict(found))
                    if rows[index]
                        .origins
                        .iter()
                        .all(|origin| found.contains(origin)) =>
                {
                    guilty = union(&guilty, &found);
                }
                answer => return answer,
            }
        }
        Err(Failure::Conflict(guilty))
    }

    /// Fourier-Motzkin elimination over the integers.
    fn eliminate(&mut self, rows: Vec<Row>) -> Answer {
        let rows = tightest(self.reduced(rows)?);
        let Some(unknown) = cheapest(&rows) else {
            return Ok(Solution {
                values: BTreeMap::new(),
                spread: self.spread,
            });
        };
        let (lower, upper) = (bounds(&rows, unknown, true), bounds(&rows, unknown, false));
        self.spend(lower.len() * upper.len())?;
        let shadow = |dark: bool| {
            let rest = rows
                .iter()
                .filter(|row| row.form.coefficient(unknown).is_none());
            let pairs =
                (lower.iter()).flat_map(|low| upper.iter().map(move |up| meet(low, up, dark)));
            rest.cloned().chain(pairs).collect()
        };
        let is_unit = |bounds: &[Bound]| bounds.iter().all(|bound| bound.scale.is_one());
        let mut solution = match self.eliminate(shadow(true)) {
            Err(Failure::Conflict(_)) if !is_unit(&lower) && !is_unit(&upper) => {
                self.eliminate(shadow(false))?;
                return self.splinter(&rows, &lower, &upper);
            }
            answer => answer?,
        };
        let limit = |bound: &Bound| solution.evaluate(&bound.rest).div_euclid(&bound.scale);
        let value = lower
            .iter()
            .fold(solution.value(unknown), |v, low| v.max(-limit(low)));
        let value = upper.iter().fold(value, |v, up| v.min(limit(up)));
        solution.values.insert(unknown, value);
        Ok(solution)
    }

    /// A solution outside the dark shadow lies close above a lower bound: try each such plane.
    fn splinter(&mut self, rows: &[Row], lower: &[Bound], upper: &[Bound]) -> Answer {
        let widest = upper
            .iter()
            .fold(Int::ONE, |max, up| max.max(up.scale.clone()));
        for low in lower {
            let mut gap = (&low.scale * &widest - &low.scale - &widest).div_euclid(&widest);
            while gap >= Int::ZERO {
                let plane = Row {
                    form: low.row.form.clone().shifted(&-&gap),
                    relation: Relation::Zero,
                    origins: Vec::new(),
                };
                match self.solve([rows, &[plane]].concat()) {
                    Err(Failure::Conflict(_)) => gap -= 1,
                    answer => return answer,
                }
            }
        }
        let origins = rows
            .iter()
            .fold(Vec::new(), |all, row| union(&all, &row.origins));
        Err(Failure::Conflict(origins))
    }
}

/// What to put for one unknown of the equation `form = 0`, and whether that solves it.
///
/// If no coefficient is a unit, this is a change of variable that makes the others smaller.
fn pivot(form: &Linear) -> (Unknown, Linear, bool) {
    let (unknown, scale) = (form.terms.iter().rev())
        .min_by_key(|term| (&term.1).abs())
        .expect("a reduced equation has an unknown");
    let mut value = form.clone();
    value
        .terms
        .iter_mut()
        .for_each(|term| term.1 = -(&term.1).div_euclid(scale));
    value
        .terms
        .retain(|term| term.0 != *unknown && !term.1.is_zero());
    value.constant = -value.constant.div_euclid(scale);
    let exact = scale.abs().is_one();
    if !exact {
        let itself = Linear {
            terms: vec![(*unknown, Int::ONE)],
            constant: Int::ZERO,
        };
        value = value.plus(&Int::ONE, &itself);
    }
    (*unknown, value, exact)
}

/// Of parallel inequalities, keeps the strongest.
fn tightest(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by(|a, b| (&a.form.terms, &a.form.constant).cmp(&(&b.form.terms, &b.form.constant)));
    rows.dedup_by(|later, first| later.form.terms == first.form.terms);
    rows
}

/// The unknown whose elimination makes the fewest rows, with unit coefficients if possible.
fn cheapest(rows: &[Row]) -> Option<Unknown> {
    let mut sides: BTreeMap<Unknown, [(usize, bool); 2]> = BTreeMap::new();
    for (unknown, coefficient) in rows.iter().flat_map(|row| &row.form.terms) {
        let side = &mut sides.entry(*unknown).or_default()[usize::from(*coefficient > Int::ZERO)];
        *side = (side.0 + 1, side.1 || !coefficient.abs().is_one());
    }
    let cost = |[up, low]: [(usize, bool); 2]| (up.1 && low.1, up.0 * low.0);
    sides
        .into_iter()
        .min_by_key(|entry| cost(entry.1))
        .map(|entry| entry.0)
}

fn bounds<'a>(rows: &'a [Row], unknown: Unknown, lower: bool) -> Vec<Bound<'a>> {
    let bound = |row: &'a Row| {
        let coefficient = row.form.coefficient(unknown)?;
        ((*coefficient > Int::ZERO) == lower).then(|| Bound {
            scale: coefficient.abs(),
            rest: row.form.without(unknown),
            row,
        })
    };
    rows.iter().filter_map(bound).collect()
}

/// That a real number, or with `dark` surely an integer, lies between two bounds.
fn meet(low: &Bound, up: &Bound, dark: bool) -> Row {
    let margin = if dark {
        (&low.scale - 1) * (&up.scale - 1)
    } else {
        Int::ZERO
    };
    Row {
        form: low
            .rest
            .times(&up.scale)
            .plus(&low.scale, &up.rest)
            .shifted(&-margin),
        relation: Relation::NonNegative,
        origins: union(&low.row.origins, &up.row.origins),
    }
}
