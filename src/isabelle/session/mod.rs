//! Runs `isabelle build` on generated theories and finds out which of them it certified.
//!
//! A job counts as confirmed only when the `certified` command of its own main theory has left
//! evidence for its theorems. An exit status alone confirms nothing.
//!
//! [`Runner::certify`] is the way in. It looks each job up in the [`cache`], has the [`library`] built,
//! and lets [`schedule`] hand batches of the other jobs to [`build`]. [`Runner::take_turn`] is the way to a
//! [`resident`] Isabelle.

mod build;
mod cache;
mod idle;
mod layout;
mod library;
mod locate;
mod lock;
mod log;
mod paths;
mod process;
mod process_tree;
mod resident;
mod schedule;
mod signals;
#[cfg(test)]
mod tests;

pub use cache::Cache;
pub use layout::{EXPORTED_LIBRARY, export};
pub use locate::Isabelle;
pub use log::TheoryError;
pub use process::was_interrupted;
pub use resident::{ServerFolder, WarmJob, Warmth};

use library::Library;
use process::Supervisor;
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The theories of one certificate.
#[derive(Clone, Debug)]
pub struct Job {
    /// The last is the main one, and imports the others.
    pub theories: Vec<TheoryFile>,
    /// The lines that `certified` leaves for the main theory: its theorems, and the checks made.
    pub evidence: Vec<String>,
}

/// One theory of a job.
#[derive(Clone, Debug)]
pub struct TheoryFile {
    pub name: String,
    pub text: String,
}

/// What Isabelle made of one job.
#[derive(Clone, Debug)]
pub enum Outcome {
    Confirmed {
        cached: bool,
    },
    /// The errors in the job's theories; at least one.
    Rejected(Vec<TheoryError>),
    Unanswered(Failure),
}

/// Why Isabelle gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("Isabelle was not found")]
    Missing,
    #[error("{source_name} names `{}`, which is not an Isabelle installation or its `isabelle` program", path.display())]
    Misplaced {
        source_name: &'static str,
        path: PathBuf,
    },
    #[error("ogcert cannot run Isabelle on Windows")]
    Windows,
    #[error("Isabelle cannot work in `{}`, because of the {character:?} in that path; set {variable} to another folder", path.display())]
    UnfitPath {
        path: PathBuf,
        character: char,
        variable: &'static str,
    },
    #[error("the resident Isabelle went away")]
    ServerLost,
    #[error("Isabelle did not finish within the time-out")]
    TimedOut,
    #[error("Isabelle was interrupted")]
    Interrupted,
    #[error("Isabelle {what}{}", indent_lines(output))]
    Broke { what: String, output: String },
    #[error("cannot {action} `{}`: {reason}", path.display())]
    Io {
        action: &'static str,
        path: PathBuf,
        reason: String,
    },
}

/// How to run Isabelle.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// For all of Isabelle's work together.
    pub timeout: Option<Duration>,
    /// Whether to use and keep earlier confirmations.
    pub cache: bool,
    /// The least number of sessions to spread the jobs over.
    pub sessions: usize,
    /// Passed on to `isabelle build`.
    pub arguments: Vec<OsString>,
}

/// Something to tell the user while Isabelle works.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    WaitingForLibrary,
    BuildingLibrary,
    WaitingForServer,
    StartingServer,
    /// Isabelle is building a session that ours rest on, such as `HOL`.
    BuildingSession(String),
    /// Isabelle starts on this many jobs.
    Starting(usize),
    /// The job with this index has left its evidence.
    Certified(usize),
    /// Nothing has been reported for a while; Isabelle has had this long in all.
    Working(Duration),
}

/// An Isabelle installation, with the library that certificates import.
pub struct Runner {
    isabelle: Isabelle,
    cache: Cache,
    library: Library,
}

impl Runner {
    /// `library` holds the file name and text of each of the library's theories.
    pub fn new(isabelle: Isabelle, cache: Cache, library: &'static [(&str, &str)]) -> Runner {
        Runner {
            library: Library::new(&cache, library),
            isabelle,
            cache,
        }
    }

    /// The session that jobs must import the library from.
    pub fn library_session(&self) -> &str {
        &self.library.name
    }

