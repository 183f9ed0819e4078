//! Small well-formed states of an outline, reachable or not, that can be varied a little at a time.

use crate::memory::{FenceViews, Memory, State, Timestamp, Value, View, Write};
use crate::outline::{AssertionRef, Expr, Int, LocationId, Outline, ThreadId, Type};
use fastrand::Rng;
use std::collections::BTreeSet;

/// The most writes to one location.
const WRITES: usize = 4;

/// The choices that make a state. Any bytes give a well-formed one, and each keeps its meaning
/// when another changes.
#[derive(Clone)]
pub struct Recipe<'a> {
    outline: &'a Outline,
    integers: &'a [Int],
    choices: Vec<u8>,
}

/// The integers worth trying: the smallest, and those that the assertions of `outline` name.
pub fn integers(outline: &Outline) -> Vec<Int> {
    let mut found: BTreeSet<Int> = (-1..=3).map(Int::from).collect();
    let claims = outline.points.keys().map(AssertionRef::At);
    for claim in claims.chain([AssertionRef::Pre, AssertionRef::Post]) {
        outline.formula(claim).walk(&mut |part| {
            if let Expr::Int(value) = part {
                found.insert(value.clone());
            }
        });
    }
    found.into_iter().collect()
}

impl<'a> Recipe<'a> {
    /// Any recipe for a state of `outline` whose values are among `integers`.
    pub fn new(outline: &'a Outline, integers: &'a [Int], rng: &mut Rng) -> Recipe<'a> {
        let locations = outline.locations.len();
        let each_location = 1 + WRITES * (3 + locations) + outline.threads.len();
        let views = locations * WRITES + 3 * outline.threads.len() + 1;
        let rc11_choices = usize::from(outline.model.is_rc11())
            * views
            * (locations + outline.plain_readers().len());
        let length = locations * each_location + outline.variables.len() + rc11_choices;
        Recipe {
            outline,
            integers,
            choices: (0..length).map(|_| rng.u8(..)).collect(),
        }
    }

    /// The same recipe, but for a few choices.
    pub fn varied(&self, rng: &mut Rng) -> Recipe<'a> {
        let mut varied = self.clone();
        for _ in 0..=self.choices.len() / 16 {
            if let Some(choice) = rng.choice(&mut varied.choices) {
                *choice = rng.u8(..);
            }
        }
        varied
    }

    /// The state that the choices describe.
    pub fn state(&self) -> State {
        let mut builder = StateBuilder {
            choices: self.choices.iter(),
            integers: self.integers,
            counts: Vec::new(),
            reads: self.outline.plain_readers(),
        };
        let locations = 0..self.outline.locations.len();
        builder.counts = locations
            .clone()
            .map(|_| 1 + builder.below(WRITES))
            .collect();
        let mut memory = Memory {
            fence_views: None,
            writes: locations.map(|x| builder.writes(x)).collect(),
            views: self
                .outline
                .threads
                .iter()
                .map(|_| builder.view())
                .collect(),
        };
        if self.outline.model.is_rc11() {
            let mut fences = FenceViews {
                acquire: memory.views.clone(),
                release: memory.views.clone(),
                global: builder.view(),
                plain_locations: self.outline.plain_locations().collect(),
            };
            for (t, own) in memory.views.iter_mut_enumerated() {
                (fences.release[t], fences.acquire[t]) = (builder.view(), builder.view());
                own.join(&fences.release[t]);
                own.unseen.retain(|(_, reader)| *reader != t);
                fences.acquire[t].join(own);
            }
            memory.fence_views = Some(fences.into());
        }
        let values = self.outline.variables.iter().map(|v| match v.ty {
            Type::Int => Value::Int(builder.integer()),
            Type::Bool => Value::Bool(builder.below(2) == 1),
        });
        State {
            values: values.collect(),
            memory,
        }
    }
}

/// Follows a recipe. Writes are counted from the last, which most assertions are about.
struct StateBuilder<'a> {
    choices: std::slice::Iter<'a, u8>,
    integers: &'a [Int],
    /// By location, the number of writes.
    counts: Vec<usize>,
    reads: BTreeSet<(LocationId, ThreadId)>,
}

impl StateBuilder<'_> {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(*self.choices.next().expect("a choice for each part")) % bound
    }

    fn integer(&mut self) -> Int {
        self.integers[self.below(self.integers.len())].clone()
    }

    fn view(&mut self) -> View {
        let locations = 0..self.counts.len();
        let age = |x: usize| {
            self.below(WRITES + 1)
                .saturating_sub(1)
                .min(self.counts[x] - 1)
        };
        let writes = locations.map(age).map(timestamp).collect();
        View {
            writes,
            unseen: self
                .reads
                .clone()
                .into_iter()
                .filter(|_| self.below(3) > 0)
                .collect(),
        }
    }

    fn writes(&mut self, x: usize) -> Vec<Write> {
        let write = |age| {
            let mut view = self.view();
            view.writes.raw[x] = timestamp(age);
            Write {
                timestamp: timestamp(age),
                value: self.integer(),
                releasing: self.below(2) == 1,
                covered: self.below(2) == 1 && age > 0,
                view,
            }
        };
        let mut writes: Vec<Write> = (0..WRITES).rev().map(write).collect();
        writes.split_off(WRITES - self.counts[x])
    }
}

/// The timestamp of the write that has `age` others after it. The gaps are uneven on purpose.
fn timestamp(age: usize) -> Timestamp {
    Timestamp::new(2 - (age * age) as i64, 3)
}
