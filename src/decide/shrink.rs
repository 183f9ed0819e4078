//! Makes a counterexample small, by greedy steps that each keep it a counterexample.

use crate::memory::{Memory, State};
use crate::outline::LocationId;

/// A way to simplify one write.
#[derive(Clone, Copy)]
enum Edit {
    MergeDown,
    MergeUp,
    Relax,
    Uncover,
}

/// Shrinks `state` for as long as `accept` still finds something in it.
pub fn shrink<T>(mut state: State, accept: impl Fn(&State) -> Option<T>) -> Option<T> {
    state.memory.renumber();
    let mut found = accept(&state)?;
    while let Some((smaller, again)) = simplifications(state.clone())
        .find_map(|smaller| accept(&smaller).map(|again| (smaller, again)))
    {
        (state, found) = (smaller, again);
    }
    Some(found)
}

/// The states with one write fewer, or one flag fewer.
fn simplifications(state: State) -> impl Iterator<Item = State> {
    let writes = state.memory.writes.iter_enumerated();
    let places: Vec<_> = writes
        .flat_map(|(x, ws)| (0..ws.len()).map(move |i| (x, i)))
        .collect();
    let attempts = [Edit::MergeDown, Edit::MergeUp, Edit::Relax, Edit::Uncover]
        .into_iter()
        .flat_map(move |edit| places.clone().into_iter().map(move |(x, i)| (edit, x, i)));
    attempts.filter_map(move |(edit, x, i)| {
        let writes = &state.memory.writes[x];
        let applies = match edit {
            Edit::MergeDown => i > 0,
            Edit::MergeUp => i + 1 < writes.len(),
            Edit::Relax => writes[i].releasing,
            Edit::Uncover => writes[i].covered,
        };
        // A state is quadratic in its locations, so it is copied only for an edit that applies.
        let mut smaller = applies.then(|| state.clone())?;
        match edit {
            Edit::MergeDown => merge_write(&mut smaller.memory, x, i, i - 1),
            Edit::MergeUp => merge_write(&mut smaller.memory, x, i, i + 1),
            Edit::Relax => smaller.memory.writes[x][i].releasing = false,
            Edit::Uncover => smaller.memory.writes[x][i].covered = false,
        }
        Some(smaller)
    })
}

/// Removes one write, and sends every view of it to its neighbour.
fn merge_write(memory: &mut Memory, x: LocationId, gone: usize, neighbour: usize) {
    let kept = memory.writes[x][neighbour].timestamp;
    let gone = memory.writes[x].remove(gone).timestamp;
    memory
        .all_views_mut()
        .filter(|view| view[x] == gone)
        .for_each(|view| view[x] = kept);
    memory.renumber();
}
