//! One atomic step, in the concrete syntax of `HOL-Hoare_Parallel` and `C11_Syntax`.

use super::formula::Scope;
use crate::isabelle::isar::{ANY, ATOM, Term};
use crate::outline::{Access, Action, Command, Expr, Operation, Order, ThreadId, VariableId};

/// The priority of the value in an assignment.
const VALUE: u16 = 65;

/// Whether a command is written bare, and not as an `AWAIT`, a `WAIT` or in angle brackets.
pub fn is_basic(command: &Command) -> bool {
    command.waits_for().is_none()
        && matches!(
            command.actions[..],
            [] | [Action::Assign(_) | Action::Access(_) | Action::Fence(_)]
        )
}

impl Scope<'_> {
    /// A command, without the assertion before it.
    pub fn command(&self, command: &Command) -> Term {
        let body = self.actions(&command.actions, command.thread);
        match command.waits_for().map(|guard| self.term(guard)) {
            Some(guard) if command.actions.is_empty() => Term::enclosed("WAIT $ END", [guard]),
            Some(guard) => Term::enclosed("AWAIT $ THEN~$~END", [guard, body]),
            None if is_basic(command) => body,
            None => Term::enclosed("⟨$⟩", [body]),
        }
    }

    fn actions(&self, actions: &[Action], thread: ThreadId) -> Term {
        match actions {
            [] => Term::atom("SKIP"),
            _ => Term::separated(",,~", actions.iter().map(|one| self.action(one, thread))),
        }
    }

    fn action(&self, action: &Action, thread: ThreadId) -> Term {
        match action {
            Action::Assign(pairs) => {
                let targets = pairs.iter().map(|(id, _)| self.variables[*id].clone());
                let values = pairs.iter().map(|(_, value)| self.term(value));
                let operands = targets.chain(values).map(|operand| (operand, VALUE));
                let pattern = match pairs.len() {
                    1 => "$ := $",
                    _ => "<$, $ := $, $>",
                };
                Term::mixfix(pattern, ANY, operands)
            }
            Action::Fence(order) => {
                self.rc11_step(&self.fence_command(*order), thread, [None, None])
            }
            Action::Access(access) if self.names.is_rc11() => self.rc11_step(
                &self.access_command(access),
                thread,
                [
                    self.target(access.cas.weak_flag, &access.indices.flag),
                    self.target(access.target, &access.indices.target),
                ],
            ),
            Action::Access(access) => {
                Term::enclosed("<$ $>", [self.access(access, thread), self.memory.clone()])
            }
            Action::If(condition, then, otherwise) => {
                let [yes, no] = [then, otherwise].map(|branch| self.actions(branch, thread));
                let pattern = match otherwise.is_empty() {
                    true => "IF $ THEN~$ FI",
                    false => "IF $ THEN~$~ELSE~$ FI",
                };
                Term::enclosed(pattern, [self.term(condition), yes, no])
            }
        }
    }

    /// The location of an access.
    pub fn accessed(&self, access: &Access) -> Term {
        self.location(access.location.resolve(), access.indices.location.as_ref())
    }

    /// The variable, or the element, that gets a result of an access.
    fn target(&self, variable: Option<VariableId>, indices: &[Expr]) -> Option<Term> {
        let pattern = ["$", "$[$]", "$[$] [$]"][indices.len()];
        let indices = indices.iter().map(|index| self.term(index));
        Some(Term::enclosed(
            pattern,
            [self.variables[variable?].clone()]
                .into_iter()
                .chain(indices),
        ))
    }

    fn access(&self, access: &Access, thread: ThreadId) -> Term {
        let (x, t) = (self.accessed(access), self.thread(thread));
        let target = self.target(access.target, &access.indices.target);
        let operands = access.operation.operands().into_iter();
        let operands = operands.map(|operand| self.term(operand));
        let pattern = match (&access.operation, access.order) {
            (Operation::Load, Order::Relaxed) => "$ ←⇩$ $",
            (Operation::Load, Order::Acquire) => "$ ←⇧A⇩$ $",
            (Operation::Store(_), Order::Relaxed) => "$ :=⇩$ $",
            (Operation::Store(_), Order::Release) => "$ :=⇧R⇩$ $",
            (Operation::Swap(_), Order::AcquireRelease) => "SWAP[$, $]⇩$",
            (Operation::FetchAdd(_), Order::AcquireRelease) => "FAA[$, $]⇩$",
            (Operation::CompareSwap { .. }, Order::AcquireRelease) => "CAS[$, $, $]⇩$",
            _ => unreachable!("the loader admits no other order"),
        };
        match access.operation {
            Operation::Load => Term::mixfix(
                pattern,
                ATOM,
                target
                    .into_iter()
                    .chain([t, x])
                    .map(|operand| (operand, ATOM)),
            ),
            Operation::Store(_) => {
                let operands = [x, t].into_iter().chain(operands);
                Term::mixfix(pattern, ANY, operands.map(|operand| (operand, ATOM)))
            }
            Operation::Swap(_) | Operation::FetchAdd(_) | Operation::CompareSwap { .. } => {
                let update = Term::enclosed(pattern, [x].into_iter().chain(operands).chain([t]));
                Term::separated(" ← ", target.into_iter().chain([update]))
            }
        }
    }
}
