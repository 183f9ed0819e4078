//! The moves to follow from a configuration: all of them, or enough to reach every final state.
//!
//! A final state depends on which write each read takes and on the order of each location's
//! writes, and not otherwise on the interleaving. So a write, or a step on a thread's own
//! variables, can always go first: a write picks its place in the order whenever it runs. A read
//! can go first if its write is already there. If it is not, the thread *waits*, and from then on
//! is offered only the writes that arrive. Steps on variables that threads share are interleaved.

use super::future::Future;
use crate::memory::{Occurrence, State, Step};
use crate::outline::{
    Action, Edge, Footprint, IdVec, LocationId, Outline, PointId, ThreadId, Transfer, Uses,
    VariableId,
};

/// A state, and where the threads stand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// By thread.
    pub points: IdVec<ThreadId, PointId>,
    pub state: State,
    /// By rising thread.
    pub(super) waits: Vec<Wait>,
}

/// A thread that has passed over every write that its next read could have taken.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wait {
    pub thread: ThreadId,
    pub location: LocationId,
    /// The positions of the writes that have arrived since.
    pub offers: Vec<usize>,
}

/// One step of one thread.
pub struct Move<'a> {
    pub thread: ThreadId,
    pub edge: &'a Edge,
    pub occurrence: Option<Occurrence>,
    pub after: Configuration,
}

/// When the step from a point has to be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    /// At once, and no other step need be.
    Eager,
    /// At once, and again for each later write to this location.
    Reading(LocationId),
    /// In every order with the other threads' steps.
    Interleaved,
}

/// The control-flow graphs of all threads.
pub struct Schedule<'a> {
    outline: &'a Outline,
    /// By point, the edges that leave it.
    edges: IdVec<PointId, Vec<Edge>>,
    /// By point.
    paces: IdVec<PointId, Pace>,
}

impl Configuration {
    /// Every thread at its first point.
    pub(super) fn start(outline: &Outline, state: State) -> Configuration {
        Configuration {
            points: outline
                .threads
                .iter()
                .map(|thread| thread.entry())
                .collect(),
            state,
            waits: Vec::new(),
        }
    }

    /// Whether some thread stands at `point`.
    pub fn is_at(&self, outline: &Outline, point: PointId) -> bool {
        self.points[outline.points[point].thread] == point
    }

    /// Whether every thread has ended.
    pub fn is_final(&self, outline: &Outline) -> bool {
        (outline.threads.iter().zip(&self.points)).all(|(thread, point)| thread.exit == *point)
    }
}

impl<'a> Schedule<'a> {
    /// With `every_order`, no interleaving is left out.
    pub fn new(outline: &'a Outline, every_order: bool) -> Schedule<'a> {
        let mut edges: IdVec<PointId, Vec<Edge>> = vec![Vec::new(); outline.points.len()].into();
        for edge in outline.threads.iter().flat_map(|thread| thread.edges()) {
            edges[edge.from].push(edge);
        }
        let mut paces: IdVec<PointId, _> = vec![Pace::Interleaved; edges.len()].into();
        if !every_order {
            // The two edges of a test have one footprint, so the first edge speaks for its point.
            let firsts = || edges.iter().filter_map(|leaving| leaving.first());
            let contested = contested(outline, firsts());
            firsts().for_each(|edge| paces[edge.from] = pace(outline, edge, &contested));
        }
        Schedule {
            outline,
            edges,
            paces,
        }
    }

    /// The moves to follow from `from`.
    pub fn moves(&self, from: &Configuration, futures: &IdVec<PointId, Future>) -> Vec<Move<'_>> {
        let paces = || {
            from.points
                .iter_enumerated()
                .map(|(t, at)| (t, self.paces[*at]))
        };
        let readers = || {
            paces().filter_map(|(thread, pace)| match pace {
                Pace::Reading(x) => Some((thread, x)),
                _ => None,
            })
        };
        let is_last_call = |&(reader, x): &(ThreadId, LocationId)| {
            let mut others = from.points.iter_enumerated().filter(|(t, _)| *t != reader);
            !others.any(|(_, point)| futures[*point].uses[x].contains(Uses::WRITES))
        };
        let mut moves = Vec::new();
        let eager = paces().find(|(_, pace)| *pace == Pace::Eager);
        let alone = (eager.map(|(thread, _)| thread))
            .or_else(|| readers().find(is_last_call).map(|(thread, _)| thread));
        if let Some(thread) = alone {
            self.advance(from, &from.waits, thread, &mut moves);
            return moves;
        }
        let mut waits = from.waits.clone();
        for (thread, location) in readers() {
            self.advance(from, &waits, thread, &mut moves);
            let wait = Wait {
                thread,
                location,
                offers: Vec::new(),
            };
            match waits.binary_search_by_key(&thread, |wait| wait.thread) {
                Ok(index) => waits[index] = wait,
                Err(index) => waits.insert(index, wait),
            }
        }
        for (thread, _) in paces().filter(|(_, pace)| *pace == Pace::Interleaved) {
            self.advance(from, &waits, thread, &mut moves);
        }
        moves
    }

