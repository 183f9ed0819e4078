//! The bracketed memory assertions of a theory.

use super::Read;
use super::lexer::{Cursor, Kind};
use super::term::{SUM, Shape, Term};
use crate::syntax::observation::{Form, Piece, Sort, pieces};
use crate::syntax::tree::Located;

impl<'a> Cursor<'a> {
    /// What follows `[`.
    pub fn observation(&mut self, depth: usize) -> Read<Shape<'a>> {
        let named = self.peek(1).kind == Kind::Name && !self.peek(1).text.starts_with("enc⇩");
        let (form, operands) = if self.eat("𝟘") {
            (
                Form::Unwritten,
                self.rest_of_notation(Form::Unwritten, 1, depth)?,
            )
        } else if self.eat("𝟙") {
            (
                Form::AtMostOnce,
                self.rest_of_notation(Form::AtMostOnce, 1, depth)?,
            )
        } else if named && self.eat("init") {
            (Form::Init, self.pattern("a e ]", depth)?)
        } else if named && self.eat("en") {
            let mut operands = self.pattern("a e ] ⇩ a", depth)?;
            operands.swap(1, 2);
            (Form::Encountered, operands)
        } else {
            let first = match self.peek(1).text.starts_with("enc⇩") {
                true => self.atom(depth + 1)?,
                false => self.term(SUM, depth)?,
            };
            let (form, mut operands) = self.relation(depth)?;
            operands.insert(0, first);
            (form, operands)
        };
        Ok(Shape::Memory(form, operands))
    }

    /// The rest of a memory assertion, after its first operand.
    fn relation(&mut self, depth: usize) -> Read<(Form, Vec<Term<'a>>)> {
        let operator = self.peek(0);
        if let Some(thread) = operator.text.strip_prefix("enc⇩") {
            let shape = match thread.bytes().all(|byte| byte.is_ascii_digit()) {
                true => Shape::Number(thread),
                false => Shape::Name(thread),
            };
            let mut operands = vec![Located::new(shape, self.advance().span)];
            operands.extend(self.pattern("e ]", depth)?);
            return Ok((Form::Encountered, operands));
        }
        let form = match operator.text {
            "=" if self.peek(1).is("⇩") || self.peek(1).is("⇘") => Form::Definite,
            "=" if self.peek(1).is("⇧e") => Form::Encountered,
            "=" => Form::Conditional,
            "≈" => Form::Possible,
            "≺" => Form::PossibleOrder,
            "≺≺" => Form::DefiniteOrder,
            _ => return self.expected("a memory assertion"),
        };
        Ok((form, self.rest_of_notation(form, 2, depth)?))
    }

    /// Reads the table's Isabelle notation of `form`, whose first `done` pieces have been read.
    pub fn rest_of_notation(
        &mut self,
        form: Form,
        done: usize,
        depth: usize,
    ) -> Read<Vec<Term<'a>>> {
        let row = form.row();
        let mut operands = Vec::new();
        for piece in pieces(row.isabelle_notation.unwrap_or_default()).skip(done) {
            match piece {
                Piece::Text(text) => self.expect_symbols(text)?,
                Piece::Operand(index) if row.operands[index] == Sort::Value => {
                    operands.push(self.term(SUM, depth)?);
                }
                Piece::Operand(_) => operands.push(self.atom(depth + 1)?),
                Piece::Subscript(_) if self.is("⇘") => {
                    operands.extend(self.pattern("⇘ e ⇙", depth)?)
                }
                Piece::Subscript(_) => operands.extend(self.pattern("⇩ a", depth)?),
            }
        }
        Ok(operands)
    }

    /// Takes the tokens that spell `text`.
    fn expect_symbols(&mut self, mut text: &str) -> Read<()> {
        while let Some(first) = text.trim_start().chars().next() {
            text = text.trim_start();
            let length = match self.peek(0).text {
                next if !next.is_empty() && text.starts_with(next) => next.len(),
                _ => first.len_utf8(),
            };
            self.expect(&text[..length])?;
            text = &text[length..];
        }
        Ok(())
    }
}
