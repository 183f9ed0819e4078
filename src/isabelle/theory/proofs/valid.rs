//! The lemma for a valid obligation, with the rules and the instances of them that it needs.

use super::super::formula::Scope;
use super::super::kept::{Kept, digest};
use super::arithmetic::prove_clause;
use super::invariant::InvariantConstant;
use super::obligation::{CallTerms, Calls, Obligations};
use super::paragraphs::Paragraphs;
use super::rule::{RuleStatement, conclusion_name, name_stem, side_conditions};
use super::rule_proof::prove_rule;
use crate::certificate::{Certifier, Error, Instance, Rule};
use crate::decide::Side;
use crate::isabelle::isar::{Command, Fact, Proof, Proposition, Term};
use crate::outline::Obligation;
use rustc_hash::FxHashMap;

/// Proves obligations one after the other, and states each rule, instance and lemma only once.
pub struct Prover<'a> {
    pub(super) obligations: &'a Obligations<'a>,
    certifier: Certifier<'a>,
    /// What a resident Isabelle has proved already.
    pub(super) kept: Option<&'a Kept>,
    /// The digest and the name of each new lemma that it can keep.
    pub reusable: Vec<(String, String)>,
    pub(super) invariant: Option<InvariantConstant>,
    rule_names: FxHashMap<Rule, String>,
    instance_names: FxHashMap<Fact, String>,
    general_names: FxHashMap<Proposition, String>,
    lemma_names: FxHashMap<Term, String>,
    /// The side conditions of rules. The one at index `k` is `distinct{k + 1}`.
    pub distinct: Vec<Term>,
    distinct_positions: FxHashMap<Term, usize>,
    /// The rules that the library lacks, each with the obligation that needed it first.
    pub rules: Vec<(usize, Command)>,
    /// The commands that each obligation has added.
    pub paragraphs: Paragraphs,
    /// How many instances, and how many lemmas, have been named.
    instance_count: usize,
    lemma_count: usize,
}

/// The locations and threads that a rule is applied to, and the facts for its side conditions.
pub struct Places {
    pub locations: Vec<Term>,
    pub threads: Vec<Term>,
    pub premises: Vec<Fact>,
    /// Whether those facts name the locations and threads, which then need not be given again.
    pub are_premises_ground: bool,
}

/// The proof of what follows from some facts by propositional logic alone.
pub fn propositionally(cited: impl IntoIterator<Item = Fact>) -> Proof {
    let mut facts = Vec::new();
    for fact in cited {
        if !facts.contains(&fact) {
            facts.push(fact);
        }
    }
    Proof::using(facts, "satx_opaque")
}

impl<'a> Prover<'a> {
    pub fn new(obligations: &'a Obligations<'a>, kept: Option<&'a Kept>) -> Self {
        Prover {
            obligations,
            certifier: Certifier::new(obligations.outline),
            kept,
            reusable: Vec::new(),
            invariant: None,
            rule_names: FxHashMap::default(),
            instance_names: FxHashMap::default(),
            general_names: FxHashMap::default(),
            lemma_names: FxHashMap::default(),
            distinct: Vec::new(),
            distinct_positions: FxHashMap::default(),
            rules: Vec::new(),
            paragraphs: Paragraphs::default(),
            instance_count: 0,
            lemma_count: 0,
        }
    }

    /// The name of a lemma that states the obligation at `index`: `name`, or an earlier one's.
    pub fn prove(
        &mut self,
        index: usize,
        obligation: &Obligation,
        name: String,
    ) -> Result<String, Error> {
        let statement = self
            .obligations
            .statement(obligation, &self.obligations.execution(obligation)?);
        if let Some(earlier) = self.find_obligation(&statement, &name) {
            return Ok(earlier);
        }
        let derivation = self
            .certifier
            .derive(obligation, &self.goal_of(obligation))?;
        let calls = self.obligations.calls(&derivation.execution);
        let (mut commands, mut cited) = (Vec::new(), Vec::new());
        cited.extend(self.cite_steps(&calls, &mut commands));
        for (call, instance) in &derivation.instances {
            let places = self.places(instance, &calls.scope);
            let fact = self.instantiate(
                index,
                instance,
                places,
                &calls.scope,
                calls.memory_after(*call),
            )?;
            cited.push(self.name_instance(&conclusion_name(&instance.rule), fact, &mut commands));
        }
        for clause in &derivation.arithmetic {
            let name = format!("arith{}", self.lemma_count + 1);
            let prove = || prove_clause(clause, &calls.scope);
            cited.push(self.name_lemma(name, calls.scope.clause(clause), prove, &mut commands));
        }

        let of_invariant =
            self.cite_invariant(obligation, &derivation.execution, &calls, &mut commands);
        let prove = || propositionally(cited.into_iter().map(Fact::named).chain(of_invariant));
        let name = self.name_lemma(name, statement, prove, &mut commands);
        self.add_paragraph(index, commands);
        Ok(name)
    }

