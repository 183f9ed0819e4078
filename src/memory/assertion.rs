//! The value of an expression or assertion in a concrete state.

use super::{Memory, State, Value, View, Write};
use crate::outline::{
    Expr, IdVec, Int, LocationId, LocationRef, Observation, Operator, Type, ViewRef, WriteId,
    WriteTest, calculate, compare, parametric_expr,
};

/// The writes that the enclosing quantifiers have bound, outermost first.
type Bound<'a> = IdVec<WriteId, BoundWrite<'a>>;

#[derive(Clone, Copy)]
struct BoundWrite<'a> {
    location: LocationId,
    write: &'a Write,
}

impl State {
    /// Whether a boolean expression holds.
    pub fn holds(&self, formula: &Expr) -> bool {
        self.holds_under(formula, &mut Bound::new())
    }

    /// Whether the body of an outermost quantifier over `location` holds of `write`.
    pub fn holds_of_write(&self, body: &Expr, location: LocationId, write: &Write) -> bool {
        self.holds_under(body, &mut vec![BoundWrite { location, write }].into())
    }

    /// The value of an integer expression.
    pub fn integer(&self, expr: &Expr) -> Int {
        self.integer_under(expr, &Bound::new())
    }

    /// The value of an expression of type `ty`.
    pub fn value(&self, ty: Type, expr: &Expr) -> Value {
        match ty {
            Type::Int => Value::Int(self.integer(expr)),
            Type::Bool => Value::Bool(self.holds(expr)),
        }
    }

    fn integer_under(&self, expr: &Expr, bound: &Bound) -> Int {
        let of = |inner| self.integer_under(inner, bound);
        match expr {
            Expr::Int(value) => value.clone(),
            Expr::Variable(id) => match &self.values[*id] {
                Value::Int(value) => value.clone(),
                Value::Bool(_) => unreachable!("a boolean variable in an integer expression"),
            },
            Expr::ValueOf(write) => bound[*write].write.value.clone(),
            Expr::Negate(inner) => -of(inner),
            Expr::Binary(operator, left, right) => {
                calculate(*operator, of(left), of(right)).expect("an integer expression")
            }
            _ => unreachable!("a formula in an integer expression"),
        }
    }

    fn holds_under<'a>(&'a self, formula: &Expr, bound: &mut Bound<'a>) -> bool {
        let memory = &self.memory;
        match formula {
            Expr::Bool(value) => *value,
            Expr::Variable(id) => self.values[*id] == Value::Bool(true),
            Expr::Not(inner) => !self.holds_under(inner, bound),
            Expr::And(parts) => parts.iter().all(|part| self.holds_under(part, bound)),
            Expr::Or(parts) => parts.iter().any(|part| self.holds_under(part, bound)),
            Expr::Binary(Operator::Implies, left, right) => {
                !self.holds_under(left, bound) || self.holds_under(right, bound)
            }
            Expr::Binary(Operator::Iff, left, right) => {
                self.holds_under(left, bound) == self.holds_under(right, bound)
            }
            Expr::Binary(operator, left, right) => {
                let [left, right] = [left, right].map(|side| self.integer_under(side, bound));
                compare(*operator, &left, &right).expect("a formula")
            }
            Expr::Memory(observation, values) => {
                let values: Vec<Int> = values
                    .iter()
                    .map(|v| self.integer_under(v, bound))
                    .collect();
                memory.observes(*observation, &values, bound)
            }
            Expr::Quantified(binder, body) => {
                let location = binder.location.resolve();
                // A witness settles `exists`, and a counterexample settles `forall`.
                let decisive = memory.writes[location].iter().any(|write| {
                    bound.push(BoundWrite { location, write });
                    let holds = self.holds_under(body, bound);
                    bound.pop();
                    holds != binder.universal
                });
                decisive != binder.universal
            }
            Expr::Write(test, write) => {
                let BoundWrite { location: x, write } = bound[*write];
                match *test {
                    WriteTest::Releasing => write.releasing,
                    WriteTest::Covered => write.covered,
                    WriteTest::Last => write.timestamp == memory.last(x).timestamp,
                    WriteTest::Visible(view) => memory.view(view, bound)[x] <= write.timestamp,
                    WriteTest::Reached(view) => memory.view(view, bound)[x] >= write.timestamp,
                    WriteTest::Before(other) => write.timestamp < bound[other].write.timestamp,
                }
            }
            parametric_expr!() => unreachable!("a parametric outline is unrolled first"),
            Expr::Int(_) | Expr::Negate(_) | Expr::ValueOf(_) => {
                unreachable!("an integer in place of a formula")
            }
        }
    }
}

