//! The operational semantics of RC11 against its axioms, on one program in both notations.
//!
//! `OGCERT_TESTS` sets the number of random programs and of rings, and `OGCERT_SEED` picks others.

use super::{AMPLE, load, rc11_programs};
use crate::axiomatic::Model;
use crate::explore::{Broken, Observable, run};
use crate::litmus;
use crate::memory::Value;
use crate::outline::{Outline, Type};
use std::collections::BTreeSet;

/// The final values of the integer registers, each outcome sorted by their names, and any race.
#[derive(Debug, PartialEq)]
struct Behaviour {
    outcomes: BTreeSet<Vec<Value>>,
    races: bool,
}

fn operational(outline: &Outline) -> Behaviour {
    let mut registers = Vec::from_iter(
        outline
            .variables
            .keys()
            .filter(|id| outline.variables[*id].ty == Type::Int),
    );
    registers.sort_by_key(|id| &outline.variables[*id].name);
    let found = run(
        outline,
        &Vec::from_iter(registers.into_iter().map(Observable::Variable)),
        AMPLE,
        |_| true,
    );
    let mut broken = found
        .violations
        .iter()
        .map(|violation| &violation.broken)
        .chain(&found.doubtful);
    Behaviour {
        races: broken.any(|claim| matches!(claim, Broken::Race(_))),
        outcomes: found.outcomes,
    }
}

/// The registers of thread `t` are called `rt_…`, so the items come in the order of their names.
fn axiomatic(outline: &Outline) -> Behaviour {
    let exported = litmus::write(outline).unwrap();
    let registers = outline
        .variables
        .iter()
        .filter(|variable| variable.ty == Type::Int);
    let items =
        registers.map(|r| format!("{}:{};", r.name[1..2].parse::<u8>().unwrap() - 1, r.name));
    let text = format!(
        "{}\nlocations [{}]",
        &exported[..=exported.rfind('}').unwrap()],
        items.collect::<String>()
    );
    let found = litmus::Test::read(&text)
        .unwrap()
        .enumerate(Model::Rc11, AMPLE, |_| {});
    let values = |outcome: &[i64]| {
        outcome
            .iter()
            .map(|value| Value::Int((*value).into()))
            .collect()
    };
    Behaviour {
        outcomes: found
            .outcomes
            .iter()
            .map(|outcome| values(outcome))
            .collect(),
        races: found.race.is_some(),
    }
}

/// A plain read takes the last write, so only a program with no race has comparable outcomes.
fn compare(outline: &Outline) -> Result<(), String> {
    let (ours, exact) = (operational(outline), axiomatic(outline));
    let agree = match outline.is_weakened() {
        true => ours.races || !exact.races && ours.outcomes.is_superset(&exact.outcomes),
        false => ours.races == exact.races && (ours.races || ours.outcomes == exact.outcomes),
    };
    agree
        .then_some(())
        .ok_or_else(|| format!("{}\n{ours:?}\n{exact:?}", outline.print()))
}

#[test]
fn no_outcome_or_race_of_rc11_is_missing_and_none_is_extra_unless_weakened() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, mut weakened) = (setting("OGCERT_SEED", 0), 0);
    for seed in first..first + setting("OGCERT_TESTS", 500) {
        for text in [
            rc11_programs::program(seed, false).0,
            rc11_programs::ring(seed),
        ] {
            let outline = load(&text);
            weakened += u64::from(outline.is_weakened());
            compare(&outline).unwrap_or_else(|difference| panic!("{difference}"));
        }
    }
    assert!(weakened > 0);
}

#[test]
fn the_obvious_reading_of_seq_cst_loses_an_outcome_that_weakening_keeps() {
    let relayed = "shared x = 0, y = 0, z = 0; local r1_0 = 0, r2_0 = 0, r3_0 = 0;
  thread 1 { x := 1; fence^SC; z := 1; } thread 2 { r2_0 <- z; y := r2_0; } thread 3 { r3_0 <- y; fence^SC; r3_1 <- x; } local r3_1 = 0;";
    let weakened = load(&format!("model rc11; {relayed}"));
    assert!(weakened.is_weakened());
    assert_eq!(operational(&weakened), axiomatic(&weakened));
    let strong = operational(&load(&format!("model rc11-strong; {relayed}")));
    assert_eq!(
        strong.outcomes.len() + 1,
        axiomatic(&weakened).outcomes.len()
    );
}