    /// An earlier lemma for an obligation. If there is none, the caller must prove it under `name`.
    pub(super) fn find_obligation(&mut self, statement: &Term, name: &str) -> Option<String> {
        let obligations = self.obligations;
        let earlier = self.lemma_names.get(statement).cloned();
        // The same text says something else once the invariant is a constant.
        let constant = self
            .invariant
            .as_ref()
            .map_or(String::new(), InvariantConstant::definition);
        earlier.or_else(|| self.find_kept(|| obligations.meaning([statement]) + &constant, name))
    }

    /// The kept lemma that says `meaning`. If there is none, the caller must prove it under `name`.
    pub(super) fn find_kept(
        &mut self,
        meaning: impl FnOnce() -> String,
        name: &str,
    ) -> Option<String> {
        let (kept, digest) = (self.kept?, digest(&meaning()));
        let found = kept.lemma(&digest).map(str::to_owned);
        self.reusable
            .extend(found.is_none().then(|| (digest, name.to_owned())));
        found
    }

    /// The lemma of this name, which says something of these terms, for the variables of this theory.
    pub(super) fn in_this_context<'t>(
        &self,
        lemma: &str,
        terms: impl Iterator<Item = &'t Term> + Clone,
    ) -> Fact {
        // Only a kept lemma has its theory in its name. Its variables have become schematic.
        let variables = self
            .obligations
            .all_typed()
            .into_iter()
            .map(|variable| variable.name);
        let variables = variables
            .filter(|name| lemma.contains('.') && terms.clone().any(|term| term.mentions(name)));
        Fact::named(lemma).for_variables(variables.collect())
    }

    /// Adds the commands of one obligation.
    pub(super) fn add_paragraph(&mut self, index: usize, commands: Vec<Command>) {
        if self.paragraphs.add(index, commands) {
            // Some of these instances have lost their names, and the lemmas would only fill the memory.
            self.instance_names.clear();
            self.lemma_names.clear();
        }
    }

    /// For each call, the name of the fact that it makes a transition.
    pub(super) fn cite_steps(&mut self, calls: &Calls, commands: &mut Vec<Command>) -> Vec<String> {
        let cite = |call: &CallTerms| {
            let arguments = [&calls.scope.memory].into_iter().chain(&call.arguments);
            let fact = Fact::named([call.function, "_step"].concat()).at(arguments.cloned());
            self.name_instance(call.function, fact, commands)
        };
        calls.calls.iter().map(cite).collect()
    }

    /// The name of an instance. A new one is declared in `commands`.
    pub(super) fn name_instance(
        &mut self,
        stem: &str,
        fact: Fact,
        commands: &mut Vec<Command>,
    ) -> String {
        let name = self.instance_names.entry(fact).or_insert_with_key(|fact| {
            self.instance_count += 1;
            let name = format!("{stem}{}", self.instance_count);
            commands.push(Command::Lemmas(name.clone(), vec![fact.clone()]));
            name
        });
        name.clone()
    }

    /// The name of a lemma. A new one is proved in `commands`.
    pub(super) fn name_lemma(
        &mut self,
        name: String,
        statement: Term,
        prove: impl FnOnce() -> Proof,
        commands: &mut Vec<Command>,
    ) -> String {
        let entry = self.lemma_names.entry(statement);
        let name = entry.or_insert_with_key(|statement| {
            self.lemma_count += 1;
            commands.push(Command::Lemma {
                name: name.clone(),
                proposition: statement.clone().into(),
                proof: prove(),
            });
            name
        });
        name.clone()
    }

    fn places(&mut self, instance: &Instance, scope: &Scope) -> Places {
        let locations = Vec::from_iter(instance.locations.iter().map(|x| scope.names.location(*x)));
        let threads = Vec::from_iter(instance.threads.iter().map(|t| scope.names.thread(*t)));
        let typed = |terms: &[Term], ty| {
            Vec::from_iter(terms.iter().map(|term| term.clone().with_type(ty)))
        };
        let conditions = side_conditions(
            &instance.rule,
            &typed(&locations, "L"),
            &typed(&threads, "T"),
            &scope.atomic_locations(),
        );
        let premises = conditions
            .into_iter()
            .map(|one| self.name_distinctness(one))
            .collect();
        Places {
            locations,
            threads,
            premises,
            are_premises_ground: true,
        }
    }

    /// A rule with its variables instantiated and its premises of distinctness discharged.
    pub(super) fn instantiate(
        &mut self,
        index: usize,
        instance: &Instance,
        places: Places,
        scope: &Scope,
        after: Term,
    ) -> Result<Fact, Error> {
        let statement = RuleStatement::of(&instance.rule);
        let name = self.name_rule(index, &instance.rule, &statement)?;
        let (
            own,
            Places {
                locations,
                threads,
                premises,
                are_premises_ground,
            },
        ) = (&statement.names, places);
        let before = match instance.side {
            Side::Before => scope.memory.clone(),
            Side::After => after.clone(),
        };
        let values = instance.values.iter().map(|value| scope.term(value));
        let variables = own
            .locations
            .iter()
            .chain(&own.threads)
            .chain(&own.variables);
        let terms = locations.into_iter().chain(threads).chain(values);
        let terms = variables.map(String::as_str).zip(terms);
        let terms = terms
            .chain([
                ("σ", before),
                ("σ'", after),
                ("A", scope.atomic_locations()),
            ])
            .collect();
        let fact = Fact::named(name);
        Ok(match are_premises_ground {
            true => fact
                .given(premises)
                .at(statement.in_order_of_occurrence(terms, statement.wfs_index)),
            false => fact
                .at(statement.in_order_of_occurrence(terms, 0))
                .given(premises),
        })
    }

    /// The name of a rule, which is proved now unless it has been already.
    fn name_rule(
        &mut self,
        index: usize,
        rule: &Rule,
        statement: &RuleStatement,
    ) -> Result<String, Error> {
        if let Some(name) = self.rule_names.get(rule) {
            return Ok(name.clone());
        }
        let name = match statement.name_in_library() {
            Some(name) => name.to_owned(),
            None => {
                let name = format!("{}_rule{}", name_stem(rule), self.rules.len() + 1);
                let kept = self.find_kept(|| statement.key(), &name);
                if kept.is_none() {
                    self.rules.push((index, prove_rule(&name, rule)?));
                }
                kept.unwrap_or(name)
            }
        };
        self.rule_names.insert(rule.clone(), name.clone());
        Ok(name)
    }

    /// The name of a lemma that mentions nothing of the outline, and so stands with the rules.
    pub(super) fn name_general_lemma(
        &mut self,
        index: usize,
        stem: &str,
        proposition: Proposition,
        prove: impl FnOnce() -> Proof,
    ) -> String {
        if let Some(name) = self.general_names.get(&proposition) {
            return name.clone();
        }
        let name = format!("{stem}{}", self.rules.len() + 1);
        let name = self
            .find_kept(|| proposition.to_string(), &name)
            .unwrap_or_else(|| {
                let lemma = Command::Lemma {
                    name: name.clone(),
                    proposition: proposition.clone(),
                    proof: prove(),
                };
                self.rules.push((index, lemma));
                name
            });
        self.general_names.insert(proposition, name.clone());
        name
    }

    pub(super) fn name_distinctness(&mut self, fact: Term) -> Fact {
        let index = *self
            .distinct_positions
            .entry(fact)
            .or_insert_with_key(|fact| {
                self.distinct.push(fact.clone());
                self.distinct.len() - 1
            });
        Fact::named(format!("distinct{}", index + 1))
    }
}
