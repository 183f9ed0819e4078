//! Plain locations, and when an access to one does not race.

use super::{
    Action, CommandId, Expr, LocationId, Observation, Operation, Operator, Order, Outline, PointId,
    Thread, ThreadId, Transfer, ViewRef,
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

    /// `owns(view, d)`.
    pub fn ownership(&self, view: ViewRef, d: LocationId) -> Expr {
        let readers = self
            .plain_readers()
            .into_iter()
            .filter(|(read, _)| *read == d);
        let seen = readers.map(|(_, reader)| Observation::Seen(d.into(), view, reader));
        let all = [Observation::Latest(d.into(), view)]
            .into_iter()
            .chain(seen);
        Expr::all(all.map(|observation| Expr::Memory(observation, Vec::new())))
    }

    /// Holds of just those states from which the command makes no racing access.
    pub fn race_condition(&self, id: CommandId) -> Expr {
        let command = &self.commands[id];
        let condition = self.race_condition_of(
            ViewRef::Thread(command.thread),
            &Vec::from_iter(&command.actions),
        );
        match command.waits_for() {
            Some(guard) => if_then(guard.clone(), condition),
            None => condition,
        }
    }

    /// A weakest precondition, which ends at an access, since no path has a second.
    fn race_condition_of(&self, view: ViewRef, actions: &[&Action]) -> Expr {
        let Some((first, rest)) = actions.split_first() else {
            return Expr::Bool(true);
        };
        match first {
            Action::Assign(pairs) => self.race_condition_of(view, rest).substitute(&mut |id| {
                let assigned = pairs.iter().find(|(target, _)| *target == id);
                assigned.map_or(Expr::Variable(id), |(_, value)| value.clone())
            }),
            Action::Access(access) if access.order == Order::Plain => match access.operation {
                Operation::Load => {
                    Expr::Memory(Observation::Latest(access.location, view), Vec::new())
                }
                _ => self.ownership(view, access.location.resolve()),
            },
            Action::Access(_) | Action::Fence(_) => Expr::Bool(true),
            Action::If(test, then, otherwise) => {
                let [yes, no] = [then, otherwise].map(|branch| {
                    self.race_condition_of(
                        view,
                        &Vec::from_iter(branch.iter().chain(rest.iter().copied())),
                    )
                });
                Expr::all([
                    if_then(test.clone(), yes),
                    if_then(test.clone().negated(), no),
                ])
            }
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

fn if_then(test: Expr, condition: Expr) -> Expr {
    match condition {
        Expr::Bool(true) => condition,
        _ => Expr::binary(Operator::Implies, test, condition),
    }
}

fn without_other_readers(formula: &Expr, readers: &BTreeSet<(LocationId, ThreadId)>) -> Expr {
    match formula {
        Expr::Memory(Observation::Seen(d, _, t), _) if !readers.contains(&(d.resolve(), *t)) => {
            Expr::Bool(true)
        }
        Expr::And(parts) => Expr::all(
            parts
                .iter()
                .map(|part| without_other_readers(part, readers)),
        ),
        _ => formula.map_children(|child| without_other_readers(child, readers)),
    }
}
