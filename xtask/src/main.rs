//! The maintainers' chores: `cargo xtask --help`. `docs/testing.md` describes them.
//!
//! A chore that needs the library's internals calls `ogcert::chores`.

mod campaign;
mod record;

use clap::Parser;

/// The chores of ogcert's maintainers
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    Campaign(campaign::Args),
    Record(record::Args),
}

fn main() {
    match Chore::parse() {
        Chore::Campaign(args) => campaign::run(args),
        Chore::Record(args) => record::run(args),
    }
}
