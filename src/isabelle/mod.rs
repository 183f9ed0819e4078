//! Everything that knows Isabelle: the text of theories, and the runner that builds them.

pub mod session;
pub mod theory;
