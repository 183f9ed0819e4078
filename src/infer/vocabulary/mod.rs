//! The atoms from which guesses are made, chosen by how values flow through the program.

mod affine;
mod rc11;
mod terms;

use super::clause::{self, INNER, OUTER, Symbols, all_actions, equal, forall, numeral};
use super::ghost::{Cell, Instrumented};
use super::lemma::Lemma;
use super::samples::Samples;
use super::simplify::Cells;
use crate::outline::{
    Access, Action, Expr, IdVec, LocationId, Observation, Operator, Order, Outline, ViewRef,
};
use crate::outline::{ThreadId, Type, WriteTest};
use rustc_hash::FxHashSet;
use terms::{Sort, Sorts};

/// The most atoms in one list.
const MAX_ATOMS: usize = 6000;
/// The most terms of a sort that are tried in pairs.
const MAX_PAIRED_TERMS: usize = 10;

/// A formula that a guess may use or deny.
pub struct Atom {
    pub formula: Expr,

    pub symbols: Symbols,
}

/// The atoms for one program.
pub struct Vocabulary {
    /// About the whole state.
    pub closed: Vec<Atom>,
    /// By location, about one write to it: bodies for `forall w on x.`
    pub of_write: IdVec<LocationId, Vec<Atom>>,
}

/// Distinct atoms, up to the limit.
#[derive(Default)]
struct AtomList {
    atoms: Vec<Atom>,
    seen: FxHashSet<Expr>,
}

impl AtomList {
    fn add(&mut self, formula: Expr) {
        if !self.is_full() && self.seen.insert(formula.clone()) {
            self.atoms.push(Atom {
                symbols: Symbols::of(&formula),
                formula,
            });
        }
    }

    fn observe(&mut self, observation: Observation, values: &[&Expr]) {
        let values = values.iter().copied().cloned().collect();
        self.add(Expr::Memory(observation, values));
    }

    fn is_full(&self) -> bool {
        self.atoms.len() >= MAX_ATOMS
    }
}

impl Vocabulary {
    /// The atoms for a program, the most useful first.
    pub fn of(program: &Instrumented, samples: &Samples) -> Vocabulary {
        let equations = affine::find_equations(program, samples);
        let (outline, sorts) = (
            &*program.outline,
            Sorts::of(program, samples, &equations.values),
        );
        let locations = || outline.locations.keys();
        let mut list = AtomList::default();
        for (id, variable) in outline.variables.iter_enumerated() {
            if variable.ty == Type::Bool {
                list.add(Expr::Variable(id));
            }
        }
        for sort in &sorts.all {
            add_comparisons(&mut list, program, sort);
        }
        equations.atoms.into_iter().for_each(|atom| list.add(atom));
        add_phase_ranges(&mut list, program);
        locations().for_each(|x| add_observations(&mut list, outline, x, sorts.location(x)));
        rc11::add_view_atoms(&mut list, outline, &sorts);
        for lemma in Lemma::stated_in(outline) {
            add_atoms_of(&mut list, &lemma.formula);
        }
        add_atoms_of(&mut list, &outline.pre.formula);
        for (x, t) in acquired_locations(outline) {
            add_conditional_observations(&mut list, outline, &sorts, x, t);
        }
        locations()
            .filter(|x| !outline.locations[*x].is_plain)
            .for_each(|x| add_value_orders(&mut list, outline, x, sorts.location(x)));
        let cells = Cells::in_use(outline);
        let in_use = |x: Option<LocationId>, mut atoms: Vec<Atom>| {
            atoms.retain(|atom| {
                cells.cover(&x.map_or(atom.formula.clone(), |x| forall(x, atom.formula.clone())))
            });
            atoms
        };
        Vocabulary {
            closed: in_use(None, list.atoms),
            of_write: locations()
                .map(|x| in_use(Some(x), atoms_of_write(outline, &sorts, x)))
                .collect(),
        }
    }

    /// These less the observations on the order of past values. Where it is known how far each thread has
    /// come, those say by accident what a view says more plainly.
    pub fn without_histories(mut self) -> Vocabulary {
        use Observation::{AtMostOnce, DefiniteOrder, Encountered, Init, PossibleOrder, Unwritten};
        self.closed.retain(|atom| {
            !matches!(
                atom.formula,
                Expr::Memory(
                    Init(_)
                        | Unwritten(_)
                        | AtMostOnce(_)
                        | Encountered(..)
                        | PossibleOrder(_)
                        | DefiniteOrder(_),
                    _
                )
            )
        });
        self
    }
}

