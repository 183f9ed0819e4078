//! `run` on outlines.

use crate::support::{ROOT, Scratch, assert_has};
use serde_json::{Value, json};

const RELAXED: &str = "@/tests/outlines/invalid/message_passing_relaxed_write.og";

fn entries(out: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(out).unwrap()["runs"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn no_reachable_state_of_an_example_breaks_a_claim() {
    let scratch = Scratch::new();
    let mut examples = scratch.list(&format!("{ROOT}/examples"));
    examples.retain(|path| path.extension().is_some_and(|extension| extension == "og"));
    assert!(examples.len() >= 9);
    for example in examples {
        let name = example.file_name().unwrap().to_str().unwrap();
        let entry = &entries(
            &scratch
                .ogcert(&format!("run @/examples/{name} --json"), 0)
                .out,
        )[0];
        assert_eq!(entry["violations"], json!([]), "{name}");
        assert_ne!(entry["outcomes"], json!([]), "{name}");
    }
}

#[test]
fn store_buffering_has_its_weak_outcome_but_not_under_sc() {
    let program = "shared x = 0, y = 0; local a, b; thread 1 { x := 1; a <- y; } thread 2 { y := 1; b <- x; }";
    let outcomes = |text: &str| {
        let out = Scratch::with("t.og", text).ogcert("run t.og", 0).out;
        assert_has(&out, "complete search");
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
    let out = Scratch::new()
        .ogcert("run @/tests/outlines/invalid/peterson_without_swap.og", 1)
        .out;
    assert_has(
        &out,
        "after 10 steps, thread 1 is at `cs1` and thread 2 is at `cs2`",
    );
    assert_has(&out, "10. T2: ");
}

#[test]
fn a_weak_outline_of_a_right_program_runs_clean() {
    let out = Scratch::new()
        .ogcert(
            "run @/tests/outlines/invalid/peterson_forgets_covered.og",
            0,
        )
        .out;
    assert_has(&out, "no claim broken (complete search");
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
    assert_has(
        &Scratch::with("t.og", program).ogcert("run t.og", 1).out,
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
    assert_has(
        &Scratch::with("t.og", &program).ogcert("run t.og", 0).out,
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
        let scratch = Scratch::with("t.og", &program(unlock));
        let out = scratch.ogcert("run t.og --max-states 50000", status).out;
        assert_has(&out, "complete search");
    }
}

#[test]
fn a_limit_gives_no_answer_and_says_what_was_covered() {
    let scratch = Scratch::with(
        "t.og",
        "local r = 1; thread 1 { while r > 0 { r := 1000 * r; } }",
    );
    let out = scratch.ogcert("run t.og --max-states 50", 3).out;
    assert_has(
        &out,
        "partial search: stopped by `--max-states` after 50 states, 49 steps deep",
    );
    assert_has(
        &scratch.ogcert("run t.og --max-memory 1", 3).out,
        "stopped by `--max-memory`",
    );
    let entry = &entries(&scratch.ogcert("run t.og --max-states 50 --json", 3).out)[0];
    assert_eq!(
        (&entry["complete"], &entry["limit"]),
        (&json!(false), &json!("states"))
    );
    scratch.ogcert("run t.og --max-states 0", 2);
}

#[test]
fn open_start_states_are_listed_and_never_called_complete() {
    let scratch = Scratch::with(
        "t.og",
        "const n; shared x = n; local r; thread 1 { r <- x; } post {| r = n |}",
    );
    let out = scratch.ogcert("run t.og", 0).out;
    assert_has(
        &out,
        "Start states tried (`pre` may allow others that behave differently):\n    n = 0\n",
    );
    assert_has(&out, "start states tried only");
    assert!(!out.contains("complete"), "{out}");
}

#[test]
fn a_start_state_that_breaks_a_first_assertion_is_found() {
    let scratch = Scratch::with(
        "t.og",
        "shared x; pre {| [x ~_1 0] |} thread 1 { {| [x =_1 0] |} skip; }",
    );
    assert_has(
        &scratch.ogcert("run t.og", 1).out,
        "breaks this assertion, after 0 steps",
    );
}

#[test]
fn a_program_without_outcomes_says_why() {
    let run = |text| Scratch::with("t.og", text).ogcert("run t.og", 0).out;
    assert_has(
        &run("local r = 0; thread 1 { await r = 1; }"),
        "each blocks or loops for ever",
    );
    assert_has(
        &run("local r = 0; pre {| r = 1 |} thread 1 { skip; }"),
        "No state meets `pre`",
    );
}

#[test]
fn json_gives_each_broken_claim_with_its_trace() {
    let out = Scratch::with("bad.og", "thread")
        .ogcert(&format!("run {RELAXED} bad.og --json"), 2)
        .out;
    let [run, bad] = &entries(&out)[..] else {
        panic!("{out}")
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
    let scratch = Scratch::new();
    let draw = format!("run {RELAXED} --svg trace.svg");
    scratch.ogcert(&draw, 1);
    scratch.ogcert(&draw, 1);
    let svg = scratch.read("trace.svg");
    assert!(svg.starts_with("<svg xmlns="));
    assert_has(&svg, "r2 &#60;- d");
    let edited = svg.replace("#111", "#222");
    scratch.write("trace.svg", &edited);
    assert_has(&scratch.ogcert(&draw, 2).err, "not overwritten");
    assert_eq!(scratch.read("trace.svg"), edited);
    scratch.ogcert("run @/examples --svg all.svg", 2);
}

#[test]
fn only_the_end_of_a_very_long_trace_is_kept() {
    let program = "shared x = 0; local i = 0;
        thread 1 { while i < 5000 { x := i; i := i + 1; } } post {| i = 0 |}";
    let out = Scratch::with("t.og", program).ogcert("run t.og", 1).out;
    assert_has(&out, "breaks `post`, after 15001 steps");
    assert_has(&out, "after 14501 steps, without old writes");
    assert_has(&out, "15001. T1: i < 5000 is false");
}
