//! From formulas about either state to literals about the state before the transition.
//!
//! The state afterwards has no atoms of its own. Each rewriting step that makes this so is noted as
//! an `Equation`, which a certificate then cites.

use super::MemoryTheory;
use super::definition::{Named, definition_of};
use super::instantiate::Instantiation;
use crate::decide::Mode;
use crate::decide::circuit::{Lit, with_sign};
use crate::decide::clauses::Atom;
use crate::decide::refutation::{Equation, Quantifier, QuantifierId, Side, WriteTerm, WriteTermId};

use crate::outline::{
    Binder, Event, Expr, IdVec, LocationId, Observation, Operator, ThreadId, ViewRef, WriteId,
    WriteTest, parametric_expr,
};

/// The writes that enclosing quantifiers stand for, outermost first.
pub type Bound = [Option<WriteTermId>];

pub(super) fn bound_write(bound: &Bound, write: WriteId) -> WriteTermId {
    bound[write.index()].expect("a write that the formula mentions is bound")
}

impl MemoryTheory {
    /// The literal of a boolean expression.
    pub(super) fn encode(&mut self, expr: &Expr, side: Side, bound: &Bound) -> Lit {
        let mut each = |parts: &[Expr]| parts.iter().map(|p| self.encode(p, side, bound)).collect();
        match expr {
            Expr::Bool(value) => self.clauses.circuit.constant(*value),
            Expr::Variable(id) => self.clauses.circuit.atom(Atom::Variable(*id)),
            Expr::Not(inner) => !self.encode(inner, side, bound),
            Expr::And(parts) => {
                let parts = each(parts);
                self.clauses.circuit.and(parts)
            }
            Expr::Or(parts) => {
                let parts = each(parts);
                self.clauses.circuit.or(parts)
            }
            Expr::Binary(operator @ (Operator::Implies | Operator::Iff), left, right) => {
                let (left, right) = (
                    self.encode(left, side, bound),
                    self.encode(right, side, bound),
                );
                match operator {
                    Operator::Iff => self.clauses.circuit.iff(left, right),
                    _ => self.clauses.circuit.or(vec![!left, right]),
                }
            }
            Expr::Binary(operator, left, right) => {
                let (left, right) = (
                    self.encode_integer(left, side, bound),
                    self.encode_integer(right, side, bound),
                );
                self.clauses.comparison(*operator, left, right)
            }
            Expr::Write(test, write) => {
                self.encode_write_test(*test, bound_write(bound, *write), side, bound)
            }
            Expr::Memory(Observation::Definite(y, ViewRef::Write(write)), values)
                if !self.semantics.is_rc11() =>
            {
                let (y, value) = (&y.resolve(), &values[0]);
                let carried = self.carried_view(bound_write(bound, *write), *y, side);
                let seen = self.is_last(carried, side);
                let last = self.last_write(*y, side);
                let (last, value) = (
                    self.value_of(last, side),
                    self.encode_integer(value, side, bound),
                );
                let equal = self.clauses.comparison(Operator::Equal, last, value);
                self.clauses.circuit.and(vec![seen, equal])
            }
            Expr::Memory(..) | Expr::Quantified(..) => self.encode_assertion(expr, side, bound),
            parametric_expr!() => unreachable!("a parametric outline is unrolled first"),
            Expr::Int(_) | Expr::Negate(_) | Expr::ValueOf(_) => {
                unreachable!("an integer in place of a formula")
            }
        }
    }

    /// An integer expression in which `ValueOf` names a term.
    fn encode_integer(&mut self, expr: &Expr, side: Side, bound: &Bound) -> Expr {
        match expr {
            Expr::ValueOf(write) => self.value_of(bound_write(bound, *write), side),
            _ => expr.map_children(|child| self.encode_integer(child, side, bound)),
        }
    }

