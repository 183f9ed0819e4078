//! The search: solve propositionally, then add whatever facts the model still needs.

use super::Transition;
use super::arithmetic::{self, Constraint, Failure, Solution};
use super::circuit::{Circuit, Lit, signed};
use super::cut::Cuts;
use super::expand::{DOMAIN, Progress};
use super::proof::{
    Equation, Fact, Literal, NamedWrite, Proof, Quantifier, QuantifierId, Side, Term, TermId,
};
use crate::outline::{Expr, IdVec, LocationId, Operator, VariableId};
use rustc_hash::FxHashMap;

/// How long a chain of witnesses may grow where quantifiers alternate.
const GENERATIONS: usize = 3;
/// How many writes of one location the search may name and still look for longer chains of witnesses.
const ALTERNATING_DOMAIN: usize = 24;
/// How many models one search may look at.
const ROUNDS: usize = 20_000;

/// What a solver is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A verdict.
    Decide,
    /// A [`Proof`].
    Prove,
    /// A proof that treats each memory assertion as a proposition.
    Abstract,
}

/// A proposition of the circuit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Variable(VariableId),
    Comparison(usize),
    Less(TermId, TermId),
    Releasing(TermId),
    Covered(TermId),
    Quantifier(QuantifierId),
    Opaque(Side, Expr),
}

/// Why the search gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("its quantifiers alternate, and neither a proof nor a small counterexample was found")]
    Alternation,
    #[error("it needs more than {DOMAIN} writes of one location")]
    Writes,
    #[error("its arithmetic is too hard")]
    Arithmetic,
    #[error("the search reached its limit")]
    Search,
}

/// A clause that a search can include or leave out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Premise(usize);

/// A fact or premise, with the switch that turns it on and the equations that encoded it.
struct Recorded<T> {
    content: T,
    switch: Lit,
    equations: Vec<Equation>,
}

/// Formulas about one well-formed state and, if there is a transition, the state after it.
pub struct Solver {
    pub(super) mode: Mode,
    pub(super) transition: Option<Transition>,
    pub(super) circuit: Circuit<Atom>,
    pub(super) terms: IdVec<TermId, NamedWrite>,
    pub(super) term_generations: IdVec<TermId, usize>,
    pub(super) domains: IdVec<LocationId, Vec<TermId>>,
    pub(super) cuts: Cuts,
    pub(super) comparisons: Vec<(Expr, Constraint)>,
    pub(super) comparison_literals: FxHashMap<(Operator, Expr, Expr), Lit>,
    pub(super) quantifiers: IdVec<QuantifierId, Quantifier>,
    pub(super) quantifier_ids: FxHashMap<Quantifier, QuantifierId>,
    pub(super) progress: IdVec<QuantifierId, Progress>,
    /// The generation of the quantifiers that encoding now meets.
    pub(super) generation: usize,
    /// The integers of the last model.
    pub(super) solution: Solution,
    facts: Vec<Recorded<Fact>>,
    premises: Vec<Recorded<Lit>>,
    /// Facts with comparisons in them, which every model must justify.
    watched: Vec<Lit>,
    /// The equations that the fact or premise being encoded has used.
    pub(super) equations: Vec<Equation>,
    /// The atoms that the last model rests on.
    pub(super) relevant: Vec<(Atom, Lit)>,
}

impl Solver {
    /// A solver with no premises.
    pub fn new(mode: Mode, transition: Option<Transition>) -> Solver {
        let mut solver = Solver {
            mode,
            transition,
            circuit: Circuit::new(),
            terms: IdVec::new(),
            term_generations: IdVec::new(),
            domains: IdVec::new(),
            cuts: Cuts::default(),
            comparisons: Vec::new(),
            comparison_literals: FxHashMap::default(),
            quantifiers: IdVec::new(),
            quantifier_ids: FxHashMap::default(),
            progress: IdVec::new(),
            generation: 0,
            solution: Solution::default(),
            facts: Vec::new(),
            premises: Vec::new(),
            watched: Vec::new(),
            equations: Vec::new(),
            relevant: Vec::new(),
        };
        if solver.transition.is_some() && mode != Mode::Abstract {
            solver.picked();
        }
        solver
    }

