//! Pugh's Omega test, with a solution when there is one and an unsatisfiable core when not.

use super::proof_log::{ProofLog, Proposition, Reasons};
use super::rows::{
    Bound, Row, bounds, cheapest_unknown, combine_bounds, drop_weaker_parallels, merge_reasons,
    pivot, union,
};
use super::{Constraint, Failure, Linear, Relation, Solution};
use crate::decide::components::{FEW, components};
use crate::outline::Int;
use dashu_int::ops::{Abs, DivEuclid, Gcd};
use std::collections::BTreeMap;

/// How many constraints one search may handle in all.
const MAX_EFFORT: usize = 200_000;

struct OmegaTest {
    effort: usize,
    spread: bool,
    log: Option<ProofLog>,
}

type Answer = Result<Solution, Failure>;

/// Solves a conjunction. With `spread`, free unknowns get values far apart.
pub fn solve(constraints: impl Iterator<Item = Constraint>, spread: bool) -> Answer {
    let constraints = Vec::from_iter(constraints);
    if constraints.len() <= FEW {
        return OmegaTest::new(spread, None).solve_constraints(constraints.into_iter());
    }
    // Each elimination goes through all rows, so rows that share no unknown are solved apart.
    let roots = components(
        constraints
            .iter()
            .map(|one| one.form.terms.iter().map(|term| term.0)),
    );
    let mut rows = Vec::from_iter(roots.into_iter().zip(constraints.into_iter().enumerate()));
    rows.sort_by_key(|(root, _)| *root);
    let (mut search, mut solution) = (
        OmegaTest::new(spread, None),
        Solution {
            values: BTreeMap::new(),
            spread,
        },
    );
    for part in rows.chunk_by_mut(|(one, _), (next, _)| one == next) {
        let part = part.iter_mut().map(|(_, (index, constraint))| Row {
            form: std::mem::take(&mut constraint.form),
            relation: constraint.relation,
            origins: vec![*index],
            reasons: Vec::new(),
        });
        solution
            .values
            .extend(search.solve_rows(part.collect())?.values);
    }
    Ok(solution)
}

/// Why a conjunction has no solution, if the search finds that it has none.
pub fn refute(constraints: impl Iterator<Item = Constraint>) -> Option<ProofLog> {
    let mut search = OmegaTest::new(false, Some(ProofLog::default()));
    let answer = search.solve_constraints(constraints);
    (search.log).filter(|_| matches!(answer, Err(Failure::Conflict(_))))
}

impl OmegaTest {
    fn new(spread: bool, log: Option<ProofLog>) -> OmegaTest {
        OmegaTest {
            effort: MAX_EFFORT,
            spread,
            log,
        }
    }

    fn solve_constraints(&mut self, constraints: impl Iterator<Item = Constraint>) -> Answer {
        let is_logged = self.log.is_some();
        let rows = constraints.enumerate().map(|(index, constraint)| Row {
            form: constraint.form,
            relation: constraint.relation,
            origins: vec![index],
            reasons: Vec::from_iter(is_logged.then_some((Proposition::Given(index), true))),
        });
        self.solve_rows(rows.collect())
    }

    /// With a proof log, the reason that `form >= 0` has this truth.
    fn reason_for(&self, form: &Linear, truth: bool) -> Reasons {
        Vec::from_iter(self.log.as_ref().map(|log| (log.bound(form), truth)))
    }

    /// Notes that `row` and these truths of `form >= 0` contradict each other.
    fn log_conflict(&mut self, row: &Row, bounds: &[(&Linear, bool)]) {
        if let Some(log) = &mut self.log {
            let bounds = bounds.iter().map(|(form, truth)| (log.bound(form), *truth));
            log.add_conflict(merge_reasons(&row.reasons, &bounds.collect()));
        }
    }

    /// Notes a step that the rationals would not allow.
    fn log_integral_step(&mut self) {
        if let Some(log) = &mut self.log {
            log.is_integral = true;
        }
    }

