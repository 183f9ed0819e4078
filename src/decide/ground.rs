//! The few writes that stand for all, and what well-formedness and the transition say of them.

use super::circuit::Lit;
use super::proof::{Fact, NamedWrite, Side, Term, TermId};
use super::solver::{Atom, Solver};
use crate::outline::{Expr, LocationId, Operator};

impl Solver {
    /// The id of a term. A new one comes with every fact about it.
    pub(super) fn term(&mut self, term: Term, x: LocationId) -> TermId {
        if let Some(known) = self.find_term(term, x) {
            return known;
        }
        if term != Term::Last {
            self.term(Term::Last, x);
        }
        let id = self
            .terms
            .push_and_get_key(NamedWrite { term, location: x });
        self.term_generations.push(0);
        match term {
            Term::Fresh => {}
            Term::LastAfter => self.define_last_value(id),
            Term::Carried(write) => self.define_carried(id, write),
            _ => self.enter_domain(id),
        }
        match term {
            Term::Last => self.fact(|s| {
                (
                    Fact::LastUncovered(x),
                    [[!s.circuit.atom(Atom::Covered(id))]],
                )
            }),
            Term::Picked => self.define_picked(id),
            Term::Joined => self.define_joined(id),
            _ => {}
        }
        id
    }

    /// The id of a term, if it has one yet.
    pub(super) fn find_term(&self, term: Term, x: LocationId) -> Option<TermId> {
        self.terms
            .position(|known| *known == NamedWrite { term, location: x })
    }

    /// The write that the transition reads, or writes after.
    pub(super) fn picked(&mut self) -> TermId {
        self.term(Term::Picked, self.step().event.location())
    }

    /// The location that a term writes to.
    pub(super) fn location(&self, term: TermId) -> LocationId {
        self.terms[term].location
    }

    /// The writes to `x` that quantifiers are instantiated on, and that a model is made of.
    /// The last write is named first.
    pub(super) fn domain(&self, x: LocationId) -> &[TermId] {
        self.domains.get(x).map_or(&[], Vec::as_slice)
    }

    /// That one old write is before another.
    pub(super) fn less(&mut self, a: TermId, b: TermId) -> Lit {
        self.circuit.atom(Atom::Less(a, b))
    }

    /// Names a write.
    pub(super) fn enter_domain(&mut self, id: TermId) {
        let x = self.location(id);
        if self.domains.len() <= x.index() {
            self.domains.resize(x.index() + 1, Vec::new());
        }
        let others = self.domains[x].clone();
        self.domains[x].push(id);
        self.fact(|s| (Fact::Asymmetric(id, id), [[!s.less(id, id)]]));
        for (index, &a) in others.iter().enumerate() {
            self.relate(a, id);
            for &b in &others[..index] {
                for [a, b, c] in [[a, b, id], [b, id, a], [id, a, b]] {
                    self.between(a, b, c);
                    self.between(c, b, a);
                }
            }
        }
    }

    /// If `a` is before `c`, then `b` is after `a` or before `c`.
    pub(super) fn between(&mut self, a: TermId, b: TermId, c: TermId) {
        self.fact(|s| {
            (
                Fact::Between(a, b, c),
                [[!s.less(a, c), s.less(a, b), s.less(b, c)]],
            )
        });
    }

    /// The facts about two writes of one domain.
    fn relate(&mut self, a: TermId, b: TermId) {
        let (ab, ba) = (self.less(a, b), self.less(b, a));
        self.fact(|_| (Fact::Asymmetric(a, b), [[!ab, !ba]]));
        for (end, other, below, above) in [(a, b, ba, ab), (b, a, ab, ba)] {
            match self.terms[end].term {
                Term::Last => self.fact(|_| (Fact::NotAfterLast(other), [[!above]])),
                Term::First => self.fact(|_| (Fact::NotBeforeFirst(other), [[!below]])),
                _ => {}
            }
        }
        self.fact(|s| {
            let (left, right) = (s.value(a, Side::Before), s.value(b, Side::Before));
            let equal = s.compare(Operator::Equal, left, right);
            (Fact::SameValue(a, b), [[s.watched(vec![ab, ba, equal])]])
        });
        self.fact(|s| {
            let [ra, rb, ca, cb] = [
                Atom::Releasing(a),
                Atom::Releasing(b),
                Atom::Covered(a),
                Atom::Covered(b),
            ]
            .map(|atom| s.circuit.atom(atom));
            let implications = [(ra, rb), (rb, ra), (ca, cb), (cb, ca)];
            (
                Fact::SameFlags(a, b),
                implications.map(|(p, q)| [ab, ba, !p, q]),
            )
        });
    }

    /// A carried view matters only in being the last write or not, unless a thread can acquire
    /// it or it is a cut. Such a view stays out of the domain: a model can take the first write for it.
    fn define_carried(&mut self, id: TermId, write: TermId) {
        let y = self.location(id);
        let last = self.term(Term::Last, y);
        if self.terms[write].term == Term::Picked
            && self.step().event.order().acquires != Expr::Bool(false)
        {
            self.enter_domain(id);
        } else {
            let first = self.term(Term::First, y);
            self.fact(|s| (Fact::NotBeforeFirst(id), [[!s.less(id, first)]]));
            self.between(id, first, last);
        }
        for other in self.domain(self.location(write)).to_vec() {
            let Some(theirs) = self.find_term(Term::Carried(other), y).filter(|t| *t != id) else {
                continue;
            };
            self.fact(|s| {
                let (ab, ba) = (s.less(write, other), s.less(other, write));
                let (p, q) = (s.less(id, last), s.less(theirs, last));
                (
                    Fact::SameView(write, other, y),
                    [[ab, ba, !p, q], [ab, ba, p, !q]],
                )
            });
        }
    }

    fn define_picked(&mut self, picked: TermId) {
        let view = self.term(Term::View(self.step().thread), self.location(picked));
        self.fact(|s| (Fact::PickedVisible, [[!s.less(picked, view)]]));
        if self.step().event.value_written().is_some() {
            self.fact(|s| {
                (
                    Fact::PickedUncovered,
                    [[!s.circuit.atom(Atom::Covered(picked))]],
                )
            });
        }
    }

    /// The joined view is the later of the thread's and, if the access synchronises, the write's.
    fn define_joined(&mut self, joined: TermId) {
        let y = self.location(joined);
        let picked = self.picked();
        let own = self.term(Term::View(self.step().thread), y);
        let carried = self.term(Term::Carried(picked), y);
        self.fact(|s| {
            let acquires = s.formula(&s.step().event.order().acquires.clone(), Side::Before, &[]);
            let releasing = s.circuit.atom(Atom::Releasing(picked));
            let synchronises = s.circuit.and(vec![acquires, releasing]);
            let moved = s.less(own, joined);
            let clauses = [
                vec![!s.less(joined, own)],
                vec![!synchronises, !s.less(joined, carried)],
                vec![!moved, synchronises],
                vec![!moved, !s.less(carried, joined)],
            ];
            (Fact::Join(y), clauses)
        });
    }

    fn define_last_value(&mut self, id: TermId) {
        let (picked, last) = (self.picked(), self.term(Term::Last, self.location(id)));
        self.fact(|s| {
            let still_last = s.less(picked, last);
            let (old, new) = (s.value(last, Side::Before), s.value_written());
            let [old, new] = [old, new].map(|v| s.compare(Operator::Equal, id.value(), v));
            let cases = [vec![!still_last, old], vec![still_last, new]];
            (Fact::LastValue, cases.map(|case| [s.watched(case)]))
        });
    }
}
