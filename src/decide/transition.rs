//! One thread's event, with values and an order that need not be known.

use crate::outline::{Event, Expr, Footprint, LocationId, Order, ThreadId};

/// An event over expressions.
pub type SymbolicEvent = Event<Expr, SymbolicOrder>;

/// An order as two conditions. They are constants for a command. A rule that holds at any order
/// has a variable there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymbolicOrder {
    pub acquires: Expr,
    pub releases: Expr,
}

/// The step from the state before a command to the state after it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub thread: ThreadId,
    pub event: SymbolicEvent,
}

impl From<Order> for SymbolicOrder {
    fn from(order: Order) -> SymbolicOrder {
        SymbolicOrder {
            acquires: Expr::Bool(order.acquires()),
            releases: Expr::Bool(order.releases()),
        }
    }
}

impl SymbolicOrder {
    /// The strongest order that this one can be.
    pub fn strongest(&self) -> Order {
        let may_hold = |condition: &Expr| *condition != Expr::Bool(false);
        Order::with(may_hold(&self.acquires), may_hold(&self.releases))
    }
}

impl Transition {
    /// Whether the transition adds a write to `x`.
    pub fn extends(&self, x: LocationId) -> bool {
        self.event.value_written().is_some() && self.event.location() == x
    }

    /// The same transition over new expressions, those of its order first.
    pub fn map_expressions(&self, mut map: impl FnMut(&Expr) -> Expr) -> Transition {
        let SymbolicOrder { acquires, releases } = self.event.order();
        let order = SymbolicOrder {
            acquires: map(acquires),
            releases: map(releases),
        };
        Transition {
            thread: self.thread,
            event: self.event.map(order, map),
        }
    }

    /// What the transition may change, at any values of its variables.
    pub fn footprint(&self) -> Footprint {
        let strongest = self.event.order().strongest();
        Footprint::of_event(self.thread, &self.event.map(strongest, |_| ()))
    }

    /// False only if `formula` has the same value before and after the transition.
    pub fn may_change(&self, formula: &Expr) -> bool {
        self.footprint().may_change(&Footprint::of_formula(formula))
    }
}
