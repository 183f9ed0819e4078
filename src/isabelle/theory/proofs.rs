//! The theory that proves or refutes each obligation of an outline.

use super::names::{Names, quoted};
use super::obligation::{Abbreviation, Operation, Statements};
use super::rule::Statement;
use super::term::{ATOM, Scope};
use super::{Theory, rule_proof, sample};
use crate::certificate::{Certifier, Error, Instance, Rule};
use crate::decide::{Execution, Side, Verdict};
use crate::memory::{Counterexample, State};
use crate::outline::{Claim, Kind, Model, Obligation, Outline, Type, VariableId};
use askama::Template;
use rustc_hash::FxHashMap;

/// What the main theory cites for one obligation.
pub enum Citation {
    Proved(String),
    /// The abbreviation of a statement that is assumed, and the lemma that refutes it, if any.
    Assumed(String, Option<String>),
}

/// The finished theory, and what it offers.
pub struct Proofs {
    pub theory: Theory,
    pub citations: Vec<(Kind, Citation)>,
    /// Whether any subgoal of `oghoare` is proved, so that there is a fact `obligations`.
    pub has_obligations: bool,
    /// The constant for the memory of the initial state.
    pub start: String,
}

#[derive(Template)]
#[template(path = "theory/proofs_head.thy", escape = "none")]
struct Head<'a> {
    name: String,
    library: &'a str,
}

#[derive(Template)]
#[template(path = "theory/proofs_context.thy", escape = "none")]
struct Context<'a> {
    locations: Vec<(String, &'a String)>,
    abbreviations: Vec<String>,
    distinct: &'a [String],
    start: Option<(String, String, String)>,
    weak: bool,
}

#[derive(Template)]
#[template(path = "theory/refutation.thy", escape = "none")]
struct Refutation<'a> {
    lemma: &'a str,
    statement: &'a str,
    memory: Option<String>,
    values: Vec<String>,
}

/// Collects the paragraphs of the theory.
struct Builder<'a> {
    statements: Statements<'a>,
    certifier: Certifier<'a>,
    rule_names: FxHashMap<Rule, String>,
    rules: Vec<(usize, String)>,
    distinct: Vec<String>,
    /// The name of each fact and lemma, by what it says.
    known: FxHashMap<String, String>,
    facts: usize,
    lemmas: Vec<(usize, String)>,
    refutations: Vec<(usize, String)>,
}

/// Proves the valid obligations, refutes the invalid ones, and shows that `start` is initial.
pub fn theory(
    outline: &Outline,
    names: &Names,
    verdicts: &[Verdict],
    start: Option<&State>,
    name: String,
    library: &str,
) -> Result<Proofs, String> {
    let mut builder = Builder {
        statements: Statements::new(outline, names),
        certifier: Certifier::new(outline),
        rule_names: FxHashMap::default(),
        rules: Vec::new(),
        distinct: Vec::new(),
        known: FxHashMap::default(),
        facts: 0,
        lemmas: Vec::new(),
        refutations: Vec::new(),
    };
    let mut citations = Vec::new();
    for (index, (obligation, verdict)) in outline.obligations().iter().zip(verdicts).enumerate() {
        let kind = obligation.kind;
        let citation = builder
            .obligation(index, obligation, verdict)
            .map_err(|error| {
                format!(
                    "obligation {} ({}) has no certificate: {error}",
                    index + 1,
                    kind.name()
                )
            })?;
        citations.push((kind, citation));
    }
    let constant = names.fresh("initial_memory");
    let mut theory = Theory::new(name);
    theory.push(
        None,
        &Head {
            name: quoted(&theory.name),
            library,
        }
        .to_string(),
    );
    builder.finish(&mut theory, start, &constant);
    let mut proved: Vec<&str> = Vec::new();
    for (kind, citation) in &citations {
        if let (Citation::Proved(lemma), false) = (citation, *kind == Kind::Exclusive) {
            proved.push(lemma);
        }
    }
    if !proved.is_empty() {
        theory.push(None, &format!("lemmas obligations = {}", proved.join(" ")));
    }
    theory.push(None, "end");
    Ok(Proofs {
        has_obligations: !proved.is_empty(),
        theory,
        citations,
        start: constant,
    })
}

