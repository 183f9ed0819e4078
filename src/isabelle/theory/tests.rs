//! What can be seen of a certificate without Isabelle.

use super::statement::Statement;
use super::{Certificate, Request, generate, theory_names, with_rules};
use crate::decide::decide_all;
use crate::outline::{Outline, load};
use std::path::Path;

const PETERSON: &str = include_str!("../../../examples/peterson.og");

/// The outlines in `examples/` itself, which have a fixed number of threads.
pub fn examples() -> Vec<Outline> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .min_depth(1)
        .max_depth(1);
    let text = |entry: walkdir::DirEntry| std::fs::read_to_string(entry.path()).unwrap();
    files
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| load(&text(entry), "example").unwrap())
        .collect()
}

fn certificate(text: &str) -> Certificate {
    let outline = load(text, "Test").unwrap();
    let verdicts = decide_all(&outline, &outline.obligations());
    let request = Request {
        instances: &[],
        outline: &outline,
        verdicts: &verdicts,
        written: &outline,
        leaves_open: false,
        resident: None,
        on_progress: &|_| (),
        name: "Test",
        library: "OGCert",
    };
    generate(&request).unwrap()
}

#[test]
fn the_certificate_of_peterson_is_short() {
    let Certificate {
        theories, evidence, ..
    } = certificate(PETERSON);
    assert!(theories[0].text.lines().count() <= 50);
    assert!(theories[2].text.lines().count() <= 3 * PETERSON.lines().count());
    let sizes = theories.iter().map(|theory| theory.text.len());
    assert!(sizes.sum::<usize>() < 58_000);
    let expected = [
        "(strict)",
        "outline",
        "partial_correctness",
        "initial_state_exists",
        "cs1_cs2_exclusive",
        "program_can_start",
        "program_exclusive_cs1_cs2",
        "for",
        "Test_Statement",
    ];
    assert_eq!(evidence, expected);
}

#[test]
fn the_manual_prints_the_statement_of_peterson() {
    let outline = load(PETERSON, "peterson").unwrap();
    let statement = Statement::of(&outline, "peterson_Statement".into()).text("OGCert.OGCert");
    let manual = include_str!("../../../docs/certificates.md");
    assert!(manual.contains(&statement), "{statement}");
}

#[test]
fn the_statement_is_printed_by_code_that_knows_no_proof() {
    let sources = [
        include_str!("statement.rs"),
        include_str!("declarations.rs"),
        include_str!("command.rs"),
        include_str!("formula.rs"),
        include_str!("names.rs"),
        include_str!("../../outline/erase.rs"),
        include_str!("../../outline/specification.rs"),
    ];
    let mut code = sources.iter().flat_map(|source| source.lines());
    let forbidden = ["decide::", "certificate::", "infer::", "proofs::"];
    let uses_any = |line: &&str| forbidden.iter().any(|module| line.contains(module));
    assert_eq!(code.find(uses_any), None);
}

#[test]
fn a_formula_that_no_step_affects_gets_a_certificate_however_its_quantifiers_alternate() {
    let text = include_str!("../../../tests/outlines/alternating/untouched.og");
    assert_eq!(certificate(text).evidence[2], "partial_correctness");
}

#[test]
fn a_name_changes_only_where_it_must_and_the_theory_says_so() {
    let text = "local value, r_, o; thread 1 { value := r_ + o; }";
    let main = certificate(text).theories.remove(2).text;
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
        with_rules(&outline, |rules| rules(step)),
        ["[x =₁ 0] σ ⟹ [x =₁ 1] (WrX x 1 1 σ)"]
    );
}
