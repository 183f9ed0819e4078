//! The constraints that the Omega test works on, and how it combines them.

use super::proof_log::Reasons;
use super::{Linear, Relation, Unknown};
use crate::outline::Int;
use dashu_int::ops::{Abs, DivEuclid};
use std::collections::BTreeMap;

/// A constraint, and the positions of the given ones that it follows from.
#[derive(Clone)]
pub struct Row {
    pub form: Linear,
    pub relation: Relation,
    pub origins: Vec<usize>,
    /// With a proof log, what it follows from over the rationals.
    pub reasons: Reasons,
}

/// A bound on the unknown being eliminated: `scale * x + rest >= 0`, or `rest - scale * x >= 0`.
pub struct Bound<'a> {
    pub scale: Int,
    pub rest: Linear,
    pub row: &'a Row,
    /// With a proof log, why the bound holds with room for the dark shadow.
    pub clear: Reasons,
}

/// The positions in either list.
pub fn union(left: &[usize], right: &[usize]) -> Vec<usize> {
    let mut all = [left, right].concat();
    all.sort_unstable();
    all.dedup();
    all
}

/// The reasons in either list.
pub fn merge_reasons(left: &Reasons, right: &Reasons) -> Reasons {
    let more = right.iter().filter(|reason| !left.contains(reason));
    left.iter().chain(more).cloned().collect()
}

impl Bound<'_> {
    /// How many planes lie between a lower bound and the dark shadow, given the largest upper scale.
    pub fn planes(&self, widest: &Int) -> Int {
        (&self.scale * widest - &self.scale).div_euclid(widest)
    }
}

/// What to put for one unknown of the equation `form = 0`, and whether that solves it.
///
/// If no coefficient is a unit, this is a change of variable that makes the others smaller.
pub fn pivot(form: &Linear) -> (Unknown, Linear, bool) {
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
pub fn drop_weaker_parallels(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by(|a, b| (&a.form.terms, &a.form.constant).cmp(&(&b.form.terms, &b.form.constant)));
    rows.dedup_by(|later, first| later.form.terms == first.form.terms);
    rows
}

/// The unknown whose elimination makes the fewest rows, with unit coefficients if possible.
pub fn cheapest_unknown(rows: &[Row]) -> Option<Unknown> {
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

/// The lower bounds on an unknown, or else the upper ones.
pub fn bounds<'a>(rows: &'a [Row], unknown: Unknown, lower: bool) -> Vec<Bound<'a>> {
    let bound = |row: &'a Row| {
        let coefficient = row.form.coefficient(unknown)?;
        ((*coefficient > Int::ZERO) == lower).then(|| Bound {
            scale: coefficient.abs(),
            rest: row.form.without(unknown),
            row,
            clear: Reasons::new(),
        })
    };
    rows.iter().filter_map(bound).collect()
}

/// That a real number, or with `dark` surely an integer, lies between two bounds.
pub fn combine_bounds(low: &Bound, up: &Bound, dark: bool) -> Row {
    let margin = if dark {
        (&low.scale - 1) * (&up.scale - 1)
    } else {
        Int::ZERO
    };
    let reasons = if margin.is_zero() {
        &low.row.reasons
    } else {
        &low.clear
    };
    Row {
        form: low
            .rest
            .times(&up.scale)
            .plus(&low.scale, &up.rest)
            .shifted(&-margin),
        relation: Relation::NonNegative,
        origins: union(&low.row.origins, &up.row.origins),
        reasons: merge_reasons(reasons, &up.row.reasons),
    }
}
