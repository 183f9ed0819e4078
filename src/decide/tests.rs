//! Triples whose verdicts follow from the semantics by a line of reasoning.

use super::{Verdict, decide_triple};
use crate::outline::{Outline, load};

fn outline(before: &str, command: &str, after: &str) -> Outline {
    let text = format!(
        "shared x, y; local r, s, b: bool; const m, n;
         pre {{| {before} |}} thread 1 {{ {command} }} thread 2 {{ skip; }} post {{| {after} |}}"
    );
    load(&text, "test").unwrap_or_else(|errors| panic!("{text}: {errors:?}"))
}

fn verdict(before: &str, command: &str, after: &str) -> Verdict {
    let outline = outline(before, command, after);
    let given = [outline.pre.formula.clone()];
    decide_triple(
        &outline,
        &given,
        Some(&outline.commands.raw[0]),
        &outline.post.formula,
    )
}

/// Each row is a valid decide_triple, and then a weaker precondition that makes it invalid.
#[rustfmt::skip]
const TRIPLES: &[[&str; 4]] = &[
    ["[x =_1 m]", "r <- x;", "r = m", "[x ~_1 m]"],
    ["[x =_1 0]", "x := n;", "[x =_1 n]", "[x =_2 0]"],
    ["[y =_1 n] && ![x ~_2 1]", "x :=^R 1;", "[x = 1](y =_2 n)", "[y =_1 n]"],
    ["[x = 1](y =_1 n)", "r <-^A x;", "r = 1 -> [y =_1 n]", "[x = 1](y =_2 n)"],
    ["![x ~_1 1]", "r <- x;", "![x ~_1 1] && r != 1", "![x ~_2 1]"],
    ["cvd[x, m]", "r <- swap(x, n);", "r = m && cvd[x, n] && [x =_1 n]", "[x =_2 m]"],
    ["cvd[x, 1] && [x =_1 1]", "r <- x;", "r = 1", "cvd[x, 1]"],
    ["cvd[x, m]", "r <- faa(x, 2);", "cvd[x, m + 2]", "[x =_1 m]"],
    ["cvd[x, 0]", "x := 1;", "[x =_1 1] && ![x =_2 1]", "true"],
    ["cvd[x, 1]", "r <- cas(x, 0, 2);", "r != 0 && cvd[x, 1]", "[x =_2 1]"],
    ["[x enc_1 1]", "x := 2;", "[1 <_x 2]", "[x ~_1 1]"],
    ["[1 <<_x 2] && [x enc_1 2]", "r <- x;", "r != 1", "[1 <_x 2] && [x enc_1 2]"],
    ["[0_x 1]_0", "x := 1;", "[1_x 1] && [init x 0]", "[init x 0]"],
    ["forall w on x. val(w) >= 0", "r <- faa(x, 1);", "r >= 0 && (forall w on x. val(w) >= 0)", "true"],
    ["forall w on x. releasing(w) && [y =_w 3]", "r <-^A x;", "[y =_1 3]", "forall w on x. [y =_w 3]"],
    ["forall w on x. releasing(w) && (forall u on y. visible(u, w) -> val(u) > 0)", "r <-^A x;", "![y ~_1 0]",
        "forall w on x. releasing(w) && (exists u on y. visible(u, w) && val(u) > 0)"],
    ["![y ~_1 0] && ![x ~_2 1] && ![x enc_2 1]", "x := 1;", "forall w on x. val(w) = 1 -> (forall u on y. visible(u, w) -> val(u) != 0)",
        "![y ~_2 0] && ![x ~_2 1] && ![x enc_2 1]"],
    ["forall w on x. forall u on y. (visible(u, w) -> last(u)) && val(u) = 0", "skip;", "forall w on x. [y =_w 0]",
        "forall w on x. forall u on y. (visible(u, w) -> !covered(u)) && val(u) = 0"],
    ["2 * m = 2 * n + 1", "skip;", "false", "2 * m = 3 * n + 1"],
    ["m < n && n < m + 2", "skip;", "n = m + 1", "m < n && n <= m + 2"],
    ["r = 9223372036854775807", "r := r + 1;", "r > 9223372036854775807", "r <= 9223372036854775807"],
    ["b", "atomic { if b { r := 1; } else { r <- x; } }", "r = 1", "true"],
    ["s > 0", "await r > s { s := r - s; }", "s > 0 && r > 1", "s >= 0"],
];

#[test]
fn each_triple_is_valid_and_needs_its_precondition() {
    for [before, command, after, weaker] in TRIPLES {
        assert_eq!(
            verdict(before, command, after),
            Verdict::Valid,
            "{before} {command} {after}"
        );
        let weakened = verdict(weaker, command, after);
        assert!(
            matches!(weakened, Verdict::Invalid(_)),
            "{weaker} {command} {after}: {weakened:?}"
        );
    }
}

#[test]
fn a_counterexample_has_as_many_writes_as_it_needs_and_no_more() {
    let chain = (0..7).map(|value| format!("[{value} <_x {}]", value + 1));
    let before = chain.collect::<Vec<_>>().join(" && ");
    let Verdict::Invalid(counterexample) = verdict(&before, "skip;", "false") else {
        panic!("eight writes in a row satisfy {before}");
    };
    let writes = &counterexample.before().memory.writes.raw;
    assert_eq!([writes[0].len(), writes[1].len()], [8, 1]);
}

#[test]
fn alternating_quantifiers_are_decided_where_a_few_writes_settle_them() {
    let later = "forall w on x. exists u on x. before(w, u)";
    assert_eq!(verdict(later, "skip;", "false"), Verdict::Valid);
    let copied = "forall w on x. exists u on y. val(u) = val(w)";
    assert_eq!(verdict(copied, "y := 1;", copied), Verdict::Valid);
    assert!(matches!(
        verdict(copied, "x := 1;", copied),
        Verdict::Invalid(_)
    ));
}

#[test]
fn what_only_finiteness_refutes_is_unknown() {
    let unbounded = "forall w on x. exists u on x. val(u) > val(w)";
    let Verdict::Unknown(reason) = verdict(unbounded, "skip;", "false") else {
        panic!("no finite set of instances refutes {unbounded}");
    };
    assert!(reason.contains("alternate"), "{reason}");
}

#[test]
fn an_impossible_precondition_is_a_warning() {
    let count = |before| crate::checker::warnings(&outline(before, "skip;", "true")).len();
    assert_eq!(count("[x =_1 0] && [x =_2 1]"), 1);
    assert_eq!(count("[x =_1 0] && [x ~_2 1]"), 0);
}
