//! The lazy SMT loop: solve propositionally, then add whatever facts the model still violates.
//!
//! It knows nothing of memory. It asks `MemoryTheory` to encode formulas and to refine a model.

use super::arithmetic::{self, Failure, Solution, Unknown};
use super::circuit::{Lit, with_sign};
use super::clauses::{Atom, Clauses, Recorded};
use super::intervals::widen_conflict;
use super::memory_theory::{MAX_DOMAIN, MemoryTheory};
use super::refutation::{Literal, Refutation, Side};
use super::{Semantics, Transition};
use crate::memory::{State, Value};
use crate::outline::{Expr, IdVec, Outline, Type, VariableId};

/// How long a chain of witnesses may grow where quantifiers alternate.
const MAX_GENERATIONS: usize = 3;
/// How many writes of one location the search may name and still look for longer chains.
const MAX_ALTERNATING_DOMAIN: usize = 24;
/// How many models one search may look at.
const MAX_ROUNDS: usize = 20_000;

/// What a solver is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A verdict.
    Decide,
    /// A [`Refutation`].
    Prove,
    /// A proof that treats each memory assertion as a proposition.
    Abstract,
}

/// Why the search gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("its quantifiers alternate, and neither a proof nor a small counterexample was found")]
    Alternation,
    #[error("it needs more than {MAX_DOMAIN} writes of one location")]
    Writes,
    #[error("its arithmetic is too hard")]
    Arithmetic,
    #[error("it depends on a product of variables, and no counterexample was found")]
    Product,
    #[error("the search reached its limit")]
    Search,
}

/// A clause that a search can include or leave out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Premise(usize);

/// Decides formulas about one well-formed state and, if there is a transition, the state after it.
pub struct Solver {
    /// How many more constraints may go to the Omega test, which takes most of the time of a long search.
    pub arithmetic_allowance: usize,
    mode: Mode,
    theory: MemoryTheory,
    premises: Vec<Recorded<Lit>>,
    /// The atoms that the last model rests on, each with its true literal.
    relevant: Vec<(Atom, Lit)>,
    /// The integers of the last model.
    solution: Solution,
}

impl Solver {
    /// A solver with no premises.
    pub fn new(mode: Mode, semantics: &Semantics, transition: Option<Transition>) -> Solver {
        let clauses = Clauses::new(mode != Mode::Decide);
        Solver {
            mode,
            theory: MemoryTheory::new(mode, semantics.clone(), transition, clauses),
            premises: Vec::new(),
            relevant: Vec::new(),
            arithmetic_allowance: usize::MAX,
            solution: Solution::default(),
        }
    }

    /// The premise that one of these formulas has the given truth on the given side.
    pub fn add_premise<'a>(
        &mut self,
        clause: impl IntoIterator<Item = (&'a Expr, Side, bool)>,
    ) -> Premise {
        let encode = |(formula, side, positive)| {
            with_sign(self.theory.encode_closed(formula, side), positive)
        };
        let parts = clause.into_iter().map(encode).collect();
        let circuit = &mut self.theory.clauses.circuit;
        let (content, selector) = (circuit.or(parts), circuit.new_selector());
        circuit.add_clause([!selector, content]);
        self.premises.push(Recorded {
            content,
            selector,
            equations: self.theory.take_equations(),
        });
        Premise(self.premises.len() - 1)
    }

    /// The premise that a literal holds.
    pub fn assume(&mut self, literal: &Literal) -> Premise {
        self.add_premise([(&literal.formula, literal.side, literal.positive)])
    }

    /// Adds what shows that `formula`, which the transition must not affect, holds on the second
    /// side if it holds on the first.
    pub fn add_frame(&mut self, formula: &Expr, sides: [Side; 2]) -> Result<(), Limit> {
        self.theory.instantiate_frame(formula, sides, &[])
    }

    /// Whether `premises` can hold together. If so, the solver holds a model of them.
    pub fn is_satisfiable(&mut self, premises: &[Premise]) -> Result<bool, Limit> {
        let mut generations = 0;
        // The selector of the guess that every witness still wanted is a write already named.
        let mut closure = None;
        for _ in 0..MAX_ROUNDS {
            self.theory.place_cuts();
            let mut assumptions = self.selectors(premises);
            assumptions.extend(closure);
            let circuit = &mut self.theory.clauses.circuit;
            if !circuit.is_satisfiable(&assumptions).ok_or(Limit::Search)? {
                // A contradiction that needs the guess refutes only the guess.
                match closure.take() {
                    Some(closure) if circuit.is_in_core(closure) => generations += 1,
                    _ => return Ok(false),
                }
                if generations > MAX_GENERATIONS || self.widest_domain() > MAX_ALTERNATING_DOMAIN {
                    return Err(Limit::Alternation);
                }
                continue;
            }
            self.find_relevant_atoms(premises, closure);
            let is_consistent = self.check_arithmetic()?;
            let round = self
                .theory
                .instantiate(&self.relevant, generations, closure)?;
            if !is_consistent || round.added_facts {
                continue;
            }
            if round.postponed_witness {
                closure = Some(self.theory.clauses.circuit.new_selector());
            } else if !self.theory.name_needed_cut(&self.relevant)? {
                return Ok(true);
            }
        }
        Err(Limit::Search)
    }

