//! The names and types in expressions.

use super::declare::Meaning;
use super::{Checked, Loader, Reported};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Assertion, Expr, Fold, Int, LocationId, Role, Thread, Type, VariableId, ViewRef, WriteId,
};
use crate::span::Span;
use crate::syntax::function::Function;
use crate::syntax::limits;
use crate::syntax::tree::{self, ExprKind, Name};
use std::cell::RefCell;

/// What an expression turns out to be.
pub enum Term {
    Value(Expr, Type),
    /// A variable that takes indices, and has none yet.
    Array(VariableId),
    Location(LocationId, Option<Expr>),
    Write(Write),
    /// A view that no thread number or write names, with the index of its thread.
    View(ViewRef, Option<Expr>),
}

/// A quantified write, and its location with any index.
#[derive(Clone)]
pub struct Write {
    pub id: WriteId,
    pub location: LocationId,
    pub index: Option<Expr>,
}

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy)]
pub enum Place<'c> {
    Assertion,
    Initial,
    /// In a command, with the list that gathers the variables that it reads.
    Command(&'c RefCell<Vec<(VariableId, Span)>>),
}

/// The innermost names in scope, besides the declared ones.
#[derive(Clone, Copy)]
pub enum Binding<'a, 'c> {
    None,
    /// A quantified write, and the context around its quantifier.
    Write(&'a str, &'c Write, &'c Context<'a, 'c>),
    /// The same for an integer, with the number of those outside it.
    Integer(&'a str, usize, &'c Context<'a, 'c>),
    /// The parameters of an abbreviation, and the context of the caller, which they hide.
    Arguments(&'a tree::Define, &'a [tree::Expr], &'c Context<'a, 'c>),
}

/// The surroundings of an expression.
#[derive(Clone, Copy)]
pub struct Context<'a, 'c> {
    pub place: Place<'c>,
    pub binding: Binding<'a, 'c>,
    /// The outermost use of an abbreviation that is being expanded.
    pub site: Option<Span>,
    /// The number of quantifiers over writes around the result.
    pub quantifiers: usize,
    /// The same for integers, and with sums.
    pub integers: usize,
    pub depth: usize,
}

impl<'a, 'c> Context<'a, 'c> {
    /// The context of a whole expression.
    pub fn new(place: Place<'c>) -> Self {
        Context {
            place,
            binding: Binding::None,
            site: None,
            quantifiers: 0,
            integers: 0,
            depth: 0,
        }
    }

    /// The bound names and parameters in scope.
    pub fn names(&self) -> Vec<&'a str> {
        match self.binding {
            Binding::None => Vec::new(),
            Binding::Arguments(define, ..) => define.parameters.iter().map(|p| &*p.node).collect(),
            Binding::Write(name, _, outer) | Binding::Integer(name, _, outer) => {
                let mut names = outer.names();
                names.push(name);
                names
            }
        }
    }
}

impl<'a> Loader<'a> {
    /// A written assertion. After an error it is `true`, so that checking can go on.
    pub(super) fn assertion(&mut self, written: &'a tree::Expr, span: Span) -> Assertion {
        let formula = match self.skips_assertions {
            true => Ok(Expr::Bool(true)),
            false => self.expr_of_type(written, Type::Bool, &Context::new(Place::Assertion)),
        };
        Assertion {
            formula: formula.unwrap_or(Expr::Bool(true)),
            span,
            written: true,
        }
    }

    /// An expression that must have type `wanted`.
    pub(super) fn expr_of_type(
        &mut self,
        expr: &'a tree::Expr,
        wanted: Type,
        context: &Context<'a, '_>,
    ) -> Checked<Expr> {
        let term = self.term(expr, context)?;
        self.coerce(term, wanted, expr.span, context)
    }

    /// The value of a term that must have type `wanted`.
    pub(super) fn coerce(
        &mut self,
        term: Term,
        wanted: Type,
        span: Span,
        context: &Context,
    ) -> Checked<Expr> {
        let (value, ty) = self.as_value(term, span, context)?;
        let (message, help) = match (wanted, ty) {
            (Type::Bool, Type::Int) => (
                "expected a boolean, found an integer",
                "compare it, as in `r != 0`, or declare the variable with `: bool`",
            ),
            (Type::Int, Type::Bool) => (
                "expected an integer, found a boolean",
                "a variable is an integer unless declared with `: bool`, \
                 and a weak-memory location always is",
            ),
            _ => return Ok(value),
        };
        self.fail(Diagnostic::error(span, message).help(help))
    }

