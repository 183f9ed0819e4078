//! Agreement with herd7 itself, where it is installed.

use super::random::{self, Scope};
use crate::new_scratch;
use test_support::{Scratch, Tool, herd7, number_from_environment};

/// Runs both tools on every test in `folder`, and returns how many there are.
fn compare_with_herd7(scratch: &Scratch, folder: &str, model: &str) -> usize {
    let files = scratch.visible_files(folder);
    let mut herd7 = match model {
        "rc11" => herd7::command(scratch),
        _ => herd7::command_for_2017(scratch),
    };
    let output = herd7.args(&files).output().unwrap();
    let theirs = herd7::comparable_results(&String::from_utf8_lossy(&output.stdout));
    assert_eq!(
        theirs.len(),
        files.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let ours = herd7::comparable_results(
        &scratch
            .run(&format!("run {folder} --model {model}"))
            .expect_status(0)
            .stdout,
    );
    assert_eq!(ours.len(), files.len());
    for ((ours, theirs), file) in ours.iter().zip(&theirs).zip(&files) {
        let test = std::fs::read_to_string(file).unwrap();
        assert!(ours == theirs, "{test}\nogcert:\n{ours}\nherd7:\n{theirs}");
    }
    files.len()
}

#[test]
fn random_tests_agree_with_herd7() {
    if !Tool::Herd7.is_available() {
        return;
    }
    let (count, seed) = (
        number_from_environment("OGCERT_TESTS", 100),
        number_from_environment("OGCERT_SEED", 1),
    );
    let (scratch, mut seeds) = (new_scratch(), fastrand::Rng::with_seed(seed));
    for index in 0..count {
        let name = format!("t{index:06}");
        scratch.write(
            format!("tests/{name}.litmus"),
            random::litmus_test(&name, seeds.u64(..), Scope::Rc11),
        );
    }
    for model in ["rc11", "rc11-2017"] {
        let agreeing = compare_with_herd7(&scratch, "tests", model);
        println!("{agreeing} tests from seed {seed} agree with herd7 under {model}");
    }
}

#[test]
fn herd7_reads_what_is_exported() {
    if !Tool::Herd7.is_available() {
        return;
    }
    let scratch = new_scratch();
    let outlines = "@/tests/litmus/export @/examples/load_buffering.og @/examples/coherence_3.og";
    scratch
        .run(&format!("export {outlines} --format litmus --out out"))
        .expect_status(0);
    assert_eq!(compare_with_herd7(&scratch, "out", "rc11"), 5);
}
