//! `ogcert prove`.

pub mod certify;
mod warm;

use super::input::{self, Failure, Format, Loaded};
use super::{Status, check, infer, output, watch};
use crate::isabelle::session::TheoryFile;
use crate::isabelle::theory;
use crate::report::json::{self, Entry};
use crate::report::text::{Answer, verdict_line};
use crate::report::{Findings, Overall};

use certify::Undecided;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert prove peterson.og
  ogcert prove --warm peterson.og
  ogcert prove --watch peterson.og
  ogcert prove --infer program.og
  ogcert prove MP.litmus
  ogcert prove square.og --with session/square_Open.thy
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
    /// Your proofs of the undecided obligations, in the theory that `export --open` began
    #[arg(long = "with", value_name = "THEORY")]
    user_theories: Vec<PathBuf>,
    /// Use a resident Isabelle, and start one if there is none
    #[arg(long, conflicts_with_all = ["sessions", "arguments"])]
    warm: bool,
    /// As --warm, and again for each file that changes, until Ctrl-C
    #[arg(long, conflicts_with_all = ["sessions", "arguments", "json"])]
    watch: bool,
    /// End the resident Isabelle when it has not been used for this long
    #[arg(long, value_name = "SECONDS", default_value = "1800", value_parser = certify::parse_seconds)]
    idle_timeout: Duration,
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
    if !args.watch {
        return prove_once(&args.paths, &args);
    }
    let watched = [&args.paths[..], &args.user_theories].concat();
    watch::on_every_change(&watched, args.formats(), |changed| {
        let outlines =
            changed.filter(|files| !files.iter().any(|file| args.user_theories.contains(file)));
        prove_once(outlines.as_ref().unwrap_or(&args.paths), &args)
    })
}

fn prove_once(paths: &[PathBuf], args: &Args) -> Status {
    let user_theories = args.user_theories.iter().map(|path| read_user_theory(path));
    let user_theories: Vec<TheoryFile> = match user_theories.collect() {
        Ok(theories) => theories,
        Err(failure) => {
            output::eprint(&failure.render());
            return Status::BadInput;
        }
    };
    let files: Vec<File> = input::files(paths, args.formats())
        .into_iter()
        .flat_map(input::load_each)
        .map(|loaded| infer_and_check(loaded, args))
        .collect();
    let checked = files.iter().flatten();
    let wanted = Vec::from_iter(checked.filter(|findings| args.wants_certificate(findings)));
    let undecided = Undecided::ProvedIn(&user_theories);
    let answers = match args.warm || args.watch {
        true => args
            .build
            .certify_warm(&wanted, undecided, args.idle_timeout),
        false => args.build.certify(&wanted, undecided),
    };
    let statuses = files.iter().map(|file| match file {
        Ok(findings) if args.wants_certificate(findings) => Status::Holds,
        Ok(findings) => check::exit_status(findings),
        Err(unchecked) => unchecked.status,
    });
    let status = statuses
        .chain(answers.iter().map(certify::exit_status))
        .fold(Status::Holds, Status::max);
    if args.json {
        output::print(&json::document(&json_entries(files, &answers, args)));
    } else {
        for (findings, answer) in wanted.iter().zip(&answers) {
            for rejection in answer.rejections() {
                output::print(&rejection.explanation(findings));
            }
            output::print(&describe_translation(findings));
            output::print(&answer.summary(findings));
        }
    }
    status
}

impl Args {
    /// What folders are searched for.
    fn formats(&self) -> &'static [Format] {
        if self.infer {
            &[Format::Outline, Format::Litmus]
        } else {
            &[Format::Outline]
        }
    }

    fn wants_certificate(&self, findings: &Findings) -> bool {
        match findings.overall() {
            Overall::Valid => true,
            Overall::Unknown => !self.user_theories.is_empty(),
            Overall::Invalid => false,
        }
    }
}

/// A certificate imports the user's theory by name, so the file must have kept its own.
fn read_user_theory(path: &Path) -> Result<TheoryFile, Failure> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    if Format::of(path) != Some(Format::Theory) || !name.ends_with(theory::OPEN) {
        let message = "`--with` takes the file NAME_Open.thy that `export --open` writes";
        return Err(Failure::whole(path, message));
    }
    Ok(TheoryFile {
        name: name.into_owned(),
        text: input::read(path)?,
    })
}

/// For a `.thy` file, how what Isabelle was given differs from it.
fn describe_translation(findings: &Findings) -> String {
    if findings.translation.is_empty() {
        return String::new();
    }
    let changes = findings.translation.iter();
    let changes: String = changes.map(|change| format!("  - {change}\n")).collect();
    let name = &findings.name;
    format!("{name}: the certificate is for a translation of this theory, in which\n{changes}")
}

/// Infers what is wanted and checks the outline. Whatever Isabelle will not see is reported now.
fn infer_and_check(loaded: Result<Loaded, Failure>, args: &Args) -> File {
    let mut loaded = loaded.map_err(|failure| Unchecked {
        entry: check::report_failure(&failure),
        status: Status::BadInput,
    })?;
    if Format::of(&loaded.path) == Some(Format::Litmus) && loaded.outline.claims().is_empty() {
        let (name, why) = (output::name(&loaded.path), "the test has no condition");
        if !args.json {
            output::print(&format!("{name}: nothing to prove ({why})\n"));
        }
        let entry = Entry::without_outline(&name, Overall::Valid.name(), "", &[])
            .because(&format!("there is nothing to prove: {why}"));
        return Err(Unchecked {
            entry,
            status: Status::Holds,
        }
        .into());
    }
    let translation = loaded.translation.clone();
    if args.infer || Format::of(&loaded.path) == Some(Format::Litmus) {
        loaded = infer::complete(&loaded, Duration::from_secs(args.infer_timeout)).map_err(
            |status| Unchecked {
                entry: report_failed_inference(&loaded, status, args.json),
                status,
            },
        )?;
    }
    let mut findings = check::diagnose_failures(check::decide_obligations(loaded));
    findings.translation = translation;
    if !args.wants_certificate(&findings) && !args.json {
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

/// `answers` belong to the outlines that wanted a certificate, in order.
fn json_entries(files: Vec<File>, answers: &[Answer], args: &Args) -> Vec<Entry> {
    let mut answers = answers.iter();
    let describe = |file: File| match file {
        Ok(findings) if args.wants_certificate(&findings) => {
            Entry::checked(&findings, answers.next())
        }
        Ok(findings) => Entry::checked(&findings, None),
        Err(unchecked) => unchecked.entry,
    };
    files.into_iter().map(describe).collect()
}
