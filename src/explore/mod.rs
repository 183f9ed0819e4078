//! Every execution of a program on the semantics in `memory`.
//!
//! A search is breadth-first over packed configurations. A [`focus::Focus`] says what the caller
//! will look at, and two reductions leave out the rest: `pack` forgets what neither a thread nor
//! the caller can observe any more, and `schedule` follows one interleaving of each execution
//! when only final states matter. A trace is always replayed on whole states.

mod classify;
mod focus;
mod future;
mod pack;
mod run;
mod schedule;
mod search;
mod start;
mod store;
#[cfg(test)]
mod tests;
mod trace;

pub use classify::{Classification, Reach, classify};
pub use run::{Broken, Observable, Run, Violation, run};
pub use schedule::Configuration;
pub use search::{Coverage, Limits, Progress, Stop};
pub use start::{Starts, starts};
pub use trace::{Trace, TraceStep};

use crate::outline::Outline;

/// Visits each reachable configuration, nearest first, until `visit` returns `false`.
///
/// Nothing is left out of a state, but its timestamps are its writes' positions.
pub fn reachable(
    outline: &Outline,
    limits: Limits,
    mut visit: impl FnMut(&Configuration) -> bool,
) -> Coverage {
    let focus = focus::Focus::everything(outline);
    let starts = Starts::find(outline, &focus);
    let mut search = search::Search::new(outline, &focus, starts, limits);
    while let Some((_, configuration)) = search.advance() {
        if !visit(&configuration) {
            search.abandon();
        }
    }
    search.coverage()
}
