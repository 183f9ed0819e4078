//! Model-based instantiation of the quantifiers over writes.
//!
//! A quantifier that the model affirms for all writes is instantiated on the named ones. One that
//! it affirms for some write gets a Skolem witness. Where quantifiers alternate, witnesses call for
//! further witnesses, and a *generation* counts the links of such a chain.

use super::MemoryTheory;
use crate::decide::Limit;
use crate::decide::circuit::{Lit, with_sign};
use crate::decide::clauses::Atom;
use crate::decide::refutation::{
    GroundFact, Quantifier, QuantifierId, Side, WriteTerm, WriteTermId,
};

use crate::outline::{Binder, Expr, LocationId, Operator};

/// How many writes of one location the search may name.
pub const MAX_DOMAIN: usize = 48;
/// How many atoms for quantifiers one search may make.
const MAX_QUANTIFIERS: usize = 50_000;

/// How far a quantifier has been expanded.
pub struct Instantiation {
    universal: bool,
    location: LocationId,
    /// How many witnesses it took to reach this quantifier.
    generation: usize,
    /// The body at the first so many writes of the domain.
    instances: Vec<Lit>,
    witness: Option<Lit>,
    closure: Option<Closure>,
}

/// The guess that a witness is among the writes that are named already.
#[derive(Clone, Copy)]
struct Closure {
    /// The guess holds only while this is assumed.
    selector: Lit,
    /// That the body holds at one of those writes.
    body: Lit,
}

/// What a round of instantiation did.
#[derive(Default)]
pub struct Round {
    pub added_facts: bool,
    /// Whether the model needs a witness of a later generation than is allowed yet.
    pub postponed_witness: bool,
}

impl Instantiation {
    /// A quantifier that is not yet expanded.
    pub(super) fn new(binder: &Binder, generation: usize) -> Instantiation {
        Instantiation {
            universal: binder.universal,
            location: binder.location.resolve(),
            generation,
            instances: Vec::new(),
            witness: None,
            closure: None,
        }
    }

    /// Adds to `roots` the formulas that justify `literal`, which affirms or denies the quantifier.
    pub(super) fn add_support(&self, literal: Lit, closure: Option<Lit>, roots: &mut Vec<Lit>) {
        if self.universal == literal.sign() {
            roots.extend(&self.instances);
        } else {
            let closed = self.closure.filter(|own| Some(own.selector) == closure);
            roots.extend(self.witness.or(closed.map(|own| own.body)));
        }
    }
}

impl MemoryTheory {
    /// Instantiates the quantifiers among the `relevant` atoms, with witnesses up to this generation.
    /// With a `closure` it names no new witness, and asks for one among the named writes.
    pub fn instantiate(
        &mut self,
        relevant: &[(Atom, Lit)],
        generations: usize,
        closure: Option<Lit>,
    ) -> Result<Round, Limit> {
        let mut round = Round::default();
        // These come last, so that they meet the new witnesses too.
        let mut universals = Vec::new();
        for entry in relevant {
            let &(Atom::Quantifier(id), literal) = entry else {
                continue;
            };
            let progress = &self.instantiations[id];
            match (progress.witness, closure) {
                _ if progress.universal == literal.sign() => universals.push((id, literal)),
                (Some(_), _) => {}
                (None, Some(selector)) => {
                    round.added_facts |= self.require_known_witness(id, literal, selector)
                }
                (None, None) if progress.generation > generations => round.postponed_witness = true,
                (None, None) => {
                    self.add_witness(id, literal)?;
                    round.added_facts = true;
                }
            }
        }
        for (id, literal) in universals {
            let x = self.instantiations[id].location;
            while let Some(&write) = self.domain(x).get(self.instantiations[id].instances.len()) {
                self.add_fact(|s| {
                    let generation = s.instantiations[id]
                        .generation
                        .max(s.write_generations[write]);
                    let body = s.body_at(id, write, generation, literal);
                    s.instantiations[id].instances.push(body);
                    (GroundFact::Instance(id, write), [[!literal, body]])
                });
                round.added_facts = true;
            }
            // Under RC11 an instance can name a write, to which another quantifier then applies.
            if self.widest_domain() > 2 * MAX_DOMAIN {
                return Err(Limit::Writes);
            }
            if self.quantifiers.len() > MAX_QUANTIFIERS {
                return Err(Limit::Search);
            }
        }
        Ok(round)
    }

