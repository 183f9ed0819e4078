//! The truth of every atom in some samples, and the short clauses that exclude other states.
//!
//! A state has one row of truth values for its closed atoms. For the clauses that quantify over a
//! location, it has one more row for each write to it.

use super::bits::{BLOCK, Bits, concatenate, from_truths};
use super::hitting_set::{Problem, Rivals};
use crate::infer::clause::{self, Symbols, forall};
use crate::infer::samples::{Sample, Samples};
use crate::infer::vocabulary::{Atom, Vocabulary};
use crate::infer::weights::{self, AtomWeights, LiteralWeights};
use crate::memory::State;
use crate::outline::{Expr, IdVec, LocationId, Outline, PointId};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How many samples of each point the table starts with. Others join when they refute a clause.
const FIRST_ROWS_PER_POINT: usize = 10;
/// The most atoms that are evaluated for those. A large program starts with fewer.
const MAX_FIRST_EVALUATIONS: usize = 6_000_000;
/// The steps into which one unit of weight is divided to break ties.
pub const TIE_BREAK_STEPS: u32 = 64;

/// The atoms that hold in one state.
pub struct Rows {
    closed: Bits,
    /// By location and then by write: the closed atoms, and then those of the write.
    writes: IdVec<LocationId, Vec<Bits>>,
}

/// The rows of some of the samples.
pub struct Table {
    vocabulary: Vocabulary,
    samples: Vec<(Rc<Sample>, Rows)>,
    /// The indices of the samples that have rows.
    included: FxHashSet<usize>,
    /// By closed atom, how often it holds, from 0 to [`TIE_BREAK_STEPS`].
    frequencies: Vec<u32>,
}

/// One way to tell a state from the samples: by closed atoms, or also by one write.
pub struct Contrast<'a> {
    table: &'a Table,
    location: Option<LocationId>,
    state: &'a Bits,
    /// For each scope, the rows of its samples, nearest first. `None` if one is that of the state.
    samples: Vec<Option<Vec<&'a Bits>>>,
    weights: Vec<u32>,
    quantifier_weight: u32,
    /// Whether its location has nothing to do with the check.
    pub is_stray: bool,
    rivals: Rivals,
    differing: Vec<Rivals>,
}

/// What an atom adds to the cost of a clause if it is asserted, and if it is denied.
pub struct VocabularyWeights {
    /// What the check is about.
    related: Symbols,
    closed: Vec<AtomWeights>,
    of_write: IdVec<LocationId, Vec<AtomWeights>>,
}

impl Rows {
    fn about(&self, location: Option<LocationId>) -> &[Bits] {
        location.map_or(std::slice::from_ref(&self.closed), |x| &self.writes[x])
    }
}

impl Table {
    /// A table with a few samples from each of so many points.
    pub fn new(vocabulary: Vocabulary, samples: &Samples, outline: &Outline) -> Table {
        let mut table = Table {
            vocabulary,
            samples: Vec::new(),
            included: FxHashSet::default(),
            frequencies: Vec::new(),
        };
        let mut first = Vec::new();
        for indices in outline.points.keys().map(|point| samples.at(point)) {
            first.extend(
                indices
                    .iter()
                    .step_by(indices.len() / FIRST_ROWS_PER_POINT + 1),
            );
        }
        let evaluations = first
            .iter()
            .map(|index: &usize| table.count_atoms(&samples.all[*index].state));
        let stride = evaluations.sum::<usize>() / MAX_FIRST_EVALUATIONS + 1;
        (first.into_iter().step_by(stride)).for_each(|index| table.include(samples, index));
        let frequency = |atom| {
            let holding = (table.samples.iter()).filter(|(_, rows)| rows.closed.contains(atom));
            TIE_BREAK_STEPS * holding.count() as u32 / table.samples.len().max(1) as u32
        };
        table.frequencies = (0..table.vocabulary.closed.len()).map(frequency).collect();
        table
    }

