//! Decides which jobs to build together, so that one bad job does not cost the others their answer.
//!
//! All jobs start in one batch. When a build crashes or stalls, the jobs that it left without an
//! answer are bisected, until the job at fault stands alone.

use super::{Failure, Outcome};
use std::collections::VecDeque;
use std::time::Duration;

/// How long a batch may go without progress before it is first split.
const STALL_LIMIT: Duration = Duration::from_secs(300);

/// How long the last job may leave the processor idle before it is started again.
const IDLE_LIMIT: Duration = Duration::from_secs(60);

/// When to stop a build before the time-out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// After this long without progress.
    UntilStalled(Duration),
    /// After this long in which Isabelle has hardly used the processor.
    UntilIdle(Duration),
    Unlimited,
}

/// The result of one start of Isabelle.
pub struct BatchResult {
    /// The index and the outcome of each job that was confirmed or rejected.
    pub answered: Vec<(usize, Outcome)>,
    pub end: BatchEnd,
}

/// Why the other jobs of a batch have no answer.
pub enum BatchEnd {
    /// The build was stopped for lack of progress.
    Stalled,
    /// The build failed, perhaps because of one job.
    Crashed(Failure),
    /// Trying again would not help.
    Fatal(Failure),
}

/// Jobs that wait to be built together.
struct Batch {
    jobs: Vec<usize>,
    stall_limit: Duration,
}

/// Gives each of `jobs` exactly one outcome. `build` starts Isabelle on some of them, and stops it when its
/// patience ends.
pub fn build_in_batches(
    jobs: Vec<usize>,
    timeout: Option<Duration>,
    mut build: impl FnMut(&[usize], Patience) -> BatchResult,
    mut record_outcome: impl FnMut(usize, Outcome),
) {
    // A stall must leave part of the time-out for the jobs that it held up.
    let within_timeout = |limit: Duration| timeout.map_or(limit, |timeout| limit.min(timeout / 3));
    let stall_limit = within_timeout(STALL_LIMIT);
    // The last job is started again only once, since a build on another host looks idle from here.
    let mut idle_limit = Some(within_timeout(IDLE_LIMIT));
    let mut queue = VecDeque::from([Batch { jobs, stall_limit }]);
    while let Some(mut batch) = queue.pop_front() {
        let is_single_job = batch.jobs.len() == 1;
        // The very last job delays no other, so it may go on for as long as it works.
        let patience = match !is_single_job || !queue.is_empty() {
            true => Patience::UntilStalled(batch.stall_limit),
            false => idle_limit
                .take()
                .map_or(Patience::Unlimited, Patience::UntilIdle),
        };
        let BatchResult { answered, end } = build(&batch.jobs, patience);
        let has_rejection = answered
            .iter()
            .any(|(_, outcome)| matches!(outcome, Outcome::Rejected(_)));
        for (index, outcome) in answered {
            batch.jobs.retain(|job| *job != index);
            record_outcome(index, outcome);
        }
        match end {
            // The job may only be slow. It goes last, and gets longer.
            BatchEnd::Stalled if is_single_job => {
                batch.stall_limit *= 2;
                queue.push_back(batch);
            }
            // A rejection explains the failure. That job has left the batch, so the retry is smaller.
            BatchEnd::Crashed(_) if has_rejection => queue.push_back(batch),
            BatchEnd::Stalled => queue.extend(batch.split_in_half()),
            BatchEnd::Crashed(_) if !is_single_job => queue.extend(batch.split_in_half()),
            BatchEnd::Crashed(failure) | BatchEnd::Fatal(failure) => {
                // These two end the whole run, and not only this batch.
                if matches!(failure, Failure::TimedOut | Failure::Interrupted) {
                    batch
                        .jobs
                        .extend(queue.drain(..).flat_map(|waiting| waiting.jobs));
                }
                for index in batch.jobs {
                    record_outcome(index, Outcome::Unanswered(failure.clone()));
                }
            }
        }
        queue.retain(|batch| !batch.jobs.is_empty());
    }
}

impl Batch {
    fn split_in_half(mut self) -> [Batch; 2] {
        let second = Batch {
            jobs: self.jobs.split_off(self.jobs.len() / 2),
            stall_limit: self.stall_limit,
        };
        [self, second]
    }
}
