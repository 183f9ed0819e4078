//! Light sets that meet each of some given sets, by bounded branching.

use super::bits::Bits;

/// How many partial answers one search may extend.
const NODES: usize = 2500;
/// How many ways to finish one partial answer are kept.
const ENDINGS: usize = 4;
/// How many answers are kept.
const ANSWERS: usize = 8;

/// The lightest sets found of at most `size` members of `allowed` that meet every one of `sets`.
///
/// It is fastest with the smallest of `sets` first.
pub fn lightest(sets: &[Bits], allowed: &Bits, weights: &[u32], size: usize) -> Vec<Vec<usize>> {
    let mut search = Search {
        weights,
        chosen: Vec::new(),
        answers: Vec::new(),
        nodes: 0,
    };
    search.extend(&mut sets.iter(), allowed.clone(), size);
    search.answers.into_iter().map(|(_, set)| set).collect()
}

struct Search<'a> {
    weights: &'a [u32],
    chosen: Vec<usize>,
    /// Lightest first.
    answers: Vec<(u32, Vec<usize>)>,
    nodes: usize,
}

impl Search<'_> {
    /// Adds at most `room` members, so as to meet the sets that are still `unmet`.
    fn extend(
        &mut self,
        mut unmet: &mut dyn Iterator<Item = &Bits>,
        mut allowed: Bits,
        room: usize,
    ) {
        self.nodes += 1;
        let Some(first) = unmet.next() else {
            return self.record(None);
        };
        let mut choices = allowed.clone();
        if room == 0 || !choices.intersect(first) {
            return;
        }
        if room == 1 {
            if (&mut unmet).all(|set| choices.intersect(set)) {
                let endings = self.by_weight(&choices).into_iter().take(ENDINGS);
                endings.for_each(|member| self.record(Some(member)));
            }
            return;
        }
        let unmet: Vec<&Bits> = unmet.collect();
        for member in self.by_weight(&choices) {
            if self.nodes >= NODES {
                return;
            }
            allowed.remove(member);
            self.chosen.push(member);
            let mut rest = unmet.iter().copied().filter(|set| !set.has(member));
            self.extend(&mut rest, allowed.clone(), room - 1);
            self.chosen.pop();
        }
    }

    fn by_weight(&self, members: &Bits) -> Vec<usize> {
        let mut members: Vec<usize> = members.members().collect();
        members.sort_by_key(|member| self.weights[*member]);
        members
    }

    fn record(&mut self, last: Option<usize>) {
        let mut set: Vec<usize> = self.chosen.iter().copied().chain(last).collect();
        set.sort_unstable();
        let weight = set.iter().map(|member| self.weights[*member]).sum();
        let position = self.answers.partition_point(|(other, _)| *other <= weight);
        self.answers.insert(position, (weight, set));
        self.answers.truncate(ANSWERS);
    }
}
