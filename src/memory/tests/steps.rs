//! What every step keeps.

use super::recipe::{Recipe, integers};
use crate::generate;
use crate::memory::{Memory, State, Step, Write};
use crate::outline::tests::loaded;
use crate::outline::{Command, Event, Int, LocationId, Order};
use fastrand::Rng;

/// Calls `check` with each step along some random walks, and the state and command before it.
fn for_random_steps(check: impl Fn(&State, &Command, &Step)) {
    let (mut rng, mut accesses) = (Rng::with_seed(1), 0);
    for _ in 0..200 {
        let outline = loaded(&generate::arbitrary(&mut rng, false));
        let integers = integers(&outline);
        for _ in 0..5 {
            let mut state = Recipe::new(&outline, &integers, &mut rng).state();
            assert!(state.memory.is_well_formed());
            for _ in 0..6 {
                let command = rng.choice(&outline.commands).unwrap();
                let steps = state.steps(command);
                steps.iter().for_each(|step| check(&state, command, step));
                accesses += steps
                    .iter()
                    .filter(|step| step.occurrence.is_some())
                    .count();
                state = rng.choice(steps).map_or(state, |step| step.after);
            }
        }
    }
    assert!(accesses > 4000, "only {accesses} accesses were made");
}

#[test]
fn each_step_keeps_well_formedness() {
    for_random_steps(|_, _, step| assert!(step.after.memory.is_well_formed(), "{step:?}"));
}

#[test]
fn only_the_acting_threads_view_moves_and_never_back() {
    for_random_steps(|before, command, step| {
        for (t, (old, new)) in before
            .memory
            .views
            .iter()
            .zip(&step.after.memory.views)
            .enumerate()
        {
            assert!(old.is_behind(new));
            assert!(t == command.thread.index() || old == new);
        }
    });
}

#[test]
fn nothing_comes_between_a_covered_write_and_the_next() {
    for_random_steps(|before, _, step| {
        for (old, new) in before.memory.writes.iter().zip(&step.after.memory.writes) {
            for pair in old.windows(2).filter(|pair| pair[0].covered) {
                let stamps = |writes: &[Write]| (writes[0].timestamp, writes[1].timestamp);
                assert!(new.windows(2).any(|other| stamps(other) == stamps(pair)));
            }
        }
    });
}

#[test]
fn renumbering_changes_no_step() {
    let renumbered = |state: &State| {
        let mut state = state.clone();
        state.memory.renumber();
        state
    };
    for_random_steps(|before, command, step| {
        let steps = renumbered(before).steps(command);
        let same = steps
            .iter()
            .find(|other| other.occurrence == step.occurrence)
            .expect("the same access");
        assert_eq!(renumbered(&same.after), renumbered(&step.after));
    });
}

#[test]
fn writing_again_and_again_into_one_gap_never_overflows() {
    let mut memory = Memory::initial(vec![Int::ZERO].into(), 201);
    for t in 0..200 {
        let write = Event::Write {
            location: LocationId::new(0),
            order: Order::Relaxed,
            value: Int::from(t + 1),
        };
        memory.perform(t.into(), &write, 0);
        assert!(memory.is_well_formed());
    }
    assert!(memory.writes.raw[0][1..].is_sorted_by(|a, b| a.value > b.value));
}
