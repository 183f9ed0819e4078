//! `check`, `export`, `prove`, `crosscheck`, `doctor` and `generate`, as a user runs them.

mod campaign;
mod check;
mod export;
#[cfg(unix)]
mod isabelle;
#[cfg(unix)]
mod runner;
mod support;
