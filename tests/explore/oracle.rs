//! Agreement with herd7 itself, where it is installed.

use crate::support::{Scratch, installed};
use crate::{herd7, random};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// Runs both tools on every test in `folder`, and returns how many there are.
fn compare(scratch: &Scratch, folder: &str) -> usize {
    let files = scratch.list(folder);
    let output = herd7::command(&scratch.path(""))
        .args(&files)
        .output()
        .unwrap();
    let theirs = herd7::results(&String::from_utf8_lossy(&output.stdout));
    assert_eq!(
        theirs.len(),
        files.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let ours = herd7::results(&scratch.ogcert(&format!("run {folder}"), 0).out);
    assert_eq!(ours.len(), files.len());
    for ((ours, theirs), file) in ours.iter().zip(&theirs).zip(&files) {
        let test = std::fs::read_to_string(file).unwrap();
        assert!(ours == theirs, "{test}\nogcert:\n{ours}\nherd7:\n{theirs}");
    }
    files.len()
}

#[test]
fn random_tests_agree_with_herd7() {
    if !installed("herd7") {
        return;
    }
    let (count, seed) = (setting("OGCERT_TESTS", 100), setting("OGCERT_SEED", 1));
    let (scratch, mut seeds) = (Scratch::new(), fastrand::Rng::with_seed(seed));
    for index in 0..count {
        let name = format!("t{index:06}");
        scratch.write(
            &format!("tests/{name}.litmus"),
            &random::test(&name, seeds.u64(..)),
        );
    }
    println!(
        "{} tests from seed {seed} agree with herd7",
        compare(&scratch, "tests")
    );
}

#[test]
fn herd7_reads_what_is_exported() {
    if !installed("herd7") {
        return;
    }
    let scratch = Scratch::new();
    let outlines = "@/tests/litmus/export @/examples/load_buffering.og @/examples/coherence_3.og";
    scratch.ogcert(&format!("export {outlines} --format litmus --out out"), 0);
    assert_eq!(compare(&scratch, "out"), 5);
}
