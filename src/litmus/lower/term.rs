//! C expressions to an outline's. Accesses inside them become steps of their own.

use super::statement::Block;
use super::{Lowered, Lowering};
use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::litmus::condition::Item;
use crate::litmus::tree::{Form, Term};
use crate::litmus::unsupported;
use crate::outline::{Action, Expr, Int, Operation, Operator, Test, VariableId};
use crate::span::Span;

/// `target := value`.
pub fn assign(target: VariableId, value: Expr) -> Action {
    Action::Assign(vec![(target, value)])
}

/// Sets `target` to 1 if `condition` holds and to 0 if not.
pub fn assign_truth_value(target: VariableId, condition: Expr) -> Action {
    let to = |value| vec![assign(target, Expr::Int(value))];
    Action::If(condition, to(Int::ONE), to(Int::ZERO))
}

/// An integer as a C condition.
pub fn is_non_zero(value: Expr) -> Expr {
    Expr::binary(Operator::NotEqual, value, Expr::Int(Int::ZERO))
}

fn comparison_operator(symbol: &str) -> Option<Operator> {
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
fn is_zero_or_one(term: &Term) -> bool {
    match &term.form {
        Form::Unary("!", _) | Form::Binary("&&" | "||", ..) => true,
        Form::Binary("&" | "|" | "^", left, right) => is_zero_or_one(left) && is_zero_or_one(right),
        Form::Binary(symbol, ..) => comparison_operator(symbol).is_some(),
        _ => false,
    }
}

impl Lowering<'_> {
    fn is_access(&self, term: &Term) -> bool {
        matches!(term.form, Form::Call(..)) || self.plain_location(term).is_some()
    }

    fn has_access(&self, term: &Term) -> bool {
        term.any(|part| self.is_access(part))
    }

    /// Refuses operands that C may evaluate in either order, if the order matters.
    fn check_sequenced(&self, left: &Term, right: &Term) -> Lowered<()> {
        let overwrites = |writer: &Term, reader: &Term| {
            writer
                .expected_names()
                .iter()
                .any(|name| reader.mentions(name))
        };
        match self.has_access(left) && self.has_access(right)
            || overwrites(left, right)
            || overwrites(right, left)
        {
            true => Err(
                unsupported(right.span, "two unsequenced accesses in one expression are")
                    .help("give each access a statement of its own"),
            ),
            false => Ok(()),
        }
    }

    /// Adds the steps of `target = term`.
    pub(super) fn lower_assignment(
        &mut self,
        target: VariableId,
        term: &Term,
        out: &mut Block,
    ) -> Lowered<()> {
        if let Some(location) = self.plain_location(term) {
            self.push_plain_access(location, Operation::Load, Some(target), term.span, out);
            return Ok(());
        }
        let action = match &term.form {
            Form::Call(callee, arguments) => {
                return self.lower_call(callee, arguments, Some(target), term.span, out);
            }
            _ if is_zero_or_one(term) => {
                assign_truth_value(target, self.lower_condition(term, out)?)
            }
            _ => assign(target, self.lower_integer(term, out)?),
        };
        self.push_step(vec![action], term.span, out);
        Ok(())
    }

    /// The value of `term` once the steps added to `out` have run.
    pub(super) fn lower_integer(&mut self, term: &Term, out: &mut Block) -> Lowered<Expr> {
        if is_zero_or_one(term) || self.is_access(term) {
            let result = self.new_temporary(term.span);
            return self
                .lower_assignment(result, term, out)
                .map(|()| Expr::Variable(result));
        }
        match &term.form {
            Form::Number(value) => Ok(Expr::Int(value.clone())),
            Form::Name(name) => self.lower_name(name, term.span),
            Form::Unary("*", _) => self.assigned_register(term).map(Expr::Variable),
            Form::Unary("-", inner) => Ok(Expr::Negate(Box::new(self.lower_integer(inner, out)?))),
            Form::Unary("&", _) => Err(unsupported(term.span, "pointers as values are")),
            Form::Binary(symbol @ ("+" | "-" | "*"), left, right) => {
                let (left, right) = self.lower_operands(left, right, out)?;
                lower_arithmetic(symbol, left, right, term.span)
            }
            // The usual way to write a false dependency.
            Form::Binary("^", left, right)
                if left.name().is_some() && left.name() == right.name() =>
            {
                self.lower_integer(left, out).map(|_| Expr::Int(Int::ZERO))
            }
            Form::Unary(symbol, _) | Form::Binary(symbol, ..) => Err(unsupported(
                term.span,
                &format!("the operator `{symbol}` on integers is"),
            )
            .help("arithmetic is `+`, `-` and multiplication by a constant")),
            Form::Conditional(..) => Err(unsupported(term.span, "the operator `?:` is")),
            Form::Call(..) => unreachable!("a call is assigned to a temporary"),
        }
    }

    /// Whether `term` is non-zero once the steps added to `out` have run.
    pub(super) fn lower_condition(&mut self, term: &Term, out: &mut Block) -> Lowered<Expr> {
        match &term.form {
            Form::Unary("!", inner) => Ok(self.lower_condition(inner, out)?.negated()),
            Form::Binary(symbol @ ("&&" | "||"), left, right) if self.has_access(right) => {
                self.lower_short_circuit(*symbol == "&&", left, right, out)
            }
            Form::Binary(symbol, left, right) if is_zero_or_one(term) => {
                if let Some(operator) = comparison_operator(symbol) {
                    let (left, right) = self.lower_operands(left, right, out)?;
                    return Ok(Expr::binary(operator, left, right));
                }
                if !matches!(*symbol, "&&" | "||") {
                    self.check_sequenced(left, right)?;
                }
                let (left, right) = (
                    self.lower_condition(left, out)?,
                    self.lower_condition(right, out)?,
                );
                Ok(match *symbol {
                    "&&" | "&" => Expr::And(vec![left, right]),
                    "||" | "|" => Expr::Or(vec![left, right]),
                    _ => Expr::binary(Operator::Iff, left, right).negated(),
                })
            }
            _ => self.lower_integer(term, out).map(is_non_zero),
        }
    }

    /// `left && right` or `left || right`, where `right` is evaluated only if it must be.
    fn lower_short_circuit(
        &mut self,
        and: bool,
        left: &Term,
        right: &Term,
        out: &mut Block,
    ) -> Lowered<Expr> {
        let (result, span) = (self.new_temporary(left.span), left.span);
        let first = self.lower_condition(left, out)?;
        self.push_step(vec![assign_truth_value(result, first)], span, out);
        let mut rest = Vec::new();
        let second = self.lower_condition(right, &mut rest)?;
        self.push_step(
            vec![assign_truth_value(result, second)],
            right.span,
            &mut rest,
        );
        let holds = is_non_zero(Expr::Variable(result));
        let condition = if and {
            holds.clone()
        } else {
            holds.clone().negated()
        };
        self.push_if(Test { condition, span }, rest, Vec::new(), out);
        Ok(holds)
    }

    fn lower_operands(
        &mut self,
        left: &Term,
        right: &Term,
        out: &mut Block,
    ) -> Lowered<(Expr, Expr)> {
        self.check_sequenced(left, right)?;
        Ok((
            self.lower_integer(left, out)?,
            self.lower_integer(right, out)?,
        ))
    }

    /// The register that the left side of an assignment stands for.
    pub(super) fn assigned_register(&mut self, term: &Term) -> Lowered<VariableId> {
        match &term.form {
            Form::Name(name) => self.register_named(name, term.span),
            Form::Unary("*", pointer) => {
                let name = self.function.pointee_name(pointer)?;
                self.names
                    .register_of_cell(self.function.number, name, term.span)
            }
            _ => Err(Diagnostic::error(
                term.span,
                "only a register can be assigned",
            )),
        }
    }

    /// The current thread's register called `name`, declared here if it is new.
    pub(super) fn register_named(&mut self, name: &str, span: Span) -> Lowered<VariableId> {
        if self.function.has_parameter(name) {
            return Err(unsupported(span, "pointers as values are"));
        }
        match self
            .names
            .find_or_declare(&Item::Register(self.function.number, name.into()), span)
        {
            Observable::Variable(id) => Ok(id),
            Observable::Location(_) => unreachable!("a register is a variable"),
        }
    }

    /// A new register for the value of a subexpression.
    pub(super) fn new_temporary(&mut self, span: Span) -> VariableId {
        self.names.new_register(self.function.number, "tmp", span)
    }

    fn lower_name(&mut self, name: &str, span: Span) -> Lowered<Expr> {
        let item = Item::Register(self.function.number, name.into());
        if self.function.has_parameter(name) || self.names.find(&item).is_some() {
            return self.register_named(name, span).map(Expr::Variable);
        }
        match name {
            "true" => Ok(Expr::Int(Int::ONE)),
            "false" => Ok(Expr::Int(Int::ZERO)),
            _ => Err(Diagnostic::error(span, format!("`{name}` is not declared"))),
        }
    }
}

fn lower_arithmetic(symbol: &str, left: Expr, right: Expr, span: Span) -> Lowered<Expr> {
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
