//! The loop that adds facts until some hypotheses and the denial of a goal have no model.

use super::fact::Fact;
use super::relevance::{Relevance, Role};
use super::terms::{Terms, variables_of};
use crate::certificate::Error;
use crate::decide::{
    GroundFact, Limit, Literal, Mode, Premise, Semantics, Side, Solver, Transition,
};
use crate::memory::{Memory, State};
use crate::outline::{Expr, IdVec, Operator, Outline, Type, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many models one search may look at, and how many facts it may add. Counts keep verdicts repeatable.
const MAX_ROUNDS: usize = 2_000;
const MAX_FACTS: usize = 4_000;
/// See [`Solver::arithmetic_allowance`].
const MAX_CONSTRAINTS: usize = 400_000;

/// How far the search goes. Each level allows longer chains of instances, and more kinds of fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Least = 0,
    Usual = 1,
    Greatest = 3,
}

/// The step of one case of a command.
#[derive(Clone)]
pub struct Step {
    /// Its location may be an array, and its thread a family.
    pub transition: Transition,
    pub index: Option<Expr>,
    /// The number of the thread.
    pub thread: Expr,
}

/// What a model of the facts so far rests on.
pub struct Model {
    /// Over the variables of the search.
    pub literals: Vec<Literal>,
    /// The variables in them, and their parts.
    pub relevant: Vec<VariableId>,
    /// The booleans among `literals`.
    pub truths: FxHashMap<VariableId, bool>,
    pub values: State,
}

pub struct Search<'a> {
    pub outline: &'a Outline,
    pub terms: Terms<'a>,
    pub step: Option<Step>,
    /// Whether conflicts in memory are made into rules. A verdict needs none.
    pub wants_rules: bool,
    pub level: usize,
    /// What the step makes of the sums in the hypotheses. A bound may hold of all terms only afterwards.
    pub changed_sums: Vec<Expr>,
    solver: Solver,
    premises: Vec<Premise>,
    relevance: Relevance,
    facts: Vec<(Premise, Fact)>,
    /// Each formula that has been added, in its hidden form.
    known: FxHashSet<Expr>,
    /// The variables whose defining facts are there.
    pub defined: FxHashSet<VariableId>,
    /// Each quantifier with each integer that it has been said of.
    pub instances: FxHashSet<(VariableId, Expr)>,
}

/// What a contradiction needs, beside some of the formulas that were assumed.
#[derive(Default)]
pub struct Evidence {
    pub facts: Vec<Fact>,
    /// Clauses of comparisons that hold by arithmetic.
    pub arithmetic: Vec<Vec<(Expr, bool)>>,
}

impl<'a> Search<'a> {
    pub fn new(
        outline: &'a Outline,
        types: impl Iterator<Item = Type>,
        step: Option<Step>,
        wants_rules: bool,
    ) -> Self {
        let mut solver = Solver::new(Mode::Abstract, &Semantics::Rar, None);
        solver.arithmetic_allowance = MAX_CONSTRAINTS;
        Search {
            outline,
            terms: Terms::new(outline, types, step.is_some()),
            step,
            wants_rules,
            level: 0,
            changed_sums: Vec::new(),
            solver,
            premises: Vec::new(),
            relevance: Relevance::default(),
            facts: Vec::new(),
            known: FxHashSet::default(),
            defined: FxHashSet::default(),
            instances: FxHashSet::default(),
        }
    }

    /// Assumes a formula about one side.
    pub fn assume(&mut self, formula: &Expr, side: Side) -> Premise {
        let hidden = self.terms.hide(formula, side);
        self.add_premise(&hidden, Role::Premise)
    }

    fn add_premise(&mut self, hidden: &Expr, role: Role) -> Premise {
        self.relevance.add(hidden, role);
        let premise = self.solver.add_premise([(hidden, Side::Before, true)]);
        self.premises.push(premise);
        premise
    }

    /// Adds a true formula about one side, whose new terms get this generation.
    pub fn add(
        &mut self,
        role: Role,
        formula: &Expr,
        side: Side,
        generation: usize,
        fact: impl FnOnce() -> Fact,
    ) {
        self.terms.generation = generation;
        let hidden = self.terms.hide(formula, side);
        self.add_hidden(role, hidden, Some(fact));
    }

    /// The same for a formula over the variables of the search. A tautology needs no fact.
    pub fn add_hidden(&mut self, role: Role, hidden: Expr, fact: Option<impl FnOnce() -> Fact>) {
        if !self.known.contains(&hidden) {
            let premise = self.add_premise(&hidden, role);
            self.facts.extend(
                fact.filter(|_| self.wants_rules)
                    .map(|fact| (premise, fact())),
            );
            self.known.insert(hidden);
        }
    }

    /// Grows with each formula that is added.
    pub fn fact_count(&self) -> usize {
        self.premises.len()
    }

    /// Makes every later model say whether `hidden` holds.
    pub fn split_on(&mut self, hidden: Expr) {
        self.add_hidden(
            Role::Premise,
            Expr::Or(vec![hidden.clone().negated(), hidden]),
            None::<fn() -> Fact>,
        );
    }

