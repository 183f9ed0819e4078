//! `cargo xtask campaign`: the checker against its three judges. See `docs/crosscheck.md`.

use clap::ValueEnum;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use test_support::crosscheck::{
    Cvc5Scripts, VerdictCounts, compare_at_small_sizes, compare_with_isabelle,
    compare_with_solvers, generate_outlines, obligation_verdicts,
};
use test_support::{Scratch, Tool, corpus, project_path, run_to_end};

const OBLIGATIONS_PER_RANDOM_OUTLINE: usize = 9;

/// Set the checker against z3, cvc5 and Isabelle on generated outlines; takes many minutes
#[derive(clap::Args)]
pub struct Args {
    /// The campaigns to run [default: all]
    campaigns: Vec<Campaign>,
    /// The seed of the generated outlines
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The ogcert to test [default: a release build of this checkout]
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Campaign {
    /// At least 2,000 obligations of mutants and random outlines, a quarter or more of them invalid
    Mixed,
    /// 500 valid outlines
    Valid,
    /// 500 valid outlines and 500 random ones under `model rc11`
    Rc11,
    /// 300 outlines with a family and arrays, half of them valid by construction
    Families,
}

pub fn run(args: Args) {
    for judge in [Tool::Isabelle, Tool::Z3, Tool::Cvc5] {
        assert!(
            judge.is_on_path(),
            "a campaign needs `{}` on PATH",
            judge.name()
        );
    }
    let binary = args.binary.unwrap_or_else(build_release_binary);
    for campaign in Campaign::value_variants() {
        if args.campaigns.is_empty() || args.campaigns.contains(campaign) {
            let scratch = Scratch::new(&binary);
            match campaign {
                Campaign::Mixed => compare_on_mixed_outlines(&scratch, args.seed),
                Campaign::Valid => compare_on_valid_outlines(&scratch, args.seed),
                Campaign::Families => compare_on_families(&scratch, args.seed),
                Campaign::Rc11 => compare_on_rc11_outlines(&scratch, args.seed),
            }
        }
    }
}

fn compare_on_mixed_outlines(scratch: &Scratch, seed: u64) {
    let examples = scratch
        .run_on("check --json", &corpus::fixed_examples())
        .outlines();
    generate_outlines(
        scratch,
        seed,
        examples.len(),
        &corpus::fixed_example_arguments(),
    );
    // A mutant's obligations are nearly all valid, and over half of a random outline's are invalid.
    // As many of the second kind as of the first make a quarter of all invalid.
    let of_mutants = examples.iter().flat_map(obligation_verdicts).count();
    let random_outlines = of_mutants.max(1800) / OBLIGATIONS_PER_RANDOM_OUTLINE;
    generate_outlines(scratch, seed, random_outlines, "");
    let VerdictCounts { valid, invalid } = compare_with_solvers(scratch, "in", Cvc5Scripts::All);
    println!("z3 and cvc5 agree on {valid} valid and {invalid} invalid obligations");
    assert!(valid + invalid >= 2000 && 4 * invalid >= valid + invalid);
    compare_with_isabelle(scratch);
}

fn compare_on_valid_outlines(scratch: &Scratch, seed: u64) {
    generate_outlines(scratch, seed, 500, "--valid");
    let VerdictCounts { valid, invalid } = compare_with_solvers(scratch, "in", Cvc5Scripts::All);
    println!("z3 and cvc5 agree on {valid} valid obligations");
    assert_eq!(invalid, 0);
    compare_with_isabelle(scratch);
}

fn compare_on_rc11_outlines(scratch: &Scratch, seed: u64) {
    generate_outlines(scratch, seed, 500, "--rc11 --valid");
    generate_outlines(scratch, seed, 500, "--rc11");
    let VerdictCounts { valid, invalid } = compare_with_solvers(scratch, "in", Cvc5Scripts::Small);
    println!("z3 and cvc5 agree on {valid} valid and {invalid} invalid obligations");
    compare_with_isabelle(scratch);
}

fn compare_on_families(scratch: &Scratch, seed: u64) {
    for (offset, kind) in [
        (0, ""),
        (0, "--valid"),
        (1, "--rc11"),
        (1, "--rc11 --valid"),
    ] {
        generate_outlines(scratch, seed + offset, 75, &format!("--families {kind}"));
    }
    let VerdictCounts { valid, invalid } = compare_at_small_sizes(scratch);
    println!("at small sizes z3 agrees on {valid} valid and {invalid} invalid obligations");
    compare_with_isabelle(scratch);
}

/// Builds `ogcert` with optimisation, and returns where cargo put it.
fn build_release_binary() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args([
            "build",
            "--release",
            "--message-format=json-render-diagnostics",
        ])
        .current_dir(project_path(""))
        .stderr(Stdio::inherit());
    let messages = run_to_end(&mut cargo).expect_status(0).stdout;
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    messages
        .lines()
        .find_map(executable)
        .expect("cargo built a binary")
}
