//! The resident Isabelle. There is one for the tests' cache, so one test goes through its whole life.

use crate::lsp::Client;
use crate::{MESSAGE_PASSING, SMALL_OUTLINE, new_scratch};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use test_support::{
    Finished, Scratch, Tool, files_below, lasting_cache, read_text, run_to_end, wait_until,
};

const STARTING: &str = "starting a resident server";

fn server_file(name: &str) -> PathBuf {
    lasting_cache().join("server").join(name)
}

fn start(scratch: &Scratch, command_line: &str) -> Child {
    let mut command = scratch.command(command_line);
    command
        .env("OGCERT_CACHE", lasting_cache())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[track_caller]
fn confirm(scratch: &Scratch, file: &str) -> Finished {
    scratch
        .run_with_library(&format!("prove --warm {file}"))
        .expect_status(0)
        .expect_stdout("confirmed by Isabelle")
}

fn is_running(scratch: &Scratch) -> bool {
    !scratch
        .run_with_library("server status")
        .expect_status(0)
        .stdout
        .contains("not running")
}

/// The text of the theory of proofs that was written last.
fn latest_proofs() -> String {
    let mut files = files_below(&server_file("theories"));
    files.retain(|file| file.to_string_lossy().contains("_Proofs"));
    read_text(
        files
            .iter()
            .max_by_key(|file| file.metadata().unwrap().modified().unwrap())
            .unwrap(),
    )
}

/// Ends the server even if the test fails.
struct Stop<'a>(&'a Scratch);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.run_with_library("server stop");
    }
}

#[test]
fn a_resident_isabelle_from_its_start_to_its_end() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = new_scratch();
    drop(Stop(&scratch));
    let _stop = Stop(&scratch);
    two_runs_at_once_share_one_server(&scratch);
    an_edit_proves_only_what_it_changed(&scratch);
    an_edit_that_makes_the_outline_false_is_rejected(&scratch);
    each_save_is_confirmed(&scratch);
    a_killed_or_outdated_server_is_replaced(&scratch);
    confirm(&scratch, "small.og --idle-timeout 0.5");
    wait_until(|| !is_running(&scratch));
    assert!(!server_file("record").exists());
}

fn two_runs_at_once_share_one_server(scratch: &Scratch) {
    scratch.write("small.og", SMALL_OUTLINE);
    scratch.write("mp.og", MESSAGE_PASSING);
    let runs = ["small.og", "mp.og"].map(|file| start(scratch, &format!("prove --warm {file}")));
    let runs = runs.map(|run| Finished::from(run.wait_with_output().unwrap()).expect_status(0));
    assert_eq!(
        runs.iter()
            .filter(|run| run.stderr.contains(STARTING))
            .count(),
        1
    );
    assert!(is_running(scratch));
    for private in [server_file(""), server_file("record")] {
        assert_eq!(private.metadata().unwrap().permissions().mode() & 0o077, 0);
    }
}

fn an_edit_proves_only_what_it_changed(scratch: &Scratch) {
    let count = |word: &str| latest_proofs().matches(word).count();
    assert_eq!(confirm(scratch, "mp.og").stderr, "");
    assert_eq!(count("by satx_opaque"), 0);
    scratch.write(
        "mp.og",
        MESSAGE_PASSING.replace("{| r2 = 5 |}\n}", "{| r2 = 5 && r2 > 0 |}\n}"),
    );
    confirm(scratch, "mp.og");
    assert_eq!(
        (
            count("lemma interference"),
            count("lemma local"),
            count("lemma initial_1")
        ),
        (2, 1, 0)
    );

    let family = read_text("tests/outlines/families/valid/ticket_lock.og");
    scratch.write("family.og", &family);
    confirm(scratch, "family.og");
    let parts = count("lemma part");
    scratch.write(
        "family.og",
        family.replacen("invariant {|", "invariant {| issued >= served - 1 &&", 1),
    );
    confirm(scratch, "family.og");
    assert!(
        count("lemma part") < parts && count("[where") > 0,
        "{}",
        latest_proofs()
    );

    // The invariant's constant is kept, and with it the proofs that each command keeps the invariant.
    let outline = |last| {
        format!(
            "local a = 0, b = 0; invariant {{| 0 <= a && a <= 1 && 0 <= b |}}
         thread 1 {{ a := 1; }} thread 2 {{ b := 1; {{| {last} |}} }}"
        )
    };
    for (last, definitions) in [("b = 1", 1), ("b > 0", 0)] {
        scratch.write("kept.og", outline(last));
        confirm(scratch, "kept.og");
        assert_eq!(count("qualified definition"), definitions);
    }
    assert_eq!(
        (count("lemma local"), count("local_3 [where") > 0),
        (1, true)
    );
}

