//! From checked outlines to Isabelle's answers: what `prove`, `crosscheck` and `export` share.

use crate::cli::{Status, output};
use crate::isabelle::session::{
    Cache, Failure, Isabelle, Options, Outcome, Progress, Runner, TheoryError, TheoryFile,
};
use crate::isabelle::theory::{self, Certificate, OpenTheory, Request};
use crate::report::Findings;
use crate::report::text::{Answer, Rejection, count, indent};
use std::cell::Cell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

// Which Isabelle to run, and for how long. A doc comment on flattened arguments would become the
// command's description.
#[derive(clap::Args)]
pub struct Installation {
    /// The `isabelle` program, or the folder that Isabelle is installed in
    #[arg(long, value_name = "PATH")]
    pub isabelle: Option<PathBuf>,
    /// Stop Isabelle after this long in all [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

// How to build certificates.
#[derive(clap::Args)]
pub struct Build {
    #[command(flatten)]
    installation: Installation,
    /// Neither use nor keep earlier confirmations
    #[arg(long)]
    no_cache: bool,
    /// Spread the outlines over this many Isabelle sessions
    #[arg(long, value_name = "N", default_value = "1")]
    sessions: std::num::NonZeroUsize,
    /// Passed on to `isabelle build`, such as `-j 4`
    #[arg(last = true, value_name = "ISABELLE_BUILD_ARGS")]
    arguments: Vec<OsString>,
}

/// What a certificate does about the obligations that the checker could not decide.
#[derive(Clone, Copy)]
pub enum Undecided<'a> {
    /// It assumes them, and so proves no claim.
    Assumed,
    /// It cites the user's lemmas, from the one of these theories that has the right name.
    ProvedIn(&'a [TheoryFile]),
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("expected a positive number of seconds")
}

impl Build {
    /// Isabelle's answer on each outline. Progress and failures go to standard error.
    pub fn certify(&self, outlines: &[&Findings], undecided: Undecided) -> Vec<Answer> {
        if outlines.is_empty() {
            return Vec::new();
        }
        let options = Options {
            timeout: self.installation.timeout,
            cache: !self.no_cache,
            sessions: self.sessions.get(),
            arguments: self.arguments.clone(),
        };
        match Isabelle::locate(self.installation.isabelle.as_deref()) {
            Ok(isabelle) => certify_with(isabelle, &options, outlines, undecided),
            Err(failure) => {
                report_failure(&failure);
                vec![not_run(&failure); outlines.len()]
            }
        }
    }
}

/// The answer of a given Isabelle on each outline.
pub fn certify_with(
    isabelle: Isabelle,
    options: &Options,
    outlines: &[&Findings],
    undecided: Undecided,
) -> Vec<Answer> {
    let runner = Runner::new(isabelle, Cache::locate(), theory::LIBRARY);
    let (leaves_open, user_theories) = match undecided {
        Undecided::Assumed => (false, &[][..]),
        Undecided::ProvedIn(theories) => (true, theories),
    };
    let (mut jobs, mut names) = (Vec::new(), Vec::new());
    let certificates = make_certificates(outlines, runner.library_session(), leaves_open);
    let certificates = certificates
        .into_iter()
        .zip(outlines)
        .map(|(made, findings)| {
            let certificate = made.map_err(|why| format!("no certificate could be made: {why}"))?;
            let open = certificate.open.as_ref();
            let own = open.map(|open| find_user_theory(open, user_theories));
            jobs.push(certificate.job(own.transpose()?));
            names.push(&*findings.name);
            Ok(certificate)
        });
    let certificates: Vec<Result<Certificate, String>> = certificates.collect();
    let done = Cell::new(0);
    let outcomes = runner.certify(&jobs, options, &|progress| {
        print_progress(progress, &names, &done)
    });
    let mut explained = Vec::new();
    let mut outcomes = outcomes.into_iter();
    let answer = |certificate: Result<Certificate, String>| {
        let certificate = match certificate {
            Ok(certificate) => certificate,
            Err(why) => return Answer::NotRun(why),
        };
        match outcomes.next().expect("an outcome for each job") {
            Outcome::Confirmed { cached } => Answer::Confirmed { cached },
            Outcome::Rejected(errors) => Answer::Rejected(first_errors(&certificate, errors)),
            Outcome::Unanswered(failure) => {
                // One failure of Isabelle often leaves many jobs unanswered.
                if !explained.contains(&failure) {
                    report_failure(&failure);
                    explained.push(failure.clone());
                }
                not_run(&failure)
            }
        }
    };
    certificates.into_iter().map(answer).collect()
}

fn find_user_theory(open: &OpenTheory, given: &[TheoryFile]) -> Result<TheoryFile, String> {
    let Some(theory) = given.iter().find(|theory| theory.name == open.name) else {
        return Err(format!("`--with` does not name {}.thy", open.name));
    };
    warn_if_outdated(open, &theory.text);
    Ok(theory.clone())
}

/// Says what the user's theory lacks, as it may once the outline has changed.
pub fn warn_if_outdated(open: &OpenTheory, text: &str) {
    let missing = open.missing_from(text);
    if !missing.is_empty() {
        let (name, missing) = (&open.name, indent(&missing.join("\n")));
        let warning = format!("{name}.thy may not fit the outline, which now needs:");
        output::eprint(&format!("warning: {warning}\n\n{missing}\n"));
    }
}

/// A certificate for each outline, under names that are distinct.
pub fn make_certificates(
    outlines: &[&Findings],
    library: &str,
    leaves_open: bool,
) -> Vec<Result<Certificate, String>> {
    let wanted = Vec::from_iter(outlines.iter().map(|findings| &*findings.outline.name));
    let generate = |(findings, name): (&&Findings, String)| {
        let before_inference = findings.before_inference.as_deref();
        theory::generate(&Request {
            outline: &findings.outline,
            verdicts: &findings.verdicts,
            instances: &findings.instances,
            written: before_inference.unwrap_or(&findings.outline),
            leaves_open,
            name: &name,
            library,
        })
    };
    let names = theory::theory_names(&wanted);
    outlines.iter().zip(names).map(generate).collect()
}

/// The exit status for an answer alone.
pub fn exit_status(answer: &Answer) -> Status {
    match answer {
        Answer::Confirmed { .. } => Status::Holds,
        Answer::Rejected(_) => Status::Refuted,
        Answer::NotRun(_) => Status::NoAnswer,
    }
}

/// Says what went wrong with Isabelle, and what to do.
pub fn report_failure(failure: &Failure) {
    output::error(&format!("{failure}\nhelp: {}", failure.advice()));
}

fn not_run(failure: &Failure) -> Answer {
    Answer::NotRun(failure.to_string().lines().take(1).collect())
}

/// The first error in each obligation and each line of the user's, or else the first of all. An error makes
/// everything that rests on it fail too.
fn first_errors(certificate: &Certificate, errors: Vec<TheoryError>) -> Vec<Rejection> {
    let locate = |error: TheoryError| {
        let mut theories = certificate.theories.iter();
        let generated = theories.find(|theory| theory.name == error.theory);
        Rejection {
            obligation: generated.and_then(|theory| theory.obligation_at(error.line)),
            in_user_theory: generated.is_none().then_some((error.theory, error.line)),
            message: error.message,
        }
    };
    let mut rejections: Vec<Rejection> = errors.into_iter().map(locate).collect();
    let place = |one: &Rejection| (one.obligation, one.in_user_theory.clone());
    if rejections.iter().any(|one| place(one) != (None, None)) {
        rejections.retain(|one| place(one) != (None, None));
    }
    rejections.sort_by_key(place);
    rejections.dedup_by_key(|one| place(one));
    rejections
}

fn print_progress(progress: Progress, names: &[&str], done: &Cell<usize>) {
    let message = match progress {
        Progress::WaitingForLibrary => "waiting for another run to build the library".into(),
        Progress::BuildingLibrary => "building the library, which is needed only once".into(),
        Progress::BuildingSession(session) => format!("building the session {session}"),
        Progress::Starting(jobs) => format!("checking {}", count(jobs, "certificate")),
        Progress::Certified(_) if names.len() == 1 => return,
        Progress::Certified(job) => {
            done.set(done.get() + 1);
            format!("[{}] finished {}", done.get(), names[job])
        }
        Progress::Working(time) => format!("still at work after {} s", time.as_secs()),
    };
    output::eprint(&format!("Isabelle: {message}\n"));
}
