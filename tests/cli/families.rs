//! Families of threads and arrays, through each command.

use crate::{new_scratch, scratch_with};
use test_support::crosscheck::{compare_at_small_sizes, compare_with_isabelle, generate_outlines};
use test_support::{Tool, assert_contains};

const VALID: &str = "@/tests/outlines/families/valid";
const BARE: &str = "@/tests/outlines/families/bare";
const FALSE: &str = "@/tests/outlines/families/false";
const EDGE: &str = "@/tests/outlines/families/edge";

#[test]
fn the_valid_outlines_are_valid_for_all_sizes() {
    let checked = new_scratch()
        .run(&format!("check {VALID} {EDGE}"))
        .expect_status(0);
    assert_contains(&checked.stdout, "exclusive cs (for all n with 0 < n)");
    assert_contains(&checked.stdout, "no race; bounds");
}

#[test]
fn the_outline_in_the_manual_is_valid() {
    let page = include_str!("../../docs/families.md");
    let outline = page.split("```").nth(1).unwrap().trim_start_matches("og");
    scratch_with("t.og", outline)
        .run("check t.og")
        .expect_status(0)
        .expect_stdout("exclusive cs");
}

#[test]
fn a_counterexample_names_its_size() {
    let scratch = scratch_with("t.og", "const n; thread i in 0..n { {| i < 2 |} skip; }");
    scratch
        .run("check t.og")
        .expect_status(1)
        .expect_stdout("n = 3");
    let entry = scratch.run("check t.og --json").outlines().remove(0);
    assert_eq!(entry["obligations"][0]["sizes"]["n"], "3");
}

#[test]
fn each_false_program_gets_a_trace_at_the_smallest_size() {
    for name in ["spinlock", "ticket_lock"] {
        let scratch = new_scratch();
        scratch
            .run(&format!("infer {FALSE}/{name}.og"))
            .expect_status(1)
            .expect_stdout("with n = 2");
        scratch
            .run(&format!("run {FALSE}/{name}.og --set n=1"))
            .expect_status(0);
        scratch
            .run(&format!("run {FALSE}/{name}.og --set n=3"))
            .expect_status(1);
    }
}

#[test]
fn a_size_is_needed_to_run_and_one_that_is_too_large_is_refused() {
    let scratch = new_scratch();
    scratch
        .run(&format!("run {BARE}/spinlock.og"))
        .expect_status(2)
        .expect_stderr("--set n=3");
    scratch
        .run(&format!("run {BARE}/spinlock.og --set n=1000000000000"))
        .expect_status(2)
        .expect_stderr("limit");
}

#[test]
fn the_report_the_figure_and_the_formatter_take_families() {
    let scratch = new_scratch();
    scratch
        .run(&format!("export {VALID} --format latex --out tex"))
        .expect_status(0);
    assert_contains(&scratch.read("tex/spinlock.tex"), "\\mathbf{sum}");
    scratch.run(&format!("report {FALSE}/ticket_lock.og --out report"));
    assert_contains(
        &scratch.read("report/ticket_lock.html"),
        "<code>exclusive</code>, with n = 2",
    );
    scratch
        .run(&format!("fmt --check {VALID} {EDGE}"))
        .expect_status(0);
}

#[test]
fn each_bare_program_gets_an_outline_that_isabelle_confirms() {
    let scratch = new_scratch();
    for name in ["spinlock", "ticket_lock"] {
        let found = scratch
            .run(&format!("infer {BARE}/{name}.og --timeout 600"))
            .expect_status(0);
        scratch.write(format!("in/{name}.og"), found.stdout);
    }
    scratch.run("check in").expect_status(0);
    if Tool::Isabelle.is_available() {
        compare_with_isabelle(&scratch);
    }
}

#[test]
fn isabelle_confirms_the_valid_outlines() {
    if Tool::Isabelle.is_available() {
        new_scratch()
            .run_with_library(&format!("prove {VALID} {EDGE} --no-cache"))
            .expect_status(0);
    }
}

#[test]
fn z3_and_isabelle_agree_on_generated_outlines() {
    let scratch = new_scratch();
    generate_outlines(&scratch, 1, 6, "--families");
    generate_outlines(&scratch, 2, 6, "--families --rc11");
    if Tool::Z3.is_available() {
        assert!(compare_at_small_sizes(&scratch).invalid > 0);
    }
    if Tool::Isabelle.is_available() {
        compare_with_isabelle(&scratch);
    }
}

#[test]
fn each_outline_of_a_theory_gets_its_own_verdict() {
    let scratch = new_scratch();
    let entries = scratch
        .run("check @/tests/front/files/Several.thy --json")
        .expect_status(2)
        .outlines();
    let verdicts = entries.iter().map(|entry| {
        format!(
            "{} {}",
            entry["lemma"].as_str().unwrap(),
            entry["verdict"].as_str().unwrap()
        )
    });
    assert_eq!(
        Vec::from_iter(verdicts),
        [
            "counts valid",
            "unreadable error",
            "stops_at_zero invalid",
            "fills valid",
            "searches valid",
            "earlier_record valid",
            "weak valid"
        ]
    );
    assert_eq!(entries[1]["diagnostics"].as_array().unwrap().len(), 2);
    scratch
        .run("import @/tests/front/files/Several.thy")
        .expect_status(2)
        .expect_stderr("--lemma");
    let imported = scratch
        .run("import @/tests/front/files/Several.thy --lemma counts")
        .expect_status(0);
    scratch.write("t.og", imported.stdout);
    scratch.run("check t.og").expect_status(0);
}

#[test]
fn most_of_the_examples_that_ship_with_isabelle_are_valid() {
    if Tool::Isabelle.is_available() {
        let scratch = new_scratch();
        let home = test_support::run_to_end(scratch.program("isabelle").args([
            "getenv",
            "-b",
            "ISABELLE_HOME",
        ]))
        .stdout;
        scratch.write(
            "Examples.thy",
            test_support::read_text(format!(
                "{}/src/HOL/Hoare_Parallel/OG_Examples.thy",
                home.trim()
            )),
        );
        let checked = scratch.run("check Examples.thy").stdout;
        assert!(
            checked.matches("): valid").count() >= 8 && !checked.contains("): invalid"),
            "{checked}"
        );
    }
}
