//! The layout of expressions. Parentheses stay as they were written.

use super::layout::{Doc, join};
use super::{Formatter, Notation};
use crate::syntax::observation::{Form, Piece, pieces};
use crate::syntax::token::{Symbol, lower};
use crate::syntax::tree::{Expr, ExprKind, Fold, Operator, Quantified, Range, Ranged};

impl Formatter<'_> {
    /// `{| P |}`.
    pub(super) fn assertion(&mut self, formula: &Expr) -> Doc {
        let open = self.symbol(Symbol::OpenAssertion);
        let close = self.symbol(Symbol::CloseAssertion);
        join![open, " ", self.expr(formula).align(), " ", close]
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> Doc {
        match &expr.node {
            ExprKind::Number(digits) => digits.into(),
            ExprKind::Bool(value) => value.to_string().into(),
            ExprKind::Name(name) => self.word(name, expr.span),
            ExprKind::Call(name, arguments) => {
                join![self.name(name), "(", self.exprs(arguments), ")"]
            }
            ExprKind::Parenthesized(inner) => join!["(", self.expr(inner).align(), ")"],
            ExprKind::Negate(inner) => join!["-", self.expr(inner)],
            ExprKind::Not(inner) => join![self.symbol(Symbol::Not), self.expr(inner)],
            ExprKind::And(parts) => self.list(Symbol::And, parts),
            ExprKind::Or(parts) => self.list(Symbol::Or, parts),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right),
            ExprKind::Quantified(quantified) => self.quantified(quantified),
            ExprKind::Element(array, indices) => join![self.expr(array), self.indices(indices)],
            ExprKind::Ranged(ranged) => self.ranged(ranged),
            ExprKind::Memory(form, operands) => self.observation(*form, operands),
        }
    }

    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Doc {
        self.commas(exprs, |expr| expr.span.start, Self::expr)
    }

    /// An operator and its right operand, which may start a line.
    fn continuation(&mut self, symbol: Symbol, operand: &Expr) -> Doc {
        let lead = format!("{} ", self.symbol(symbol));
        self.filled(operand.span.start, &lead, |this| this.expr(operand).align())
    }

    fn list(&mut self, symbol: Symbol, parts: &[Expr]) -> Doc {
        let each = parts.iter().enumerate().map(|(index, part)| match index {
            0 => self.expr(part),
            _ => self.continuation(symbol, part),
        });
        Doc::Join(each.collect())
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr) -> Doc {
        use Operator::{Add, Iff, Implies, Subtract};
        let (symbol, left) = (operator.symbol(), self.expr(left));
        let may_break = matches!(operator, Add | Subtract | Implies | Iff);
        match may_break {
            true => join![left, self.continuation(symbol, right)],
            false => join![left, " ", self.symbol(symbol), " ", self.expr(right)],
        }
    }

    pub(super) fn indices(&mut self, indices: &[Expr]) -> Doc {
        let each = indices
            .iter()
            .map(|index| join!["[", self.expr(index), "]"]);
        Doc::Join(each.collect())
    }

    /// ` in a..b`.
    pub(super) fn range(&mut self, [from, to]: &Range) -> Doc {
        join![" in ", self.expr(from), "..", self.expr(to)]
    }

    fn quantified(&mut self, quantified: &Quantified) -> Doc {
        let fold = if quantified.universal {
            Fold::Forall
        } else {
            Fold::Exists
        };
        let head = join![
            self.names(&quantified.writes),
            " on ",
            self.expr(&quantified.location)
        ];
        self.binding(fold, head, &quantified.body)
    }

    fn ranged(&mut self, ranged: &Ranged) -> Doc {
        let mut head = vec![self.names(&ranged.names)];
        head.extend(ranged.range.iter().map(|range| self.range(range)));
        self.binding(ranged.fold, Doc::Join(head), &ranged.body)
    }

    fn binding(&mut self, fold: Fold, head: Doc, body: &Expr) -> Doc {
        let word = match fold {
            Fold::Forall => self.either("forall ", "∀"),
            Fold::Exists => self.either("exists ", "∃"),
            Fold::Sum => "sum ",
        };
        let body = self.filled(body.span.start, "", |this| this.expr(body).align());
        join![word, head, ".", body.indent()].align()
    }

    fn subscript(&mut self, expr: &Expr) -> Doc {
        let (word, short) = match &expr.node {
            ExprKind::Number(digits) => (digits, true),
            ExprKind::Name(name) => (name, name.len() == 1),
            _ => return join!["_", self.expr(expr)],
        };
        match word.chars().map(lower).collect::<Option<String>>() {
            Some(lowered) if short && self.notation == Notation::Unicode => lowered.into(),
            _ => join!["_", word],
        }
    }

    fn observation(&mut self, form: Form, operands: &[Expr]) -> Doc {
        let pattern = self.either(form.row().ascii, form.row().unicode);
        let parts = pieces(pattern).map(|piece| match piece {
            Piece::Text(text) => text.into(),
            Piece::Operand(index) => self.expr(&operands[index]),
            Piece::Subscript(index) => self.subscript(&operands[index]),
        });
        Doc::Join(parts.collect())
    }
}
