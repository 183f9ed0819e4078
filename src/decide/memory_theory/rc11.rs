//! The views of RC11 after a transition, as joins and moves of those before it.
//!
//! An assertion asks only whether a view has reached a write, has passed one, or has seen some
//! reads. Each of these holds of a join just if it holds of one side. So a view afterwards needs no
//! name of its own. The cases mirror `views_after` in `RC11_Memory.thy`.

use super::MemoryTheory;
use super::encode::{Bound, bound_write};
use crate::decide::circuit::Lit;
use crate::decide::clauses::Atom;
use crate::decide::refutation::{GroundFact, OldView, Side, WriteTerm, WriteTermId};
use crate::outline::{Event, LocationId, Order, ThreadId, ViewRef};

/// A view, made of views from before the transition.
#[derive(Clone)]
enum Made {
    Old(OldView),
    Join(Box<[Made; 2]>),
    /// The first, joined with the second at the atomic locations.
    JoinAtomic(Box<[Made; 2]>),
    /// Moved to the picked or the new write.
    Moved(Box<Made>, WriteTerm),
    /// It has not seen the transition's plain read.
    MissesRead(Box<Made>),
    /// It has seen all reads of the location that the transition writes plainly.
    SeesReads(Box<Made>),
}

impl Made {
    fn named(view: ViewRef) -> Made {
        Made::Old(OldView::Named(view))
    }

    fn join(self, other: Made) -> Made {
        Made::Join(Box::new([self, other]))
    }

    fn moved_to(self, write: WriteTerm) -> Made {
        Made::Moved(Box::new(self), write)
    }
}

impl MemoryTheory {
    pub(super) fn encode_latest(
        &mut self,
        view: ViewRef,
        x: LocationId,
        side: Side,
        bound: &Bound,
    ) -> Lit {
        self.holds_of_a_part(view, x, side, bound, |s, part| s.is_last(part, side))
    }

    pub(super) fn encode_visible(
        &mut self,
        view: ViewRef,
        write: WriteTermId,
        side: Side,
        bound: &Bound,
    ) -> Lit {
        let x = self.location_of(write);
        !self.holds_of_a_part(view, x, side, bound, |s, part| {
            if !s.domain(x).contains(&part) && matches!(s.writes[part].term, WriteTerm::Carried(_))
            {
                s.cuts.add(x);
            }
            s.is_before(write, part)
        })
    }

    pub(super) fn encode_reached(
        &mut self,
        view: ViewRef,
        write: WriteTermId,
        side: Side,
        bound: &Bound,
    ) -> Lit {
        let x = self.location_of(write);
        self.holds_of_a_part(view, x, side, bound, |s, part| {
            // A cut tells which writes a view has passed, but not which one it is at.
            if matches!(s.writes[part].term, WriteTerm::Carried(_)) {
                s.cuts.add(x);
                if !s.domain(x).contains(&part) {
                    s.enter_domain(part);
                }
            }
            !s.is_before(part, write)
        })
    }

    pub(super) fn encode_seen(
        &mut self,
        view: ViewRef,
        d: LocationId,
        reader: ThreadId,
        side: Side,
        bound: &Bound,
    ) -> Lit {
        let made = self.made_of_old_views(view, side, bound);
        self.has_seen(&made, d, reader)
    }

    /// That `holds` is true of one of the writes to `x` of which the view takes the latest.
    fn holds_of_a_part(
        &mut self,
        view: ViewRef,
        x: LocationId,
        side: Side,
        bound: &Bound,
        mut holds: impl FnMut(&mut Self, WriteTermId) -> Lit,
    ) -> Lit {
        let made = self.made_of_old_views(view, side, bound);
        let parts = self
            .parts_at(&made, x)
            .into_iter()
            .map(|part| holds(self, part))
            .collect();
        self.clauses.circuit.or(parts)
    }

