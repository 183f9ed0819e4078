//! Runs processes, and checks what they printed.

use serde_json::Value;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

/// A process that has ended. The `expect_` methods panic on a mismatch, and can be chained.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finished {
    /// The exit status, or `None` if a signal ended the process.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Finished {
    fn from(output: Output) -> Finished {
        let stderr = String::from_utf8(output.stderr).expect("standard error is UTF-8");
        // Whether a line of progress appears depends on the machine's speed.
        let is_progress = |line: &&str| line.ends_with(" obligations so far\n");
        Finished {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).expect("standard output is UTF-8"),
            stderr: stderr
                .split_inclusive('\n')
                .filter(|line| !is_progress(line))
                .collect(),
        }
    }
}

impl Finished {
    pub fn succeeded(&self) -> bool {
        self.status == Some(0)
    }

    #[track_caller]
    pub fn expect_status(self, status: i32) -> Finished {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        assert_eq!(self.status, Some(status), "{stdout}\n{stderr}");
        self
    }

    /// Standard output must contain `part`.
    #[track_caller]
    pub fn expect_stdout(self, part: &str) -> Finished {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        assert!(stdout.contains(part), "no `{part}` in:\n{stdout}\n{stderr}");
        self
    }

    /// Standard error must contain `part`.
    #[track_caller]
    pub fn expect_stderr(self, part: &str) -> Finished {
        assert_contains(&self.stderr, part);
        self
    }

    /// The document that a command printed under `--json`.
    #[track_caller]
    pub fn json(&self) -> Value {
        let document: Value = serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error} in:\n{}\n{}", self.stdout, self.stderr));
        assert_eq!(document["format"], 1);
        document
    }

    /// The entry of each file in the JSON of `check`, `prove` or `crosscheck`.
    #[track_caller]
    pub fn outlines(&self) -> Vec<Value> {
        self.json()["outlines"].as_array().unwrap().clone()
    }

    /// The entry of each file in the JSON of `run`.
    #[track_caller]
    pub fn runs(&self) -> Vec<Value> {
        self.json()["runs"].as_array().unwrap().clone()
    }

    /// One text field of each of the [`Finished::outlines`].
    #[track_caller]
    pub fn outline_fields(&self, field: &str) -> Vec<String> {
        let text = |entry: &Value| entry[field].as_str().unwrap().to_owned();
        self.outlines().iter().map(text).collect()
    }
}

/// Runs a command and collects its output.
#[track_caller]
pub fn run_to_end(command: &mut Command) -> Finished {
    match command.output() {
        Ok(output) => output.into(),
        Err(error) => panic!("cannot run {command:?}: {error}"),
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

/// Waits for something that another process brings about.
#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !condition() {
        assert!(Instant::now() < deadline, "the condition never held");
        std::thread::sleep(Duration::from_millis(20));
    }
}
