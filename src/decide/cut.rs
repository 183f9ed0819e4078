//! The views that writes carry, where a formula compares them with other writes.
//!
//! Such a view is not instantiated on, or every carried view would need views of its own. It only
//! cuts the named writes of its location in two, and a model takes the first write after the cut.
//! That fails in one case, a view that must lie strictly between the last write and all others.
//! Then the view joins the named writes.

use super::circuit::Lit;
use super::expand::DOMAIN;
use super::proof::{Fact, NamedWrite, Term, TermId};
use super::solver::{Atom, Limit, Solver};
use crate::outline::LocationId;
use rustc_hash::FxHashMap;

/// The carried views that are cuts.
#[derive(Default)]
pub struct Cuts {
    locations: Vec<LocationId>,
    /// How many named writes each view has been placed against.
    placed: FxHashMap<TermId, usize>,
}

impl Cuts {
    /// Makes a cut of every carried view of `y`.
    pub(super) fn add(&mut self, y: LocationId) {
        if !self.contains(y) {
            self.locations.push(y);
        }
    }

    /// Whether the carried views of `y` are cuts.
    pub(super) fn contains(&self, y: LocationId) -> bool {
        self.locations.contains(&y)
    }
}

impl Solver {
    /// Each cut, with the write that carries it.
    fn cuts(&self) -> Vec<(TermId, TermId)> {
        let cut = |(id, NamedWrite { term, location: y }): (TermId, &NamedWrite)| match term {
            Term::Carried(write) if self.cuts.contains(*y) => Some((id, *write)),
            _ => None,
        };
        self.terms.iter_enumerated().filter_map(cut).collect()
    }

    /// Adds the facts that place each cut against the writes named since the last call.
    pub(super) fn place_cuts(&mut self) {
        let cuts = self.cuts();
        for &(cut, carrier) in &cuts {
            let domain = self.domain(self.location(cut)).to_vec();
            let placed = self.cuts.placed.insert(cut, domain.len()).unwrap_or(0);
            for (index, &write) in domain.iter().enumerate().skip(placed) {
                if !domain.contains(&cut) {
                    self.place(cut, write, &domain[..index]);
                }
                for &(other, other_carrier) in &cuts {
                    let is_placed = self.cuts.placed.get(&other).is_some_and(|n| *n > index);
                    let is_alike = self.location(other) == self.location(cut)
                        && self.location(other_carrier) == self.location(carrier);
                    if other != cut && is_placed && is_alike {
                        self.same_cut([carrier, other_carrier], [cut, other], write);
                    }
                }
            }
        }
    }

    /// The writes before a cut are an initial segment, which has all but the last if the cut is last.
    fn place(&mut self, cut: TermId, write: TermId, earlier: &[TermId]) {
        let last = self.term(Term::Last, self.location(cut));
        if write == last {
            self.fact(|s| (Fact::NotAfterLast(cut), [[!s.less(last, cut)]]));
        }
        self.between(write, cut, last);
        for &other in earlier {
            self.between(write, other, cut);
            self.between(other, write, cut);
        }
    }

    fn same_cut(&mut self, [a, b]: [TermId; 2], cuts: [TermId; 2], write: TermId) {
        self.fact(|s| {
            let (ab, ba) = (s.less(a, b), s.less(b, a));
            let [p, q] = cuts.map(|cut| s.less(write, cut));
            (
                Fact::SameCut(a, b, write),
                [[ab, ba, !p, q], [ab, ba, p, !q]],
            )
        });
    }

    /// In the last model, the first named write that is not before a cut.
    pub(super) fn after_cut(&self, cut: TermId) -> Option<TermId> {
        let domain = self.domain(self.location(cut)).iter().copied();
        let after = domain.filter(|write| !self.circuit.holds(&Atom::Less(*write, cut)));
        after.min_by_key(|write| self.timestamp(*write))
    }

    /// Names a cut that the last model needs as a write of its own. Says whether there was one.
    pub(super) fn name_cut(&mut self) -> Result<bool, Limit> {
        let is_needed = |&(cut, _): &(TermId, TermId)| {
            let last = self.domain(self.location(cut))[0];
            let is_not_last =
                |(atom, literal): &(Atom, Lit)| *atom == Atom::Less(cut, last) && literal.sign();
            let is_last = |write| !self.circuit.holds(&Atom::Less(write, last));
            self.relevant.iter().any(is_not_last) && self.after_cut(cut).is_none_or(is_last)
        };
        let Some((cut, _)) = self.cuts().into_iter().find(is_needed) else {
            return Ok(false);
        };
        if self.domain(self.location(cut)).len() >= DOMAIN / 2 {
            return Err(Limit::Writes);
        }
        self.enter_domain(cut);
        Ok(true)
    }
}
