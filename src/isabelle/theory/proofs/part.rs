//! The proof of one part of an obligation: its witnesses, and then its facts at their terms.

use super::super::formula::{Scope, truth_value};
use super::super::names::Names;
use super::arithmetic::prove_clause;
use super::obligation::Calls;
use super::prenex::PrenexLemma;
use super::rule::side_conditions;
use super::valid::{Places, Prover, propositionally};
use crate::certificate::Error;
use crate::decide::Side;
use crate::isabelle::isar::{Command, Fact, Proof, Proposition, Term, Variable};
use crate::outline::{Expr, Fold, Operator, Ranged, VariableId};
use crate::parametric::{self, Argument, Axiom, Meaning, Part, RuleInstance};
use std::collections::BTreeSet;

pub struct PartProof<'a, 'p> {
    prover: &'a mut Prover<'p>,

    /// The index of the obligation.
    index: usize,
    part: &'a Part,
    /// Before the step. It has a term for each variable of the search.
    scope: Scope<'a>,
    memory_after: Term,
}

impl<'a, 'p> PartProof<'a, 'p> {
    pub fn new(
        prover: &'a mut Prover<'p>,
        index: usize,
        part: &'a Part,
        calls: &Calls<'a>,
    ) -> Self {
        let (plain, memory_after) = (calls.scope.clone(), calls.memory_after(part.call));
        let mut scope = plain.clone();
        let mut witnesses = 0;
        for (meaning, _) in part.meanings.iter().skip(plain.variables.len()) {
            let term = match meaning {
                Meaning::Term(term, side) => {
                    scope.memory = if *side == Side::After {
                        memory_after.clone()
                    } else {
                        plain.memory.clone()
                    };
                    scope.term(term)
                }
                // No name of the user's has a prime before its end.
                Meaning::Witness(..) | Meaning::Given => {
                    witnesses += 1;
                    Term::atom(format!("k'{witnesses}"))
                }
            };
            scope.variables.push(term);
        }
        scope.memory = plain.memory;
        PartProof {
            prover,
            index,
            part,
            scope,
            memory_after,
        }
    }

    /// `step` is the fact that the call makes its transition.
    pub fn finish(mut self, step: Option<Fact>) -> Result<Proof, Error> {
        let has_assumptions =
            !self.part.hypotheses.is_empty() || self.prover.obligations.well_formed().is_some();
        let mut cited = Vec::from_iter(
            has_assumptions
                .then(|| Fact::named("assms"))
                .into_iter()
                .chain(step),
        );
        for fact in &self.part.facts {
            cited.push(self.cite(fact)?);
        }
        cited.extend(
            self.part
                .arithmetic
                .iter()
                .map(|clause| self.cite_arithmetic(clause)),
        );
        let definitions = self.definitions(&cited);
        Ok(match definitions.is_empty() {
            true => propositionally(cited),
            false => Proof::Steps(
                definitions
                    .into_iter()
                    .chain([Command::ShowThesis(propositionally(cited))])
                    .collect(),
            ),
        })
    }

