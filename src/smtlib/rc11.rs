//! What an access or a fence does to the views of RC11.

use super::state::{State, View};
use super::step::Run;
use super::term::{Term, and, or, truth};
use crate::outline::{Access, LocationId, Operation, Order, ViewRef};

impl View {
    fn join(&self, other: &View) -> View {
        self.combine(
            other,
            |a, b| a.below(b).choose(b.clone(), a.clone()),
            |a, b| or([a.clone(), b.clone()]),
        )
    }

    /// This view if `condition` holds, and else the other.
    fn or_else(&self, condition: &Term, other: &View) -> View {
        let choose = |a: &Term, b: &Term| condition.choose(a.clone(), b.clone());
        self.combine(other, choose, choose)
    }

    fn combine(
        &self,
        other: &View,
        writes: impl Fn(&Term, &Term) -> Term,
        seen: impl Fn(&Term, &Term) -> Term,
    ) -> View {
        View {
            writes: self
                .writes
                .iter()
                .zip(&other.writes)
                .map(|(a, b)| writes(a, b))
                .collect(),
            seen: self
                .seen
                .iter()
                .map(|(read, a)| (*read, seen(a, &other.seen[read])))
                .collect(),
        }
    }

    fn moved(mut self, x: LocationId, write: &Term) -> View {
        self.writes[x] = write.clone();
        self
    }

    fn is_behind(&self, other: &View) -> Term {
        let each = self.combine(other, Term::at_most, |a, b| a.clone().implies(b.clone()));
        and(Vec::from_iter(
            each.writes.into_iter().chain(each.seen.into_values()),
        ))
    }
}

/// `rel(t)` is behind the view of `t`, that is behind `acq(t)`, and `t` has seen its own reads.
pub fn views_are_ordered(state: &State) -> Term {
    let of_thread = |t| {
        let [release, own, acquire] = [ViewRef::Release, ViewRef::Thread, ViewRef::Acquire]
            .map(|view| &state.views[&view(t)]);
        let own_reads = own
            .seen
            .iter()
            .filter(move |((_, reader), _)| *reader == t)
            .map(|(_, seen)| seen.clone());
        [release.is_behind(own), own.is_behind(acquire)]
            .into_iter()
            .chain(own_reads)
    };
    and(Vec::from_iter(
        state.outline.threads.keys().flat_map(of_thread),
    ))
}

impl Run<'_, '_> {
    pub(super) fn fence(&mut self, order: Order, active: &Term) {
        let (before, t) = (self.query.before, self.thread);
        let mut own = before.views[&if order.acquires() {
            ViewRef::Acquire(t)
        } else {
            ViewRef::Thread(t)
        }]
            .clone();
        if order == Order::SeqCst {
            let mut global = before.views[&ViewRef::Global].clone();
            for (x, latest) in own.join(&global).writes.into_iter_enumerated() {
                if !before.outline.locations[x].is_plain {
                    (own.writes[x], global.writes[x]) = (latest.clone(), latest);
                }
            }
            self.set_view(ViewRef::Global, &global, active);
        }
        if order.releases() {
            self.set_view(ViewRef::Release(t), &own, active);
        }
        self.set_view(
            ViewRef::Acquire(t),
            &before.views[&ViewRef::Acquire(t)].join(&own),
            active,
        );
        self.set_view(ViewRef::Thread(t), &own, active);
    }

    /// After an access at `pick`, which leaves the thread at `seen`: the new write if it `wrote`.
    pub(super) fn move_views(
        &mut self,
        access: &Access,
        [pick, seen]: [&Term; 2],
        wrote: &Term,
        active: &Term,
    ) {
        let (before, t, x) = (self.query.before, self.thread, access.location.resolve());
        let [release, own, acquire] = [ViewRef::Release, ViewRef::Thread, ViewRef::Acquire]
            .map(|view| &before.views[&view(t)]);
        let is_cas = matches!(access.operation, Operation::CompareSwap { .. });
        let failure = if is_cas {
            access.cas.failure.unwrap_or(access.order.without_release())
        } else {
            access.order
        };
        let by_outcome = |holds: fn(Order) -> bool| {
            wrote.choose(truth(holds(access.order)), truth(holds(failure)))
        };
        self.query
            .assert(&by_outcome(Order::picks_last).implies(pick.equals(&before.last(x))));
        let (mut own, mut acquire, mut release) =
            (own.clone().moved(x, pick), acquire.clone(), release.clone());
        let (is_store, is_plain) = (
            matches!(access.operation, Operation::Store(_)),
            access.order == Order::Plain,
        );
        let carried = (!is_store && !is_plain).then(|| self.view_of(x, pick));
        if let Some(carried) = &carried {
            (own, acquire) = (
                own.join(carried)
                    .or_else(&by_outcome(Order::acquires), &own),
                acquire.join(carried),
            );
        }
        if access.operation != Operation::Load {
            if access.order.releases() {
                release = own.clone();
            }
            let new = self
                .writes
                .last_mut()
                .expect("the access has added its write");
            new.carries = Some(carried.map_or(release.clone(), |carried| release.join(&carried)));
        }
        own = own.moved(x, seen);
        self.set_view(ViewRef::Acquire(t), &acquire.join(&own), active);
        self.set_view(ViewRef::Thread(t), &own, active);
        if is_plain {
            self.note_plain_access(x, is_store, active);
        }
    }

    /// No other view has seen a new plain read. After a plain write, every view has seen all.
    fn note_plain_access(&mut self, d: LocationId, is_store: bool, active: &Term) {
        let (t, reads) = (self.thread, self.state.reads.iter().copied());
        for read in reads.filter(|(x, reader)| *x == d && (is_store || *reader == t)) {
            let effect = &mut self
                .state
                .read_effects
                .entry(read)
                .or_insert([truth(false), truth(false)])[usize::from(is_store)];
            *effect = or([effect.clone(), active.clone()]);
            for (name, view) in &mut self.state.views {
                let has_seen = is_store || [ViewRef::Thread(t), ViewRef::Acquire(t)].contains(name);
                view.seen
                    .entry(read)
                    .and_modify(|seen| *seen = active.choose(truth(has_seen), seen.clone()));
            }
        }
    }

    /// The view that a write carries, whose writes become named.
    fn view_of(&mut self, x: LocationId, write: &Term) -> View {
        let before = self.query.before;
        let view = View {
            writes: before
                .outline
                .locations
                .keys()
                .map(|y| before.carried(x, write, y))
                .collect(),
            seen: before
                .reads
                .iter()
                .copied()
                .map(|read| (read, before.carried_seen(x, write, read)))
                .collect(),
        };
        for y in view.writes.keys().filter(|y| *y != x) {
            self.query.name_write(y, view.writes[y].clone());
        }
        view
    }

    fn set_view(&mut self, name: ViewRef, view: &View, active: &Term) {
        let mut chosen = view.or_else(active, &self.state.views[&name]);
        for write in &mut chosen.writes {
            *write = self.query.bind("view", "Int", write);
        }
        self.state.views.insert(name, chosen);
    }
}
