//! Symbolic execution of one command, into cases that each make at most one transition.

use crate::outline::{
    Access, AccessKind, Action, Command, Expr, LocationId, Observation, Operator, ThreadId,
    VariableId, WriteTest,
};
use std::collections::BTreeMap;

/// The most nodes that the value of a variable may have after substitution.
const VALUE_SIZE: usize = 2_000;

/// One of the three transitions of the memory model, with symbolic values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub thread: ThreadId,
    pub location: LocationId,
    pub kind: TransitionKind,
    /// For a read, whether it acquires and the value read. For a write, whether it releases and
    /// the value written. For an update, the value read and the value written.
    pub operands: [Expr; 2],
}

/// What a transition does to its location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TransitionKind {
    Read,
    Write,
    Update,
}

/// An access whose operands are over the state before the command.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub thread: ThreadId,
    pub location: LocationId,
    pub kind: AccessKind,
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
pub struct Case<'a> {
    pub conditions: Vec<Expr>,
    pub transition: Option<Transition>,
    pub leaf: &'a Leaf,
}

/// A block whose assignments feed each other until the values are too large to write down.
#[derive(Debug, thiserror::Error)]
#[error("a value assigned in the block has more than {VALUE_SIZE} terms")]
pub struct TooLarge;

impl Transition {
    /// Whether the thread joins the view of the write that it picks, if that is releasing.
    pub fn acquires(&self) -> Expr {
        match self.kind {
            TransitionKind::Read => self.operands[0].clone(),
            kind => Expr::Bool(kind == TransitionKind::Update),
        }
    }

    /// Whether the transition adds a write to `x`.
    pub fn extends(&self, x: LocationId) -> bool {
        self.kind != TransitionKind::Read && self.location == x
    }

    /// False only if `formula` has the same value before and after the transition.
    pub fn affects(&self, formula: &Expr) -> bool {
        let joins = self.acquires() != Expr::Bool(false);
        let moves = |x, t| t == self.thread && (joins || x == self.location);
        formula.any(&|expr| match *expr {
            Expr::Memory(observation, _) => {
                let (x, other, thread) = match observation {
                    Observation::Conditional(x, y, t) => (x, y, Some(t)),
                    Observation::Definite(x, t)
                    | Observation::Possible(x, t)
                    | Observation::Encountered(x, t) => (x, x, Some(t)),
                    Observation::PossibleOrder(x)
                    | Observation::DefiniteOrder(x)
                    | Observation::Init(x)
                    | Observation::Unwritten(x)
                    | Observation::AtMostOnce(x)
                    | Observation::Covered(x)
                    | Observation::Only(x) => (x, x, None),
                };
                self.extends(x) || self.extends(other) || thread.is_some_and(|t| moves(x, t))
            }
            Expr::Quantified(ref binder, _) => self.extends(binder.location),
            Expr::Carries(_, y, _) => self.extends(y),
            Expr::Write(WriteTest::Visible(t), _) => t == self.thread,
            _ => false,
        })
    }
}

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
            first_result: variables,
            calls: Vec::new(),
            tree: Tree::Leaf(Leaf::default()),
        };
        if let Some(command) = command {
            let pending = command.actions.iter().rev().collect();
            execution.tree = execution.run(command.thread, pending, Leaf::default())?;
        }
        Ok(execution)
    }

    /// Runs the stack of `pending` actions from `leaf`.
    fn run(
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
                    if size > VALUE_SIZE {
                        return Err(TooLarge);
                    }
                    leaf.assigned.extend(values);
                }
                Action::Access(access) => self.call(t, access, &mut leaf),
                Action::If(condition, then, otherwise) => {
                    let [yes, no] = [then, otherwise].map(|branch| {
                        let pending = pending.iter().copied().chain(branch.iter().rev());
                        self.run(t, pending.collect(), leaf.clone())
                    });
                    return Ok(Tree::Branch(leaf.apply(condition), Box::new([yes?, no?])));
                }
            }
        }
        Ok(Tree::Leaf(leaf))
    }

    fn call(&mut self, thread: ThreadId, access: &Access, leaf: &mut Leaf) {
        let result = Expr::Variable(self.first_result + self.calls.len());
        leaf.call = Some(self.calls.len());
        self.calls.push(Call {
            thread,
            location: access.location,
            kind: access.kind.map_operands(|operand| leaf.apply(operand)),
        });
        leaf.assigned
            .extend(access.target.map(|target| (target, result)));
    }

    /// Every case. Together they cover every step of the command.
    pub fn cases(&self) -> Vec<Case<'_>> {
        let mut cases = Vec::new();
        self.collect(&self.tree, Vec::new(), &mut cases);
        cases
    }

    fn collect<'a>(&self, tree: &'a Tree, conditions: Vec<Expr>, cases: &mut Vec<Case<'a>>) {
        let with = |more: Option<Expr>| conditions.iter().cloned().chain(more).collect();
        match tree {
            Tree::Branch(condition, branches) => {
                self.collect(&branches[0], with(Some(condition.clone())), cases);
                self.collect(&branches[1], with(Some(condition.clone().negated())), cases);
            }
            Tree::Leaf(leaf) => match leaf.call {
                None => cases.push(Case {
                    conditions,
                    transition: None,
                    leaf,
                }),
                Some(call) => cases.extend(self.transitions(call).into_iter().map(
                    |(condition, transition)| Case {
                        conditions: with(condition),
                        transition: Some(transition),
                        leaf,
                    },
                )),
            },
        }
    }

    /// The transitions that a call can make, each with its condition.
    fn transitions(&self, index: usize) -> Vec<(Option<Expr>, Transition)> {
        use TransitionKind::{Read, Update, Write};
        let call = &self.calls[index];
        let read = || Expr::Variable(self.first_result + index);
        let transition = |kind, first, second| Transition {
            thread: call.thread,
            location: call.location,
            kind,
            operands: [first, second],
        };
        let only = match call.kind.clone() {
            AccessKind::Read { acquire } => transition(Read, Expr::Bool(acquire), read()),
            AccessKind::Write { release, value } => transition(Write, Expr::Bool(release), value),
            AccessKind::Swap(value) => transition(Update, read(), value),
            AccessKind::FetchAdd(amount) => {
                transition(Update, read(), Expr::binary(Operator::Add, read(), amount))
            }
            AccessKind::CompareSwap { old, new } => {
                let success = Expr::binary(Operator::Equal, read(), old);
                return vec![
                    (Some(success.clone()), transition(Update, read(), new)),
                    (
                        Some(success.negated()),
                        transition(Read, Expr::Bool(true), read()),
                    ),
                ];
            }
        };
        vec![(None, only)]
    }
}
