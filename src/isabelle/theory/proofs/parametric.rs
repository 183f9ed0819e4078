//! The lemma for a valid obligation of a parametric outline, from the parts that `parametric` proves.

use super::super::formula::{conjunction, truth_value};
use super::obligation::{Calls, Obligations};
use super::part::PartProof;
use super::valid::{Prover, propositionally};
use crate::certificate::Error;
use crate::isabelle::isar::{Command, Fact, Infix, Proof, Proposition};
use crate::outline::{Expr, Kind, Obligation, Operator, ThreadId};
use crate::parametric::{self, Part, Sequent, known_at_end};
use rustc_hash::FxHashMap;

/// Proves obligations one after the other, and states each part only once.
pub struct ParametricProver<'a> {
    parts: parametric::Prover<'a>,
    /// By its position among the parts, the fact for each that has been stated.
    part_facts: FxHashMap<usize, Fact>,
}

impl<'a> ParametricProver<'a> {
    pub fn new(obligations: &'a Obligations<'a>) -> Self {
        ParametricProver {
            parts: parametric::Prover::for_certificate(obligations.outline),
            part_facts: FxHashMap::default(),
        }
    }

    /// As [`Prover::prove`]. The lemmas go to `prover`.
    pub fn prove(
        &mut self,
        prover: &mut Prover,
        index: usize,
        obligation: &Obligation,
        name: String,
    ) -> Result<String, Error> {
        let obligations = prover.obligations;
        let statement = obligations.statement(obligation, &obligations.execution(obligation)?);
        if let Some(earlier) = prover.find_obligation(&statement, &name) {
            return Ok(earlier);
        }
        let derivation = self.parts.derive(&Sequent::with_goal(
            obligations.outline,
            obligation,
            &prover.goal_of(obligation),
        ))?;
        let (calls, mut commands) = (obligations.calls(&derivation.execution), Vec::new());
        let steps = prover.cite_steps(&calls, &mut commands);
        let mut cited = Vec::from_iter(steps.iter().map(Fact::named));
        for position in derivation.parts {
            if !self.part_facts.contains_key(&position) {
                let (part, name) = (
                    &self.parts.parts[position],
                    format!("part{}", self.part_facts.len() + 1),
                );
                let proposition = proposition(obligations, part, &calls);
                let terms = || proposition.assumes.iter().chain([&proposition.shows]);
                let fact = match prover.find_kept(|| obligations.meaning(terms()), &name) {
                    Some(kept) => prover.in_this_context(&kept, terms()),
                    None => {
                        let step = part.call.map(|call| Fact::named(&steps[call]));
                        let proof = PartProof::new(prover, index, part, &calls).finish(step)?;
                        commands.push(Command::Lemma {
                            name: name.clone(),
                            proposition,
                            proof,
                        });
                        Fact::named(name)
                    }
                };
                self.part_facts.insert(position, fact);
            }
            cited.push(self.part_facts[&position].clone());
        }
        cited.extend(prover.cite_invariant(
            obligation,
            &derivation.execution,
            &calls,
            &mut commands,
        ));
        if obligation.kind == Kind::Final {
            for (id, _) in obligations.outline.families() {
                cited.extend(
                    cite_members(prover, id, &mut commands)
                        .into_iter()
                        .map(Fact::named),
                );
            }
        }
        let name = prover.name_lemma(name, statement, || propositionally(cited), &mut commands);
        prover.add_paragraph(index, commands);
        Ok(name)
    }
}

fn proposition(obligations: &Obligations, part: &Part, calls: &Calls) -> Proposition {
    let hypotheses = part.hypotheses.iter().map(|one| calls.scope.term(one));
    let shows = calls
        .scope
        .about(calls.memory_after(part.call))
        .term(&part.conclusion);
    Proposition {
        assumes: obligations
            .well_formed()
            .into_iter()
            .chain(hypotheses)
            .collect(),
        ..shows.into()
    }
}

/// The lemmas that take the invariant out of what all members of a family know at their end.
fn cite_members(prover: &mut Prover, id: ThreadId, commands: &mut Vec<Command>) -> Vec<String> {
    let Obligations { outline, scope, .. } = prover.obligations;
    let [from, to] = outline.threads[id]
        .family
        .as_ref()
        .expect("it is a family")
        .range
        .clone();
    let is_evident = from
        .constant_value()
        .zip(to.constant_value())
        .is_some_and(|(from, to)| from < to);
    let has_member = scope.term(&Expr::binary(Operator::Less, from, to));
    let common = prover.obligations.well_formed().into_iter().chain([prover
        .obligations
        .invariant_at(scope, &Expr::Variable)
        .unwrap_or(truth_value(true))]);
    let known = Infix::AND.of(
        scope.term(&known_at_end(outline, id)),
        Infix::IMPLIES.of(has_member.clone(), conjunction(common)),
    );
    let statement = Infix::IMPLIES.of(prover.obligations.at_end(id), known);
    let number = id.index() + 1;
    let members = prover.name_lemma(
        format!("members{number}"),
        statement,
        || Proof::by("(rule each_member) satx"),
        commands,
    );
    let evident = is_evident.then(|| {
        prover.name_lemma(
            format!("has_member{number}"),
            has_member,
            || Proof::by("simp"),
            commands,
        )
    });
    [members].into_iter().chain(evident).collect()
}
