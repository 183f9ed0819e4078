//! What a run found, for the terminal.

use super::{ExploredFile, chief_trace};
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Coverage, Observable, Run, Stop, Trace, Violation, is_unset};
use crate::memory::{State, Value, Write};
use crate::outline::{Expr, Outline};
use crate::report::diagnostic;
use crate::report::diagram::Diagram;
use crate::report::text::{count, explain_race, indent};
use std::collections::BTreeSet;

/// The most broken claims that are quoted. The others are listed by line.
const MAX_QUOTED: usize = 3;

/// All that is printed for one file. With `wants_trace`, a trace is shown even if no claim is broken.
pub fn render(explored: &ExploredFile, wants_trace: bool) -> String {
    let (outline, run) = (&explored.outline, &explored.run);
    let mut text = list_start_states(outline, &run.coverage)
        + &list_outcomes(explored)
        + &show_violations(explored);
    if wants_trace && run.violations.is_empty() {
        text += &show_chief_trace(outline, run);
    }
    let (verdict, coverage) = (describe_verdict(explored), describe_coverage(&run.coverage));
    let sizes = explored
        .sizes
        .iter()
        .map(|(name, value)| format!("; {name} = {}", value.as_str().unwrap_or_default()));
    text + &format!(
        "{}: {verdict} ({coverage}{})\n",
        explored.name,
        String::from_iter(sizes)
    )
}

pub fn show_chief_trace(outline: &Outline, run: &Run) -> String {
    let what = if run.violations.is_empty() {
        "whole execution"
    } else {
        "witness"
    };
    let show = |trace| format!("A shortest {what}:\n\n{}", draw_trace(outline, trace));
    chief_trace(run).map(show).unwrap_or_default()
}

fn describe_verdict(explored: &ExploredFile) -> String {
    let run = &explored.run;
    let mut outcomes = count(run.outcomes.len(), "outcome");
    if run.coverage.stop.is_some() {
        outcomes += " so far";
    }
    match run.violations.len() {
        0 if !run.doubtful.is_empty() => format!(
            "{outcomes}, no answer: {} is broken only by traces that RC11 may forbid",
            run.doubtful[0].name()
        ),
        0 if run.coverage.is_complete() && !explored.is_cut_short => {
            format!("{outcomes}, no claim broken")
        }
        0 => format!("{outcomes}, no claim found broken"),
        broken => format!("{outcomes}, {} broken", count(broken, "claim")),
    }
}

/// What the search covered.
pub fn describe_coverage(coverage: &Coverage) -> String {
    let Coverage {
        progress,
        stop,
        starts,
    } = coverage;
    let states = count(progress.states, "state");
    let stopped = |limit: &str| {
        let depth = count(progress.depth, "step");
        format!("partial search: stopped by `{limit}` after {states}, {depth} deep")
    };
    match stop {
        Some(Stop::States) => stopped("--max-states"),
        Some(Stop::Memory) => stopped("--max-memory"),
        Some(Stop::ValueSize) => format!("partial search: a product grew too large after {states}"),
        Some(Stop::Abandoned) => format!("partial search: given up after {states}"),
        None if starts.exhaustive => format!("complete search, {states}"),
        None => format!(
            "{states}, from the {} tried only",
            count(starts.states.len(), "start state")
        ),
    }
}

/// The start states, if the declarations leave a choice.
fn list_start_states(outline: &Outline, Coverage { starts, .. }: &Coverage) -> String {
    let heading = match (starts.states.is_empty(), starts.exhaustive) {
        (true, true) => return "No state meets `pre`, so there is no execution.\n\n".into(),
        (true, false) => return "No state that meets `pre` was found.\n\n".into(),
        (false, true) if starts.open.is_empty() => return String::new(),
        (false, true) => {
            "Start states tried (any other that `pre` allows behaves like one of these)"
        }
        (false, false) => "Start states tried (`pre` may allow others that behave differently)",
    };
    let describe = |state: &State| {
        let has_no_history = |writes: &Vec<_>| {
            matches!(
                &writes[..],
                [Write {
                    releasing: false,
                    ..
                }]
            )
        };
        match state.memory.writes.iter().all(has_no_history) {
            true => valuation_line(
                outline,
                &starts.open,
                starts.open.iter().map(|open| open.value(state)),
            ),
            false => Diagram::states(outline, [("with these writes:".into(), state)]).text(),
        }
    };
    format!(
        "{heading}:\n{}\n",
        indent(&starts.states.iter().map(describe).collect::<String>())
    )
}