    /// The transition, where a formula speaks of the state after it.
    pub(super) fn step(&self) -> &Transition {
        self.transition
            .as_ref()
            .expect("a formula about the next state has a transition")
    }

    /// Notes that the fact or premise being encoded needs an equation.
    pub(super) fn rewrite(&mut self, equation: Equation) {
        if self.mode == Mode::Prove {
            self.equations.push(equation);
        }
    }

    /// Adds the clauses that `build` gives, as one fact.
    pub(super) fn fact<C>(&mut self, build: impl FnOnce(&mut Solver) -> (Fact, C))
    where
        C: IntoIterator<Item: IntoIterator<Item = Lit>>,
    {
        let outer = std::mem::take(&mut self.equations);
        let (content, clauses) = build(self);
        let equations = std::mem::replace(&mut self.equations, outer);
        let switch = (self.mode != Mode::Decide).then(|| self.circuit.switch());
        for clause in clauses {
            self.circuit
                .clause(clause.into_iter().chain(switch.map(|on| !on)));
        }
        self.facts.extend(switch.map(|switch| Recorded {
            content,
            switch,
            equations,
        }));
    }

    /// The disjunction of `parts`, whose comparisons the arithmetic of every model must respect.
    pub(super) fn watched(&mut self, parts: Vec<Lit>) -> Lit {
        let clause = self.circuit.or(parts);
        self.watched.push(clause);
        clause
    }

    /// The premise that one of these formulas has the given truth on the given side.
    pub fn premise<'a>(
        &mut self,
        clause: impl IntoIterator<Item = (&'a Expr, Side, bool)>,
    ) -> Premise {
        self.generation = 0;
        let parts = clause.into_iter().map(|(formula, side, positive)| {
            let side = if self.transition.is_some() {
                side
            } else {
                Side::Before
            };
            signed(self.formula(formula, side, &[]), positive)
        });
        let parts = parts.collect();
        let (content, switch) = (self.circuit.or(parts), self.circuit.switch());
        self.circuit.clause([!switch, content]);
        self.premises.push(Recorded {
            content,
            switch,
            equations: std::mem::take(&mut self.equations),
        });
        Premise(self.premises.len() - 1)
    }

    /// The premise that a literal holds.
    pub fn assume(&mut self, literal: &Literal) -> Premise {
        self.premise([(&literal.formula, literal.side, literal.positive)])
    }

    /// Whether `premises` can hold together. If so, the solver holds a model of them.
    pub fn solve(&mut self, premises: &[Premise]) -> Result<bool, Limit> {
        let mut generations = 0;
        let mut closure = None;
        for _ in 0..ROUNDS {
            self.place_cuts();
            let mut switches = self.switches(premises);
            switches.extend(closure);
            if !self.circuit.solve(&switches).ok_or(Limit::Search)? {
                match closure.take() {
                    Some(closure) if self.circuit.needed(closure) => generations += 1,
                    _ => return Ok(false),
                }
                if generations > GENERATIONS || self.widest_domain() > ALTERNATING_DOMAIN {
                    return Err(Limit::Alternation);
                }
                continue;
            }
            self.find_relevant(premises, closure);
            let is_consistent = self.check_arithmetic()?;
            let (expanded, postponed) = self.expand(generations, closure)?;
            match (is_consistent && !expanded, postponed) {
                (true, false) if self.name_cut()? => {}
                (true, false) => return Ok(true),
                // Before looking for deeper witnesses, look for them among the known writes.
                (true, true) => closure = Some(self.circuit.switch()),
                (false, _) => {}
            }
        }
        Err(Limit::Search)
    }

    fn switches(&self, premises: &[Premise]) -> Vec<Lit> {
        let premises = premises
            .iter()
            .map(|premise| self.premises[premise.0].switch);
        self.facts
            .iter()
            .map(|fact| fact.switch)
            .chain(premises)
            .collect()
    }

