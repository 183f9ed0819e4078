//! What only the real Isabelle can show. Each test starts it once.

use crate::{MESSAGE_PASSING, SMALL_OUTLINE, new_scratch};
use test_support::{Scratch, Tool, run_to_end};

/// Outlines whose names mean something to Isabelle.
const AWKWARD_NAMES: [(&str, &str); 7] = [
    (
        "in/Main.og",
        "shared theory = 0, x_ = 0; local value, pre, o, id, fst, end, r_, _r, certified: bool;
         aux more = 0; const length;
         thread 1 {
           {| [theory =_1 0] && more = 0 |} value <- theory;
           lemma: {| value = 0 |} atomic { pre := value; o := pre; id := o; fst := id; }
           {| fst = 0 |} atomic { end := fst + length; r_ := end; _r := r_; certified := true; }
           {| _r = length && certified |} x_ := _r;
         }",
    ),
    (
        "in/capitals.og",
        "shared DO = 0; local END, SOME;
         thread 1 { {| [DO =_1 0] |} END <- DO; {| END = 0 |} SOME := END; {| SOME = 0 |} }",
    ),
    (
        "in/record.og",
        "shared make = 0, Rep_state_ext = 0, undefined; local state_ext, more_update;
         thread 1 {
           {| [make =_1 0] |} state_ext <- make;
           {| state_ext = 0 |} more_update <- Rep_state_ext;
         }",
    ),
    (
        "in/state.og",
        "local program, precondition, postcondition, erase, annotated_program, claim_post, Kept,
           fate, partially_correct, s, start_ghosts, remaining;
         aux both_records = 0; const Step;
         thread 1 { {| true |} atomic { program := erase + Step; both_records := s; } }
         thread 2 { a_: {| false |} while Kept = fate inv {| false |} { {| false |} claim_post := 1; } {| false |} }
         thread 3 { erasure: skip; }
         pre {| false |} post {| precondition = postcondition |} exclusive a_, erasure;",
    ),
    ("in/one/same.og", SMALL_OUTLINE),
    ("in/two/same.og", MESSAGE_PASSING),
    ("in/2 é \"(*.og", SMALL_OUTLINE),
];

/// Outlines whose invariants the proof must not confuse with anything else, and whether each gets a constant.
const INVARIANTS: [(&str, &str, bool); 3] = [
    (
        "repeated",
        "local a = 0, b = 0; define both = a <= b && b <= 1; invariant {| both |}
         thread 1 { {| a = 0 && both |} b := 1; {| b = 1 |} a := 1; } post {| both |}",
        false,
    ),
    (
        "sequential",
        "model sc; shared a = 0, b = 0; invariant {| 0 <= a && a <= b && b <= 1 |}
         thread 1 { b := 1; } thread 2 { a := b; } post {| a <= 1 |}",
        true,
    ),
    (
        "racing",
        "model rc11; nonatomic d = 0; local Inv = 0, Inv_def, r;
         invariant {| 0 <= Inv && Inv <= 1 && Inv != 2 && Inv != 3 && Inv != 4 && Inv != 5 |}
         thread 1 { {| [d =_1 0] |} Inv_def <- d; one: Inv := 1; }
         thread 2 { if r = 2 && r = 3 { two: {| false |} skip; } } exclusive one, two;",
        true,
    ),
];

/// Adds the session of example theories to the export in `out`, whose library it can rest on.
fn add_example_theories(scratch: &Scratch) {
    scratch.copy_from_project("theories/examples", "out/examples");
    let root = include_str!("../../theories/ROOT");
    let session = &root[root.find("session OGCert_Examples").unwrap()..];
    scratch.write(
        "out/ROOT",
        format!("{}\n{session}", scratch.read("out/ROOT")),
    );
}

#[test]
fn a_plain_build_accepts_the_examples_awkward_names_and_the_example_theories() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = new_scratch();
    for (name, text) in AWKWARD_NAMES {
        scratch.write(name, text);
    }
    for (name, text, _) in INVARIANTS {
        scratch.write(format!("in/{name}.og"), text);
    }
    scratch
        .run_on(
            "export in --out out --sessions 2",
            &test_support::corpus::fixed_examples(),
        )
        .expect_status(0);
    let files = scratch.read_folder("out");
    for (name, _, has_constant) in INVARIANTS {
        let (_, text) = files
            .iter()
            .find(|(path, _)| path.ends_with(format!("{name}.thy")))
            .unwrap();
        assert_eq!(
            text.contains("invariant_as_constant"),
            has_constant,
            "{name}"
        );
    }
    // The obligations must be the subgoals of `oghoare` itself, and not only of its quicker twin.
    for (path, text) in scratch
        .read_folder("out/part1")
        .into_iter()
        .filter(|(_, text)| text.len() < 12_000)
    {
        scratch.write(
            scratch.path("out/part1").join(path),
            text.replace("by oghoare_opaque", "by oghoare"),
        );
    }
    add_example_theories(&scratch);
    let run = run_to_end(scratch.program("isabelle").args(["build", "-D", "out"])).expect_status(0);
    run.expect_stdout("Finished OGCert_Outlines_1")
        .expect_stdout("Finished OGCert_Outlines_2")
        .expect_stdout("Finished OGCert_Examples");
}

#[test]
fn isabelle_confirms_the_refutations_of_the_faulty_outlines() {
    if Tool::Isabelle.is_available() {
        let run = new_scratch()
            .run_with_library("crosscheck @/tests/outlines/invalid --no-cache --json")
            .expect_status(0);
        assert!(
            run.outline_fields("verdict")
                .iter()
                .all(|verdict| verdict == "invalid")
        );
        assert!(
            run.outline_fields("isabelle")
                .iter()
                .all(|answer| answer == "confirmed")
        );
    }
}

#[test]
fn isabelle_confirms_the_verdicts_on_edge_cases() {
    if Tool::Isabelle.is_available() {
        new_scratch()
            .run_with_library(
                "crosscheck @/tests/outlines/edge @/tests/outlines/alternating --no-cache",
            )
            .expect_status(0)
            .expect_stdout("0 rejected, 0 not-run");
    }
}