fn list_outcomes(explored: &ExploredFile) -> String {
    let (outline, run) = (&explored.outline, &explored.run);
    let heading = match (run.outcomes.is_empty(), run.coverage.stop.is_some()) {
        (true, false) if !run.coverage.starts.states.is_empty() => {
            return "No execution that was followed ends: each blocks or loops for ever.\n\n"
                .into();
        }
        (true, _) => return String::new(),
        (false, false) => "Outcomes",
        (false, true) => "Outcomes found so far",
    };
    let line = |outcome: &Vec<Value>| {
        valuation_line(outline, &explored.observables, outcome.iter().cloned())
    };
    format!(
        "{heading}:\n{}\n",
        indent(&run.outcomes.iter().map(line).collect::<String>())
    )
}

/// `a = 1, b = 2`, as a line.
fn valuation_line(
    outline: &Outline,
    names: &[Observable],
    values: impl Iterator<Item = Value>,
) -> String {
    let pairs = names
        .iter()
        .zip(values)
        .map(|(name, value)| match is_unset(&value) {
            true => format!("{} unset", name.name(outline)),
            false => format!("{} = {value}", name.name(outline)),
        });
    pairs.collect::<Vec<_>>().join(", ") + "\n"
}

/// Quotes the broken claims and draws the chief one's trace, last.
fn show_violations(explored: &ExploredFile) -> String {
    let (outline, run) = (&explored.outline, &explored.run);
    let Some(chief) = run.chief_violation() else {
        return String::new();
    };
    let quote = |violation: &Violation| {
        diagnostic::render(
            &explored.name,
            &explored.source,
            &violation_error(outline, violation),
        ) + "\n"
    };
    let mut others = run
        .violations
        .iter()
        .filter(|other| other.broken != chief.broken);
    let mut text: String = others.by_ref().take(MAX_QUOTED - 1).map(quote).collect();
    let lines: BTreeSet<usize> = others
        .map(|v| v.broken.span(outline).line(&explored.source))
        .collect();
    if !lines.is_empty() {
        let lines: Vec<String> = lines.iter().map(|line| format!("line {line}")).collect();
        text += &format!("Also broken: {}.\n\n", lines.join(", "));
    }
    text + &quote(chief) + "A shortest trace:\n\n" + &draw_trace(outline, &chief.trace)
}

fn violation_error(outline: &Outline, Violation { broken, trace }: &Violation) -> Diagnostic {
    let after = count(trace.length(), "step");
    let (what, assertion) = match *broken {
        Broken::Post => ("`post`", &outline.post),
        Broken::Invariant => ("the invariant", &outline.invariant),
        Broken::Assertion(point) => ("this assertion", &outline.points[point].assertion),
        Broken::Bounds(_) => {
            return Diagnostic::error(
                broken.span(outline),
                format!("an execution indexes an array out of its bounds, after {after}"),
            );
        }
        Broken::Race(command) => {
            let error = Diagnostic::error(
                broken.span(outline),
                format!("an execution races, after {after}"),
            );
            return explain_race(error, outline, command, trace);
        }
        Broken::Exclusion(index) => {
            let [first, second] = outline.exclusions[index].points.map(|id| {
                let point = &outline.points[id];
                let label = point.label.as_deref().unwrap_or_default();
                format!(
                    "thread {} is at `{label}`",
                    outline.threads[point.thread].number
                )
            });
            let message =
                format!("an execution breaks `exclusive`: after {after}, {first} and {second}");
            return Diagnostic::error(broken.span(outline), message);
        }
    };
    let error = Diagnostic::error(
        assertion.span,
        format!("an execution breaks {what}, after {after}"),
    );
    let is_false = |conjunct: &&Expr| !trace.end().holds(conjunct);
    match assertion.formula.conjuncts().into_iter().find(is_false) {
        Some(conjunct) => error.label(
            assertion.span,
            format!("`{}` is false", outline.show(conjunct)),
        ),
        None => error,
    }
}

fn draw_trace(outline: &Outline, trace: &Trace) -> String {
    indent(&Diagram::trace(outline, trace).text()) + "\n"
}
