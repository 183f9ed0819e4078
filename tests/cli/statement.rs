//! The statement of a certificate, and what the commands say was proved.

use crate::{MESSAGE_PASSING, SMALL_OUTLINE, new_scratch, scratch_with};
use serde_json::json;
use test_support::ghosts::outline_with_ghosts;
use test_support::{Tool, assert_contains, number_from_environment};

const GHOST_IN_POST: &str = "aux g = 0; local r = 0;
    thread 1 { {| g = 0 && r = 0 |} atomic { r := r + 1; g := g + 1; } {| r = g |} }
    post {| r = g |}";

#[test]
fn two_outlines_of_one_program_have_the_same_statement() {
    let scratch = new_scratch();
    for proof in [1, 2] {
        for program in 0..20 {
            let outline = outline_with_ghosts(program, proof);
            scratch.write(format!("in{proof}/p{program}.og"), outline);
        }
        let export = format!("export in{proof} --out out{proof}");
        scratch.run(&export).expect_status(0);
    }
    for program in 0..20 {
        let read =
            |ending: &str| [1, 2].map(|n| scratch.read(format!("out{n}/p{program}{ending}")));
        let ([first, second], main) = (read("_Statement.thy"), read(".thy"));
        assert_eq!(first, second);
        assert_ne!(main[0], main[1]);
        assert!(!first.contains("done") && !first.contains("only_in_proof"));
        assert_contains(&first, "claim_exclusive_cs");
    }
}

#[test]
fn isabelle_confirms_the_statements_of_outlines_with_ghosts() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = scratch_with("in/ghost_in_post.og", GHOST_IN_POST);
    let first = number_from_environment("OGCERT_SEED", 0);
    for seed in first..first + number_from_environment("OGCERT_TESTS", 10) {
        scratch.write(format!("in/p{seed}.og"), outline_with_ghosts(seed, 0));
    }
    let run = scratch.run_with_library("prove in --no-cache --json");
    let answers = run.expect_status(0).outline_fields("isabelle");
    assert!(answers.iter().all(|answer| answer == "confirmed"));
}

#[test]
fn the_verdict_says_what_was_proved() {
    let scratch = scratch_with("nothing.og", SMALL_OUTLINE);
    scratch.write("post.og", MESSAGE_PASSING);
    scratch.write("ghost.og", GHOST_IN_POST);
    let files = "nothing.og post.og ghost.og @/examples/peterson.og";
    scratch
        .run(&format!("check {files}"))
        .expect_status(0)
        .expect_stdout("nothing.og: valid (3 obligations): it claims nothing\n")
        .expect_stdout("post.og: valid (23 obligations): post\n")
        .expect_stdout("): post (of the outline only, since it depends on the ghost `g`)\n")
        .expect_stdout("valid (88 obligations): exclusive cs1, cs2\n");
    let outlines = scratch.run(&format!("check --json {files}")).outlines();
    assert_eq!(outlines[0]["claims"], json!([]));
    assert_eq!(outlines[1]["claims"][0]["about"], "program");
    assert_eq!(
        outlines[2]["claims"],
        json!([{"claim": "post", "kind": "post", "line": 3, "about": "outline", "ghost": "g"}])
    );
    assert_eq!(outlines[3]["claims"][0]["labels"], json!(["cs1", "cs2"]));
}

#[test]
fn a_claim_about_a_ghost_is_a_theorem_of_the_outline_alone() {
    let scratch = scratch_with("a.og", GHOST_IN_POST);
    scratch.run("export a.og --out out").expect_status(0);
    assert_contains(&scratch.read("out/a_Statement.thy"), "Nothing is claimed");
    let main = scratch.read("out/a.thy");
    assert!(main.contains("theorem partial_correctness") && !main.contains("program_post"));
}

#[test]
fn a_ghost_that_decides_whether_a_label_is_reached_is_bad_input() {
    let outline = "aux g = false; invariant {| !g |}
        thread 1 { if g { cs: {| false |} skip; } } thread 2 { cs: skip; } exclusive cs;";
    scratch_with("a.og", outline)
        .run("check a.og")
        .expect_status(2)
        .expect_stderr("the ghost `g` controls a label");
}

const THEORY_OVER_NATURALS: &str = r#"theory Count imports "HOL-Hoare_Parallel.OG_Syntax" begin
record counters = a :: nat
lemma "\<parallel>- \<lbrace>\<acute>a = 0\<rbrace> COBEGIN
  \<lbrace>\<acute>a = 0\<rbrace> \<acute>a := \<acute>a + 1 \<lbrace>\<acute>a = 1\<rbrace>
  COEND \<lbrace>\<acute>a = 1\<rbrace>" by oghoare auto
end"#;

#[test]
fn prove_lists_how_its_translation_differs_from_a_theory() {
    let scratch = scratch_with("Count.thy", THEORY_OVER_NATURALS);
    let change = "`nat` is read as `int`, and asserted not to be negative: `a`";
    scratch
        .run("prove Count.thy --isabelle missing")
        .expect_stdout("a translation of this theory")
        .expect_stdout(change);
    let run = scratch.run("prove Count.thy --isabelle missing --json");
    assert_eq!(run.outlines()[0]["translation"], json!([change]));
}
