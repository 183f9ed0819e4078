//! The RC11-RAR transitions on timestamped writes and views.

use super::{FenceViews, Timestamp, View};
use crate::outline::{Event, IdVec, Int, LocationId, Order, Outline, ThreadId, ViewRef};

/// A write to some location.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Write {
    pub timestamp: Timestamp,
    pub value: Int,
    pub releasing: bool,
    /// An update has read this write, so no other write may follow it directly.
    pub covered: bool,
    /// The paper's `mview`.
    pub view: View,
}

/// The paper's `Cstate`. A write is named by its location and its position there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Memory {
    /// Each location's writes, by rising timestamp.
    pub writes: IdVec<LocationId, Vec<Write>>,
    /// The paper's `tview`, by thread.
    pub views: IdVec<ThreadId, View>,
    /// Only RC11 has these.
    pub fence_views: Option<Box<FenceViews>>,
}

/// Past this denominator the timestamps are renumbered, so that halving never overflows.
const FINEST: i64 = 1 << 20;

impl Write {
    /// The view that a read of this write can pass to a thread. The explorer forgets any other.
    pub fn view_passed_on(&self) -> Option<&View> {
        self.releasing.then_some(&self.view)
    }
}

impl Memory {
    /// One relaxed write of the given value to each location, which every thread has seen.
    pub fn initial(values: IdVec<LocationId, Int>, threads: usize) -> Memory {
        let view = View::from_iter(vec![Timestamp::from(0); values.len()]);
        let only = |value| Write {
            timestamp: Timestamp::from(0),
            value,
            releasing: false,
            covered: false,
            view: view.clone(),
        };
        Memory {
            writes: values.into_iter().map(|value| vec![only(value)]).collect(),
            views: vec![view; threads].into(),
            fence_views: None,
        }
    }

    /// The same under the model of `outline`.
    pub fn initial_for(outline: &Outline, values: IdVec<LocationId, Int>) -> Memory {
        let mut memory = Memory::initial(values, outline.threads.len());
        memory.fence_views = outline.model.is_rc11().then(|| {
            Box::new(FenceViews {
                acquire: memory.views.clone(),
                release: memory.views.clone(),
                global: memory.views[ThreadId::new(0)].clone(),
                plain_locations: outline.plain_locations().collect(),
            })
        });
        memory
    }

    /// The views that no write carries, each with its name.
    pub fn named_views(&self) -> impl Iterator<Item = (ViewRef, &View)> {
        let own = self
            .views
            .iter_enumerated()
            .map(|(t, view)| (ViewRef::Thread(t), view));
        own.chain(self.fence_views.iter().flat_map(|fences| {
            let acquire = fences
                .acquire
                .iter_enumerated()
                .map(|(t, view)| (ViewRef::Acquire(t), view));
            let release = fences
                .release
                .iter_enumerated()
                .map(|(t, view)| (ViewRef::Release(t), view));
            acquire
                .chain(release)
                .chain([(ViewRef::Global, &fences.global)])
        }))
    }

    /// The same views in the same order.
    pub fn named_views_mut(&mut self) -> impl Iterator<Item = &mut View> {
        self.views.iter_mut().chain(
            self.fence_views
                .iter_mut()
                .flat_map(|fences| fences.iter_mut()),
        )
    }

    /// Every view, those of writes too.
    pub fn all_views_mut(&mut self) -> impl Iterator<Item = &mut View> {
        let carried = self
            .writes
            .iter_mut()
            .flatten()
            .map(|write| &mut write.view);
        carried.chain(&mut self.views).chain(
            self.fence_views
                .iter_mut()
                .flat_map(|fences| fences.iter_mut()),
        )
    }

