//! A propositional model as a concrete memory, whose writes are the named ones.

use super::MemoryTheory;
use crate::decide::arithmetic::{Linear, Solution};
use crate::decide::clauses::Atom;
use crate::decide::refutation::{WriteTerm, WriteTermId};

use crate::memory::{Memory, Timestamp, Write};
use crate::outline::{Int, LocationId, Outline};

impl MemoryTheory {
    /// The memory before the transition in the last model, whose integers are `solution`.
    pub fn model_memory(&self, outline: &Outline, solution: &Solution) -> Memory {
        let locations = outline.locations.keys();
        let mut memory = Memory::initial(
            vec![Int::ZERO; outline.locations.len()].into(),
            outline.threads.len(),
        );
        for x in locations.clone().filter(|x| !self.domain(*x).is_empty()) {
            let mut writes: Vec<Write> = (self.domain(x).iter())
                .map(|&term| self.model_write(term, outline.locations.len(), solution))
                .collect();
            writes.sort_by_key(|write| write.timestamp);
            writes.dedup_by_key(|write| write.timestamp);
            memory.writes[x] = writes;
        }
        for (t, view) in memory.views.iter_mut_enumerated() {
            for x in locations.clone() {
                view[x] = self
                    .find_write(WriteTerm::View(t), x)
                    .map_or(0.into(), |v| self.model_timestamp(v));
            }
        }
        memory
    }

    /// The number of named writes before this one.
    pub(super) fn model_timestamp(&self, term: WriteTermId) -> Timestamp {
        let domain = self.domain(self.location_of(term)).iter();
        let earlier = domain.filter(|other| self.clauses.circuit.holds(&Atom::Less(**other, term)));
        Timestamp::from(earlier.count() as i64)
    }

    fn model_write(&self, term: WriteTermId, locations: usize, solution: &Solution) -> Write {
        let value = self.value_read(term).unwrap_or(term.value());
        Write {
            timestamp: self.model_timestamp(term),
            value: solution.evaluate(&Linear::of(&value)),
            releasing: self.clauses.circuit.holds(&Atom::Releasing(term)),
            covered: self.clauses.circuit.holds(&Atom::Covered(term)),
            view: (0..locations)
                .map(LocationId::new)
                .map(|y| self.carried_timestamp(term, y))
                .collect(),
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
