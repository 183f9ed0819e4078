//! A self-contained page for each outline, and an index. The pages have no script.

mod detail;
mod grid;
mod listing;
mod markup;
mod notation;

use super::text::{count, false_conjunct, with_sizes};
use super::{Findings, Overall};
use crate::decide::Verdict;
use crate::diagnostic::Diagnostic;
use crate::outline::{AssertionRef, Obligation};
use crate::report::diagram::Diagram;
use askama::Template;
use detail::Detail;
use grid::Grid;
use listing::{Goal, Labels, Listing};
use markup::Figure;

/// The name of the index, which no outline's page may take.
pub const INDEX: &str = "index.html";

/// Gives the rules that prove a valid obligation.
pub type Rules<'a> = dyn FnMut(&Obligation) -> Vec<String> + 'a;

/// What the index says of one file.
pub struct Entry {
    file: String,
    /// Relative to the index. A file that gave no outline has none.
    page: Option<String>,
    verdict: &'static str,
    remark: String,
}

#[derive(Template)]
#[template(path = "report/index.html")]
struct Index<'a> {
    entries: &'a [Entry],
}

#[derive(Template)]
#[template(path = "report/outline.html")]
struct Page<'a> {
    name: &'a str,
    file: &'a str,
    model: &'static str,
    verdict: &'static str,
    tally: String,
    warnings: Vec<String>,
    suggestions: Vec<String>,
    /// The part of the specification that an execution breaks, the sizes, and that execution.
    broken_clause: Option<(&'a str, String, Figure)>,
    advice: Option<&'static str>,
    listing: Listing,
    grid: Grid<'a>,
    details: &'a [Detail],
    /// The number of obligations.
    total: usize,
}

/// The page of one outline.
pub fn page(findings: &Findings, rules: &mut Rules) -> String {
    let outline = &findings.outline;
    let mut labels = Labels::new(outline);
    let details = detail::details(findings, &labels, rules);
    mark_failures(&mut labels, findings, &details);
    let messages = |all: &[Diagnostic]| {
        let with_line = |one| message_with_line(one, &findings.source);
        all.iter().map(with_line).collect()
    };
    let page = Page {
        name: &outline.name,
        file: &findings.name,
        model: outline.model.name(),
        verdict: findings.overall().name(),
        tally: tally_verdicts(findings),
        warnings: messages(&findings.warnings),
        suggestions: messages(&findings.suggestions),
        broken_clause: findings.broken_clause().map(|broken| {
            let figure = Figure::of(&Diagram::trace(broken.outline, broken.trace));
            (broken.name, with_sizes(broken.sizes), figure)
        }),
        advice: findings.advice_on_bare_program(),
        listing: Listing::new(outline, &labels),
        grid: Grid::new(findings, &labels, &details),
        details: &details,
        total: findings.obligations.len(),
    };
    page.to_string()
}

/// Marks each line of the listing that an obligation with a panel fails to show.
fn mark_failures(labels: &mut Labels, findings: &Findings, details: &[Detail]) {
    let (outline, mut exclusions) = (&findings.outline, 0);
    for (index, finding) in findings.iter().enumerate() {
        exclusions += usize::from(finding.obligation.goal == AssertionRef::False);
        if *finding.verdict == Verdict::Valid
            || details
                .binary_search_by_key(&index, |detail| detail.index)
                .is_err()
        {
            continue;
        }
        let (instance, obligation) = finding.as_refuted(outline);
        let is_in_invariant = finding.counterexample(outline).is_some_and(|(found, _)| {
            false_conjunct(instance, obligation, &found)
                .is_some_and(|(assertion, _)| std::ptr::eq(assertion, &instance.invariant))
        });
        let goal = match finding.obligation.goal {
            _ if is_in_invariant => Goal::Invariant,
            AssertionRef::At(point) => Goal::Point(point),
            AssertionRef::InBounds(index) => Goal::Point(outline.bounds[index].point),
            AssertionRef::RaceFree(command) => Goal::Command(command),
            AssertionRef::False => Goal::Exclusion(exclusions - 1),
            AssertionRef::Pre | AssertionRef::Post => Goal::Post,
        };
        labels.mark_failure(goal, (index, Overall::of(finding.verdict).name()));
    }
}

/// The index of all pages.
pub fn index(entries: &[Entry]) -> String {
    Index { entries }.to_string()
}

impl Entry {
    /// An outline whose page is the file called `page`.
    pub fn checked(findings: &Findings, page: &str) -> Entry {
        Entry {
            file: findings.name.clone(),
            page: Some(page.into()),
            verdict: findings.overall().name(),
            remark: tally_verdicts(findings),
        }
    }

    /// A file that gave no outline.
    pub fn refused(file: String, source: &str, errors: &[Diagnostic]) -> Entry {
        Entry {
            file,
            page: None,
            verdict: "error",
            remark: errors
                .first()
                .map(|error| message_with_line(error, source))
                .unwrap_or_default(),
        }
    }
}

fn tally_verdicts(findings: &Findings) -> String {
    let counts = Overall::ALL.map(|kind| (findings.with_verdict(kind).count(), kind.name()));
    let parts = counts.iter().filter(|(number, _)| *number > 0);
    let parts: Vec<String> = parts
        .map(|(number, word)| format!("{number} {word}"))
        .collect();
    format!(
        "{}: {}",
        count(findings.obligations.len(), "obligation"),
        parts.join(", ")
    )
}

fn message_with_line(diagnostic: &Diagnostic, source: &str) -> String {
    match source.is_empty() {
        true => diagnostic.message.clone(),
        false => format!(
            "line {}: {}",
            diagnostic.span.line(source),
            diagnostic.message
        ),
    }
}

/// The sign of a verdict, which needs no colour.
fn sign(verdict: &str) -> char {
    match verdict {
        "valid" => '✓',
        "unknown" => '?',
        _ => '✗',
    }
}
