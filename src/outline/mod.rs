//! An outline with its names resolved and its types checked, and its obligations.

mod bounds;
mod erase;
mod event;
mod expr;
mod family;
mod flow;
mod footprint;
mod id;
mod indexed;
mod load;
mod obligation;
mod observation;
mod origins;
mod print;
mod program;
mod race;
mod ranged;
mod reference;
mod seq_cst;
mod show;
mod specification;
#[cfg(test)]
pub mod tests;
mod unroll;

pub use crate::syntax::Order;
pub use crate::syntax::tree::{Fold, Operator};
pub use bounds::Bounds;
pub use erase::{Eraser, arbitrary_value};
pub use event::{Access, AccessIndices, CasOptions, Event, Operation};
pub(crate) use expr::parametric_expr;
pub use expr::{Binder, Expr, Int, WriteTest, calculate, compare};
pub use family::{Family, Length, Shape};
pub use flow::{Edge, Transfer};
pub use footprint::{Footprint, Uses};
pub(crate) use id::id_type;
pub use id::{CommandId, IdSlice, IdVec, LocationId, PointId, ThreadId, VariableId, WriteId};
pub use indexed::{Indices, Slot};
pub use load::{OfTheory, load, load_theory};
pub use obligation::{AssertionRef, Kind, Obligation};
pub use observation::{Observation, Operand, Parts};
pub use origins::Origins;
pub use program::{Action, Command, Statement, Test};
pub use ranged::{Range, Ranged, in_range};
pub use reference::{LocationRef, ViewRef};
pub use specification::{Claim, Property};
pub use unroll::{Bias, Extent, Sizes, Unrolled};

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
    pub bounds: Vec<Bounds>,
    pub origins: Origins,
}

impl Outline {
    /// Whether some part of the program or of an assertion passes `test`.
    pub fn any_expression(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        self.any_whole_expression(&|expr| expr.any(test))
    }

    /// Whether some assertion, condition, operand or initial value passes `test`.
    pub fn any_whole_expression(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        let actions = self.commands.iter().flat_map(Command::all_actions);
        let guards = self.commands.iter().flat_map(|command| &command.guard);
        let assertions = self.points.iter().map(|point| &point.assertion).chain([
            &self.pre,
            &self.post,
            &self.invariant,
        ]);
        let initial = self
            .variables
            .iter()
            .map(|one| &one.initial)
            .chain(self.locations.iter().map(|one| &one.initial));
        let in_test = |edge: Edge| matches!(edge.transfer, Transfer::Assume(branch) if test(&branch.condition));
        let mut expressions = actions
            .flat_map(Action::expressions)
            .chain(guards)
            .chain(assertions.map(|one| &one.formula))
            .chain(initial.flatten());
        expressions.any(test) || self.threads.iter().flat_map(Thread::edges).any(in_test)
    }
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

/// A weak-memory location, or an array of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub name: String,
    pub span: Span,
    /// Declared with `nonatomic`.
    pub is_plain: bool,
    pub shape: Shape,
    /// Of each element, over numerals and constants.
    pub initial: Option<Expr>,
}

/// Anything that holds one value, or an array of such.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub role: Role,
    pub shape: Shape,
    /// Of each element, over numerals and constants.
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

/// A sequential component, or a family of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thread {
    /// Of no meaning in a family.
    pub number: u64,
    pub family: Option<Family>,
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

/// Two labelled points, of different threads or members, that are never occupied together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exclusion {
    pub points: [PointId; 2],
    pub span: Span,
}
