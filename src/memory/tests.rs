//! Properties of the transitions, on random well-formed states.

use super::{Memory, State, Step, Timestamp, Value, View, Write};
use crate::outline::{Access, AccessKind, Action, Command, Expr, Int};
use crate::span::Span;
use fastrand::Rng;

const LOCATIONS: usize = 3;
const THREADS: usize = 2;

/// Any well-formed state of a few writes, reachable or not.
fn any_state(rng: &mut Rng) -> State {
    let counts: Vec<i64> = (0..LOCATIONS).map(|_| rng.i64(1..=4)).collect();
    let stamp = |position: i64| Timestamp::new(position * position - 2, 3);
    let view = |rng: &mut Rng| -> View {
        counts
            .iter()
            .map(|count| stamp(rng.i64(0..*count)))
            .collect()
    };
    let mut write = |x: usize, position: i64| {
        let mut view = view(rng);
        view[x] = stamp(position);
        Write {
            timestamp: view[x],
            value: Int::from(rng.u8(..3)),
            releasing: rng.bool(),
            covered: rng.bool() && position + 1 < counts[x],
            view,
        }
    };
    let writes = (0..LOCATIONS)
        .map(|x| (0..counts[x]).map(|at| write(x, at)).collect())
        .collect();
    let views = (0..THREADS).map(|_| view(rng)).collect();
    State {
        values: vec![Value::Int(Int::ZERO)],
        memory: Memory { writes, views },
    }
}

fn any_command(rng: &mut Rng) -> Command {
    let [old, value] = [rng.u8(..3), rng.u8(..3)].map(|value| Expr::Int(value.into()));
    let kind = match rng.u8(..5) {
        0 => AccessKind::Read {
            acquire: rng.bool(),
        },
        1 => AccessKind::Write {
            release: rng.bool(),
            value,
        },
        2 => AccessKind::Swap(value),
        3 => AccessKind::FetchAdd(value),
        _ => AccessKind::CompareSwap { old, new: value },
    };
    let target = (!matches!(kind, AccessKind::Write { .. })).then_some(0);
    let location = rng.usize(..LOCATIONS);
    Command {
        thread: rng.usize(..THREADS),
        span: Span::default(),
        guard: None,
        actions: vec![Action::Access(Access {
            location,
            kind,
            target,
        })],
    }
}

/// Calls `check` with each step along some random walks, and the state and command before it.
fn for_random_steps(check: impl Fn(&State, &Command, &Step)) {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let mut state = any_state(&mut rng);
        assert!(state.memory.is_well_formed());
        for _ in 0..10 {
            let command = any_command(&mut rng);
            let steps = state.steps(&command);
            steps.iter().for_each(|step| check(&state, &command, step));
            state = rng.choice(steps).expect("an access never blocks").after;
        }
    }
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
            assert!(old.iter().zip(new).all(|(old, new)| old <= new));
            assert!(t == command.thread || old == new);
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
            .find(|other| other.event == step.event)
            .expect("the same access");
        assert_eq!(renumbered(&same.after), renumbered(&step.after));
    });
}

#[test]
fn writing_again_and_again_into_one_gap_never_overflows() {
    let mut memory = Memory::initial(vec![Int::ZERO], 201);
    for t in 0..200 {
        memory.write(t, 0, 0, Int::from(t + 1), false);
        assert!(memory.is_well_formed());
    }
    assert!(memory.writes[0][1..].is_sorted_by(|a, b| a.value > b.value));
}
