//! Proves on a resident Isabelle, which keeps its session and its theories from one run to the next.
//!
//! A stale answer cannot arise. Each certificate goes to a folder with a new name, no file there ever changes,
//! and the evidence is the export of the main theory in that very folder.

mod folder;
mod keeper;
mod protocol;

pub use folder::ServerFolder;

use super::process::Supervisor;
use super::{
    Failure, Job, Outcome, Progress, Runner, TheoryError, hash_texts, layout, lock, signals,
};
use folder::Record;
use protocol::Connection;
use serde_json::{Value, json};
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Duration;

/// A session never frees a theory, so the server is replaced once it has had this many certificates or bytes.
const MAX_CERTIFICATES: usize = 300;
const MAX_BYTES: u64 = 20 << 20;

/// How to come by a resident Isabelle.
pub struct Warmth<'a> {
    /// Makes a command whose process calls [`Runner::keep_server`].
    pub keeper: &'a dyn Fn() -> std::io::Result<Command>,
    /// How long it stays after this run.
    pub idle_limit: Duration,
    /// Whether a certificate may build on earlier ones.
    pub keeps_lemmas: bool,
    pub timeout: Option<Duration>,
}

/// One run's turn on the resident Isabelle.
pub struct Turn<'a> {
    runner: &'a Runner,
    warmth: &'a Warmth<'a>,
    supervisor: Supervisor<'a>,
    folder: ServerFolder,
    identity: String,
    _lock: File,
}

/// A job, and what later ones for the same outline may build on once it is confirmed.
pub struct WarmJob {
    pub job: Job,
    pub kept: Value,
}

impl Runner {
    /// Builds the library if need be, and waits until no other run uses the resident Isabelle.
    pub fn take_turn<'a>(
        &'a self,
        warmth: &'a Warmth<'a>,
        report: &'a dyn Fn(Progress),
    ) -> Result<Turn<'a>, Failure> {
        let supervisor = Supervisor::new(&self.isabelle, warmth.timeout, report);
        let fingerprint = self.isabelle.fingerprint(&supervisor)?;
        self.library.ensure_built(&supervisor, &fingerprint)?;
        let folder = ServerFolder::of(&self.cache);
        folder.create()?;
        let lock = lock::wait_for(
            &folder.path("turn"),
            &supervisor,
            Progress::WaitingForServer,
        )?;
        folder.note_use(warmth.idle_limit)?;
        Ok(Turn {
            runner: self,
            warmth,
            supervisor,
            folder,
            identity: self.identity(&fingerprint),
            _lock: lock,
        })
    }

    fn identity(&self, fingerprint: &str) -> String {
        hash_texts([fingerprint, &self.library.name])
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let _ = self.folder.note_use(self.warmth.idle_limit);
    }
}

