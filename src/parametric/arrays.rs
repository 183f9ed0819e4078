//! The theory of arrays: reading over a write, and Ackermann's congruence, as models call for them.

use super::fact::{Argument, Axiom, Fact};
use super::relevance::Role;
use super::search::{Model, Search, equal, same};
use crate::decide::Side;
use crate::memory::State;
use crate::outline::{Expr, Int, Type, VariableId};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

impl Search<'_> {
    /// Says what an element is, if its array has a replaced one.
    pub(super) fn define_element(&mut self, id: VariableId, element: &Expr) -> bool {
        let (Expr::Stored(parts), indices) = element.as_element() else {
            return true;
        };
        let ([array, at, value], ty) = (&**parts, self.terms.entries[id].ty);
        let (index, further) = (
            indices[0],
            Vec::from_iter(indices[1..].iter().copied().cloned()),
        );
        let is_there = equal(index, at);
        let formula = Expr::And(vec![
            is_there
                .clone()
                .implies(same(ty, element, &value.clone().at(&further))),
            is_there.negated().implies(same(
                ty,
                element,
                &array.clone().element(index.clone()).at(&further),
            )),
        ]);
        self.add(
            Role::Premise,
            &formula,
            Side::Before,
            self.terms.entries[id].generation,
            || {
                let [index, at, array, value] =
                    [index, at, array, value].map(|one| Argument::Value(one.clone()));
                Fact::Axiom(
                    Axiom::Stored,
                    Side::Before,
                    vec![
                        index,
                        at,
                        Argument::Function(Expr::Bound(0).at(&further)),
                        array,
                        value,
                    ],
                )
            },
        );
        true
    }

    /// Finds elements that differ under `values` although their indices are equal.
    pub(super) fn add_congruences(&mut self, model: &Model, values: &State) {
        let mut first_at: FxHashMap<(Expr, Vec<Int>), VariableId> = FxHashMap::default();
        for &id in &model.relevant {
            let Some((element @ Expr::Element(..), _)) = self.terms.term(id) else {
                continue;
            };
            let element = element.clone();
            let (array @ Expr::Variable(_), indices) = element.as_element() else {
                continue;
            };
            let place = indices
                .iter()
                .map(|index| values.integer(&self.terms.hide(index, Side::Before)))
                .collect();
            match first_at.entry((array.clone(), place)) {
                Entry::Vacant(entry) => _ = entry.insert(id),
                Entry::Occupied(first) if values.values[*first.get()] != values.values[id] => {
                    let (other, _) = self.terms.term(*first.get()).expect("an element is a term");
                    let others = Vec::from_iter(other.as_element().1.into_iter().cloned());
                    self.equate_elements(
                        id,
                        array,
                        indices.into_iter().cloned().collect(),
                        &others,
                    );
                }
                Entry::Occupied(_) => {}
            }
        }
    }

    /// Goes from one list of indices to the other, an index at a time.
    fn equate_elements(
        &mut self,
        id: VariableId,
        array: &Expr,
        mut indices: Vec<Expr>,
        others: &[Expr],
    ) {
        let (ty, generation) = (self.terms.entries[id].ty, self.terms.entries[id].generation);
        for (position, other) in others.iter().enumerate() {
            let index = std::mem::replace(&mut indices[position], Expr::Bound(0));
            if index != *other {
                self.add_congruence(
                    [&index, other],
                    array.clone().at(&indices),
                    ty,
                    Side::Before,
                    generation,
                );
            }
            indices[position] = other.clone();
        }
    }

    /// That `function`, a body with the parameter `Expr::Bound(0)`, agrees at two arguments if those are equal.
    pub(super) fn add_congruence(
        &mut self,
        arguments: [&Expr; 2],
        function: Expr,
        ty: Type,
        side: Side,
        generation: usize,
    ) {
        let [left, right] = arguments.map(|argument| function.instantiated(argument));
        let formula = equal(arguments[0], arguments[1]).implies(same(ty, &left, &right));
        self.add(Role::Unfolding, &formula, side, generation, || {
            let [first, second] = arguments.map(|argument| Argument::Value(argument.clone()));
            Fact::Axiom(
                Axiom::Congruence,
                side,
                vec![first, second, Argument::Function(function)],
            )
        });
    }
}
