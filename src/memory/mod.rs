//! The executable semantics: concrete states, the steps between them, and assertions on them.

mod assertion;
mod fault;
mod model;
mod rc11;
#[cfg(test)]
pub use fault::Fault;

mod replay;
mod step;
#[cfg(test)]
mod tests;
mod view;

pub use model::{Memory, Write};
pub use rc11::FenceViews;
pub use replay::Counterexample;
pub use step::{Occurrence, Step};
pub use view::{Timestamp, View};

use crate::outline::{Expr, IdVec, Int, Type, VariableId};

/// The value of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Int(Int),
    Bool(bool),
}

/// The variables of an outline and its memory. Under `sc` the memory has no locations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub values: IdVec<VariableId, Value>,
    pub memory: Memory,
}

impl Value {
    /// The expression that always has this value.
    pub fn literal(&self) -> Expr {
        match self {
            Value::Int(value) => Expr::Int(value.clone()),
            Value::Bool(value) => Expr::Bool(*value),
        }
    }

    /// The type of this value.
    pub fn ty(&self) -> Type {
        match self {
            Value::Int(_) => Type::Int,
            Value::Bool(_) => Type::Bool,
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Value::Int(value) => value.fmt(formatter),
            Value::Bool(value) => value.fmt(formatter),
        }
    }
}
