//! Moves a counterexample as near to a reachable state as it will go.
//!
//! The solver fills whatever a check does not depend on with arbitrary values, and any clause
//! about those would exclude the state without settling the check.

use crate::infer::samples::Samples;
use crate::memory::{Counterexample, Memory, State, Timestamp, View};
use crate::outline::{LocationId, PointId, VariableId};

/// How many samples are compared with a counterexample, and towards how many it is moved.
const COMPARED: usize = 200;
const TRIED: usize = 4;

/// A part of a state that can be taken from another.
#[derive(Clone, Copy)]
enum Part {
    Variable(VariableId),
    /// The writes to a location and every view of it.
    History(LocationId),
    /// Where one view, by its index among those that no write carries, stands on one location.
    View(usize, LocationId),
}

/// A state that `replay` still accepts, and that differs little from a sample at `points`.
pub fn move_towards_samples(
    found: Counterexample,
    samples: &Samples,
    points: &[PointId],
    replay: impl Fn(&State) -> Option<Counterexample>,
) -> Counterexample {
    let mut targets = samples_at(samples, points);
    targets.sort_by_cached_key(|target| distance(found.before(), target));
    let moved = targets.iter().take(TRIED).map(|target| {
        let moved = move_towards(found.clone(), target, &replay);
        (distance(moved.before(), target), moved)
    });
    (moved.min_by_key(|(distance, _)| *distance)).map_or(found, |(_, moved)| moved)
}

/// Some samples at all of `points`, or failing that at the first.
fn samples_at<'a>(samples: &'a Samples, points: &[PointId]) -> Vec<&'a State> {
    let at_first = samples
        .at(points[0])
        .iter()
        .map(|index| &*samples.all[*index]);
    let (mut chosen, others): (Vec<_>, Vec<_>) = at_first.partition(|sample| sample.is_at(points));
    if chosen.is_empty() {
        chosen = others;
    }
    let spread = chosen.iter().step_by(chosen.len() / COMPARED + 1);
    spread.map(|sample| &sample.state).collect()
}

fn distance(state: &State, target: &State) -> usize {
    let variables = state
        .values
        .iter()
        .zip(&target.values)
        .filter(|(a, b)| a != b);
    let histories = (state.memory.writes.iter().zip(&target.memory.writes)).map(|(own, other)| {
        let foreign_values = own
            .iter()
            .filter(|w| other.iter().all(|o| o.value != w.value));
        usize::from(own != other) + foreign_values.count()
    });
    variables.count() + histories.sum::<usize>()
}

/// Takes from `target` each part that leaves the state a counterexample.
fn move_towards(
    mut found: Counterexample,
    target: &State,
    replay: &impl Fn(&State) -> Option<Counterexample>,
) -> Counterexample {
    let locations = target.memory.writes.keys();
    let targets = Vec::from_iter(target.memory.named_views().map(|(_, view)| view));
    let views = (0..targets.len()).flat_map(|t| locations.clone().map(move |x| Part::View(t, x)));
    let parts = (locations.clone().map(Part::History))
        .chain(target.values.keys().map(Part::Variable))
        .chain(views);
    // One part may be held in place by another, so each gets a second chance.
    for part in parts.clone().chain(parts) {
        let mut state = found.before().clone();
        match part {
            Part::Variable(id) => state.values[id] = target.values[id].clone(),
            Part::History(x) => take_history(&mut state.memory, &target.memory, x),
            Part::View(t, x) => {
                let last = last_timestamp(&state.memory, x);
                if let Some(view) = state.memory.named_views_mut().nth(t) {
                    take_entry(view, targets[t], x);
                    view[x] = view[x].min(last);
                }
            }
        }
        if state != *found.before() {
            found = replay(&state).unwrap_or(found);
        }
    }
    found
}

fn last_timestamp(memory: &Memory, x: LocationId) -> Timestamp {
    memory.last(x).timestamp
}

/// Replaces the writes to `x` and the views of `x`. In both memories a timestamp is a position.
fn take_history(memory: &mut Memory, target: &Memory, x: LocationId) {
    memory.writes[x] = target.writes[x].clone();
    for (view, (_, other)) in memory.named_views_mut().zip(target.named_views()) {
        take_entry(view, other, x);
    }
    for y in memory.writes.keys().filter(|y| *y != x) {
        let last = last_timestamp(memory, y);
        memory.writes[x]
            .iter_mut()
            .for_each(|write| write.view[y] = write.view[y].min(last));
        for (position, write) in memory.writes[y].iter_mut().enumerate() {
            take_entry(
                &mut write.view,
                &target.writes[y]
                    .get(position)
                    .unwrap_or(target.last(y))
                    .view,
                x,
            );
        }
    }
}

/// Copies all that `other` knows of `x`.
fn take_entry(view: &mut View, other: &View, x: LocationId) {
    view[x] = other[x];
    view.unseen.retain(|(d, _)| *d != x);
    view.unseen
        .extend(other.unseen.iter().filter(|(d, _)| *d == x));
}
