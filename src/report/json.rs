//! The JSON document of `check`, `prove` and `crosscheck`, which `docs/commands.md` describes.

use super::findings::{Finding, Findings, Overall};
use super::text::Answer;
use crate::decide::Verdict;
use crate::diagnostic::{Diagnostic, Severity};
use crate::explore::Reach;
use crate::memory::{State, Value, View};
use crate::outline::{Claim, Kind, Outline, Property, Sizes};
use crate::span::Span;
use serde::Serialize;
use serde_json::{Map, json};

/// Changes only if a field is removed or changes its meaning.
const FORMAT: u32 = 1;

/// What is said of one file.
#[derive(Serialize)]
pub struct Entry {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    lemma: Option<String>,
    verdict: &'static str,
    isabelle: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    cached: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    claims: Vec<ClaimEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumptions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    translation: Vec<String>,
    obligations: Vec<ObligationEntry>,
    diagnostics: Vec<Message>,
}

#[derive(Serialize)]
struct ClaimEntry {
    /// As the verdict line has it.
    claim: String,
    kind: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    labels: Vec<String>,
    line: usize,
    /// `program`, or `outline` if it depends on `ghost`.
    about: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    ghost: Option<String>,
}

#[derive(Serialize)]
struct ObligationEntry {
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
    sizes: Option<Map<String, serde_json::Value>>,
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

/// Finds the line of a place in a text.
struct Lines {
    /// Empty if there is no text, so that every place is then on line 0.
    starts: Vec<usize>,
}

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
            lemma: None,
            verdict,
            isabelle: "not-run",
            cached: None,
            reason: None,
            claims: Vec::new(),
            assumptions: Vec::new(),
            translation: Vec::new(),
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

    /// The same for one of the several outlines of a theory.
    pub fn of_lemma(self, lemma: Option<String>) -> Entry {
        Entry { lemma, ..self }
    }

    /// An outline that was checked, with Isabelle's answer if it was asked.
    pub fn checked(findings: &Findings, answer: Option<&Answer>) -> Entry {
        let lines = Lines::new(&findings.source);
        let own = findings.warnings.iter().chain(&findings.suggestions);
        let own = own.map(|diagnostic| lines.message(diagnostic));
        let rejections = answer.map_or(&[][..], Answer::rejections).iter();
        let rejections = rejections.map(|rejection| {
            lines.message(&rejection.diagnostic(findings).help(&rejection.message))
        });
        let claims = findings.outline.claims().into_iter();
        let describe = |finding| ObligationEntry::new(&findings.outline, &lines, finding);
        Entry {
            file: findings.name.clone(),
            lemma: findings.lemma.clone(),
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
            claims: claims
                .map(|one| ClaimEntry::new(&findings.outline, &lines, one))
                .collect(),
            assumptions: findings
                .outline
                .assumptions()
                .iter()
                .map(|one| findings.outline.show(one))
                .collect(),
            translation: findings.translation.clone(),
            obligations: findings.iter().map(describe).collect(),
            diagnostics: own.chain(rejections).collect(),
        }
    }
}

impl ClaimEntry {
    fn new(outline: &Outline, lines: &Lines, claim: Claim) -> ClaimEntry {
        let (kind, labels) = match &claim.property {
            Property::Post => ("post", Vec::new()),
            Property::RaceFree => ("race_free", Vec::new()),
            Property::InBounds => ("bounds", Vec::new()),
            Property::Exclusive(labels) => ("exclusive", labels.clone()),
        };
        ClaimEntry {
            claim: claim.property.to_string(),
            kind,
            labels,
            line: lines.line_of(claim.span),
            about: claim.ghost.map_or("program", |_| "outline"),
            ghost: claim.ghost.map(|id| outline.variables[id].name.clone()),
        }
    }
}

