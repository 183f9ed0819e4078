//! A thread's statements in the part of C that herd7 reads.

use super::{Writer, Written, inexpressible};
use crate::litmus::order_name;
use crate::outline::{
    Access, Action, Expr, Operation, Operator, Order, Role, Statement, ThreadId, Type,
};

type Lines = Vec<String>;

impl Writer<'_> {
    /// The lines of thread `t` for `statements`.
    pub(super) fn statement_lines(
        &mut self,
        t: ThreadId,
        statements: &[Statement],
    ) -> Written<Lines> {
        let mut lines = Vec::new();
        for statement in statements {
            lines.extend(match statement {
                Statement::Step { command, .. } => {
                    let command = &self.outline.commands[*command];
                    if command.guard.is_some() {
                        return Err(inexpressible(command.span, "`await`"));
                    }
                    self.action_lines(t, &command.actions)
                }
                Statement::If {
                    test,
                    then,
                    otherwise,
                    ..
                } => {
                    let (then, otherwise) = (
                        self.statement_lines(t, then)?,
                        self.statement_lines(t, otherwise)?,
                    );
                    self.if_lines(t, &test.condition, then, otherwise)
                }
                Statement::While { test, .. } | Statement::DoUntil { test, .. } => {
                    let error = inexpressible(test.span, "a loop");
                    return Err(error.help("herd7 would only unroll it a few times"));
                }
            });
        }
        Ok(lines)
    }

    /// Registers are private, so the parts of an atomic block can run one by one.
    fn action_lines(&mut self, t: ThreadId, actions: &[Action]) -> Lines {
        let mut lines = Vec::new();
        for action in actions {
            match action {
                Action::Fence(order) => {
                    lines.push(format!("atomic_thread_fence({});", order_name(*order)))
                }
                Action::Assign(assignments) => {
                    for (target, value) in assignments {
                        if !self.is_ghost(*target) {
                            let name = self.register_name(t, *target);
                            lines.push(format!("{name} = {};", self.c_expression(t, value)));
                        }
                    }
                }
                Action::Access(access) => lines.extend(self.access_lines(t, access)),
                Action::If(condition, then, otherwise) => {
                    let (then, otherwise) =
                        (self.action_lines(t, then), self.action_lines(t, otherwise));
                    lines.extend(self.if_lines(t, condition, then, otherwise));
                }
            }
        }
        lines
    }

    /// herd7 reads no empty block. A test on ghosts guards nothing else, so it goes too.
    fn if_lines(&mut self, t: ThreadId, condition: &Expr, then: Lines, otherwise: Lines) -> Lines {
        if then.is_empty() {
            return match otherwise.is_empty() {
                true => Vec::new(),
                false => self.if_lines(t, &condition.clone().negated(), otherwise, then),
            };
        }
        let indent = |lines: Lines| lines.into_iter().map(|line| format!("  {line}"));
        let mut lines = vec![format!("if ({}) {{", self.c_expression(t, condition))];
        lines.extend(indent(then));
        if !otherwise.is_empty() {
            lines.push("} else {".into());
            lines.extend(indent(otherwise));
        }
        lines.push("}".into());
        lines
    }

    fn access_lines(&mut self, t: ThreadId, access: &Access) -> Lines {
        let x = self.locations[access.location.resolve()].clone();
        let target = access.target.filter(|id| !self.is_ghost(*id));
        let target = target.map(|id| format!("{} = ", self.register_name(t, id)));
        if access.order == Order::Plain {
            let value = access
                .operation
                .operands()
                .first()
                .map(|value| self.c_expression(t, value));
            return vec![
                value.map_or(format!("{}*{x};", target.unwrap_or_default()), |value| {
                    format!("*{x} = {value};")
                }),
            ];
        }
        let order = order_name(access.order);
        let mut call = |operation: &str, operand: Option<&Expr>| {
            let operand = operand.map_or(String::new(), |e| self.c_expression(t, e) + ", ");
            format!("atomic_{operation}_explicit({x}, {operand}{order});")
        };
        let call = match &access.operation {
            Operation::Load => call("load", None),
            Operation::Store(value) => call("store", Some(value)),
            Operation::Swap(value) => call("exchange", Some(value)),
            Operation::FetchAdd(amount) => call("fetch_add", Some(amount)),
            Operation::CompareSwap { old, new } => {
                let on_failure =
                    order_name(access.cas.failure.unwrap_or(access.order.without_release()));
                let (flag, strength) = match access.cas.weak_flag {
                    Some(flag) => (format!("{} = ", self.register_name(t, flag)), "weak"),
                    None => (String::new(), "strong"),
                };
                let cell = self.expected_cell(t);
                let (old, new) = (self.c_expression(t, old), self.c_expression(t, new));
                let call = format!(
                    "{flag}atomic_compare_exchange_{strength}_explicit({x}, {cell}, {new}, \
                     {order}, {on_failure});"
                );
                // Success or not, the cell ends up with the value read.
                let result = target.map(|target| format!("{target}*{cell};"));
                return [format!("*{cell} = {old};"), call]
                    .into_iter()
                    .chain(result)
                    .collect();
            }
        };
        vec![target.unwrap_or_default() + &call]
    }

    fn expected_cell(&mut self, t: ThreadId) -> String {
        if !self.expected_cells.contains_key(&t) {
            let name = self.fresh_name(None, &format!("expected{}", t.index()));
            self.expected_cells.insert(t, name);
        }
        self.expected_cells[&t].clone()
    }

    /// A truth value is 0 or 1. herd7 has `&` and `|`, but no `&&`, `||`, `!` or unary minus.
    pub(super) fn c_expression(&mut self, t: ThreadId, expr: &Expr) -> String {
        let mut of = |inner: &Expr| self.c_operand(t, inner);
        match expr {
            Expr::Int(value) => value.to_string(),
            Expr::Bool(value) => format!("{} != 0", u8::from(*value)),
            Expr::Variable(id) => {
                let variable = &self.outline.variables[*id];
                let name = match variable.role {
                    Role::Register => self.register_name(t, *id),
                    _ => self.first_value(*id).to_string(),
                };
                if variable.ty == Type::Bool {
                    name + " != 0"
                } else {
                    name
                }
            }
            Expr::Negate(inner) => format!("0 - {}", of(inner)),
            Expr::Not(inner) => format!("{} == 0", of(inner)),
            Expr::And(parts) | Expr::Or(parts) if parts.is_empty() => {
                self.c_expression(t, &Expr::Bool(matches!(expr, Expr::And(_))))
            }
            Expr::And(parts) => parts.iter().map(of).collect::<Vec<_>>().join(" & "),
            Expr::Or(parts) => parts.iter().map(of).collect::<Vec<_>>().join(" | "),
            // C rounds a quotient towards zero, and an outline rounds it down.
            Expr::Binary(operator @ (Operator::Divide | Operator::Remainder), left, right) => {
                let (e, c) = (of(left), of(right));
                let remainder = format!("(({e} % {c}) + {c}) % {c}");
                match operator {
                    Operator::Divide => format!("({e} - ({remainder})) / {c}"),
                    _ => remainder,
                }
            }
            Expr::Binary(operator, left, right) => {
                format!("{} {} {}", of(left), c_operator(*operator), of(right))
            }
            _ => unreachable!("a command's expressions mention no memory"),
        }
    }

    fn c_operand(&mut self, t: ThreadId, expr: &Expr) -> String {
        let text = self.c_expression(t, expr);
        if text.contains(' ') {
            format!("({text})")
        } else {
            text
        }
    }
}

/// On 0 and 1, implication is `<=`.
fn c_operator(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Remainder => "%",
        Operator::Equal | Operator::Iff => "==",
        Operator::NotEqual => "!=",
        Operator::Less => "<",
        Operator::LessEqual | Operator::Implies => "<=",
        Operator::Greater => ">",
        Operator::GreaterEqual => ">=",
    }
}
