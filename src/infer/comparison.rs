//! Compares the search with its rival, Houdini, which keeps the largest inductive set of the true
//! clauses. `cargo xtask compare-inference` prints the table.

use crate::infer::budget::Budget;
use crate::infer::ghost::Instrumented;
use crate::infer::houdini;
use crate::infer::lemma::{Lemma, Place};
use crate::infer::proof::Proof;
use crate::infer::samples::Samples;
use crate::infer::search::Ending;
use crate::infer::strategy::Search;
use crate::infer::vocabulary::Vocabulary;
use crate::outline::{Expr, Outline};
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

/// The cells of one row: true literals, whether they are enough, true pairs, lemmas and queries.
pub fn compare_methods(outline: &Outline) -> String {
    let program = Instrumented::without_ghosts(outline);
    let mut ignore = |_: &_| {};
    let mut budget = Budget::new(Duration::MAX, &mut ignore);
    let mut search = Search::new(&program, 4);
    while search.learn_for(10_000, &mut budget) == Ok(Ending::Paused) {
        search.restart_wider();
    }
    let (queries, learnt) = (
        budget.progress.queries,
        search
            .best_annotation(&mut budget)
            .expect("the search finds an outline"),
    );
    let (units, pairs) = true_clauses(&program);
    let mut proof = Proof::new(program.outline.clone(), &[]);
    let literals = proof.extend(units).len();
    let mut budget = Budget::new(PATIENCE, &mut ignore);
    let is_enough = match houdini::keep_inductive(&mut proof, &mut budget) {
        Ok(true) => "yes",
        Ok(false) => "no",
        Err(_) => "out of time",
    };
    let lemmas = learnt.lemmas.len();
    format!("{literals} | {is_enough} | {pairs} | {lemmas} | {queries}")
}
