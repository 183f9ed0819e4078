//! `ogcert prove`.

pub mod certify;

use super::{Status, check, input, output};
use crate::report::json::{self, Entry};
use crate::report::text::{Findings, Overall};
use std::path::PathBuf;

/// Check outlines, and have Isabelle confirm the theorem of each valid one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert prove peterson.og
  ogcert prove examples --timeout 600 --json
  ogcert prove examples --sessions 4 -- -j 4 -o threads=2

Exit status: 0 all confirmed, 1 something is refuted or rejected, 2 bad input, 3 no answer.")]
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
    let mut status = Status::Holds;
    let mut files: Vec<Result<Findings, Entry>> = Vec::new();
    for loaded in input::load_all(&args.paths) {
        let file = loaded.map(|loaded| check::diagnose(check::decide(loaded)));
        status = status.max(file.as_ref().map_or(Status::BadInput, check::status));
        if let Ok(findings) = &file
            && !is_valid(findings)
            && !args.json
        {
            output::print(&(findings.explanation() + &findings.summary()));
        }
        files.push(file.map_err(|failure| check::refuse(&failure)));
    }
    let valid: Vec<&Findings> = files
        .iter()
        .flatten()
        .filter(|findings| is_valid(findings))
        .collect();
    let answers = args.build.certify(&valid);
    status = answers
        .iter()
        .map(certify::status)
        .fold(status, Status::max);
    if args.json {
        let mut answers = answers.iter();
        let mut describe = |findings: Findings| {
            Entry::checked(
                &findings,
                is_valid(&findings).then(|| answers.next()).flatten(),
            )
        };
        let entries: Vec<Entry> = files
            .into_iter()
            .map(|file| file.map_or_else(|entry| entry, &mut describe))
            .collect();
        output::print(&json::document(&entries));
    } else {
        for (findings, answer) in valid.iter().zip(&answers) {
            for rejection in answer.rejections() {
                output::print(&rejection.explanation(findings));
            }
            output::print(&answer.summary(findings));
        }
    }
    status
}

fn is_valid(findings: &Findings) -> bool {
    findings.overall() == Overall::Valid
}
