//! C expressions to an outline's. Accesses inside them become steps of their own.

use super::statement::Block;
use super::{Lowered, Lowering};
use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::litmus::condition::Item;
use crate::litmus::tree::{Form, Term};
use crate::litmus::unsupported;
use crate::outline::{Action, Expr, Int, Operator, Test, VariableId};
use crate::span::Span;

/// `target := value`.
pub fn set(target: VariableId, value: Expr) -> Action {
    Action::Assign(vec![(target, value)])
}

/// Sets `target` to 1 if `condition` holds and to 0 if not.
pub fn flag(target: VariableId, condition: Expr) -> Action {
    let to = |value| vec![set(target, Expr::Int(value))];
    Action::If(condition, to(Int::ONE), to(Int::ZERO))
}

/// An integer as a C condition.
pub fn non_zero(value: Expr) -> Expr {
    Expr::binary(Operator::NotEqual, value, Expr::Int(Int::ZERO))
}

fn comparison(symbol: &str) -> Option<Operator> {
    Some(match symbol {
        "==" => Operator::Equal,
        "!=" => Operator::NotEqual,
        "<" => Operator::Less,
        "<=" => Operator::LessEqual,
        ">" => Operator::Greater,
        ">=" => Operator::GreaterEqual,
        _ => return None,
    })
}

/// Whether the term's value is always 0 or 1.
fn is_truth(term: &Term) -> bool {
    match &term.form {
        Form::Unary("!", _) | Form::Binary("&&" | "||", ..) => true,
        Form::Binary("&" | "|" | "^", left, right) => is_truth(left) && is_truth(right),
        Form::Binary(symbol, ..) => comparison(symbol).is_some(),
        _ => false,
    }
}

fn has_call(term: &Term) -> bool {
    match &term.form {
        Form::Number(_) | Form::Name(_) => false,
        Form::Unary(_, inner) => has_call(inner),
        Form::Binary(_, left, right) => has_call(left) || has_call(right),
        Form::Call(..) => true,
    }
}

/// Refuses operands that C may evaluate in either order, if the order matters.
fn sequenced(left: &Term, right: &Term) -> Lowered<()> {
    match has_call(left) && has_call(right) {
        true => Err(
            unsupported(right.span, "two unsequenced accesses in one expression are")
                .help("give each access a statement of its own"),
        ),
        false => Ok(()),
    }
}

