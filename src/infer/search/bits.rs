//! Sets of atoms, by their positions in the vocabulary.

pub use fixedbitset::FixedBitSet as Bits;

/// A second set that is joined to a first starts at a multiple of this.
pub const BLOCK: usize = usize::BITS as usize;

/// The positions at which `values` is true.
pub fn from_truths(values: impl ExactSizeIterator<Item = bool>) -> Bits {
    let mut set = Bits::with_capacity(values.len());
    values
        .enumerate()
        .for_each(|(at, value)| set.set(at, value));
    set
}

/// `first`, and then `second` moved up to the next multiple of [`BLOCK`].
pub fn concatenate(first: &Bits, second: &Bits) -> Bits {
    let blocks = first.as_slice().iter().chain(second.as_slice()).copied();
    Bits::with_capacity_and_blocks(first.len().next_multiple_of(BLOCK) + second.len(), blocks)
}
