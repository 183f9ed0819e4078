//! What ten times the work costs.

use crate::{PETERSON, count_obligations};
use test_support::Scratch;
use test_support::benchmark::{Benchmark, Contender, Measurement};
use test_support::growth::FAMILIES;

pub fn print_tables(benchmark: &mut Benchmark) {
    println!(
        "| What grows | From | To | `check` | `export` | `report` | Peak memory (MB) |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for family in &FAMILIES {
        let files = family
            .sizes
            .map(|size| format!("{}_{size}.og", family.name));
        for (file, size) in files.iter().zip(family.sizes) {
            benchmark.scratch.write(file, (family.outline)(size));
        }
        let runs = [
            "check",
            "export --force --out out",
            "report --force --out out",
        ]
        .map(|command| time_both(benchmark, command, &files));
        let peak = runs
            .iter()
            .map(|[_, large]| large.peak_megabytes)
            .fold(0.0, f64::max);
        let [from, to] = family.sizes;
        println!(
            "| {} | {from} | {to} | {} | {peak:.0} |",
            family.name,
            runs.each_ref().map(describe).join(" | ")
        );
    }
    println!("\n| Outline | Obligations | `check`, against Peterson |\n|---|--:|--:|");
    for (file, family) in [
        ("copies.og", copies_of_peterson as fn(usize) -> String),
        ("spinlock.og", spinlock_with_threads),
    ] {
        write_ten_times_peterson(&benchmark.scratch, file, family);
        let times = time_both(benchmark, "check", &["peterson.og".into(), file.into()]);
        println!(
            "| {file} | {} | {} |",
            count_obligations(&benchmark.scratch, file),
            describe(&times)
        );
    }
    println!();
}

fn time_both(benchmark: &mut Benchmark, command: &str, files: &[String; 2]) -> [Measurement; 2] {
    let label = format!("`{command} {}`", files[1]);
    let contenders = files
        .iter()
        .map(|file| (&*label, Contender::Ogcert(format!("{command} {file}"))));
    let mut medians =
        benchmark.take_turns(if benchmark.is_quick { 3 } else { 7 }, contenders.collect());
    assert!(
        medians.iter().all(|median| median.finished.succeeded()),
        "{label}"
    );
    [medians.remove(0), medians.remove(0)]
}

/// The time of the larger, and its ratio to that of the smaller.
fn describe([small, large]: &[Measurement; 2]) -> String {
    format!(
        "{:.0} ms, {:.1}×",
        large.wall_seconds * 1e3,
        large.wall_seconds / small.wall_seconds
    )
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
    let text = include_str!("../../examples/spinlock_3.og");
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
