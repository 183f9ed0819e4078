//! Commands and the statements that arrange them.

use super::{CommandId, Expr, LocationId, PointId, ThreadId, VariableId};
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
    If(Expr, Vec<Action>, Vec<Action>),
}

/// A memory access under `rc11-rar`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub location: LocationId,
    pub kind: AccessKind,
    /// The register that gets the value read. A read has one and a write has none.
    pub target: Option<VariableId>,
}

/// What an access does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum AccessKind {
    Read { acquire: bool },
    Write { release: bool, value: Expr },
    Swap(Expr),
    FetchAdd(Expr),
    CompareSwap { old: Expr, new: Expr },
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

impl AccessKind {
    /// The same access over new operands.
    pub fn map_operands(&self, mut map: impl FnMut(&Expr) -> Expr) -> AccessKind {
        match self {
            AccessKind::Read { .. } => self.clone(),
            AccessKind::Write { release, value } => AccessKind::Write {
                release: *release,
                value: map(value),
            },
            AccessKind::Swap(value) => AccessKind::Swap(map(value)),
            AccessKind::FetchAdd(amount) => AccessKind::FetchAdd(map(amount)),
            AccessKind::CompareSwap { old, new } => AccessKind::CompareSwap {
                old: map(old),
                new: map(new),
            },
        }
    }
}
