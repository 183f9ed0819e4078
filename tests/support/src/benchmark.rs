//! Times whole processes that take turns, and sets today's binary against a baseline.

use crate::scratch::lasting_cache;
use crate::{Finished, Scratch, run_to_end};
use std::fs::File;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Output};
use std::time::Instant;

/// A [`Contender::SlowPeer`] takes no more turns once it has used this many seconds.
const SLOW_PEER_SECONDS: f64 = 2.0;

/// The flags that every benchmark takes.
#[derive(clap::Args)]
pub struct Options {
    /// Another binary of ogcert, which takes turns with today's
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// Finish in a minute or two, with fewer rounds and without the largest inputs
    #[arg(long)]
    quick: bool,
    /// `cargo bench` passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

/// Something to time.
pub enum Contender {
    /// Today's binary with a command line. The baseline, if there is one, gets the same.
    Ogcert(String),
    /// Another tool, which must succeed.
    Peer(Command),
    /// The same, for a tool that may need a minute for one turn.
    SlowPeer(Command),
}

/// What one process cost, and what it printed.
pub struct Measurement {
    pub wall_seconds: f64,
    /// Other work on the machine disturbs this less than it does the wall-clock time.
    pub cpu_seconds: f64,
    pub peak_megabytes: f64,
    pub finished: Finished,
}

/// One run of a benchmark.
pub struct Benchmark {
    pub scratch: Scratch,
    pub is_quick: bool,
    binary: PathBuf,
    baseline: Option<PathBuf>,
    comparisons: Vec<Comparison>,
}

/// The seconds that both binaries took for the same work, today's first.
struct Comparison {
    label: String,
    wall_seconds: [f64; 2],
    cpu_seconds: [f64; 2],
}

impl Benchmark {
    pub fn new(binary: &str, options: Options) -> Benchmark {
        let resolve = |path: PathBuf| {
            path.canonicalize()
                .unwrap_or_else(|error| panic!("no baseline at {}: {error}", path.display()))
        };
        Benchmark {
            scratch: Scratch::new(binary),
            is_quick: options.quick,
            binary: binary.into(),
            baseline: options.baseline.map(resolve),
            comparisons: Vec::new(),
        }
    }

    /// Has Isabelle build the library of each binary, so that no time includes that.
    pub fn build_isabelle_libraries(&self) {
        for mut command in self.commands_of_both_binaries("doctor") {
            run_to_end(&mut command).expect_status(0);
        }
    }

    /// The median of `rounds` runs of one command line. See [`Benchmark::take_turns`].
    pub fn time_ogcert(&mut self, rounds: usize, label: &str, command_line: String) -> Measurement {
        let contender = (label, Contender::Ogcert(command_line));
        self.take_turns(rounds, vec![contender]).remove(0)
    }

    /// Runs each contender in each round, so that a change in the machine's speed hits all alike, and
    /// returns the median of each. A label names the row of the table against the baseline, in which
    /// the times under one label add up.
    pub fn take_turns(
        &mut self,
        rounds: usize,
        contenders: Vec<(&str, Contender)>,
    ) -> Vec<Measurement> {
        let mut samples = Vec::from_iter(contenders.iter().map(|_| [Vec::new(), Vec::new()]));
        let mut contenders = contenders;
        for round in 0..rounds {
            for ((_, contender), samples) in contenders.iter_mut().zip(&mut samples) {
                self.take_one_turn(contender, round, samples);
            }
        }
        let mut medians = Vec::new();
        for ((label, _), [own, baseline]) in contenders.iter().zip(samples) {
            let own = median(own);
            if !baseline.is_empty() {
                self.add_comparison(label, &own, &median(baseline));
            }
            medians.push(own);
        }
        medians
    }

    /// Adds to `samples`, which are the contender's own and then the baseline's.
    fn take_one_turn(
        &self,
        contender: &mut Contender,
        round: usize,
        samples: &mut [Vec<Measurement>; 2],
    ) {
        let used: f64 = samples[0].iter().map(|sample| sample.wall_seconds).sum();
        match contender {
            Contender::Ogcert(command_line) => {
                let commands = self.commands_of_both_binaries(command_line);
                let mut turns = Vec::from_iter(commands.into_iter().zip(samples));
                // The second to run finds warmer caches, so the order alternates.
                if round % 2 == 1 {
                    turns.reverse();
                }
                for (mut command, samples) in turns {
                    samples.push(self.measure(&mut command));
                }
            }
            Contender::SlowPeer(_) if used > SLOW_PEER_SECONDS => {}
            Contender::Peer(command) | Contender::SlowPeer(command) => {
                let sample = self.measure(command);
                assert!(
                    sample.finished.succeeded(),
                    "{command:?}: {:?}",
                    sample.finished
                );
                samples[0].push(sample);
            }
        }
    }

