//! Linear forms over unbounded integers.

use crate::outline::{Expr, Int, Operator, VariableId, WriteId};

/// A variable of a linear form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unknown {
    /// `Expr::Variable`.
    Variable(VariableId),
    /// `Expr::ValueOf`.
    Value(WriteId),
}

/// A sum of multiples of unknowns, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted by unknown. No coefficient is zero.
    pub terms: Vec<(Unknown, Int)>,
    pub constant: Int,
}

impl Linear {
    /// The linear form of an integer expression.
    pub fn of(expr: &Expr) -> Linear {
        let unknown = |unknown| Linear {
            terms: vec![(unknown, Int::ONE)],
            constant: Int::ZERO,
        };
        match expr {
            Expr::Int(value) => Linear::default().shifted(value),
            Expr::Variable(id) => unknown(Unknown::Variable(*id)),
            Expr::ValueOf(id) => unknown(Unknown::Value(*id)),
            Expr::Negate(inner) => Linear::of(inner).times(&Int::NEG_ONE),
            Expr::Binary(operator, left, right) => {
                let (left, right) = (Linear::of(left), Linear::of(right));
                match operator {
                    Operator::Add => left.plus(&Int::ONE, &right),
                    Operator::Subtract => left.plus(&Int::NEG_ONE, &right),
                    Operator::Multiply if left.terms.is_empty() => right.times(&left.constant),
                    Operator::Multiply if right.terms.is_empty() => left.times(&right.constant),
                    _ => unreachable!("an integer expression that is not linear"),
                }
            }
            _ => unreachable!("a formula in an integer expression"),
        }
    }

    /// The comparison `self >= 0`, with each term on the side where it is positive.
    pub fn bound(&self) -> Expr {
        let side = |form: &Linear| {
            let terms = form.terms.iter().filter(|term| term.1 > Int::ZERO);
            let terms = terms.map(|(unknown, k)| {
                let unknown = match *unknown {
                    Unknown::Variable(id) => Expr::Variable(id),
                    Unknown::Value(id) => Expr::ValueOf(id),
                };
                match k.is_one() {
                    true => unknown,
                    false => Expr::binary(Operator::Multiply, Expr::Int(k.clone()), unknown),
                }
            });
            let constant = (form.constant > Int::ZERO).then(|| Expr::Int(form.constant.clone()));
            (terms.chain(constant))
                .reduce(|sum, term| Expr::binary(Operator::Add, sum, term))
                .unwrap_or(Expr::Int(Int::ZERO))
        };
        let less = side(&self.times(&Int::NEG_ONE));
        Expr::binary(Operator::LessEqual, less, side(self))
    }

    /// `self + amount`.
    pub fn shifted(mut self, amount: &Int) -> Linear {
        self.constant += amount;
        self
    }

    /// `factor * self`.
    pub fn times(&self, factor: &Int) -> Linear {
        Linear::default().plus(factor, self)
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &Int, other: &Linear) -> Linear {
        for (unknown, coefficient) in &other.terms {
            match self.terms.binary_search_by_key(unknown, |term| term.0) {
                Ok(index) => self.terms[index].1 += factor * coefficient,
                Err(index) => self.terms.insert(index, (*unknown, factor * coefficient)),
            }
        }
        self.terms.retain(|term| !term.1.is_zero());
        self.shifted(&(factor * &other.constant))
    }

    /// The coefficient of `unknown`, unless it is zero.
    pub fn coefficient(&self, unknown: Unknown) -> Option<&Int> {
        let term = self.terms.iter().find(|term| term.0 == unknown);
        term.map(|term| &term.1)
    }

    /// The form less its term in `unknown`.
    pub fn without(&self, unknown: Unknown) -> Linear {
        let mut rest = self.clone();
        rest.terms.retain(|term| term.0 != unknown);
        rest
    }

    /// Replaces `unknown` by `value`, and says whether it occurred.
    pub fn substitute(&mut self, unknown: Unknown, value: &Linear) -> bool {
        let Some(index) = self.terms.iter().position(|term| term.0 == unknown) else {
            return false;
        };
        let (_, coefficient) = self.terms.remove(index);
        *self = std::mem::take(self).plus(&coefficient, value);
        true
    }
}
