//! C statements to instructions.

use super::{Compiled, Compiler};
use crate::axiomatic::{Instruction, Loop, Mode, Place};
use crate::diagnostic::Diagnostic;
use crate::litmus::condition::Item;
use crate::litmus::tree::{self, Form, Statement, Term};
use std::collections::BTreeSet;

/// Whether a loop's test comes before or after its body.
#[derive(PartialEq)]
enum TestAt {
    Start,
    End,
}

impl Compiler<'_> {
    /// Compiles what it can, and records an error for each statement that it cannot.
    pub(super) fn compile_block(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let Err(error) = self.compile_statement(statement) {
                self.errors.push(error);
            }
        }
    }

    fn compile_statement(&mut self, statement: &Statement) -> Compiled<()> {
        match statement {
            Statement::Declare(name) => _ = self.register_named(&name.text, name.span)?,
            Statement::Assign(place, value) => self.compile_assignment(place, value)?,
            Statement::Evaluate(term) => match &term.form {
                Form::Call(callee, arguments) => {
                    _ = self.compile_call(callee, arguments, term.span)?
                }
                _ => _ = self.compile_term(term)?,
            },
            Statement::If(test, then, otherwise) => {
                let to_otherwise = self.jump_unless(test);
                self.compile_block(then);
                let to_end = self.jump();
                self.land(to_otherwise);
                self.compile_block(otherwise);
                self.land(to_end);
            }
            Statement::While(test, body) => self.compile_loop(test, body, TestAt::Start),
            Statement::DoWhile(body, test) => self.compile_loop(test, body, TestAt::End),
            Statement::Break(span) => {
                let jump = self.jump();
                let outside = || Diagnostic::error(*span, "this `break` is in no loop");
                self.breaks.last_mut().ok_or_else(outside)?.push(jump);
            }
            Statement::Return(_) => {
                let jump = self.jump();
                self.returns.push(jump);
            }
        }
        Ok(())
    }

    fn compile_assignment(&mut self, place: &Term, value: &Term) -> Compiled<()> {
        match &place.form {
            Form::Name(name) => {
                let target = self.register_named(name, place.span)?;
                let result = self.compile_term(value)?;
                self.copy(target, result, value.span);
            }
            Form::Unary("*", pointer) => {
                let (location, value) = (self.pointee(pointer)?, self.compile_term(value)?);
                self.emit(
                    Instruction::Store {
                        location,
                        value,
                        mode: Mode::Plain,
                    },
                    place.span,
                );
            }
            _ => {
                return Err(Diagnostic::error(
                    place.span,
                    "only a register or `*x` can be assigned",
                ));
            }
        }
        Ok(())
    }

    /// A test that is refused still gives a jump, so that the errors of what it guards are found.
    fn jump_unless(&mut self, test: &Term) -> super::Jump {
        match self.compile_term(test) {
            Ok(value) => self.jump_if_zero(value),
            Err(error) => {
                self.errors.push(error);
                self.jump()
            }
        }
    }

    fn compile_loop(&mut self, test: &Term, body: &[Statement], test_at: TestAt) {
        let (index, first_event, start) =
            (self.program.loops.len(), self.new_register(), self.here());
        self.program.loops.push(Loop::default());
        self.emit(Instruction::StartRound(index, first_event), test.span);
        self.breaks.push(Vec::new());
        let early_exit = (test_at == TestAt::Start).then(|| self.jump_unless(test));
        self.compile_block(body);
        let exit = early_exit.unwrap_or_else(|| self.jump_unless(test));
        self.emit(Instruction::EndRound(index, first_event), test.span);
        let again = self.jump();
        self.aim(again, start);
        for jump in self.breaks.pop().into_iter().flatten().chain([exit]) {
            self.land(jump);
        }
        self.program.loops[index] = self.watch_names_in(test, body);
    }

    /// A round can change only what it names. Temporaries do not outlive their statement.
    fn watch_names_in(&mut self, test: &Term, body: &[Statement]) -> Loop {
        let mut names = BTreeSet::new();
        test.walk(&mut |term| names.extend(term.name()));
        tree::walk(body, &mut |term| names.extend(term.name()));
        let mut watch = Loop::default();
        for name in names {
            let item = match self.function.has_parameter(name) {
                true => Item::Location(name.into()),
                false => Item::Register(self.function.number, name.into()),
            };

            match self.places.get(&item).copied() {
                Some(Place::Location(x)) if self.is_shared(name) => watch.shared.push(x),
                Some(place) => watch.watched.push((place, self.new_register())),
                // Such as the name of a memory order.
                None => {}
            }
        }
        watch
    }
}