    /// Adds the witnesses and instances which show that `formula`, if it holds on the first side,
    /// holds on the second. The transition must not affect it.
    ///
    /// The blind search finds these too, unless many quantifiers alternate.
    pub fn instantiate_frame(
        &mut self,
        formula: &Expr,
        sides: [Side; 2],
        bound: &[Option<WriteTermId>],
    ) -> Result<(), Limit> {
        let reversed = [sides[1], sides[0]];
        match formula {
            Expr::Not(inner) => self.instantiate_frame(inner, reversed, bound),
            Expr::And(parts) | Expr::Or(parts) => parts
                .iter()
                .try_for_each(|part| self.instantiate_frame(part, sides, bound)),
            Expr::Binary(operator @ (Operator::Implies | Operator::Iff), left, right) => {
                self.instantiate_frame(left, reversed, bound)?;
                if *operator == Operator::Iff {
                    self.instantiate_frame(left, sides, bound)?;
                    self.instantiate_frame(right, reversed, bound)?;
                }
                self.instantiate_frame(right, sides, bound)
            }
            Expr::Quantified(binder, body) => {
                // A witness on the one side is the instance to take on the other.
                let [some, all] = if binder.universal { reversed } else { sides }
                    .map(|side| self.quantifier_id(binder, body, side, bound));
                let [found, general] =
                    [(some, !binder.universal), (all, binder.universal)].map(|(id, truth)| {
                        with_sign(self.clauses.circuit.atom(Atom::Quantifier(id)), truth)
                    });
                if self.instantiations[some].witness.is_none() {
                    self.add_witness(some, found)?;
                }
                let write = self.name_write(WriteTerm::Witness(some), binder.location.resolve());
                self.add_fact(|s| {
                    let body = s.body_at(all, write, 0, general);
                    (GroundFact::Instance(all, write), [[!general, body]])
                });
                self.instantiate_frame(body, sides, &[bound, &[Some(write)]].concat())
            }
            _ => Ok(()),
        }
    }

    /// The body of a quantifier at a write, negated if `literal` denies the quantifier.
    fn body_at(
        &mut self,
        id: QuantifierId,
        write: WriteTermId,
        generation: usize,
        literal: Lit,
    ) -> Lit {
        let Quantifier {
            side,
            body,
            outer: mut bound,
            ..
        } = self.quantifiers[id].clone();
        bound.push(Some(write));
        self.generation = generation;
        with_sign(self.encode(&body, side, &bound.raw), literal.sign())
    }

    fn add_witness(&mut self, id: QuantifierId, literal: Lit) -> Result<(), Limit> {
        let Instantiation {
            location,
            generation,
            ..
        } = self.instantiations[id];
        if self.domain(location).len() >= MAX_DOMAIN {
            return Err(if generation > 0 {
                Limit::Alternation
            } else {
                Limit::Writes
            });
        }
        let witness = self.name_write(WriteTerm::Witness(id), location);
        self.write_generations[witness] = generation + 1;
        self.add_fact(|s| {
            let body = s.body_at(id, witness, generation, literal);
            s.instantiations[id].witness = Some(body);
            (GroundFact::Witness(witness), [[!literal, body]])
        });
        Ok(())
    }

    /// Requires, while `selector` is on, that a known write is the witness. This is no fact.
    fn require_known_witness(&mut self, id: QuantifierId, literal: Lit, selector: Lit) -> bool {
        let progress = &self.instantiations[id];
        if progress
            .closure
            .is_some_and(|closure| closure.selector == selector)
        {
            return false;
        }
        let (generation, writes) = (progress.generation, self.domain(progress.location).to_vec());
        let bodies = writes.iter().map(|write| {
            let generation = generation.max(self.write_generations[*write]);
            self.body_at(id, *write, generation, literal)
        });
        let bodies = bodies.collect();
        let some = self.clauses.circuit.or(bodies);
        self.clauses.circuit.add_clause([!selector, !literal, some]);
        self.instantiations[id].closure = Some(Closure {
            selector,
            body: some,
        });
        // No refutation rests on a guess, so what encoding it has used is of no account.
        self.equations.clear();
        true
    }
}