    /// Gives a sample its rows.
    pub fn include(&mut self, samples: &Samples, index: usize) {
        if self.included.insert(index) {
            let sample = samples.all[index].clone();
            let rows = self.rows(&sample.state);
            self.samples.push((sample, rows));
        }
    }

    /// How many atoms the rows of a state have.
    fn count_atoms(&self, state: &State) -> usize {
        let of_writes = self.vocabulary.of_write.iter().zip(&state.memory.writes);
        self.vocabulary.closed.len()
            + of_writes
                .map(|(atoms, writes)| atoms.len() * writes.len())
                .sum::<usize>()
    }

    /// Evaluates every atom.
    pub fn rows(&self, state: &State) -> Rows {
        let Vocabulary { closed, of_write } = &self.vocabulary;
        let closed = from_truths(closed.iter().map(|atom| state.holds(&atom.formula)));
        let of_location = |(x, atoms): (LocationId, &Vec<Atom>)| {
            let of = |write| {
                let holds = |atom: &Atom| state.holds_of_write(&atom.formula, x, write);
                concatenate(&closed, &from_truths(atoms.iter().map(holds)))
            };
            let writes = state.memory.writes[x].iter().filter(|_| !atoms.is_empty());
            writes.map(of).collect()
        };
        Rows {
            writes: of_write.iter_enumerated().map(of_location).collect(),
            closed,
        }
    }

    /// The weights of each atom in a check that is about the symbols `related`, with what `surcharge` adds.
    pub fn weights(
        &self,
        weights: LiteralWeights,
        related: Symbols,
        surcharge: impl Fn(&Expr) -> u32,
    ) -> VocabularyWeights {
        let weigh = |atom: &Atom| {
            let more = atom.symbols.cost_of_straying(related) + surcharge(&atom.formula);
            AtomWeights {
                affirmed: weights.weigh_literal(&atom.formula, true) + more,
                denied: weights.weigh_literal(&atom.formula, false) + more,
            }
        };
        let of = |atoms: &Vec<Atom>| atoms.iter().map(weigh).collect();
        VocabularyWeights {
            related,
            closed: of(&self.vocabulary.closed),
            of_write: self.vocabulary.of_write.iter().map(of).collect(),
        }
    }

    /// The ways in which a clause about one of `scopes` might exclude the first of `counterexamples`.
    pub fn contrasts<'a>(
        &'a self,
        scopes: &[&[PointId]],
        counterexamples: &[&'a Rows],
        weights: &VocabularyWeights,
    ) -> Vec<Contrast<'a>> {
        let locations = self.vocabulary.of_write.keys().map(Some);
        let scopes_of =
            |sample: &Sample| from_truths(scopes.iter().map(|points| sample.is_at(points)));
        let within = Vec::from_iter(self.samples.iter().map(|(sample, _)| scopes_of(sample)));
        let mut all = Vec::new();
        for location in [None].into_iter().chain(locations) {
            let straying = location.map_or(0, |x| {
                Symbols::of_location(x).cost_of_straying(weights.related)
            });
            for state in counterexamples[0].about(location) {
                let (rivals, differing) = compare_rivals(state, location, counterexamples);
                all.push(Contrast {
                    table: self,
                    location,
                    state,
                    samples: self.nearest_first(state, location, scopes.len(), &within),
                    weights: self.weights_against(state, location, weights),
                    quantifier_weight: location.map_or(0, |_| weights::QUANTIFIER + straying),
                    is_stray: straying > 0,
                    rivals,
                    differing,
                });
            }
        }
        all
    }

    /// See [`Contrast::samples`]. `within` has the scopes of each sample.
    fn nearest_first(
        &self,
        state: &Bits,
        location: Option<LocationId>,
        scopes: usize,
        within: &[Bits],
    ) -> Vec<Option<Vec<&Bits>>> {
        let mut rows = Vec::new();
        for ((_, own), within) in self.samples.iter().zip(within) {
            rows.extend(
                own.about(location)
                    .iter()
                    .map(|row| (row.symmetric_difference_count(state), within, row)),
            );
        }
        rows.sort_by_key(|(distance, ..)| *distance);
        let of_scope = |index: usize| {
            let own = rows.iter().filter(|(_, within, _)| within.contains(index));
            own.map(|(distance, _, row)| (*distance > 0).then_some(*row))
                .collect()
        };
        (0..scopes).map(of_scope).collect()
    }

    /// By atom, the weight of the literal that is false in `state`. Of two equal literals, the one that
    /// is less often true says more.
    fn weights_against(
        &self,
        state: &Bits,
        location: Option<LocationId>,
        weights: &VocabularyWeights,
    ) -> Vec<u32> {
        let mut all = vec![0; state.len()];
        let closed = weights.closed.iter().zip(self.frequencies.iter().copied());
        let of_write = location.into_iter().flat_map(|x| &weights.of_write[x]);
        let of_write = of_write.map(|both| (both, TIE_BREAK_STEPS / 2));
        for (index, (both, frequency)) in (0..)
            .zip(closed)
            .chain((self.first_of_write()..).zip(of_write))
        {
            all[index] = match state.contains(index) {
                true => TIE_BREAK_STEPS * both.denied + TIE_BREAK_STEPS - frequency,
                false => TIE_BREAK_STEPS * both.affirmed + frequency,
            };
        }
        all
    }

    /// Where the atoms of a write start in its row.
    fn first_of_write(&self) -> usize {
        self.vocabulary.closed.len().next_multiple_of(BLOCK)
    }
}

