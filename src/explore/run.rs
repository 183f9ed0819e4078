//! The outcomes of a program, and the claims that some execution breaks.

use super::focus::Focus;
use super::search::Search;
use super::{Configuration, Coverage, Limits, Progress, Starts, Trace};
use crate::memory::{State, Value};
use crate::outline::{Claim, LocationId, Outline, PointId, Role, VariableId};
use crate::span::Span;
use std::collections::BTreeSet;

/// Something that has a final value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observable {
    Variable(VariableId),
    /// The value of the last write.
    Location(LocationId),
}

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

/// What running a program found.
#[derive(Clone, Debug)]
pub struct Run {
    /// The values of the observables in each final state.
    pub outcomes: BTreeSet<Vec<Value>>,
    /// One for each broken claim, shortest first.
    pub violations: Vec<Violation>,
    /// A shortest execution that ends, if any does.
    pub sample: Option<Trace>,
    pub coverage: Coverage,
}

impl Observable {
    /// Every variable but the ghosts, then every location.
    pub fn all(outline: &Outline) -> Vec<Observable> {
        let variables = outline
            .variables
            .keys()
            .filter(|id| outline.variables[*id].role != Role::Ghost)
            .map(Observable::Variable);
        let locations = outline.locations.keys().map(Observable::Location);
        variables.chain(locations).collect()
    }

    /// Its name in the outline.
    pub fn name(self, outline: &Outline) -> &str {
        match self {
            Observable::Variable(id) => &outline.variables[id].name,
            Observable::Location(x) => &outline.locations[x].name,
        }
    }

    /// Where it is declared.
    pub fn span(self, outline: &Outline) -> Span {
        match self {
            Observable::Variable(id) => outline.variables[id].span,
            Observable::Location(x) => outline.locations[x].span,
        }
    }

    /// Its value in `state`.
    pub fn value(self, state: &State) -> Value {
        match self {
            Observable::Variable(id) => state.values[id].clone(),
            Observable::Location(x) => Value::Int(state.memory.last(x).value.clone()),
        }
    }
}

impl Broken {
    /// The claims that `at` breaks.
    pub(super) fn all(outline: &Outline, at: &Configuration) -> Vec<Broken> {
        let mut broken = Broken::specification(outline, at);
        if !at.state.holds(&outline.invariant.formula) {
            broken.push(Broken::Invariant);
        }
        let fails = |point: &PointId| !at.state.holds(&outline.points[*point].assertion.formula);
        broken.extend(
            at.points
                .iter()
                .copied()
                .filter(fails)
                .map(Broken::Assertion),
        );
        broken
    }

    /// Those of `post` and the `exclusive` declarations that `at` breaks.
    pub(super) fn specification(outline: &Outline, at: &Configuration) -> Vec<Broken> {
        let mut broken = Vec::new();
        if at.is_final(outline) && !at.state.holds(&outline.post.formula) {
            broken.push(Broken::Post);
        }
        for (index, exclusion) in outline.exclusions.iter().enumerate() {
            if exclusion
                .points
                .iter()
                .all(|point| at.is_at(outline, *point))
            {
                broken.push(Broken::Exclusion(index));
            }
        }
        broken
    }

    /// Whether the claim is about the program, and not a step in its proof.
    pub fn is_specification(self) -> bool {
        matches!(self, Broken::Post | Broken::Exclusion(_))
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

impl Run {
    /// The violation that matters most: of the specification if there is one, and else the first.
    pub fn chief_violation(&self) -> Option<&Violation> {
        let mut all = self.violations.iter();
        (all.find(|violation| violation.broken.is_specification())).or(self.violations.first())
    }
}

/// Follows every execution, checking each claim on the way, until `report` returns `false`.
pub fn run(
    outline: &Outline,
    observables: &[Observable],
    limits: Limits,
    mut report: impl FnMut(Progress) -> bool,
) -> Run {
    let focus = Focus::claims(outline, observables);
    let mut starts = Starts::find(outline, &focus);
    for thread in &outline.threads {
        starts.seek(
            outline,
            outline.formula(Claim::At(thread.entry())).negated(),
        );
    }
    let mut search = Search::new(outline, &focus, starts, limits);
    let (mut outcomes, mut violations) = (BTreeSet::new(), Vec::new());
    let (mut known, mut sample) = (BTreeSet::new(), None);
    while let Some((id, at)) = search.advance() {
        for broken in Broken::all(outline, &at) {
            if known.insert(broken) {
                let trace = search.trace(id);
                violations.push(Violation { broken, trace });
            }
        }
        if at.is_final(outline) {
            sample.get_or_insert_with(|| search.trace(id));
            let outcome: Vec<Value> = observables.iter().map(|o| o.value(&at.state)).collect();
            let size = size_of_val(&outcome) + size_of_val(&outcome[..]);
            if outcomes.insert(outcome) {
                search.charge(size);
            }
        }
        if !report(search.progress()) {
            search.abandon();
        }
    }
    Run {
        outcomes,
        violations,
        sample,
        coverage: search.coverage(),
    }
}
