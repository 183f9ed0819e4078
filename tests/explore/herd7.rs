//! herd7 under the model that ogcert implements. The benchmark shares this file.

use std::path::Path;
use std::process::Command;

/// The part of `rc11.cat`'s release sequences that C++20 dropped: later writes of the same thread.
const SAME_THREAD: &str = "(sb & loc)?; ";

/// The command `herd7 -model ...`, with a model in `folder` that is made from herd7's own RC11.
pub fn command(folder: &Path) -> Command {
    let library = Command::new("herd7")
        .arg("-libdir")
        .output()
        .expect("herd7 is on PATH");
    let library = String::from_utf8(library.stdout).unwrap();
    let rc11 = std::fs::read_to_string(Path::new(library.trim()).join("rc11.cat")).unwrap();
    assert_eq!(
        rc11.matches(SAME_THREAD).count(),
        1,
        "rc11.cat is not as in herd7 7.57"
    );
    let model = folder.join("rc11-rar.cat");
    std::fs::write(&model, rc11.replace(SAME_THREAD, "")).unwrap();
    let mut command = Command::new("herd7");
    command.arg("-model").arg(model);
    command
}

/// For each test in a log of either tool, the lines on which the two must agree.
pub fn results(log: &str) -> Vec<String> {
    let shared = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [""] | ["Witnesses" | "Positive:" | "Time", ..] => None,
        [word] if word.starts_with("Hash=") => None,
        ["Observation", name, frequency, ..] => Some(format!("Observation {name} {frequency}\n")),
        _ => Some(format!("{line}\n")),
    };
    let lines: String = log.lines().filter_map(shared).collect();
    lines
        .split("Test ")
        .skip(1)
        .map(|test| format!("Test {test}"))
        .collect()
}
