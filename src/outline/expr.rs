//! Typed expressions and assertions, with names resolved and abbreviations expanded.

use super::{LocationRef, Observation, Operator, VariableId, ViewRef, WriteId};

/// An unbounded integer.
pub type Int = dashu_int::IBig;

/// An integer or boolean expression. Every `Expr` of an outline is well typed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expr {
    Int(Int),
    Bool(bool),
    Variable(VariableId),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Comparisons are on integers; equality of booleans is `Iff`.
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// `true` when empty.
    And(Vec<Expr>),
    /// `false` when empty.
    Or(Vec<Expr>),
    /// A memory assertion and its value arguments, in the order that they are written.
    Memory(Observation, Vec<Expr>),
    Quantified(Binder, Box<Expr>),
    /// `val(w)`.
    ValueOf(WriteId),
    Write(WriteTest, WriteId),
}

/// The head of `forall w on x.` or `exists w on x.`
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Binder {
    pub universal: bool,
    pub name: String,
    pub location: LocationRef,
}

/// A property of one quantified write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum WriteTest {
    Releasing,
    Covered,
    Last,
    /// The write is not before the one that the view points at.
    Visible(ViewRef),
    /// The write is not after that one. No outline has this: `decide` spells `enc` with it.
    Reached(ViewRef),
    /// The other write is to the same location.
    Before(WriteId),
}

impl Expr {
    /// `left operator right`.
    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    /// `!self`, unsimplified.
    pub fn negated(self) -> Expr {
        Expr::Not(Box::new(self))
    }

    /// The conjunction of `parts`, flattened and without any `true`.
    pub fn all(parts: impl IntoIterator<Item = Expr>) -> Expr {
        let whole = Expr::And(parts.into_iter().collect());
        let mut parts: Vec<Expr> = whole.conjuncts().into_iter().cloned().collect();
        match parts.len() {
            0 => Expr::Bool(true),
            1 => parts.remove(0),
            _ => Expr::And(parts),
        }
    }

    /// The conjuncts at any depth of `&&`, other than `true`.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        match self {
            Expr::Bool(true) => Vec::new(),
            Expr::And(parts) => parts.iter().flat_map(Expr::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// The direct subexpressions.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        use std::slice::from_ref;
        let (first, second): (&[Expr], &[Expr]) = match self {
            Expr::Int(_) | Expr::Bool(_) | Expr::Variable(_) => (&[], &[]),
            Expr::ValueOf(_) | Expr::Write(..) => (&[], &[]),
            Expr::Negate(inner) | Expr::Not(inner) => (from_ref(inner), &[]),
            Expr::Quantified(_, inner) => (from_ref(inner), &[]),
            Expr::Binary(_, left, right) => (from_ref(left), from_ref(right)),
            Expr::And(parts) | Expr::Or(parts) | Expr::Memory(_, parts) => (parts, &[]),
        };
        first.iter().chain(second)
    }

    /// The same node over new direct subexpressions.
    pub fn map_children(&self, mut map: impl FnMut(&Expr) -> Expr) -> Expr {
        match self {
            Expr::Int(_) | Expr::Bool(_) | Expr::Variable(_) => self.clone(),
            Expr::ValueOf(_) | Expr::Write(..) => self.clone(),
            Expr::Negate(inner) => Expr::Negate(Box::new(map(inner))),
            Expr::Not(inner) => map(inner).negated(),
            Expr::Binary(operator, left, right) => Expr::binary(*operator, map(left), map(right)),
            Expr::And(parts) => Expr::And(parts.iter().map(map).collect()),
            Expr::Or(parts) => Expr::Or(parts.iter().map(map).collect()),
            Expr::Memory(kind, values) => Expr::Memory(*kind, values.iter().map(map).collect()),
            Expr::Quantified(binder, body) => Expr::Quantified(binder.clone(), Box::new(map(body))),
        }
    }

    /// Visits every subexpression, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    /// Whether some subexpression passes `test`.
    pub fn any(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().any(|child| child.any(test))
    }

    /// Whether this is a product of which neither factor is made of numerals alone.
    pub fn is_product_of_variables(&self) -> bool {
        let varies = |part: &Expr| matches!(part, Expr::Variable(_) | Expr::ValueOf(_));
        matches!(self, Expr::Binary(Operator::Multiply, ..))
            && self.children().all(|factor| factor.any(&varies))
    }

    /// Replaces every variable at once. The replacements hold no quantifier.
    pub fn substitute(&self, replace: &mut impl FnMut(VariableId) -> Expr) -> Expr {
        match self {
            Expr::Variable(variable) => replace(*variable),
            _ => self.map_children(|child| child.substitute(replace)),
        }
    }
}
