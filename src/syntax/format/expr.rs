//! The layout of expressions. Parentheses stay as they were written.

use super::layout::{Doc, join};
use super::{Formatter, Notation};
use crate::syntax::observation::Form;
use crate::syntax::token::{Symbol, lower};
use crate::syntax::tree::{Expr, ExprKind, Operator, Quantified};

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
            ExprKind::Memory(form, operands) => self.memory(*form, operands),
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
        let (symbol, breaks) = match operator {
            Operator::Add => (Symbol::Plus, true),
            Operator::Subtract => (Symbol::Minus, true),
            Operator::Multiply => (Symbol::Times, false),
            Operator::Equal => (Symbol::Equal, false),
            Operator::NotEqual => (Symbol::NotEqual, false),
            Operator::Less => (Symbol::Less, false),
            Operator::LessEqual => (Symbol::LessEqual, false),
            Operator::Greater => (Symbol::Greater, false),
            Operator::GreaterEqual => (Symbol::GreaterEqual, false),
            Operator::Implies => (Symbol::Implies, true),
            Operator::Iff => (Symbol::Iff, true),
        };
        let left = self.expr(left);
        match breaks {
            true => join![left, self.continuation(symbol, right)],
            false => join![left, " ", self.symbol(symbol), " ", self.expr(right)],
        }
    }

    fn quantified(&mut self, quantified: &Quantified) -> Doc {
        let word = match quantified.universal {
            true => self.either("forall ", "∀"),
            false => self.either("exists ", "∃"),
        };
        let writes = self.names(&quantified.writes);
        let head = join![word, writes, " on ", self.expr(&quantified.location), "."];
        let body = &quantified.body;
        let body = self.filled(body.span.start, "", |this| this.expr(body).align());
        join![head, body.indent()].align()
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

    /// Fills a pattern, where `$` is the next operand and `_` is the next as a subscript.
    fn memory(&mut self, form: Form, operands: &[Expr]) -> Doc {
        let pattern = match form {
            Form::Definite => "[$ =_ $]",
            Form::Possible => self.either("[$ ~_ $]", "[$ ≈_ $]"),
            Form::Conditional => self.either("[$ = $]($ =_ $)", "[$ = $]⦇$ =_ $⦈"),
            Form::PossibleOrder => self.either("[$ <_ $]", "[$ ≺_ $]"),
            Form::DefiniteOrder => self.either("[$ <<_ $]", "[$ ≺≺_ $]"),
            Form::Init => "[init $ $]",
            Form::Unwritten => self.either("[0_ $]_", "[𝟘_ $]_"),
            Form::AtMostOnce => self.either("[1_ $]", "[𝟙_ $]"),
            Form::Encountered => "[$ enc_ $]",
            Form::Covered => "cvd[$, $]",
            Form::Only => "[only $ $]",
        };
        let mut operands = operands.iter();
        let pieces = pattern.split_inclusive(['$', '_']).map(|piece| {
            let text = piece.trim_end_matches(['$', '_']);
            match operands.next() {
                Some(operand) if piece.ends_with('_') => join![text, self.subscript(operand)],
                Some(operand) => join![text, self.expr(operand)],
                None => text.into(),
            }
        });
        Doc::Join(pieces.collect())
    }
}
