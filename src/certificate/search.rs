//! The search for instances of rules that make one case of an obligation a propositional tautology.

use super::{Error, Instance, explain, is_memory_free};
use crate::decide::{
    GroundFact, Limit, Literal, Mode, Premise, Semantics, Side, Slice, Solver, Transition, slices,
};
use crate::memory::{Memory, State};
use crate::outline::{Expr, IdVec, Type};
use rustc_hash::FxHashMap;

/// How many rules one case of one obligation may take.
const MAX_RULES: usize = 5_000;

/// The instances that earlier obligations needed.
#[derive(Default)]
pub struct KnownInstances {
    all: Vec<Instance>,
    /// The positions of those that exclude a literal about memory. Each is listed under one of its literals.
    by_literal: FxHashMap<Literal, Vec<usize>>,
}

pub struct RuleSearch<'a> {
    pub semantics: &'a Semantics,
    pub transition: Option<&'a Transition>,
    /// Of the variables.
    pub types: &'a [Type],
    pub known: &'a mut KnownInstances,
}

/// Instances of rules, and facts of arithmetic.
type Found = (Vec<Instance>, Vec<GroundFact>);

impl RuleSearch<'_> {
    /// What proves `goal` after the transition. Each round looks at the whole problem, so independent
    /// parts are taken one by one if they can be proved so.
    pub fn by_slices(&mut self, hypotheses: &[Expr], goal: &Expr) -> Result<Found, Error> {
        let conjuncts = Vec::from_iter(hypotheses.iter().flat_map(Expr::conjuncts));
        let slices = slices(&conjuncts, &goal.conjuncts(), self.transition);
        let of_slice = |Slice { hypotheses, goals }| {
            self.prove(hypotheses, &Expr::all(goals.into_iter().cloned()))
        };
        match slices
            .into_iter()
            .map(of_slice)
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(parts) if !parts.is_empty() => {
                let (instances, facts): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
                Ok((instances.concat(), facts.concat()))
            }
            _ => self.prove(hypotheses.iter().collect(), goal),
        }
    }

    fn prove(&mut self, hypotheses: Vec<&Expr>, goal: &Expr) -> Result<Found, Error> {
        let mut solver = Solver::new(Mode::Abstract, self.semantics, self.transition.cloned());
        let mut premises = Vec::from_iter(
            hypotheses
                .into_iter()
                .map(|one| solver.add_premise([(one, Side::Before, true)])),
        );
        premises.push(solver.add_premise([(goal, Side::After, false)]));
        let mut added: Vec<(Premise, Instance)> = Vec::new();
        let own_premises = premises.clone();
        while solver.is_satisfiable(&premises)? {
            if added.len() > MAX_RULES {
                return Err(Limit::Search.into());
            }
            let instance = self.exclude_model(&mut solver, &own_premises)?;
            let premise = solver.add_premise(
                instance
                    .excludes
                    .iter()
                    .map(|l| (&l.formula, l.side, !l.positive)),
            );
            premises.push(premise);
            added.push((premise, instance));
        }
        let (refutation, used) = solver.into_refutation(&premises);
        let instances = added
            .into_iter()
            .filter(|(premise, _)| used.contains(premise));
        Ok((
            instances.map(|(_, instance)| instance).collect(),
            refutation.facts,
        ))
    }

    /// An instance that the solver's model contradicts: the earliest known one, or else a new one.
    fn exclude_model(
        &mut self,
        solver: &mut Solver,
        own_premises: &[Premise],
    ) -> Result<Instance, Error> {
        let literals = solver.model_literals();
        let valuation = State {
            values: solver.model_values(self.types.iter().copied()),
            memory: Memory::initial(IdVec::new(), 0),
        };
        let holds = |literal: &Literal| match is_memory_free(&literal.formula) {
            true => valuation.holds(&literal.formula) == literal.positive,
            false => literals.contains(literal),
        };
        let KnownInstances { all, by_literal } = &mut *self.known;
        let candidates = literals
            .iter()
            .filter_map(|literal| by_literal.get(literal))
            .flatten();
        if let Some(position) = candidates
            .filter(|at| all[**at].excludes.iter().all(holds))
            .min()
        {
            return Ok(all[*position].clone());
        }
        // The obligation's own literals are contradictory. Those that only earlier rules brought in make roundabout rules.
        solver.restrict_model_to(own_premises);
        let comparisons = literals
            .iter()
            .filter(|one| is_memory_free(&one.formula))
            .cloned();
        let own = solver
            .model_literals()
            .into_iter()
            .filter(|one| !is_memory_free(&one.formula));
        let explain = |literals| explain(self.semantics, self.transition, literals, &valuation);
        let instance = explain(comparisons.chain(own).collect()).or_else(|_| explain(literals))?;
        if let Some(literal) = instance
            .excludes
            .iter()
            .rfind(|one| !is_memory_free(&one.formula))
        {
            by_literal
                .entry(literal.clone())
                .or_default()
                .push(all.len());
            all.push(instance.clone());
        }
        Ok(instance)
    }
}
