//! C11's atomic operations to instructions.

use super::{Compiled, Compiler};
use crate::axiomatic::{Instruction, Mode, Operator, Place, Register};
use crate::diagnostic::Diagnostic;
use crate::litmus::tree::{Form, Name, Term};
use crate::litmus::{MODES, unsupported};
use crate::span::Span;

#[derive(Clone, Copy)]
enum Operation {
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
fn find_operation(callee: &Name) -> Compiled<(Operation, bool)> {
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

impl Compiler<'_> {
    /// The register with the call's value, if it has one.
    pub(super) fn compile_call(
        &mut self,
        callee: &Name,
        arguments: &[Term],
        span: Span,
    ) -> Compiled<Option<Register>> {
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
            modes[index] = self.mode_named(order, *role)?;
        }
        let mode = modes[0];
        Ok(match operation {
            Operation::Fence => {
                self.emit(Instruction::Fence(mode), span);
                None
            }
            Operation::Load => {
                let location = self.pointee(&arguments[0])?;
                Some(self.load(location, mode, span))
            }
            Operation::Store => {
                let (location, value) = (
                    self.pointee(&arguments[0])?,
                    self.compile_term(&arguments[1])?,
                );
                self.emit(
                    Instruction::Store {
                        location,
                        value,
                        mode,
                    },
                    span,
                );
                None
            }
            Operation::Update(operator) => {
                let (location, operand) = (
                    self.pointee(&arguments[0])?,
                    self.compile_term(&arguments[1])?,
                );
                let target = self.new_register();
                self.emit(
                    Instruction::Update {
                        target,
                        location,
                        operator,
                        operand,
                        mode,
                    },
                    span,
                );
                Some(target)
            }
            Operation::CompareExchange { is_weak } => {
                Some(self.compile_compare_exchange(arguments, modes, is_weak, span)?)
            }
        })
    }

    /// C's operation returns whether it succeeded, and on failure puts the value that it read
    /// where the expected one was. In memory, both accesses to the expected value are plain.
    fn compile_compare_exchange(
        &mut self,
        arguments: &[Term],
        [success, failure]: [Mode; 2],
        is_weak: bool,
        span: Span,
    ) -> Compiled<Register> {
        let (location, cell_span) = (self.pointee(&arguments[0])?, arguments[1].span);
        let cell = match &arguments[1].form {
            Form::Unary("&", register) if let Some(name) = register.name() => {
                Place::Register(self.register_named(name, register.span)?)
            }
            _ => Place::Location(self.pointee(&arguments[1])?),
        };
        let desired = self.compile_term(&arguments[2])?;
        let expected = match cell {
            Place::Register(register) => register,
            Place::Location(cell) => self.load(cell, Mode::Plain, cell_span),
        };
        let (target, succeeded) = (self.new_register(), self.new_register());
        self.emit(
            Instruction::CompareExchange {
                target,
                succeeded,
                location,
                expected,
                desired,
                success,
                failure,
                is_weak,
            },
            span,
        );
        let on_failure = self.jump_if_zero(succeeded);
        let to_end = self.jump();
        self.land(on_failure);
        match cell {
            Place::Register(register) => self.copy(register, target, cell_span),
            Place::Location(location) => {
                self.emit(
                    Instruction::Store {
                        location,
                        value: target,
                        mode: Mode::Plain,
                    },
                    cell_span,
                );
            }
        }
        self.land(to_end);
        Ok(succeeded)
    }

    fn mode_named(&mut self, order: &Term, (what, forbidden): Role) -> Compiled<Mode> {
        let found = MODES.iter().find(|(name, _)| order.name() == Some(name));
        let &(name, mode) =
            found.ok_or_else(|| Diagnostic::error(order.span, "expected a memory order"))?;
        if forbidden.contains(&mode) {
            let allowed = MODES.iter().filter(|(_, mode)| !forbidden.contains(mode));
            let allowed: Vec<String> = allowed.map(|(name, _)| format!("`{name}`")).collect();
            let error = Diagnostic::error(order.span, format!("C forbids `{name}` on {what}"));
            return Err(error.help(format!("use one of {}", allowed.join(", "))));
        }
        if mode == Mode::Consume {
            let warning = Diagnostic::warning(order.span, format!("RC11 has no `{name}`"));
            let help =
                "as in herd7 it never synchronises, while compilers make it `memory_order_acquire`";
            self.warnings.push(warning.help(help));
        }
        Ok(mode)
    }
}
