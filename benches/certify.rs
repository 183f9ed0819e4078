//! Times `check` against z3, `prove` against an empty Isabelle session, and both as outlines grow.
//!
//! It prints the Markdown tables of `docs/performance.md`.

use clap::{Parser, ValueEnum};
use test_support::benchmark::{Benchmark, Contender, Options};
use test_support::crosscheck::obligation_verdicts;
use test_support::{Scratch, Tool, file_stem, project_files, project_path, read_text};

const PETERSON: &str = include_str!("../examples/peterson.og");
/// Peterson, and two outlines that have ten times its obligations.
const GROWING: [&str; 3] = ["peterson.og", "copies.og", "spinlock.og"];
const UNDER_RC11: &str = "tests/outlines/rc11/valid";
const FAMILIES: &str = "tests/outlines/families/valid";
const CHECK_ROUNDS: usize = 9;
const PROVE_ROUNDS: usize = 3;

#[derive(Parser)]
struct Args {
    /// The command to time [default: both]
    only: Option<Half>,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Half {
    Check,
    Prove,
}

fn main() {
    let Args { only, options } = Args::parse();
    let mut benchmark = Benchmark::new(env!("CARGO_BIN_EXE_ogcert"), options);
    let scratch = &benchmark.scratch;
    scratch.write("peterson.og", PETERSON);
    write_ten_times_peterson(scratch, "copies.og", copies_of_peterson);
    write_ten_times_peterson(scratch, "spinlock.og", spinlock_with_threads);
    if only != Some(Half::Prove) {
        print_check_against_z3(&mut benchmark, "examples", 3.0);
        print_check_against_z3(&mut benchmark, UNDER_RC11, 10.0);
        print_growth_of_check(&mut benchmark);
        print_check_of_families(&mut benchmark);
    }
    if only != Some(Half::Check) {
        print_size_of_certificate(&benchmark.scratch);
        if Tool::Isabelle.is_available() {
            print_prove_against_an_empty_session(&mut benchmark);
        }
    }
    benchmark.print_against_baseline();
}

/// Writes the first outline of a family that has ten times Peterson's obligations.
fn write_ten_times_peterson(scratch: &Scratch, file: &str, family: fn(usize) -> String) {
    let wanted = 10 * count_obligations(scratch, "peterson.og");
    for size in 2.. {
        scratch.write(file, family(size));
        if count_obligations(scratch, file) >= wanted {
            return;
        }
    }
}

/// The lock of `spinlock_3.og` with `count` threads, each of which interferes with all the others.
fn spinlock_with_threads(count: usize) -> String {
    let text = include_str!("../examples/spinlock_3.og");
    let between = |from, to| &text[text.find(from).unwrap()..text.find(to).unwrap()];
    // The text of thread 2 is the pattern for every thread.
    let for_each_thread = |pattern: &str, separator: &str| {
        let numbered = (1..=count).map(|thread| pattern.replace('2', &thread.to_string()));
        Vec::from_iter(numbered).join(separator)
    };
    format!(
        "shared lock = 0, c = 0; local {}; aux owner = 0, {};
         define total = {}; define untouched = {} && total = 0;
         {}{} exclusive {}; post {{| forall w on c. last(w) -> val(w) = {count} |}}",
        for_each_thread("r2, v2", ", "),
        for_each_thread("done2 = 0", ", "),
        for_each_thread("done2", " + "),
        for_each_thread("[c =_2 0]", " && "),
        between("define holds", "thread 1"),
        for_each_thread(between("thread 2", "thread 3"), ""),
        for_each_thread("cs2", ", "),
    )
}

/// `count` copies of Peterson side by side, each with threads and names of its own.
fn copies_of_peterson(count: usize) -> String {
    let renamed_copy = |copy: usize| {
        let mut text = PETERSON.to_string();
        for name in "flag1 flag2 turn after1 after2 cs1 cs2 r1 r2 r3 r4".split(' ') {
            text = text.replace(name, &format!("{name}c{copy}"));
        }
        for prefix in ["=_", "~_", "thread "] {
            for thread in [1, 2] {
                let renumbered = format!("{prefix}{copy}{thread} ");
                text = text.replace(&format!("{prefix}{thread} "), &renumbered);
            }
        }
        text
    };
    (1..=count).map(renamed_copy).collect()
}

/// The outline must be valid.
fn count_obligations(scratch: &Scratch, file: &str) -> usize {
    let checked = scratch.run_on("check --json", &[file]).expect_status(0);
    obligation_verdicts(&checked.outlines()[0]).len()
}

/// Without z3 its columns are `NaN`, and `check` is still timed against the baseline.
fn print_check_against_z3(benchmark: &mut Benchmark, folder: &str, least_speedup: f64) {
    let label = format!("`check {folder}`");
    let rounds = if benchmark.is_quick { 5 } else { CHECK_ROUNDS };
    let has_z3 = Tool::Z3.is_available();
    println!("| Outline | Obligations | `check` (ms) | z3 (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    let print_row = |name: &str, obligations: usize, check: f64, z3: f64| {
        let (check, z3) = (check * 1e3, z3 * 1e3);
        println!(
            "| {name} | {obligations} | {check:.1} | {z3:.1} | {:.2} |",
            check / z3
        );
    };
    let (mut all_obligations, mut all_check, mut all_z3) = (0, 0.0, 0.0);
    let is_direct =
        |file: &std::path::PathBuf| file.parent().is_some_and(|parent| parent.ends_with(folder));
    for example in project_files(folder, "og").into_iter().filter(is_direct) {
        let (scratch, name) = (&benchmark.scratch, file_stem(&example));
        let obligations = count_obligations(scratch, example.to_str().unwrap());
        let check = Contender::Ogcert(format!("check @/{folder}/{name}.og"));
        let mut contenders = vec![(label.as_str(), check)];
        if has_z3 {
            scratch
                .run_on("export --format smtlib --out smt", &[&example])
                .expect_status(0);
            let mut z3 = scratch.program("z3");
            z3.arg(format!("smt/{name}.smt2"));
            contenders.push(("z3", Contender::Peer(z3)));
        }
        let medians = benchmark.take_turns(rounds, contenders);
        let check = medians[0].wall_seconds;
        let z3 = medians.get(1).map_or(f64::NAN, |z3| z3.wall_seconds);
        print_row(name, obligations, check, z3);
        all_obligations += obligations;
        all_check += check;
        all_z3 += z3;
    }
    print_row("all", all_obligations, all_check, all_z3);
    if has_z3 {
        let target = met_or_missed(all_z3 / all_check >= least_speedup);
        println!(
            "\nTarget: a ratio of at most {:.2} over all. {target}",
            1.0 / least_speedup
        );
    }
    println!();
}

fn print_growth_of_check(benchmark: &mut Benchmark) {
    let labels = GROWING.map(|file| format!("`check {file}`"));
    let contenders = GROWING.map(|file| Contender::Ogcert(format!("check {file}")));
    let contenders = labels.iter().map(String::as_str).zip(contenders).collect();
    let medians = benchmark.take_turns(CHECK_ROUNDS, contenders);
    println!("| Outline | Obligations | `check` (ms) | Ratio | Peak memory (MB) | Target |");
    println!("|---|--:|--:|--:|--:|---|");
    for (file, median) in GROWING.into_iter().zip(&medians) {
        let ratio = median.wall_seconds / medians[0].wall_seconds;
        println!(
            "| {file} | {} | {:.1} | {ratio:.1} | {:.0} | {} |",
            count_obligations(&benchmark.scratch, file),
            median.wall_seconds * 1e3,
            median.peak_megabytes,
            met_or_missed(ratio <= 15.0 && median.peak_megabytes < 200.0)
        );
    }
    println!("\nTarget: a ratio of at most 15, in under 200 MB.\n");
}

fn print_check_of_families(benchmark: &mut Benchmark) {
    println!("| Outline | Obligations | `check` (ms) | Target |\n|---|--:|--:|---|");
    for outline in project_files(FAMILIES, "og") {
        let (name, label) = (file_stem(&outline), format!("`check {FAMILIES}`"));
        let check = Contender::Ogcert(format!("check @/{FAMILIES}/{name}.og"));
        let seconds = benchmark.take_turns(CHECK_ROUNDS, vec![(&label, check)])[0].wall_seconds;
        let obligations = count_obligations(&benchmark.scratch, outline.to_str().unwrap());
        println!(
            "| {name} | {obligations} | {:.1} | {} |",
            seconds * 1e3,
            met_or_missed(seconds < 1.0)
        );
    }
    println!("\nTarget: under a second each.\n");
}

fn print_size_of_certificate(scratch: &Scratch) {
    scratch
        .run("export peterson.og --out export")
        .expect_status(0);
    let mut theories = scratch.visible_files("export");
    theories.retain(|file| {
        !file.starts_with(scratch.path("export/library"))
            && file.extension() == Some("thy".as_ref())
    });
    let outline_lines = PETERSON.lines().count();
    let theory_lines = scratch.read("export/peterson.thy").lines().count();
    let bytes: usize = theories.iter().map(|file| read_text(file).len()).sum();
    let kilobytes = bytes as f64 / 1e3;
    println!("| Lines of Peterson | Lines of its main theory | All its theories (KB) |");
    println!("|--:|--:|--:|\n| {outline_lines} | {theory_lines} | {kilobytes:.1} |");
    let target = met_or_missed(theory_lines <= 2 * outline_lines && kilobytes < 60.0);
    println!("\nTarget: at most twice the lines, and under 60 KB. {target}\n");
}

fn print_prove_against_an_empty_session(benchmark: &mut Benchmark) {
    let (rounds, files) = match benchmark.is_quick {
        true => (1, &GROWING[..1]),
        false => (PROVE_ROUNDS, &GROWING[..]),
    };
    let scratch = &benchmark.scratch;
    scratch.write("empty/ROOT", "session OGCert_Empty = HOL + theories Empty");
    scratch.write("empty/Empty.thy", "theory Empty imports Main begin end");
    let mut build_empty = scratch.program("isabelle");
    build_empty.args(["build", "-c", "-D", "empty"]);
    let mut files = Vec::from_iter(files.iter().map(|file| file.to_string()));
    let growing = files.len();
    for outline in project_files(UNDER_RC11, "og") {
        let file = format!("{}.og", file_stem(&outline));
        scratch.write(&file, read_text(&outline));
        files.push(file);
    }
    scratch.write(
        "spinlock_n.og",
        read_text(project_path(FAMILIES).join("spinlock.og")),
    );
    files.push("spinlock_n.og".into());
    let labels = Vec::from_iter(files.iter().map(|file| format!("`prove {file}`")));
    let mut contenders = vec![("an empty session", Contender::Peer(build_empty))];
    for (file, label) in files.iter().zip(&labels) {
        contenders.push((label, Contender::Ogcert(format!("prove --no-cache {file}"))));
    }
    benchmark.build_isabelle_libraries();
    let medians = benchmark.take_turns(rounds, contenders);
    let (empty, peterson) = (medians[0].wall_seconds, medians[1].wall_seconds);
    println!("| Run | Time (s) | Ratio | Target |\n|---|--:|--:|---|");
    println!("| An empty session on `HOL` | {empty:.1} | | |");
    for (index, (label, median)) in labels.iter().zip(medians.into_iter().skip(1)).enumerate() {
        let seconds = median.wall_seconds;
        median.finished.expect_status(0);
        let (ratio, most, reference) = match index == 0 || index >= growing {
            _ if index + 1 == files.len() => (seconds / empty, 3.0, "the empty session"),
            true => (seconds / empty, 2.5, "the empty session"),
            false => (seconds / peterson, 15.0, "Peterson"),
        };
        let target = met_or_missed(ratio <= most);
        println!("| {label} | {seconds:.1} | {ratio:.2} | {most} times {reference}. {target} |");
    }
}

fn met_or_missed(is_met: bool) -> &'static str {
    if is_met { "Met." } else { "Missed." }
}
