//! Makes a counterexample small, by greedy steps that each keep it a counterexample.

use crate::memory::{Memory, State};
use crate::outline::LocationId;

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
    let edits: [fn(&mut Memory, LocationId, usize) -> bool; 4] = [
        |memory, x, i| i > 0 && merge_write(memory, x, i, i - 1),
        |memory, x, i| i + 1 < memory.writes[x].len() && merge_write(memory, x, i, i + 1),
        |memory, x, i| std::mem::take(&mut memory.writes[x][i].releasing),
        |memory, x, i| std::mem::take(&mut memory.writes[x][i].covered),
    ];
    let attempts = edits
        .into_iter()
        .flat_map(move |edit| places.clone().into_iter().map(move |(x, i)| (edit, x, i)));
    attempts.filter_map(move |(edit, x, i)| {
        let mut smaller = state.clone();
        edit(&mut smaller.memory, x, i).then_some(smaller)
    })
}

/// Removes one write, and sends every view of it to its neighbour.
fn merge_write(memory: &mut Memory, x: LocationId, gone: usize, neighbour: usize) -> bool {
    let kept = memory.writes[x][neighbour].timestamp;
    let gone = memory.writes[x].remove(gone).timestamp;
    memory
        .all_views_mut()
        .filter(|view| view[x] == gone)
        .for_each(|view| view[x] = kept);
    memory.renumber();
    true
}
