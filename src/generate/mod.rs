//! Seeded outlines that test the checker against Isabelle and SMT solvers.

mod family;
mod isolate;
mod mutate;
mod propositional;
mod random;
#[cfg(test)]
mod tests;
mod valid;

pub use family::with_family;
pub use isolate::isolate;
pub use mutate::mutants;
pub use valid::valid;

use fastrand::Rng;
use random::Vocabulary;

/// Two threads of one step each, under random assertions. Many of its obligations are invalid.
pub fn arbitrary(rng: &mut Rng, is_rc11: bool) -> String {
    let mut words = Vocabulary::new(rng, is_rc11);
    let [pre, post] = [words.assertion(), words.formula(1)];
    let [first, second] = [1, 2].map(|thread| {
        let (before, command) = (words.assertion(), words.command(thread));
        random::thread(thread, &before, &command, &words.formula(1))
    });
    words.outline(&pre, [&first, &second], &post)
}
