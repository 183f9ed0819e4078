//! The meaning of what is under the cursor, in words.

use super::navigate::{self, Introduced};
use crate::span::Span;
use crate::syntax::function::Function;
use crate::syntax::observation::Form;
use crate::syntax::tree::{Expr, ExprKind, File, Storage};
use crate::syntax::{self, Notation};

/// The most parts of one assertion that are explained together.
const PARTS: usize = 20;

/// Markdown on the name or the assertion at `offset`, and the text that it is about.
pub fn describe(text: &str, offset: usize) -> Option<(Span, String)> {
    let file = syntax::parse_partly(text).file;
    let cursor = navigate::cursor(&file, offset)?;
    let reader = Reader { text, file: &file };
    let mut outwards = cursor.exprs.iter().rev();
    let atom = outwards.find_map(|expr| Some((expr.span, reader.explain(expr)?)));
    let name = cursor.name.and_then(|(name, span)| {
        Some((
            span,
            reader.introduce(name, &cursor.definition(&file)?.kind),
        ))
    });
    match (atom, name) {
        (Some((span, atom)), Some((_, name))) => Some((span, format!("{atom}\n\n{name}"))),
        (Some(one), None) | (None, Some(one)) => Some(one),
        (None, None) => {
            let (span, formula) = cursor.assertion?;
            let mut parts = vec![OWICKI_GRIES.to_string()];
            reader.explain_all(formula, &mut parts);
            Some((span, parts.join("\n\n")))
        }
    }
}

const OWICKI_GRIES: &str = "An assertion about the variables and any well-formed memory. \
                            Within a thread, no step of another thread may break it.";

struct Reader<'a> {
    text: &'a str,
    file: &'a File,
}

impl Reader<'_> {
    /// An expression as code, on one line.
    fn quote(&self, expr: &Expr) -> String {
        match &expr.node {
            ExprKind::Name(word) | ExprKind::Number(word) => format!("`{word}`"),
            _ => {
                let words = self.text[expr.span.start..expr.span.end].split_whitespace();
                format!("`{}`", Vec::from_iter(words).join(" ").replace('`', "'"))
            }
        }
    }

    fn introduce(&self, name: &str, kind: &Introduced) -> String {
        let what = match kind {
            Introduced::Declared(Storage::Shared) => "a shared location".into(),
            Introduced::Declared(Storage::Nonatomic) => {
                "a plain location, whose accesses must not race".into()
            }
            Introduced::Declared(Storage::Local) => {
                "a register of one thread, or one for each member of a family".into()
            }
            Introduced::Declared(Storage::Aux) => "a ghost variable, for the proof only".into(),
            Introduced::Declared(Storage::Const) => "an arbitrary fixed value".into(),
            Introduced::Parameter(define) => format!("a parameter of `{}`", define.name.node),
            Introduced::Write(location) => format!("a write to {}", self.quote(location)),
            Introduced::Integer => "each integer of its range in turn".into(),
            Introduced::Member => "the number of this member of the family".into(),
            Introduced::Label => "a label".into(),
            Introduced::Thread => "a thread".into(),
            Introduced::Abbreviation(item) => {
                let code = syntax::format_item(self.text, item, Notation::of(self.text), 80);
                return format!("```ogcert\n{code}\n```");
            }
        };
        format!("`{name}` is {what}.")
    }

    fn explain_all(&self, expr: &Expr, parts: &mut Vec<String>) {
        if parts.len() <= PARTS {
            let fresh = self.explain(expr).filter(|part| !parts.contains(part));
            parts.extend(fresh);
            expr.children()
                .into_iter()
                .for_each(|child| self.explain_all(child, parts));
        }
    }

    /// The meaning of a memory assertion or of a function on writes.
    fn explain(&self, expr: &Expr) -> Option<String> {
        let (pattern, operands) = match &expr.node {
            ExprKind::Memory(Form::Definite, operands) if self.is_write(&operands[1]) => (
                "the view that the write {1} carries has the last write to {0}, whose value is {2}",
                operands,
            ),
            ExprKind::Memory(form, operands) => (form.row().meaning, operands),
            ExprKind::Call(name, operands) if self.is_undeclared(name.span) => {
                let signature = Function::named(&name.node)?.signature();
                let is_complete = signature.parameters.len() == operands.len();
                (is_complete.then_some(signature.meaning)?, operands)
            }
            _ => return None,
        };
        let fill = |words: String, (index, operand)| {
            words.replace(&format!("{{{index}}}"), &self.quote(operand))
        };
        let words = operands.iter().enumerate().fold(pattern.to_string(), fill);
        Some(format!("{}: {words}.", self.quote(expr)))
    }

    fn definition(&self, span: Span) -> Option<Introduced<'_>> {
        Some(
            navigate::cursor(self.file, span.start)?
                .definition(self.file)?
                .kind,
        )
    }

    fn is_write(&self, expr: &Expr) -> bool {
        matches!(self.definition(expr.span), Some(Introduced::Write(_)))
    }

    fn is_undeclared(&self, name: Span) -> bool {
        !matches!(self.definition(name), Some(Introduced::Abbreviation(_)))
    }
}
