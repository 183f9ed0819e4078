//! `ogcert prove`.

pub mod certify;

use super::input::{self, Failure, Format, Loaded};
use super::{Status, check, infer, output};
use crate::report::json::{self, Entry};
use crate::report::text::{Answer, verdict_line};
use crate::report::{Findings, Overall};
use std::path::PathBuf;
use std::time::Duration;

/// Check outlines, and have Isabelle confirm the theorem of each valid one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert prove peterson.og
  ogcert prove --infer program.og
  ogcert prove MP.litmus
  ogcert prove examples --timeout 600 --json
  ogcert prove examples --sessions 4 -- -j 4 -o threads=2

Exit status: 0 all confirmed, 1 something is refuted or rejected, 2 bad input, 3 no answer.")]
pub struct Args {
    /// Outlines (.og or .thy), .litmus tests, or folders to search for .og files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Fill in missing assertions first, and search folders for .litmus tests too
    #[arg(long)]
    infer: bool,
    /// Give up inference on one file after this long
    #[arg(long, value_name = "SECONDS", default_value_t = infer::DEFAULT_SECONDS, value_parser = clap::value_parser!(u64).range(1..))]
    infer_timeout: u64,
    #[command(flatten)]
    build: certify::Build,
}

/// A checked outline, or what there is to say of a file that gave none.
type File = Result<Findings, Box<Unchecked>>;

struct Unchecked {
    entry: Entry,
    status: Status,
}

pub fn run(args: Args) -> Status {
    let formats: &[Format] = if args.infer {
        &[Format::Outline, Format::Litmus]
    } else {
        &[Format::Outline]
    };
    let files: Vec<File> = input::files(&args.paths, formats)
        .into_iter()
        .map(|path| infer_and_check(path.and_then(|path| input::load(&path)), &args))
        .collect();
    let valid: Vec<&Findings> = files
        .iter()
        .flatten()
        .filter(|findings| findings.is_valid())
        .collect();
    let answers = args.build.certify(&valid);
    let statuses = files.iter().map(|file| {
        file.as_ref()
            .map_or_else(|unchecked| unchecked.status, check::exit_status)
    });
    let status = statuses
        .chain(answers.iter().map(certify::exit_status))
        .fold(Status::Holds, Status::max);
    if args.json {
        output::print(&json::document(&json_entries(files, &answers)));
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

/// Infers what is wanted and checks the outline. Whatever Isabelle will not see is reported now.
fn infer_and_check(loaded: Result<Loaded, Failure>, args: &Args) -> File {
    let mut loaded = loaded.map_err(|failure| Unchecked {
        entry: check::report_failure(&failure),
        status: Status::BadInput,
    })?;
    if args.infer || Format::of(&loaded.path) == Some(Format::Litmus) {
        loaded = infer::complete(&loaded, Duration::from_secs(args.infer_timeout)).map_err(
            |status| Unchecked {
                entry: report_failed_inference(&loaded, status, args.json),
                status,
            },
        )?;
    }
    let findings = check::diagnose_failures(check::decide_obligations(loaded));
    if !findings.is_valid() && !args.json {
        output::print(&findings.explanation());
    }
    Ok(findings)
}

/// Reports a file for which inference found no valid outline.
fn report_failed_inference(loaded: &Loaded, status: Status, json: bool) -> Entry {
    let name = output::name(&loaded.path);
    let (verdict, why) = match status {
        Status::Refuted => (Overall::Invalid, "an execution breaks its claim"),
        _ => (Overall::Unknown, "inference found no valid outline"),
    };
    if !json {
        output::print(&verdict_line(&name, verdict, why));
    }
    Entry::without_outline(&name, verdict.name(), "", &[]).because(why)
}

/// `answers` belong to the valid outlines, in order.
fn json_entries(files: Vec<File>, answers: &[Answer]) -> Vec<Entry> {
    let mut answers = answers.iter();
    let describe = |file: File| match file {
        Ok(findings) if findings.is_valid() => Entry::checked(&findings, answers.next()),
        Ok(findings) => Entry::checked(&findings, None),
        Err(unchecked) => unchecked.entry,
    };
    files.into_iter().map(describe).collect()
}
