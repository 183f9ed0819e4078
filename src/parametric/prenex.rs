//! Moves quantifiers over integers out of those over writes, so that what is left is ground.
//!
//! `forall w on x. P(w) || forall k. Q(w, k)` is `forall k. forall w on x. P(w) || Q(w, k)`. Where an
//! index depends on `val(w)`, that value first gets a quantifier of its own.

use super::fact::Fact;
use super::instantiate::with_truth;
use super::relevance::Role;
use super::search::{Search, equal, same};
use super::writes::{is_foreign, is_ground, is_universal, mentions_outer_write};
use crate::decide::Side;
use crate::outline::{
    Binder, Expr, Fold, Indices, Operator, Ranged, Slot, Type, VariableId, WriteId, in_range,
};

/// The most conjuncts that one formula may be spread into.
const MAX_CLAUSES: usize = 64;
/// While a formula is taken apart, its bound integers are variables from here on.
const FIRST_BOUND: usize = 1 << 29;

/// An equivalence that holds whatever its leaves are, so that Isabelle can prove it without them.
#[derive(Clone, Debug)]
pub struct Prenex {
    pub bindings: Vec<Binding>,
    /// Each with the bindings round it, outermost first.
    pub leaves: Vec<(Expr, Vec<usize>)>,
    pub before: Skeleton,
    pub after: Skeleton,
}

/// A quantifier that was taken apart.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The integer that it binds; for a write its value, if that gets a quantifier.
    pub integer: Option<VariableId>,
    /// For a write, its location, the index of that, and its name within formulas.
    pub write: Option<(Binder, Option<Expr>, WriteId)>,
    /// For an integer, its range.
    pub range: Option<[Expr; 2]>,
    /// The bindings round it.
    pub outer: Vec<usize>,
}

/// A formula down to its leaves. The numbers are positions in a [`Prenex`].
#[derive(Clone, Debug)]
pub enum Skeleton {
    Leaf(usize),
    Not(Box<Skeleton>),
    And(Vec<Skeleton>),
    Or(Vec<Skeleton>),
    Implies(Box<[Skeleton; 2]>),
    /// A `forall` or else an `exists`, over the writes or the range of a binding.
    Quantified(bool, usize, Box<Skeleton>),
    /// A `forall` over all values of a binding's integer.
    Hoisted(usize, Box<Skeleton>),
    /// That this integer is in its range, or is the value of its write.
    Admits(usize),
}

/// A formula with no hoisted quantifier, and those that belong in front of it.
type Clause = (Vec<usize>, Skeleton);

impl Search<'_> {
    /// Adds a form of a memory assertion whose instances are ground, if it is not and there is one.
    pub(super) fn add_prenex_form(&mut self, id: VariableId, term: &Expr, side: Side) -> bool {
        if self.terms.entries[id].ground.is_none()
            && let Some(prenex) = Prenex::of(term)
        {
            let is_universal =
                matches!(term.without_indices().1, Expr::Quantified(binder, _) if binder.universal);
            let formula = same(
                Type::Bool,
                &with_truth(term.clone(), is_universal),
                &prenex.formula(&prenex.after),
            );
            self.add(
                Role::Unfolding,
                &formula,
                side,
                self.terms.entries[id].generation,
                || Fact::Prenex(prenex.into(), side),
            );
        }
        true
    }
}

impl Prenex {
    /// For a `forall` over writes, or for the negation of an `exists`.
    fn of(formula: &Expr) -> Option<Prenex> {
        let Expr::Quantified(binder, _) = formula.without_indices().1 else {
            return None;
        };
        let nothing = Skeleton::And(Vec::new());
        let mut prenex = Prenex {
            bindings: Vec::new(),
            leaves: Vec::new(),
            before: nothing.clone(),
            after: nothing,
        };
        prenex.before =
            prenex.take_apart(&with_truth(formula.clone(), binder.universal), true, &[]);
        let clauses = prenex.clauses(&prenex.before, true)?;
        // Without a hoisted quantifier the result would be taken apart again, for ever.
        if clauses.iter().all(|(hoisted, _)| hoisted.is_empty()) {
            return None;
        }
        let close = |(hoisted, matrix): Clause| {
            hoisted.into_iter().rfold(matrix, |body, binding| {
                Skeleton::Hoisted(binding, body.into())
            })
        };
        prenex.after = Skeleton::And(clauses.into_iter().map(close).collect());
        Some(prenex)
    }

