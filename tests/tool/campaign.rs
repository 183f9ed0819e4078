//! The checker against z3, cvc5 and Isabelle, on generated outlines. See `docs/crosscheck.md`.

use crate::support::{Scratch, finish, installed};
use serde_json::Value;
use std::path::Path;

/// Each solver, its flag, and the size of the largest script that it gets. cvc5 needs many seconds
/// for a megabyte, so only the campaigns give it everything.
type Solvers = [(&'static str, &'static str, u64); 2];
const QUICK: Solvers = [
    ("z3", "-smt2", u64::MAX),
    ("cvc5", "--incremental", 450_000),
];
const THOROUGH: Solvers = [QUICK[0], (QUICK[1].0, QUICK[1].1, u64::MAX)];

/// `OGCERT_SEED`, or 1.
fn seed() -> u64 {
    std::env::var("OGCERT_SEED").map_or(1, |seed| seed.parse().expect("OGCERT_SEED is a number"))
}

/// Adds `count` outlines to the folder `in`. `kind` is empty, `--valid`, or outlines to mutate.
fn generate(scratch: &Scratch, count: usize, kind: &str) {
    let command = format!("generate --seed {} --count {count} --out in {kind}", seed());
    scratch.run(command.trim_end()).exits(0);
}

/// Random outlines, valid ones and mutants, in these numbers.
fn small_share([random, valid, mutants]: [usize; 3]) -> Scratch {
    let scratch = Scratch::new();
    generate(&scratch, random, "");
    generate(&scratch, valid, "--valid");
    generate(
        &scratch,
        mutants,
        "@/examples/message_passing.og @/examples/spinlock.og",
    );
    scratch
}

fn verdicts(entry: &Value) -> Vec<&str> {
    let obligations = entry["obligations"].as_array().unwrap().iter();
    obligations
        .map(|obligation| obligation["verdict"].as_str().unwrap())
        .collect()
}

/// Compares each solver with the checker on every obligation in `paths`, and counts those that
/// are valid and invalid.
fn compare_with_solvers(scratch: &Scratch, paths: &str, solvers: Solvers) -> [usize; 2] {
    let outlines = scratch.run(&format!("check --json {paths}")).outlines();
    scratch
        .run(&format!("export --format smtlib --out smt {paths}"))
        .exits(0);
    for (solver, flag, largest) in solvers.into_iter().filter(|(solver, ..)| installed(solver)) {
        for entry in &outlines {
            let file = Path::new(entry["file"].as_str().unwrap());
            let script = format!("smt/{}.smt2", file.file_stem().unwrap().display());
            if scratch.path(&script).metadata().unwrap().len() > largest {
                continue;
            }
            let run = finish(scratch.program(solver).args([flag, &script])).exits(0);
            let answers = run.out.lines().map(|answer| match answer {
                "unsat" => "valid",
                "sat" => "invalid",
                other => other,
            });
            let source = std::fs::read_to_string(scratch.path("").join(file)).unwrap();
            assert_eq!(
                answers.collect::<Vec<_>>(),
                verdicts(entry),
                "{solver} on {file:?}:\n{source}"
            );
        }
    }
    ["valid", "invalid"].map(|word| {
        outlines
            .iter()
            .flat_map(verdicts)
            .filter(|verdict| *verdict == word)
            .count()
    })
}

fn compare_with_isabelle(scratch: &Scratch) {
    let run = scratch
        .run_with_library("crosscheck in --no-cache")
        .exits(0)
        .prints("0 rejected, 0 not-run");
    println!("{}", run.out.lines().last().unwrap());
}

#[test]
fn solvers_agree_on_the_examples_the_faulty_outlines_and_the_edge_cases() {
    let [valid, invalid] = compare_with_solvers(
        &Scratch::new(),
        "@/examples @/tests/outlines/invalid @/tests/outlines/edge",
        QUICK,
    );
    assert!(valid > 500 && invalid >= 8);
}

#[test]
fn solvers_agree_on_generated_outlines() {
    let [valid, invalid] = compare_with_solvers(&small_share([50, 6, 8]), "in", QUICK);
    assert!(
        valid > 300 && invalid > 200,
        "{valid} valid, {invalid} invalid"
    );
}

#[test]
fn solvers_agree_where_a_carried_view_is_ordered_against_writes() {
    let scratch = Scratch::new();
    // The views on `y` see only the last write to `x`, so they are that write.
    scratch.write(
        "in/last.og",
        "shared x, y; thread 1 { skip; }
         post {| (forall w on y. forall u on x. visible(u, w) -> last(u)) && [x =_1 1]
                 -> forall w on y. [x =_w 1] |}",
    );
    // A view may lie between the first write and the last.
    scratch.write(
        "in/between.og",
        "shared x, y; thread 1 { skip; }
         post {| (forall w on y. forall u on x. visible(u, w) -> val(u) = 1) && [x =_1 1]
                 -> forall w on y. [x =_w 1] |}",
    );
    assert_eq!(compare_with_solvers(&scratch, "in", THOROUGH)[1], 1);
}

#[test]
fn a_script_says_where_sat_is_inconclusive() {
    let scratch = Scratch::new();
    let outline =
        |pre: &str| format!("shared x, y; pre {{| forall w on x. {pre} |}} thread 1 {{ skip; }}");
    scratch.write(
        "in/alternating.og",
        &outline("exists u on y. val(u) = val(w)"),
    );
    scratch.write("in/closed.og", &outline("val(w) = 1 -> [y ~_1 2]"));
    scratch.run("export in --format smtlib --out smt").exits(0);
    assert_eq!(
        scratch
            .read("smt/alternating.smt2")
            .matches("inconclusive")
            .count(),
        1
    );
    assert!(!scratch.read("smt/closed.smt2").contains("inconclusive"));
}

#[test]
fn isabelle_agrees_on_generated_outlines() {
    if installed("isabelle") {
        compare_with_isabelle(&small_share([4, 8, 1]));
    }
}

#[test]
#[ignore = "takes many minutes"]
fn two_thousand_obligations() {
    assert!(["isabelle", "z3", "cvc5"].into_iter().all(installed));
    let scratch = Scratch::new();
    let examples = scratch.run("check @/examples --json").outlines();
    generate(&scratch, examples.len(), "@/examples");
    // A mutant's obligations are nearly all valid. A random outline has nine, over half invalid.
    let of_mutants = examples.iter().flat_map(verdicts).count();
    generate(&scratch, of_mutants.max(1800) / 9, "");
    let [valid, invalid] = compare_with_solvers(&scratch, "in", THOROUGH);
    println!("z3 and cvc5 agree on {valid} valid and {invalid} invalid obligations");
    assert!(valid + invalid >= 2000 && 4 * invalid >= valid + invalid);
    compare_with_isabelle(&scratch);
}

#[test]
#[ignore = "takes many minutes"]
fn five_hundred_valid_outlines() {
    assert!(["isabelle", "z3", "cvc5"].into_iter().all(installed));
    let scratch = Scratch::new();
    generate(&scratch, 500, "--valid");
    assert_eq!(compare_with_solvers(&scratch, "in", THOROUGH)[1], 0);
    compare_with_isabelle(&scratch);
}
