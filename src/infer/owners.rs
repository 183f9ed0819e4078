//! Which threads a formula is about.

use crate::outline::{Expr, Footprint, IdVec, Outline, Role, ThreadId, VariableId, WriteTest};

/// A set of threads. Two may share a bit, which does no harm, since such sets only rank guesses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Threads(u64);

/// By variable, the thread whose register it is.
pub struct Owners(IdVec<VariableId, Threads>);

impl Threads {
    pub fn only(thread: ThreadId) -> Threads {
        Threads(1 << (thread.index() % 64))
    }

    pub fn union(self, other: Threads) -> Threads {
        Threads(self.0 | other.0)
    }

    pub fn contains(self, thread: ThreadId) -> bool {
        self.0 & Threads::only(thread).0 != 0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// How many of these are not in `other`.
    pub fn count_outside(self, other: Threads) -> u32 {
        (self.0 & !other.0).count_ones()
    }
}

impl Owners {
    pub fn of(outline: &Outline) -> Owners {
        let mut owners =
            IdVec::<VariableId, _>::from(vec![Threads::default(); outline.variables.len()]);
        for command in &outline.commands {
            for id in Footprint::of_command(command).assigned {
                if outline.variables[id].role == Role::Register {
                    owners[id] = Threads::only(command.thread);
                }
            }
        }
        Owners(owners)
    }

    /// The threads whose registers or views `formula` mentions.
    pub fn threads_in(&self, formula: &Expr) -> Threads {
        let mut threads = Threads::default();
        formula.walk(&mut |part| {
            let view = match part {
                Expr::Variable(id) => return threads = threads.union(self.0[*id]),
                Expr::Memory(observation, _) => observation.parts().view,
                Expr::Write(WriteTest::Visible(view) | WriteTest::Reached(view), _) => Some(*view),
                _ => None,
            };
            let owner = view.and_then(|view| view.owner());
            threads = owner.map_or(threads, |thread| threads.union(Threads::only(thread)));
        });
        threads
    }
}
