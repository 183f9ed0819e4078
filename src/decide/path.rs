//! Symbolic execution of one command, into cases that each make at most one transition.

use super::Transition;
use crate::outline::{Access, Action, Command, Event, Expr, Order, ThreadId, Type, VariableId};
use std::collections::BTreeMap;

/// The most nodes that the value of a variable may have after substitution.
const MAX_VALUE_SIZE: usize = 2_000;

/// An access or a fence, whose operands are over the state before the command.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub thread: ThreadId,
    pub request: Request,
    /// The variable for the value read. The next one says whether a weak compare-and-swap wrote.
    pub result: VariableId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Request {
    Access(Box<Access>),
    Fence(Order),
}

/// The weakest precondition of a command, in the shape that `oghoare` gives it.
#[derive(Clone, Debug)]
pub struct Execution {
    /// The results of the calls are the variables from here on.
    pub first_result: VariableId,
    pub result_types: Vec<Type>,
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
            result_types: Vec::new(),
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
                Action::Access(access) => self.add_access(t, access, &mut leaf),
                Action::Fence(order) => _ = self.add_call(t, Request::Fence(*order), &mut leaf),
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

    fn add_access(&mut self, thread: ThreadId, access: &Access, leaf: &mut Leaf) {
        let access = access.map_expressions(|operand| leaf.apply(operand));
        let result = self.add_call(thread, Request::Access(access.clone().into()), leaf);
        let wrote = access
            .cas
            .weak_flag
            .map_or(result, |_| self.new_result(Type::Bool));
        let targets = [
            (access.target, &access.indices.target, result),
            (access.cas.weak_flag, &access.indices.flag, wrote),
        ];
        for (target, indices, value) in targets {
            if let Some(id) = target {
                let assigned = leaf
                    .apply(&Expr::Variable(id))
                    .assigned_at(indices, Expr::Variable(value));
                leaf.assigned.insert(id, assigned);
            }
        }
    }

    fn add_call(&mut self, thread: ThreadId, request: Request, leaf: &mut Leaf) -> VariableId {
        let result = self.new_result(Type::Int);
        leaf.call = Some(self.calls.len());
        self.calls.push(Call {
            thread,
            request,
            result,
        });
        result
    }

    fn new_result(&mut self, ty: Type) -> VariableId {
        self.result_types.push(ty);
        VariableId::new(self.variable_count() - 1)
    }

    /// How many variables there are, with the results of the calls.
    pub fn variable_count(&self) -> usize {
        self.first_result.index() + self.result_types.len()
    }

    /// Every case. Together they cover every step of the command.
    pub fn cases(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        self.collect_cases(&self.tree, Vec::new(), &mut cases);
        cases
    }

    fn collect_cases(&self, tree: &Tree, conditions: Vec<Expr>, cases: &mut Vec<Case>) {
        let with = |more: Vec<Expr>| conditions.iter().cloned().chain(more).collect();
        match tree {
            Tree::Branch(condition, branches) => {
                self.collect_cases(&branches[0], with(vec![condition.clone()]), cases);
                self.collect_cases(&branches[1], with(vec![condition.clone().negated()]), cases);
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

    /// The transitions that a call can make, each with its conditions.
    fn transitions_of(&self, index: usize) -> Vec<(Vec<Expr>, Transition)> {
        let Call {
            thread,
            ref request,
            result,
        } = self.calls[index];
        let transition = |event: Event<Expr>| Transition {
            thread,
            event: event.map(event.effective_order().into(), Expr::clone),
        };
        let access = match request {
            Request::Access(access) => access,
            Request::Fence(order) => {
                return vec![(Vec::new(), transition(Event::Fence { order: *order }))];
            }
        };
        let outcomes = access.outcomes(&Expr::Variable(result)).map(|outcome| {
            let wrote = Expr::Variable(VariableId::new(result.index() + 1));
            let flag = access
                .cas
                .weak_flag
                .map(|_| match outcome.event.value_written() {
                    Some(_) => wrote,
                    None => wrote.negated(),
                });
            (
                outcome.condition.into_iter().chain(flag).collect(),
                transition(outcome.event),
            )
        });
        outcomes.collect()
    }
}