    fn encode_assertion(&mut self, expr: &Expr, mut side: Side, bound: &Bound) -> Lit {
        if self.mode == Mode::Abstract {
            return self.clauses.circuit.atom(Atom::Opaque(side, expr.clone()));
        }
        // The frame rule. A refutation may not use it, since no lemma of the library states it.
        let is_framed = || !self.transition.as_ref().is_some_and(|t| t.may_change(expr));
        if side == Side::After && self.mode == Mode::Decide && bound.is_empty() && is_framed() {
            side = Side::Before;
        }
        let Expr::Memory(observation, values) = expr else {
            let Expr::Quantified(binder, body) = expr else {
                unreachable!("an assertion is an observation or a quantifier")
            };
            return self.encode_quantifier(binder, body, side, bound);
        };
        match *observation {
            Observation::Latest(x, view) => {
                return self.encode_latest(view, x.resolve(), side, bound);
            }
            Observation::Seen(d, view, reader) => {
                return self.encode_seen(view, d.resolve(), reader, side, bound);
            }
            // Only the precondition has this, so it is never asked of the next state.
            Observation::Unread(d) => return self.clauses.circuit.atom(Atom::Unread(d.resolve())),
            _ => {}
        }
        let (writes, meaning) =
            definition_of(*observation, values, bound.len(), self.semantics.is_rc11());
        let mut bound = bound.to_vec();
        for write in writes {
            bound.push(Some(match write {
                Named::First(x) => self.first_write(x.resolve(), side),
                Named::Last(x) => self.last_write(x.resolve(), side),
                Named::View(x, ViewRef::Thread(t)) => self.thread_view(t, x.resolve(), side),
                Named::View(_, ViewRef::Acquire(_) | ViewRef::Release(_) | ViewRef::Global) => {
                    unreachable!("no definition for RC11 names a view's write")
                }
                Named::View(x, ViewRef::Write(carrier)) => {
                    self.cuts.add(x.resolve());
                    self.carried_view(bound_write(&bound, carrier), x.resolve(), side)
                }
            }));
        }
        self.encode(&meaning, side, &bound)
    }

    /// The number of a quantified formula, at the outer writes that it mentions.
    pub(super) fn quantifier_id(
        &mut self,
        binder: &Binder,
        body: &Expr,
        side: Side,
        outer: &Bound,
    ) -> QuantifierId {
        // Leaving the other outer writes out lets more occurrences share one atom.
        let mut bound = IdVec::from(vec![None; outer.len()]);
        body.walk(&mut |part| {
            let writes = match *part {
                Expr::Write(
                    WriteTest::Before(other)
                    | WriteTest::Visible(ViewRef::Write(other))
                    | WriteTest::Reached(ViewRef::Write(other)),
                    write,
                ) => [write, other],
                Expr::Write(_, write) | Expr::ValueOf(write) => [write; 2],
                Expr::Memory(observation, _) => match observation.parts().view {
                    Some(ViewRef::Write(write)) => [write; 2],
                    Some(_) | None => return,
                },
                _ => return,
            };
            for write in writes
                .into_iter()
                .filter(|write| write.index() < outer.len())
            {
                bound[write] = outer[write.index()];
            }
        });
        let quantifier = Quantifier {
            side,
            binder: binder.clone(),
            body: body.clone(),
            outer: bound,
        };
        self.quantifier_ids
            .get(&quantifier)
            .copied()
            .unwrap_or_else(|| {
                let is_closed = quantifier.outer.iter().all(Option::is_none);
                let generation = if is_closed { 0 } else { self.generation };
                self.instantiations
                    .push(Instantiation::new(binder, generation));
                self.quantifier_ids
                    .insert(quantifier.clone(), self.quantifiers.next_key());
                self.quantifiers.push_and_get_key(quantifier)
            })
    }