    fn made_of_old_views(&mut self, view: ViewRef, side: Side, bound: &Bound) -> Made {
        let old = match view {
            ViewRef::Write(write) if self.is_fresh(bound_write(bound, write)) => {
                return self.view_of_new_write();
            }
            ViewRef::Write(write) => {
                self.note_kept(bound_write(bound, write), side);
                Made::Old(OldView::Carried(bound_write(bound, write)))
            }
            _ => Made::named(view),
        };
        if side == Side::Before {
            return old;
        }
        let step = self.transition();
        let (t, order, is_fence) = (
            step.thread,
            step.event.order().strongest(),
            step.event.location().is_none(),
        );
        let reads = step.event.value_read().is_some();
        match view {
            _ if view == ViewRef::Thread(t) => self.own_view_after(),
            _ if view == ViewRef::Acquire(t) && reads && order != Order::Plain => {
                old.join(self.view_of_picked()).join(self.own_view_after())
            }
            _ if view == ViewRef::Acquire(t) => old.join(self.own_view_after()),
            _ if view == ViewRef::Release(t) && is_fence && order.releases() => {
                self.own_view_after()
            }
            ViewRef::Global if step.is_ordered_fence() => {
                Made::JoinAtomic(Box::new([old, Made::named(ViewRef::Acquire(t))]))
            }
            _ if order == Order::Plain && reads => Made::MissesRead(Box::new(old)),
            _ if order == Order::Plain => Made::SeesReads(Box::new(old)),
            _ => old,
        }
    }

    fn own_view_after(&mut self) -> Made {
        let step = self.transition();
        let [own, acquire] =
            [ViewRef::Thread, ViewRef::Acquire].map(|view| Made::named(view(step.thread)));
        match (&step.event, step.event.order().strongest()) {
            (Event::Read { .. }, _) => self.own_view_after_reading(),
            (Event::Write { .. }, Order::Plain) => {
                Made::SeesReads(Box::new(own.moved_to(WriteTerm::Fresh)))
            }
            (Event::Write { .. }, _) => own.moved_to(WriteTerm::Fresh),
            (Event::Update { .. }, _) => self.own_view_after_reading().moved_to(WriteTerm::Fresh),
            (Event::Fence { .. }, Order::SeqCst) => {
                Made::JoinAtomic(Box::new([acquire, Made::named(ViewRef::Global)]))
            }
            (Event::Fence { .. }, order) if order.acquires() => acquire,
            (Event::Fence { .. }, _) => own,
        }
    }

    fn own_view_after_reading(&mut self) -> Made {
        let step = self.transition();
        let moved = Made::named(ViewRef::Thread(step.thread)).moved_to(WriteTerm::Picked);
        match step.event.order().strongest().acquires() {
            true => moved.join(self.view_of_picked()),
            false => moved,
        }
    }

    fn view_of_new_write(&mut self) -> Made {
        let step = self.transition();
        let (t, order) = (step.thread, step.event.order().strongest());
        let release = Made::named(ViewRef::Release(t));
        let passed_on = match (step.event.value_read().is_some(), order.releases()) {
            (true, true) => self.own_view_after_reading().join(self.view_of_picked()),
            (true, false) => release.join(self.view_of_picked()),
            (false, true) => Made::named(ViewRef::Thread(t)),
            (false, false) => release,
        };
        let moved = passed_on.moved_to(WriteTerm::Fresh);
        if order == Order::Plain {
            Made::SeesReads(Box::new(moved))
        } else {
            moved
        }
    }

    fn view_of_picked(&mut self) -> Made {
        Made::Old(OldView::Carried(self.picked_write()))
    }

    fn is_accessed(&self, x: LocationId) -> bool {
        self.transition().event.location() == Some(x)
    }

