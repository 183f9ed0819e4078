//! Witnesses and instances of quantifiers over integers.
//!
//! Instances are found by E-matching: an index in the body is matched with the indices that the model
//! has for the same array. Generations cut off the chains in which each instance offers a new index.

use super::fact::{Argument, Axiom, Fact};
use super::relevance::Role;
use super::search::{Model, Search};
use super::sequent::Member;
use super::terms::Meaning;
use super::writes::{Sort, is_universal};
use crate::decide::Side;
use crate::outline::{Expr, Fold, Int, LocationId, Operator, Ranged, Type, VariableId, calculate};
use std::collections::BTreeMap;

/// The longest range of numerals that is tried integer by integer.
const SHORT_RANGE: usize = 8;

/// A kind of place where an integer stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// An index of this variable, after so many others.
    Element(VariableId, usize),
    Index(Sort),
    /// A value of a write to this location, or to one of this array.
    Value(LocationId),
}

/// The integers at each kind of place in a model, each with its generation.
#[derive(Default)]
pub struct Occurrences(BTreeMap<Place, BTreeMap<Expr, usize>>);

impl Occurrences {
    fn add(&mut self, place: Place, integer: &Expr, generation: usize) {
        let known = self
            .0
            .entry(place)
            .or_default()
            .entry(integer.clone())
            .or_insert(generation);
        *known = generation.min(*known);
    }

    /// The values of the bound integer that make an index of `body` one of those up to `generation`.
    pub fn matches(&self, body: &Expr, generation: usize) -> BTreeMap<Expr, usize> {
        let mut found = BTreeMap::new();
        visit_places(body, 0, &mut Vec::new(), &mut |place, pattern, depth| {
            for (integer, own) in self
                .0
                .get(&place)
                .into_iter()
                .flatten()
                .filter(|(_, own)| **own <= generation)
            {
                if let Some(value) = solve(pattern, depth, integer) {
                    found.entry(value).or_insert(*own);
                }
            }
        });
        found
    }
}

