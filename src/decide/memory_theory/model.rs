//! A propositional model as a concrete memory, whose writes are the named ones.

use super::MemoryTheory;
use crate::decide::arithmetic::Solution;
use crate::decide::clauses::Atom;
use crate::decide::refutation::{OldView, WriteTerm, WriteTermId};
use std::collections::BTreeSet;

use crate::memory::{Memory, Timestamp, View, Write};
use crate::outline::{Int, LocationId, Outline, ThreadId, ViewRef};

impl MemoryTheory {
    /// The memory before the transition in the last model, whose integers are `solution`.
    pub fn model_memory(&self, outline: &Outline, solution: &Solution) -> Memory {
        let locations = outline.locations.keys();
        let mut memory =
            Memory::initial_for(outline, vec![Int::ZERO; outline.locations.len()].into());
        for x in locations.clone().filter(|x| !self.domain(*x).is_empty()) {
            let mut writes: Vec<Write> = (self.domain(x).iter())
                .map(|&term| self.model_write(term, outline.locations.len(), solution))
                .collect();
            writes.sort_by_key(|write| write.timestamp);
            writes.dedup_by_key(|write| write.timestamp);
            memory.writes[x] = writes;
        }
        let model_view = |view| self.model_view(view, outline);
        for t in outline.threads.keys() {
            memory.views[t] = model_view(ViewRef::Thread(t));
        }
        // What no formula asks of the other views is filled in so that they surround the thread's own.
        if let Some(fences) = &mut memory.fence_views {
            fences.global = model_view(ViewRef::Global);
            for (t, own) in memory.views.iter_enumerated() {
                (fences.acquire[t], fences.release[t]) = (
                    model_view(ViewRef::Acquire(t)),
                    model_view(ViewRef::Release(t)),
                );
                fences.acquire[t].join(own);
                fences.release[t].unseen.extend(&own.unseen);
            }
        }
        memory
    }

    fn model_view(&self, view: ViewRef, outline: &Outline) -> View {
        let timestamp = |x| {
            self.find_write(WriteTerm::View(view), x)
                .map_or(0.into(), |write| self.model_timestamp(write))
        };
        View {
            writes: outline.locations.keys().map(timestamp).collect(),
            unseen: self.unseen_reads(|other| other == OldView::Named(view)),
        }
    }

    /// The reads that the last model says one view has not seen.
    fn unseen_reads(
        &self,
        is_the_view: impl Fn(OldView) -> bool,
    ) -> BTreeSet<(LocationId, ThreadId)> {
        let is_unseen = |&&(view, d, reader): &&(OldView, _, _)| {
            is_the_view(view) && !self.clauses.circuit.holds(&Atom::Seen(view, d, reader))
        };
        self.seen_atoms
            .iter()
            .filter(is_unseen)
            .map(|&(_, d, reader)| (d, reader))
            .collect()
    }

    /// The number of named writes before this one.
    pub(super) fn model_timestamp(&self, term: WriteTermId) -> Timestamp {
        let domain = self.domain(self.location_of(term)).iter();
        let earlier = domain.filter(|other| self.clauses.circuit.holds(&Atom::Less(**other, term)));
        Timestamp::from(earlier.count() as i64)
    }

    fn model_write(&self, term: WriteTermId, locations: usize, solution: &Solution) -> Write {
        let value = self.value_read(term).unwrap_or(term.value());
        let is_this_write = |view| matches!(view, OldView::Carried(other) if self.location_of(other) == self.location_of(term) && self.model_timestamp(other) == self.model_timestamp(term));
        let carried = (0..locations).map(|y| self.carried_timestamp(term, LocationId::new(y)));
        Write {
            timestamp: self.model_timestamp(term),
            value: solution.value_of(&value),
            releasing: self.clauses.circuit.holds(&Atom::Releasing(term)),
            covered: self.clauses.circuit.holds(&Atom::Covered(term)),
            view: View {
                writes: carried.collect(),
                unseen: self.unseen_reads(is_this_write),
            },
        }
    }

    /// Where the view that a write carries points at `y`: as exactly as any formula can tell.
    fn carried_timestamp(&self, term: WriteTermId, y: LocationId) -> Timestamp {
        let (x, timestamp) = (self.location_of(term), self.model_timestamp(term));
        if x == y {
            return timestamp;
        }
        let views: Vec<WriteTermId> = (self.domain(x).iter())
            .filter(|same| self.model_timestamp(**same) == timestamp)
            .filter_map(|same| self.find_write(WriteTerm::Carried(*same), y))
            .collect();
        if let Some(exact) = views.iter().find(|view| self.domain(y).contains(view)) {
            return self.model_timestamp(*exact);
        }
        if self.cuts.contains(y) {
            let write = views.first().and_then(|view| self.first_write_after(*view));
            return write.map_or(0.into(), |write| self.model_timestamp(write));
        }
        // Formulas ask only whether it is the last write, so the first will do for any other.
        match (views.first(), self.find_write(WriteTerm::Last, y)) {
            (Some(view), Some(last)) if !self.clauses.circuit.holds(&Atom::Less(*view, last)) => {
                self.model_timestamp(last)
            }
            _ => 0.into(),
        }
    }
}
