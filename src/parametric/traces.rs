//! What the executions of a parametric outline at small sizes say about its failures.

use super::refute::{Instance, small_sizes};
use crate::diagnostic::Diagnostic;
use crate::explore::{self, Classification, Limits, Reach};
use crate::memory::Counterexample;
use crate::outline::{Extent, Outline, Sizes, Unrolled};
use std::rc::Rc;

/// How many sizes are searched for an execution that breaks a claim, for each constant.
const SIZES_PER_CONSTANT: usize = 4;

/// The outline at `sizes`, if each of its executions is one of the original's.
pub fn unroll_for_traces(outline: &Outline, sizes: &Sizes) -> Result<Unrolled, Diagnostic> {
    let unrolled = outline.unroll(sizes, Extent::EXECUTIONS)?;
    match unrolled.inexact_test {
        None => Ok(unrolled),
        Some(span) => Err(
            Diagnostic::error(span, "this test cannot be spelt out at one size")
                .help("give the array a length, or the range constant ends"),
        ),
    }
}

/// As [`explore::classify`]. A broken claim is at the smallest size, or at `wanted`, and comes with the
/// outline at that size.
pub fn classify(
    outline: &Outline,
    failures: &[(&Instance, &Counterexample)],
    wanted: Option<&Sizes>,
    limits: Limits,
) -> (Classification, Option<Rc<Unrolled>>) {
    let mut reaches = Vec::from_iter(failures.iter().map(|_| {
        Reach::Unsettled(
            "this counterexample is not one of the declared threads and elements alone".into(),
        )
    }));
    for (position, (first, _)) in failures.iter().enumerate() {
        let is_alike =
            |(instance, _): &(&Instance, _)| Rc::ptr_eq(&instance.unrolled, &first.unrolled);
        if failures[..position].iter().any(is_alike)
            || first.has_margin
            || first.unrolled.inexact_test.is_some()
        {
            continue;
        }
        let alike =
            Vec::from_iter((position..failures.len()).filter(|other| is_alike(&failures[*other])));
        let group = Vec::from_iter(
            alike
                .iter()
                .map(|other| (&failures[*other].0.obligation, failures[*other].1)),
        );
        for (other, reach) in alike
            .into_iter()
            .zip(explore::classify(&first.unrolled.outline, &group, limits).failures)
        {
            reaches[other] = at_all_sizes(reach, outline, &first.unrolled);
        }
    }
    let count = (SIZES_PER_CONSTANT * outline.size_constants().len()).max(1);
    let sizes = wanted.map_or_else(|| small_sizes(outline), |sizes| vec![sizes.clone()]);
    let mut specification = Reach::Unsettled("no size could be run".into());
    for unrolled in sizes
        .iter()
        .take(count)
        .map_while(|sizes| unroll_for_traces(outline, sizes).ok())
    {
        specification = at_all_sizes(
            explore::classify(&unrolled.outline, &[], limits).specification,
            outline,
            &unrolled,
        );
        if matches!(specification, Reach::Reached(_)) {
            return (
                Classification {
                    failures: reaches,
                    specification,
                },
                Some(unrolled.into()),
            );
        }
    }
    (
        Classification {
            failures: reaches,
            specification,
        },
        None,
    )
}

/// That nothing is found at one size says little of the others.
fn at_all_sizes<T>(reach: Reach<T>, outline: &Outline, unrolled: &Unrolled) -> Reach<T> {
    match reach {
        Reach::Unreachable if !unrolled.sizes.is_empty() => Reach::Unsettled(format!(
            "none was found with {}",
            outline.show_sizes(&unrolled.sizes)
        )),
        Reach::Unreachable if unrolled.cut_short.is_some() => {
            Reach::Unsettled("none was found among small values".into())
        }
        other => other,
    }
}