    /// An expression of either type.
    pub(super) fn value(
        &mut self,
        expr: &'a tree::Expr,
        context: &Context<'a, '_>,
    ) -> Checked<(Expr, Type)> {
        let term = self.term(expr, context)?;
        self.as_value(term, expr.span, context)
    }

    pub(super) fn as_value(
        &mut self,
        term: Term,
        span: Span,
        context: &Context,
    ) -> Checked<(Expr, Type)> {
        match term {
            Term::Value(value, ty) => Ok((value, ty)),
            Term::Array(id) => Ok((
                self.element_of_variable(id, Vec::new(), span, context)?,
                self.outline.variables[id].ty,
            )),
            Term::View(..) => self.fail(
                Diagnostic::error(span, "expected a value, found a view")
                    .help("a view stands in a subscript, as in `[x =_acq(1) 0]`"),
            ),
            Term::Write(..) => {
                let error = Diagnostic::error(span, "expected a value, found a write");
                self.fail(error.help("the value of a write `w` is `val(w)`"))
            }
            Term::Location(id, index) => {
                let mut x = self.outline.locations[id].name.clone();
                x.extend(index.map(|index| format!("[{}]", self.outline.show(&index))));
                let t = self
                    .outline
                    .threads
                    .first()
                    .map_or("1".into(), Thread::name);
                let help = match context.place {
                    Place::Command(_) => format!("read it into a register first: `r <- {x};`"),
                    Place::Initial => "an initial value is over numerals and `const`s".into(),
                    Place::Assertion => format!(
                        "under weak memory threads may see different values; \
                         say what one of them sees, as in `[{x} =_{t} 0]`"
                    ),
                };
                let message = format!("the location `{x}` cannot stand in an expression");
                self.fail(Diagnostic::error(span, message).help(help))
            }
        }
    }

    /// Counts `amount` terms against the limit on expansion.
    pub(super) fn count_terms(&mut self, amount: usize, span: Span) -> Checked<()> {
        if self.terms > limits::EXPANSION.most {
            return Err(Reported);
        }
        self.terms = self.terms.saturating_add(amount);
        match self.terms > limits::EXPANSION.most {
            true => self.fail(limits::EXPANSION.exceeded(span)),
            false => Ok(()),
        }
    }

    /// Any expression.
    pub(super) fn term(&mut self, expr: &'a tree::Expr, outer: &Context<'a, '_>) -> Checked<Term> {
        let site = outer.site.unwrap_or(expr.span);
        let length = match &expr.node {
            ExprKind::Name(name) | ExprKind::Call(Name { node: name, .. }, _) => name.len(),
            _ => 0,
        };
        self.count_terms(1 + length / 64, site)?;
        // The parser does not count `&&`, `||` and comparisons, so a tree may be this much deeper.
        if outer.depth > 4 * limits::NESTING.most {
            return self.fail(limits::NESTING.exceeded(site));
        }
        let depth = outer.depth + 1;
        let context = &Context { depth, ..*outer };
        let (value, ty) = match &expr.node {
            ExprKind::Name(name) => return self.name(name, expr.span, context),
            ExprKind::Call(name, arguments) => {
                return self.call(name, arguments, expr.span, context);
            }
            ExprKind::Element(array, indices) => {
                let array = self.term(array, context)?;
                return self.element(array, indices, expr.span, context);
            }
            ExprKind::Ranged(ranged) => (
                self.ranged(ranged, &ranged.names, context, context)?,
                if ranged.fold == Fold::Sum {
                    Type::Int
                } else {
                    Type::Bool
                },
            ),
            ExprKind::Parenthesized(inner) => return self.term(inner, context),
            ExprKind::Number(digits) => (Expr::Int(self.numeral(digits, site)?), Type::Int),
            ExprKind::Bool(value) => (Expr::Bool(*value), Type::Bool),
            ExprKind::Negate(inner) => match self.expr_of_type(inner, Type::Int, context)? {
                Expr::Int(n) => (Expr::Int(-n), Type::Int),
                other => (Expr::Negate(Box::new(other)), Type::Int),
            },
            ExprKind::Not(inner) => (
                self.expr_of_type(inner, Type::Bool, context)?.negated(),
                Type::Bool,
            ),
            ExprKind::And(parts) => (Expr::And(self.formulas(parts, context)?), Type::Bool),
            ExprKind::Or(parts) => (Expr::Or(self.formulas(parts, context)?), Type::Bool),
            ExprKind::Binary(operator, left, right) => {
                self.binary(*operator, [left, right], expr.span, context)?
            }
            ExprKind::Quantified(quantified) => {
                (self.quantified(quantified, expr.span, context)?, Type::Bool)
            }
            ExprKind::Memory(form, operands) => (
                self.observation(*form, operands, expr.span, context)?,
                Type::Bool,
            ),
        };
        Ok(Term::Value(value, ty))
    }

