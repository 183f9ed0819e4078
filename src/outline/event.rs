//! The steps of the memory model, and which of them each access of a program makes.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{Expr, LocationId, LocationRef, Operator, Order, VariableId};

/// One step of one thread on memory.
///
/// Its values are numbers in `memory` and expressions in `decide`, whose rules also leave the order
/// open. Match it with no wildcard arm, so that a new kind is a compile error wherever it matters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Event<V, O = Order> {
    /// Takes the value of a visible write.
    Read {
        location: LocationId,
        order: O,
        value: V,
    },
    /// Adds a write directly after a visible one that is not covered.
    Write {
        location: LocationId,
        order: O,
        value: V,
    },
    /// Does both at one write, which is covered from then on.
    Update {
        location: LocationId,
        order: O,
        read: V,
        written: V,
    },
}

/// A memory access in the text of a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub location: LocationRef,
    pub operation: Operation,
    pub order: Order,
    /// The register that gets the value read. A load has one and a store has none.
    pub target: Option<VariableId>,
}

/// What an access asks of its location.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Load,
    Store(Expr),
    Swap(Expr),
    FetchAdd(Expr),
    CompareSwap { old: Expr, new: Expr },
}

/// One event that an access can make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// When it does, if not always.
    pub condition: Option<Expr>,
    pub event: Event<Expr>,
}

impl<V, O> Event<V, O> {
    /// The location that it accesses.
    pub fn location(&self) -> LocationId {
        match self {
            Event::Read { location, .. }
            | Event::Write { location, .. }
            | Event::Update { location, .. } => *location,
        }
    }

    /// Its memory order.
    pub fn order(&self) -> &O {
        match self {
            Event::Read { order, .. }
            | Event::Write { order, .. }
            | Event::Update { order, .. } => order,
        }
    }

    /// The value that it takes from the write that it picks.
    pub fn value_read(&self) -> Option<&V> {
        match self {
            Event::Read { value, .. } | Event::Update { read: value, .. } => Some(value),
            Event::Write { .. } => None,
        }
    }

    /// The value of the write that it adds.
    pub fn value_written(&self) -> Option<&V> {
        match self {
            Event::Write { value, .. } | Event::Update { written: value, .. } => Some(value),
            Event::Read { .. } => None,
        }
    }

    /// The same kind of event with `order`, over new values. The value read is mapped first.
    pub fn map<W, P>(&self, order: P, mut map_value: impl FnMut(&V) -> W) -> Event<W, P> {
        let location = self.location();
        match self {
            Event::Read { value, .. } => Event::Read {
                location,
                order,
                value: map_value(value),
            },
            Event::Write { value, .. } => Event::Write {
                location,
                order,
                value: map_value(value),
            },
            Event::Update { read, written, .. } => Event::Update {
                location,
                order,
                read: map_value(read),
                written: map_value(written),
            },
        }
    }
}

impl Access {
    /// What the access does at a write whose value is `picked`. Just one of the conditions holds.
    pub fn outcomes(&self, picked: &Expr) -> impl Iterator<Item = Outcome> + use<> {
        let (location, order) = (self.location.resolve(), self.order);
        let read = |order| Event::Read {
            location,
            order,
            value: picked.clone(),
        };
        let update = |written| Event::Update {
            location,
            order,
            read: picked.clone(),
            written,
        };
        let when = |condition, event| Some(Outcome { condition, event });
        let always = |event| [when(None, event), None];
        let outcomes = match &self.operation {
            Operation::Load => always(read(order)),
            Operation::Store(value) => always(Event::Write {
                location,
                order,
                value: value.clone(),
            }),
            Operation::Swap(value) => always(update(value.clone())),
            Operation::FetchAdd(amount) => {
                let sum = Expr::binary(Operator::Add, picked.clone(), amount.clone());
                always(update(sum))
            }
            Operation::CompareSwap { old, new } => {
                let succeeds = Expr::binary(Operator::Equal, picked.clone(), old.clone());
                [
                    when(Some(succeeds.clone()), update(new.clone())),
                    when(Some(succeeds.negated()), read(order.without_release())),
                ]
            }
        };
        outcomes.into_iter().flatten()
    }
}

impl Operation {
    /// The order of an access that is written without one.
    pub fn default_order(&self) -> Order {
        match self {
            Operation::Load | Operation::Store(_) => Order::Relaxed,
            Operation::Swap(_) | Operation::FetchAdd(_) | Operation::CompareSwap { .. } => {
                Order::AcquireRelease
            }
        }
    }

    /// Its operands, in the order that they are written.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Operation::Load => Vec::new(),
            Operation::Store(one) | Operation::Swap(one) | Operation::FetchAdd(one) => vec![one],
            Operation::CompareSwap { old, new } => vec![old, new],
        }
    }

    /// The same operation over new operands.
    pub fn map_operands(&self, mut map: impl FnMut(&Expr) -> Expr) -> Operation {
        match self {
            Operation::Load => Operation::Load,
            Operation::Store(value) => Operation::Store(map(value)),
            Operation::Swap(value) => Operation::Swap(map(value)),
            Operation::FetchAdd(amount) => Operation::FetchAdd(map(amount)),
            Operation::CompareSwap { old, new } => Operation::CompareSwap {
                old: map(old),
                new: map(new),
            },
        }
    }
}
