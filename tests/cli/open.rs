//! Products of variables, and the obligations that are left to the user.

use crate::{new_scratch, scratch_with};
use test_support::{Scratch, Tool, assert_contains, read_text};

const SQUARE: &str = include_str!("../outlines/open/square.og");
const USER_THEORY: &str = "out/square_Open.thy";

fn exported_square() -> Scratch {
    let scratch = scratch_with("square.og", SQUARE);
    scratch
        .run("export square.og --open --out out")
        .expect_status(0)
        .expect_stdout("which is yours");
    scratch
}

#[test]
fn a_product_is_invalid_only_on_a_counterexample_that_replays() {
    let cases = [
        ("r := a * b;", "r = a * b", "valid"),
        ("r := a * b;", "r >= 0", "invalid"),
        ("r := a * a;", "r != 9", "invalid"),
        ("r := a * (b * b);", "r <= a", "invalid"),
        ("r := a * a;", "r >= 0", "unknown"),
        ("r := a * b;", "r = b * a", "unknown"),
    ];
    for (command, claim, verdict) in cases {
        let text = format!("const a, b; local r; thread 1 {{ {command} {{| {claim} |}} }}");
        let run = scratch_with("a.og", &text).run("check a.og --json");
        assert_eq!(run.outline_fields("verdict"), [verdict], "{text}");
    }
}

#[test]
fn repeated_squaring_stops_at_a_limit() {
    let scratch = new_scratch();
    let squares = "r := r * r; ".repeat(7);
    scratch.write(
        "step.og",
        format!("local r; thread 1 {{ atomic {{ {squares} }} }}"),
    );
    scratch
        .run("check step.og")
        .expect_status(2)
        .expect_stderr("the limit on products");
    let endless = "local r = 2; thread 1 { while r > 0 { r := r * r; } } post {| false |}";
    scratch.write("loop.og", endless);
    scratch.run("run loop.og").expect_stdout("grew too large");
    scratch.run("infer loop.og --timeout 20").expect_status(3);
}

#[test]
fn without_open_an_undecided_outline_is_not_exported() {
    let scratch = scratch_with("square.og", SQUARE);
    scratch.run("export square.og --out out").expect_status(3);
    assert!(!scratch.path("out").exists());
}

#[test]
fn the_users_theory_is_never_overwritten() {
    let scratch = exported_square();
    let skeleton = scratch.read(USER_THEORY);
    assert_eq!(skeleton.matches("sorry").count(), 1);
    let mine = skeleton.replace("sorry", "by auto");
    assert_eq!(mine, read_text("tests/outlines/open/square_Open.thy"));
    scratch.write(USER_THEORY, &mine);
    let again = "export square.og --open --force --out out";
    let run = scratch.run(again).expect_status(0);
    assert_eq!(run.stderr, "");
    scratch.write("square.og", SQUARE.replace("r >= 0", "r > -1"));
    scratch
        .run(again)
        .expect_status(0)
        .expect_stderr("may not fit the outline")
        .expect_stderr("r > -1");
    assert_eq!(scratch.read(USER_THEORY), mine);
}

#[test]
fn with_takes_only_the_theory_that_export_began() {
    exported_square()
        .run("prove square.og --with out/square.thy")
        .expect_status(2)
        .expect_stderr("NAME_Open.thy");
}

#[test]
fn isabelle_takes_a_proof_by_hand_but_no_sorry_axiom_or_other_lemma() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = exported_square();
    let skeleton = scratch.read(USER_THEORY);
    let proved = skeleton.replace("sorry", "by auto");
    let with_preamble = |text: &str, preamble: &str| text.replacen("context", preamble, 1);
    let attempts = [
        ("a_proved", proved.clone()),
        ("b_sorry", skeleton.clone()),
        (
            "c_dirty",
            with_preamble(&skeleton, "declare [[quick_and_dirty]] context"),
        ),
        (
            "d_axiom",
            with_preamble(&proved, "axiomatization where unused: True context"),
        ),
        ("e_weaker", proved.replace(r"r \<ge> 0", "r = r")),
    ];
    let mut command_line = String::from("prove in --no-cache --json");
    for (name, text) in attempts {
        scratch.write(format!("in/{name}.og"), SQUARE);
        scratch.write(format!("{name}_Open.thy"), text.replace("square", name));
        command_line += &format!(" --with {name}_Open.thy");
    }
    scratch.write("in/f_forgotten.og", SQUARE);
    // The log then has every result among the errors, as it has by default since Isabelle2025-1.
    command_line += " -- -o show_states=true";
    let run = scratch.run_with_library(&command_line).expect_status(1);
    assert_eq!(
        run.outline_fields("isabelle"),
        [
            "confirmed",
            "rejected",
            "rejected",
            "rejected",
            "rejected",
            "not-run"
        ]
    );
    let reasons = [
        "b_sorry_Open.thy",
        "skipped proof",
        "adds an axiom",
        "No lemma states",
    ];
    for (entry, reason) in run.outlines()[1..].iter().zip(reasons) {
        assert_contains(&entry["diagnostics"].to_string(), reason);
    }
    scratch.write(USER_THEORY, proved);
    scratch
        .run_with_library(&format!("prove square.og --with {USER_THEORY}"))
        .expect_status(0)
        .expect_stdout("1 proved by hand), confirmed by Isabelle");
}
