//! What can be seen of a certificate without Isabelle.

use super::{Certificate, generate, rules, theory_names};
use crate::decide::decide_all;
use crate::outline::{Outline, load};
use std::path::Path;

const PETERSON: &str = include_str!("../../../examples/peterson.og");

/// Every outline in `examples/`.
pub fn examples() -> Vec<Outline> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .min_depth(1);
    let text = |entry: walkdir::DirEntry| std::fs::read_to_string(entry.path()).unwrap();
    files
        .into_iter()
        .map(|entry| load(&text(entry.unwrap()), "example").unwrap())
        .collect()
}

fn certificate(text: &str) -> Certificate {
    let outline = load(text, "Test").unwrap();
    let verdicts = decide_all(&outline, &outline.obligations());
    generate(&outline, &verdicts, "Test", "OGCert").unwrap()
}

#[test]
fn the_certificate_of_peterson_is_short() {
    let Certificate { theories, theorems } = certificate(PETERSON);
    assert!(theories[1].text.lines().count() <= 2 * PETERSON.lines().count());
    assert!(
        theories
            .iter()
            .map(|theory| theory.text.len())
            .sum::<usize>()
            < 60_000
    );
    assert_eq!(
        theorems,
        [
            "outline",
            "partial_correctness",
            "initial_state_exists",
            "cs1_cs2_exclusive"
        ]
    );
}

#[test]
fn a_formula_that_no_step_affects_gets_a_certificate_however_its_quantifiers_alternate() {
    let text = include_str!("../../../tests/outlines/alternating/untouched.og");
    assert_eq!(certificate(text).theorems[1], "partial_correctness");
}

#[test]
fn a_name_changes_only_where_it_must_and_the_theory_says_so() {
    let text = "local value, r_, o; thread 1 { value := r_ + o; }";
    let main = certificate(text).theories.remove(1).text;
    assert!(
        main.contains(r"\<acute>value := \<acute>r_' + \<acute>o'"),
        "{main}"
    );
    assert!(
        main.contains(r"\<open>r_\<close> is \<open>r_'\<close>"),
        "{main}"
    );
}

#[test]
fn theory_names_are_legal_and_distinct_without_case() {
    let names = theory_names(&["mp", "MP", "mp_Proofs", "Main", "C11_Facts", "2 é", "aux"]);
    assert_eq!(
        names,
        [
            "mp",
            "MP_2",
            "mp_Proofs_2",
            "Main_2",
            "C11_Facts_2",
            "Outline_2",
            "aux_2"
        ]
    );
}

#[test]
fn rules_read_as_the_paper_writes_them() {
    let text = "shared x; thread 1 { {| [x =_1 0] |} x := 1; {| [x =_1 1] |} }";
    let outline = load(text, "Test").unwrap();
    let step = &outline.obligations()[1];
    assert_eq!(
        rules(&outline, step),
        ["[x =₁ 0] σ ⟹ [x =₁ 1] (WrX x 1 1 σ)"]
    );
}
