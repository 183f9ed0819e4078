//! Bytes to a tree with spans. Nothing here knows what a name means.

mod decode;
mod lexer;
pub mod limits;
mod parser;
mod token;
pub mod tree;

pub use decode::decode;
pub use parser::parse;

/// The candidate that `word` most likely misspells.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let word = word.to_lowercase();
    let distance = |other: &str| strsim::osa_distance(&word, &other.to_lowercase());
    let near = |other: &&str| word.len() <= LONGEST && other.len().abs_diff(word.len()) <= 3;
    (candidates.into_iter().filter(near))
        .map(|other| (distance(other), other))
        .filter(|(distance, _)| *distance <= (word.len() / 3).max(1) && *distance < word.len())
        .min()
        .map(|(_, other)| other)
}
