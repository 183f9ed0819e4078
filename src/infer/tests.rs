//! Properties of the parts that the final check does not cover, or would only report as a failure.

use super::budget::Budget;
use super::ghost::Instrumented;
use super::lemma::{Lemma, Place};
use super::proof::Proof;
use super::{clause, houdini, suggest, text};
use crate::decide::{self, Verdict};
use crate::outline::tests::loaded;
use crate::outline::{Expr, Operator, Outline};
use std::time::Duration;

/// Branches, loops, opaque tests, and loops that can turn without a command.
const CONTROL: &str = "model sc; shared x = 0; local a, b, c;
    thread 1 {
      while a < 2 { a := x; if a = 0 { skip; } else { if b = a { x := 1; } } }
      b := 1;
      while b = 1 { while x = 1 { skip; } }
      do { b := x; while a = 7 { skip; } } until b = 2
    }
    thread 2 { c := x; if c = 0 { x := 2; } await x = 2; }";

fn is_valid(outline: &Outline) -> bool {
    let obligations = outline.obligations();
    obligations
        .iter()
        .all(|each| decide::Decider::new(outline).decide(each) == Verdict::Valid)
}

/// Whether every one of `lemmas` passes all its checks.
fn are_inductive(program: &Instrumented, lemmas: &[Lemma]) -> bool {
    let mut outline = (*program.outline).clone();
    for Lemma { place, formula } in lemmas {
        let assertion = match *place {
            Place::At(point) => &mut outline.points[point].assertion,
            _ => &mut outline.invariant,
        };
        assertion.formula = Expr::all([assertion.formula.clone(), formula.clone()]);
    }
    is_valid(&outline)
}

#[test]
fn the_facts_about_phases_are_inductive_however_the_phases_are_merged() {
    let full = Instrumented::with_all_ghosts(&loaded(CONTROL), Default::default());
    assert!(are_inductive(&full, &full.facts));
    for (ghost, count) in full.phases() {
        for phase in 1..count {
            let is = |phase| Lemma {
                place: Place::Post,
                formula: clause::equal(Expr::Variable(ghost), clause::numeral(phase)),
            };
            let (coarse, mut lemmas) = full.merge_phases(vec![is(phase), is(phase / 2 * 2)]);
            lemmas.retain(|lemma| lemma.place != Place::Post);
            assert!(are_inductive(&coarse, &lemmas), "phase {phase}");
        }
    }
}

#[test]
fn phrasing_keeps_the_meaning_and_never_adds_an_atom() {
    let outline = loaded(
        "shared x; local a, b, p: bool; thread 1 { skip; }
         post {| p && a = b && a < 2 && [x =_1 a] && [x ~_1 0] && (forall w on x. !last(w) || val(w) = b)
              && a > 4 && (forall w on x. !last(w) || covered(w)) |}",
    );
    let atoms = outline.post.formula.conjuncts();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let mut clause = || {
            let literals = (0..random.usize(1..4)).map(|_| {
                let atom = atoms[random.usize(..atoms.len())].clone();
                if random.bool() { atom.negated() } else { atom }
            });
            clause::disjunction(literals)
        };
        let clauses: Vec<Expr> = (0..4).map(|_| clause()).collect();
        let phrased = Expr::all(text::phrase(&clauses.iter().collect::<Vec<_>>()));
        let clauses = Expr::And(clauses);
        assert!(clause::count_atoms(&phrased) <= clause::count_atoms(&clauses));
        let same = Expr::binary(Operator::Iff, clauses, phrased);
        assert_eq!(
            decide::decide_triple(&outline, &[], None, &same),
            Verdict::Valid,
            "{}",
            outline.show(&same)
        );
    }
}

#[test]
fn the_checks_of_the_lemmas_are_the_obligations_of_the_outline() {
    let sources = [
        include_str!("../../examples/peterson.og"),
        include_str!("../../examples/producer_consumer.og"),
        include_str!("../../tests/outlines/invalid/peterson_forgets_covered.og"),
        include_str!("../../tests/outlines/invalid/coherence_4_no_invariant.og"),
        include_str!("../../tests/outlines/twins/seqlock.og"),
    ];
    for outline in sources.map(loaded) {
        let mut ignore = |_: &_| {};
        let mut budget = Budget::new(Duration::MAX, &mut ignore);
        let mut proof = Proof::new(outline.clone().into(), &[]);
        assert_eq!(
            houdini::keep_inductive(&mut proof, &mut budget),
            Ok(is_valid(&outline))
        );
    }
}

#[test]
fn suggestions_make_a_weak_outline_valid() {
    let sources = [
        include_str!("../../tests/outlines/invalid/peterson_forgets_covered.og"),
        include_str!("../../tests/outlines/invalid/coherence_4_no_invariant.og"),
    ];
    for source in sources {
        let suggestions = suggest(&loaded(source));
        assert!(!suggestions.is_empty());
        let mut text = source.to_owned();
        let mut invariant = String::from("true");
        for suggestion in suggestions.iter().rev() {
            let addition = format!(" && {} ", suggestion.conjunct);
            match suggestion.place {
                Some(_) => text.insert_str(suggestion.span.end - "|}".len(), &addition),
                None => invariant += &addition,
            }
        }
        assert!(
            is_valid(&loaded(&format!("{text} invariant {{| {invariant} |}}"))),
            "{suggestions:?}"
        );
    }
}

#[test]
fn nothing_is_suggested_for_a_false_claim() {
    let source = include_str!("../../tests/outlines/invalid/store_buffering.og");
    assert_eq!(suggest(&loaded(source)), []);
}

#[test]
fn phrasing_keeps_a_range_whole_and_says_a_quantifier_once() {
    let outline = loaded(
        "shared x; local p, a, b; thread 1 { skip; }
         post {| (p <= 1 || p >= 4 || [x =_1 a]) && (p <= 1 || [x ~_1 b])
              && (forall w on x. !last(w) || val(w) = a) && (forall w on x. !last(w) || releasing(w)) |}",
    );
    let phrased = text::phrase(&outline.post.formula.conjuncts());
    let shown = Vec::from_iter(phrased.iter().map(|conjunct| outline.show(conjunct)));
    let expected = [
        "p > 1 -> [x ~_1 b]",
        "p > 1 && p < 4 -> [x =_1 a]",
        "forall w on x. last(w) -> val(w) = a && releasing(w)",
    ];
    assert_eq!(shown, expected);
}
