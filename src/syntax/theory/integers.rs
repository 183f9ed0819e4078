//! Functions and lists as arrays, and quantifiers and sums over numbers.

use super::library::call;
use super::numbers::{is_natural, number};
use super::scope::{Container, GlobalId, Origin, Sort};
use super::term::{Shape, Term};
use super::translate::{Translator, Value, binary, exprs_among};
use super::{Read, refuse};
use crate::span::Span;
use crate::syntax::observation::Form;
use crate::syntax::tree::{Expr, ExprKind, Fold, Located, Operator, Quantified, Ranged};

impl<'a> Translator<'a> {
    /// An element of a function. A list gets here without arguments only by mistake.
    pub fn array(&mut self, id: GlobalId, span: Span, arguments: Vec<Value>) -> Read<Value> {
        let (global, indices) = (&self.globals.all[id], exprs_among(arguments));
        if global.container != Some(Container::Function) || indices.len() != 1 {
            let uses = if global.container == Some(Container::Function) {
                "applied to one index"
            } else {
                "under `!` and `length`"
            };
            return refuse(
                span,
                format!(
                    "`{}` is an array, which outlines know only {uses}",
                    global.written
                ),
            );
        }
        Ok(Value::Expr(Located::new(
            self.element(id, indices, span),
            span,
        )))
    }

    pub fn element(&mut self, id: GlobalId, indices: Vec<Expr>, span: Span) -> ExprKind {
        self.mentions.insert(id);
        ExprKind::Element(
            Located::new(ExprKind::Name(self.globals.all[id].name.clone()), span).into(),
            indices,
        )
    }

    /// The function or list that `term` names, with or without `´`.
    pub fn container(&mut self, term: &Term<'a>) -> Option<(GlobalId, Container)> {
        let id = match &term.node {
            Shape::Acute(inner) => return self.container(inner),
            Shape::Name(name) if self.local(name).is_none() => self.globals.find(name)?,
            _ => return None,
        };
        let container = self.globals.all[id].container?;
        self.numbers.note(self.globals.all[id].sort);
        Some((id, container))
    }

    /// `xs ! k`.
    pub fn list_element(&mut self, list: &Term<'a>, index: &Term<'a>) -> Read<ExprKind> {
        let Some((id, Container::List(length))) = self.container(list) else {
            return refuse(list.span, "expected a list that is declared with its type");
        };
        self.mentions.insert(length);
        let index = self.expr(index)?;
        Ok(self.element(id, vec![index], list.span))
    }

    /// The constant for `length xs`, if `term` is that.
    pub fn length(&mut self, term: &Term<'a>) -> Option<ExprKind> {
        let (_, Container::List(length)) =
            self.container(&self.application(term, "length", 1)?[0])?
        else {
            return None;
        };
        self.numbers.note(Sort::Nat);
        self.mentions.insert(length);
        Some(ExprKind::Name(self.globals.all[length].name.clone()))
    }

