//! Which parts of a state can still matter to a thread or to the caller of the search.
//!
//! Each answer rests on the focus, which is fixed, and on the threads' futures, whose uses of
//! locations only shrink. So a part of memory that is irrelevant now never matters again.

use super::focus::Focus;
use super::future::{Future, Futures};
use crate::memory::{Memory, View, Write};
use crate::outline::{
    IdSlice, IdVec, LocationId, Model, PointId, ThreadId, Uses, VariableId, ViewRef,
};

/// The uses of a location that the reductions know how to preserve.
const KNOWN_USES: Uses = Uses::READS
    .union(Uses::PICKS_COVERED)
    .union(Uses::ACQUIRES)
    .union(Uses::WRITES)
    .union(Uses::RELEASES)
    .union(Uses::OBSERVES_LAST)
    .union(Uses::OBSERVES_VISIBLE)
    .union(Uses::OBSERVES_HISTORY)
    .union(Uses::PICKS_LAST)
    .union(Uses::PLAIN)
    .union(Uses::OBSERVES_READS);
const _: () = assert!(
    KNOWN_USES.is_all(),
    "say in `relevance` what a new use depends on, and in `schedule` what it commutes with"
);

/// What can still matter while the threads stand at some points.
pub struct Relevance<'a> {
    focus: &'a Focus,
    futures: &'a Futures,
    points: &'a IdSlice<ThreadId, PointId>,
    /// What any of the threads may still do.
    joint: Future,
    is_rc11: bool,
}

/// For each location, the rising positions of the writes that matter. The last write always does.
pub type KeptWrites = IdVec<LocationId, Vec<usize>>;

