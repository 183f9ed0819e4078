//! The memory orders of C11.

/// How strongly a memory step synchronises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Order {
    Relaxed,
    Acquire,
    Release,
    AcquireRelease,
}

impl Order {
    /// The weakest order that acquires and releases as asked.
    pub fn with(acquires: bool, releases: bool) -> Order {
        match (acquires, releases) {
            (false, false) => Order::Relaxed,
            (true, false) => Order::Acquire,
            (false, true) => Order::Release,
            (true, true) => Order::AcquireRelease,
        }
    }

    /// Whether a read of this order takes on the view that the write passes on.
    pub fn acquires(self) -> bool {
        match self {
            Order::Acquire | Order::AcquireRelease => true,
            Order::Relaxed | Order::Release => false,
        }
    }

    /// Whether a write of this order passes on its thread's view.
    pub fn releases(self) -> bool {
        match self {
            Order::Release | Order::AcquireRelease => true,
            Order::Relaxed | Order::Acquire => false,
        }
    }

    /// The order of a compare-and-swap that fails, and so only reads.
    pub fn without_release(self) -> Order {
        Order::with(self.acquires(), false)
    }
}
