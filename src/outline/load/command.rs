//! One atomic step. Under `sc`, memory commands become assignments.

use super::cell::{Cell, Element};
use super::rules::Control;
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Access, AccessIndices, Action, CasOptions, Command, Expr, Operation, Operator, Order, Role,
    Type,
};
use crate::span::Span;
use crate::syntax::tree::{self, StatementKind, Update};

/// Where a part of a step stands, and the memory access that may have come before it.
#[derive(Clone, Copy)]
struct Path {
    control: Control,
    access: Option<Span>,
}

/// The registers that an access assigns.
#[derive(Default)]
struct Results {
    target: Option<Element>,
    flag: Option<Element>,
}

impl<'a> Loader<'a> {
    /// The step of a simple command, `atomic` or `await`.
    pub(super) fn command(&mut self, statement: &'a tree::Statement, control: Control) -> Command {
        let span = statement.span;
        let (guard, body) = match &statement.node {
            StatementKind::Await(guard, body) => {
                self.require_real(control, span, "an `await`");
                let what = "the condition of an `await`, which can block the thread";
                let guard = self.real_operand(guard, Type::Bool, control, what).ok();
                (guard, body.as_ref().map_or(&[][..], |body| &body.node))
            }
            _ => (None, std::slice::from_ref(statement)),
        };
        let access = None;
        let actions = self.actions(body, &mut Path { control, access });
        let fits = self.check_step_size(&actions, span);
        Command {
            thread: control.thread,
            span,
            guard,
            actions: fits.map_or(Vec::new(), |()| actions),
        }
    }

    fn actions(&mut self, statements: &'a [tree::Statement], path: &mut Path) -> Vec<Action> {
        let each = statements.iter().map(|part| self.action(part, path));
        each.flat_map(Result::unwrap_or_default).collect()
    }

    fn action(&mut self, statement: &'a tree::Statement, path: &mut Path) -> Checked<Vec<Action>> {
        let span = statement.span;
        let refused = match &statement.node {
            StatementKind::Skip => return Ok(Vec::new()),
            StatementKind::Atomic(body) => return Ok(self.actions(&body.node, path)),
            StatementKind::If {
                test,
                then,
                otherwise,
            } => {
                let (condition, control) = self.branch_condition(test, path.control);
                let [mut yes, mut no] = [Path { control, ..*path }; 2];
                let then = self.actions(&then.node, &mut yes);
                let otherwise = otherwise.as_ref().map_or(&[][..], |block| &block.node);
                let otherwise = self.actions(otherwise, &mut no);
                // What follows comes after the access of either branch.
                path.access = yes.access.or(no.access);
                return Ok(vec![Action::If(condition, then, otherwise)]);
            }
            StatementKind::Assign {
                target,
                order,
                value,
            } => return self.assign(target, *order, value, span, path),
            StatementKind::Read {
                target,
                order,
                location,
            } => return self.read(target, *order, location, span, path),
            StatementKind::Fence(order) => {
                self.check_fence(*order, span)?;
                self.require_real(path.control, span, "a fence");
                return self
                    .count_access(span, path)
                    .map(|()| vec![Action::Fence(*order)]);
            }
            StatementKind::Update {
                flag,
                target,
                operation,
                orders,
                location,
                operands,
            } => {
                let (source, target) =
                    self.source_and_target(location, target.as_ref(), path.control)?;
                let kind =
                    self.update_operation(*operation, &source, operands, span, path.control)?;
                let is_weak = *operation == Update::WeakCompareSwap;
                let flag = is_weak
                    .then(|| self.weak_flag(flag.as_ref(), span, path.control))
                    .transpose()?;
                return self.access(source, kind, orders, Results { target, flag }, span, path);
            }
            StatementKind::Label(_) => "a label",
            StatementKind::Assertion(_) => "an assertion",
            StatementKind::Await(..) => "an `await`",
            StatementKind::While(_) | StatementKind::DoUntil(_) => "a loop",
        };
        let error = Diagnostic::error(span, format!("{refused} cannot stand in an atomic block"));
        self.fail(error.help("the body of `atomic` or `await` is one step; move this outside it"))
    }

