//! The case studies for any number of threads, in `examples/algorithms`.

use super::{INFER, affordable, infer_and_check};
use crate::new_scratch;
use test_support::corpus::{self, Algorithm};
use test_support::{Tool, assert_contains, read_text, report_skipped};

fn affordable_algorithms(quick: &[&str]) -> Vec<Algorithm> {
    affordable(corpus::algorithms(), |_, algorithm| {
        quick.contains(&algorithm.name())
    })
}

#[test]
fn each_is_valid_and_its_claims_are_about_its_program() {
    for algorithm in affordable_algorithms(&["ticket_lock", "clh_lock", "treiber_stack"]) {
        let checked = new_scratch()
            .run_on("check", &[algorithm.outline])
            .expect_status(0)
            .expect_stdout("(for all ");
        assert!(
            !checked.stdout.contains("of the outline only"),
            "{}",
            checked.stdout
        );
        assert_eq!(checked.stderr, "");
    }
}

#[test]
fn each_twin_gets_a_trace() {
    for algorithm in affordable_algorithms(&["arc", "call_once", "treiber_stack"]) {
        let refuted = new_scratch()
            .run_on(INFER, &[algorithm.twin])
            .expect_status(1);
        assert_contains(&refuted.stdout, "A shortest trace:");
    }
}

#[test]
fn each_twin_differs_from_the_program_in_one_order() {
    let code = |text: &str| {
        let lines = text.lines().filter(|line| !line.starts_with("//"));
        Vec::from_iter(lines.map(str::to_owned))
    };
    let bare = Vec::from_iter(corpus::algorithms().into_iter().filter(Algorithm::is_bare));
    assert_eq!(bare.len(), 5);
    for Algorithm { program, twin, .. } in bare {
        let [program, twin] = [program, twin].map(|file| code(&read_text(file)));
        let changed = Vec::from_iter(program.iter().zip(&twin).filter(|(old, new)| old != new));
        assert!(
            matches!(changed[..], [(old, _)] if old.contains('^')),
            "{changed:?}"
        );
    }
}

#[test]
fn inference_finds_an_outline_for_each() {
    for algorithm in affordable_algorithms(&["seqlock"]) {
        infer_and_check(&read_text(algorithm.program)).expect_stderr("(for all ");
    }
}

/// All thirteen would take too much of the time that CI has. The benchmark proves them all.
#[test]
fn isabelle_confirms_some() {
    if cfg!(debug_assertions) {
        return report_skipped("the proofs of the algorithms need `cargo test --release`");
    }
    if Tool::Isabelle.is_available() {
        let prove =
            "prove --json @/examples/algorithms/ticket_lock.og @/examples/algorithms/clh_lock.og";
        let proved = new_scratch().run_with_library(prove).expect_status(0);
        assert_eq!(proved.outline_fields("isabelle"), ["confirmed"; 2]);
    }
}
