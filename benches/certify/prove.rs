//! `prove` against an empty Isabelle session, and the size of a certificate.

use crate::{FAMILIES, PETERSON, UNDER_RC11, count_obligations};
use std::path::PathBuf;
use test_support::benchmark::{Benchmark, Contender};
use test_support::{Scratch, Tool, corpus, file_stem, project_files, project_path, read_text};

/// The programs whose inferred outlines are proved: the three with the most obligations, and the two with the most atoms.
const INFERRED: [&str; 5] = [
    "barrier",
    "dekker_sc",
    "double_checked",
    "spinlock_3",
    "ticket_lock",
];

pub fn print_tables(benchmark: &mut Benchmark) {
    print_size_of_certificate(&benchmark.scratch);
    if !Tool::Isabelle.is_available() {
        return;
    }
    benchmark
        .scratch
        .write("empty/ROOT", "session OGCert_Empty = HOL + theories Empty");
    benchmark
        .scratch
        .write("empty/Empty.thy", "theory Empty imports Main begin end");
    benchmark.build_isabelle_libraries();
    println!(
        "| Outline | Obligations | `prove` (s) | Empty session (s) | Ratio |\n|---|--:|--:|--:|--:|"
    );
    print_warm_edit(benchmark);
    print_group(
        benchmark,
        "",
        3,
        vec![benchmark.scratch.path("peterson.og")],
    );
    print_group(
        benchmark,
        "",
        1,
        [
            project_files(UNDER_RC11, "og"),
            vec![project_path(FAMILIES).join("spinlock.og")],
        ]
        .concat(),
    );
    if benchmark.is_quick {
        return;
    }
    let inferred = INFERRED.map(|name| {
        let outline = benchmark
            .scratch
            .run(&format!("infer @/tests/infer/programs/{name}.og"))
            .expect_status(0);
        benchmark
            .scratch
            .write(format!("{name}.og"), outline.stdout);
        benchmark.scratch.path(format!("{name}.og"))
    });
    print_group(benchmark, ", inferred", 1, inferred.into());
    print_group(
        benchmark,
        "",
        1,
        vec![project_path("tests/faults/slow_prove.og")],
    );
    for some in corpus::algorithms().chunks(5) {
        print_group(
            benchmark,
            "",
            1,
            some.iter()
                .map(|algorithm| algorithm.outline.clone())
                .collect(),
        );
    }
}

fn print_size_of_certificate(scratch: &Scratch) {
    scratch
        .run("export peterson.og --out export")
        .expect_status(0);
    let bytes = ["_Statement", "_Proofs", ""]
        .map(|ending| scratch.read(format!("export/peterson{ending}.thy")).len());
    println!(
        "Peterson's three theories have {:.1} KB.\n",
        bytes.iter().sum::<usize>() as f64 / 1e3
    );
}

fn empty_session(scratch: &Scratch) -> (&'static str, Contender) {
    let mut build = scratch.program("isabelle");
    build.args(["build", "-c", "-D", "empty"]);
    ("an empty session", Contender::Peer(build))
}

/// A row for each outline. They take turns with one empty session.
fn print_group(benchmark: &mut Benchmark, remark: &str, rounds: usize, outlines: Vec<PathBuf>) {
    let files = Vec::from_iter(
        outlines
            .iter()
            .map(|outline| format!("proved/{}.og", file_stem(outline))),
    );
    let mut contenders = vec![empty_session(&benchmark.scratch)];
    for (file, outline) in files.iter().zip(&outlines) {
        benchmark.scratch.write(file, read_text(outline));
        contenders.push((file, Contender::Ogcert(format!("prove --no-cache {file}"))));
    }
    let mut medians = benchmark.take_turns(rounds, contenders);
    let empty = medians.remove(0).wall_seconds;
    for (file, median) in files.iter().zip(medians) {
        let name = file_stem(file.as_ref()).to_owned() + remark;
        print_row(
            &name,
            count_obligations(&benchmark.scratch, file),
            median.wall_seconds,
            empty,
        );
        median.finished.expect_status(0);
    }
}

/// Each round gives one assertion a conjunct that it has never had.
fn print_warm_edit(benchmark: &mut Benchmark) {
    benchmark.scratch.write("edited.og", PETERSON);
    benchmark
        .scratch
        .run_with_library("prove --warm edited.og")
        .expect_status(0);
    let rounds = (1..=3).map(|round| {
        let edited = PETERSON.replacen(
            "cs1: {| ",
            &format!("cs1: {{| (r1 = {round} -> r1 > 0) && "),
            1,
        );
        assert_ne!(edited, PETERSON);
        benchmark.scratch.write("edited.og", edited);
        let mut prove = benchmark.scratch.command("prove --warm edited.og");
        prove.env("OGCERT_CACHE", test_support::lasting_cache());
        let medians = benchmark.take_turns(
            1,
            vec![
                ("", Contender::Peer(prove)),
                empty_session(&benchmark.scratch),
            ],
        );
        [0, 1].map(|side| medians[side].wall_seconds)
    });
    let mut rounds = Vec::from_iter(rounds);
    benchmark
        .scratch
        .run_with_library("server stop")
        .expect_status(0);
    rounds.sort_by(|one, other| (one[0] / one[1]).total_cmp(&(other[0] / other[1])));
    print_row(
        "peterson, `--warm` after an edit",
        count_obligations(&benchmark.scratch, "edited.og"),
        rounds[1][0],
        rounds[1][1],
    );
}

fn print_row(name: &str, obligations: usize, seconds: f64, empty: f64) {
    println!(
        "| {name} | {obligations} | {seconds:.1} | {empty:.1} | {:.2} |",
        seconds / empty
    );
}
