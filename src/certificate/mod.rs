//! A proof as named rules and steps. Knows no Isabelle text.
//!
//! Each memory assertion is treated as a proposition. While an obligation has a propositional
//! countermodel, `explain` finds a small rule that excludes it, and `rule` makes that general.

mod explain;
mod rule;

pub use rule::{Instance, Rule};

use crate::decide::{Case, Execution, Fact, Limit, Literal, Mode, Premise, Side, Solver, TooLarge};
use crate::memory::{Memory, State};
use crate::outline::{CommandId, Expr, IdVec, Obligation, Outline, Type};
use rustc_hash::FxHashMap;

/// How many rules one case of one obligation may take.
const RULES: usize = 5_000;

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
    #[error("it does not follow from any rules")]
    Unprovable,
}

/// Derives the obligations of one outline, reusing what it has learnt of each command.
pub struct Certifier<'a> {
    outline: &'a Outline,
    /// By command and case.
    known: FxHashMap<(Option<CommandId>, usize), Vec<Instance>>,
}

impl<'a> Certifier<'a> {
    /// A certifier that knows no rule yet.
    pub fn new(outline: &'a Outline) -> Self {
        Certifier {
            outline,
            known: FxHashMap::default(),
        }
    }

    /// The derivation of a valid obligation.
    pub fn derive(&mut self, obligation: &Obligation) -> Result<Derivation, Error> {
        let outline = self.outline;
        let command = obligation.command.map(|id| &outline.commands[id]);
        let execution = Execution::of(command, outline.variables.len())?;
        let mut given = crate::decide::hypotheses(outline, obligation);
        given.extend(command.and_then(|command| command.guard.clone()));
        let goal = outline.formula(obligation.goal);
        let types = outline.variables.iter().map(|variable| variable.ty);
        let types: Vec<Type> = types
            .chain(execution.calls.iter().map(|_| Type::Int))
            .collect();
        let (mut instances, mut arithmetic) = (Vec::new(), Vec::new());
        for (index, case) in execution.cases().iter().enumerate() {
            let mut solver = Solver::new(Mode::Abstract, case.transition.clone());
            let hypotheses = given.iter().chain(&case.conditions);
            let mut premises: Vec<Premise> = hypotheses
                .map(|h| solver.premise([(h, Side::Before, true)]))
                .collect();
            premises.push(solver.premise([(&case.leaf.apply(&goal), Side::After, false)]));
            let known = self.known.entry((obligation.command, index)).or_default();
            let added = refine(&mut solver, &mut premises, case, &types, known)?;
            let (proof, used) = solver.proof(&premises);
            let added = added
                .into_iter()
                .filter(|(premise, _)| used.contains(premise));
            instances.extend(added.map(|(_, instance)| (case.leaf.call, instance)));
            arithmetic.extend(proof.facts.into_iter().filter_map(|fact| match fact {
                Fact::Arithmetic(clause) => Some(clause),
                _ => None,
            }));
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
    case: &Case,
    types: &[Type],
    known: &mut Vec<Instance>,
) -> Result<Vec<(Premise, Instance)>, Error> {
    let mut added = Vec::new();
    while solver.solve(premises)? {
        if added.len() > RULES {
            return Err(Limit::Search.into());
        }
        let literals = solver.literals();
        let valuation = State {
            values: solver.values(types.iter().copied()),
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
                let instance = explain::explain(case.transition.as_ref(), literals, &valuation)?;
                known.push(instance.clone());
                instance
            }
        };
        let premise = solver.premise(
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
