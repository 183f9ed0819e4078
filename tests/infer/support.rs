//! Runs the binary.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A limit that a debug build on a busy machine does not reach.
pub const PATIENCE: &str = "900";

/// What a process printed.
pub struct Printed {
    pub out: String,
    pub err: String,
}

/// Runs `ogcert` with `words` and then `paths`. It must exit with `status`.
#[track_caller]
pub fn ogcert(words: &[&str], paths: &[impl AsRef<OsStr>], status: i32) -> Printed {
    let lasting = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    let output = Command::new(env!("CARGO_BIN_EXE_ogcert"))
        .args(words)
        .args(paths)
        .env("NO_COLOR", "1")
        .env(
            "OGCERT_CACHE",
            std::env::var_os("OGCERT_CACHE").map_or(lasting, PathBuf::from),
        )
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{out}{err}");
    Printed { out, err }
}

/// The same on a file with this text.
#[track_caller]
pub fn on_text(words: &[&str], text: &str, status: i32) -> Printed {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.og");
    std::fs::write(&path, text).unwrap();
    ogcert(words, &[path], status)
}

/// Infers an outline for a text, and has `check` accept it.
#[track_caller]
pub fn infer(text: &str) -> Printed {
    let printed = on_text(&["infer", "--timeout", PATIENCE], text, 0);
    on_text(&["check"], &printed.out, 0);
    printed
}

/// The paper's bare programs that a debug build is quick on.
pub fn small_programs() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/outlines/bare");
    let names = ["coherence_2.og", "load_buffering.og", "message_passing.og"];
    names.map(|name| folder.join(name)).into()
}

/// Fails unless `text` has `part` in it.
#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
