//! Inference for an outline with families or arrays.
//!
//! The `candidates` speak of at most two members, so each means something at every size. Those that
//! hold on the executions at small sizes go to Houdini at one size, which keeps a few that prove the
//! claims there. The text is then checked for all sizes. If that fails, a larger size is tried.

mod candidates;
mod vocabulary;

use super::budget::{Budget, OutOfTime};
use super::ghost::family::Ghosts;
use super::houdini;
use super::lemma::{Lemma, Place};
use super::proof::Proof;
use super::samples::Samples;
use super::strategy::Annotation;
use super::text::{self, Source};
use super::{Annotated, GaveUp, Outcome};
use crate::diagnostic::Diagnostic;
use crate::explore::{Limits, Reach};
use crate::outline::{Bias, Expr, Outline, Sizes, Unrolled};
use crate::parametric;
use candidates::Candidate;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The least number of members or elements at each size that is solved, in turn.
const SOLVED: [usize; 3] = [2, 3, 4];
/// The same for the sizes whose executions a candidate must admit. Without the largest, a numeral
/// of the program could pass for a bound on a counter.
const SAMPLED: [usize; 3] = [2, 3, 5];
/// How many states of each it is tried on. Houdini drops what these miss.
const MAX_SAMPLES: usize = 600;

/// `given` is the outline as the user wrote it, and `outline` that of `source`.
pub fn search(
    source: &Source,
    given: &Outline,
    outline: &Outline,
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    let (classification, broken_at) = parametric::classify(given, &[], None, Limits::QUICK);
    if let Reach::Reached(violation) = classification.specification {
        return Ok(Outcome::Refuted(violation, broken_at));
    }
    let ghosts = Ghosts::add_to(outline, source.words());
    let mut best = Annotated::new(
        source,
        &Annotation {
            program: ghosts.program.clone(),
            lemmas: Vec::new(),
        },
    )?;
    let (outline, mut survivors) = (ghosts.with_facts(), None);
    for least in SOLVED {
        if best.open.is_empty() {
            break;
        }
        let mut solve = || {
            if survivors.is_none() {
                survivors = Some(admitted(&outline, candidates::all(&ghosts), budget)?);
            }
            solve_at(
                &outline,
                least,
                survivors.as_deref().unwrap_or_default(),
                budget,
            )
        };
        match solve() {
            Err(OutOfTime) => return Ok(Outcome::Partial(best, GaveUp::Time)),
            Ok(None) => break,
            Ok(Some(invariants)) => {
                best = Annotated::new(source, &annotation(&ghosts, &invariants))?
            }
        }
    }
    Ok(if best.open.is_empty() {
        Outcome::Found(best)
    } else {
        Outcome::Partial(best, GaveUp::Vocabulary)
    })
}

/// The outline at the first sizes of which each is at least `least`.
fn unroll_from(outline: &Outline, least: usize) -> Option<Unrolled> {
    let mut sizes = (least..2 * least + 8).map(|size| {
        Sizes::from_iter(
            outline
                .size_constants()
                .into_iter()
                .map(|id| (id, size.into())),
        )
    });
    let sizes = sizes
        .find(|sizes| outline.assumption_against(sizes).is_none())
        .or_else(|| parametric::small_sizes(outline).pop())?;
    parametric::unroll_for_traces(outline, &sizes).ok()
}

/// The candidates that no sampled execution breaks, less those whose condition seems needless.
fn admitted(
    outline: &Outline,
    mut all: Vec<Candidate>,
    budget: &mut Budget,
) -> Result<Vec<Candidate>, OutOfTime> {
    for unrolled in SAMPLED
        .into_iter()
        .filter_map(|least| unroll_from(outline, least))
    {
        let mut samples = Samples::collect(&unrolled.outline).all;
        // Neighbours are alike, so in order it would take long to meet one that breaks a candidate.
        fastrand::Rng::with_seed(0).shuffle(&mut samples);
        samples.truncate(MAX_SAMPLES);
        let mut kept: Vec<Candidate> = Vec::new();
        for candidate in all {
            budget.check_time()?;
            let is_redundant = kept
                .last()
                .is_some_and(|earlier| earlier.rules_out(&candidate));
            let formula = (!is_redundant)
                .then(|| unrolled.formula(outline, &candidate.formula(), None, Bias::Pessimistic))
                .flatten();
            kept.extend(
                formula
                    .is_some_and(|formula| {
                        samples.iter().all(|sample| sample.state.holds(&formula))
                    })
                    .then_some(candidate),
            );
        }
        all = kept;
    }
    let unconditional = FxHashSet::from_iter(
        all.iter()
            .map(Candidate::atom)
            .filter(|(_, is_bare)| *is_bare)
            .map(|(atom, _)| atom.clone()),
    );
    all.retain(|candidate| matches!(candidate.atom(), (atom, is_bare) if is_bare || !unconditional.contains(atom)));
    Ok(all)
}

/// A few of `survivors` that make the outline valid at one size.
fn solve_at(
    outline: &Outline,
    least: usize,
    survivors: &[Candidate],
    budget: &mut Budget,
) -> Result<Option<Vec<Candidate>>, OutOfTime> {
    let Some(unrolled) = unroll_from(outline, least) else {
        return Ok(None);
    };
    let (mut origins, mut lemmas) = (FxHashMap::default(), Vec::new());
    for candidate in survivors {
        let formula = unrolled.formula(outline, &candidate.formula(), None, Bias::Pessimistic);
        if let Some(formula) =
            formula.filter(|formula| *formula != Expr::Bool(true) && !origins.contains_key(formula))
        {
            origins.insert(formula.clone(), candidate);
            lemmas.push(Lemma {
                place: Place::Invariant,
                formula,
            });
        }
    }
    let mut proof = Proof::new(Rc::new(unrolled.outline), &[]);
    proof.extend(lemmas);
    if !houdini::keep_inductive(&mut proof, budget)? {
        return Ok(None);
    }
    let mut kept = proof.needed_lemmas();
    budget.reserve_time(true);
    // Running out of time leaves a proof that is only larger.
    let _ = houdini::drop_needless(&mut proof, &mut kept, budget);
    budget.reserve_time(false);
    Ok(Some(
        proof
            .guesses(&kept)
            .iter()
            .map(|lemma| origins[&lemma.formula].clone())
            .collect(),
    ))
}

/// The invariants, and the facts about the phases that they mention.
fn annotation(ghosts: &Ghosts, invariants: &[Candidate]) -> Annotation {
    let program = ghosts.program.clone();
    let mut lemmas =
        Vec::from_iter(
            candidates::merged(invariants)
                .into_iter()
                .map(|formula| Lemma {
                    place: Place::Invariant,
                    formula,
                }),
        );
    let used = text::used_ghosts(&program, &lemmas);
    let is_used = |fact: &&Lemma| {
        used.iter()
            .any(|ghost| super::clause::mentions(&fact.formula, *ghost))
    };
    lemmas.extend(program.facts.iter().filter(is_used).cloned());
    Annotation { program, lemmas }
}
