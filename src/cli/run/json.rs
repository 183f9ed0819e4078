//! What a run found, as the JSON that `docs/running.md` describes.

use super::ExploredFile;
use super::litmus::{AnsweredTest, Search};
use crate::axiomatic::Limit;
use crate::cli::input::Failure;
use crate::cli::{Status, output};
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Coverage, Observable, Stop, Violation, is_unset, zero_if_unset};
use crate::memory::{State, Value};
use crate::outline::Transfer;
use serde_json::{Map, Value as Json, json};
use std::collections::BTreeSet;

/// The whole document, with a final newline.
pub fn render_document(runs: &[Json]) -> String {
    format!("{:#}\n", json!({"format": 1, "runs": runs}))
}

/// A file that gave no program.
pub fn refusal_entry(failure: &Failure) -> Json {
    let message = |error: &Diagnostic| {
        let line = (!failure.text.is_empty()).then(|| error.span.line(&failure.text));
        json!({"severity": "error", "line": line, "message": error.message})
    };
    json!({
        "file": output::name(&failure.path),
        "verdict": "error",
        "diagnostics": failure.diagnostics.iter().map(message).collect::<Json>(),
    })
}

pub fn outline_entry(explored: &ExploredFile) -> Json {
    let (run, coverage) = (&explored.run, &explored.run.coverage);
    let open = &coverage.starts.open;
    let start = |state: &State| named_values(explored, open, open.iter().map(|o| o.value(state)));
    let outcome =
        |all: &Vec<Value>| named_values(explored, &explored.observables, all.iter().cloned());
    let mut entry = search_entry(&explored.name, explored.status(), coverage.into());
    if !explored.sizes.is_empty() {
        entry["sizes"] = explored.sizes.clone().into();
    }
    if explored.is_cut_short {
        entry["complete"] = false.into();
    }
    // Every value is a number or a Boolean, so the registers left unset are shown as starting at 0.
    let unset = unset_names(explored);
    let with_zeros = |mut start: Json| {
        unset.iter().for_each(|&name| start[name] = "0".into());
        start
    };
    let from_zero = |values: &Vec<Value>| Vec::from_iter(values.iter().map(zero_if_unset));
    let outcomes = BTreeSet::from_iter(run.outcomes.iter().map(from_zero));
    entry["starts"] = coverage
        .starts
        .states
        .iter()
        .map(start)
        .map(with_zeros)
        .collect();
    entry["outcomes"] = outcomes.iter().map(outcome).collect();
    entry["unset"] = unset.into();
    entry["violations"] = run
        .violations
        .iter()
        .map(|v| violation_entry(explored, v))
        .collect();
    entry
}

/// The registers that some outcome leaves unset.
fn unset_names(explored: &ExploredFile) -> Vec<&str> {
    let outcomes = &explored.run.outcomes;
    let observables = explored.observables.iter().enumerate();
    observables
        .filter(|&(index, _)| outcomes.iter().any(|outcome| is_unset(&outcome[index])))
        .map(|(_, observable)| observable.name(&explored.outline))
        .collect()
}

pub fn litmus_entry(test: &AnsweredTest) -> Json {
    let effort = match &test.search {
        Search::States(_, run) => (&run.coverage).into(),
        Search::Graphs(found) => Effort {
            is_complete: found.limit.is_none(),
            limit: found.limit.map(|limit| match limit {
                Limit::States => "states",
                Limit::Memory | Limit::Events(_) => "memory",
            }),
            states: found.states,
            bytes: found.bytes,
        },
    };
    let mut entry = search_entry(&test.name, test.status(), effort);
    entry["log"] = test.log().into();
    entry["model"] = test.model.name().into();
    entry["race"] = test.results.as_ref().map(|results| results.has_race).into();
    entry
}

/// How far a search went.
struct Effort {
    is_complete: bool,
    limit: Option<&'static str>,
    states: usize,
    bytes: usize,
}

impl From<&Coverage> for Effort {
    fn from(coverage: &Coverage) -> Effort {
        Effort {
            is_complete: coverage.is_complete(),
            limit: match coverage.stop {
                Some(Stop::States) => Some("states"),
                Some(Stop::Memory | Stop::ValueSize) => Some("memory"),
                Some(Stop::Abandoned) | None => None,
            },
            states: coverage.progress.states,
            bytes: coverage.progress.bytes,
        }
    }
}

fn search_entry(name: &str, status: Status, effort: Effort) -> Json {
    json!({
        "file": name,
        "verdict": match status {
            Status::Holds => "explored",
            Status::Refuted => "broken",
            Status::NoAnswer | Status::BadInput => "unknown",
        },
        "complete": effort.is_complete,
        "limit": effort.limit,
        "states": effort.states,
        "bytes": effort.bytes,
    })
}

/// Integers are strings, since they have no bound.
fn named_values(
    explored: &ExploredFile,
    names: &[Observable],
    values: impl Iterator<Item = Value>,
) -> Json {
    let pair = |(name, value): (&Observable, Value)| {
        let value = match value {
            Value::Int(number) => number.to_string().into(),
            Value::Bool(truth) => truth.into(),
        };
        (name.name(&explored.outline).to_owned(), value)
    };
    names
        .iter()
        .zip(values)
        .map(pair)
        .collect::<Map<_, _>>()
        .into()
}

fn violation_entry(explored: &ExploredFile, Violation { broken, trace }: &Violation) -> Json {
    let outline = &explored.outline;
    let steps = trace.steps.iter().map(|step| {
        let span = match &step.transfer {
            Transfer::Run(command) => Some(outline.commands[*command].span),
            Transfer::Assume(test) => Some(test.span),
            Transfer::Enter => None,
        };
        let read = step
            .occurrence
            .as_ref()
            .and_then(|at| at.event.value_read());
        json!({
            "thread": outline.threads[step.thread].number,
            "line": span.map(|span| span.line(&explored.source)),
            "read": read.map(ToString::to_string),
        })
    });
    json!({
            "claim": match broken {
                Broken::Post => "post", Broken::Race(_) => "race",
                Broken::Bounds(_) => "bounds",
    Broken::Exclusion(_) => "exclusive",
                Broken::Invariant => "invariant",
                Broken::Assertion(_) => "assertion",
            },
            "line": broken.span(outline).line(&explored.source),
            "length": trace.length(),
            "trace": steps.collect::<Json>(),
        })
}
