//! What is known of sums. A fact about all terms is a quantifier, which gets its witness like any other.

use super::fact::{Argument, Axiom, Fact};
use super::instantiate::{Occurrences, is_closed, shifted, short_range, solve};
use super::relevance::Role;
use super::search::{Model, Search, equal};
use crate::decide::Side;
use crate::outline::{Expr, Fold, Int, Operator, Range, Ranged, VariableId};
use std::collections::BTreeSet;

/// The most numerals that are tried as bounds on the terms of one sum.
const MAX_BOUNDS: usize = 5;

impl Search<'_> {
    /// Says that an empty sum is 0, and relates this one to that before an element was replaced.
    pub(super) fn define_sum(&mut self, id: VariableId, sum: &Ranged) -> bool {
        let ([from, to], generation) = (range_of(sum), self.terms.entries[id].generation);
        let is_zero = equal(&sum.clone().into(), &numeral(0));
        self.add_about_sums(
            at_most(to, from).implies(is_zero),
            Axiom::EmptySum,
            [to, from],
            [&sum.body],
            [],
            generation,
        );
        if let Some((stored, index)) = find_replaced_element(&sum.body) {
            let Expr::Stored(parts) = stored else {
                unreachable!("an element is replaced in a `Stored`")
            };
            let earlier = Ranged {
                body: sum
                    .body
                    .replace(&|part| (part == stored).then(|| parts[0].clone())),
                ..sum.clone()
            };
            self.add_changed_term(&earlier, sum, &index, generation);
        }
        if short_range(from, to).is_some_and(|integers| !integers.is_empty()) {
            self.add_last_term(
                &over(sum, from, &shifted(Operator::Subtract, to, &numeral(1))),
                sum,
                generation,
            );
        }
        true
    }

    /// Adds the facts about the model's sums that the present level allows.
    pub(super) fn compare_sums(&mut self, model: &Model, occurrences: &Occurrences) {
        if self.level >= 2 {
            for sum in std::mem::take(&mut self.changed_sums) {
                self.terms.generation = 0;
                let hidden = self.terms.hide(&at_most(&sum, &numeral(0)), Side::Before);
                self.split_on(hidden);
            }
        }
        let as_sum = |id: &VariableId| match self.terms.term(*id)? {
            (Expr::Ranged(sum), _) if sum.fold == Fold::Sum => {
                Some(((**sum).clone(), self.terms.entries[*id].generation))
            }
            _ => None,
        };
        let sums = Vec::from_iter(
            model
                .relevant
                .iter()
                .filter_map(as_sum)
                .filter(|(_, generation)| *generation < self.level),
        );
        for (sum, generation) in &sums {
            let generation = generation + 1;
            for (other, _) in sums.iter().filter(|(other, _)| other != sum) {
                self.compare_two(sum, other, generation);
            }
            // A sum over a replaced element is tied to the earlier one, which gets the bounds.
            if generation <= self.level.min(2)
                && (self.level >= 2 || find_replaced_element(&sum.body).is_none())
            {
                let indices = Vec::from_iter(
                    occurrences
                        .matches(&sum.body, 0)
                        .into_keys()
                        .filter(|_| self.level >= 2),
                );
                for bound in self.likely_bounds(sum, model) {
                    self.add_bounds(sum, &Expr::Int(bound), &indices);
                }
            }
            if generation == 1 && self.level >= 3 {
                let [from, to] = range_of(sum);
                self.add_last_term(
                    &over(sum, from, &shifted(Operator::Subtract, to, &numeral(1))),
                    sum,
                    generation,
                );
            }
        }
    }

    fn compare_two(&mut self, sum: &Ranged, other: &Ranged, generation: usize) {
        let ([a, b], [c, d]) = (range_of(sum), range_of(other));
        let is_alike = sum.body == other.body;
        if is_alike || self.level >= 2 {
            let same_range = Expr::And(vec![equal(a, c), equal(b, d)]);
            let is_less = at_most(&sum.clone().into(), &other.clone().into());
            let formula = same_range
                .implies(every_term(sum, at_most(&sum.body, &other.body)).implies(is_less));
            self.add_about_sums(
                formula,
                Axiom::GreaterTerms,
                [a, c, b, d],
                [&sum.body, &other.body],
                [],
                generation,
            );
        }
        if !is_alike {
            return;
        }
        self.add_last_term(sum, other, generation);
        let starts_later = Expr::And(vec![
            equal(c, &plus(a, &numeral(1))),
            equal(b, d),
            Expr::binary(Operator::Less, a.clone(), b.clone()),
        ]);
        let has_first = equal(
            &sum.clone().into(),
            &plus(&sum.at(a), &other.clone().into()),
        );
        self.add_about_sums(
            starts_later.implies(has_first),
            Axiom::FirstTerm,
            [c, a, b, d],
            [&sum.body],
            [],
            generation,
        );
        if a == c && generation == 1 && self.level >= 2 {
            let parts = plus(&sum.clone().into(), &over(sum, b, d).into());
            let formula = Expr::And(vec![at_most(a, b), at_most(b, d)])
                .implies(equal(&other.clone().into(), &parts));
            self.add_about_sums(
                formula,
                Axiom::SplitSum,
                [a, b, d],
                [&sum.body],
                [],
                generation,
            );
        }
    }

    /// That `longer` is `sum` and one more term, if it ends one later.
    fn add_last_term(&mut self, sum: &Ranged, longer: &Ranged, generation: usize) {
        let ([a, b], [c, d]) = (range_of(sum), range_of(longer));
        let ends_later = Expr::And(vec![
            equal(a, c),
            equal(d, &plus(b, &numeral(1))),
            at_most(a, b),
        ]);
        let has_last = equal(
            &longer.clone().into(),
            &plus(&sum.clone().into(), &sum.at(b)),
        );
        self.add_about_sums(
            ends_later.implies(has_last),
            Axiom::LastTerm,
            [a, c, d, b],
            [&sum.body],
            [],
            generation,
        );
    }

    fn add_changed_term(
        &mut self,
        earlier: &Ranged,
        later: &Ranged,
        index: &Expr,
        generation: usize,
    ) {
        let [from, to] = range_of(earlier);
        let agree_elsewhere = every_term(
            earlier,
            equal(&Expr::Bound(0), index)
                .negated()
                .implies(equal(&earlier.body, &later.body)),
        );
        let (old, new, is_inside) = (
            earlier.clone().into(),
            later.clone().into(),
            earlier.contains(index),
        );
        let changed = equal(
            &plus(&new, &earlier.at(index)),
            &plus(&old, &later.at(index)),
        );
        let cases = Expr::And(vec![
            is_inside.clone().implies(changed),
            is_inside.negated().implies(equal(&new, &old)),
        ]);
        self.add_about_sums(
            agree_elsewhere.implies(cases),
            Axiom::ChangedTerm,
            [from, to, index],
            [&earlier.body, &later.body],
            [],
            generation,
        );
    }

    /// 0, 1, and the numerals in the sum, and those that quantifiers compare its elements with.
    fn likely_bounds(&self, sum: &Ranged, model: &Model) -> Vec<Int> {
        let arrays = super::terms::variables_of(&sum.body);
        let quantifiers = model
            .relevant
            .iter()
            .filter(|id| self.terms.entries[**id].generation <= 1)
            .filter_map(|id| match self.terms.term(*id)? {
                (Expr::Ranged(quantifier), _)
                    if quantifier.body.any(
                        &|part| matches!(part, Expr::Variable(array) if arrays.contains(array)),
                    ) =>
                {
                    Some(&quantifier.body)
                }
                _ => None,
            });
        let mut numerals = BTreeSet::new();
        let is_term = |side: &Expr| matches!(side.as_element().0, Expr::Variable(array) if arrays.contains(array));
        for body in quantifiers {
            body.walk(&mut |part| match part {
                Expr::Binary(_, left, right) if is_term(left) => {
                    numerals.extend(right.constant_value())
                }
                Expr::Binary(_, left, right) if is_term(right) => {
                    numerals.extend(left.constant_value())
                }
                _ => {}
            });
        }
        sum.body
            .walk(&mut |part| numerals.extend(part.constant_value()));
        let others = numerals
            .into_iter()
            .filter(|numeral| *numeral != Int::ZERO && *numeral != Int::ONE);
        [Int::ZERO, Int::ONE]
            .into_iter()
            .chain(others)
            .take(MAX_BOUNDS)
            .collect()
    }

    /// What it means for the sum if `bound` bounds every term, with up to two of `indices` split off.
    fn add_bounds(&mut self, sum: &Ranged, bound: &Expr, indices: &[Expr]) {
        let [from, to] = range_of(sum);
        let pairs = indices.iter().enumerate().flat_map(|(at, first)| {
            indices[at + 1..]
                .iter()
                .map(move |second| vec![first, second])
        });
        for split_off in [Vec::new()]
            .into_iter()
            .chain(indices.iter().map(|index| vec![index]))
            .chain(pairs)
        {
            let condition = match split_off[..] {
                [] => at_most(from, to),
                [first, second] => Expr::And(vec![
                    sum.contains(first),
                    sum.contains(second),
                    equal(first, second).negated(),
                ]),
                _ => sum.contains(split_off[0]),
            };
            let others = Expr::binary(
                Operator::Subtract,
                Expr::binary(Operator::Subtract, to.clone(), from.clone()),
                numeral(split_off.len()),
            );
            let estimate = split_off.iter().fold(
                Expr::binary(Operator::Multiply, bound.clone(), others),
                |rest, index| plus(&rest, &sum.at(index)),
            );
            for is_lower in [true, false] {
                let bounds = |bound: &Expr, value: &Expr| {
                    if is_lower {
                        at_most(bound, value)
                    } else {
                        at_most(value, bound)
                    }
                };
                let formula = every_term(sum, bounds(bound, &sum.body)).implies(
                    condition
                        .clone()
                        .implies(bounds(&estimate, &sum.clone().into())),
                );
                let axiom = Axiom::BoundedTerms {
                    is_lower,
                    split_off: split_off.len(),
                };
                let indices = split_off.iter().copied();
                match is_lower {
                    true => self.add_about_sums(
                        formula,
                        axiom,
                        [from, to, bound],
                        [&sum.body],
                        indices,
                        1,
                    ),
                    false => self.add_about_sums(
                        formula,
                        axiom,
                        [from, to],
                        [&sum.body],
                        [bound].into_iter().chain(indices),
                        1,
                    ),
                }
            }
        }
    }

    /// The arguments of `axiom` are `first`, then the `terms` as functions, and then `last`.
    fn add_about_sums<'e, const N: usize, const M: usize>(
        &mut self,
        formula: Expr,
        axiom: Axiom,
        first: [&Expr; N],
        terms: [&Expr; M],
        last: impl IntoIterator<Item = &'e Expr>,
        generation: usize,
    ) {
        self.add(Role::Premise, &formula, Side::Before, generation, || {
            let value = |expr: &Expr| Argument::Value(expr.clone());
            let functions = terms.into_iter().cloned().map(Argument::Function);
            Fact::Axiom(
                axiom,
                Side::Before,
                first
                    .into_iter()
                    .map(value)
                    .chain(functions)
                    .chain(last.into_iter().map(value))
                    .collect(),
            )
        });
    }
}

