//! `prove --warm`: the same certificates, on a resident Isabelle that has the earlier ones.

use super::certify::{self, Answers, Undecided};
use crate::isabelle::session::{Cache, Isabelle, Options, Outcome, Runner, WarmJob, Warmth};
use crate::isabelle::theory::{self, Resident};
use crate::report::Findings;
use crate::report::text::Answer;
use std::cell::Cell;
use std::process::Command;
use std::time::Duration;

/// Isabelle's answer on each outline. It stays for `idle_limit` afterwards.
pub fn certify_with(
    isabelle: Isabelle,
    options: &Options,
    idle_limit: Duration,
    outlines: &[&Findings],
    undecided: Undecided,
) -> Vec<Answer> {
    let program = isabelle.program.clone();
    let keeper = || {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["server", "keep"]).arg(&program);
        Ok(command)
    };
    let warmth = Warmth {
        keeper: &keeper,
        idle_limit,
        keeps_lemmas: options.cache,
        timeout: options.timeout,
    };
    let runner = Runner::new(isabelle, Cache::locate(), theory::LIBRARY);
    let report = |progress| certify::print_progress(progress, &[], &Cell::new(0));
    let (turn, mut answers) = (runner.take_turn(&warmth, &report), Answers::default());
    let turn = match turn {
        Ok(turn) => turn,
        Err(failure) => {
            return outlines
                .iter()
                .map(|_| answers.unanswered(&failure))
                .collect();
        }
    };
    let prove = |(findings, name): (&&Findings, String)| {
        let mut made = None;
        let outcome = turn.prove(&name, |folder, kept| {
            let resident = Resident {
                folder,
                kept: &serde_json::from_value(kept).unwrap_or_default(),
            };
            let certificate = certify::make_certificate(
                findings,
                &name,
                runner.library_session(),
                undecided.leaves_open(),
                Some(resident),
            );
            let (certificate, job) = made.insert(undecided.complete(certificate)).as_ref().ok()?;
            Some(WarmJob {
                job: job.clone(),
                kept: serde_json::json!(certificate.kept),
            })
        });
        match (outcome, made) {
            (Some(Outcome::Unanswered(failure)), _) => answers.unanswered(&failure),
            (Some(outcome), Some(Ok((certificate, _)))) => answers.of(outcome, &certificate),
            (_, made) => Answer::NotRun(made.and_then(Result::err).unwrap_or_default()),
        }
    };
    outlines
        .iter()
        .zip(certify::theory_names(outlines))
        .map(prove)
        .collect()
}
