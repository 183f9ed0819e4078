//! Tells an Isabelle that has hung from one that is slow, by the processor time that it uses.

use super::process_tree;
use std::time::{Duration, Instant};

/// A build at work keeps a processor busy. One that waits uses about a hundredth, to poll.
const LEAST_BUSY_SHARE: f64 = 0.05;

/// Watches the processes below this one, a period at a time.
pub struct IdleWatch {
    period: Duration,
    period_start: Instant,
    used_before: Option<Duration>,
}

impl IdleWatch {
    pub fn start(period: Duration) -> IdleWatch {
        IdleWatch {
            period,
            period_start: Instant::now(),
            used_before: process_tree::processor_time_of_descendants(),
        }
    }

    /// Whether a period has just ended in which they did next to nothing. In doubt they did something.
    pub fn has_been_idle(&mut self) -> bool {
        if self.period_start.elapsed() < self.period {
            return false;
        }
        let ended = std::mem::replace(self, IdleWatch::start(self.period));
        let used = self
            .used_before
            .zip(ended.used_before)
            .and_then(|(now, before)| now.checked_sub(before));
        used.is_some_and(|used| used < self.period.mul_f64(LEAST_BUSY_SHARE))
    }
}
