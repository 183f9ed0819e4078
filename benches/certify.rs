//! Times `check` against z3, `prove` against an empty Isabelle session, and both as outlines grow.
//!
//! `cargo bench --bench certify` prints Markdown tables; `-- check` or `-- prove` picks a half.
//! Peers take turns in one run, and each figure is the median over whole processes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const PETERSON: &str = include_str!("../examples/peterson.og");
/// Peterson, and two outlines that have ten times its obligations.
const SCALED: [&str; 3] = ["peterson.og", "copies.og", "spinlock.og"];
const CHECK_ROUNDS: usize = 9;
const PROVE_ROUNDS: usize = 3;

/// What one process cost.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn main() {
    let halves: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let wanted = |half: &str| halves.is_empty() || halves.iter().any(|word| word == half);
    let scratch = tempfile::tempdir().expect("a scratch folder");
    std::env::set_current_dir(&scratch).expect("a scratch folder");
    fs::write("peterson.og", PETERSON).expect("a scratch file");
    write_large("copies.og", copies);
    write_large("spinlock.og", spinlock);
    if wanted("check") {
        if works("z3", "--version") {
            against_z3();
        }
        growth();
    }
    if wanted("prove") {
        size();
        if works("isabelle", "version") {
            against_an_empty_session();
        }
    }
}

fn works(tool: &str, argument: &str) -> bool {
    let works = Command::new(tool).arg(argument).output().is_ok();
    if !works {
        println!("Skipped a table: `{tool}` is not on PATH.\n");
    }
    works
}

fn ogcert(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ogcert"));
    command.args(arguments);
    command
}

/// Writes the first outline of a family that has ten times Peterson's obligations.
fn write_large(file: &str, family: fn(usize) -> String) {
    let wanted = 10 * obligations("peterson.og");
    for size in 2.. {
        fs::write(file, family(size)).expect("a scratch file");
        if obligations(file) >= wanted {
            return;
        }
    }
}

/// The lock of `spinlock_3.og` with `count` threads, each of which interferes with all the others.
fn spinlock(count: usize) -> String {
    let text = include_str!("../examples/spinlock_3.og");
    let part = |from, to| &text[text.find(from).unwrap()..text.find(to).unwrap()];
    let each = |pattern: &str, glue: &str| {
        let numbered = (1..=count).map(|t| pattern.replace('2', &t.to_string()));
        numbered.collect::<Vec<_>>().join(glue)
    };
    format!(
        "shared lock = 0, c = 0; local {}; aux owner = 0, {};
         define total = {}; define untouched = {} && total = 0;
         {}{} exclusive {}; post {{| forall w on c. last(w) -> val(w) = {count} |}}",
        each("r2, v2", ", "),
        each("done2 = 0", ", "),
        each("done2", " + "),
        each("[c =_2 0]", " && "),
        part("define holds", "thread 1"),
        each(part("thread 2", "thread 3"), ""),
        each("cs2", ", "),
    )
}

/// `count` copies of Peterson side by side, each with threads and names of its own.
fn copies(count: usize) -> String {
    let copy = |index: usize| {
        let mut text = PETERSON.to_string();
        for name in [
            "flag1", "flag2", "turn", "after1", "after2", "cs1", "cs2", "r1", "r2", "r3", "r4",
        ] {
            text = text.replace(name, &format!("{name}c{index}"));
        }
        for (prefix, thread) in ["=_", "~_", "thread "]
            .into_iter()
            .flat_map(|prefix| [(prefix, 1), (prefix, 2)])
        {
            text = text.replace(
                &format!("{prefix}{thread} "),
                &format!("{prefix}{index}{thread} "),
            );
        }
        text
    };
    (1..=count).map(copy).collect()
}

fn obligations(file: &str) -> usize {
    let output = ogcert(&["check", "--json", file])
        .output()
        .expect("ogcert runs");
    assert!(output.status.success(), "{file} is not valid");
    let document: serde_json::Value = serde_json::from_slice(&output.stdout).expect("JSON");
    document["outlines"][0]["obligations"]
        .as_array()
        .map_or(0, Vec::len)
}

fn against_z3() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files = walkdir::WalkDir::new(examples)
        .sort_by_file_name()
        .into_iter()
        .flatten();
    let files = files
        .map(walkdir::DirEntry::into_path)
        .filter(|path| path.extension().is_some_and(|e| e == "og"));
    println!("| Outline | Obligations | `check` (ms) | z3 (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    let row = |name: &str, count: usize, own: f64, peer: f64| {
        println!(
            "| {name} | {count} | {:.1} | {:.1} | {:.2} |",
            own * 1e3,
            peer * 1e3,
            own / peer
        );
    };
    let (mut all, mut all_own, mut all_peer) = (0, 0.0, 0.0);
    for path in files.collect::<Vec<PathBuf>>() {
        let (file, stem) = (
            path.to_string_lossy(),
            path.file_stem().unwrap_or_default().to_string_lossy(),
        );
        measure(&mut ogcert(&[
            "export", &file, "--format", "smtlib", "--out", "smt",
        ]));
        let mut z3 = Command::new("z3");
        z3.arg(format!("smt/{stem}.smt2"));
        let [own, peer] = medians(CHECK_ROUNDS, [ogcert(&["check", &file]), z3]);
        let count = obligations(&file);
        row(&stem, count, own.seconds, peer.seconds);
        (all, all_own, all_peer) = (all + count, all_own + own.seconds, all_peer + peer.seconds);
    }
    row("all", all, all_own, all_peer);
    println!(
        "\nTarget: a ratio of at most 0.33 over all. {}\n",
        judge(all_own / all_peer <= 1.0 / 3.0)
    );
}

