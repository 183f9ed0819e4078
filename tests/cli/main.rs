//! `ogcert` as a user runs it. `docs/testing.md` says how to run and extend these tests.

mod check;
mod crosscheck;
mod editors;
mod export;
#[cfg(unix)]
mod fake_isabelle;
mod families;
mod faults;
mod fmt;
mod growth;
#[cfg(unix)]
mod guard;
mod import;
mod infer;
mod input;
#[cfg(unix)]
mod isabelle;
mod latex;
mod limits;
mod litmus;
mod lsp;
mod manual;
mod open;
mod rc11;
mod released;
mod report;
mod required_tools;
mod run;
mod statement;
#[cfg(unix)]
mod warm;

use test_support::Scratch;

/// The binary under test.
const OGCERT: &str = env!("CARGO_BIN_EXE_ogcert");

const MESSAGE_PASSING: &str = include_str!("../../examples/message_passing.og");

/// The smallest outline that needs the memory model.
const SMALL_OUTLINE: &str =
    "shared x = 0;\nthread 1 {\n  {| [x =_1 0] |}\n  x := 1;\n  {| [x =_1 1] |}\n}\n";

/// An empty folder to run the binary in.
fn new_scratch() -> Scratch {
    Scratch::new(OGCERT)
}

/// A folder with one file, to run the binary in.
fn scratch_with(name: &str, text: &str) -> Scratch {
    let scratch = new_scratch();
    scratch.write(name, text);
    scratch
}
