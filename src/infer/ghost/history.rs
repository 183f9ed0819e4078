//! Ghosts that remember what the threads have done to the shared state.

use super::Cell;
use super::phase::is_contested;
use crate::infer::clause::{self, all_actions};
use crate::infer::lemma;
use crate::outline::{Access, Action, CommandId, Expr, Int, Operation, Operator, Outline, Role};
use crate::outline::{Transfer, VariableId};

/// A command that is meant to add a fixed amount to a cell.
pub struct Increment {
    pub command: CommandId,
    sign: Operator,
    amount: Expr,
    /// That a compare-and-swap succeeded.
    condition: Option<Expr>,
}

impl Increment {
    /// Whether it takes a numeral away.
    pub fn is_decrement(&self) -> bool {
        self.amount
            .constant_value()
            .is_some_and(|amount| (amount < Int::ZERO) == (self.sign == Operator::Add))
    }

    /// The action that adds the same amount to `tally`.
    pub fn counted_in(&self, tally: VariableId) -> Action {
        let (sign, amount) = match (self.sign, &self.amount) {
            (Operator::Add, Expr::Negate(amount)) => (Operator::Subtract, (**amount).clone()),
            (Operator::Add, Expr::Int(amount)) if *amount < Int::ZERO => {
                (Operator::Subtract, Expr::Int(-amount))
            }
            (sign, amount) => (sign, amount.clone()),
        };
        let sum = Expr::binary(sign, Expr::Variable(tally), amount);
        let count = Action::Assign(vec![(tally, sum)]);
        match &self.condition {
            Some(condition) => Action::If(condition.clone(), vec![count], Vec::new()),
            None => count,
        }
    }
}

/// Every write to a shared cell, provided that each looks like an increment.
pub fn increments_of(outline: &Outline, cell: Cell) -> Option<Vec<Increment>> {
    writes_to(outline, cell).into_iter().collect()
}

/// For each write to a shared cell, the increment that it looks like.
pub fn writes_to(outline: &Outline, cell: Cell) -> Vec<Option<Increment>> {
    let mut all = Vec::new();
    for (id, command) in outline.commands.iter_enumerated() {
        for action in all_actions(&command.actions) {
            all.extend(
                value_written(action, cell).map(|(value, condition)| match value {
                    // Under an `if`, the end of the command cannot tell whether it ran.
                    Expr::Binary(sign @ (Operator::Add | Operator::Subtract), _, amount)
                        if command.actions.contains(action) =>
                    {
                        Some(Increment {
                            command: id,
                            sign,
                            amount: *amount,
                            condition,
                        })
                    }
                    _ => None,
                }),
            );
        }
    }
    all
}

/// What an action writes to a cell, and the condition, if it is stated, under which it has done so.
fn value_written(action: &Action, cell: Cell) -> Option<(Expr, Option<Expr>)> {
    match (action, cell) {
        (Action::Assign(pairs), Cell::Variable(id)) => {
            (pairs.iter().find(|(target, _)| *target == id)).map(|(_, value)| (value.clone(), None))
        }
        (
            Action::Access(Access {
                location,
                operation,
                target,
                cas,
                indices,
                ..
            }),
            Cell::Location(x),
        ) if location.resolve() == x => match operation {
            Operation::Load => None,
            Operation::Store(value) | Operation::Swap(value) => Some((value.clone(), None)),
            Operation::FetchAdd(amount) => Some((
                Expr::binary(Operator::Add, clause::numeral(0), amount.clone()),
                None,
            )),
            Operation::CompareSwap { old, new } => {
                let success = target
                    .map(|id| clause::equal(Expr::Variable(id).at(&indices.target), old.clone()));
                Some((
                    new.clone(),
                    cas.weak_flag
                        .map(|id| Expr::Variable(id).at(&indices.flag))
                        .or(success),
                ))
            }
        },
        _ => None,
    }
}

/// The commands that assign a shared variable which some `if` or loop tests directly.
///
/// No ghost can be assigned at a test, so all that shows its outcome later is who wrote last.
pub fn tested_assignments(outline: &Outline) -> Vec<CommandId> {
    let edges = lemma::all_edges(outline);
    let tests: Vec<&Expr> = edges
        .iter()
        .filter_map(|edge| match &edge.transfer {
            Transfer::Assume(test) if is_contested(outline, &test.condition) => {
                Some(&test.condition)
            }
            _ => None,
        })
        .collect();
    let is_tested = |(id, _): &(VariableId, Expr)| {
        outline.variables[*id].role == Role::Field && tests.iter().any(|t| clause::mentions(t, *id))
    };
    let signals = |id: &CommandId| {
        let actions = all_actions(&outline.commands[*id].actions);
        actions
            .iter()
            .any(|a| matches!(a, Action::Assign(pairs) if pairs.iter().any(is_tested)))
    };
    outline.commands.keys().filter(signals).collect()
}
