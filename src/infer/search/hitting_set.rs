//! The weighted hitting set problem, by branch and bound: light sets that meet each given set.

use super::bits::Bits;

/// How many partial answers one search may extend.
const MAX_NODES: usize = 1000;
/// How many ways to finish one partial answer are kept.
const MAX_ENDINGS: usize = 4;
/// How many answers are kept.
const MAX_ANSWERS: usize = 8;

/// The lightest sets found of at most `size` members of `allowed` that meet every one of `sets`.
/// Each weighs less than `bound`.
///
/// It is fastest with the smallest of `sets` first.
pub fn lightest_hitting_sets(
    sets: &[Bits],
    allowed: &Bits,
    weigh: &dyn Fn(usize) -> u32,
    size: usize,
    bound: u32,
) -> Vec<Vec<usize>> {
    let mut search = Search {
        weigh,
        bound,
        chosen: Vec::new(),
        answers: Vec::new(),
        nodes: 0,
    };
    let sets: Vec<&Bits> = sets.iter().collect();
    search.extend(&sets, allowed, size, 0);
    search.answers.into_iter().map(|(_, set)| set).collect()
}

struct Search<'a> {
    weigh: &'a dyn Fn(usize) -> u32,
    bound: u32,
    chosen: Vec<usize>,
    /// Lightest first.
    answers: Vec<(u32, Vec<usize>)>,
    nodes: usize,
}

impl Search<'_> {
    /// Adds at most `room` members to those chosen, which have this `weight`. Of `sets`, only the
    /// latest choice can have met any.
    fn extend(&mut self, sets: &[&Bits], allowed: &Bits, room: usize, weight: u32) {
        self.nodes += 1;
        let latest = self.chosen.last().copied();
        let mut unmet = sets
            .iter()
            .copied()
            .filter(|set| !latest.is_some_and(|member| set.contains(member)));
        let Some(first) = unmet.next() else {
            return self.record(weight);
        };
        let mut choices = allowed.clone();
        let mut narrow = |set: &Bits| {
            choices.intersect_with(set);
            !choices.is_clear()
        };
        if room == 0 || !narrow(first) {
            return;
        }
        // The last member has to be in every set that is left.
        if room == 1 && !unmet.all(narrow) {
            return;
        }
        let (unmet, mut allowed): (Vec<&Bits>, _) = (unmet.collect(), allowed.clone());
        let mut members: Vec<(u32, usize)> = choices.ones().map(|m| ((self.weigh)(m), m)).collect();
        members.sort_unstable();
        members.truncate(if room == 1 { MAX_ENDINGS } else { MAX_NODES });
        for (own, member) in members {
            if self.nodes >= MAX_NODES || weight + own >= self.bound {
                return;
            }
            // Every answer with this member is found below, so later branches can leave it out.
            allowed.remove(member);
            self.chosen.push(member);
            self.extend(&unmet, &allowed, room - 1, weight + own);
            self.chosen.pop();
        }
    }

    fn record(&mut self, weight: u32) {
        let mut set = self.chosen.clone();
        set.sort_unstable();
        let position = self.answers.partition_point(|(other, _)| *other <= weight);
        self.answers.insert(position, (weight, set));
        self.answers.truncate(MAX_ANSWERS);
        if let Some((heaviest, _)) = self.answers.get(MAX_ANSWERS - 1) {
            self.bound = *heaviest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_answer_is_as_light_as_any() {
        let byte = |word: usize| Bits::with_capacity_and_blocks(8, [word]);
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let sets: Vec<Bits> = (0..6)
                .map(|_| byte((random.u64(..256) & random.u64(..256)) as usize))
                .collect();
            let weights: Vec<u32> = (0..8).map(|_| random.u32(1..20)).collect();
            let weight = |set: &Vec<usize>| set.iter().map(|member| weights[*member]).sum::<u32>();
            let is_answer = |set: &Vec<usize>| {
                set.len() <= 3 && sets.iter().all(|s| set.iter().any(|m| s.contains(*m)))
            };
            let all = (0..256).map(|word| byte(word).ones().collect::<Vec<_>>());
            let found = lightest_hitting_sets(&sets, &byte(255), &|member| weights[member], 3, 100);
            assert!(found.iter().all(is_answer));
            assert_eq!(
                found.first().map(weight),
                all.filter(is_answer).map(|set| weight(&set)).min()
            );
        }
    }
}
