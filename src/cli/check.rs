//! `ogcert check`, and the steps of it that other commands share.

use super::input::{self, Failure, Format, Loaded};
use super::{Status, output, watch};
use crate::checker::{self, Checker};
use crate::decide::Verdict;
use crate::diagnostic::Diagnostic;
use crate::explore::{self, Limits};
use crate::infer::{self, Suggestion};
use crate::outline::{Expr, Operator, Outline, Sizes};
use crate::parametric;
use crate::report::json::{self, Entry};
use crate::report::{Findings, Overall};
use std::io::IsTerminal;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert check peterson.og
  ogcert check examples --json
  ogcert check --watch peterson.og

Exit status: 0 all valid, 1 something is refuted, 2 bad input, 3 something is undecided.")]
pub struct Args {
    /// Outlines (.og or .thy), or folders to search for .og files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Check again whenever a file changes, until Ctrl-C
    #[arg(long, conflicts_with = "json")]
    watch: bool,
}

pub fn run(args: Args) -> Status {
    if args.watch {
        watch::on_every_change(&args.paths, &[Format::Outline], |_| {
            if std::io::stdout().is_terminal() {
                output::print("\x1b[2J\x1b[H");
            }
            check_once(&args)
        })
    } else {
        check_once(&args)
    }
}

fn check_once(args: &Args) -> Status {
    let mut worst = Status::Holds;
    let mut entries = Vec::new();
    for loaded in input::load_all(&args.paths) {
        match loaded {
            Ok(loaded) => {
                let findings = diagnose_failures(decide_obligations(loaded));
                worst = worst.max(exit_status(&findings));
                if args.json {
                    entries.push(Entry::checked(&findings, None));
                } else {
                    output::print(&findings.explanation());
                }
            }
            Err(failure) => {
                worst = Status::BadInput;
                entries.push(report_failure(&failure));
            }
        }
    }
    if args.json {
        output::print(&json::document(&entries));
    }
    worst
}

/// Decides every obligation, and prints the warnings.
pub fn decide_obligations(loaded: Loaded) -> Findings {
    let outline = loaded.outline;
    let obligations = outline.obligations();
    let mut checker = Checker::new(&outline);
    let name = output::name(&loaded.path);
    let progress = output::Progress::new(&name, "checked", obligations.len());
    let decide = |(done, obligation)| {
        progress.report(done);
        checker.decide(obligation)
    };
    let (verdicts, instances) = obligations.iter().enumerate().map(decide).unzip();
    let findings = Findings {
        name,
        lemma: loaded.lemma,
        is_litmus: Format::of(&loaded.path) == Some(Format::Litmus)
            && loaded.before_inference.is_none(),
        source: loaded.text,
        verdicts,
        instances,
        warnings: checker::warnings(&outline),
        obligations,
        outline,
        before_inference: loaded.before_inference,
        translation: Vec::new(),
        classification: None,
        broken_at: None,
        suggestions: Vec::new(),
    };
    for warning in &findings.warnings {
        output::eprint(&findings.render(warning));
    }
    findings
}

/// Finds out, within a small budget, whether the program or only its outline is at fault, and
/// what would mend the outline.
pub fn diagnose_failures(findings: Findings) -> Findings {
    diagnose_failures_at(findings, None)
}

/// The same, where an execution that breaks the specification is to have these sizes.
pub fn diagnose_failures_at(mut findings: Findings, sizes: Option<&Sizes>) -> Findings {
    let failures = findings.iter().filter_map(|finding| match finding.verdict {
        Verdict::Invalid(counterexample) => Some((finding, &**counterexample)),
        Verdict::Valid | Verdict::Unknown(_) => None,
    });
    let failures = Vec::from_iter(failures.take(Findings::EXPLAINED));
    if failures.is_empty() {
        return findings;
    }
    if findings.outline.is_parametric() {
        let failures = Vec::from_iter(
            failures
                .into_iter()
                .filter_map(|(finding, state)| Some((finding.instance?, state))),
        );
        let (classification, broken_at) =
            parametric::classify(&findings.outline, &failures, sizes, Limits::QUICK);
        return Findings {
            classification: Some(classification),
            broken_at,
            ..findings
        };
    }
    let failures = Vec::from_iter(
        failures
            .into_iter()
            .map(|(finding, state)| (finding.obligation, state)),
    );
    findings.classification = Some(explore::classify(
        &findings.outline,
        &failures,
        Limits::QUICK,
    ));
    if findings.may_be_too_weak() && !findings.is_litmus {
        let found = infer::suggest(&findings.outline);
        findings.suggestions = found
            .iter()
            .map(|one| word_suggestion(&findings.outline, one, found.len()))
            .collect();
    }
    findings
}

/// One of `all` suggestions, which together make the outline valid.
fn word_suggestion(outline: &Outline, suggestion: &Suggestion, all: usize) -> Diagnostic {
    let Suggestion {
        place,
        span,
        conjunct,
    } = suggestion;
    let (assertion, name) = match place {
        Some(point) => (&outline.points[*point].assertion, "this assertion"),
        None => (&outline.invariant, "the invariant"),
    };
    let binds_looser_than_and = matches!(
        assertion.formula,
        Expr::Or(_) | Expr::Quantified(..) | Expr::Binary(Operator::Implies | Operator::Iff, ..)
    );
    let message = match (assertion.written, place) {
        (true, _) if binds_looser_than_and => {
            format!("put {name} in parentheses, and add `&& {conjunct}`")
        }
        (true, _) => format!("add `&& {conjunct}` to {name}"),
        (false, Some(_)) => format!("assert `{conjunct}` here"),
        (false, None) => format!("add `invariant {{| {conjunct} |}}`"),
    };
    let help = match all {
        1 => "that makes the outline valid".into(),
        _ => format!("these {all} additions together make the outline valid"),
    };
    Diagnostic::warning(*span, message).help(help)
}

/// The exit status for the checker's verdict.
pub fn exit_status(findings: &Findings) -> Status {
    match findings.overall() {
        Overall::Valid => Status::Holds,
        Overall::Unknown => Status::NoAnswer,
        Overall::Invalid => Status::Refuted,
    }
}

/// Prints why a file gave no outline, and says the same for JSON.
pub fn report_failure(failure: &Failure) -> Entry {
    output::eprint(&failure.render());
    Entry::without_outline(
        &output::name(&failure.path),
        "error",
        &failure.text,
        &failure.diagnostics,
    )
    .of_lemma(failure.lemma.clone())
}

/// The outlines that load. The errors of the others are printed, and decide the status.
pub fn load_and_report_failures(paths: &[PathBuf]) -> (Vec<Loaded>, Status) {
    let mut status = Status::Holds;
    let mut report = |failure: Failure| {
        output::eprint(&failure.render());
        status = Status::BadInput;
    };
    let outlines = input::load_all(paths)
        .filter_map(|loaded| loaded.map_err(&mut report).ok())
        .collect();
    (outlines, status)
}
