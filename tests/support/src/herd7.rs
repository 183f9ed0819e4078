//! herd7 under the models that ogcert implements.

use crate::{Scratch, read_text, run_to_end};
use std::path::Path;
use std::process::Command;

/// The part of `rc11.cat`'s release sequences that C++20 dropped: later writes of the same thread.
const SAME_THREAD: &str = "(sb & loc)?; ";

/// The command `herd7 -model ...`, with a model in `scratch` that is made from herd7's own RC11.
pub fn command(scratch: &Scratch) -> Command {
    let library = run_to_end(scratch.program("herd7").arg("-libdir")).stdout;
    let rc11 = read_text(Path::new(library.trim()).join("rc11.cat"));
    let occurrences = rc11.matches(SAME_THREAD).count();
    assert_eq!(occurrences, 1, "rc11.cat is not as in herd7 7.57");
    scratch.write("rc11-rar.cat", rc11.replace(SAME_THREAD, ""));
    let mut command = scratch.program("herd7");
    command.arg("-model").arg(scratch.path("rc11-rar.cat"));
    command
}

/// The command `herd7 -model ...` for what ogcert calls `rc11-2017`.
pub fn command_for_2017(scratch: &Scratch) -> Command {
    let mut command = scratch.program("herd7");
    command.args(["-model", "rc11.cat"]);
    command
}

/// For each test in a log of either tool, the lines on which the two must agree. That leaves out
/// times, hashes and counts of executions.
pub fn comparable_results(log: &str) -> Vec<String> {
    let comparable = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [""] | ["Witnesses" | "Positive:" | "Time", ..] => None,
        [word] if word.starts_with("Hash=") => None,
        ["Observation", name, frequency, ..] => Some(format!("Observation {name} {frequency}\n")),
        _ => Some(format!("{line}\n")),
    };
    let lines: String = log.lines().filter_map(comparable).collect();
    let tests = lines.split("Test ").skip(1);
    tests.map(|test| format!("Test {test}")).collect()
}
