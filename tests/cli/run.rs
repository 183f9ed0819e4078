//! `run` on outlines.

use crate::{new_scratch, scratch_with};
use serde_json::json;
use test_support::assert_contains;

const RELAXED_WRITE: &str = "@/tests/outlines/invalid/message_passing_relaxed_write.og";

#[test]
fn no_reachable_state_of_an_example_breaks_a_claim() {
    let scratch = new_scratch();
    let examples = test_support::corpus::fixed_examples();
    assert!(examples.len() >= 9);
    for example in examples {
        let name = example.file_name().unwrap().to_str().unwrap();
        let entry = &scratch
            .run(&format!("run @/examples/{name} --json"))
            .expect_status(0)
            .runs()[0];
        assert_eq!(entry["violations"], json!([]), "{name}");
        assert_ne!(entry["outcomes"], json!([]), "{name}");
    }
}

#[test]
fn store_buffering_has_its_weak_outcome_but_not_under_sc() {
    let program = "shared x = 0, y = 0; local a, b; thread 1 { x := 1; a <- y; } thread 2 { y := 1; b <- x; }";
    let outcomes = |text: &str| {
        let out = scratch_with("t.og", text)
            .run("run t.og")
            .expect_status(0)
            .stdout;
        assert_contains(&out, "complete search");
        [
            "a = 0, b = 0",
            "a = 0, b = 1",
            "a = 1, b = 0",
            "a = 1, b = 1",
        ]
        .map(|outcome| out.contains(outcome))
    };
    assert_eq!(outcomes(program), [true; 4]);
    assert_eq!(
        outcomes(&format!("model sc; {program}")),
        [false, true, true, true]
    );
}

#[test]
fn peterson_without_a_swap_lets_both_threads_in() {
    let out = new_scratch()
        .run("run @/tests/outlines/invalid/peterson_without_swap.og")
        .expect_status(1)
        .stdout;
    assert_contains(
        &out,
        "after 10 steps, thread 1 is at `cs1` and thread 2 is at `cs2`",
    );
    assert_contains(&out, "10. T2: ");
}

#[test]
fn a_weak_outline_of_a_right_program_runs_clean() {
    let out = new_scratch()
        .run("run @/tests/outlines/invalid/peterson_forgets_covered.og")
        .expect_status(0)
        .stdout;
    assert_contains(&out, "no claim broken (complete search");
}

#[test]
fn a_trace_shows_writes_views_and_what_a_release_carries() {
    let program = "shared d = 0, f = 0; local r = 0;
        thread 1 { d := 5; f :=^R 1; } thread 2 { r <-^A f; } post {| r = 0 |}";
    let expected = "
    start
        d | 0 [T1 T2]
        f | 0 [T1 T2]
        r = 0
    1. T1: d := 5
        d | 0 [T2] --> 5 [T1]
        f | 0 [T1 T2]
        r = 0
    2. T1: f :=^R 1
        d | 0 [T2] --> 5 [T1]
        f | 0 [T2] --> 1^R {d:5} [T1]
        r = 0
    3. T2: r <-^A f (reads 1)
        d | 0 --> 5 [T1 T2]
        f | 0 --> 1^R {d:5} [T1 T2]
        r = 1
";
    assert_contains(
        &scratch_with("t.og", program)
            .run("run t.og")
            .expect_status(1)
            .stdout,
        expected,
    );
}

#[test]
fn a_lock_that_spins_on_a_swap_has_finitely_many_states() {
    let thread = |t| {
        format!(
            "local r{t}; thread {t} {{ do {{ r{t} <- swap(l, 1); }} until r{t} = 0 cs{t}: l :=^R 0; }}"
        )
    };
    let program = format!(
        "shared l = 0; {} {} exclusive cs1, cs2;",
        thread(1),
        thread(2)
    );
    assert_contains(
        &scratch_with("t.og", &program)
            .run("run t.og")
            .expect_status(0)
            .stdout,
        "complete search",
    );
}

#[test]
fn spinning_on_a_swap_ends_even_while_another_thread_reads() {
    let program = |unlock| {
        format!(
            "shared l = 0, c = 0; local a, b, d, e, f, g;
            thread 1 {{ do {{ a <- swap(l, 1); }} until a = 0 b <- c; c := b + 1; {unlock} }}
            thread 2 {{ do {{ d <- swap(l, 1); }} until d = 0 e <- c; c := e + 1; l :=^R 0; }}
            thread 3 {{ do {{ f <- cas(l, 0, 1); }} until f = 0 g <- c; c := g + 1; l :=^R 0; }}
            post {{| forall w on c. last(w) -> val(w) = 3 |}}"
        )
    };
    for (unlock, status) in [("l :=^R 0;", 0), ("l := 0;", 1)] {
        let scratch = scratch_with("t.og", &program(unlock));
        let out = scratch
            .run("run t.og --max-states 50000")
            .expect_status(status)
            .stdout;
        assert_contains(&out, "complete search");
    }
}

