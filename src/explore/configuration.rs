//! A node of the search: a state, where the threads stand, and the sleep set.

use crate::memory::{Occurrence, State};
use crate::outline::{Event, IdVec, LocationId, Outline, PointId, Thread, ThreadId};

/// A state, and where the threads stand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub points: IdVec<ThreadId, PointId>,
    pub state: State,
    /// Sorted by thread, and empty without partial-order reduction. It is stored with the rest, so
    /// a state that is found again with fewer reads asleep is expanded again.
    pub(super) sleep_set: Vec<SleepingRead>,
}

/// A thread's next read, which another branch of the search has tried at every write that was
/// there when it fell asleep.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SleepingRead {
    pub thread: ThreadId,
    pub location: LocationId,
    /// The positions of the writes that have arrived since. The read may pick only these.
    pub new_writes: Vec<usize>,
}

impl Configuration {
    /// Every thread at its first point.
    pub(super) fn at_start(outline: &Outline, state: State) -> Configuration {
        Configuration {
            points: outline.threads.iter().map(Thread::entry).collect(),
            state,
            sleep_set: Vec::new(),
        }
    }

    /// Whether some thread stands at `point`.
    pub fn is_at(&self, outline: &Outline, point: PointId) -> bool {
        self.points[outline.points[point].thread] == point
    }

    /// Whether every thread has ended.
    pub fn is_final(&self, outline: &Outline) -> bool {
        let exits = outline.threads.iter().map(|thread| &thread.exit);
        exits.eq(&self.points)
    }
}

impl SleepingRead {
    /// The same read once another thread has made a step with this `occurrence`.
    pub fn after(&self, occurrence: Option<&Occurrence>) -> SleepingRead {
        let mut read = self.clone();
        let Some(Occurrence { event, position }) = occurrence else {
            return read;
        };
        match event {
            Event::Read { .. } | Event::Fence { .. } => {}
            Event::Write { location, .. } | Event::Update { location, .. } => {
                if *location == self.location {
                    read.wake_for_write_at(position + 1);
                }
            }
        }
        read
    }

    fn wake_for_write_at(&mut self, inserted: usize) {
        // The new write pushes those after it one place up.
        for position in &mut self.new_writes {
            *position += usize::from(*position >= inserted);
        }
        self.new_writes.push(inserted);
    }
}
