//! The locations of an outline as abbreviations, and its variables as the record `state`.

use super::names::Names;
use crate::isabelle::isar::{quote_if_keyword, quote_type};
use crate::outline::{Model, Outline, Role, Type, Variable};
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
        let variables = outline
            .variables
            .iter_enumerated()
            .filter(|(id, _)| names.is_field(*id));
        let variables = variables.map(|(id, variable)| Field {
            name: &names.variables[id],
            ty: type_name(variable),
            remark: match variable.role {
                Role::Ghost => Some("aux"),
                Role::Constant => Some("const"),
                Role::Field => Some("shared"),
                Role::Register => None,
            },
        });
        let memory = memory_type(outline, names).map(|ty| Field {
            name: "σ",
            ty,
            remark: None,
        });
        let fields = variables.chain(memory).collect();
        Declarations { names, fields }
    }
}

/// The type of the record's last field `σ`. Under `sc` it has one only if it would else be empty.
pub fn memory_type(outline: &Outline, names: &Names) -> Option<&'static str> {
    match outline.model {
        Model::Rc11Rar => Some("Cstate"),
        Model::Rc11 | Model::Rc11Strong => Some("Rstate"),
        Model::Sc => outline
            .variables
            .keys()
            .all(|id| !names.is_field(id))
            .then_some("unit"),
    }
}

/// The type of a variable. An array is a function.
pub fn type_name(variable: &Variable) -> &'static str {
    let by_rank = match variable.ty {
        Type::Int => ["V", "V ⇒ V", "V ⇒ V ⇒ V"],
        Type::Bool => ["bool", "V ⇒ bool", "V ⇒ V ⇒ bool"],
    };
    by_rank[variable.shape.rank()]
}
