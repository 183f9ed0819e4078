//! What a search gives: lemmas for a program with ghosts, and how much there is to read in them.

use super::budget::Budget;
use super::ghost::Instrumented;
use super::lemma::{Lemma, Place};
use super::proof::Proof;
use super::{clause, houdini, text};
use crate::decide::{self, Verdict};
use crate::outline::Expr;

/// A ghost is as much to read as this many atoms.
pub const ATOMS_PER_GHOST: usize = 5;
/// An atom of the invariant counts so many times. It is part of every assertion, and far from the commands that it is about.
pub const INVARIANT_FACTOR: usize = 2;

/// Lemmas for a program.
#[derive(Clone)]
pub struct Annotation {
    pub program: Instrumented,
    pub lemmas: Vec<Lemma>,
}

impl Annotation {
    /// A complete proof for `full`, with as few phases as it needs.
    pub fn with_fewest_phases(
        full: &Instrumented,
        lemmas: Vec<Lemma>,
        budget: &mut Budget,
    ) -> Annotation {
        let (program, mut lemmas) = full.merge_phases(lemmas);
        if !full.facts.is_empty() {
            let mut coarse = Proof::new(program.outline.clone(), &[]);
            coarse.extend(lemmas.clone());
            if houdini::keep_inductive(&mut coarse, budget) == Ok(true) {
                let mut kept = coarse.needed_lemmas();
                // Running out of time leaves a proof that is only larger.
                let _ = houdini::drop_needless(&mut coarse, &mut kept, budget);
                lemmas = coarse.guesses(&kept);
            }
        }
        Annotation { program, lemmas }
    }

    /// The atoms that it adds to the text.
    pub fn atoms(&self) -> usize {
        text::conjuncts_by_place(&self.lemmas)
            .values()
            .flatten()
            .map(clause::count_atoms)
            .sum()
    }

    /// The same lemmas, less each disjunct that implies the rest of its clause.
    pub fn without_idle_disjuncts(mut self) -> Annotation {
        for lemma in &mut self.lemmas {
            let mut parts = clause::literals(&lemma.formula);
            for position in (0..parts.len())
                .rev()
                .filter(|_| clause::is_about_memory(&lemma.formula))
            {
                let part = parts.remove(position);
                let (given, rest) = (
                    std::slice::from_ref(&part),
                    clause::disjunction(parts.clone()),
                );
                if parts.is_empty()
                    || decide::decide_triple(&self.program.outline, given, None, &rest)
                        != Verdict::Valid
                {
                    parts.insert(position, part);
                }
            }
            lemma.formula = clause::disjunction(parts);
        }
        self
    }

    /// How much there is to read in it.
    pub fn size(&self) -> usize {
        let size_at = |(place, conjuncts): (Place, Vec<Expr>)| {
            let factor = if place == Place::Invariant {
                INVARIANT_FACTOR
            } else {
                1
            };
            factor * conjuncts.iter().map(clause::count_atoms).sum::<usize>()
        };
        let atoms: usize = text::conjuncts_by_place(&self.lemmas)
            .into_iter()
            .map(size_at)
            .sum();
        atoms + ATOMS_PER_GHOST * text::used_ghosts(&self.program, &self.lemmas).len()
    }
}
