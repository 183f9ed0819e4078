//! One thread's event, with values and an order that need not be known.

use crate::outline::{Event, Expr, Footprint, LocationId, Order, Outline, ThreadId};

/// An event over expressions.
pub type SymbolicEvent = Event<Expr, SymbolicOrder>;

/// An order as two conditions. They are constants for a command. A rule that holds at any order
/// has a variable there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymbolicOrder {
    pub acquires: Expr,
    pub releases: Expr,
    /// `SeqCst` or `Plain`, if the order is more than these two conditions say.
    pub exactly: Option<Order>,
}

/// The model that transitions and assertions are read in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Semantics {
    Rar,
    Rc11 { plain_locations: Vec<LocationId> },
}

impl Semantics {
    pub fn of(outline: &Outline) -> Semantics {
        match outline.model.is_rc11() {
            true => Semantics::Rc11 {
                plain_locations: outline.plain_locations().collect(),
            },
            false => Semantics::Rar,
        }
    }

    pub fn is_rc11(&self) -> bool {
        *self != Semantics::Rar
    }

    pub fn is_plain(&self, x: LocationId) -> bool {
        matches!(self, Semantics::Rc11 { plain_locations } if plain_locations.contains(&x))
    }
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
            exactly: order.picks_last().then_some(order),
        }
    }
}

impl SymbolicOrder {
    /// The strongest order that this one can be.
    pub fn strongest(&self) -> Order {
        let may_hold = |condition: &Expr| *condition != Expr::Bool(false);
        self.exactly.unwrap_or(Order::with(
            may_hold(&self.acquires),
            may_hold(&self.releases),
        ))
    }
}

impl Transition {
    /// Whether the transition adds a write to `x`.
    pub fn extends(&self, x: LocationId) -> bool {
        self.event.value_written().is_some() && self.event.location() == Some(x)
    }

    /// Whether it is a `seq_cst` fence, whose effect depends on which locations are plain.
    pub fn is_ordered_fence(&self) -> bool {
        matches!(&self.event, Event::Fence { order } if order.exactly.is_some())
    }

    /// The same transition over new expressions, those of its order first.
    pub fn map_expressions(&self, mut map: impl FnMut(&Expr) -> Expr) -> Transition {
        let SymbolicOrder {
            acquires,
            releases,
            exactly,
        } = self.event.order();
        let order = SymbolicOrder {
            acquires: map(acquires),
            releases: map(releases),
            exactly: *exactly,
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
