//! The kinds of program that inference proves.

use crate::corpus::{self, atoms, read};
use crate::support::{PATIENCE, assert_has, infer, ogcert, small_programs};
use std::path::Path;

/// Fails if a bare program gets more than twice the atoms of its outline in `examples/`.
fn assert_short(bare: &Path) {
    let (found, written) = (infer(&read(bare)), atoms(&read(&corpus::example(bare))));
    assert!(
        atoms(&found.out) <= 2 * written,
        "over 2 * {written} atoms:\n{}",
        found.out
    );
    assert_has(&found.err, &format!("added {} atom", atoms(&found.out)));
}

#[test]
fn the_papers_small_programs_get_short_outlines() {
    small_programs().iter().for_each(|bare| assert_short(bare));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "takes minutes without `--release`")]
fn all_the_papers_programs_get_short_outlines() {
    let programs = corpus::files("tests/outlines/bare", "og");
    assert_eq!(programs.len(), 6);
    programs.iter().for_each(|bare| assert_short(bare));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "takes minutes without `--release`")]
fn every_case_study_gets_an_outline() {
    for bare in corpus::files("tests/infer/programs", "og") {
        assert_has(&infer(&read(&bare)).err, "valid");
    }
}

#[test]
fn forbidden_litmus_outcomes_get_an_outline() {
    let tests = corpus::forbidden_outcomes();
    assert!(tests.len() > 50);
    for test in tests.iter().step_by(6) {
        assert_has(
            &ogcert(&["infer", "--timeout", PATIENCE], &[test], 0).err,
            "valid",
        );
    }
}

#[test]
fn data_that_is_overwritten_after_the_flag_needs_the_view_of_a_write() {
    let found = infer(
        "shared x = 0, y = 0; local r, s;
         thread 1 { x := 1; y :=^R 1; x := 2; }
         thread 2 { r <-^A y; s <- x; }
         post {| r = 1 -> s != 0 |}",
    );
    assert_has(&found.out, "visible(w2, w)");
}

#[test]
fn a_constant_stays_symbolic() {
    let found = infer(
        "const n; shared d = 0, f = 0; local r, s;
         thread 1 { d := n + 1; f :=^R 1; }
         thread 2 { do { r <-^A f; } until r = 1 s <- d; }
         post {| s > n |}",
    );
    assert_has(&found.out, "n + 1");
}

#[test]
fn a_loop_over_a_constant_gets_its_invariant() {
    let found = infer(
        "model sc; const n; shared x = 0; local i = 0; pre {| n >= 0 |}
         thread 1 { while i < n { x := x + 2; i := i + 1; } }
         post {| x = 2 * n |}",
    );
    assert_has(&found.out, "inv");
}

#[test]
fn two_increments_need_ghosts_with_new_names() {
    let found = infer(
        "model sc; shared x = 0; local x_by1, after1, after2, phase1;
         thread 1 { x := x + 1; } thread 2 { x := x + 1; }
         post {| x = 2 |}",
    );
    assert_has(&found.out, "\naux ");
    assert_has(&found.out, "atomic { x := x + 1; ");
}

#[test]
fn a_lock_under_sc_needs_to_know_where_the_other_thread_is() {
    let thread = |t| format!("thread {t} {{ await m = 0 {{ m := 1; }} cs{t}: skip; m := 0; }}");
    let text = format!(
        "model sc; shared m = 0; {} {} exclusive cs1, cs2;",
        thread(1),
        thread(2)
    );
    assert_has(&infer(&text).out, "aux after");
}

#[test]
fn a_test_on_a_shared_flag_needs_to_know_who_wrote_last() {
    let found = infer(
        "model sc; shared a = 0, b = 0;
         thread 1 { a := 1; if b = 0 { cs1: skip; } a := 0; }
         thread 2 { b := 1; if a = 0 { cs2: skip; } b := 0; }
         exclusive cs1, cs2;",
    );
    assert_has(&found.out, "writer := 1");
}
