//! One start of `isabelle build` on a batch of jobs.

use super::idle::IdleWatch;
use super::library::{Heaps, Library};
use super::process::{Control, End, Run, Supervisor};
use super::schedule::{BatchEnd, BatchResult, Patience};
use super::{Failure, Job, Options, Outcome, Progress, layout, log, paths};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// A session keeps all its theories in memory, so a large batch gets several.
const JOBS_PER_SESSION: usize = 100;

/// Options that save time, and that no proof depends on.
const TIME_SAVING_SETTINGS: [&str; 3] = [
    "pide_reports=false",
    "build_delay=0.02",
    "show_results=false",
];

/// With this many jobs each is checked by one thread, so that a slow one cannot occupy them all.
const MANY_JOBS: usize = 8;

/// How often to look for new evidence.
const EVIDENCE_POLL_INTERVAL: Duration = Duration::from_millis(250);

/// What every start of one run shares.
pub struct Builder<'a> {
    pub supervisor: &'a Supervisor<'a>,
    pub library: &'a Library,
    pub heaps: Heaps,
    pub jobs: &'a [Job],
    pub options: &'a Options,
}

impl Builder<'_> {
    /// Builds the jobs in `batch`, for as long as `patience` lasts.
    pub fn build_batch(&self, batch: &[usize], patience: Patience) -> BatchResult {
        self.try_build_batch(batch, patience)
            .unwrap_or_else(|failure| BatchResult {
                answered: Vec::new(),
                end: BatchEnd::Fatal(failure),
            })
    }

    fn try_build_batch(&self, batch: &[usize], patience: Patience) -> Result<BatchResult, Failure> {
        // Isabelle stores results by session name, so runs at the same time must not share one.
        let name = format!("OGCert_Run_{:016x}", fastrand::u64(..));
        paths::refuse_unfit(&std::env::temp_dir(), "TMPDIR")?;
        let scratch = (tempfile::Builder::new().prefix("ogcert-").tempdir())
            .map_err(Failure::io("write in", &std::env::temp_dir()))?;
        let folder = scratch.path();
        let jobs: Vec<&Job> = batch.iter().map(|index| &self.jobs[*index]).collect();
        let count = self
            .options
            .sessions
            .max(jobs.len().div_ceil(JOBS_PER_SESSION));
        let (sessions, files) = layout::job_sessions(&name, &self.library.name, &jobs, count);
        layout::write_files(folder, &files)?;
        // The folder is new, so no evidence of an earlier run can be in it.
        let live_evidence = folder.join("evidence");
        std::fs::create_dir(&live_evidence).map_err(Failure::io("create", &live_evidence))?;

        self.supervisor.report(Progress::Starting(batch.len()));
        let mut command = self.build_command(folder, batch.len());
        command.env("OGCERT_EVIDENCE", &live_evidence);
        let run = self.run_and_report_progress(command, batch, &live_evidence, patience);
        sessions
            .iter()
            .for_each(|session| self.heaps.remove_session(&session.name));

        // Evidence is written at once by a local build. From a remote one it comes back as an export.
        let exported = sessions
            .iter()
            .map(|session| folder.join(&session.folder).join("evidence"));
        let evidence: Vec<PathBuf> = exported.chain([live_evidence]).collect();
        Ok(self.read_outcomes(batch, &run, &evidence))
    }

    /// The user's arguments come after our options, so they override them.
    fn build_command(&self, folder: &Path, job_count: usize) -> Command {
        let isabelle = self.supervisor.isabelle;
        let mut settings = isabelle.supported_settings(&TIME_SAVING_SETTINGS);
        // Without this, Isabelle prints only the last lines of a failed session's errors.
        settings.push("process_output_tail=0");
        if job_count >= MANY_JOBS {
            settings.push("parallel_proofs=0");
        }
        let mut command = isabelle.command();
        command
            .args(["build", "-v", "-e", "-d"])
            .arg(&self.library.folder)
            .arg("-D")
            .arg(folder);
        command.args(settings.into_iter().flat_map(|setting| ["-o", setting]));
        command.args(&self.options.arguments);
        command
    }

    /// Runs the build and reports its progress. Patience counts from the first theory, since
    /// Isabelle may have to build `HOL` before that.
    fn run_and_report_progress(
        &self,
        command: Command,
        batch: &[usize],
        evidence: &Path,
        patience: Patience,
    ) -> Run {
        let mut waiting = batch.to_vec();
        let mut last_poll = Instant::now();
        let mut last_progress: Option<Instant> = None;
        let mut idle_watch = None;
        self.supervisor.run(command, |lines| {
            if lines.lines().any(log::begins_theory) {
                last_progress = Some(Instant::now());
            }
            for session in lines.lines().filter_map(log::session_being_built) {
                self.supervisor
                    .report(Progress::BuildingSession(session.into()));
            }
            if last_poll.elapsed() > EVIDENCE_POLL_INTERVAL {
                last_poll = Instant::now();
                for index in
                    waiting.extract_if(.., |index| is_certified(&self.jobs[*index], evidence))
                {
                    self.supervisor.report(Progress::Certified(index));
                    last_progress = Some(last_poll);
                }
            }
            let is_over = last_progress.is_some_and(|last_progress| match patience {
                Patience::UntilStalled(limit) => last_progress.elapsed() > limit,
                Patience::UntilIdle(limit) => idle_watch
                    .get_or_insert_with(|| IdleWatch::start(limit))
                    .has_been_idle(),
                Patience::Unlimited => false,
            });
            match is_over {
                true => Control::Stop,
                false => Control::Continue,
            }
        })
    }

    fn read_outcomes(&self, batch: &[usize], run: &Run, evidence: &[PathBuf]) -> BatchResult {
        let errors = log::theory_errors(&run.output);
        let outcome = |job: &Job| {
            let own = errors.iter().filter(|error| {
                job.theories
                    .iter()
                    .any(|theory| theory.name == error.theory)
            });
            let own: Vec<_> = own.cloned().collect();
            // An error outweighs evidence: proofs run in parallel, and `certified` waits only for
            // those that its theorems rest on.
            if own.is_empty() {
                let certified = evidence.iter().any(|folder| is_certified(job, folder));
                certified.then_some(Outcome::Confirmed { cached: false })
            } else {
                Some(Outcome::Rejected(own))
            }
        };
        let answered: Vec<(usize, Outcome)> = batch
            .iter()
            .filter_map(|index| Some((*index, outcome(&self.jobs[*index])?)))
            .collect();
        let reached_theories = !answered.is_empty() || run.output.lines().any(log::begins_theory);
        let end = match run.end {
            Ok(End::Stopped) => BatchEnd::Stalled,
            Ok(End::Exited(status)) if status.success() => {
                BatchEnd::Fatal(run.failure("left no evidence that it proved the theorem"))
            }
            Ok(End::Exited(_)) if reached_theories => BatchEnd::Crashed(run.failure("crashed")),
            Ok(End::Exited(_)) | Err(_) => {
                BatchEnd::Fatal(run.failure("failed before it reached the theories"))
            }
        };
        BatchResult { answered, end }
    }
}

/// Whether `certified` has left evidence in this folder for exactly the job's theorems and checks.
fn is_certified(job: &Job, evidence: &Path) -> bool {
    let file = evidence.join(format!("{}.certified", job.main_theory()));
    std::fs::read_to_string(file).is_ok_and(|text| job.is_evidence(&text))
}
