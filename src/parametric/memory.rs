//! Asks the memory theory about the memory assertions of a model.
//!
//! Indices that the model equates select one location or thread, and the others select different
//! ones. A conflict needs only that they differ from those of the step, since a location or a thread
//! that takes no part in it can be copied. So the clause that is learnt has just those equations.

use super::fact::{Fact, RuleInstance};
use super::instantiate::with_truth;
use super::relevance::Role;
use super::search::{Model, Search, equal};
use super::writes::{Sort, map_indices};
use crate::certificate::{self, Error};
use crate::decide::{Literal, Mode, Semantics, Side, Solver, Transition};
use crate::memory::State;
use crate::outline::{
    Binder, Event, Expr, IdVec, LocationId, Observation, Operator, Parts, Slot, ThreadId, Type,
    VariableId, ViewRef, WriteTest,
};
use rustc_hash::FxHashMap;

/// The locations and threads that the indices met so far select.
#[derive(Default)]
struct Selection {
    locations: IdVec<LocationId, (LocationId, Option<Expr>)>,
    threads: IdVec<ThreadId, Expr>,
}

fn number<K: From<usize>, V: PartialEq>(known: &mut IdVec<K, V>, value: V) -> K {
    known
        .position(|other| *other == value)
        .unwrap_or_else(|| known.push_and_get_key(value))
}

impl Selection {
    /// A ground formula, about single locations and threads.
    fn formula(&mut self, formula: &Expr) -> Expr {
        let (indices, core) = formula.without_indices();
        let mut core = core.map_children(|child| self.formula(child));
        let Selection { locations, threads } = self;
        let mut location =
            |x: LocationId, slot| number(locations, (x, indices.get(slot).cloned())).into();
        let mut thread = |slot| {
            number(
                threads,
                indices
                    .get(slot)
                    .expect("a sequent has an index for each thread")
                    .clone(),
            )
        };
        let mut view = |view: ViewRef| view.map_owner(|_| thread(Slot::View));
        match &mut core {
            Expr::Quantified(Binder { location: x, .. }, _) => {
                *x = location(x.resolve(), Slot::Location)
            }
            Expr::Write(WriteTest::Visible(own), _) => *own = view(*own),
            Expr::Memory(observation, _) => {
                let parts = observation.parts();
                let selected = Parts {
                    form: parts.form,
                    location: location(parts.location.resolve(), Slot::Location),
                    second_location: parts
                        .second_location
                        .map(|y| location(y.resolve(), Slot::SecondLocation)),
                    view: parts.view.map(view),
                    reader: parts.reader.map(|_| thread(Slot::Reader)),
                };
                *observation = Observation::from_parts(selected).expect("no part is dropped");
            }
            _ => {}
        }
        core
    }

    fn indices(&self) -> Vec<(Sort, &Expr)> {
        let locations = self
            .locations
            .iter()
            .filter_map(|(x, index)| Some((Sort::Location(*x), index.as_ref()?)));
        locations
            .chain(self.threads.iter().map(|number| (Sort::Thread, number)))
            .collect()
    }
}

/// A memory assertion of the model.
struct Atom {
    variable: VariableId,
    literal: Literal,
    /// Its indices.
    indices: Vec<(Sort, Expr)>,
}

