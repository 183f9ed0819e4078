//! A set of ids, at one bit each.

use fixedbitset::FixedBitSet;
use std::marker::PhantomData;

/// A bit set that only ids of type `K` can be in. It grows as needed.
#[derive(Clone, Debug)]
pub struct IdSet<K>(FixedBitSet, PhantomData<K>);

impl<K: Into<usize>> IdSet<K> {
    pub fn new() -> Self {
        IdSet(FixedBitSet::new(), PhantomData)
    }

    pub fn contains(&self, id: K) -> bool {
        self.0.contains(id.into())
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn insert(&mut self, id: K) {
        self.0.grow_and_insert(id.into());
    }

    pub fn remove(&mut self, id: K) {
        let index = id.into();
        if index < self.0.len() {
            self.0.remove(index);
        }
    }

    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }
}

impl<K: Into<usize>> Extend<K> for IdSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, ids: I) {
        ids.into_iter().for_each(|id| self.insert(id));
    }
}

impl<K: Into<usize>> FromIterator<K> for IdSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(ids: I) -> Self {
        let mut set = IdSet::new();
        set.extend(ids);
        set
    }
}
