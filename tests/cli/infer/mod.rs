//! `infer`, and the case studies.

mod algorithms;
mod claims;
mod failures;
mod programs;
mod text;

use crate::scratch_with;
use test_support::{Finished, report_skipped};

/// `infer` with a time limit that an unoptimised build on a busy machine does not reach.
const INFER: &str = "infer --timeout 900";

/// Runs a command on a file `program.og` with this text.
fn run_on_text(command_line: &str, text: &str) -> Finished {
    scratch_with("program.og", text).run_on(command_line, &["program.og"])
}

/// Infers an outline for a text, and has `check` accept it.
#[track_caller]
fn infer_and_check(text: &str) -> Finished {
    let inferred = run_on_text(INFER, text).expect_status(0);
    run_on_text("check", &inferred.stdout).expect_status(0);
    inferred
}

/// All of `inputs` if the build is optimised, and else those that are `quick`, by their positions or otherwise.
fn affordable<T>(inputs: Vec<T>, is_quick: impl Fn(usize, &T) -> bool) -> Vec<T> {
    if !cfg!(debug_assertions) {
        return inputs;
    }
    let total = inputs.len();
    let quick = inputs
        .into_iter()
        .enumerate()
        .filter(|(index, input)| is_quick(*index, input));
    let quick = Vec::from_iter(quick.map(|(_, input)| input));
    let left_out = total - quick.len();
    report_skipped(&format!(
        "{left_out} of {total} programs need `cargo test --release`"
    ));
    quick
}
