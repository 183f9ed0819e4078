//! Memory assertions and quantifiers over writes.

use super::define::wrong_count;
use super::expr::{Binding, Context, Place, Term};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Binder, Expr, Int, LocationId, Model, Observation, Operator, Parts, ThreadId, Type, ViewRef,
    WriteId, WriteTest,
};
use crate::span::Span;
use crate::syntax::function::{Function, Signature};
use crate::syntax::observation::{Form, Sort};
use crate::syntax::tree::{self, Name};

/// A quantified write and its location.
type Write = (WriteId, LocationId);

impl<'a> Loader<'a> {
    /// Checks that memory may be spoken of here.
    fn allow_memory(&mut self, span: Span, context: &Context) -> Checked<()> {
        let (message, help) = match (self.outline.model, context.place) {
            (Model::Sc, _) => (
                "there are no memory assertions under `model sc`",
                "a shared variable has one value, so write it plainly, as in `x = 1`",
            ),
            (_, Place::Command(_)) => (
                "a command cannot test a memory assertion",
                "read the location into a register, and use the register",
            ),
            (_, Place::Initial) => (
                "an initial value cannot be a memory assertion",
                "state it in `pre`",
            ),
            (_, Place::Assertion) => return Ok(()),
        };
        self.fail(Diagnostic::error(span, message).help(help))
    }

