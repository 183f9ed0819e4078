//! `model rc11`: fences, every order, plain locations and races, through each command.

use crate::{new_scratch, scratch_with};
use test_support::{Tool, assert_contains};

const VALID: &str = "@/tests/outlines/rc11/valid";
const BARE: &str = "@/tests/outlines/rc11/bare";
const FALSE: &str = "@/tests/outlines/rc11/false";

/// `pre` says more of the ghost than what it starts as, so no claim is about the program.
const CONSTRAINED_GHOST: &str = "model rc11; nonatomic d = 0; aux g; pre {| g > 0 |}
    thread 1 { {| owns(1, d) |} d := 1; }";

/// Store buffering in which each thread's accesses have one order.
fn store_buffering(order_of_last_read: &str) -> String {
    format!(
        "model rc11; shared x = 0, y = 0; local r, s;
         thread 1 {{ x :=^SC 1; r <-^SC y; }}
         thread 2 {{ y :=^SC 1; s <-^{order_of_last_read} x; }}
         post {{| r = 1 || s = 1 |}}"
    )
}

#[test]
fn the_valid_outlines_are_valid_and_those_with_plain_data_claim_no_race() {
    let scratch = new_scratch();
    let checked = scratch.run(&format!("check {VALID}")).expect_status(0);
    assert_eq!(checked.stdout.matches(": valid").count(), 4);
    assert_eq!(checked.stdout.matches("post; no race").count(), 2);
}

#[test]
fn the_outline_in_the_manual_is_valid() {
    let page = include_str!("../../docs/rc11.md");
    let outline = page.split("```").nth(1).unwrap().trim_start_matches("og");
    scratch_with("t.og", outline)
        .run("check t.og")
        .expect_status(0)
        .expect_stdout("post; no race");
}

#[test]
fn inference_finds_the_views_of_fences() {
    let scratch = new_scratch();
    let found = scratch
        .run(&format!("infer {BARE}/message_passing_fences.og"))
        .expect_status(0);
    assert_contains(&found.stdout, "acq(2)");
    scratch.write("t.og", found.stdout);
    scratch.run("check t.og").expect_status(0);
}

#[test]
fn each_false_program_gets_a_trace_and_no_bare_one_does() {
    let scratch = new_scratch();
    let runs = scratch.run(&format!("run {FALSE} --json")).runs();
    assert_eq!(runs.len(), 4);
    for run in runs {
        assert_eq!(run["verdict"], "broken", "{run}");
        assert!(!run["violations"][0]["trace"].as_array().unwrap().is_empty());
    }
    scratch.run(&format!("run {BARE}")).expect_status(0);
}

#[test]
fn a_race_is_shown_as_two_accesses_and_what_is_missing() {
    let shown = new_scratch()
        .run(&format!("run {FALSE}/message_passing_fences.og"))
        .expect_status(1);
    let text = shown.stdout + &shown.stderr;
    assert_contains(&text, "this write by thread 1 does not happen before");
    assert_contains(&text, "thread 2 is about to access `d`");
    assert_contains(&text, "an acquire is missing");
}

#[test]
fn a_plain_write_must_own_its_location_and_a_plain_read_must_see_the_last_write() {
    let outline = |before: &str, access: &str| {
        format!(
            "model rc11; nonatomic d = 0; local r, s;
             thread 1 {{ {{| {before} |}} {access} }} thread 2 {{ await false {{ s <- d; }} }}"
        )
    };
    for (before, access, verdict) in [
        ("[d =_1 0]", "r <- d;", "valid"),
        ("[d ~_1 0]", "r <- d;", "invalid"),
        ("owns(1, d)", "d := 1;", "valid"),
        ("[d =_1 0]", "d := 1;", "invalid"),
    ] {
        let scratch = scratch_with("t.og", &outline(before, access));
        let entry = scratch.run("check t.og --json").outlines().remove(0);
        let obligations = entry["obligations"].as_array().unwrap();
        let race = obligations.iter().find(|found| found["kind"] == "race");
        assert_eq!(race.unwrap()["verdict"], verdict, "{before} {access}");
    }
}

#[test]
fn one_weaker_access_costs_a_location_its_seq_cst_with_a_warning() {
    let strong = scratch_with("t.og", &store_buffering("SC"));
    assert_eq!(strong.run("run t.og").expect_status(0).stderr, "");
    scratch_with("t.og", &store_buffering("A"))
        .run("run t.og")
        .expect_status(1)
        .expect_stderr("the `seq_cst` accesses to `x` count only as release and acquire");
}

#[test]
fn bad_input_gets_an_error_that_names_the_cure() {
    let with_model = |step: &str| {
        format!("model rc11; shared x = 0; nonatomic d = 0; thread 1 {{ {step} skip; }}")
    };
    for (outline, cure) in [
        (with_model("x :=^A 1;"), "use one of `X`, `R`, `SC`"),
        (with_model("cas^RA/R(x, 0, 1);"), "one of `X`, `A`, `SC`"),
        (with_model("swap(d, 1);"), "or declare it with `shared`"),
        (with_model("d :=^R 1;"), "or declare it with `shared`"),
        (with_model("{| [d =_sc 0] |}"), "use a thread's view"),
        ("thread 1 { fence^SC; }".into(), "declare `model rc11;`"),
        ("nonatomic d; thread 1 { }".into(), "declare `model rc11;`"),
    ] {
        scratch_with("t.og", &outline)
            .run("check t.og")
            .expect_status(2)
            .expect_stderr(cure);
    }
}

#[test]
fn its_words_are_still_free_as_names() {
    let outline = "model rc11; shared x = 0; local fence, seen, owns, acq, nonatomic;
        thread 1 { fence := 1; fence^A; seen <- x; owns := seen; acq := owns; nonatomic := acq; }";
    scratch_with("t.og", outline)
        .run("check t.og")
        .expect_status(0);
}

#[test]
fn reports_and_figures_show_fences_and_races() {
    let scratch = new_scratch();
    let outline = format!("{VALID}/message_passing_fences.og");
    for command in ["report --out html", "export --format latex --out tex"] {
        scratch
            .run(&format!("{command} {outline}"))
            .expect_status(0);
    }
    assert_contains(&scratch.read("html/message_passing_fences.html"), "race");
    assert_contains(&scratch.read("tex/message_passing_fences.tex"), "acq");
}

#[test]
fn race_freedom_is_no_claim_about_the_program_where_pre_constrains_a_ghost() {
    let scratch = scratch_with("t.og", CONSTRAINED_GHOST);
    scratch
        .run("check t.og")
        .expect_stdout("no race (of the outline only");
    scratch.run("export t.og --out out").expect_status(0);
    assert!(!scratch.read("out/t_Statement.thy").contains("race_free"));
}

#[test]
fn isabelle_confirms_the_valid_outlines() {
    if Tool::Isabelle.is_available() {
        let proved = scratch_with("t.og", CONSTRAINED_GHOST)
            .run_with_library(&format!("prove {VALID} t.og --no-cache"))
            .expect_status(0);
        assert_eq!(proved.stdout.matches("confirmed").count(), 5);
    }
}
