//! Today's binary against what the released one answered and wrote, which `cargo xtask record` kept.

use crate::{MESSAGE_PASSING, new_scratch};
use serde_json::{Value, json};
use test_support::crosscheck::obligation_verdicts;
use test_support::records::{EXPORT, EXPORTED_OUTLINE, RECORDS, Record};
use test_support::{Scratch, project_files, project_path, read_text};

/// Repeats each recorded run of a command, and returns how many there are.
fn assert_records_are_kept(command: &str) -> usize {
    let scratch = new_scratch();
    let (mut count, mut differences) = (0, String::new());
    for file in project_files(RECORDS, "json") {
        let records: Vec<Record> = serde_json::from_str(&read_text(file)).unwrap();
        for recorded in records
            .iter()
            .filter(|record| record.arguments.starts_with(command))
        {
            count += 1;
            for difference in recorded.differences(&Record::capture(&scratch, &recorded.arguments))
            {
                differences += &format!("ogcert {}: {difference}\n", recorded.arguments);
            }
        }
    }
    assert!(differences.is_empty(), "{differences}");
    count
}

#[test]
fn check_answers_as_the_released_binary_did() {
    assert!(assert_records_are_kept("check") >= 55);
}

#[test]
fn run_answers_as_the_released_binary_did() {
    assert!(assert_records_are_kept("run") >= 50);
}

#[test]
fn only_a_new_field_is_no_difference() {
    let record = |exit_status, output: Value| Record {
        arguments: String::new(),
        exit_status,
        output,
    };
    let recorded = record(0, json!({"all": [{"line": 1, "limit": null}]}));
    let differences = |status, all| recorded.differences(&record(status, json!({"all": all})));
    let extended = json!({"line": 1, "limit": null, "new": 2});
    assert!(differences(0, json!([extended])).is_empty());
    assert_eq!(
        differences(1, json!([extended])),
        ["the exit status was 0, and is 1"]
    );
    assert_eq!(
        differences(0, json!([extended, extended])),
        [".all had 1 items, and has 2"]
    );
    assert_eq!(
        differences(0, json!([{"line": "1"}])),
        [
            ".all[0].limit is missing",
            ".all[0].line was 1, and is \"1\""
        ]
    );
}

/// The released binary's export in the folder `out`.
fn scratch_with_released_export() -> Scratch {
    let scratch = new_scratch();
    for (path, text) in scratch.read_folder(project_path(EXPORT)) {
        scratch.write(scratch.path("out").join(path.with_extension("")), text);
    }
    scratch
}

const MAIN_THEORY: &str = "out/message_passing.thy";

#[test]
fn a_released_export_is_replaced_whole_without_force() {
    let scratch = scratch_with_released_export();
    let released = scratch.read(MAIN_THEORY);
    scratch.write("message_passing.og", MESSAGE_PASSING.replace('5', "6"));
    for folder in ["out", "fresh"] {
        scratch
            .run(&format!("export message_passing.og --out {folder}"))
            .expect_status(0);
    }
    assert_ne!(scratch.read(MAIN_THEORY), released);
    for file in scratch.visible_files("fresh") {
        let relative = file.strip_prefix(scratch.path("fresh")).unwrap();
        assert_eq!(
            scratch.read(scratch.path("out").join(relative)),
            scratch.read(&file)
        );
    }
}

#[test]
fn an_edit_in_a_released_export_is_still_protected() {
    let scratch = scratch_with_released_export();
    scratch.write(MAIN_THEORY, scratch.read(MAIN_THEORY) + "(* mine *)\n");
    let before = scratch.read_folder("out");
    scratch
        .run(&format!("export {EXPORTED_OUTLINE} --out out"))
        .expect_status(2)
        .expect_stderr("has been edited");
    assert_eq!(scratch.read_folder("out"), before);
}

#[test]
fn a_released_theory_is_read_back_with_the_verdicts_of_its_outline() {
    let checked = scratch_with_released_export()
        .run(&format!("check --json {MAIN_THEORY} {EXPORTED_OUTLINE}"))
        .expect_status(0)
        .outlines();
    assert_eq!(
        obligation_verdicts(&checked[0]),
        obligation_verdicts(&checked[1])
    );
}
