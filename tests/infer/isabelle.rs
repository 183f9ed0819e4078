//! Isabelle confirms the case studies and what inference finds.

use crate::corpus;
use crate::support::{PATIENCE, ogcert, small_programs};
use serde_json::Value;
use std::io::Write;

#[test]
fn isabelle_confirms_the_case_studies_and_inferred_outlines() {
    let path = std::env::var_os("PATH").unwrap_or_default();
    if !std::env::split_paths(&path).any(|folder| folder.join("isabelle").is_file()) {
        let message = "SKIPPED the certificates of inference: `isabelle` is not on PATH";
        return writeln!(std::io::stderr(), "{message}").unwrap();
    }
    let studies = corpus::files("tests/infer/programs", "og");
    let mut paths: Vec<_> = studies.iter().map(|bare| corpus::example(bare)).collect();
    paths.extend(match cfg!(debug_assertions) {
        true => small_programs(),
        false => corpus::files("tests/outlines/bare", "og"),
    });
    paths.extend(corpus::forbidden_outcomes().into_iter().step_by(20));
    let words = ["prove", "--infer", "--infer-timeout", PATIENCE, "--json"];
    let document: Value = serde_json::from_str(&ogcert(&words, &paths, 0).out).unwrap();
    let outlines = document["outlines"].as_array().unwrap();
    assert_eq!(outlines.len(), paths.len());
    for outline in outlines {
        assert_eq!(outline["isabelle"], "confirmed", "{}", outline["file"]);
    }
}
