//! The moves to follow from a configuration: all of them, or enough to reach every final state.
//!
//! The second is a partial-order reduction, by persistent sets and sleep sets (Godefroid,
//! *Partial-Order Methods for the Verification of Concurrent Systems*, 1996). It rests on one fact
//! of the memory model. A final state depends on which write each read takes and on the order of
//! each location's writes, and not otherwise on how the accesses were interleaved.
//!
//! - A step that reads no location and shares no variable can be moved to the front of any
//!   execution that ends. That includes a write, which can take its place among the writes so far
//!   and leave the later ones to be put before or after it. So that thread's moves alone are a
//!   persistent set.
//! - A read can be moved to the front if the write that it takes is there already. So its moves are
//!   a persistent set once no other thread may write its location.
//! - Any other read is tried at the writes that are there, and put to sleep for the remaining moves.
//!   It wakes only for writes that arrive later, since the first branch covers the others.
//! - All other steps are tried in every order.
//!
//! No cycle proviso is needed. If a thread that goes first blocks or loops for ever, then it does so
//! in every interleaving of that execution, which therefore has no final state to miss.

use super::configuration::{Configuration, SleepingRead};
use super::future::Futures;
use super::id_set::IdSet;
use crate::memory::{Occurrence, Step};
use crate::outline::{
    Action, Edge, Footprint, IdVec, LocationId, Outline, PointId, Thread, ThreadId, Transfer, Uses,
    VariableId,
};
use rustc_hash::FxHashMap;

/// One step of one thread.
pub struct Move<'a> {
    pub thread: ThreadId,
    pub edge: &'a Edge,
    pub occurrence: Option<Occurrence>,
    pub after: Configuration,
}

/// Which steps of other threads can change what the step from a point may do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dependence {
    /// None.
    Independent,
    /// Only writes to this location, which the step is certain to read.
    OnWritesTo(LocationId),
    /// Possibly any.
    OnAnything,
}

/// The control-flow graphs of all threads, with what the reduction knows of each point.
pub struct Schedule<'a> {
    outline: &'a Outline,
    edges_from: IdVec<PointId, Vec<Edge>>,
    /// `None` where a thread has ended.
    dependences: IdVec<PointId, Option<Dependence>>,
}

impl<'a> Schedule<'a> {
    /// Follows every interleaving.
    pub fn full(outline: &'a Outline) -> Schedule<'a> {
        Schedule::with_dependences(outline, |_| Dependence::OnAnything)
    }

    /// Follows enough interleavings to reach every final state.
    pub fn reduced(outline: &'a Outline) -> Schedule<'a> {
        let contested = contested_variables(outline);
        Schedule::with_dependences(outline, |edge| dependence_of(outline, edge, &contested))
    }

    fn with_dependences(
        outline: &'a Outline,
        dependence_of: impl Fn(&Edge) -> Dependence,
    ) -> Schedule<'a> {
        let mut edges_from: IdVec<PointId, _> = vec![Vec::new(); outline.points.len()].into();
        for edge in outline.threads.iter().flat_map(Thread::edges) {
            edges_from[edge.from].push(edge);
        }
        // The two edges of a test have one footprint, so the first edge speaks for its point.
        let first_edges = edges_from.iter().map(|edges| edges.first());
        Schedule {
            outline,
            dependences: first_edges.map(|edge| edge.map(&dependence_of)).collect(),
            edges_from,
        }
    }

    /// The moves to follow from `from`.
    pub fn moves_from(&self, from: &Configuration, futures: &Futures) -> Vec<Move<'_>> {
        let mut moves = Vec::new();
        if let Some(thread) = self.persistent_thread(from, futures) {
            self.add_moves_of(thread, from, &from.sleep_set, &mut moves);
            return moves;
        }
        let mut sleep_set = from.sleep_set.clone();
        for (thread, location) in self.readers(from) {
            self.add_moves_of(thread, from, &sleep_set, &mut moves);
            let read = SleepingRead {
                thread,
                location,
                new_writes: Vec::new(),
            };
            match sleep_set.binary_search_by_key(&thread, |read| read.thread) {
                Ok(index) => sleep_set[index] = read,
                Err(index) => sleep_set.insert(index, read),
            }
        }
        for thread in self.threads_with(Dependence::OnAnything, from) {
            self.add_moves_of(thread, from, &sleep_set, &mut moves);
        }
        moves
    }

    /// A thread whose moves are a persistent set, so that no other thread's need be followed.
    fn persistent_thread(&self, at: &Configuration, futures: &Futures) -> Option<ThreadId> {
        let has_all_its_writes = |&(reader, x): &(ThreadId, LocationId)| {
            let mut others = at.points.iter_enumerated().filter(|(t, _)| *t != reader);
            !others.any(|(_, point)| futures.of_point(*point).uses[x].contains(Uses::WRITES))
        };
        let independent = self.threads_with(Dependence::Independent, at).next();
        independent.or_else(|| Some(self.readers(at).find(has_all_its_writes)?.0))
    }

