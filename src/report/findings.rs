//! All that `check` has found out about one outline, which each kind of report presents.

use crate::decide::{Verdict, hypotheses};
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Classification, Reach, Trace};
use crate::memory::Counterexample;
use crate::outline::{Obligation, Outline, Unrolled};
use crate::parametric::Instance;
use crate::span::Span;
use std::borrow::Cow;
use std::rc::Rc;

/// An outline with a verdict on each obligation.
pub struct Findings {
    /// The file's name, as it is shown.
    pub name: String,
    /// Which outline it is, if its theory states several.
    pub lemma: Option<String>,
    /// The text that the outline's spans refer to.
    pub source: String,
    /// Whether that is a litmus test, which has no place for an assertion.
    pub is_litmus: bool,
    pub outline: Outline,
    /// The user's own outline, if inference has made `outline` of it.
    pub before_inference: Option<Box<Outline>>,
    /// How `outline` differs from the Isabelle theory that it was read from, if it was.
    pub translation: Vec<String>,
    pub obligations: Vec<Obligation>,
    pub verdicts: Vec<Verdict>,
    /// For each obligation, the instance that its counterexample is a state of, if `outline` is parametric.
    pub instances: Vec<Option<Instance>>,
    pub warnings: Vec<Diagnostic>,
    /// What executions say about the first invalid obligations, in their order.
    pub classification: Option<Classification>,
    /// The instance of a parametric outline in which an execution breaks the specification.
    pub broken_at: Option<Rc<Unrolled>>,
    /// Conjuncts that would mend the outline, each placed at its assertion.
    pub suggestions: Vec<Diagnostic>,
}

/// What is known of one obligation.
pub struct Finding<'a> {
    pub obligation: &'a Obligation,
    pub verdict: &'a Verdict,
    pub instance: Option<&'a Instance>,
    /// Whether an execution gets to a failure of it. Only the first invalid ones have this.
    pub reach: Option<&'a Reach<Trace>>,
}

/// A part of the specification that the program itself breaks.
pub struct BrokenClause<'a> {
    /// As it stands in a sentence.
    pub name: &'static str,
    pub broken: Broken,
    pub span: Span,
    pub trace: &'a Trace,
    /// The outline that `broken` and `trace` refer to.
    pub outline: &'a Outline,
    /// `n = 2`, if that is an instance.
    pub sizes: Option<String>,
}

/// The verdict on a whole outline: the greatest of its obligations'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overall {
    Valid,
    Unknown,
    Invalid,
}

impl<'a> Finding<'a> {
    /// The outline and the obligation that its counterexample and its trace refer to.
    pub fn as_refuted(&self, outline: &'a Outline) -> (&'a Outline, &'a Obligation) {
        self.instance
            .map_or((outline, self.obligation), |instance| {
                (&instance.unrolled.outline, &instance.obligation)
            })
    }

    /// The counterexample to show, and whether an execution gets to its very state. The checker's own is the
    /// simplest, but one that the program can reach says more.
    pub fn counterexample(&self, outline: &Outline) -> Option<(Cow<'a, Counterexample>, bool)> {
        let Verdict::Invalid(found) = self.verdict else {
            return None;
        };
        let (outline, obligation) = self
            .instance
            .map_or((outline, self.obligation), |instance| {
                (&instance.unrolled.outline, &instance.obligation)
            });
        let reached = match self.reach {
            Some(Reach::Reached(trace)) if trace.omitted == 0 => {
                let command = obligation.command.map(|id| &outline.commands[id]);
                let mut states = [&trace.start]
                    .into_iter()
                    .chain(trace.steps.iter().map(|step| &step.after));
                let before = states.nth_back(usize::from(command.is_some()));
                before.and_then(|state| {
                    Counterexample::replay(
                        state,
                        &hypotheses(outline, obligation),
                        command,
                        &outline.formula(obligation.goal),
                    )
                })
            }
            _ => None,
        };
        Some(reached.map_or((Cow::Borrowed(found), false), |reached| {
            (Cow::Owned(reached), true)
        }))
    }

