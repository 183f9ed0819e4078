//! The set of packed configurations found so far, in the order of their finding.

use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The number of a stored configuration.
pub type StateId = u32;

/// An empty slot, or the parent of a start.
const NONE: StateId = StateId::MAX;

/// Byte strings end to end, each with the one that led to it, under an open hash table.
pub struct Store {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    parents: Vec<StateId>,
    /// A power of two in length, and at most half full.
    slots: Vec<StateId>,
}

impl Store {
    /// The most configurations that can be numbered.
    pub const CAPACITY: usize = NONE as usize;

    /// A store that holds nothing.
    pub fn new() -> Store {
        Store {
            bytes: Vec::new(),
            ends: Vec::new(),
            parents: Vec::new(),
            slots: vec![NONE; 64],
        }
    }

    /// How many configurations there are.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The memory in use, in bytes.
    pub fn size(&self) -> usize {
        size_of_val(&self.bytes[..])
            + size_of_val(&self.ends[..])
            + size_of_val(&self.parents[..])
            + size_of_val(&self.slots[..])
    }

    /// The packed configuration numbered `id`.
    pub fn get(&self, id: StateId) -> &[u8] {
        let index = id as usize;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[index]]
    }

    /// The configuration from which `id` was first found.
    pub fn parent(&self, id: StateId) -> Option<StateId> {
        Some(self.parents[id as usize]).filter(|parent| *parent != NONE)
    }

    /// Whether `packed` is stored.
    pub fn contains(&self, packed: &[u8]) -> bool {
        self.slots[self.slot(packed)] != NONE
    }

    /// Adds a configuration that is not stored yet.
    pub fn push(&mut self, packed: &[u8], parent: Option<StateId>) {
        self.bytes.extend_from_slice(packed);
        self.ends.push(self.bytes.len());
        self.parents.push(parent.unwrap_or(NONE));
        let mut unlisted = self.count() - 1..self.count();
        if self.count() * 2 > self.slots.len() {
            self.slots = vec![NONE; self.slots.len() * 2];
            unlisted.start = 0;
        }
        for id in unlisted.map(|index| index as StateId) {
            let slot = self.slot(self.get(id));
            self.slots[slot] = id;
        }
    }

    /// The slot that holds `packed`, or else the empty one where it belongs.
    fn slot(&self, packed: &[u8]) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = FxBuildHasher.hash_one(packed) as usize & mask;
        while self.slots[slot] != NONE && self.get(self.slots[slot]) != packed {
            slot = (slot + 1) & mask;
        }
        slot
    }
}
