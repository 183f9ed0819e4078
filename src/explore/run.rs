//! The outcomes of a program, and the claims that some execution breaks.

use super::focus::Focus;
use super::search::Search;
use super::violation::RaceConditions;
use super::{Broken, Coverage, Limits, Observable, Progress, Starts, Trace, Violation, unset};
use crate::memory::Value;
use crate::outline::{AssertionRef, Outline};
use std::collections::{BTreeMap, BTreeSet};

/// After this many traces to one broken claim that RC11 forbids, no more are tried.
const MAX_FORBIDDEN_TRACES: usize = 1000;

/// What running a program found.
#[derive(Clone, Debug)]
pub struct Run {
    /// The values of the observables in each final state.
    pub outcomes: BTreeSet<Vec<Value>>,
    /// One for each broken claim, shortest first.
    pub violations: Vec<Violation>,
    /// The claims that only traces broke which RC11 may forbid, since `seq_cst` is weakened.
    pub doubtful: Vec<Broken>,
    /// A shortest execution that ends, if any does.
    pub sample: Option<Trace>,
    pub coverage: Coverage,
}

impl Run {
    /// The violation that matters most: of the specification if there is one, and else the first.
    pub fn chief_violation(&self) -> Option<&Violation> {
        let mut violations = self.violations.iter();
        let of_specification = violations.find(|violation| violation.broken.is_specification());
        of_specification.or(self.violations.first())
    }
}

/// Follows every execution, checking each claim on the way, for as long as `should_continue`.
pub fn run(
    outline: &Outline,
    observables: &[Observable],
    limits: Limits,
    mut should_continue: impl FnMut(Progress) -> bool,
) -> Run {
    let marked = unset::with_marks(outline, observables);
    let outline = marked.as_ref().unwrap_or(outline);
    let focus = Focus::on_claims(outline, observables);
    let mut starts = Starts::for_focus(outline, &focus);
    // A first assertion that `pre` does not imply may hold in all of the few states tried.
    for thread in &outline.threads {
        let first_assertion = outline.formula(AssertionRef::At(thread.entry()));
        starts.add_state_where(outline, first_assertion.negated());
    }
    let mut search = Search::new(outline, &focus, starts, limits);
    let (mut outcomes, mut violations) = (BTreeSet::new(), Vec::new());
    let (mut already_broken, mut sample) = (BTreeSet::new(), None);
    let (races, mut forbidden_traces) = (RaceConditions::of(outline), BTreeMap::new());
    while let Some((id, at)) = search.expand_next() {
        for broken in at.broken_claims(outline, &races) {
            if already_broken.contains(&broken)
                || forbidden_traces.get(&broken) == Some(&MAX_FORBIDDEN_TRACES)
            {
                continue;
            }
            let trace = search.trace_to(id);
            if trace.is_surely_allowed(outline) {
                already_broken.insert(broken);
                violations.push(Violation {
                    broken,
                    trace: unset::without_marks(trace),
                });
            } else {
                *forbidden_traces.entry(broken).or_insert(0) += 1;
            }
        }
        if at.is_final(outline) {
            sample.get_or_insert_with(|| unset::without_marks(search.trace_to(id)));
            let outcome: Vec<Value> = observables.iter().map(|o| o.value(&at.state)).collect();
            let size = size_of_val(&outcome) + size_of_val(&outcome[..]);
            if outcomes.insert(outcome) {
                search.charge_bytes(size);
            }
        }
        if !should_continue(search.progress()) {
            search.abandon();
        }
    }
    Run {
        outcomes,
        violations,
        doubtful: forbidden_traces
            .into_keys()
            .filter(|broken| !already_broken.contains(broken))
            .collect(),
        sample,
        coverage: search.into_coverage(),
    }
}
