//! Formulas and values at one size.
//!
//! An index that is no numeral gives one case for each element. Where no case applies, or a range
//! reaches past the window, the truth is not known, and the bias says which way to err.

use super::{Sizes, Unrolled};
use crate::outline::{
    Binder, Expr, Fold, Indices, Int, Length, LocationId, Observation, Operator, Outline, Parts,
    Ranged, Slot, ThreadId, Type, VariableId, ViewRef, WriteTest, calculate, compare,
};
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
    member: Option<ThreadId>,
    /// The integers of the enclosing quantifiers and sums, outermost first.
    bound: Vec<Int>,
    pub terms: usize,
    pub is_cut_short: bool,
}

impl Bias {
    fn reversed(self) -> Bias {
        match self {
            Bias::Optimistic => Bias::Pessimistic,
            Bias::Pessimistic => Bias::Optimistic,
        }
    }

    /// The formula that is each of `cases` under its condition.
    fn join(self, cases: Cases<Expr>) -> Expr {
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

    fn integer(&mut self, expr: &Expr) -> Expanded<Cases<Expr>> {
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
    fn select<T: Copy>(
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

    pub fn location(&mut self, x: LocationId, index: Option<&Expr>) -> Expanded<Cases<LocationId>> {
        self.select(index.as_slice(), &self.unrolled.locations[x])
    }

    fn thread(&mut self, thread: ThreadId, index: Option<&Expr>) -> Expanded<Cases<ThreadId>> {
        match index {
            Some(index) => self.select(&[index], &self.unrolled.threads),
            None => Ok(always(self.unrolled.members[thread][0])),
        }
    }

    fn view(&mut self, view: ViewRef, indices: &Indices) -> Expanded<Cases<ViewRef>> {
        let Some(owner) = view.owner() else {
            return Ok(always(view));
        };
        let owners = self.thread(owner, indices.get(Slot::View))?;
        Ok(owners
            .into_iter()
            .map(|(condition, t)| (condition, view.map_owner(|_| t)))
            .collect())
    }

    fn memory_assertion(
        &mut self,
        assertion: &Expr,
        indices: &Indices,
        bias: Bias,
    ) -> Expanded<Cases<Expr>> {
        match assertion {
            Expr::Quantified(binder, body) => {
                let locations =
                    self.location(binder.location.resolve(), indices.get(Slot::Location))?;
                self.then(locations, |this, x| {
                    let binder = Binder {
                        location: x.into(),
                        ..binder.clone()
                    };
                    // Every location has a write.
                    Ok(always(match this.formula(body, bias)? {
                        constant @ Expr::Bool(_) => constant,
                        body => Expr::Quantified(binder, body.into()),
                    }))
                })
            }
            Expr::Write(WriteTest::Visible(view), write) => {
                let views = self.view(*view, indices)?.into_iter();
                Ok(views
                    .map(|(condition, view)| {
                        (condition, Expr::Write(WriteTest::Visible(view), *write))
                    })
                    .collect())
            }
            Expr::Memory(observation, values) => {
                let mut cases = always(observation.parts());
                for slot in Slot::ALL {
                    cases = self.then(cases, |this, parts| this.fill(parts, slot, indices))?;
                }
                self.then(cases, |this, parts| {
                    let observation = Observation::from_parts(parts).expect("no part is dropped");
                    let cases = this.integers(values)?.into_iter();
                    Ok(cases
                        .map(|(condition, values)| (condition, Expr::Memory(observation, values)))
                        .collect())
                })
            }
            _ => Ok(always(assertion.clone())),
        }
    }

    /// The parts of an observation, with the location or the thread in one slot made single.
    fn fill(&mut self, parts: Parts, slot: Slot, indices: &Indices) -> Expanded<Cases<Parts>> {
        fn with<T>(cases: Cases<T>, fill: impl Fn(T) -> Parts) -> Cases<Parts> {
            cases
                .into_iter()
                .map(|(condition, part)| (condition, fill(part)))
                .collect()
        }
        let index = indices.get(slot);
        Ok(match (slot, parts) {
            (Slot::Location, _) => {
                with(self.location(parts.location.resolve(), index)?, |x| Parts {
                    location: x.into(),
                    ..parts
                })
            }
            (
                Slot::SecondLocation,
                Parts {
                    second_location: Some(y),
                    ..
                },
            ) => with(self.location(y.resolve(), index)?, |y| Parts {
                second_location: Some(y.into()),
                ..parts
            }),
            (
                Slot::View,
                Parts {
                    view: Some(view), ..
                },
            ) => with(self.view(view, indices)?, |view| Parts {
                view: Some(view),
                ..parts
            }),
            (
                Slot::Reader,
                Parts {
                    reader: Some(t), ..
                },
            ) => with(self.thread(t, index)?, |t| Parts {
                reader: Some(t),
                ..parts
            }),
            _ => always(parts),
        })
    }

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

    fn quantifier(&mut self, ranged: &Ranged, bias: Bias) -> Expanded<Expr> {
        let is_universal = ranged.fold == Fold::Forall;
        let ranges = self.integers(ranged.ends())?;
        let cases = self.then(ranges, |this, ends| {
            let window = [this.unrolled.window.start, this.unrolled.window.end].map(Int::from);
            let numerals = [0, 1].map(|end| ends.get(end).and_then(Expr::constant_value));
            let is_exact = numerals.iter().all(Option::is_some);
            let [from, to] = match numerals {
                [Some(from), Some(to)] => [from, to],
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
                _ if is_exact || is_universal == (bias == Bias::Optimistic) => Expr::Bool(true),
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

    fn sum(&mut self, sum: &Ranged) -> Expanded<Cases<Expr>> {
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

/// `expr` at `sizes`, with what is then made of numerals worked out.
pub fn folded(expr: &Expr, sizes: &Sizes) -> Expr {
    match expr {
        Expr::Variable(id) if sizes.contains_key(id) => Expr::Int(sizes[id].clone()),
        _ => fold(expr.map_children(|child| folded(child, sizes))),
    }
}

/// Works out one node, if its children allow that.
fn fold(node: Expr) -> Expr {
    match node {
        Expr::And(parts) => conjunction(parts),
        Expr::Or(parts) => disjunction(parts),
        Expr::Not(inner) => negation(*inner),
        Expr::Binary(Operator::Implies, left, right) => implication(*left, *right),
        Expr::Negate(_) => node.constant_value().map_or(node, Expr::Int),
        Expr::Binary(operator, ref left, ref right) => match (&**left, &**right) {
            (Expr::Int(a), Expr::Int(b)) => {
                let truth = compare(operator, a, b).map(Expr::Bool);
                truth
                    .or_else(|| calculate(operator, a.clone(), b.clone()).map(Expr::Int))
                    .unwrap_or(node)
            }
            _ => node,
        },
        _ => node,
    }
}

fn comparison(operator: Operator, left: &Expr, right: &Int) -> Expr {
    fold(Expr::binary(
        operator,
        left.clone(),
        Expr::Int(right.clone()),
    ))
}

pub fn conjunction(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let parts = Vec::from_iter(parts);
    match parts.contains(&Expr::Bool(false)) {
        true => Expr::Bool(false),
        false => Expr::all(parts),
    }
}

fn disjunction(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut parts = Vec::from_iter(parts.into_iter().filter(|part| *part != Expr::Bool(false)));
    match parts.len() {
        _ if parts.contains(&Expr::Bool(true)) => Expr::Bool(true),
        0 => Expr::Bool(false),
        1 => parts.remove(0),
        _ => Expr::Or(parts),
    }
}

fn negation(formula: Expr) -> Expr {
    match formula {
        Expr::Bool(truth) => Expr::Bool(!truth),
        _ => formula.negated(),
    }
}

fn implication(premise: Expr, conclusion: Expr) -> Expr {
    match (premise, conclusion) {
        (Expr::Bool(false), _) => Expr::Bool(true),
        (Expr::Bool(true), conclusion) => conclusion,
        (premise, Expr::Bool(false)) => negation(premise),
        (premise, conclusion) => premise.implies(conclusion),
    }
}