    /// `n = 2`, if its counterexample is at some sizes.
    pub fn sizes(&self, outline: &Outline) -> Option<String> {
        describe_sizes(outline, &self.instance?.unrolled)
    }
}

fn describe_sizes(outline: &Outline, unrolled: &Unrolled) -> Option<String> {
    (!unrolled.sizes.is_empty()).then(|| outline.show_sizes(&unrolled.sizes))
}

impl Overall {
    /// In the order that tables list them.
    pub const ALL: [Overall; 3] = [Overall::Valid, Overall::Invalid, Overall::Unknown];

    /// A verdict without its evidence.
    pub fn of(verdict: &Verdict) -> Overall {
        match verdict {
            Verdict::Valid => Overall::Valid,
            Verdict::Invalid(_) => Overall::Invalid,
            Verdict::Unknown(_) => Overall::Unknown,
        }
    }

    /// The word for it, in messages and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Overall::Valid => "valid",
            Overall::Unknown => "unknown",
            Overall::Invalid => "invalid",
        }
    }
}

impl Findings {
    /// The most invalid obligations that are explained, and the most unknown ones.
    pub const EXPLAINED: usize = 10;

    /// The file, and the lemma if that has to be named.
    pub fn title(&self) -> String {
        self.lemma.as_ref().map_or(self.name.clone(), |lemma| {
            format!("{} ({lemma})", self.name)
        })
    }

    /// The verdict on the outline.
    pub fn overall(&self) -> Overall {
        let verdicts = self.verdicts.iter().map(Overall::of);
        verdicts.max().unwrap_or(Overall::Valid)
    }

    /// Whether it is a program with no proof at all, such as a litmus test.
    pub fn is_bare(&self) -> bool {
        !self.outline.invariant.written
            && self
                .outline
                .points
                .iter()
                .all(|point| !point.assertion.written)
    }

    /// Whether every obligation is valid.
    pub fn is_valid(&self) -> bool {
        self.overall() == Overall::Valid
    }

    /// Each obligation, in order.
    pub fn iter(&self) -> impl Iterator<Item = Finding<'_>> {
        let mut reaches = self.classification.iter().flat_map(|all| &all.failures);
        let pairs = self
            .obligations
            .iter()
            .zip(&self.verdicts)
            .zip(&self.instances);
        pairs.map(move |((obligation, verdict), instance)| Finding {
            obligation,
            verdict,
            instance: instance.as_ref(),
            reach: match verdict {
                Verdict::Invalid(_) => reaches.next(),
                Verdict::Valid | Verdict::Unknown(_) => None,
            },
        })
    }

    /// The obligations with one kind of verdict.
    pub fn with_verdict(&self, kind: Overall) -> impl Iterator<Item = Finding<'_>> {
        self.iter()
            .filter(move |finding| Overall::of(finding.verdict) == kind)
    }

    /// Whether the outline is invalid though no execution is known to break any of its claims.
    pub fn may_be_too_weak(&self) -> bool {
        self.classification.as_ref().is_some_and(|found| {
            let is_reached = |reach| matches!(reach, &Reach::Reached(_));
            self.broken_clause().is_none() && !found.failures.iter().any(is_reached)
        })
    }

    /// The part of the specification that an execution was found to break.
    pub fn broken_clause(&self) -> Option<BrokenClause<'_>> {
        let Reach::Reached(violation) = &self.classification.as_ref()?.specification else {
            return None;
        };
        let outline = self
            .broken_at
            .as_ref()
            .map_or(&self.outline, |unrolled| &unrolled.outline);
        Some(BrokenClause {
            name: violation.broken.name(),
            broken: violation.broken,
            span: violation.broken.span(outline),
            outline,
            sizes: self
                .broken_at
                .as_ref()
                .and_then(|unrolled| describe_sizes(&self.outline, unrolled)),
            trace: &violation.trace,
        })
    }
}
