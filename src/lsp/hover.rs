//! The meaning of what is under the cursor, in words.

use super::navigate::{self, Introduced};
use crate::span::Span;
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
            Introduced::Declared(Storage::Local) => "a register of one thread".into(),
            Introduced::Declared(Storage::Aux) => "a ghost variable, for the proof only".into(),
            Introduced::Declared(Storage::Const) => "an arbitrary fixed value".into(),
            Introduced::Parameter(define) => format!("a parameter of `{}`", define.name.node),
            Introduced::Write(location) => format!("a write to {}", self.quote(location)),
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
            (expr.children().into_iter()).for_each(|child| self.explain_all(child, parts));
        }
    }

    /// The meaning of a memory assertion or of a function on writes.
    fn explain(&self, expr: &Expr) -> Option<String> {
        let (pattern, operands) = match &expr.node {
            ExprKind::Memory(Form::Definite, operands) if self.is_write(&operands[1]) => (
                "the view that the write {1} carries has the last write to {0}, whose value is {2}",
                operands,
            ),
            ExprKind::Memory(form, operands) => (observation(*form), operands),
            ExprKind::Call(name, operands) if self.is_undeclared(name.span) => {
                (write_function(&name.node, operands.len())?, operands)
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

/// The meaning of a form, with the numbers of its operands in braces.
fn observation(form: Form) -> &'static str {
    match form {
        Form::Definite => {
            "definite observation. Thread {1} sees only the last write to {0}, whose value is {2}"
        }
        Form::Possible => "possible observation. Thread {1} may read {2} from {0}",
        Form::Conditional => {
            "conditional observation. If thread {3} reads {1} from {0} with an acquiring read, \
             it then sees only the last write to {2}, whose value is {4}"
        }
        Form::PossibleOrder => {
            "possible value order. Some write of {0} to {1} comes before some write of {2}"
        }
        Form::DefiniteOrder => {
            "definite value order. Both {0} and {2} have been written to {1}, \
             and every write of {0} comes before every write of {2}"
        }
        Form::Init => "initial value. The first write to {0} has the value {1}",
        Form::Unwritten => {
            "not yet written. The first write to {0} has the value {2}, \
             and no later write has the value {1}"
        }
        Form::AtMostOnce => "written at most once. At most one write to {0} has the value {1}",
        Form::Encountered => {
            "encountered value. The view of thread {1} has reached or passed a write of {2} to {0}"
        }
        Form::Covered => {
            "covered. An update has read every write to {0} but the last, whose value is {1}"
        }
        Form::Only => "only write. {0} has just one write, which is relaxed and has the value {1}",
    }
}

fn write_function(name: &str, arguments: usize) -> Option<&'static str> {
    Some(match (name, arguments) {
        ("val", 1) => "the value of the write {0}",
        ("releasing", 1) => "the write {0} releases, so an acquiring read of it takes on its view",
        ("covered", 1) => "an update has read the write {0}, so no write can come right after it",
        ("last", 1) => "{0} is the last write to its location",
        ("visible", 2) => "the write {0} may still be read from the view of {1}",
        ("before", 2) => "the write {0} comes before the write {1}",
        _ => return None,
    })
}
