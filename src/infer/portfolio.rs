//! Three searches side by side: by points without added ghosts, by points with them, and by control states.
//!
//! They are compared turn by turn, and a turn is a number of queries. So the result does not depend on
//! which of them is the quicker.

use super::annotation::Annotation;
use super::budget::{Budget, OutOfTime};
use super::control::ControlSearch;
use super::ghost::Instrumented;
use super::simplify::Simplified;
use super::strategy::Strategy;
use super::text::Source;
use super::{Annotated, GaveUp, Outcome, Progress};
use crate::diagnostic::Diagnostic;
use crate::explore::{self, Limits};
use crate::outline::Outline;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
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
/// How often progress is reported while another search is awaited.
const HEARTBEAT: Duration = Duration::from_millis(200);

type Written = Result<Annotated, Vec<Diagnostic>>;

/// What a search has after a turn.
enum Turn {
    /// A proof, and its size.
    Found(Written, usize),
    Open,
    /// It has ended, perhaps with an outline in which so many lemmas are proved.
    Ended(Option<(Written, usize)>, GaveUp),
}

/// A search on a simplified program, whose results are written into the source.
#[derive(Clone, Copy)]
struct Worker<'a> {
    source: &'a Source,
    program: &'a Simplified,
    /// Set once the result is no longer wanted.
    cancelled: &'a AtomicBool,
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
    let worker = Worker {
        source,
        program,
        cancelled,
    };
    std::thread::scope(|scope| {
        let others = [Worker::search_by_control_states, Worker::search_with_ghosts].map(|search| {
            // A search waits until its turn has been looked at, which leaves the cores to those that are behind.
            let (sender, turns) = mpsc::sync_channel(0);
            let run = move || {
                let mut ignore = |_: &Progress| {};
                search(
                    worker,
                    &sender,
                    &mut Budget::cancellable(limit, cancelled, &mut ignore),
                );
            };
            // If the thread cannot start, its channel is closed, as when its search has ended.
            let _ = std::thread::Builder::new()
                .stack_size(crate::syntax::limits::STACK)
                .spawn_scoped(scope, run);
            turns
        });
        let outcome = compare_turns(worker, given, &others, budget);
        cancelled.store(true, Ordering::Relaxed);
        outcome
    })
}

fn compare_turns(
    worker: Worker,
    given: &Outline,
    others: &[Receiver<Turn>],
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    let bare = Instrumented::without_ghosts(&worker.program.outline);
    let mut own = Some(Strategy::new(&bare));
    let (mut depths, mut partial) = (vec![THOROUGH, Limits::QUICK, GLANCE], Vec::new());
    let mut why = GaveUp::Vocabulary;
    loop {
        // No outline proves a false claim, so the first turns look for an execution first.
        if let Some(limits) = depths.pop() {
            let run = explore::run(given, &[], limits, |_| budget.check_time().is_ok());
            if let Some(violation) = run.chief_violation() {
                return Ok(Outcome::Refuted(violation.clone(), None));
            }
            if !run.doubtful.is_empty() {
                let unchanged = Strategy::new(&bare).partial_annotation();
                let unchanged = Annotated::new(worker.source, &unchanged)?;
                return Ok(Outcome::Partial(unchanged, GaveUp::Weakened));
            }
            depths.retain(|_| run.coverage.stop.is_some());
        }
        let mut turns = Vec::from_iter(own.as_mut().map(|own| worker.turn_by_points(own, budget)));
        if !own.as_ref().is_some_and(Strategy::has_short_proof) {
            own.take_if(|_| matches!(turns[..], [Turn::Ended(..)]));
            turns.extend(others.iter().filter_map(|other| next_turn(other, budget)));
        }
        let (mut found, mut goes_on) = (Vec::new(), false);
        for turn in turns {
            match turn {
                Turn::Found(written, size) => found.push((written?, size)),
                Turn::Open => goes_on = true,
                Turn::Ended(proved, cause) => {
                    partial.extend(proved);
                    why = if cause == GaveUp::Time { cause } else { why };
                }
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
            let best = partial.into_iter().max_by_key(|(_, lemmas)| *lemmas);
            let (best, _) = best.expect("the first search has ended");
            return Ok(Outcome::Partial(best?, why));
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

impl Worker<'_> {
    fn search_with_ghosts(self, turns: &SyncSender<Turn>, budget: &mut Budget) {
        let full = Instrumented::with_all_ghosts(&self.program.outline, self.source.words());
        let mut strategy = Strategy::new(&full);
        send_until_ended(turns, || self.turn_by_points(&mut strategy, budget));
    }

    fn search_by_control_states(self, turns: &SyncSender<Turn>, budget: &mut Budget) {
        let program = Instrumented::with_history(&self.program.outline, self.source.words());
        let Some(mut search) = ControlSearch::new(&program) else {
            return;
        };
        send_until_ended(turns, || match search.take_turn(budget) {
            Ok(Some(proof)) if !self.is_cancelled() => self.found(proof),
            Ok(None) if search.is_stuck() => Turn::Ended(None, GaveUp::Vocabulary),
            Ok(None) => Turn::Open,
            Ok(Some(_)) | Err(OutOfTime) => Turn::Ended(None, GaveUp::Time),
        });
    }

    fn turn_by_points(self, strategy: &mut Strategy, budget: &mut Budget) -> Turn {
        let taken = strategy.take_turn(budget);
        if self.is_cancelled() {
            return Turn::Ended(None, GaveUp::Time);
        }
        if let Some(best) = strategy.best_annotation(budget) {
            return self.found(best);
        }
        let why = match taken {
            Err(OutOfTime) => GaveUp::Time,
            Ok(()) if strategy.is_stuck() => GaveUp::Vocabulary,
            Ok(()) => return Turn::Open,
        };
        let partial = self.program.restore(strategy.partial_annotation());
        let written = Annotated::new(self.source, &partial);
        Turn::Ended(Some((written, partial.lemmas.len())), why)
    }

    fn found(self, proof: Annotation) -> Turn {
        let proof = self.program.restore(proof.without_idle_disjuncts());
        Turn::Found(Annotated::new(self.source, &proof), proof.size())
    }

    fn is_cancelled(self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}

/// Takes turns until one is the last, or nobody looks at them.
fn send_until_ended(turns: &SyncSender<Turn>, mut take_turn: impl FnMut() -> Turn) {
    loop {
        let turn = take_turn();
        let goes_on = matches!(turn, Turn::Open);
        if turns.send(turn).is_err() || !goes_on {
            return;
        }
    }
}
