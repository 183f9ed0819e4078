//! Where `seq_cst` keeps its strength.
//!
//! An interleaving orders `seq_cst` events along program order and reads-from, and RC11 need not.
//! So "pick the last write, and share a view between fences" would prove false theorems. It is used
//! only in programs where it is exact. Elsewhere `seq_cst` just acquires and releases.

use super::{
    Action, Command, Event, IdVec, LocationId, Model, Order, Outline, PointId, Thread, ThreadId,
    Transfer,
};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use std::collections::BTreeSet;

/// A read whose write is not yet passed on with synchronisation, and the command that made it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PendingRead {
    is_acquired: bool,
    span: Span,
}

/// A read of another thread's write, and a later write, with no acquire and then release between.
struct Relay {
    read: Span,
    write: Span,
}

impl Outline {
    /// Replaces each `seq_cst` that cannot keep its strength.
    pub fn weaken_seq_cst(&mut self) {
        let is_sequential: IdVec<LocationId, bool> = self
            .locations
            .keys()
            .map(|x| self.why_not_sequential(x).is_none())
            .collect();
        let is_ordered = self.why_not_ordered().is_none();
        for command in &mut self.commands {
            weaken(&mut command.actions, &|x| {
                x.map_or(is_ordered, |x| is_sequential[x])
            });
        }
    }

    /// Whether some execution of the program may be one that RC11 forbids.
    pub fn is_weakened(&self) -> bool {
        self.model.is_rc11()
            && self
                .events()
                .any(|(_, event)| *event.order() == Order::WeakenedSeqCst)
    }

    /// One for each location whose accesses are weakened, and one for the fences.
    pub fn weakening_warnings(&self) -> Vec<Diagnostic> {
        let mut reported = BTreeSet::new();
        let weakened = self
            .events()
            .filter(|(_, event)| *event.order() == Order::WeakenedSeqCst);
        let warn =
            |(command, event): (&Command, Event<()>)| {
                let warning = |message| Diagnostic::warning(command.span, message);
                let warning = match event.location() {
                    Some(x) => {
                        let (cause, what) = self.why_not_sequential(x)?;
                        let name = &self.locations[x].name;
                        warning(format!(
                            "the `seq_cst` accesses to `{name}` count only as release and acquire"
                        ))
                        .label(cause, what)
                    }
                    None => {
                        let Relay { read, write } = self.why_not_ordered()?;
                        warning("each `fence^SC` counts only as `fence^RA`".into())
                            .label(read, "what this reads from another thread")
                            .label(
                                write,
                                "is followed by this write, with no acquire and then release",
                            )
                    }
                };
                Some(warning.help(
                    "a theorem still holds of RC11, but a proof that needs `seq_cst` is lost",
                ))
            };
        weakened
            .filter(|(_, event)| reported.insert(event.location()))
            .filter_map(warn)
            .collect()
    }

    /// Every event that some command can make.
    fn events(&self) -> impl Iterator<Item = (&Command, Event<()>)> {
        self.commands.iter().flat_map(|command| {
            events_of(command)
                .into_iter()
                .map(move |event| (command, event))
        })
    }

    fn why_not_sequential(&self, x: LocationId) -> Option<(Span, &'static str)> {
        self.events().find_map(|(command, event)| {
            let order = *event.order();
            let is_relaxed = match event {
                Event::Read { .. } | Event::Write { .. } => order == Order::Relaxed,
                Event::Update { .. } => !(order.acquires() && order.releases()),
                Event::Fence { .. } => false,
            };
            if event.location() == Some(x) && !order.is_seq_cst() {
                Some((command.span, "since this access to it is not `seq_cst`"))
            } else {
                is_relaxed.then_some((command.span, "since the program has this relaxed access"))
            }
        })
    }

    fn why_not_ordered(&self) -> Option<Relay> {
        if self.model == Model::Rc11Strong
            || self.threads.len() <= 2 && self.families().next().is_none()
        {
            return None;
        }
        self.threads
            .iter_enumerated()
            .find_map(|(t, thread)| self.find_relay(t, thread))
    }

