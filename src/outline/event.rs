//! The steps of the memory model, and which of them each access of a program makes.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{Expr, Int, LocationId, LocationRef, Operator, Order, VariableId};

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
    /// Moves views, and picks no write.
    Fence { order: O },
}

/// A memory access in the text of a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub location: LocationRef,
    pub operation: Operation,
    pub order: Order,
    /// The register that gets the value read. A load has one and a store has none.
    pub target: Option<VariableId>,
    pub cas: CasOptions,
    pub indices: AccessIndices,
}

/// The elements that an access names. Each is over the state before it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct AccessIndices {
    pub location: Option<Expr>,
    pub target: Vec<Expr>,
    pub flag: Vec<Expr>,
}

/// What only a compare-and-swap has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CasOptions {
    /// The order of a failure, if it is written.
    pub failure: Option<Order>,
    /// A weak one may fail on any value, and this register says whether it wrote.
    pub weak_flag: Option<VariableId>,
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
    pub fn location(&self) -> Option<LocationId> {
        match self {
            Event::Read { location, .. }
            | Event::Write { location, .. }
            | Event::Update { location, .. } => Some(*location),
            Event::Fence { .. } => None,
        }
    }

    /// Its memory order.
    pub fn order(&self) -> &O {
        match self {
            Event::Read { order, .. }
            | Event::Write { order, .. }
            | Event::Update { order, .. }
            | Event::Fence { order } => order,
        }
    }

    /// The value that it takes from the write that it picks.
    pub fn value_read(&self) -> Option<&V> {
        match self {
            Event::Read { value, .. } | Event::Update { read: value, .. } => Some(value),
            Event::Write { .. } | Event::Fence { .. } => None,
        }
    }

    /// The value of the write that it adds.
    pub fn value_written(&self) -> Option<&V> {
        match self {
            Event::Write { value, .. } | Event::Update { written: value, .. } => Some(value),
            Event::Read { .. } | Event::Fence { .. } => None,
        }
    }

    /// The same kind of event with `order`, over new values. The value read is mapped first.
    pub fn map<W, P>(&self, order: P, mut map_value: impl FnMut(&V) -> W) -> Event<W, P> {
        match *self {
            Event::Read {
                location,
                ref value,
                ..
            } => Event::Read {
                location,
                order,
                value: map_value(value),
            },
            Event::Write {
                location,
                ref value,
                ..
            } => Event::Write {
                location,
                order,
                value: map_value(value),
            },
            Event::Update {
                location,
                ref read,
                ref written,
                ..
            } => Event::Update {
                location,
                order,
                read: map_value(read),
                written: map_value(written),
            },
            Event::Fence { .. } => Event::Fence { order },
        }
    }
}

impl<V> Event<V> {
    /// Its order, with a weakened `seq_cst` as what it is weakened to.
    pub fn effective_order(&self) -> Order {
        match (*self.order(), self) {
            (Order::WeakenedSeqCst, Event::Read { .. }) => Order::Acquire,
            (Order::WeakenedSeqCst, Event::Write { .. }) => Order::Release,
            (Order::WeakenedSeqCst, _) => Order::AcquireRelease,
            (order, _) => order,
        }
    }
}

impl Access {
    /// What the access does at a write whose value is `picked`. Just one of the conditions holds,
    /// except that a weak compare-and-swap can always fail.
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
                let fails = self
                    .cas
                    .weak_flag
                    .is_none()
                    .then(|| succeeds.clone().negated());
                [
                    when(Some(succeeds), update(new.clone())),
                    when(
                        fails,
                        read(self.cas.failure.unwrap_or(order.without_release())),
                    ),
                ]
            }
        };
        outcomes.into_iter().flatten()
    }

    /// What it assigns, if it reads `value`, and `wrote` says whether it wrote.
    pub fn results(&self, value: Expr, wrote: Expr) -> Vec<(VariableId, Expr)> {
        let each = [
            (self.target, &self.indices.target, value),
            (self.cas.weak_flag, &self.indices.flag, wrote),
        ];
        let assignment = |(id, indices, value): (Option<VariableId>, &Vec<Expr>, Expr)| {
            Some((id?, Expr::Variable(id?).assigned_at(indices, value)))
        };
        each.into_iter().filter_map(assignment).collect()
    }

    /// Its indices, and then its operands.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let AccessIndices {
            location,
            target,
            flag,
        } = &self.indices;
        location
            .iter()
            .chain(target)
            .chain(flag)
            .chain(self.operation.operands())
    }

    /// The same access over new indices and operands.
    pub fn map_expressions(&self, mut map: impl FnMut(&Expr) -> Expr) -> Access {
        let indices = AccessIndices {
            location: self.indices.location.as_ref().map(&mut map),
            target: self.indices.target.iter().map(&mut map).collect(),
            flag: self.indices.flag.iter().map(&mut map).collect(),
        };
        Access {
            indices,
            operation: self.operation.map_operands(map),
            ..*self
        }
    }

    /// Every event that it can make, without values.
    pub fn events(&self) -> impl Iterator<Item = Event<()>> + use<> {
        self.outcomes(&Expr::Int(Int::ZERO))
            .map(|Outcome { event, .. }| event.map(*event.order(), |_| ()))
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
