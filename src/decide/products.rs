//! Products of variables, which are hidden behind new variables so that arithmetic stays linear.
//!
//! What holds for every value of such a variable holds of the product. A model may give it a value
//! that the product cannot have, so nothing is called invalid until a counterexample has replayed.

use crate::outline::{Expr, Operator, VariableId};

/// The products that have been hidden.
pub struct Products {
    /// The variable for product `k` has the index `first + k`.
    first: usize,
    /// Their factors may still have products in them.
    terms: Vec<Expr>,
    hides_divisions: bool,
}

impl Products {
    /// None yet, in formulas that have this many variables.
    pub fn after(variables: usize) -> Products {
        Products {
            first: variables,
            terms: Vec::new(),
            hides_divisions: false,
        }
    }

    /// The same, to hide quotients and remainders too.
    pub fn and_divisions_after(variables: usize) -> Products {
        Products {
            hides_divisions: true,
            ..Products::after(variables)
        }
    }

    /// `expr` with a variable for each outermost product. Equal products get the same one.
    pub fn hide(&mut self, expr: &Expr) -> Expr {
        if !(expr.is_product_of_variables() || self.hides_divisions && expr.is_division()) {
            return expr.map_children(|child| self.hide(child));
        }
        let known = self.terms.iter().position(|term| term == expr);
        let index = known.unwrap_or(self.terms.len());
        self.terms.extend(known.is_none().then(|| expr.clone()));
        Expr::Variable(VariableId::new(self.first + index))
    }

    /// The inverse of [`Products::hide`].
    pub fn reveal(&self, expr: &Expr) -> Expr {
        expr.substitute(&mut |id| match id.index().checked_sub(self.first) {
            Some(index) => self.terms[index].clone(),
            None => Expr::Variable(id),
        })
    }

    /// Each hidden product, in the order of their variables.
    pub fn terms(&self) -> impl Iterator<Item = &Expr> {
        self.terms.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// How many variables there are, with those for products.
    pub fn variable_count(&self) -> usize {
        self.first + self.terms.len()
    }

    /// That no factor is further from zero than `bound`. Factors that are products are left out.
    pub fn factors_within(&self, bound: i64) -> Expr {
        let factors = self.terms.iter().flat_map(Expr::children);
        let linear = factors.filter(|factor| !factor.any(&Expr::is_product_of_variables));
        let limits = [
            (Operator::LessEqual, bound),
            (Operator::GreaterEqual, -bound),
        ];
        Expr::all(linear.flat_map(|factor| {
            limits.map(|(sign, limit)| Expr::binary(sign, factor.clone(), Expr::Int(limit.into())))
        }))
    }

    /// True linear formulas that make each product exact wherever one of its factors has the value
    /// that `value_of` gives it. These are the tangent planes of incremental linearisation.
    pub fn tangent_lemmas(&mut self, value_of: impl Fn(&Expr) -> Expr) -> Vec<Expr> {
        let equal = |left, right| Expr::binary(Operator::Equal, left, right);
        let mut lemmas = Vec::new();
        // Hiding a factor may add the products inside it, which then get lemmas too.
        for index in 0.. {
            let Some(product) = self.terms.get(index).cloned() else {
                break;
            };
            let factors = Vec::from_iter(product.children().map(|factor| self.hide(factor)));
            for (fixed, other) in [(&factors[0], &factors[1]), (&factors[1], &factors[0])] {
                let value = value_of(fixed);
                let multiple = Expr::binary(Operator::Multiply, value.clone(), other.clone());
                let exact = equal(self.hide(&product), multiple);
                lemmas.push(Expr::binary(
                    Operator::Implies,
                    equal(fixed.clone(), value),
                    exact,
                ));
            }
        }
        lemmas
    }
}
