//! Execution graphs, which grow and shrink by their last event.

use super::axioms::{Model, Relations};
use super::program::Location;
use super::relation::{CAPACITY, Relation, Set, members, singleton};
use crate::span::Span;
use crate::syntax::Order;

/// Room for most litmus tests: events in all, and writes to one location.
const USUAL_EVENTS: usize = 16;
const USUAL_WRITES: usize = 4;

/// The memory order of an access or a fence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Plain,
    /// RC11 has no such order. In herd7's `rc11.cat` it is atomic and never synchronises.
    Consume,
    Relaxed,
    Acquire,
    Release,
    AcquireRelease,
    SeqCst,
}

impl Mode {
    pub(super) const RELEASING: [Mode; 3] = [Mode::Release, Mode::AcquireRelease, Mode::SeqCst];
    pub(super) const ACQUIRING: [Mode; 3] = [Mode::Acquire, Mode::AcquireRelease, Mode::SeqCst];
}

impl From<Order> for Mode {
    /// The order as the program has it, before any weakening.
    fn from(order: Order) -> Mode {
        match order {
            Order::Plain => Mode::Plain,
            Order::Relaxed => Mode::Relaxed,
            Order::Acquire => Mode::Acquire,
            Order::Release => Mode::Release,
            Order::AcquireRelease => Mode::AcquireRelease,
            Order::SeqCst | Order::WeakenedSeqCst => Mode::SeqCst,
        }
    }
}

/// An access or a fence. An update is one event that both reads and writes.
#[derive(Clone, Debug)]
pub struct Event {
    /// An initial write has none.
    pub thread: Option<usize>,
    /// A fence has none.
    pub location: Option<Location>,
    pub mode: Mode,
    /// The write that it reads from.
    pub source: Option<usize>,
    pub written: Option<i64>,
    /// All events that are sequenced before it.
    pub predecessors: Set,
    pub span: Span,
}

/// Events, with `sb`, `rf` and `mo`. An event comes after its predecessors and its source.
#[derive(Clone, Debug)]
pub struct Execution {
    pub events: Vec<Event>,
    /// The writes to each location, in modification order.
    pub writes: Vec<Vec<usize>>,
}

/// The events of each kind. An update is among the writes too.
#[derive(Clone, Copy)]
pub(super) struct Kinds {
    pub writes: Set,
    pub updates: Set,
    pub fences: Set,
}

impl Execution {
    /// One initial write for each location.
    pub fn start(values: impl Iterator<Item = i64>) -> Execution {
        let initial_write = |(x, value)| Event {
            thread: None,
            location: Some(Location(x)),
            mode: Mode::Plain,
            source: None,
            written: Some(value),
            predecessors: 0,
            span: Span::default(),
        };
        let mut events = Vec::with_capacity(USUAL_EVENTS);
        events.extend(values.enumerate().map(initial_write));
        let alone = |write| {
            let mut order = Vec::with_capacity(USUAL_WRITES);
            order.push(write);
            order
        };
        let writes = (0..events.len()).map(alone).collect();
        Execution { events, writes }
    }

    pub fn value_of(&self, write: usize) -> i64 {
        self.events[write].written.expect("only writes are ordered")
    }

    /// The value of the last write to `x`.
    pub(super) fn last_value(&self, x: Location) -> i64 {
        self.value_of(*self.writes[x.0].last().expect("the initial write stays"))
    }

    /// Adds `event`. If it writes, it follows the write at `position` in modification order.
    pub(super) fn push(&mut self, event: Event, position: usize) {
        if let (Some(x), Some(_)) = (event.location, event.written) {
            self.writes[x.0].insert(position + 1, self.events.len());
        }
        self.events.push(event);
    }

    /// Adds an event after all of its thread's, unless there is no room. An access reads or follows the
    /// write at a position of a location. No axiom looks at values, so it has none.
    pub fn append(
        &mut self,
        thread: usize,
        mode: Mode,
        at: Option<(Location, usize)>,
        reads: bool,
        writes: bool,
    ) -> Option<()> {
        (self.events.len() < CAPACITY).then(|| {
            let event = Event {
                thread: Some(thread),
                location: at.map(|(x, _)| x),
                mode,
                source: at
                    .filter(|_| reads)
                    .map(|(x, position)| self.writes[x.0][position]),
                written: writes.then_some(0),
                predecessors: self.events_where(|event| event.thread == Some(thread)),
                span: Span::default(),
            };
            self.push(event, at.map_or(0, |(_, position)| position));
        })
    }

    pub fn is_consistent(&self, model: Model) -> bool {
        Relations::of(self, model).is_consistent()
    }

    /// Undoes the last `push`.
    pub(super) fn pop(&mut self) {
        let event = self.events.pop().expect("an event was pushed");
        if let (Some(x), Some(_)) = (event.location, event.written) {
            self.writes[x.0].retain(|write| *write != self.events.len());
        }
    }

    /// The position of the latest write to `x` that one of `events` makes or reads.
    pub(super) fn latest_observed(&self, events: Set, x: Location) -> usize {
        let read = members(events).filter_map(|event| self.events[event].source);
        let observed = read.fold(events, |set, write| set | singleton(write));
        let is_observed = |write: &usize| observed & singleton(*write) != 0;
        self.writes[x.0].iter().rposition(is_observed).unwrap_or(0)
    }

    /// Whether an update reads the write at `position`, so that nothing may follow it directly.
    pub(super) fn is_covered(&self, x: Location, position: usize) -> bool {
        let next = self.writes[x.0].get(position + 1);
        next.is_some_and(|write| self.events[*write].source.is_some())
    }

    pub(super) fn events_where(&self, holds: impl Fn(&Event) -> bool) -> Set {
        let from_last = self.events.iter().rev();
        from_last.fold(0, |set, event| set << 1 | Set::from(holds(event)))
    }

    pub(super) fn with_modes(&self, modes: &[Mode]) -> Set {
        self.events_where(|event| modes.contains(&event.mode))
    }

    pub(super) fn kinds(&self) -> Kinds {
        Kinds {
            writes: self.events_where(|event| event.written.is_some()),
            updates: self.events_where(|event| event.written.is_some() && event.source.is_some()),
            fences: self.events_where(|event| event.location.is_none()),
        }
    }

    /// `sb`.
    pub(super) fn sequenced_before(&self) -> Relation {
        Relation::from_rows(self.events.len(), |id| self.events[id].predecessors).inverse()
    }

    /// `rf⁻¹`.
    pub(super) fn sources(&self) -> Relation {
        let source = |id: usize| self.events[id].source.map_or(0, singleton);
        Relation::from_rows(self.events.len(), source)
    }

    /// `mo`.
    pub(super) fn modification_order(&self) -> Relation {
        let mut rows = vec![0; self.events.len()];
        for pair in self.writes.iter().flat_map(|order| order.windows(2).rev()) {
            rows[pair[0]] = rows[pair[1]] | singleton(pair[1]);
        }
        Relation::from(rows)
    }

    /// `loc`, which relates the accesses to one location.
    pub(super) fn same_location(&self) -> Relation {
        let mut accesses = vec![0; self.writes.len()];
        for (id, event) in self.events.iter().enumerate() {
            if let Some(x) = event.location {
                accesses[x.0] |= singleton(id);
            }
        }
        let row = |id: usize| self.events[id].location.map_or(0, |x| accesses[x.0]);
        Relation::from_rows(self.events.len(), row)
    }
}