fn growth() {
    let costs = medians(CHECK_ROUNDS, SCALED.map(|file| ogcert(&["check", file])));
    println!("| Outline | Obligations | `check` (ms) | Ratio | Peak memory (MB) | Target |");
    println!("|---|--:|--:|--:|--:|---|");
    for (file, Cost { seconds, megabytes }) in SCALED.into_iter().zip(costs) {
        let ratio = seconds / costs[0].seconds;
        println!(
            "| {file} | {} | {:.1} | {ratio:.1} | {megabytes:.0} | {} |",
            obligations(file),
            seconds * 1e3,
            judge(ratio <= 15.0 && megabytes < 200.0)
        );
    }
    println!("\nTarget: a ratio of at most 15, in under 200 MB.\n");
}

fn size() {
    measure(&mut ogcert(&["export", "peterson.og", "--out", "export"]));
    let entries = fs::read_dir("export")
        .expect("the export")
        .flatten()
        .map(|entry| entry.path());
    let theories: Vec<String> = (entries
        .filter(|path| path.extension().is_some_and(|e| e == "thy")))
    .map(|path| fs::read_to_string(path).expect("a theory"))
    .collect();
    let main = theories
        .iter()
        .find(|text| text.contains("\ncertified"))
        .expect("a main theory");
    let (outline, lines) = (PETERSON.lines().count(), main.lines().count());
    let kilobytes = theories.iter().map(String::len).sum::<usize>() as f64 / 1e3;
    println!(
        "| Lines of Peterson | Lines of its main theory | All its theories (KB) |\n|--:|--:|--:|"
    );
    println!("| {outline} | {lines} | {kilobytes:.1} |");
    println!(
        "\nTarget: at most twice the lines, and under 60 KB. {}\n",
        judge(lines <= 2 * outline && kilobytes < 60.0)
    );
}

fn against_an_empty_session() {
    fs::create_dir("empty").expect("a scratch folder");
    fs::write("empty/ROOT", "session OGCert_Empty = HOL + theories Empty").expect("a scratch file");
    fs::write("empty/Empty.thy", "theory Empty imports Main begin end").expect("a scratch file");
    let mut empty = Command::new("isabelle");
    empty.args(["build", "-c", "-D", "empty"]);
    // This builds the library, if need be.
    measure(&mut ogcert(&["doctor"]));
    let [small, copies, lock] = SCALED.map(|file| ogcert(&["prove", "--no-cache", file]));
    let costs = medians(PROVE_ROUNDS, [empty, small, copies, lock]);
    let [empty, times @ ..] = costs.map(|cost| cost.seconds);
    println!("| Run | Time (s) | Ratio | Target |\n|---|--:|--:|---|");
    println!("| An empty session on `HOL` | {empty:.1} | | |");
    for (file, time) in SCALED.into_iter().zip(times) {
        let (ratio, most, base) = match file == SCALED[0] {
            true => (time / empty, 2.5, "the empty session"),
            false => (time / times[0], 15.0, "Peterson"),
        };
        let verdict = judge(ratio <= most);
        println!("| `prove {file}` | {time:.1} | {ratio:.2} | {most} times {base}. {verdict} |");
    }
}

fn judge(met: bool) -> &'static str {
    if met { "Met." } else { "Missed." }
}

/// The median cost of each command, which take turns.
fn medians<const N: usize>(rounds: usize, mut commands: [Command; N]) -> [Cost; N] {
    let rounds: Vec<[Cost; N]> = (0..rounds)
        .map(|_| commands.each_mut().map(measure))
        .collect();
    std::array::from_fn(|index| {
        let mut costs: Vec<Cost> = rounds.iter().map(|round| round[index]).collect();
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        costs[costs.len() / 2]
    })
}

/// Runs a command, which must succeed.
fn measure(command: &mut Command) -> Cost {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let megabytes = child
        .ok()
        .and_then(finish)
        .unwrap_or_else(|| panic!("{command:?} failed"));
    Cost {
        seconds: start.elapsed().as_secs_f64(),
        megabytes,
    }
}

/// Waits for a child, and gives its peak memory if it succeeds.
#[cfg(unix)]
fn finish(child: std::process::Child) -> Option<f64> {
    let mut status = -1;
    // SAFETY: all zeroes is a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") {
        1.0
    } else {
        1024.0
    };
    (status == 0).then_some(usage.ru_maxrss as f64 * unit / 1e6)
}

/// Waits for a child. Its peak memory is not known here.
#[cfg(not(unix))]
fn finish(mut child: std::process::Child) -> Option<f64> {
    child.wait().ok()?.success().then_some(f64::NAN)
}
