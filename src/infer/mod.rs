//! Finds the assertions and ghosts that an outline lacks.
//!
//! An outline is a set of lemmas (`lemma`), each a short clause over the atoms of a `vocabulary`.
//! `search` learns them backwards from the specification, point by point, guided by reachable `samples` and
//! by the checker's counterexamples. `control` learns them for whole control states instead. A `portfolio` of
//! these searches runs on a program that `simplify` has sliced. `houdini` drops what is not needed, and `text`
//! writes the rest into the source. None of this is trusted: the text is loaded again and each obligation is decided.

mod annotation;
mod budget;
mod clause;
#[cfg(feature = "chores")]
pub mod comparison;
mod control;
mod family;
mod ghost;
mod houdini;
mod lemma;
mod owners;
mod portfolio;
mod proof;
mod samples;
mod search;
mod simplify;
mod strategy;
mod support;
mod symmetry;
#[cfg(test)]
mod tests;
mod text;
mod vocabulary;
mod weights;

use crate::parametric;

use crate::decide::{Decider, Verdict};
use crate::diagnostic::Diagnostic;
use crate::explore::Violation;
use crate::outline::{self, Expr, Obligation, Outline, PointId, Unrolled};
use crate::span::Span;
use annotation::Annotation;
use budget::Budget;
use ghost::Instrumented;
use lemma::Place;
use std::rc::Rc;
use std::time::Duration;
use strategy::Search;
use text::Source;

/// The queries that may go into finding a suggestion, and again into improving it.
const SUGGESTION_QUERIES: usize = 600;
const SUGGESTION_TIME: Duration = Duration::from_secs(5);
/// The most conjuncts that are worth suggesting. For more there is `infer`.
const MAX_SUGGESTIONS: usize = 4;

/// How far inference has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub queries: usize,
    /// The size of the outline under construction.
    pub conjuncts: usize,
    /// The conjuncts of the smallest valid outline so far.
    pub smallest: Option<usize>,
}

/// A text with inferred assertions, and what it loads to.
#[derive(Clone, Debug)]
pub struct Annotated {
    pub text: String,
    pub outline: Outline,
    /// How many atoms were added.
    pub atoms: usize,
    pub ghosts: Vec<String>,
    /// How many of the user's assertions got more conjuncts.
    pub strengthened: usize,
    /// The obligations that are not valid.
    pub open: Vec<Obligation>,
}

/// Why inference ended with no valid outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GaveUp {
    Time,
    /// No outline that the search can express is valid.
    Vocabulary,
    /// The checker could not decide the outline that was found.
    Undecided,
    /// With its `seq_cst` weakened the program breaks a claim, though under RC11 it may not.
    Weakened,
}

/// What inference found.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// Every obligation of this outline is valid.
    Found(Annotated),
    /// An execution breaks a claim of the outline that was given, or of that at one size.
    Refuted(Violation, Option<Rc<Unrolled>>),
    /// The most that could be proved.
    Partial(Annotated, GaveUp),
    /// Why the result could not be written, such as a limit of the language.
    Failed(String),
}

/// What one assertion lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// `None` for the invariant.
    pub place: Option<PointId>,
    /// The assertion, or where it would stand.
    pub span: Span,
    /// As it must be written there: after `&&`, if an assertion is written.
    pub conjunct: String,
}

/// Completes `outline`, which `text` loads to, within about `limit`.
pub fn infer(
    text: &str,
    outline: &Outline,
    limit: Duration,
    report: &mut dyn FnMut(&Progress),
) -> Outcome {
    search_for_outline(text, outline, &mut Budget::new(limit, report)).unwrap_or_else(|errors| {
        Outcome::Failed(
            errors
                .into_iter()
                .next()
                .map_or(String::new(), |error| error.message),
        )
    })
}

/// A few conjuncts that together make `outline` valid, if they are quick to find.
pub fn suggest(outline: &Outline) -> Vec<Suggestion> {
    let mut ignore = |_: &Progress| {};
    let mut budget = Budget::new(SUGGESTION_TIME, &mut ignore);
    let mut search = Search::new(&Instrumented::without_ghosts(outline), 3);
    // Whatever was found before the time ran out is still worth suggesting.
    let _ = search.learn_for(SUGGESTION_QUERIES, &mut budget);
    let best_lemmas = |search: &Search, budget: &mut Budget| {
        (search.best_annotation(budget)).map_or(Vec::new(), |found| found.lemmas)
    };
    let mut lemmas = best_lemmas(&search, &mut budget);
    if lemmas.len() > 1 {
        let _ =
            search.replace_each_lemma(budget.progress.queries + SUGGESTION_QUERIES, &mut budget);
        lemmas = best_lemmas(&search, &mut budget);
    }
    let places = text::conjuncts_by_place(&lemmas);
    if places.values().map(Vec::len).sum::<usize>() > MAX_SUGGESTIONS {
        return Vec::new();
    }
    let suggestion = |(place, conjuncts): (Place, Vec<Expr>)| {
        let (place, assertion) = match place {
            Place::At(point) => (Some(point), &outline.points[point].assertion),
            _ => (None, &outline.invariant),
        };
        let show = |conjunct| match assertion.written || conjuncts.len() > 1 {
            true => text::show_conjunct(outline, conjunct),
            false => outline.show(conjunct),
        };
        Suggestion {
            place,
            span: assertion.span,
            conjunct: conjuncts.iter().map(show).collect::<Vec<_>>().join(" && "),
        }
    };
    places.into_iter().map(suggestion).collect()
}

fn search_for_outline(
    text: &str,
    given: &Outline,
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    let source = Source::new(text)?;
    let outline = outline::load(&source.text, &given.name)?;
    if outline.is_parametric() {
        return family::search(&source, given, &outline, budget);
    }
    portfolio::search(&source, given, &outline, budget)
}

impl Annotated {
    /// Writes an annotation into the source, loads the result and decides all of it.
    fn new(source: &Source, annotation: &Annotation) -> Result<Annotated, Vec<Diagnostic>> {
        let mut written = Annotated::undecided(source, annotation)?;
        let outline = &written.outline;
        if outline.is_parametric() {
            written.open = parametric::unproved(outline).collect();
        } else {
            let mut decider = Decider::new(outline);
            written
                .open
                .retain(|obligation| decider.decide(obligation) != Verdict::Valid);
        }
        Ok(written)
    }

    /// The same for a parametric outline, but gives up at the first obligation with no proof.
    fn if_proved(
        source: &Source,
        annotation: &Annotation,
    ) -> Result<Option<Annotated>, Vec<Diagnostic>> {
        let written = Annotated::undecided(source, annotation)?;
        Ok(parametric::is_proved(&written.outline).then(|| Annotated {
            open: Vec::new(),
            ..written
        }))
    }

    fn undecided(source: &Source, annotation: &Annotation) -> Result<Annotated, Vec<Diagnostic>> {
        let Annotation { program, lemmas } = annotation;
        let given = &program.outline;
        let text = source.annotate(program, lemmas)?;
        let outline = outline::load(&text, &given.name)?;
        let is_written = |place: &Place| place.is_written(given);
        let ghosts = text::used_ghosts(program, lemmas).into_iter();
        Ok(Annotated {
            text,
            open: outline.obligations(),
            outline,
            atoms: annotation.atoms(),
            ghosts: ghosts.map(|id| given.variables[id].name.clone()).collect(),
            strengthened: text::conjuncts_by_place(lemmas)
                .into_keys()
                .filter(is_written)
                .count(),
        })
    }
}
