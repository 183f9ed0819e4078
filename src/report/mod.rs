//! What people see. Builds text and touches no file.

pub mod diagnostic;
pub mod diagram;
mod findings;
pub mod html;
pub mod json;
pub mod latex;
pub mod text;

pub use findings::{Findings, Overall};