    fn numeral(&mut self, digits: &str, span: Span) -> Checked<Int> {
        self.count_terms(digits.len() / 16, span)?;
        let short = digits.len() <= limits::NUMERAL.most;
        match short.then(|| digits.parse().ok()).flatten() {
            Some(value) => Ok(value),
            None => self.fail(limits::NUMERAL.exceeded(span)),
        }
    }

    /// Checks every part, even after an error in one.
    fn formulas(&mut self, parts: &'a [tree::Expr], at: &Context<'a, '_>) -> Checked<Vec<Expr>> {
        let checked: Vec<_> = parts
            .iter()
            .map(|p| self.expr_of_type(p, Type::Bool, at))
            .collect();
        checked.into_iter().collect()
    }

    pub(super) fn name(
        &mut self,
        name: &str,
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Term> {
        let mut binding = context.binding;
        loop {
            binding = match binding {
                Binding::Write(bound, write, outer) if bound == name => {
                    let index = write
                        .index
                        .as_ref()
                        .map(|index| index.shifted(context.integers - outer.integers));
                    return Ok(Term::Write(Write { index, ..*write }));
                }
                Binding::Integer(bound, outside, _) if bound == name => {
                    return Ok(Term::Value(
                        Expr::Bound(context.integers - 1 - outside),
                        Type::Int,
                    ));
                }
                Binding::Write(_, _, outer) | Binding::Integer(_, _, outer) => outer.binding,
                Binding::None | Binding::Arguments(..) => break,
            };
        }
        if let Binding::Arguments(define, arguments, caller) = binding
            && let Some(index) = define.parameters.iter().position(|p| p.node == name)
        {
            let binding = caller.binding;
            return self.term(
                &arguments[index],
                &Context {
                    binding,
                    ..*context
                },
            );
        }
        if self.is_global_view(name) {
            return self
                .require_rc11(span, "the view `sc`")
                .map(|()| Term::View(ViewRef::Global, None));
        }
        let nearby = match self.names.contains_key(name) {
            true => Vec::new(),
            false => context.names(),
        };
        match self.lookup(name, span, &nearby)? {
            Meaning::Location(id) => Ok(Term::Location(id, None)),
            Meaning::Member => self.member(name, span, context),
            Meaning::Variable(id) => self.variable(id, span, context),
            Meaning::Define(define) => self.expand(define, &[], span, context),
            Meaning::Faulty => Err(Reported),
        }
    }

    fn variable(&mut self, id: VariableId, span: Span, context: &Context) -> Checked<Term> {
        let variable = &self.outline.variables[id];
        match context.place {
            Place::Initial if variable.role != Role::Constant => {
                let message = format!("an initial value cannot mention `{}`", variable.name);
                let help = "use numerals and `const`s, or relate the variables in `pre`";
                return self.fail(Diagnostic::error(span, message).help(help));
            }
            Place::Command(reads) => reads.borrow_mut().push((id, context.site.unwrap_or(span))),
            _ => {}
        }
        Ok(match variable.shape.rank() {
            0 => Term::Value(Expr::Variable(id), variable.ty),
            _ => Term::Array(id),
        })
    }

    fn call(
        &mut self,
        name: &Name,
        arguments: &'a [tree::Expr],
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Term> {
        let word = name.node.as_str();
        if let Some(function) = self.builtin(word) {
            return self.builtin_call(function, arguments, span, context);
        }
        let updates = tree::Update::ALL.map(tree::Update::keyword);
        if updates.contains(&word) && !self.names.contains_key(word) {
            let error = Diagnostic::error(span, format!("`{word}` is a command, not a value"));
            return self.fail(error.help(format!("write `r <- {word}(…);` on its own")));
        }
        let builtins = Function::ALL.map(|function| function.signature().name);
        match self.lookup(word, name.span, &builtins)? {
            Meaning::Define(define) => self.expand(define, arguments, span, context),
            _ => self.fail(Diagnostic::error(
                span,
                format!("`{word}` takes no arguments"),
            )),
        }
    }
}
