//! The statements and expressions of a thread.

use super::{Parsed, Parser, TYPE_WORDS};
use crate::diagnostic::Diagnostic;
use crate::litmus::lexer::TokenKind;
use crate::litmus::tree::{Form, Statement, Term};
use crate::litmus::unsupported;
use crate::outline::Int;

/// C's binary operators, loosest first.
const PRECEDENCE_LEVELS: [&[&str]; 10] = [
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

const COMPOUND_ASSIGNMENTS: [&str; 10] =
    ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

impl Parser<'_> {
    /// One statement, or several in braces.
    pub(super) fn parse_block(&mut self) -> Parsed<Vec<Statement>> {
        self.nested(|parser| {
            if !parser.eat("{") {
                return parser.parse_statement();
            }
            let mut statements = Vec::new();
            while !parser.eat("}") {
                statements.extend(parser.parse_block()?);
            }
            Ok(statements)
        })
    }

    fn parse_statement(&mut self) -> Parsed<Vec<Statement>> {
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
            return Ok(vec![Statement::If(test, then, otherwise)]);
        }
        if self.eat("while") {
            return Ok(vec![Statement::While(
                self.parse_parenthesised()?,
                self.parse_block()?,
            )]);
        }
        if self.eat("for") {
            return self.parse_for_loop();
        }
        let start = self.next_span();
        let statements = if self.eat("break") {
            vec![Statement::Break(start)]
        } else if self.eat("return") {
            let value = self.parse_term_before(";")?.map(Statement::Evaluate);
            value
                .into_iter()
                .chain([Statement::Return(start)])
                .collect()
        } else if self.next_is(";") {
            Vec::new()
        } else if self.eat("do") {
            let body = self.parse_block()?;
            self.expect("while")?;
            vec![Statement::DoWhile(body, self.parse_parenthesised()?)]
        } else if self.skip_type()? {
            self.parse_declarators()?
        } else {
            vec![self.parse_expression_statement()?]
        };
        self.expect(";")?;
        Ok(statements)
    }

    /// `(start; test; step) body`, as a `while`. That is exact, since there is no `continue`.
    fn parse_for_loop(&mut self) -> Parsed<Vec<Statement>> {
        self.expect("(")?;
        let mut statements = self.nested(Self::parse_statement)?;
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
        Ok(statements)
    }

    /// An expression, unless `end` comes at once.
    fn parse_term_before(&mut self, end: &str) -> Parsed<Option<Term>> {
        (!self.next_is(end)).then(|| self.parse_term()).transpose()
    }

    /// `a, b = 1`, after a type.
    fn parse_declarators(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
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
                return Ok(statements);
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

    fn eat_one_of(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        symbols.iter().copied().find(|symbol| self.eat(symbol))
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
            && let Some(level) =
                (loosest..PRECEDENCE_LEVELS.len()).find(|l| PRECEDENCE_LEVELS[*l].contains(&symbol))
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
        let form = match self.peek(0).clone() {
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
            TokenKind::Word(_) if self.peek(1) == &TokenKind::Symbol("(") => {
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