    /// A forward data-flow analysis. Only the read itself or a fence acquires, and only a fence or the
    /// write itself releases, since another access of that order gives this pair no happens-before.
    fn find_relay(&self, t: ThreadId, thread: &Thread) -> Option<Relay> {
        let of_others = self.events().filter(|(command, event)| {
            (command.thread != t || thread.family.is_some()) && event.value_written().is_some()
        });
        let foreign: BTreeSet<_> = of_others
            .filter_map(|(_, event)| event.location())
            .collect();
        let mut pending: IdVec<PointId, BTreeSet<PendingRead>> =
            vec![BTreeSet::new(); self.points.len()].into();
        let (edges, mut has_grown) = (thread.edges(), true);
        while std::mem::take(&mut has_grown) {
            for edge in &edges {
                let mut reads = pending[edge.from].clone();
                if let Transfer::Run(id) = edge.transfer {
                    reads = match pending_after(&self.commands[id], reads, &foreign) {
                        Ok(reads) => reads,
                        Err(relay) => return Some(relay),
                    };
                }
                has_grown |= !reads.is_subset(&pending[edge.to]);
                pending[edge.to].extend(reads);
            }
        }
        None
    }
}

fn events_of(command: &Command) -> Vec<Event<()>> {
    let events = command
        .all_actions()
        .into_iter()
        .flat_map(|action| match action {
            Action::Access(access) => access.events().collect(),
            Action::Fence(order) => vec![Event::Fence { order: *order }],
            Action::Assign(_) | Action::If(..) => Vec::new(),
        });
    events.collect()
}

/// The reads that may be pending after `command`, unless it completes a relay.
fn pending_after(
    command: &Command,
    mut reads: BTreeSet<PendingRead>,
    foreign: &BTreeSet<LocationId>,
) -> Result<BTreeSet<PendingRead>, Relay> {
    // A fence under an `if` may not run, so it settles nothing.
    let fence = command.actions.iter().find_map(|action| match action {
        Action::Fence(order) => Some(*order),
        _ => None,
    });
    if let Some(order) = fence {
        let acquired = reads.into_iter().map(|read| PendingRead {
            is_acquired: read.is_acquired || order.acquires(),
            ..read
        });
        return Ok(acquired
            .filter(|read| !(read.is_acquired && order.releases()))
            .collect());
    }
    let earlier = reads.clone();
    for event in events_of(command)
        .iter()
        .filter(|event| *event.order() != Order::Plain)
    {
        let (order, span) = (*event.order(), command.span);
        let unsynchronised = earlier
            .iter()
            .find(|read| !(read.is_acquired && order.releases()));
        if let (Some(()), Some(read)) = (event.value_written(), unsynchronised) {
            return Err(Relay {
                read: read.span,
                write: span,
            });
        }
        if event.value_read().is_some() && event.location().is_some_and(|x| foreign.contains(&x)) {
            reads.insert(PendingRead {
                is_acquired: order.acquires(),
                span,
            });
        }
    }
    Ok(reads)
}

/// `is_exact` is asked of a location, or of none for the fences.
fn weaken(actions: &mut [Action], is_exact: &impl Fn(Option<LocationId>) -> bool) {
    for action in actions {
        let (location, orders) = match action {
            Action::Access(access) => (
                Some(access.location.resolve()),
                [Some(&mut access.order), access.cas.failure.as_mut()],
            ),
            Action::Fence(order) => (None, [Some(order), None]),
            Action::If(_, then, otherwise) => {
                weaken(then, is_exact);
                weaken(otherwise, is_exact);
                continue;
            }
            Action::Assign(_) => continue,
        };
        for order in orders
            .into_iter()
            .flatten()
            .filter(|order| order.is_seq_cst() && !is_exact(location))
        {
            *order = Order::WeakenedSeqCst;
        }
    }
}
