//! The breadth-first search, its limits, and the account of what it covered.

use super::focus::Focus;
use super::future::Future;
use super::pack::Packer;
use super::schedule::{Configuration, Schedule};
use super::store::{StateId, Store};
use super::{Starts, Trace, TraceStep};
use crate::outline::Outline;

/// A trace holds every state whole, so it keeps at most this many last steps, and only as many
/// as would take this many bytes when packed.
const TRACE_STEPS: usize = 500;
const TRACE_BYTES: usize = 256 << 10;

/// How much a search may store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub states: usize,
    pub bytes: usize,
}

impl Limits {
    /// A search that takes a fraction of a second.
    pub const QUICK: Limits = Limits {
        states: 30_000,
        bytes: 4 << 20,
    };
}

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    States,
    Memory,
    /// The caller had seen enough.
    Abandoned,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub states: usize,
    pub bytes: usize,
    /// Every execution has been followed for this many steps, or to its end.
    pub depth: usize,
}

/// What a search covered.
#[derive(Clone, Debug)]
pub struct Coverage {
    pub progress: Progress,
    /// Without one, every execution from `starts` was followed.
    pub stop: Option<Stop>,
    pub starts: Starts,
}

impl Coverage {
    /// Whether every execution from every state that `pre` allows is accounted for.
    pub fn is_complete(&self) -> bool {
        self.stop.is_none() && self.starts.exhaustive
    }
}

/// A search in progress.
pub struct Search<'a> {
    schedule: Schedule<'a>,
    packer: Packer<'a>,
    starts: Starts,
    limits: Limits,
    store: Store,
    /// The stored configurations before this one have been handed out.
    next: usize,
    /// The distance from a start of the one being expanded, and where the next distance begins.
    depth: usize,
    next_depth_at: usize,
    /// Bytes that the caller holds on the search's account.
    charged: usize,
    stop: Option<Stop>,
}

impl<'a> Search<'a> {
    /// A search that has found its start configurations only.
    pub fn new(outline: &'a Outline, focus: &'a Focus, starts: Starts, limits: Limits) -> Self {
        let mut search = Search {
            schedule: Schedule::new(outline, focus.on_the_way),
            packer: Packer {
                outline,
                focus,
                futures: Future::of_points(outline, focus),
            },
            starts,
            limits,
            store: Store::new(),
            next: 0,
            depth: 0,
            next_depth_at: 0,
            charged: 0,
            stop: None,
        };
        search.admit(search.start_configurations().collect(), None);
        search.next_depth_at = search.store.count();
        search
    }

    /// The next configuration, nearest first. Past a limit, those already found are handed out.
    pub fn advance(&mut self) -> Option<(StateId, Configuration)> {
        if self.next == self.store.count() {
            return None;
        }
        let id = self.next as StateId;
        let configuration = self.packer.unpack(self.store.get(id));
        if self.stop.is_none() {
            if self.next == self.next_depth_at {
                self.depth += 1;
                self.next_depth_at = self.store.count();
            }
            let moves = self.schedule.moves(&configuration, &self.packer.futures);
            self.admit(moves.into_iter().map(|step| step.after).collect(), Some(id));
        }
        self.next += 1;
        Some((id, configuration))
    }

    /// Ends the search at once.
    pub fn abandon(&mut self) {
        if self.next < self.store.count() {
            self.stop.get_or_insert(Stop::Abandoned);
            self.next = self.store.count();
        }
    }

    /// Counts memory that the caller holds against the limit.
    pub fn charge(&mut self, bytes: usize) {
        self.charged += bytes;
    }

    /// How far the search has come.
    pub fn progress(&self) -> Progress {
        Progress {
            states: self.store.count(),
            bytes: self.store.size() + self.charged,
            depth: self.depth,
        }
    }

    /// What the search covered, once it has no configuration left to hand out.
    pub fn coverage(self) -> Coverage {
        Coverage {
            progress: self.progress(),
            stop: self.stop,
            starts: self.starts,
        }
    }

    /// A shortest execution that ends in configuration `id`.
    pub fn trace(&self, id: StateId) -> Trace {
        let mut path: Vec<_> =
            std::iter::successors(Some(id), |at| self.store.parent(*at)).collect();
        path.reverse();
        let mut packed = Vec::new();
        let mut packs_to = |configuration: &Configuration, id| {
            self.packer.pack(configuration, &mut packed);
            packed == self.store.get(id)
        };
        let kept = (TRACE_BYTES / self.store.get(id).len()).clamp(1, TRACE_STEPS);
        let omitted = path.len().saturating_sub(kept + 1);
        let start = (self.start_configurations()).find(|start| packs_to(start, path[omitted]));
        let mut at = start.unwrap_or_else(|| self.packer.unpack(self.store.get(path[omitted])));
        let mut trace = Trace {
            omitted,
            start: at.state.clone(),
            steps: Vec::new(),
        };
        for id in &path[omitted + 1..] {
            let step = (self.schedule.moves(&at, &self.packer.futures).into_iter())
                .find(|step| packs_to(&step.after, *id))
                .expect("packing forgets nothing that a step depends on");
            trace.steps.push(TraceStep {
                thread: step.thread,
                transfer: step.edge.transfer.clone(),
                occurrence: step.occurrence,
                after: step.after.state.clone(),
            });
            at = step.after;
        }
        trace
    }

    fn start_configurations(&self) -> impl Iterator<Item = Configuration> {
        let states = self.starts.states.iter().cloned();
        states.map(|state| Configuration::start(self.packer.outline, state))
    }

    /// Stores those of `found` that are new, as far as the limits allow.
    fn admit(&mut self, found: Vec<Configuration>, parent: Option<StateId>) {
        let mut packed = Vec::with_capacity(256);
        for configuration in found {
            self.packer.pack(&configuration, &mut packed);
            if self.store.contains(&packed) {
                continue;
            }
            let Progress { states, bytes, .. } = self.progress();
            if states >= self.limits.states.min(Store::CAPACITY) {
                self.stop = Some(Stop::States);
            } else if bytes + packed.len() > self.limits.bytes {
                self.stop = Some(Stop::Memory);
            } else {
                self.store.push(&packed, parent);
            }
        }
    }
}