    fn assign(
        &mut self,
        target: &'a tree::Cell,
        order: Option<Order>,
        value: &'a tree::Expr,
        span: Span,
        path: &mut Path,
    ) -> Checked<Vec<Action>> {
        let (name, control) = (&target.name.node, path.control);
        let cell = self.resolve_cell(target, control)?;
        let ty = self.type_of(&cell);
        let (element, value) = match cell {
            Cell::Location(..) | Cell::Variable(_, Role::Field) => {
                let value = self.real_operand(value, ty, control, "a location")?;
                return self.access(
                    cell,
                    Operation::Store(value),
                    order.as_slice(),
                    Results::default(),
                    span,
                    path,
                );
            }
            Cell::Variable(_, Role::Constant) => {
                let message = format!("the constant `{name}` cannot be assigned");
                let error = Diagnostic::error(target.name.span, message);
                return self.fail(error.help("declare it with `local` or `aux`"));
            }
            Cell::Variable(..) if order.is_some() => {
                let what = if order == Some(Order::Release) {
                    "a write cannot release it"
                } else {
                    "it has no order"
                };
                let message = format!("`{name}` is not a location, so {what}");
                let error = Diagnostic::error(target.name.span, message);
                return self.fail(error.help("assign it with `:=`"));
            }
            Cell::Variable(element, Role::Ghost) => (element, self.operand(value, ty, control)?.0),
            Cell::Variable(element, Role::Register) => {
                self.require_real(control, span, "an assignment to a register");
                (
                    element,
                    self.real_operand(value, ty, control, "a register")?,
                )
            }
        };
        Ok(vec![Action::Assign(vec![element.assigned(value)])])
    }

    fn read(
        &mut self,
        target: &'a tree::Cell,
        order: Option<Order>,
        location: &'a tree::Cell,
        span: Span,
        path: &mut Path,
    ) -> Checked<Vec<Action>> {
        let (source, register) = self.source_and_target(location, Some(target), path.control)?;
        let ghost = register
            .as_ref()
            .filter(|element| self.outline.is_ghost(element.variable));
        match (&source, ghost) {
            (Cell::Location(..), Some(_)) => {
                let message = format!(
                    "the ghost `{}` cannot be the target of a read",
                    target.name.node
                );
                let help = "a read moves the thread's view, so it is part of the program; \
                            read into a register, and copy that in the same `atomic` block";
                self.fail(Diagnostic::error(target.name.span, message).help(help))
            }
            (Cell::Variable(field, _), Some(ghost)) => {
                Ok(vec![Action::Assign(vec![ghost.assigned(field.value())])])
            }
            (_, None) => self.access(
                source,
                Operation::Load,
                order.as_slice(),
                Results {
                    target: register,
                    flag: None,
                },
                span,
                path,
            ),
        }
    }

    fn update_operation(
        &mut self,
        operation: Update,
        source: &Cell,
        operands: &'a [tree::Expr],
        span: Span,
        control: Control,
    ) -> Checked<Operation> {
        let ty = self.type_of(source);
        let mut operand = |at: usize| self.real_operand(&operands[at], ty, control, "a location");
        match operation {
            Update::Swap => operand(0).map(Operation::Swap),
            Update::FetchAdd if ty == Type::Int => operand(0).map(Operation::FetchAdd),
            Update::FetchAdd => self.fail(Diagnostic::error(span, "`faa` cannot add to a boolean")),
            Update::CompareSwap | Update::WeakCompareSwap => {
                let (old, new) = (operand(0), operand(1));
                Ok(Operation::CompareSwap {
                    old: old?,
                    new: new?,
                })
            }
        }
    }

