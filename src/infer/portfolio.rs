//! Two searches side by side, one with added ghosts and one without.
//!
//! They are compared turn by turn, and a turn is a number of queries. So the result does not depend on
//! which of them is the quicker.

use super::budget::{Budget, OutOfTime};
use super::ghost::Instrumented;
use super::simplify::Simplified;
use super::strategy::Strategy;
use super::text::Source;
use super::{Annotated, GaveUp, Outcome, Progress};
use crate::diagnostic::Diagnostic;
use crate::explore::{self, Limits};
use crate::outline::Outline;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How far the search for a broken claim goes before the first turn. Where histories grow without end,
/// its time goes with the bytes.
const GLANCE: Limits = Limits {
    states: 30_000,
    bytes: 2 << 20,
};
/// The same after the second turn.
const THOROUGH: Limits = Limits {
    states: 500_000,
    bytes: 256 << 20,
};
/// The seed of the search that takes over when the one without ghosts is stuck.
const OTHER_SEED: u64 = 100;
/// How often progress is reported while the other thread is awaited.
const HEARTBEAT: Duration = Duration::from_millis(200);

type Written = Result<Annotated, Vec<Diagnostic>>;

/// What a search has after a turn.
enum Turn {
    /// A proof, and its size.
    Found(Written, usize),
    Open,
    /// It has ended, with this many lemmas proved.
    Ended(Written, usize, GaveUp),
}

/// A search on a simplified program, whose results are written into the source.
struct Worker<'a> {
    source: &'a Source,
    program: &'a Simplified,
    strategy: Strategy,
}

/// `given` is the outline as the user wrote it, and `outline` that of `source`.
pub fn search(
    source: &Source,
    given: &Outline,
    outline: &Outline,
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    if let Some(simplified) = Simplified::of(outline) {
        match run_searches(source, given, &simplified, budget)? {
            Outcome::Partial(_, GaveUp::Vocabulary | GaveUp::Undecided) => {}
            outcome => return Ok(outcome),
        }
    }
    run_searches(source, given, &Simplified::unchanged(outline), budget)
}

