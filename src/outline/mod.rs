//! An outline with its names resolved and its types checked, and its obligations.

mod erase;
mod event;
mod expr;
mod flow;
mod footprint;
mod id;
mod load;
mod nonlinear;
mod obligation;
mod observation;
mod print;
mod program;
mod race;
mod reference;
mod seq_cst;
mod show;
mod specification;
#[cfg(test)]
pub mod tests;

pub use crate::syntax::Order;
pub use crate::syntax::tree::Operator;
pub use erase::{Eraser, arbitrary_value};
pub use event::{Access, CasOptions, Event, Operation};
pub use expr::{Binder, Expr, Int, WriteTest};
pub use flow::{Edge, Transfer};
pub use footprint::{Footprint, Uses};
pub(crate) use id::id_type;
pub use id::{CommandId, IdSlice, IdVec, LocationId, PointId, ThreadId, VariableId, WriteId};
pub use load::{load, load_theory};
pub use obligation::{AssertionRef, Kind, Obligation};
pub use observation::{Observation, Operand, Parts};
pub use program::{Action, Command, Statement, Test};
pub use reference::{LocationRef, ViewRef};
pub use specification::{Claim, Property};

use crate::span::Span;

/// A program with its assertions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    /// The declared name or the file's stem, not yet made into a theory name.
    pub name: String,
    pub model: Model,
    /// Empty under `sc`, where shared variables are fields.
    pub locations: IdVec<LocationId, Location>,
    pub variables: IdVec<VariableId, Variable>,
    pub pre: Assertion,
    pub post: Assertion,
    pub invariant: Assertion,
    /// At least one.
    pub threads: IdVec<ThreadId, Thread>,
    pub points: IdVec<PointId, Point>,
    pub commands: IdVec<CommandId, Command>,
    pub exclusions: Vec<Exclusion>,
}

/// The memory model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Rc11Rar,
    Rc11,
    /// As `Rc11`, with `seq_cst` fences always ordered.
    Rc11Strong,
    Sc,
}

impl Model {
    pub const ALL: [Model; 4] = [Model::Rc11Rar, Model::Rc11, Model::Rc11Strong, Model::Sc];

    /// The word after `model`.
    pub fn name(self) -> &'static str {
        match self {
            Model::Rc11Rar => "rc11-rar",
            Model::Rc11 => "rc11",
            Model::Rc11Strong => "rc11-strong",
            Model::Sc => "sc",
        }
    }

    /// Whether it has fences, every order and plain locations.
    pub fn is_rc11(self) -> bool {
        matches!(self, Model::Rc11 | Model::Rc11Strong)
    }
}

/// A weak-memory location.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub name: String,
    pub span: Span,
    /// Declared with `nonatomic`.
    pub is_plain: bool,
    /// Over numerals and constants.
    pub initial: Option<Expr>,
}

/// Anything that holds one value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub role: Role,
    /// Over numerals and constants.
    pub initial: Option<Expr>,
}

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Bool,
}

/// The declaration that a variable came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `local`.
    Register,
    /// `aux`.
    Ghost,
    /// `const`.
    Constant,
    /// `shared`, under `sc`.
    Field,
}

/// An assertion as written. A missing one is `true`, placed at the text that it would describe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion {
    pub formula: Expr,
    pub span: Span,
    pub written: bool,
}

impl Assertion {
    /// The assertion that stands where none is written.
    pub fn missing(span: Span) -> Assertion {
        Assertion {
            formula: Expr::Bool(true),
            span,
            written: false,
        }
    }
}

/// A sequential component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thread {
    pub number: u64,
    pub span: Span,
    /// Never empty.
    pub body: Vec<Statement>,
    /// The point after the last statement.
    pub exit: PointId,
}

/// A place where a thread can stand: before a statement, at a loop's test, or at its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub thread: ThreadId,
    pub label: Option<String>,
    pub assertion: Assertion,
}

/// Two labelled points, of different threads, that are never occupied together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exclusion {
    pub points: [PointId; 2],
    pub span: Span,
}
