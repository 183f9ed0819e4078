//! The things whose values make up an outcome.

use crate::memory::{State, Value};
use crate::outline::{LocationId, Outline, Role, VariableId};
use crate::span::Span;

/// Something that has one value in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observable {
    Variable(VariableId),
    /// The value of the last write.
    Location(LocationId),
}

impl Observable {
    /// Every variable but the ghosts, then every location.
    pub fn all(outline: &Outline) -> Vec<Observable> {
        let is_not_ghost = |id: &VariableId| outline.variables[*id].role != Role::Ghost;
        let variables = outline.variables.keys().filter(is_not_ghost);
        let locations = outline.locations.keys().map(Observable::Location);
        variables
            .map(Observable::Variable)
            .chain(locations)
            .collect()
    }

    /// Its name in the outline.
    pub fn name(self, outline: &Outline) -> &str {
        match self {
            Observable::Variable(id) => &outline.variables[id].name,
            Observable::Location(x) => &outline.locations[x].name,
        }
    }

    /// Where it is declared.
    pub fn span(self, outline: &Outline) -> Span {
        match self {
            Observable::Variable(id) => outline.variables[id].span,
            Observable::Location(x) => outline.locations[x].span,
        }
    }

    /// Its value in `state`.
    pub fn value(self, state: &State) -> Value {
        match self {
            Observable::Variable(id) => state.values[id].clone(),
            Observable::Location(x) => Value::Int(state.memory.last(x).value.clone()),
        }
    }
}
