//! The checker against z3, cvc5 and Isabelle: a small share of `cargo xtask campaign`.

use crate::new_scratch;
use test_support::crosscheck::{
    Cvc5Scripts, VerdictCounts, compare_with_isabelle, compare_with_solvers, generate_outlines,
};
use test_support::{Scratch, Tool, number_from_environment};

/// A folder `in` with so many random outlines, valid ones and mutants, from `OGCERT_SEED`.
fn scratch_with_generated(random: usize, valid: usize, mutants: usize) -> Scratch {
    let (scratch, seed) = (new_scratch(), number_from_environment("OGCERT_SEED", 1));
    let originals = "@/examples/message_passing.og @/examples/spinlock.og";
    generate_outlines(&scratch, seed, random, "");
    generate_outlines(&scratch, seed, valid, "--valid");
    generate_outlines(&scratch, seed, mutants, originals);
    scratch
}

#[test]
fn solvers_agree_on_the_examples_the_faulty_outlines_and_the_edge_cases() {
    let VerdictCounts { valid, invalid } = compare_with_solvers(
        &new_scratch(),
        &format!(
            "{} @/tests/outlines/invalid @/tests/outlines/edge",
            test_support::corpus::fixed_example_arguments()
        ),
        Cvc5Scripts::Small,
    );
    assert!(valid > 500 && invalid >= 8);
}

#[test]
fn solvers_agree_on_generated_outlines() {
    let VerdictCounts { valid, invalid } =
        compare_with_solvers(&scratch_with_generated(50, 6, 8), "in", Cvc5Scripts::Small);
    assert!(
        valid > 300 && invalid > 200,
        "{valid} valid, {invalid} invalid"
    );
}

#[test]
fn solvers_agree_on_outlines_under_all_of_rc11() {
    let (scratch, seed) = (new_scratch(), number_from_environment("OGCERT_SEED", 1));
    generate_outlines(&scratch, seed, 12, "--rc11");
    generate_outlines(&scratch, seed, 6, "--rc11 --valid");
    let VerdictCounts { valid, invalid } = compare_with_solvers(
        &scratch,
        "in @/tests/outlines/rc11/valid",
        Cvc5Scripts::Small,
    );
    assert!(
        valid > 300 && invalid > 20,
        "{valid} valid, {invalid} invalid"
    );
}

#[test]
fn solvers_agree_where_a_carried_view_is_ordered_against_writes() {
    let scratch = new_scratch();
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
    assert_eq!(
        compare_with_solvers(&scratch, "in", Cvc5Scripts::All).invalid,
        1
    );
}

#[test]
fn a_script_says_where_sat_is_inconclusive() {
    let scratch = new_scratch();
    let outline =
        |pre: &str| format!("shared x, y; pre {{| forall w on x. {pre} |}} thread 1 {{ skip; }}");
    scratch.write(
        "in/alternating.og",
        outline("exists u on y. val(u) = val(w)"),
    );
    scratch.write("in/closed.og", outline("val(w) = 1 -> [y ~_1 2]"));
    scratch
        .run("export in --format smtlib --out smt")
        .expect_status(0);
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
    if Tool::Isabelle.is_available() {
        let scratch = scratch_with_generated(4, 8, 1);
        // Another seed gives these other file names.
        let seed = number_from_environment("OGCERT_SEED", 1) + 1;
        generate_outlines(&scratch, seed, 2, "--rc11");
        generate_outlines(&scratch, seed, 3, "--rc11 --valid");
        compare_with_isabelle(&scratch);
    }
}
