//! A call of one of C11's atomic operations: which it is, and its orders.

use super::tree::{Name, Term};
use super::{MODES, unsupported};
use crate::axiomatic::{Mode, Operator};
use crate::diagnostic::Diagnostic;

pub const CONSUME: &str = "memory_order_consume";

#[derive(Clone, Copy)]
pub enum Operation {
    Load,
    Store,
    Update(Operator),
    CompareExchange { is_weak: bool },
    Fence,
}

/// Each but the fence also has a form that ends in `_explicit`, and takes its orders.
const OPERATIONS: [(&str, Operation); 11] = [
    ("atomic_load", Operation::Load),
    ("atomic_store", Operation::Store),
    ("atomic_exchange", Operation::Update(Operator::Replace)),
    ("atomic_fetch_add", Operation::Update(Operator::Add)),
    ("atomic_fetch_sub", Operation::Update(Operator::Subtract)),
    ("atomic_fetch_and", Operation::Update(Operator::And)),
    ("atomic_fetch_or", Operation::Update(Operator::Or)),
    ("atomic_fetch_xor", Operation::Update(Operator::Xor)),
    (
        "atomic_compare_exchange_strong",
        Operation::CompareExchange { is_weak: false },
    ),
    (
        "atomic_compare_exchange_weak",
        Operation::CompareExchange { is_weak: true },
    ),
    ("atomic_thread_fence", Operation::Fence),
];

/// What an order is for, and the orders that C forbids there.
type Role = (&'static str, &'static [Mode]);

const READS_ONLY: &[Mode] = &[Mode::Release, Mode::AcquireRelease];

impl Operation {
    /// How many arguments come before the orders, and the role of each order.
    fn signature(self) -> (usize, &'static [Role]) {
        match self {
            Operation::Load => (1, &[("a load", READS_ONLY)]),
            Operation::Store => (
                2,
                &[(
                    "a store",
                    &[Mode::Consume, Mode::Acquire, Mode::AcquireRelease],
                )],
            ),
            Operation::Update(_) => (2, &[("an update", &[])]),
            Operation::CompareExchange { .. } => (
                3,
                &[
                    ("an update", &[]),
                    ("a failed compare-exchange", READS_ONLY),
                ],
            ),
            Operation::Fence => (0, &[("a fence", &[])]),
        }
    }
}

/// The operation that `callee` names, and whether its orders are among the arguments.
fn find_operation(callee: &Name) -> Result<(Operation, bool), Diagnostic> {
    let implicit = callee.text.strip_suffix("_explicit");
    let found = OPERATIONS
        .iter()
        .find(|(name, _)| *name == implicit.unwrap_or(&callee.text));
    match (found, implicit) {
        (Some((_, Operation::Fence)), None) => Ok((Operation::Fence, true)),
        (None, _) | (Some((_, Operation::Fence)), Some(_)) => {
            let names = OPERATIONS.map(|(name, _)| format!("`{name}`")).join(", ");
            let help = format!("the operations are {names}, and their `_explicit` forms");
            Err(unsupported(callee.span, &format!("`{}` is", callee.text)).help(help))
        }
        (Some((_, operation)), _) => Ok((*operation, implicit.is_some())),
    }
}

/// The operation, its order, and the order of a failure. The number of arguments is then right.
pub fn read_call(callee: &Name, arguments: &[Term]) -> Result<(Operation, [Mode; 2]), Diagnostic> {
    let (operation, is_explicit) = find_operation(callee)?;
    let (operands, roles) = operation.signature();
    let wanted = operands + if is_explicit { roles.len() } else { 0 };
    if arguments.len() != wanted {
        let message = format!(
            "`{}` takes {}",
            callee.text,
            crate::report::text::count(wanted, "argument")
        );
        return Err(Diagnostic::error(callee.span, message));
    }
    let mut modes = [Mode::SeqCst; 2];
    for (index, (order, role)) in arguments[operands..].iter().zip(roles).enumerate() {
        modes[index] = mode_named(order, *role)?;
    }
    Ok((operation, modes))
}

fn mode_named(order: &Term, (what, forbidden): Role) -> Result<Mode, Diagnostic> {
    let found = MODES.iter().find(|(name, _)| order.name() == Some(name));
    let &(name, mode) =
        found.ok_or_else(|| Diagnostic::error(order.span, "expected a memory order"))?;
    if forbidden.contains(&mode) {
        let allowed = MODES.iter().filter(|(_, mode)| !forbidden.contains(mode));
        let allowed: Vec<String> = allowed.map(|(name, _)| format!("`{name}`")).collect();
        let error = Diagnostic::error(order.span, format!("C forbids `{name}` on {what}"));
        return Err(error.help(format!("use one of {}", allowed.join(", "))));
    }
    Ok(mode)
}
