//! The statements and expressions of a thread.

use super::{Parsed, Parser, TYPE_WORDS};
use crate::diagnostic::Diagnostic;
use crate::litmus::token::TokenKind;
use crate::litmus::tree::{Form, Statement, Term};
use crate::litmus::unsupported;
use crate::outline::Int;

/// How tightly a binary operator of C binds.
fn precedence(symbol: &str) -> Option<usize> {
    Some(match symbol {
        "||" => 0,
        "&&" => 1,
        "|" => 2,
        "^" => 3,
        "&" => 4,
        "==" | "!=" => 5,
        "<" | "<=" | ">" | ">=" => 6,
        "<<" | ">>" => 7,
        "+" | "-" => 8,
        "*" | "/" | "%" => 9,
        _ => return None,
    })
}

const COMPOUND_ASSIGNMENTS: [&str; 10] =
    ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

impl Parser<'_> {
    /// One statement, or several in braces.
    pub(super) fn parse_block(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        self.parse_block_into(&mut statements)?;
        Ok(statements)
    }

    fn parse_block_into(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        self.nested(|parser| {
            if !parser.eat("{") {
                return parser.parse_statement_into(statements);
            }
            while !parser.eat("}") {
                parser.parse_block_into(statements)?;
            }
            Ok(())
        })
    }

    fn parse_statement_into(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        if let TokenKind::Word(word @ ("goto" | "continue" | "switch")) = self.peek(0) {
            return Err(unsupported(self.next_span(), &format!("`{word}` is")));
        }
        if self.eat("if") {
            let (test, then) = (self.parse_parenthesised()?, self.parse_block()?);
            let otherwise = if self.eat("else") {
                self.parse_block()?
            } else {
                Vec::new()
            };
            statements.push(Statement::If(test, then, otherwise));
            return Ok(());
        }
        if self.eat("while") {
            statements.push(Statement::While(
                self.parse_parenthesised()?,
                self.parse_block()?,
            ));
            return Ok(());
        }
        if self.eat("for") {
            return self.parse_for_loop_into(statements);
        }
        let start = self.next_span();
        if self.eat("break") {
            statements.push(Statement::Break(start));
        } else if self.eat("return") {
            statements.extend(self.parse_term_before(";")?.map(Statement::Evaluate));
            statements.push(Statement::Return(start));
        } else if self.eat("do") {
            let body = self.parse_block()?;
            self.expect("while")?;
            statements.push(Statement::DoWhile(body, self.parse_parenthesised()?));
        } else if self.skip_type()? {
            self.parse_declarators_into(statements)?;
        } else if !self.next_is(";") {
            statements.push(self.parse_expression_statement()?);
        }
        self.expect(";")
    }

    /// `(start; test; step) body`, as a `while`. That is exact, since there is no `continue`.
    fn parse_for_loop_into(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        self.expect("(")?;
        self.nested(|parser| parser.parse_statement_into(statements))?;
        let always = Term {
            form: Form::Number(Int::ONE),
            span: self.next_span(),
        };
        let test = self.parse_term_before(";")?.unwrap_or(always);
        self.expect(";")?;
        let step = (!self.next_is(")"))
            .then(|| self.parse_expression_statement())
            .transpose()?;
        self.expect(")")?;
        let mut body = self.parse_block()?;
        body.extend(step);
        statements.push(Statement::While(test, body));
        Ok(())
    }

    /// An expression, unless `end` comes at once.
    fn parse_term_before(&mut self, end: &str) -> Parsed<Option<Term>> {
        (!self.next_is(end)).then(|| self.parse_term()).transpose()
    }

    /// `a, b = 1`, after a type.
    fn parse_declarators_into(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        loop {
            if self.next_is("*") {
                return Err(unsupported(self.next_span(), "pointers as values are"));
            }
            let name = self.parse_name()?;
            if self.next_is("[") {
                return Err(unsupported(name.span, "arrays are"));
            }
            let (form, span) = (Form::Name(name.text.clone()), name.span);
            statements.push(Statement::Declare(name));
            if self.eat("=") {
                statements.push(Statement::Assign(Term { form, span }, self.parse_term()?));
            }
            if !self.eat(",") {
                return Ok(());
            }
        }
    }

    /// An expression, or an assignment to one.
    fn parse_expression_statement(&mut self) -> Parsed<Statement> {
        let (start, prefix) = (self.next_span(), self.eat_one_of(&["++", "--"]));
        let place = self.parse_term()?;
        let (symbol, operand) =
            if let Some(step) = prefix.or_else(|| self.eat_one_of(&["++", "--"])) {
                (
                    &step[..1],
                    Term {
                        form: Form::Number(Int::ONE),
                        span: start,
                    },
                )
            } else if let Some(assignment) = self.eat_one_of(&COMPOUND_ASSIGNMENTS) {
                (&assignment[..assignment.len() - 1], self.parse_term()?)
            } else if self.eat("=") {
                return Ok(Statement::Assign(place, self.parse_term()?));
            } else {
                return Ok(Statement::Evaluate(place));
            };
        let form = Form::Binary(symbol, Box::new(place.clone()), Box::new(operand));
        let span = self.span_since(start);
        Ok(Statement::Assign(place, Term { form, span }))
    }

    fn eat_one_of(&mut self, symbols: &[&str]) -> Option<&'static str> {
        match *self.peek(0) {
            TokenKind::Symbol(symbol) if symbols.contains(&symbol) => {
                self.position += 1;
                Some(symbol)
            }
            _ => None,
        }
    }

    fn parse_parenthesised(&mut self) -> Parsed<Term> {
        self.expect("(")?;
        let term = self.parse_term()?;
        if self.next_is("=") {
            return Err(unsupported(
                self.next_span(),
                "an assignment inside an expression is",
            ));
        }
        self.expect(")")?;
        Ok(term)
    }

    fn parse_term(&mut self) -> Parsed<Term> {
        let term = self.nested(|parser| parser.parse_binary_operators(0))?;
        match self.peek(0) {
            TokenKind::Symbol("?") => self.nested(|parser| parser.parse_conditional(term)),
            TokenKind::Symbol("[") => Err(unsupported(term.span, "arrays are")),
            TokenKind::Symbol("->") => Err(unsupported(term.span, "structures are")),
            _ => Ok(term),
        }
    }

    /// `? then : otherwise`, after its test.
    fn parse_conditional(&mut self, test: Term) -> Parsed<Term> {
        self.expect("?")?;
        let then = self.parse_term()?;
        self.expect(":")?;
        let otherwise = self.parse_term()?;
        let span = self.span_since(test.span);
        let form = Form::Conditional(test.into(), then.into(), otherwise.into());
        Ok(Term { form, span })
    }

    /// Operands joined by operators of level `loosest` or tighter, by precedence climbing.
    fn parse_binary_operators(&mut self, loosest: usize) -> Parsed<Term> {
        let start = self.next_span();
        let mut left = self.parse_operand()?;
        while let TokenKind::Symbol(symbol) = *self.peek(0)
            && let Some(level) = precedence(symbol).filter(|level| *level >= loosest)
        {
            // A long chain makes a deep tree without any recursion here, so it counts as nesting.
            self.count_nesting_level()?;
            self.position += 1;
            let right = self.parse_binary_operators(level + 1)?;
            let form = Form::Binary(symbol, Box::new(left), Box::new(right));
            left = Term {
                form,
                span: self.span_since(start),
            };
        }
        Ok(left)
    }

    fn parse_operand(&mut self) -> Parsed<Term> {
        let start = self.next_span();
        let form = match *self.peek(0) {
            TokenKind::Number(_) => Form::Number(self.parse_signed_numeral()?),
            TokenKind::Symbol(symbol @ ("-" | "!" | "*" | "&" | "~")) => {
                self.position += 1;
                Form::Unary(symbol, Box::new(self.nested(Self::parse_operand)?))
            }
            TokenKind::Symbol("(") if matches!(self.peek(1), TokenKind::Word(word) if TYPE_WORDS.contains(word)) =>
            {
                return self.nested(Self::parse_cast);
            }
            TokenKind::Symbol("(") => return self.parse_parenthesised(),
            TokenKind::Word(_) if matches!(self.peek(1), TokenKind::Symbol("(")) => {
                Form::Call(self.parse_name()?, self.parse_arguments(Self::parse_term)?)
            }
            TokenKind::Word(_) => Form::Name(self.parse_name()?.text),
            TokenKind::End => {
                return Err(Diagnostic::error(start, "a thread's `{` is never closed"));
            }
            TokenKind::Symbol(_) => return Err(self.error_expected("an expression")),
        };
        Ok(Term {
            form,
            span: self.span_since(start),
        })
    }

    /// `(type) operand`, which changes no value.
    fn parse_cast(&mut self) -> Parsed<Term> {
        self.expect("(")?;
        self.skip_type()?;
        self.eat("*");
        self.expect(")")?;
        self.parse_operand()
    }
}