impl Turn<'_> {
    /// Isabelle's answer on the job that `make` gives, or `None` if it gives none. Its arguments are the name of the
    /// job's folder, and what the last confirmed job for `outline` has left.
    pub fn prove(
        &self,
        outline: &str,
        mut make: impl FnMut(&str, Value) -> Option<WarmJob>,
    ) -> Option<Outcome> {
        let mut outcome = self.try_proof(outline, &mut make);
        // A server that is killed takes its theories with it, so the job has to be made again.
        if matches!(outcome, Err(Failure::ServerLost)) {
            outcome = self
                .folder
                .stop()
                .and_then(|_| self.try_proof(outline, &mut make));
        }
        outcome.unwrap_or_else(|failure| Some(Outcome::Unanswered(failure)))
    }

    fn try_proof(
        &self,
        outline: &str,
        make: &mut impl FnMut(&str, Value) -> Option<WarmJob>,
    ) -> Result<Option<Outcome>, Failure> {
        self.supervisor.check_limits()?;
        let record = self.ready_server()?;
        let kept_file = format!("theories/{}.json", hash_texts([outline]));
        let kept = fs::read_to_string(self.folder.path(&kept_file))
            .ok()
            .filter(|_| self.warmth.keeps_lemmas);
        let name = format!("{:016x}", fastrand::u64(..));
        let Some(WarmJob { job, kept }) = make(
            &name,
            kept.and_then(|text| serde_json::from_str(&text).ok())
                .unwrap_or_default(),
        ) else {
            return Ok(None);
        };
        let place = self.folder.path("theories").join(&name);
        let files = job
            .theories
            .iter()
            .map(|theory| (format!("{}.thy", theory.name).into(), theory.text.clone()));
        layout::write_files(&place, &files.collect())?;
        let request = json!({
            "session_id": record.session,
            "theories": [job.main_theory()],
            "master_dir": place.to_string_lossy(),
            "export_pattern": "*:ogcert/*",
        });
        let result =
            Connection::open(&record.address, &self.supervisor)?.run_task("use_theories", &request);
        if matches!(result, Err(Failure::TimedOut | Failure::Interrupted)) {
            // Nothing else is sure to end a proof that has begun.
            self.folder.stop()?;
        }
        let outcome = read_outcome(&job, &name, &result?);
        if self.warmth.keeps_lemmas && matches!(outcome, Outcome::Confirmed { .. }) {
            self.folder.write(&kept_file, &kept.to_string())?;
        }
        Ok(Some(outcome))
    }

    /// The server for this Isabelle and library. Any other is replaced.
    fn ready_server(&self) -> Result<Record, Failure> {
        if let Some(record) = self.await_record()?
            && record.identity == self.identity
            && !self.is_full()
        {
            return Ok(record);
        }
        self.folder.stop()?;
        self.supervisor.report(Progress::StartingServer);
        self.start_keeper()?;
        self.await_record()?.ok_or_else(|| Failure::Broke {
            what: "has no resident server".into(),
            output: fs::read_to_string(self.folder.path("log")).unwrap_or_default(),
        })
    }

    /// Waits while a keeper is starting its server.
    fn await_record(&self) -> Result<Option<Record>, Failure> {
        while self.folder.keeper().is_some() {
            if let Some(record) = self.folder.record() {
                return Ok(Some(record));
            }
            self.supervisor.pause_and_check_limits()?;
        }
        Ok(None)
    }

    fn is_full(&self) -> bool {
        let entries = walkdir::WalkDir::new(self.folder.path("theories"))
            .into_iter()
            .flatten();
        let (folders, files): (Vec<_>, Vec<_>) = entries
            .flat_map(|entry| entry.metadata())
            .partition(fs::Metadata::is_dir);
        folders.len() > MAX_CERTIFICATES
            || files.iter().map(fs::Metadata::len).sum::<u64>() > MAX_BYTES
    }

    fn start_keeper(&self) -> Result<(), Failure> {
        let _ = fs::remove_dir_all(self.folder.path("theories"));
        let (path, log) = (self.folder.path("keeper"), self.folder.path("log"));
        // The keeper inherits the lock as its standard input, so there is no moment without a holder.
        let life = lock::wait_for(&path, &self.supervisor, Progress::WaitingForServer)?;
        let log = File::create(&log).map_err(Failure::io("write", &log))?;
        let mut keeper = (self.warmth.keeper)()
            .and_then(|mut command| {
                let command = command
                    .current_dir(self.folder.path(""))
                    .env("OGCERT_CACHE", self.runner.cache.folder());
                signals::detach(command.stdin(life).stdout(Stdio::null()).stderr(log)).spawn()
            })
            .map_err(Failure::io("start the keeper for", &path))?;
        fs::write(&path, keeper.id().to_string()).map_err(Failure::io("write", &path))?;
        // A run that outlives the keeper, as with `--watch`, has to reap it.
        std::thread::spawn(move || keeper.wait());
        Ok(())
    }
}

/// What the result of `use_theories` says of the job in the folder `name`.
fn read_outcome(job: &Job, name: &str, result: &Value) -> Outcome {
    let items = |list: &Value| list.as_array().cloned().unwrap_or_default();
    let (mut errors, mut is_certified) = (Vec::new(), false);
    for node in items(&result["nodes"]) {
        let file = node["node_name"].as_str().unwrap_or_default();
        let theory = file
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .trim_end_matches(".thy");
        for error in items(&node["messages"])
            .iter()
            .filter(|message| message["kind"] == "error")
        {
            errors.push(TheoryError {
                theory: theory.into(),
                line: error["pos"]["line"].as_u64().unwrap_or(1) as usize,
                message: error["message"].as_str().unwrap_or_default().into(),
            });
        }
        let is_main = file.ends_with(&format!("/{name}/{}.thy", job.main_theory()));
        is_certified |= is_main
            && node["status"]["consolidated"] == true
            && items(&node["exports"]).iter().any(|export| {
                export["body"]
                    .as_str()
                    .is_some_and(|text| job.is_evidence(text))
            });
    }
    match errors.is_empty() {
        true if is_certified && result["ok"] == true => Outcome::Confirmed { cached: false },
        true => Outcome::Unanswered(Failure::Broke {
            what: "left no evidence that it proved the theorem".into(),
            output: String::new(),
        }),
        false => Outcome::Rejected(errors),
    }
}

#[test]
fn only_the_evidence_of_this_very_run_confirms() {
    let main = super::TheoryFile {
        name: "A".into(),
        text: String::new(),
    };
    let job = Job {
        theories: vec![main],
        evidence: vec!["outline".into()],
    };
    let confirms = |file: &str, body: &str, ok: bool| {
        let node = json!({ "node_name": file, "status": { "consolidated": true }, "exports": [{ "body": body }] });
        matches!(
            read_outcome(&job, "new", &json!({ "ok": ok, "nodes": [node] })),
            Outcome::Confirmed { .. }
        )
    };
    assert!(confirms("/c/new/A.thy", "outline\n", true));
    assert!(!confirms("/c/old/A.thy", "outline\n", true));
    assert!(!confirms("/c/new/A.thy", "other\n", true));
    assert!(!confirms("/c/new/A.thy", "outline\n", false));
}
