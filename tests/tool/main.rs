//! `check`, `export`, `prove`, `crosscheck`, `doctor` and `generate`, as a user runs them.

mod campaign;
mod check;
mod export;
#[cfg(unix)]
mod isabelle;
mod manual;
#[cfg(unix)]
mod runner;
mod support;