    /// Divides by the coefficients' greatest common divisor. `None` means always true.
    fn normalise(&mut self, mut row: Row) -> Result<Option<Row>, Failure> {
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
            self.log_conflict(&row, &[]);
            return Err(Failure::Conflict(row.origins));
        };
        if row
            .form
            .terms
            .iter()
            .any(|term| term.1.is_one() || term.1 == Int::NEG_ONE)
        {
            return Ok(Some(row));
        }
        let divisor = row
            .form
            .terms
            .iter()
            .fold(first.abs(), |d, term| d.gcd(&term.1).into());
        if divisor.is_one() {
            return Ok(Some(row));
        }
        let is_exact = (&row.form.constant % &divisor).is_zero();
        row.form
            .terms
            .iter_mut()
            .for_each(|term| term.1 /= &divisor);
        row.form.constant = row.form.constant.div_euclid(divisor);
        if row.relation == Relation::NonZero {
            // Its two sides will lie further apart than those of the given disequation.
            self.log_integral_step();
            return Ok(is_exact.then_some(row));
        }
        if is_exact {
            return Ok(Some(row));
        }
        self.log_integral_step();
        self.log_conflict(&row, &[(&row.form, false)]);
        if row.relation == Relation::Zero {
            self.log_conflict(&row, &[(&row.form, true)]);
            return Err(Failure::Conflict(row.origins));
        }
        row.reasons = self.reason_for(&row.form, true);
        Ok(Some(row))
    }

    fn spend_effort(&mut self, amount: usize) -> Result<(), Failure> {
        self.effort = self.effort.checked_sub(amount).ok_or(Failure::TooHard)?;
        Ok(())
    }

    fn normalise_all(&mut self, rows: Vec<Row>) -> Result<Vec<Row>, Failure> {
        self.spend_effort(rows.len() / 8 + 1)?;
        rows.into_iter()
            .filter_map(|row| self.normalise(row).transpose())
            .collect()
    }

    fn solve_rows(&mut self, rows: Vec<Row>) -> Answer {
        let depth = self.log.as_ref().map_or(0, ProofLog::depth);
        let answer = self.eliminate_equations(rows);
        if let Some(log) = &mut self.log {
            log.restore(depth);
        }
        answer
    }

    /// Removes the equations by substitution, and solves what is left.
    fn eliminate_equations(&mut self, rows: Vec<Row>) -> Answer {
        let mut rows = self.normalise_all(rows)?;
        let mut solved = Vec::new();
        while let Some(index) = rows.iter().position(|row| row.relation == Relation::Zero) {
            let (unknown, value, exact) = pivot(&rows[index].form);
            let equation = exact.then(|| rows.remove(index));
            if let (Some(log), false) = (&mut self.log, exact) {
                log.change_variable(unknown, &value);
            }
            for row in &mut rows {
                if row.form.substitute(unknown, &value)
                    && let Some(equation) = &equation
                {
                    row.origins = union(&row.origins, &equation.origins);
                    row.reasons = merge_reasons(&row.reasons, &equation.reasons);
                }
            }
            solved.push((unknown, value));
            rows = self.normalise_all(rows)?;
        }
        let mut solution = self.split_disequations(rows)?;
        for (unknown, value) in solved.into_iter().rev() {
            solution.values.insert(unknown, solution.evaluate(&value));
        }
        Ok(solution)
    }

    /// Solves the inequalities, then splits on a disequation only if the solution breaks it.
    fn split_disequations(&mut self, rows: Vec<Row>) -> Answer {
        let is_apart = |row: &&Row| row.relation == Relation::NonZero;
        let bounds = rows.iter().filter(|row| !is_apart(row)).cloned().collect();
        let mut solution = self.eliminate_inequalities(bounds)?;
        let apart: Vec<&Row> = rows.iter().filter(is_apart).collect();
        let is_bounded = |unknown| {
            rows.iter()
                .any(|row| !is_apart(&row) && row.form.coefficient(unknown).is_some())
        };
        for row in &apart {
            let free = row
                .form
                .terms
                .iter()
                .map(|term| term.0)
                .find(|u| !is_bounded(*u));
            // An unknown that no inequality bounds can step aside, which saves a split.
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
        let mut core = Vec::new();
        let sides = [Int::ONE, Int::NEG_ONE]
            .map(|sign| rows[index].form.times(&sign).shifted(&Int::NEG_ONE));
        self.log_conflict(&rows[index], &sides.each_ref().map(|form| (form, false)));
        for form in sides {
            let mut side = rows.clone();
            side[index].reasons = self.reason_for(&form, true);
            side[index].form = form;
            side[index].relation = Relation::NonNegative;
            match self.solve_rows(side) {
                // A conflict that does not use this side refutes the other side too.
                Err(Failure::Conflict(found))
                    if rows[index]
                        .origins
                        .iter()
                        .all(|origin| found.contains(origin)) =>
                {
                    core = union(&core, &found);
                }
                answer => return answer,
            }
        }
        Err(Failure::Conflict(core))
    }

    /// Fourier-Motzkin elimination over the integers.
    fn eliminate_inequalities(&mut self, rows: Vec<Row>) -> Answer {
        let rows = drop_weaker_parallels(self.normalise_all(rows)?);
        let Some(unknown) = cheapest_unknown(&rows) else {
            return Ok(Solution {
                values: BTreeMap::new(),
                spread: self.spread,
            });
        };
        let (rows, mut rest): (Vec<Row>, Vec<Row>) = rows
            .into_iter()
            .partition(|row| row.form.coefficient(unknown).is_some());
        let (mut lower, upper) = (bounds(&rows, unknown, true), bounds(&rows, unknown, false));
        self.spend_effort(lower.len() * upper.len())?;
        let widest = upper
            .iter()
            .fold(Int::ONE, |max, up| max.max(up.scale.clone()));
        if self.log.is_some() {
            for low in &mut lower {
                low.clear = self.reason_for_margin(low, &low.planes(&widest));
            }
        }
        let shadow = |mut rest: Vec<Row>, dark: bool| {
            rest.extend(
                lower
                    .iter()
                    .flat_map(|low| upper.iter().map(move |up| combine_bounds(low, up, dark))),
            );
            rest
        };
        // With unit coefficients on one side the dark shadow is the real one, and so is exact.
        let is_unit = |bounds: &[Bound]| bounds.iter().all(|bound| bound.scale.is_one());
        let is_exact = is_unit(&lower) || is_unit(&upper);
        let others = if is_exact {
            std::mem::take(&mut rest)
        } else {
            rest.clone()
        };
        let mut solution = match self.eliminate_inequalities(shadow(others, true)) {
            Err(Failure::Conflict(_)) if !is_exact => {
                self.eliminate_inequalities(shadow(rest.clone(), false))?;
                return self.search_splinters(&[&rows[..], &rest].concat(), &lower, &widest);
            }
            answer => answer?,
        };
        // The dark shadow holds, so some integer lies between all the bounds.
        let limit = |bound: &Bound| solution.evaluate(&bound.rest).div_euclid(&bound.scale);
        let value = lower
            .iter()
            .fold(solution.value(unknown), |v, low| v.max(-limit(low)));
        let value = upper.iter().fold(value, |v, up| v.min(limit(up)));
        solution.values.insert(unknown, value);
        Ok(solution)
    }

    /// With a proof log, why a lower bound holds with at least this much to spare.
    fn reason_for_margin(&self, low: &Bound, gap: &Int) -> Reasons {
        match gap.is_zero() {
            true => low.row.reasons.clone(),
            false => self.reason_for(&low.row.form.clone().shifted(&-gap), true),
        }
    }

    /// A solution outside the dark shadow lies close above a lower bound: try each such plane.
    fn search_splinters(&mut self, rows: &[Row], lower: &[Bound], widest: &Int) -> Answer {
        self.log_integral_step();
        for low in lower {
            let mut gap = low.planes(widest) - Int::ONE;
            while gap >= Int::ZERO {
                let form = low.row.form.clone().shifted(&-&gap);
                let below = self.reason_for(&form.clone().shifted(&Int::NEG_ONE), false);
                let plane = Row {
                    form,
                    reasons: merge_reasons(&self.reason_for_margin(low, &gap), &below),
                    relation: Relation::Zero,
                    origins: Vec::new(),
                };
                match self.solve_rows([rows, &[plane]].concat()) {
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
