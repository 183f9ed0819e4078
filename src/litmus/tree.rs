//! A litmus test as it is written.

use super::condition::{Condition, Item};
use crate::outline::Int;
use crate::span::Span;

/// A whole file.
pub struct Litmus {
    pub name: String,
    pub initial: Vec<Initial>,
    pub threads: Vec<Function>,
    pub condition: Condition,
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
    pub text: String,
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

/// A C statement. Blocks are flattened, as a thread's registers share one scope.
pub enum Statement {
    Declare(Name),
    /// The left side is a name or a dereference.
    Assign(Term, Term),
    Evaluate(Term),
    If(Term, Vec<Statement>, Vec<Statement>),
    While(Term, Vec<Statement>),
    DoWhile(Vec<Statement>, Term),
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
    Name(String),
    Unary(&'static str, Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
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

    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        match &self.form {
            Form::Number(_) | Form::Name(_) => {}
            Form::Unary(_, inner) => inner.walk(visit),
            Form::Binary(_, left, right) => [left, right].iter().for_each(|t| t.walk(visit)),
            Form::Call(_, arguments) => arguments.iter().for_each(|t| t.walk(visit)),
        }
    }
}

/// Visits every expression and subexpression of `body`.
pub fn walk<'a>(body: &'a [Statement], visit: &mut impl FnMut(&'a Term)) {
    for statement in body {
        match statement {
            Statement::Declare(_) => {}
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
