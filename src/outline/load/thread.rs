//! The points of a thread: its assertions and labels, written or missing, and implicit `skip`s.

use super::rules::Control;
use super::{Checked, Loader, closing_brace};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Assertion, Command, Exclusion, Expr, Point, PointId, Statement, Test, ThreadId, Type,
};
use crate::span::Span;
use crate::syntax::tree::{self, Name, StatementKind};
use crate::syntax::{closest, limits};

/// What has been written since the last command.
#[derive(Default)]
struct Pending<'a> {
    label: Option<&'a Name>,
    assertion: Option<Assertion>,
}

impl<'a> Loader<'a> {
    /// Reads the body of a declared thread.
    pub(super) fn load_thread(&mut self, thread: ThreadId, block: &'a tree::Block) {
        let control = Control {
            thread,
            ghost: None,
            do_loops: 0,
        };
        let end = closing_brace(block);
        self.family = self.outline.threads[thread].family.as_ref().map(|_| thread);
        let (mut body, last) = self.sequence(block, None, control);
        if body.is_empty() {
            let assertion = last.assertion.clone();
            let label = None;
            body.push(self.implicit_skip(Pending { label, assertion }, end, thread));
        }
        let exit = self.add_point(last, end, thread);
        self.family = None;
        let thread = &mut self.outline.threads[thread];
        (thread.body, thread.exit) = (body, exit);
    }

    /// The statements of a block, and what stands after the last. `label` is on its first point.
    fn sequence(
        &mut self,
        block: &'a tree::Block,
        label: Option<&'a Name>,
        control: Control,
    ) -> (Vec<Statement>, Pending<'a>) {
        let mut statements = Vec::new();
        let assertion = None;
        let mut pending = Pending { label, assertion };
        for (index, statement) in block.node.iter().enumerate() {
            if pending.assertion.is_some() && starts_own_point(&block.node[index..]) {
                let pending = std::mem::take(&mut pending);
                statements.push(self.implicit_skip(pending, statement.span, control.thread));
            }
            match &statement.node {
                StatementKind::Label(name) => {
                    self.require_real(control, name.span, "a label");
                    if let Some(first) = pending.label.replace(name) {
                        let error = Diagnostic::error(name.span, "this point has two labels");
                        self.report(error.label(first.span, "the first"));
                    }
                }
                StatementKind::Assertion(formula) => {
                    pending.assertion = Some(self.assertion(formula, statement.span));
                }
                _ => {
                    let pending = std::mem::take(&mut pending);
                    statements.push(self.statement(statement, pending, control));
                }
            }
        }
        (statements, pending)
    }

    /// An inner block. If it would be empty and `filler` is given, it is `filler` and a `skip`.
    fn inner_block(
        &mut self,
        block: &'a tree::Block,
        label: Option<&'a Name>,
        filler: Option<Assertion>,
        control: Control,
    ) -> Vec<Statement> {
        let (mut statements, mut last) = self.sequence(block, label, control);
        if statements.is_empty() {
            last.assertion = last.assertion.or(filler);
        }
        if last.assertion.is_some() || last.label.is_some() {
            statements.push(self.implicit_skip(last, closing_brace(block), control.thread));
        }
        statements
    }

    /// Adds a point. A missing assertion is placed at `span`.
    fn add_point(&mut self, pending: Pending<'a>, span: Span, thread: ThreadId) -> PointId {
        let id = self.outline.points.next_key();
        self.outline.points.push(Point {
            thread,
            label: pending.label.map(|name| name.node.clone()),
            assertion: pending.assertion.unwrap_or(Assertion::missing(span)),
        });
        if let Some(name) = pending.label {
            let places = self.labels.entry(&name.node).or_default();
            match places.last() {
                Some(&(other, first)) if self.outline.points[other].thread == thread => {
                    let message = format!("the label `{}` stands twice in this thread", name.node);
                    self.report(Diagnostic::error(name.span, message).label(first, "first here"));
                }
                _ => places.push((id, name.span)),
            }
        }
        id
    }

    fn add_step(&mut self, at: PointId, command: Command) -> Statement {
        let command = self.outline.commands.push_and_get_key(command);
        Statement::Step { at, command }
    }

    /// An implicit `skip`, which has the place of the assertion before it.
    fn implicit_skip(&mut self, pending: Pending<'a>, span: Span, thread: ThreadId) -> Statement {
        let at = self.add_point(pending, span, thread);
        let command = Command::skip(thread, self.outline.points[at].assertion.span);
        self.add_step(at, command)
    }

    fn statement(
        &mut self,
        statement: &'a tree::Statement,
        pending: Pending<'a>,
        control: Control,
    ) -> Statement {
        let head = |test: &tree::Expr| Span {
            start: statement.span.start,
            end: test.span.end,
        };
        match &statement.node {
            StatementKind::If {
                test,
                then,
                otherwise,
            } => {
                let at = self.add_point(pending, head(test), control.thread);
                let (condition, control) = self.branch_condition(test, control);
                let span = test.span;
                Statement::If {
                    at,
                    test: Test { condition, span },
                    then: self.inner_block(
                        then,
                        None,
                        Some(Assertion::missing(then.span)),
                        control,
                    ),
                    otherwise: otherwise.as_ref().map_or(Vec::new(), |block| {
                        self.inner_block(block, None, None, control)
                    }),
                }
            }
            StatementKind::While(parts) => self.while_loop(parts, pending, control),
            StatementKind::DoUntil(parts) => self.do_loop(parts, pending.label, control),
            _ => {
                let at = self.add_point(pending, statement.span, control.thread);
                let command = self.command(statement, control);
                self.add_step(at, command)
            }
        }
    }