    fn access(
        &mut self,
        cell: Cell,
        kind: Operation,
        orders: &[Order],
        Results { target, flag }: Results,
        span: Span,
        path: &mut Path,
    ) -> Checked<Vec<Action>> {
        self.require_real(path.control, span, "a memory access");
        let weak_memory = match cell {
            Cell::Location(x, _) => Some(x),
            Cell::Variable(..) => None,
        };
        let (order, ty) = (
            self.order_of(weak_memory, &kind, orders, span)?,
            self.type_of(&cell),
        );
        let (location, index) = match cell {
            Cell::Location(location, index) => (location, index),
            Cell::Variable(field, _) => {
                return Ok(access_as_assignments(&field, ty, kind, target.as_ref()));
            }
        };
        let [(target, at_target), (flag, at_flag)] =
            [target, flag].map(|result| result.map(|one| (one.variable, one.indices)).unzip());
        let indices = AccessIndices {
            location: index,
            target: at_target.unwrap_or_default(),
            flag: at_flag.unwrap_or_default(),
        };
        self.count_access(span, path)?;
        let cas = CasOptions {
            failure: orders
                .get(1)
                .copied()
                .filter(|failure| *failure != order.without_release()),
            weak_flag: flag,
        };
        Ok(vec![Action::Access(Access {
            location: location.into(),
            operation: kind,
            order,
            target,
            cas,
            indices,
        })])
    }

    /// Checks that this is the first access or fence of its path.
    fn count_access(&mut self, span: Span, path: &mut Path) -> Checked<()> {
        let Some(first) = path.access.replace(span) else {
            return Ok(());
        };
        let help = format!(
            "under `{}` a step makes one; split the block, or use `swap`, `faa` or `cas`",
            self.outline.model.name()
        );
        let error = Diagnostic::error(span, "this block makes two memory accesses")
            .label(first, "the first")
            .label(span, "the second");
        self.fail(error.help(help))
    }

    /// The register that says whether `cas_weak` wrote.
    fn weak_flag(
        &mut self,
        flag: Option<&'a tree::Cell>,
        span: Span,
        control: Control,
    ) -> Checked<Element> {
        self.require_rc11(span, "`cas_weak`")?;
        if let Some(written) = flag
            && let Cell::Variable(element, Role::Register) = self.resolve_cell(written, control)?
            && self.outline.variables[element.variable].ty == Type::Bool
        {
            return Ok(element);
        }
        let error = Diagnostic::error(
            flag.map_or(span, |written| written.name.span),
            "`cas_weak` first assigns a boolean register, which says whether it wrote",
        );
        self.fail(
            error.help("declare `local ok: bool;`, and write `ok, r <- cas_weak(x, old, new);`"),
        )
    }
}

/// What a memory command does to a plain field of type `ty`.
fn access_as_assignments(
    field: &Element,
    ty: Type,
    kind: Operation,
    target: Option<&Element>,
) -> Vec<Action> {
    let current = || field.value();
    let load = || {
        Vec::from_iter(target.map(|register| Action::Assign(vec![register.assigned(current())])))
    };
    let exchange = |value: Expr| {
        let stored = field.assigned(value);
        match target {
            // The operand or the index means the register's old value, so both must be assigned at once.
            Some(register)
                if stored
                    .1
                    .any(&|part| *part == Expr::Variable(register.variable)) =>
            {
                vec![Action::Assign(vec![register.assigned(current()), stored])]
            }
            _ => [load(), vec![Action::Assign(vec![stored])]].concat(),
        }
    };
    match kind {
        Operation::Load => load(),
        Operation::Store(value) | Operation::Swap(value) => exchange(value),
        Operation::FetchAdd(amount) => exchange(Expr::binary(Operator::Add, current(), amount)),
        Operation::CompareSwap { old, new } => {
            let equal = match ty {
                Type::Int => Operator::Equal,
                Type::Bool => Operator::Iff,
            };
            let expected = Expr::binary(equal, current(), old);
            vec![Action::If(expected, exchange(new), load())]
        }
    }
}
