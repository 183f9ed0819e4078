//! Memory assertions, for each location and thread that their indices may select.

use super::formula::{Bias, Cases, Expanded, Expander, always};
use crate::outline::{
    Binder, Expr, Indices, LocationId, Observation, Parts, Slot, ThreadId, ViewRef, WriteTest,
};

impl Expander<'_> {
    pub fn location(&mut self, x: LocationId, index: Option<&Expr>) -> Expanded<Cases<LocationId>> {
        self.select(index.as_slice(), &self.unrolled.locations[x])
    }

    fn thread(&mut self, thread: ThreadId, index: Option<&Expr>) -> Expanded<Cases<ThreadId>> {
        match index {
            Some(index) => self.select(&[index], &self.unrolled.threads),
            None => Ok(always(self.unrolled.members[thread][0])),
        }
    }

    fn view(&mut self, view: ViewRef, indices: &Indices) -> Expanded<Cases<ViewRef>> {
        let Some(owner) = view.owner() else {
            return Ok(always(view));
        };
        let owners = self.thread(owner, indices.get(Slot::View))?;
        Ok(owners
            .into_iter()
            .map(|(condition, t)| (condition, view.map_owner(|_| t)))
            .collect())
    }

    pub fn memory_assertion(
        &mut self,
        assertion: &Expr,
        indices: &Indices,
        bias: Bias,
    ) -> Expanded<Cases<Expr>> {
        match assertion {
            Expr::Quantified(binder, body) => {
                let locations =
                    self.location(binder.location.resolve(), indices.get(Slot::Location))?;
                self.then(locations, |this, x| {
                    let binder = Binder {
                        location: x.into(),
                        ..binder.clone()
                    };
                    // Every location has a write.
                    Ok(always(match this.formula(body, bias)? {
                        constant @ Expr::Bool(_) => constant,
                        body => Expr::Quantified(binder, body.into()),
                    }))
                })
            }
            Expr::Write(WriteTest::Visible(view), write) => {
                let views = self.view(*view, indices)?.into_iter();
                Ok(views
                    .map(|(condition, view)| {
                        (condition, Expr::Write(WriteTest::Visible(view), *write))
                    })
                    .collect())
            }
            Expr::Memory(observation, values) => {
                let mut cases = always(observation.parts());
                for slot in Slot::ALL {
                    cases = self.then(cases, |this, parts| this.fill(parts, slot, indices))?;
                }
                self.then(cases, |this, parts| {
                    let observation = Observation::from_parts(parts).expect("no part is dropped");
                    let cases = this.integers(values)?.into_iter();
                    Ok(cases
                        .map(|(condition, values)| (condition, Expr::Memory(observation, values)))
                        .collect())
                })
            }
            _ => Ok(always(assertion.clone())),
        }
    }

    /// The parts of an observation, with the location or the thread in one slot made single.
    fn fill(&mut self, parts: Parts, slot: Slot, indices: &Indices) -> Expanded<Cases<Parts>> {
        fn with<T>(cases: Cases<T>, fill: impl Fn(T) -> Parts) -> Cases<Parts> {
            cases
                .into_iter()
                .map(|(condition, part)| (condition, fill(part)))
                .collect()
        }
        let index = indices.get(slot);
        Ok(match (slot, parts) {
            (Slot::Location, _) => {
                with(self.location(parts.location.resolve(), index)?, |x| Parts {
                    location: x.into(),
                    ..parts
                })
            }
            (
                Slot::SecondLocation,
                Parts {
                    second_location: Some(y),
                    ..
                },
            ) => with(self.location(y.resolve(), index)?, |y| Parts {
                second_location: Some(y.into()),
                ..parts
            }),
            (
                Slot::View,
                Parts {
                    view: Some(view), ..
                },
            ) => with(self.view(view, indices)?, |view| Parts {
                view: Some(view),
                ..parts
            }),
            (
                Slot::Reader,
                Parts {
                    reader: Some(t), ..
                },
            ) => with(self.thread(t, index)?, |t| Parts {
                reader: Some(t),
                ..parts
            }),
            _ => always(parts),
        })
    }
}
