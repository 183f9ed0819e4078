//! The rules on who may use a variable, on ghosts, and on the size of a step and of an outline.

use super::expr::{Context, Place};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{Action, Expr, IdVec, Operator, Role, ThreadId, Type, VariableId};
use crate::span::Span;
use crate::syntax::{limits, tree};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// A mention of a ghost variable.
pub type Ghost = (VariableId, Span);

/// Where a command stands.
#[derive(Clone, Copy)]
pub struct Control {
    pub thread: ThreadId,
    /// A ghost in the condition of an enclosing `if`.
    pub ghost: Option<Ghost>,
    /// The number of enclosing `do` loops.
    pub do_loops: usize,
}

const GHOSTS: &str = "deleting every `aux` variable must leave the same program; \
                      declare it with `local` if the program needs it";

impl<'a> Loader<'a> {
    /// An expression in a command, and the first ghost that it mentions.
    pub(super) fn operand(
        &mut self,
        expr: &'a tree::Expr,
        ty: Type,
        control: Control,
    ) -> Checked<(Expr, Option<Ghost>)> {
        self.in_command(control, |loader, context| {
            loader.expr_of_type(expr, ty, context)
        })
    }

    /// What `read` makes of a part of a command, and the first ghost that it mentions.
    pub(super) fn in_command<T>(
        &mut self,
        control: Control,
        read: impl FnOnce(&mut Self, &Context<'a, '_>) -> Checked<T>,
    ) -> Checked<(T, Option<Ghost>)> {
        let reads = RefCell::default();
        let value = read(self, &Context::new(Place::Command(&reads)));
        let reads = reads.into_inner();
        for &(variable, span) in &reads {
            self.claim_register(variable, span, control.thread);
        }
        let is_ghost = |(id, _): &Ghost| self.outline.variables[*id].role == Role::Ghost;
        Ok((value?, reads.into_iter().find(is_ghost)))
    }

    /// An expression that decides `what`, a part of the real program, and so mentions no ghost.
    pub(super) fn real_operand(
        &mut self,
        expr: &'a tree::Expr,
        ty: Type,
        control: Control,
        what: &str,
    ) -> Checked<Expr> {
        let (value, ghost) = self.operand(expr, ty, control)?;
        self.refuse_ghost(ghost, what).map(|()| value)
    }

    /// Checks that no ghost decides `what`, a part of the real program.
    pub(super) fn refuse_ghost(&mut self, ghost: Option<Ghost>, what: &str) -> Checked<()> {
        let Some((ghost, span)) = ghost else {
            return Ok(());
        };
        let name = &self.outline.variables[ghost].name;
        let error = Diagnostic::error(span, format!("the ghost `{name}` flows into {what}"));
        self.fail(error.help(GHOSTS))
    }

    /// The condition of an `if`, and the control within its branches.
    pub(super) fn branch_condition(
        &mut self,
        test: &'a tree::Expr,
        control: Control,
    ) -> (Expr, Control) {
        let checked = self.operand(test, Type::Bool, control);
        let (condition, ghost) = checked.unwrap_or((Expr::Bool(true), None));
        let ghost = control.ghost.or(ghost);
        (condition, Control { ghost, ..control })
    }

    /// Checks that no ghost decides whether `what`, a part of the real program, runs.
    pub(super) fn require_real(&mut self, control: Control, span: Span, what: &str) {
        if let Some((ghost, guard)) = control.ghost {
            let name = &self.outline.variables[ghost].name;
            let error = Diagnostic::error(guard, format!("the ghost `{name}` controls {what}"));
            let error = error.label(span, "whether this runs depends on it");
            self.report(error.help(GHOSTS));
        }
    }

    /// Notes that a command of `thread` uses a variable. A register belongs to one thread.
    pub(super) fn claim_register(&mut self, id: VariableId, span: Span, thread: ThreadId) {
        let variable = &self.outline.variables[id];
        if variable.role != Role::Register {
            return;
        }
        let (owner, first) = *self.owners.entry(id).or_insert((thread, span));
        if owner != thread {
            let [owner, other] = [owner, thread].map(|id| self.outline.threads[id].name());
            let message = format!("the register `{}` is used by two threads", variable.name);
            let error = Diagnostic::error(span, message)
                .label(first, format!("thread {owner} uses it here"))
                .label(span, format!("thread {other} uses it here"))
                .help("give each thread its own register, or declare it with `shared` or `aux`");
            self.report(error);
            self.owners.insert(id, (thread, span));
        }
    }

