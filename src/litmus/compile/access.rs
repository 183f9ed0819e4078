//! C11's atomic operations to instructions.

use super::{Compiled, Compiler};
use crate::axiomatic::{Instruction, Mode, Place, Register};
use crate::diagnostic::Diagnostic;
use crate::litmus::call::{CONSUME, Operation, read_call};
use crate::litmus::tree::{Form, Name, Term};
use crate::span::Span;

impl Compiler<'_> {
    /// The register with the call's value, if it has one.
    pub(super) fn compile_call(
        &mut self,
        callee: &Name,
        arguments: &[Term],
        span: Span,
    ) -> Compiled<Option<Register>> {
        let (operation, modes) = read_call(callee, arguments)?;
        for order in arguments
            .iter()
            .filter(|argument| argument.name() == Some(CONSUME))
        {
            let warning = Diagnostic::warning(order.span, format!("RC11 has no `{CONSUME}`"));
            let help =
                "as in herd7 it never synchronises, while compilers make it `memory_order_acquire`";
            self.warnings.push(warning.help(help));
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
        let cell = if let Form::Unary("&", register) = &arguments[1].form
            && let Some(name) = register.name()
        {
            Place::Register(self.register_named(name, register.span)?)
        } else {
            Place::Location(self.pointee(&arguments[1])?)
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
}
