//! Plain locations, and when an access to one does not race.

use super::{
    Action, CommandId, Expr, Fold, Indices, LocationId, Observation, Operation, Operator, Order,
    Outline, PointId, Ranged, Slot, Thread, ThreadId, Transfer, ViewRef, in_range,
};
use std::collections::BTreeSet;

impl Outline {
    pub fn plain_locations(&self) -> impl Iterator<Item = LocationId> {
        self.locations
            .keys()
            .filter(|x| self.locations[*x].is_plain)
    }

    /// Each plain location with each thread whose text reads it.
    pub fn plain_readers(&self) -> BTreeSet<(LocationId, ThreadId)> {
        let mut readers = BTreeSet::new();
        for command in &self.commands {
            let reads = command
                .accesses()
                .filter(|one| one.order == Order::Plain && one.operation == Operation::Load);
            readers.extend(reads.map(|read| (read.location.resolve(), command.thread)));
        }
        readers
    }

    /// Each command that may make a plain access, after the point before it.
    pub fn steps_with_plain_access(&self) -> impl Iterator<Item = (PointId, CommandId)> {
        let threads = self.threads.iter().filter(|_| self.model.is_rc11());
        threads
            .flat_map(Thread::edges)
            .filter_map(|edge| match edge.transfer {
                Transfer::Run(id)
                    if self.commands[id]
                        .accesses()
                        .any(|access| access.order == Order::Plain) =>
                {
                    Some((edge.from, id))
                }
                _ => None,
            })
    }

    /// `owns(view, d)` at `indices`, for an outline in which just `readers` read `d`.
    pub fn ownership(
        &self,
        view: ViewRef,
        d: LocationId,
        indices: &Indices,
        readers: impl Iterator<Item = ThreadId>,
    ) -> Expr {
        let observe =
            |indices: &Indices, observation| indices.select(Expr::Memory(observation, Vec::new()));
        let seen = readers.map(|reader| {
            let seen = Observation::Seen(d.into(), view, reader);
            let Some(family) = &self.threads[reader].family else {
                return observe(indices, seen);
            };
            let inside = indices
                .map(|_, index| index.shifted(1))
                .with(Slot::Reader, Some(Expr::Bound(0)));
            Ranged::forall("reader", Some(family.range.clone()), observe(&inside, seen))
        });
        Expr::all(
            [observe(indices, Observation::Latest(d.into(), view))]
                .into_iter()
                .chain(seen),
        )
    }

    /// Holds of just those states from which the command makes no racing access.
    pub fn race_condition(&self, id: CommandId) -> Expr {
        let command = &self.commands[id];
        let (view, member) = (
            ViewRef::Thread(command.thread),
            self.member_of(command.thread),
        );
        let needs = |action: &Action| match action {
            Action::Access(access) if access.order == Order::Plain => {
                let d = access.location.resolve();
                let indices = Indices::default()
                    .with(Slot::Location, access.indices.location.clone())
                    .with(Slot::View, member.clone());
                // A read need not come after other reads.
                let readers = self
                    .plain_readers()
                    .into_iter()
                    .filter(|(read, _)| *read == d && access.operation != Operation::Load);
                self.ownership(view, d, &indices, readers.map(|(_, reader)| reader))
            }
            _ => Expr::Bool(true),
        };
        let condition = self.needed_before(
            command.thread,
            &Vec::from_iter(&command.actions),
            &needs,
            &|_| true,
        );
        match command.waits_for() {
            Some(guard) => guard.clone().implies(condition),
            None => condition,
        }
    }

    /// Makes `seen(V, d, t)` true wherever the text of `t` never reads `d`.
    pub(super) fn drop_reads_never_made(&mut self) {
        let readers = self.plain_readers();
        let at_points = self.points.iter_mut().map(|point| &mut point.assertion);
        for assertion in at_points.chain([&mut self.pre, &mut self.post, &mut self.invariant]) {
            assertion.formula = without_other_readers(&assertion.formula, &readers);
        }
    }
}

fn without_other_readers(formula: &Expr, readers: &BTreeSet<(LocationId, ThreadId)>) -> Expr {
    match formula {
        _ if is_about_other_reader(formula, readers) => Expr::Bool(true),
        Expr::And(parts) => Expr::all(
            parts
                .iter()
                .map(|part| without_other_readers(part, readers)),
        ),
        // The loader asks whether a computed reader is a member, which its quantifier may have said.
        Expr::Ranged(ranged) => match (&ranged.range, without_other_readers(&ranged.body, readers))
        {
            (Some(range), Expr::Binary(Operator::Implies, guard, seen))
                if *guard
                    == in_range(&range.each_ref().map(|end| end.shifted(1)), &Expr::Bound(0)) =>
            {
                Ranged {
                    body: *seen,
                    ..(**ranged).clone()
                }
                .into()
            }
            (_, body) => Ranged {
                body,
                ..(**ranged).clone()
            }
            .into(),
        },
        _ => formula.map_children(|child| without_other_readers(child, readers)),
    }
}

/// Whether `formula` is such a `seen`, bare or as the loader wraps it for a computed thread.
fn is_about_other_reader(formula: &Expr, readers: &BTreeSet<(LocationId, ThreadId)>) -> bool {
    match formula {
        Expr::Memory(Observation::Seen(d, _, t), _) => !readers.contains(&(d.resolve(), *t)),
        Expr::Indexed(_, parts) => is_about_other_reader(&parts[1], readers),
        Expr::Binary(Operator::Implies, _, seen) if seen.is_parametric() => {
            is_about_other_reader(seen, readers)
        }
        Expr::Ranged(ranged) if ranged.fold == Fold::Forall => {
            is_about_other_reader(&ranged.body, readers)
        }
        _ => false,
    }
}
