//! The truth of every atom in some samples, and the short clauses that exclude another state.
//!
//! A clause excludes a state and admits the samples exactly if each sample differs from the state
//! in one of the clause's atoms. A quantified clause is found in the same way, from a row for each
//! write of each sample.

use super::bits::{BLOCK, Bits, concatenate, from_truths};
use super::hitting_set;
use crate::infer::clause::{self, forall};
use crate::infer::lemma::Place;
use crate::infer::samples::{Sample, Samples};
use crate::infer::vocabulary::{Atom, Vocabulary};
use crate::infer::weights::AtomWeights;
use crate::memory::State;
use crate::outline::{Expr, IdVec, LocationId, Outline};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How many samples of each point the table starts with. Others join when they refute a clause.
const FIRST_ROWS_PER_POINT: usize = 10;
/// The steps into which one unit of weight is divided to break ties.
const TIE_BREAK_STEPS: u32 = 64;

/// The atoms that hold in one state.
pub struct Row {
    pub closed: Bits,
    /// By location and then by write.
    writes: IdVec<LocationId, Vec<Bits>>,
}

/// The rows of some of the samples.
pub struct Table {
    pub vocabulary: Rc<Vocabulary>,
    rows: Vec<(Rc<Sample>, Row)>,
    /// The indices of the samples that have a row.
    included: FxHashSet<usize>,
    /// By closed atom, how often it holds, from 0 to [`TIE_BREAK_STEPS`].
    frequencies: Vec<u32>,
}

/// One way to tell a state from the samples at a place: by closed atoms, or also by one write.
pub struct Contrast {
    pub place: Place,
    location: Option<LocationId>,
    /// The atoms that hold in the state, the closed ones first.
    values: Bits,
    /// For each sample, or each of its writes, the atoms in which it differs. Smallest first.
    differences: Vec<Bits>,
}

/// What an atom adds to the cost of a clause if it is asserted, and if it is denied.
pub struct VocabularyWeights {
    closed: Vec<AtomWeights>,
    of_write: IdVec<LocationId, Vec<AtomWeights>>,
}

impl Table {
    /// A table with a few samples from each of so many points.
    pub fn new(vocabulary: Rc<Vocabulary>, samples: &Samples, outline: &Outline) -> Table {
        let mut table = Table {
            vocabulary,
            rows: Vec::new(),
            included: FxHashSet::default(),
            frequencies: Vec::new(),
        };
        for indices in outline.points.keys().map(|point| samples.at(point)) {
            let spread = indices
                .iter()
                .step_by(indices.len() / FIRST_ROWS_PER_POINT + 1);
            spread.for_each(|index| table.include(samples, *index));
        }
        let frequency = |atom| {
            let holding = table
                .rows
                .iter()
                .filter(|(_, row)| row.closed.contains(atom))
                .count();
            TIE_BREAK_STEPS * holding as u32 / table.rows.len().max(1) as u32
        };
        table.frequencies = (0..table.vocabulary.closed.len()).map(frequency).collect();
        table
    }

    /// Gives a sample its row.
    pub fn include(&mut self, samples: &Samples, index: usize) {
        if self.included.insert(index) {
            let sample = samples.all[index].clone();
            let row = self.row(&sample.state);
            self.rows.push((sample, row));
        }
    }

    /// Evaluates every atom.
    pub fn row(&self, state: &State) -> Row {
        let Vocabulary { closed, of_write } = &*self.vocabulary;
        let of_location = |(x, atoms): (LocationId, &Vec<Atom>)| {
            let of = |write| {
                let holds = |atom: &Atom| state.holds_of_write(&atom.formula, x, write);
                from_truths(atoms.iter().map(holds))
            };
            state.memory.writes[x].iter().map(of).collect()
        };
        Row {
            closed: from_truths(closed.iter().map(|atom| state.holds(&atom.formula))),
            writes: of_write.iter_enumerated().map(of_location).collect(),
        }
    }

    /// The weights of each atom, as `weigh` gives them.
    pub fn weights(&self, weigh: impl Fn(&Atom) -> AtomWeights) -> VocabularyWeights {
        let of = |atoms: &Vec<Atom>| atoms.iter().map(&weigh).collect();
        VocabularyWeights {
            closed: of(&self.vocabulary.closed),
            of_write: self.vocabulary.of_write.iter().map(of).collect(),
        }
    }

