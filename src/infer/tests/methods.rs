//! Compares the search with its rival: to keep the largest inductive set of the true clauses.
//!
//! `cargo test --release --lib compare_methods -- --ignored --nocapture` prints the table.

use crate::infer::effort::Effort;
use crate::infer::ghost::Instrumented;
use crate::infer::lemma::{Lemma, Place};
use crate::infer::proof::Proof;
use crate::infer::samples::Samples;
use crate::infer::search::Learnt;
use crate::infer::shrink;
use crate::infer::strategy::Search;
use crate::infer::vocabulary::Vocabulary;
use crate::outline::Expr;
use crate::outline::tests::{corpus, loaded};
use std::time::Duration;

/// How long the rival may take on one program.
const PATIENCE: Duration = Duration::from_secs(15);

/// The literals that hold in all samples at each point, and how many clauses of two others do.
fn true_clauses(program: &Instrumented) -> (Vec<Lemma>, usize) {
    let samples = Samples::collect(&program.outline);
    let atoms = Vocabulary::of(program, &samples).closed.into_iter();
    let literals: Vec<Expr> = atoms
        .flat_map(|a| [a.formula.clone().negated(), a.formula])
        .collect();
    let (mut units, mut pairs) = (Vec::new(), 0);
    for point in program.outline.points.keys() {
        let mut contingent: Vec<Vec<bool>> = Vec::new();
        for literal in &literals {
            let states = samples
                .at(point)
                .iter()
                .map(|index| &samples.all[*index].state);
            let column: Vec<bool> = states.map(|state| state.holds(literal)).collect();
            if !column.contains(&false) {
                units.extend(Lemma::split(Place::At(point), literal));
            } else if column.contains(&true) {
                let completes = |other: &&Vec<bool>| other.iter().zip(&column).all(|(a, b)| a | b);
                pairs += contingent.iter().filter(completes).count();
                contingent.push(column);
            }
        }
        // An atom and its negation make no clause.
        pairs -= contingent.len() / 2;
    }
    (units, pairs)
}

#[test]
#[ignore = "a measurement for docs/inference.md"]
fn compare_methods() {
    println!("| Program | True literals | Enough? | True pairs | Lemmas learnt | Queries |");
    for (path, text) in corpus("og") {
        if !path.parent().is_some_and(|folder| folder.ends_with("bare")) {
            continue;
        }
        let program = Instrumented::plain(&loaded(&text));
        let mut ignore = |_: &_| {};
        let mut effort = Effort::new(Duration::MAX, &mut ignore);
        let mut search = Search::new(&program, 4);
        while search.advance(10_000, &mut effort) == Ok(Learnt::Paused) {
            search.widen();
        }
        let (queries, learnt) = (
            effort.progress.queries,
            search.harvest(&mut effort).unwrap(),
        );
        let (units, pairs) = true_clauses(&program);
        let mut proof = Proof::new(program.outline.clone(), &[]);
        let literals = proof.extend(units).len();
        let mut effort = Effort::new(PATIENCE, &mut ignore);
        let is_enough = match shrink::close(&mut proof, &mut effort) {
            Ok(true) => "yes",
            Ok(false) => "no",
            Err(_) => "out of time",
        };
        let (name, lemmas) = (path.file_stem().unwrap().display(), learnt.lemmas.len());
        println!("| {name} | {literals} | {is_enough} | {pairs} | {lemmas} | {queries} |");
    }
}
