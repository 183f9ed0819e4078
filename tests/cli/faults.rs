//! The inputs in `tests/faults`. Most say in their first line what would be wrong, and what is right.
//!
//! Those of inference are in `tests/infer/hard`, and those on cost are generated in `growth`.

use crate::{new_scratch, scratch_with};
use test_support::{Finished, Tool, file_stem, project_files, read_text};

/// A file, a command, its exit status, the number of errors, what it prints, and what it must not print.
type Case = (
    &'static str,
    &'static str,
    i32,
    usize,
    &'static [&'static str],
    &'static [&'static str],
);

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("bare_no_infer_hint.og", "check", 1, 1, &["note: this program has no assertions; `ogcert infer`"], &["strengthen the outline."]),
    ("check_suggests_invariant.litmus", "check", 1, 1, &["`ogcert run` answers it"], &["warning: add", "strengthen"]),
    ("empty_counterexample.og", "check", 1, 2, &["Any state is a counterexample."], &["    state\n"]),
    ("en_dash_arrow.og", "check", 2, 1, &["this is a dash"], &[]),
    ("export_sum_of_14_bits.og", "export --out out", 0, 0, &["valid"], &[]),
    ("false_after_endless_loop.og", "check", 0, 0, &["valid"], &["warning"]),
    ("for_three_errors.og", "check", 2, 1, &["write `i := 0; while i < 3 { … i := i + 1; }`"], &[]),
    ("ghost_guards_label.og", "check", 2, 2, &["the ghost `in1` controls a label"], &[]),
    ("hash_define.og", "check", 2, 1, &["write `define N = 2;`"], &[]),
    ("if_without_braces.og", "check", 2, 1, &["write `if b { … } else { … }`"], &[]),
    ("infer_silent_on_empty_pre.og", "infer", 0, 0, &["warning: no initial state satisfies `pre`"], &[]),
    ("method_store_release.og", "check", 2, 1, &["write `x :=^R 5;`"], &[]),
    ("mistyped_register.litmus", "run", 0, 0, &["warning: `P1` has no register `r1`"], &[]),
    ("never_ends.litmus", "run", 0, 0, &["warning: no execution ends"], &[]),
    ("no_condition.litmus", "prove", 0, 0, &["nothing to prove"], &["valid"]),
    ("parameter_in_condition.litmus", "run", 2, 1, &["`0:x` is a pointer"], &[]),
    ("pluseq_help_is_rejected.og", "check", 2, 1, &["write `faa(x, 1);`"], &[]),
    ("really_get_here.og", "check", 1, 3, &["before\n        data | 0 [T2] --> 5 [T1]\n        flag | 0 [T1 T2]\n"], &["data | 5 [T1 T2]\n"]),
    ("run_dead_register.og", "run --trace", 0, 0, &["r = 0, t unset, x = 1\n", "2 outcomes, no claim broken (complete search"], &["Start states"]),
    ("slow_prove.og", "check", 0, 0, &["valid (232 obligations)"], &[]),
    ("smart_quotes.og", "check", 2, 1, &["remove the quotes"], &[]),
    ("suggests_not_true.og", "check", 1, 1, &["assert `false` here"], &["`!true`"]),
    ("thy_distinct_locations.thy", "check", 0, 0, &["valid"], &[]),
    ("thy_initial_assignment.thy", "check", 0, 0, &["valid"], &[]),
    ("thy_memory_type.thy", "check", 0, 0, &["valid"], &[]),
    ("thy_mod.thy", "check", 0, 0, &["valid"], &[]),
    ("thy_value_quantifier.thy", "check", 0, 0, &["valid"], &[]),
    ("thy_written_sum.thy", "check", 0, 0, &["valid"], &[]),
];

fn errors(finished: &Finished) -> Vec<&str> {
    let lines = finished.stdout.lines().chain(finished.stderr.lines());
    lines.filter(|line| line.starts_with("error")).collect()
}

#[test]
fn each_input_gives_its_right_result() {
    for (file, command, status, error_count, present, absent) in CASES {
        let finished = new_scratch()
            .run(&format!("{command} @/tests/faults/{file}"))
            .expect_status(*status);
        let printed = format!("{}{}", finished.stdout, finished.stderr);
        assert_eq!(errors(&finished).len(), *error_count, "{printed}");
        assert_eq!(
            present.iter().find(|part| !printed.contains(**part)),
            None,
            "{printed}"
        );
        assert_eq!(
            absent.iter().find(|part| printed.contains(**part)),
            None,
            "{printed}"
        );
    }
}

