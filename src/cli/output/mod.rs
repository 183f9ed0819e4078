//! Results go to standard output, and errors and progress to standard error.
//!
//! Colour follows the terminal and `NO_COLOR`. A closed pipe is ignored, so that the exit status
//! still gives the verdict.

pub mod folder;

use anstream::{AutoStream, ColorChoice};
use std::cell::Cell;
use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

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

/// Says every few seconds how far the work on an outline's obligations has come.
pub struct Progress<'a> {
    file: &'a str,
    /// What has been done to the obligations so far, as in "checked".
    verb: &'static str,
    total: usize,
    last_report: Cell<Instant>,
}

impl<'a> Progress<'a> {
    const INTERVAL: Duration = Duration::from_secs(3);

    pub fn new(file: &'a str, verb: &'static str, total: usize) -> Progress<'a> {
        Progress {
            file,
            verb,
            total,
            last_report: Cell::new(Instant::now()),
        }
    }

    pub fn report(&self, done: usize) {
        if self.last_report.get().elapsed() >= Self::INTERVAL {
            self.last_report.set(Instant::now());
            eprint(&format!(
                "{}: {} {done} of {} obligations so far\n",
                self.file, self.verb, self.total
            ));
        }
    }
}
