//! The breadth-first search, and the replay of a path that it found.

use super::focus::Focus;
use super::future::Futures;
use super::pack::Packer;
use super::schedule::{Move, Schedule};
use super::store::{StateId, Store};
use super::{Configuration, Coverage, Limits, Progress, Starts, Stop, Trace, TraceStep};
use crate::outline::{Expr, Outline};

/// A trace holds every state whole, so it keeps at most this many last steps.
const MAX_TRACE_STEPS: usize = 500;
/// It keeps fewer if their states would take more than this many bytes even when packed.
const MAX_TRACE_BYTES: usize = 256 << 10;

/// Repeated squaring doubles the size of a state, so with products one may have this many bytes.
const MAX_NONLINEAR_STATE_BYTES: usize = 4 << 10;

/// A search in progress. The caller drives it with [`Search::expand_next`].
pub struct Search<'a> {
    schedule: Schedule<'a>,
    packer: Packer<'a>,
    starts: Starts,
    limits: Limits,
    is_nonlinear: bool,
    store: Store,
    /// How many stored configurations have been handed out. The others are the queue.
    handed_out: usize,
    /// The distance from a start of the configuration that was expanded last.
    depth: usize,
    /// How many stored configurations are at that distance or nearer.
    within_depth: usize,
    /// Memory that the caller holds, which counts against the limit too.
    callers_bytes: usize,
    stop: Option<Stop>,
}

impl<'a> Search<'a> {
    /// A search that has found its start configurations only.
    pub fn new(outline: &'a Outline, focus: &'a Focus, starts: Starts, limits: Limits) -> Self {
        let mut search = Search {
            schedule: match focus.sees_intermediate_states {
                true => Schedule::full(outline),
                false => Schedule::reduced(outline),
            },
            packer: Packer {
                outline,
                focus,
                futures: Futures::analyse(outline, focus),
            },
            starts,
            limits,
            is_nonlinear: outline.any_expression(&Expr::is_product_of_variables),
            store: Store::default(),
            handed_out: 0,
            depth: 0,
            within_depth: 0,
            callers_bytes: 0,
            stop: None,
        };
        search.enqueue_unseen(search.start_configurations().collect(), None);
        search.within_depth = search.store.count();
        search
    }

    /// Takes the nearest configuration off the queue, and adds its successors.
    ///
    /// Once a limit is reached nothing is added, but what is queued is still handed out.
    pub fn expand_next(&mut self) -> Option<(StateId, Configuration)> {
        let id = self.store.id_at(self.handed_out)?;
        let configuration = self.packer.unpack(self.store.get(id));
        if self.stop.is_none() {
            if self.handed_out == self.within_depth {
                self.depth += 1;
                self.within_depth = self.store.count();
            }
            let moves = self.moves_from(&configuration).into_iter();
            self.enqueue_unseen(moves.map(|step| step.after).collect(), Some(id));
        }
        self.handed_out += 1;
        Some((id, configuration))
    }

    /// Ends the search at once. If nothing was left to do, it still counts as complete.
    pub fn abandon(&mut self) {
        if self.handed_out < self.store.count() {
            self.stop.get_or_insert(Stop::Abandoned);
            self.handed_out = self.store.count();
        }
    }

    /// Counts memory that the caller holds against the limit.
    pub fn charge_bytes(&mut self, bytes: usize) {
        self.callers_bytes += bytes;
    }

    /// How far the search has come.
    pub fn progress(&self) -> Progress {
        Progress {
            states: self.store.count(),
            bytes: self.store.size_in_bytes() + self.callers_bytes,
            depth: self.depth,
        }
    }

    /// What the search covered, once it has no configuration left to hand out.
    pub fn into_coverage(self) -> Coverage {
        Coverage {
            progress: self.progress(),
            stop: self.stop,
            starts: self.starts,
        }
    }

    /// A shortest execution that ends in configuration `end`.
    ///
    /// The store has neither the moves nor whole states. So this runs the program again from a
    /// whole start state, each time by a move whose result packs to the next bytes on the path.
    pub fn trace_to(&self, end: StateId) -> Trace {
        let path = self.store.path_to(end);
        let max_steps = (MAX_TRACE_BYTES / self.store.get(end).len()).clamp(1, MAX_TRACE_STEPS);
        let omitted = path.len().saturating_sub(max_steps + 1);
        let first = path[omitted];
        let mut packed = Vec::new();
        let mut packs_to = |configuration: &Configuration, id| {
            self.packer.pack(configuration, &mut packed);
            packed == self.store.get(id)
        };
        let mut at = self
            .start_configurations()
            .find(|start| packs_to(start, first))
            .unwrap_or_else(|| self.packer.unpack(self.store.get(first)));
        let mut trace = Trace {
            omitted,
            start: at.state.clone(),
            steps: Vec::new(),
        };
        for id in &path[omitted + 1..] {
            let mut moves = self.moves_from(&at).into_iter();
            let step = moves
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
        states.map(|state| Configuration::at_start(self.packer.outline, state))
    }

    fn moves_from(&self, from: &Configuration) -> Vec<Move<'_>> {
        self.schedule.moves_from(from, &self.packer.futures)
    }

    /// Stores those of `found` that are new, as far as the limits allow.
    fn enqueue_unseen(&mut self, found: Vec<Configuration>, parent: Option<StateId>) {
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
            } else if self.is_nonlinear && packed.len() > MAX_NONLINEAR_STATE_BYTES {
                self.stop = Some(Stop::ValueSize);
            } else {
                self.store.insert_new(&packed, parent);
            }
        }
    }
}
