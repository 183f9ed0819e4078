//! Formulas and values at one size.
//!
//! An index that is no numeral gives one case for each element. Where no case applies, or a range
//! reaches past the window, the truth is not known, and the bias says which way to err.

use super::Unrolled;
use super::simplify::{comparison, conjunction, disjunction, fold, implication, negation};
use crate::outline::{Expr, Int, Length, Operator, Outline, ThreadId, Type, VariableId};
use crate::syntax::limits;

/// What a formula becomes where its truth is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bias {
    /// True, so the original implies the result.
    Optimistic,
    /// False, so the result implies the original.
    Pessimistic,
}

/// The limit on expansion is exceeded.
pub struct TooLarge;

pub type Expanded<T> = Result<T, TooLarge>;

/// What something is, under each of some conditions. At most one holds, and perhaps none.
pub type Cases<T> = Vec<(Expr, T)>;

/// Where an element has its value from.
pub enum Origin<'e> {
    Variable(VariableId),
    Stored(&'e Expr),
}

pub struct Expander<'a> {
    pub source: &'a Outline,
    pub unrolled: &'a Unrolled,
    pub member: Option<ThreadId>,
    /// The integers of the enclosing quantifiers and sums, outermost first.
    pub bound: Vec<Int>,
    pub terms: usize,
    pub is_cut_short: bool,
    /// Whether the formula is one that a first state has to meet.
    pub is_hypothesis: bool,
}

impl Bias {
    pub(super) fn reversed(self) -> Bias {
        match self {
            Bias::Optimistic => Bias::Pessimistic,
            Bias::Pessimistic => Bias::Optimistic,
        }
    }

    /// The formula that is each of `cases` under its condition.
    pub(super) fn join(self, cases: Cases<Expr>) -> Expr {
        let cases = cases.into_iter();
        match self {
            Bias::Optimistic => {
                conjunction(cases.map(|(condition, formula)| implication(condition, formula)))
            }
            Bias::Pessimistic => {
                disjunction(cases.map(|(condition, formula)| conjunction([condition, formula])))
            }
        }
    }
}

pub fn always<T>(value: T) -> Cases<T> {
    vec![(Expr::Bool(true), value)]
}

impl<'a> Expander<'a> {
    pub fn new(
        source: &'a Outline,
        unrolled: &'a Unrolled,
        member: Option<ThreadId>,
        terms: usize,
    ) -> Self {
        Expander {
            source,
            unrolled,
            member,
            bound: Vec::new(),
            terms,
            is_cut_short: false,
            is_hypothesis: false,
        }
    }

    pub fn count(&mut self, terms: usize) -> Expanded<()> {
        self.terms = self.terms.saturating_add(terms);
        (self.terms <= limits::EXPANSION.most)
            .then_some(())
            .ok_or(TooLarge)
    }

    /// Splits each of `cases` further.
    pub fn then<T, U>(
        &mut self,
        cases: Cases<T>,
        mut split: impl FnMut(&mut Self, T) -> Expanded<Cases<U>>,
    ) -> Expanded<Cases<U>> {
        let mut all = Vec::new();
        for (outer, value) in cases {
            for (inner, result) in split(self, value)? {
                let condition = conjunction([outer.clone(), inner]);
                self.count(condition.children().count())?;
                all.extend((condition != Expr::Bool(false)).then_some((condition, result)));
            }
        }
        Ok(all)
    }

    /// An assertion that stands alone. Only a hypothesis is ever pessimistic.
    pub fn assertion(&mut self, formula: &Expr, bias: Bias) -> Expanded<Expr> {
        self.is_hypothesis = bias == Bias::Pessimistic;
        self.formula(formula, bias)
    }

    pub fn formula(&mut self, formula: &Expr, bias: Bias) -> Expanded<Expr> {
        self.count(1)?;
        let mut each = |parts: &[Expr]| {
            parts
                .iter()
                .map(|part| self.formula(part, bias))
                .collect::<Expanded<Vec<_>>>()
        };
        Ok(match formula {
            Expr::Bool(_) => formula.clone(),
            Expr::And(parts) => conjunction(each(parts)?),
            Expr::Or(parts) => disjunction(each(parts)?),
            Expr::Not(inner) => negation(self.formula(inner, bias.reversed())?),
            Expr::Binary(Operator::Implies, left, right) => implication(
                self.formula(left, bias.reversed())?,
                self.formula(right, bias)?,
            ),
            Expr::Binary(Operator::Iff, left, right) => {
                let lefts = self.value(left, Type::Bool)?;
                let cases = self.then(lefts, |this, left| {
                    let rights = this.value(right, Type::Bool)?.into_iter();
                    Ok(rights
                        .map(|(condition, right)| {
                            (condition, Expr::binary(Operator::Iff, left.clone(), right))
                        })
                        .collect())
                })?;
                bias.join(cases)
            }
            Expr::Binary(..) => bias.join(self.over_integers(formula)?),
            Expr::Variable(_) | Expr::Element(..) => {
                let (array, indices) = formula.as_element();
                let origins = self.origin(array, &indices)?;
                bias.join(self.then(origins, |this, origin| match origin {
                    Origin::Variable(id) => Ok(always(Expr::Variable(id))),
                    Origin::Stored(value) => this.formula(value, bias).map(always),
                })?)
            }
            Expr::Ranged(ranged) => self.quantifier(ranged, bias)?,
            _ => {
                let (indices, assertion) = formula.without_indices();
                bias.join(self.memory_assertion(assertion, &indices, bias)?)
            }
        })
    }