fn run_searches(
    source: &Source,
    given: &Outline,
    program: &Simplified,
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    let (cancelled, limit) = (&AtomicBool::new(false), budget.time_left());
    let (sender, turns) = mpsc::channel();
    let with_ghosts = move || {
        let mut ignore = |_: &Progress| {};
        let (mut worker, mut budget) = (
            Worker::with_ghosts(source, program, 0),
            Budget::cancellable(limit, cancelled, &mut ignore),
        );
        loop {
            let turn = worker.take_turn(&mut budget, cancelled);
            let goes_on = matches!(turn, Turn::Open);
            if sender.send(turn).is_err() || !goes_on {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        // If the thread cannot start, its channel is closed, as when its search has ended.
        let _ = std::thread::Builder::new()
            .stack_size(crate::syntax::limits::STACK)
            .spawn_scoped(scope, with_ghosts);
        let outcome = compare_turns(
            Worker::without_ghosts(source, program),
            given,
            &turns,
            budget,
        );
        cancelled.store(true, Ordering::Relaxed);
        outcome
    })
}

fn compare_turns(
    own: Worker,
    given: &Outline,
    others: &Receiver<Turn>,
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    let (source, program, never) = (own.source, own.program, AtomicBool::new(false));
    let (mut own, mut spare_seed) = (Some(own), Some(OTHER_SEED));
    let (mut depths, mut ended) = (vec![THOROUGH, Limits::QUICK, GLANCE], Vec::new());
    loop {
        // No outline proves a false claim, so the first turns look for an execution first.
        if let Some(limits) = depths.pop() {
            let run = explore::run(given, &[], limits, |_| budget.check_time().is_ok());
            if let Some(violation) = run.chief_violation() {
                return Ok(Outcome::Refuted(violation.clone(), None));
            }
            if !run.doubtful.is_empty() {
                let unchanged = Worker::without_ghosts(source, program)
                    .strategy
                    .partial_annotation();
                return Ok(Outcome::Partial(
                    Annotated::new(source, &unchanged)?,
                    GaveUp::Weakened,
                ));
            }
            depths.retain(|_| run.coverage.stop.is_some());
        }
        let first = own.as_mut().map(|worker| worker.take_turn(budget, &never));
        let is_settled = spare_seed.is_some()
            && own
                .as_ref()
                .is_some_and(|worker| worker.strategy.has_short_proof());
        if matches!(first, Some(Turn::Ended(..))) {
            own = spare_seed
                .take()
                .filter(|_| budget.check_time().is_ok())
                .map(|seed| Worker::with_ghosts(source, program, seed));
        }
        let second = if is_settled {
            None
        } else {
            next_turn(others, budget)
        };
        let (mut found, goes_on) = (
            Vec::new(),
            own.is_some() || matches!(second, Some(Turn::Open)),
        );
        for turn in first.into_iter().chain(second) {
            match turn {
                Turn::Found(written, size) => found.push((written?, size)),
                Turn::Ended(written, lemmas, why) => ended.push((written?, lemmas, why)),
                Turn::Open => {}
            }
        }
        if let Some((best, _)) = found
            .into_iter()
            .min_by_key(|(one, size)| (!one.open.is_empty(), *size))
        {
            return Ok(match best.open.is_empty() {
                true => Outcome::Found(best),
                false => Outcome::Partial(best, GaveUp::Undecided),
            });
        }
        if !goes_on && depths.is_empty() {
            let is_late = ended.iter().any(|(.., why)| *why == GaveUp::Time);
            let (best, ..) = ended
                .into_iter()
                .max_by_key(|(_, lemmas, _)| *lemmas)
                .expect("the first search has ended");
            return Ok(Outcome::Partial(
                best,
                if is_late {
                    GaveUp::Time
                } else {
                    GaveUp::Vocabulary
                },
            ));
        }
    }
}

/// `None` if the other search has ended before.
fn next_turn(turns: &Receiver<Turn>, budget: &mut Budget) -> Option<Turn> {
    loop {
        match turns.recv_timeout(HEARTBEAT) {
            // The other search has the same limit, and will say when it is reached.
            Err(RecvTimeoutError::Timeout) => _ = budget.check_time(),
            received => return received.ok(),
        }
    }
}

impl<'a> Worker<'a> {
    fn without_ghosts(source: &'a Source, program: &'a Simplified) -> Self {
        Worker {
            source,
            program,
            strategy: Strategy::new(&Instrumented::without_ghosts(&program.outline), 0),
        }
    }

    fn with_ghosts(source: &'a Source, program: &'a Simplified, seed: u64) -> Self {
        let full = Instrumented::with_all_ghosts(&program.outline, source.words());
        Worker {
            source,
            program,
            strategy: Strategy::new(&full, seed),
        }
    }

    fn take_turn(&mut self, budget: &mut Budget, cancelled: &AtomicBool) -> Turn {
        let taken = self.strategy.take_turn(budget);
        if cancelled.load(Ordering::Relaxed) {
            return Turn::Ended(Err(Vec::new()), 0, GaveUp::Time);
        }
        if let Some(best) = self.strategy.best_annotation(budget) {
            let best = self.program.restore(best.without_idle_disjuncts());
            return Turn::Found(Annotated::new(self.source, &best), best.size());
        }
        let why = match taken {
            Err(OutOfTime) => GaveUp::Time,
            Ok(()) if self.strategy.is_stuck() => GaveUp::Vocabulary,
            Ok(()) => return Turn::Open,
        };
        let partial = self.program.restore(self.strategy.partial_annotation());
        Turn::Ended(
            Annotated::new(self.source, &partial),
            partial.lemmas.len(),
            why,
        )
    }
}
