//! Samples for every control state that an execution can reach.
//!
//! A breadth-first search would spend its states near the start. This one goes on from the control
//! state that has the fewest samples, and random executions add long histories.

use super::space::{ControlSpace, START};
use crate::explore::{self, Limits};
use crate::infer::samples::{Samples, has_outgrown_samples};
use crate::memory::State;
use crate::outline::Outline;
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many start states with other values of the constants are tried.
const VARIED_STARTS: usize = 12;
/// How many random executions are followed when there are too many states to visit all, and how far.
const WALKS: usize = 60;
const STEPS: usize = 80;

/// Which control state each sample has.
pub struct Sampler {
    /// By the index of the sample.
    pub controls: Vec<usize>,
    /// By control state, the indices of its samples.
    pub at: Vec<Vec<usize>>,
    random: Rng,
}

impl Sampler {
    /// About `limit` reachable states.
    pub fn collect(outline: &Outline, space: &ControlSpace, limit: usize) -> (Sampler, Samples) {
        let mut samples = Samples::empty(outline);
        let mut sampler = Sampler {
            controls: Vec::new(),
            at: vec![Vec::new(); space.size],
            random: Rng::with_seed(0),
        };
        let mut starts = explore::reachable(outline, Limits::QUICK, |_| false)
            .starts
            .states;
        let varied = starts.iter().cycle().take(VARIED_STARTS);
        starts.extend(Vec::from_iter(
            varied.map(|start| samples.vary_start(outline, start)),
        ));
        let seeds = starts.iter().map(|start| (START, start.clone())).collect();
        if !sampler.spread(outline, space, &mut samples, seeds, limit) {
            for start in starts.iter().cycle().take(WALKS) {
                if samples.is_full() {
                    break;
                }
                sampler.walk(outline, space, &mut samples, start.clone());
            }
        }
        (sampler, samples)
    }

    /// Adds `seeds`, and about `limit` states that they lead to. Says whether there are no more.
    pub fn spread(
        &mut self,
        outline: &Outline,
        space: &ControlSpace,
        samples: &mut Samples,
        seeds: Vec<(usize, State)>,
        limit: usize,
    ) -> bool {
        let (first, mut waiting, mut found) = (self.controls.len(), BinaryHeap::new(), seeds);
        loop {
            for (control, state) in found {
                if self.add(space, samples, control, state) {
                    let crowding = self.at[control].len();
                    waiting.push((
                        Reverse(crowding),
                        self.random.u32(..),
                        self.controls.len() - 1,
                    ));
                }
            }
            let Some((.., index)) = waiting.pop() else {
                return true;
            };
            if self.controls.len() - first >= limit || samples.is_full() {
                return false;
            }
            found = successors(
                outline,
                space,
                self.controls[index],
                &samples.all[index].state,
            );
        }
    }

    fn walk(
        &mut self,
        outline: &Outline,
        space: &ControlSpace,
        samples: &mut Samples,
        start: State,
    ) {
        let (mut control, mut state) = (START, start);
        for _ in 0..STEPS {
            let Some(next) = self
                .random
                .choice(successors(outline, space, control, &state))
            else {
                return;
            };
            (control, state) = next;
            self.add(space, samples, control, state.clone());
        }
    }

    fn add(
        &mut self,
        space: &ControlSpace,
        samples: &mut Samples,
        control: usize,
        state: State,
    ) -> bool {
        let is_new = samples.add(space.points(control), state);
        if is_new {
            self.at[control].push(self.controls.len());
            self.controls.push(control);
        }
        is_new
    }
}

/// What one move leads to.
fn successors(
    outline: &Outline,
    space: &ControlSpace,
    control: usize,
    state: &State,
) -> Vec<(usize, State)> {
    let mut all = Vec::new();
    if has_outgrown_samples(outline, state) {
        return all;
    }
    for (index, step) in space.moves.iter().enumerate() {
        if space.phase(control, step.thread) == step.from.phase
            && step.from.tests.iter().all(|test| state.holds(test))
        {
            let ends = state.steps(&outline.commands[step.command]).into_iter();
            let taken = ends.filter(|end| step.to.tests.iter().all(|test| end.after.holds(test)));
            all.extend(taken.map(|end| (space.after(index, control), end.after)));
        }
    }
    all
}
