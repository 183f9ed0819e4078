//! The invariant as a constant of the logic.
//!
//! It is part of every assertion, and Isabelle pays for each copy of it in each statement. So the obligations mention a
//! constant, and only their proofs see its definition. A command's local obligation shows that it keeps the invariant,
//! which its interference obligations then cite.

use super::super::formula::Scope;
use super::obligation::{Calls, Obligations, arguments};
use super::valid::Prover;
use crate::decide::{Execution, TooLarge};
use crate::isabelle::isar::{Command, Fact, Term};
use crate::outline::{AssertionRef, CommandId, Expr, Kind, Obligation, Outline, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// The constant, and what has been proved of it.
pub struct InvariantConstant {
    /// With its theory, which for a resident Isabelle may be an earlier one.
    full_name: String,
    is_new: bool,
    parameters: BTreeSet<VariableId>,
    /// By command, its local obligation.
    kept_by: BTreeMap<CommandId, Fact>,
}

impl InvariantConstant {
    /// The constant for the theory of this name. Every obligation must be valid, since a refutation and a
    /// user's proof need the formula itself.
    pub fn new(prover: &mut Prover, theory: &str) -> Option<InvariantConstant> {
        let obligations = prover.obligations;
        if !obligations.outline.is_parametric() && !is_largest_formula(obligations.outline) {
            return None;
        }
        let (invariant, applied) = (
            obligations.invariant.as_ref()?,
            obligations.invariant_at(&obligations.scope, &Expr::Variable)?,
        );
        let kept = prover.find_kept(
            || format!("definition {}", obligations.meaning([&applied])),
            &invariant.name,
        );
        Some(InvariantConstant {
            is_new: kept.is_none(),
            full_name: kept.unwrap_or_else(|| format!("{theory}.{}", invariant.name)),
            parameters: invariant.parameters.clone(),
            kept_by: BTreeMap::new(),
        })
    }

    pub fn definition(&self) -> String {
        format!("{}_def", self.full_name)
    }

    /// The constant, applied to the variables of `scope`.
    pub fn applied(&self, outline: &Outline, scope: &Scope) -> Term {
        Term::atom(&self.full_name).apply(arguments(
            outline,
            &self.parameters,
            scope,
            &Expr::Variable,
        ))
    }

    /// What stands in place of the invariant's abbreviation.
    pub fn declaration(&self, obligations: &Obligations) -> Command {
        let invariant = obligations.invariant.as_ref().expect("it has a constant");
        let (name, parameters) = (
            invariant.name.clone(),
            obligations.typed(self.parameters.iter().copied()),
        );
        match self.is_new {
            true => Command::Predicate {
                name,
                parameters,
                body: invariant.body.clone(),
            },
            false => Command::Abbreviation {
                is_private: true,
                name,
                parameters,
                body: self.applied(obligations.outline, &obligations.scope),
            },
        }
    }

    /// The fact by which the invariant holds after the command of an interference obligation.
    fn kept_in(&self, obligation: &Obligation) -> Option<&Fact> {
        self.kept_by
            .get(&obligation.command?)
            .filter(|_| obligation.kind == Kind::Interference)
    }
}

/// Whether the invariant mentions the state more often than any other formula or command does.
///
/// The theorems about a fixed number of threads have the invariant's formula, as users' theories expect, and their proofs
/// rewrite it to the constant. That must hit nothing but the invariant, and a smaller term cannot contain it.
fn is_largest_formula(outline: &Outline) -> bool {
    let size = |formula: &Expr| {
        let mut count = 0;
        formula.walk(&mut |part| {
            count += usize::from(matches!(
                part,
                Expr::Variable(_) | Expr::Memory(..) | Expr::Quantified(..)
            ))
        });
        count
    };
    let (invariant, largest) = (&outline.invariant.formula, size(&outline.invariant.formula));
    let is_rival = |other: &Expr| !std::ptr::eq(other, invariant) && size(other) >= largest;
    let races = outline.commands.keys().map(AssertionRef::RaceFree);
    let mut derived = races
        .chain([AssertionRef::Pre])
        .map(|claim| outline.formula(claim));
    !derived.any(|one| is_rival(&one)) && !outline.any_whole_expression(&is_rival)
}

impl Prover<'_> {
    /// Takes note of the lemma that states an obligation.
    pub(super) fn note_proved(
        &mut self,
        obligation: &Obligation,
        lemma: &str,
    ) -> Result<(), TooLarge> {
        if let (Kind::Local, Some(command)) = (obligation.kind, obligation.command) {
            let statement = self
                .obligations
                .statement(obligation, &self.obligations.execution(obligation)?);
            let fact = self.in_this_context(lemma, std::iter::once(&statement));
            if let Some(invariant) = &mut self.invariant {
                invariant.kept_by.insert(command, fact);
            }
        }
        Ok(())
    }

    /// What is left to show of the goal of an obligation, given the facts of [`Prover::cite_invariant`].
    pub(super) fn goal_of(&self, obligation: &Obligation) -> Expr {
        let outline = self.obligations.outline;
        match (
            obligation.goal,
            self.invariant
                .as_ref()
                .and_then(|invariant| invariant.kept_in(obligation)),
        ) {
            (AssertionRef::At(point), Some(_)) => outline.points[point].assertion.formula.clone(),
            (goal, _) => outline.formula(goal),
        }
    }

    /// What the constant means before the command, and either what it means afterwards or that it holds then.
    pub(super) fn cite_invariant(
        &mut self,
        obligation: &Obligation,
        execution: &Execution,
        calls: &Calls,
        commands: &mut Vec<Command>,
    ) -> Vec<Fact> {
        let (outline, Some(invariant)) = (self.obligations.outline, &self.invariant) else {
            return Vec::new();
        };
        let kept = invariant.kept_in(obligation).cloned();
        let mut states = vec![arguments(
            outline,
            &invariant.parameters,
            &calls.scope,
            &Expr::Variable,
        )];
        for case in execution.cases().iter().filter(|_| kept.is_none()) {
            let after = calls.scope.about(calls.memory_after(case.leaf.call));
            states.push(arguments(outline, &invariant.parameters, &after, &|id| {
                case.leaf.apply(&Expr::Variable(id))
            }));
        }
        let definition = Fact::named(invariant.definition());
        let meanings = states.into_iter().map(|state| {
            Fact::named(self.name_instance("invariant", definition.clone().at(state), commands))
        });
        meanings.chain(kept).collect()
    }
}
