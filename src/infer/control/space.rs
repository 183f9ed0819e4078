//! The control states of a program, and the moves between them.
//!
//! A control state gives each thread a phase. It is a number, with one digit for each thread.

use crate::infer::ghost::{Case, Phases};
use crate::outline::{CommandId, Expr, IdVec, Outline, PointId, ThreadId};

/// A set of control states.
pub use fixedbitset::FixedBitSet as ControlSet;

/// The most control states that are worth a search.
const MAX_CONTROL_STATES: usize = 1 << 14;

/// Every thread is in its first phase.
pub const START: usize = 0;

/// One command, and one way through the tests that follow it.
pub struct Move {
    pub thread: ThreadId,
    /// Where the command stands.
    pub point: PointId,
    pub command: CommandId,
    pub from: Case,
    pub to: Case,
}

/// Every combination of phases, whether or not an execution gets there.
pub struct ControlSpace {
    pub phases: IdVec<ThreadId, Phases>,
    pub moves: Vec<Move>,
    pub size: usize,
    /// By thread, the value of its digit.
    strides: IdVec<ThreadId, usize>,
    /// By thread and phase.
    with_phase: IdVec<ThreadId, Vec<ControlSet>>,
}

impl ControlSpace {
    /// `None` if there are too many control states.
    pub fn of(outline: &Outline) -> Option<ControlSpace> {
        let threads = || outline.threads.keys();
        let phases: IdVec<ThreadId, Phases> = threads().map(|t| Phases::of(outline, t)).collect();
        let (mut strides, mut size) = (IdVec::new(), 1usize);
        for own in &phases {
            strides.push(size);
            size = (size.checked_mul(own.count)).filter(|size| *size <= MAX_CONTROL_STATES)?;
        }
        let mut space = ControlSpace {
            moves: threads().flat_map(|t| moves_of(t, &phases[t])).collect(),
            with_phase: IdVec::new(),
            phases,
            size,
            strides,
        };
        for thread in threads() {
            let mut sets = vec![space.none(); space.phases[thread].count];
            (0..size).for_each(|control| sets[space.phase(control, thread)].insert(control));
            space.with_phase.push(sets);
        }
        Some(space)
    }

    /// The empty set.
    pub fn none(&self) -> ControlSet {
        ControlSet::with_capacity(self.size)
    }

    /// The set of all control states.
    pub fn all(&self) -> ControlSet {
        let mut all = self.none();
        all.insert_range(..);
        all
    }

    /// The phase of `thread` in a control state.
    pub fn phase(&self, control: usize, thread: ThreadId) -> usize {
        control / self.strides[thread] % self.phases[thread].count
    }

    /// The control states in which `thread` is in `phase`.
    pub fn with_phase(&self, thread: ThreadId, phase: usize) -> &ControlSet {
        &self.with_phase[thread][phase]
    }

    /// By thread, the point at which it enters its phase in a control state.
    pub fn points(&self, control: usize) -> Vec<PointId> {
        let threads = self.phases.iter_enumerated();
        threads
            .map(|(thread, own)| own.stops[self.phase(control, thread)])
            .collect()
    }

    /// The control state that the move with this index leads to, from one that it starts in.
    pub fn after(&self, index: usize, control: usize) -> usize {
        let step = &self.moves[index];
        let stride = self.strides[step.thread];
        control - step.from.phase * stride + step.to.phase * stride
    }

    /// The control states from which a move leads to one of `targets`.
    pub fn before(&self, step: &Move, targets: &ControlSet) -> ControlSet {
        let (stride, mut sources) = (self.strides[step.thread], self.none());
        for target in (targets & self.with_phase(step.thread, step.to.phase)).ones() {
            sources.insert(target - step.to.phase * stride + step.from.phase * stride);
        }
        sources
    }

    /// Each way for threads to stand at `points`: its control states, and the tests that hold then.
    pub fn cases_at(&self, outline: &Outline, points: &[PointId]) -> Vec<(ControlSet, Vec<Expr>)> {
        let mut all = vec![(self.all(), Vec::new())];
        for point in points {
            let thread = outline.points[*point].thread;
            let cases = self.phases[thread].cases_at(*point);
            let narrow = |(controls, tests): &(ControlSet, Vec<Expr>)| {
                Vec::from_iter(cases.iter().map(|case| {
                    let controls = controls & self.with_phase(thread, case.phase);
                    (controls, [&tests[..], &case.tests].concat())
                }))
            };
            all = all.iter().flat_map(narrow).collect();
        }
        all
    }
}

fn moves_of(thread: ThreadId, phases: &Phases) -> Vec<Move> {
    let mut moves = Vec::new();
    for (point, command, outcomes) in phases.commands() {
        for from in phases.cases_at(point) {
            moves.extend(outcomes.iter().map(|to| Move {
                thread,
                point,
                command,
                from: from.clone(),
                to: to.clone(),
            }));
        }
    }
    moves
}