impl Search<'_> {
    /// Adds a clause that excludes the model, or what the model must first say of its indices.
    pub(super) fn check_memory(&mut self, model: &Model) -> Result<(), Error> {
        let atoms = model
            .relevant
            .iter()
            .filter(|id| self.terms.entries[**id].ground.is_some());
        let atoms = Vec::from_iter(atoms.copied());
        let (representative, known) = (self.representatives(model, &atoms), self.fact_count());
        let canonical = Vec::from_iter(
            atoms
                .into_iter()
                .filter(|id| self.equate_with_canonical(*id, &representative)),
        );
        if canonical.is_empty() || self.fact_count() > known {
            return Ok(());
        }
        let mut selection = Selection::default();
        let transition = self.selected_transition(&mut selection);
        let atoms = Vec::from_iter(
            canonical
                .into_iter()
                .map(|id| self.atom(id, model.truths[&id], &mut selection)),
        );
        let plain = selection
            .locations
            .keys()
            .filter(|x| self.outline.locations[selection.locations[*x].0].is_plain);
        let semantics = match self.outline.model.is_rc11() {
            true => Semantics::Rc11 {
                plain_locations: plain.collect(),
            },
            false => Semantics::Rar,
        };
        let is_arithmetic = |literal: &&Literal| !matches!(literal.formula, Expr::Variable(id) if self.terms.entries[id].ground.is_some());
        let literals = Vec::from_iter(
            model
                .literals
                .iter()
                .filter(is_arithmetic)
                .chain(atoms.iter().map(|atom| &atom.literal))
                .cloned(),
        );
        let mut solver = Solver::new(Mode::Decide, &semantics, transition.clone());
        let premises = Vec::from_iter(literals.iter().map(|literal| solver.assume(literal)));
        if solver.is_satisfiable(&premises)? {
            let values = self.values_in(&solver);
            self.add_congruences(model, &values);
            self.split_on_collisions(&selection, &values);
        } else if self.wants_rules {
            // The values of the step may be terms that are newer than the model.
            let instance =
                certificate::explain(&semantics, transition.as_ref(), literals, &self.values())?;
            let clause = self.exclusion(
                &instance.excludes,
                &atoms,
                instance.rule.transition.is_some(),
            );
            let Selection { locations, threads } = selection;
            self.add_hidden(
                Role::Lemma,
                clause,
                Some(|| {
                    Fact::Rule(
                        RuleInstance {
                            instance,
                            locations,
                            threads,
                        }
                        .into(),
                    )
                }),
            );
        } else {
            let core = literals
                .into_iter()
                .zip(premises)
                .filter(|(_, premise)| solver.is_in_core(*premise));
            let clause = self.exclusion(
                &Vec::from_iter(core.map(|(literal, _)| literal)),
                &atoms,
                transition.is_some(),
            );
            self.add_hidden(Role::Lemma, clause, None::<fn() -> Fact>);
        }
        Ok(())
    }

    /// The indices that the step has.
    fn indices_of_step(&self) -> Vec<(Sort, Expr)> {
        let Some(step) = &self.step else {
            return Vec::new();
        };
        let location = step
            .transition
            .event
            .location()
            .map(Sort::Location)
            .zip(step.index.clone());
        location
            .into_iter()
            .chain([(Sort::Thread, step.thread.clone())])
            .collect()
    }

    fn indices_of(&self, atom: VariableId) -> Vec<(Sort, Expr)> {
        let mut all = Vec::new();
        map_indices(
            self.terms.term(atom).expect("an atom is a term").0,
            &mut |sort, index| {
                all.push((sort, index.clone()));
                index.clone()
            },
        );
        all
    }

    /// For each index, the first of its sort that the model's equations make equal to it. Those of the
    /// step come first, since a rule speaks of the step as it is.
    fn representatives(
        &mut self,
        model: &Model,
        atoms: &[VariableId],
    ) -> FxHashMap<(Sort, Expr), Expr> {
        let mut parents: FxHashMap<&Expr, &Expr> = FxHashMap::default();
        fn root<'e>(parents: &FxHashMap<&'e Expr, &'e Expr>, term: &'e Expr) -> &'e Expr {
            parents
                .get(term)
                .map_or(term, |parent| root(parents, parent))
        }
        for literal in model.literals.iter().filter(|literal| literal.positive) {
            if let Expr::Binary(Operator::Equal, left, right) = &literal.formula {
                let (left, right) = (root(&parents, left), root(&parents, right));
                parents.extend((left != right).then_some((left, right)));
            }
        }
        let indices = [
            self.indices_of_step(),
            atoms
                .iter()
                .flat_map(|atom| self.indices_of(*atom))
                .collect(),
        ]
        .concat();
        let hidden = Vec::from_iter(
            indices
                .iter()
                .map(|(_, index)| self.terms.hide(index, Side::Before)),
        );
        let mut firsts = FxHashMap::default();
        let each = indices.iter().zip(&hidden).map(|((sort, index), hidden)| {
            let first: &Expr = firsts
                .entry((*sort, root(&parents, hidden)))
                .or_insert(index);
            ((*sort, index.clone()), first.clone())
        });
        each.collect()
    }

    /// Whether the atom has representatives for indices. If not, ties it to the one that has.
    fn equate_with_canonical(
        &mut self,
        id: VariableId,
        representative: &FxHashMap<(Sort, Expr), Expr>,
    ) -> bool {
        const HOLE: Expr = Expr::Bound(0);
        let mut strays = self.indices_of(id);
        strays.retain(|index| representative[index] != index.1);
        strays.sort();
        strays.dedup();
        let (mut atom, side) = self
            .terms
            .term(id)
            .map(|(atom, side)| (atom.clone(), side))
            .expect("an atom is a term");
        for stray in &strays {
            let function = map_indices(&atom, &mut |sort, index| {
                if (sort, index) == (stray.0, &stray.1) {
                    HOLE
                } else {
                    index.clone()
                }
            });
            atom = function.instantiated(&representative[stray]);
            self.add_congruence(
                [&stray.1, &representative[stray]],
                function,
                Type::Bool,
                side,
                self.terms.entries[id].generation,
            );
        }
        strays.is_empty()
    }

    /// The step, at the first location and thread of `selection`.
    fn selected_transition(&mut self, selection: &mut Selection) -> Option<Transition> {
        let step = self.step.clone()?;
        let mut transition = step
            .transition
            .map_expressions(|value| self.terms.hide(value, Side::Before));
        transition.thread = selection.threads.push_and_get_key(step.thread);
        match &mut transition.event {
            Event::Read { location, .. }
            | Event::Write { location, .. }
            | Event::Update { location, .. } => {
                *location = selection
                    .locations
                    .push_and_get_key((*location, step.index));
            }
            Event::Fence { .. } => {}
        }
        Some(transition)
    }

    fn atom(&self, variable: VariableId, positive: bool, selection: &mut Selection) -> Atom {
        let formula = selection.formula(
            self.terms.entries[variable]
                .ground
                .as_ref()
                .expect("the atom is ground"),
        );
        let (_, side) = self.terms.term(variable).expect("an atom is a term");
        Atom {
            variable,
            literal: Literal {
                side,
                positive,
                formula,
            },
            indices: self.indices_of(variable),
        }
    }

    /// That one of `conflict` fails, or that an index in it is the step's after all.
    fn exclusion(&mut self, conflict: &[Literal], atoms: &[Atom], needs_step: bool) -> Expr {
        let (mut clause, of_step) = (Vec::new(), self.indices_of_step());
        for literal in conflict {
            let atom = atoms.iter().find(|atom| atom.literal == *literal);
            let formula = atom.map_or(literal.formula.clone(), |atom| {
                Expr::Variable(atom.variable)
            });
            clause.push(with_truth(formula, !literal.positive));
            for (sort, index) in atom
                .filter(|_| needs_step)
                .iter()
                .flat_map(|atom| &atom.indices)
            {
                let others = of_step
                    .iter()
                    .filter(|(other, own)| other == sort && own != index);
                clause.extend(
                    others.map(|(_, own)| self.terms.hide(&equal(index, own), Side::Before)),
                );
            }
        }
        Expr::Or(clause)
    }

    /// Two indices that were taken to differ may have come out equal.
    fn split_on_collisions(&mut self, selection: &Selection, values: &State) {
        let indices = Vec::from_iter(
            selection
                .indices()
                .into_iter()
                .map(|(sort, index)| (sort, self.terms.hide(index, Side::Before))),
        );
        for (at, (sort, index)) in indices.iter().enumerate() {
            for (_, earlier) in indices[..at].iter().filter(|(other, earlier)| {
                other == sort && values.integer(earlier) == values.integer(index)
            }) {
                self.split_on(equal(index, earlier));
            }
        }
    }
}
