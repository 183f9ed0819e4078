//! Collects the edits that turn foreign code into commands, with the declarations that those need.

use super::declared::Declared;
use crate::diagnostic::{Diagnostic, Edit};
use crate::span::Span;

pub struct Repair<'a> {
    pub declared: &'a Declared<'a>,
    pub edits: Vec<Edit>,
    pub needs_rc11: bool,
    /// The name of each register to declare, and whether it is boolean.
    registers: Vec<(String, bool)>,
}

impl<'a> Repair<'a> {
    pub fn new(declared: &'a Declared<'a>) -> Repair<'a> {
        Repair {
            declared,
            edits: Vec::new(),
            needs_rc11: false,
            registers: Vec::new(),
        }
    }

    /// Declares a register, unless the name is declared already.
    pub fn declare(&mut self, name: &str, is_bool: bool) {
        if self.declared.storage(name).is_none()
            && self.registers.iter().all(|(other, _)| other != name)
        {
            self.registers.push((name.into(), is_bool));
        }
    }

    /// Declares a register whose name is like `stem`, and occurs nowhere.
    pub fn fresh_register(&mut self, stem: &str, is_bool: bool) -> String {
        let is_new = |name: &String| {
            !self.declared.has_word(name) && self.registers.iter().all(|(other, _)| other != name)
        };
        let name = [stem.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}{number}")))
            .find(is_new)
            .expect("a text has finitely many words");
        self.declare(&name, is_bool);
        name
    }

    pub fn is_bool(&self, name: &str) -> bool {
        self.declared.is_bool(name) || self.registers.contains(&(name.into(), true))
    }

    /// The error whose help shows `commands`.
    pub fn into_error(mut self, span: Span, message: String, commands: &str) -> Diagnostic {
        let mut declarations = Vec::new();
        if self.needs_rc11
            && !["rc11", "rc11-strong"]
                .iter()
                .any(|model| self.declared.has_model(model))
        {
            declarations.push("`model rc11;`".to_owned());
            self.edits.push(match self.declared.model {
                Some((_, span)) => Edit::replacing(span, "rc11"),
                None => Edit::inserting(self.declared.start, "model rc11;\n"),
            });
        }
        if !self.registers.is_empty() {
            let each = self
                .registers
                .iter()
                .map(|(name, is_bool)| name.clone() + if *is_bool { ": bool" } else { "" });
            let line = format!("local {};", Vec::from_iter(each).join(", "));
            declarations.push(format!("`{line}`"));
            self.edits
                .push(Edit::inserting(self.declared.start, line + "\n"));
        }
        let declarations = declarations.join(" and ");
        let help = match (commands, &*declarations) {
            ("", "") => "delete this".to_owned(),
            ("", _) => format!("delete this, and declare {declarations} outside the threads"),
            (_, "") => format!("write `{commands}`"),
            _ => format!("write `{commands}`, and declare {declarations} outside the threads"),
        };
        Diagnostic::error(span, message)
            .help(help)
            .fixed_by(self.edits)
    }
}