impl<'a> Relevance<'a> {
    pub fn new(
        model: Model,
        focus: &'a Focus,
        futures: &'a Futures,
        points: &'a IdSlice<ThreadId, PointId>,
    ) -> Relevance<'a> {
        Relevance {
            focus,
            futures,
            points,
            joint: futures.of_all_threads(points),
            is_rc11: model.is_rc11(),
        }
    }

    /// Whether the present value of `variable` matters.
    pub fn needs_variable(&self, variable: VariableId) -> bool {
        self.joint.live_variables.contains(variable)
    }

    /// Whether the values of the writes to `x` before the last one matter.
    pub fn needs_earlier_values(&self, x: LocationId) -> bool {
        self.is_watched_or_used(x, Uses::READS)
    }

    /// Whether it matters which writes to `x` are releasing.
    pub fn needs_releasing_flags(&self, x: LocationId) -> bool {
        self.is_watched_or_used(x, Uses::ACQUIRES)
    }

    /// Whether thread `t`'s view of `y` matters: it bounds what `t` may pick at `y`, and a
    /// releasing write to any location hands it to other threads.
    fn needs_thread_view(&self, t: ThreadId, y: LocationId) -> bool {
        let future = self.future_of(t);
        self.is_watched(y) || future.may_release || future.may_access(y)
    }

    /// The same for any view but that of a write. Under RC11 one view flows into another by fences,
    /// and through any write, so the answer there is coarse.
    pub fn needs_view(&self, view: ViewRef, y: LocationId) -> bool {
        let may_write = |t| {
            self.future_of(t)
                .uses
                .iter()
                .any(|uses| uses.contains(Uses::WRITES))
        };
        self.is_watched(y)
            || match view {
                ViewRef::Thread(t) => {
                    self.needs_thread_view(t, y)
                        || self.is_rc11 && (self.future_of(t).may_fence || may_write(t))
                }
                ViewRef::Acquire(t) => self.future_of(t).may_fence,
                ViewRef::Release(t) => may_write(t),
                ViewRef::Global => self.joint.may_fence,
                ViewRef::Write(_) => true,
            }
    }

    /// Says of each location whether it matters where the view of this `write` to `x` points there.
    ///
    /// At `x` the view points at the write itself, so that entry can be restored.
    pub fn needs_write_view(
        &self,
        x: LocationId,
        write: &Write,
    ) -> impl Fn(LocationId) -> bool + use<'_, 'a> {
        let uses = self.joint.uses[x];
        let may_be_acquired = match self.is_rc11 {
            true => uses.contains(Uses::READS) && !uses.contains(Uses::PLAIN),
            false => write.view_passed_on().is_some() && uses.contains(Uses::ACQUIRES),
        };
        let is_watched = self.is_watched(x);
        move |y| x != y && (may_be_acquired || is_watched && self.is_watched(y))
    }

    /// The writes that matter.
    pub fn kept_writes(&self, memory: &Memory) -> KeptWrites {
        let locations = memory.writes.keys();
        let mut kept: KeptWrites = locations.map(|x| self.usable_writes(memory, x)).collect();
        // Dropping a write can make two views that pointed on either side of it equal.
        while let Some((x, rank)) = self.find_repeated_write(memory, &kept) {
            kept[x].remove(rank);
        }
        kept
    }

    /// The positions of the writes to `x` that a step can still pick or an assertion can look at.
    fn usable_writes(&self, memory: &Memory, x: LocationId) -> Vec<usize> {
        let writes = &memory.writes[x];
        if self.is_watched(x) {
            return (0..writes.len()).collect();
        }
        // A plain access asks only whether a view is at the last write, so one other stands for the rest.
        if self.joint.uses[x].contains(Uses::PLAIN) {
            return (writes.len().saturating_sub(2)..writes.len()).collect();
        }
        // Views only advance, so a write that all users of `x` have passed stays out of reach.
        let threads = self.points.keys();
        let users = threads.filter(|t| self.future_of(*t).may_access(x));
        let oldest_visible = users.map(|t| memory.visible(t, x).start).min();
        let may_pick_covered = self.joint.uses[x].contains(Uses::PICKS_COVERED);
        (oldest_visible.unwrap_or(writes.len() - 1)..writes.len())
            .filter(|position| may_pick_covered || !writes[*position].covered)
            .collect()
    }

    /// The location and rank of some covered write that the next kept one repeats.
    ///
    /// Dropping these is what makes a loop that spins on an update end while other threads read.
    fn find_repeated_write(
        &self,
        memory: &Memory,
        kept: &KeptWrites,
    ) -> Option<(LocationId, usize)> {
        kept.keys().filter(|x| !self.is_watched(*x)).find_map(|x| {
            let mut pairs = kept[x].windows(2);
            let rank =
                pairs.position(|pair| self.is_repeated(memory, kept, x, pair[0], pair[1]))?;
            Some((x, rank))
        })
    }

    /// Whether the write to `x` at `next` can stand in for the one at `first`.
    ///
    /// If the first is covered then it can only be read, and no write can come between the two. So
    /// it is enough that reading either gives the same value and passes on the same view.
    fn is_repeated(
        &self,
        memory: &Memory,
        kept: &KeptWrites,
        x: LocationId,
        first: usize,
        next: usize,
    ) -> bool {
        let (first, next) = (&memory.writes[x][first], &memory.writes[x][next]);
        let Write {
            timestamp: _,
            value,
            releasing,
            covered,
            view,
        } = first;
        let points_alike = |y: LocationId| {
            rank_of_view(memory, kept, view, y) == rank_of_view(memory, kept, &next.view, y)
        };
        *covered
            && *value == next.value
            && (*releasing == next.releasing || !self.needs_releasing_flags(x))
            && {
                let is_needed = self.needs_write_view(x, first);
                kept.keys().filter(|y| is_needed(*y)).all(points_alike)
                    && view.unseen == next.view.unseen
            }
    }

    fn future_of(&self, t: ThreadId) -> &Future {
        self.futures.of_point(self.points[t])
    }

    fn is_watched(&self, x: LocationId) -> bool {
        self.focus.watched_locations.contains(x)
    }

    fn is_watched_or_used(&self, x: LocationId, usage: Uses) -> bool {
        self.is_watched(x) || self.joint.uses[x].contains(usage)
    }
}

/// The index, among the kept writes to `y`, of the one that `view` points at.
///
/// If that one is dropped, the view moves on to the next. The same kept writes stay visible.
pub fn rank_of_view(memory: &Memory, kept: &KeptWrites, view: &View, y: LocationId) -> usize {
    let position = memory.position(view, y);
    kept[y].partition_point(|earlier| *earlier < position)
}
