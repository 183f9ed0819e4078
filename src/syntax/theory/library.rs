//! The constants of HOL and of the memory model that an outline has words for.

use super::scope::Sort;
use super::term::{Shape, Term};
use super::translate::{Translator, Value, binary, exprs_among};
use super::{Read, outside, refuse};
use crate::span::Span;
use crate::syntax::observation::Form;
use crate::syntax::tree::{Expr, ExprKind, Located, Operator, Quantified};

pub fn call(function: &str, span: Span, arguments: Vec<Expr>) -> ExprKind {
    ExprKind::Call(Located::new(function.to_string(), span), arguments)
}

fn negated_if(negate: bool, kind: ExprKind, span: Span) -> ExprKind {
    match negate {
        true => ExprKind::Not(Box::new(Located::new(kind, span))),
        false => kind,
    }
}

fn unqualified(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(_, base)| base)
}

impl<'a> Translator<'a> {
    /// A name that the theory does not declare.
    pub fn library_constant(
        &mut self,
        name: &'a str,
        span: Span,
        arguments: Vec<Value>,
    ) -> Read<Value> {
        let of_memory = matches!(arguments.first(), Some(Value::Memory));
        let mut values = exprs_among(arguments.clone());
        if self.globals.is_rc11
            && let Some(value) = self.rc11_constant(unqualified(name), of_memory, &values, span)
        {
            return Ok(value);
        }
        let is_applied = |form: &Form| {
            let row = form.row();
            let has_name =
                row.isabelle_notation.is_none() && row.isabelle_name == unqualified(name);
            has_name && of_memory && row.operands.len() == values.len()
        };
        if let Some(form) = Form::ALL.into_iter().find(is_applied) {
            return Ok(Value::Expr(Located::new(
                ExprKind::Memory(form, values),
                span,
            )));
        }
        let kind = match (unqualified(name), of_memory, values.len()) {
            ("True" | "UNIV", false, 0) | ("wfs", true, 0) => ExprKind::Bool(true),
            ("False", false, 0) => ExprKind::Bool(false),
            ("Suc", false, 1) => {
                self.numbers.note(Sort::Nat);
                let one = Located::new(ExprKind::Number("1".into()), span);
                binary(Operator::Add, values.remove(0), one)
            }
            ("value", true, 1) => call("val", span, values),
            ("releasing", true, 1) => call("releasing", span, values),
            ("carries", true, 3) => {
                values.swap(0, 1);
                ExprKind::Memory(Form::Definite, values)
            }
            (_, false, _) if self.is_free_variable(name, &arguments) => {
                return self.free_variable(name, span, arguments);
            }
            (_, false, 0) => {
                let error = outside(span, format!("`{name}` is not declared in this theory"));
                let help = "declare it as a field of the record, with `consts`, or with `fixes`";
                return Err(error.help(help));
            }
            _ => {
                return refuse(
                    span,
                    format!("outlines have no word for `{name}` used like this"),
                );
            }
        };
        Ok(Value::Expr(Located::new(kind, span)))
    }