    /// The most writes that the search has named for one location.
    pub fn widest_domain(&self) -> usize {
        self.theory.widest_domain()
    }

    fn selectors(&self, premises: &[Premise]) -> Vec<Lit> {
        let premises = premises.iter().map(|one| self.premises[one.0].selector);
        let facts = self.theory.clauses.fact_selectors();
        facts.chain(premises).collect()
    }

    /// The other atoms may take any value, so no theory has to agree with them.
    fn find_relevant_atoms(&mut self, premises: &[Premise], closure: Option<Lit>) {
        let (theory, relevant) = (&self.theory, &mut self.relevant);
        let roots = premises.iter().map(|one| self.premises[one.0].content);
        let roots = roots.chain(theory.clauses.watched()).collect();
        relevant.clear();
        let circuit = &theory.clauses.circuit;
        circuit.visit_justification(roots, |atom, literal, roots| {
            if theory.needs_checking(atom, literal, closure, roots) {
                relevant.push((atom.clone(), literal));
            }
        });
    }

    /// Solves the relevant comparisons, or learns why they contradict each other.
    fn check_arithmetic(&mut self) -> Result<bool, Limit> {
        let clauses = &mut self.theory.clauses;
        let comparisons = self.relevant.iter().filter_map(|entry| match *entry {
            (Atom::Comparison(id), literal) => Some((id, literal)),
            _ => None,
        });
        let mut comparisons: Vec<_> = comparisons.collect();
        let mut is_consistent = true;
        // Learning several conflicts from one model saves rounds.
        loop {
            self.arithmetic_allowance = self
                .arithmetic_allowance
                .checked_sub(comparisons.len())
                .ok_or(Limit::Search)?;
            let constraints = comparisons.iter();
            let constraints = constraints.map(|(id, literal)| clauses.constraint(*id, *literal));
            // A rule assumes only the equalities that hold in the model, so none should by chance.
            let spread = self.mode == Mode::Abstract;
            let core: Vec<_> = match arithmetic::solve(constraints, spread) {
                Ok(solution) => {
                    self.solution = solution;
                    return Ok(is_consistent);
                }
                Err(Failure::Conflict(core)) => core.iter().map(|at| comparisons[*at]).collect(),
                Err(Failure::TooHard) => return Err(Limit::Arithmetic),
            };
            let widened = widen_conflict(clauses, &core);
            clauses.add_conflict(widened.as_ref().unwrap_or(&core));
            comparisons.retain(|comparison| Some(comparison) != core.last());
            is_consistent = false;
        }
    }

    /// After an unsatisfiable search, whether it needed this premise.
    pub fn is_in_core(&self, premise: Premise) -> bool {
        let selector = self.premises[premise.0].selector;
        self.theory.clauses.circuit.is_in_core(selector)
    }

    /// After a satisfiable search, the variables, comparisons and opaque assertions that make the
    /// premises true.
    pub fn model_literals(&self) -> Vec<Literal> {
        let literal = |(atom, literal): &(Atom, Lit)| {
            let (side, formula) = match atom {
                Atom::Variable(id) => (Side::Before, Expr::Variable(*id)),
                Atom::Comparison(id) => (Side::Before, self.theory.clauses.spelling(*id).clone()),
                Atom::Opaque(side, formula) => (*side, formula.clone()),
                _ => return None,
            };
            Some(Literal {
                side,
                positive: literal.sign(),
                formula,
            })
        };
        self.relevant.iter().filter_map(literal).collect()
    }

    /// Makes [`Solver::model_literals`] give what makes only these premises true. No theory has checked those.
    pub fn restrict_model_to(&mut self, premises: &[Premise]) {
        self.find_relevant_atoms(premises, None);
    }

    /// After a satisfiable search, the values of the first variables, which have these types.
    pub fn model_values(&self, types: impl Iterator<Item = Type>) -> IdVec<VariableId, Value> {
        let value = |(id, ty)| match ty {
            Type::Int => Value::Int(self.solution.value(Unknown::Variable(id))),
            Type::Bool => Value::Bool(self.theory.clauses.circuit.holds(&Atom::Variable(id))),
        };
        (0..).map(VariableId::new).zip(types).map(value).collect()
    }

    /// After a satisfiable search, the value of an integer expression over variables.
    pub fn model_value(&self, expr: &Expr) -> Expr {
        Expr::Int(self.solution.value_of(expr))
    }

    /// After a satisfiable search, the state before the transition.
    pub fn model_state(&self, outline: &Outline) -> State {
        State {
            values: self.model_values(outline.variables.iter().map(|variable| variable.ty)),
            memory: self.theory.model_memory(outline, &self.solution),
        }
    }

    /// After `premises` were unsatisfiable: a refutation from which no fact can be dropped, and the
    /// premises that it uses.
    pub fn into_refutation(mut self, premises: &[Premise]) -> (Refutation, Vec<Premise>) {
        let selectors = self.selectors(premises);
        let core = self.theory.clauses.circuit.minimal_core(selectors);
        let mut used = premises.to_vec();
        used.retain(|premise| core.contains(&self.premises[premise.0].selector));
        let mut refutation = self.theory.into_refutation(&core);
        for premise in &used {
            refutation
                .equations
                .extend(&self.premises[premise.0].equations);
        }
        (refutation, used)
    }
}
