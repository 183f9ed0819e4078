//! Proves sequents case by case and conjunct by conjunct, and each such part only once.

use super::fact::Fact;
use super::instantiate::is_closed;
use super::search::{Effort, Search, Step};
use super::sequent::{Member, Sequent};
use super::terms::Meaning;
use crate::certificate::{Error, is_memory_free};
use crate::decide::{Case, Execution, Request, Side};
use crate::outline::{CommandId, Expr, Fold, IdVec, Outline, Type, VariableId};
use rustc_hash::FxHashMap;

/// That some hypotheses imply one conjunct after one case of a command.
pub struct Part {
    /// The call that the case makes.
    pub call: Option<usize>,
    pub hypotheses: Vec<Expr>,
    /// `false` if the case never arises under them.
    pub conclusion: Expr,
    /// The rest is there only for a certificate. It is over variables with these meanings.
    pub meanings: IdVec<VariableId, (Meaning, Type)>,
    pub facts: Vec<Fact>,
    pub arithmetic: Vec<Vec<(Expr, bool)>>,
}

/// What makes a sequent a propositional tautology.
pub struct Derivation {
    pub execution: Execution,
    /// Positions in [`Prover::parts`].
    pub parts: Vec<usize>,
}

pub struct Prover<'a> {
    outline: &'a Outline,
    wants_rules: bool,
    pub parts: Vec<Part>,
    /// By command, case and conclusion, the parts that have it.
    proved: FxHashMap<(Option<CommandId>, usize, Expr), Vec<usize>>,
}

impl<'a> Prover<'a> {
    /// A prover whose parts have all their facts.
    pub fn for_certificate(outline: &'a Outline) -> Self {
        Prover {
            outline,
            wants_rules: true,
            parts: Vec::new(),
            proved: FxHashMap::default(),
        }
    }

    /// A prover whose parts have only their hypotheses and conclusions.
    pub fn for_verdicts(outline: &'a Outline) -> Self {
        Prover {
            wants_rules: false,
            ..Prover::for_certificate(outline)
        }
    }

    pub fn derive(&mut self, sequent: &Sequent) -> Result<Derivation, Error> {
        self.derive_with(sequent, Effort::Greatest)
    }

    pub(super) fn derive_with(
        &mut self,
        sequent: &Sequent,
        effort: Effort,
    ) -> Result<Derivation, Error> {
        let (id, command) = sequent
            .command
            .as_ref()
            .map(|(id, command)| (*id, command))
            .unzip();
        let execution = Execution::of(command, self.outline.variables.len() + Member::ALL.len())?;
        let mut parts = Vec::new();
        for (index, case) in execution.cases().iter().enumerate() {
            let hypotheses = sequent
                .conditions
                .iter()
                .chain(&sequent.given)
                .chain(&case.conditions);
            let hypotheses: Vec<&Expr> = hypotheses.flat_map(Expr::conjuncts).collect();
            for conjunct in case.leaf.apply(&sequent.goal).conjuncts() {
                if hypotheses.contains(&conjunct)
                    && (case.transition.is_none() || is_memory_free(conjunct))
                {
                    continue;
                }
                let known = [&Expr::Bool(false), conjunct]
                    .into_iter()
                    .flat_map(|conclusion| self.proved.get(&(id, index, conclusion.clone())));
                let is_usable = |part: &usize| {
                    self.parts[*part]
                        .hypotheses
                        .iter()
                        .all(|one| hypotheses.contains(&one))
                };
                let part = match known.flatten().copied().find(is_usable) {
                    Some(part) => part,
                    None => {
                        let part = self.prove(&execution, case, &hypotheses, conjunct, effort)?;
                        self.proved
                            .entry((id, index, part.conclusion.clone()))
                            .or_default()
                            .push(self.parts.len());
                        self.parts.push(part);
                        self.parts.len() - 1
                    }
                };
                parts.extend((!parts.contains(&part)).then_some(part));
            }
        }
        Ok(Derivation { execution, parts })
    }

    fn prove(
        &self,
        execution: &Execution,
        case: &Case,
        hypotheses: &[&Expr],
        conjunct: &Expr,
        effort: Effort,
    ) -> Result<Part, Error> {
        let outline = self.outline;
        let types = outline.variables.iter().map(|variable| variable.ty);
        let types = types
            .chain(Member::ALL.map(|_| Type::Int))
            .chain(execution.result_types.iter().copied());
        let mut search = Search::new(
            outline,
            types,
            self.step_of(execution, case),
            self.wants_rules,
        );

        let mut assumed = vec![search.assume(&conjunct.clone().negated(), Side::After)];
        assumed.extend(
            hypotheses
                .iter()
                .map(|hypothesis| search.assume(hypothesis, Side::Before)),
        );
        for hypothesis in hypotheses {
            hypothesis.walk(&mut |part| {
                if matches!(part, Expr::Ranged(sum) if sum.fold == Fold::Sum)
                    && is_closed(part)
                    && is_memory_free(part)
                {
                    search
                        .changed_sums
                        .extend(Some(case.leaf.apply(part)).filter(|after| after != part));
                }
            });
        }
        search.refute(effort)?;
        let (is_used, evidence, terms) = search.into_evidence(&assumed);
        // A certificate gets the transition from the conditions of its case.
        let selects_case = |hypothesis: &Expr| {
            self.wants_rules
                && case.transition.is_some()
                && case
                    .conditions
                    .iter()
                    .any(|one| one.conjuncts().contains(&hypothesis))
        };
        let used = hypotheses
            .iter()
            .zip(&is_used[1..])
            .filter(|(hypothesis, is_used)| **is_used || selects_case(hypothesis));
        let meanings = terms
            .entries
            .into_iter()
            .filter(|_| self.wants_rules)
            .map(|entry| (entry.meaning, entry.ty));
        Ok(Part {
            call: case.leaf.call,
            hypotheses: used.map(|(hypothesis, _)| (*hypothesis).clone()).collect(),
            conclusion: if is_used[0] {
                conjunct.clone()
            } else {
                Expr::Bool(false)
            },
            meanings: meanings.collect(),
            facts: evidence.facts,
            arithmetic: evidence.arithmetic,
        })
    }

    fn step_of(&self, execution: &Execution, case: &Case) -> Option<Step> {
        let call = &execution.calls[case.leaf.call?];
        Some(Step {
            transition: case.transition.clone()?,
            index: match &call.request {
                Request::Access(access) => access.indices.location.clone(),
                Request::Fence(_) => None,
            },
            thread: match self.outline.number_of(call.thread) {
                Expr::Member(_) => Expr::Variable(Member::Actor.variable(self.outline)),
                number => number,
            },
        })
    }
}
