//! Bytes to a tree with spans. Nothing here knows what a name means.

mod decode;
mod format;
pub mod function;
mod lexer;
pub mod limits;
pub mod observation;
mod order;
mod parser;
mod stray;
mod theory;
pub mod token;
pub mod tree;

pub use decode::{decode, unify_line_ends};
pub use format::{Notation, format, format_item};
pub use lexer::lex;
pub use order::Order;
pub use parser::{parse, parse_partly};
pub use theory::parse_theory;

/// Whether `word`, as it stands, can be declared as a name.
pub fn is_name(word: &str) -> bool {
    let legal = |c: char| c.is_ascii_alphanumeric() || c == '_';
    word.starts_with(|c: char| !c.is_ascii_digit())
        && word.chars().all(legal)
        && token::truth_value(word).is_none()
}

/// The candidate that `word` most likely misspells.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let word = word.to_lowercase();
    let distance = |other: &str| strsim::osa_distance(&word, &other.to_lowercase());
    let near = |other: &&str| word.len() <= LONGEST && other.len().abs_diff(word.len()) <= 3;
    candidates
        .into_iter()
        .filter(near)
        .map(|other| (distance(other), other))
        .filter(|(distance, _)| *distance <= (word.len() / 3).max(1) && *distance < word.len())
        .min()
        .map(|(_, other)| other)
}