impl Search<'_> {
    /// Names a witness, if the model needs one for this quantifier.
    pub(super) fn add_witness(
        &mut self,
        id: VariableId,
        quantifier: &Ranged,
        side: Side,
        truth: bool,
    ) -> bool {
        if is_universal(quantifier.fold, truth) {
            return false;
        }
        self.terms.generation = self.terms.entries[id].generation;
        let witness = self
            .terms
            .add(Meaning::Witness(quantifier.clone(), side), Type::Int);
        let at = Expr::Variable(witness);
        let settles = Expr::And(vec![
            quantifier.contains(&at),
            with_truth(quantifier.at(&at), truth),
        ]);
        let formula = with_truth(quantifier.clone().into(), truth).implies(settles);
        self.add(
            Role::Unfolding,
            &formula,
            side,
            self.terms.generation,
            || Fact::Witness(witness),
        );
        true
    }

    /// Adds the instances that the present level allows, and the facts that compare sums.
    pub(super) fn instantiate(&mut self, model: &Model) {
        let occurrences = self.occurrences(model);
        for &id in &model.relevant {
            let (Some((Expr::Ranged(quantifier), side)), Some(&truth)) =
                (self.terms.term(id), model.truths.get(&id))
            else {
                continue;
            };
            if !is_universal(quantifier.fold, truth) {
                continue;
            }
            let quantifier = (**quantifier).clone();
            let mut candidates = occurrences.matches(&quantifier.body, self.level);
            for (value, generation) in self.further_candidates(&quantifier, model, &occurrences) {
                candidates.entry(value).or_insert(generation);
            }
            for (value, generation) in candidates {
                if self.instances.insert((id, value.clone())) {
                    let generation = generation.max(self.terms.entries[id].generation) + 1;
                    self.add_instance(&quantifier, side, truth, value, generation);
                }
            }
        }
        self.compare_sums(model, &occurrences);
    }

    fn add_instance(
        &mut self,
        quantifier: &Ranged,
        side: Side,
        truth: bool,
        value: Expr,
        generation: usize,
    ) {
        let holds = quantifier
            .contains(&value)
            .implies(with_truth(quantifier.at(&value), truth));
        self.add(
            Role::Unfolding,
            &with_truth(quantifier.clone().into(), truth).implies(holds),
            side,
            generation,
            || {
                let axiom = Axiom::Instance {
                    fold: quantifier.fold,
                    has_range: quantifier.range.is_some(),
                };
                let ends = quantifier.ends().iter().cloned().map(Argument::Value);
                Fact::Axiom(
                    axiom,
                    side,
                    ends.chain([
                        Argument::Function(quantifier.body.clone()),
                        Argument::Value(value),
                    ])
                    .collect(),
                )
            },
        );
    }

    /// What is tried when matching has not been enough.
    fn further_candidates(
        &self,
        quantifier: &Ranged,
        model: &Model,
        occurrences: &Occurrences,
    ) -> Vec<(Expr, usize)> {
        let mut found = Vec::from_iter(
            compared_with(&quantifier.body, 0)
                .into_iter()
                .map(|value| (value, 0)),
        );
        if self.level >= 1 {
            let first = quantifier
                .ends()
                .first()
                .cloned()
                .unwrap_or(Expr::Int(Int::ZERO));
            found.push((first, 0));
        }
        if self.level >= 2 {
            let members = Member::ALL.map(|member| member.variable(self.outline));
            let is_candidate = |id: &&VariableId| {
                let entry = &self.terms.entries[**id];
                members.contains(id)
                    || matches!(entry.meaning, Meaning::Witness(..))
                        && entry.generation + 2 <= self.level
            };
            found.extend(
                model
                    .relevant
                    .iter()
                    .filter(is_candidate)
                    .map(|id| (Expr::Variable(*id), self.terms.entries[*id].generation)),
            );
            if let Some([from, to]) = &quantifier.range {
                found.push((shifted(Operator::Subtract, to, &Expr::Int(Int::ONE)), 1));
                found.extend(
                    short_range(from, to)
                        .into_iter()
                        .flatten()
                        .map(|value| (value, 0)),
                );
            }
        }
        if self.level >= 3 {
            let all = occurrences
                .0
                .values()
                .flatten()
                .filter(|(_, generation)| **generation == 0);
            found.extend(all.map(|(value, _)| (value.clone(), 1)));
        }
        found
    }

    fn occurrences(&self, model: &Model) -> Occurrences {
        let mut all = Occurrences::default();
        if let Some(step) = &self.step {
            let event = &step.transition.event;
            all.add(Place::Index(Sort::Thread), &step.thread, 0);
            if let Some(x) = event.location() {
                step.index
                    .iter()
                    .for_each(|index| all.add(Place::Index(Sort::Location(x)), index, 0));
                event
                    .value_read()
                    .into_iter()
                    .chain(event.value_written())
                    .for_each(|value| all.add(Place::Value(x), value, 0));
            }
        }
        for &id in &model.relevant {
            let Some((term, _)) = self.terms.term(id) else {
                continue;
            };
            visit_places(term, 0, &mut Vec::new(), &mut |place, integer, _| {
                // A variable or a numeral is no new term, wherever it has turned up.
                let generation = match integer {
                    Expr::Variable(own) => self.terms.entries[*own].generation,
                    Expr::Int(_) => self.terms.entries[id].generation.min(1),
                    _ => self.terms.entries[id].generation,
                };
                if is_closed(integer) {
                    all.add(place, integer, generation);
                }
            });
        }
        all
    }
}

pub fn with_truth(formula: Expr, truth: bool) -> Expr {
    if truth { formula } else { formula.negated() }
}

/// The integers of a short range between numerals.
pub fn short_range(from: &Expr, to: &Expr) -> Option<Vec<Expr>> {
    let from = from.constant_value()?;
    let length = usize::try_from(to.constant_value()? - &from)
        .ok()
        .filter(|length| *length <= SHORT_RANGE)?;
    Some(
        (0..length)
            .map(|offset| Expr::Int(&from + offset))
            .collect(),
    )
}

pub fn is_closed(integer: &Expr) -> bool {
    !integer.has_loose_integer() && !integer.any(&|part| matches!(part, Expr::ValueOf(_)))
}

