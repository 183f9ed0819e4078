//! Formulas about either state to literals about the state before the transition.

use super::arithmetic::Constraint;
use super::circuit::{Lit, signed};
use super::definition::{Named, define};
use super::expand::Progress;
use super::proof::{Equation, Fact, Quantifier, QuantifierId, Side, Term, TermId};
use super::solver::{Atom, Mode, Solver};
use crate::outline::{
    Event, Expr, IdVec, LocationId, Observation, Operator, ThreadId, ViewRef, WriteId, WriteTest,
};

/// The writes that enclosing quantifiers stand for, outermost first.
pub type Bound = [Option<TermId>];

fn named(bound: &Bound, write: WriteId) -> TermId {
    bound[write.index()].expect("a write that the formula mentions is bound")
}

impl Solver {
    /// The literal of a boolean expression.
    pub(super) fn formula(&mut self, expr: &Expr, side: Side, bound: &Bound) -> Lit {
        let mut each =
            |parts: &[Expr]| parts.iter().map(|p| self.formula(p, side, bound)).collect();
        match expr {
            Expr::Bool(value) => self.circuit.constant(*value),
            Expr::Variable(id) => self.circuit.atom(Atom::Variable(*id)),
            Expr::Not(inner) => !self.formula(inner, side, bound),
            Expr::And(parts) => {
                let parts = each(parts);
                self.circuit.and(parts)
            }
            Expr::Or(parts) => {
                let parts = each(parts);
                self.circuit.or(parts)
            }
            Expr::Binary(operator @ (Operator::Implies | Operator::Iff), left, right) => {
                let (left, right) = (
                    self.formula(left, side, bound),
                    self.formula(right, side, bound),
                );
                match operator {
                    Operator::Iff => self.circuit.iff(left, right),
                    _ => self.circuit.or(vec![!left, right]),
                }
            }
            Expr::Binary(operator, left, right) => {
                let (left, right) = (
                    self.integer(left, side, bound),
                    self.integer(right, side, bound),
                );
                self.compare(*operator, left, right)
            }
            Expr::Write(test, write) => self.test(*test, named(bound, *write), side, bound),
            Expr::Memory(Observation::Definite(y, ViewRef::Write(write)), values) => {
                let (y, value) = (&y.resolve(), &values[0]);
                let carried = self.carried(named(bound, *write), *y, side);
                let seen = self.is_last(carried, side);
                let last = self.last(*y, side);
                let (last, value) = (self.value(last, side), self.integer(value, side, bound));
                let equal = self.compare(Operator::Equal, last, value);
                self.circuit.and(vec![seen, equal])
            }
            Expr::Memory(..) | Expr::Quantified(..) => self.assertion(expr, side, bound),
            Expr::Int(_) | Expr::Negate(_) | Expr::ValueOf(_) => {
                unreachable!("an integer in place of a formula")
            }
        }
    }

    /// An integer expression in which `ValueOf` names a term.
    fn integer(&mut self, expr: &Expr, side: Side, bound: &Bound) -> Expr {
        match expr {
            Expr::ValueOf(write) => self.value(named(bound, *write), side),
            _ => expr.map_children(|child| self.integer(child, side, bound)),
        }
    }

    /// A comparison. Atoms are told apart as Isabelle tells them apart: by their spelling.
    pub(super) fn compare(&mut self, operator: Operator, left: Expr, right: Expr) -> Lit {
        let comparison = match operator {
            Operator::NotEqual => return !self.compare(Operator::Equal, left, right),
            Operator::Greater => return self.compare(Operator::Less, right, left),
            Operator::GreaterEqual => return self.compare(Operator::LessEqual, right, left),
            _ => (operator, left, right),
        };
        if let Some(known) = self.comparison_literals.get(&comparison) {
            return *known;
        }
        let constraint = Constraint::of(operator, &comparison.1, &comparison.2);
        let literal = self.circuit.atom(Atom::Comparison(self.comparisons.len()));
        let expr = Expr::binary(operator, comparison.1.clone(), comparison.2.clone());
        if constraint.form.terms.is_empty() {
            let value = constraint.holds(&self.solution);
            self.fact(|_| {
                (
                    Fact::Arithmetic(vec![(expr.clone(), value)]),
                    [[signed(literal, value)]],
                )
            });
        }
        self.comparisons.push((expr, constraint));
        self.comparison_literals.insert(comparison, literal);
        literal
    }

