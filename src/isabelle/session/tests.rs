//! Tests of the runner's parts that need no Isabelle.

use super::schedule::{BatchEnd, BatchResult, Patience};
use super::*;

fn job(name: &str) -> Job {
    Job {
        theories: vec![
            TheoryFile {
                name: format!("{name}_Proofs"),
                text: "rules".into(),
            },
            TheoryFile {
                name: name.into(),
                text: "main".into(),
            },
        ],
        evidence: vec!["valid".into()],
    }
}

#[test]
fn errors_are_placed_at_their_command() {
    let output = "\
Run FAILED (see also \"isabelle build_log -H Error Run\")
*** Failed to load theory \"Run.A\" (unresolved \"Run.A_Proofs\")
*** Undefined fact: \"x\" (line 3 of \"/tmp/a (b)/A_Proofs.thy\")
*** At command \"by\" (line 4 of \"/tmp/a (b)/A_Proofs.thy\")
*** Failed to finish proof:
***
*** At command \"done\" (line 19 of \"~/B.thy\")
Unfinished session(s): Run
*** Bad theory import (line 2 of \"C.thy\")
";
    let found = log::theory_errors(output);
    let places: Vec<_> = found
        .iter()
        .map(|error| (&*error.theory, error.line))
        .collect();
    assert_eq!(places, [("A_Proofs", 4), ("B", 19), ("C", 2)]);
    assert!(found[0].message.starts_with("Undefined fact"));
    assert!(log::theory_errors("*** Timeout\n*** java.lang.OutOfMemoryError\n").is_empty());
}

#[test]
fn the_key_follows_the_theory_the_library_and_the_version() {
    let key = job("A").cache_key("2025", "L");
    let mut edited = job("A");
    edited.theories[0].text.push(' ');
    assert_eq!(key, job("A").cache_key("2025", "L"));
    for other in [
        edited.cache_key("2025", "L"),
        job("A").cache_key("2026", "L"),
        job("A").cache_key("2025", "M"),
    ] {
        assert_ne!(key, other);
    }
}

#[test]
fn an_export_is_split_into_no_more_sessions_than_jobs() {
    let files = export(&[("OGCert.thy", "")], &[job("A"), job("B"), job("C")], 2);
    let paths: Vec<_> = files
        .iter()
        .map(|(path, _)| path.to_str().unwrap())
        .collect();
    let expected = "part1/A_Proofs.thy part1/A.thy part1/C_Proofs.thy part1/C.thy \
                    part2/B_Proofs.thy part2/B.thy library/OGCert.thy ROOT";
    assert_eq!(paths.join(" "), expected);
    let (_, root) = export(&[], &[job("A")], 5).pop().unwrap();
    assert_eq!(root.matches("\nsession ").count(), 2);
}

/// Schedules 64 jobs, of which number 37 ends every batch that has it with `trouble`. Returns the
/// unanswered jobs, and how often Isabelle was started.
fn schedule_with_one_bad_job(trouble: impl Fn(Patience) -> BatchEnd) -> (Vec<usize>, usize) {
    let (mut starts, mut unanswered, mut count) = (0, Vec::new(), 0);
    let attempt = |batch: &[usize], patience| {
        starts += 1;
        let confirmed = batch
            .iter()
            .map(|index| (*index, Outcome::Confirmed { cached: false }));
        BatchResult {
            answered: confirmed.filter(|_| !batch.contains(&37)).collect(),
            end: trouble(patience),
        }
    };
    schedule::build_in_batches((0..64).collect(), None, attempt, |index, outcome| {
        count += 1;
        if matches!(outcome, Outcome::Unanswered(_)) {
            unanswered.push(index);
        }
    });
    assert_eq!(count, 64);
    (unanswered, starts)
}

#[test]
fn a_job_that_crashes_isabelle_is_singled_out() {
    assert_eq!(
        schedule_with_one_bad_job(|_| BatchEnd::Crashed(Failure::Missing)),
        (vec![37], 13)
    );
}

#[test]
fn a_job_that_hangs_goes_last() {
    let hang = |patience| match patience {
        Patience::Unlimited => BatchEnd::Fatal(Failure::TimedOut),
        Patience::UntilStalled(_) | Patience::UntilIdle(_) => BatchEnd::Stalled,
    };
    assert_eq!(schedule_with_one_bad_job(hang).0, [37]);
}

#[test]
fn a_broken_isabelle_is_started_once() {
    let (unanswered, starts) = schedule_with_one_bad_job(|_| BatchEnd::Fatal(Failure::Missing));
    assert_eq!((unanswered.len(), starts), (64, 1));
}
