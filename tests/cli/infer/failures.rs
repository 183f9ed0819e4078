//! False claims, and claims that inference cannot prove.

use super::{INFER, run_on_text};
use crate::new_scratch;
use test_support::{assert_contains, corpus};

#[test]
fn a_trace_refutes_the_specification_of_every_twin() {
    let twins = corpus::fixed_twins();
    assert_eq!(twins.len(), corpus::case_study_programs().len());
    for twin in twins {
        let out = new_scratch()
            .run_on(INFER, &[&twin])
            .expect_status(1)
            .stdout;
        assert!(
            out.contains("breaks `post`") || out.contains("breaks `exclusive`"),
            "{out}"
        );
        assert_contains(&out, "A shortest trace:");
    }
}

#[test]
fn a_false_assertion_of_the_users_is_refuted_and_not_dropped() {
    let text = "shared x = 0; local r; thread 1 { x := 1; } thread 2 { r <- x; {| r = 0 |} }";
    assert_contains(
        &run_on_text("infer", text).expect_status(1).stdout,
        "an execution breaks this assertion",
    );
}

#[test]
fn what_cannot_be_proved_gives_a_marked_outline_that_loads() {
    // The claim needs the parity of `x`, which no assertion can state.
    let text = "model sc; const n; shared x = 0; local i = 0, odd = 1;
                thread 1 { while i < n { i := i + 1; if i > 3 { x := x + 2; } else { x := x - 4; } } }
                thread 2 { while odd < n { odd := odd + 2; } }
                post {| x != odd |}";
    let printed = run_on_text("infer --timeout 3", text).expect_status(3);
    assert!(
        printed
            .stdout
            .starts_with("// PARTIAL OUTLINE, NOT A PROOF"),
        "{}",
        printed.stdout
    );
    assert_contains(&printed.stderr, "no valid outline");
    assert_contains(&printed.stdout, "// Not proved: `post`.");
    run_on_text("check", &printed.stdout).expect_status(1);
}

#[test]
fn bad_input_is_reported_with_its_place() {
    assert_contains(
        &run_on_text("infer", "thread 1 { x := 1; }")
            .expect_status(2)
            .stderr,
        "program.og:1:12",
    );
    run_on_text("infer --timeout 0", "thread 1 { skip; }").expect_status(2);
}

#[test]
fn a_precondition_that_nothing_meets_gets_the_warning_of_check() {
    let text = "shared x = 0; local r; pre {| [x =_1 1] |} thread 1 { r <- x; } post {| r = 99 |}";
    run_on_text("infer", text)
        .expect_status(0)
        .expect_stderr("no initial state satisfies `pre`");
}

#[test]
fn a_partial_outline_says_that_post_is_what_is_open() {
    let printed = new_scratch()
        .run("infer --timeout 1 @/tests/infer/hard/two_round_barrier.og")
        .expect_status(3);
    assert_contains(&printed.stdout, "// Not proved: `post`.");
}