    /// The truth of `x = y` or `x ≠ y`, if they are declared locations.
    pub fn relation_on_locations(
        &self,
        operator: &str,
        [left, right]: [&Term<'a>; 2],
    ) -> Option<ExprKind> {
        let location = |term: &Term| match term.node {
            Shape::Name(name) if self.local(name).is_none() => {
                self.globals.find(name).filter(|id| {
                    self.globals.all[*id].sort == Sort::Location
                        && !matches!(self.globals.all[*id].origin, Origin::Field(_))
                })
            }
            _ => None,
        };
        let is_same = location(left)? == location(right)?;
        matches!(operator, "=" | "≠").then_some(ExprKind::Bool(is_same == (operator == "=")))
    }

    pub fn ranged(
        &mut self,
        fold: Fold,
        names: &[Located<&'a str>],
        [from, to]: &[Option<Box<Term<'a>>>; 2],
        body: &Term<'a>,
    ) -> Read<ExprKind> {
        let Some((name, others)) = names.split_first() else {
            return Ok(self.expr(body)?.node);
        };
        let (own, span) = (self.local_name(name.node), name.span);
        let [from, to] = [
            from.as_ref().map(|end| self.expr(end)).transpose()?,
            to.as_ref().map(|end| self.expr(end)).transpose()?,
        ];
        let variable = Located::new(ExprKind::Name(own.clone()), span);
        self.bind(name.node, Value::Expr(variable.clone()), None);
        let body = Located::new(self.ranged(fold, others, &[None, None], body)?, body.span);
        self.locals.pop();
        if let (Fold::Forall, None, Some(writes)) =
            (fold, &to, over_visible_writes(&variable, &body))
        {
            return Ok(writes);
        }
        let is_natural_number = self.numbers.are_naturals;
        let (range, condition) = match (from, to) {
            (Some(from), Some(to)) => (Some([from, to]), None),
            (_, to) => {
                self.numbers
                    .depend(span, "it is unclear whether this variable is a `nat`");
                match to {
                    Some(to) if is_natural_number => (Some([number(0, span), to]), None),
                    // Only a sum over naturals has no first term. The second reading gets it right.
                    Some(to) if fold == Fold::Sum => {
                        self.numbers.note(Sort::Nat);
                        (Some([number(0, span), to]), None)
                    }
                    Some(to) => (
                        None,
                        Some(Located::new(binary(Operator::Less, variable, to), span)),
                    ),
                    None => (None, is_natural_number.then(|| is_natural(variable))),
                }
            }
        };
        let body = match condition {
            Some(condition) if fold == Fold::Forall => {
                Located::new(binary(Operator::Implies, condition, body), span)
            }
            Some(condition) => Located::new(ExprKind::And(vec![condition, body]), span),
            None => body,
        };
        Ok(ExprKind::Ranged(
            Ranged {
                fold,
                names: vec![Located::new(own, span)],
                range,
                body,
            }
            .into(),
        ))
    }
}

/// `∀v. G v ⟶ ¬ [x ≈⇩t v]` says that no visible write has a value with `G`. That needs no instances.
fn over_visible_writes(variable: &Expr, body: &Expr) -> Option<ExprKind> {
    let ExprKind::Binary(Operator::Implies, guard, denial) = &body.node else {
        return None;
    };
    let ExprKind::Not(possible) = &denial.node else {
        return None;
    };
    let ExprKind::Memory(Form::Possible, operands) = &possible.node else {
        return None;
    };
    let ([x, thread, value], ExprKind::Name(name), span) =
        (&operands[..], &variable.node, variable.span)
    else {
        return None;
    };
    if value.node != variable.node
        || !matches!(
            (&x.node, &thread.node),
            (ExprKind::Name(_), ExprKind::Number(_))
        )
    {
        return None;
    }
    // The variable now names the write, and where the guard had it there stands its value.
    let guard = with_value(
        guard,
        &variable.node,
        &call("val", span, vec![variable.clone()]),
    )?;
    let visible = Located::new(
        call("visible", span, vec![variable.clone(), thread.clone()]),
        span,
    );
    let body = Located::new(
        binary(
            Operator::Implies,
            visible,
            Located::new(ExprKind::Not(guard.into()), span),
        ),
        span,
    );
    Some(ExprKind::Quantified(
        Quantified {
            universal: true,
            writes: vec![Located::new(name.clone(), span)],
            location: x.clone(),
            body,
        }
        .into(),
    ))
}

/// `expr` with `value` for `variable`, if it is made of connectives and arithmetic alone.
fn with_value(expr: &Expr, variable: &ExprKind, value: &ExprKind) -> Option<Expr> {
    let within = |part: &Expr| with_value(part, variable, value);
    let kind = match &expr.node {
        own if own == variable => value.clone(),
        ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Name(_) => expr.node.clone(),
        ExprKind::Not(inner) => ExprKind::Not(within(inner)?.into()),
        ExprKind::Binary(operator, left, right) => binary(*operator, within(left)?, within(right)?),
        ExprKind::And(parts) => ExprKind::And(parts.iter().map(within).collect::<Option<_>>()?),
        ExprKind::Or(parts) => ExprKind::Or(parts.iter().map(within).collect::<Option<_>>()?),
        _ => return None,
    };
    Some(Located::new(kind, expr.span))
}
