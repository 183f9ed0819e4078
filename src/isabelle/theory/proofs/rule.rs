//! The statement of a rule, and the rules that the library already has.

use super::super::formula::Scope;
use super::super::names::Names;
use crate::certificate::Rule;
use crate::decide::{Literal, Side, SymbolicEvent};
use crate::isabelle::isar::{Infix, Proposition, Term, Variable, ascii_spelling};
use crate::outline::{Event, Expr, Order, Type};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The text of `C11_Rules.thy`.
pub const COMMON_RULES: &str = include_str!("../../../../theories/C11_Rules.thy");

/// The names of its lemmas, by [`statement_key`].
static COMMON_NAMES: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
    let lemmas = lemmas_in(COMMON_RULES);
    lemmas.map(|lemma| (lemma.key, lemma.name)).collect()
});

/// A lemma in the text of a theory of rules.
pub struct PrintedRule<'a> {
    pub name: &'a str,
    pub key: String,
}

/// Each lemma of a theory of rules.
pub fn lemmas_in(theory: &str) -> impl Iterator<Item = PrintedRule<'_>> {
    theory.split("\nlemma ").skip(1).filter_map(|lemma| {
        let (name, rest) = lemma.split_once(':')?;
        let key = statement_key(rest.split_once("\nproof")?.0);
        Some(PrintedRule { name, key })
    })
}

/// The text of a statement, less its line breaks.
pub fn statement_key(statement: &str) -> String {
    statement.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A rule in Isabelle's words.
///
/// Its assumptions are, in this order: its [`side_conditions`],
/// well-formedness, the transition, and the premises.
pub struct RuleStatement {
    pub names: Names,
    pub proposition: Proposition,
    /// The position of well-formedness among the assumptions.
    pub wfs_index: usize,
}

impl RuleStatement {
    pub fn of(rule: &Rule) -> RuleStatement {
        let names = names_for(rule);
        let scope = Scope::of_variables(&names);
        let atoms = |names: &[String]| Vec::from_iter(names.iter().map(Term::atom));
        let mut assumes = side_conditions(
            rule,
            &atoms(&names.locations.raw),
            &atoms(&names.threads.raw),
            &Term::atom("A"),
        );
        let wfs_index = assumes.len();
        assumes.push(scope.well_formed());
        assumes.extend(rule.transition.as_ref().map(|transition| {
            if rule.semantics.is_rc11() {
                let operands = [
                    Term::atom("t"),
                    rc11_event(&transition.event, &scope).1,
                    memory_on(Side::Before),
                    memory_on(Side::After),
                ];
                return Term::atom("happens").apply(operands);
            }
            let [first, second] = step_operands(&transition.event).map(|one| scope.term(one));
            let [x, t] = ["x", "t"].map(Term::atom);
            let [before, after] = [Side::Before, Side::After].map(memory_on);
            let relation = Term::atom([event_name(&transition.event), "_step"].concat());
            relation.apply([first, x, t, second, before, after])
        }));
        let say = |literal: &Literal, truth: bool| {
            let scope = scope.about(memory_on(literal.side));
            scope.literal(&literal.formula, literal.positive == truth)
        };
        // The literals cannot all hold, so the others imply the negation of the last.
        let (last, others) = rule.literals.split_last().expect("a rule has a literal");
        assumes.extend(others.iter().map(|literal| say(literal, true)));
        let variables = names.variables.iter().zip(&rule.variables);
        let integers = variables.filter(|(_, ty)| **ty == Type::Int);
        let fixes = integers.map(|(name, _)| Variable {
            name: name.clone(),
            ty: "V",
        });
        RuleStatement {
            proposition: Proposition {
                fixes: fixes.collect(),
                assumes,
                shows: say(last, false),
            },
            wfs_index,
            names,
        }
    }

    /// Of the terms for its variables, those that it needs once so many assumptions are `discharged`, in the
    /// order that `of` takes them.
    pub fn in_order_of_occurrence(
        &self,
        mut terms: FxHashMap<&str, Term>,
        discharged: usize,
    ) -> Vec<Term> {
        let (gone, left) = self.proposition.assumes.split_at(discharged);
        gone.iter()
            .flat_map(Term::atoms)
            .for_each(|atom| _ = terms.remove(atom));
        let atoms = left
            .iter()
            .chain([&self.proposition.shows])
            .flat_map(Term::atoms);
        atoms.filter_map(|atom| terms.remove(atom)).collect()
    }

    /// What tells this statement from others in the text of a theory.
    pub fn key(&self) -> String {
        statement_key(&ascii_spelling(&self.proposition.to_string()))
    }

    /// The name of the library's lemma with this very statement.
    pub fn name_in_library(&self) -> Option<&'static str> {
        COMMON_NAMES.get(&self.key()).copied()
    }
}

