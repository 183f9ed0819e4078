//! `ogcert export`.

use super::input::{self, Loaded};
use super::output::{self, folder};
use super::prove::certify;
use super::sizes::Settings;
use super::{Status, check};
use crate::diagnostic::Diagnostic;
use crate::isabelle::session::{self, TheoryFile};
use crate::isabelle::theory::{self, OpenTheory};
use crate::report::text::count;
use crate::report::{Findings, Overall};
use crate::{litmus, report, smtlib};
use std::io::{ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert export examples --out session && isabelle build -D session
  ogcert export examples --out session --sessions 4 && isabelle build -j 4 -D session
  ogcert export square.og --open --out session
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
    /// Leave undecided obligations as lemmas for you to prove, in a theory that is never overwritten
    #[arg(long)]
    open: bool,
    /// Overwrite files that ogcert did not write, or that were edited since
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    settings: Settings,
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
    /// The theories that belong to the user, each with its path in the folder.
    open: Vec<(PathBuf, OpenTheory)>,
    outlines: usize,
    status: Status,
}

pub fn run(args: Args) -> Status {
    for (flag, is_given) in [
        ("--sessions", args.sessions.is_some()),
        ("--open", args.open),
    ] {
        if is_given && args.format != Format::Isabelle {
            output::error(&format!("`{flag}` applies only to `--format isabelle`"));
            return Status::BadInput;
        }
    }
    if !args.settings.is_empty() && !matches!(args.format, Format::Litmus | Format::Smtlib) {
        output::error(
            "`--set` applies only to `--format litmus` and `smtlib`; the other formats are for all sizes",
        );
        return Status::BadInput;
    }
    let (outlines, loading) = check::load_and_report_failures(&args.paths);
    let exported = match args.format {
        Format::Isabelle => isabelle_session(outlines, &args),
        Format::Smtlib => one_file_each(&outlines, "smt2", |own| {
            match args.settings.unroll(own, outlines.len() == 1)? {
                Some(unrolled) => smtlib::script_at(&own.outline, &unrolled, &own.text),
                None => smtlib::script(&own.outline, &own.text),
            }
        }),
        Format::Litmus => one_file_each(&outlines, "litmus", |own| {
            let unrolled = args.settings.unroll(own, outlines.len() == 1)?;
            litmus::write(
                unrolled
                    .as_ref()
                    .map_or(&own.outline, |unrolled| &unrolled.outline),
            )
        }),
        Format::Latex => one_file_each(&outlines, "tex", |own| {
            Ok(report::latex::figure(&own.outline, &own.text))
        }),
    };
    let mut writing = Status::Holds;
    if exported.outlines > 0 {
        writing = folder::write(&args.out, &exported.files, args.force);
        if writing == Status::Holds {
            for (path, open) in &exported.open {
                writing = writing.max(begin_user_theory(&args.out.join(path), open));
            }
            let (outlines, out) = (count(exported.outlines, "outline"), output::name(&args.out));
            output::print(&format!("exported {outlines} to {out}\n"));
        }
    }
    loading.max(exported.status).max(writing)
}

/// Writes the start of the user's theory, unless the file is there already.
fn begin_user_theory(path: &Path, open: &OpenTheory) -> Status {
    let name = output::name(path);
    let file = std::fs::File::create_new(path);
    match file.and_then(|mut file| file.write_all(open.skeleton.as_bytes())) {
        Ok(()) => output::print(&format!("prove the lemmas in {name}, which is yours\n")),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            certify::warn_if_outdated(open, &input::read(path).unwrap_or_default());
            output::print(&format!("left {name} as it is\n"));
        }
        Err(error) => {
            output::error(&format!("cannot write `{name}`: {error}"));
            return Status::BadInput;
        }
    }
    Status::Holds
}

/// A session with the valid outlines, and with `--open` the undecided ones too. The others are
/// reported as `check` would.
fn isabelle_session(outlines: Vec<Loaded>, args: &Args) -> Exported {
    let (mut status, mut wanted) = (Status::Holds, Vec::new());
    for loaded in outlines {
        let findings = check::diagnose_failures(check::decide_obligations(loaded));
        output::print(&findings.explanation());
        match findings.overall() {
            Overall::Valid => wanted.push(findings),
            Overall::Unknown if args.open => wanted.push(findings),
            Overall::Unknown | Overall::Invalid => {
                status = status.max(check::exit_status(&findings))
            }
        }
    }
    let wanted: Vec<&Findings> = wanted.iter().collect();
    let (mut jobs, mut user_theories) = (Vec::new(), Vec::new());
    let certificates = certify::make_certificates(&wanted, session::EXPORTED_LIBRARY, args.open);
    for (certificate, findings) in certificates.into_iter().zip(wanted) {
        match certificate {
            Ok(certificate) => {
                let skeleton = certificate.open.as_ref().map(|open| TheoryFile {
                    name: open.name.clone(),
                    text: open.skeleton.clone(),
                });
                jobs.push(certificate.job(skeleton));
                user_theories.extend(certificate.open);
            }
            Err(why) => {
                let name = &findings.name;
                output::error(&format!("{name}: no certificate could be made: {why}"));
                status = status.max(Status::NoAnswer);
            }
        }
    }
    let sessions = args.sessions.map_or(1, NonZeroUsize::get);
    let mut files = session::export(theory::LIBRARY, &jobs, sessions);
    // The user's files stay out of the manifest, so that not even `--force` replaces them.
    let open = user_theories.into_iter().filter_map(|open| {
        let is_own = |(path, _): &(PathBuf, _)| path.file_stem() == Some(open.name.as_ref());
        Some((files.remove(files.iter().position(is_own)?).0, open))
    });
    Exported {
        open: open.collect(),
        files,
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
        open: Vec::new(),
        files,
        status,
    }
}
