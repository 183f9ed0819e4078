//! Runs the binary and outside tools.

use serde_json::Value;
use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

pub const MESSAGE_PASSING: &str = include_str!("../../examples/message_passing.og");

/// The smallest outline that needs the memory model.
pub const SMALL: &str =
    "shared x = 0;\nthread 1 {\n  {| [x =_1 0] |}\n  x := 1;\n  {| [x =_1 1] |}\n}\n";

/// A finished process.
pub struct Finished {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

/// A scratch folder, in which commands run.
pub struct Scratch(tempfile::TempDir);

impl From<Output> for Finished {
    fn from(output: Output) -> Finished {
        Finished {
            code: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Finished {
    #[track_caller]
    pub fn exits(self, code: i32) -> Finished {
        assert_eq!(self.code, Some(code), "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Finished {
        assert!(
            self.out.contains(text),
            "no `{text}` in:\n{}\n{}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Finished {
        assert!(self.err.contains(text), "no `{text}` in:\n{}", self.err);
        self
    }

    /// The entries of the JSON document.
    pub fn outlines(&self) -> Vec<Value> {
        let document: Value = serde_json::from_str(&self.out).expect(&self.out);
        assert_eq!(document["format"], 1);
        document["outlines"].as_array().unwrap().clone()
    }

    /// One field of every entry.
    pub fn column(&self, field: &str) -> Vec<String> {
        let outlines = self.outlines();
        outlines
            .iter()
            .map(|entry| entry[field].as_str().unwrap().into())
            .collect()
    }
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Writes a shell script that can be run.
    #[cfg(unix)]
    pub fn script(&self, name: &str, body: &str) {
        self.write("script.txt", &format!("#!/bin/sh\n{body}\n"));
        // A file that this process has had open for writing can be busy while another test forks.
        finish(
            self.program("install")
                .args(["-m", "755", "script.txt", name]),
        )
        .exits(0);
    }

    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    /// `ogcert` with arguments that spaces separate. `@` stands for the project's folder.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_ogcert"));
        command.args(
            arguments
                .split(' ')
                .map(|word| word.replace('@', env!("CARGO_MANIFEST_DIR"))),
        );
        command
            .env("OGCERT_CACHE", self.path("cache"))
            .env("NO_COLOR", "1");
        command
    }

    pub fn run(&self, arguments: &str) -> Finished {
        finish(&mut self.command(arguments))
    }

    /// As [`Scratch::run`], with a cache that outlasts the test, so that the library is built once.
    pub fn run_with_library(&self, arguments: &str) -> Finished {
        let lasting = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
        let cache = std::env::var_os("OGCERT_CACHE").map_or(lasting, PathBuf::from);
        finish(self.command(arguments).env("OGCERT_CACHE", cache))
    }

    /// Every file below a folder, with its relative path and its text.
    pub fn tree(&self, folder: &str) -> Vec<(PathBuf, String)> {
        let root = self.path(folder);
        let entries = walkdir::WalkDir::new(&root)
            .sort_by_file_name()
            .into_iter()
            .flatten();
        (entries.filter(|entry| entry.file_type().is_file()))
            .map(|entry| {
                (
                    entry.path().strip_prefix(&root).unwrap().into(),
                    std::fs::read_to_string(entry.path()).unwrap(),
                )
            })
            .collect()
    }
}

pub fn finish(command: &mut Command) -> Finished {
    command.output().unwrap().into()
}

/// Whether `tool` is on `PATH`. If not, the real standard error says that a test was skipped.
pub fn installed(tool: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(tool).is_file());
    if !found {
        let test = std::thread::current()
            .name()
            .unwrap_or_default()
            .to_string();
        let notice = format!("SKIPPED in {test}: `{tool}` is not on PATH\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    found
}

/// Waits for something that another process brings about.
#[track_caller]
pub fn eventually(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(20));
    }
}
