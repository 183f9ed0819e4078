//! Typed indices, so that a thread cannot be passed for a location.

/// A vector that only ids of type `K` can index.
pub use typed_index_collections::{TiSlice as IdSlice, TiVec as IdVec};

/// Declares an index type for use with [`IdVec`].
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(usize);

        impl $name {
            /// The id of the element at `index`.
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            /// The position of the element that this id names.
            pub const fn index(self) -> usize {
                self.0
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.index()
            }
        }
    };
}
pub(crate) use id_type;

id_type!(
    /// An index into [`Outline::locations`](super::Outline::locations).
    LocationId
);
id_type!(
    /// An index into [`Outline::variables`](super::Outline::variables).
    VariableId
);
id_type!(
    /// An index into [`Outline::threads`](super::Outline::threads), not the thread's number.
    ThreadId
);
id_type!(
    /// An index into [`Outline::points`](super::Outline::points).
    PointId
);
id_type!(
    /// An index into [`Outline::commands`](super::Outline::commands).
    CommandId
);
id_type!(
    /// A quantified write, named by the number of quantifiers outside its own (a de Bruijn level).
    WriteId
);
