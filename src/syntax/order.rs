//! The memory orders of C11.

/// How strongly a memory step synchronises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Order {
    Relaxed,
    Acquire,
    Release,
    AcquireRelease,
    /// An access picks the last write, and a fence is ordered through the view `sc`.
    SeqCst,
    /// `seq_cst` where that reading would be stronger than RC11. It only acquires and releases.
    WeakenedSeqCst,
    /// An access to a plain location. It picks the last write, and must not race.
    Plain,
}

/// The orders that can be written, each with its letters, its raised letters and C's word.
const SPELLINGS: [(Order, [&str; 3]); 5] = [
    (Order::Relaxed, ["X", "ˣ", "relaxed"]),
    (Order::Acquire, ["A", "ᴬ", "acquire"]),
    (Order::Release, ["R", "ᴿ", "release"]),
    (Order::AcquireRelease, ["RA", "ᴿᴬ", "acq_rel"]),
    (Order::SeqCst, ["SC", "ˢᶜ", "seq_cst"]),
];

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
            Order::Acquire | Order::AcquireRelease | Order::SeqCst | Order::WeakenedSeqCst => true,
            Order::Plain | Order::Relaxed | Order::Release => false,
        }
    }

    /// Whether a write of this order passes on its thread's view.
    pub fn releases(self) -> bool {
        match self {
            Order::Release | Order::AcquireRelease | Order::SeqCst | Order::WeakenedSeqCst => true,
            Order::Plain | Order::Relaxed | Order::Acquire => false,
        }
    }

    /// The order of a compare-and-swap that fails, and so only reads.
    pub fn without_release(self) -> Order {
        match self.is_seq_cst() {
            true => self,
            false => Order::with(self.acquires(), false),
        }
    }

    /// Whether the program says `seq_cst`.
    pub fn is_seq_cst(self) -> bool {
        matches!(self, Order::SeqCst | Order::WeakenedSeqCst)
    }

    /// Whether an access of this order can pick the last write only.
    pub fn picks_last(self) -> bool {
        matches!(self, Order::SeqCst | Order::Plain)
    }

    /// The order that is spelled `word`.
    pub fn named(word: &str) -> Option<Order> {
        let word = word.strip_prefix("memory_order_").unwrap_or(word);
        SPELLINGS
            .iter()
            .find(|(_, all)| all.contains(&word))
            .map(|(order, _)| *order)
    }

    /// `SC`, say. A plain access has no letters.
    pub fn letters(self) -> &'static str {
        self.spellings()[0]
    }

    /// `ˢᶜ`, say.
    pub fn raised_letters(self) -> &'static str {
        self.spellings()[1]
    }

    fn spellings(self) -> [&'static str; 3] {
        let written = if self.is_seq_cst() {
            Order::SeqCst
        } else {
            self
        };
        SPELLINGS
            .iter()
            .find(|(order, _)| *order == written)
            .map_or([""; 3], |(_, all)| *all)
    }
}