impl Contrast<'_> {
    /// The search for clauses about the scope with this index, unless there can be none.
    pub fn problem(&self, scope: usize, base_weight: u32) -> Option<Problem<'_>> {
        Some(Problem {
            state: self.state,
            samples: self.samples[scope].as_ref()?,
            weights: &self.weights,
            least_weight: TIE_BREAK_STEPS * weights::CONTROL,
            base_weight: TIE_BREAK_STEPS * (base_weight + self.quantifier_weight),
            rivals: self.rivals,
            differing: &self.differing,
        })
    }

    /// The clause that denies what the state says of these atoms, which are in order.
    pub fn clause(&self, set: &[usize]) -> Expr {
        let (vocabulary, offset) = (&self.table.vocabulary, self.table.first_of_write());
        let literal = |atom: &Atom, index: usize| match self.state.contains(index) {
            true => atom.formula.clone().negated(),
            false => atom.formula.clone(),
        };
        let (closed, of_write) = set.split_at(set.partition_point(|index| *index < offset));
        let quantified = self.location.filter(|_| !of_write.is_empty()).map(|x| {
            let atoms = &vocabulary.of_write[x];
            forall(
                x,
                clause::disjunction(of_write.iter().map(|i| literal(&atoms[i - offset], *i))),
            )
        });
        let closed = closed.iter().map(|i| literal(&vocabulary.closed[*i], *i));
        clause::disjunction(closed.chain(quantified))
    }
}

/// The writes of the counterexamples that are most like `state`, and by atom those that differ from it.
fn compare_rivals(
    state: &Bits,
    location: Option<LocationId>,
    counterexamples: &[&Rows],
) -> (Rivals, Vec<Rivals>) {
    let (mut rivals, mut differing) = (Rivals::default(), vec![Rivals::default(); state.len()]);
    for (index, rows) in counterexamples.iter().take(Rivals::MAX).enumerate() {
        let mut rows = Vec::from_iter(rows.about(location));
        rows.sort_by_cached_key(|row| row.symmetric_difference_count(state));
        for (position, row) in rows.into_iter().take(Rivals::WRITES).enumerate() {
            let own = Rivals::write(index, position);
            rivals.0 |= own.0;
            (row ^ state)
                .ones()
                .for_each(|atom| differing[atom].0 |= own.0);
        }
    }
    (rivals, differing)
}