    /// A bracketed memory assertion.
    pub fn observation(&mut self, form: Form, operands: &[Term<'a>]) -> Read<ExprKind> {
        let operands = self.exprs(operands)?;
        if let Some(index) = form.view_index() {
            self.note_observer(&operands[index]);
        }
        Ok(ExprKind::Memory(form, operands))
    }

    pub fn note_observer(&mut self, thread: &Expr) {
        self.observers.extend(self.numeral(thread));
    }

    /// The value of a numeral, or of a definition that is one.
    pub fn numeral(&self, expr: &Expr) -> Option<u64> {
        let mut defines = self.abbreviations.values().map(|one| &one.define);
        let expr = match &expr.node {
            ExprKind::Name(name) => &defines.find(|define| define.name.node == *name)?.body,
            _ => expr,
        };
        match &expr.node {
            ExprKind::Number(digits) => digits.parse().ok(),
            _ => None,
        }
    }

    /// The arguments of `term`, if it is the library's `function` with `count` of them.
    pub fn application<'t>(
        &self,
        term: &'t Term<'a>,
        function: &str,
        count: usize,
    ) -> Option<&'t [Term<'a>]> {
        let Shape::Apply(head, arguments) = &term.node else {
            return None;
        };
        let hidden = |name| self.local(name).is_some() || self.globals.find(name).is_some();
        let is_it = matches!(head.node, Shape::Name(name) if unqualified(name) == function && !hidden(name));
        (is_it && arguments.len() == count).then_some(arguments)
    }

    /// `visible_from σ w y u`, or under RC11 `visible σ V y u`, if `term` is that.
    pub fn visible_from(&mut self, term: &Term<'a>) -> Read<Option<ExprKind>> {
        let function = if self.globals.is_rc11 {
            "visible"
        } else {
            "visible_from"
        };
        let Some([memory, carrier, y, write]) = self.application(term, function, 4) else {
            return Ok(None);
        };
        self.memory(memory)?;
        let arguments = vec![self.write_to(write, y)?, self.expr(carrier)?];
        Ok(Some(call("visible", term.span, arguments)))
    }

    /// A write that a quantifier has bound to the location `x`.
    fn write_to(&mut self, write: &Term<'a>, x: &Term<'a>) -> Read<Expr> {
        let location = self.expr(x)?.node;
        let local = match write.node {
            Shape::Name(name) => self.local(name),
            _ => None,
        };
        if local.and_then(|local| local.location.as_ref()) != Some(&location) {
            return refuse(
                write.span,
                "this must be a quantified write to the same location",
            );
        }
        self.expr(write)
    }

    /// A relation on writes, if `operator` and `operands` are one.
    pub fn relation_on_writes(
        &mut self,
        operator: &str,
        operands: &[Term<'a>],
    ) -> Read<Option<ExprKind>> {
        let [left, right] = operands else {
            return Ok(None);
        };
        if let Some(truth) = self.relation_on_locations(operator, [left, right]) {
            return Ok(Some(truth));
        }
        let span = right.span;
        let timestamps = [left, right].map(|side| self.application(side, "tst", 1));
        let kind = match (operator, timestamps) {
            ("<" | "≥", [Some([a]), Some([b])]) | (">" | "≤", [Some([b]), Some([a])]) => {
                call("before", span, vec![self.expr(a)?, self.expr(b)?])
            }
            ("=" | "≠", _) => {
                let last = |(write, other)| Some((write, self.application(other, "lastWr", 2)?));
                let Some((write, of)) = [(left, right), (right, left)].into_iter().find_map(last)
                else {
                    return Ok(None);
                };
                self.memory(&of[0])?;
                call("last", span, vec![self.write_to(write, &of[1])?])
            }
            ("∈" | "∉", _) => match self.membership(left, right)? {
                Some(kind) => kind,
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(negated_if("≥≤≠∉".contains(operator), kind, span)))
    }

    fn compare(&mut self, operator: Operator, left: &Term<'a>, right: &Term<'a>) -> Read<Expr> {
        if let Some(truth) = self.relation_on_locations(
            if operator == Operator::Equal {
                "="
            } else {
                "≠"
            },
            [left, right],
        ) {
            return Ok(Located::new(truth, right.span));
        }
        let kind = binary(operator, self.expr(left)?, self.expr(right)?);
        Ok(Located::new(kind, right.span))
    }

    /// That no two of `elements` are equal.
    pub fn distinct(&mut self, elements: &[Term<'a>]) -> Read<ExprKind> {
        let mut pairs = Vec::new();
        for (index, first) in elements.iter().enumerate() {
            for second in &elements[index + 1..] {
                pairs.push(self.compare(Operator::NotEqual, first, second)?);
            }
        }
        Ok(ExprKind::And(pairs))
    }

    fn membership(&mut self, member: &Term<'a>, set: &Term<'a>) -> Read<Option<ExprKind>> {
        let span = set.span;
        if let Shape::Set(elements) = &set.node {
            let cases = elements
                .iter()
                .map(|one| self.compare(Operator::Equal, member, one));
            return Ok(Some(ExprKind::Or(cases.collect::<Read<_>>()?)));
        }
        if let Some([memory]) = self.application(set, "covered", 1) {
            self.memory(memory)?;
            return Ok(Some(call("covered", span, vec![self.expr(member)?])));
        }
        if let Some([memory, thread, x]) = self.application(set, "visible_writes", 3) {
            self.memory(memory)?;
            let (write, thread) = (self.write_to(member, x)?, self.expr(thread)?);
            self.note_observer(&thread);
            return Ok(Some(call("visible", span, vec![write, thread])));
        }
        match self.value(member, Vec::new())? {
            Value::State => Ok(Some(self.expr(set)?.node)),
            _ => refuse(span, "outlines have no word for membership of this set"),
        }
    }

    /// A quantifier over `writes_on σ x` or `visible_writes σ t x`.
    pub fn quantified(
        &mut self,
        universal: bool,
        write: &Located<&'a str>,
        range: &Term<'a>,
        body: &Term<'a>,
    ) -> Read<ExprKind> {
        let (all, visible) = ("writes_on", "visible_writes");
        let (memory, thread, x) = match (
            self.application(range, all, 2),
            self.application(range, visible, 3),
        ) {
            (Some([memory, x]), _) => (memory, None, x),
            (_, Some([memory, thread, x])) => (memory, Some(self.expr(thread)?), x),
            _ => {
                return refuse(
                    range.span,
                    "expected `writes_on ´σ x` or `visible_writes ´σ t x`",
                );
            }
        };
        self.memory(memory)?;
        let location = self.expr(x)?;
        let name = self.local_name(write.node);
        let bound = Located::new(ExprKind::Name(name.clone()), write.span);
        self.bind(
            write.node,
            Value::Expr(bound.clone()),
            Some(location.node.clone()),
        );
        let mut body = self.expr(body)?;
        self.locals.pop();
        if let Some(thread) = thread {
            self.note_observer(&thread);
            let guard = Located::new(call("visible", range.span, vec![bound, thread]), range.span);
            let span = body.span;
            let kind = match universal {
                true => binary(Operator::Implies, guard, body),
                false => ExprKind::And(vec![guard, body]),
            };
            body = Located::new(kind, span);
        }
        Ok(ExprKind::Quantified(Box::new(Quantified {
            universal,
            writes: vec![Located::new(name, write.span)],
            location,
            body,
        })))
    }
}
