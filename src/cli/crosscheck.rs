//! `ogcert crosscheck`.

use super::prove::certify;
use super::{Status, check, input, output};
use crate::generate;
use crate::report::json::{self, Entry};
use crate::report::text::{self, Answer};
use crate::report::{Findings, Overall};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert crosscheck examples/*.og tests/outlines/invalid
  ogcert generate --seed 7 --out campaign && ogcert crosscheck campaign

Exit status: 0 the checker and Isabelle agree, 1 they disagree, 2 bad input, 3 no answer.")]
pub struct Args {
    /// Outlines (.og or .thy), or folders to search for .og files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    build: certify::Build,
}

pub fn run(args: Args) -> Status {
    let files: Vec<Result<Findings, Box<Entry>>> = input::load_all(&args.paths)
        .map(|loaded| {
            loaded
                .map(check::decide_obligations)
                .map_err(|failure| check::report_failure(&failure).into())
        })
        .collect();
    let outlines: Vec<&Findings> = files.iter().flatten().collect();
    let answers = ask_isabelle(&args.build, &outlines);
    let loading = if outlines.len() < files.len() {
        Status::BadInput
    } else {
        Status::Holds
    };
    if args.json {
        let mut answers = answers.iter();
        let mut describe = |findings: Findings| Entry::checked(&findings, answers.next());
        let entries: Vec<Entry> = files
            .into_iter()
            .map(|file| file.map_or_else(|entry| *entry, &mut describe))
            .collect();
        output::print(&json::document(&entries));
    } else if !outlines.is_empty() {
        let rows: Vec<(&Findings, &Answer)> = outlines.into_iter().zip(&answers).collect();
        for (findings, answer) in &rows {
            output::print(&explain_disagreements(findings, answer));
        }
        output::print(&text::agreement_table(&rows));
    }
    answers
        .iter()
        .map(certify::exit_status)
        .fold(loading, Status::max)
}

/// Isabelle judges the decided obligations. An outline with no verdict has none to confirm.
fn ask_isabelle(build: &certify::Build, outlines: &[&Findings]) -> Vec<Answer> {
    let qualify = |(answer, findings): (Answer, &&Findings)| match answer {
        Answer::Confirmed { .. } if findings.overall() == Overall::Unknown => {
            Answer::NotRun("an obligation is undecided; Isabelle confirms the others".into())
        }
        _ => answer,
    };
    let answers = build
        .certify(outlines, certify::Undecided::Assumed)
        .into_iter();
    answers.zip(outlines).map(qualify).collect()
}

/// Each error of Isabelle's, with an outline that has nothing but the obligation at fault.
fn explain_disagreements(findings: &Findings, answer: &Answer) -> String {
    let mut text = String::new();
    for rejection in answer.rejections() {
        text += &rejection.explanation(findings);
        if let Some(index) = rejection
            .obligation
            .filter(|_| !findings.outline.is_parametric())
        {
            let small = generate::isolate(&findings.outline, &findings.obligations[index]);
            text += &format!(
                "  This outline has that obligation alone:\n\n{}\n",
                text::indent(&small.print())
            );
        }
    }
    text
}
