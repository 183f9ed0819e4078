//! Everything that knows Isabelle: the text of theories, and the runner that builds them.

mod isar;
pub mod session;
#[cfg(test)]
mod tests;
pub mod theory;
