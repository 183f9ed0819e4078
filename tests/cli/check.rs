//! `check`: verdicts, explanations, JSON and exit statuses.

use crate::{MESSAGE_PASSING, SMALL_OUTLINE, new_scratch};
use serde_json::json;
use std::process::Stdio;
use test_support::{run_to_end, wait_until};

#[test]
fn every_example_is_valid() {
    let run = new_scratch()
        .run_on("check --json", &test_support::corpus::fixed_examples())
        .expect_status(0);
    assert!(run.outlines().len() >= 9);
    assert!(
        run.outline_fields("verdict")
            .iter()
            .all(|verdict| verdict == "valid")
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn every_faulty_outline_is_refuted() {
    let run = new_scratch()
        .run("check @/tests/outlines/invalid --json")
        .expect_status(1);
    assert!(run.outlines().len() >= 8);
    assert!(
        run.outline_fields("verdict")
            .iter()
            .all(|verdict| verdict == "invalid")
    );
}

#[test]
fn a_local_fault_quotes_the_assertion_and_the_command() {
    let scratch = new_scratch();
    scratch.write("a.og", SMALL_OUTLINE.replace("x := 1", "x := 2"));
    let run = scratch
        .run("check a.og")
        .expect_status(1)
        .expect_stdout("error: local:")
        .expect_stdout("a.og:5:");
    let run = run
        .expect_stdout("x := 2;")
        .expect_stdout("`[x =_1 1]` can be false after the step");
    let run = run
        .expect_stdout("Counterexample:")
        .expect_stdout("The program can really get here");
    run.expect_stdout("a.og: invalid (1 of 3 obligations refuted)");
}

#[test]
fn interference_names_both_threads() {
    let scratch = new_scratch();
    scratch.write("a.og", format!("{SMALL_OUTLINE}thread 7 {{ x := 3; }}"));
    scratch
        .run("check a.og")
        .expect_status(1)
        .expect_stdout("interference: a step of thread 7 breaks an assertion of thread 1");
}

#[test]
fn the_program_is_blamed_only_when_an_execution_shows_it() {
    let scratch = new_scratch();
    scratch
        .run("check @/tests/outlines/invalid/peterson_without_swap.og")
        .expect_stdout("the program itself breaks `exclusive`");
    let weak = scratch.run("check @/tests/outlines/invalid/peterson_forgets_covered.og");
    let weak = weak.expect_stdout("No execution gets here, so strengthen the outline");
    assert!(!weak.stdout.contains("can really") && !weak.stdout.contains("the program itself"));
}

#[test]
fn a_suggestion_asks_for_parentheses_where_a_conjunct_would_bind_too_tightly() {
    let scratch = new_scratch();
    scratch.write(
        "weak.og",
        "local r = 0, s = 0; thread 1 { {| r = 0 || r = 1 |} s := s + 1; {| s = 1 |} }",
    );
    scratch
        .run("check weak.og")
        .expect_status(1)
        .expect_stdout("put this assertion in parentheses, and add `&& s ");
}

#[test]
fn a_suggested_conjunct_mends_a_weak_outline() {
    let scratch = new_scratch();
    let outline = |middle: &str| {
        format!(
            "shared x = 0; local r, s;\nthread 1 {{ {{| [x =_1 0] |}} r <- x;\n{{| r = 0 {middle} |}} s <- x; {{| r = s |}} }}"
        )
    };
    scratch.write("a.og", outline(""));
    scratch
        .run("check a.og")
        .expect_status(1)
        .expect_stdout("makes the outline valid");
    let entry = scratch.run("check a.og --json").outlines().remove(0);
    let suggestion = &entry["diagnostics"][0];
    let message = suggestion["message"].as_str().unwrap();
    let addition = message.split('`').nth(1).unwrap();
    let mended = if addition.starts_with("invariant") {
        outline("") + addition
    } else {
        outline(addition)
    };
    scratch.write("a.og", &mended);
    scratch.run("check a.og").expect_status(0);
}

#[test]
fn json_has_lines_and_the_counterexample() {
    let scratch = new_scratch();
    scratch.write("a.og", SMALL_OUTLINE.replace("x := 1", "x := 2"));
    let entry = scratch
        .run("check a.og --json")
        .expect_status(1)
        .outlines()
        .remove(0);
    assert_eq!(
        [&entry["file"], &entry["verdict"], &entry["isabelle"]],
        ["a.og", "invalid", "not-run"]
    );
    assert_eq!(
        entry["obligations"][0],
        json!({"kind": "initial", "line": 3, "verdict": "valid"})
    );
    let failed = &entry["obligations"][1];
    assert_eq!([&failed["line"], &failed["command_line"]], [5, 4]);
    assert_eq!(failed["reachable"], true);
    let after = &failed["counterexample"]["after"];
    let seen = after["views"]["1"]["x"].as_u64().unwrap() as usize;
    assert_eq!(after["writes"]["x"][seen]["value"], "2");
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let scratch = new_scratch();
    scratch.write("in/a.og", SMALL_OUTLINE.replace("x := 1", "y := 1"));
    scratch.write("in/b.og", MESSAGE_PASSING);
    scratch
        .run("check in")
        .expect_status(2)
        .expect_stderr("a.og:4:")
        .expect_stdout("b.og: valid");
    let run = scratch.run("check in missing.og --json").expect_status(2);
    assert_eq!(run.outline_fields("verdict"), ["error", "valid", "error"]);
    assert_eq!(run.outlines()[0]["diagnostics"][0]["line"], 4);
    assert!(run.outlines()[2]["diagnostics"][0]["line"].is_null());
}

#[test]
fn an_empty_theorem_gets_a_warning() {
    let scratch = new_scratch();
    scratch.write("a.og", format!("{SMALL_OUTLINE}pre {{| [x =_1 5] |}}"));
    let run = scratch
        .run("check a.og --json")
        .expect_status(0)
        .expect_stderr("warning");
    assert_eq!(run.outlines()[0]["diagnostics"][0]["severity"], "warning");
}

#[test]
fn a_closed_pipe_leaves_the_status_as_it_is() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = new_scratch()
        .command("check @/tests/outlines/invalid/store_buffering.og")
        .stdout(writer)
        .status();
    assert_eq!(status.unwrap().code(), Some(1));
}

#[test]
fn colour_is_for_terminals_unless_the_environment_says_otherwise() {
    let scratch = new_scratch();
    scratch.write("a.og", SMALL_OUTLINE.replace("x := 1", "x := 2"));
    let is_coloured = |variables: &[&str]| {
        let mut command = scratch.command("check a.og");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.envs(variables.iter().map(|name| (name, "1")));
        run_to_end(&mut command)
            .expect_status(1)
            .stdout
            .contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn every_command_has_examples_and_completions() {
    let scratch = new_scratch();
    let commands = "check export prove crosscheck run infer import report fmt lsp doctor generate";
    let scripts = ["bash", "zsh", "fish"].map(|shell| {
        scratch
            .run(&format!("completions {shell}"))
            .expect_status(0)
            .stdout
    });
    for command in commands.split(' ') {
        scratch
            .run(&format!("{command} --help"))
            .expect_status(0)
            .expect_stdout("Example")
            .expect_stdout(&format!("ogcert {command}"));
        assert!(scripts.iter().all(|script| script.contains(command)));
    }
}

#[test]
fn watch_checks_again_after_an_edit() {
    let scratch = new_scratch();
    scratch.write("in/a.og", SMALL_OUTLINE);
    let log = std::fs::File::create(scratch.path("log")).unwrap();
    let mut child = scratch
        .command("check --watch in")
        .stdout(log)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until(|| scratch.read("log").contains("a.og: valid"));
    scratch.write("in/a.og", SMALL_OUTLINE.replace("x := 1", "x := 22"));
    wait_until(|| scratch.read("log").contains("a.og: invalid"));
    scratch.write("in/b.og", SMALL_OUTLINE);
    wait_until(|| scratch.read("log").contains("b.og: valid"));
    child.kill().unwrap();
    child.wait().unwrap();
}
