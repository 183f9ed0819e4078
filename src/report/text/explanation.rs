//! The text of `check`: why an outline is not valid, and the line with its verdict.

use super::{count, describe_claims, diagnose_obligation, explain_race, indent, verdict_line};
use crate::decide::Verdict;
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Reach, Trace};
use crate::outline::Outline;
use crate::report::diagnostic::render;
use crate::report::diagram::Diagram;
use crate::report::findings::{Finding, Findings, Overall};

impl Findings {
    /// A diagnostic about this file, with a blank line after it.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        render(&self.name, &self.source, diagnostic) + "\n"
    }

    /// One line with the verdict.
    pub fn summary(&self) -> String {
        let total = count(self.obligations.len(), "obligation");
        let invalid = self.with_verdict(Overall::Invalid).count();
        let unknown = self.with_verdict(Overall::Unknown).count();
        let detail = match (invalid, unknown) {
            (0, 0) => total,
            (0, _) => format!("{unknown} of {total} undecided"),
            (_, 0) => format!("{invalid} of {total} refuted"),
            _ => format!("{invalid} of {total} refuted, {unknown} undecided"),
        };
        let mut line = verdict_line(&self.title(), self.overall(), &detail);
        if self.is_valid() {
            line = format!("{}: {}\n", line.trim_end(), describe_claims(&self.outline));
        }
        line
    }

    /// Why the outline is not valid, if it is not, and then the summary.
    pub fn explanation(&self) -> String {
        let (mut text, mut hidden) = (String::new(), 0);
        // One execution is drawn, and that which breaks the specification has the first claim.
        let mut may_draw = self.broken_clause().is_none();
        for kind in [Overall::Invalid, Overall::Unknown] {
            let mut findings = self.with_verdict(kind);
            for finding in findings.by_ref().take(Self::EXPLAINED) {
                text += &self.explain_obligation(&finding);
                text += &match finding.reach {
                    None => String::new(),
                    Some(Reach::Reached(trace)) if std::mem::take(&mut may_draw) => {
                        let drawing = draw_trace(finding.as_refuted(&self.outline).0, trace);
                        format!("  The program can really get here:\n\n{drawing}")
                    }
                    Some(reach) => format!("  {}\n\n", describe_reach(reach)),
                };
            }
            hidden += findings.count();
        }
        if hidden > 0 {
            let more = count(hidden, "more obligation");
            text += &format!("Not shown: {more}, which `--json` lists.\n\n");
        }
        text.extend(self.suggestions.iter().map(|one| self.render(one)));
        if let Some(broken) = self.broken_clause() {
            let message = format!(
                "the program itself breaks {}{}",
                broken.name,
                with_sizes(broken.sizes)
            );
            let error = Diagnostic::error(broken.span, message)
                .help("no choice of assertions can mend this, as the execution below shows");
            let error = match broken.broken {
                Broken::Race(command) => explain_race(error, broken.outline, command, broken.trace),
                _ => error,
            };
            text += &(self.render(&error) + &draw_trace(broken.outline, broken.trace));
        }
        text + &self.summary()
    }

    fn explain_obligation(&self, finding: &Finding) -> String {
        let (outline, obligation) = finding.as_refuted(&self.outline);
        let diagnostic = diagnose_obligation(outline, obligation, finding.verdict);
        let mut text = diagnostic.map_or(String::new(), |one| self.render(&one));
        if let Verdict::Invalid(counterexample) = finding.verdict {
            let diagram = Diagram::counterexample(outline, obligation, counterexample);
            let sizes = with_sizes(finding.sizes(&self.outline));
            text += &format!("  Counterexample{sizes}:\n\n{}\n", indent(&diagram.text()));
        }
        text
    }
}

fn draw_trace(outline: &Outline, trace: &Trace) -> String {
    indent(&Diagram::trace(outline, trace).text()) + "\n"
}

/// The end of a sentence about something that was found at these sizes.
pub fn with_sizes(sizes: Option<String>) -> String {
    sizes.map_or(String::new(), |sizes| format!(", with {sizes}"))
}

/// A sentence on whether an execution gets to a failure.
pub fn describe_reach(reach: &Reach<Trace>) -> String {
    match reach {
        Reach::Reached(trace) => {
            let steps = count(trace.length(), "step");
            format!("The program can really get here, in {steps}.")
        }
        Reach::Unreachable => "No execution gets here, so strengthen the outline.".into(),
        Reach::Unsettled(why) => format!("Whether an execution gets here is not settled: {why}."),
    }
}
