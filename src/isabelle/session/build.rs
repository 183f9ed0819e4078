//! One start of `isabelle build` on a batch of jobs.

use super::library::{Heaps, Library};
use super::process::{Control, Run, Supervisor};
use super::schedule::{Attempt, Rest};
use super::{Failure, Job, Options, Outcome, Progress, layout, log};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// A session keeps all its theories in memory, so a large batch gets several.
const JOBS_PER_SESSION: usize = 100;

/// Options that save time, and that no proof depends on.
const QUICK: [&str; 3] = [
    "pide_reports=false",
    "build_delay=0.02",
    "ML_statistics=false",
];

/// With this many jobs each is checked by one thread, so that a slow one cannot occupy them all.
const BULK: usize = 8;

/// How often to look for new evidence.
const LOOK: Duration = Duration::from_millis(250);

/// What every start of one run shares.
pub struct Builder<'a> {
    pub supervisor: &'a Supervisor<'a>,
    pub library: &'a Library,
    pub heaps: Heaps,
    pub jobs: &'a [Job],
    pub options: &'a Options,
}

impl Builder<'_> {
    /// Builds the jobs in `batch`, and stops once `patience` has passed with no step forward.
    pub fn attempt(&self, batch: &[usize], patience: Option<Duration>) -> Attempt {
        self.build(batch, patience)
            .unwrap_or_else(|failure| Attempt {
                settled: Vec::new(),
                rest: Rest::Hopeless(failure),
            })
    }

    fn build(&self, batch: &[usize], patience: Option<Duration>) -> Result<Attempt, Failure> {
        let name = format!("OGCert_Run_{:016x}", fastrand::u64(..));
        let scratch = (tempfile::Builder::new().prefix("ogcert-").tempdir())
            .map_err(Failure::io("write in", &std::env::temp_dir()))?;
        let folder = scratch.path();
        let jobs: Vec<&Job> = batch.iter().map(|index| &self.jobs[*index]).collect();
        let count = self
            .options
            .sessions
            .max(jobs.len().div_ceil(JOBS_PER_SESSION));
        let (sessions, files) = layout::jobs(&name, &self.library.name, &jobs, count);
        layout::write(folder, &files)?;
        let direct = folder.join("evidence");
        std::fs::create_dir(&direct).map_err(Failure::io("create", &direct))?;

        self.supervisor.report(Progress::Starting(batch.len()));
        let mut command = self.command(folder, batch.len());
        command.env("OGCERT_EVIDENCE", &direct);
        let run = self.watch(command, batch, &direct, patience);
        sessions
            .iter()
            .for_each(|session| self.heaps.forget(&session.name));

        let exported = sessions
            .iter()
            .map(|session| folder.join(&session.folder).join("evidence"));
        let evidence: Vec<PathBuf> = exported.chain([direct]).collect();
        Ok(self.judge(batch, &run, &evidence))
    }

    /// The user's arguments come after our options, so they override them.
    fn command(&self, folder: &Path, jobs: usize) -> Command {
        let isabelle = self.supervisor.isabelle;
        let mut settings = isabelle.supported(&QUICK);
        settings.push("process_output_tail=0");
        if jobs >= BULK {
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

    /// Runs the build and reports its progress. Patience counts from the first theory.
    fn watch(
        &self,
        command: Command,
        batch: &[usize],
        evidence: &Path,
        patience: Option<Duration>,
    ) -> Run {
        let mut waiting = batch.to_vec();
        let mut looked = Instant::now();
        let mut advanced: Option<Instant> = None;
        self.supervisor.run(command, |lines| {
            if lines.lines().any(log::begins_theory) {
                advanced = Some(Instant::now());
            }
            for session in lines.lines().filter_map(log::building) {
                self.supervisor
                    .report(Progress::BuildingSession(session.into()));
            }
            if looked.elapsed() > LOOK {
                looked = Instant::now();
                for index in
                    waiting.extract_if(.., |index| is_certified(&self.jobs[*index], evidence))
                {
                    self.supervisor.report(Progress::Certified(index));
                    advanced = Some(looked);
                }
            }
            match (advanced, patience) {
                (Some(advanced), Some(patience)) if advanced.elapsed() > patience => Control::Stop,
                _ => Control::Continue,
            }
        })
    }

    fn judge(&self, batch: &[usize], run: &Run, evidence: &[PathBuf]) -> Attempt {
        let complaints = log::complaints(&run.output);
        let outcome = |job: &Job| {
            let own = complaints.iter().filter(|complaint| {
                job.theories
                    .iter()
                    .any(|(name, _)| *name == complaint.theory)
            });
            let own: Vec<_> = own.cloned().collect();
            if own.is_empty() {
                let certified = evidence.iter().any(|folder| is_certified(job, folder));
                certified.then_some(Outcome::Confirmed { cached: false })
            } else {
                Some(Outcome::Rejected(own))
            }
        };
        let settled: Vec<(usize, Outcome)> = batch
            .iter()
            .filter_map(|index| Some((*index, outcome(&self.jobs[*index])?)))
            .collect();
        let began = !settled.is_empty() || run.output.lines().any(log::begins_theory);
        let rest = match run.end {
            Ok(None) => Rest::Stalled,
            Ok(Some(status)) if status.success() => {
                Rest::Hopeless(run.failure("left no evidence that it proved the theorem"))
            }
            Ok(Some(_)) if began => Rest::Spoilt(run.failure("crashed")),
            _ => Rest::Hopeless(run.failure("failed before it reached the theories")),
        };
        Attempt { settled, rest }
    }
}

/// Whether `certified` has vouched, in this folder, for exactly the job's theorems.
fn is_certified(job: &Job, evidence: &Path) -> bool {
    let file = evidence.join(format!("{}.certified", job.main_theory()));
    !job.theorems.is_empty()
        && std::fs::read_to_string(file).is_ok_and(|text| text == job.theorems.join("\n") + "\n")
}
