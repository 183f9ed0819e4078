//! The few writes that stand for all, and what well-formedness and the transition say of them.
//!
//! Timestamps are never named. The writes of a location form a strict weak order, in which two
//! names that are not ordered stand for one write, and so agree on all else (congruence).

use super::MemoryTheory;
use crate::decide::circuit::Lit;
use crate::decide::clauses::Atom;
use crate::decide::refutation::{GroundFact, NamedWrite, Side, WriteTerm, WriteTermId};

use crate::outline::{Expr, LocationId, Operator, ViewRef};

impl MemoryTheory {
    /// The id of a term. A new one comes with every fact about it.
    pub(super) fn name_write(&mut self, term: WriteTerm, x: LocationId) -> WriteTermId {
        if let Some(known) = self.find_write(term, x) {
            return known;
        }
        if term != WriteTerm::Last {
            self.name_write(WriteTerm::Last, x);
        }
        let id = self
            .writes
            .push_and_get_key(NamedWrite { term, location: x });
        if self.writes_at.len() <= x.index() {
            self.writes_at.resize(x.index() + 1, Vec::new());
        }
        self.writes_at[x].push((term, id));
        self.write_generations.push(0);
        match term {
            WriteTerm::Fresh => {}
            WriteTerm::LastAfter => self.define_last_value(id),
            WriteTerm::Carried(write) => self.define_carried(id, write),
            _ => self.enter_domain(id),
        }
        match term {
            WriteTerm::Last => self.add_fact(|s| {
                (
                    GroundFact::LastUncovered(x),
                    [[!s.clauses.circuit.atom(Atom::Covered(id))]],
                )
            }),
            WriteTerm::Picked => self.define_picked(id),
            WriteTerm::Joined => self.define_joined(id),
            WriteTerm::View(view) => self.order_views(view, id),
            _ => {}
        }
        id
    }

    /// The id of a term, if it has one yet.
    pub(super) fn find_write(&self, term: WriteTerm, x: LocationId) -> Option<WriteTermId> {
        let (_, id) = self
            .writes_at
            .get(x)?
            .iter()
            .find(|(known, _)| *known == term)?;
        Some(*id)
    }

    /// The write that the transition reads, or writes after.
    pub(super) fn picked_write(&mut self) -> WriteTermId {
        let x = self.transition().event.location();
        self.name_write(WriteTerm::Picked, x.expect("only an access picks a write"))
    }

    /// The location that a term writes to.
    pub(super) fn location_of(&self, term: WriteTermId) -> LocationId {
        self.writes[term].location
    }

    /// The writes to `x` that quantifiers are instantiated on, and that a model is made of.
    /// The last write is named first.
    pub(super) fn domain(&self, x: LocationId) -> &[WriteTermId] {
        self.domains.get(x).map_or(&[], Vec::as_slice)
    }

    /// That one old write is before another.
    pub(super) fn old_order(&mut self, a: WriteTermId, b: WriteTermId) -> Lit {
        self.clauses.circuit.atom(Atom::Less(a, b))
    }

    /// Adds a write to its domain, with the axioms of the order for each pair and triple.
    pub(super) fn enter_domain(&mut self, id: WriteTermId) {
        let x = self.location_of(id);
        if self.domains.len() <= x.index() {
            self.domains.resize(x.index() + 1, Vec::new());
        }
        let others = self.domains[x].clone();
        self.domains[x].push(id);
        self.add_fact(|s| (GroundFact::Asymmetric(id, id), [[!s.old_order(id, id)]]));
        for (index, &a) in others.iter().enumerate() {
            self.relate_pair(a, id);
            for &b in &others[..index] {
                for [a, b, c] in [[a, b, id], [b, id, a], [id, a, b]] {
                    self.add_between(a, b, c);
                    self.add_between(c, b, a);
                }
            }
        }
    }

    /// If `a` is before `c`, then `b` is after `a` or before `c`.
    pub(super) fn add_between(&mut self, a: WriteTermId, b: WriteTermId, c: WriteTermId) {
        self.add_fact(|s| {
            (
                GroundFact::Between(a, b, c),
                [[!s.old_order(a, c), s.old_order(a, b), s.old_order(b, c)]],
            )
        });
    }

