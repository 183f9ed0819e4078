//! Why a set of formulas is impossible: ground facts that contradict them propositionally.
//!
//! Each kind of fact and equation is an instance of one lemma in `theories/C11_Facts.thy` or
//! `theories/RC11_Facts.thy`.

use crate::outline::{Binder, Expr, IdVec, LocationId, ThreadId, ViewRef, WriteId, id_type};
use std::collections::BTreeSet;

/// The state that a formula speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Before,
    After,
}

/// A formula about one of the two states, or its negation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub side: Side,
    pub positive: bool,
    pub formula: Expr,
}

id_type!(
    /// An index into [`Refutation::writes`].
    WriteTermId
);
id_type!(
    /// An index into [`Refutation::quantifiers`].
    QuantifierId
);

impl WriteTermId {
    /// The value of this write. In a ground formula every write is a term, so the write variable
    /// of `Expr::ValueOf` is free to hold its id.
    pub fn value(self) -> Expr {
        Expr::ValueOf(WriteId::new(self.index()))
    }

    /// The term that a write variable of a ground formula stands for.
    pub fn of_write(write: WriteId) -> WriteTermId {
        WriteTermId::new(write.index())
    }
}

/// A view of the state before the transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OldView {
    /// Any but that of a write.
    Named(ViewRef),
    Carried(WriteTermId),
}

/// A write to a location, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NamedWrite {
    pub term: WriteTerm,
    pub location: LocationId,
}

/// A name for a write to some location. All but the last two exist before the transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WriteTerm {
    First,
    Last,
    /// Where a view points before the transition. It is not the view of a write.
    View(ViewRef),
    /// The write that the transition reads, or writes after.
    Picked,
    /// The acting thread's view of another location, after an access that may acquire.
    Joined,
    /// The view that a write to another location carries.
    Carried(WriteTermId),
    /// A write that settles a quantifier, if any does.
    Witness(QuantifierId),
    /// The write that the transition adds.
    Fresh,
    /// The last write after one was added. Only its value is ever taken.
    LastAfter,
}

/// A quantified formula that ranges over the writes from before the transition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quantifier {
    /// The state that its body speaks of.
    pub side: Side,
    pub binder: Binder,
    pub body: Expr,
    /// The writes that the enclosing quantifiers stand for, where the body mentions them.
    pub outer: IdVec<WriteId, Option<WriteTermId>>,
}

/// A true ground formula about the state before the transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GroundFact {
    /// A quantifier at one write.
    Instance(QuantifierId, WriteTermId),
    /// What a [`WriteTerm::Witness`] promises.
    Witness(WriteTermId),
    /// `a < b` excludes `b < a`.
    Asymmetric(WriteTermId, WriteTermId),
    /// If `a < c` then `a < b` or `b < c`.
    Between(WriteTermId, WriteTermId, WriteTermId),
    NotAfterLast(WriteTermId),
    NotBeforeFirst(WriteTermId),
    LastUncovered(LocationId),
    /// Two writes with one timestamp have one value.
    SameValue(WriteTermId, WriteTermId),
    /// They are alike in being releasing and in being covered.
    SameFlags(WriteTermId, WriteTermId),
    /// Both or neither carry the last write to the location.
    SameView(WriteTermId, WriteTermId, LocationId),
    /// The third write is before both views that the two carry of its location, or before neither.
    SameCut(WriteTermId, WriteTermId, WriteTermId),
    PickedVisible,
    PickedUncovered,
    /// A sequential or plain access picks the last write.
    PickedLast,
    /// At a location, `rel(t)` is not after the view of `t`, nor that after `acq(t)`.
    ViewsOrdered(ThreadId, LocationId),
    /// The same for having seen the reads of a location by the second thread.
    SeenOrdered(ThreadId, LocationId, ThreadId),
    OwnReadsSeen(ThreadId, LocationId),
    /// What `unread` says of one view and one thread.
    UnreadSeen(OldView, LocationId, ThreadId),
    /// Two writes with one timestamp are alike in having seen those reads.
    SameSeen(WriteTermId, WriteTermId, LocationId, ThreadId),
    /// What [`WriteTerm::Joined`] is.
    Join(LocationId),
    /// The value of [`WriteTerm::LastAfter`].
    LastValue,
    /// One of these comparisons has the given truth. `Expr::ValueOf` holds a [`WriteTermId`].
    Arithmetic(Vec<(Expr, bool)>),
}

/// A rewriting step from what a formula says to the atoms that facts speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Equation {
    /// The value of the picked write is the value read.
    ValueRead,
    /// The transition keeps the value, flag and view of a write.
    Kept(WriteTermId),
    /// Whether a write is covered afterwards.
    Covered(WriteTermId),
    /// The transition adds no write to a location.
    Unchanged(LocationId),
    /// Everything about the new write.
    Fresh,
    /// Where the new write stands against an old one, and whether that is last afterwards.
    Against(WriteTermId),
    /// The acting thread's view of the location that it accesses.
    OwnView,
    /// Its view of another location, if it cannot acquire.
    OtherLocation(LocationId),
    OtherThread(ThreadId),
    FirstKept,
    /// A write is the last one unless it is before it.
    IsLast(WriteTermId),
    /// A write is visible unless it is before the thread's view.
    IsVisible(Side, WriteTermId),
    /// A write carries itself.
    CarriesItself(WriteTermId),
    /// `[init x v]` and `[only x v]` speak of the first write.
    ByFirst(Side),
}

/// The facts and equations that refute some formulas.
#[derive(Clone, Debug)]
pub struct Refutation {
    pub writes: IdVec<WriteTermId, NamedWrite>,
    pub quantifiers: IdVec<QuantifierId, Quantifier>,
    pub facts: Vec<GroundFact>,
    pub equations: BTreeSet<Equation>,
}
