//! What a thread or a write knows of memory.

use crate::outline::{IdVec, LocationId, ThreadId};
use num_rational::Ratio;
use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

/// Orders the writes to one location.
pub type Timestamp = Ratio<i64>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct View {
    /// For each location, the timestamp of one of its writes.
    pub writes: IdVec<LocationId, Timestamp>,
    /// Each plain location with each thread that has made a read of it which the view has not seen.
    pub unseen: BTreeSet<(LocationId, ThreadId)>,
}

impl View {
    /// Takes the later write at each location, and has seen what either has.
    pub fn join(&mut self, other: &View) {
        for (own, theirs) in self.writes.iter_mut().zip(&other.writes) {
            *own = (*own).max(*theirs);
        }
        self.unseen.retain(|read| other.unseen.contains(read));
    }

    /// Whether joining it to `other` would change nothing.
    pub fn is_behind(&self, other: &View) -> bool {
        self.writes
            .iter()
            .zip(&other.writes)
            .all(|(own, theirs)| own <= theirs)
            && other.unseen.is_subset(&self.unseen)
    }
}

impl FromIterator<Timestamp> for View {
    fn from_iter<I: IntoIterator<Item = Timestamp>>(timestamps: I) -> View {
        View {
            writes: timestamps.into_iter().collect(),
            unseen: BTreeSet::new(),
        }
    }
}

impl Index<LocationId> for View {
    type Output = Timestamp;

    fn index(&self, x: LocationId) -> &Timestamp {
        &self.writes[x]
    }
}

impl IndexMut<LocationId> for View {
    fn index_mut(&mut self, x: LocationId) -> &mut Timestamp {
        &mut self.writes[x]
    }
}
