//! What a thread may still do from each of its points: a backward data-flow analysis.
//!
//! For variables this is live-variable analysis, where the caller's focus counts as a use. For
//! locations it is the union of the footprints of all edges that the thread can still reach.

use super::focus::Focus;
use super::id_set::IdSet;
use crate::outline::{
    Footprint, IdSlice, IdVec, LocationId, Outline, PointId, Thread, ThreadId, Uses, VariableId,
    ViewRef,
};

/// All that may happen from a point on. It may say too much, but never too little.
#[derive(Clone)]
pub struct Future {
    /// The variables whose present value may be used or looked at.
    pub live_variables: IdSet<VariableId>,
    pub uses: IdVec<LocationId, Uses>,
    /// Whether a write may yet pass on the thread's view of every location.
    pub may_release: bool,
    /// Whether a fence may yet move the thread's views.
    pub may_fence: bool,
}

/// The future of every point of an outline.
pub struct Futures(IdVec<PointId, Future>);

impl Futures {
    /// The least solution, found by round-robin iteration.
    pub fn analyse(outline: &Outline, focus: &Focus) -> Futures {
        let only_looked_at = |variables: &IdSet<VariableId>| Future {
            live_variables: variables.clone(),
            uses: vec![Uses::empty(); outline.locations.len()].into(),
            may_release: false,
            may_fence: false,
        };
        let mut futures: IdVec<PointId, _> =
            focus.variables_at.iter().map(only_looked_at).collect();
        let edges = outline.threads.iter().flat_map(Thread::edges);
        let edges: Vec<_> = edges
            .map(|edge| (Footprint::of_transfer(outline, &edge.transfer), edge))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Facts flow backwards, so in this order code without loops settles in one round.
            for (footprint, edge) in edges.iter().rev() {
                let along_edge = futures[edge.to].before_step(footprint);
                if !futures[edge.from].includes(&along_edge) {
                    futures[edge.from].union_with(&along_edge);
                    changed = true;
                }
            }
        }
        Futures(futures)
    }

    /// All that a thread standing at `point` may do.
    pub fn of_point(&self, point: PointId) -> &Future {
        &self.0[point]
    }

    /// All that any of the threads standing at `points` may do.
    ///
    /// A variable that is live for no thread is dead in every interleaving: each thread assigns it
    /// before using it, and another's assignment in between only replaces the value once more.
    pub fn of_all_threads(&self, points: &IdSlice<ThreadId, PointId>) -> Future {
        let mut futures = points.iter().map(|point| self.of_point(*point));
        let mut joint = futures.next().expect("an outline has a thread").clone();
        futures.for_each(|future| joint.union_with(future));
        joint
    }
}

impl Future {
    /// Whether some step may still access `x`.
    pub fn may_access(&self, x: LocationId) -> bool {
        !self.uses[x].is_empty()
    }

    /// The transfer function: the future one step earlier.
    fn before_step(&self, step: &Footprint) -> Future {
        let Footprint {
            used,
            // An assignment on only some paths leaves the earlier value live.
            assigned: _,
            overwritten,
            locations,
            views,
            has_fence,
        } = step;
        let mut future = self.clone();
        future.may_fence |= has_fence;
        for variable in overwritten {
            future.live_variables.remove(*variable);
        }
        future.live_variables.extend(used.iter().copied());
        for &(x, uses) in locations {
            future.uses[x] |= uses;
            future.may_release |= uses.contains(Uses::RELEASES);
        }
        for entry in views {
            match entry.view {
                // What becomes of these views follows from `uses`, `may_release` and `may_fence`.
                ViewRef::Thread(_)
                | ViewRef::Acquire(_)
                | ViewRef::Release(_)
                | ViewRef::Global
                | ViewRef::Write(_) => {}
            }
        }
        future
    }

    fn includes(&self, other: &Future) -> bool {
        let mut uses = self.uses.iter().zip(&other.uses);
        other.live_variables.is_subset(&self.live_variables)
            && uses.all(|(own, others)| own.contains(*others))
            && (self.may_release || !other.may_release)
            && (self.may_fence || !other.may_fence)
    }

    fn union_with(&mut self, other: &Future) {
        self.live_variables.union_with(&other.live_variables);
        for (own, others) in self.uses.iter_mut().zip(&other.uses) {
            *own |= *others;
        }
        self.may_release |= other.may_release;
        self.may_fence |= other.may_fence;
    }
}
