//! A proof as named rules and steps. Knows no Isabelle text.
//!
//! Each memory assertion is treated as a proposition. While an obligation has a propositional
//! countermodel, `explain` finds a small rule that excludes it, and `rule` makes that general.
//! This is counterexample-guided abstraction refinement, with rules for lemmas.

mod explain;
mod rule;
mod search;

pub use explain::explain;
pub use rule::{Instance, Rule};

use crate::decide::{Execution, GroundFact, Limit, Products, Semantics, TooLarge};
use crate::outline::{CommandId, Expr, Obligation, Outline, Type};
use rustc_hash::FxHashMap;
use search::{KnownInstances, RuleSearch};

/// After this many instances a certifier starts afresh, which bounds its memory.
const MAX_REMEMBERED: usize = 20_000;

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
    /// How many instances have been given since `commands` was emptied.
    instance_count: usize,
}

/// What is known of one command.
struct Learnt {
    products: Products,
    /// For each case, the instances that earlier obligations needed. Their products are hidden.
    instances: FxHashMap<usize, KnownInstances>,
}

impl<'a> Certifier<'a> {
    /// A certifier that knows no rule yet.
    pub fn new(outline: &'a Outline) -> Self {
        Certifier {
            outline,
            commands: FxHashMap::default(),
            instance_count: 0,
        }
    }

    /// The derivation of `goal`, which is all or part of that of a valid obligation.
    pub fn derive(&mut self, obligation: &Obligation, goal: &Expr) -> Result<Derivation, Error> {
        let outline = self.outline;
        let command = obligation.command.map(|id| &outline.commands[id]);
        let execution = Execution::of(command, outline.variables.len())?;
        let mut given = crate::decide::hypotheses(outline, obligation);
        given.extend(command.and_then(|command| command.guard.clone()));
        let semantics = Semantics::of(outline);
        if self.instance_count > MAX_REMEMBERED {
            (self.commands, self.instance_count) = (FxHashMap::default(), 0);
        }
        let learnt = self.commands.entry(obligation.command);
        let learnt = learnt.or_insert_with(|| Learnt {
            products: Products::after(execution.variable_count()),
            instances: FxHashMap::default(),
        });
        let mut derivation = Derivation {
            execution,
            instances: Vec::new(),
            arithmetic: Vec::new(),
        };
        for (index, case) in derivation.execution.cases().iter().enumerate() {
            let products = &mut learnt.products;
            let transition = case.transition.as_ref();
            let transition = transition.map(|step| step.map_expressions(|e| products.hide(e)));
            let hypotheses = Vec::from_iter(
                given
                    .iter()
                    .chain(&case.conditions)
                    .map(|one| products.hide(one)),
            );
            let goal = products.hide(&case.leaf.apply(goal));
            let mut types = Vec::from_iter(outline.variables.iter().map(|variable| variable.ty));
            types.extend(&derivation.execution.result_types);
            // The hidden products are all integers.
            types.resize(products.variable_count(), Type::Int);
            let mut search = RuleSearch {
                semantics: &semantics,
                transition: transition.as_ref(),
                types: &types,
                known: learnt.instances.entry(index).or_default(),
            };
            let (instances, facts) = search.by_slices(&hypotheses, &goal)?;
            for mut instance in instances {
                let formulas = instance.excludes.iter_mut().map(|one| &mut one.formula);
                for expr in formulas.chain(&mut instance.values) {
                    *expr = products.reveal(expr);
                }
                derivation.instances.push((case.leaf.call, instance));
            }
            for fact in facts {
                if let GroundFact::Arithmetic(clause) = fact {
                    derivation.arithmetic.push(
                        clause
                            .iter()
                            .map(|(one, is)| (products.reveal(one), *is))
                            .collect(),
                    );
                }
            }
        }
        self.instance_count += derivation.instances.len();
        Ok(derivation)
    }
}

/// Whether an expression speaks of variables alone, and not of memory.
pub fn is_memory_free(expr: &Expr) -> bool {
    use Expr::{Memory, Quantified, ValueOf, Write};
    !expr.any(&|part| matches!(part, Memory(..) | Quantified(..) | ValueOf(_) | Write(..)))
}
