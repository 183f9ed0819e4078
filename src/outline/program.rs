//! Commands and the statements that arrange them.

use super::{Access, CommandId, Expr, Order, PointId, ThreadId, VariableId};
use crate::span::Span;

/// One atomic step of a thread: a simple command, `atomic` or `await`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    pub thread: ThreadId,
    pub span: Span,
    /// The condition of an `await`.
    pub guard: Option<Expr>,
    /// Empty for `skip`. No path through them makes two accesses.
    pub actions: Vec<Action>,
}

/// A part of an atomic step. Its expressions mention no memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// One assignment, or two at once (an update under `sc` whose operand mentions its result).
    Assign(Vec<(VariableId, Expr)>),
    Access(Access),
    Fence(Order),
    If(Expr, Vec<Action>, Vec<Action>),
}

/// A statement of a thread. Implicit `skip`s are spelled out, so only `otherwise` can be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Step {
        at: PointId,
        command: CommandId,
    },
    If {
        at: PointId,
        test: Test,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// `at` equals `invariant` when no assertion stands before the loop.
    While {
        at: PointId,
        test: Test,
        invariant: PointId,
        body: Vec<Statement>,
    },
    DoUntil {
        body: Vec<Statement>,
        test: Test,
        invariant: PointId,
    },
}

/// The condition of an `if` or a loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub condition: Expr,
    pub span: Span,
}

impl Action {
    /// How many ways there are to run `actions`.
    pub fn paths_through(actions: &[Action]) -> usize {
        let each = actions.iter().map(|action| match action {
            Action::If(_, then, otherwise) => {
                Action::paths_through(then).saturating_add(Action::paths_through(otherwise))
            }
            _ => 1,
        });
        each.fold(1, usize::saturating_mul)
    }

    /// Its own expressions, without those of the actions within it.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Action::Assign(pairs) => pairs.iter().map(|(_, value)| value).collect(),
            Action::Access(access) => access.expressions().collect(),
            Action::Fence(_) => Vec::new(),
            Action::If(condition, ..) => vec![condition],
        }
    }

    /// The same action over new expressions, at any depth.
    pub fn map_expressions(&self, map: &impl Fn(&Expr) -> Expr) -> Action {
        let each = |actions: &[Action]| {
            actions
                .iter()
                .map(|action| action.map_expressions(map))
                .collect()
        };
        match self {
            Action::Assign(pairs) => {
                Action::Assign(pairs.iter().map(|(id, value)| (*id, map(value))).collect())
            }
            Action::Access(access) => Action::Access(access.map_expressions(map)),
            Action::Fence(_) => self.clone(),
            Action::If(condition, then, otherwise) => {
                Action::If(map(condition), each(then), each(otherwise))
            }
        }
    }

    /// Visits this action and those within it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Action)) {
        visit(self);
        if let Action::If(_, then, otherwise) = self {
            then.iter()
                .chain(otherwise)
                .for_each(|inner| inner.walk(visit));
        }
    }
}

impl Command {
    /// Every action on any path.
    pub fn all_actions(&self) -> Vec<&Action> {
        let mut all = Vec::new();
        self.actions
            .iter()
            .for_each(|action| action.walk(&mut |one| all.push(one)));
        all
    }

    /// Every access on any path.
    pub fn accesses(&self) -> impl Iterator<Item = &Access> {
        self.all_actions()
            .into_iter()
            .filter_map(|action| match action {
                Action::Access(access) => Some(access),
                _ => None,
            })
    }

    /// A step that does nothing.
    pub fn skip(thread: ThreadId, span: Span) -> Command {
        Command {
            thread,
            span,
            guard: None,
            actions: Vec::new(),
        }
    }

    /// The condition of an `await`, unless it is a literal `true`.
    pub fn waits_for(&self) -> Option<&Expr> {
        let guard = self.guard.as_ref();
        guard.filter(|guard| **guard != Expr::Bool(true))
    }
}

impl Statement {
    /// The point where this statement starts.
    pub fn entry(&self) -> PointId {
        match self {
            Statement::Step { at, .. } | Statement::If { at, .. } | Statement::While { at, .. } => {
                *at
            }
            Statement::DoUntil { body, .. } => body[0].entry(),
        }
    }
}
