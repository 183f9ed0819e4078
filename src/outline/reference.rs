//! How a command or an assertion says which location it means, and whose view.

use super::{LocationId, ThreadId, WriteId};

/// A location as a command or an assertion names it.
///
/// States, events and footprints hold a [`LocationId`]. [`LocationRef::resolve`] is the only way
/// from the one to the other, so it is the place where an index would be evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocationRef(LocationId);

/// Whose view an assertion speaks of. A view points at one write of each location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ViewRef {
    /// A thread's own view: it may read no write before those.
    Thread(ThreadId),
    /// The view that a quantified write carries, which acquiring the write passes on.
    Write(WriteId),
}

impl LocationRef {
    /// The location that is meant.
    pub fn resolve(self) -> LocationId {
        self.0
    }
}

impl From<LocationId> for LocationRef {
    fn from(location: LocationId) -> LocationRef {
        LocationRef(location)
    }
}
