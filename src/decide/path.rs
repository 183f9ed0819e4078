//! Symbolic execution of one command, into cases that each make at most one transition.

use super::Transition;
use crate::outline::{Access, Action, Command, Expr, ThreadId, VariableId};
use std::collections::BTreeMap;

/// The most nodes that the value of a variable may have after substitution.
const MAX_VALUE_SIZE: usize = 2_000;

/// An access whose operands are over the state before the command.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub thread: ThreadId,
    pub access: Access,
}

/// The weakest precondition of a command, in the shape that `oghoare` gives it.
#[derive(Clone, Debug)]
pub struct Execution {
    /// The value that call `k` reads is the variable `first_result + k`.
    pub first_result: VariableId,
    pub calls: Vec<Call>,
    pub tree: Tree,
}

/// The branches of a command.
#[derive(Clone, Debug)]
pub enum Tree {
    Leaf(Leaf),
    Branch(Expr, Box<[Tree; 2]>),
}

/// The end of one path.
#[derive(Clone, Debug, Default)]
pub struct Leaf {
    /// The call that the path made.
    pub call: Option<usize>,
    assigned: BTreeMap<VariableId, Expr>,
}

/// One path, with a compare-and-swap split into success and failure.
pub struct Case {
    pub conditions: Vec<Expr>,
    pub transition: Option<Transition>,
    pub leaf: Leaf,
}

/// A block whose assignments feed each other until the values are too large to write down.
#[derive(Debug, thiserror::Error)]
#[error("a value assigned in the block has more than {MAX_VALUE_SIZE} terms")]
pub struct TooLarge;

impl Leaf {
    /// `expr` at the end of the path, over the variables at its start and the value read.
    pub fn apply(&self, expr: &Expr) -> Expr {
        expr.substitute(&mut |id| {
            self.assigned
                .get(&id)
                .cloned()
                .unwrap_or(Expr::Variable(id))
        })
    }
}

impl Execution {
    /// Runs `command`, if there is one, in an outline with this many variables.
    pub fn of(command: Option<&Command>, variables: usize) -> Result<Execution, TooLarge> {
        let mut execution = Execution {
            first_result: VariableId::new(variables),
            calls: Vec::new(),
            tree: Tree::Leaf(Leaf::default()),
        };
        if let Some(command) = command {
            let pending = command.actions.iter().rev().collect();
            execution.tree = execution.run_actions(command.thread, pending, Leaf::default())?;
        }
        Ok(execution)
    }

    /// Runs the stack of `pending` actions from `leaf`.
    fn run_actions(
        &mut self,
        t: ThreadId,
        mut pending: Vec<&Action>,
        mut leaf: Leaf,
    ) -> Result<Tree, TooLarge> {
        while let Some(action) = pending.pop() {
            match action {
                Action::Assign(assignments) => {
                    let values: Vec<_> = assignments
                        .iter()
                        .map(|(v, e)| (*v, leaf.apply(e)))
                        .collect();
                    let mut size = 0;
                    values
                        .iter()
                        .for_each(|(_, value)| value.walk(&mut |_| size += 1));
                    if size > MAX_VALUE_SIZE {
                        return Err(TooLarge);
                    }
                    leaf.assigned.extend(values);
                }
                Action::Access(access) => self.add_call(t, access, &mut leaf),
                Action::If(condition, then, otherwise) => {
                    let [yes, no] = [then, otherwise].map(|branch| {
                        let pending = pending.iter().copied().chain(branch.iter().rev());
                        self.run_actions(t, pending.collect(), leaf.clone())
                    });
                    return Ok(Tree::Branch(leaf.apply(condition), Box::new([yes?, no?])));
                }
            }
        }
        Ok(Tree::Leaf(leaf))
    }

    fn add_call(&mut self, thread: ThreadId, access: &Access, leaf: &mut Leaf) {
        let result = self.result_of(self.calls.len());
        leaf.call = Some(self.calls.len());
        self.calls.push(Call {
            thread,
            access: Access {
                operation: access.operation.map_operands(|operand| leaf.apply(operand)),
                ..*access
            },
        });
        leaf.assigned
            .extend(access.target.map(|target| (target, result)));
    }

    /// How many variables there are, with the results of the calls.
    pub fn variable_count(&self) -> usize {
        self.first_result.index() + self.calls.len()
    }

    /// Every case. Together they cover every step of the command.
    pub fn cases(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        self.collect_cases(&self.tree, Vec::new(), &mut cases);
        cases
    }

    fn collect_cases(&self, tree: &Tree, conditions: Vec<Expr>, cases: &mut Vec<Case>) {
        let with = |more: Option<Expr>| conditions.iter().cloned().chain(more).collect();
        match tree {
            Tree::Branch(condition, branches) => {
                self.collect_cases(&branches[0], with(Some(condition.clone())), cases);
                self.collect_cases(&branches[1], with(Some(condition.clone().negated())), cases);
            }
            Tree::Leaf(leaf) => match leaf.call {
                None => cases.push(Case {
                    conditions,
                    transition: None,
                    leaf: leaf.clone(),
                }),
                Some(call) => cases.extend(self.transitions_of(call).into_iter().map(
                    |(condition, transition)| Case {
                        conditions: with(condition),
                        transition: Some(transition),
                        leaf: leaf.clone(),
                    },
                )),
            },
        }
    }

    /// The transitions that a call can make, each with its condition.
    fn transitions_of(&self, index: usize) -> Vec<(Option<Expr>, Transition)> {
        let Call { thread, access } = &self.calls[index];
        let outcomes = access.outcomes(&self.result_of(index)).map(|outcome| {
            let order = (*outcome.event.order()).into();
            let event = outcome.event.map(order, Expr::clone);
            (
                outcome.condition,
                Transition {
                    thread: *thread,
                    event,
                },
            )
        });
        outcomes.collect()
    }

    /// The value that a call reads.
    fn result_of(&self, call: usize) -> Expr {
        Expr::Variable(VariableId::new(self.first_result.index() + call))
    }
}
