//! The claims of an outline that an execution can break.

use super::{Configuration, Trace};
use crate::outline::{Assertion, AssertionRef, CommandId, Expr, Outline, PointId};
use crate::span::Span;

/// A claim of the outline that a configuration can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Broken {
    Post,
    /// An index into [`Outline::exclusions`].
    Exclusion(usize),
    /// The command is about to make a racing access.
    Race(CommandId),
    /// A command or test is about to index out of bounds. This is an index into [`Outline::bounds`].
    Bounds(usize),
    Invariant,
    Assertion(PointId),
}

/// A broken claim, and a shortest execution that breaks it.
#[derive(Clone, Debug)]
pub struct Violation {
    pub broken: Broken,
    pub trace: Trace,
}

/// Each command with a plain access, after its point and before the condition that it does not race.
pub(super) struct RaceConditions(Vec<(PointId, CommandId, Expr)>);

impl RaceConditions {
    pub fn of(outline: &Outline) -> RaceConditions {
        let each = outline.steps_with_plain_access().map(|(at, command)| {
            (
                at,
                command,
                outline.formula(AssertionRef::RaceFree(command)),
            )
        });
        RaceConditions(each.collect())
    }
}

impl Broken {
    /// Whether the claim is about the program, and not a step in its proof.
    pub fn is_specification(self) -> bool {
        match self {
            Broken::Post | Broken::Exclusion(_) | Broken::Race(_) | Broken::Bounds(_) => true,
            Broken::Invariant | Broken::Assertion(_) => false,
        }
    }

    /// The claim, as it stands in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Broken::Post => "`post`",
            Broken::Exclusion(_) => "`exclusive`",
            Broken::Race(_) => "race freedom",
            Broken::Bounds(_) => "the bounds of an array",
            Broken::Invariant => "the invariant",
            Broken::Assertion(_) => "this assertion",
        }
    }

    /// Where the claim is written.
    pub fn span(self, outline: &Outline) -> Span {
        match self {
            Broken::Post => outline.post.span,
            Broken::Exclusion(index) => outline.exclusions[index].span,
            Broken::Race(command) => outline.commands[command].span,
            Broken::Bounds(index) => outline.bounds[index].span,
            Broken::Invariant => outline.invariant.span,
            Broken::Assertion(point) => outline.points[point].assertion.span,
        }
    }
}

impl Configuration {
    /// Every claim that is false here, the specification first.
    pub(super) fn broken_claims(&self, outline: &Outline, races: &RaceConditions) -> Vec<Broken> {
        let mut broken = self.broken_specification(outline, races);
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

    /// Those of race freedom, the bounds, `post` and the `exclusive` declarations that are false here.
    pub(super) fn broken_specification(
        &self,
        outline: &Outline,
        races: &RaceConditions,
    ) -> Vec<Broken> {
        let is_about_to_race = |(at, _, condition): &&(_, _, Expr)| {
            self.is_at(outline, *at) && !self.state.holds(condition)
        };
        let mut broken = Vec::from_iter(
            races
                .0
                .iter()
                .filter(is_about_to_race)
                .map(|(_, command, _)| Broken::Race(*command)),
        );
        for (index, bounds) in outline.bounds.iter().enumerate() {
            // What a ghost does is no part of the program.
            if !bounds.is_ghost
                && self.is_at(outline, bounds.point)
                && !self.state.holds(&bounds.condition)
            {
                broken.push(Broken::Bounds(index));
            }
        }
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
