//! Sets of small numbers.

/// A set of numbers below a fixed multiple of 64.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits(pub Vec<u64>);

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(members: I) -> Bits {
        let mut words = Vec::new();
        for (index, is_member) in members.into_iter().enumerate() {
            words.resize(index / 64 + 1, 0);
            words[index / 64] |= u64::from(is_member) << (index % 64);
        }
        Bits(words)
    }
}

impl Bits {
    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    pub fn remove(&mut self, index: usize) {
        self.0[index / 64] &= !(1 << (index % 64));
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The members, rising.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, word)| {
            let rests =
                std::iter::successors(Some(*word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|rest| *rest != 0);
            rests.map(move |rest| index * 64 + rest.trailing_zeros() as usize)
        })
    }

    /// Keeps the members that are in `other` too, and says whether there is one.
    pub fn intersect(&mut self, other: &Bits) -> bool {
        let mut any = 0;
        for (word, mask) in self.0.iter_mut().zip(&other.0) {
            *word &= mask;
            any |= *word;
        }
        any != 0
    }

    /// The numbers that are in exactly one of the two.
    pub fn differing(&self, other: &Bits) -> Bits {
        Bits(self.0.iter().zip(&other.0).map(|(a, b)| a ^ b).collect())
    }

    /// The numbers that are in both or in neither.
    pub fn agreeing(&self, other: &Bits) -> Bits {
        Bits(self.0.iter().zip(&other.0).map(|(a, b)| !(a ^ b)).collect())
    }

    /// These, and then those of `other` moved up past the end of these.
    pub fn followed_by(&self, other: &Bits) -> Bits {
        Bits([&self.0[..], &other.0].concat())
    }
}
