//! An execution graph as text.

use crate::axiomatic::{Enumeration, Execution, Program, Race};
use crate::litmus::mode_name;
use crate::report::text::indent;

/// The race if there is one, or else the witness, or else any whole execution.
pub fn show_chief_execution(program: &Program, found: &Enumeration, source: &str) -> String {
    let graph = |execution| Graph {
        program,
        execution,
        source,
    };
    match (&found.race, &found.witness, &found.sample) {
        (Some((execution, race)), ..) => {
            let graph = graph(execution);
            format!(
                "An execution with a race:\n\n{}{}\n",
                graph.show(),
                graph.explain(*race)
            )
        }
        (_, Some(execution), _) => format!("A witness:\n\n{}", graph(execution).show()),
        (.., Some(execution)) => format!("A whole execution:\n\n{}", graph(execution).show()),
        (None, None, None) => String::new(),
    }
}

struct Graph<'a> {
    program: &'a Program,
    execution: &'a Execution,
    source: &'a str,
}

impl Graph<'_> {
    /// The events, each after those that it depends on, and then each modification order.
    fn show(&self) -> String {
        let own = self.program.locations.len()..self.execution.events.len();
        let mut text: String = own
            .map(|id| format!("{}. {}\n", self.label(id), self.describe(id)))
            .collect();
        for ((name, _), writes) in self.program.locations.iter().zip(&self.execution.writes) {
            let show = |write: &usize| {
                format!(
                    "{} ({})",
                    self.execution.value_of(*write),
                    self.label(*write)
                )
            };
            text += &format!(
                "{name} | {}\n",
                Vec::from_iter(writes.iter().map(show)).join(" --> ")
            );
        }
        indent(&text) + "\n"
    }

    fn explain(&self, Race(first, second): Race) -> String {
        format!(
            "These two accesses race, since neither happens before the other:\n\n{}",
            indent(
                &[first, second]
                    .map(|id| format!("{}. {}\n", self.label(id), self.describe(id)))
                    .concat()
            )
        )
    }

    fn label(&self, id: usize) -> String {
        match id.checked_sub(self.program.locations.len()) {
            Some(index) => format!("e{}", index + 1),
            None => "initial".into(),
        }
    }

    fn describe(&self, id: usize) -> String {
        let event = &self.execution.events[id];
        let name = event
            .location
            .map_or("", |x| &self.program.locations[x.0].0);
        let read = event
            .source
            .map(|write| format!("{} ({})", self.execution.value_of(write), self.label(write)));
        let action = match (read, event.written) {
            (Some(read), Some(written)) => format!("update of {name} from {read} to {written}"),
            (Some(read), None) => format!("read of {name} = {read}"),
            (None, Some(written)) => format!("write of {name} = {written}"),
            (None, None) => "fence".into(),
        };
        let mode =
            mode_name(event.mode).map_or("plain", |name| name.trim_start_matches("memory_order_"));
        let (thread, line) = (
            event.thread.unwrap_or_default(),
            event.span.line(self.source),
        );
        format!("P{thread}, line {line}: {mode} {action}")
    }
}
