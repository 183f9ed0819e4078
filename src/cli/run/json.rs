//! What a run found, as the JSON that `docs/running.md` describes.

use super::{Finished, Program};
use crate::cli::input::Failure;
use crate::cli::{Status, output};
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Observable, Stop, Violation};
use crate::memory::{State, Value};
use crate::outline::Transfer;
use serde_json::{Map, Value as Json, json};

/// The whole document, with a final newline.
pub fn document(runs: &[Json]) -> String {
    format!("{:#}\n", json!({"format": 1, "runs": runs}))
}

/// A file that gave no program.
pub fn refused(failure: &Failure) -> Json {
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

/// A file that was run.
pub fn entry(finished: &Finished) -> Json {
    let (run, coverage) = (&finished.run, &finished.run.coverage);
    let open = &coverage.starts.open;
    let start = |state: &State| values(finished, open, open.iter().map(|o| o.value(state)));
    let outcome = |all: &Vec<Value>| values(finished, &finished.observables, all.iter().cloned());
    let mut entry = json!({
        "file": finished.name,
        "verdict": match finished.status() {
            Status::Holds => "explored",
            Status::Refuted => "broken",
            Status::NoAnswer | Status::BadInput => "unknown",
        },
        "complete": coverage.is_complete(),
        "limit": match coverage.stop {
            Some(Stop::States) => Some("states"),
            Some(Stop::Memory) => Some("memory"),
            Some(Stop::Abandoned) | None => None,
        },
        "states": coverage.progress.states,
        "bytes": coverage.progress.bytes,
    });
    match &finished.program {
        Program::Litmus(test) => {
            entry["log"] = coverage
                .stop
                .is_none()
                .then(|| test.log(&run.outcomes))
                .into();
        }
        Program::Outline(_) => {
            entry["starts"] = coverage.starts.states.iter().map(start).collect();
            entry["outcomes"] = run.outcomes.iter().map(outcome).collect();
            entry["violations"] = run
                .violations
                .iter()
                .map(|v| violation(finished, v))
                .collect();
        }
    }
    entry
}

/// Integers are strings, since they have no bound.
fn values(finished: &Finished, names: &[Observable], values: impl Iterator<Item = Value>) -> Json {
    let pair = |(name, value): (&Observable, Value)| {
        let value = match value {
            Value::Int(number) => number.to_string().into(),
            Value::Bool(truth) => truth.into(),
        };
        (name.name(finished.program.outline()).to_owned(), value)
    };
    names
        .iter()
        .zip(values)
        .map(pair)
        .collect::<Map<_, _>>()
        .into()
}

fn violation(finished: &Finished, Violation { broken, trace }: &Violation) -> Json {
    let outline = finished.program.outline();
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
            "line": span.map(|span| span.line(&finished.source)),
            "read": read.map(ToString::to_string),
        })
    });
    json!({
        "claim": match broken {
            Broken::Post => "post",
            Broken::Exclusion(_) => "exclusive",
            Broken::Invariant => "invariant",
            Broken::Assertion(_) => "assertion",
        },
        "line": broken.span(outline).line(&finished.source),
        "length": trace.length(),
        "trace": steps.collect::<Json>(),
    })
}