impl Memory {
    /// The view that an assertion means.
    fn view<'a>(&'a self, view: ViewRef, bound: &Bound<'a>) -> &'a View {
        match view {
            ViewRef::Thread(t) => &self.views[t],
            ViewRef::Write(write) => &bound[write].write.view,
            ViewRef::Acquire(t) => &self.fences().acquire[t],
            ViewRef::Release(t) => &self.fences().release[t],
            ViewRef::Global => &self.fences().global,
        }
    }

    fn observes(&self, observation: Observation, values: &[Int], bound: &Bound) -> bool {
        // The forms that have no value never look at this one.
        let v = &values.first().cloned().unwrap_or_default();
        let writes = |x: LocationRef| &self.writes[x.resolve()];
        let position = |x: LocationRef, view| self.position(self.view(view, bound), x.resolve());
        let visible = |x, view| writes(x)[position(x, view)..].iter();
        let precedes = |x: LocationRef, m, n| self.precedes(x.resolve(), m, n);
        match observation {
            Observation::Definite(x, view) => {
                self.is_definite(self.view(view, bound), x.resolve(), v)
            }
            Observation::Possible(x, view) => visible(x, view).any(|write| write.value == *v),
            Observation::Conditional(x, y, view) => visible(x, view)
                .filter(|write| write.value == *v)
                .all(|write| {
                    (write.releasing || self.fence_views.is_some())
                        && self.is_definite(&write.view, y.resolve(), &values[1])
                }),
            Observation::PossibleOrder(x) => precedes(x, v, &values[1]),
            Observation::DefiniteOrder(x) => {
                let n = &values[1];
                v != n && precedes(x, v, n) && !precedes(x, n, v)
            }
            Observation::Init(x) => writes(x)[0].value == *v,
            Observation::Unwritten(x) => {
                writes(x)[0].value == values[1] && !precedes(x, &values[1], v)
            }
            Observation::AtMostOnce(x) => !precedes(x, v, v),
            Observation::Encountered(x, view) => {
                let encountered = &writes(x)[..=position(x, view)];
                encountered.iter().any(|write| write.value == *v)
            }
            Observation::Covered(x) => {
                self.last(x.resolve()).value == *v
                    && writes(x).iter().rev().skip(1).all(|w| w.covered)
            }
            Observation::Latest(x, view) => position(x, view) + 1 == writes(x).len(),
            Observation::Seen(d, view, t) => {
                !self.view(view, bound).unseen.contains(&(d.resolve(), t))
            }
            Observation::Unread(d) => {
                let carried = self.writes.iter().flatten().map(|write| &write.view);
                let mut views = carried.chain(self.named_views().map(|(_, view)| view));
                views.all(|view| view.unseen.iter().all(|(read, _)| *read != d.resolve()))
            }
            Observation::Only(x) => {
                matches!(&writes(x)[..], [write] if write.value == *v && !write.releasing)
            }
        }
    }

    /// Whether `view` has the last write to `x`, and that write has `value`.
    fn is_definite(&self, view: &View, x: LocationId, value: &Int) -> bool {
        view[x] == self.last(x).timestamp && self.last(x).value == *value
    }

    /// Whether a write of `m` to `x` comes before a write of `n`.
    fn precedes(&self, x: LocationId, m: &Int, n: &Int) -> bool {
        let from_m = self.writes[x].iter().skip_while(|write| write.value != *m);
        from_m.skip(1).any(|write| write.value == *n)
    }
}
