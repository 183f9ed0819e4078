//! The reduced search against an unreduced one, and what it says of start states and failures.

mod against_axioms;
mod programs;
mod rc11_programs;

use super::*;
use crate::decide::{self, Verdict};
use crate::memory::{State, Value};
use crate::outline::{self, Transfer};
use programs::{Claims, program};
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use violation::RaceConditions;

const AMPLE: Limits = Limits {
    states: 1 << 20,
    bytes: 1 << 30,
};

fn load(text: &str) -> Outline {
    outline::load(text, "test").unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

/// The states after one edge, straight from the semantics.
fn states_after(outline: &Outline, state: &State, transfer: &Transfer) -> Vec<State> {
    match transfer {
        Transfer::Run(id) => state
            .steps(&outline.commands[*id])
            .into_iter()
            .map(|step| step.after)
            .collect(),
        Transfer::Assume(test) if !state.holds(&test.condition) => Vec::new(),
        Transfer::Assume(_) | Transfer::Enter => vec![state.clone()],
    }
}

/// Every configuration and its distance from `start`, with nothing left out or packed.
fn unreduced_search(outline: &Outline, start: &State) -> HashMap<Configuration, usize> {
    let edges: Vec<_> = outline
        .threads
        .iter()
        .flat_map(|thread| thread.edges())
        .collect();
    let mut queue = VecDeque::from([(Configuration::at_start(outline, start.clone()), 0)]);
    let mut found = HashMap::new();
    while let Some((at, distance)) = queue.pop_front() {
        if found.contains_key(&at) {
            continue;
        }
        for edge in edges.iter().filter(|edge| at.is_at(outline, edge.from)) {
            for mut state in states_after(outline, &at.state, &edge.transfer) {
                assert!(state.memory.is_well_formed());
                state.memory.renumber();
                let mut next = Configuration::at_start(outline, state);
                next.points.clone_from(&at.points);
                next.points[outline.points[edge.from].thread] = edge.to;
                queue.push_back((next, distance + 1));
            }
        }
        found.insert(at, distance);
    }
    found
}

/// Follows `trace` on the semantics and returns where it ends.
fn replay(outline: &Outline, trace: &Trace) -> Configuration {
    let mut at = Configuration::at_start(outline, trace.start.clone());
    for step in &trace.steps {
        let mut edges = outline.threads[step.thread].edges().into_iter();
        let edge =
            edges.find(|edge| at.is_at(outline, edge.from) && edge.transfer == step.transfer);
        assert!(states_after(outline, &at.state, &step.transfer).contains(&step.after));
        at.points[step.thread] = edge.expect("the thread can take this step").to;
        at.state = step.after.clone();
    }
    at
}

/// Checks the outcomes, the broken claims and the traces. Returns how many claims were broken.
fn agrees_with_unreduced_search(seed: u64, text: String) -> usize {
    let outline = load(&text);
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut observables = Observable::all(&outline);
    observables.retain(|_| seed.is_multiple_of(2) || rng.bool());
    let found = run(&outline, &observables, AMPLE, |_| true);
    assert!(found.coverage.is_complete(), "{text}");

    let (mut outcomes, mut nearest) = (BTreeSet::<Vec<Value>>::new(), BTreeMap::new());
    for (at, distance) in unreduced_search(&outline, &found.coverage.starts.states[0]) {
        if at.is_final(&outline) {
            outcomes.insert(observables.iter().map(|o| o.value(&at.state)).collect());
        }
        for broken in at.broken_claims(&outline, &RaceConditions::of(&outline)) {
            let least = nearest.entry(broken).or_insert(distance);
            *least = distance.min(*least);
        }
    }
    assert_eq!(found.outcomes, outcomes, "{text}");
    if outline.is_weakened() {
        return 0;
    }
    let lengths = found
        .violations
        .iter()
        .map(|v| (v.broken, v.trace.steps.len()));
    assert_eq!(lengths.collect::<BTreeMap<_, _>>(), nearest, "{text}");
    for Violation { broken, trace } in &found.violations {
        assert!(
            replay(&outline, trace)
                .broken_claims(&outline, &RaceConditions::of(&outline))
                .contains(broken),
            "{text}"
        );
    }
    nearest.len()
}

#[test]
fn one_interleaving_of_each_execution_gives_every_outcome() {
    let broken: usize = (0..600)
        .map(|seed| agrees_with_unreduced_search(seed, program(seed, Claims::Post)))
        .sum();
    assert!(broken > 80, "{broken}");
}

#[test]
fn packing_hides_no_broken_claim() {
    let broken: usize = (0..400)
        .map(|seed| agrees_with_unreduced_search(seed, program(seed, Claims::Everything)))
        .sum();
    assert!(broken > 80, "{broken}");
}

#[test]
fn the_reductions_lose_nothing_under_rc11() {
    let check = |seed: u64| {
        let (program, post) = rc11_programs::program(seed, true);
        agrees_with_unreduced_search(seed, format!("{program}post {{| {post} |}}"))
    };
    assert!((0..400).map(check).sum::<usize>() > 80);
}

#[test]
fn reachable_visits_exactly_the_reachable_configurations() {
    for seed in 0..150 {
        let outline = load(&program(seed, Claims::Post));
        let mut visited = Vec::new();
        let coverage = reachable(&outline, AMPLE, |at| {
            visited.push(at.clone());
            true
        });
        let plain = unreduced_search(&outline, &coverage.starts.states[0]);
        assert!(coverage.is_complete());
        assert_eq!(visited.len(), plain.len());
        assert!(visited.is_sorted_by_key(|at| plain[at]));
    }
}

#[test]
fn a_search_that_stops_is_never_complete() {
    let outline = load(include_str!("../../../examples/peterson.og"));
    let with = |limits| run(&outline, &[], limits, |_| true).coverage;
    let states = with(AMPLE).progress.states;
    assert!(with(Limits { states, ..AMPLE }).is_complete());
    assert_eq!(
        with(Limits {
            states: states - 1,
            ..AMPLE
        })
        .stop,
        Some(Stop::States)
    );
    assert_eq!(
        with(Limits {
            bytes: 1000,
            ..AMPLE
        })
        .stop,
        Some(Stop::Memory)
    );
    assert_eq!(
        reachable(&outline, AMPLE, |_| false).stop,
        Some(Stop::Abandoned)
    );
}

#[test]
fn start_states_are_exhaustive_only_if_the_others_cannot_matter() {
    let seen = "shared x; local r; pre {| [x =_1 0] |} thread 1 { r <- x; }";
    let cases = [
        ("local r; thread 1 { r := 1; {| r = 1 |} }", true),
        ("local r; thread 1 { r := r + 1; {| r = 1 |} }", false),
        (
            "local r, s = 0; thread 1 { r := 1; } thread 2 { {| r < 9 |} s := 1; }",
            false,
        ),
        (
            "local r, b: bool; thread 1 { if b { r := 1; } } post {| r != 77 |}",
            false,
        ),
        ("const n; thread 1 { skip; }", true),
        ("const n; shared x = n; thread 1 { x := 1; }", false),
        (
            "const n; pre {| 3 <= n && n <= 6 |} thread 1 { {| n != 7 |} skip; }",
            true,
        ),
        ("shared x; local r; thread 1 { r <- x; }", false),
        (seen, true),
        (&format!("{seen} thread 2 {{ x := 1; }}"), false),
        (&format!("{seen} post {{| [x = 1](x =_1 1) |}}"), true),
        (&format!("{seen} post {{| ![x = 0](x =_1 0) |}}"), false),
        (&format!("{seen} post {{| [init x 0] |}}"), false),
    ];
    for (text, exhaustive) in cases {
        let outline = load(text);
        let starts = run(&outline, &[], AMPLE, |_| true).coverage.starts;
        assert_eq!(starts.exhaustive, exhaustive, "{text}");
        let pre = outline.formula(outline::AssertionRef::Pre);
        assert!(
            starts
                .states
                .iter()
                .all(|state| state.holds(&pre) && state.memory.is_well_formed())
        );
    }
}

fn classified(text: &str) -> Classification {
    let outline = load(text);
    let obligations = outline.obligations();
    let verdicts: Vec<_> = obligations
        .iter()
        .map(|o| decide::Decider::new(&outline).decide(o))
        .collect();
    let failures: Vec<_> = obligations
        .iter()
        .zip(&verdicts)
        .filter_map(|(obligation, verdict)| match verdict {
            Verdict::Invalid(counterexample) => Some((obligation, &**counterexample)),
            Verdict::Valid | Verdict::Unknown(_) => None,
        })
        .collect();
    let classification = classify(&outline, &failures, Limits::QUICK);
    for ((obligation, _), reach) in failures.iter().zip(&classification.failures) {
        if let Reach::Reached(trace) = reach {
            assert!(
                !replay(&outline, trace)
                    .state
                    .holds(&outline.formula(obligation.goal)),
                "{text}"
            );
        }
    }
    classification
}

#[test]
fn a_weak_outline_is_not_blamed_on_the_program() {
    let found = classified(include_str!(
        "../../../tests/outlines/invalid/peterson_forgets_covered.og"
    ));
    assert!(matches!(found.specification, Reach::Unreachable));
    assert!(matches!(
        found.failures[..],
        [Reach::Unreachable, Reach::Unreachable]
    ));
}

#[test]
fn a_wrong_program_is_blamed() {
    let found = classified(include_str!(
        "../../../tests/outlines/invalid/peterson_without_swap.og"
    ));
    assert!(matches!(
        found.specification,
        Reach::Reached(Violation {
            broken: Broken::Exclusion(0),
            ..
        })
    ));
    assert!(
        found
            .failures
            .iter()
            .any(|reach| matches!(reach, Reach::Reached(_)))
    );
}

#[test]
fn a_failure_at_one_constant_is_found_and_a_miss_is_not_settled() {
    let rare = classified("const n; local r = 0; thread 1 { r := n; {| r != 4711 |} }");
    assert!(matches!(rare.failures[..], [Reach::Reached(_)]));
    let weak = classified("const n; local r = 0; thread 1 { r := n; skip; {| r = n |} }");
    assert!(matches!(&weak.failures[..], [Reach::Unsettled(why)] if why.contains("`n`")));
}

#[test]
fn some_failure_is_reached_exactly_when_some_claim_is_broken() {
    for seed in 0..60 {
        let text = program(seed, Claims::Everything);
        let reached = classified(&text)
            .failures
            .iter()
            .any(|reach| matches!(reach, Reach::Reached(_)));
        let broken = run(&load(&text), &[], AMPLE, |_| true).violations;
        assert_eq!(reached, !broken.is_empty(), "{text}");
    }
}