/// An array of `term` with a replaced element, and the integer at which `term` reads that one.
fn find_replaced_element(term: &Expr) -> Option<(&Expr, Expr)> {
    if let (stored @ Expr::Stored(_), indices) = term.as_element()
        && is_closed(stored)
        && let Some(index) = indices
            .iter()
            .zip(&stored.as_assignment().0)
            .find_map(|(pattern, at)| solve(pattern, 0, at))
    {
        return Some((stored, index));
    }
    term.children()
        .filter(|_| !matches!(term, Expr::Ranged(_)))
        .find_map(find_replaced_element)
}

fn range_of(sum: &Ranged) -> &Range {
    sum.range.as_ref().expect("a sum has a range")
}

/// The same terms over another range.
fn over(sum: &Ranged, from: &Expr, to: &Expr) -> Ranged {
    Ranged {
        range: Some([from.clone(), to.clone()]),
        ..sum.clone()
    }
}

fn every_term(sum: &Ranged, body: Expr) -> Expr {
    Ranged {
        fold: Fold::Forall,
        body,
        ..sum.clone()
    }
    .into()
}

fn numeral(value: usize) -> Expr {
    Expr::Int(value.into())
}

fn plus(left: &Expr, right: &Expr) -> Expr {
    Expr::binary(Operator::Add, left.clone(), right.clone())
}

fn at_most(left: &Expr, right: &Expr) -> Expr {
    Expr::binary(Operator::LessEqual, left.clone(), right.clone())
}
