//! States that every guess must admit: the positive examples of the learner.

use super::lemma::{self, Guess};
use crate::explore::{self, Limits};
use crate::memory::{State, Value};
use crate::outline::{AssertionRef, Edge, IdVec, Int, Outline, PointId, Transfer};
use dashu_int::ops::{BitTest, UnsignedAbs};
use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How many states are visited in order.
const LIMITS: Limits = Limits {
    states: 12_000,
    ..Limits::QUICK
};
/// How many random executions are followed from a start state, and for how many steps.
const WALKS: usize = 12;
const STEPS: usize = 120;
/// How many more are followed when there are too many states to visit all.
const DEEP_WALKS: usize = 150;
/// The most entries that the writes of all samples may have in their views. They take most of the memory.
const MAX_VIEW_ENTRIES: usize = 10_000_000;
/// Larger than any numeral that an outline may have.
const MAX_VALUE_BITS: usize = 8_000;

/// A state, and points at which it must be admitted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sample {
    pub points: Vec<PointId>,
    pub state: State,
}

/// Reachable states, and later those that the vocabulary cannot tell from reachable ones.
#[derive(Clone)]
pub struct Samples {
    pub all: Vec<Rc<Sample>>,
    distinct: FxHashSet<Rc<Sample>>,
    /// By point, the indices of its samples.
    at: IdVec<PointId, Vec<usize>>,
    /// How many samples a guess is known to admit, from the first.
    admitted: FxHashMap<Guess, usize>,
    view_entries: usize,
    edges: Vec<Edge>,
    random: Rng,
}

impl Sample {
    /// Whether threads stand at all of `points`.
    pub fn is_at(&self, points: &[PointId]) -> bool {
        points.iter().all(|point| self.points.contains(point))
    }
}

impl Samples {
    /// No samples yet.
    pub fn empty(outline: &Outline) -> Samples {
        Samples {
            all: Vec::new(),
            distinct: FxHashSet::default(),
            at: vec![Vec::new(); outline.points.len()].into(),
            admitted: FxHashMap::default(),
            view_entries: 0,
            edges: lemma::all_edges(outline),
            random: Rng::with_seed(0),
        }
    }

    /// The reachable states within a limit, and those on some random executions.
    pub fn collect(outline: &Outline) -> Samples {
        Samples::collect_within(outline, LIMITS, DEEP_WALKS)
    }

    /// The same, where the random executions are to outweigh the states near the start. With many threads
    /// each takes long, so there are fewer.
    pub fn collect_briefly(outline: &Outline) -> Samples {
        Samples::collect_within(
            outline,
            Limits {
                states: LIMITS.states / 10,
                ..LIMITS
            },
            DEEP_WALKS * 2 / outline.threads.len().max(2),
        )
    }

    fn collect_within(outline: &Outline, limits: Limits, deep_walks: usize) -> Samples {
        let mut samples = Samples::empty(outline);
        let coverage = explore::reachable(outline, limits, |configuration| {
            samples.add(
                configuration.points.iter().copied().collect(),
                configuration.state.clone(),
            );
            !has_outgrown_samples(outline, &configuration.state) && !samples.is_full()
        });
        let starts = &coverage.starts.states;
        let deep = coverage.stop.map_or(0, |_| deep_walks);
        for (walk, start) in starts.iter().cycle().take(WALKS + deep).enumerate() {
            if walk >= WALKS && samples.is_full() {
                break;
            }
            let start = samples.vary_start(outline, start);
            samples.add_random_walk(outline, start);
        }
        samples
    }

    /// Adds a sample, and says whether it is new.
    pub fn add(&mut self, points: Vec<PointId>, mut state: State) -> bool {
        state.memory.renumber();
        let sample = Rc::new(Sample { points, state });
        let is_new = self.distinct.insert(sample.clone());
        if is_new {
            let writes = &sample.state.memory.writes;
            self.view_entries += writes.len() * writes.iter().map(Vec::len).sum::<usize>();
            sample
                .points
                .iter()
                .for_each(|point| self.at[*point].push(self.all.len()));
            self.all.push(sample);
        }
        is_new
    }