    /// The paper's `wfs`.
    pub fn is_well_formed(&self) -> bool {
        let names_writes = |view: &View| {
            view.writes.len() == self.writes.len()
                && self
                    .writes
                    .iter()
                    .zip(&view.writes)
                    .all(|(writes, seen)| writes.iter().any(|write| write.timestamp == *seen))
        };
        self.named_views().all(|(_, view)| names_writes(view))
            && self
                .fence_views
                .iter()
                .all(|fences| fences.surround(&self.views))
            && self.writes.iter_enumerated().all(|(x, writes)| {
                writes.is_sorted_by(|a, b| a.timestamp < b.timestamp)
                    && writes.last().is_some_and(|last| !last.covered)
                    && writes
                        .iter()
                        .all(|w| names_writes(&w.view) && w.view[x] == w.timestamp)
            })
    }

    /// The position of the write to `x` that `view` names.
    pub fn position(&self, view: &View, x: LocationId) -> usize {
        self.writes[x].partition_point(|write| write.timestamp < view[x])
    }

    /// The paper's `lastWr`.
    pub fn last(&self, x: LocationId) -> &Write {
        &self.writes[x][self.writes[x].len() - 1]
    }

    /// The paper's `visible_writes`: the positions that thread `t` may read from.
    pub fn visible(&self, t: ThreadId, x: LocationId) -> std::ops::Range<usize> {
        self.position(&self.views[t], x)..self.writes[x].len()
    }

    /// Thread `t` makes `event` at the visible write in `position`. If the event adds a write,
    /// that one must not be covered.
    pub fn perform(&mut self, t: ThreadId, event: &Event<Int>, position: usize) {
        if self.fence_views.is_some() {
            return self.perform_under_rc11(t, event, position);
        }
        match event {
            Event::Fence { .. } => unreachable!("only RC11 has fences"),
            Event::Read {
                location, order, ..
            } => self.read(t, *location, position, *order),
            Event::Write {
                location,
                order,
                value,
            } => self.write(t, *location, position, value.clone(), *order),
            Event::Update {
                location,
                order,
                written,
                ..
            } => {
                self.read(t, *location, position, *order);
                self.writes[*location][position].covered = true;
                self.write(t, *location, position, written.clone(), *order);
            }
        }
    }

    /// Thread `t` reads the write at `position`. Acquiring it joins the view that it passes on.
    fn read(&mut self, t: ThreadId, x: LocationId, position: usize, order: Order) {
        let write = &self.writes[x][position];
        self.views[t][x] = write.timestamp;
        if order.acquires()
            && let Some(passed_on) = write.view_passed_on()
        {
            self.views[t].join(passed_on);
        }
    }

    /// Thread `t` puts a new write directly after the one at `position`.
    fn write(&mut self, t: ThreadId, x: LocationId, position: usize, value: Int, order: Order) {
        self.insert_write(t, x, position, value, order, self.views[t].clone());
    }

    /// The same, where the new write carries `view`, moved to itself.
    pub(super) fn insert_write(
        &mut self,
        t: ThreadId,
        x: LocationId,
        position: usize,
        value: Int,
        order: Order,
        mut view: View,
    ) {
        let before = self.writes[x][position].timestamp;
        let timestamp = match self.writes[x].get(position + 1) {
            Some(after) => (before + after.timestamp) / 2,
            None => before + 1,
        };
        (self.views[t][x], view[x]) = (timestamp, timestamp);
        let write = Write {
            timestamp,
            value,
            releasing: order.releases(),
            covered: false,
            view,
        };
        self.writes[x].insert(position + 1, write);
        if *timestamp.denom() > FINEST {
            self.renumber();
        }
    }

    /// Makes each timestamp its write's position, which no assertion or transition can notice.
    pub fn renumber(&mut self) {
        for x in self.writes.keys() {
            let old: Vec<Timestamp> = self.writes[x].iter().map(|write| write.timestamp).collect();
            for view in self.all_views_mut() {
                view[x] = Timestamp::from(old.partition_point(|earlier| *earlier < view[x]) as i64);
            }
            for write in &mut self.writes[x] {
                write.timestamp = write.view[x];
            }
        }
    }
}
