//! An observation with its locations and view resolved. `syntax::observation` has the table.

use super::{Expr, LocationId, LocationRef, Slot, ThreadId, ViewRef};
use crate::syntax::observation::{Form, Sort};

/// A memory assertion without its values, which [`Expr::Memory`] holds beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Observation {
    /// `[x =_t v]`.
    Definite(LocationRef, ViewRef),
    /// `[x ~_t v]`.
    Possible(LocationRef, ViewRef),
    /// `[x = u](y =_t v)`.
    Conditional(LocationRef, LocationRef, ViewRef),
    /// `[m <_x n]`.
    PossibleOrder(LocationRef),
    /// `[m <<_x n]`.
    DefiniteOrder(LocationRef),
    /// `[init x v]`.
    Init(LocationRef),
    /// `[0_x n]_i`.
    Unwritten(LocationRef),
    /// `[1_x n]`.
    AtMostOnce(LocationRef),
    /// `[x enc_t v]`.
    Encountered(LocationRef, ViewRef),
    /// `cvd[x, v]`.
    Covered(LocationRef),
    /// `[only x v]`, which `shared x = v` declares: one write, relaxed, of value `v`.
    Only(LocationRef),
    /// `latest(V, x)`.
    Latest(LocationRef, ViewRef),
    /// `seen(V, d, t)`.
    Seen(LocationRef, ViewRef, ThreadId),
    /// What `nonatomic d = v` declares besides: every view has seen all reads of `d`.
    Unread(LocationRef),
}

/// An observation taken apart, for code that treats all forms alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parts {
    pub form: Form,
    /// The location whose writes it looks at, and of which `view` is asked.
    pub location: LocationRef,
    /// The `y` of `[x = u](y =_t v)`.
    pub second_location: Option<LocationRef>,
    pub view: Option<ViewRef>,
    /// The `t` of `seen(V, d, t)`.
    pub reader: Option<ThreadId>,
}

/// One operand of an observation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand<'a> {
    Location(LocationRef, Slot),
    View(ViewRef),
    Reader(ThreadId),
    Value(&'a Expr),
}

impl Observation {
    /// The observation with these parts, unless one that its form needs is missing.
    pub fn from_parts(parts: Parts) -> Option<Observation> {
        let x = parts.location;
        Some(match parts.form {
            Form::Definite => Observation::Definite(x, parts.view?),
            Form::Possible => Observation::Possible(x, parts.view?),
            Form::Conditional => Observation::Conditional(x, parts.second_location?, parts.view?),
            Form::PossibleOrder => Observation::PossibleOrder(x),
            Form::DefiniteOrder => Observation::DefiniteOrder(x),
            Form::Init => Observation::Init(x),
            Form::Unwritten => Observation::Unwritten(x),
            Form::AtMostOnce => Observation::AtMostOnce(x),
            Form::Encountered => Observation::Encountered(x, parts.view?),
            Form::Covered => Observation::Covered(x),
            Form::Only => Observation::Only(x),
            Form::Latest => Observation::Latest(x, parts.view?),
            Form::Seen => Observation::Seen(x, parts.view?, parts.reader?),
            Form::Unread => Observation::Unread(x),
        })
    }

    /// Its form, locations and view.
    pub fn parts(self) -> Parts {
        let (form, location, second_location, view) = match self {
            Observation::Definite(x, view) => (Form::Definite, x, None, Some(view)),
            Observation::Possible(x, view) => (Form::Possible, x, None, Some(view)),
            Observation::Conditional(x, y, view) => (Form::Conditional, x, Some(y), Some(view)),
            Observation::PossibleOrder(x) => (Form::PossibleOrder, x, None, None),
            Observation::DefiniteOrder(x) => (Form::DefiniteOrder, x, None, None),
            Observation::Init(x) => (Form::Init, x, None, None),
            Observation::Unwritten(x) => (Form::Unwritten, x, None, None),
            Observation::AtMostOnce(x) => (Form::AtMostOnce, x, None, None),
            Observation::Encountered(x, view) => (Form::Encountered, x, None, Some(view)),
            Observation::Covered(x) => (Form::Covered, x, None, None),
            Observation::Only(x) => (Form::Only, x, None, None),
            Observation::Latest(x, view) => (Form::Latest, x, None, Some(view)),
            Observation::Seen(x, view, _) => (Form::Seen, x, None, Some(view)),
            Observation::Unread(x) => (Form::Unread, x, None, None),
        };
        let reader = match self {
            Observation::Seen(.., reader) => Some(reader),
            _ => None,
        };
        Parts {
            form,
            location,
            second_location,
            view,
            reader,
        }
    }

    /// Its locations, in the order that they are written.
    pub fn locations(self) -> impl Iterator<Item = LocationRef> {
        let parts = self.parts();
        std::iter::once(parts.location).chain(parts.second_location)
    }

    /// The locations of its first and last value.
    pub fn locations_of_values(self) -> [LocationId; 2] {
        let parts = self.parts();
        [
            parts.location,
            parts.second_location.unwrap_or(parts.location),
        ]
        .map(|x| x.resolve())
    }

    /// Its operands, `values` among them, in the order that they are written.
    pub fn operands(self, values: &[Expr]) -> Vec<Operand<'_>> {
        let parts = self.parts();
        let (mut locations, mut values) = (self.locations().zip(Slot::ALL), values.iter());
        let next = |sort: &Sort| match sort {
            Sort::Location => locations.next().map(|(x, slot)| Operand::Location(x, slot)),
            Sort::View => parts.view.map(Operand::View),
            Sort::Reader => parts.reader.map(Operand::Reader),
            Sort::Value => values.next().map(Operand::Value),
        };
        parts.form.row().operands.iter().filter_map(next).collect()
    }

    /// The same form over other locations and another view.
    pub fn map(
        self,
        mut map_location: impl FnMut(LocationRef) -> LocationRef,
        mut map_view: impl FnMut(ViewRef) -> ViewRef,
    ) -> Observation {
        let parts = self.parts();
        let mapped = Parts {
            form: parts.form,
            location: map_location(parts.location),
            second_location: parts.second_location.map(map_location),
            view: parts.view.map(&mut map_view),
            reader: parts
                .reader
                .and_then(|t| map_view(ViewRef::Thread(t)).owner()),
        };
        Observation::from_parts(mapped).expect("mapping drops no part")
    }
}
