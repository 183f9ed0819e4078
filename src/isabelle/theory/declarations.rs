//! The locations of an outline as abbreviations, and its variables as the record `state`.

use super::names::Names;
use crate::isabelle::isar::quote_if_keyword;
use crate::outline::{Model, Outline, Role, Type};
use askama::Template;

/// The paragraphs that introduce an outline's names.
#[derive(Template)]
#[template(path = "theory/declarations.thy", escape = "none")]
pub struct Declarations<'a> {
    names: &'a Names,
    fields: Vec<Field<'a>>,
}

struct Field<'a> {
    name: &'a str,
    ty: &'static str,
    /// The keyword that declares it in an outline, which `import` reads back.
    remark: Option<&'static str>,
}

impl<'a> Declarations<'a> {
    pub fn of(outline: &Outline, names: &'a Names) -> Declarations<'a> {
        let variables = outline.variables.iter().zip(&names.variables);
        let variables = variables.map(|(variable, name)| Field {
            name,
            ty: type_name(variable.ty),
            remark: match variable.role {
                Role::Ghost => Some("aux"),
                Role::Constant => Some("const"),
                Role::Field => Some("shared"),
                Role::Register => None,
            },
        });
        let memory = memory_type(outline).map(|ty| Field {
            name: "σ",
            ty,
            remark: None,
        });
        let fields = variables.chain(memory).collect();
        Declarations { names, fields }
    }
}

/// The type of the record's last field `σ`. Under `sc` it has one only if it would else be empty.
pub fn memory_type(outline: &Outline) -> Option<&'static str> {
    match outline.model {
        Model::Rc11Rar => Some("Cstate"),
        Model::Rc11 | Model::Rc11Strong => Some("Rstate"),
        Model::Sc => outline.variables.is_empty().then_some("unit"),
    }
}

/// The name of a type of values.
pub fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Int => "V",
        Type::Bool => "bool",
    }
}
