//! A temporary folder in which a binary of `ogcert` runs.

use crate::{Finished, files_below, project_path, read_text, run_to_end, write_file};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A working folder, which is deleted when this is dropped.
///
/// A *command line* here is the arguments of `ogcert`, separated by spaces. A word that starts with
/// `@/` is a path in the repository, as in `check @/examples --json`.
pub struct Scratch {
    folder: tempfile::TempDir,
    binary: PathBuf,
}

impl Scratch {
    /// An empty folder, in which `binary` is the `ogcert` that runs.
    pub fn new(binary: impl AsRef<Path>) -> Scratch {
        Scratch {
            folder: tempfile::tempdir().unwrap(),
            binary: std::path::absolute(binary).unwrap(),
        }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        write_file(&self.path(name), contents);
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        read_text(self.path(name))
    }

    /// Writes a shell script that can be run.
    #[cfg(unix)]
    pub fn write_script(&self, name: &str, body: &str) {
        self.write("script.txt", format!("#!/bin/sh\n{body}\n"));
        // A file that this process has had open for writing can be busy while another test forks.
        let mut install = self.program("install");
        run_to_end(install.args(["-m", "755", "script.txt", name])).expect_status(0);
    }

    /// Copies the files below a folder of the repository into the folder `target`.
    pub fn copy_from_project(&self, source: &str, target: &str) {
        for (path, text) in self.read_folder(project_path(source)) {
            self.write(Path::new(target).join(path), text);
        }
    }

    /// The files below a folder, sorted, without hidden ones such as an export's manifest.
    pub fn visible_files(&self, folder: &str) -> Vec<PathBuf> {
        let mut files = files_below(&self.path(folder));
        files.retain(|file| !crate::file_stem(file).starts_with('.'));
        files
    }

    /// Every file below a folder, with its relative path and its text.
    pub fn read_folder(&self, folder: impl AsRef<Path>) -> Vec<(PathBuf, String)> {
        let root = self.path(folder);
        let read = |file: &PathBuf| (file.strip_prefix(&root).unwrap().into(), read_text(file));
        files_below(&root).iter().map(read).collect()
    }

    /// Any program, to be run in this folder.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path());
        command
    }

    /// `ogcert` with a command line, and with an empty cache of its own.
    pub fn command(&self, command_line: &str) -> Command {
        self.command_of(&self.binary, command_line)
    }

    /// As [`Scratch::command`], for another binary of `ogcert`.
    pub(crate) fn command_of(&self, binary: &Path, command_line: &str) -> Command {
        let expand = |word: &str| word.strip_prefix("@/").map_or(word.into(), project_path);
        let mut command = self.program(binary);
        command
            .args(command_line.split_whitespace().map(expand))
            .env("OGCERT_CACHE", self.path("cache"))
            .env("NO_COLOR", "1");
        command
    }

    #[track_caller]
    pub fn run(&self, command_line: &str) -> Finished {
        run_to_end(&mut self.command(command_line))
    }

    /// As [`Scratch::run`], with more arguments that may have spaces in them.
    #[track_caller]
    pub fn run_on(&self, command_line: &str, paths: &[impl AsRef<OsStr>]) -> Finished {
        run_to_end(self.command(command_line).args(paths))
    }

    /// As [`Scratch::run`], for a command that starts the real Isabelle.
    #[track_caller]
    pub fn run_with_library(&self, command_line: &str) -> Finished {
        run_to_end(
            self.command(command_line)
                .env("OGCERT_CACHE", lasting_cache()),
        )
    }
}

/// A cache that outlasts a scratch folder, so that Isabelle builds the library only once.
pub fn lasting_cache() -> PathBuf {
    std::env::var_os("OGCERT_CACHE").map_or(project_path("target/tmp/cache"), PathBuf::from)
}