    /// Whether they take so much memory that only those that are needed should be added.
    pub fn is_full(&self) -> bool {
        self.view_entries > MAX_VIEW_ENTRIES
    }

    /// Adds a state that meets `pre`, and random executions from it.
    pub fn add_start(&mut self, outline: &Outline, start: &State) {
        (0..WALKS).for_each(|_| self.add_random_walk(outline, start.clone()));
    }

    /// The indices of the samples at a point.
    pub fn at(&self, point: PointId) -> &[usize] {
        &self.at[point]
    }

    /// The index of a sample that shows a guess to be false.
    pub fn find_violation(&mut self, guess: &Guess) -> Option<usize> {
        let from = self.admitted.get(guess).copied().unwrap_or(0);
        let fails = |index: &usize| {
            let sample = &self.all[*index];
            sample.is_at(&guess.points) && !sample.state.holds(&guess.formula)
        };
        let lists = guess.points.iter().map(|point| &self.at[*point]);
        let found = match lists.min_by_key(|indices| indices.len()) {
            None => (from..self.all.len()).find(fails),
            Some(indices) => {
                let fresh = &indices[indices.partition_point(|index| *index < from)..];
                fresh.iter().copied().find(fails)
            }
        };
        (self.admitted).insert(guess.clone(), found.unwrap_or(self.all.len()));
        found
    }

    /// `start` with other values for the variables that `pre` leaves open.
    pub fn vary_start(&mut self, outline: &Outline, start: &State) -> State {
        let (pre, mut state) = (outline.formula(AssertionRef::Pre), start.clone());
        for id in outline
            .variables
            .keys()
            .filter(|id| outline.variables[*id].initial.is_none())
        {
            let other = match state.values[id] {
                Value::Int(_) => Value::Int(self.random.i32(-1..=4).into()),
                Value::Bool(_) => Value::Bool(self.random.bool()),
            };
            let old = std::mem::replace(&mut state.values[id], other);
            if !state.holds(&pre) {
                state.values[id] = old;
            }
        }
        state
    }

    /// Adds the states of one random execution.
    fn add_random_walk(&mut self, outline: &Outline, mut state: State) {
        let mut points: Vec<PointId> = outline.threads.iter().map(|t| t.entry()).collect();
        for _ in 0..STEPS {
            if has_outgrown_samples(outline, &state) {
                return;
            }
            self.add(points.clone(), state.clone());
            let mut leaving =
                Vec::from_iter(self.edges.iter().filter(|edge| points.contains(&edge.from)));
            self.random.shuffle(&mut leaving);
            let mut take = |edge: &Edge| {
                Some((
                    edge.to,
                    self.random.choice(successors(outline, edge, &state))?,
                ))
            };
            let Some((to, after)) = leaving.into_iter().find_map(&mut take) else {
                return;
            };
            (points[outline.points[to].thread.index()], state) = (to, after);
        }
    }
}

/// Whether loops have written a location so often, or made a value so large, that more
/// of the same would teach nothing.
pub fn has_outgrown_samples(outline: &Outline, state: &State) -> bool {
    // Repeated squaring would soon fill any memory.
    let is_huge = |value: &Int| value.unsigned_abs().bit_len() > MAX_VALUE_BITS;
    let is_huge_integer = |value: &Value| matches!(value, Value::Int(number) if is_huge(number));
    let mut locations = state.memory.writes.iter();
    state.values.iter().any(is_huge_integer)
        || locations.any(|writes| {
            writes.len() > outline.commands.len() + 3 || writes.iter().any(|w| is_huge(&w.value))
        })
}

/// The states at the end of an edge.
fn successors(outline: &Outline, edge: &Edge, state: &State) -> Vec<State> {
    match &edge.transfer {
        Transfer::Run(id) => {
            let steps = state.steps(&outline.commands[*id]).into_iter();
            steps.map(|step| step.after).collect()
        }
        Transfer::Assume(test) if !state.holds(&test.condition) => Vec::new(),
        Transfer::Assume(_) | Transfer::Enter => vec![state.clone()],
    }
}
