//! The small pieces of a page: prose with code in it, formulas that wrap, and diagrams.
//!
//! Each prints as HTML, in which the user's text is escaped.

use crate::report::diagram::Diagram;
use askama::Template;

const CONNECTIVES: [char; 4] = ['∧', '∨', '⟶', '⟷'];

/// A message, in which backticks enclose code.
#[derive(Template)]
#[template(
    ext = "html",
    source = "{% for part in text.split('`') %}{% if loop.index0 % 2 == 1 %}<code>{{ part }}</code>{% else %}{{ part }}{% endif %}{% endfor %}"
)]
pub struct Prose<'a> {
    text: &'a str,
}

/// A formula with an element round each connective and its right operand, nested as its parentheses are.
/// The style sheet indents what wraps within each.
#[derive(Template)]
#[template(
    ext = "html",
    source = "{% for piece in pieces %}{% match piece %}{% when Piece::Open %}<span>{% when Piece::Close %}</span>{% when Piece::Text(text) %}{{ text }}{% endmatch %}{% endfor %}"
)]
pub struct Formula<'a> {
    pieces: Vec<Piece<'a>>,
}

enum Piece<'a> {
    Open,
    Close,
    Text(&'a str),
}

/// The panels of a diagram, and its key.
#[derive(Template)]
#[template(path = "report/figure.html")]
pub struct Figure {
    panels: Vec<String>,
    key: String,
}

pub fn prose(text: &str) -> Prose<'_> {
    Prose { text }
}

pub fn formula(text: &str) -> Formula<'_> {
    // For each open parenthesis, and for the whole, whether an element is open within it.
    let (mut pieces, mut levels, mut start) = (Vec::new(), vec![false], 0);
    for (at, mark) in text.match_indices(|c| CONNECTIVES.contains(&c) || c == '(' || c == ')') {
        match mark {
            "(" => levels.push(false),
            ")" if levels.len() == 1 => {}
            ")" => {
                pieces.push(Piece::Text(
                    &text[std::mem::replace(&mut start, at + 1)..=at],
                ));
                pieces.extend(
                    levels
                        .pop()
                        .filter(|is_open| *is_open)
                        .map(|_| Piece::Close),
                );
            }
            _ => {
                pieces.push(Piece::Text(
                    text[std::mem::replace(&mut start, at)..at].trim_end(),
                ));
                let is_open = levels.last_mut().expect("the outermost level stays");
                pieces.extend(std::mem::replace(is_open, true).then_some(Piece::Close));
                pieces.extend([Piece::Text(" "), Piece::Open]);
            }
        }
    }
    pieces.push(Piece::Text(&text[start..]));
    pieces.extend(
        levels
            .into_iter()
            .filter(|is_open| *is_open)
            .map(|_| Piece::Close),
    );
    Formula { pieces }
}

impl Figure {
    pub fn of(diagram: &Diagram) -> Figure {
        Figure {
            panels: diagram.svg_panels(),
            key: diagram.drawing_key(),
        }
    }
}

#[test]
fn a_formula_is_nested_as_its_parentheses_and_stays_text() {
    assert_eq!(
        formula("a ∧ (b ∨ c < 1) ∧ d").to_string(),
        "a <span>∧ (b <span>∨ c &#60; 1)</span></span> <span>∧ d</span>"
    );
    assert_eq!(
        prose("add `a < 1` <b>").to_string(),
        "add <code>a &#60; 1</code> &#60;b&#62;"
    );
}
