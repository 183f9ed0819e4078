//! C statements to an outline's.

use super::term::{flag, non_zero};
use super::{Lowered, Lowering, missing};
use crate::litmus::tree::{self, Form, Term};
use crate::outline::{Action, Command, Expr, Point, PointId, Statement, Test, ThreadId};
use crate::span::Span;

/// The statements made so far.
pub type Block = Vec<Statement>;

impl Lowering<'_> {
    /// Lowers what it can, and records an error for each statement that it cannot.
    pub(super) fn block(&mut self, statements: &[tree::Statement]) -> Block {
        let mut out = Vec::new();
        for statement in statements {
            if let Err(error) = self.statement(statement, &mut out) {
                self.errors.push(error);
            }
        }
        out
    }

    fn statement(&mut self, statement: &tree::Statement, out: &mut Block) -> Lowered<()> {
        match statement {
            tree::Statement::Declare(name) => _ = self.register(&name.text, name.span)?,
            tree::Statement::Assign(place, value) => {
                let target = self.place(place)?;
                self.assign(target, value, out)?;
            }
            tree::Statement::Evaluate(term) => match &term.form {
                Form::Call(callee, arguments) => {
                    self.call(callee, arguments, None, term.span, out)?
                }
                _ => _ = self.integer(term, out)?,
            },
            tree::Statement::If(test, then, otherwise) => {
                let test = self.test(test, out);
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                self.branch(test?, then, otherwise, out);
            }
            tree::Statement::While(test, body) if !body.is_empty() => {
                self.repeat(test, body, out)?
            }
            tree::Statement::While(test, body) | tree::Statement::DoWhile(body, test) => {
                let mut body = self.block(body);
                let Test { condition, span } = self.test(test, &mut body)?;
                self.fill(&mut body, span);
                out.push(Statement::DoUntil {
                    body,
                    test: Test {
                        condition: opposite(condition),
                        span,
                    },
                    invariant: self.point(span),
                });
            }
        }
        Ok(())
    }

    /// A `while` loop. If its test takes steps, they run before it and again after each round.
    fn repeat(&mut self, term: &Term, body: &[tree::Statement], out: &mut Block) -> Lowered<()> {
        let (span, before) = (term.span, out.len());
        let mut condition = self.truth(term, out)?;
        let mut body = self.block(body);
        if out.len() > before {
            let again = self.temporary(span);
            self.step(vec![flag(again, condition)], span, out);
            let next = self.truth(term, &mut body)?;
            self.step(vec![flag(again, next)], span, &mut body);
            condition = non_zero(Expr::Variable(again));
        }
        self.fill(&mut body, span);
        let at = self.point(span);
        out.push(Statement::While {
            at,
            test: Test { condition, span },
            invariant: at,
            body,
        });
        Ok(())
    }

    fn test(&mut self, term: &Term, out: &mut Block) -> Lowered<Test> {
        let condition = self.truth(term, out)?;
        Ok(Test {
            condition,
            span: term.span,
        })
    }

    /// Adds an `if`.
    pub(super) fn branch(
        &mut self,
        test: Test,
        mut then: Block,
        otherwise: Block,
        out: &mut Block,
    ) {
        self.fill(&mut then, test.span);
        let at = self.point(test.span);
        out.push(Statement::If {
            at,
            test,
            then,
            otherwise,
        });
    }

    /// Puts a `skip` in an empty block.
    pub(super) fn fill(&mut self, block: &mut Block, span: Span) {
        if block.is_empty() {
            self.step(Vec::new(), span, block);
        }
    }

    /// Adds one atomic step.
    pub(super) fn step(&mut self, actions: Vec<Action>, span: Span, out: &mut Block) {
        let (at, command) = (self.point(span), self.outline.commands.next_key());
        self.outline.commands.push(Command {
            thread: ThreadId::new(self.function.number),
            span,
            guard: None,
            actions,
        });
        out.push(Statement::Step { at, command });
    }

    /// A new point of the current thread.
    pub(super) fn point(&mut self, span: Span) -> PointId {
        self.outline.points.push_and_get_key(Point {
            thread: ThreadId::new(self.function.number),
            label: None,
            assertion: missing(span),
        })
    }
}

fn opposite(condition: Expr) -> Expr {
    match condition {
        Expr::Not(inner) => *inner,
        _ => condition.negated(),
    }
}
