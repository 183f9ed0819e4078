//! The RC11-RAR transitions on timestamped writes and views.

use crate::outline::{Event, IdVec, Int, LocationId, Order, ThreadId};
use num_rational::Ratio;

/// Orders the writes to one location.
pub type Timestamp = Ratio<i64>;

/// For each location, the timestamp of one of its writes.
pub type View = IdVec<LocationId, Timestamp>;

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
        let view = View::from(vec![Timestamp::from(0); values.len()]);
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
        }
    }

    /// The paper's `wfs`.
    pub fn is_well_formed(&self) -> bool {
        let names_writes = |view: &View| {
            view.len() == self.writes.len()
                && self
                    .writes
                    .iter()
                    .zip(view)
                    .all(|(writes, seen)| writes.iter().any(|write| write.timestamp == *seen))
        };
        self.views.iter().all(names_writes)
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
        match event {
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
            for (own, carried) in self.views[t].iter_mut().zip(passed_on) {
                *own = (*own).max(*carried);
            }
        }
    }

    /// Thread `t` puts a new write directly after the one at `position`.
    fn write(&mut self, t: ThreadId, x: LocationId, position: usize, value: Int, order: Order) {
        let before = self.writes[x][position].timestamp;
        let timestamp = match self.writes[x].get(position + 1) {
            Some(after) => (before + after.timestamp) / 2,
            None => before + 1,
        };
        self.views[t][x] = timestamp;
        let write = Write {
            timestamp,
            value,
            releasing: order.releases(),
            covered: false,
            view: self.views[t].clone(),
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
            let carried = self
                .writes
                .iter_mut()
                .flatten()
                .map(|write| &mut write.view);
            for view in carried.chain(&mut self.views) {
                view[x] = Timestamp::from(old.partition_point(|earlier| *earlier < view[x]) as i64);
            }
            for write in &mut self.writes[x] {
                write.timestamp = write.view[x];
            }
        }
    }
}
