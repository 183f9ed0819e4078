//! Typed expressions and assertions, with names resolved and abbreviations expanded.

use super::{
    LocationRef, Observation, Operator, Ranged, Slot, ThreadId, VariableId, ViewRef, WriteId,
};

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
    /// An array at an index. The array is a variable, an element of one, or a `Stored`.
    Element(Box<Expr>, Box<Expr>),
    /// An array, an index and a value: the array with that one element replaced.
    Stored(Box<[Expr; 3]>),
    /// An index, and the assertion or quantifier over writes of which it selects a location or a thread.
    Indexed(Slot, Box<[Expr; 2]>),
    Ranged(Box<Ranged>),
    /// The integer of a `Ranged`, named by the number of those between (a de Bruijn index).
    Bound(usize),
    /// The number of the member of this family in whose text it stands.
    Member(ThreadId),
}

/// A pattern for the expressions that only a [parametric](super::Outline::is_parametric) outline has.
macro_rules! parametric_expr {
    () => {
        $crate::outline::Expr::Element(..)
            | $crate::outline::Expr::Stored(_)
            | $crate::outline::Expr::Indexed(..)
            | $crate::outline::Expr::Ranged(_)
            | $crate::outline::Expr::Bound(_)
            | $crate::outline::Expr::Member(_)
    };
}
pub(crate) use parametric_expr;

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
            Expr::ValueOf(_) | Expr::Write(..) | Expr::Bound(_) | Expr::Member(_) => (&[], &[]),
            Expr::Element(array, index) => (from_ref(array), from_ref(index)),
            Expr::Stored(parts) => (&parts[..], &[]),
            Expr::Indexed(_, parts) => (&parts[..], &[]),
            Expr::Ranged(ranged) => (ranged.ends(), from_ref(&ranged.body)),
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
            Expr::ValueOf(_) | Expr::Write(..) | Expr::Bound(_) | Expr::Member(_) => self.clone(),
            Expr::Element(array, index) => map(array).element(map(index)),
            Expr::Stored(parts) => Expr::Stored(parts.each_ref().map(map).into()),
            Expr::Indexed(slot, parts) => Expr::Indexed(*slot, parts.each_ref().map(map).into()),
            Expr::Ranged(ranged) => ranged.map_parts(|part, _| map(part)),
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
        let varies = |part: &Expr| {
            matches!(
                part,
                Expr::Variable(_) | Expr::ValueOf(_) | parametric_expr!()
            ) || part.is_division()
        };
        matches!(self, Expr::Binary(Operator::Multiply, ..))
            && self.children().all(|factor| factor.any(&varies))
    }

    /// Whether this is a quotient or a remainder.
    pub fn is_division(&self) -> bool {
        matches!(
            self,
            Expr::Binary(Operator::Divide | Operator::Remainder, ..)
        )
    }

    /// Whether this is itself one of the [`parametric_expr`].
    pub fn is_parametric(&self) -> bool {
        matches!(self, parametric_expr!())
    }

    /// The value of an integer expression that is made of numerals.
    pub fn constant_value(&self) -> Option<Int> {
        match self {
            Expr::Int(value) => Some(value.clone()),
            Expr::Negate(inner) => Some(-inner.constant_value()?),
            Expr::Binary(operator, left, right) => {
                calculate(*operator, left.constant_value()?, right.constant_value()?)
            }
            _ => None,
        }
    }

    /// `self -> conclusion`, or `true` if the conclusion is.
    pub fn implies(self, conclusion: Expr) -> Expr {
        match conclusion {
            Expr::Bool(true) => conclusion,
            _ => Expr::binary(Operator::Implies, self, conclusion),
        }
    }

    /// The weakest precondition of a simultaneous assignment.
    pub fn after_assigning(&self, pairs: &[(VariableId, Expr)]) -> Expr {
        self.substitute(&mut |id| {
            let assigned = pairs.iter().find(|(target, _)| *target == id);
            assigned.map_or(Expr::Variable(id), |(_, value)| value.clone())
        })
    }

    /// Replaces every variable at once. The replacements hold no quantifier over writes.
    pub fn substitute(&self, replace: &mut impl FnMut(VariableId) -> Expr) -> Expr {
        match self {
            Expr::Variable(variable) => replace(*variable),
            _ => self.map_children(|child| child.substitute(replace)),
        }
    }
}

/// The result of an arithmetic operator. A divisor is positive, so Euclid's division is the floor.
pub fn calculate(operator: Operator, left: Int, right: Int) -> Option<Int> {
    use dashu_int::ops::{DivEuclid, RemEuclid};
    match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        Operator::Multiply => Some(left * right),
        Operator::Divide => Some(left.div_euclid(right)),
        Operator::Remainder => Some(left.rem_euclid(right).into()),
        _ => None,
    }
}

/// The result of a comparison.
pub fn compare(operator: Operator, left: &Int, right: &Int) -> Option<bool> {
    match operator {
        Operator::Equal => Some(left == right),
        Operator::NotEqual => Some(left != right),
        Operator::Less => Some(left < right),
        Operator::LessEqual => Some(left <= right),
        Operator::Greater => Some(left > right),
        Operator::GreaterEqual => Some(left >= right),
        _ => None,
    }
}