    /// The facts about two writes of one domain.
    fn relate_pair(&mut self, a: WriteTermId, b: WriteTermId) {
        let (ab, ba) = (self.old_order(a, b), self.old_order(b, a));
        self.add_fact(|_| (GroundFact::Asymmetric(a, b), [[!ab, !ba]]));
        for (end, other, below, above) in [(a, b, ba, ab), (b, a, ab, ba)] {
            match self.writes[end].term {
                WriteTerm::Last => self.add_fact(|_| (GroundFact::NotAfterLast(other), [[!above]])),
                WriteTerm::First => {
                    self.add_fact(|_| (GroundFact::NotBeforeFirst(other), [[!below]]))
                }
                _ => {}
            }
        }
        self.add_fact(|s| {
            let (left, right) = (s.value_of(a, Side::Before), s.value_of(b, Side::Before));
            let equal = s.clauses.comparison(Operator::Equal, left, right);
            (
                GroundFact::SameValue(a, b),
                [[s.clauses.watched_disjunction(vec![ab, ba, equal])]],
            )
        });
        self.add_fact(|s| {
            let [ra, rb, ca, cb] = [
                Atom::Releasing(a),
                Atom::Releasing(b),
                Atom::Covered(a),
                Atom::Covered(b),
            ]
            .map(|atom| s.clauses.circuit.atom(atom));
            let implications = [(ra, rb), (rb, ra), (ca, cb), (cb, ca)];
            (
                GroundFact::SameFlags(a, b),
                implications.map(|(p, q)| [ab, ba, !p, q]),
            )
        });
    }

    /// A carried view matters only in being the last write or not, unless a thread can acquire
    /// it or it is a cut. Such a view stays out of the domain: a model can take the first write for it.
    fn define_carried(&mut self, id: WriteTermId, write: WriteTermId) {
        let y = self.location_of(id);
        let last = self.name_write(WriteTerm::Last, y);
        let may_be_joined = || {
            self.semantics.is_rc11()
                || self.transition().event.order().acquires != Expr::Bool(false)
        };
        if self.writes[write].term == WriteTerm::Picked && may_be_joined() {
            self.enter_domain(id);
        } else {
            let first = self.name_write(WriteTerm::First, y);
            self.add_fact(|s| (GroundFact::NotBeforeFirst(id), [[!s.old_order(id, first)]]));
            self.add_between(id, first, last);
        }
        for other in self.domain(self.location_of(write)).to_vec() {
            let Some(theirs) = self
                .find_write(WriteTerm::Carried(other), y)
                .filter(|t| *t != id)
            else {
                continue;
            };
            self.add_fact(|s| {
                let (ab, ba) = (s.old_order(write, other), s.old_order(other, write));
                let (p, q) = (s.old_order(id, last), s.old_order(theirs, last));
                (
                    GroundFact::SameView(write, other, y),
                    [[ab, ba, !p, q], [ab, ba, p, !q]],
                )
            });
        }
    }

    fn define_picked(&mut self, picked: WriteTermId) {
        let view = self.name_write(
            WriteTerm::View(ViewRef::Thread(self.transition().thread)),
            self.location_of(picked),
        );
        self.add_fact(|s| (GroundFact::PickedVisible, [[!s.old_order(picked, view)]]));
        if self.transition().event.order().exactly.is_some() {
            let last = self.name_write(WriteTerm::Last, self.location_of(picked));
            self.add_fact(|s| (GroundFact::PickedLast, [[!s.old_order(picked, last)]]));
        }
        if self.transition().event.value_written().is_some() {
            self.add_fact(|s| {
                (
                    GroundFact::PickedUncovered,
                    [[!s.clauses.circuit.atom(Atom::Covered(picked))]],
                )
            });
        }
    }

    /// The joined view is the later of the thread's and, if the access synchronises, the write's.
    fn define_joined(&mut self, joined: WriteTermId) {
        let y = self.location_of(joined);
        let picked = self.picked_write();
        let own = self.name_write(
            WriteTerm::View(ViewRef::Thread(self.transition().thread)),
            y,
        );
        let carried = self.name_write(WriteTerm::Carried(picked), y);
        self.add_fact(|s| {
            let acquires = s.encode(
                &s.transition().event.order().acquires.clone(),
                Side::Before,
                &[],
            );
            let releasing = s.clauses.circuit.atom(Atom::Releasing(picked));
            let synchronises = s.clauses.circuit.and(vec![acquires, releasing]);
            let moved = s.old_order(own, joined);
            let clauses = [
                vec![!s.old_order(joined, own)],
                vec![!synchronises, !s.old_order(joined, carried)],
                vec![!moved, synchronises],
                vec![!moved, !s.old_order(carried, joined)],
            ];
            (GroundFact::Join(y), clauses)
        });
    }

    fn define_last_value(&mut self, id: WriteTermId) {
        let (picked, last) = (
            self.picked_write(),
            self.name_write(WriteTerm::Last, self.location_of(id)),
        );
        self.add_fact(|s| {
            let still_last = s.old_order(picked, last);
            let (old, new) = (s.value_of(last, Side::Before), s.value_written());
            let [old, new] =
                [old, new].map(|v| s.clauses.comparison(Operator::Equal, id.value(), v));
            let cases = [vec![!still_last, old], vec![still_last, new]];
            (
                GroundFact::LastValue,
                cases.map(|case| [s.clauses.watched_disjunction(case)]),
            )
        });
    }
}
