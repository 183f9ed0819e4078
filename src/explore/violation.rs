//! The claims of an outline that an execution can break.

use super::{Configuration, Trace};
use crate::outline::{Assertion, Outline, PointId};
use crate::span::Span;

/// A claim of the outline that a configuration can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Broken {
    Post,
    /// An index into [`Outline::exclusions`].
    Exclusion(usize),
    Invariant,
    Assertion(PointId),
}

/// A broken claim, and a shortest execution that breaks it.
#[derive(Clone, Debug)]
pub struct Violation {
    pub broken: Broken,
    pub trace: Trace,
}

impl Broken {
    /// Whether the claim is about the program, and not a step in its proof.
    pub fn is_specification(self) -> bool {
        match self {
            Broken::Post | Broken::Exclusion(_) => true,
            Broken::Invariant | Broken::Assertion(_) => false,
        }
    }

    /// Where the claim is written.
    pub fn span(self, outline: &Outline) -> Span {
        match self {
            Broken::Post => outline.post.span,
            Broken::Exclusion(index) => outline.exclusions[index].span,
            Broken::Invariant => outline.invariant.span,
            Broken::Assertion(point) => outline.points[point].assertion.span,
        }
    }
}

impl Configuration {
    /// Every claim that is false here, the specification first.
    pub(super) fn broken_claims(&self, outline: &Outline) -> Vec<Broken> {
        let mut broken = self.broken_specification(outline);
        if self.falsifies(&outline.invariant) {
            broken.push(Broken::Invariant);
        }
        for &point in &self.points {
            if self.falsifies(&outline.points[point].assertion) {
                broken.push(Broken::Assertion(point));
            }
        }
        broken
    }

    /// Those of `post` and the `exclusive` declarations that are false here.
    pub(super) fn broken_specification(&self, outline: &Outline) -> Vec<Broken> {
        let mut broken = Vec::new();
        if self.is_final(outline) && self.falsifies(&outline.post) {
            broken.push(Broken::Post);
        }
        let is_occupied = |point: &PointId| self.is_at(outline, *point);
        for (index, exclusion) in outline.exclusions.iter().enumerate() {
            if exclusion.points.iter().all(is_occupied) {
                broken.push(Broken::Exclusion(index));
            }
        }
        broken
    }

    fn falsifies(&self, assertion: &Assertion) -> bool {
        !self.state.holds(&assertion.formula)
    }
}
