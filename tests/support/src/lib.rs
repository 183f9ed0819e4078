//! What the tests, the benchmarks and `cargo xtask` share. `docs/testing.md` describes all three.
//!
//! Everything here drives a binary from outside, and panics when something is not as expected.

pub mod benchmark;
pub mod corpus;
pub mod crosscheck;
pub mod ghosts;
pub mod growth;
pub mod herd7;
mod process;
mod project;
pub mod records;
mod scratch;
mod tools;

pub use process::{Finished, assert_contains, run_to_end, wait_until};
pub use project::{file_stem, files_below, project_files, project_path, read_text, write_file};
pub use scratch::{Scratch, lasting_cache};
pub use tools::{Tool, number_from_environment, report_skipped};
