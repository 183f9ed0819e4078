//! Runs `isabelle build` on generated theories and finds out which of them it certified.
//!
//! A job counts as confirmed only when the `certified` command of its own main theory has left
//! evidence for its theorems. An exit status alone confirms nothing.

mod build;
mod cache;
mod layout;
mod library;
mod locate;
mod log;
mod process;
mod schedule;
#[cfg(test)]
mod tests;
mod tree;

pub use cache::Cache;
pub use layout::{EXPORTED_LIBRARY, export};
pub use locate::Isabelle;
pub use log::Complaint;

use library::Library;
use process::Supervisor;
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The theories of one certificate.
#[derive(Clone, Debug)]
pub struct Job {
    /// The name and text of each theory. The last is the main one, and imports the others.
    pub theories: Vec<(String, String)>,
    /// The names that the main theory gives to `certified`.
    pub theorems: Vec<String>,
}

/// What Isabelle made of one job.
#[derive(Clone, Debug)]
pub enum Outcome {
    Confirmed {
        cached: bool,
    },
    /// The errors in the job's theories; at least one.
    Rejected(Vec<Complaint>),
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
    #[error("Isabelle did not finish within the time-out")]
    TimedOut,
    #[error("Isabelle was interrupted")]
    Interrupted,
    #[error("Isabelle {what}{}", quote(output))]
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
        let version = match self.isabelle.fingerprint(&supervisor) {
            Ok(version) => version,
            Err(failure) => return vec![Outcome::Unanswered(failure); jobs.len()],
        };
        let key = |index: usize| jobs[index].key(&version, &self.library.name);
        let mut outcomes = vec![Outcome::Confirmed { cached: true }; jobs.len()];
        let pending: Vec<usize> = (0..jobs.len())
            .filter(|index| !(options.cache && self.cache.confirms(&key(*index))))
            .collect();
        if pending.is_empty() {
            return outcomes;
        }
        let mut settle = |index: usize, outcome: Outcome| {
            if options.cache && matches!(outcome, Outcome::Confirmed { .. }) {
                self.cache.confirm(&key(index));
            }
            outcomes[index] = outcome;
        };
        match self.library.ensure_built(&supervisor, &version) {
            Ok(heaps) => {
                let builder = build::Builder {
                    supervisor: &supervisor,
                    library: &self.library,
                    heaps,
                    jobs,
                    options,
                };
                let attempt = |batch: &[usize], patience| builder.attempt(batch, patience);
                schedule::run(pending, options.timeout, attempt, settle);
            }
            Err(failure) => {
                for index in pending {
                    settle(index, Outcome::Unanswered(failure.clone()));
                }
            }
        }
        outcomes
    }
}

impl Job {
    fn main_theory(&self) -> &str {
        self.theories.last().map_or("", |(name, _)| name)
    }

    /// Changes with anything that could change Isabelle's answer.
    fn key(&self, version: &str, library: &str) -> String {
        let theories = self.theories.iter().flat_map(|(name, text)| [name, text]);
        let own = theories.chain(&self.theorems).map(String::as_str);
        digest([version, library].into_iter().chain(own))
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

fn quote(output: &str) -> String {
    output.lines().map(|line| format!("\n    {line}")).collect()
}

/// The SHA-256 of a list of texts, in hexadecimal.
fn digest<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    format!("{:x}", hasher.finalize())
}
