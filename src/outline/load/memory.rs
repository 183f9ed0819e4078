//! Memory assertions and quantifiers over writes.

use super::define::wrong_count;
use super::expr::{Binding, Context, Place, Term, Write};
use super::{Checked, Loader};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Binder, Expr, Indices, LocationId, Model, Observation, Parts, Slot, Thread, ThreadId, Type,
    ViewRef, WriteId, WriteTest,
};
use crate::span::Span;
use crate::syntax::function::{Function, Signature};
use crate::syntax::observation::{Form, Sort};
use crate::syntax::tree::{self, Name};

/// A location, a view or a thread, with the index that selects it.
type Selected<T> = (T, Option<Expr>);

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
        let mut locations = locations.into_iter();
        let (location, index) = locations.next().expect("a row has a location")?;
        let (second, second_index) = locations.next().transpose()?.unzip();
        let (view, thread) = views.pop().transpose()?.unzip();
        let parts = Parts {
            form,
            location: location.into(),
            second_location: second.map(Into::into),
            view,
            reader: None,
        };
        if let Some(view) = view {
            self.check_view_of(view, location, span)?;
        }
        let observation = Observation::from_parts(parts).expect("a row lists every part");
        let values = values.into_iter().collect::<Checked<_>>()?;
        let indices = Indices::default()
            .with(Slot::Location, index)
            .with(Slot::SecondLocation, second_index.flatten())
            .with(Slot::View, thread.flatten());
        Ok(indices.select(Expr::Memory(observation, values)))
    }

    fn location(
        &mut self,
        expr: &'a tree::Expr,
        context: &Context<'a, '_>,
    ) -> Checked<Selected<LocationId>> {
        let found = match self.term(expr, context)? {
            Term::Location(id, index) => {
                return self
                    .check_location(id, &index, expr.span)
                    .map(|()| (id, index));
            }
            Term::Write(..) => "a write",
            Term::View(..) => "a view",
            Term::Value(Expr::Variable(_) | Expr::Element(..), _) | Term::Array(_) => "a variable",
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
    ) -> Checked<Selected<ViewRef>> {
        let is_global = |loader: &Self, name: &str| loader.outline.model.is_rc11() && name == "sc";
        match self.term(expr, context)? {
            Term::Write(write) if may_be_write => Ok((ViewRef::Write(write.id), None)),
            Term::View(view, index) => Ok((view, index)),
            // `sc` is not reserved, but a variable or a location of that name is no view.
            Term::Value(Expr::Variable(id), _)
                if is_global(self, &self.outline.variables[id].name) =>
            {
                Ok((ViewRef::Global, None))
            }
            Term::Location(x, _) if is_global(self, &self.outline.locations[x].name) => {
                Ok((ViewRef::Global, None))
            }
            term => self
                .as_thread(term, expr.span, context)
                .map(|(t, index)| (ViewRef::Thread(t), index)),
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

    fn thread(
        &mut self,
        expr: &'a tree::Expr,
        context: &Context<'a, '_>,
    ) -> Checked<Selected<ThreadId>> {
        let term = self.term(expr, context)?;
        self.as_thread(term, expr.span, context)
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
        let ((view, thread), (d, index)) = (
            self.view(&arguments[0], true, context)?,
            self.location(&arguments[1], context)?,
        );
        self.check_view_of(view, d, span)?;
        let indices = Indices::default()
            .with(Slot::Location, index)
            .with(Slot::View, thread);
        if function == Function::Latest {
            return Ok(self
                .outline
                .ownership(view, d, &indices, std::iter::empty()));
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
        self.count_terms(self.outline.threads.len(), span)?;
        if function == Function::Owns {
            return Ok(self
                .outline
                .ownership(view, d, &indices, self.outline.threads.keys()));
        }
        let (reader, number) = self.thread(&arguments[2], context)?;
        let indices = indices.with(Slot::Reader, number.clone());
        let seen = |t| {
            indices.select(Expr::Memory(
                Observation::Seen(d.into(), view, t),
                Vec::new(),
            ))
        };
        Ok(match number {
            None | Some(Expr::Member(_)) => seen(reader),
            // One case for each thread that it may be, so that those which never read can be dropped.
            Some(number) => Expr::all(
                self.outline
                    .threads
                    .iter_enumerated()
                    .map(|(t, thread)| thread.has_number(&number).implies(seen(t))),
            ),
        })
    }

    fn as_thread(
        &mut self,
        term: Term,
        span: Span,
        context: &Context,
    ) -> Checked<Selected<ThreadId>> {
        let value = match term {
            Term::Value(..) | Term::Array(_) => Some(self.as_value(term, span, context)?),
            Term::Location(..) | Term::Write(_) | Term::View(..) => None,
        };
        let threads = &self.outline.threads;
        let message = match value {
            Some((Expr::Member(family), _)) => return Ok((family, Some(Expr::Member(family)))),
            Some((value, Type::Int)) => {
                let number = value.constant_value();
                let is_single = |thread: &Thread| {
                    thread.family.is_none() && number == Some(thread.number.into())
                };
                match (threads.position(is_single), &number) {
                    (Some(single), _) => return Ok((single, None)),
                    (None, Some(number)) if self.outline.families().next().is_none() => {
                        format!("unknown thread {number}")
                    }
                    (None, _) => return Ok((ThreadId::new(0), Some(value))),
                }
            }
            _ => "expected the number of a thread".to_string(),
        };
        let heads = Vec::from_iter(threads.iter().map(|thread| thread.head(&self.outline)));
        let help = format!("the threads are: {}", heads.join(", "));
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
        self.bind_writes(written, &written.writes, &location, context)
    }

    fn bind_writes(
        &mut self,
        written: &'a tree::Quantified,
        writes: &'a [Name],
        location: &Selected<LocationId>,
        outer: &Context<'a, '_>,
    ) -> Checked<Expr> {
        let Some((write, others)) = writes.split_first() else {
            return self.expr_of_type(&written.body, Type::Bool, outer);
        };
        self.count_terms(1 + write.node.len() / 16, outer.site.unwrap_or(write.span))?;
        let bound = Write {
            id: WriteId::new(outer.quantifiers),
            location: location.0,
            index: location.1.clone(),
        };
        let inner = Context {
            binding: Binding::Write(&write.node, &bound, outer),
            quantifiers: outer.quantifiers + 1,
            depth: outer.depth + 1,
            ..*outer
        };
        let body = self.bind_writes(written, others, location, &inner)?;
        let binder = Binder {
            universal: written.universal,
            name: write.node.clone(),
            location: bound.location.into(),
        };
        Ok(Indices::default()
            .with(Slot::Location, bound.index)
            .select(Expr::Quantified(binder, Box::new(body))))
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
            Function::Value => return Ok(Term::Value(Expr::ValueOf(write()?.id), Type::Int)),
            Function::Releasing => Expr::Write(WriteTest::Releasing, write()?.id),
            Function::Covered => Expr::Write(WriteTest::Covered, write()?.id),
            Function::Last => Expr::Write(WriteTest::Last, write()?.id),
            Function::Visible => {
                let write = write()?;
                let (view, thread) = self.view(&arguments[1], true, context)?;
                self.check_view_of(view, write.location, span)?;
                Indices::default()
                    .with(Slot::View, thread)
                    .select(Expr::Write(WriteTest::Visible(view), write.id))
            }
            Function::Before => {
                let (first, other) = (write()?, self.quantified_write(&arguments[1], context)?);
                self.before(&first, &other, span)?
            }
            Function::AcquireView => {
                return self
                    .thread(&arguments[0], context)
                    .map(|(t, index)| Term::View(ViewRef::Acquire(t), index));
            }
            Function::ReleaseView => {
                return self
                    .thread(&arguments[0], context)
                    .map(|(t, index)| Term::View(ViewRef::Release(t), index));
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
        if let Term::Write(write) = self.term(expr, context)? {
            return Ok(write);
        }
        let error = Diagnostic::error(expr.span, "expected a write");
        self.fail(error.help("name one with `forall w on x.` or `exists w on x.`"))
    }

    /// `before(first, second)`.
    pub(super) fn before(&mut self, first: &Write, second: &Write, span: Span) -> Checked<Expr> {
        if (first.location, &first.index) == (second.location, &second.index) {
            return Ok(Expr::Write(WriteTest::Before(second.id), first.id));
        }
        let [x, y] = [first, second].map(|write| &self.outline.locations[write.location].name);
        let message = match x == y {
            true => format!("these writes may be to different elements of `{x}`"),
            false => format!("a write to `{x}` cannot be compared with a write to `{y}`"),
        };
        let help = "only the writes to one location are ordered";
        self.fail(Diagnostic::error(span, message).help(help))
    }
}
