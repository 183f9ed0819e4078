//! Elements of arrays, and the locations and threads that an index selects.

use super::{Expr, VariableId};

/// What an index selects in a memory assertion, a test on a write or a quantifier over writes.
///
/// The location that stands in such a place is then an array, and the thread is a placeholder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    Location,
    /// The `y` of `[x = u](y =_t v)`.
    SecondLocation,
    /// The thread whose view it is.
    View,
    /// The `t` of `seen(V, d, t)`.
    Reader,
}

/// The index in each slot.
#[derive(Clone, Debug, Default)]
pub struct Indices([Option<Expr>; 4]);

impl Slot {
    pub const ALL: [Slot; 4] = [
        Slot::Location,
        Slot::SecondLocation,
        Slot::View,
        Slot::Reader,
    ];
}

impl Indices {
    pub fn with(mut self, slot: Slot, index: Option<Expr>) -> Indices {
        self.0[slot as usize] = index;
        self
    }

    pub fn get(&self, slot: Slot) -> Option<&Expr> {
        self.0[slot as usize].as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Expr)> {
        Slot::ALL
            .into_iter()
            .filter_map(|slot| Some((slot, self.get(slot)?)))
    }

    pub fn map(&self, mut map: impl FnMut(Slot, &Expr) -> Expr) -> Indices {
        Indices(Slot::ALL.map(|slot| self.get(slot).map(|index| map(slot, index))))
    }

    /// `formula` at these indices. They always nest in one order, so equal formulas are identical.
    pub fn select(&self, formula: Expr) -> Expr {
        self.iter().fold(formula, |inner, (slot, index)| {
            Expr::Indexed(slot, [index.clone(), inner].into())
        })
    }
}

impl Expr {
    /// The inverse of [`Indices::select`].
    pub fn without_indices(&self) -> (Indices, &Expr) {
        match self {
            Expr::Indexed(slot, parts) => {
                let (indices, formula) = parts[1].without_indices();
                (indices.with(*slot, Some(parts[0].clone())), formula)
            }
            _ => (Indices::default(), self),
        }
    }

    /// `self[index]`.
    pub fn element(self, index: Expr) -> Expr {
        Expr::Element(self.into(), index.into())
    }

    /// The element of this array at each of `indices` in turn.
    pub fn at(self, indices: &[Expr]) -> Expr {
        indices.iter().cloned().fold(self, Expr::element)
    }

    /// What this variable becomes when `value` is assigned to it at `indices`.
    pub fn assigned_at(self, indices: &[Expr], value: Expr) -> Expr {
        let Some((first, rest)) = indices.split_first() else {
            return value;
        };
        let element = self.clone().element(first.clone()).assigned_at(rest, value);
        Expr::Stored([self, first.clone(), element].into())
    }

    /// The inverse of [`Expr::assigned_at`]: the indices, and the value.
    pub fn as_assignment(&self) -> (Vec<Expr>, &Expr) {
        let (mut indices, mut value) = (Vec::new(), self);
        while let Expr::Stored(parts) = value {
            indices.push(parts[1].clone());
            value = &parts[2];
        }
        (indices, value)
    }

    /// The inverse of [`Expr::at`]: the array, and the indices.
    pub fn as_element(&self) -> (&Expr, Vec<&Expr>) {
        match self {
            Expr::Element(inner, index) => {
                let (array, mut indices) = inner.as_element();
                indices.push(index);
                (array, indices)
            }
            _ => (self, Vec::new()),
        }
    }

    /// The variable that an array or an element comes from, and how many indices it has taken.
    pub fn array_and_depth(&self) -> Option<(VariableId, usize)> {
        match self {
            Expr::Variable(id) => Some((*id, 0)),
            Expr::Element(array, _) => array.array_and_depth().map(|(id, depth)| (id, depth + 1)),
            Expr::Stored(parts) => parts[0].array_and_depth(),
            _ => None,
        }
    }
}
