//! The results of inference that the README and the docs claim.
//!
//! Together they take many minutes without optimisation. So an unoptimised build tests a share, and
//! says what it left out. `.ci/run` runs these tests with `--release`.

use super::{INFER, affordable, infer_and_check};
use crate::{new_scratch, scratch_with};
use std::path::PathBuf;
use test_support::corpus::{self, count_atoms};
use test_support::{Tool, file_stem, project_path, read_text};

/// The bare programs that an unoptimised build is quick on.
const QUICK_PROGRAMS: [&str; 4] = [
    "coherence_2",
    "dekker_sc",
    "load_buffering",
    "message_passing",
];

fn affordable_programs(programs: Vec<PathBuf>) -> Vec<PathBuf> {
    affordable(programs, |_, file| {
        QUICK_PROGRAMS.contains(&file_stem(file))
    })
}

#[test]
fn the_papers_programs_get_outlines_no_longer_than_the_written_ones() {
    let programs = corpus::papers_programs();
    assert_eq!(programs.len(), 6);
    for program in affordable_programs(programs) {
        let inferred = infer_and_check(&read_text(&program));
        let atoms = count_atoms(&inferred.stdout);
        let written = count_atoms(&read_text(corpus::written_outline(&program)));
        assert!(
            atoms <= written,
            "over {written} atoms:\n{}",
            inferred.stdout
        );
        inferred.expect_stderr(&format!("added {atoms} atom"));
    }
}

#[test]
fn every_case_study_gets_an_outline_of_under_a_hundred_atoms() {
    let programs = corpus::case_study_programs();
    assert_eq!(programs.len(), 8);
    for program in affordable_programs(programs) {
        let outline = infer_and_check(&read_text(program))
            .expect_stderr("valid")
            .stdout;
        assert!(count_atoms(&outline) < 100, "{outline}");
    }
}

#[test]
fn each_of_twenty_small_programs_gets_an_outline() {
    let programs = test_support::project_files("tests/infer/unseen", "og");
    assert_eq!(programs.len(), 20);
    for program in affordable(programs, |_, file| file_stem(file) == "release_sequence") {
        infer_and_check(&read_text(program)).expect_stderr("valid");
    }
}

#[test]
fn every_never_litmus_test_gets_an_outline_of_at_most_five_atoms() {
    let tests = corpus::never_litmus_tests();
    assert_eq!(tests.len(), 57);
    let scratch = new_scratch();
    for test in affordable(tests, |index, _| index % 6 == 0) {
        let outline = scratch
            .run_on(INFER, &[test])
            .expect_status(0)
            .expect_stderr("valid")
            .stdout;
        assert!(count_atoms(&outline) <= 5, "{outline}");
        scratch.write("inferred.og", outline);
        scratch.run("check inferred.og").expect_status(0);
    }
}

#[test]
fn isabelle_confirms_the_case_studies_and_the_inferred_outlines() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let case_studies = corpus::case_study_programs();
    let mut files = Vec::from_iter(
        case_studies
            .iter()
            .map(|program| corpus::written_outline(program)),
    );
    files.extend(affordable_programs(corpus::papers_programs()));
    files.extend(affordable(corpus::never_litmus_tests(), |index, _| {
        index % 20 == 0
    }));
    let scratch = new_scratch();
    for file in &files {
        scratch.write(
            scratch.path("in").join(file.file_name().unwrap()),
            read_text(file),
        );
    }
    let names = files
        .iter()
        .map(|file| format!(" in/{}", file.file_name().unwrap().display()));
    let prove = format!(
        "prove --infer --infer-timeout 900 --json{}",
        String::from_iter(names)
    );
    let answers = scratch
        .run_with_library(&prove)
        .expect_status(0)
        .outline_fields("isabelle");
    assert_eq!(answers, vec!["confirmed"; files.len()]);
}

/// The outline for a program of `tests/infer/hard`, if this build can afford it.
fn infer_hard(name: &str) -> Option<String> {
    let program = project_path(format!("tests/infer/hard/{name}.og"));
    let program = affordable(vec![program], |_, _| name == "slow_numeral_bound").pop()?;
    Some(infer_and_check(&read_text(program)).stdout)
}

#[test]
fn no_proof_has_an_irrelevant_location_an_idle_disjunct_or_a_neighbour_of_a_bound() {
    let cases = [
        ("irrelevant_counter", "[c "),
        ("false_disjunct", "!visible"),
        ("slow_numeral_bound", "999"),
    ];
    for (name, unwanted) in cases {
        if let Some(outline) = infer_hard(name) {
            assert!(!outline.contains(unwanted), "{outline}");
        }
    }
}

#[test]
fn a_barrier_that_is_crossed_twice_gets_an_outline_that_isabelle_confirms() {
    if let Some(outline) = infer_hard("two_round_barrier")
        && Tool::Isabelle.is_available()
    {
        let proved =
            scratch_with("barrier.og", &outline).run_with_library("prove --json barrier.og");
        assert_eq!(
            proved.expect_status(0).outline_fields("isabelle"),
            ["confirmed"]
        );
    }
}

#[test]
fn a_reader_writer_lock_gets_a_short_invariant() {
    if let Some(outline) = infer_hard("reader_writer_lock") {
        let heading = &outline[..outline.find("\nthread").unwrap()];
        assert!(count_atoms(heading) <= 33, "{outline}");
    }
}

#[test]
fn a_share_of_the_larger_programs_gets_an_outline() {
    let programs = test_support::project_files("tests/infer/larger", "og");
    assert_eq!(programs.len(), 20);
    // The benchmark has them all.
    let share = ["clh_lock", "peterson_data", "two_pushes", "two_slots"];
    let share = programs
        .into_iter()
        .filter(|file| share.contains(&file_stem(file)));
    for program in affordable(share.collect(), |_, _| false) {
        infer_and_check(&read_text(program)).expect_stderr("valid");
    }
}
