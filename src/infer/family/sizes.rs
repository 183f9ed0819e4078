//! The outline at the small sizes where guesses are tried: on executions first, and then by Houdini.

use std::collections::BTreeSet;

use crate::infer::budget::{Budget, OutOfTime};
use crate::infer::houdini;
use crate::infer::lemma::{Lemma, Place};
use crate::infer::proof::{Proof, Symmetry};
use crate::infer::samples::{Sample, Samples};
use crate::outline::{
    AssertionRef, Bias, Expr, Footprint, Outline, PointId, Sizes, ThreadId, Unrolled,
};
use crate::parametric;
use std::rc::Rc;

/// The sizes whose executions a guess must admit. The constants take the two values in turn, so that none
/// passes for another. Without the largest, a numeral of the program could pass for a bound on a counter.
const SAMPLED: [[usize; 2]; 5] = [[2, 2], [3, 2], [1, 3], [5, 1], [2, 5]];

/// An outline at one size, with some of its reachable states in a random order.
pub struct Sampled {
    pub unrolled: Unrolled,
    pub samples: Vec<Rc<Sample>>,
}

impl Sampled {
    pub fn at_each_size(outline: &Outline, budget: &mut Budget) -> Result<Vec<Sampled>, OutOfTime> {
        let mut all: Vec<Sampled> = Vec::new();
        for unrolled in SAMPLED
            .into_iter()
            .filter_map(|least| unroll_from(outline, least))
        {
            budget.check_time()?;
            if all
                .iter()
                .all(|other| other.unrolled.sizes != unrolled.sizes)
            {
                let mut samples = Samples::collect_briefly(&unrolled.outline).all;
                // Neighbours are alike, so in order it would take long to meet one that breaks a guess.
                fastrand::Rng::with_seed(0).shuffle(&mut samples);
                all.push(Sampled { unrolled, samples });
            }
        }
        Ok(all)
    }
}

/// The outline at the first sizes from `least` on that the assumptions allow.
fn unroll_from(outline: &Outline, least: [usize; 2]) -> Option<Unrolled> {
    let constants = outline.size_constants();
    let values = |more: usize| {
        least
            .into_iter()
            .cycle()
            .map(move |size| (size + more).into())
    };
    let sizes = (0..12)
        .map(|more| Sizes::from_iter(constants.iter().copied().zip(values(more))))
        .find(|sizes| outline.assumption_against(sizes).is_none())
        .or_else(|| parametric::small_sizes(outline).pop())?;
    parametric::unroll_for_traces(outline, &sizes).ok()
}

/// A guess at one size. It is false where it names an element out of bounds.
///
/// A range with variable ends is followed only over small integers. A guess with such a range is taken
/// to hold beyond those, as the user's assertions are, or it could never follow from them.
pub fn spell_out(
    outline: &Outline,
    unrolled: &Unrolled,
    guess: &Expr,
    member: Option<ThreadId>,
) -> Option<Expr> {
    let is_variable = |end: &Expr| {
        end.has_loose_integer()
            || Footprint::of_formula(end)
                .used
                .iter()
                .any(|id| !unrolled.sizes.contains_key(id))
    };
    let has_open_range = guess.any(&|part| matches!(part, Expr::Ranged(all) if all.range.is_none() || all.ends().iter().any(is_variable)));
    let bias = if has_open_range {
        Bias::Optimistic
    } else {
        Bias::Pessimistic
    };
    unrolled.formula(outline, guess, member, bias)
}

/// The copy that `member` has of a point.
pub fn copy_of(unrolled: &Unrolled, point: PointId, member: ThreadId) -> PointId {
    match unrolled.assertion(AssertionRef::At(point), member) {
        AssertionRef::At(copy) => copy,
        _ => unreachable!("the copy of a point is a point"),
    }
}

/// A size to solve at.
#[derive(Clone, Copy)]
pub struct Size {
    /// The least number of members or elements.
    pub least: usize,
    /// Whether one member of each family takes the steps for all.
    pub uses_symmetry: bool,
}

/// The positions of a few of `guesses` that make the outline valid at one size. Those that are not
/// inductive there join `refuted`, and those in it are not tried.
pub fn solve_at(
    outline: &Outline,
    size: Size,
    guesses: &[Lemma],
    refuted: &mut BTreeSet<usize>,
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, OutOfTime> {
    let Some(unrolled) = unroll_from(outline, [size.least; 2]) else {
        return Ok(None);
    };
    let mut symmetry = Symmetry::default();
    for members in unrolled
        .members
        .iter()
        .filter(|members| size.uses_symmetry && members.len() > 1)
    {
        symmetry
            .idle
            .extend(members[..1].iter().chain(&members[2..]));
        symmetry.ignored.extend(&members[2..]);
    }
    let assumed = unrolled.formula(
        outline,
        &Expr::all(outline.assumptions()),
        None,
        Bias::Optimistic,
    );
    let axioms = assumed.map_or(Vec::new(), |formula| {
        Lemma::split(Place::Invariant, &formula)
    });
    let (mut proof, mut origins) = (
        Proof::up_to(symmetry, Rc::new(unrolled.outline.clone()), &axioms),
        Vec::new(),
    );
    proof.assumes_stated = true;
    for (position, guess) in guesses
        .iter()
        .enumerate()
        .filter(|(position, _)| !refuted.contains(position))
    {
        budget.check_time()?;
        let first = copies(outline, &unrolled, guess)
            .and_then(|(assumed, shown)| proof.add_twins(assumed, shown));
        origins.extend(first.map(|first| (first, position)));
    }
    if !houdini::keep_inductive(&mut proof, budget)? {
        return Ok(None);
    }
    refuted.extend(
        origins
            .iter()
            .filter(|(first, _)| !proof.is_standing(*first))
            .map(|(_, position)| position),
    );
    let mut kept = proof.needed_lemmas();
    budget.reserve_time(true);
    // Running out of time leaves a proof that is only larger.
    let _ = houdini::drop_needless(&mut proof, &mut kept, budget);
    budget.reserve_time(false);
    origins.retain(|(first, _)| kept.contains(first));
    Ok(Some(
        origins.into_iter().map(|(_, position)| position).collect(),
    ))
}

/// The copy that each member has of a guess, as it may be assumed and as it must be shown. Nothing is
/// known of an element out of bounds, so no guess may imply that an index is in bounds without saying so.
fn copies(
    outline: &Outline,
    unrolled: &Unrolled,
    guess: &Lemma,
) -> Option<(Vec<Lemma>, Vec<Lemma>)> {
    let places = match guess.place {
        Place::At(point) => {
            let members = unrolled.members[outline.points[point].thread].iter();
            Vec::from_iter(members.map(|id| (Place::At(copy_of(unrolled, point, *id)), Some(*id))))
        }
        place => vec![(place, None)],
    };
    let (mut assumed, mut shown) = (Vec::new(), Vec::new());
    for (place, member) in places {
        let formula = unrolled.formula(outline, &guess.formula, member, Bias::Optimistic)?;
        if formula != Expr::Bool(true) {
            assumed.push(Lemma { place, formula });
            shown.push(Lemma {
                place,
                formula: spell_out(outline, unrolled, &guess.formula, member)?,
            });
        }
    }
    Some((assumed, shown))
}