impl ObligationEntry {
    fn new(outline: &Outline, lines: &Lines, finding: Finding) -> ObligationEntry {
        let command = finding.obligation.command.map(|id| &outline.commands[id]);
        let (refuted, _) = finding.as_refuted(outline);
        ObligationEntry {
            kind: finding.obligation.kind,
            line: lines.line_of(finding.obligation.span),
            verdict: Overall::of(finding.verdict).name(),
            command_line: command.map(|command| lines.line_of(command.span)),
            reason: match finding.verdict {
                Verdict::Unknown(why) => Some(why.clone()),
                Verdict::Valid | Verdict::Invalid(_) => None,
            },
            reachable: match finding.reach {
                Some(Reach::Reached(_)) => Some(true),
                Some(Reach::Unreachable) => Some(false),
                Some(Reach::Unsettled(_)) | None => None,
            },
            sizes: finding
                .instance
                .map(|instance| sizes_to_json(outline, &instance.unrolled.sizes)),
            counterexample: match finding.verdict {
                Verdict::Invalid(found) => Some(json!({
                    "before": state_to_json(refuted, found.before()),
                    "after": state_to_json(refuted, &found.step().after),
                })),
                Verdict::Valid | Verdict::Unknown(_) => None,
            },
        }
    }
}

/// Each constant of `outline` that has a size.
pub fn sizes_to_json(outline: &Outline, sizes: &Sizes) -> Map<String, serde_json::Value> {
    sizes
        .iter()
        .map(|(id, value)| {
            (
                outline.variables[*id].name.clone(),
                value.to_string().into(),
            )
        })
        .collect()
}

/// Integers are strings, since they have no bound. A view gives positions in the lists of writes.
fn state_to_json(outline: &Outline, state: &State) -> serde_json::Value {
    let memory = &state.memory;
    let positions = |view: &View| -> Map<_, _> {
        let locations = outline.locations.iter_enumerated();
        locations
            .map(|(x, location)| (location.name.clone(), memory.position(view, x).into()))
            .collect()
    };
    let unseen = |view: &View| -> serde_json::Value {
        view.unseen.iter().map(|(d, t)| json!({"location": outline.locations[*d].name, "thread": outline.threads[*t].number})).collect()
    };
    let variables: Map<_, _> = outline
        .variables
        .iter()
        .zip(&state.values)
        .map(|(variable, value)| match value {
            Value::Int(number) => (variable.name.clone(), number.to_string().into()),
            Value::Bool(truth) => (variable.name.clone(), (*truth).into()),
        })
        .collect();
    let writes: Map<_, _> = outline
        .locations
        .iter()
        .zip(&memory.writes)
        .map(|(location, writes)| {
            let writes = writes.iter().map(|write| {
                let mut entry = json!({ "value": write.value.to_string(),
                    "releasing": write.releasing,
                    "covered": write.covered,
                    "view": positions(&write.view),
                });
                if outline.model.is_rc11() {
                    entry["unseen"] = unseen(&write.view);
                }
                entry
            });
            (location.name.clone(), writes.collect())
        })
        .collect();
    let views = |describe: &dyn Fn(&View) -> serde_json::Value| -> Map<_, _> {
        memory
            .named_views()
            .map(|(name, view)| (outline.show_view(name), describe(view)))
            .collect()
    };
    let mut entry = json!({"variables": variables, "writes": writes, "views": views(&|view| positions(view).into())});
    if outline.model.is_rc11() {
        entry["unseen"] = views(&unseen).into();
    }
    entry
}

impl Lines {
    fn new(text: &str) -> Lines {
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        let first = (!text.is_empty()).then_some(0);
        let starts = first.into_iter().chain(later).collect();
        Lines { starts }
    }

    fn line_of(&self, span: Span) -> usize {
        self.starts.partition_point(|start| *start <= span.start)
    }

    fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            severity: match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            line: Some(self.line_of(diagnostic.span)).filter(|line| *line > 0),
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
        }
    }
}