#[test]
fn the_other_litmus_tests_have_the_states_of_herd7() {
    let states = |log: &str| {
        Vec::from_iter(
            log.lines()
                .filter(|line| line.ends_with(';') || ["Ok", "No", "Undef"].contains(line))
                .map(str::to_owned),
        )
    };
    let expected = project_files("tests/faults", "expected");
    assert_eq!(expected.len(), 4);
    for file in expected {
        let finished = new_scratch()
            .run(&format!("run @/tests/faults/{}.litmus", file_stem(&file)))
            .expect_status(0);
        assert_eq!(
            states(&finished.stdout),
            states(&read_text(&file)),
            "{file:?}"
        );
    }
}

#[test]
fn a_broken_program_comes_before_its_outline() {
    let finished = new_scratch().run("check @/tests/faults/really_get_here.og");
    assert_eq!(
        errors(&finished)[0],
        "error: the program itself breaks `post`"
    );
}

#[test]
fn a_state_that_no_execution_has_is_not_called_reachable() {
    // The execution that breaks `post` has broken the assertion before it too.
    let text = "local r = 0; thread 1 { r := 1; {| r = 5 |} } post {| r = 2 |}";
    let finished = scratch_with("a.og", text)
        .run("check a.og")
        .expect_stdout("r = 5\n\n  An execution also breaks this, from another state");
    assert_eq!(finished.stdout.matches("can really get here").count(), 1);
}

#[test]
fn one_false_conjunct_of_a_define_is_one_error() {
    let text = "shared x = 0, y = 0; define ok = [y =_2 0] && ![x ~_2 1];
        thread 1 { {| ok |} x := 1; {| ok |} }
        thread 2 { {| ok |} skip; {| ok |} skip; {| ok |} }";
    let finished = scratch_with("a.og", text)
        .run("check a.og")
        .expect_stdout("The same conjunct fails in 3 more obligations, at line 2.")
        .expect_stdout("4 of ");
    assert_eq!(errors(&finished).len(), 1, "{}", finished.stdout);
}

#[test]
fn a_conjunct_of_a_define_is_one_error_whatever_the_arguments() {
    for (body, count) in [("r >= 0 && r = 1", 1), ("p && r >= 0", 2)] {
        let text = format!(
            "local a = 0, b = 0; define ok(r, p) = {body};
             thread 1 {{ {{| ok(a, a = 1) |}} skip; }} thread 2 {{ {{| ok(b, b = 2) |}} skip; }}"
        );
        let finished = scratch_with("a.og", &text)
            .run("check a.og")
            .expect_status(1);
        assert_eq!(errors(&finished).len(), count, "{}", finished.stdout);
    }
}

#[test]
fn an_impossible_assertion_is_a_warning_only_where_control_can_get() {
    for (body, warns) in [
        ("do { r := 1; } until false", false),
        ("await false;", false),
        ("while r = 0 { r := 1; }", true),
    ] {
        let finished = scratch_with(
            "a.og",
            &format!("local r; thread 1 {{ {body} {{| false |}} }}"),
        )
        .run("check a.og");
        assert_eq!(finished.stderr.contains("can never hold"), warns, "{body}");
    }
}

#[test]
fn a_register_that_is_read_or_constrained_still_gets_start_values() {
    for rest in ["post {| t = t |}", "pre {| t > 3 |}"] {
        let scratch = scratch_with(
            "a.og",
            &format!("local r = 0, t; thread 1 {{ if r = 1 {{ t := 1; }} }} {rest}"),
        );
        scratch.run("run a.og").expect_stdout("Start states tried");
    }
    let runs = new_scratch()
        .run("run --json @/tests/faults/run_dead_register.og")
        .runs();
    assert_eq!(runs[0]["unset"], serde_json::json!(["t"]));
    assert_eq!(runs[0]["outcomes"][0]["t"], "0");
}

#[test]
fn isabelle_confirms_sums_of_flags_and_outlines_that_are_sliced() {
    if Tool::Isabelle.is_available() {
        let scratch = new_scratch();
        for family in &test_support::growth::FAMILIES[3..] {
            scratch.write(format!("in/{}.og", family.name), (family.outline)(40));
        }
        let proved = scratch
            .run_with_library("prove --no-cache --json in @/tests/faults/export_sum_of_14_bits.og")
            .expect_status(0);
        assert_eq!(proved.outline_fields("isabelle"), ["confirmed"; 4]);
    }
}
