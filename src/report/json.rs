//! The JSON document of `check`, `prove` and `crosscheck`, which `docs/commands.md` describes.

use super::text::{Answer, Findings, Overall};
use crate::decide::Verdict;
use crate::diagnostic::{Diagnostic, Severity};
use crate::explore::Reach;
use crate::memory::{State, Value, View};
use crate::outline::{Kind, Outline};
use crate::span::Span;
use serde::Serialize;
use serde_json::{Map, json};

/// Changes only if a field is removed or changes its meaning.
const FORMAT: u32 = 1;

/// What is said of one file.
#[derive(Serialize)]
pub struct Entry {
    file: String,
    verdict: &'static str,
    isabelle: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    cached: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    obligations: Vec<Obligation>,
    diagnostics: Vec<Message>,
}

#[derive(Serialize)]
struct Obligation {
    kind: Kind,
    line: usize,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    command_line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reachable: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<serde_json::Value>,
}

#[derive(Serialize)]
struct Message {
    severity: &'static str,
    line: Option<usize>,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
}

/// Where the lines of a text start; nowhere if there is no text.
struct Lines(Vec<usize>);

/// The whole document, with a final newline.
pub fn document(outlines: &[Entry]) -> String {
    #[derive(Serialize)]
    struct Document<'a> {
        format: u32,
        outlines: &'a [Entry],
    }
    let document = Document {
        format: FORMAT,
        outlines,
    };
    serde_json::to_string_pretty(&document).expect("every key is a string") + "\n"
}

impl Entry {
    /// A file that gave no outline. `verdict` is `error` unless something is known of its program.
    pub fn without_outline(
        file: &str,
        verdict: &'static str,
        source: &str,
        diagnostics: &[Diagnostic],
    ) -> Entry {
        let lines = Lines::new(source);
        Entry {
            file: file.into(),
            verdict,
            isabelle: "not-run",
            cached: None,
            reason: None,
            obligations: Vec::new(),
            diagnostics: diagnostics
                .iter()
                .map(|diagnostic| lines.message(diagnostic))
                .collect(),
        }
    }

    /// Says why Isabelle was not run.
    pub fn because(self, reason: &str) -> Entry {
        Entry {
            reason: Some(reason.into()),
            ..self
        }
    }

    /// An outline that was checked, with Isabelle's answer if it was asked.
    pub fn checked(findings: &Findings, answer: Option<&Answer>) -> Entry {
        let lines = Lines::new(&findings.source);
        let own = findings
            .warnings
            .iter()
            .chain(&findings.suggestions)
            .map(|own| lines.message(own));
        let rejections = answer.map_or(&[][..], Answer::rejections).iter();
        let rejections = rejections.map(|rejection| {
            lines.message(&rejection.diagnostic(findings).help(&rejection.message))
        });
        Entry {
            file: findings.name.clone(),
            verdict: findings.overall().name(),
            isabelle: answer.map_or("not-run", Answer::name),
            cached: match answer {
                Some(Answer::Confirmed { cached }) => Some(*cached),
                _ => None,
            },
            reason: match answer {
                Some(Answer::NotRun(why)) => Some(why.clone()),
                _ => None,
            },
            obligations: obligations(findings, &lines),
            diagnostics: own.chain(rejections).collect(),
        }
    }
}

fn obligations(findings: &Findings, lines: &Lines) -> Vec<Obligation> {
    let outline = &findings.outline;
    let mut ranks = 0..;
    let pairs = findings.obligations.iter().zip(&findings.verdicts);
    let describe = |(obligation, verdict): (&crate::outline::Obligation, &Verdict)| {
        let mut entry = Obligation {
            kind: obligation.kind,
            line: lines.of(obligation.span),
            verdict: Overall::of(verdict).name(),
            command_line: obligation
                .command
                .map(|id| lines.of(outline.commands[id].span)),
            reason: None,
            reachable: None,
            counterexample: None,
        };
        match verdict {
            Verdict::Valid => {}
            Verdict::Unknown(why) => entry.reason = Some(why.clone()),
            Verdict::Invalid(found) => {
                let (before, after) = (
                    state(outline, found.before()),
                    state(outline, &found.step().after),
                );
                entry.counterexample = Some(json!({"before": before, "after": after}));
                entry.reachable = match ranks.next().and_then(|rank| findings.reach(rank)) {
                    Some(Reach::Reached(_)) => Some(true),
                    Some(Reach::Unreachable) => Some(false),
                    Some(Reach::Unsettled(_)) | None => None,
                };
            }
        }
        entry
    };
    pairs.map(describe).collect()
}

/// Integers are strings, since they have no bound. A view gives positions in the lists of writes.
fn state(outline: &Outline, state: &State) -> serde_json::Value {
    let memory = &state.memory;
    let view = |view: &View| -> Map<_, _> {
        let locations = outline.locations.iter_enumerated();
        locations
            .map(|(x, location)| (location.name.clone(), memory.position(view, x).into()))
            .collect()
    };
    let variables: Map<_, _> = (outline.variables.iter().zip(&state.values))
        .map(|(variable, value)| match value {
            Value::Int(number) => (variable.name.clone(), number.to_string().into()),
            Value::Bool(truth) => (variable.name.clone(), (*truth).into()),
        })
        .collect();
    let writes: Map<_, _> = (outline.locations.iter().zip(&memory.writes))
        .map(|(location, writes)| {
            let writes = writes.iter().map(|write| {
                json!({
                    "value": write.value.to_string(),
                    "releasing": write.releasing,
                    "covered": write.covered,
                    "view": view(&write.view),
                })
            });
            (location.name.clone(), writes.collect())
        })
        .collect();
    let views: Map<_, _> = (outline.threads.iter().zip(&memory.views))
        .map(|(thread, own)| (thread.number.to_string(), view(own).into()))
        .collect();
    json!({"variables": variables, "writes": writes, "views": views})
}

impl Lines {
    fn new(text: &str) -> Lines {
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        Lines(
            (!text.is_empty())
                .then_some(0)
                .into_iter()
                .chain(later)
                .collect(),
        )
    }

    fn of(&self, span: Span) -> usize {
        self.0.partition_point(|start| *start <= span.start)
    }

    fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            severity: match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            line: Some(self.of(diagnostic.span)).filter(|line| *line > 0),
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
        }
    }
}