/// Comparisons of each variable with the terms of its sort.
fn add_comparisons(list: &mut AtomList, program: &Instrumented, sort: &Sort) {
    for (index, variable) in sort.variables.iter().enumerate() {
        let Expr::Variable(id) = *variable else {
            continue;
        };
        if program.is_phase(Cell::Variable(id)) {
            continue;
        }
        let others = (sort.numerals.iter().chain(&sort.variables[index + 1..])).chain(
            sort.compounds
                .iter()
                .filter(|term| !clause::mentions(term, id)),
        );
        others.for_each(|term| add_relations(list, sort, variable, term));
    }
}

fn add_relations(list: &mut AtomList, sort: &Sort, left: &Expr, right: &Expr) {
    let operators = [Operator::Equal, Operator::LessEqual, Operator::GreaterEqual];
    for operator in &operators[..if sort.is_ordered { 3 } else { 1 }] {
        list.add(Expr::binary(*operator, left.clone(), right.clone()));
    }
}

/// That a thread is within a stretch of its text. Such an atom ends up as one ghost.
fn add_phase_ranges(list: &mut AtomList, program: &Instrumented) {
    for (id, count) in program.phases() {
        let bound = |operator, value| Expr::binary(operator, Expr::Variable(id), numeral(value));
        for first in 1..count {
            list.add(bound(Operator::GreaterEqual, first));
            for last in (first..count - 1).take(MAX_PAIRED_TERMS) {
                let ends = [(Operator::GreaterEqual, first), (Operator::LessEqual, last)];
                list.add(Expr::And(ends.map(|(sign, end)| bound(sign, end)).into()));
            }
        }
    }
}

/// The atoms that the user has written.
fn add_atoms_of(list: &mut AtomList, formula: &Expr) {
    match formula {
        Expr::Bool(_) => {}
        Expr::Not(_)
        | Expr::And(_)
        | Expr::Or(_)
        | Expr::Binary(Operator::Implies | Operator::Iff, ..) => {
            formula.children().for_each(|part| add_atoms_of(list, part));
        }
        Expr::Binary(Operator::NotEqual, left, right) => {
            list.add(Expr::Binary(Operator::Equal, left.clone(), right.clone()));
        }
        _ => list.add(formula.clone()),
    }
}

/// Every memory access, with its thread.
fn accesses(outline: &Outline) -> impl Iterator<Item = (ThreadId, LocationId, &Access)> {
    outline.commands.iter().flat_map(|command| {
        all_actions(&command.actions)
            .into_iter()
            .filter_map(|action| match action {
                Action::Access(access) => Some((command.thread, access.location.resolve(), access)),
                _ => None,
            })
    })
}

/// The locations from which a thread may acquire a view, with that thread.
fn acquired_locations(outline: &Outline) -> std::collections::BTreeSet<(LocationId, ThreadId)> {
    let acquiring = accesses(outline).filter(|(_, _, access)| match outline.model.is_rc11() {
        // A fence may acquire it later, and an update passes it on.
        true => {
            access.order != Order::Plain
                && access.events().any(|event| event.value_read().is_some())
        }
        false => access.order.acquires(),
    });
    acquiring.map(|(t, x, _)| (x, t)).collect()
}

/// The memory assertions about one value of `x`.
fn add_observations(list: &mut AtomList, outline: &Outline, x: LocationId, sort: &Sort) {
    let is_last = Expr::Write(WriteTest::Last, OUTER);
    // A plain access never picks an earlier write.
    let has_history = !outline.locations[x].is_plain;
    for term in sort.terms() {
        for t in outline.threads.keys().map(ViewRef::Thread) {
            list.observe(Observation::Definite(x.into(), t), &[term]);
            if has_history {
                list.observe(Observation::Possible(x.into(), t), &[term]);
                list.observe(Observation::Encountered(x.into(), t), &[term]);
            }
        }
        if has_history {
            list.observe(Observation::Covered(x.into()), &[term]);
            list.observe(Observation::AtMostOnce(x.into()), &[term]);
        }
        let has = equal(Expr::ValueOf(OUTER), term.clone());
        list.add(forall(x, has.clone().negated()));
        list.add(forall(x, Expr::Or(vec![is_last.clone().negated(), has])));
    }
    if has_history {
        // Nobody has written it yet.
        list.add(forall(x, is_last));
    }
    if let Some(initial) = &outline.locations[x].initial {
        list.observe(Observation::Init(x.into()), &[initial]);
    }
}

/// What thread `t` learns of other locations by acquiring a write to `x`.
fn add_conditional_observations(
    list: &mut AtomList,
    outline: &Outline,
    sorts: &Sorts,
    x: LocationId,
    t: ThreadId,
) {
    for y in outline.locations.keys().filter(|y| *y != x) {
        if list.is_full() {
            return;
        }
        for read in sorts.location(x).terms().take(MAX_PAIRED_TERMS) {
            for learnt in sorts.location(y).terms() {
                list.observe(
                    Observation::Conditional(x.into(), y.into(), ViewRef::Thread(t)),
                    &[read, learnt],
                );
            }
        }
    }
}

