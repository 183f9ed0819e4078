//! Runs one Isabelle command under the time-out, and leaves none of its processes behind.

use super::process_tree::ProcessTree;
use super::{Failure, Isabelle, Progress, log, signals};
use std::cell::Cell;
use std::io::Read;
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The longest time without a sign of life for the user.
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Whether Ctrl-C or the like has come since the first run of Isabelle.
pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::SeqCst)
}

/// Keeps the clock for all the commands of one run.
pub struct Supervisor<'a> {
    pub isabelle: &'a Isabelle,
    start: Instant,
    timeout: Option<Duration>,
    report: &'a dyn Fn(Progress),
    last_report: Cell<Instant>,
}

/// Whether the caller wants a command to go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Control {
    Continue,
    Stop,
}

/// A command that is over.
pub struct Run {
    /// Standard output and standard error together.
    pub output: String,
    pub end: Result<End, Failure>,
}

/// How a command that ran came to its end.
#[derive(Clone, Copy)]
pub enum End {
    Exited(ExitStatus),
    /// The caller asked for [`Control::Stop`].
    Stopped,
}

impl<'a> Supervisor<'a> {
    /// Starts the clock. From now on Ctrl-C ends the run, not the process.
    pub fn new(
        isabelle: &'a Isabelle,
        timeout: Option<Duration>,
        report: &'a dyn Fn(Progress),
    ) -> Supervisor<'a> {
        signals::keeping_ignored_hang_up(|| {
            // This fails only when an earlier run has set the same handler.
            let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::SeqCst));
        });
        Supervisor {
            isabelle,
            start: Instant::now(),
            timeout,
            report,
            last_report: Cell::new(Instant::now()),
        }
    }

    /// Tells the user.
    pub fn report(&self, progress: Progress) {
        self.last_report.set(Instant::now());
        (self.report)(progress);
    }

    /// Waits a moment, and fails if the run must end.
    pub fn pause_and_check_limits(&self) -> Result<(), Failure> {
        std::thread::sleep(POLL_INTERVAL);
        self.check_limits()
    }

    /// Fails if the run must end.
    pub fn check_limits(&self) -> Result<(), Failure> {
        if self.last_report.get().elapsed() > LONGEST_SILENCE {
            self.report(Progress::Working(self.start.elapsed()));
        }
        if was_interrupted() {
            Err(Failure::Interrupted)
        } else if self
            .timeout
            .is_some_and(|timeout| self.start.elapsed() > timeout)
        {
            Err(Failure::TimedOut)
        } else {
            Ok(())
        }
    }

    /// The output of a quick Isabelle tool.
    pub fn run_tool(&self, arguments: &[&str]) -> Result<String, Failure> {
        let mut command = self.isabelle.command();
        command.args(arguments);
        self.run(command, |_| Control::Continue)
            .output_if_successful("does not start")
    }

    /// Runs `command`, and calls `watch` often, with the whole lines that are new.
    pub fn run(&self, command: Command, watch: impl FnMut(&str) -> Control) -> Run {
        let mut output = Vec::new();
        let end = self.run_and_watch(command, &mut output, watch);
        Run {
            output: String::from_utf8_lossy(&output).into_owned(),
            end,
        }
    }

    /// The output goes through a file, since a stray process could hold a pipe open for ever.
    fn run_and_watch(
        &self,
        mut command: Command,
        output: &mut Vec<u8>,
        mut watch: impl FnMut(&str) -> Control,
    ) -> Result<End, Failure> {
        let cannot_write = Failure::io("write in", &std::env::temp_dir());
        let file = tempfile::NamedTempFile::new().map_err(&cannot_write)?;
        let mut reader = file.reopen().map_err(&cannot_write)?;
        let writer = || file.as_file().try_clone().map_err(&cannot_write);
        command.stdout(writer()?).stderr(writer()?);
        let cannot_run = Failure::io("run", &self.isabelle.program);
        let mut tree = ProcessTree::spawn(&mut command).map_err(&cannot_run)?;
        let mut watched_bytes = 0;
        loop {
            // The status is asked for first, so that the last read has all of the output.
            let status = tree.root.try_wait().map_err(&cannot_run)?;
            reader.read_to_end(output).map_err(&cannot_write)?;
            let new_bytes = output[watched_bytes..]
                .iter()
                .rposition(|byte| *byte == b'\n')
                .map_or(0, |end| end + 1);
            let control = watch(&String::from_utf8_lossy(
                &output[watched_bytes..watched_bytes + new_bytes],
            ));
            watched_bytes += new_bytes;
            if let Some(status) = status.filter(ExitStatus::success) {
                return Ok(End::Exited(status));
            }
            // Ctrl-C reaches Isabelle too, so a failure may be only that.
            self.pause_and_check_limits()?;
            if status.is_some() || control == Control::Stop {
                return Ok(status.map_or(End::Stopped, End::Exited));
            }
        }
    }
}

impl Run {
    /// The output of a command that succeeded. `what` says what its failure means.
    pub fn output_if_successful(self, what: &str) -> Result<String, Failure> {
        match self.end {
            Ok(End::Exited(status)) if status.success() => Ok(self.output),
            _ => Err(self.failure(what)),
        }
    }

    /// Why the command did not do what it should.
    pub fn failure(&self, what: &str) -> Failure {
        let what = match &self.end {
            Err(failure) => return failure.clone(),
            Ok(End::Exited(status)) => format!("{what} ({status})"),
            Ok(End::Stopped) => what.to_string(),
        };
        Failure::Broke {
            what,
            output: log::failure_excerpt(&self.output),
        }
    }
}
