//! Inference for an outline with families or arrays.
//!
//! Each guess speaks of at most two members, so it means something at every size. Those that hold on the
//! executions at small `sizes` go to Houdini at one size, which keeps a few that prove the claims there.
//! The text is then checked for all sizes. If that fails, a larger size is tried.
//!
//! The first attempt adds only `assertions`, which is enough where the user has written the ghosts and
//! the invariant. The second adds ghosts too, and `candidates` for the invariant.

mod assertions;
mod candidates;
mod live;
mod sizes;
mod sorts;
mod strength;
mod terms;
mod transfer;
mod vocabulary;

use super::annotation::Annotation;
use super::budget::{Budget, OutOfTime};
use super::ghost::Instrumented;
use super::ghost::family::Ghosts;
use super::lemma::{Lemma, Place};
use super::text::{self, Source};
use super::{Annotated, GaveUp, Outcome};
use crate::diagnostic::Diagnostic;
use crate::explore::{Limits, Reach};
use crate::outline::{Expr, Outline};
use crate::parametric;
use candidates::Candidate;
use sizes::{Sampled, Size};
use std::collections::BTreeSet;

/// The sizes that are solved, in turn.
const SOLVED: [Size; 4] = [
    Size {
        least: 2,
        uses_symmetry: true,
    },
    Size {
        least: 3,
        uses_symmetry: true,
    },
    Size {
        least: 3,
        uses_symmetry: false,
    },
    Size {
        least: 4,
        uses_symmetry: true,
    },
];

/// How far the first search for a broken claim goes.
const FIRST_GLANCE: Limits = Limits {
    states: 2_000,
    ..Limits::QUICK
};

/// The guesses of one attempt.
struct Attempt {
    program: Instrumented,
    /// That of `program`, with what its ghosts hold at each point.
    outline: Outline,
    invariants: Vec<Candidate>,
    assertions: Vec<Lemma>,
}

/// `given` is the outline as the user wrote it, and `outline` that of `source`.
pub fn search(
    source: &Source,
    given: &Outline,
    outline: &Outline,
    budget: &mut Budget,
) -> Result<Outcome, Vec<Diagnostic>> {
    let unchanged = Annotation {
        program: Instrumented::without_ghosts(outline),
        lemmas: Vec::new(),
    };
    // A proof is quicker to find than a long search is to end, so that waits until the attempts have failed.
    if refute(given, FIRST_GLANCE).is_some()
        && let Some(refuted) = refute(given, Limits::QUICK)
    {
        return Ok(refuted);
    }
    if outline.points.iter().any(|point| point.assertion.written) && parametric::is_proved(outline)
    {
        return Ok(Outcome::Found(Annotated::new(source, &unchanged)?));
    }
    let (mut best, mut gave_up) = (None, GaveUp::Vocabulary);
    for adds_ghosts in [false, true] {
        let attempts = match adds_ghosts {
            true => Attempt::with_ghosts(source, outline, budget),
            false => Attempt::without_ghosts(outline, budget),
        };
        if attempts.is_err() {
            gave_up = GaveUp::Time;
        }
        for attempt in attempts.unwrap_or_default() {
            let mut refuted = BTreeSet::new();
            for size in SOLVED {
                let solved = attempt
                    .solve(size, &mut refuted, budget)
                    .inspect_err(|_| gave_up = GaveUp::Time);
                let Ok(Some(annotation)) = solved else { break };
                if let Some(found) = Annotated::if_proved(source, &annotation)? {
                    return Ok(Outcome::Found(found));
                }
                best = Some(annotation);
            }
        }
    }
    if let Some(refuted) = refute(given, Limits::QUICK) {
        return Ok(refuted);
    }
    let best = Annotated::new(source, &best.unwrap_or(unchanged))?;
    Ok(match best.open.is_empty() {
        true => Outcome::Found(best),
        false => Outcome::Partial(best, gave_up),
    })
}

/// An execution that breaks a claim, at the smallest size.
fn refute(outline: &Outline, limits: Limits) -> Option<Outcome> {
    let (classification, broken_at) = parametric::classify(outline, &[], None, limits);
    match classification.specification {
        Reach::Reached(violation) => Some(Outcome::Refuted(violation, broken_at)),
        _ => None,
    }
}

/// What the user has claimed, or written towards a proof.
fn written_formulas(outline: &Outline) -> Vec<&Expr> {
    vec![&outline.invariant.formula, &outline.post.formula]
}

impl Attempt {
    fn without_ghosts(outline: &Outline, budget: &mut Budget) -> Result<Vec<Attempt>, OutOfTime> {
        let sizes = Sampled::at_each_size(outline, budget)?;
        let [likely, further] =
            assertions::admitted(outline, &written_formulas(outline), &sizes, budget)?;
        let all = (!further.is_empty()).then(|| [likely.clone(), further].concat());
        let attempt = |assertions| Attempt {
            program: Instrumented::without_ghosts(outline),
            outline: outline.clone(),
            invariants: Vec::new(),
            assertions,
        };
        Ok([likely].into_iter().chain(all).map(attempt).collect())
    }

    fn with_ghosts(
        source: &Source,
        outline: &Outline,
        budget: &mut Budget,
    ) -> Result<Vec<Attempt>, OutOfTime> {
        let ghosts = Ghosts::add_to(outline, source.words());
        let outline = ghosts.with_facts();
        let sizes = Sampled::at_each_size(&outline, budget)?;
        let invariants = candidates::admitted(&ghosts, &outline, &sizes, budget)?;
        Ok(vec![Attempt {
            program: ghosts.program,
            assertions: Vec::new(),
            outline,
            invariants,
        }])
    }

    fn solve(
        &self,
        size: Size,
        refuted: &mut BTreeSet<usize>,
        budget: &mut Budget,
    ) -> Result<Option<Annotation>, OutOfTime> {
        let in_invariant = |formula| Lemma {
            place: Place::Invariant,
            formula,
        };
        let invariants = self
            .invariants
            .iter()
            .map(|one| in_invariant(one.formula()));
        let guesses = Vec::from_iter(self.assertions.iter().cloned().chain(invariants));
        let Some(kept) = sizes::solve_at(&self.outline, size, &guesses, refuted, budget)? else {
            return Ok(None);
        };
        let (at_points, in_the_invariant) =
            kept.split_at(kept.partition_point(|at| *at < self.assertions.len()));
        let invariants = Vec::from_iter(
            in_the_invariant
                .iter()
                .map(|at| self.invariants[at - self.assertions.len()].clone()),
        );
        let mut lemmas = Vec::from_iter(
            candidates::merged(&invariants)
                .into_iter()
                .map(in_invariant),
        );
        lemmas.extend(at_points.iter().map(|at| guesses[*at].clone()));
        let used = text::used_ghosts(&self.program, &lemmas);
        let is_used = |fact: &&Lemma| {
            used.iter()
                .any(|ghost| super::clause::mentions(&fact.formula, *ghost))
        };
        lemmas.extend(self.program.facts.iter().filter(is_used).cloned());
        Ok(Some(Annotation {
            program: self.program.clone(),
            lemmas,
        }))
    }
}
