//! The types and limits of the binary operators.

use super::expr::{Context, Term};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{Expr, Int, Operator, Type};
use crate::span::Span;
use crate::syntax::{limits, tree};

impl<'a> Loader<'a> {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        [left, right]: [&'a tree::Expr; 2],
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<(Expr, Type)> {
        use Type::{Bool, Int};
        let (operands, result) = match operator {
            Operator::Equal => return Ok((self.equality(true, left, right, context)?, Bool)),
            Operator::NotEqual => return Ok((self.equality(false, left, right, context)?, Bool)),
            Operator::Divide | Operator::Remainder => {
                return Ok((self.division(operator, left, right, context)?, Int));
            }
            Operator::Add | Operator::Subtract | Operator::Multiply => (Int, Int),
            Operator::Less | Operator::LessEqual => (Int, Bool),
            Operator::Greater | Operator::GreaterEqual => (Int, Bool),
            Operator::Implies | Operator::Iff => (Bool, Bool),
        };
        let is_seen = matches!(&right.node, tree::ExprKind::Call(name, _) if name.node == "seen" && !self.names.contains_key("seen"));
        let left = self.expr_of_type(left, operands, context);
        let right = self.expr_of_type(right, operands, context);
        let (left, right) = (left?, right?);
        // `seen` has a case for each thread that its reader may be. No two threads share a number, so a
        // premise that names one case leaves only that. This is how such a case is printed.
        let is_named = |case: &&Expr| matches!(case, Expr::Binary(Operator::Implies, premise, _) if **premise == left);
        if operator == Operator::Implies
            && is_seen
            && let Some(case) = right.conjuncts().into_iter().find(is_named)
        {
            return Ok((case.clone(), Bool));
        }
        let whole = Expr::binary(operator, left, right);
        if operator == Operator::Multiply {
            self.check_product(&whole, span)?;
        }
        Ok((whole, result))
    }

    /// A quotient or a remainder. One of numerals is worked out, so that it can be a coefficient.
    fn division(
        &mut self,
        operator: Operator,
        left: &'a tree::Expr,
        right: &'a tree::Expr,
        context: &Context<'a, '_>,
    ) -> Checked<Expr> {
        let [dividend, divisor] =
            [left, right].map(|side| self.expr_of_type(side, Type::Int, context));
        let Some(divisor) = divisor?
            .constant_value()
            .filter(|divisor| *divisor > Int::ZERO)
        else {
            let error = Diagnostic::error(right.span, "a divisor must be a positive numeral");
            return self
                .fail(error.help("to wrap round at `n`, test for it: `if k = n { k := 0; }`"));
        };
        let whole = Expr::binary(operator, dividend?, Expr::Int(divisor));
        Ok(whole.constant_value().map_or(whole, Expr::Int))
    }

    /// Checks that a product is linear in the values of writes, and that its coefficients stay
    /// within the limit.
    fn check_product(&mut self, product: &Expr, span: Span) -> Checked<()> {
        let is_of_write = |part: &Expr| matches!(part, Expr::ValueOf(_));
        if product.is_product_of_variables() && product.any(&is_of_write) {
            let error = Diagnostic::error(span, "this product is not linear in `val`");
            return self.fail(error.help("multiply the value of a write by numerals only"));
        }
        if super::rules::degree_of(product) > limits::DEGREE.most {
            return self.fail(limits::DEGREE.exceeded(span));
        }
        match magnitude(product) > limits::NUMERAL.most as f64 {
            true => self.fail(limits::NUMERAL.exceeded(span)),
            false => Ok(()),
        }
    }

    /// `left = right` or its negation, between integers, booleans or writes.
    fn equality(
        &mut self,
        equal: bool,
        left: &'a tree::Expr,
        right: &'a tree::Expr,
        context: &Context<'a, '_>,
    ) -> Checked<Expr> {
        let (first, second) = (self.term(left, context), self.term(right, context));
        let same = match (first?, second?) {
            (Term::Write(a), Term::Write(b)) => {
                let forwards = self.before(&a, &b, right.span)?;
                let backwards = self.before(&b, &a, right.span)?;
                Expr::And(vec![forwards.negated(), backwards.negated()])
            }
            (first, second) => {
                let (first, ty) = self.as_value(first, left.span, context)?;
                let second = self.coerce(second, ty, right.span, context)?;
                match (ty, equal) {
                    (Type::Bool, _) => Expr::binary(Operator::Iff, first, second),
                    (Type::Int, true) => Expr::binary(Operator::Equal, first, second),
                    (Type::Int, false) => {
                        return Ok(Expr::binary(Operator::NotEqual, first, second));
                    }
                }
            }
        };
        Ok(if equal { same } else { same.negated() })
    }
}

/// Roughly the decimal logarithm of the largest coefficient of an integer expression.
fn magnitude(expr: &Expr) -> f64 {
    use dashu_int::ops::{BitTest, UnsignedAbs};
    match expr {
        Expr::Int(value) => {
            let bits = value.unsigned_abs().bit_len().saturating_sub(1);
            bits as f64 * std::f64::consts::LOG10_2
        }
        Expr::Binary(Operator::Multiply, left, right) => magnitude(left) + magnitude(right),
        _ => expr.children().map(magnitude).fold(0.0, f64::max),
    }
}
