//! Pugh's Omega test, with a solution when there is one and the guilty constraints when not.

use super::journal::{Claim, Journal, Reasons};
use super::rows::{Bound, Row, bounds, cheapest, joined, meet, pivot, tightest, union};
use super::{Constraint, Failure, Linear, Relation, Solution};
use crate::outline::Int;
use dashu_int::ops::{Abs, DivEuclid, Gcd};
use std::collections::BTreeMap;

/// How many constraints one search may handle in all.
const EFFORT: usize = 200_000;

struct Search {
    effort: usize,
    spread: bool,
    journal: Option<Journal>,
}

type Answer = Result<Solution, Failure>;

/// Solves a conjunction. With `spread`, free unknowns get values far apart.
pub fn solve(constraints: impl Iterator<Item = Constraint>, spread: bool) -> Answer {
    Search::new(spread, None).start(constraints)
}

/// Why a conjunction has no solution, if the search finds that it has none.
pub fn refute(constraints: impl Iterator<Item = Constraint>) -> Option<Journal> {
    let mut search = Search::new(false, Some(Journal::default()));
    let answer = search.start(constraints);
    (search.journal).filter(|_| matches!(answer, Err(Failure::Conflict(_))))
}

impl Search {
    fn new(spread: bool, journal: Option<Journal>) -> Search {
        Search {
            effort: EFFORT,
            spread,
            journal,
        }
    }

    fn start(&mut self, constraints: impl Iterator<Item = Constraint>) -> Answer {
        let is_journalled = self.journal.is_some();
        let rows = constraints.enumerate().map(|(index, constraint)| Row {
            form: constraint.form,
            relation: constraint.relation,
            origins: vec![index],
            reasons: Vec::from_iter(is_journalled.then_some((Claim::Given(index), true))),
        });
        self.solve(rows.collect())
    }

    /// With a journal, the reason that `form >= 0` has this truth.
    fn reason(&self, form: &Linear, truth: bool) -> Reasons {
        Vec::from_iter((self.journal.as_ref()).map(|journal| (journal.bound(form), truth)))
    }

    /// Notes that `row` and these truths of `form >= 0` contradict each other.
    fn note(&mut self, row: &Row, bounds: &[(&Linear, bool)]) {
        if let Some(journal) = &mut self.journal {
            let bounds = (bounds.iter()).map(|(form, truth)| (journal.bound(form), *truth));
            journal.refute(joined(&row.reasons, &bounds.collect()));
        }
    }

    /// Notes a step that the rationals would not allow.
    fn note_integral(&mut self) {
        if let Some(journal) = &mut self.journal {
            journal.is_integral = true;
        }
    }

    /// Divides by the coefficients' greatest common divisor. `None` means always true.
    fn reduce(&mut self, mut row: Row) -> Result<Option<Row>, Failure> {
        let Some((_, first)) = row.form.terms.first() else {
            let constant = &row.form.constant;
            let holds = match row.relation {
                Relation::Zero => constant.is_zero(),
                Relation::NonZero => !constant.is_zero(),
                Relation::NonNegative => *constant >= Int::ZERO,
            };
            if holds {
                return Ok(None);
            }
            self.note(&row, &[]);
            return Err(Failure::Conflict(row.origins));
        };
        let divisor = (row.form.terms.iter()).fold(first.abs(), |d, term| d.gcd(&term.1).into());
        if divisor.is_one() {
            return Ok(Some(row));
        }
        let is_exact = (&row.form.constant % &divisor).is_zero();
        (row.form.terms.iter_mut()).for_each(|term| term.1 /= &divisor);
        row.form.constant = row.form.constant.div_euclid(divisor);
        if row.relation == Relation::NonZero {
            // Its two sides will lie further apart than those of the given disequation.
            self.note_integral();
            return Ok(is_exact.then_some(row));
        }
        if is_exact {
            return Ok(Some(row));
        }
        self.note_integral();
        self.note(&row, &[(&row.form, false)]);
        if row.relation == Relation::Zero {
            self.note(&row, &[(&row.form, true)]);
            return Err(Failure::Conflict(row.origins));
        }
        row.reasons = self.reason(&row.form, true);
        Ok(Some(row))
    }

    fn spend(&mut self, amount: usize) -> Result<(), Failure> {
        self.effort = self.effort.checked_sub(amount).ok_or(Failure::TooHard)?;
        Ok(())
    }

    fn reduced(&mut self, rows: Vec<Row>) -> Result<Vec<Row>, Failure> {
        self.spend(rows.len() / 8 + 1)?;
        rows.into_iter()
            .filter_map(|row| self.reduce(row).transpose())
            .collect()
    }

    fn solve(&mut self, rows: Vec<Row>) -> Answer {
        let depth = self.journal.as_ref().map_or(0, Journal::depth);
        let answer = self.substitute(rows);
        if let Some(journal) = &mut self.journal {
            journal.restore(depth);
        }
        answer
    }

    /// Removes the equations by substitution, and solves what is left.
    fn substitute(&mut self, rows: Vec<Row>) -> Answer {
        let mut rows = self.reduced(rows)?;
        let mut solved = Vec::new();
        while let Some(index) = rows.iter().position(|row| row.relation == Relation::Zero) {
            let (unknown, value, exact) = pivot(&rows[index].form);
            let equation = exact.then(|| rows.remove(index));
            if let (Some(journal), false) = (&mut self.journal, exact) {
                journal.change(unknown, &value);
            }
            for row in &mut rows {
                if row.form.substitute(unknown, &value)
                    && let Some(equation) = &equation
                {
                    row.origins = union(&row.origins, &equation.origins);
                    row.reasons = joined(&row.reasons, &equation.reasons);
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
        let sides = [Int::ONE, Int::NEG_ONE]
            .map(|sign| rows[index].form.times(&sign).shifted(&Int::NEG_ONE));
        self.note(&rows[index], &sides.each_ref().map(|form| (form, false)));
        for form in sides {
            let mut side = rows.clone();
            side[index].reasons = self.reason(&form, true);
            side[index].form = form;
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
        let (mut lower, upper) = (bounds(&rows, unknown, true), bounds(&rows, unknown, false));
        self.spend(lower.len() * upper.len())?;
        let widest = (upper.iter()).fold(Int::ONE, |max, up| max.max(up.scale.clone()));
        if self.journal.is_some() {
            for low in &mut lower {
                low.clear = self.above(low, &low.planes(&widest));
            }
        }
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
                return self.splinter(&rows, &lower, &widest);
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

    /// With a journal, why a lower bound holds with at least this much to spare.
    fn above(&self, low: &Bound, gap: &Int) -> Reasons {
        match gap.is_zero() {
            true => low.row.reasons.clone(),
            false => self.reason(&low.row.form.clone().shifted(&-gap), true),
        }
    }

    /// A solution outside the dark shadow lies close above a lower bound: try each such plane.
    fn splinter(&mut self, rows: &[Row], lower: &[Bound], widest: &Int) -> Answer {
        self.note_integral();
        for low in lower {
            let mut gap = low.planes(widest) - Int::ONE;
            while gap >= Int::ZERO {
                let form = low.row.form.clone().shifted(&-&gap);
                let below = self.reason(&form.clone().shifted(&Int::NEG_ONE), false);
                let plane = Row {
                    form,
                    reasons: joined(&self.above(low, &gap), &below),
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
