//! An explicit-state model checker: every execution of a program on the semantics in `memory`.
//!
//! The search is breadth-first, so each trace that it reports is a shortest one. Its caller says in
//! a [`Focus`] what it will look at, and two reductions leave out the rest:
//!
//! - Dead-state elimination. `future` finds what each thread may still do, by live-variable
//!   analysis. From that, `relevance` decides which variables, writes and views can still matter,
//!   and `pack` stores only those. States that differ in nothing else then count once.
//! - Partial-order reduction. When only final states matter, `schedule` uses persistent sets and
//!   sleep sets to leave out interleavings of one and the same execution.
//!
//! Both learn what a step or an assertion touches from its `outline::Footprint`, and the tests
//! compare both with a search that has neither. A trace is replayed on whole states.
#![deny(clippy::wildcard_enum_match_arm)]

mod classify;
mod configuration;
mod coverage;
mod focus;
mod future;
mod id_set;
mod observable;
mod pack;
mod relevance;
mod run;
mod schedule;
mod search;
mod start;
mod store;
#[cfg(test)]
mod tests;
mod trace;
mod unset;
mod vet;
mod violation;

pub use classify::{Classification, Reach, classify};
pub use configuration::Configuration;
pub use coverage::{Coverage, Limits, Progress, Stop};
pub use observable::Observable;
pub use run::{Run, run};
pub use start::Starts;
pub use trace::{Trace, TraceStep};
pub use unset::{is_unset, zero_if_unset};
pub use violation::{Broken, Violation};

use crate::outline::Outline;
use focus::Focus;
use search::Search;

/// Visits each reachable configuration, nearest first, until `visit` returns `false`.
///
/// Nothing is left out of a state, but its timestamps are its writes' positions.
pub fn reachable(
    outline: &Outline,
    limits: Limits,
    mut visit: impl FnMut(&Configuration) -> bool,
) -> Coverage {
    let focus = Focus::on_everything(outline);
    let starts = Starts::for_focus(outline, &focus);
    let mut search = Search::new(outline, &focus, starts, limits);
    while let Some((_, configuration)) = search.expand_next() {
        if !visit(&configuration) {
            search.abandon();
        }
    }
    search.into_coverage()
}