    /// Adds the moves of `thread` that `waits` allows.
    fn advance<'s>(
        &'s self,
        from: &Configuration,
        waits: &[Wait],
        thread: ThreadId,
        moves: &mut Vec<Move<'s>>,
    ) {
        let wait = waits.iter().find(|wait| wait.thread == thread);
        if wait.is_some_and(|wait| wait.offers.is_empty()) {
            return;
        }
        let offered = |position| wait.is_none_or(|wait| wait.offers.contains(&position));
        for edge in &self.edges[from.points[thread]] {
            let steps = match &edge.transfer {
                Transfer::Run(id) => from.state.steps_at(&self.outline.commands[*id], &offered),
                Transfer::Assume(test) if !from.state.holds(&test.condition) => continue,
                Transfer::Assume(_) | Transfer::Enter => vec![Step::idle(&from.state)],
            };
            for Step { occurrence, after } in steps {
                let mut points = from.points.clone();
                points[thread] = edge.to;
                let others = waits.iter().filter(|wait| wait.thread != thread);
                let after = Configuration {
                    points,
                    state: after,
                    waits: others.map(|wait| wait.after(occurrence.as_ref())).collect(),
                };
                moves.push(Move {
                    thread,
                    edge,
                    occurrence,
                    after,
                });
            }
        }
    }
}

impl Wait {
    /// The same wait once another thread's `event` has happened.
    fn after(&self, event: Option<&Occurrence>) -> Wait {
        let mut wait = self.clone();
        if let Some(write) = event
            .filter(|e| e.event.location() == self.location && e.event.value_written().is_some())
        {
            let later = wait.offers.iter_mut().filter(|at| **at > write.position);
            later.for_each(|position| *position += 1);
            wait.offers.push(write.position + 1);
        }
        wait
    }
}

/// By variable, whether some thread assigns it and more than one touches it.
fn contested<'e>(
    outline: &Outline,
    edges: impl Iterator<Item = &'e Edge>,
) -> IdVec<VariableId, bool> {
    let count = outline.variables.len();
    let (mut first, mut shared) = (vec![None; count], vec![false; count]);
    let mut assigned = vec![false; count];
    for edge in edges {
        let thread = outline.points[edge.from].thread;
        let footprint = Footprint::of_transfer(outline, &edge.transfer);
        for &id in footprint.used.iter().chain(&footprint.assigned) {
            shared[id.index()] |= *first[id.index()].get_or_insert(thread) != thread;
        }
        footprint
            .assigned
            .iter()
            .for_each(|id| assigned[id.index()] = true);
    }
    (0..count).map(|id| shared[id] && assigned[id]).collect()
}

fn pace(outline: &Outline, edge: &Edge, contested: &IdVec<VariableId, bool>) -> Pace {
    let footprint = Footprint::of_transfer(outline, &edge.transfer);
    if (footprint.used.iter().chain(&footprint.assigned)).any(|id| contested[*id]) {
        return Pace::Interleaved;
    }
    let reads = (footprint.locations.iter()).any(|(_, uses)| uses.contains(Uses::READS));
    match edge.transfer {
        Transfer::Run(id) if reads => {
            let certain = outline.commands[id].actions.iter().find_map(|a| match a {
                Action::Access(access) => Some(Pace::Reading(access.location.resolve())),
                _ => None,
            });
            certain.unwrap_or(Pace::Interleaved)
        }
        _ => Pace::Eager,
    }
}
