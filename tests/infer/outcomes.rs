//! False claims, and claims that inference cannot prove.

use crate::corpus;
use crate::support::{PATIENCE, assert_has, ogcert, on_text};

#[test]
fn a_trace_refutes_the_specification_of_every_twin() {
    let twins = corpus::files("tests/outlines/twins", "og");
    assert_eq!(
        twins.len(),
        corpus::files("tests/infer/programs", "og").len()
    );
    for twin in twins {
        let out = ogcert(&["infer", "--timeout", PATIENCE], &[&twin], 1).out;
        assert!(
            out.contains("breaks `post`") || out.contains("breaks `exclusive`"),
            "{out}"
        );
        assert_has(&out, "A shortest trace:");
    }
}

#[test]
fn a_false_assertion_of_the_users_is_refuted_and_not_dropped() {
    let text = "shared x = 0; local r; thread 1 { x := 1; } thread 2 { r <- x; {| r = 0 |} }";
    assert_has(
        &on_text(&["infer"], text, 1).out,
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
    let printed = on_text(&["infer", "--timeout", "3"], text, 3);
    assert!(
        printed.out.starts_with("// PARTIAL OUTLINE, NOT A PROOF"),
        "{}",
        printed.out
    );
    assert_has(&printed.err, "no valid outline");
    on_text(&["check"], &printed.out, 1);
}

#[test]
fn bad_input_is_reported_with_its_place() {
    assert_has(
        &on_text(&["infer"], "thread 1 { x := 1; }", 2).err,
        "program.og:1:12",
    );
    on_text(&["infer", "--timeout", "0"], "thread 1 { skip; }", 2);
}
