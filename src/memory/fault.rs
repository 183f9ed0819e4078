//! Faults that a test can plant in the steps of RC11, to show that it would notice them.

/// Each changes one part of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    ReadDoesNotAcquire,
    ReadIsLostToLaterFence,
    WriteDoesNotRelease,
    RelaxedWriteReleases,
    UpdateEndsReleaseSequence,
    UpdateDoesNotCover,
    FenceDoesNotAcquire,
    FenceDoesNotRelease,
    FenceIgnoresGlobalView,
    PlainReadGoesUnrecorded,
    PlainWriteReachesEveryThread,
}

#[cfg(not(test))]
impl Fault {
    pub const fn is_absent(self) -> bool {
        true
    }
}

#[cfg(test)]
thread_local!(static PLANTED: std::cell::Cell<Option<Fault>> = const { std::cell::Cell::new(None) });

#[cfg(test)]
impl Fault {
    pub const ALL: [Fault; 11] = {
        use Fault::*;
        [
            ReadDoesNotAcquire,
            ReadIsLostToLaterFence,
            WriteDoesNotRelease,
            RelaxedWriteReleases,
            UpdateEndsReleaseSequence,
            UpdateDoesNotCover,
            FenceDoesNotAcquire,
            FenceDoesNotRelease,
            FenceIgnoresGlobalView,
            PlainReadGoesUnrecorded,
            PlainWriteReachesEveryThread,
        ]
    };

    pub fn is_absent(self) -> bool {
        PLANTED.get() != Some(self)
    }

    pub fn planted_in<T>(self, work: impl FnOnce() -> T) -> T {
        PLANTED.set(Some(self));
        let result = work();
        PLANTED.set(None);
        result
    }
}
