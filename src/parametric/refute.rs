//! Counterexamples to a parametric outline, at the smallest sizes that have one.

use super::triple::{Triple, triples_at};
use crate::decide::{self, Verdict};
use crate::diagnostic::Diagnostic;
use crate::memory::Counterexample;
use crate::outline::{Extent, Int, Obligation, Outline, Sizes, ThreadId, Unrolled};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many sizes are tried for each constant that sizes depend on.
const SIZES_PER_CONSTANT: usize = 9;
/// How many valuations are looked at to find those that meet the assumptions.
const MAX_VALUATIONS: usize = 20_000;
/// Small values are enough for nearly every counterexample, and each more makes formulas longer.
const WINDOW: usize = 5;

/// Past the first sizes, a triple with more terms than this ends the search. To show that one of them holds,
/// the solver may go through the members' states in every combination.
const MAX_TERMS: usize = 4_000;

/// An obligation of an outline at one size, and for particular members.
#[derive(Clone, Debug)]
pub struct Instance {
    pub unrolled: Rc<Unrolled>,
    pub obligation: Obligation,
    /// The thread of the unrolled outline for each [`Member`](super::Member) that takes part.
    pub members: [Option<ThreadId>; 2],
    /// Whether it has elements or threads beyond the declared ones.
    pub has_margin: bool,
}

pub struct Refuter<'a> {
    outline: &'a Outline,
    sizes: Option<Vec<Sizes>>,
    /// By position in `sizes`, without and with a margin.
    unrolled: FxHashMap<(usize, bool), Result<Rc<Unrolled>, Diagnostic>>,
    /// The position at which the last search met a triple that was too large.
    stopped_at: Option<usize>,
}

/// The first sizes that no assumption is against, by rising total. None is negative.
pub fn small_sizes(outline: &Outline) -> Vec<Sizes> {
    let constants = Vec::from_iter(outline.size_constants());
    let wanted = (SIZES_PER_CONSTANT * constants.len()).max(1);
    let totals = 0..if constants.is_empty() {
        1
    } else {
        MAX_VALUATIONS
    };
    let valuations = totals
        .flat_map(|total| with_total(total, constants.len()))
        .take(MAX_VALUATIONS);
    let sizes = valuations.map(|values| {
        Sizes::from_iter(
            constants
                .iter()
                .copied()
                .zip(values.into_iter().map(Int::from)),
        )
    });
    sizes
        .filter(|sizes| outline.assumption_against(sizes).is_none())
        .take(wanted)
        .collect()
}

/// Each list of `length` naturals with this total.
fn with_total(total: usize, length: usize) -> Box<dyn Iterator<Item = Vec<usize>>> {
    match length {
        0 | 1 => Box::new(std::iter::once(vec![total; length])),
        _ => Box::new((0..=total).flat_map(move |first| {
            with_total(total - first, length - 1).map(move |rest| [vec![first], rest].concat())
        })),
    }
}

impl<'a> Refuter<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        Refuter {
            outline,
            sizes: None,
            stopped_at: None,
            unrolled: FxHashMap::default(),
        }
    }

    /// A counterexample at the first of these positions of [`small_sizes`] that has one.
    pub fn refute(
        &mut self,
        obligation: &Obligation,
        positions: std::ops::Range<usize>,
    ) -> Option<(Instance, Box<Counterexample>)> {
        self.stopped_at = None;
        let outline = self.outline;
        let sizes = self.sizes.get_or_insert_with(|| small_sizes(outline));
        for (position, sizes) in sizes
            .iter()
            .enumerate()
            .filter(|(position, _)| positions.contains(position))
        {
            for has_margin in [false, true] {
                let unroll = || {
                    outline
                        .unroll(
                            sizes,
                            Extent {
                                window: WINDOW,
                                has_margin,
                            },
                        )
                        .map(Rc::new)
                };
                let Ok(unrolled) = self
                    .unrolled
                    .entry((position, has_margin))
                    .or_insert_with(unroll)
                else {
                    continue;
                };
                for Triple {
                    obligation,
                    members,
                    hypotheses,
                    goal,
                } in triples_at(outline, unrolled, obligation)
                {
                    let mut terms = 0;
                    hypotheses
                        .iter()
                        .for_each(|one| one.walk(&mut |_| terms += 1));
                    if positions.start > 0 && terms > MAX_TERMS {
                        self.stopped_at = Some(position);
                        return None;
                    }
                    let command = obligation.command.map(|id| &unrolled.outline.commands[id]);
                    if let Verdict::Invalid(counterexample) =
                        decide::decide_triple(&unrolled.outline, &hypotheses, command, &goal)
                    {
                        return Some((
                            Instance {
                                unrolled: unrolled.clone(),
                                obligation,
                                members,
                                has_margin,
                            },
                            counterexample,
                        ));
                    }
                }
            }
        }
        None
    }

    /// Why no counterexample was found, as the end of a sentence.
    pub fn what_was_tried(&self) -> String {
        let sizes = self.sizes.as_deref().unwrap_or_default();
        let tried = sizes.iter().enumerate().take_while(|(position, _)| {
            matches!(self.unrolled.get(&(*position, false)), Some(Ok(_)))
                && self.stopped_at != Some(*position)
        });
        match (tried.last(), self.unrolled.get(&(0, false))) {
            (Some((_, last)), _) if last.is_empty() => "no counterexample was found".into(),
            (Some((_, last)), _) => format!(
                "no counterexample was found up to {}",
                self.outline.show_sizes(last)
            ),
            (None, Some(Err(error))) => {
                format!("no counterexample could be looked for: {}", error.message)
            }
            (None, _) => "no small size meets the assumptions".into(),
        }
    }
}