    fn on(&self, side: Side) -> Scope<'a> {
        match side {
            Side::Before => self.scope.clone(),
            Side::After => self.scope.about(self.memory_after.clone()),
        }
    }

    /// The definitions of the witnesses that these facts need, and of those that they need in turn.
    fn definitions(&self, cited: &[Fact]) -> Vec<Command> {
        let mut needed: BTreeSet<String> = cited
            .iter()
            .flat_map(Fact::atoms)
            .map(|atom| atom.trim_end_matches("_def").to_owned())
            .collect();
        let mut definitions = Vec::new();
        for (id, (meaning, _)) in self.part.meanings.iter_enumerated().rev() {
            let Meaning::Witness(
                Ranged {
                    fold, range, body, ..
                },
                side,
            ) = meaning
            else {
                continue;
            };
            let name = self.scope.variables[id].on_one_line();
            if needed.contains(&name) {
                let arguments = [
                    truth_value(*fold == Fold::Exists),
                    self.scope.range(range.as_ref()),
                    self.on(*side).function(body),
                ];
                let witness = Term::atom("OG_Integers.witness").apply(arguments);
                needed.extend(witness.atoms().into_iter().map(str::to_owned));
                definitions.insert(0, Command::Define(name, witness));
            }
        }
        definitions
    }

    fn cite(&mut self, fact: &parametric::Fact) -> Result<Fact, Error> {
        Ok(match fact {
            parametric::Fact::Axiom(axiom, side, arguments) => {
                let scope = self.on(*side);
                Fact::named(lemma_of(*axiom)).at(arguments.iter().map(|argument| match argument {
                    Argument::Value(value) => scope.term(value),
                    Argument::Function(body) => scope.function(body),
                }))
            }
            parametric::Fact::Witness(id) => {
                let (Meaning::Witness(quantifier, _), _) = &self.part.meanings[*id] else {
                    unreachable!("the fact is about a witness")
                };
                let definition = Fact::named(self.scope.variables[*id].on_one_line() + "_def");
                Fact::named(quantifier_lemma(
                    quantifier.fold,
                    quantifier.range.is_some(),
                    "witness",
                ))
                .given([definition])
            }
            parametric::Fact::Prenex(prenex, side) => {
                let PrenexLemma {
                    statement,
                    arguments,
                } = PrenexLemma::of(prenex, &self.on(*side));
                let proof = Proof::By {
                    using: Vec::new(),
                    unfolding: vec![Fact::named("ranges_spelt_out")],
                    method: "blast",
                };
                Fact::named(self.prover.name_general_lemma(
                    self.index,
                    "prenex",
                    statement.into(),
                    || proof,
                ))
                .at(arguments)
            }
            parametric::Fact::Rule(rule) => {
                let places = self.places(rule);
                self.prover.instantiate(
                    self.index,
                    &rule.instance,
                    places,
                    &self.scope,
                    self.memory_after.clone(),
                )?
            }
        })
    }

    /// Two elements of one array, or two threads, differ only if their indices do. That stays a premise.
    fn places(
        &mut self,
        RuleInstance {
            instance,
            locations,
            threads,
        }: &RuleInstance,
    ) -> Places {
        let scope = &self.scope;
        let selected = Vec::from_iter(instance.locations.iter().map(|x| &locations[*x]));
        let at_any_index = selected.iter().enumerate().map(|(position, (x, index))| {
            let any = Term::atom(if position == 0 { "k'0" } else { "k'1" });
            scope.names.location(*x).apply(index.as_ref().map(|_| any))
        });
        let conditions = side_conditions(
            &instance.rule,
            &Vec::from_iter(at_any_index),
            &[],
            &scope.atomic_locations(),
        );
        let is_about_step = instance
            .rule
            .transition
            .as_ref()
            .is_some_and(|step| step.event.location().is_some());
        let mut premises = Vec::new();
        for (position, condition) in conditions.into_iter().enumerate() {
            let is_same_array = is_about_step && selected[position + 1].0 == selected[0].0;
            premises.push(if is_same_array {
                Fact::named("other_element")
            } else {
                self.prover.name_distinctness(condition)
            });
        }
        let others = instance
            .threads
            .iter()
            .skip(1)
            .filter(|_| instance.rule.transition.is_some());
        premises.extend(others.map(|_| Fact::named("other_thread")));
        Places {
            locations: selected
                .iter()
                .map(|(x, index)| scope.location(*x, index.as_ref()))
                .collect(),
            threads: instance
                .threads
                .iter()
                .map(|t| scope.thread_at(*t, Some(&threads[*t])))
                .collect(),
            premises,
            are_premises_ground: false,
        }
    }

    /// The clause is proved over variables, so that `arith` never looks into an element or a sum.
    fn cite_arithmetic(&mut self, clause: &[(Expr, bool)]) -> Fact {
        let mut unknowns = Vec::new();
        clause
            .iter()
            .for_each(|(comparison, _)| list_unknowns(comparison, &mut unknowns));
        let renumbered = |id| {
            Expr::Variable(VariableId::new(
                unknowns
                    .iter()
                    .position(|other| *other == id)
                    .expect("it is listed"),
            ))
        };
        let general =
            Vec::from_iter(clause.iter().map(|(comparison, truth)| {
                (comparison.substitute(&mut |id| renumbered(id)), *truth)
            }));
        let names = Names {
            variables: (1..=unknowns.len())
                .map(|number| format!("v{number}"))
                .collect(),
            ..Names::default()
        };
        let (scope, fixes) = (
            Scope::of_variables(&names),
            names.variables.iter().map(|name| Variable {
                name: name.clone(),
                ty: "V",
            }),
        );
        let proposition = Proposition {
            fixes: fixes.collect(),
            ..scope.clause(&general).into()
        };
        let name = self
            .prover
            .name_general_lemma(self.index, "arith", proposition, || {
                prove_clause(&general, &scope)
            });
        Fact::named(name).at(unknowns.iter().map(|id| self.scope.variables[*id].clone()))
    }
}

/// In the order that `of` takes them. To Isabelle, `a > b` is `b < a`.
fn list_unknowns(expr: &Expr, unknowns: &mut Vec<VariableId>) {
    match expr {
        Expr::Variable(id) if !unknowns.contains(id) => unknowns.push(*id),
        Expr::Binary(Operator::Greater | Operator::GreaterEqual, left, right) => [right, left]
            .into_iter()
            .for_each(|side| list_unknowns(side, unknowns)),
        _ => expr
            .children()
            .for_each(|child| list_unknowns(child, unknowns)),
    }
}

fn quantifier_lemma(fold: Fold, has_range: bool, ending: &str) -> String {
    let (range, quantifier) = (
        if has_range { "" } else { "unbounded_" },
        if fold == Fold::Forall {
            "forall"
        } else {
            "exists"
        },
    );
    format!("{range}{quantifier}_{ending}")
}

/// Its name in `OG_Integers`.
fn lemma_of(axiom: Axiom) -> String {
    match axiom {
        Axiom::Instance { fold, has_range } => quantifier_lemma(fold, has_range, "instance"),
        Axiom::Congruence => "congruent".into(),
        Axiom::Stored => "stored_element".into(),
        Axiom::EmptySum => "empty_sum".into(),
        Axiom::ChangedTerm => "changed_term".into(),
        Axiom::GreaterTerms => "greater_terms".into(),
        Axiom::LastTerm => "last_term".into(),
        Axiom::FirstTerm => "first_term".into(),
        Axiom::SplitSum => "split_sum".into(),
        Axiom::BoundedTerms {
            is_lower,
            split_off,
        } => format!("at_{}_{split_off}", if is_lower { "least" } else { "most" }),
    }
}
