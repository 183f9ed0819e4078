//! How a command or an assertion says which location it means, and whose view.

use super::{LocationId, ThreadId, WriteId};

/// A location as a command or an assertion names it.
///
/// In a parametric outline it may be an array, whose index stands beside it: in an
/// [`Expr::Indexed`](super::Expr::Indexed), or in [`AccessIndices`](super::AccessIndices).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocationRef(LocationId);

/// Whose view an assertion speaks of. A view points at one write of each location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ViewRef {
    /// A thread's own view: it may read no write before those.
    Thread(ThreadId),
    /// The view that a quantified write carries, which acquiring the write passes on.
    Write(WriteId),
    /// `acq(t)`: what an acquiring fence would give the thread.
    Acquire(ThreadId),
    /// `rel(t)`: the thread's own view at its last releasing fence.
    Release(ThreadId),
    /// `sc`: what ordered fences have passed on.
    Global,
}

impl ViewRef {
    /// The thread that alone can move it.
    pub fn owner(self) -> Option<ThreadId> {
        match self {
            ViewRef::Thread(t) | ViewRef::Acquire(t) | ViewRef::Release(t) => Some(t),
            ViewRef::Write(_) | ViewRef::Global => None,
        }
    }

    /// The same view of another thread.
    pub fn map_owner(self, map: impl FnOnce(ThreadId) -> ThreadId) -> ViewRef {
        match self {
            ViewRef::Thread(t) => ViewRef::Thread(map(t)),
            ViewRef::Acquire(t) => ViewRef::Acquire(map(t)),
            ViewRef::Release(t) => ViewRef::Release(map(t)),
            ViewRef::Write(_) | ViewRef::Global => self,
        }
    }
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
