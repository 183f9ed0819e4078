//! A proof as named rules and steps. Knows no Isabelle text.
//!
//! Each memory assertion is treated as a proposition. While an obligation has a propositional
//! countermodel, `explain` finds a small rule that excludes it, and `rule` makes that general.
//! This is counterexample-guided abstraction refinement, with rules for lemmas.

mod explain;
mod rule;

pub use explain::explain;
pub use rule::{Instance, Rule};

use crate::decide::{
    Execution, GroundFact, Limit, Literal, Mode, Premise, Products, Semantics, Side, Solver,
    TooLarge, Transition,
};
use crate::memory::{Memory, State};
use crate::outline::{CommandId, Expr, IdVec, Obligation, Outline, Type};
use rustc_hash::FxHashMap;

/// How many rules one case of one obligation may take.
const MAX_RULES: usize = 5_000;

/// What makes an obligation a propositional tautology.
pub struct Derivation {
    pub execution: Execution,
    /// Each with the call whose transition it speaks of.
    pub instances: Vec<(Option<usize>, Instance)>,
    /// Clauses of comparisons that hold by arithmetic.
    pub arithmetic: Vec<Vec<(Expr, bool)>>,
}

/// Why an obligation got no certificate.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("no instances of its quantifiers were found that prove it")]
    Instances,
    #[error("it does not follow from any rules")]
    Unprovable,
}

/// Derives the obligations of one outline, reusing what it has learnt of each command.
pub struct Certifier<'a> {
    outline: &'a Outline,
    commands: FxHashMap<Option<CommandId>, Learnt>,
}

/// What is known of one command.
struct Learnt {
    products: Products,
    /// For each case, the instances that earlier obligations needed. Their products are hidden.
    instances: FxHashMap<usize, Vec<Instance>>,
}

impl<'a> Certifier<'a> {
    /// A certifier that knows no rule yet.
    pub fn new(outline: &'a Outline) -> Self {
        Certifier {
            outline,
            commands: FxHashMap::default(),
        }
    }

    /// The derivation of a valid obligation.
    pub fn derive(&mut self, obligation: &Obligation) -> Result<Derivation, Error> {
        let outline = self.outline;
        let command = obligation.command.map(|id| &outline.commands[id]);
        let execution = Execution::of(command, outline.variables.len())?;
        let mut given = crate::decide::hypotheses(outline, obligation);
        given.extend(command.and_then(|command| command.guard.clone()));
        let (goal, semantics) = (outline.formula(obligation.goal), Semantics::of(outline));
        let learnt = self.commands.entry(obligation.command);
        let learnt = learnt.or_insert_with(|| Learnt {
            products: Products::after(execution.variable_count()),
            instances: FxHashMap::default(),
        });
        let (mut instances, mut arithmetic) = (Vec::new(), Vec::new());
        for (index, case) in execution.cases().iter().enumerate() {
            let products = &mut learnt.products;
            let transition = case.transition.as_ref();
            let transition = transition.map(|step| step.map_expressions(|e| products.hide(e)));
            let mut solver = Solver::new(Mode::Abstract, &semantics, transition.clone());
            let hypotheses = given.iter().chain(&case.conditions);
            let mut premises: Vec<Premise> = hypotheses
                .map(|one| solver.add_premise([(&products.hide(one), Side::Before, true)]))
                .collect();
            let goal = products.hide(&case.leaf.apply(&goal));
            premises.push(solver.add_premise([(&goal, Side::After, false)]));

            let mut types = Vec::from_iter(outline.variables.iter().map(|variable| variable.ty));
            types.extend(&execution.result_types);
            // The hidden products are all integers.
            types.resize(products.variable_count(), Type::Int);
            let known = learnt.instances.entry(index).or_default();
            let added = refine(
                &mut solver,
                &mut premises,
                &semantics,
                transition.as_ref(),
                &types,
                known,
            )?;
            let (refutation, used) = solver.into_refutation(&premises);
            for (_, mut instance) in added.into_iter().filter(|(one, _)| used.contains(one)) {
                let formulas = instance.excludes.iter_mut().map(|one| &mut one.formula);
                for expr in formulas.chain(&mut instance.values) {
                    *expr = products.reveal(expr);
                }
                instances.push((case.leaf.call, instance));
            }
            for fact in refutation.facts {
                if let GroundFact::Arithmetic(clause) = fact {
                    let clause = clause.iter();
                    arithmetic.push(
                        clause
                            .map(|(one, is)| (products.reveal(one), *is))
                            .collect(),
                    );
                }
            }
        }
        Ok(Derivation {
            execution,
            instances,
            arithmetic,
        })
    }
}

/// Adds instances of rules to `premises` until they are contradictory.
fn refine(
    solver: &mut Solver,
    premises: &mut Vec<Premise>,
    semantics: &Semantics,
    transition: Option<&Transition>,
    types: &[Type],
    known: &mut Vec<Instance>,
) -> Result<Vec<(Premise, Instance)>, Error> {
    let mut added = Vec::new();
    while solver.is_satisfiable(premises)? {
        if added.len() > MAX_RULES {
            return Err(Limit::Search.into());
        }
        let literals = solver.model_literals();
        let valuation = State {
            values: solver.model_values(types.iter().copied()),
            memory: Memory::initial(IdVec::new(), 0),
        };
        let holds = |literal: &Literal| match is_memory_free(&literal.formula) {
            true => valuation.holds(&literal.formula) == literal.positive,
            false => literals.contains(literal),
        };
        let instance = match known
            .iter()
            .find(|instance| instance.excludes.iter().all(holds))
        {
            Some(instance) => instance.clone(),
            None => {
                let instance = explain::explain(semantics, transition, literals, &valuation)?;
                known.push(instance.clone());
                instance
            }
        };
        let premise = solver.add_premise(
            instance
                .excludes
                .iter()
                .map(|l| (&l.formula, l.side, !l.positive)),
        );
        premises.push(premise);
        added.push((premise, instance));
    }
    Ok(added)
}

/// Whether an expression speaks of variables alone, and not of memory.
pub fn is_memory_free(expr: &Expr) -> bool {
    use Expr::{Memory, Quantified, ValueOf, Write};
    !expr.any(&|part| matches!(part, Memory(..) | Quantified(..) | ValueOf(_) | Write(..)))
}