/// The checker cannot decide these, so only Isabelle stands between the edit and a confirmation.
fn an_edit_that_makes_the_outline_false_is_rejected(scratch: &Scratch) {
    let (outline, theory) = (
        read_text("tests/outlines/open/square.og"),
        read_text("tests/outlines/open/square_Open.thy"),
    );
    let prove = |outline: &str, theory: &str| {
        scratch.write("square.og", outline);
        scratch.write("square_Open.thy", theory);
        scratch.run_with_library("prove --warm square.og --with square_Open.thy")
    };
    prove(&outline, &theory).expect_status(0);
    // This is a square, of 1000003.
    prove(&outline.replace("r >= 0", "r != 1000006000009"), &theory).expect_status(1);
    prove(&outline, &theory.replace("by auto", "sorry"))
        .expect_status(1)
        .expect_stdout("skipped proof");
    prove(&outline, &theory.replace("by auto", "by (rule refl)"))
        .expect_status(1)
        .expect_stdout("of square_Open.thy");
    prove(&outline, &theory).expect_status(0);
}

fn each_save_is_confirmed(scratch: &Scratch) {
    scratch.write("watched.og", SMALL_OUTLINE);
    let mut watcher = start(scratch, "prove --watch watched.og");
    let mut verdicts = BufReader::new(watcher.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.starts_with("watched.og"));
    assert!(verdicts.next().unwrap().contains("confirmed by Isabelle"));
    scratch.write("watched.og", SMALL_OUTLINE.replace("x := 1", "x := 22"));
    assert!(verdicts.next().unwrap().contains("invalid"));
    scratch.write(
        "watched.og",
        SMALL_OUTLINE
            .replace(" 1]", " 333]")
            .replace(":= 1", ":= 333"),
    );
    assert!(verdicts.next().unwrap().contains("confirmed by Isabelle"));
    run_to_end(
        scratch
            .program("kill")
            .args(["-INT", &watcher.id().to_string()]),
    )
    .expect_status(0);
    assert!(watcher.wait().unwrap().success());

    let mut editor = Client::open_with(
        SMALL_OUTLINE,
        json!({ "initializationOptions": { "prove": true } }),
    );
    editor.save();
    let is_note = |diagnostic: &Value| {
        diagnostic["severity"] == 3
            && diagnostic["message"] == "confirmed by Isabelle: it claims nothing"
    };
    while !editor
        .await_diagnostics()
        .iter()
        .inspect(|one| assert_eq!(one["severity"], 3, "{one}"))
        .any(is_note)
    {}
    editor.change(json!({ "text": SMALL_OUTLINE.replace("x := 1", "x := 2") }));
    assert!(!editor.await_diagnostics().iter().any(is_note));
    editor.close();
}

fn a_killed_or_outdated_server_is_replaced(scratch: &Scratch) {
    run_to_end(
        scratch
            .program("kill")
            .args(["-KILL", &read_text(server_file("keeper"))]),
    )
    .expect_status(0);
    wait_until(|| !is_running(scratch));
    confirm(scratch, "small.og").expect_stderr(STARTING);
    let mut record: Value = serde_json::from_str(&read_text(server_file("record"))).unwrap();
    record["identity"] = "another library".into();
    std::fs::write(server_file("record"), record.to_string()).unwrap();
    confirm(scratch, "small.og").expect_stderr(STARTING);
}