    /// A quantifier is an atom over the old writes, beside its body at the new write.
    fn encode_quantifier(
        &mut self,
        binder: &Binder,
        body: &Expr,
        side: Side,
        outer: &Bound,
    ) -> Lit {
        let id = self.quantifier_id(binder, body, side, outer);
        // Every location has a write, so a domain must never be empty.
        self.name_write(WriteTerm::Last, binder.location.resolve());
        let old = self.clauses.circuit.atom(Atom::Quantifier(id));
        if !self.is_extended(binder.location.resolve(), side) {
            return old;
        }
        let fresh = self.name_write(WriteTerm::Fresh, binder.location.resolve());
        let parts = vec![
            self.encode(body, side, &[outer, &[Some(fresh)]].concat()),
            old,
        ];
        if binder.universal {
            self.clauses.circuit.and(parts)
        } else {
            self.clauses.circuit.or(parts)
        }
    }

    fn encode_write_test(
        &mut self,
        test: WriteTest,
        write: WriteTermId,
        side: Side,
        bound: &Bound,
    ) -> Lit {
        match test {
            WriteTest::Releasing if self.is_fresh(write) => {
                self.encode(&self.transition().event.order().releases.clone(), side, &[])
            }
            WriteTest::Releasing => {
                self.note_kept(write, side);
                self.clauses.circuit.atom(Atom::Releasing(write))
            }
            WriteTest::Covered => self.is_covered(write, side),
            WriteTest::Last => self.is_last(write, side),
            WriteTest::Reached(view) => self.encode_reached(view, write, side, bound),
            WriteTest::Visible(ViewRef::Thread(t)) if !self.semantics.is_rc11() => {
                self.note_equation(Equation::IsVisible(side, write));
                let view = self.thread_view(t, self.location_of(write), side);
                !self.is_before(write, view)
            }
            WriteTest::Visible(ViewRef::Write(carrier)) if !self.semantics.is_rc11() => {
                let y = self.location_of(write);
                self.cuts.add(y);
                let view = self.carried_view(bound_write(bound, carrier), y, side);
                !self.is_before(write, view)
            }
            WriteTest::Visible(view) => self.encode_visible(view, write, side, bound),
            WriteTest::Before(other) => self.is_before(write, bound_write(bound, other)),
        }
    }

    fn is_covered(&mut self, write: WriteTermId, side: Side) -> Lit {
        if self.is_fresh(write) {
            return self.clauses.circuit.constant(false);
        }
        let already = self.clauses.circuit.atom(Atom::Covered(write));
        if side == Side::Before {
            return already;
        }
        self.note_equation(Equation::Covered(write));
        if !matches!(self.transition().event, Event::Update { .. })
            || !self.transition().extends(self.location_of(write))
        {
            return already;
        }
        // An update covers the write that it picks. Two names are one write if neither is first.
        let picked = self.picked_write();
        let same = vec![
            !self.is_before(write, picked),
            !self.is_before(picked, write),
        ];
        let same = self.clauses.circuit.and(same);
        self.clauses.circuit.or(vec![already, same])
    }

    /// The new write stands directly after the picked one, so it needs no order of its own.
    pub(super) fn is_before(&mut self, a: WriteTermId, b: WriteTermId) -> Lit {
        let (old, is_after) = match (self.is_fresh(a), self.is_fresh(b)) {
            (false, false) => return self.old_order(a, b),
            (true, true) => return self.clauses.circuit.constant(false),
            (true, false) => (b, true),
            (false, true) => (a, false),
        };
        self.note_equation(Equation::Against(old));
        let picked = self.picked_write();
        with_sign(self.old_order(picked, old), is_after)
    }

    pub(super) fn is_last(&mut self, write: WriteTermId, side: Side) -> Lit {
        let x = self.location_of(write);
        let last = self.name_write(WriteTerm::Last, x);
        if !self.is_extended(x, side) {
            self.note_equation(Equation::IsLast(write));
            return !self.old_order(write, last);
        }
        let picked = self.picked_write();
        // The old last write stays last just if the new one goes in before it.
        let still_last = self.old_order(picked, last);
        if self.is_fresh(write) {
            return !still_last;
        }
        self.note_equation(Equation::Against(write));
        let was_last = !self.old_order(write, last);
        self.clauses.circuit.and(vec![still_last, was_last])
    }

