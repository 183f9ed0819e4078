//! Relations on the events of one execution, as matrices of bits.

use std::ops::{BitAnd, BitOr, Sub};

/// A set of events, or of locations, with one bit for each.
pub type Set = u128;

/// How many members a set has room for.
pub const CAPACITY: usize = Set::BITS as usize;

pub fn singleton(member: usize) -> Set {
    1 << member
}

pub fn contains(set: Set, member: usize) -> bool {
    set & singleton(member) != 0
}

/// The members of `set`, in rising order.
pub fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least)
    })
}

/// For each event, the events that it is related to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation(Vec<Set>);

impl Relation {
    pub fn from_rows(size: usize, row: impl FnMut(usize) -> Set) -> Relation {
        Relation((0..size).map(row).collect())
    }

    /// `[set]`.
    pub fn identity_on(size: usize, set: Set) -> Relation {
        Relation::from_rows(size, |a| set & singleton(a))
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let rows = self.0.iter().enumerate();
        rows.flat_map(|(a, row)| members(*row).map(move |b| (a, b)))
    }

    pub fn relates(&self, a: usize, b: usize) -> bool {
        contains(self.0[a], b)
    }

    /// `self ; next`.
    pub fn then(self, next: &Relation) -> Relation {
        self.map(|_, row| members(row).fold(0, |image, b| image | next.0[b]))
    }

    /// `[set] ; self`.
    pub fn starting_in(self, set: Set) -> Relation {
        self.map(|a, row| if contains(set, a) { row } else { 0 })
    }

    /// `self ; [set]`.
    pub fn ending_in(self, set: Set) -> Relation {
        self.map(|_, row| row & set)
    }

    /// `self?`.
    pub fn optional(self) -> Relation {
        self.map(|a, row| row | singleton(a))
    }

    /// `self \ id`.
    pub fn without_identity(self) -> Relation {
        self.map(|a, row| row & !singleton(a))
    }

    /// `self⁻¹`.
    pub fn inverse(&self) -> Relation {
        let mut rows = vec![0; self.0.len()];
        self.pairs().for_each(|(a, b)| rows[b] |= singleton(a));
        Relation(rows)
    }

    /// `self⁺`. Rows are closed from the last, since most edges lead to a later event, whose closed
    /// row is then taken whole.
    pub fn transitive(mut self) -> Relation {
        for a in (0..self.0.len()).rev() {
            let (mut reached, mut expanded) = (self.0[a], 0);
            while let Some(b) = members(reached & !expanded).next() {
                reached |= self.0[b];
                expanded |= singleton(b) | if b > a { self.0[b] } else { 0 };
            }
            self.0[a] = reached;
        }
        self
    }

    pub fn is_irreflexive(&self) -> bool {
        (0..self.0.len()).all(|a| !self.relates(a, a))
    }

    pub fn is_acyclic(&self) -> bool {
        self.clone().transitive().is_irreflexive()
    }

    fn map(mut self, change: impl Fn(usize, Set) -> Set) -> Relation {
        for (a, row) in self.0.iter_mut().enumerate() {
            *row = change(a, *row);
        }
        self
    }

    fn combine(mut self, other: &Relation, combine: impl Fn(Set, Set) -> Set) -> Relation {
        for (row, other) in self.0.iter_mut().zip(&other.0) {
            *row = combine(*row, *other);
        }
        self
    }
}

impl From<Vec<Set>> for Relation {
    fn from(rows: Vec<Set>) -> Relation {
        Relation(rows)
    }
}

impl BitOr<&Relation> for Relation {
    type Output = Relation;

    fn bitor(self, other: &Relation) -> Relation {
        self.combine(other, |ours, theirs| ours | theirs)
    }
}

impl BitAnd<&Relation> for Relation {
    type Output = Relation;

    fn bitand(self, other: &Relation) -> Relation {
        self.combine(other, |ours, theirs| ours & theirs)
    }
}

impl Sub<&Relation> for Relation {
    type Output = Relation;

    fn sub(self, other: &Relation) -> Relation {
        self.combine(other, |ours, theirs| ours & !theirs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_transitive_closure_is_the_least_fixed_point() {
        let mut random = fastrand::Rng::with_seed(0);
        for size in (1..=CAPACITY).step_by(3).chain([CAPACITY]) {
            let mut edge = || singleton(random.usize(..size)) * Set::from(random.bool());
            let relation = Relation::from_rows(size, |_| edge() | edge());
            let mut closure = relation.clone();
            for _ in 0..=size.ilog2() {
                closure = closure.clone().then(&closure) | &closure;
            }
            assert_eq!(relation.transitive(), closure);
        }
    }
}
