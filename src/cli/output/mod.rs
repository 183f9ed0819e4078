//! Results go to standard output, and errors and progress to standard error.
//!
//! Colour follows the terminal and `NO_COLOR`. A closed pipe is ignored, so that the exit status
//! still gives the verdict.

pub mod folder;

use anstream::{AutoStream, ColorChoice};
use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;

/// Writes a result.
pub fn print(text: &str) {
    static COLOUR: LazyLock<ColorChoice> = LazyLock::new(|| AutoStream::choice(&std::io::stdout()));
    let _ = AutoStream::new(std::io::stdout().lock(), *COLOUR).write_all(text.as_bytes());
}

/// Writes a diagnostic or progress.
pub fn eprint(text: &str) {
    let _ = anstream::stderr().lock().write_all(text.as_bytes());
}

/// Writes an error that has no place in a file.
pub fn error(message: &str) {
    eprint(&format!("error: {message}\n"));
}

/// A path as it is shown, without the control characters that would drive a terminal.
pub fn name(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
}