    fn commands_of_both_binaries(&self, command_line: &str) -> Vec<Command> {
        let command = |binary: &PathBuf| {
            let mut command = self.scratch.command_of(binary, command_line);
            command.env("OGCERT_CACHE", lasting_cache());
            command
        };
        [&self.binary]
            .into_iter()
            .chain(&self.baseline)
            .map(command)
            .collect()
    }

    /// The output goes to files, since a full pipe would stop a process that nobody reads from.
    fn measure(&self, command: &mut Command) -> Measurement {
        let [stdout, stderr] = ["stdout", "stderr"].map(|name| self.scratch.path(name));
        command.stdout(File::create(&stdout).unwrap());
        command.stderr(File::create(&stderr).unwrap());
        let start = Instant::now();
        let (status, usage) = wait_with_usage(command.spawn().unwrap());
        let wall_seconds = start.elapsed().as_secs_f64();
        let [stdout, stderr] = [stdout, stderr].map(|file| std::fs::read(file).unwrap());
        Measurement {
            wall_seconds,
            cpu_seconds: usage
                .as_ref()
                .map_or(wall_seconds, |usage| usage.cpu_seconds),
            peak_megabytes: usage.map_or(f64::NAN, |usage| usage.peak_megabytes),
            finished: Output {
                status,
                stdout,
                stderr,
            }
            .into(),
        }
    }

    fn add_comparison(&mut self, label: &str, today: &Measurement, baseline: &Measurement) {
        let (ours, theirs) = (today.finished.status, baseline.finished.status);
        if ours != theirs {
            eprintln!(
                "warning: {label}: the exit status is {ours:?}, and {theirs:?} for the baseline"
            );
        }
        self.comparisons.push(Comparison {
            label: label.into(),
            wall_seconds: [today.wall_seconds, baseline.wall_seconds],
            cpu_seconds: [today.cpu_seconds, baseline.cpu_seconds],
        });
    }

    /// Prints today's times over the baseline's, if there is a baseline.
    pub fn print_against_baseline(&self) {
        if self.comparisons.is_empty() {
            return;
        }
        println!(
            "\n| Against the baseline | Today (s) | Baseline (s) | Ratio | Ratio of CPU time |"
        );
        println!("|---|--:|--:|--:|--:|");
        for row in self
            .comparisons
            .chunk_by(|one, next| one.label == next.label)
        {
            print_comparison(&row[0].label, row);
        }
        print_comparison("all", &self.comparisons);
    }
}

fn print_comparison(label: &str, parts: &[Comparison]) {
    let totals = |seconds: fn(&Comparison) -> [f64; 2]| {
        [0, 1].map(|binary| parts.iter().map(|part| seconds(part)[binary]).sum::<f64>())
    };
    let [today, baseline] = totals(|part| part.wall_seconds);
    let [today_cpu, baseline_cpu] = totals(|part| part.cpu_seconds);
    let (ratio, cpu_ratio) = (today / baseline, today_cpu / baseline_cpu);
    println!("| {label} | {today:.4} | {baseline:.4} | {ratio:.2} | {cpu_ratio:.2} |");
}

/// The sample with the median wall-clock time, given the median CPU time too.
fn median(mut samples: Vec<Measurement>) -> Measurement {
    let middle = samples.len() / 2;
    samples.sort_by(|one, other| one.cpu_seconds.total_cmp(&other.cpu_seconds));
    let cpu_seconds = samples[middle].cpu_seconds;
    samples.sort_by(|one, other| one.wall_seconds.total_cmp(&other.wall_seconds));
    Measurement {
        cpu_seconds,
        ..samples.swap_remove(middle)
    }
}

/// What the system says that a process used.
struct Usage {
    cpu_seconds: f64,
    peak_megabytes: f64,
}

#[cfg(unix)]
fn wait_with_usage(child: Child) -> (ExitStatus, Option<Usage>) {
    use std::os::unix::process::ExitStatusExt;
    let (pid, mut status) = (child.id() as libc::pid_t, 0);
    // SAFETY: all zeroes is a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert_eq!(libc::wait4(pid, &mut status, 0, &mut usage), pid);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let bytes_per_unit = if cfg!(target_os = "macos") {
        1.0
    } else {
        1024.0
    };
    let usage = Usage {
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_megabytes: usage.ru_maxrss as f64 * bytes_per_unit / 1e6,
    };
    (ExitStatus::from_raw(status), Some(usage))
}

#[cfg(not(unix))]
fn wait_with_usage(mut child: Child) -> (ExitStatus, Option<Usage>) {
    (child.wait().unwrap(), None)
}
