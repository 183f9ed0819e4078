//! Checks Owicki-Gries proof outlines under C11 weak memory and certifies them in Isabelle/HOL.
//!
//! The stable interface is the command line. `docs/architecture.md` maps the modules.

mod axiomatic;
mod certificate;
mod checker;
#[cfg(feature = "chores")]
#[doc(hidden)]
pub mod chores;
mod cli;
mod decide;
mod diagnostic;
mod explore;
mod generate;
mod infer;
mod isabelle;
mod litmus;
mod lsp;
mod memory;
mod outline;
mod parametric;
mod report;
mod smtlib;
mod span;
mod syntax;

pub use cli::main;