/// The order of the values of `x`.
fn add_value_orders(list: &mut AtomList, outline: &Outline, x: LocationId, sort: &Sort) {
    let terms = || {
        (sort.numerals.iter().take(MAX_PAIRED_TERMS))
            .chain(sort.variables.iter().take(MAX_PAIRED_TERMS))
    };
    for first in terms() {
        if let Some(initial) = &outline.locations[x].initial {
            list.observe(Observation::Unwritten(x.into()), &[first, initial]);
        }
        for second in terms().filter(|second| *second != first) {
            list.observe(Observation::PossibleOrder(x.into()), &[first, second]);
            list.observe(Observation::DefiniteOrder(x.into()), &[first, second]);
        }
    }
    let unordered = Expr::Write(WriteTest::Before(INNER), OUTER).negated();
    for operator in [
        Operator::Less,
        Operator::LessEqual,
        Operator::Greater,
        Operator::GreaterEqual,
    ] {
        let rises = Expr::binary(operator, Expr::ValueOf(OUTER), Expr::ValueOf(INNER));
        list.add(forall(
            x,
            forall(x, Expr::Or(vec![unordered.clone(), rises])),
        ));
    }
}

/// What the view of a write rules out at `y`. With `alike`, their values can be compared.
fn add_carried_view_bounds(
    list: &mut AtomList,
    outline: &Outline,
    y: LocationId,
    sort: &Sort,
    alike: bool,
) {
    // What a write to `y` may be, if the view does not rule it out.
    let mut harmless = AtomList::default();
    harmless.add(Expr::Write(WriteTest::Last, INNER));
    let plain = outline
        .locations
        .keys()
        .filter(|d| outline.locations[*d].is_plain);
    if acquired_locations(outline)
        .iter()
        .any(|(acquired, _)| *acquired == y)
    {
        plain.for_each(|d| {
            rc11::add_atoms_of_view(&mut harmless, outline, ViewRef::Write(INNER), d)
        });
    }
    let hidden = Expr::Write(WriteTest::Visible(ViewRef::Write(OUTER)), INNER).negated();
    let mut unless =
        |claims| list.add(forall(y, Expr::Or([vec![hidden.clone()], claims].concat())));
    unless(vec![Expr::Write(WriteTest::Last, INNER)]);
    for term in sort.terms().chain(alike.then_some(&Expr::ValueOf(OUTER))) {
        let differs = equal(Expr::ValueOf(INNER), term.clone()).negated();
        unless(vec![differs.clone()]);
        (harmless.atoms.iter())
            .for_each(|atom| unless(vec![differs.clone(), atom.formula.clone()]));
        if sort.is_ordered {
            unless(vec![Expr::binary(
                Operator::GreaterEqual,
                Expr::ValueOf(INNER),
                term.clone(),
            )]);
        }
    }
}

/// The atoms about one write to `x`.
fn atoms_of_write(outline: &Outline, sorts: &Sorts, x: LocationId) -> Vec<Atom> {
    if outline.locations[x].is_plain {
        return Vec::new();
    }
    let (mut list, sort) = (AtomList::default(), sorts.location(x));
    let visible = outline
        .threads
        .keys()
        .map(ViewRef::Thread)
        .chain(rc11::fence_views(outline))
        .map(WriteTest::Visible);
    for test in [WriteTest::Last, WriteTest::Covered, WriteTest::Releasing]
        .into_iter()
        .chain(visible)
    {
        list.add(Expr::Write(test, OUTER));
    }
    (sort.terms()).for_each(|term| add_relations(&mut list, sort, &Expr::ValueOf(OUTER), term));
    if acquired_locations(outline)
        .iter()
        .any(|(acquired, _)| *acquired == x)
    {
        for y in outline.locations.keys().filter(|y| *y != x) {
            let carries = |term: &Expr| {
                Expr::Memory(
                    Observation::Definite(y.into(), ViewRef::Write(OUTER)),
                    vec![term.clone()],
                )
            };
            sorts
                .location(y)
                .terms()
                .for_each(|term| list.add(carries(term)));
            if std::ptr::eq(sorts.location(y), sort) {
                list.add(carries(&Expr::ValueOf(OUTER)));
            }
            rc11::add_atoms_of_view(&mut list, outline, ViewRef::Write(OUTER), y);
            if outline.locations[y].is_plain {
                continue;
            }
            add_carried_view_bounds(
                &mut list,
                outline,
                y,
                sorts.location(y),
                std::ptr::eq(sorts.location(y), sort),
            );
        }
    }
    list.atoms
}
