//! The clauses that admit all samples and exclude the most counterexamples for their weight.
//!
//! A clause that excludes a state denies some of its atoms. It admits a sample exactly if the sample
//! differs from the state in one of those. So this is a weighted hitting set problem, solved by branch and
//! bound: another literal makes a clause heavier, and never lets it exclude more.

use super::bits::Bits;

/// How many partial answers one search may extend.
const MAX_NODES: usize = 200;
/// How many ways to finish one partial answer are tried.
const MAX_ENDINGS: usize = 4;

/// Counterexamples, each with up to [`Rivals::WRITES`] of its writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rivals(pub u128);

impl Rivals {
    pub const WRITES: usize = 4;
    pub const MAX: usize = u128::BITS as usize / Rivals::WRITES;

    /// One write of one counterexample.
    pub fn write(counterexample: usize, write: usize) -> Rivals {
        Rivals(1 << (counterexample * Rivals::WRITES + write))
    }

    /// How many counterexamples have a write here.
    fn count(self) -> u32 {
        let pairs = self.0 | self.0 >> 1;
        ((pairs | pairs >> 2) & (u128::MAX / 0xf)).count_ones()
    }
}

/// A state to exclude. All but `rivals` is indexed by atom.
pub struct Problem<'a> {
    /// The atoms that hold in it.
    pub state: &'a Bits,
    /// The same for each sample. The search is fastest with the nearest first.
    pub samples: &'a [&'a Bits],
    pub weights: &'a [u32],
    /// What each further atom is taken to add at least.
    pub least_weight: u32,
    /// What a clause weighs before its literals.
    pub base_weight: u32,
    /// The counterexamples, the state among them.
    pub rivals: Rivals,
    /// Those in which an atom is not as in the state. A clause with that atom does not exclude them.
    pub differing: &'a [Rivals],
}

impl Problem<'_> {
    /// Offers minimal sets of `size` atoms whose price, the weight for each excluded counterexample, is under
    /// `bound`. `offer` gets the atoms and the price, and gives the new bound. The result is the number of nodes visited.
    pub fn solve(
        &self,
        size: usize,
        bound: u32,
        offer: &mut dyn FnMut(&[usize], u32) -> u32,
    ) -> usize {
        let mut search = Search {
            problem: self,
            bound,
            offer,
            chosen: Vec::new(),
            nodes_left: MAX_NODES,
            scratch: Vec::new(),
        };
        let mut allowed = Bits::with_capacity(self.state.len());
        allowed.insert_range(..);
        search.extend(self.samples, &allowed, size, self.base_weight, self.rivals);
        MAX_NODES - search.nodes_left
    }

    /// Whether some sample agrees with the state on all of `atoms` but `spared`.
    fn needs(&self, atoms: &[usize], spared: usize) -> bool {
        let others = || atoms.iter().filter(|atom| **atom != spared);
        (self.samples.iter()).any(|sample| others().all(|atom| sample[*atom] == self.state[*atom]))
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    bound: u32,
    offer: &'a mut dyn FnMut(&[usize], u32) -> u32,
    chosen: Vec<usize>,
    nodes_left: usize,
    /// The atoms that may be chosen next, as blocks of bits. Most nodes find none, and then allocate nothing.
    scratch: Vec<usize>,
}

