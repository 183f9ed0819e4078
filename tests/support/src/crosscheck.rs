//! Sets the checker against z3, cvc5 and Isabelle. See `docs/crosscheck.md`.

use crate::{Scratch, Tool, file_stem, run_to_end};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;

/// Each solver, with the flag under which it answers every query of a script.
const SOLVERS: [(Tool, &str); 2] = [(Tool::Z3, "-smt2"), (Tool::Cvc5, "--incremental")];

/// The bytes of the largest script that cvc5 is quick on. It needs many seconds for a megabyte.
const QUICK_FOR_CVC5: u64 = 450_000;

/// Which scripts cvc5 gets. z3 always gets all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cvc5Scripts {
    Small,
    All,
}

/// How many obligations have each verdict.
#[derive(Debug)]
pub struct VerdictCounts {
    pub valid: usize,
    pub invalid: usize,
}

/// Adds `count` outlines to the folder `in`. `kind` is flags of `generate`, or outlines to mutate.
pub fn generate_outlines(scratch: &Scratch, seed: u64, count: usize, kind: &str) {
    let command_line = format!("generate --seed {seed} --count {count} --out in {kind}");
    scratch.run(&command_line).expect_status(0);
}

/// The verdict on each obligation, from an outline's entry in the JSON of `check`.
pub fn obligation_verdicts(entry: &Value) -> Vec<&str> {
    let obligations = entry["obligations"].as_array().unwrap().iter();
    obligations
        .map(|obligation| obligation["verdict"].as_str().unwrap())
        .collect()
}

/// Panics unless each available solver agrees with the checker on every obligation in `paths`.
///
/// Where a script says that `sat` is inconclusive, that answer contradicts no verdict.
pub fn compare_with_solvers(scratch: &Scratch, paths: &str, cvc5: Cvc5Scripts) -> VerdictCounts {
    let outlines = scratch.run(&format!("check --json {paths}")).outlines();
    let export = format!("export --format smtlib --out smt {paths}");
    scratch.run(&export).expect_status(0);
    for (solver, flag) in SOLVERS
        .into_iter()
        .filter(|(solver, _)| solver.is_available())
    {
        for entry in &outlines {
            let file = entry["file"].as_str().unwrap();
            let script = format!("smt/{}.smt2", file_stem(Path::new(file)));
            let is_large = scratch.path(&script).metadata().unwrap().len() > QUICK_FOR_CVC5;
            if solver == Tool::Cvc5 && cvc5 == Cvc5Scripts::Small && is_large {
                continue;
            }
            let solved =
                run_to_end(scratch.program(solver.name()).args([flag, &script])).expect_status(0);
            let verdicts = obligation_verdicts(entry);
            let (text, mut expected) = (scratch.read(&script), verdicts.iter());
            let queries = text.split("(check-sat)");
            let answers = solved.stdout.lines().zip(queries).map(|(answer, query)| {
                match (answer, expected.next()) {
                    ("unsat", _) => "valid",
                    ("sat", Some(verdict)) if query.contains("inconclusive") => verdict,
                    ("sat", _) => "invalid",
                    (other, _) => other,
                }
            });
            assert_eq!(
                Vec::from_iter(answers),
                verdicts,
                "{solver:?} on {file}:\n{}",
                scratch.read(file)
            );
        }
    }
    let count = |wanted: &str| {
        let verdicts = outlines.iter().flat_map(obligation_verdicts);
        verdicts.filter(|verdict| *verdict == wanted).count()
    };
    VerdictCounts {
        valid: count("valid"),
        invalid: count("invalid"),
    }
}

/// Panics unless Isabelle confirms every verdict on the outlines in the folder `in`.
pub fn compare_with_isabelle(scratch: &Scratch) {
    let finished = scratch
        .run_with_library("crosscheck in --no-cache")
        .expect_status(0)
        .expect_stdout("0 rejected, 0 not-run");
    println!("{}", finished.stdout.lines().last().unwrap());
}

/// Panics unless z3 finds no counterexample at sizes 1 to 4 to an obligation in the folder `in` that is
/// valid for all sizes, and finds one to each invalid obligation at the size that the checker names.
pub fn compare_at_small_sizes(scratch: &Scratch) -> VerdictCounts {
    let mut counts = VerdictCounts {
        valid: 0,
        invalid: 0,
    };
    for entry in scratch.run("check --json in").outlines() {
        let (file, obligations) = (
            entry["file"].as_str().unwrap(),
            entry["obligations"].as_array().unwrap(),
        );
        let named = obligations
            .iter()
            .filter_map(|obligation| obligation["sizes"]["n"].as_str()?.parse::<u64>().ok());
        for size in BTreeSet::from_iter((1..=4).chain(named)) {
            let exported = scratch.run(&format!(
                "export --format smtlib --set n={size} --out smt {file}"
            ));
            // A size that the outline assumes away has no script.
            if exported.stderr.contains("the outline assumes") {
                continue;
            }
            exported.expect_status(0);
            let script = format!("smt/{}.smt2", file_stem(Path::new(file)));
            let (text, solved) = (
                scratch.read(&script),
                run_to_end(scratch.program("z3").arg(&script)).expect_status(0),
            );
            for (index, obligation) in obligations.iter().enumerate() {
                let queries = text.split("(check-sat)").zip(solved.stdout.lines());
                let mut refuting = queries.filter(|(query, answer)| {
                    query.contains(&format!("; Obligation {}:", index + 1)) && *answer == "sat"
                });
                let context = format!("{file}, obligation {}, n = {size}", index + 1);
                if obligation["verdict"] == "valid" {
                    assert!(
                        refuting.all(|(query, _)| query.contains("inconclusive")),
                        "{context}"
                    );
                } else if obligation["sizes"]["n"].as_str() == Some(&size.to_string())
                    && !needs_undeclared_element(obligation)
                {
                    assert!(refuting.next().is_some(), "{context}");
                    counts.invalid += 1;
                }
            }
        }
        counts.valid += obligations
            .iter()
            .filter(|obligation| obligation["verdict"] == "valid")
            .count();
    }
    counts
}

/// A script has only the declared elements, and such a counterexample has one more at either end.
fn needs_undeclared_element(obligation: &Value) -> bool {
    obligation["counterexample"].to_string().contains("[-1]")
}
