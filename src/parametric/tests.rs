use super::*;
use crate::generate;
use crate::outline::load;
use fastrand::Rng;

fn loaded(text: &str) -> Outline {
    load(text, "test").unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"))
}

/// `valid`, `unknown`, or the sizes of the first counterexample.
fn verdict(text: &str) -> String {
    let outline = loaded(text);
    let mut decider = Decider::new(&outline);
    let failure =
        outline
            .obligations()
            .iter()
            .find_map(|obligation| match decider.decide(obligation) {
                (Verdict::Valid, _) => None,
                (Verdict::Unknown(_), _) => Some("unknown".into()),
                (Verdict::Invalid(_), instance) => Some(format!(
                    "invalid at {}",
                    outline.show_sizes(&instance.unwrap().unrolled.sizes)
                )),
            });
    failure.unwrap_or("valid".into())
}

/// The verdict on one step of a single thread, beside arrays of any length.
fn of_step(before: &str, command: &str, after: &str) -> String {
    verdict(&format!(
        "const n; shared x, a[n]; local r, s; aux g[n], h[n];
         pre {{| n > 0 && ({before}) |}} thread 1 {{ {{| {before} |}} {command} {{| {after} |}} }}"
    ))
}

#[test]
fn what_the_contract_promises_of_sums_is_proved() {
    let total = "(sum k in 0..n. g[k])";
    for (before, command, after) in [
        (
            format!("{total} = s && g[0] = 0"),
            "g[0] := 5;",
            format!("{total} = s + 5"),
        ),
        (
            "forall k in 0..n. g[k] = 1".into(),
            "skip;",
            format!("{total} = n"),
        ),
        (
            "forall k in 0..n. g[k] <= 2".into(),
            "skip;",
            format!("{total} <= 2 * n"),
        ),
        (
            format!("{total} = 0 && 0 <= r && r < n && forall k in 0..n. g[k] >= 0"),
            "skip;",
            "g[r] = 0".into(),
        ),
        (
            "0 <= r && r < n && s = (sum k in 0..r. g[k])".into(),
            "r := r + 1;",
            "s + g[r - 1] = (sum k in 0..r. g[k])".into(),
        ),
        ("r <= 0".into(), "skip;", "(sum k in 0..r. g[k]) = 0".into()),
    ] {
        assert_eq!(of_step(&before, command, &after), "valid", "{after}");
        assert!(
            of_step(&before, command, &format!("({after}) && g[0] = 77")).starts_with("invalid"),
            "{after}"
        );
    }
}

#[test]
fn a_write_to_one_element_leaves_the_others_and_no_more() {
    let (before, command) = (
        "0 <= r && r < n && forall k in 0..n. [a[k] =_1 0]",
        "a[r] := 1;",
    );
    assert_eq!(
        of_step(before, command, "forall k in 0..n. k != r -> [a[k] =_1 0]"),
        "valid"
    );
    assert_eq!(
        of_step(before, command, "forall k in 1..n. [a[k] =_1 0]"),
        "invalid at n = 2"
    );
}

#[test]
fn an_index_must_be_in_bounds_and_nothing_is_known_beyond_them() {
    assert_eq!(
        of_step("0 <= r && r <= n", "a[r] := 1;", "true"),
        "invalid at n = 1"
    );
    assert_eq!(
        verdict("const n; aux g[n] = 0; pre {| n > 0 |} thread 1 { {| g[n] = 0 |} skip; }"),
        "invalid at n = 1"
    );
}

#[test]
fn a_fault_is_found_at_the_smallest_size_that_has_it_and_never_called_valid() {
    let at_most = |limit| {
        verdict(&format!(
            "const n; thread i in 0..n {{ {{| i < {limit} |}} skip; }}"
        ))
    };
    assert_eq!(at_most(2), "invalid at n = 3");
    assert_eq!(at_most(1000), "unknown");
}

#[test]
fn members_interfere_with_each_other_and_not_with_themselves() {
    let owner = |assertion| {
        verdict(&format!(
            "const n; aux owner, g[n]; thread i in 0..n {{ atomic {{ owner := i; g[i] := i; }} {{| {assertion} |}} }}"
        ))
    };
    assert_eq!(owner("g[i] = i"), "valid");
    assert_eq!(owner("owner = i"), "invalid at n = 2");
}

#[test]
fn a_claim_about_all_elements_of_an_array_with_no_length_can_be_refuted() {
    let step = |after| {
        verdict(&format!(
            "aux g[]; pre {{| forall k. g[k] >= 0 |}} thread 1 {{ {{| forall k. g[k] >= 0 |}} g[0] := g[0] - 1; {{| {after} |}} }}"
        ))
    };
    assert_eq!(step("forall k. g[k] >= -1"), "valid");
    assert_eq!(step("forall k. g[k] >= 0"), "invalid at ");
    assert_ne!(step("exists k. g[k] >= 0"), "invalid at ");
}

#[test]
fn division_rounds_down() {
    assert_eq!(
        of_step("r = -3", "skip;", "r / 2 = -2 && r % 2 = 1"),
        "valid"
    );
    assert_eq!(of_step("r = -3", "skip;", "r / 2 = -1"), "invalid at n = 1");
}

#[test]
fn no_obligation_that_is_proved_has_a_counterexample_at_the_first_four_sizes() {
    let (mut rng, mut refuted) = (Rng::with_seed(1), 0);
    for round in 0..30 {
        let text = generate::with_family(&mut rng, round % 2 == 0, false);
        let outline = loaded(&text);
        let (mut decider, mut refuter) = (Decider::new(&outline), Refuter::new(&outline));
        for obligation in outline.obligations() {
            let has_counterexample = refuter.refute(&obligation, 0..4).is_some();
            assert!(
                !has_counterexample || matches!(decider.decide(&obligation).0, Verdict::Invalid(_)),
                "{text}"
            );
            refuted += usize::from(has_counterexample);
        }
    }
    assert!(refuted > 10);
}