    /// The value of a write, as an expression in which `ValueOf` names a term.
    pub(super) fn value_of(&mut self, write: WriteTermId, side: Side) -> Expr {
        if self.is_fresh(write) {
            return self.value_written();
        }
        let term = self.writes[write].term;
        if term != WriteTerm::LastAfter {
            self.note_kept(write, side);
        }
        self.value_read(write).map_or(write.value(), |read| {
            self.note_equation(Equation::ValueRead);
            read
        })
    }

    /// The value that the transition reads, if `write` is where it reads it.
    pub(super) fn value_read(&self, write: WriteTermId) -> Option<Expr> {
        let step = self
            .transition
            .as_ref()
            .filter(|_| self.writes[write].term == WriteTerm::Picked)?;
        step.event.value_read().cloned()
    }

    /// The value of the new write.
    pub(super) fn value_written(&self) -> Expr {
        self.transition()
            .event
            .value_written()
            .expect("a new write has a value")
            .clone()
    }

    fn first_write(&mut self, x: LocationId, side: Side) -> WriteTermId {
        self.note_equation(Equation::ByFirst(side));
        if side == Side::After {
            self.note_equation(Equation::FirstKept);
        }
        self.name_write(WriteTerm::First, x)
    }

    fn last_write(&mut self, x: LocationId, side: Side) -> WriteTermId {
        let term = if self.is_extended(x, side) {
            WriteTerm::LastAfter
        } else {
            WriteTerm::Last
        };
        self.name_write(term, x)
    }

    /// Where the view of `t` points at `x`. Only the acting thread's can move.
    fn thread_view(&mut self, t: ThreadId, x: LocationId, side: Side) -> WriteTermId {
        if side == Side::Before {
            return self.name_write(WriteTerm::View(ViewRef::Thread(t)), x);
        }
        let step = self.transition();
        let (equation, term) = if t != step.thread {
            (
                Equation::OtherThread(t),
                WriteTerm::View(ViewRef::Thread(t)),
            )
        } else if step.extends(x) {
            (Equation::OwnView, WriteTerm::Fresh)
        } else if step.event.location() == Some(x) {
            (Equation::OwnView, WriteTerm::Picked)
        } else if step.event.order().acquires == Expr::Bool(false) {
            (
                Equation::OtherLocation(x),
                WriteTerm::View(ViewRef::Thread(t)),
            )
        } else {
            return self.name_write(WriteTerm::Joined, x);
        };
        self.note_equation(equation);
        self.name_write(term, x)
    }

    /// Where the view that `write` carries points at `y`.
    pub(super) fn carried_view(
        &mut self,
        write: WriteTermId,
        y: LocationId,
        side: Side,
    ) -> WriteTermId {
        if self.is_fresh(write) {
            // The new write carries the view that its thread has after writing it.
            return self.thread_view(self.transition().thread, y, Side::After);
        }
        self.note_kept(write, side);
        if self.location_of(write) == y {
            self.note_equation(Equation::CarriesItself(write));
            return write;
        }
        self.name_write(WriteTerm::Carried(write), y)
    }

    /// No transition changes the value, order or view of an old write.
    pub(super) fn note_kept(&mut self, write: WriteTermId, side: Side) {
        if side == Side::After {
            self.note_equation(Equation::Kept(write));
        }
    }

    pub(super) fn is_fresh(&mut self, write: WriteTermId) -> bool {
        let is_fresh = self.writes[write].term == WriteTerm::Fresh;
        if is_fresh {
            self.note_equation(Equation::Fresh);
        }
        is_fresh
    }

    /// Whether, on this side, `x` has one write more than before the transition.
    fn is_extended(&mut self, x: LocationId, side: Side) -> bool {
        let is_extended = side == Side::After && self.transition().extends(x);
        if side == Side::After {
            self.note_equation(if is_extended {
                Equation::Fresh
            } else {
                Equation::Unchanged(x)
            });
        }
        is_extended
    }
}