    /// Goes on until there is no model.
    pub fn refute(&mut self, effort: Effort) -> Result<(), Error> {
        for _ in 0..MAX_ROUNDS {
            if !self.solver.is_satisfiable(&self.premises)? {
                return Ok(());
            }
            let (model, known) = (self.model(), self.premises.len());
            // Each stage relies on those before it having nothing to add.
            self.define(&model);
            let is_settled = |search: &Search| search.premises.len() == known;
            if is_settled(self) {
                self.add_congruences(&model, &model.values);
                self.instantiate(&model);
            }
            if is_settled(self) {
                self.check_memory(&model)?;
            }
            while is_settled(self) && self.level < effort as usize {
                self.level += 1;
                self.instantiate(&model);
            }
            if is_settled(self) {
                return Err(Error::Instances);
            }
            if self.premises.len() > MAX_FACTS {
                break;
            }
        }
        Err(Limit::Search.into())
    }

    fn model(&self) -> Model {
        let mut literals = self.solver.model_literals();
        let truth = |literal: &Literal| match literal.formula {
            Expr::Variable(id) => Some((id, literal.positive)),
            _ => None,
        };
        let counted = self
            .relevance
            .counted(&literals.iter().filter_map(truth).collect());
        let is_unfolded = |id| {
            self.terms
                .term(id)
                .is_some_and(|(term, _)| !matches!(term, Expr::Element(..)))
        };
        literals.retain(|literal| {
            truth(literal).is_none_or(|(id, _)| counted.contains(&id) || !is_unfolded(id))
        });
        let mut relevant = Vec::from_iter(
            literals
                .iter()
                .flat_map(|literal| variables_of(&literal.formula)),
        );
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        relevant.retain(|id| seen.insert(*id));
        while let Some(id) = relevant.get(next) {
            next += 1;
            relevant.extend(
                self.terms.entries[*id]
                    .parts
                    .iter()
                    .filter(|part| seen.insert(**part)),
            );
        }
        relevant.sort_unstable();
        Model {
            truths: literals.iter().filter_map(truth).collect(),
            values: self.values(),
            literals,
            relevant,
        }
    }

    /// The value of each variable in the last model. One that is newer than that has any value.
    pub fn values(&self) -> State {
        self.values_in(&self.solver)
    }

    /// The same in the model that `solver` holds.
    pub fn values_in(&self, solver: &Solver) -> State {
        State {
            values: solver.model_values(self.terms.entries.iter().map(|entry| entry.ty)),
            memory: Memory::initial(IdVec::new(), 0),
        }
    }

    /// Adds what defines each term that has begun to matter.
    fn define(&mut self, model: &Model) {
        for &id in &model.relevant {
            let Some((term, side)) = self.terms.term(id).filter(|_| !self.defined.contains(&id))
            else {
                continue;
            };
            let (term, truth) = (term.clone(), model.truths.get(&id).copied());
            let is_defined = match (&term, self.terms.entries[id].ty, truth) {
                // It stands only inside a memory assertion.
                (_, Type::Bool, None) => {
                    self.split_on(Expr::Variable(id));
                    false
                }
                (Expr::Element(..), ..) => self.define_element(id, &term),
                (Expr::Ranged(sum), Type::Int, _) => self.define_sum(id, sum),
                (Expr::Ranged(quantifier), _, Some(truth)) => {
                    self.add_witness(id, quantifier, side, truth)
                }
                _ => self.add_prenex_form(id, &term, side),
            };
            self.defined.extend(is_defined.then_some(id));
        }
    }

    /// After [`Search::refute`]: which of `assumed` the contradiction needs, and what else.
    pub fn into_evidence(self, assumed: &[Premise]) -> (Vec<bool>, Evidence, Terms<'a>) {
        if !self.wants_rules {
            let used = assumed
                .iter()
                .map(|premise| self.solver.is_in_core(*premise));
            return (used.collect(), Evidence::default(), self.terms);
        }
        let (refutation, used) = self.solver.into_refutation(&self.premises);
        let facts = self
            .facts
            .into_iter()
            .filter(|(premise, _)| used.contains(premise));
        let arithmetic = refutation.facts.into_iter().filter_map(|fact| match fact {
            GroundFact::Arithmetic(clause) => Some(clause),
            _ => None,
        });
        let evidence = Evidence {
            facts: facts.map(|(_, fact)| fact).collect(),
            arithmetic: arithmetic.collect(),
        };
        (
            assumed
                .iter()
                .map(|premise| used.contains(premise))
                .collect(),
            evidence,
            self.terms,
        )
    }
}

pub fn equal(left: &Expr, right: &Expr) -> Expr {
    Expr::binary(Operator::Equal, left.clone(), right.clone())
}

/// That two expressions of type `ty` are the same.
pub fn same(ty: Type, left: &Expr, right: &Expr) -> Expr {
    match ty {
        Type::Int => equal(left, right),
        Type::Bool => Expr::binary(Operator::Iff, left.clone(), right.clone()),
    }
}
