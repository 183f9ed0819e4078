//! Quantifiers and sums over integers, term by term.

use super::formula::{Bias, Cases, Expanded, Expander, TooLarge, always};
use super::simplify::{comparison, conjunction, disjunction, fold, implication, negation};
use crate::outline::{Expr, Fold, Int, Length, Operator, Ranged, VariableId};
use crate::syntax::limits;

impl Expander<'_> {
    /// `work` at each integer from `from` up to `to`.
    fn at_each<T>(
        &mut self,
        from: &Int,
        to: &Int,
        mut work: impl FnMut(&mut Self, &Int) -> Expanded<T>,
    ) -> Expanded<Vec<T>> {
        let length = usize::try_from((to - from).max(Int::ZERO)).map_err(|_| TooLarge)?;
        self.count(length)?;
        let each = (0..length).map(|offset| {
            let value = from + offset;
            self.bound.push(value.clone());
            let result = work(self, &value);
            self.bound.pop();
            result
        });
        each.collect()
    }

    pub fn quantifier(&mut self, ranged: &Ranged, bias: Bias) -> Expanded<Expr> {
        let is_universal = ranged.fold == Fold::Forall;
        let ranges = self.integers(ranged.ends())?;
        let cases = self.then(ranges, |this, ends| {
            let window = [this.unrolled.window.start, this.unrolled.window.end].map(Int::from);
            let numerals = [0, 1].map(|end| ends.get(end).and_then(Expr::constant_value));
            let is_exact = numerals.iter().all(Option::is_some);
            let first_element = this.first_element_if_uniform(ranged);
            let [from, to] = match (numerals, &first_element) {
                ([Some(from), Some(to)], _) => [from, to],
                (_, Some(first)) => [first.clone(), window[1].clone()],
                _ => window,
            };
            let instances = this.at_each(&from, &to, |this, value| {
                let within = ends.iter().zip([Operator::LessEqual, Operator::Greater]);
                let within =
                    conjunction(within.map(|(end, operator)| comparison(operator, end, value)));
                if within == Expr::Bool(false) {
                    return Ok(Expr::Bool(is_universal));
                }
                let body = this.formula(&ranged.body, bias)?;
                Ok(if is_universal {
                    implication(within, body)
                } else {
                    conjunction([within, body])
                })
            })?;
            this.is_cut_short |= !is_exact;
            // The integers past the window count against the formula only under the other bias.
            let is_covered = match &ends[..] {
                _ if is_exact
                    || first_element.is_some()
                    || is_universal == (bias == Bias::Optimistic) =>
                {
                    Expr::Bool(true)
                }
                [first, past] => disjunction([
                    conjunction([
                        comparison(Operator::GreaterEqual, first, &from),
                        comparison(Operator::LessEqual, past, &to),
                    ]),
                    Expr::binary(Operator::LessEqual, past.clone(), first.clone()),
                ]),
                _ => Expr::Bool(false),
            };
            Ok(always(match is_universal {
                true => conjunction(instances.into_iter().chain([is_covered])),
                false => disjunction(instances.into_iter().chain([negation(is_covered)])),
            }))
        })?;
        Ok(bias.join(cases))
    }

    /// For a hypothesis over all integers that only indexes arrays with no length, their first element.
    ///
    /// Let every element past the window copy element 0. Then what holds in the window holds everywhere.
    fn first_element_if_uniform(&self, ranged: &Ranged) -> Option<Int> {
        let integer = Expr::Variable(VariableId::new(self.source.variables.len()));
        let array_of = |part: &Expr| match part.as_element() {
            (&Expr::Variable(id), indices)
                if indices == [&integer]
                    && self.source.variables[id].shape.length == Some(Length::Unbounded) =>
            {
                Some(id)
            }
            _ => None,
        };
        let body = (self.is_hypothesis && ranged.range.is_none()).then(|| ranged.at(&integer))?;
        let mut arrays = Vec::new();
        body.walk(&mut |part| arrays.extend(array_of(part)));
        let is_uniform = !body
            .replace(&|part| array_of(part).map(Expr::Variable))
            .any(&|part| *part == integer);
        let (indices, _) = self.unrolled.variables[*arrays.first()?].first_key_value()?;
        is_uniform.then(|| indices[0].clone())
    }

    pub fn sum(&mut self, sum: &Ranged) -> Expanded<Cases<Expr>> {
        let window = self.unrolled.window.start..=self.unrolled.window.end;
        let values_of = |this: &mut Self, end: &Expr| match end.constant_value() {
            Some(value) => always(value),
            None => {
                this.is_cut_short = true;
                window
                    .clone()
                    .map(Int::from)
                    .map(|value| (comparison(Operator::Equal, end, &value), value))
                    .collect()
            }
        };
        let ranges = self.integers(sum.ends())?;
        self.then(ranges, |this, ends| {
            let (froms, tos) = (values_of(this, &ends[0]), values_of(this, &ends[1]));
            this.then(froms, |this, from| {
                this.then(tos.clone(), |this, to| this.total(&sum.body, &from, &to))
            })
        })
    }

    fn total(&mut self, term: &Expr, from: &Int, to: &Int) -> Expanded<Cases<Expr>> {
        let terms = self.at_each(from, to, |this, _| this.integer(term))?;
        // Each `+` is a level of the result, which later stages walk by recursion.
        if terms.len() > limits::NESTING.most {
            return Err(TooLarge);
        }
        let mut terms = terms.into_iter();
        let first = terms.next().unwrap_or(always(Expr::Int(Int::ZERO)));
        terms.try_fold(first, |so_far, next| {
            self.then(so_far, |_, left| {
                let add = |(condition, right): &(Expr, Expr)| {
                    (
                        condition.clone(),
                        fold(Expr::binary(Operator::Add, left.clone(), right.clone())),
                    )
                };
                Ok(next.iter().map(add).collect())
            })
        })
    }
}
