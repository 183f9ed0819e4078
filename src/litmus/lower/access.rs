//! C11's atomic operations to the model's accesses.

use super::statement::Block;
use super::term::assign;
use super::{Lowered, Lowering};
use crate::diagnostic::Diagnostic;
use crate::explore::Observable;
use crate::litmus::condition::Item;
use crate::litmus::tree::{Form, Name, Term};
use crate::litmus::{order_name, unsupported};
use crate::outline::{
    Access, Action, CasOptions, Expr, Int, LocationRef, Operation, Operator, Order, VariableId,
};
use crate::span::Span;

/// The operations that the model has, with the number of arguments of each.
const OPERATIONS: [(&str, usize); 6] = [
    ("atomic_load_explicit", 2),
    ("atomic_store_explicit", 3),
    ("atomic_exchange_explicit", 3),
    ("atomic_fetch_add_explicit", 3),
    ("atomic_fetch_sub_explicit", 3),
    ("atomic_compare_exchange_strong_explicit", 5),
];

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
        check_callee(callee, arguments.len())?;
        let location = self.atomic_location(&arguments[0])?;
        let (operation, order, target) = match callee.text.as_str() {
            "atomic_load_explicit" => {
                let order =
                    allowed_order(&arguments[1], "a load", &[Order::Relaxed, Order::Acquire])?;
                let target = target.unwrap_or_else(|| self.new_temporary(span));
                (Operation::Load, order, Some(target))
            }
            "atomic_store_explicit" if target.is_some() => {
                return Err(Diagnostic::error(span, "a store has no value"));
            }
            "atomic_store_explicit" => {
                let order =
                    allowed_order(&arguments[2], "a store", &[Order::Relaxed, Order::Release])?;
                let value = self.lower_integer(&arguments[1], out)?;
                (Operation::Store(value), order, None)
            }
            "atomic_compare_exchange_strong_explicit" => {
                let actions = self.lower_compare_exchange(location, arguments, target, out)?;
                self.push_step(actions, span, out);
                return Ok(());
            }
            update => {
                let order = allowed_order(&arguments[2], "an update", &[Order::AcquireRelease])?;
                let operand = self.lower_integer(&arguments[1], out)?;
                let operation = match update {
                    "atomic_exchange_explicit" => Operation::Swap(operand),
                    "atomic_fetch_add_explicit" => Operation::FetchAdd(operand),
                    _ => Operation::FetchAdd(Expr::Negate(Box::new(operand))),
                };
                (operation, order, target)
            }
        };
        self.push_step(
            vec![Action::Access(Access {
                location,
                operation,
                order,
                target,
                cas: CasOptions::default(),
            })],
            span,
            out,
        );
        Ok(())
    }

    /// C's operation returns whether it succeeded, and on failure puts the value that it read
    /// where the expected one was.
    fn lower_compare_exchange(
        &mut self,
        location: LocationRef,
        arguments: &[Term],
        target: Option<VariableId>,
        out: &mut Block,
    ) -> Lowered<Vec<Action>> {
        let order = allowed_order(&arguments[3], "an update", &[Order::AcquireRelease])?;
        allowed_order(
            &arguments[4],
            "a failed compare-exchange",
            &[Order::Acquire],
        )?;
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
        let access = |read| {
            Action::Access(Access {
                location,
                operation,
                order,
                target: Some(read),
                cas: CasOptions::default(),
            })
        };
        // On success the value read is the expected one, so it can be stored in either case.
        let Some(target) = target else {
            return Ok(vec![access(expected)]);
        };
        let read = self.new_temporary(arguments[1].span);
        let result = |value| assign(target, Expr::Int(value));
        let success = Expr::binary(Operator::Equal, Expr::Variable(read), old);
        let failure = vec![assign(expected, Expr::Variable(read)), result(Int::ZERO)];
        Ok(vec![
            access(read),
            Action::If(success, vec![result(Int::ONE)], failure),
        ])
    }

    fn atomic_location(&self, pointer: &Term) -> Lowered<LocationRef> {
        let name = self.function.pointee_name(pointer)?;
        match self.names.declared(&Item::Location(name.into())) {
            Observable::Location(x) => Ok(x.into()),
            Observable::Variable(_) => {
                let what = format!("mixing atomic and non-atomic accesses to `{name}` is");
                let why = "a compare-exchange reads and writes its expected value non-atomically";
                Err(unsupported(pointer.span, &what).help(why))
            }
        }
    }
}

fn check_callee(callee: &Name, given: usize) -> Lowered<()> {
    let (name, span) = (callee.text.as_str(), callee.span);
    let is_default = |(known, _): &(&str, usize)| known.strip_suffix("_explicit") == Some(name);
    Err(match OPERATIONS.iter().find(|(known, _)| *known == name) {
        Some((_, wanted)) if *wanted == given => return Ok(()),
        Some((_, wanted)) => Diagnostic::error(span, format!("`{name}` takes {wanted} arguments")),
        None if name.ends_with("fence") => unsupported(span, &format!("the fence `{name}` is"))
            .help("an outline has no fences; `ogcert run` answers the test as it is"),
        None if OPERATIONS.iter().any(is_default) => unsupported(
            span,
            &format!("`{name}` means `memory_order_seq_cst`, which is"),
        )
        .help(format!("use `{name}_explicit` with a weaker order")),
        None if name.starts_with("atomic_compare_exchange_weak") => {
            unsupported(span, &format!("`{name}` may fail spuriously, which is"))
                .help("use `atomic_compare_exchange_strong_explicit`")
        }
        None => unsupported(span, &format!("`{name}` is")).help(format!(
            "the operations are {}",
            OPERATIONS.map(|(known, _)| format!("`{known}`")).join(", ")
        )),
    })
}

/// The one of `allowed` that `term` names, as the memory order of `what`.
fn allowed_order(term: &Term, what: &str, allowed: &[Order]) -> Lowered<Order> {
    let Some(name) = term.name() else {
        return Err(Diagnostic::error(term.span, "expected a memory order"));
    };
    allowed
        .iter()
        .copied()
        .find(|order| order_name(*order) == name)
        .ok_or_else(|| {
            let allowed: Vec<_> = allowed.iter().copied().map(order_name).collect();
            unsupported(term.span, &format!("`{name}` on {what} is")).help(format!(
                "in this model {what} is `{}`",
                allowed.join("` or `")
            ))
        })
}
