//! The maintainers' chores: `cargo xtask --help`. `docs/testing.md` describes them.
//!
//! A chore that needs the library's internals calls `ogcert::chores`.

mod campaign;
mod record;

use clap::Parser;
use test_support::{corpus, file_stem, project_path, read_text, write_file};

/// The chores of ogcert's maintainers
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    Campaign(campaign::Args),
    /// Print the table in docs/inference.md that compares inference with Houdini
    CompareInference,
    Record(record::Args),
    /// Rewrite theories/C11_Rules.thy
    Rules,
}

fn main() {
    match Chore::parse() {
        Chore::Campaign(args) => campaign::run(args),
        Chore::CompareInference => compare_inference(),
        Chore::Record(args) => record::run(args),
        Chore::Rules => rewrite_rules(),
    }
}

fn compare_inference() {
    println!("| Program | True literals | Enough? | True pairs | Lemmas learnt | Queries |");
    for program in corpus::papers_programs() {
        let cells = ogcert::chores::compare_inference_methods(&read_text(&program));
        println!("| {} | {cells} |", file_stem(&program));
    }
}

fn rewrite_rules() {
    let examples = Vec::from_iter(test_support::corpus::fixed_examples().iter().map(read_text));
    let theory = ogcert::chores::common_rules(&examples);
    write_file(&project_path("theories/C11_Rules.thy"), theory);
}
