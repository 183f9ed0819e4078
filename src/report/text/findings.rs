//! All that `check` has found out about one outline, and the text that says it.

use super::{count, diagnostic, indent, paint};
use crate::decide::Verdict;
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Classification, Reach, Trace, Violation};
use crate::outline::{Obligation, Outline};
use crate::report::diagnostic::render;
use crate::report::diagram::Diagram;

/// An outline with a verdict on each obligation.
pub struct Findings {
    /// The file's name, as it is shown.
    pub name: String,
    /// The text that the outline's spans refer to.
    pub source: String,
    pub outline: Outline,
    pub obligations: Vec<Obligation>,
    pub verdicts: Vec<Verdict>,
    pub warnings: Vec<Diagnostic>,
    /// What executions say about the first invalid obligations, in their order.
    pub classification: Option<Classification>,
    /// Conjuncts that would mend the outline, each placed at its assertion.
    pub suggestions: Vec<Diagnostic>,
}

/// The verdict on a whole outline: the greatest of its obligations'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Overall {
    Valid,
    Unknown,
    Invalid,
}

impl Overall {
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

    /// The line that gives this verdict on a file.
    pub fn line(self, file: &str, detail: &str) -> String {
        format!("{file}: {} ({detail})\n", paint(self.name(), self))
    }
}

impl Findings {
    /// The most invalid obligations that are explained, and the most unknown ones.
    pub const EXPLAINED: usize = 10;

    /// The verdict on the outline.
    pub fn overall(&self) -> Overall {
        self.verdicts
            .iter()
            .map(Overall::of)
            .max()
            .unwrap_or(Overall::Valid)
    }

    /// The obligations with one kind of verdict.
    pub fn having(&self, kind: Overall) -> impl Iterator<Item = (&Obligation, &Verdict)> {
        let all = self.obligations.iter().zip(&self.verdicts);
        all.filter(move |(_, verdict)| Overall::of(verdict) == kind)
    }

    /// Whether an execution reaches the invalid obligation that has `rank` others before it.
    pub fn reach(&self, rank: usize) -> Option<&Reach<Trace>> {
        self.classification.as_ref()?.failures.get(rank)
    }

    /// Whether the outline is invalid though no execution is known to break any of its claims.
    pub fn may_be_too_weak(&self) -> bool {
        self.classification.as_ref().is_some_and(|found| {
            let is_reached = |reach| matches!(reach, &Reach::Reached(_));
            self.violation().is_none() && !found.failures.iter().any(is_reached)
        })
    }

    /// A diagnostic about this file, with a blank line after it.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        render(&self.name, &self.source, diagnostic) + "\n"
    }

    /// One line with the verdict.
    pub fn summary(&self) -> String {
        let overall = self.overall();
        let total = count(self.obligations.len(), "obligation");
        let [invalid, unknown] =
            [Overall::Invalid, Overall::Unknown].map(|kind| self.having(kind).count());
        let detail = match (invalid, unknown) {
            (0, 0) => total,
            (0, _) => format!("{unknown} of {total} undecided"),
            (_, 0) => format!("{invalid} of {total} refuted"),
            _ => format!("{invalid} of {total} refuted, {unknown} undecided"),
        };
        overall.line(&self.name, &detail)
    }

    /// Why the outline is not valid; nothing if it is.
    pub fn explanation(&self) -> String {
        let mut text = String::new();
        // One execution is drawn, and that which breaks the specification comes first.
        let mut traced = self.violation().is_some();
        for (rank, (obligation, verdict)) in self
            .having(Overall::Invalid)
            .take(Self::EXPLAINED)
            .enumerate()
        {
            text += &self.obligation(obligation, verdict);
            if let Some(reach) = self.reach(rank) {
                let draw = !traced && matches!(reach, Reach::Reached(_));
                text += &self.classify(reach, draw);
                traced |= draw;
            }
        }
        for (obligation, verdict) in self.having(Overall::Unknown).take(Self::EXPLAINED) {
            text += &self.obligation(obligation, verdict);
        }
        let hidden = [Overall::Invalid, Overall::Unknown]
            .map(|kind| self.having(kind).skip(Self::EXPLAINED).count());
        if hidden != [0, 0] {
            let more = count(hidden.iter().sum(), "more obligation");
            text += &format!("Not shown: {more}, which `--json` lists.\n\n");
        }
        text.extend(
            self.suggestions
                .iter()
                .map(|suggestion| self.render(suggestion)),
        );
        text + &self.blame()
    }

    fn obligation(&self, obligation: &Obligation, verdict: &Verdict) -> String {
        let quoted =
            diagnostic(&self.outline, obligation, verdict).map(|quoted| self.render(&quoted));
        let mut text = quoted.unwrap_or_default();
        if let Verdict::Invalid(counterexample) = verdict {
            let diagram = Diagram::counterexample(&self.outline, obligation, counterexample);
            text += &format!("  Counterexample:\n\n{}\n", indent(&diagram.text()));
        }
        text
    }

    fn classify(&self, reach: &Reach<Trace>, draw: bool) -> String {
        match reach {
            Reach::Reached(trace) if draw => format!(
                "  The program can really get here:\n\n{}",
                self.trace(trace)
            ),
            Reach::Reached(trace) => {
                format!(
                    "  The program can really get here, in {}.\n\n",
                    count(trace.length(), "step")
                )
            }
            Reach::Unreachable => "  No execution gets here, so strengthen the outline.\n\n".into(),
            Reach::Unsettled(why) => {
                format!("  Whether an execution gets here is not settled: {why}.\n\n")
            }
        }
    }

    fn violation(&self) -> Option<&Violation> {
        match &self.classification.as_ref()?.specification {
            Reach::Reached(violation) => Some(violation),
            _ => None,
        }
    }

    /// The execution that breaks the specification, if one was found.
    fn blame(&self) -> String {
        let Some(Violation { broken, trace }) = self.violation() else {
            return String::new();
        };
        let (span, word) = match *broken {
            Broken::Exclusion(index) => (self.outline.exclusions[index].span, "exclusive"),
            _ => (self.outline.post.span, "post"),
        };
        let error = Diagnostic::error(span, format!("the program itself breaks `{word}`"))
            .help("no choice of assertions can mend this, as the execution below shows");
        self.render(&error) + &self.trace(trace)
    }

    fn trace(&self, trace: &Trace) -> String {
        indent(&Diagram::trace(&self.outline, trace).text()) + "\n"
    }
}
