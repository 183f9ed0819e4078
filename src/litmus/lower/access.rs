//! C11's atomic operations and plain accesses to the model's.

use super::statement::Block;
use super::term::assign;
use super::{Lowered, Lowering};
use crate::axiomatic::{self, Mode};
use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::litmus::call::{self, CONSUME, read_call};
use crate::litmus::condition::Item;
use crate::litmus::tree::{Form, Name, Term};
use crate::litmus::unsupported;
use crate::outline::{
    Access, Action, CasOptions, Expr, Int, LocationId, Model, Operation, Operator, Order,
    VariableId,
};
use crate::span::Span;

impl Lowering<'_> {
    /// Adds the steps of a call, whose result goes to `target`.
    pub(super) fn lower_call(
        &mut self,
        callee: &Name,
        arguments: &[Term],
        target: Option<VariableId>,
        span: Span,
        out: &mut Block,
    ) -> Lowered<()> {
        let (operation, modes) = read_call(callee, arguments)?;
        let orders = [order_of(modes[0], span)?, order_of(modes[1], span)?];
        let (order, mut target) = (orders[0], target);
        let operation = match operation {
            call::Operation::Store | call::Operation::Fence if target.is_some() => {
                return Err(Diagnostic::error(
                    span,
                    format!("`{}` has no value", callee.text),
                ));
            }
            call::Operation::Fence => {
                // A relaxed fence does nothing.
                if order != Order::Relaxed {
                    self.outline.model = Model::Rc11;
                    self.push_step(vec![Action::Fence(order)], span, out);
                }
                return Ok(());
            }
            call::Operation::CompareExchange { is_weak } => {
                let actions =
                    self.lower_compare_exchange(arguments, orders, is_weak, target, out)?;
                self.push_step(actions, span, out);
                return Ok(());
            }
            call::Operation::Load => {
                target = target.or_else(|| Some(self.new_temporary(span)));
                Operation::Load
            }
            call::Operation::Store => Operation::Store(self.lower_integer(&arguments[1], out)?),
            call::Operation::Update(operator) => {
                let operand = self.lower_integer(&arguments[1], out)?;
                match operator {
                    axiomatic::Operator::Replace => Operation::Swap(operand),
                    axiomatic::Operator::Add => Operation::FetchAdd(operand),
                    axiomatic::Operator::Subtract => {
                        Operation::FetchAdd(Expr::Negate(Box::new(operand)))
                    }
                    _ => {
                        let error = unsupported(callee.span, &format!("`{}` is", callee.text));
                        return Err(error.help("an outline has no operations on bits"));
                    }
                }
            }
        };
        let location = self.atomic_location(&arguments[0])?;
        let access = self.access(location, operation, order, target, CasOptions::default());
        self.push_step(vec![access], span, out);
        Ok(())
    }

    /// The plain location that `term` dereferences, if it is such a term.
    pub(super) fn plain_location(&self, term: &Term) -> Option<LocationId> {
        let Form::Unary("*", pointer) = &term.form else {
            return None;
        };
        self.names
            .plain_location(self.function.pointee_name(pointer).ok()?)
    }

    /// Adds a load or store of a plain location.
    pub(super) fn push_plain_access(
        &mut self,
        location: LocationId,
        operation: Operation,
        target: Option<VariableId>,
        span: Span,
        out: &mut Block,
    ) {
        let access = self.access(
            location,
            operation,
            Order::Plain,
            target,
            CasOptions::default(),
        );
        self.push_step(vec![access], span, out);
    }

    /// An access. The model becomes RC11 if RC11-RAR has none like it.
    fn access(
        &mut self,
        location: LocationId,
        operation: Operation,
        order: Order,
        target: Option<VariableId>,
        cas: CasOptions,
    ) -> Action {
        let is_in_rar = match operation {
            Operation::Load | Operation::Store(_) => !matches!(order, Order::SeqCst | Order::Plain),
            _ => order == Order::AcquireRelease && cas == CasOptions::default(),
        };
        if !is_in_rar {
            self.outline.model = Model::Rc11;
        }
        Action::Access(Access {
            indices: Default::default(),
            location: location.into(),
            operation,
            order,
            target,
            cas,
        })
    }

    /// C's operation returns whether it succeeded, and on failure puts the value that it read
    /// where the expected one was.
    fn lower_compare_exchange(
        &mut self,
        arguments: &[Term],
        [order, failure]: [Order; 2],
        is_weak: bool,
        target: Option<VariableId>,
        out: &mut Block,
    ) -> Lowered<Vec<Action>> {
        let location = self.atomic_location(&arguments[0])?;
        let expected = match &arguments[1].form {
            Form::Unary("&", register) => self.assigned_register(register)?,
            _ => {
                let name = self.function.pointee_name(&arguments[1])?;
                self.names
                    .register_of_cell(self.function.number, name, arguments[1].span)?
            }
        };
        let (old, new) = (
            Expr::Variable(expected),
            self.lower_integer(&arguments[2], out)?,
        );
        let operation = Operation::CompareSwap {
            old: old.clone(),
            new,
        };

        let cas = CasOptions {
            failure: (failure != order.without_release()).then_some(failure),
            weak_flag: is_weak
                .then(|| self.names.new_flag(self.function.number, arguments[1].span)),
        };
        // On success the value read is the expected one, so it can be stored in either case.
        let Some(target) = target else {
            return Ok(vec![self.access(
                location,
                operation,
                order,
                Some(expected),
                cas,
            )]);
        };
        let read = self.new_temporary(arguments[1].span);
        let result = |value| assign(target, Expr::Int(value));
        let success = match cas.weak_flag {
            Some(flag) => Expr::Variable(flag),
            None => Expr::binary(Operator::Equal, Expr::Variable(read), old),
        };
        let failure = vec![assign(expected, Expr::Variable(read)), result(Int::ZERO)];
        Ok(vec![
            self.access(location, operation, order, Some(read), cas),
            Action::If(success, vec![result(Int::ONE)], failure),
        ])
    }

    fn atomic_location(&self, pointer: &Term) -> Lowered<LocationId> {
        let name = self.function.pointee_name(pointer)?;
        let why = match self.names.declared(&Item::Location(name.into())) {
            Observable::Location(x) if self.names.plain_location(name).is_none() => return Ok(x),
            Observable::Location(_) => "a location of an outline is either atomic or plain",
            Observable::Variable(_) => {
                "a compare-exchange reads and writes its expected value non-atomically"
            }
        };
        let what = format!("mixing atomic and non-atomic accesses to `{name}` is");
        Err(unsupported(pointer.span, &what).help(why))
    }
}

/// The order of an outline for one of C.
fn order_of(mode: Mode, span: Span) -> Lowered<Order> {
    Ok(match mode {
        Mode::Plain => Order::Plain,
        Mode::Relaxed => Order::Relaxed,
        Mode::Acquire => Order::Acquire,
        Mode::Release => Order::Release,
        Mode::AcquireRelease => Order::AcquireRelease,
        Mode::SeqCst => Order::SeqCst,
        Mode::Consume => {
            let error = unsupported(span, &format!("`{CONSUME}` is"));
            return Err(error.help("RC11 has no such order; use `memory_order_acquire`"));
        }
    })
}
