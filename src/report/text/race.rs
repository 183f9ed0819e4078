//! A race in words: its two accesses, and the synchronisation that is missing.

use crate::diagnostic::Diagnostic;
use crate::explore::{Trace, TraceStep};
use crate::memory::State;
use crate::outline::{
    CommandId, Expr, LocationId, Observation, Operator, Outline, ThreadId, Transfer, ViewRef,
};

/// The part of a command's race condition that `state` misses: a `latest` or a `seen`.
fn missed_observation(condition: &Expr, state: &State) -> Option<Observation> {
    match condition {
        _ if state.holds(condition) => None,
        Expr::Memory(observation, _) => Some(*observation),
        Expr::Binary(Operator::Implies, _, claim) => missed_observation(claim, state),
        _ => condition
            .children()
            .find_map(|part| missed_observation(part, state)),
    }
}

/// Says what the assertion before a racing command fails to ensure.
pub(super) fn label_race(
    error: Diagnostic,
    outline: &Outline,
    command: CommandId,
    state: &State,
) -> Diagnostic {
    match missed_observation(&outline.race_condition(command), state) {
        Some(missed) => error.label(
            outline.commands[command].span,
            format!(
                "`{}` can be false",
                outline.show(&Expr::Memory(missed, Vec::new()))
            ),
        ),
        None => error,
    }
}

/// Adds both accesses of the race that `command` is about to make at the end of `trace`.
pub fn explain_race(
    error: Diagnostic,
    outline: &Outline,
    command: CommandId,
    trace: &Trace,
) -> Diagnostic {
    let Some(missed) = missed_observation(&outline.race_condition(command), trace.end()) else {
        return error;
    };
    let (d, reader) = (missed.parts().location.resolve(), missed.parts().reader);
    let (name, second) = (&outline.locations[d].name, &outline.commands[command]);
    let t = outline.threads[second.thread].number;
    let error = error.label(
        second.span,
        format!("thread {t} is about to access `{name}`"),
    );
    let Some(TraceStep {
        thread,
        transfer: Transfer::Run(first),
        ..
    }) = trace.steps.iter().rfind(|step| conflicts(step, d, reader))
    else {
        return error.help(format!("the other access to `{name}` comes before the start of the trace; give it an initial value"));
    };
    let (u, verb) = (
        outline.threads[*thread].number,
        if reader.is_some() { "read" } else { "write" },
    );
    let holds_of = |view| {
        let observation = reader.map_or(Observation::Latest(d.into(), view), |reader| {
            Observation::Seen(d.into(), view, reader)
        });
        trace.end().holds(&Expr::Memory(observation, Vec::new()))
    };
    let help = match holds_of(ViewRef::Acquire(second.thread)) {
        true => format!(
            "an acquire is missing: thread {t} has read from a release that follows the {verb}, so make that read `^A`, or put `fence^A;` after it"
        ),
        false => format!(
            "nothing that thread {t} has read was released after the {verb}: thread {u} must release after it, and thread {t} must acquire that before it goes on"
        ),
    };
    error
        .label(
            outline.commands[*first].span,
            format!("this {verb} by thread {u} does not happen before that"),
        )
        .help(help)
}

/// Whether a step is a read of `d` by `reader`, or if there is none a write to `d`.
fn conflicts(step: &TraceStep, d: LocationId, reader: Option<ThreadId>) -> bool {
    step.occurrence.as_ref().is_some_and(|made| {
        made.event.location() == Some(d)
            && match reader {
                Some(reader) => step.thread == reader && made.event.value_read().is_some(),
                None => made.event.value_written().is_some(),
            }
    })
}
