//! Conditions on the control state that are short to write: a stretch of phases for each thread.
//!
//! They are grown as in the *expand* step of two-level logic minimisation.

use super::space::{ControlSet, ControlSpace};
use crate::outline::{IdVec, ThreadId};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// The control states in which each thread is within its stretch.
#[derive(Clone, Debug)]
pub struct Guard {
    /// A stretch may wrap round, and so say where a thread is not. `None` allows every phase.
    pub stretches: IdVec<ThreadId, Option<BTreeSet<usize>>>,
    pub controls: ControlSet,
}

impl Guard {
    /// Guards within `allowed` that together have all of `wanted`, which must be allowed.
    pub fn cover(space: &ControlSpace, wanted: &ControlSet, allowed: &ControlSet) -> Vec<Guard> {
        let (mut left, mut guards) = (wanted.clone(), Vec::<Guard>::new());
        while let Some(seed) = left.minimum() {
            let each = space
                .phases
                .keys()
                .map(|first| Guard::expand(space, seed, allowed, first));
            let best = each.min_by_key(|guard| {
                (
                    Reverse(guard.controls.intersection_count(&left)),
                    guard.threads().count(),
                )
            });
            let best = best.expect("a program has a thread");
            left.difference_with(&best.controls);
            guards.push(best);
        }
        // A later guard may have all that an earlier one was grown for.
        for index in (0..guards.len()).rev() {
            let (guard, mut left) = (guards.remove(index), wanted.clone());
            guards
                .iter()
                .for_each(|other| left.difference_with(&other.controls));
            if !left.is_clear() {
                guards.insert(index, guard);
            }
        }
        guards
    }

    /// The threads that it says something of, each with its stretch.
    pub fn threads(&self) -> impl Iterator<Item = (ThreadId, &BTreeSet<usize>)> {
        let all = self.stretches.iter_enumerated();
        all.filter_map(|(thread, stretch)| Some((thread, stretch.as_ref()?)))
    }

    /// A guard that has `seed` and cannot grow within `allowed`. The threads take turns from `first`.
    fn expand(space: &ControlSpace, seed: usize, allowed: &ControlSet, first: ThreadId) -> Guard {
        let mut order = Vec::from_iter(space.phases.keys());
        order.rotate_left(first.index());
        let own_phase = |thread| space.phase(seed, thread);
        let mut stretches: IdVec<ThreadId, _> = (space
            .phases
            .keys()
            .map(|t| Some(BTreeSet::from([own_phase(t)]))))
        .collect();
        // To say nothing of a thread saves a literal, so that is tried for all before any stretch grows.
        for may_stretch in [false, true] {
            for &thread in &order {
                let Some(mut stretch) = stretches[thread].take() else {
                    continue;
                };
                let mut forbidden = controls_within(space, &stretches);
                forbidden.difference_with(allowed);
                if forbidden.is_clear() {
                    continue;
                }
                let count = space.phases[thread].count;
                let is_free =
                    |phase: &usize| forbidden.is_disjoint(space.with_phase(thread, *phase));
                for direction in [1, count - 1].into_iter().filter(|_| may_stretch) {
                    let onwards = (1..count).map(|n| (own_phase(thread) + n * direction) % count);
                    stretch.extend(onwards.take_while(is_free));
                }
                stretches[thread] = Some(stretch);
            }
        }
        Guard {
            controls: controls_within(space, &stretches),
            stretches,
        }
    }
}

fn controls_within(
    space: &ControlSpace,
    stretches: &IdVec<ThreadId, Option<BTreeSet<usize>>>,
) -> ControlSet {
    let mut controls = space.all();
    for (thread, stretch) in stretches.iter_enumerated() {
        let Some(stretch) = stretch else { continue };
        for phase in (0..space.phases[thread].count).filter(|phase| !stretch.contains(phase)) {
            controls.difference_with(space.with_phase(thread, phase));
        }
    }
    controls
}