/// Visits each integer at a place of `expr`, with the number of integers bound on the way there.
/// `writes` has the location of each write that is bound.
fn visit_places(
    expr: &Expr,
    depth: usize,
    writes: &mut Vec<LocationId>,
    visit: &mut impl FnMut(Place, &Expr, usize),
) {
    let mut at_element = |array: &Expr, index| {
        let (id, position) = array
            .array_and_depth()
            .expect("an array comes from a variable");
        visit(Place::Element(id, position), index, depth);
    };
    match expr {
        Expr::Element(array, index) => at_element(array, index),
        Expr::Stored(parts) => at_element(&parts[0], &parts[1]),
        Expr::Indexed(slot, parts) => visit(
            Place::Index(Sort::of(*slot, parts[1].without_indices().1)),
            &parts[0],
            depth,
        ),
        Expr::Memory(observation, values) => {
            let locations = Vec::from_iter(observation.locations());
            for (position, value) in values.iter().enumerate() {
                visit(
                    Place::Value(locations[position.min(locations.len() - 1)].resolve()),
                    value,
                    depth,
                );
            }
        }
        Expr::Binary(Operator::Equal | Operator::NotEqual, left, right) => {
            match (&**left, &**right) {
                (Expr::ValueOf(write), value) | (value, Expr::ValueOf(write)) => {
                    visit(Place::Value(writes[write.index()]), value, depth)
                }
                _ => {}
            }
        }
        Expr::Quantified(binder, body) => {
            writes.push(binder.location.resolve());
            visit_places(body, depth, writes, visit);
            writes.pop();
            return;
        }
        Expr::Ranged(ranged) => {
            ranged
                .ends()
                .iter()
                .for_each(|end| visit_places(end, depth, writes, visit));
            return visit_places(&ranged.body, depth + 1, writes, visit);
        }
        _ => {}
    }
    expr.children()
        .for_each(|child| visit_places(child, depth, writes, visit));
}

/// The terms that the integer `Expr::Bound(depth)` is said to equal, or to differ from.
fn compared_with(body: &Expr, depth: usize) -> Vec<Expr> {
    match body {
        Expr::Binary(Operator::Equal | Operator::NotEqual, left, right) => {
            let sides = [(left, right), (right, left)].into_iter();
            sides
                .filter(|(side, other)| ***side == Expr::Bound(depth) && is_closed(other))
                .map(|(_, other)| (**other).clone())
                .collect()
        }
        Expr::Ranged(inner) if inner.fold != Fold::Sum => compared_with(&inner.body, depth + 1),
        _ => body
            .children()
            .flat_map(|child| compared_with(child, depth))
            .collect(),
    }
}

/// The value of `Expr::Bound(depth)` that makes `pattern` equal to `target`, if that is plain to see.
pub fn solve(pattern: &Expr, depth: usize, target: &Expr) -> Option<Expr> {
    let Expr::Binary(operator, left, right) = pattern else {
        return (*pattern == Expr::Bound(depth)).then(|| target.clone());
    };
    match (*operator, target) {
        (_, Expr::Binary(same, other, rest)) if same == operator && rest == right => {
            solve(left, depth, other)
        }
        (_, Expr::Binary(same, rest, other)) if same == operator && rest == left => {
            solve(right, depth, other)
        }
        (Operator::Add, _) if is_closed(right) => {
            solve(left, depth, &shifted(Operator::Subtract, target, right))
        }
        (Operator::Add, _) if is_closed(left) => {
            solve(right, depth, &shifted(Operator::Subtract, target, left))
        }
        (Operator::Subtract, _) if is_closed(right) => {
            solve(left, depth, &shifted(Operator::Add, target, right))
        }
        (Operator::Subtract, _) if is_closed(left) => {
            solve(right, depth, &shifted(Operator::Subtract, left, target))
        }
        _ => None,
    }
}

/// A sum or a difference, worked out if both are numerals.
pub fn shifted(operator: Operator, left: &Expr, right: &Expr) -> Expr {
    let numerals = left.constant_value().zip(right.constant_value());
    let value = numerals.and_then(|(left, right)| calculate(operator, left, right));
    value.map_or_else(
        || Expr::binary(operator, left.clone(), right.clone()),
        Expr::Int,
    )
}
