//! C statements to an outline's.

use super::term::{assign_truth_value, is_non_zero};
use super::{Lowered, Lowering};
use crate::litmus::tree::{self, Form, Term};
use crate::litmus::unsupported;
use crate::outline::{
    Action, Assertion, Command, Expr, Operation, Point, PointId, Statement, Test, ThreadId,
};
use crate::span::Span;

/// The statements made so far.
pub type Block = Vec<Statement>;

impl Lowering<'_> {
    /// Lowers what it can, and records an error for each statement that it cannot.
    pub(super) fn lower_block(&mut self, statements: &[tree::Statement]) -> Block {
        let mut out = Vec::new();
        for statement in statements {
            if let Err(error) = self.lower_statement(statement, &mut out) {
                self.errors.push(error);
            }
        }
        out
    }

    fn lower_statement(&mut self, statement: &tree::Statement, out: &mut Block) -> Lowered<()> {
        match statement {
            tree::Statement::Declare(name) => _ = self.register_named(&name.text, name.span)?,
            tree::Statement::Break(span) => return Err(unsupported(*span, "`break` is")),
            tree::Statement::Return(span) => return Err(unsupported(*span, "`return` is")),
            tree::Statement::Assign(place, value) => match self.plain_location(place) {
                Some(location) => {
                    let store = Operation::Store(self.lower_integer(value, out)?);
                    self.push_plain_access(location, store, None, place.span, out);
                }
                None => {
                    let target = self.assigned_register(place)?;
                    self.lower_assignment(target, value, out)?;
                }
            },
            tree::Statement::Evaluate(term) => match &term.form {
                Form::Call(callee, arguments) => {
                    self.lower_call(callee, arguments, None, term.span, out)?
                }
                _ => _ = self.lower_integer(term, out)?,
            },
            tree::Statement::If(test, then, otherwise) => {
                // The branches are lowered even if the test is refused, to report their errors too.
                let test = self.lower_test(test, out);
                let (then, otherwise) = (self.lower_block(then), self.lower_block(otherwise));
                self.push_if(test?, then, otherwise, out);
            }
            tree::Statement::While(test, body) if !body.is_empty() => {
                self.lower_while(test, body, out)?
            }
            // A `while` with no body only repeats its test, as a `do` with no body does.
            tree::Statement::While(test, body) | tree::Statement::DoWhile(body, test) => {
                let mut body = self.lower_block(body);
                let Test { condition, span } = self.lower_test(test, &mut body)?;
                self.push_skip_if_empty(&mut body, span);
                out.push(Statement::DoUntil {
                    body,
                    test: Test {
                        condition: negation_of(condition),
                        span,
                    },
                    invariant: self.new_point(span),
                });
            }
        }
        Ok(())
    }

    /// A `while` loop. If its test takes steps, they run before it and again after each round.
    fn lower_while(
        &mut self,
        term: &Term,
        body: &[tree::Statement],
        out: &mut Block,
    ) -> Lowered<()> {
        let (span, before) = (term.span, out.len());
        let mut condition = self.lower_condition(term, out)?;
        let mut body = self.lower_block(body);
        if out.len() > before {
            let again = self.new_temporary(span);
            self.push_step(vec![assign_truth_value(again, condition)], span, out);
            let next = self.lower_condition(term, &mut body)?;
            self.push_step(vec![assign_truth_value(again, next)], span, &mut body);
            condition = is_non_zero(Expr::Variable(again));
        }
        self.push_skip_if_empty(&mut body, span);
        let at = self.new_point(span);
        out.push(Statement::While {
            at,
            test: Test { condition, span },
            invariant: at,
            body,
        });
        Ok(())
    }

    fn lower_test(&mut self, term: &Term, out: &mut Block) -> Lowered<Test> {
        let condition = self.lower_condition(term, out)?;
        Ok(Test {
            condition,
            span: term.span,
        })
    }

    /// Adds an `if`.
    pub(super) fn push_if(
        &mut self,
        test: Test,
        mut then: Block,
        otherwise: Block,
        out: &mut Block,
    ) {
        self.push_skip_if_empty(&mut then, test.span);
        let at = self.new_point(test.span);
        out.push(Statement::If {
            at,
            test,
            then,
            otherwise,
        });
    }

    /// Puts a `skip` in an empty block.
    pub(super) fn push_skip_if_empty(&mut self, block: &mut Block, span: Span) {
        if block.is_empty() {
            self.push_step(Vec::new(), span, block);
        }
    }

    /// Adds one atomic step.
    pub(super) fn push_step(&mut self, actions: Vec<Action>, span: Span, out: &mut Block) {
        let (at, command) = (self.new_point(span), self.outline.commands.next_key());
        self.outline.commands.push(Command {
            thread: ThreadId::new(self.function.number),
            span,
            guard: None,
            actions,
        });
        out.push(Statement::Step { at, command });
    }

    /// A new point of the current thread.
    pub(super) fn new_point(&mut self, span: Span) -> PointId {
        self.outline.points.push_and_get_key(Point {
            thread: ThreadId::new(self.function.number),
            label: None,
            assertion: Assertion::missing(span),
        })
    }
}

/// The opposite condition, without a double negation.
fn negation_of(condition: Expr) -> Expr {
    match condition {
        Expr::Not(inner) => *inner,
        _ => condition.negated(),
    }
}