/// That each other location, and then each other thread, differs from the transition's. An ordered
/// fence has no location, and asks of each whether it is among the `atomic` ones.
pub fn side_conditions(
    rule: &Rule,
    locations: &[Term],
    threads: &[Term],
    atomic: &Term,
) -> Vec<Term> {
    let Some(transition) = &rule.transition else {
        return Vec::new();
    };
    let differ = |all: &[Term]| {
        Vec::from_iter(
            all.iter()
                .skip(1)
                .map(|other| Infix::NOT_EQUAL.of(other.clone(), all[0].clone())),
        )
    };
    let membership = |(index, x): (usize, &Term)| {
        let is_member = Infix::MEMBER.of(x.clone(), atomic.clone());
        if rule.semantics.is_plain(index.into()) {
            is_member.negated()
        } else {
            is_member
        }
    };
    let of_locations = match transition.event.location() {
        Some(_) => differ(locations),
        None if transition.is_ordered_fence() => {
            locations.iter().enumerate().map(membership).collect()
        }
        None => Vec::new(),
    };
    [of_locations, differ(threads)].concat()
}

/// The constructor of an event of `RC11_Memory`, and the whole event.
pub fn rc11_event(event: &SymbolicEvent, scope: &Scope) -> (&'static str, Term) {
    let order = event.order().strongest();
    let constructor = match (event, order) {
        (Event::Fence { .. }, Order::SeqCst) => {
            return ("Orders", Term::atom("Orders").apply([Term::atom("A")]));
        }
        (Event::Fence { .. }, _) => "Fences",
        (Event::Read { .. }, Order::Plain) => "Reads_Plain",
        (Event::Read { .. }, _) => "Reads",
        (Event::Write { .. }, Order::Plain) => "Writes_Plain",
        (Event::Write { .. }, _) => "Writes",
        (Event::Update { .. }, _) => "Updates",
    };
    let order = (order != Order::Plain).then(|| scope.memory_order(order));
    let values = event
        .value_read()
        .into_iter()
        .chain(event.value_written())
        .map(|value| scope.term(value));
    let operands = order
        .into_iter()
        .chain(event.location().map(|_| Term::atom("x")))
        .chain(values);
    (constructor, Term::atom(constructor).apply(operands))
}

/// `x`, `y`, `z` for locations, `t`, `u` for threads, `v1`, … for integers, `b1`, … for booleans.
fn names_for(rule: &Rule) -> Names {
    let letters = |first: &[&str], count: usize| -> Vec<String> {
        let name = |index: usize| match first.get(index) {
            Some(letter) => letter.to_string(),
            None => format!("{}{index}", first[0]),
        };
        (0..count).map(name).collect()
    };
    let variables = rule.variables.iter().enumerate().map(|(index, ty)| {
        let so_far = rule.variables.iter().take(index + 1);
        let number = so_far.filter(|other| *other == ty).count();
        match ty {
            Type::Int => format!("v{number}"),
            Type::Bool => format!("b{number}"),
        }
    });
    Names {
        locations: letters(&["x", "y", "z"], rule.locations).into(),
        threads: letters(&["t", "u"], rule.threads).into(),
        variables: variables.collect(),

        atomic_locations: rule.semantics.is_rc11().then(Vec::new),
        ..Names::default()
    }
}

/// What a rule concludes, as the start of a name: `not_p_obs`, say.
pub fn conclusion_name(rule: &Rule) -> String {
    let last = rule.literals.last().expect("a rule has a literal");
    let assertion = match &last.formula {
        Expr::Memory(observation, _) => match observation.parts().form.row().isabelle_name {
            "covered_v" => "cvd",
            name => name,
        },
        Expr::Quantified(binder, _) if binder.universal => "forall",
        _ => "exists",
    };
    [if last.positive { "not_" } else { "" }, assertion].concat()
}

/// The start of a rule's name: its conclusion and its step, as in `not_p_obs_write`.
pub fn name_stem(rule: &Rule) -> String {
    let step = rule.transition.as_ref();
    let step = step.map_or("state", |step| event_name(&step.event));
    [&conclusion_name(rule), step].join("_")
}

/// What a rule calls the memory on each side of its transition.
pub fn memory_on(side: Side) -> Term {
    Term::atom(match side {
        Side::Before => "σ",
        Side::After => "σ'",
    })
}

/// The arguments of a transition's relation, beside its location, thread and memories.
pub fn step_operands(event: &SymbolicEvent) -> [&Expr; 2] {
    match event {
        Event::Read { order, value, .. } => [&order.acquires, value],
        Event::Write { order, value, .. } => [&order.releases, value],
        Event::Update { read, written, .. } => [read, written],
        Event::Fence { .. } => unreachable!("RC11-RAR has no fences"),
    }
}

/// The stem of the names of a transition's relation and lemmas.
pub fn event_name(event: &SymbolicEvent) -> &'static str {
    match event {
        Event::Read { .. } => "read",
        Event::Write { .. } => "write",
        Event::Update { .. } => "update",
        Event::Fence { .. } => "fence",
    }
}
