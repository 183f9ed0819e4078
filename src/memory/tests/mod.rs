//! Properties of the semantics and of the checker's verdicts, on random well-formed states.

mod recipe;
mod steps;
mod verdicts;
