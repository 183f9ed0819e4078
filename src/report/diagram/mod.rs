//! States drawn as each location's writes in order, with every thread's view.
//!
//! A [`Diagram`] is a row of captioned panels. `text` and `svg` only lay it out.

mod picture;
mod svg;
mod text;

use crate::explore::{Trace, TraceStep};
use crate::memory::{Counterexample, Occurrence, State};
use crate::outline::{CommandId, Expr, Obligation, Outline, ThreadId, Transfer};
use picture::{Picture, Scope};

/// One state, a step or an execution, ready to be laid out.
pub struct Diagram {
    panels: Vec<Panel>,
}

/// A state, and how it came about.
struct Panel {
    /// Steps that changed nothing come before the one that did, a line each.
    caption: Vec<String>,
    /// Missing if the last steps of a trace changed nothing.
    picture: Option<Picture>,
}

impl Diagram {
    /// The state before a counterexample's step and the one after, as far as `obligation`
    /// mentions them.
    pub fn counterexample(
        outline: &Outline,
        obligation: &Obligation,
        counterexample: &Counterexample,
    ) -> Diagram {
        let scope = Scope::of_obligation(outline, obligation);
        let panel = |caption: String, state, event| Panel {
            caption: vec![caption],
            picture: Some(Picture::new(outline, &scope, state, event)),
        };
        let (before, step) = (counterexample.before(), counterexample.step());
        let panels = match obligation.command {
            None => vec![panel("state".into(), before, None)],
            Some(id) => {
                let event = step.occurrence.as_ref();
                let after = format!("after {}", command(outline, id, event));
                vec![
                    panel("before".into(), before, None),
                    panel(after, &step.after, event),
                ]
            }
        };
        Diagram { panels }
    }

    /// Some whole states, each under its caption.
    pub fn states<'a>(
        outline: &Outline,
        states: impl IntoIterator<Item = (String, &'a State)>,
    ) -> Diagram {
        let scope = Scope::whole(outline);
        let panel = |(caption, state)| Panel {
            caption: vec![caption],
            picture: Some(Picture::new(outline, &scope, state, None)),
        };
        Diagram {
            panels: states.into_iter().map(panel).collect(),
        }
    }

    /// The start of an execution, and the state after each step that accesses or changes it.
    pub fn trace(outline: &Outline, trace: &Trace) -> Diagram {
        let first = match trace.omitted {
            0 => "start".into(),
            steps => {
                format!("after {steps} steps, without old writes, and with 0 for unused values")
            }
        };
        let mut diagram = Diagram::states(outline, [(first, &trace.start)]);
        let scope = Scope::whole(outline);
        let (mut caption, mut drawn) = (Vec::new(), &trace.start);
        for (number, step) in (trace.omitted + 1..).zip(&trace.steps) {
            caption.push(format!("{number}. {}", describe(outline, step)));
            if step.occurrence.is_some() || step.after != *drawn {
                drawn = &step.after;
                diagram.panels.push(Panel {
                    caption: std::mem::take(&mut caption),
                    picture: Some(Picture::new(
                        outline,
                        &scope,
                        drawn,
                        step.occurrence.as_ref(),
                    )),
                });
            }
        }
        if !caption.is_empty() {
            let picture = None;
            diagram.panels.push(Panel { caption, picture });
        }
        diagram
    }

    /// Whether its states have nothing to show.
    pub fn is_empty(&self) -> bool {
        self.pictures()
            .all(|picture| picture.columns.is_empty() && picture.values.is_empty())
    }

    fn pictures(&self) -> impl Iterator<Item = &Picture> {
        self.panels
            .iter()
            .filter_map(|panel| panel.picture.as_ref())
    }

    /// What each mark in use means.
    fn key(&self) -> Vec<&'static str> {
        let dots = || {
            self.pictures()
                .flat_map(|p| &p.columns)
                .flat_map(|c| &c.dots)
        };
        [
            (dots().any(|dot| dot.marks.contains('R')), "R releasing"),
            (dots().any(|dot| dot.marks.contains('C')), "C covered"),
            (
                dots().any(|dot| !dot.carries.is_empty()),
                "{..} the view a write carries",
            ),
            (
                dots().any(|dot| dot.carries.contains('?')),
                "d?T1 it has not seen T1 read d",
            ),
            (
                dots().any(|dot| dot.value.contains('#')),
                "#n the nth write of a value",
            ),
        ]
        .into_iter()
        .filter_map(|(used, meaning)| used.then_some(meaning))
        .collect()
    }
}

fn thread_name(outline: &Outline, thread: ThreadId) -> String {
    format!("T{}", outline.threads[thread].number)
}

/// A step in words.
fn describe(outline: &Outline, step: &TraceStep) -> String {
    let thread = thread_name(outline, step.thread);
    match &step.transfer {
        Transfer::Enter => format!("{thread}: enters the loop"),
        Transfer::Run(id) => command(outline, *id, step.occurrence.as_ref()),
        Transfer::Assume(test) => {
            let (mut condition, mut holds) = (&test.condition, true);
            while let Expr::Not(inner) = condition {
                (condition, holds) = (inner, !holds);
            }
            format!("{thread}: {} is {holds}", outline.show(condition))
        }
    }
}

/// A command, and the value that it read.
fn command(outline: &Outline, id: CommandId, event: Option<&Occurrence>) -> String {
    let command = &outline.commands[id];
    let (thread, text) = (
        thread_name(outline, command.thread),
        outline.show_command(command),
    );
    let text = text.trim_end_matches(';');
    match event.and_then(|made| made.event.value_read()) {
        Some(value) => format!("{thread}: {text} (reads {value})"),
        None => format!("{thread}: {text}"),
    }
}
