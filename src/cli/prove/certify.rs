//! From checked outlines to Isabelle's answers: what `prove`, `crosscheck` and `export` share.

use crate::cli::{Status, output};
use crate::isabelle::session::{
    Cache, Failure, Isabelle, Job, Options, Outcome, Progress, Runner, TheoryError, TheoryFile,
};
use crate::isabelle::theory::{self, Certificate};
use crate::report::Findings;
use crate::report::text::{Answer, Rejection, count};
use std::cell::Cell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

/// Which Isabelle to run, and for how long.
#[derive(clap::Args)]
pub struct Installation {
    /// The `isabelle` program, or the folder that Isabelle is installed in
    #[arg(long, value_name = "PATH")]
    pub isabelle: Option<PathBuf>,
    /// Stop Isabelle after this long in all [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

/// How to build certificates.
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
    pub fn certify(&self, outlines: &[&Findings]) -> Vec<Answer> {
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
            Ok(isabelle) => certify_with(isabelle, &options, outlines),
            Err(failure) => {
                report_failure(&failure);
                vec![not_run(&failure); outlines.len()]
            }
        }
    }
}

/// The answer of a given Isabelle on each outline.
pub fn certify_with(isabelle: Isabelle, options: &Options, outlines: &[&Findings]) -> Vec<Answer> {
    let runner = Runner::new(isabelle, Cache::locate(), theory::LIBRARY);
    let certificates = make_certificates(outlines, runner.library_session());
    let (jobs, names): (Vec<Job>, Vec<&str>) = certificates
        .iter()
        .zip(outlines)
        .filter_map(|(certificate, findings)| {
            Some((job_for(certificate.as_ref().ok()?), &*findings.name))
        })
        .unzip();
    let done = Cell::new(0);
    let outcomes = runner.certify(&jobs, options, &|progress| {
        print_progress(progress, &names, &done)
    });
    let mut explained = Vec::new();
    let mut outcomes = outcomes.into_iter();
    let answer = |certificate: Result<Certificate, String>| {
        let certificate = match certificate {
            Ok(certificate) => certificate,
            Err(why) => return Answer::NotRun(format!("no certificate could be made: {why}")),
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

/// A certificate for each outline, under names that are distinct.
pub fn make_certificates(
    outlines: &[&Findings],
    library_session: &str,
) -> Vec<Result<Certificate, String>> {
    let wanted: Vec<&str> = outlines
        .iter()
        .map(|findings| &*findings.outline.name)
        .collect();
    outlines
        .iter()
        .zip(theory::theory_names(&wanted))
        .map(|(findings, name)| {
            theory::generate(
                &findings.outline,
                &findings.verdicts,
                &name,
                library_session,
            )
        })
        .collect()
}

/// What the runner needs of a certificate.
pub fn job_for(certificate: &Certificate) -> Job {
    let theories = certificate.theories.iter();
    Job {
        theories: theories
            .map(|theory| TheoryFile {
                name: theory.name.clone(),
                text: theory.text.clone(),
            })
            .collect(),
        theorems: certificate.theorems.clone(),
    }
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

/// The first error in each obligation, or the first of all if none lies in one. An error makes
/// everything that rests on it fail too.
fn first_errors(certificate: &Certificate, errors: Vec<TheoryError>) -> Vec<Rejection> {
    let locate = |error: TheoryError| {
        let theory = certificate
            .theories
            .iter()
            .find(|theory| theory.name == error.theory);
        let origin = theory.and_then(|theory| {
            theory
                .origins
                .iter()
                .rfind(|(first, _)| *first <= error.line)
        });
        Rejection {
            obligation: origin.and_then(|(_, obligation)| *obligation),
            message: error.message,
        }
    };
    let mut rejections: Vec<Rejection> = errors.into_iter().map(locate).collect();
    if rejections
        .iter()
        .any(|rejection| rejection.obligation.is_some())
    {
        rejections.retain(|rejection| rejection.obligation.is_some());
    }
    rejections.sort_by_key(|rejection| rejection.obligation);
    rejections.dedup_by_key(|rejection| rejection.obligation);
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