    /// The test and the invariant of a loop.
    fn loop_head(&mut self, parts: &'a tree::Loop, control: Control) -> (Test, Assertion) {
        let span = parts.test.span;
        self.require_real(control, span, "a loop, which may never end");
        let what = "the condition of a loop, which decides whether the thread goes on";
        let condition = self.real_operand(&parts.test, Type::Bool, control, what);
        let condition = condition.unwrap_or(Expr::Bool(true));
        let invariant = parts
            .invariant
            .as_ref()
            .map_or(Assertion::missing(span), |written| {
                self.assertion(&written.node, written.span)
            });
        (Test { condition, span }, invariant)
    }

    fn while_loop(
        &mut self,
        parts: &'a tree::Loop,
        mut pending: Pending<'a>,
        control: Control,
    ) -> Statement {
        let (test, assertion) = self.loop_head(parts, control);
        let before = pending
            .assertion
            .is_some()
            .then(|| self.add_point(std::mem::take(&mut pending), test.span, control.thread));
        pending.assertion = Some(assertion.clone());
        let invariant = self.add_point(pending, test.span, control.thread);
        Statement::While {
            at: before.unwrap_or(invariant),
            test,
            invariant,
            body: self.inner_block(&parts.body, None, Some(assertion), control),
        }
    }

    fn do_loop(
        &mut self,
        parts: &'a tree::Loop,
        label: Option<&'a Name>,
        mut control: Control,
    ) -> Statement {
        if control.do_loops == limits::DO_NESTING.most {
            let start = parts.body.span.start;
            let end = start + 1;
            self.report(limits::DO_NESTING.exceeded(Span { start, end }));
        }
        control.do_loops += 1;
        let (test, assertion) = self.loop_head(parts, control);
        let body = self.inner_block(&parts.body, label, Some(assertion.clone()), control);
        let (label, assertion) = (None, Some(assertion));
        let invariant = self.add_point(Pending { label, assertion }, test.span, control.thread);
        Statement::DoUntil {
            body,
            test,
            invariant,
        }
    }

    /// Adds an exclusion for each pair of labelled points in different threads.
    pub(super) fn add_exclusions(
        &mut self,
        labels: &[Name],
        span: Span,
        obligations: &mut usize,
    ) -> Checked<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        let distinct = labels.iter().filter(|label| seen.insert(&label.node));
        let found: Vec<_> = distinct.map(|label| self.points_labelled(label)).collect();
        let Ok(found) = found.into_iter().collect::<Checked<Vec<_>>>() else {
            return Ok(());
        };
        let mut points = found.concat();
        points.sort_unstable();
        let known = *obligations;
        let thread_of = |point: &PointId| self.outline.points[*point].thread;
        for (position, first) in points.iter().enumerate() {
            // Points are numbered thread by thread, so those of later threads are a suffix. Two
            // members of a family may also stand at its own points, and both at one.
            let later = match self.outline.threads[thread_of(first)].family {
                Some(_) => position,
                None => points.partition_point(|other| thread_of(other) <= thread_of(first)),
            };
            *obligations += points.len() - later;
            if *obligations > limits::OBLIGATIONS.most {
                return self.fail(limits::OBLIGATIONS.exceeded(span));
            }
            let pairs = points[later..].iter().map(|second| [*first, *second]);
            self.outline
                .exclusions
                .extend(pairs.map(|points| Exclusion { points, span }));
        }
        if *obligations == known {
            let error = Diagnostic::error(span, "this `exclusive` excludes nothing");
            self.report(error.help("name labels that stand in at least two threads"));
        }
        Ok(())
    }

    fn points_labelled(&mut self, label: &Name) -> Checked<Vec<PointId>> {
        if let Some(places) = self.labels.get(label.node.as_str()) {
            return Ok(places.iter().map(|(point, _)| *point).collect());
        }
        let name = &label.node;
        let known = self
            .labels
            .keys()
            .copied()
            .take_while(|_| !self.has_most_errors());
        let help = match closest(name, known) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!("label a point of a thread, as in `{name}: {{| P |}}`"),
        };
        self.fail(Diagnostic::error(label.span, format!("unknown label `{name}`")).help(help))
    }
}

/// Whether these statements cannot use an assertion that stands before them as their own.
fn starts_own_point(statements: &[tree::Statement]) -> bool {
    let mut kinds = statements.iter().map(|statement| &statement.node);
    match kinds.next() {
        Some(StatementKind::Assertion(_) | StatementKind::DoUntil(_)) => true,
        Some(StatementKind::Label(_)) => matches!(kinds.next(), Some(StatementKind::Assertion(_))),
        _ => false,
    }
}
