//! The clauses that are worth trying against the counterexamples of one check.

use super::table::{Rows, TIE_BREAK_STEPS, Table, VocabularyWeights};
use crate::infer::budget::Budget;
use crate::infer::clause;
use crate::infer::lemma::Guess;
use crate::infer::weights::{self, LiteralWeights};
use crate::outline::{Expr, PointId};

/// A search for clauses counts as a query for each so many nodes, or a turn with long ones would hold up all others.
const NODES_PER_QUERY: usize = 8000;
/// The most that a clause may weigh.
const MAX_CLAUSE_WEIGHT: u32 = 200;
/// How much dearer than the cheapest clause another may be and still be offered, in percent.
const SLACK: u32 = 30;
/// How many clauses are offered for one counterexample.
const MAX_OFFERED: usize = 30;
/// The longest clause that is sought about a location that the check does not mention, unless there is no other.
const MAX_STRAY_LENGTH: usize = 2;

/// Which guesses a search would have for one check, and what each costs it.
pub struct Preferences<'a> {
    pub scopes: Vec<Scope>,
    /// The most literals in a clause.
    pub length: usize,
    /// Clauses of up to so many literals are always sought, and longer ones only if they might be lighter.
    pub usual_length: usize,
    pub atom_weights: VocabularyWeights,
    /// Guesses to try beside those that the samples suggest.
    pub hints: Vec<Guess>,
    pub cost: Box<Cost<'a>>,
}

/// Points that a guess may be about, and what it then weighs before its literals.
pub struct Scope {
    pub points: Vec<PointId>,
    pub weight: u32,
}

impl Scope {
    /// Each formula as a guess for each scope.
    pub fn guesses<'a>(scopes: &[Scope], formulas: impl Iterator<Item = &'a Expr>) -> Vec<Guess> {
        let each = formulas.flat_map(|formula| {
            scopes.iter().map(|scope| Guess {
                points: scope.points.clone(),
                formula: formula.clone(),
            })
        });
        each.collect()
    }
}

/// What a guess costs, unless it is ruled out.
type Cost<'a> = dyn Fn(&Guess) -> Option<u32> + 'a;

/// Clauses that exclude the first counterexample, and as many others as they can for their weight.
pub fn propose_clauses(
    table: &Table,
    preferences: &Preferences,
    counterexamples: &[&Rows],
    budget: &mut Budget,
) -> Vec<Guess> {
    let scopes = &preferences.scopes;
    let points = Vec::from_iter(scopes.iter().map(|scope| &scope.points[..]));
    let contrasts = table.contrasts(&points, counterexamples, &preferences.atom_weights);
    let (mut bound, mut lightest) = (TIE_BREAK_STEPS * MAX_CLAUSE_WEIGHT, MAX_CLAUSE_WEIGHT);
    let (mut priced, mut nodes) = (Vec::new(), 0);
    // Short clauses come first, since they are quick to find and bound the search for longer ones.
    for size in 1..=preferences.length {
        // A longer clause could hardly be lighter than the best so far.
        if size > preferences.usual_length && lightest <= size as u32 * (weights::ORDINARY - 2) {
            break;
        }
        for (index, scope) in scopes.iter().enumerate() {
            for contrast in &contrasts {
                let is_worth_it =
                    !contrast.is_stray || size <= MAX_STRAY_LENGTH || priced.is_empty();
                let Some(problem) = contrast
                    .problem(index, scope.weight)
                    .filter(|_| is_worth_it)
                else {
                    continue;
                };
                nodes += problem.solve(size, bound, &mut |atoms, price| {
                    let guess = Guess {
                        points: scope.points.clone(),
                        formula: clause::canonical(&contrast.clause(atoms)),
                    };
                    if (preferences.cost)(&guess).is_some() {
                        lightest = lightest.min(LiteralWeights::default().weigh(&guess.formula));
                        bound = bound.min(price + price * SLACK / 100 + 1);
                        priced.push((price, guess));
                    }
                    bound
                });
            }
        }
    }
    budget.progress.queries += nodes / NODES_PER_QUERY;
    priced.retain(|(price, _)| *price < bound);
    priced.sort_by_key(|(price, _)| *price);
    priced
        .into_iter()
        .take(MAX_OFFERED)
        .map(|(_, guess)| guess)
        .collect()
}
