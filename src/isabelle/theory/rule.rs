//! The statement of a rule, and the rules that the library already has.

use super::names::Names;
use super::term::{ATOM, Scope};
use crate::certificate::Rule;
use crate::decide::{Literal, Side, SymbolicEvent};
use crate::outline::{Event, Expr, Type};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The lemmas of `C11_Rules`, by statement.
static SHARED: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
    let lemmas = include_str!("../../../theories/C11_Rules.thy")
        .split("\nlemma ")
        .skip(1);
    let entry = |lemma: &'static str| {
        let (name, rest) = lemma.split_once(':')?;
        Some((key(rest.split_once("\nproof")?.0), name))
    };
    lemmas.filter_map(entry).collect()
});

fn key(statement: &str) -> String {
    statement.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A rule in Isabelle's words.
pub struct Statement {
    pub names: Names,
    /// That the other locations, and then the other threads, differ from the transition's.
    pub distinct: Vec<String>,
    pub step: Option<String>,
    pub premises: Vec<String>,
    pub conclusion: String,
    values: Vec<String>,
}

impl Statement {
    /// Spells out a rule.
    pub fn of(rule: &Rule) -> Statement {
        let pick = |first: &[&str], count: usize| -> Vec<String> {
            let name = |i: usize| {
                first
                    .get(i)
                    .map_or(format!("{}{i}", first[0]), |n| n.to_string())
            };
            (0..count).map(name).collect()
        };
        let variable = |(id, ty): (usize, &Type)| {
            let earlier = rule
                .variables
                .iter()
                .take(id)
                .filter(|other| *other == ty)
                .count();
            format!(
                "{}{}",
                if *ty == Type::Int { 'v' } else { 'b' },
                earlier + 1
            )
        };
        let names = Names {
            locations: pick(&["x", "y", "z"], rule.locations).into(),
            threads: pick(&["t", "u"], rule.threads).into(),
            variables: rule.variables.iter().enumerate().map(variable).collect(),
            changed: Vec::new(),
        };
        let scope = scope(&names);
        let step = rule.transition.as_ref().map(|transition| {
            let [first, second] = operands(&transition.event).map(|o| scope.term(o, ATOM));
            format!(
                "{}_step {first} x t {second} σ σ'",
                kind_name(&transition.event)
            )
        });
        let differs = |all: &[String]| -> Vec<String> {
            let others = all.iter().skip(1).filter(|_| step.is_some());
            others
                .map(|other| format!("{other} ≠ {}", all[0]))
                .collect()
        };
        let say = |literal: &Literal, truth: bool| {
            scope
                .at(state(literal.side))
                .literal(&literal.formula, literal.positive == truth, 0)
        };
        let (last, rest) = rule.literals.split_last().expect("a rule has a literal");
        let integers = names
            .variables
            .iter()
            .zip(&rule.variables)
            .filter(|v| *v.1 == Type::Int);
        Statement {
            distinct: [differs(&names.locations.raw), differs(&names.threads.raw)].concat(),
            premises: rest.iter().map(|literal| say(literal, true)).collect(),
            conclusion: say(last, false),
            values: integers.map(|(name, _)| name.clone()).collect(),
            step,
            names,
        }
    }

    /// The lines between the name of the lemma and its proof.
    pub fn text(&self) -> String {
        let mut text = String::new();
        if !self.values.is_empty() {
            text += &format!("  fixes {} :: V\n", self.values.join(" "));
        }
        let assumptions: Vec<String> = self.assumptions().map(|a| format!("\"{a}\"")).collect();
        text + &format!(
            "  assumes {}\n  shows \"{}\"",
            assumptions.join(" "),
            self.conclusion
        )
    }

    /// The terms for the variables that occur, in the order that the attribute `of` takes them.
    pub fn in_order(&self, mut terms: Vec<(&str, String)>) -> impl Iterator<Item = String> {
        let text = self
            .assumptions()
            .chain([&*self.conclusion])
            .collect::<Vec<_>>()
            .join(" ");
        let words = text.split(|c: char| !(c.is_ascii_alphanumeric() || "_'σ".contains(c)));
        let ordered = words.filter_map(|word| {
            let index = terms.iter().position(|term| term.0 == word)?;
            Some(terms.remove(index).1)
        });
        ordered.collect::<Vec<_>>().into_iter()
    }

    fn assumptions(&self) -> impl Iterator<Item = &str> {
        let later = self.step.iter().chain(&self.premises).map(String::as_str);
        self.distinct
            .iter()
            .map(String::as_str)
            .chain(["wfs σ"])
            .chain(later)
    }

    /// The name of the library's lemma with this very statement.
    pub fn shared(&self) -> Option<&'static str> {
        SHARED
            .get(&key(&super::layout::symbols(&self.text())))
            .copied()
    }
}

/// The names of a rule, about the state before its transition.
pub fn scope(names: &Names) -> Scope<'_> {
    Scope {
        names,
        variables: names.variables.clone(),
        state: state(Side::Before).to_owned(),
        writes: Default::default(),
    }
}

/// What a rule calls each of its states.
pub fn state(side: Side) -> &'static str {
    match side {
        Side::Before => "σ",
        Side::After => "σ'",
    }
}

/// The arguments of a transition's relation, beside its location, thread and states.
pub fn operands(event: &SymbolicEvent) -> [&Expr; 2] {
    match event {
        Event::Read { order, value, .. } => [&order.acquires, value],
        Event::Write { order, value, .. } => [&order.releases, value],
        Event::Update { read, written, .. } => [read, written],
    }
}

/// The stem of the names of a transition's relation and lemmas.
pub fn kind_name(event: &SymbolicEvent) -> &'static str {
    match event {
        Event::Read { .. } => "read",
        Event::Write { .. } => "write",
        Event::Update { .. } => "update",
    }
}
