//! The text of `check`: why an outline is not valid, and the line with its verdict.

use super::failure::diagnose_failure;
use super::{
    count, describe_claims, diagnose_obligation, explain_race, false_conjunct, indent, verdict_line,
};
use crate::decide::Verdict;
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Reach, Trace};
use crate::outline::Outline;
use crate::report::diagnostic::render;
use crate::report::diagram::Diagram;
use crate::report::findings::{Finding, Findings, Overall};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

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

    /// Why the outline is not valid, if it is not, and then the summary. What matters most comes first.
    pub fn explanation(&self) -> String {
        let (mut text, mut hidden) = (self.explain_broken_program(), 0);
        text.extend(
            self.advice_on_bare_program()
                .map(|advice| format!("note: {advice}\n\n")),
        );
        // One execution is drawn, and that which breaks the specification has the first claim.
        let mut may_draw = self.broken_clause().is_none();
        for kind in [Overall::Invalid, Overall::Unknown] {
            let mut groups = self.grouped_by_false_conjunct(kind).into_iter();
            for group in groups.by_ref().take(Self::EXPLAINED) {
                text += &self.explain_group(&group, &mut may_draw);
            }
            hidden += groups.map(|group| group.len()).sum::<usize>();
        }
        if hidden > 0 {
            let more = count(hidden, "more obligation");
            text += &format!("Not shown: {more}, which `--json` lists.\n\n");
        }
        text.extend(self.suggestions.iter().map(|one| self.render(one)));
        text + &self.summary()
    }

    /// Where to go with a program that fails only for want of a proof.
    pub fn advice_on_bare_program(&self) -> Option<&'static str> {
        (self.is_bare() && self.overall() == Overall::Invalid && self.broken_clause().is_none()).then_some(match self.is_litmus {
            true => "a litmus test has no assertions to check; `ogcert run` answers it, and `ogcert prove` or `ogcert infer` looks for a proof",
            false => "this program has no assertions; `ogcert infer` writes them, and `ogcert prove --infer` goes on to the theorem",
        })
    }

    /// A sentence on whether an execution gets to a failure. `is_at_state` says that it gets to the state shown.
    pub fn describe_reach(&self, reach: &Reach<Trace>, is_at_state: bool) -> String {
        match reach {
            Reach::Reached(trace) if is_at_state => format!(
                "The program can really get here, in {}.",
                count(trace.length(), "step")
            ),
            Reach::Reached(trace) => format!(
                "An execution also breaks this, from another state, in {}.",
                count(trace.length(), "step")
            ),
            Reach::Unreachable if self.is_bare() || self.broken_clause().is_some() => {
                "No execution gets here.".into()
            }
            Reach::Unreachable => "No execution gets here, so strengthen the outline.".into(),
            Reach::Unsettled(why) => {
                format!("Whether an execution gets here is not settled: {why}.")
            }
        }
    }

    fn explain_broken_program(&self) -> String {
        let Some(broken) = self.broken_clause() else {
            return String::new();
        };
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
        self.render(&error) + &draw_trace(broken.outline, broken.trace)
    }

    /// A conjunct of the invariant or of a `define` stands in many obligations, but is one mistake.
    fn grouped_by_false_conjunct(&self, kind: Overall) -> Vec<Vec<Finding<'_>>> {
        let (mut groups, mut positions) = (Vec::<Vec<Finding>>::new(), FxHashMap::default());
        for finding in self.with_verdict(kind) {
            let (outline, obligation) = finding.as_refuted(&self.outline);
            let conjunct = match finding.verdict {
                Verdict::Invalid(counterexample) => {
                    false_conjunct(outline, obligation, counterexample)
                }
                Verdict::Valid | Verdict::Unknown(_) => None,
            };
            let position = conjunct.map_or(groups.len(), |(_, conjunct)| {
                let mistake = outline
                    .origins
                    .of(conjunct)
                    .ok_or_else(|| outline.show(conjunct));
                *positions.entry(mistake).or_insert(groups.len())
            });
            if position == groups.len() {
                groups.push(Vec::new());
            }
            groups[position].push(finding);
        }
        groups
    }

    /// One obligation of the group in full, and the lines of the others.
    fn explain_group(&self, group: &[Finding], may_draw: &mut bool) -> String {
        let is_reached = |finding: &&Finding| matches!(finding.reach, Some(Reach::Reached(_)));
        let finding = group.iter().find(is_reached).unwrap_or(&group[0]);
        let (outline, obligation) = finding.as_refuted(&self.outline);
        let Some((counterexample, is_at_state)) = finding.counterexample(&self.outline) else {
            return diagnose_obligation(outline, obligation, finding.verdict)
                .map_or(String::new(), |one| self.render(&one));
        };
        let mut text = self.render(&diagnose_failure(outline, obligation, &counterexample));
        let (diagram, sizes) = (
            Diagram::counterexample(outline, obligation, &counterexample),
            with_sizes(finding.sizes(&self.outline)),
        );
        text += &match diagram.is_empty() {
            true => format!("  Any state is a counterexample{sizes}.\n\n"),
            false => format!("  Counterexample{sizes}:\n\n{}\n", indent(&diagram.text())),
        };
        text += &match finding.reach {
            None => String::new(),
            Some(reach @ Reach::Reached(trace)) if std::mem::take(may_draw) => {
                let sentence = if is_at_state {
                    "The program can really get here".into()
                } else {
                    self.describe_reach(reach, false)
                };
                format!(
                    "  {}:\n\n{}",
                    sentence.trim_end_matches('.'),
                    draw_trace(outline, trace)
                )
            }
            Some(reach) => format!("  {}\n\n", self.describe_reach(reach, is_at_state)),
        };
        text + &self.list_others(group, finding)
    }

    fn list_others(&self, group: &[Finding], shown: &Finding) -> String {
        const MOST_LINES: usize = 12;
        let others = group
            .iter()
            .filter(|other| !std::ptr::eq(*other, shown))
            .map(|other| other.obligation);
        // The step is what differs between them, where there is one.
        let places = BTreeSet::from_iter(others.map(|one| {
            one.command
                .map_or(one.span, |id| self.outline.commands[id].span)
        }));
        let mut lines = Vec::from_iter(
            places
                .iter()
                .take(MOST_LINES)
                .map(|span| span.line(&self.source).to_string()),
        );
        lines.dedup();
        let (plural, rest) = (
            if lines.len() > 1 { "s" } else { "" },
            if places.len() > MOST_LINES {
                ", …"
            } else {
                ""
            },
        );
        match group.len() - 1 {
            0 => String::new(),
            more => format!(
                "  The same conjunct fails in {}, at line{plural} {}{rest}.\n\n",
                count(more, "more obligation"),
                lines.join(", ")
            ),
        }
    }
}

fn draw_trace(outline: &Outline, trace: &Trace) -> String {
    indent(&Diagram::trace(outline, trace).text()) + "\n"
}

/// The end of a sentence about something that was found at these sizes.
pub fn with_sizes(sizes: Option<String>) -> String {
    sizes.map_or(String::new(), |sizes| format!(", with {sizes}"))
}
