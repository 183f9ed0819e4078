//! `ogcert run` against herd7, as whole processes on the same litmus tests. Prints Markdown.

#[path = "../tests/explore/herd7.rs"]
mod herd7;

use std::path::{Path, PathBuf};
use std::process::Command;

/// Tests that grow with one number. herd7 needs of the order of a minute for the last size.
struct Family {
    name: &'static str,
    threads: fn(usize) -> Vec<Vec<Access>>,
    sizes: &'static [usize],
}

/// An access to the location with the given number.
enum Access {
    Load(usize),
    /// And the value stored.
    Store(usize, usize),
    Add(usize),
}

const FAMILIES: [Family; 3] = [
    Family {
        name: "Load buffering in a ring of N threads",
        threads: |n| {
            (0..n)
                .map(|t| vec![Access::Load(t), Access::Store((t + 1) % n, 1)])
                .collect()
        },
        sizes: &[4, 8, 11, 14],
    },
    Family {
        name: "N writes to one location by two threads, and two reads",
        threads: |n| {
            let writer = |first| {
                (first..=n)
                    .step_by(2)
                    .map(|v| Access::Store(0, v))
                    .collect()
            };
            vec![writer(1), writer(2), vec![Access::Load(0), Access::Load(0)]]
        },
        sizes: &[4, 5, 6, 7],
    },
    Family {
        name: "N threads increment one location",
        threads: |n| (0..n).map(|_| vec![Access::Add(0)]).collect(),
        sizes: &[3, 4, 5],
    },
];

fn main() {
    if Command::new("herd7").arg("-version").output().is_err() {
        eprintln!("SKIPPED: `herd7` is not on PATH");
        return;
    }
    let scratch = tempfile::tempdir().unwrap();
    println!("| Tests | N | herd7 | ogcert | Ratio | States | States a second | Bytes a state |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let generated = generated();
    row(
        "The generated tests, in one process",
        generated.len(),
        &generated,
        scratch.path(),
    );
    for family in &FAMILIES {
        for &size in family.sizes {
            let file = scratch.path().join("family.litmus");
            std::fs::write(&file, litmus(&(family.threads)(size))).unwrap();
            row(family.name, size, &[file], scratch.path());
        }
    }
}

fn generated() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/litmus/generated");
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|e| e == "litmus"))
        .collect()
}

/// Times both tools on `files`, checks that they agree, and prints a line of the table.
fn row(name: &str, size: usize, files: &[PathBuf], scratch: &Path) {
    let ogcert = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ogcert"));
        command.arg("run").args(files).args(flags);
        command
    };
    let (theirs, their_log) = time(herd7::command(scratch).args(files));
    let (ours, our_log) = time(&mut ogcert(&[]));
    assert!(
        herd7::results(&our_log) == herd7::results(&their_log),
        "{name}, {size}: the tools disagree"
    );
    let json: serde_json::Value =
        serde_json::from_slice(&ogcert(&["--json"]).output().unwrap().stdout).unwrap();
    let total = |field: &str| -> f64 {
        json["runs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|run| run[field].as_f64().unwrap())
            .sum()
    };
    let states = total("states");
    println!(
        "| {name} | {size} | {theirs:.3} s | {ours:.4} s | {:.0}× | {states} | {:.0} | {:.0} |",
        theirs / ours,
        states / ours,
        total("bytes") / states,
    );
}

/// The median seconds of up to five runs, or of as many as start within two seconds, and the output.
fn time(command: &mut Command) -> (f64, String) {
    let mut seconds = Vec::new();
    loop {
        let start = clock();
        let output = command.output().unwrap();
        seconds.push(clock() - start);
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        if seconds.len() == 5 || seconds.iter().sum::<f64>() > 2.0 {
            seconds.sort_by(f64::total_cmp);
            return (
                seconds[seconds.len() / 2],
                String::from_utf8(output.stdout).unwrap(),
            );
        }
    }
}

/// The seconds of CPU time that the finished child processes took. Other work on the machine
/// disturbs this less than it does the time of day.
#[cfg(unix)]
fn clock() -> f64 {
    // SAFETY: `rusage` holds integers only, and `getrusage` gets a pointer to a whole one.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert_eq!(libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), 0);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}

#[cfg(not(unix))]
fn clock() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f64()
}

/// A test that shows every register, so that no outcome can be merged with another.
fn litmus(threads: &[Vec<Access>]) -> String {
    let (mut text, mut shown) = (String::from("C family\n{}\n"), vec!["x0=0".to_owned()]);
    for (t, accesses) in threads.iter().enumerate() {
        let (mut parameters, mut body) = (std::collections::BTreeSet::new(), String::new());
        for (r, access) in accesses.iter().enumerate() {
            let (x, call) = match access {
                Access::Load(x) => (x, format!("load_explicit(x{x}, memory_order_acquire)")),
                Access::Store(x, v) => (
                    x,
                    format!("store_explicit(x{x}, {v}, memory_order_release)"),
                ),
                Access::Add(x) => (
                    x,
                    format!("fetch_add_explicit(x{x}, 1, memory_order_acq_rel)"),
                ),
            };
            parameters.insert(format!("atomic_int* x{x}"));
            if !matches!(access, Access::Store(..)) {
                body += &format!("int r{r} = ");
                shown.push(format!("{t}:r{r}=0"));
            }
            body += &format!("atomic_{call};\n");
        }
        text += &format!(
            "P{t} ({}) {{\n{body}}}\n",
            Vec::from_iter(parameters).join(", ")
        );
    }
    text + &format!("exists ({})\n", shown.join(" /\\ "))
}
