//! The atoms that candidates are made of: those about no thread, about one, and about two.

use super::assertions::{only_last_is_open, ownership};
use super::candidates::{Subject, under};
use super::sorts::Sorts;
use super::terms::{Terms, literals_in};
use crate::infer::clause::{OUTER, all_actions, equal, forall, numeral};
use crate::infer::ghost::family::Ghosts;
use crate::outline::{
    Action, Expr, Footprint, IdVec, Indices, LocationId, Observation, Operator, Outline, Role,
    Slot, ThreadId, Type, VariableId, ViewRef, WriteTest,
};
use std::collections::BTreeSet;

/// The most numerals of the program that atoms mention.
const MAX_NUMERALS: usize = 4;
/// The names of the first and the second member.
const NAMES: [&str; 2] = ["j", "k"];

pub struct Vocabulary<'a> {
    ghosts: &'a Ghosts,
    outline: &'a Outline,
    numerals: Vec<Expr>,
    /// The integers and the booleans that belong to no thread.
    integers: Vec<Expr>,
    booleans: Vec<Expr>,
    /// What the program tests of a value that it has read from a location, as a test on a write to it.
    tests: Vec<(LocationId, Expr)>,
    threads: IdVec<ThreadId, Terms<'a>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(ghosts: &'a Ghosts, sorts: &'a Sorts) -> Self {
        let outline = &*ghosts.program.outline;
        let mut numerals = BTreeSet::from([numeral(0), numeral(1)]);
        let actions = outline
            .commands
            .iter()
            .flat_map(|command| all_actions(&command.actions));
        let is_real =
            |action: &&Action| {
                !ghosts.program.updates.iter().any(|update| {
                    all_actions(std::slice::from_ref(&update.action)).contains(action)
                })
            };
        let initial = outline
            .locations
            .iter()
            .filter_map(|location| location.initial.as_ref());
        for expr in actions
            .filter(is_real)
            .flat_map(Action::expressions)
            .chain(initial)
        {
            expr.walk(&mut |part| {
                numerals.extend(
                    part.constant_value()
                        .filter(|_| matches!(part, Expr::Int(_) | Expr::Negate(_)))
                        .map(Expr::Int),
                )
            });
        }
        let sizes = outline.size_constants();
        let of_type = |ty| {
            let is_phase = |id: VariableId| ghosts.phases.iter().any(|(ghost, _)| *ghost == id);
            let scalars = outline
                .variables
                .iter_enumerated()
                .filter(|(id, variable)| {
                    variable.ty == ty
                        && variable.shape.rank() == 0
                        && variable.role != Role::Register
                        && !is_phase(*id)
                        && !sizes.contains(id)
                });
            Vec::from_iter(scalars.map(|(id, _)| Expr::Variable(id)))
        };
        let threads = IdVec::from_iter(
            outline
                .threads
                .keys()
                .map(|thread| Terms::of(outline, sorts, thread)),
        );
        Vocabulary {
            ghosts,
            outline,
            tests: threads.iter().flat_map(bounds_tested).collect(),
            threads,
            numerals: numerals.into_iter().take(MAX_NUMERALS).collect(),
            integers: of_type(Type::Int),
            booleans: of_type(Type::Bool),
        }
    }

    /// `position` says whether it is the first or the second of a guard.
    pub fn subject(&self, thread: ThreadId, position: usize) -> Subject {
        let binder = self.outline.threads[thread]
            .family
            .as_ref()
            .map(|family| (NAMES[position], family.range.clone()));
        let variable = Expr::Variable(VariableId::new(self.outline.variables.len() + position));
        Subject {
            thread,
            number: if binder.is_some() {
                variable
            } else {
                self.outline.number_of(thread)
            },
            binder,
        }
    }

    pub fn phase(&self, subject: &Subject) -> Expr {
        Expr::Variable(self.ghosts.phases[subject.thread].0).at(subject.index().as_slice())
    }

    /// A thread's registers and tallies, and the elements of the program's arrays at its number.
    fn variables_of(&self, subject: &Subject, ty: Type) -> Vec<Expr> {
        let commands = self
            .outline
            .commands
            .iter()
            .filter(|command| command.thread == subject.thread);
        let changed = BTreeSet::from_iter(
            commands.flat_map(|command| Footprint::of_command(command).assigned),
        );
        let own = changed.into_iter().filter(|id| {
            let (variable, rank) = (
                &self.outline.variables[*id],
                usize::from(subject.binder.is_some()),
            );
            variable.ty == ty
                && variable.shape.rank() == rank
                && (rank > 0 || variable.role == Role::Register)
                && *id != self.ghosts.phases[subject.thread].0
        });
        own.map(|id| Expr::Variable(id).at(subject.index().as_slice()))
            .collect()
    }

    fn values(&self) -> Vec<Expr> {
        [&self.numerals[..], &self.integers].concat()
    }

    fn single_locations(&self) -> impl Iterator<Item = LocationId> {
        self.outline
            .locations
            .keys()
            .filter(|x| self.outline.locations[*x].shape.rank() == 0)
    }

    fn tests_on(&self, x: LocationId) -> impl Iterator<Item = &Expr> {
        self.tests
            .iter()
            .filter(move |(y, _)| *y == x)
            .map(|(_, test)| test)
    }

    pub fn shared_atoms(&self) -> Vec<Expr> {
        let mut atoms = comparisons(&self.integers, &self.values());
        atoms.extend(both_ways(&self.booleans));
        atoms.extend(self.ghosts.totals.iter().flat_map(|total| {
            self.integers
                .iter()
                .map(|count| equal(count.clone(), total.clone()))
        }));
        for (x, value) in self
            .single_locations()
            .flat_map(|x| self.values().into_iter().map(move |value| (x, value)))
        {
            let is_last = Expr::Write(WriteTest::Last, OUTER);
            atoms.extend(
                (!self.outline.locations[x].is_plain)
                    .then(|| Expr::Memory(Observation::Covered(x.into()), vec![value.clone()])),
            );
            let bounds = [
                at_most(&Expr::ValueOf(OUTER), &value),
                at_most(&value, &Expr::ValueOf(OUTER)),
                is_last.implies(has_value(&value)),
            ];
            atoms.extend(bounds.map(|body| forall(x, body)));
        }
        [atoms, self.atoms_of_writes()].concat()
    }

    /// What a write with some value says, if it can still be read by an update or at all.
    pub fn atoms_of_writes(&self) -> Vec<Expr> {
        let tests = [WriteTest::Last, WriteTest::Releasing].map(|test| Expr::Write(test, OUTER));
        let mut atoms = Vec::new();
        for x in self
            .single_locations()
            .filter(|x| !self.outline.locations[*x].is_plain)
        {
            let carried =
                self.observations(ViewRef::Write(OUTER), None, &self.values(), |y| y != x);
            let consequences = [&[Expr::Bool(false)], &tests[..], &carried].concat();
            let counted = self.integers.iter().map(has_value);
            let conditions = self
                .values()
                .into_iter()
                .map(|value| (has_value(&value), consequences.clone()));
            let bounded = self.tests_on(x).map(|test| {
                (
                    test.clone(),
                    consequences
                        .iter()
                        .cloned()
                        .chain(counted.clone())
                        .collect(),
                )
            });
            for (test, consequences) in conditions.chain(bounded) {
                for is_uncovered in [None, Some(Expr::Write(WriteTest::Covered, OUTER).negated())] {
                    let condition = Expr::all([test.clone()].into_iter().chain(is_uncovered));

                    atoms.extend(consequences.iter().map(|consequence| {
                        forall(x, under(condition.clone(), consequence.clone()))
                    }));
                }
            }
        }
        atoms
    }

    pub fn atoms_of(&self, subject: &Subject) -> Vec<Expr> {
        let (own, view) = (
            self.variables_of(subject, Type::Int),
            ViewRef::Thread(subject.thread),
        );
        let others = [&own[..], &self.values(), subject.index().as_slice()].concat();
        let mut atoms = [
            comparisons(&own, &others),
            comparisons(subject.index().as_slice(), &self.integers),
        ]
        .concat();
        atoms.extend(both_ways(&self.variables_of(subject, Type::Bool)));
        let indices = Indices::default().with(Slot::View, subject.index());
        for x in self
            .single_locations()
            .filter(|x| !self.outline.locations[*x].is_plain)
        {
            let possible = |value: &Expr| {
                indices.select(Expr::Memory(
                    Observation::Possible(x.into(), view),
                    vec![value.clone()],
                ))
            };
            atoms.extend(self.numerals.iter().map(|value| possible(value).negated()));
            let [_, writes_last] = only_last_is_open(x, view, &indices);
            atoms.push(writes_last);
            let visible = indices.select(Expr::Write(WriteTest::Visible(view), OUTER));
            atoms.extend(
                self.tests_on(x)
                    .map(|test| forall(x, visible.clone().implies(test.clone()))),
            );
            atoms.extend(self.reads_carried(subject, x));
        }
        for view in self.threads[subject.thread].views() {
            atoms.extend(self.observations(view, subject.index(), &others, |_| true));
        }
        atoms
    }

    /// That the writes to `x` which an update may still read have seen this thread's plain reads.
    fn reads_carried(&self, subject: &Subject, x: LocationId) -> Vec<Expr> {
        let [last, covered] =
            [WriteTest::Last, WriteTest::Covered].map(|test| Expr::Write(test, OUTER));
        let open = self
            .tests_on(x)
            .map(|test| Expr::all([test.clone(), covered.clone().negated()]));
        let conditions = Vec::from_iter(open.chain([last]));
        let mut atoms = Vec::new();
        for (d, reader) in self.outline.plain_readers() {
            if reader == subject.thread && self.outline.locations[d].shape.rank() == 0 {
                let seen = Expr::Memory(
                    Observation::Seen(d.into(), ViewRef::Write(OUTER), reader),
                    Vec::new(),
                );
                let seen = Indices::default()
                    .with(Slot::Reader, subject.index())
                    .select(seen);
                atoms.extend(
                    conditions
                        .iter()
                        .map(|condition| forall(x, condition.clone().implies(seen.clone()))),
                );
            }
        }
        atoms
    }

    pub fn atoms_between(&self, first: &Subject, second: &Subject) -> Vec<Expr> {
        let [left, right] = [first, second].map(|subject| {
            [
                &self.variables_of(subject, Type::Int)[..],
                subject.index().as_slice(),
            ]
            .concat()
        });
        comparisons(&left, &right)
    }

    /// What a view may know of each wanted location, and a member of its own element of each array.
    fn observations(
        &self,
        view: ViewRef,
        member: Option<Expr>,
        values: &[Expr],
        is_wanted: impl Fn(LocationId) -> bool,
    ) -> Vec<Expr> {
        let (outline, mut atoms) = (self.outline, Vec::new());
        for (x, location) in outline.locations.iter_enumerated().filter(|(x, location)| {
            is_wanted(*x) && (member.is_some() || location.shape.rank() == 0)
        }) {
            let indices = Indices::default().with(Slot::View, member.clone()).with(
                Slot::Location,
                member.clone().filter(|_| location.shape.rank() > 0),
            );
            atoms.extend(values.iter().map(|value| {
                indices.select(Expr::Memory(
                    Observation::Definite(x.into(), view),
                    vec![value.clone()],
                ))
            }));
            if location.is_plain {
                atoms.extend(ownership(outline, view, x, &indices));
            }
        }
        atoms
    }
}