impl Lowering<'_> {
    /// Adds the steps of `target = term`.
    pub(super) fn assign(
        &mut self,
        target: VariableId,
        term: &Term,
        out: &mut Block,
    ) -> Lowered<()> {
        let action = match &term.form {
            Form::Call(callee, arguments) => {
                return self.call(callee, arguments, Some(target), term.span, out);
            }
            _ if is_truth(term) => flag(target, self.truth(term, out)?),
            _ => set(target, self.integer(term, out)?),
        };
        self.step(vec![action], term.span, out);
        Ok(())
    }

    /// The value of `term` once the steps added to `out` have run.
    pub(super) fn integer(&mut self, term: &Term, out: &mut Block) -> Lowered<Expr> {
        if is_truth(term) || matches!(term.form, Form::Call(..)) {
            let result = self.temporary(term.span);
            return self
                .assign(result, term, out)
                .map(|()| Expr::Variable(result));
        }
        match &term.form {
            Form::Number(value) => Ok(Expr::Int(value.clone())),
            Form::Name(name) => self.read_name(name, term.span),
            Form::Unary("*", _) => self.place(term).map(Expr::Variable),
            Form::Unary("-", inner) => Ok(Expr::Negate(Box::new(self.integer(inner, out)?))),
            Form::Unary("&", _) => Err(unsupported(term.span, "pointers as values are")),
            Form::Binary(symbol @ ("+" | "-" | "*"), left, right) => {
                let (left, right) = self.operands(left, right, out)?;
                arithmetic(symbol, left, right, term.span)
            }
            // The usual way to write a false dependency.
            Form::Binary("^", left, right)
                if left.name().is_some() && left.name() == right.name() =>
            {
                self.integer(left, out).map(|_| Expr::Int(Int::ZERO))
            }
            Form::Unary(symbol, _) | Form::Binary(symbol, ..) => Err(unsupported(
                term.span,
                &format!("the operator `{symbol}` on integers is"),
            )
            .help("arithmetic is `+`, `-` and multiplication by a constant")),
            Form::Call(..) => unreachable!("a call is assigned to a temporary"),
        }
    }

    /// Whether `term` is non-zero once the steps added to `out` have run.
    pub(super) fn truth(&mut self, term: &Term, out: &mut Block) -> Lowered<Expr> {
        match &term.form {
            Form::Unary("!", inner) => Ok(self.truth(inner, out)?.negated()),
            Form::Binary(symbol @ ("&&" | "||"), left, right) if has_call(right) => {
                self.short_circuit(*symbol == "&&", left, right, out)
            }
            Form::Binary(symbol, left, right) if is_truth(term) => {
                if let Some(operator) = comparison(symbol) {
                    let (left, right) = self.operands(left, right, out)?;
                    return Ok(Expr::binary(operator, left, right));
                }
                sequenced(left, right)?;
                let (left, right) = (self.truth(left, out)?, self.truth(right, out)?);
                Ok(match *symbol {
                    "&&" | "&" => Expr::And(vec![left, right]),
                    "||" | "|" => Expr::Or(vec![left, right]),
                    _ => Expr::binary(Operator::Iff, left, right).negated(),
                })
            }
            _ => self.integer(term, out).map(non_zero),
        }
    }

    /// `left && right` or `left || right`, where `right` is evaluated only if it must be.
    fn short_circuit(
        &mut self,
        and: bool,
        left: &Term,
        right: &Term,
        out: &mut Block,
    ) -> Lowered<Expr> {
        let (result, span) = (self.temporary(left.span), left.span);
        let first = self.truth(left, out)?;
        self.step(vec![flag(result, first)], span, out);
        let mut rest = Vec::new();
        let second = self.truth(right, &mut rest)?;
        self.step(vec![flag(result, second)], right.span, &mut rest);
        let holds = non_zero(Expr::Variable(result));
        let condition = if and {
            holds.clone()
        } else {
            holds.clone().negated()
        };
        self.branch(Test { condition, span }, rest, Vec::new(), out);
        Ok(holds)
    }

    fn operands(&mut self, left: &Term, right: &Term, out: &mut Block) -> Lowered<(Expr, Expr)> {
        sequenced(left, right)?;
        Ok((self.integer(left, out)?, self.integer(right, out)?))
    }

    /// The register that the left side of an assignment stands for.
    pub(super) fn place(&mut self, term: &Term) -> Lowered<VariableId> {
        match &term.form {
            Form::Name(name) => self.register(name, term.span),
            Form::Unary("*", pointer) => {
                let name = self.pointer(pointer)?;
                self.names.cell(self.function.number, name, term.span)
            }
            _ => Err(Diagnostic::error(
                term.span,
                "only a register can be assigned",
            )),
        }
    }

    /// The name of the location that `term` points to.
    pub(super) fn pointer<'t>(&self, term: &'t Term) -> Lowered<&'t str> {
        match term.name() {
            Some(name) if self.is_parameter(name) => Ok(name),
            Some(name) => {
                let message = format!("`{name}` is not a parameter of `P{}`", self.function.number);
                Err(Diagnostic::error(term.span, message).help(format!("add `atomic_int* {name}`")))
            }
            None => Err(unsupported(term.span, "computed addresses are")),
        }
    }

    /// The current thread's register called `name`, declared here if it is new.
    pub(super) fn register(&mut self, name: &str, span: Span) -> Lowered<VariableId> {
        if self.is_parameter(name) {
            return Err(unsupported(span, "pointers as values are"));
        }
        match self
            .names
            .item(&Item::Register(self.function.number, name.into()), span)?
        {
            Observable::Variable(id) => Ok(id),
            Observable::Location(_) => unreachable!("a register is a variable"),
        }
    }

    /// A new register for the value of a subexpression.
    pub(super) fn temporary(&mut self, span: Span) -> VariableId {
        self.names.fresh(self.function.number, "tmp", span)
    }

    fn read_name(&mut self, name: &str, span: Span) -> Lowered<Expr> {
        let item = Item::Register(self.function.number, name.into());
        if self.is_parameter(name) || self.names.find(&item).is_some() {
            return self.register(name, span).map(Expr::Variable);
        }
        match name {
            "true" => Ok(Expr::Int(Int::ONE)),
            "false" => Ok(Expr::Int(Int::ZERO)),
            _ => Err(Diagnostic::error(span, format!("`{name}` is not declared"))),
        }
    }

    fn is_parameter(&self, name: &str) -> bool {
        self.function
            .parameters
            .iter()
            .any(|parameter| parameter.text == name)
    }
}

fn arithmetic(symbol: &str, left: Expr, right: Expr, span: Span) -> Lowered<Expr> {
    let varies = |side: &Expr| side.any(&|part| matches!(part, Expr::Variable(_)));
    let operator = match symbol {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        _ if varies(&left) && varies(&right) => {
            return Err(unsupported(span, "the multiplication of two registers is"));
        }
        _ => Operator::Multiply,
    };
    Ok(Expr::binary(operator, left, right))
}
