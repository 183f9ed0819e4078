//! From checked outlines to Isabelle's answers: what `prove`, `crosscheck` and `export` share.

use super::warm;
use crate::cli::{Status, output};
use crate::isabelle::session::{
    Cache, Failure, Isabelle, Job, Options, Outcome, Progress, Runner, TheoryError, TheoryFile,
};
use crate::isabelle::theory::{self, Certificate, OpenTheory, Request, Resident};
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

pub(super) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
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
        self.certify_by(outlines, |isabelle, options| {
            certify_with(isabelle, options, outlines, undecided)
        })
    }

    /// The same on a resident Isabelle, which stays for `idle_limit` afterwards.
    pub fn certify_warm(
        &self,
        outlines: &[&Findings],
        undecided: Undecided,
        idle_limit: Duration,
    ) -> Vec<Answer> {
        self.certify_by(outlines, |isabelle, options| {
            warm::certify_with(isabelle, options, idle_limit, outlines, undecided)
        })
    }

    fn certify_by(
        &self,
        outlines: &[&Findings],
        run: impl FnOnce(Isabelle, &Options) -> Vec<Answer>,
    ) -> Vec<Answer> {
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
            Ok(isabelle) => run(isabelle, &options),
            Err(failure) => vec![Answers::default().unanswered(&failure); outlines.len()],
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
    let (mut jobs, mut names) = (Vec::new(), Vec::new());
    let certificates =
        make_certificates(outlines, runner.library_session(), undecided.leaves_open());
    let certificates = certificates
        .into_iter()
        .zip(outlines)
        .map(|(made, findings)| {
            let (certificate, job) = undecided.complete(made)?;
            jobs.push(job);
            names.push(&*findings.name);
            Ok(certificate)
        });
    let certificates: Vec<Result<Certificate, String>> = certificates.collect();
    let done = Cell::new(0);
    let mut outcomes = runner
        .certify(&jobs, options, &|progress| {
            print_progress(progress, &names, &done)
        })
        .into_iter();
    let mut answers = Answers::default();
    let answer = |certificate: Result<Certificate, String>| match certificate {
        Ok(certificate) => answers.of(
            outcomes.next().expect("an outcome for each job"),
            &certificate,
        ),
        Err(why) => Answer::NotRun(why),
    };
    certificates.into_iter().map(answer).collect()
}

impl Undecided<'_> {
    pub(super) fn leaves_open(self) -> bool {
        matches!(self, Undecided::ProvedIn(_))
    }

    /// A certificate with its job, which has the user's theory if it needs one. An error is why there is none.
    pub(super) fn complete(
        self,
        made: Result<Certificate, String>,
    ) -> Result<(Certificate, Job), String> {
        let certificate = made.map_err(|why| format!("no certificate could be made: {why}"))?;
        let own = match (self, &certificate.open) {
            (Undecided::ProvedIn(theories), Some(open)) => Some(find_user_theory(open, theories)?),
            _ => None,
        };
        let job = certificate.job(own);
        Ok((certificate, job))
    }
}

/// Turns outcomes into answers. One failure of Isabelle often leaves many jobs unanswered, and is explained once.
#[derive(Default)]
pub(super) struct Answers {
    explained: Vec<Failure>,
}

impl Answers {
    pub fn of(&mut self, outcome: Outcome, certificate: &Certificate) -> Answer {
        match outcome {
            Outcome::Confirmed { cached } => Answer::Confirmed { cached },
            Outcome::Rejected(errors) => Answer::Rejected(first_errors(certificate, errors)),
            Outcome::Unanswered(failure) => self.unanswered(&failure),
        }
    }

    pub fn unanswered(&mut self, failure: &Failure) -> Answer {
        if !self.explained.contains(failure) {
            report_failure(failure);
            self.explained.push(failure.clone());
        }
        Answer::NotRun(failure.to_string().lines().take(1).collect())
    }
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
    let make = |(findings, name): (&&Findings, String)| {
        make_certificate(findings, &name, library, leaves_open, None)
    };
    outlines
        .iter()
        .zip(theory_names(outlines))
        .map(make)
        .collect()
}

pub(super) fn theory_names(outlines: &[&Findings]) -> Vec<String> {
    theory::theory_names(&Vec::from_iter(
        outlines.iter().map(|findings| &*findings.outline.name),
    ))
}

pub(super) fn make_certificate(
    findings: &Findings,
    name: &str,
    library: &str,
    leaves_open: bool,
    resident: Option<Resident>,
) -> Result<Certificate, String> {
    let progress = output::Progress::new(
        &findings.name,
        "wrote proofs of",
        findings.obligations.len(),
    );
    theory::generate(&Request {
        outline: &findings.outline,
        verdicts: &findings.verdicts,
        instances: &findings.instances,
        written: findings
            .before_inference
            .as_deref()
            .unwrap_or(&findings.outline),
        leaves_open,
        name,
        library,
        resident,
        on_progress: &|done| progress.report(done),
    })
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

pub(super) fn print_progress(progress: Progress, names: &[&str], done: &Cell<usize>) {
    let message = match progress {
        Progress::WaitingForLibrary => "waiting for another run to build the library".into(),
        Progress::BuildingLibrary => "building the library, which is needed only once".into(),
        Progress::WaitingForServer => "waiting for another run to finish with the server".into(),
        Progress::StartingServer => {
            "starting a resident server; `ogcert server stop` ends it".into()
        }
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
