//! The guesses for the points of a thread: an atom, perhaps under the outcome of one of its tests.

use super::candidates::under;
use super::live::live_variables;
use super::sizes::{Sampled, copy_of, spell_out};
use super::sorts::{Sort, Sorts};
use super::strength::stronger_atoms;
use super::terms::{Terms, literals_in};
use super::transfer::transfer;
use super::vocabulary::{both_ways, comparisons};
use crate::infer::budget::{Budget, OutOfTime};
use crate::infer::clause::{self, OUTER, equal};
use crate::infer::lemma::{Lemma, Place};
use crate::outline::{
    Expr, Footprint, Indices, Int, LocationId, Observation, Operator, Outline, PointId, Role, Slot,
    ThreadId, VariableId, ViewRef, WriteTest, calculate,
};
use std::collections::BTreeSet;

/// How many states of each size a guess is tried on, at one point. Houdini drops what these miss.
const SAMPLES_PER_POINT: usize = 240;
/// Beyond this many integers, only the first are compared.
const MAX_INTEGERS: usize = 40;

/// A set of conditions, by their positions.
type Conditions = u128;

/// The guesses that no sampled execution breaks. Some are made of the parts of `sources`.
///
/// The likely ones come first, and then the many that are seldom needed.
pub fn admitted(
    outline: &Outline,
    sources: &[&Expr],
    sizes: &[Sampled],
    budget: &mut Budget,
) -> Result<[Vec<Lemma>; 2], OutOfTime> {
    let (mut all, sorts) = ([Vec::new(), Vec::new()], Sorts::of(outline));
    for thread in outline.threads.keys() {
        let terms = Terms::of(outline, &sorts, thread);
        let transferred = transfer(&terms, sources.iter().copied());
        let tested = tested_conditions(&terms);
        let first_tier = set_of(tested.iter().map(|_| true));
        let mut conditions = distinct([tested, Vec::from_iter(transferred.conditions)].concat());
        conditions.truncate(Conditions::BITS as usize);
        let atoms = [
            variable_atoms(&terms),
            conditions[1..].to_vec(),
            memory_atoms(&terms),
            Vec::from_iter(transferred.of_reads),
        ]
        .concat();
        let atoms = distinct(atoms);
        let likely_atoms = atoms.len();
        let atoms = [atoms, Vec::from_iter(transferred.instances)].concat();
        let mut table = Table::new(outline, thread, distinct(atoms), conditions);
        for size in sizes {
            for member in &size.unrolled.members[thread] {
                budget.check_time()?;
                table.try_on(size, *member);
            }
        }
        table.add_lemmas(likely_atoms, first_tier, &mut all);
    }
    Ok(all)
}

fn set_of(truths: impl Iterator<Item = bool>) -> Conditions {
    truths
        .enumerate()
        .map(|(position, truth)| Conditions::from(truth) << position)
        .sum()
}

fn distinct(mut formulas: Vec<Expr>) -> Vec<Expr> {
    let mut seen = BTreeSet::new();
    formulas.retain(|formula| seen.insert(formula.clone()));
    formulas
}

/// `true`, then each literal of a test, and then each two literals of one test.
fn tested_conditions(terms: &Terms) -> Vec<Expr> {
    let (mut singles, mut pairs) = (vec![Expr::Bool(true)], Vec::new());
    for literals in terms.tests.iter().map(literals_in) {
        for (position, first) in literals.iter().enumerate() {
            // Each atom comes with its negation.
            let later = &literals[(position | 1) + 1..];
            pairs.extend(
                later
                    .iter()
                    .map(|second| Expr::all([first.clone(), second.clone()])),
            );
        }
        singles.extend(literals);
    }
    let mut all = distinct([singles, pairs].concat());
    all.truncate(Conditions::BITS as usize);
    all
}

/// `value + amount`, as it would be written.
fn shifted(value: &Expr, amount: i64) -> Expr {
    let (base, offset) = match value {
        Expr::Binary(sign @ (Operator::Add | Operator::Subtract), base, offset) => {
            let signed = offset
                .constant_value()
                .and_then(|offset| calculate(*sign, Int::ZERO, offset));
            signed.map_or((value, Int::ZERO), |offset| (&**base, offset))
        }
        _ => (value, Int::ZERO),
    };
    match offset + amount {
        total if total == Int::ZERO => base.clone(),
        total if total < Int::ZERO => {
            Expr::binary(Operator::Subtract, base.clone(), Expr::Int(-total))
        }
        total => Expr::binary(Operator::Add, base.clone(), Expr::Int(total)),
    }
}