    /// One of the bracketed assertions.
    pub(super) fn observation(
        &mut self,
        form: Form,
        operands: &'a [tree::Expr],
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Expr> {
        self.allow_memory(span, context)?;
        let (mut locations, mut views, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (sort, operand) in form.row().operands.iter().zip(operands) {
            match sort {
                Sort::Location => locations.push(self.location(operand, context)),
                Sort::View | Sort::Reader => {
                    let may_be_write = form == Form::Definite || self.outline.model.is_rc11();
                    views.push(self.view(operand, may_be_write, context))
                }
                Sort::Value => values.push(self.expr_of_type(operand, Type::Int, context)),
            }
        }
        let parts = Parts {
            form,
            location: locations[0]?.into(),
            second_location: locations.get(1).copied().transpose()?.map(Into::into),
            view: views.pop().transpose()?,
            reader: None,
        };
        if let Some(view) = parts.view {
            self.check_view_of(view, parts.location.resolve(), span)?;
        }
        let observation = Observation::from_parts(parts).expect("a row lists every part");
        let values = values.into_iter().collect::<Checked<_>>()?;
        Ok(Expr::Memory(observation, values))
    }

    fn location(&mut self, expr: &'a tree::Expr, context: &Context<'a, '_>) -> Checked<LocationId> {
        let found = match self.term(expr, context)? {
            Term::Location(id) => return Ok(id),
            Term::Write(..) => "a write",
            Term::View(_) => "a view",
            Term::Value(Expr::Variable(_), _) => "a variable",
            Term::Value(..) => "a value",
        };
        let error = Diagnostic::error(expr.span, format!("expected a location, found {found}"));
        self.fail(error.help("locations are declared with `shared`"))
    }

    fn view(
        &mut self,
        expr: &'a tree::Expr,
        may_be_write: bool,
        context: &Context<'a, '_>,
    ) -> Checked<ViewRef> {
        match self.term(expr, context)? {
            Term::Write(write, _) if may_be_write => Ok(ViewRef::Write(write)),
            Term::View(view) => Ok(view),
            // `sc` is not reserved, but a variable or a location of that name is no view.
            Term::Value(Expr::Variable(id), _)
                if self.outline.model.is_rc11() && self.outline.variables[id].name == "sc" =>
            {
                Ok(ViewRef::Global)
            }
            Term::Location(x)
                if self.outline.model.is_rc11() && self.outline.locations[x].name == "sc" =>
            {
                Ok(ViewRef::Global)
            }
            term => self.as_thread(term, expr.span).map(ViewRef::Thread),
        }
    }

    /// Whether `name` is `sc`, and the outline has given that no other meaning.
    pub(super) fn is_global_view(&self, name: &str) -> bool {
        name == "sc" && !self.names.contains_key(name)
    }

    fn check_view_of(&mut self, view: ViewRef, x: LocationId, span: Span) -> Checked<()> {
        let location = &self.outline.locations[x];
        if view != ViewRef::Global || !location.is_plain {
            return Ok(());
        }
        let error = Diagnostic::error(
            span,
            format!(
                "the view `sc` says nothing of the plain location `{}`",
                location.name
            ),
        );
        self.fail(error.help(
            "`seq_cst` fences give no happens-before; use a thread's view, or that of a write",
        ))
    }

    fn thread(&mut self, expr: &'a tree::Expr, context: &Context<'a, '_>) -> Checked<ThreadId> {
        let term = self.term(expr, context)?;
        self.as_thread(term, expr.span)
    }

    /// `latest`, `seen` or `owns`. Threads that never read the location are dropped once all are known.
    fn view_assertion(
        &mut self,
        function: Function,
        arguments: &'a [tree::Expr],
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Expr> {
        self.allow_memory(span, context)?;
        let (view, d) = (
            self.view(&arguments[0], true, context)?,
            self.location(&arguments[1], context)?,
        );
        self.check_view_of(view, d, span)?;
        let observe = |observation| Expr::Memory(observation, Vec::new());
        let (latest, seen) = (observe(Observation::Latest(d.into(), view)), |t| {
            observe(Observation::Seen(d.into(), view, t))
        });
        if function == Function::Latest {
            return Ok(latest);
        }
        if !self.outline.locations[d].is_plain {
            let message = format!(
                "`{}` is atomic, so its reads cannot race",
                self.outline.locations[d].name
            );
            return self.fail(
                Diagnostic::error(span, message)
                    .help("use `latest`, or declare it with `nonatomic`"),
            );
        }
        if function == Function::Seen {
            return self.thread(&arguments[2], context).map(seen);
        }
        self.count_terms(self.outline.threads.len(), span)?;
        Ok(Expr::all(
            [latest]
                .into_iter()
                .chain(self.outline.threads.keys().map(seen)),
        ))
    }

    fn as_thread(&mut self, term: Term, span: Span) -> Checked<ThreadId> {
        let number = match term {
            Term::Value(value, Type::Int) => constant_value(&value),
            _ => None,
        };
        let numbers = self.outline.threads.iter().map(|thread| thread.number);
        let message = match number {
            None => "expected the number of a thread".to_string(),
            Some(number) => match numbers.clone().position(|n| Int::from(n) == number) {
                Some(index) => return Ok(ThreadId::new(index)),
                None => format!("unknown thread {number}"),
            },
        };
        let numbers: Vec<String> = numbers.map(|number| number.to_string()).collect();
        let help = format!("the threads are: {}", numbers.join(", "));
        self.fail(Diagnostic::error(span, message).help(help))
    }

    /// `forall` or `exists`.
    pub(super) fn quantified(
        &mut self,
        written: &'a tree::Quantified,
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Expr> {
        self.allow_memory(span, context)?;
        let location = self.location(&written.location, context)?;
        self.bind_writes(written, &written.writes, location, context)
    }

    fn bind_writes(
        &mut self,
        written: &'a tree::Quantified,
        writes: &'a [Name],
        location: LocationId,
        outer: &Context<'a, '_>,
    ) -> Checked<Expr> {
        let Some((write, others)) = writes.split_first() else {
            return self.expr_of_type(&written.body, Type::Bool, outer);
        };
        self.count_terms(1 + write.node.len() / 16, outer.site.unwrap_or(write.span))?;
        let inner = Context {
            binding: Binding::Write(
                &write.node,
                WriteId::new(outer.quantifiers),
                location,
                outer,
            ),
            quantifiers: outer.quantifiers + 1,
            depth: outer.depth + 1,
            ..*outer
        };
        let body = self.bind_writes(written, others, location, &inner)?;
        let binder = Binder {
            universal: written.universal,
            name: write.node.clone(),
            location: location.into(),
        };
        Ok(Expr::Quantified(binder, Box::new(body)))
    }

    /// A call of a built-in function.
    pub(super) fn builtin_call(
        &mut self,
        function: Function,
        arguments: &'a [tree::Expr],
        span: Span,
        context: &Context<'a, '_>,
    ) -> Checked<Term> {
        let Signature {
            name, parameters, ..
        } = function.signature();
        let wanted = parameters.len();
        if arguments.len() != wanted {
            return self.fail(wrong_count(name, wanted, arguments.len(), span));
        }
        if function.needs_rc11() {
            self.require_rc11(span, &format!("`{name}`"))?;
        }
        let mut write = || self.quantified_write(&arguments[0], context);
        let formula = match function {
            Function::Value => return Ok(Term::Value(Expr::ValueOf(write()?.0), Type::Int)),
            Function::Releasing => Expr::Write(WriteTest::Releasing, write()?.0),
            Function::Covered => Expr::Write(WriteTest::Covered, write()?.0),
            Function::Last => Expr::Write(WriteTest::Last, write()?.0),
            Function::Visible => {
                let (write, location) = write()?;
                let view = self.view(&arguments[1], true, context)?;
                self.check_view_of(view, location, span)?;
                Expr::Write(WriteTest::Visible(view), write)
            }
            Function::Before => {
                let (first, other) = (write()?, self.quantified_write(&arguments[1], context)?);
                self.before(first, other, span)?
            }
            Function::AcquireView => {
                return Ok(Term::View(ViewRef::Acquire(
                    self.thread(&arguments[0], context)?,
                )));
            }
            Function::ReleaseView => {
                return Ok(Term::View(ViewRef::Release(
                    self.thread(&arguments[0], context)?,
                )));
            }
            Function::Latest | Function::Seen | Function::Owns => {
                self.view_assertion(function, arguments, span, context)?
            }
        };
        Ok(Term::Value(formula, Type::Bool))
    }

    fn quantified_write(
        &mut self,
        expr: &'a tree::Expr,
        context: &Context<'a, '_>,
    ) -> Checked<Write> {
        if let Term::Write(write, location) = self.term(expr, context)? {
            return Ok((write, location));
        }
        let error = Diagnostic::error(expr.span, "expected a write");
        self.fail(error.help("name one with `forall w on x.` or `exists w on x.`"))
    }

    /// `before(first, second)`.
    pub(super) fn before(&mut self, first: Write, second: Write, span: Span) -> Checked<Expr> {
        let ((first, x), (second, y)) = (first, second);
        if x == y {
            return Ok(Expr::Write(WriteTest::Before(second), first));
        }
        let [x, y] = [x, y].map(|id| &self.outline.locations[id].name);
        let message = format!("a write to `{x}` cannot be compared with a write to `{y}`");
        let help = "only the writes to one location are ordered";
        self.fail(Diagnostic::error(span, message).help(help))
    }
}

/// The value of an integer expression that is made of numerals.
fn constant_value(expr: &Expr) -> Option<Int> {
    match expr {
        Expr::Int(value) => Some(value.clone()),
        Expr::Negate(inner) => Some(-constant_value(inner)?),
        Expr::Binary(Operator::Add, left, right) => {
            Some(constant_value(left)? + constant_value(right)?)
        }
        Expr::Binary(Operator::Subtract, left, right) => {
            Some(constant_value(left)? - constant_value(right)?)
        }
        Expr::Binary(Operator::Multiply, left, right) => {
            Some(constant_value(left)? * constant_value(right)?)
        }
        _ => None,
    }
}
