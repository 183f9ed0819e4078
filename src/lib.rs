//! Checks Owicki-Gries proof outlines under C11 weak memory and certifies them in Isabelle/HOL.
//!
//! The stable interface is the command line. `docs/architecture.md` maps the modules.

mod decide;
mod memory;
mod outline;
mod span;
