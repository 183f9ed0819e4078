//! The views that writes carry, where a formula compares them with other writes.
//!
//! Such a view is not instantiated on, or every carried view would need views of its own. It only
//! cuts the named writes of its location in two, and a model takes the first write after the cut.
//! That fails in one case, a view that must lie strictly between the last write and all others.
//! Then the view joins the named writes.

use super::MemoryTheory;
use super::instantiate::MAX_DOMAIN;
use crate::decide::Limit;
use crate::decide::circuit::Lit;
use crate::decide::clauses::Atom;
use crate::decide::refutation::{GroundFact, NamedWrite, WriteTerm, WriteTermId};

use crate::outline::LocationId;
use rustc_hash::FxHashMap;

/// The carried views that are cuts.
#[derive(Default)]
pub struct Cuts {
    locations: Vec<LocationId>,
    /// How many named writes each view has been placed against.
    placed: FxHashMap<WriteTermId, usize>,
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

impl MemoryTheory {
    /// Each cut, with the write that carries it.
    fn cuts_with_carriers(&self) -> Vec<(WriteTermId, WriteTermId)> {
        let cut = |(id, NamedWrite { term, location: y }): (WriteTermId, &NamedWrite)| match term {
            WriteTerm::Carried(write) if self.cuts.contains(*y) => Some((id, *write)),
            _ => None,
        };
        self.writes.iter_enumerated().filter_map(cut).collect()
    }

    /// Adds the facts that place each cut against the writes named since the last call.
    pub fn place_cuts(&mut self) {
        let cuts = self.cuts_with_carriers();
        for &(cut, carrier) in &cuts {
            let domain = self.domain(self.location_of(cut)).to_vec();
            let placed = self.cuts.placed.insert(cut, domain.len()).unwrap_or(0);
            for (index, &write) in domain.iter().enumerate().skip(placed) {
                if !domain.contains(&cut) {
                    self.place_cut(cut, write, &domain[..index]);
                }
                for &(other, other_carrier) in &cuts {
                    let is_placed = self.cuts.placed.get(&other).is_some_and(|n| *n > index);
                    let is_alike = self.location_of(other) == self.location_of(cut)
                        && self.location_of(other_carrier) == self.location_of(carrier);
                    if other != cut && is_placed && is_alike {
                        self.add_same_cut([carrier, other_carrier], [cut, other], write);
                    }
                }
            }
        }
    }

    /// The writes before a cut are an initial segment, which has all but the last if the cut is last.
    fn place_cut(&mut self, cut: WriteTermId, write: WriteTermId, earlier: &[WriteTermId]) {
        let last = self.name_write(WriteTerm::Last, self.location_of(cut));
        if write == last {
            self.add_fact(|s| (GroundFact::NotAfterLast(cut), [[!s.old_order(last, cut)]]));
        }
        self.add_between(write, cut, last);
        for &other in earlier {
            self.add_between(write, other, cut);
            self.add_between(other, write, cut);
        }
    }

    fn add_same_cut(
        &mut self,
        [a, b]: [WriteTermId; 2],
        cuts: [WriteTermId; 2],
        write: WriteTermId,
    ) {
        self.add_fact(|s| {
            let (ab, ba) = (s.old_order(a, b), s.old_order(b, a));
            let [p, q] = cuts.map(|cut| s.old_order(write, cut));
            (
                GroundFact::SameCut(a, b, write),
                [[ab, ba, !p, q], [ab, ba, p, !q]],
            )
        });
    }

    /// In the last model, the first named write that is not before a cut.
    pub(super) fn first_write_after(&self, cut: WriteTermId) -> Option<WriteTermId> {
        let domain = self.domain(self.location_of(cut)).iter().copied();
        let after = domain.filter(|write| !self.clauses.circuit.holds(&Atom::Less(*write, cut)));
        after.min_by_key(|write| self.model_timestamp(*write))
    }

    /// Names a cut that the last model needs as a write of its own. Says whether there was one.
    pub fn name_needed_cut(&mut self, relevant: &[(Atom, Lit)]) -> Result<bool, Limit> {
        let is_needed = |&(cut, _): &(WriteTermId, WriteTermId)| {
            let last = self.domain(self.location_of(cut))[0];
            let is_not_last =
                |(atom, literal): &(Atom, Lit)| *atom == Atom::Less(cut, last) && literal.sign();
            let is_last = |write| !self.clauses.circuit.holds(&Atom::Less(write, last));
            relevant.iter().any(is_not_last) && self.first_write_after(cut).is_none_or(is_last)
        };
        let Some((cut, _)) = self.cuts_with_carriers().into_iter().find(is_needed) else {
            return Ok(false);
        };
        if self.domain(self.location_of(cut)).len() >= MAX_DOMAIN / 2 {
            return Err(Limit::Writes);
        }
        self.enter_domain(cut);
        Ok(true)
    }
}