    fn parts_at(&mut self, view: &Made, x: LocationId) -> Vec<WriteTermId> {
        match view {
            Made::Old(OldView::Named(view)) => vec![self.name_write(WriteTerm::View(*view), x)],
            Made::Old(OldView::Carried(write)) => vec![self.carried_view(*write, x, Side::Before)],
            Made::JoinAtomic(sides) if self.semantics.is_plain(x) => self.parts_at(&sides[0], x),
            Made::Join(sides) | Made::JoinAtomic(sides) => sides
                .iter()
                .flat_map(|side| self.parts_at(side, x))
                .collect(),
            Made::Moved(_, write) if self.is_accessed(x) => vec![self.name_write(*write, x)],
            Made::Moved(inner, _) | Made::MissesRead(inner) | Made::SeesReads(inner) => {
                self.parts_at(inner, x)
            }
        }
    }

    fn has_seen(&mut self, view: &Made, d: LocationId, reader: ThreadId) -> Lit {
        match view {
            Made::Old(view) => self.old_view_has_seen(*view, d, reader),
            Made::Join(sides) => {
                let sides = sides
                    .iter()
                    .map(|side| self.has_seen(side, d, reader))
                    .collect();
                self.clauses.circuit.or(sides)
            }
            Made::JoinAtomic(sides) => self.has_seen(&sides[0], d, reader),
            Made::MissesRead(_) if self.is_accessed(d) && reader == self.transition().thread => {
                self.clauses.circuit.constant(false)
            }
            Made::SeesReads(_) if self.is_accessed(d) => self.clauses.circuit.constant(true),
            Made::Moved(inner, _) | Made::MissesRead(inner) | Made::SeesReads(inner) => {
                self.has_seen(inner, d, reader)
            }
        }
    }

    /// The atom, which comes with every fact about it if it is new.
    fn old_view_has_seen(&mut self, view: OldView, d: LocationId, reader: ThreadId) -> Lit {
        let seen = self.clauses.circuit.atom(Atom::Seen(view, d, reader));
        if self.seen_atoms.contains(&(view, d, reader)) {
            return seen;
        }
        let earlier = self.seen_atoms.clone();
        self.seen_atoms.push((view, d, reader));
        self.add_fact(|s| {
            (
                GroundFact::UnreadSeen(view, d, reader),
                [[!s.clauses.circuit.atom(Atom::Unread(d)), seen]],
            )
        });
        match view {
            OldView::Named(ViewRef::Thread(t)) if t == reader => {
                self.add_fact(|_| (GroundFact::OwnReadsSeen(t, d), [[seen]]))
            }
            OldView::Named(named @ (ViewRef::Acquire(t) | ViewRef::Release(t))) => {
                let own = self.old_view_has_seen(OldView::Named(ViewRef::Thread(t)), d, reader);
                let clause = if named == ViewRef::Acquire(t) {
                    [!own, seen]
                } else {
                    [!seen, own]
                };
                self.add_fact(|_| (GroundFact::SeenOrdered(t, d, reader), [clause]));
            }
            OldView::Named(_) => {}
            OldView::Carried(a) => {
                for (other, location, thread) in earlier {
                    if let OldView::Carried(b) = other
                        && (location, thread) == (d, reader)
                        && self.location_of(a) == self.location_of(b)
                    {
                        self.add_fact(|s| {
                            let (ab, ba, theirs) = (
                                s.old_order(a, b),
                                s.old_order(b, a),
                                s.clauses.circuit.atom(Atom::Seen(other, d, reader)),
                            );
                            (
                                GroundFact::SameSeen(a, b, d, reader),
                                [[ab, ba, !seen, theirs], [ab, ba, seen, !theirs]],
                            )
                        });
                    }
                }
            }
        }
        seen
    }

    /// Places the newly named write of an acquire or release view against the thread's own view.
    pub(super) fn order_views(&mut self, view: ViewRef, write: WriteTermId) {
        let (ViewRef::Acquire(t) | ViewRef::Release(t)) = view else {
            return;
        };
        let x = self.location_of(write);
        let own = self.name_write(WriteTerm::View(ViewRef::Thread(t)), x);
        let (earlier, later) = if view == ViewRef::Acquire(t) {
            (own, write)
        } else {
            (write, own)
        };
        self.add_fact(|s| {
            (
                GroundFact::ViewsOrdered(t, x),
                [[!s.old_order(later, earlier)]],
            )
        });
    }
}