    /// The ways in which a clause at `place` might exclude the state with this row.
    pub fn contrasts(&self, place: Place, row: &Row) -> Vec<Contrast> {
        let rows = self
            .rows
            .iter()
            .filter(|(sample, _)| place.covers(&sample.points));
        let closed: Vec<(Bits, &Row)> = rows
            .map(|(_, other)| (&other.closed ^ &row.closed, other))
            .collect();
        let unquantified = closed.iter().map(|(difference, _)| difference.clone());
        let mut all: Vec<Contrast> = Vec::new();
        all.extend(Contrast::new(place, None, row.closed.clone(), unquantified));
        for (x, writes) in row.writes.iter_enumerated() {
            for write in writes {
                let differences = closed.iter().flat_map(|(difference, other)| {
                    other.writes[x]
                        .iter()
                        .map(|w| concatenate(difference, &(w ^ write)))
                });
                let values = concatenate(&row.closed, write);
                all.extend(Contrast::new(place, Some(x), values, differences));
            }
        }
        all
    }

    /// The lightest clauses within `size` literals and a weight of `bound`, whose closed atoms are
    /// all `allowed`. Of two equal literals, the one that is less often true says more.
    pub fn clauses(
        &self,
        contrast: &Contrast,
        allowed: &Bits,
        weights: &VocabularyWeights,
        size: usize,
        bound: u32,
    ) -> Vec<Expr> {
        let offset = weights.closed.len().next_multiple_of(BLOCK);
        let weigh = |index: usize| {
            let both = match contrast.location.filter(|_| index >= offset) {
                Some(x) => weights.of_write[x][index - offset],
                None => weights.closed[index],
            };
            let is_denied = contrast.values.contains(index);
            let frequency = self
                .frequencies
                .get(index)
                .map_or(TIE_BREAK_STEPS / 2, |f| {
                    if is_denied { TIE_BREAK_STEPS - f } else { *f }
                });
            TIE_BREAK_STEPS * both.when(!is_denied) + frequency
        };
        let mut allowed = allowed.clone();
        if contrast.values.len() > offset {
            allowed.grow(contrast.values.len());
            allowed.insert_range(offset..);
        }
        let sets = hitting_set::lightest_hitting_sets(
            &contrast.differences,
            &allowed,
            &weigh,
            size,
            TIE_BREAK_STEPS * bound,
        );
        sets.iter().map(|set| self.clause(contrast, set)).collect()
    }

    /// The clause that denies what a contrast's state says of these atoms.
    fn clause(&self, contrast: &Contrast, set: &[usize]) -> Expr {
        let offset = self.vocabulary.closed.len().next_multiple_of(BLOCK);
        let literal = |atom: &Atom, index: usize| match contrast.values.contains(index) {
            true => atom.formula.clone().negated(),
            false => atom.formula.clone(),
        };
        let (closed, of_write) = set.split_at(set.partition_point(|index| *index < offset));
        let quantified = contrast.location.filter(|_| !of_write.is_empty()).map(|x| {
            let atoms = &self.vocabulary.of_write[x];
            forall(
                x,
                clause::disjunction(of_write.iter().map(|i| literal(&atoms[i - offset], *i))),
            )
        });
        let closed = closed
            .iter()
            .map(|i| literal(&self.vocabulary.closed[*i], *i));
        clause::disjunction(closed.chain(quantified))
    }
}

impl Contrast {
    /// `None` if some sample does not differ at all.
    fn new(
        place: Place,
        location: Option<LocationId>,
        values: Bits,
        differences: impl Iterator<Item = Bits>,
    ) -> Option<Contrast> {
        let mut differences: Vec<Bits> = differences.collect();
        differences.sort_by_cached_key(|set| set.count_ones(..));
        differences.dedup();
        let is_possible = differences.first().is_none_or(|least| !least.is_clear());
        is_possible.then_some(Contrast {
            place,
            location,
            values,
            differences,
        })
    }
}