/// The inequalities between a numeral and a value read that a thread tests, with `val(w)` for the value.
fn bounds_tested(terms: &Terms) -> Vec<(LocationId, Expr)> {
    let mut all = BTreeSet::new();
    for access in terms.accesses() {
        let Some(register) = access
            .target
            .map(|id| Expr::Variable(id).at(&access.indices.target))
        else {
            continue;
        };
        for literal in terms.tests.iter().flat_map(literals_in) {
            let test = literal.replace(&|part| (*part == register).then_some(Expr::ValueOf(OUTER)));
            let is_inequality = |part: &Expr| {
                matches!(
                    part,
                    Expr::Binary(
                        Operator::Less
                            | Operator::LessEqual
                            | Operator::Greater
                            | Operator::GreaterEqual,
                        ..
                    )
                )
            };
            if test != literal
                && test.any(&is_inequality)
                && !test.any(&|part| matches!(part, Expr::Variable(_) | Expr::Member(_)))
            {
                all.insert((access.location.resolve(), test));
            }
        }
    }
    all.into_iter().collect()
}

pub fn comparisons(left: &[Expr], right: &[Expr]) -> Vec<Expr> {
    let pairs = left
        .iter()
        .flat_map(|a| right.iter().filter(move |b| a != *b).map(move |b| (a, b)));
    pairs
        .flat_map(|(a, b)| {
            [
                equal(a.clone(), b.clone()),
                differs(a, b),
                at_most(a, b),
                less(a, b),
                at_most(b, a),
                less(b, a),
            ]
        })
        .collect()
}

pub fn both_ways(booleans: &[Expr]) -> impl Iterator<Item = Expr> + use<> {
    Vec::from_iter(
        booleans
            .iter()
            .flat_map(|one| [one.clone(), one.clone().negated()]),
    )
    .into_iter()
}

fn has_value(value: &Expr) -> Expr {
    equal(Expr::ValueOf(OUTER), value.clone())
}

pub fn at_most(left: &Expr, right: &Expr) -> Expr {
    Expr::binary(Operator::LessEqual, left.clone(), right.clone())
}

pub fn less(left: &Expr, right: &Expr) -> Expr {
    Expr::binary(Operator::Less, left.clone(), right.clone())
}

pub fn differs(left: &Expr, right: &Expr) -> Expr {
    Expr::binary(Operator::NotEqual, left.clone(), right.clone())
}