    /// The threads whose next step has this `dependence`.
    fn threads_with(
        &self,
        dependence: Dependence,
        at: &Configuration,
    ) -> impl Iterator<Item = ThreadId> {
        let threads = at.points.keys();
        threads.filter(move |t| self.dependences[at.points[*t]] == Some(dependence))
    }

    /// The threads whose next step depends only on the writes to one location, with that location.
    fn readers(&self, at: &Configuration) -> impl Iterator<Item = (ThreadId, LocationId)> {
        let points = at.points.iter_enumerated();
        points.filter_map(|(thread, point)| match self.dependences[*point]? {
            Dependence::OnWritesTo(x) => Some((thread, x)),
            Dependence::Independent | Dependence::OnAnything => None,
        })
    }

    /// Adds the moves of `thread` that are not in `sleep_set`.
    fn add_moves_of<'s>(
        &'s self,
        thread: ThreadId,
        from: &Configuration,
        sleep_set: &[SleepingRead],
        moves: &mut Vec<Move<'s>>,
    ) {
        let asleep = sleep_set.iter().find(|read| read.thread == thread);
        if asleep.is_some_and(|read| read.new_writes.is_empty()) {
            return;
        }
        let may_pick = |position| asleep.is_none_or(|read| read.new_writes.contains(&position));
        for edge in &self.edges_from[from.points[thread]] {
            let steps = match &edge.transfer {
                Transfer::Run(id) => from.state.steps_at(&self.outline.commands[*id], &may_pick),
                Transfer::Assume(test) if !from.state.holds(&test.condition) => continue,
                Transfer::Assume(_) | Transfer::Enter => vec![Step::idle(&from.state)],
            };
            for Step { occurrence, after } in steps {
                let mut points = from.points.clone();
                points[thread] = edge.to;
                let others = sleep_set.iter().filter(|read| read.thread != thread);
                let after = Configuration {
                    points,
                    state: after,
                    sleep_set: others.map(|read| read.after(occurrence.as_ref())).collect(),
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

/// The variables that some thread assigns and more than one touches: ghosts, and fields under `sc`.
fn contested_variables(outline: &Outline) -> IdSet<VariableId> {
    let mut first_users = FxHashMap::default();
    let (mut shared, mut assigned) = (IdSet::new(), IdSet::new());
    for (t, thread) in outline.threads.iter_enumerated() {
        for edge in thread.edges() {
            let footprint = Footprint::of_transfer(outline, &edge.transfer);
            for &variable in footprint.used.iter().chain(&footprint.assigned) {
                if *first_users.entry(variable).or_insert(t) != t {
                    shared.insert(variable);
                }
            }
            assigned.extend(footprint.assigned);
        }
    }
    let variables = outline.variables.keys();
    variables
        .filter(|id| shared.contains(*id) && assigned.contains(*id))
        .collect()
}

fn dependence_of(outline: &Outline, edge: &Edge, contested: &IdSet<VariableId>) -> Dependence {
    let Footprint {
        used,
        assigned,
        // These are among the assigned ones.
        overwritten: _,
        locations,
        views,
        // A fence that is not ordered touches only its own thread's views.
        has_fence: _,
    } = Footprint::of_transfer(outline, &edge.transfer);
    let thread = outline.points[edge.from].thread;
    let shares_a_variable = used
        .iter()
        .chain(&assigned)
        .any(|id| contested.contains(*id));
    // Two steps that move one and the same view do not commute.
    let shares_a_view = views.iter().any(|entry| entry.view.owner() != Some(thread));
    // Which write is the last depends on the interleaving.
    let picks_last = locations
        .iter()
        .any(|(_, uses)| uses.contains(Uses::PICKS_LAST));
    if shares_a_variable || shares_a_view || picks_last {
        return Dependence::OnAnything;
    }
    if !locations.iter().any(|(_, uses)| uses.contains(Uses::READS)) {
        return Dependence::Independent;
    }
    // A read under an `if` may not happen, and a step without it could not be woken by a write.
    location_always_accessed(outline, &edge.transfer)
        .map_or(Dependence::OnAnything, Dependence::OnWritesTo)
}

/// The location of an access outside any `if`. No path makes two, so the step has no other.
fn location_always_accessed(outline: &Outline, transfer: &Transfer) -> Option<LocationId> {
    let actions = match transfer {
        Transfer::Run(id) => &outline.commands[*id].actions,
        Transfer::Assume(_) | Transfer::Enter => return None,
    };
    actions.iter().find_map(|action| match action {
        Action::Access(access) => Some(access.location.resolve()),
        Action::Assign(_) | Action::Fence(_) | Action::If(..) => None,
    })
}