    /// An expression of either type, wherever it is known exactly.
    pub fn value(&mut self, expr: &Expr, ty: Type) -> Expanded<Cases<Expr>> {
        if ty == Type::Int {
            return self.integer(expr);
        }
        let (surely, possibly) = (
            self.formula(expr, Bias::Pessimistic)?,
            self.formula(expr, Bias::Optimistic)?,
        );
        Ok(match surely == possibly {
            true => always(surely),
            false => vec![(implication(possibly, surely.clone()), surely)],
        })
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Expanded<Cases<Expr>> {
        self.count(1)?;
        let numeral = |value: Int| Ok(always(Expr::Int(value)));
        match expr {
            Expr::Bound(index) => numeral(self.bound[self.bound.len() - 1 - index].clone()),
            Expr::Member(_) => numeral(
                self.unrolled.outline.threads[self.member.expect("only a thread has a number")]
                    .number
                    .into(),
            ),
            Expr::Variable(id) if self.unrolled.sizes.contains_key(id) => {
                numeral(self.unrolled.sizes[id].clone())
            }
            Expr::Variable(_) | Expr::Element(..) => {
                let (array, indices) = expr.as_element();
                let origins = self.origin(array, &indices)?;
                self.then(origins, |this, origin| match origin {
                    Origin::Variable(id) => Ok(always(Expr::Variable(id))),
                    Origin::Stored(value) => this.integer(value),
                })
            }
            Expr::Ranged(sum) => self.sum(sum),
            _ => self.over_integers(expr),
        }
    }

    /// Each of some integer expressions.
    pub fn integers<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Expanded<Cases<Vec<Expr>>> {
        exprs
            .into_iter()
            .try_fold(always(Vec::new()), |so_far, expr| {
                let next = self.integer(expr)?;
                self.then(so_far, |_, earlier| {
                    Ok(next
                        .iter()
                        .map(|(condition, value)| {
                            (
                                condition.clone(),
                                [&earlier[..], std::slice::from_ref(value)].concat(),
                            )
                        })
                        .collect())
                })
            })
    }

    /// A node whose children are all integers.
    fn over_integers(&mut self, node: &Expr) -> Expanded<Cases<Expr>> {
        let with_children = |(condition, children): (Expr, Vec<Expr>)| {
            let mut children = children.into_iter();
            (
                condition,
                fold(node.map_children(|_| children.next().expect("one for each child"))),
            )
        };
        Ok(self
            .integers(node.children())?
            .into_iter()
            .map(with_children)
            .collect())
    }

    /// Which of the `candidates` some indices select.
    pub(super) fn select<T: Copy>(
        &mut self,
        indices: &[&Expr],
        candidates: &std::collections::BTreeMap<Vec<Int>, T>,
    ) -> Expanded<Cases<T>> {
        let cases = self.integers(indices.iter().copied())?;
        self.then(cases, |this, values| {
            if let Some(key) = values
                .iter()
                .map(Expr::constant_value)
                .collect::<Option<Vec<_>>>()
            {
                return Ok(candidates
                    .get(&key)
                    .map_or(Vec::new(), |found| always(*found)));
            }
            this.count(candidates.len())?;
            let is_at = |key: &[Int]| {
                conjunction(
                    values
                        .iter()
                        .zip(key)
                        .map(|(value, index)| comparison(Operator::Equal, value, index)),
                )
            };
            Ok(candidates
                .iter()
                .map(|(key, found)| (is_at(key), *found))
                .collect())
        })
    }

    /// Where the element of `array` at `indices` has its value from.
    pub fn origin<'e>(
        &mut self,
        array: &'e Expr,
        indices: &[&'e Expr],
    ) -> Expanded<Cases<Origin<'e>>> {
        match (array, indices) {
            (Expr::Variable(id), _) => {
                self.is_cut_short |=
                    self.source.variables[*id].shape.length == Some(Length::Unbounded);
                let elements = self.select(indices, &self.unrolled.variables[*id])?;
                Ok(elements
                    .into_iter()
                    .map(|(condition, id)| (condition, Origin::Variable(id)))
                    .collect())
            }
            (Expr::Element(outer, index), _) => {
                self.origin(outer, &[&[&**index], indices].concat())
            }
            (Expr::Stored(parts), [first, rest @ ..]) => {
                let is_there = self.over_integers(&Expr::binary(
                    Operator::Equal,
                    parts[1].clone(),
                    (*first).clone(),
                ))?;
                let branches = self.then(is_there, |_, test| {
                    Ok(vec![(test.clone(), true), (negation(test), false)])
                })?;
                self.then(branches, |this, is_there| match (is_there, rest) {
                    (true, []) => Ok(always(Origin::Stored(&parts[2]))),
                    (true, _) => this.origin(&parts[2], rest),
                    (false, _) => this.origin(&parts[0], indices),
                })
            }
            _ => unreachable!("{array:?} is no array"),
        }
    }
}
