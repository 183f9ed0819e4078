//! The terms of `RC11_Memory` and `RC11_Assertions`: views, assertions, orders and commands.

use super::formula::Scope;
use crate::isabelle::isar::{ANY, ATOM, Term};
use crate::outline::{
    Access, Event, Expr, Indices, Observation, Operation, Order, Slot, ThreadId, ViewRef,
};

/// A value of the type `command`, taken apart.
pub struct Rc11Command {
    pub constructor: &'static str,
    pub operands: Vec<Term>,
}

impl Scope<'_> {
    /// A function of the whole memory, applied to it and to `arguments`.
    pub fn of_rc11_state(&self, function: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
        self.names
            .constant(function)
            .apply([self.memory.clone()].into_iter().chain(arguments))
    }

    /// That no race has occurred, and that `readers` lists every plain read so far.
    pub fn unraced(&self, readers: impl IntoIterator<Item = Term>) -> Term {
        self.names
            .constant("unraced")
            .apply([Term::list(readers), self.memory.clone()])
    }

    pub fn viewer(&self, view: ViewRef) -> Term {
        self.viewer_at(view, &Indices::default())
    }

    pub(super) fn viewer_at(&self, view: ViewRef, indices: &Indices) -> Term {
        let thread = |t| Some(self.thread_at(t, indices.get(Slot::View)));
        let (constructor, operand) = match view {
            ViewRef::Thread(t) => ("Own", thread(t)),
            ViewRef::Acquire(t) => ("Acq", thread(t)),
            ViewRef::Release(t) => ("Rel", thread(t)),
            ViewRef::Write(write) => ("Carried", Some(self.write(write).term.clone())),
            ViewRef::Global => ("Global", None),
        };
        self.names.constant(constructor).apply(operand)
    }

    /// An observation, unless it names no view and so is the paper's.
    pub(super) fn rc11_observation(
        &self,
        observation: Observation,
        values: &[Expr],
        indices: &Indices,
    ) -> Option<Term> {
        let parts = observation.parts();
        let x = self.location(parts.location.resolve(), indices.get(Slot::Location));
        let Some(view) = parts.view.map(|view| self.viewer_at(view, indices)) else {
            return matches!(observation, Observation::Unread(_))
                .then(|| self.of_rc11_state("unread", [x]));
        };
        let value = |index: usize| (self.term(&values[index]), ATOM);
        let simple = |pattern| {
            Term::mixfix(
                pattern,
                ATOM,
                [(x.clone(), ATOM), (view.clone(), ANY), value(0)],
            )
        };
        let notation = match observation {
            Observation::Definite(..) => simple("[$ =⇘$⇙ $]"),
            Observation::Possible(..) => simple("[$ ≈⇘$⇙ $]"),
            Observation::Encountered(..) => simple("[$ =⇧e⇘$⇙ $]"),
            Observation::Conditional(_, y, _) => {
                let y = self.location(y.resolve(), indices.get(Slot::SecondLocation));
                Term::mixfix(
                    "[$ = $]⦇$ =⇘$⇙ $⦈",
                    ATOM,
                    [(x, ATOM), value(0), (y, ATOM), (view, ANY), value(1)],
                )
            }
            _ => {
                let reader = parts
                    .reader
                    .map(|t| self.thread_at(t, indices.get(Slot::Reader)));
                return Some(self.of_rc11_state(
                    parts.form.row().isabelle_name,
                    [view, x].into_iter().chain(reader),
                ));
            }
        };
        Some(notation.apply([self.memory.clone()]))
    }

    /// An order that is neither plain nor weakened.
    pub fn memory_order(&self, order: Order) -> Term {
        self.names.constant(match order {
            Order::Relaxed => "Relaxed",
            Order::Acquire => "Acquire",
            Order::Release => "Release",
            Order::AcquireRelease => "Acq_Rel",
            Order::SeqCst => "Seq_Cst",
            Order::WeakenedSeqCst | Order::Plain => {
                unreachable!("{order:?} has no name in the library")
            }
        })
    }

    /// The set of the program's atomic locations.
    pub fn atomic_locations(&self) -> Term {
        let locations = self.names.atomic_locations.iter().flatten();
        match self.names.is_parametric() {
            true => self.names.constant("arrays").apply([Term::set(
                locations.map(|x| Term::atom(x.index().to_string())),
            )]),
            false => Term::set(locations.map(|x| self.names.location(*x))),
        }
    }

    pub fn access_command(&self, access: &Access) -> Rc11Command {
        let is_plain = access.order == Order::Plain;
        let constructor = match access.operation {
            Operation::Load if is_plain => "Load_Plain",
            Operation::Load => "Load",
            Operation::Store(_) if is_plain => "Store_Plain",
            Operation::Store(_) => "Store",
            Operation::Swap(_) => "Exchange",
            Operation::FetchAdd(_) => "Add",
            Operation::CompareSwap { .. } if access.cas.weak_flag.is_some() => "Cas_Weak",
            Operation::CompareSwap { .. } => "Cas_Strong",
        };
        let orders = access
            .events()
            .filter(|_| !is_plain)
            .map(|event| self.memory_order(event.effective_order()));
        let values = access
            .operation
            .operands()
            .into_iter()
            .map(|value| self.term(value));
        let operands = orders.chain([self.accessed(access)]).chain(values);
        Rc11Command {
            constructor,
            operands: operands.collect(),
        }
    }

    pub fn fence_command(&self, order: Order) -> Rc11Command {
        let (constructor, operand) = match Event::<()>::effective_order(&Event::Fence { order }) {
            Order::SeqCst => ("Ordered_Fence", self.atomic_locations()),
            order => ("Fence", self.memory_order(order)),
        };
        Rc11Command {
            constructor,
            operands: vec![operand],
        }
    }

    pub fn command_term(&self, command: &Rc11Command) -> Term {
        self.names
            .constant(command.constructor)
            .apply(command.operands.iter().cloned())
    }

    /// `<´ok, ´r ← [c]⇩t ´σ>`, with as many results as there are.
    pub(super) fn rc11_step(
        &self,
        command: &Rc11Command,
        thread: ThreadId,
        [flag, target]: [Option<Term>; 2],
    ) -> Term {
        let pattern = match (&flag, &target) {
            (None, None) => "<[$]⇩$ $>",
            (None, Some(_)) => "<$ ← [$]⇩$ $>",
            (Some(_), None) => "<$, _ ← [$]⇩$ $>",
            (Some(_), Some(_)) => "<$, $ ← [$]⇩$ $>",
        };
        let results = flag.into_iter().chain(target);
        Term::enclosed(
            pattern,
            results.chain([
                self.command_term(command),
                self.thread(thread),
                self.memory.clone(),
            ]),
        )
    }
}
