//! Results go to standard output, and errors and progress to standard error.
//!
//! Colour follows the terminal and `NO_COLOR`. A closed pipe is ignored, so that the exit status
//! still gives the verdict.

pub mod folder;

use anstream::{AutoStream, ColorChoice};
use std::cell::Cell;
use std::io::Write;
use std::path::Path;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How many bytes of results may gather before they are written.
const MOST_HELD_BACK: usize = 16 << 10;

/// Writes a result.
pub fn print(text: &str) {
    flush();
    write_result(text);
}

/// Writes one of many results that each take less time to find than to write. It is held back until
/// more has gathered, something else is written, or [`flush`] is called: do that before any long work.
pub fn print_soon(text: &str) {
    let mut held = held_back();
    *held += text;
    if held.len() >= MOST_HELD_BACK {
        drop(held);
        flush();
    }
}

/// Writes what [`print_soon`] has held back.
pub fn flush() {
    let mut held = held_back();
    // The language server keeps standard output locked, and holds nothing back.
    if !held.is_empty() {
        write_result(&held);
        held.clear();
    }
}

fn write_result(text: &str) {
    static COLOUR: LazyLock<ColorChoice> = LazyLock::new(|| AutoStream::choice(&std::io::stdout()));
    // Stripping styles costs far more than seeing that there can be none.
    let is_plain = |byte: u8| byte == b'\n' || (b' '..=b'~').contains(&byte);
    let mut stdout = std::io::stdout().lock();
    let _ = match text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        true => stdout.write_all(text.as_bytes()),
        false => AutoStream::new(stdout, *COLOUR).write_all(text.as_bytes()),
    };
}

fn held_back() -> MutexGuard<'static, String> {
    static HELD_BACK: Mutex<String> = Mutex::new(String::new());
    HELD_BACK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a diagnostic or progress.
pub fn eprint(text: &str) {
    flush();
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
