//! The time limit, and the count of solver queries by which all other budgets are measured.

use super::Progress;
use crate::decide::{self, Verdict};
use crate::outline::{Command, Expr, Outline};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The time limit has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfTime;

/// The work done so far. Budgets count queries, so a result does not depend on the machine.
pub struct Budget<'a> {
    started: Instant,
    limit: Duration,
    /// The end of the time, which is held back for now.
    reserved: Duration,
    pub progress: Progress,
    /// Set once the result is no longer wanted.
    cancelled: Option<&'a AtomicBool>,
    report: &'a mut dyn FnMut(&Progress),
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    pub fn new(limit: Duration, report: &'a mut dyn FnMut(&Progress)) -> Budget<'a> {
        Budget {
            started: Instant::now(),
            limit,
            reserved: Duration::ZERO,
            progress: Progress::default(),
            cancelled: None,
            report,
        }
    }

    /// A budget for another thread, which ends early once `cancelled` is set.
    pub fn cancellable(
        limit: Duration,
        cancelled: &'a AtomicBool,
        report: &'a mut dyn FnMut(&Progress),
    ) -> Budget<'a> {
        Budget {
            cancelled: Some(cancelled),
            ..Budget::new(limit, report)
        }
    }

    pub fn time_left(&self) -> Duration {
        self.limit.saturating_sub(self.started.elapsed())
    }

    /// Holds back some of the time, or frees it, so that a proof that is found can be tidied.
    pub fn reserve_time(&mut self, is_held: bool) {
        self.reserved = if is_held {
            self.limit / 8
        } else {
            Duration::ZERO
        };
    }

    /// Reports progress, and fails once the time is up.
    pub fn check_time(&mut self) -> Result<(), OutOfTime> {
        (self.report)(&self.progress);
        let is_cancelled = self
            .cancelled
            .is_some_and(|flag| flag.load(Ordering::Relaxed));
        match !is_cancelled && self.started.elapsed() < self.limit - self.reserved {
            true => Ok(()),
            false => Err(OutOfTime),
        }
    }

    /// Decides `{given} command {goal}`.
    pub fn decide(
        &mut self,
        outline: &Outline,
        given: &[Expr],
        command: Option<&Command>,
        goal: &Expr,
    ) -> Result<Verdict, OutOfTime> {
        self.check_time()?;
        self.progress.queries += 1;
        Ok(decide::decide_triple(outline, given, command, goal))
    }
}
