//! Decides which jobs to build together, so that one bad job does not cost the others their answer.
//!
//! All jobs start in one batch. When a build crashes or stalls, the jobs that it left open are
//! tried again in halves, until the culprit stands alone.

use super::{Failure, Outcome};
use std::collections::VecDeque;
use std::time::Duration;

/// How long a batch may go without a step forward before it is first split.
const PATIENCE: Duration = Duration::from_secs(300);

/// The result of one start of Isabelle.
pub struct Attempt {
    pub settled: Vec<(usize, Outcome)>,
    pub rest: Rest,
}

/// Why the other jobs of a batch have no answer.
pub enum Rest {
    /// The build was stopped for lack of progress.
    Stalled,
    /// The build failed, perhaps because of one job.
    Spoilt(Failure),
    /// Trying again would not help.
    Hopeless(Failure),
}

/// Settles each of `jobs` exactly once. `attempt` builds a batch with the given patience.
pub fn run(
    jobs: Vec<usize>,
    timeout: Option<Duration>,
    mut attempt: impl FnMut(&[usize], Option<Duration>) -> Attempt,
    mut settle: impl FnMut(usize, Outcome),
) {
    let first = timeout.map_or(PATIENCE, |timeout| PATIENCE.min(timeout / 3));
    let mut queue = VecDeque::from([(jobs, first)]);
    while let Some((mut batch, patience)) = queue.pop_front() {
        let alone = batch.len() == 1;
        let keeps_others_waiting = !alone || !queue.is_empty();
        let Attempt { settled, rest } = attempt(&batch, keeps_others_waiting.then_some(patience));
        let rejected = settled
            .iter()
            .any(|(_, outcome)| matches!(outcome, Outcome::Rejected(_)));
        for (index, outcome) in settled {
            batch.retain(|open| *open != index);
            settle(index, outcome);
        }
        match rest {
            Rest::Stalled if alone => queue.push_back((batch, patience * 2)),
            Rest::Spoilt(_) if rejected => queue.push_back((batch, patience)),
            Rest::Stalled => queue.extend(halves(batch, patience)),
            Rest::Spoilt(_) if !alone => queue.extend(halves(batch, patience)),
            Rest::Spoilt(failure) | Rest::Hopeless(failure) => {
                if matches!(failure, Failure::TimedOut | Failure::Interrupted) {
                    batch.extend(queue.drain(..).flat_map(|(waiting, _)| waiting));
                }
                for index in batch {
                    settle(index, Outcome::Unanswered(failure.clone()));
                }
            }
        }
        queue.retain(|(batch, _)| !batch.is_empty());
    }
}

fn halves(mut batch: Vec<usize>, patience: Duration) -> [(Vec<usize>, Duration); 2] {
    let second = batch.split_off(batch.len() / 2);
    [(batch, patience), (second, patience)]
}
