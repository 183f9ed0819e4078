//! Threads with the same text but for names, and what a lemma about one says about the other.
//!
//! The image of a lemma is only offered to the search, which tries it like any guess. So the match need
//! not be exact.

use super::lemma::{Lemma, Place};
use crate::outline::{
    Expr, Footprint, LocationId, LocationRef, Observation, Outline, Parts, PointId, ThreadId,
    VariableId, ViewRef, WriteTest,
};
use std::collections::BTreeMap;

/// An exchange of two threads.
#[derive(Default)]
pub struct Mirror {
    threads: Exchange<ThreadId>,
    points: Exchange<PointId>,
    variables: Exchange<VariableId>,
    locations: Exchange<LocationId>,
}

/// A permutation that is its own inverse.
struct Exchange<T>(BTreeMap<T, T>);

impl<T> Default for Exchange<T> {
    fn default() -> Self {
        Exchange(BTreeMap::new())
    }
}

impl<T: Ord + Copy> Exchange<T> {
    fn image(&self, item: T) -> T {
        self.0.get(&item).copied().unwrap_or(item)
    }

    /// Pairs the items of two lists, unless they differ in length or one has another partner already.
    fn pair(&mut self, left: &[T], right: &[T]) -> Option<()> {
        let mut link = |from: &T, to: &T| *self.0.entry(*from).or_insert(*to) == *to;
        (left.len() == right.len()
            && left
                .iter()
                .zip(right)
                .all(|(a, b)| link(a, b) && link(b, a)))
        .then_some(())
    }
}

impl Mirror {
    /// One for each two threads that are alike.
    pub fn all(outline: &Outline) -> Vec<Mirror> {
        let threads = || outline.threads.keys();
        let pairs = threads().flat_map(|second| {
            threads()
                .take(second.index())
                .map(move |first| [first, second])
        });
        pairs
            .filter_map(|pair| Mirror::between(outline, pair))
            .collect()
    }

    fn between(outline: &Outline, threads: [ThreadId; 2]) -> Option<Mirror> {
        let mut mirror = Mirror::default();
        mirror.threads.pair(&threads[..1], &threads[1..])?;
        let [left, right] = threads.map(|id| {
            Vec::from_iter(
                outline
                    .points
                    .keys()
                    .filter(|point| outline.points[*point].thread == id),
            )
        });
        mirror.points.pair(&left, &right)?;
        let [left, right] = threads.map(|id| {
            Vec::from_iter(
                outline
                    .commands
                    .iter()
                    .filter(|command| command.thread == id)
                    .map(Footprint::of_command),
            )
        });
        for (left, right) in left.iter().zip(&right) {
            mirror.variables.pair(&left.assigned, &right.assigned)?;
            let [own, other] = [left, right]
                .map(|footprint| Vec::from_iter(footprint.locations.iter().map(|(x, _)| *x)));
            mirror.locations.pair(&own, &other)?;
        }
        let keeps_type = |(from, to): (&VariableId, &VariableId)| {
            outline.variables[*from].ty == outline.variables[*to].ty
        };
        let keeps_kind = |(from, to): (&LocationId, &LocationId)| {
            outline.locations[*from].is_plain == outline.locations[*to].is_plain
        };
        (left.len() == right.len()
            && mirror.variables.0.iter().all(keeps_type)
            && mirror.locations.0.iter().all(keeps_kind))
        .then_some(mirror)
    }

    pub fn image(&self, lemma: &Lemma) -> Lemma {
        let place = match lemma.place {
            Place::At(point) => Place::At(self.points.image(point)),
            other => other,
        };
        Lemma {
            place,
            formula: self.formula(&lemma.formula),
        }
    }

    /// The image of a formula.
    pub fn formula(&self, formula: &Expr) -> Expr {
        let location = |x: LocationRef| LocationRef::from(self.locations.image(x.resolve()));
        let view = |view: ViewRef| view.map_owner(|thread| self.threads.image(thread));
        let mut image = formula.map_children(|child| self.formula(child));
        match &mut image {
            Expr::Variable(id) => *id = self.variables.image(*id),
            Expr::Quantified(binder, _) => binder.location = location(binder.location),
            Expr::Write(WriteTest::Visible(own), _) => *own = view(*own),
            Expr::Memory(observation, _) => {
                let parts = observation.map(location, view).parts();
                let reader = parts.reader.map(|thread| self.threads.image(thread));
                *observation =
                    Observation::from_parts(Parts { reader, ..parts }).expect("no part is dropped");
            }
            _ => {}
        }
        super::clause::canonical(&image)
    }
}
