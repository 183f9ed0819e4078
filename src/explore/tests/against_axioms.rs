//! The operational semantics of RC11 against its axioms, on one program in both notations.
//!
//! `OGCERT_TESTS` sets the number of random programs and of rings, and `OGCERT_SEED` picks others.

use super::{AMPLE, load, rc11_programs};
use crate::axiomatic::Model;
use crate::explore::{Broken, Observable, run};
use crate::litmus;
use crate::memory::Fault;
use crate::memory::Value;
use crate::outline::{Outline, Type};
use std::collections::{BTreeMap, BTreeSet};
use test_support::{Scratch, Tool, herd7, number_from_environment, run_to_end};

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
fn as_litmus(outline: &Outline) -> String {
    let exported = litmus::write(outline).unwrap();
    let registers = outline
        .variables
        .iter()
        .filter(|variable| variable.ty == Type::Int);
    let items =
        registers.map(|r| format!("{}:{};", r.name[1..2].parse::<u8>().unwrap() - 1, r.name));
    format!(
        "{}\nlocations [{}]",
        &exported[..=exported.rfind('}').unwrap()],
        items.collect::<String>()
    )
}

fn axiomatic(outline: &Outline) -> Behaviour {
    let found = litmus::Test::read(&as_litmus(outline)).unwrap().enumerate(
        Model::Rc11,
        AMPLE,
        false,
        |_| {},
    );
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

/// What herd7 prints for one test: a line for each outcome, in which `0:r1_0=1;` is one value.
fn from_herd7(log: &str) -> Behaviour {
    let outcome = |line: &str| {
        let items = BTreeMap::from_iter(
            line.split(';')
                .filter_map(|item| item.trim().split_once('=')),
        );
        items
            .into_values()
            .map(|value| Value::Int(value.parse().unwrap()))
            .collect()
    };
    let count = log
        .lines()
        .nth(1)
        .unwrap()
        .trim_start_matches("States ")
        .parse()
        .unwrap();
    Behaviour {
        outcomes: log.lines().skip(2).take(count).map(outcome).collect(),
        races: log.contains("\nFlag "),
    }
}

fn programs(default_count: u64) -> impl Iterator<Item = Outline> {
    let (first, count) = (
        number_from_environment("OGCERT_SEED", 0),
        number_from_environment("OGCERT_TESTS", default_count),
    );
    (first..first + count)
        .flat_map(|seed| {
            [
                rc11_programs::program(seed, false).0,
                rc11_programs::ring(seed),
            ]
        })
        .map(|text| load(&text))
}

/// A plain read takes the last write, so only a program with no race has comparable outcomes.
fn compare(outline: &Outline, ours: &Behaviour, exact: &Behaviour) -> Result<(), String> {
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
    let mut weakened = 0;
    for outline in programs(500) {
        weakened += u64::from(outline.is_weakened());
        compare(&outline, &operational(&outline), &axiomatic(&outline))
            .unwrap_or_else(|difference| panic!("{difference}"));
    }
    assert!(weakened > 0);
}

#[test]
fn herd7_has_the_same_outcomes_and_races() {
    if !Tool::Herd7.is_available() {
        return;
    }
    let scratch = Scratch::new("unused");
    let (outlines, mut compared) = (Vec::from_iter(programs(50)), 0);
    // One process answers a batch, since starting herd7 takes longer than most tests do.
    for batch in outlines.chunks(50) {
        let mut command = herd7::command(&scratch);
        // It needs many minutes for a few programs with several compare-and-swaps, and leaves those out.
        command.args(["-timeout", "2"]);
        for (index, outline) in batch.iter().enumerate() {
            let file = format!("t{index}.litmus");
            let test = as_litmus(outline).replacen("C test", &format!("C {index}"), 1);
            scratch.write(&file, test + "\nexists (true)\n");
            command.arg(file);
        }
        let log = run_to_end(&mut command).stdout;
        for answer in log.split("Test ").skip(1) {
            let index: usize = answer.split(' ').next().unwrap().parse().unwrap();
            let outline = &batch[index];
            compare(outline, &operational(outline), &from_herd7(answer))
                .unwrap_or_else(|difference| panic!("{difference}"));
            compared += 1;
        }
    }
    println!("herd7 answered {compared} of {}", outlines.len());
    assert!(4 * compared >= 3 * outlines.len());
}

#[test]
fn a_fault_in_any_row_of_the_table_of_steps_is_caught() {
    for fault in Fault::ALL {
        println!("planting {fault:?}");
        let is_caught = |outline: Outline| {
            compare(
                &outline,
                &fault.planted_in(|| operational(&outline)),
                &axiomatic(&outline),
            )
            .is_err()
        };
        assert!(programs(500).any(is_caught), "{fault:?} goes unnoticed");
    }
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
