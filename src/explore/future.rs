//! What a thread may still do from each of its points.

use super::focus::Focus;
use crate::outline::{
    Edge, Footprint, IdVec, LocationId, Outline, PointId, ThreadId, Uses, VariableId,
};

/// All that may happen from a point on.
#[derive(Clone, PartialEq, Eq)]
pub struct Future {
    /// By variable, whether its present value may be used or looked at.
    pub live: IdVec<VariableId, bool>,
    /// By location.
    pub uses: IdVec<LocationId, Uses>,
    /// Whether the thread may yet pass its view on in a releasing write.
    pub releases: bool,
}

impl Future {
    /// The future of every point.
    pub fn of_points(outline: &Outline, focus: &Focus) -> IdVec<PointId, Future> {
        let mut futures: IdVec<PointId, _> =
            vec![Future::empty(outline); outline.points.len()].into();
        for (future, variables) in futures.iter_mut().zip(&focus.variables) {
            variables.iter().for_each(|id| future.live[*id] = true);
        }
        let edges: Vec<(Edge, Footprint)> = (outline.threads.iter())
            .flat_map(|thread| thread.edges())
            .map(|edge| {
                let footprint = Footprint::of_transfer(outline, &edge.transfer);
                (edge, footprint)
            })
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (edge, footprint) in edges.iter().rev() {
                let mut grown = futures[edge.to].before(footprint);
                grown.include(&futures[edge.from]);
                changed |= grown != futures[edge.from];
                futures[edge.from] = grown;
            }
        }
        futures
    }

    /// All that threads standing at `points` may do.
    pub fn joint(futures: &IdVec<PointId, Future>, points: &IdVec<ThreadId, PointId>) -> Future {
        let points = &points.raw;
        let mut joint = futures[points[0]].clone();
        points[1..].iter().for_each(|p| joint.include(&futures[*p]));
        joint
    }

    fn empty(outline: &Outline) -> Future {
        Future {
            live: vec![false; outline.variables.len()].into(),
            uses: vec![Uses::default(); outline.locations.len()].into(),
            releases: false,
        }
    }

    /// The future one edge earlier.
    fn before(&self, edge: &Footprint) -> Future {
        let mut future = self.clone();
        edge.overwritten
            .iter()
            .for_each(|id| future.live[*id] = false);
        edge.used.iter().for_each(|id| future.live[*id] = true);
        for &(x, uses) in &edge.locations {
            future.uses[x] = future.uses[x] | uses;
            future.releases |= uses.contains(Uses::RELEASES);
        }
        future
    }

    fn include(&mut self, other: &Future) {
        for (own, live) in self.live.iter_mut().zip(&other.live) {
            *own |= live;
        }
        for (own, uses) in self.uses.iter_mut().zip(&other.uses) {
            *own = *own | *uses;
        }
        self.releases |= other.releases;
    }
}
