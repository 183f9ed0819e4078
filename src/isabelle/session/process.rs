//! Runs one Isabelle command under the time-out, and leaves none of its processes behind.

use super::tree::Tree;
use super::{Failure, Isabelle, Progress, log};
use std::cell::Cell;
use std::io::Read;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(20);
/// The longest time without a sign of life for the user.
const SILENCE: Duration = Duration::from_secs(30);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Keeps the clock for all the commands of one run.
pub struct Supervisor<'a> {
    pub isabelle: &'a Isabelle,
    start: Instant,
    timeout: Option<Duration>,
    report: &'a dyn Fn(Progress),
    reported: Cell<Instant>,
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
    /// `None` if the caller stopped it.
    pub end: Result<Option<ExitStatus>, Failure>,
}

impl<'a> Supervisor<'a> {
    /// Starts the clock. From now on Ctrl-C ends the run, not the process.
    pub fn new(
        isabelle: &'a Isabelle,
        timeout: Option<Duration>,
        report: &'a dyn Fn(Progress),
    ) -> Supervisor<'a> {
        // This fails only when an earlier run has set the same handler.
        let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::SeqCst));
        Supervisor {
            isabelle,
            start: Instant::now(),
            timeout,
            report,
            reported: Cell::new(Instant::now()),
        }
    }

    /// Tells the user.
    pub fn report(&self, progress: Progress) {
        self.reported.set(Instant::now());
        (self.report)(progress);
    }

    /// Waits a moment, and fails if the run must end.
    pub fn pause(&self) -> Result<(), Failure> {
        std::thread::sleep(POLL);
        if self.reported.get().elapsed() > SILENCE {
            self.report(Progress::Working(self.start.elapsed()));
        }
        if INTERRUPTED.load(Ordering::SeqCst) {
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
    pub fn ask(&self, arguments: &[&str]) -> Result<String, Failure> {
        let mut command = self.isabelle.command();
        command.args(arguments);
        self.run(command, |_| Control::Continue)
            .success("does not start")
    }

    /// Runs `command`, and calls `watch` often, with the whole lines that are new.
    pub fn run(&self, command: Command, watch: impl FnMut(&str) -> Control) -> Run {
        let mut output = Vec::new();
        let end = self.follow(command, &mut output, watch);
        Run {
            output: String::from_utf8_lossy(&output).into_owned(),
            end,
        }
    }

    /// The output goes through a file, since a stray process could hold a pipe open for ever.
    fn follow(
        &self,
        mut command: Command,
        output: &mut Vec<u8>,
        mut watch: impl FnMut(&str) -> Control,
    ) -> Result<Option<ExitStatus>, Failure> {
        let scratch = Failure::io("write in", &std::env::temp_dir());
        let file = tempfile::NamedTempFile::new().map_err(&scratch)?;
        let mut reader = file.reopen().map_err(&scratch)?;
        let writer = || file.as_file().try_clone().map_err(&scratch);
        command
            .stdin(Stdio::null())
            .stdout(writer()?)
            .stderr(writer()?);
        let broken = Failure::io("run", &self.isabelle.program);
        let mut tree = Tree::spawn(&mut command).map_err(&broken)?;
        let mut shown = 0;
        loop {
            let status = tree.root.try_wait().map_err(&broken)?;
            reader.read_to_end(output).map_err(&scratch)?;
            let lines = output[shown..]
                .iter()
                .rposition(|byte| *byte == b'\n')
                .map_or(0, |end| end + 1);
            let control = watch(&String::from_utf8_lossy(&output[shown..shown + lines]));
            shown += lines;
            if status.is_some_and(|status| status.success()) {
                return Ok(status);
            }
            // Ctrl-C reaches Isabelle too, so a failure may be only that.
            self.pause()?;
            if status.is_some() || control == Control::Stop {
                return Ok(status);
            }
        }
    }
}

impl Run {
    /// The output of a command that succeeded. `what` says what its failure means.
    pub fn success(self, what: &str) -> Result<String, Failure> {
        match self.end {
            Ok(Some(status)) if status.success() => Ok(self.output),
            _ => Err(self.failure(what)),
        }
    }

    /// Why the command did not do what it should.
    pub fn failure(&self, what: &str) -> Failure {
        match &self.end {
            Err(failure) => failure.clone(),
            Ok(status) => Failure::Broke {
                what: status.map_or(what.to_string(), |status| format!("{what} ({status})")),
                output: log::excerpt(&self.output),
            },
        }
    }
}
