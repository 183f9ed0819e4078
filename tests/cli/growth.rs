//! Large outlines get the right verdicts. Their times are measured by `cargo bench --bench certify -- growth`.

use crate::scratch_with;
use test_support::growth::FAMILIES;

#[test]
fn each_family_is_valid_and_its_certificate_and_page_are_linear() {
    for family in &FAMILIES {
        let bytes = |size| {
            let scratch = scratch_with("a.og", &(family.outline)(size));
            scratch.run("export a.og --out out").expect_status(0);
            scratch.run("report a.og --out page").expect_status(0);
            ["out/a_Proofs.thy", "page/a.html"].map(|file| scratch.read(file).len())
        };
        let [small, large] = family.sizes.map(|size| bytes(size / 4));
        assert!(
            large[0] < 15 * small[0] && large[1] < 15 * small[1],
            "{}: {small:?} {large:?}",
            family.name
        );
    }
}

#[test]
fn one_false_part_among_many_independent_ones_is_found() {
    for (name, right, wrong) in [
        ("locations", "skip; {| [x0 =_1 0]", "skip; {| [x0 =_1 1]"),
        ("conjuncts", "r37 >= 0", "r37 >= 2"),
        ("terms", "<= 60", "<= 59"),
    ] {
        let text = (FAMILIES
            .iter()
            .find(|family| family.name == name)
            .unwrap()
            .outline)(60);
        assert!(text.contains(right));
        scratch_with("a.og", &text.replace(right, wrong))
            .run("check a.og --json")
            .expect_status(1);
    }
}

#[test]
fn a_contradiction_in_an_unrelated_part_still_proves_the_goal() {
    let many = String::from_iter((0..40).map(|k| format!("r{k} = 1 && ")));
    let names = String::from_iter((0..40).map(|k| format!("r{k}, ")));
    let text = format!(
        "local {names}a, b; pre {{| false |}} thread 1 {{ {{| {many}a > 1 && a < 1 |}} skip; {{| b = 7 |}} }}"
    );
    scratch_with("a.og", &text)
        .run("export a.og --out out")
        .expect_status(0);
}
