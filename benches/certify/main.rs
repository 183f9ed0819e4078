//! Times `check` against z3, `prove` against an empty Isabelle session, and the commands as outlines grow.
//!
//! It prints the Markdown tables of `docs/performance.md`.

mod check;
mod growth;
mod prove;

use clap::{Parser, ValueEnum};
use test_support::Scratch;
use test_support::benchmark::{Benchmark, Options};
use test_support::crosscheck::obligation_verdicts;

const PETERSON: &str = include_str!("../../examples/peterson.og");
const UNDER_RC11: &str = "tests/outlines/rc11/valid";
const FAMILIES: &str = "tests/outlines/families/valid";

#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    parts: Vec<Part>,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    Check,
    Growth,
    Prove,
}

fn main() {
    let Args { parts, options } = Args::parse();
    let mut benchmark = Benchmark::new(env!("CARGO_BIN_EXE_ogcert"), options);
    benchmark.scratch.write("peterson.og", PETERSON);
    let wants = |part| parts.is_empty() || parts.contains(&part);
    if wants(Part::Check) {
        check::print_tables(&mut benchmark);
    }
    if wants(Part::Growth) {
        growth::print_tables(&mut benchmark);
    }
    if wants(Part::Prove) {
        prove::print_tables(&mut benchmark);
    }
    benchmark.print_against_baseline();
}

/// The outline must be valid.
fn count_obligations(scratch: &Scratch, file: &str) -> usize {
    let checked = scratch.run_on("check --json", &[file]).expect_status(0);
    obligation_verdicts(&checked.outlines()[0]).len()
}