    /// One outcome a job. Theory names are distinct across `jobs`.
    pub fn certify(
        &self,
        jobs: &[Job],
        options: &Options,
        report: &dyn Fn(Progress),
    ) -> Vec<Outcome> {
        let supervisor = Supervisor::new(&self.isabelle, options.timeout, report);
        let fingerprint = match self.isabelle.fingerprint(&supervisor) {
            Ok(fingerprint) => fingerprint,
            Err(failure) => return vec![Outcome::Unanswered(failure); jobs.len()],
        };
        let key = |index: usize| jobs[index].cache_key(&fingerprint, &self.library.name);
        // This stands only for the jobs in the cache: each pending job is given its own outcome below.
        let mut outcomes = vec![Outcome::Confirmed { cached: true }; jobs.len()];
        let pending: Vec<usize> = (0..jobs.len())
            .filter(|index| !(options.cache && self.cache.has_confirmation(&key(*index))))
            .collect();
        if pending.is_empty() {
            return outcomes;
        }
        let mut record_outcome = |index: usize, outcome: Outcome| {
            if options.cache && matches!(outcome, Outcome::Confirmed { .. }) {
                self.cache.record_confirmation(&key(index));
            }
            outcomes[index] = outcome;
        };
        match self.library.ensure_built(&supervisor, &fingerprint) {
            Ok(heaps) => {
                let builder = build::Builder {
                    supervisor: &supervisor,
                    library: &self.library,
                    heaps,
                    jobs,
                    options,
                };
                let build = |batch: &[usize], patience| builder.build_batch(batch, patience);
                schedule::build_in_batches(pending, options.timeout, build, record_outcome);
            }
            Err(failure) => {
                for index in pending {
                    record_outcome(index, Outcome::Unanswered(failure.clone()));
                }
            }
        }
        outcomes
    }
}

impl Job {
    fn main_theory(&self) -> &str {
        self.theories.last().map_or("", |theory| &theory.name)
    }

    /// Whether this is what `certified` leaves for exactly the job's theorems and checks.
    fn is_evidence(&self, text: &str) -> bool {
        !self.evidence.is_empty() && text == self.evidence.join("\n") + "\n"
    }

    /// Changes with anything that could change Isabelle's answer.
    fn cache_key(&self, fingerprint: &str, library: &str) -> String {
        let theories = self
            .theories
            .iter()
            .flat_map(|theory| [&theory.name, &theory.text]);
        let own = theories.chain(&self.evidence).map(String::as_str);
        hash_texts([fingerprint, library].into_iter().chain(own))
    }
}

impl Failure {
    /// What the user can do about it.
    pub fn advice(&self) -> &'static str {
        match self {
            Failure::Missing | Failure::Misplaced { .. } => {
                "install Isabelle from https://isabelle.in.tum.de, then put `isabelle` on PATH or \
                 pass `--isabelle PATH`; `ogcert check` works without it"
            }
            Failure::Windows => {
                "install ogcert and the Linux release of Isabelle under WSL; `ogcert check` works without it"
            }
            Failure::UnfitPath { .. } => {
                "Isabelle takes no path with a control character, or with any of \\ $ : \" ' < > | ? *"
            }
            Failure::ServerLost => {
                "it may have run out of memory; `prove` without `--warm` does not need it"
            }
            Failure::TimedOut => {
                "raise `--timeout`; the first run also builds the library, which takes minutes"
            }
            Failure::Interrupted => {
                "run the command again; what Isabelle confirmed is in the cache"
            }
            Failure::Broke { .. } => "`ogcert doctor` tests the installation",
            Failure::Io { .. } => {
                "check the path and the free space; OGCERT_CACHE moves the cache, and TMPDIR the scratch files"
            }
        }
    }

    /// Turns an error of the file system into a failure.
    fn io(action: &'static str, path: &Path) -> impl Fn(std::io::Error) -> Failure + use<> {
        let path = path.to_path_buf();
        move |error| Failure::Io {
            action,
            path: path.clone(),
            reason: error.to_string(),
        }
    }
}

/// Each line of `output`, indented and on a new line.
fn indent_lines(output: &str) -> String {
    output.lines().map(|line| format!("\n    {line}")).collect()
}

/// The path in an environment variable. An empty variable counts as not set.
fn path_from_environment(variable: &str) -> Option<PathBuf> {
    let value = std::env::var_os(variable)?;
    (!value.is_empty()).then(|| value.into())
}

/// The SHA-256 of a list of texts, in hexadecimal.
fn hash_texts<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        // The lengths keep `["ab", "c"]` apart from `["a", "bc"]`.
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    format!("{:x}", hasher.finalize())
}