fn variable_atoms(terms: &Terms) -> Vec<Expr> {
    let mut atoms = Vec::from_iter(both_ways(&terms.booleans).chain([Expr::Bool(false)]));
    let integers = &terms.integers[..terms.integers.len().min(MAX_INTEGERS)];
    for (position, left) in integers.iter().enumerate() {
        let later = integers[position + 1..]
            .iter()
            .filter(|right| terms.sorts.admits(terms.sorts.of_term(left), right));
        let later = &Vec::from_iter(later.cloned())[..];
        atoms.extend(comparisons(
            std::slice::from_ref(left),
            &[&terms.numerals, later].concat(),
        ));
        for right in later {
            atoms.extend([
                equal(left.clone(), shifted(right, 1)),
                equal(shifted(left, 1), right.clone()),
            ]);
        }
    }
    atoms
}

fn memory_atoms(terms: &Terms) -> Vec<Expr> {
    let mut atoms = Vec::new();
    for (x, index) in terms.cells() {
        let mut values = [&terms.numerals[..], &terms.integers].concat();
        values.retain(|value| terms.sorts.admits(Some(Sort::Location(x)), value));
        // A counter in a value may step before the write, or after it.
        for value in terms.compound_values(x) {
            values.extend([shifted(&value, 1), shifted(&value, -1), value]);
        }
        for view in terms.views() {
            let indices = terms.own_view().with(Slot::Location, index.clone());
            let observe = |observation, value: &Expr| {
                indices.select(Expr::Memory(observation, vec![value.clone()]))
            };
            atoms.extend(
                values
                    .iter()
                    .map(|value| observe(Observation::Definite(x.into(), view), value)),
            );
            if terms.outline.locations[x].is_plain {
                atoms.extend(ownership(terms.outline, view, x, &indices));
            } else {
                atoms.extend(
                    terms.numerals.iter().map(|value| {
                        observe(Observation::Possible(x.into(), view), value).negated()
                    }),
                );
                atoms.extend(only_last_is_open(x, view, &indices));
            }
        }
    }
    atoms
}

/// The conjuncts of `owns(view, d)`.
pub fn ownership(outline: &Outline, view: ViewRef, d: LocationId, indices: &Indices) -> Vec<Expr> {
    let readers = outline
        .plain_readers()
        .into_iter()
        .filter(|(read, _)| *read == d);
    let owns = outline.ownership(view, d, indices, readers.map(|(_, reader)| reader));
    owns.conjuncts().into_iter().cloned().collect()
}

/// That `view` can read only the last write to `x`, and that it can write only after that one.
pub fn only_last_is_open(x: LocationId, view: ViewRef, indices: &Indices) -> [Expr; 2] {
    let only = |slot| Indices::default().with(slot, indices.get(slot).cloned());
    let [visible, covered, last] = [
        WriteTest::Visible(view),
        WriteTest::Covered,
        WriteTest::Last,
    ]
    .map(|test| Expr::Write(test, OUTER));
    let visible = only(Slot::View).select(visible);
    [visible.clone(), Expr::all([visible, covered.negated()])].map(|is_open| {
        only(Slot::Location).select(clause::forall(x, is_open.implies(last.clone())))
    })
}

/// For each point of a thread and each atom, the conditions under which no sample has broken it.
struct Table<'a> {
    outline: &'a Outline,
    atoms: Vec<Expr>,
    conditions: Vec<Expr>,
    rows: Vec<Row>,
}

struct Row {
    point: PointId,
    /// The conditions that some sample has met.
    met: Conditions,
    /// By atom.
    unbroken: Vec<Conditions>,
}

