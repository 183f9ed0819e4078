//! Reading, formatting and editing outlines, through the binary.

mod editors;
mod fmt;
mod import;
mod input;
mod latex;
mod limits;
mod lsp;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

const OGCERT: &str = env!("CARGO_BIN_EXE_ogcert");

/// What one run of the binary gave.
#[derive(Debug, PartialEq, Eq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    Run {
        status: output.status.code().expect("an exit status"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// A scratch folder to run the binary in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    fn ogcert(&self, arguments: &[&str]) -> Run {
        run(self.command(OGCERT).args(arguments))
    }
}

fn project_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn project_file(name: &str) -> String {
    std::fs::read_to_string(project_path(name)).unwrap()
}

/// Whether an outside tool can be run. If not, says so where the harness does not hide it.
fn is_installed(tool: &str) -> bool {
    let found = Command::new(tool).arg("--version").output().is_ok();
    if !found {
        let notice = format!("SKIPPED: a test needs `{tool}`, which is not on PATH\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    found
}
