//! The theory of memory: what its assertions mean, as ground facts about named writes.
//!
//! Dropping the unnamed writes from a well-formed state leaves a well-formed state. So facts about
//! a few names decide formulas about states of any size.

mod cut;
mod definition;
mod encode;
mod ground;
mod instantiate;
mod model;
mod rc11;

pub use instantiate::MAX_DOMAIN;

use super::circuit::Lit;
use super::clauses::{Atom, Clauses};
use super::refutation::{
    Equation, GroundFact, NamedWrite, Quantifier, QuantifierId, Refutation, Side, WriteTerm,
    WriteTermId,
};
use super::{Mode, OldView, Semantics, Transition};
use crate::outline::{Expr, IdVec, LocationId, ThreadId};
use cut::Cuts;
use instantiate::Instantiation;
use rustc_hash::FxHashMap;

/// Encodes formulas into `clauses`, and adds the facts about the writes that they mention.
pub struct MemoryTheory {
    pub clauses: Clauses,
    mode: Mode,
    semantics: Semantics,
    transition: Option<Transition>,
    /// The arguments of each [`Atom::Seen`].
    seen_atoms: Vec<(OldView, LocationId, ThreadId)>,
    writes: IdVec<WriteTermId, NamedWrite>,
    /// The same by location.
    writes_at: IdVec<LocationId, Vec<(WriteTerm, WriteTermId)>>,
    /// For each write, the length of the chain of witnesses that led to it.
    write_generations: IdVec<WriteTermId, usize>,
    domains: IdVec<LocationId, Vec<WriteTermId>>,
    cuts: Cuts,
    quantifiers: IdVec<QuantifierId, Quantifier>,
    quantifier_ids: FxHashMap<Quantifier, QuantifierId>,
    instantiations: IdVec<QuantifierId, Instantiation>,
    /// The generation of the quantifiers that encoding now meets.
    generation: usize,
    /// The equations that the fact or premise being encoded has used.
    equations: Vec<Equation>,
}

impl MemoryTheory {
    pub fn new(
        mode: Mode,
        semantics: Semantics,
        transition: Option<Transition>,
        clauses: Clauses,
    ) -> MemoryTheory {
        let mut theory = MemoryTheory {
            clauses,
            mode,
            semantics,
            transition,
            seen_atoms: Vec::new(),
            writes: IdVec::new(),
            writes_at: IdVec::new(),
            write_generations: IdVec::new(),
            domains: IdVec::new(),
            cuts: Cuts::default(),
            quantifiers: IdVec::new(),
            quantifier_ids: FxHashMap::default(),
            instantiations: IdVec::new(),
            generation: 0,
            equations: Vec::new(),
        };
        // A model must have a write to pick, even if no formula mentions it.
        let picks = theory
            .transition
            .as_ref()
            .is_some_and(|step| step.event.location().is_some());
        if picks && mode != Mode::Abstract {
            theory.picked_write();
        }
        theory
    }

    /// The literal of a formula with no free write. With no transition, both sides are one state.
    pub fn encode_closed(&mut self, formula: &Expr, side: Side) -> Lit {
        self.generation = 0;
        match self.transition {
            Some(_) => self.encode(formula, side, &[]),
            None => self.encode(formula, Side::Before, &[]),
        }
    }

    /// The equations that encoding has used since the last call.
    pub fn take_equations(&mut self) -> Vec<Equation> {
        std::mem::take(&mut self.equations)
    }

    /// Whether a theory has to look at an atom on which the model rests. Adds to `roots` the
    /// formulas that justify it in turn.
    pub fn needs_checking(
        &self,
        atom: &Atom,
        literal: Lit,
        closure: Option<Lit>,
        roots: &mut Vec<Lit>,
    ) -> bool {
        match atom {
            Atom::Quantifier(id) => {
                self.instantiations[*id].add_support(literal, closure, roots);
                true
            }
            // The ground facts about these are all there, except for a view that is a cut.
            Atom::Less(view, _) => matches!(self.writes[*view].term, WriteTerm::Carried(_)),
            Atom::Releasing(_) | Atom::Covered(_) | Atom::Seen(..) | Atom::Unread(_) => false,
            Atom::Variable(_) | Atom::Comparison(_) | Atom::Opaque(..) => true,
        }
    }

    /// The most writes that are named for one location.
    pub fn widest_domain(&self) -> usize {
        self.domains.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The facts whose selectors are in `core`, with the equations that they need.
    pub fn into_refutation(self, core: &[Lit]) -> Refutation {
        let facts: Vec<_> = self.clauses.into_facts(core).collect();
        let equations = facts.iter().flat_map(|fact| &fact.equations);
        Refutation {
            writes: self.writes,
            quantifiers: self.quantifiers,
            equations: equations.copied().collect(),
            facts: facts.into_iter().map(|fact| fact.content).collect(),
        }
    }

    /// The transition, where a formula speaks of the state after it.
    fn transition(&self) -> &Transition {
        let transition = self.transition.as_ref();
        transition.expect("a formula about the next state has a transition")
    }

    /// Notes that the fact or premise being encoded needs an equation.
    fn note_equation(&mut self, equation: Equation) {
        if self.mode == Mode::Prove {
            self.equations.push(equation);
        }
    }

    /// Adds the clauses that `build` gives, as one fact.
    fn add_fact<C>(&mut self, build: impl FnOnce(&mut Self) -> (GroundFact, C))
    where
        C: IntoIterator<Item: IntoIterator<Item = Lit>>,
    {
        // Encoding one fact may name a write, and so add others. Each keeps its own equations.
        let outer = self.take_equations();
        let (content, clauses) = build(self);
        let equations = std::mem::replace(&mut self.equations, outer);
        self.clauses.add_fact(content, equations, clauses);
    }
}