    /// `part` with the integers of the bindings as the last variables before the one numbered `end`.
    pub fn with_integers_before(&self, end: usize, part: &Expr) -> Expr {
        part.substitute(&mut |id| {
            let position = id.index().checked_sub(FIRST_BOUND);
            Expr::Variable(position.map_or(id, |position| {
                VariableId::new(end - self.bindings.len() + position)
            }))
        })
    }

    /// `truth` says whether `formula` stands positively, and `outer` has the bindings round it.
    fn take_apart(&mut self, formula: &Expr, truth: bool, outer: &[usize]) -> Skeleton {
        let depth = outer
            .iter()
            .filter(|binding| self.bindings[**binding].write.is_some())
            .count();
        let (inner, integer) = (
            [outer, &[self.bindings.len()]].concat(),
            VariableId::new(FIRST_BOUND + self.bindings.len()),
        );
        let mut each = |parts: &[Expr]| {
            parts
                .iter()
                .map(|part| self.take_apart(part, truth, outer))
                .collect()
        };
        let (is_forall, binding, body) = match formula.without_indices() {
            _ if is_ground(formula, depth) => return self.leaf(formula, outer),
            (_, Expr::And(parts)) => return Skeleton::And(each(parts)),
            (_, Expr::Or(parts)) => return Skeleton::Or(each(parts)),
            (_, Expr::Not(inner)) => {
                return Skeleton::Not(self.take_apart(inner, !truth, outer).into());
            }
            (_, Expr::Binary(Operator::Implies, left, right)) => {
                return Skeleton::Implies(
                    [
                        self.take_apart(left, !truth, outer),
                        self.take_apart(right, truth, outer),
                    ]
                    .into(),
                );
            }
            (indices, Expr::Quantified(binder, body)) if binder.universal == truth => {
                let value = Expr::ValueOf(WriteId::new(depth));
                let integer = traps(body, &value, Some(truth), depth + 1).then_some(integer);
                let body =
                    body.replace(&|part| integer.filter(|_| *part == value).map(Expr::Variable));
                let write = Some((
                    binder.clone(),
                    indices.get(Slot::Location).cloned(),
                    WriteId::new(depth),
                ));
                (
                    binder.universal,
                    Binding {
                        integer,
                        write,
                        range: None,
                        outer: outer.to_vec(),
                    },
                    body,
                )
            }
            (_, Expr::Ranged(ranged)) if is_universal(ranged.fold, truth) => {
                let binding = Binding {
                    integer: Some(integer),
                    write: None,
                    range: ranged.range.clone(),
                    outer: outer.to_vec(),
                };
                (
                    ranged.fold == Fold::Forall,
                    binding,
                    ranged.at(&Expr::Variable(integer)),
                )
            }
            _ => return self.leaf(formula, outer),
        };
        self.bindings.push(binding);
        Skeleton::Quantified(
            is_forall,
            inner[outer.len()],
            self.take_apart(&body, truth, &inner).into(),
        )
    }

    fn leaf(&mut self, formula: &Expr, outer: &[usize]) -> Skeleton {
        self.leaves.push((formula.clone(), outer.to_vec()));
        Skeleton::Leaf(self.leaves.len() - 1)
    }

    /// That `skeleton` has this truth, as a conjunction.
    fn clauses(&self, skeleton: &Skeleton, truth: bool) -> Option<Vec<Clause>> {
        let (is_conjunction, parts): (bool, Vec<(&Skeleton, bool)>) = match skeleton {
            Skeleton::Not(inner) => return self.clauses(inner, !truth),
            Skeleton::And(parts) => (truth, parts.iter().map(|part| (part, truth)).collect()),
            Skeleton::Or(parts) => (!truth, parts.iter().map(|part| (part, truth)).collect()),
            Skeleton::Implies(sides) => (!truth, vec![(&sides[0], !truth), (&sides[1], truth)]),
            Skeleton::Quantified(_, position, body) => {
                let under = |clause| self.under_binding(*position, clause);
                return Some(self.clauses(body, truth)?.into_iter().map(under).collect());
            }
            _ if truth => return Some(vec![(Vec::new(), skeleton.clone())]),
            _ => return Some(vec![(Vec::new(), Skeleton::Not(skeleton.clone().into()))]),
        };
        let parts = parts
            .into_iter()
            .map(|(part, truth)| self.clauses(part, truth))
            .collect::<Option<Vec<_>>>()?;
        if is_conjunction {
            return Some(parts.concat());
        }
        let mut product: Vec<(Vec<usize>, Vec<Skeleton>)> = vec![Default::default()];
        for part in parts {
            let longer = |(hoisted, disjuncts): &(Vec<usize>, Vec<Skeleton>)| {
                Vec::from_iter(part.iter().map(|(more, disjunct)| {
                    (
                        [&hoisted[..], more].concat(),
                        [&disjuncts[..], std::slice::from_ref(disjunct)].concat(),
                    )
                }))
            };
            product = product.iter().flat_map(longer).collect();
            if product.len() > MAX_CLAUSES {
                return None;
            }
        }
        Some(
            product
                .into_iter()
                .map(|(hoisted, disjuncts)| (hoisted, Skeleton::Or(disjuncts)))
                .collect(),
        )
    }

