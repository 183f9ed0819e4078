//! C expressions to instructions, which leave the value in a register.

use super::{Compiled, Compiler};
use crate::axiomatic::{Instruction, Location, Mode, Operator, Place, Register};
use crate::diagnostic::Diagnostic;
use crate::litmus::condition::Item;
use crate::litmus::tree::{Form, Term};
use crate::litmus::unsupported;
use crate::span::Span;

fn binary_operator(symbol: &str) -> Operator {
    match symbol {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" => Operator::Remainder,
        "&" => Operator::And,
        "|" => Operator::Or,
        "^" => Operator::Xor,
        "<<" => Operator::ShiftLeft,
        ">>" => Operator::ShiftRight,
        "==" => Operator::Equal,
        "!=" => Operator::NotEqual,
        "<" => Operator::Less,
        "<=" => Operator::LessEqual,
        ">" => Operator::Greater,
        ">=" => Operator::GreaterEqual,
        _ => unreachable!("the parser makes no operator `{symbol}`"),
    }
}

fn accesses_memory(term: &Term) -> bool {
    term.any(|part| matches!(part.form, Form::Call(..) | Form::Unary("*", _)))
}

impl Compiler<'_> {
    pub(super) fn compile_term(&mut self, term: &Term) -> Compiled<Register> {
        let span = term.span;
        match &term.form {
            Form::Number(numeral) => {
                let value = self.wrap(numeral, span);
                Ok(self.constant(value))
            }
            Form::Name(name) => self.compile_name(name, span),
            Form::Unary(symbol, operand) => self.compile_unary(symbol, operand, span),
            Form::Binary("&&", left, right) => self.compile_choice(
                left,
                |this| this.compile_truth_value(right),
                |this| Ok(this.constant(0)),
            ),
            Form::Binary("||", left, right) => self.compile_choice(
                left,
                |this| Ok(this.constant(1)),
                |this| this.compile_truth_value(right),
            ),
            Form::Binary(symbol, left, right) => {
                let [left, right] = self.compile_unsequenced([left, right])?;
                Ok(self.compute(binary_operator(symbol), left, right, span))
            }
            Form::Conditional(test, then, otherwise) => self.compile_choice(
                test,
                |this| this.compile_term(then),
                |this| this.compile_term(otherwise),
            ),
            Form::Call(callee, arguments) => {
                let no_value =
                    || Diagnostic::error(span, format!("`{}` has no value", callee.text));
                self.compile_call(callee, arguments, span)?
                    .ok_or_else(no_value)
            }
        }
    }

    fn compile_unary(&mut self, symbol: &str, operand: &Term, span: Span) -> Compiled<Register> {
        let (operator, constant) = match (symbol, &operand.form) {
            ("*", _) => {
                let location = self.pointee(operand)?;
                return Ok(self.load(location, Mode::Plain, span));
            }
            // The least `int` is written as the negation of a numeral that is no `int`.
            ("-", Form::Number(numeral)) => {
                let value = self.wrap(&-numeral, span);
                return Ok(self.constant(value));
            }
            ("-", _) => (Operator::Subtract, 0),
            ("!", _) => (Operator::Equal, 0),
            ("~", _) => (Operator::Xor, -1),
            _ => return Err(unsupported(span, "pointers as values are")),
        };
        let (left, right) = (self.constant(constant), self.compile_term(operand)?);
        Ok(self.compute(operator, left, right, span))
    }

    fn compile_truth_value(&mut self, term: &Term) -> Compiled<Register> {
        let (value, zero) = (self.compile_term(term)?, self.constant(0));
        Ok(self.compute(Operator::NotEqual, value, zero, term.span))
    }

    /// Evaluates one of two values, after `test`.
    fn compile_choice(
        &mut self,
        test: &Term,
        then: impl FnOnce(&mut Self) -> Compiled<Register>,
        otherwise: impl FnOnce(&mut Self) -> Compiled<Register>,
    ) -> Compiled<Register> {
        let (result, holds) = (self.new_register(), self.compile_term(test)?);
        let to_otherwise = self.jump_if_zero(holds);
        let value = then(self)?;
        self.copy(result, value, test.span);
        let to_end = self.jump();
        self.land(to_otherwise);
        let value = otherwise(self)?;
        self.copy(result, value, test.span);
        self.land(to_end);
        Ok(result)
    }

    /// Evaluates two operands with no `sb` between their accesses.
    fn compile_unsequenced(&mut self, [left, right]: [&Term; 2]) -> Compiled<[Register; 2]> {
        for (writer, reader) in [(left, right), (right, left)] {
            let mut registers = writer
                .expected_names()
                .into_iter()
                .filter(|name| !self.function.has_parameter(name));
            if let Some(name) = registers.find(|name| reader.mentions(name)) {
                let what =
                    format!("using `{name}` beside a compare-exchange that may change it is");
                return Err(
                    unsupported(reader.span, &what).help("give the call a statement of its own")
                );
            }
        }
        if !(accesses_memory(left) && accesses_memory(right)) {
            return Ok([self.compile_term(left)?, self.compile_term(right)?]);
        }
        let (parent, strands) = (self.strand, [self.new_strand(true), self.new_strand(true)]);
        self.emit(Instruction::Fork(strands), left.span);
        self.emit(Instruction::Join(strands), right.span);
        let [left, right] = [(strands[0], left), (strands[1], right)].map(|(strand, operand)| {
            self.strand = strand;
            self.compile_term(operand)
        });
        self.strand = parent;
        Ok([left?, right?])
    }

    fn compile_name(&mut self, name: &str, span: Span) -> Compiled<Register> {
        let item = Item::Register(self.function.number, name.into());
        match name {
            _ if self.function.has_parameter(name) || self.places.contains_key(&item) => {
                self.register_named(name, span)
            }
            "true" => Ok(self.constant(1)),
            "false" => Ok(self.constant(0)),
            _ => Err(Diagnostic::error(span, format!("`{name}` is not declared"))),
        }
    }

    /// The current thread's register called `name`, declared here if it is new.
    pub(super) fn register_named(&mut self, name: &str, span: Span) -> Compiled<Register> {
        if self.function.has_parameter(name) {
            return Err(unsupported(span, "pointers as values are"));
        }
        match self.place(&Item::Register(self.function.number, name.into())) {
            Place::Register(register) => Ok(register),
            Place::Location(_) => unreachable!("a register's item has a register"),
        }
    }

    pub(super) fn pointee(&mut self, pointer: &Term) -> Compiled<Location> {
        let name = self.function.pointee_name(pointer)?;
        match self.place(&Item::Location(name.into())) {
            Place::Location(x) => Ok(x),
            Place::Register(_) => unreachable!("a location's item has a location"),
        }
    }

    pub(super) fn load(&mut self, location: Location, mode: Mode, span: Span) -> Register {
        let target = self.new_register();
        self.emit(
            Instruction::Load {
                target,
                location,
                mode,
            },
            span,
        );
        target
    }

    fn compute(
        &mut self,
        operator: Operator,
        left: Register,
        right: Register,
        span: Span,
    ) -> Register {
        let target = self.new_register();
        self.emit(
            Instruction::Compute {
                target,
                operator,
                left,
                right,
            },
            span,
        );
        target
    }

    pub(super) fn copy(&mut self, target: Register, source: Register, span: Span) {
        let (operator, left, right) = (Operator::Replace, source, source);
        self.emit(
            Instruction::Compute {
                target,
                operator,
                left,
                right,
            },
            span,
        );
    }
}