    /// The most writes that the search has named for one location.
    pub(super) fn widest_domain(&self) -> usize {
        self.domains.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn find_relevant(&mut self, premises: &[Premise], closure: Option<Lit>) {
        let roots = premises
            .iter()
            .map(|premise| self.premises[premise.0].content);
        let roots = roots.chain(self.watched.iter().copied()).collect();
        self.relevant.clear();
        self.circuit.justify(roots, |atom, literal, roots| {
            match atom {
                Atom::Quantifier(id) => self.progress[*id].support(literal, closure, roots),
                Atom::Less(view, _) if matches!(self.terms[*view].term, Term::Carried(_)) => {}
                Atom::Less(..) | Atom::Releasing(_) | Atom::Covered(_) => return,
                Atom::Variable(_) | Atom::Comparison(_) | Atom::Opaque(..) => {}
            }
            self.relevant.push((atom.clone(), literal));
        });
    }

    /// Solves the relevant comparisons, or learns why they contradict each other.
    fn check_arithmetic(&mut self) -> Result<bool, Limit> {
        let mut comparisons: Vec<(usize, Lit)> = (self.relevant.iter())
            .filter_map(|(atom, literal)| match atom {
                Atom::Comparison(id) => Some((*id, *literal)),
                _ => None,
            })
            .collect();
        let mut is_consistent = true;
        // Learning several conflicts from one model saves rounds.
        loop {
            let constraints = comparisons.iter().map(|(id, literal)| {
                let constraint = &self.comparisons[*id].1;
                if literal.sign() {
                    constraint.clone()
                } else {
                    constraint.negated()
                }
            });
            let guilty = match arithmetic::solve(constraints, self.mode == Mode::Abstract) {
                Ok(solution) => {
                    self.solution = solution;
                    return Ok(is_consistent);
                }
                Err(Failure::Conflict(guilty)) => guilty,
                Err(Failure::TooHard) => return Err(Limit::Arithmetic),
            };
            let guilty: Vec<(usize, Lit)> = guilty.into_iter().map(|i| comparisons[i]).collect();
            self.fact(|s| {
                let lemma = guilty
                    .iter()
                    .map(|(id, l)| (s.comparisons[*id].0.clone(), !l.sign()));
                (
                    Fact::Arithmetic(lemma.collect()),
                    [guilty.iter().map(|(_, literal)| !*literal)],
                )
            });
            comparisons.retain(|comparison| Some(comparison) != guilty.last());
            is_consistent = false;
        }
    }

    /// After [`Self::solve`] said no, whether it needed this premise.
    pub fn needed(&self, premise: Premise) -> bool {
        self.circuit.needed(self.premises[premise.0].switch)
    }

    /// After [`Self::solve`] said yes, the variables, comparisons and opaque assertions that
    /// make the premises true.
    pub fn literals(&self) -> Vec<Literal> {
        let literal = |(atom, literal): &(Atom, Lit)| {
            let (side, formula) = match atom {
                Atom::Variable(id) => (Side::Before, Expr::Variable(*id)),
                Atom::Comparison(id) => (Side::Before, self.comparisons[*id].0.clone()),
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

    /// After [`Self::solve`] said no to `premises`: a refutation from which no fact can be
    /// dropped, and the premises that it uses.
    pub fn proof(mut self, premises: &[Premise]) -> (Proof, Vec<Premise>) {
        let mut kept = self.switches(premises);
        kept.retain(|switch| self.circuit.needed(*switch));
        for switch in kept.clone() {
            let Some(index) = kept.iter().position(|other| *other == switch) else {
                continue;
            };
            kept.remove(index);
            match self.circuit.solve(&kept) {
                Some(false) => kept.retain(|other| self.circuit.needed(*other)),
                _ => kept.insert(index, switch),
            }
        }
        self.facts.retain(|fact| kept.contains(&fact.switch));
        let mut used = premises.to_vec();
        used.retain(|premise| kept.contains(&self.premises[premise.0].switch));
        let equations = (used
            .iter()
            .map(|premise| &self.premises[premise.0].equations))
        .chain(self.facts.iter().map(|fact| &fact.equations));
        let proof = Proof {
            equations: equations.flatten().copied().collect(),
            terms: self.terms,
            quantifiers: self.quantifiers,
            facts: self.facts.into_iter().map(|fact| fact.content).collect(),
        };
        (proof, used)
    }
}