    fn under_binding(&self, position: usize, (mut hoisted, mut matrix): Clause) -> Clause {
        let binding = &self.bindings[position];
        if binding.integer.is_some() {
            hoisted.insert(0, position);
            if binding.write.is_some() || binding.range.is_some() {
                matrix = Skeleton::Implies([Skeleton::Admits(position), matrix].into());
            }
        }
        (
            hoisted,
            if binding.write.is_some() {
                Skeleton::Quantified(true, position, matrix.into())
            } else {
                matrix
            },
        )
    }

    /// A part of [`Prenex::after`] with its leaves put back.
    fn formula(&self, skeleton: &Skeleton) -> Expr {
        let each = |parts: &[Skeleton]| parts.iter().map(|part| self.formula(part)).collect();
        let integer = |position: &usize| {
            Expr::Variable(
                self.bindings[*position]
                    .integer
                    .expect("it binds an integer"),
            )
        };
        match skeleton {
            Skeleton::Leaf(position) => self.leaves[*position].0.clone(),
            Skeleton::Not(inner) => self.formula(inner).negated(),
            Skeleton::And(parts) => Expr::And(each(parts)),
            Skeleton::Or(parts) => Expr::Or(each(parts)),
            Skeleton::Implies(sides) => Expr::binary(
                Operator::Implies,
                self.formula(&sides[0]),
                self.formula(&sides[1]),
            ),
            Skeleton::Quantified(universal, position, body) => {
                let (binder, index, _) = self.bindings[*position]
                    .write
                    .clone()
                    .expect("only writes stay in place");
                let quantified = Expr::Quantified(
                    Binder {
                        universal: *universal,
                        ..binder
                    },
                    self.formula(body).into(),
                );
                Indices::default()
                    .with(Slot::Location, index)
                    .select(quantified)
            }
            Skeleton::Hoisted(position, body) => Ranged {
                fold: Fold::Forall,
                name: "k".into(),
                range: None,
                body: self.formula(body).abstracted(&integer(position)),
            }
            .into(),
            Skeleton::Admits(position) => match &self.bindings[*position] {
                Binding {
                    write: Some((.., write)),
                    ..
                } => equal(&Expr::ValueOf(*write), &integer(position)),
                Binding { range, .. } => {
                    in_range(range.as_ref().expect("it has a range"), &integer(position))
                }
            },
        }
    }
}

/// Whether `value` stands in an index, or in a foreign part of `formula` that cannot be hoisted.
/// Nothing can be hoisted where there is no `truth`.
fn traps(formula: &Expr, value: &Expr, truth: Option<bool>, depth: usize) -> bool {
    let within = |part: &Expr, truth| traps(part, value, truth, depth);
    let mentions = |part: &Expr| part.any(&|inner| inner == value);
    match formula {
        Expr::Ranged(ranged)
            if truth.is_some_and(|truth| is_universal(ranged.fold, truth))
                && mentions_outer_write(formula, depth) =>
        {
            ranged.ends().iter().any(|end| within(end, None)) || within(&ranged.body, truth)
        }
        _ if is_foreign(formula) => mentions(formula),
        Expr::Indexed(_, parts) => mentions(&parts[0]) || within(&parts[1], truth),
        Expr::Quantified(binder, body) => traps(
            body,
            value,
            truth.filter(|truth| *truth == binder.universal),
            depth + 1,
        ),
        Expr::Not(inner) => within(inner, truth.map(|truth| !truth)),
        Expr::Binary(Operator::Implies, left, right) => {
            within(left, truth.map(|truth| !truth)) || within(right, truth)
        }
        Expr::And(parts) | Expr::Or(parts) => parts.iter().any(|part| within(part, truth)),
        _ => formula.children().any(|child| within(child, None)),
    }
}
