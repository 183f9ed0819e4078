//! The theory that people read: the record, the outline, and its theorems.

use super::names::{Names, quoted};
use super::program::Printer;
use super::proofs::{Citation, Proofs, type_name};
use super::term::Scope;
use super::{Theory, sample};
use crate::memory::State;
use crate::outline::{Claim, Expr, Kind, Model, Outline, Role};
use askama::Template;

#[derive(Template)]
#[template(path = "theory/main.thy", escape = "none")]
struct Main<'a> {
    name: String,
    proofs: String,
    /// The name that the outline asked for, if the theory could not have it.
    wanted: Option<&'a str>,
    changed: &'a [(String, String)],
    locations: Vec<(String, &'a String)>,
    fields: Vec<String>,
    invariant: Option<(String, String)>,
    assumed: Vec<String>,
    pre: String,
    threads: Vec<Vec<String>>,
    post: String,
    initial: Option<String>,
    exclusions: Vec<Exclusion>,
    has_obligations: bool,
    is_proved: bool,
    theorems: &'a [String],
}

struct Exclusion {
    name: String,
    assertions: [String; 2],
    assumed: Option<String>,
    fact: String,
}

fn fields(outline: &Outline, names: &Names) -> Vec<String> {
    let fields = outline
        .variables
        .iter()
        .zip(&names.variables)
        .map(|(variable, name)| {
            let remark = match variable.role {
                Role::Ghost => "  ― ‹aux›",
                Role::Constant => "  ― ‹const›",
                Role::Field => "  ― ‹shared›",
                Role::Register => "",
            };
            format!("{} :: {}{remark}", quoted(name), type_name(variable.ty))
        });
    let memory = match outline.model {
        Model::Rc11Rar => Some("σ :: Cstate"),
        Model::Sc => outline.variables.is_empty().then_some("σ :: unit"),
    };
    fields.chain(memory.map(str::to_owned)).collect()
}

fn record(outline: &Outline, names: &Names, state: &State, memory: &str) -> String {
    let value = |value| {
        sample::value(value)
            .trim_start_matches('(')
            .replace(" :: V)", "")
    };
    let fields = names
        .variables
        .iter()
        .zip(&state.values)
        .map(|(name, v)| format!("{name} = {}", value(v)));
    let memory = match outline.model {
        Model::Rc11Rar => Some(format!("σ = {memory}")),
        Model::Sc => outline.variables.is_empty().then(|| "σ = ()".to_owned()),
    };
    format!("⦇{}⦈", fields.chain(memory).collect::<Vec<_>>().join(", "))
}

fn exclusions(printer: &Printer, proofs: &Proofs) -> Vec<Exclusion> {
    let outline = printer.outline;
    let citations = proofs
        .citations
        .iter()
        .filter(|citation| citation.0 == Kind::Exclusive);
    let mut all: Vec<Exclusion> = Vec::new();
    for (exclusion, (_, citation)) in outline.exclusions.iter().zip(citations) {
        let labels = exclusion
            .points
            .map(|id| outline.points[id].label.clone().unwrap_or_default());
        let mut name = labels
            .join("_")
            .trim_start_matches(|c: char| !c.is_ascii_alphabetic())
            .to_owned();
        if name.is_empty() || all.iter().any(|other| other.name == name) {
            name = format!("pair{}'", all.len() + 1);
        }
        let (assumed, fact) = match citation {
            Citation::Proved(lemma) => (None, lemma.clone()),
            Citation::Assumed(statement, _) => (Some(statement.clone()), "assms".to_owned()),
        };
        let assertions = exclusion.points.map(|id| printer.assertion(Claim::At(id)));
        all.push(Exclusion {
            name,
            assertions,
            assumed,
            fact,
        });
    }
    all
}

/// The main theory, and the theorems that it certifies.
pub fn theory(
    outline: &Outline,
    names: &Names,
    proofs: &Proofs,
    start: Option<&State>,
    name: &str,
) -> (Theory, Vec<String>) {
    let scope = Scope {
        names,
        variables: names
            .variables
            .iter()
            .map(|name| format!("´{name}"))
            .collect(),
        state: "´σ".to_owned(),
        writes: Default::default(),
    };
    let formula = &outline.invariant.formula;
    let invariant =
        (*formula != Expr::Bool(true)).then(|| (names.fresh("invariant"), scope.term(formula, 0)));
    let printer = Printer {
        outline,
        scope,
        invariant: invariant.as_ref().map(|(name, _)| format!("´{name}")),
    };
    let (mut assumed, mut theorems, mut is_proved) = (Vec::new(), vec!["outline".to_owned()], true);
    for (kind, citation) in &proofs.citations {
        if let Citation::Assumed(statement, refutation) = citation {
            assumed.extend((*kind != Kind::Exclusive).then(|| statement.clone()));
            theorems.extend(refutation.clone());
            is_proved = false;
        }
    }
    let exclusions = exclusions(&printer, proofs);
    let ending = if is_proved { "exclusive" } else { "disjoint" };
    theorems.extend(is_proved.then(|| "partial_correctness".to_owned()));
    theorems.extend(start.map(|_| "initial_state_exists".to_owned()));
    theorems.extend(
        exclusions
            .iter()
            .map(|exclusion| format!("{}_{ending}", exclusion.name)),
    );
    let is_printable = outline
        .name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_- ".contains(c));
    let main = Main {
        name: quoted(name),
        proofs: quoted(&proofs.theory.name),
        wanted: (outline.name != name).then_some(if is_printable {
            &outline.name
        } else {
            "its file"
        }),
        changed: &names.changed,
        locations: names
            .locations
            .iter()
            .map(|name| (quoted(name), name))
            .collect(),
        fields: fields(outline, names),
        invariant,
        assumed,
        pre: printer.assertion(Claim::Pre),
        threads: printer.threads(),
        post: printer.assertion(Claim::Post),
        initial: start.map(|state| record(outline, names, state, &proofs.start)),
        exclusions,
        has_obligations: proofs.has_obligations,
        is_proved,
        theorems: &theorems,
    };
    let mut theory = Theory::new(name.to_owned());
    theory.push(None, &main.to_string());
    (theory, theorems)
}
