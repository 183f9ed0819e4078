//! What a command names as its target or its location.

use super::expr::Term;
use super::rules::Control;
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{Expr, LocationId, Role, Type, VariableId};
use crate::syntax::tree;

pub enum Cell {
    /// With its index, if it is an array.
    Location(LocationId, Option<Expr>),
    Variable(Element, Role),
}

/// A variable, with as many indices as it takes.
pub struct Element {
    pub variable: VariableId,
    pub indices: Vec<Expr>,
}

impl Element {
    pub fn value(&self) -> Expr {
        Expr::Variable(self.variable).at(&self.indices)
    }

    /// The assignment of `value` to it, as one to the whole variable.
    pub fn assigned(&self, value: Expr) -> (VariableId, Expr) {
        (
            self.variable,
            Expr::Variable(self.variable).assigned_at(&self.indices, value),
        )
    }
}

impl<'a> Loader<'a> {
    /// Only the index of a ghost may mention one.
    pub(super) fn resolve_cell(
        &mut self,
        written: &'a tree::Cell,
        control: Control,
    ) -> Checked<Cell> {
        let (name, span) = (&written.name.node, written.name.span);
        let (term, ghost) = self.in_command(control, |loader, context| {
            let whole = loader.name(name, span, context)?;
            match loader.element(whole, &written.indices, span, context)? {
                Term::Array(id) => loader
                    .element_of_variable(id, Vec::new(), span, context)
                    .map(|own| Term::Value(own, Type::Int)),
                term => Ok(term),
            }
        })?;
        let cell = match &term {
            Term::Location(x, index) => {
                self.check_location(*x, index, span)?;
                Some(Cell::Location(*x, index.clone()))
            }
            Term::Value(value, _) => match value.as_element() {
                (&Expr::Variable(variable), indices) => {
                    let element = Element {
                        variable,
                        indices: indices.into_iter().cloned().collect(),
                    };
                    Some(Cell::Variable(
                        element,
                        self.outline.variables[variable].role,
                    ))
                }
                _ => None,
            },
            Term::Array(_) | Term::Write(_) | Term::View(..) => None,
        };
        match cell {
            Some(cell @ Cell::Variable(_, Role::Ghost)) => Ok(cell),
            Some(cell) => self
                .refuse_ghost(ghost, "an index of the program")
                .map(|()| cell),
            None => self.fail(Diagnostic::error(
                span,
                format!("`{name}` is neither a variable nor a location"),
            )),
        }
    }

    pub(super) fn type_of(&self, cell: &Cell) -> Type {
        match cell {
            Cell::Location(..) => Type::Int,
            Cell::Variable(element, _) => self.outline.variables[element.variable].ty,
        }
    }

    /// The location that a read or an update names, and the variable that gets the value.
    pub(super) fn source_and_target(
        &mut self,
        location: &'a tree::Cell,
        target: Option<&'a tree::Cell>,
        control: Control,
    ) -> Checked<(Cell, Option<Element>)> {
        let (source, cell) = (
            self.resolve_cell(location, control),
            target.map(|written| self.resolve_cell(written, control)),
        );
        let (location, target) = (&location.name, target.map(|written| &written.name));
        let register = match target.zip(cell.transpose()?) {
            None => None,
            Some((name, Cell::Variable(element, Role::Register | Role::Ghost))) => {
                Some((element, name))
            }
            Some((name, _)) => {
                let error =
                    Diagnostic::error(name.span, format!("`{}` is not a register", name.node));
                let help = "`r <- x;` reads `x` into the register `r`, and `x := e;` writes to `x`";
                return self.fail(error.help(help));
            }
        };
        let source = source?;
        if !matches!(source, Cell::Location(..) | Cell::Variable(_, Role::Field)) {
            let message = format!("`{}` is not a location", location.node);
            let help = "locations are declared with `shared`; copy a variable with `:=`";
            return self.fail(Diagnostic::error(location.span, message).help(help));
        }
        if let Some((element, name)) = &register
            && self.outline.variables[element.variable].ty != self.type_of(&source)
        {
            let message = format!(
                "`{}` and `{}` have different types",
                name.node, location.node
            );
            let help = "the register gets the value read, even from `cas`";
            return self.fail(Diagnostic::error(name.span, message).help(help));
        }
        Ok((source, register.map(|(element, _)| element)))
    }
}