#[test]
fn a_limit_gives_no_answer_and_says_what_was_covered() {
    let scratch = scratch_with(
        "t.og",
        "local r = 1; thread 1 { while r > 0 { r := 1000 * r; } }",
    );
    let out = scratch
        .run("run t.og --max-states 50")
        .expect_status(3)
        .stdout;
    assert_contains(
        &out,
        "partial search: stopped by `--max-states` after 50 states, 49 steps deep",
    );
    assert_contains(
        &scratch
            .run("run t.og --max-memory 1")
            .expect_status(3)
            .stdout,
        "stopped by `--max-memory`",
    );
    let entry = &scratch
        .run("run t.og --max-states 50 --json")
        .expect_status(3)
        .runs()[0];
    assert_eq!(
        (&entry["complete"], &entry["limit"]),
        (&json!(false), &json!("states"))
    );
    scratch.run("run t.og --max-states 0").expect_status(2);
}

#[test]
fn open_start_states_are_listed_and_never_called_complete() {
    let scratch = scratch_with(
        "t.og",
        "const n; shared x = n; local r; thread 1 { r <- x; } post {| r = n |}",
    );
    let out = scratch.run("run t.og").expect_status(0).stdout;
    assert_contains(
        &out,
        "Start states tried (`pre` may allow others that behave differently):\n    n = 0\n",
    );
    assert_contains(&out, "start states tried only");
    assert!(!out.contains("complete"), "{out}");
}

#[test]
fn a_start_state_that_breaks_a_first_assertion_is_found() {
    let scratch = scratch_with(
        "t.og",
        "shared x; pre {| [x ~_1 0] |} thread 1 { {| [x =_1 0] |} skip; }",
    );
    assert_contains(
        &scratch.run("run t.og").expect_status(1).stdout,
        "breaks this assertion, after 0 steps",
    );
}

#[test]
fn a_program_without_outcomes_says_why() {
    let run = |text| {
        scratch_with("t.og", text)
            .run("run t.og")
            .expect_status(0)
            .stdout
    };
    assert_contains(
        &run("local r = 0; thread 1 { await r = 1; }"),
        "each blocks or loops for ever",
    );
    assert_contains(
        &run("local r = 0; pre {| r = 1 |} thread 1 { skip; }"),
        "No state meets `pre`",
    );
}

#[test]
fn json_gives_each_broken_claim_with_its_trace() {
    let finished = scratch_with("bad.og", "thread")
        .run(&format!("run {RELAXED_WRITE} bad.og --json"))
        .expect_status(2);
    let [run, bad] = &finished.runs()[..] else {
        panic!("{finished:?}")
    };
    assert_eq!(
        (&run["verdict"], &bad["verdict"]),
        (&json!("broken"), &json!("error"))
    );
    let post = run["violations"].as_array().unwrap().last().unwrap();
    assert_eq!(
        post["trace"].as_array().unwrap().last().unwrap()["read"],
        "0"
    );
}

#[test]
fn a_drawing_replaces_only_an_untouched_drawing() {
    let scratch = new_scratch();
    let draw = format!("run {RELAXED_WRITE} --svg trace.svg");
    scratch.run(&draw).expect_status(1);
    scratch.run(&draw).expect_status(1);
    let svg = scratch.read("trace.svg");
    assert!(svg.starts_with("<svg xmlns="));
    assert_contains(&svg, "r2 &#60;- d");
    let edited = svg.replace("#111", "#222");
    scratch.write("trace.svg", &edited);
    assert_contains(
        &scratch.run(&draw).expect_status(2).stderr,
        "not overwritten",
    );
    assert_eq!(scratch.read("trace.svg"), edited);
    scratch.run("run @/examples --svg all.svg").expect_status(2);
}

#[test]
fn only_the_end_of_a_very_long_trace_is_kept() {
    let program = "shared x = 0; local i = 0;
        thread 1 { while i < 5000 { x := i; i := i + 1; } } post {| i = 0 |}";
    let out = scratch_with("t.og", program)
        .run("run t.og")
        .expect_status(1)
        .stdout;
    assert_contains(&out, "breaks `post`, after 15001 steps");
    assert_contains(&out, "after 14501 steps, without old writes");
    assert_contains(&out, "15001. T1: i < 5000 is false");
}
