//! Quantifiers over writes, expanded only as far as the current model needs.

use super::circuit::{Lit, signed};
use super::proof::{Fact, Quantifier, QuantifierId, Side, Term, TermId};
use super::solver::{Atom, Limit, Solver};
use crate::outline::{Binder, Expr, LocationId, Operator};

/// How many writes of one location the search may name.
pub const DOMAIN: usize = 48;
/// How many atoms for quantifiers one search may make.
const QUANTIFIERS: usize = 50_000;

/// How far a quantifier has been expanded.
pub struct Progress {
    universal: bool,
    location: LocationId,
    /// How many witnesses it took to reach this quantifier.
    generation: usize,
    /// The body at the first so many writes of the domain.
    instances: Vec<Lit>,
    witness: Option<Lit>,
    /// The body at some write of the domain, required while the switch is on.
    closure: Option<(Lit, Lit)>,
}

impl Progress {
    /// A quantifier that is not yet expanded.
    pub(super) fn new(binder: &Binder, generation: usize) -> Progress {
        Progress {
            universal: binder.universal,
            location: binder.location.resolve(),
            generation,
            instances: Vec::new(),
            witness: None,
            closure: None,
        }
    }

    /// Adds to `roots` the formulas that justify `literal`, which affirms or denies the quantifier.
    pub(super) fn support(&self, literal: Lit, closure: Option<Lit>, roots: &mut Vec<Lit>) {
        if self.universal == literal.sign() {
            roots.extend(&self.instances);
        } else {
            let closed = self.closure.filter(|(switch, _)| Some(*switch) == closure);
            roots.extend(self.witness.or(closed.map(|(_, body)| body)));
        }
    }
}

impl Solver {
    /// Expands the relevant quantifiers. Says whether it did, and whether it put a witness off.
    pub(super) fn expand(
        &mut self,
        generations: usize,
        closure: Option<Lit>,
    ) -> Result<(bool, bool), Limit> {
        let (mut expanded, mut postponed) = (false, false);
        let mut universals = Vec::new();
        for index in 0..self.relevant.len() {
            let (Atom::Quantifier(id), literal) = self.relevant[index] else {
                continue;
            };
            let progress = &self.progress[id];
            match (progress.witness, closure) {
                _ if progress.universal == literal.sign() => universals.push((id, literal)),
                (Some(_), _) => {}
                (None, Some(switch)) => expanded |= self.close(id, literal, switch),
                (None, None) if progress.generation > generations => postponed = true,
                (None, None) => {
                    self.add_witness(id, literal)?;
                    expanded = true;
                }
            }
        }
        for (id, literal) in universals {
            let x = self.progress[id].location;
            while let Some(&write) = self.domain(x).get(self.progress[id].instances.len()) {
                self.fact(|s| {
                    let generation = s.progress[id].generation.max(s.term_generations[write]);
                    let body = s.body(id, write, generation, literal);
                    s.progress[id].instances.push(body);
                    (Fact::Instance(id, write), [[!literal, body]])
                });
                expanded = true;
            }
            if self.quantifiers.len() > QUANTIFIERS {
                return Err(Limit::Search);
            }
        }
        Ok((expanded, postponed))
    }

    /// Adds the witnesses and instances which show that `formula`, if it holds on the first side,
    /// holds on the second. The transition must not affect it.
    ///
    /// The blind search finds these too, unless many quantifiers alternate.
    pub fn mirror(
        &mut self,
        formula: &Expr,
        sides: [Side; 2],
        bound: &[Option<TermId>],
    ) -> Result<(), Limit> {
        let reversed = [sides[1], sides[0]];
        match formula {
            Expr::Not(inner) => self.mirror(inner, reversed, bound),
            Expr::And(parts) | Expr::Or(parts) => {
                (parts.iter()).try_for_each(|part| self.mirror(part, sides, bound))
            }
            Expr::Binary(operator @ (Operator::Implies | Operator::Iff), left, right) => {
                self.mirror(left, reversed, bound)?;
                if *operator == Operator::Iff {
                    self.mirror(left, sides, bound)?;
                    self.mirror(right, reversed, bound)?;
                }
                self.mirror(right, sides, bound)
            }
            Expr::Quantified(binder, body) => {
                let [some, all] = if binder.universal { reversed } else { sides }
                    .map(|side| self.quantifier_id(formula, side, bound));
                let [found, general] = [(some, !binder.universal), (all, binder.universal)]
                    .map(|(id, truth)| signed(self.circuit.atom(Atom::Quantifier(id)), truth));
                if self.progress[some].witness.is_none() {
                    self.add_witness(some, found)?;
                }
                let write = self.term(Term::Witness(some), binder.location.resolve());
                self.fact(|s| {
                    let body = s.body(all, write, 0, general);
                    (Fact::Instance(all, write), [[!general, body]])
                });
                self.mirror(body, sides, &[bound, &[Some(write)]].concat())
            }
            _ => Ok(()),
        }
    }

    /// The body of a quantifier at a write, negated if `literal` denies the quantifier.
    fn body(&mut self, id: QuantifierId, write: TermId, generation: usize, literal: Lit) -> Lit {
        let Quantifier {
            side,
            formula,
            mut bound,
        } = self.quantifiers[id].clone();
        let Expr::Quantified(_, body) = formula else {
            unreachable!("not a quantifier")
        };
        bound.push(Some(write));
        self.generation = generation;
        signed(self.formula(&body, side, &bound.raw), literal.sign())
    }

    fn add_witness(&mut self, id: QuantifierId, literal: Lit) -> Result<(), Limit> {
        let Progress {
            location,
            generation,
            ..
        } = self.progress[id];
        if self.domain(location).len() >= DOMAIN {
            return Err(if generation > 0 {
                Limit::Alternation
            } else {
                Limit::Writes
            });
        }
        let witness = self.term(Term::Witness(id), location);
        self.term_generations[witness] = generation + 1;
        self.fact(|s| {
            let body = s.body(id, witness, generation, literal);
            s.progress[id].witness = Some(body);
            (Fact::Witness(witness), [[!literal, body]])
        });
        Ok(())
    }

    /// Requires, while `switch` is on, that a known write is the witness. This is no fact.
    fn close(&mut self, id: QuantifierId, literal: Lit, switch: Lit) -> bool {
        let progress = &self.progress[id];
        if progress.closure.is_some_and(|closure| closure.0 == switch) {
            return false;
        }
        let (generation, writes) = (progress.generation, self.domain(progress.location).to_vec());
        let bodies = writes.iter().map(|write| {
            let generation = generation.max(self.term_generations[*write]);
            self.body(id, *write, generation, literal)
        });
        let bodies = bodies.collect();
        let some = self.circuit.or(bodies);
        self.circuit.clause([!switch, !literal, some]);
        self.progress[id].closure = Some((switch, some));
        self.equations.clear();
        true
    }
}
