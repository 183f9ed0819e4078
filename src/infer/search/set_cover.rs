//! Weighted set cover: cheap sets that together have some elements.
//!
//! The greedy choice is easily led astray by a set that is cheap and of little use. So each of the most
//! promising sets is tried as the first, and sets that later ones make idle are dropped.

/// How many sets are tried as the first.
const FIRST_CHOICES: usize = 12;

/// A set of at most 64 elements, and its cost.
#[derive(Clone, Copy)]
pub struct Priced {
    pub elements: u64,
    pub cost: u32,
}

/// The indices of cheap sets that have all of `wanted`, and of which none can go. `None` if there are none.
pub fn cheap_cover(sets: &[Priced], wanted: u64) -> Option<Vec<usize>> {
    let mut firsts =
        Vec::from_iter((0..sets.len()).filter(|index| sets[*index].elements & wanted != 0));
    firsts.sort_by_key(|index| sets[*index].price(wanted));
    let covers = firsts
        .into_iter()
        .take(FIRST_CHOICES)
        .map(|first| greedy_cover(sets, wanted, first));
    let covers: Vec<Vec<usize>> = covers.collect::<Option<_>>()?;
    covers
        .into_iter()
        .min_by_key(|cover| cover.iter().map(|index| sets[*index].cost).sum::<u32>())
}

fn greedy_cover(sets: &[Priced], wanted: u64, first: usize) -> Option<Vec<usize>> {
    let left_by = |chosen: &[usize]| {
        chosen
            .iter()
            .fold(wanted, |left, index| left & !sets[*index].elements)
    };
    let mut chosen = vec![first];
    while let left @ 1.. = left_by(&chosen) {
        let useful = (0..sets.len()).filter(|index| sets[*index].elements & left != 0);
        chosen.push(useful.min_by_key(|index| sets[*index].price(left))?);
    }
    chosen.sort_by_key(|index| sets[*index].cost);
    for position in (0..chosen.len()).rev() {
        let index = chosen.remove(position);
        if left_by(&chosen) != 0 {
            chosen.insert(position, index);
        }
    }
    Some(chosen)
}

impl Priced {
    /// The cost, in thousandths, of each element of `wanted` that it has. It must have one.
    fn price(self, wanted: u64) -> u64 {
        u64::from(self.cost) * 1000 / u64::from((self.elements & wanted).count_ones())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cover(sets: &[(u64, u32)], wanted: u64) -> Option<Vec<usize>> {
        let sets = sets
            .iter()
            .map(|&(elements, cost)| Priced { elements, cost });
        cheap_cover(&Vec::from_iter(sets), wanted)
    }

    #[test]
    fn the_set_with_the_best_price_is_left_out_if_it_leads_to_a_dearer_cover() {
        let sets = [
            (0b0110, 8),
            (0b0011, 10),
            (0b1100, 11),
            (0b0001, 9),
            (0b1000, 9),
        ];
        assert_eq!(cover(&sets, 0b1111), Some(vec![1, 2]));
    }

    #[test]
    fn an_element_that_no_set_has_leaves_no_cover() {
        assert_eq!(cover(&[(0b011, 1)], 0b111), None);
        assert_eq!(cover(&[], 0b1), None);
    }
}