impl Search<'_> {
    /// Adds `room` atoms to those chosen, which have this `weight` and exclude `rivals`. Of `samples`,
    /// only the latest choice can have admitted any.
    fn extend(
        &mut self,
        samples: &[&Bits],
        allowed: &Bits,
        room: usize,
        weight: u32,
        rivals: Rivals,
    ) {
        self.nodes_left -= 1;
        let Problem {
            state,
            weights,
            differing,
            least_weight,
            ..
        } = self.problem;
        let latest = self
            .chosen
            .last()
            .map(|atom| (*atom, state.contains(*atom)));
        let mut unmet = (samples.iter().copied())
            .filter(|sample| latest.is_none_or(|(atom, value)| sample.contains(atom) == value));
        let Some(first) = unmet.next() else {
            return;
        };
        self.scratch.clear();
        self.scratch.extend_from_slice(allowed.as_slice());
        // The last atom has to admit every sample that is left.
        if !self.narrow(first) || room == 1 && !unmet.all(|sample| self.narrow(sample)) {
            return;
        }
        let with = |atom: usize| {
            (
                weight + weights[atom],
                Rivals(rivals.0 & !differing[atom].0),
            )
        };
        let still_to_come = (room as u32 - 1) * least_weight;
        let least_price =
            |(weight, rivals): (u32, Rivals)| (weight + still_to_come) / rivals.count();
        let choices = Bits::with_capacity_and_blocks(state.len(), self.scratch.iter().copied());
        let priced = choices.ones().map(|atom| (least_price(with(atom)), atom));
        let mut priced = Vec::from_iter(priced.filter(|(price, _)| *price < self.bound));
        priced.sort_unstable();
        if room == 1 {
            return (priced.into_iter().take(MAX_ENDINGS))
                .for_each(|(price, atom)| self.finish(atom, price));
        }
        let (unmet, mut allowed) = (Vec::from_iter(unmet), allowed.clone());
        for (price, atom) in priced {
            if self.nodes_left == 0 || price >= self.bound {
                return;
            }
            // Every answer with this atom is found below, so later branches can leave it out.
            allowed.remove(atom);
            let (weight, rivals) = with(atom);
            self.chosen.push(atom);
            self.extend(&unmet, &allowed, room - 1, weight, rivals);
            self.chosen.pop();
        }
    }

    /// Keeps the choices that admit `sample`, and says whether there are any.
    fn narrow(&mut self, sample: &Bits) -> bool {
        let blocks = self.scratch.len();
        let (own, other) = (
            &self.problem.state.as_slice()[..blocks],
            &sample.as_slice()[..blocks],
        );
        let mut left = 0;
        for block in 0..blocks {
            self.scratch[block] &= own[block] ^ other[block];
            left |= self.scratch[block];
        }
        left != 0
    }

    /// Offers the chosen atoms with `last`, unless that has made one of them idle.
    fn finish(&mut self, last: usize, price: u32) {
        let mut atoms = [&self.chosen[..], &[last]].concat();
        if price < self.bound
            && self
                .chosen
                .iter()
                .all(|atom| self.problem.needs(&atoms, *atom))
        {
            atoms.sort_unstable();
            self.bound = (self.offer)(&atoms, price);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ATOMS: usize = 8;

    #[test]
    fn the_best_offer_is_as_cheap_as_any_minimal_set() {
        let byte = |word: usize| Bits::with_capacity_and_blocks(ATOMS, [word]);
        let mut random = fastrand::Rng::with_seed(1);
        let mut solvable = 0;
        for _ in 0..300 {
            let state = random.usize(..256);
            let mut near = || byte(state ^ random.usize(..256) & random.usize(..256));
            let (samples, others) = ([(); 6].map(|()| near()), [(); 5].map(|()| near()));
            let (state, weights) = (byte(state), [(); ATOMS].map(|()| random.u32(60..1200)));
            let agrees =
                |row: &Bits, set: &[usize]| set.iter().all(|atom| row[*atom] == state[*atom]);
            let admits_all = |set: &[usize]| samples.iter().all(|sample| !agrees(sample, set));
            let price = |set: &[usize]| {
                let excluded = 1 + others.iter().filter(|other| agrees(other, set)).count();
                (100 + set.iter().map(|atom| weights[*atom]).sum::<u32>()) / excluded as u32
            };
            // The state is the first counterexample, and each of the others has one write.
            let rivals_where = |test: &dyn Fn(&Bits) -> bool| {
                let rows = [&state].into_iter().chain(&others).enumerate();
                Rivals(
                    rows.filter(|(_, row)| test(row))
                        .map(|(index, _)| Rivals::write(index, index % 4).0)
                        .sum(),
                )
            };
            let differing =
                Vec::from_iter((0..ATOMS).map(|atom| rivals_where(&|row| !agrees(row, &[atom]))));
            let problem = Problem {
                state: &state,
                samples: &samples.each_ref(),
                weights: &weights,
                least_weight: 60,
                base_weight: 100,
                rivals: rivals_where(&|_| true),
                differing: &differing,
            };
            let mut best = u32::MAX;
            for size in 1..=3 {
                problem.solve(size, best, &mut |set, offered| {
                    assert!(admits_all(set) && set.iter().all(|atom| problem.needs(set, *atom)));
                    assert_eq!((set.len(), offered), (size, price(set)));
                    best = best.min(offered);
                    best
                });
            }
            let all = (0..256).map(|word| Vec::from_iter(byte(word).ones()));
            let cheapest = all
                .filter(|set| set.len() <= 3 && admits_all(set))
                .map(|set| price(&set))
                .min();
            assert_eq!(best, cheapest.unwrap_or(u32::MAX));
            solvable += usize::from(cheapest.is_some());
        }
        assert!(solvable > 50, "{solvable}");
    }

    #[test]
    fn a_counterexample_counts_once_however_many_of_its_writes_are_excluded() {
        let last = Rivals::MAX - 1;
        let writes = [(0, 0), (0, 3), (5, 1), (last, 2), (last, 3)];
        let all = writes
            .iter()
            .map(|(counterexample, write)| Rivals::write(*counterexample, *write).0);
        assert_eq!(Rivals(all.sum()).count(), 3);
    }
}
