//! The set of packed configurations found so far, in the order of their finding.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The number of a stored configuration. It is narrow because the store holds two for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateId(u32);

/// The visited set, the queue and the tree of a breadth-first search, in one.
#[derive(Default)]
pub struct Store {
    arena: Arena,
    /// The configuration from which each was first found. A start is its own parent.
    parents: Vec<StateId>,
    /// Every id, under the hash of its bytes.
    table: HashTable<StateId>,
}

/// Byte strings end to end, which saves an allocation for each.
#[derive(Default)]
struct Arena {
    bytes: Vec<u8>,
    /// Where each string ends.
    ends: Vec<usize>,
}

impl Store {
    /// The most configurations that can be numbered.
    pub const CAPACITY: usize = u32::MAX as usize;

    /// How many configurations there are.
    pub fn count(&self) -> usize {
        self.parents.len()
    }

    /// The memory in use, in bytes.
    ///
    /// The hash table is counted as one of ids that is at most half full. Its real layout depends
    /// on the processor, and where a limit stops the search should not.
    pub fn size_in_bytes(&self) -> usize {
        let slots = (2 * self.count()).next_power_of_two().max(64);
        size_of_val(&self.arena.bytes[..])
            + size_of_val(&self.arena.ends[..])
            + size_of_val(&self.parents[..])
            + slots * size_of::<StateId>()
    }

    /// The configuration that was found after `index` others, if there is one yet.
    pub fn id_at(&self, index: usize) -> Option<StateId> {
        (index < self.count()).then_some(StateId(index as u32))
    }

    /// The packed configuration numbered `id`.
    pub fn get(&self, id: StateId) -> &[u8] {
        self.arena.get(id)
    }

    /// The configurations from a start to `end`, each found from the one before.
    pub fn path_to(&self, end: StateId) -> Vec<StateId> {
        let parent = |id: &StateId| Some(self.parents[id.0 as usize]).filter(|parent| parent != id);
        let mut path: Vec<_> = std::iter::successors(Some(end), parent).collect();
        path.reverse();
        path
    }

    /// Whether `packed` is stored.
    pub fn contains(&self, packed: &[u8]) -> bool {
        let is_equal = |id: &StateId| self.get(*id) == packed;
        self.table.find(hash_of(packed), is_equal).is_some()
    }

    /// Adds a configuration that is not stored yet. A start has no `parent`.
    pub fn insert_new(&mut self, packed: &[u8], parent: Option<StateId>) {
        let id = self.arena.push(packed);
        self.parents.push(parent.unwrap_or(id));
        let rehash = |id: &StateId| hash_of(self.arena.get(*id));
        self.table.insert_unique(hash_of(packed), id, rehash);
    }
}

impl Arena {
    fn get(&self, id: StateId) -> &[u8] {
        let index = id.0 as usize;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[index]]
    }

    fn push(&mut self, string: &[u8]) -> StateId {
        let id = StateId(self.ends.len() as u32);
        self.bytes.extend_from_slice(string);
        self.ends.push(self.bytes.len());
        id
    }
}

fn hash_of(packed: &[u8]) -> u64 {
    FxBuildHasher.hash_one(packed)
}
