//! The assertions and statements of each member.

use super::formula::Expander;
use super::{Bias, Unroller, Unrolling};
use crate::outline::{Assertion, Bounds, Exclusion, Point, PointId, Statement, Test, ThreadId};
use crate::span::Span;
use crate::syntax::limits;

impl Unroller<'_> {
    /// Runs `work` on the text of `member` at `span`, within the limit on terms.
    pub fn expand<T>(
        &mut self,
        member: Option<ThreadId>,
        span: Span,
        work: impl FnOnce(&mut Expander) -> super::formula::Expanded<T>,
    ) -> Unrolling<T> {
        let mut expander = Expander::new(self.source, &self.result, member, self.terms);
        let value = work(&mut expander).map_err(|_| limits::EXPANSION.exceeded(span))?;
        let is_cut_short = expander.is_cut_short;
        self.terms = expander.terms;
        self.result.cut_short = self.result.cut_short.or(is_cut_short.then_some(span));
        Ok(value)
    }

    fn assertion(
        &mut self,
        assertion: &Assertion,
        member: Option<ThreadId>,
        bias: Bias,
    ) -> Unrolling<Assertion> {
        let formula = self.expand(member, assertion.span, |expander| {
            expander.assertion(&assertion.formula, bias)
        })?;
        Ok(Assertion {
            formula,
            ..*assertion
        })
    }

    pub fn unroll_text(&mut self) -> Unrolling<()> {
        let source = self.source;
        self.result.outline.pre = self.assertion(&source.pre, None, Bias::Pessimistic)?;
        self.result.outline.post = self.assertion(&source.post, None, Bias::Optimistic)?;
        self.result.outline.invariant =
            self.assertion(&source.invariant, None, Bias::Optimistic)?;
        for (id, thread) in source.threads.iter_enumerated() {
            for member in self.result.members[id].clone() {
                self.unroll_member(id, member)?;
                let (body, exit) = (
                    self.block(&thread.body, member)?,
                    self.result.points[&(thread.exit, member)],
                );
                let thread = &mut self.result.outline.threads[member];
                (thread.body, thread.exit) = (body, exit);
            }
        }
        for Exclusion { points, span } in &source.exclusions {
            let result = &mut self.result;
            let [firsts, seconds] =
                points.map(|point| &result.members[source.points[point].thread]);
            let pairs = firsts
                .iter()
                .flat_map(|first| seconds.iter().map(move |second| (*first, *second)));
            // At one point, a pair of members is the same either way round.
            for (first, second) in pairs.filter(|(a, b)| {
                if points[0] == points[1] {
                    a < b
                } else {
                    a != b
                }
            }) {
                if result.outline.exclusions.len() >= limits::OBLIGATIONS.most {
                    return Err(limits::OBLIGATIONS.exceeded(*span));
                }
                let points = [
                    result.points[&(points[0], first)],
                    result.points[&(points[1], second)],
                ];
                result.outline.exclusions.push(Exclusion {
                    points,
                    span: *span,
                });
            }
        }
        Ok(())
    }

    /// Copies the points of `thread` and their bounds.
    fn unroll_member(&mut self, thread: ThreadId, member: ThreadId) -> Unrolling<()> {
        let source = self.source;
        for (id, point) in source
            .points
            .iter_enumerated()
            .filter(|(_, point)| point.thread == thread)
        {
            let assertion = self.assertion(&point.assertion, Some(member), Bias::Optimistic)?;
            let new = self.result.outline.points.push_and_get_key(Point {
                thread: member,
                label: point.label.clone(),
                assertion,
            });
            self.result.points.insert((id, member), new);
            for (index, bounds) in source.bounds_at(id) {
                let condition = self.expand(Some(member), bounds.span, |expander| {
                    expander.formula(&bounds.condition, Bias::Optimistic)
                })?;
                self.result
                    .bounds
                    .insert((index, member), self.result.outline.bounds.len());
                self.result.outline.bounds.push(Bounds {
                    point: new,
                    condition,
                    ..*bounds
                });
            }
        }
        Ok(())
    }

    fn block(&mut self, block: &[Statement], member: ThreadId) -> Unrolling<Vec<Statement>> {
        block
            .iter()
            .map(|statement| self.statement(statement, member))
            .collect()
    }

    fn statement(&mut self, statement: &Statement, member: ThreadId) -> Unrolling<Statement> {
        let point =
            |unroller: &Self, original: &PointId| unroller.result.points[&(*original, member)];
        Ok(match statement {
            Statement::Step { at, command } => {
                let original = &self.source.commands[*command];
                let copy = self.expand(Some(member), original.span, |expander| {
                    expander.command(original, member)
                })?;
                let new = self.result.outline.commands.push_and_get_key(copy);
                self.result.commands.insert((*command, member), new);
                Statement::Step {
                    at: point(self, at),
                    command: new,
                }
            }
            Statement::If {
                at,
                test,
                then,
                otherwise,
            } => Statement::If {
                at: point(self, at),
                test: self.test(test, member)?,
                then: self.block(then, member)?,
                otherwise: self.block(otherwise, member)?,
            },
            Statement::While {
                at,
                test,
                invariant,
                body,
            } => Statement::While {
                at: point(self, at),
                test: self.test(test, member)?,
                invariant: point(self, invariant),
                body: self.block(body, member)?,
            },
            Statement::DoUntil {
                body,
                test,
                invariant,
            } => Statement::DoUntil {
                body: self.block(body, member)?,
                test: self.test(test, member)?,
                invariant: point(self, invariant),
            },
        })
    }

    /// The bias matters only where the test is cut short, or breaks its bounds.
    fn test(&mut self, test: &Test, member: ThreadId) -> Unrolling<Test> {
        let (condition, is_cut_short) = self.expand(Some(member), test.span, |expander| {
            Ok((
                expander.formula(&test.condition, Bias::Pessimistic)?,
                expander.is_cut_short,
            ))
        })?;
        self.result.inexact_test = self
            .result
            .inexact_test
            .or(is_cut_short.then_some(test.span));
        Ok(Test {
            condition,
            span: test.span,
        })
    }
}