    /// Checks the number of paths through one step, and the size of the values that it computes.
    pub(super) fn check_step_size(&mut self, actions: &[Action], span: Span) -> Checked<()> {
        if Action::paths_through(actions) > limits::PATHS.most {
            return self.fail(limits::PATHS.exceeded(span));
        }
        let mut shapes = FxHashMap::default();
        bound_assigned_values(actions, &mut shapes);
        if shapes.values().any(|s| s.depth > 4 * limits::NESTING.most) {
            return self.fail(limits::NESTING.exceeded(span));
        }
        if shapes.values().any(|s| s.degree > limits::DEGREE.most) {
            return self.fail(limits::DEGREE.exceeded(span));
        }
        self.count_terms(shapes.values().map(|s| s.size).max().unwrap_or(0), span)
    }

    /// The number of obligations other than those of `exclusive`, if they are within the limits.
    pub(super) fn count_obligations(&mut self) -> Checked<usize> {
        let outline = &self.outline;
        let mut steps: IdVec<ThreadId, usize> = vec![0; outline.threads.len()].into();
        outline
            .commands
            .iter()
            .for_each(|command| steps[command.thread] += 1);
        let others = |thread: ThreadId| match outline.threads[thread].family {
            Some(_) => outline.commands.len(),
            None => outline.commands.len() - steps[thread],
        };
        let interference = outline.points.iter().map(|point| others(point.thread));
        let own = outline
            .threads
            .iter()
            .map(|thread| 1 + thread.edges().len());
        let count = interference.chain(own).fold(1, usize::saturating_add);
        if count > limits::OBLIGATIONS.most {
            return self.fail(limits::OBLIGATIONS.exceeded(self.outline.post.span));
        }
        // An assertion stands in about two obligations for each step of another thread.
        let size = |formula: &Expr| shape_of(formula, &FxHashMap::default()).size;
        let invariant = size(&outline.invariant.formula);
        let work = outline.points.iter().map(|point| {
            let terms = invariant + size(&point.assertion.formula);
            terms.saturating_mul(2 * (1 + others(point.thread)))
        });
        match work.fold(0, usize::saturating_add) > limits::WORK.most {
            true => self.fail(limits::WORK.exceeded(self.outline.post.span)),
            false => Ok(count),
        }
    }
}

/// A bound on a value once it is written in terms of the state before the step.
#[derive(Clone, Copy, Default)]
struct Shape {
    size: usize,
    depth: usize,
    /// As a polynomial.
    degree: usize,
}

fn shape_of(expr: &Expr, shapes: &FxHashMap<VariableId, Shape>) -> Shape {
    let leaf = Shape {
        size: 1,
        depth: 1,
        degree: 0,
    };
    if let Expr::Variable(id) = expr {
        let unassigned = Shape { degree: 1, ..leaf };
        return shapes.get(id).copied().unwrap_or(unassigned);
    }
    let parts = expr.children().map(|child| shape_of(child, shapes));
    parts.fold(leaf, |whole, part| Shape {
        size: whole.size.saturating_add(part.size),
        depth: whole.depth.max(part.depth + 1),
        degree: match expr {
            Expr::Binary(Operator::Multiply, ..) => whole.degree.saturating_add(part.degree),
            _ => whole.degree.max(part.degree),
        },
    })
}

/// The degree of an expression as a polynomial.
pub fn degree_of(expr: &Expr) -> usize {
    shape_of(expr, &FxHashMap::default()).degree
}

/// Bounds what `actions` assign. Running both branches in turn bounds either of them.
fn bound_assigned_values(actions: &[Action], shapes: &mut FxHashMap<VariableId, Shape>) {
    for action in actions {
        match action {
            Action::Assign(assignments) => {
                for (target, value) in assignments {
                    let new = shape_of(value, shapes);
                    let old = shapes.entry(*target).or_default();
                    (old.size, old.depth) = (old.size.max(new.size), old.depth.max(new.depth));
                    // A branch may leave the variable as it was.
                    old.degree = old.degree.max(new.degree).max(1);
                }
            }
            Action::If(_, then, otherwise) => {
                bound_assigned_values(then, shapes);
                bound_assigned_values(otherwise, shapes);
            }
            Action::Access(_) | Action::Fence(_) => {}
        }
    }
}
