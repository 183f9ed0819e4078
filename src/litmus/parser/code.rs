//! The statements and expressions of a thread.

use super::{Parsed, Parser, TYPES};
use crate::diagnostic::Diagnostic;
use crate::litmus::lexer::Kind;
use crate::litmus::tree::{Form, Statement, Term};
use crate::litmus::unsupported;
use crate::outline::Int;

/// C's binary operators, loosest first.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

impl Parser<'_> {
    /// One statement, or several in braces.
    pub(super) fn block(&mut self) -> Parsed<Vec<Statement>> {
        self.nested(|parser| {
            if !parser.eat("{") {
                return parser.statement();
            }
            let mut statements = Vec::new();
            while !parser.eat("}") {
                statements.extend(parser.block()?);
            }
            Ok(statements)
        })
    }

    fn statement(&mut self) -> Parsed<Vec<Statement>> {
        if let Kind::Word(word @ ("for" | "goto" | "return" | "break" | "continue" | "switch")) =
            self.peek(0)
        {
            return Err(unsupported(self.span(), &format!("`{word}` is")));
        }
        if self.eat("if") {
            let (test, then) = (self.parenthesised()?, self.block()?);
            let otherwise = if self.eat("else") {
                self.block()?
            } else {
                Vec::new()
            };
            return Ok(vec![Statement::If(test, then, otherwise)]);
        }
        if self.eat("while") {
            return Ok(vec![Statement::While(self.parenthesised()?, self.block()?)]);
        }
        let statements = if self.is(";") {
            Vec::new()
        } else if self.eat("do") {
            let body = self.block()?;
            self.expect("while")?;
            vec![Statement::DoWhile(body, self.parenthesised()?)]
        } else if self.type_name()? {
            self.declarators()?
        } else {
            vec![self.simple()?]
        };
        self.expect(";")?;
        Ok(statements)
    }

    /// `a, b = 1`, after a type.
    fn declarators(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            if self.is("*") {
                return Err(unsupported(self.span(), "pointers as values are"));
            }
            let name = self.name()?;
            if self.is("[") {
                return Err(unsupported(name.span, "arrays are"));
            }
            let (form, span) = (Form::Name(name.text.clone()), name.span);
            statements.push(Statement::Declare(name));
            if self.eat("=") {
                statements.push(Statement::Assign(Term { form, span }, self.term()?));
            }
            if !self.eat(",") {
                return Ok(statements);
            }
        }
    }

    /// An expression, or an assignment to one.
    fn simple(&mut self) -> Parsed<Statement> {
        let place = self.term()?;
        let Kind::Symbol(symbol @ ("=" | "+=" | "-=" | "++" | "--")) = *self.peek(0) else {
            return Ok(Statement::Evaluate(place));
        };
        let (form, span) = (Form::Number(Int::ONE), self.span());
        self.at += 1;
        let mut value = match symbol {
            "++" | "--" => Term { form, span },
            _ => self.term()?,
        };
        if symbol != "=" {
            let form = Form::Binary(&symbol[..1], Box::new(place.clone()), Box::new(value));
            value = Term {
                form,
                span: self.since(place.span),
            };
        }
        Ok(Statement::Assign(place, value))
    }

    fn parenthesised(&mut self) -> Parsed<Term> {
        self.expect("(")?;
        let term = self.term()?;
        if self.is("=") {
            return Err(unsupported(
                self.span(),
                "an assignment inside an expression is",
            ));
        }
        self.expect(")")?;
        Ok(term)
    }

    fn term(&mut self) -> Parsed<Term> {
        let term = self.nested(|parser| parser.operators(0))?;
        match self.peek(0) {
            Kind::Symbol("?") => Err(unsupported(self.span(), "the operator `?:` is")),
            Kind::Symbol("[") => Err(unsupported(term.span, "arrays are")),
            Kind::Symbol("->") => Err(unsupported(term.span, "structures are")),
            _ => Ok(term),
        }
    }

    /// Operands joined by operators of level `loosest` or tighter. Each makes the tree deeper.
    fn operators(&mut self, loosest: usize) -> Parsed<Term> {
        let start = self.span();
        let mut left = self.operand()?;
        while let Kind::Symbol(symbol) = *self.peek(0)
            && let Some(level) = (loosest..LEVELS.len()).find(|l| LEVELS[*l].contains(&symbol))
        {
            self.descend()?;
            self.at += 1;
            let right = self.operators(level + 1)?;
            let form = Form::Binary(symbol, Box::new(left), Box::new(right));
            left = Term {
                form,
                span: self.since(start),
            };
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Term> {
        let start = self.span();
        let form = match self.peek(0).clone() {
            Kind::Number(_) => Form::Number(self.value()?),
            Kind::Symbol(symbol @ ("-" | "!" | "*" | "&" | "~")) => {
                self.at += 1;
                Form::Unary(symbol, Box::new(self.nested(Self::operand)?))
            }
            Kind::Symbol("(") if matches!(self.peek(1), Kind::Word(word) if TYPES.contains(word)) =>
            {
                return self.nested(Self::cast);
            }
            Kind::Symbol("(") => return self.parenthesised(),
            Kind::Word(_) if self.peek(1) == &Kind::Symbol("(") => {
                Form::Call(self.name()?, self.list(Self::term)?)
            }
            Kind::Word(_) => Form::Name(self.name()?.text),
            Kind::End => return Err(Diagnostic::error(start, "a thread's `{` is never closed")),
            Kind::Symbol(_) => return Err(self.expected("an expression")),
        };
        Ok(Term {
            form,
            span: self.since(start),
        })
    }

    /// `(type) operand`, which changes no value.
    fn cast(&mut self) -> Parsed<Term> {
        self.expect("(")?;
        self.type_name()?;
        self.eat("*");
        self.expect(")")?;
        self.operand()
    }
}
