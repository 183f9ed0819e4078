//! The verdicts on an outline, for the terminal.

mod answer;
mod failure;
mod findings;

pub use answer::{Answer, Rejection, agreement};
pub use failure::diagnostic;
pub use findings::{Findings, Overall};

use annotate_snippets::renderer::{AnsiColor, Style};

/// `1 outline`, `2 outlines`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A word in the colour of a verdict.
fn paint(word: &str, verdict: Overall) -> String {
    let colour = match verdict {
        Overall::Valid => AnsiColor::Green,
        Overall::Invalid => AnsiColor::Red,
        Overall::Unknown => AnsiColor::Yellow,
    };
    let style = Style::new().bold().fg_color(Some(colour.into()));
    format!("{style}{word}{style:#}")
}

/// Sets `text` off from what surrounds it.
pub fn indent(text: &str) -> String {
    let line = |line: &str| {
        if line.is_empty() {
            "\n".into()
        } else {
            format!("    {line}\n")
        }
    };
    text.lines().map(line).collect()
}
