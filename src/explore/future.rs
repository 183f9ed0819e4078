//! What a thread may still do from each of its points.

use super::focus::Focus;
use crate::outline::{
    Access, AccessKind, Action, Edge, Expr, LocationId, Outline, PointId, Transfer, VariableId,
};

/// A set of ways to use one location.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses(u8);

impl Uses {
    /// Reads a value, alone or in an update.
    pub const READS: Uses = Uses(1);
    /// Reads without writing, which is the only use for a covered write.
    pub const ONLY_READS: Uses = Uses(2);
    pub const ACQUIRES: Uses = Uses(4);
    pub const WRITES: Uses = Uses(8);
    pub const RELEASES: Uses = Uses(16);

    fn of(kind: &AccessKind) -> Uses {
        let read = Uses::READS | Uses::ONLY_READS;
        let update = Uses::READS | Uses::ACQUIRES | Uses::WRITES | Uses::RELEASES;
        match kind {
            AccessKind::Read { acquire: false } => read,
            AccessKind::Read { acquire: true } => read | Uses::ACQUIRES,
            AccessKind::Write { release: false, .. } => Uses::WRITES,
            AccessKind::Write { release: true, .. } => Uses::WRITES | Uses::RELEASES,
            AccessKind::Swap(_) | AccessKind::FetchAdd(_) => update,
            AccessKind::CompareSwap { .. } => update | read,
        }
    }

    /// Whether the set has the given use.
    pub fn has(self, one: Uses) -> bool {
        self.0 & one.0 != 0
    }

    /// Whether the location is accessed at all.
    pub fn any(self) -> bool {
        self.0 != 0
    }
}

impl std::ops::BitOr for Uses {
    type Output = Uses;

    fn bitor(self, other: Uses) -> Uses {
        Uses(self.0 | other.0)
    }
}

/// What one edge may touch.
#[derive(Default)]
pub struct Footprint {
    /// The variables whose earlier value it may use.
    pub used: Vec<VariableId>,
    /// The variables that it may assign.
    pub assigned: Vec<VariableId>,
    /// The variables that it assigns on every path.
    overwritten: Vec<VariableId>,
    pub accesses: Vec<(LocationId, Uses)>,
}

impl Footprint {
    /// The footprint of an edge that does `transfer`.
    pub fn of(outline: &Outline, transfer: &Transfer) -> Footprint {
        let mut footprint = Footprint::default();
        match transfer {
            Transfer::Enter => {}
            Transfer::Assume(test) => footprint.evaluate(&test.condition),
            Transfer::Run(id) => {
                let command = &outline.commands[*id];
                command.guard.iter().for_each(|b| footprint.evaluate(b));
                footprint.perform(&command.actions);
            }
        }
        footprint
    }

    fn perform(&mut self, actions: &[Action]) {
        for action in actions {
            match action {
                Action::Assign(pairs) => {
                    pairs.iter().for_each(|(_, value)| self.evaluate(value));
                    pairs.iter().for_each(|(target, _)| self.assign(*target));
                }
                Action::Access(access) => self.access(access),
                Action::If(condition, then, otherwise) => {
                    self.evaluate(condition);
                    let before = self.overwritten.clone();
                    self.perform(then);
                    let by_then = std::mem::replace(&mut self.overwritten, before);
                    self.perform(otherwise);
                    self.overwritten
                        .retain(|variable| by_then.contains(variable));
                }
            }
        }
    }

    fn access(&mut self, access: &Access) {
        access.kind.map_operands(|operand| {
            self.evaluate(operand);
            operand.clone()
        });
        access.target.iter().for_each(|target| self.assign(*target));
        self.accesses
            .push((access.location, Uses::of(&access.kind)));
    }

    fn evaluate(&mut self, expr: &Expr) {
        expr.walk(&mut |part| match part {
            Expr::Variable(id) if !self.overwritten.contains(id) => self.used.push(*id),
            _ => {}
        });
    }

    fn assign(&mut self, target: VariableId) {
        self.assigned.push(target);
        self.overwritten.push(target);
    }
}

/// All that may happen from a point on.
#[derive(Clone, PartialEq, Eq)]
pub struct Future {
    /// By variable, whether its present value may be used or looked at.
    pub live: Vec<bool>,
    /// By location.
    pub uses: Vec<Uses>,
    /// Whether the thread may yet pass its view on in a releasing write.
    pub releases: bool,
}

impl Future {
    /// The future of every point.
    pub fn of_points(outline: &Outline, focus: &Focus) -> Vec<Future> {
        let mut futures = vec![Future::empty(outline); outline.points.len()];
        for (future, variables) in futures.iter_mut().zip(&focus.variables) {
            variables.iter().for_each(|id| future.live[*id] = true);
        }
        let edges: Vec<(Edge, Footprint)> = (outline.threads.iter())
            .flat_map(|thread| thread.edges())
            .map(|edge| {
                let footprint = Footprint::of(outline, &edge.transfer);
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
    pub fn joint(futures: &[Future], points: &[PointId]) -> Future {
        let mut joint = futures[points[0]].clone();
        points[1..].iter().for_each(|p| joint.include(&futures[*p]));
        joint
    }

    fn empty(outline: &Outline) -> Future {
        Future {
            live: vec![false; outline.variables.len()],
            uses: vec![Uses::default(); outline.locations.len()],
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
        for &(x, uses) in &edge.accesses {
            future.uses[x] = future.uses[x] | uses;
            future.releases |= uses.has(Uses::RELEASES);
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
