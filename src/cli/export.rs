//! `ogcert export`.

use super::input::Loaded;
use super::output::{self, folder};
use super::prove::certify;
use super::{Status, check};
use crate::diagnostic::Diagnostic;
use crate::isabelle::{session, theory};
use crate::report::Findings;
use crate::report::text::count;
use crate::{litmus, report, smtlib};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Write outlines as an Isabelle session, SMT-LIB scripts, litmus tests or LaTeX figures
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert export examples --out session && isabelle build -D session
  ogcert export examples --out session --sessions 4 && isabelle build -j 4 -D session
  ogcert export peterson.og --format smtlib --out smt && z3 smt/peterson.smt2
  ogcert export peterson.og --format latex --out figures

Exit status: 0 all written, 1 an outline is refuted, 2 bad input or a file in the way, 3 no answer.")]
pub struct Args {
    /// Outlines (.og or .thy), or folders to search for .og files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// What to write
    #[arg(long, value_enum, default_value_t = Format::Isabelle)]
    format: Format,
    /// Spread the outlines over this many Isabelle sessions
    #[arg(long, value_name = "N")]
    sessions: Option<NonZeroUsize>,
    /// Overwrite files that ogcert did not write, or that were edited since
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A self-contained session with the theorem of each valid outline
    Isabelle,
    /// A script with one query an obligation, where unsat means valid
    Smtlib,
    /// A C litmus test for herd7, from a program without loops
    Litmus,
    /// A figure for a paper
    Latex,
}

/// What is ready to be written, and the worst that happened to the rest.
struct Exported {
    files: Vec<(PathBuf, String)>,
    outlines: usize,
    status: Status,
}

pub fn run(args: Args) -> Status {
    if args.sessions.is_some() && args.format != Format::Isabelle {
        output::error("`--sessions` applies only to `--format isabelle`");
        return Status::BadInput;
    }
    let (outlines, loading) = check::load_and_report_failures(&args.paths);
    let exported = match args.format {
        Format::Isabelle => isabelle_session(outlines, args.sessions.map_or(1, NonZeroUsize::get)),
        Format::Smtlib => one_file_each(&outlines, "smt2", |own| {
            smtlib::script(&own.outline, &own.text)
        }),
        Format::Litmus => one_file_each(&outlines, "litmus", |own| litmus::write(&own.outline)),
        Format::Latex => one_file_each(&outlines, "tex", |own| {
            Ok(report::latex::figure(&own.outline, &own.text))
        }),
    };
    let mut writing = Status::Holds;
    if exported.outlines > 0 {
        writing = folder::write(&args.out, &exported.files, args.force);
        if writing == Status::Holds {
            let (outlines, out) = (count(exported.outlines, "outline"), output::name(&args.out));
            output::print(&format!("exported {outlines} to {out}\n"));
        }
    }
    loading.max(exported.status).max(writing)
}

/// A session with the valid outlines. The others are reported as `check` would.
fn isabelle_session(outlines: Vec<Loaded>, sessions: usize) -> Exported {
    let checked: Vec<Findings> = outlines
        .into_iter()
        .map(|loaded| check::diagnose_failures(check::decide_obligations(loaded)))
        .collect();
    let mut status = Status::Holds;
    for findings in &checked {
        output::print(&findings.explanation());
        status = status.max(check::exit_status(findings));
    }
    let valid: Vec<&Findings> = checked
        .iter()
        .filter(|findings| findings.is_valid())
        .collect();
    let mut jobs = Vec::new();
    let certificates = certify::make_certificates(&valid, session::EXPORTED_LIBRARY);
    for (certificate, findings) in certificates.iter().zip(valid) {
        match certificate {
            Ok(certificate) => jobs.push(certify::job_for(certificate)),
            Err(why) => {
                output::error(&format!(
                    "{}: no certificate could be made: {why}",
                    findings.name
                ));
                status = status.max(Status::NoAnswer);
            }
        }
    }
    Exported {
        files: session::export(theory::LIBRARY, &jobs, sessions),
        outlines: jobs.len(),
        status,
    }
}

/// A file for each outline, named after its source. No outline is checked.
fn one_file_each(
    outlines: &[Loaded],
    extension: &str,
    write: impl Fn(&Loaded) -> Result<String, Diagnostic>,
) -> Exported {
    let stems = folder::distinct_stems(outlines.iter().map(|loaded| loaded.path.as_path()));
    let (mut files, mut status) = (Vec::new(), Status::Holds);
    for (loaded, stem) in outlines.iter().zip(stems) {
        match write(loaded) {
            Ok(text) => files.push((format!("{stem}.{extension}").into(), text)),
            Err(error) => {
                let name = output::name(&loaded.path);
                output::eprint(&report::diagnostic::render(&name, &loaded.text, &error));
                status = Status::BadInput;
            }
        }
    }
    Exported {
        outlines: files.len(),
        files,
        status,
    }
}