    fn assertion(&mut self, expr: &Expr, mut side: Side, bound: &Bound) -> Lit {
        if self.mode == Mode::Abstract {
            return self.circuit.atom(Atom::Opaque(side, expr.clone()));
        }
        let is_framed = || !self.transition.as_ref().is_some_and(|t| t.may_change(expr));
        if side == Side::After && self.mode == Mode::Decide && bound.is_empty() && is_framed() {
            side = Side::Before;
        }
        let Expr::Memory(observation, values) = expr else {
            return self.quantifier(expr, side, bound);
        };
        let (writes, meaning) = define(*observation, values, bound.len());
        let mut bound = bound.to_vec();
        for write in writes {
            bound.push(Some(match write {
                Named::First(x) => self.first(x.resolve(), side),
                Named::Last(x) => self.last(x.resolve(), side),
                Named::View(x, ViewRef::Thread(t)) => self.view(t, x.resolve(), side),
                Named::View(x, ViewRef::Write(carrier)) => {
                    self.cuts.add(x.resolve());
                    self.carried(named(&bound, carrier), x.resolve(), side)
                }
            }));
        }
        self.formula(&meaning, side, &bound)
    }

    /// The number of a quantified formula, at the outer writes that it mentions.
    pub(super) fn quantifier_id(&mut self, expr: &Expr, side: Side, outer: &Bound) -> QuantifierId {
        let Expr::Quantified(binder, body) = expr else {
            unreachable!("not a quantifier")
        };
        let mut bound = IdVec::from(vec![None; outer.len()]);
        body.walk(&mut |part| {
            let writes = match *part {
                Expr::Write(
                    WriteTest::Before(other) | WriteTest::Visible(ViewRef::Write(other)),
                    write,
                ) => [write, other],
                Expr::Write(_, write) | Expr::ValueOf(write) => [write; 2],
                Expr::Memory(observation, _) => match observation.parts().view {
                    Some(ViewRef::Write(write)) => [write; 2],
                    Some(ViewRef::Thread(_)) | None => return,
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
            formula: expr.clone(),
            bound,
        };
        self.quantifier_ids
            .get(&quantifier)
            .copied()
            .unwrap_or_else(|| {
                let is_closed = quantifier.bound.iter().all(Option::is_none);
                let generation = if is_closed { 0 } else { self.generation };
                self.progress.push(Progress::new(binder, generation));
                self.quantifier_ids
                    .insert(quantifier.clone(), self.quantifiers.next_key());
                self.quantifiers.push_and_get_key(quantifier)
            })
    }

    /// A quantifier is an atom over the old writes, beside its body at the new write.
    fn quantifier(&mut self, expr: &Expr, side: Side, outer: &Bound) -> Lit {
        let Expr::Quantified(binder, body) = expr else {
            unreachable!("not a quantifier")
        };
        let id = self.quantifier_id(expr, side, outer);
        self.term(Term::Last, binder.location.resolve());
        let old = self.circuit.atom(Atom::Quantifier(id));
        if !self.is_extended(binder.location.resolve(), side) {
            return old;
        }
        let fresh = self.term(Term::Fresh, binder.location.resolve());
        let parts = vec![
            self.formula(body, side, &[outer, &[Some(fresh)]].concat()),
            old,
        ];
        if binder.universal {
            self.circuit.and(parts)
        } else {
            self.circuit.or(parts)
        }
    }

    fn test(&mut self, test: WriteTest, write: TermId, side: Side, bound: &Bound) -> Lit {
        match test {
            WriteTest::Releasing if self.is_fresh(write) => {
                self.formula(&self.step().event.order().releases.clone(), side, &[])
            }
            WriteTest::Releasing => {
                self.keep(write, side);
                self.circuit.atom(Atom::Releasing(write))
            }
            WriteTest::Covered => self.covered(write, side),
            WriteTest::Last => self.is_last(write, side),
            WriteTest::Visible(ViewRef::Thread(t)) => {
                self.rewrite(Equation::IsVisible(side, write));
                let view = self.view(t, self.location(write), side);
                !self.before(write, view)
            }
            WriteTest::Visible(ViewRef::Write(carrier)) => {
                let y = self.location(write);
                self.cuts.add(y);
                let view = self.carried(named(bound, carrier), y, side);
                !self.before(write, view)
            }
            WriteTest::Before(other) => self.before(write, named(bound, other)),
        }
    }

    fn covered(&mut self, write: TermId, side: Side) -> Lit {
        if self.is_fresh(write) {
            return self.circuit.constant(false);
        }
        let already = self.circuit.atom(Atom::Covered(write));
        if side == Side::Before {
            return already;
        }
        self.rewrite(Equation::Covered(write));
        if !matches!(self.step().event, Event::Update { .. })
            || !self.step().extends(self.location(write))
        {
            return already;
        }
        let picked = self.picked();
        let same = vec![!self.before(write, picked), !self.before(picked, write)];
        let same = self.circuit.and(same);
        self.circuit.or(vec![already, same])
    }

    /// The new write stands directly after the picked one, so it needs no order of its own.
    pub(super) fn before(&mut self, a: TermId, b: TermId) -> Lit {
        let (old, is_after) = match (self.is_fresh(a), self.is_fresh(b)) {
            (false, false) => return self.less(a, b),
            (true, true) => return self.circuit.constant(false),
            (true, false) => (b, true),
            (false, true) => (a, false),
        };
        self.rewrite(Equation::Against(old));
        let picked = self.picked();
        signed(self.less(picked, old), is_after)
    }

    fn is_last(&mut self, write: TermId, side: Side) -> Lit {
        let x = self.location(write);
        let last = self.term(Term::Last, x);
        if !self.is_extended(x, side) {
            self.rewrite(Equation::IsLast(write));
            return !self.less(write, last);
        }
        let picked = self.picked();
        let still_last = self.less(picked, last);
        if self.is_fresh(write) {
            return !still_last;
        }
        self.rewrite(Equation::Against(write));
        let was_last = !self.less(write, last);
        self.circuit.and(vec![still_last, was_last])
    }

    /// The value of a write, as an expression in which `ValueOf` names a term.
    pub(super) fn value(&mut self, write: TermId, side: Side) -> Expr {
        if self.is_fresh(write) {
            return self.value_written();
        }
        let term = self.terms[write].term;
        if term != Term::LastAfter {
            self.keep(write, side);
        }
        self.value_read(write).map_or(write.value(), |read| {
            self.rewrite(Equation::ValueRead);
            read
        })
    }

    /// The value that the transition reads, if `write` is where it reads it.
    pub(super) fn value_read(&self, write: TermId) -> Option<Expr> {
        let step = self
            .transition
            .as_ref()
            .filter(|_| self.terms[write].term == Term::Picked)?;
        step.event.value_read().cloned()
    }

    /// The value of the new write.
    pub(super) fn value_written(&self) -> Expr {
        self.step()
            .event
            .value_written()
            .expect("a new write has a value")
            .clone()
    }

    fn first(&mut self, x: LocationId, side: Side) -> TermId {
        self.rewrite(Equation::ByFirst(side));
        if side == Side::After {
            self.rewrite(Equation::FirstKept);
        }
        self.term(Term::First, x)
    }

    fn last(&mut self, x: LocationId, side: Side) -> TermId {
        let term = if self.is_extended(x, side) {
            Term::LastAfter
        } else {
            Term::Last
        };
        self.term(term, x)
    }

    fn view(&mut self, t: ThreadId, x: LocationId, side: Side) -> TermId {
        if side == Side::Before {
            return self.term(Term::View(t), x);
        }
        let step = self.step();
        let (equation, term) = if t != step.thread {
            (Equation::OtherThread(t), Term::View(t))
        } else if step.extends(x) {
            (Equation::OwnView, Term::Fresh)
        } else if step.event.location() == x {
            (Equation::OwnView, Term::Picked)
        } else if step.event.order().acquires == Expr::Bool(false) {
            (Equation::OtherLocation(x), Term::View(t))
        } else {
            return self.term(Term::Joined, x);
        };
        self.rewrite(equation);
        self.term(term, x)
    }

    fn carried(&mut self, write: TermId, y: LocationId, side: Side) -> TermId {
        if self.is_fresh(write) {
            return self.view(self.step().thread, y, Side::After);
        }
        self.keep(write, side);
        if self.location(write) == y {
            self.rewrite(Equation::CarriesItself(write));
            return write;
        }
        self.term(Term::Carried(write), y)
    }

    fn keep(&mut self, write: TermId, side: Side) {
        if side == Side::After {
            self.rewrite(Equation::Kept(write));
        }
    }

    fn is_fresh(&mut self, write: TermId) -> bool {
        let is_fresh = self.terms[write].term == Term::Fresh;
        if is_fresh {
            self.rewrite(Equation::Fresh);
        }
        is_fresh
    }

    /// Whether, on this side, `x` has one write more than before the transition.
    fn is_extended(&mut self, x: LocationId, side: Side) -> bool {
        let is_extended = side == Side::After && self.step().extends(x);
        if side == Side::After {
            self.rewrite(if is_extended {
                Equation::Fresh
            } else {
                Equation::Unchanged(x)
            });
        }
        is_extended
    }
}
