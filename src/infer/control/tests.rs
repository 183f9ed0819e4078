//! The search by control states on its own, since in the portfolio another search would hide its faults.

use super::ControlSearch;
use super::guard::Guard;
use super::sampling::Sampler;
use super::space::{ControlSet, ControlSpace};
use crate::explore::{self, Limits};
use crate::infer::Annotated;
use crate::infer::budget::Budget;
use crate::infer::ghost::Instrumented;
use crate::infer::text::Source;
use crate::memory::Value;
use crate::outline::tests::loaded;
use crate::outline::{Outline, VariableId};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::time::Duration;

/// The outline of the first turn, which must be valid if there is one.
fn first_turn(text: &str) -> Option<Annotated> {
    let source = Source::new(text).unwrap();
    let program = Instrumented::with_history(&loaded(&source.text), source.words());
    let mut ignore = |_: &_| {};
    let mut budget = Budget::new(Duration::MAX, &mut ignore);
    let found = ControlSearch::new(&program)?
        .take_turn(&mut budget)
        .unwrap()?;
    let annotated = Annotated::new(&source, &found).unwrap();
    assert_eq!(annotated.open, [], "{}", annotated.text);
    Some(annotated)
}

/// Two threads with the registers `a` and `b`, of two statements each.
fn random_program(random: &mut Rng) -> String {
    const STATEMENTS: [&str; 9] = [
        "@ := #;",
        "@ :=^R #;",
        "$ <- @;",
        "$ <-^A @;",
        "$ <- faa(@, 1);",
        "$ <- cas(@, 0, #);",
        "if $ = 0 { @ := #; }",
        "while $ = 0 { $ <-^A @; }",
        "do { $ <- @; } until $ != #",
    ];
    let [first, second] = ["a", "b"].map(|register| {
        let statements = [(); 2].map(|()| {
            let statement = random.choice(STATEMENTS).unwrap().replace('$', register);
            let statement = statement.replace('@', random.choice(["x", "y"]).unwrap());
            statement.replace('#', random.choice(["1", "2"]).unwrap())
        });
        statements.join(" ")
    });
    format!(
        "shared x = 0, y = 0; local a = 0, b = 0; thread 1 {{ {first} }} thread 2 {{ {second} }}"
    )
}

/// The final values of the first two variables.
fn outcomes(outline: &Outline) -> BTreeSet<[Value; 2]> {
    let mut all = BTreeSet::new();
    explore::reachable(outline, Limits::QUICK, |reached| {
        if (reached.points.iter().zip(&outline.threads)).all(|(at, thread)| *at == thread.exit) {
            all.insert([0, 1].map(|index| reached.state.values[VariableId::new(index)].clone()));
        }
        true
    });
    all
}

#[test]
fn it_proves_of_random_programs_that_an_outcome_is_impossible() {
    let (mut random, mut proved) = (Rng::with_seed(1), 0);
    while proved < 8 {
        let program = random_program(&mut random);
        let all = outcomes(&loaded(&program));
        // Each value is possible on its own, so the proof has to relate the threads.
        let mut mixed = all
            .iter()
            .flat_map(|[a, _]| all.iter().map(|[_, b]| [a.clone(), b.clone()]));
        if let Some([a, b]) = mixed.find(|outcome| !all.contains(outcome)) {
            let text = format!("{program} post {{| a != {a} || b != {b} |}}");
            assert!(first_turn(&text).is_some(), "{text}");
            proved += 1;
        }
    }
}

#[test]
fn the_samples_have_the_phases_that_the_ghosts_take() {
    let mut random = Rng::with_seed(2);
    for _ in 0..40 {
        let text = random_program(&mut random);
        let bare = loaded(&text);
        let space = ControlSpace::of(&bare).unwrap();
        let (sampler, _) = Sampler::collect(&bare, &space, usize::MAX);
        let phases = |control: &usize| {
            let each = bare
                .threads
                .keys()
                .map(|thread| space.phase(*control, thread));
            Vec::from_iter(each.map(|phase| Value::Int(phase.into())))
        };
        let sampled = BTreeSet::from_iter(sampler.controls.iter().map(phases));
        let program = Instrumented::without_ghosts(&bare).with_phases();
        let mut reached = BTreeSet::new();
        explore::reachable(&program.outline, Limits::QUICK, |at| {
            reached.insert(Vec::from_iter(
                program.ghosts().map(|id| at.state.values[id].clone()),
            ));
            true
        });
        assert_eq!(sampled, reached, "{text}");
    }
}

#[test]
fn guards_have_what_is_wanted_and_nothing_forbidden_and_none_is_idle() {
    let outline = loaded(
        "shared x; thread 1 { x := 1; x := 2; x := 3; } thread 2 { x := 1; x := 2; } thread 3 { x := 1; }",
    );
    let (space, mut random) = (ControlSpace::of(&outline).unwrap(), Rng::with_seed(3));
    for _ in 0..200 {
        let mut allowed = space.none();
        allowed.extend((0..space.size).filter(|_| random.u8(..5) > 0));
        let mut wanted = space.none();
        wanted.extend(allowed.ones().filter(|_| random.bool()));
        let guards = Guard::cover(&space, &wanted, &allowed);
        let union_without = |spared: usize| -> ControlSet {
            let others = guards
                .iter()
                .enumerate()
                .filter(|(index, _)| *index != spared);
            others.fold(space.none(), |all, (_, guard)| &all | &guard.controls)
        };
        let all = union_without(guards.len());
        assert!(wanted.is_subset(&all) && all.is_subset(&allowed));
        for (index, guard) in guards.iter().enumerate() {
            assert!(!wanted.is_subset(&union_without(index)));
            let is_within = |control: &usize| {
                (guard.threads())
                    .all(|(thread, stretch)| stretch.contains(&space.phase(*control, thread)))
            };
            assert!((0..space.size).filter(is_within).eq(guard.controls.ones()));
        }
    }
}

#[test]
fn a_test_before_the_first_command_is_known_though_no_phase_records_it() {
    let text = "model sc; const n; shared x = 0; local i = 0; pre {| n >= 0 |}
                thread 1 { while i < n { atomic { i := i + 1; x := x + 1; } } }
                post {| x = n |}";
    assert!(first_turn(text).is_some());
}

#[test]
fn the_users_assertions_are_proved_and_used() {
    let text = "shared d = 0, f = 0; local r, s;
                thread 1 { d := 5; {| [d =_1 5] |} f :=^R 1; }
                thread 2 { r <-^A f; {| r = 0 || r = 1 |} s <- d; }
                post {| r != 0 -> s = 5 |}";
    assert!(first_turn(text).is_some());
}

#[test]
fn a_precondition_that_nothing_meets_proves_anything() {
    let text = "shared x = 0; local r; pre {| [x =_1 1] |} thread 1 { r <- x; } post {| r = 9 |}";
    assert!(first_turn(text).is_some());
}

#[test]
fn a_false_claim_gets_no_outline() {
    let text = "shared d = 0, f = 0; local r, s;
                thread 1 { d := 5; f := 1; } thread 2 { r <-^A f; s <- d; }
                post {| r = 1 -> s = 5 |}";
    assert!(first_turn(text).is_none());
}

#[test]
fn there_is_no_search_over_too_many_control_states() {
    let threads = (1..=70).map(|number| format!("thread {number} {{ x := 1; }}"));
    let outline = loaded(&format!("shared x; {}", String::from_iter(threads)));
    assert!(ControlSpace::of(&outline).is_none());
}