impl<'a> Table<'a> {
    fn new(
        outline: &'a Outline,
        thread: ThreadId,
        atoms: Vec<Expr>,
        conditions: Vec<Expr>,
    ) -> Self {
        let points = outline
            .points
            .keys()
            .filter(|point| outline.points[*point].thread == thread);
        let live = live_variables(outline, thread);
        let [in_atoms, in_conditions] = [&atoms, &conditions]
            .map(|all| Vec::from_iter(all.iter().map(|one| registers_in(outline, one))));
        let rows = points.map(|point| {
            // Nothing later can depend on what a dead register holds.
            let is_live = |registers: &Vec<_>| registers.iter().all(|id| live[&point].contains(id));
            let offered = set_of(in_conditions.iter().map(is_live));
            let unbroken = in_atoms
                .iter()
                .map(|registers| if is_live(registers) { offered } else { 0 });
            Row {
                point,
                met: 0,
                unbroken: unbroken.collect(),
            }
        });
        Table {
            outline,
            rows: rows.collect(),
            atoms,
            conditions,
        }
    }

    fn try_on(&mut self, size: &Sampled, member: ThreadId) {
        let (outline, unrolled) = (self.outline, &size.unrolled);
        let spelt_out = |formula: &Expr| {
            spell_out(outline, unrolled, formula, Some(member)).unwrap_or(Expr::Bool(false))
        };
        let conditions = Vec::from_iter(self.conditions.iter().map(spelt_out));
        let mut at_points = Vec::new();
        for row in &mut self.rows {
            let copy = copy_of(unrolled, row.point, member);
            let share =
                SAMPLES_PER_POINT / unrolled.members[outline.points[row.point].thread].len();
            let samples = size
                .samples
                .iter()
                .filter(|sample| sample.points.contains(&copy))
                .take(share.max(1));
            at_points.push(Vec::from_iter(samples.map(|sample| {
                let met = set_of(conditions.iter().map(|one| sample.state.holds(one)));
                row.met |= met;
                (&sample.state, met)
            })));
        }
        for (position, atom) in self.atoms.iter().enumerate() {
            if self
                .rows
                .iter()
                .all(|row| row.unbroken[position] & row.met.max(1) == 0)
            {
                continue;
            }
            let atom = spelt_out(atom);
            for (row, samples) in self.rows.iter_mut().zip(&at_points) {
                let unbroken = &mut row.unbroken[position];
                for (state, met) in samples {
                    if *unbroken & met != 0 && !state.holds(&atom) {
                        *unbroken &= !met;
                    }
                }
            }
        }
    }

    /// A guess is likely if its atom is among the first and its condition among `tested`, no other at its
    /// point says more, and its atom
    /// fails somewhere or speaks of a register. Otherwise the invariant will have said it.
    fn add_lemmas(
        &self,
        likely_atoms: usize,
        tested: Conditions,
        [likely, further]: &mut [Vec<Lemma>; 2],
    ) {
        let stronger = stronger_atoms(&self.atoms);
        // An atom that holds under a part of a condition needs no more of it.
        let parts = Vec::from_iter(self.conditions.iter().map(|whole| {
            set_of(self.conditions.iter().map(|part| {
                part != whole && (*part == Expr::Bool(true) || whole.conjuncts().contains(&part))
            }))
        }));
        for (position, atom) in self.atoms.iter().enumerate() {
            let is_invariant = self.rows.iter().all(|row| row.unbroken[position] & 1 == 1)
                && registers_in(self.outline, atom).is_empty();
            for row in &self.rows {
                let unbroken = row.unbroken[position];
                let is_implied = stronger[position]
                    .iter()
                    .fold(0, |all, other| all | row.unbroken[*other]);
                for (bit, condition) in self.conditions.iter().enumerate() {
                    let has = |set: Conditions| set >> bit & 1 == 1;
                    if !has(unbroken & row.met.max(1))
                        || unbroken & parts[bit] != 0
                        || condition == atom
                    {
                        continue;
                    }
                    let is_likely =
                        position < likely_atoms && has(tested) && !has(is_implied) && !is_invariant;
                    let tier = if is_likely {
                        &mut *likely
                    } else {
                        &mut *further
                    };
                    tier.push(Lemma {
                        place: Place::At(row.point),
                        formula: under(condition.clone(), atom.clone()),
                    });
                }
            }
        }
    }
}

fn registers_in(outline: &Outline, formula: &Expr) -> Vec<VariableId> {
    let mut used = Footprint::of_formula(formula).used;
    used.retain(|id| outline.variables[*id].role == Role::Register);
    used
}