impl Builder<'_> {
    fn obligation(
        &mut self,
        index: usize,
        obligation: &Obligation,
        verdict: &Verdict,
    ) -> Result<Citation, Error> {
        let outline = self.statements.outline;
        let name = format!("{}_{}", obligation.kind.name(), index + 1);
        if *verdict == Verdict::Valid {
            return self.prove(index, obligation, name).map(Citation::Proved);
        }
        let command = obligation.command.map(|id| &outline.commands[id]);
        let statement = self.statements.statement(
            obligation,
            &Execution::of(command, outline.variables.len())?,
        );
        let constant = self.statements.scope.names.fresh(&name);
        let binders: String = self
            .variables(outline.variables.keys())
            .iter()
            .map(|v| format!("({} :: {})", v.0, v.1))
            .collect::<Vec<_>>()
            .join(" ");
        let closed = if binders.is_empty() {
            statement
        } else {
            format!("∀{binders}. {statement}")
        };
        let mut text = format!("abbreviation (input) {constant} where \"{constant} ≡ {closed}\"");
        let Verdict::Invalid(counterexample) = verdict else {
            self.refutations.push((index, text));
            return Ok(Citation::Assumed(constant, None));
        };
        let lemma = format!("{name}_refuted");
        text += &format!("\n\n{}", self.refutation(&lemma, &constant, counterexample));
        self.refutations.push((index, text));
        Ok(Citation::Assumed(constant, Some(lemma)))
    }

    fn prove(
        &mut self,
        index: usize,
        obligation: &Obligation,
        name: String,
    ) -> Result<String, Error> {
        let derivation = self.certifier.derive(obligation)?;
        let statement = self.statements.statement(obligation, &derivation.execution);
        let (scope, operations) = self.statements.operations(&derivation.execution);
        let mut facts = Vec::new();
        for Operation {
            function,
            arguments,
            ..
        } in &operations
        {
            let arguments: Vec<String> = arguments.iter().map(|a| argument(a)).collect();
            facts.push((
                "lemmas",
                format!(" = {function}_step [of σ {}]", arguments.join(" ")),
            ));
        }
        for (call, instance) in &derivation.instances {
            let after = call.map_or("σ", |call| &operations[call].memory);
            facts.push((
                "lemmas",
                format!(" = {}", self.instance(index, instance, &scope, after)?),
            ));
        }
        for clause in &derivation.arithmetic {
            facts.push(("lemma", format!(": {}", scope.arithmetic(clause))));
        }
        let (mut text, mut cited) = (String::new(), Vec::new());
        for (command, fact) in facts {
            let name = self.known.entry(fact).or_insert_with_key(|fact| {
                self.facts += 1;
                text += &format!("{command} f{}{fact}\n", self.facts);
                format!("f{}", self.facts)
            });
            if !cited.contains(name) {
                cited.push(name.clone());
            }
        }
        let using = if cited.is_empty() {
            String::new()
        } else {
            format!("using {} ", cited.join(" "))
        };
        let name = self.known.entry(statement).or_insert_with_key(|statement| {
            text += &format!("lemma {name}: \"{statement}\"\n  {using}by satx");
            name
        });
        self.lemmas
            .extend((!text.is_empty()).then_some((index, text)));
        Ok(name.clone())
    }

    /// A rule with its variables instantiated and its distinctness premises discharged.
    fn instance(
        &mut self,
        index: usize,
        instance: &Instance,
        scope: &Scope,
        after: &str,
    ) -> Result<String, Error> {
        let statement = Statement::of(&instance.rule);
        let name = match (statement.shared(), self.rule_names.get(&instance.rule)) {
            (Some(name), _) => name.to_owned(),
            (_, Some(name)) => name.clone(),
            _ => {
                let name = format!("rule_{}", self.rules.len() + 1);
                self.rules
                    .push((index, rule_proof::lemma(&name, &instance.rule)?));
                self.rule_names.insert(instance.rule.clone(), name.clone());
                name
            }
        };
        let (own, names) = (&statement.names, scope.names);
        let mut terms: Vec<(&str, String)> = Vec::new();
        let mut premises = Vec::new();
        let locations: Vec<_> = instance
            .locations
            .iter()
            .map(|x| &names.locations[*x])
            .collect();
        let threads: Vec<_> = instance
            .threads
            .iter()
            .map(|t| &names.threads[*t])
            .collect();
        let places = [
            (&own.locations.raw, locations, 'L'),
            (&own.threads.raw, threads, 'T'),
        ];
        for (variables, ids, ty) in places {
            terms.extend(
                variables
                    .iter()
                    .zip(&ids)
                    .map(|(v, id)| (&**v, id.to_string())),
            );
            for id in ids.iter().skip(1).filter(|_| statement.step.is_some()) {
                premises.push(self.distinct(format!("({id} :: {ty}) ≠ {}", ids[0])));
            }
        }
        let values = own.variables.iter().zip(&instance.values);
        terms.extend(values.map(|(v, value)| (&**v, scope.term(value, ATOM))));
        let before = if instance.side == Side::After {
            after
        } else {
            "σ"
        };
        terms.extend([("σ", before.to_owned()), ("σ'", after.to_owned())]);
        let arguments = statement.in_order(terms).map(|term| argument(&term));
        let mut attributes = format!("of {}", arguments.collect::<Vec<_>>().join(" "));
        if !premises.is_empty() {
            attributes += &format!(", OF {}", premises.join(" "));
        }
        Ok(format!("{name} [{attributes}]"))
    }

    /// The name of a fact that two locations or threads differ.
    fn distinct(&mut self, fact: String) -> String {
        let known = self.distinct.iter().position(|other| *other == fact);
        self.distinct.extend(known.is_none().then_some(fact));
        format!("ne{}", known.map_or(self.distinct.len(), |index| index + 1))
    }

    fn refutation(&self, lemma: &str, statement: &str, counterexample: &Counterexample) -> String {
        let (before, event) = (
            counterexample.before(),
            counterexample.step().occurrence.as_ref(),
        );
        let memory = self
            .is_weak()
            .then(|| sample::memory(&before.memory, event, self.statements.scope.names));
        let values = memory
            .iter()
            .map(|_| "σ".to_owned())
            .chain(before.values.iter().map(sample::value));
        let values = values.map(|value| argument(&value)).collect();
        Refutation {
            lemma,
            statement,
            memory,
            values,
        }
        .to_string()
    }

    fn is_weak(&self) -> bool {
        self.statements.outline.model == Model::Rc11Rar
    }

    /// The memory, if there is one, and these variables, each with its type.
    fn variables(&self, ids: impl IntoIterator<Item = VariableId>) -> Vec<(String, &'static str)> {
        let statements = &self.statements;
        let typed = |id: VariableId| {
            (
                statements.scope.variables[id].clone(),
                type_name(statements.outline.variables[id].ty),
            )
        };
        let memory = self.is_weak().then(|| ("σ".to_owned(), "Cstate"));
        memory
            .into_iter()
            .chain(ids.into_iter().map(typed))
            .collect()
    }

    /// `keyword` and the declarations of these variables, if there are any.
    fn declare(&self, keyword: &str, ids: impl IntoIterator<Item = VariableId>) -> String {
        let variables = self.variables(ids);
        let groups = variables.chunk_by(|a, b| a.1 == b.1).map(|group| {
            let names: Vec<String> = group.iter().map(|variable| quoted(&variable.0)).collect();
            format!("{} :: {}", names.join(" "), group[0].1)
        });
        let groups = groups.collect::<Vec<_>>().join(" and ");
        if groups.is_empty() {
            groups
        } else {
            format!("\n  {keyword} {groups}")
        }
    }

    fn abbreviation(&self, abbreviation: &Abbreviation) -> String {
        let Abbreviation {
            name,
            body,
            parameters,
        } = abbreviation;
        let (head, fixed) = (
            self.statements.head(abbreviation),
            self.declare("for", parameters.iter().copied()),
        );
        format!("{name} where \"{head} ≡ {body}\"{fixed}")
    }

    fn finish(&self, theory: &mut Theory, start: Option<&State>, constant: &str) {
        let (statements, names) = (&self.statements, self.statements.scope.names);
        self.rules
            .iter()
            .for_each(|(index, rule)| theory.push(Some(*index), rule));
        let start = start.map(|state| {
            let initial =
                statements.claim(Claim::Pre, constant, |id| sample::value(&state.values[id]));
            (
                constant.to_owned(),
                sample::memory(&state.memory, None, names),
                initial,
            )
        });
        let abbreviations = statements.invariant.iter().chain(&statements.claims);
        let context = Context {
            locations: names
                .locations
                .iter()
                .map(|name| (quoted(name), name))
                .collect(),
            abbreviations: abbreviations
                .map(|abbreviation| self.abbreviation(abbreviation))
                .collect(),
            distinct: &self.distinct,
            start,
            weak: self.is_weak(),
        };
        theory.push(None, &context.to_string());
        self.refutations
            .iter()
            .for_each(|(index, text)| theory.push(Some(*index), text));
        theory.push(
            None,
            &format!(
                "context{}\nbegin",
                self.declare("fixes", names.variables.keys())
            ),
        );
        self.lemmas
            .iter()
            .for_each(|(index, text)| theory.push(Some(*index), text));
        theory.push(None, "end\n\nend");
    }
}

/// The name of a type of values.
pub fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Int => "V",
        Type::Bool => "bool",
    }
}

/// An atomic term as the argument of an attribute.
fn argument(term: &str) -> String {
    match term
        .strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
    {
        Some(inner) => format!("\"{inner}\""),
        None => quoted(term),
    }
}
