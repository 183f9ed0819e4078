//! A litmus test as it is written.

use super::condition::{Condition, Item};
use super::unsupported;
use crate::axiomatic::Width;
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use smol_str::SmolStr;

/// A whole file.
pub struct Litmus {
    pub name: String,
    pub initial: Vec<Initial>,
    pub threads: Vec<Function>,
    pub condition: Condition,
    /// `Long` if any type in the test has 64 bits.
    pub width: Width,
}

/// An entry of the initial block.
pub struct Initial {
    pub item: Item,
    pub value: Int,
    pub span: Span,
}

/// A name and its place.
#[derive(Clone)]
pub struct Name {
    pub text: SmolStr,
    pub span: Span,
}

/// A thread.
pub struct Function {
    pub number: usize,
    /// Each points to the location of the same name.
    pub parameters: Vec<Name>,
    pub body: Vec<Statement>,
    pub span: Span,
}

impl Function {
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters
            .iter()
            .any(|parameter| parameter.text == name)
    }

    /// The name of the location that `pointer` points to.
    pub fn pointee_name<'t>(&self, pointer: &'t Term) -> Result<&'t str, Diagnostic> {
        match pointer.name() {
            Some(name) if self.has_parameter(name) => Ok(name),
            Some(name) => {
                let message = format!("`{name}` is not a parameter of `P{}`", self.number);
                Err(Diagnostic::error(pointer.span, message)
                    .help(format!("add `atomic_int* {name}`")))
            }
            None => Err(unsupported(pointer.span, "computed addresses are")),
        }
    }
}

/// A C statement. Blocks are flattened, as a thread's registers share one scope.
pub enum Statement {
    Declare(Name),
    /// The left side is a name or a dereference.
    Assign(Term, Term),
    Evaluate(Term),
    If(Term, Vec<Statement>, Vec<Statement>),
    While(Term, Vec<Statement>),
    DoWhile(Vec<Statement>, Term),
    Break(Span),
    Return(Span),
}

/// A C expression and its place.
#[derive(Clone)]
pub struct Term {
    pub form: Form,
    pub span: Span,
}

/// A C expression. Operators are kept as their symbols.
#[derive(Clone)]
pub enum Form {
    Number(Int),
    Name(SmolStr),
    Unary(&'static str, Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
    /// `test ? then : otherwise`.
    Conditional(Box<Term>, Box<Term>, Box<Term>),
    Call(Name, Vec<Term>),
}

impl Term {
    /// The name that the term is, if it is one.
    pub fn name(&self) -> Option<&str> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn any(&self, holds: impl Fn(&Term) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= holds(part));
        found
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.any(|part| part.name() == Some(name))
    }

    /// The `e` or `&r` of each compare-exchange in the term: what a failure overwrites.
    pub fn expected_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.walk(&mut |part| {
            if let Form::Call(callee, arguments) = &part.form
                && callee.text.starts_with("atomic_compare_exchange")
                && let Some(expected) = arguments.get(1)
            {
                expected.walk(&mut |inner| names.extend(inner.name()));
            }
        });
        names
    }

    /// Visits the term and each of its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        match &self.form {
            Form::Number(_) | Form::Name(_) => {}
            Form::Unary(_, inner) => inner.walk(visit),
            Form::Binary(_, left, right) => [left, right].iter().for_each(|t| t.walk(visit)),
            Form::Conditional(test, then, otherwise) => {
                [test, then, otherwise].iter().for_each(|t| t.walk(visit))
            }
            Form::Call(_, arguments) => arguments.iter().for_each(|t| t.walk(visit)),
        }
    }
}

/// Visits every expression and subexpression of `body`.
pub fn walk<'a>(body: &'a [Statement], visit: &mut impl FnMut(&'a Term)) {
    for statement in body {
        match statement {
            Statement::Declare(_) | Statement::Break(_) | Statement::Return(_) => {}
            Statement::Assign(place, value) => [place, value].iter().for_each(|t| t.walk(visit)),
            Statement::Evaluate(term) => term.walk(visit),
            Statement::If(test, then, otherwise) => {
                test.walk(visit);
                walk(then, visit);
                walk(otherwise, visit);
            }
            Statement::While(test, body) | Statement::DoWhile(body, test) => {
                test.walk(visit);
                walk(body, visit);
            }
        }
    }
}
