//! The kinds of program that inference proves.

use super::infer_and_check;
use test_support::assert_contains;

#[test]
fn data_that_is_overwritten_after_the_flag_needs_the_view_of_a_write() {
    let found = infer_and_check(
        "shared x = 0, y = 0; local r, s;
         thread 1 { x := 1; y :=^R 1; x := 2; }
         thread 2 { r <-^A y; s <- x; }
         post {| r = 1 -> s != 0 |}",
    );
    assert_contains(&found.stdout, "visible(w2, w)");
}

#[test]
fn a_constant_stays_symbolic() {
    let found = infer_and_check(
        "const n; shared d = 0, f = 0; local r, s;
         thread 1 { d := n + 1; f :=^R 1; }
         thread 2 { do { r <-^A f; } until r = 1 s <- d; }
         post {| s > n |}",
    );
    assert_contains(&found.stdout, "n + 1");
}

#[test]
fn a_loop_over_a_constant_gets_its_invariant() {
    let found = infer_and_check(
        "model sc; const n; shared x = 0; local i = 0; pre {| n >= 0 |}
         thread 1 { while i < n { x := x + 2; i := i + 1; } }
         post {| x = 2 * n |}",
    );
    assert_contains(&found.stdout, "inv");
}

#[test]
fn two_increments_need_ghosts_with_new_names() {
    let found = infer_and_check(
        "model sc; shared x = 0; local x_by1, after1, after2, phase1;
         thread 1 { x := x + 1; } thread 2 { x := x + 1; }
         post {| x = 2 |}",
    );
    assert_contains(&found.stdout, "\naux ");
    assert_contains(&found.stdout, "atomic { x := x + 1; ");
}

#[test]
fn a_lock_under_sc_needs_to_know_where_the_other_thread_is() {
    let thread = |t| format!("thread {t} {{ await m = 0 {{ m := 1; }} cs{t}: skip; m := 0; }}");
    let text = format!(
        "model sc; shared m = 0; {} {} exclusive cs1, cs2;",
        thread(1),
        thread(2)
    );
    assert_contains(&infer_and_check(&text).stdout, "aux after");
}

#[test]
fn a_test_on_a_shared_flag_needs_to_know_who_wrote_last() {
    let found = infer_and_check(
        "model sc; shared a = 0, b = 0;
         thread 1 { a := 1; if b = 0 { cs1: skip; } a := 0; }
         thread 2 { b := 1; if a = 0 { cs2: skip; } b := 0; }
         exclusive cs1, cs2;",
    );
    assert_contains(&found.stdout, "writer := 1");
}
