//! The verdicts on an outline, for the terminal.

mod answer;
mod explanation;
mod failure;
mod race;

pub use answer::{Answer, Rejection, agreement_table};
pub use explanation::with_sizes;
pub use failure::{diagnose_obligation, false_conjunct};
pub use race::explain_race;

use super::Overall;
use crate::outline::{Claim, Expr, Outline};
use annotate_snippets::renderer::{AnsiColor, Style};

/// The line that gives a verdict on a file.
pub fn verdict_line(file: &str, verdict: Overall, detail: &str) -> String {
    format!("{file}: {} ({detail})\n", paint(verdict.name(), verdict))
}

/// What a valid outline proves, as in `post; exclusive cs`.
pub fn describe_claims(outline: &Outline) -> String {
    let describe = |claim: &Claim| match claim.ghost {
        None => claim.property.to_string(),
        Some(ghost) => format!(
            "{} (of the outline only, since it depends on the ghost `{}`)",
            claim.property, outline.variables[ghost].name
        ),
    };
    let claims = match &outline.claims()[..] {
        [] => "it claims nothing".into(),
        claims => claims.iter().map(describe).collect::<Vec<_>>().join("; "),
    };
    let constants = Vec::from_iter(
        outline
            .size_constants()
            .into_iter()
            .map(|id| outline.variables[id].name.as_str()),
    )
    .join(", ");
    match (&*constants, Expr::all(outline.assumptions())) {
        ("", Expr::Bool(true)) => claims,
        ("", assumed) => format!("{claims} (if {})", outline.show(&assumed)),
        (_, Expr::Bool(true)) => format!("{claims} (for all {constants})"),
        (_, assumed) => format!(
            "{claims} (for all {constants} with {})",
            outline.show(&assumed)
        ),
    }
}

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
    let indent_line = |line: &str| match line {
        "" => "\n".into(),
        _ => format!("    {line}\n"),
    };
    text.lines().map(indent_line).collect()
}
