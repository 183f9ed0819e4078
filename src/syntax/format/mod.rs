//! The one layout of an outline. A comment keeps its order and moves to the next line break.

mod expr;
mod layout;
mod program;
#[cfg(test)]
mod tests;

use super::lexer::{is_blank, lex};
use super::token::{Kind, Symbol, raise};
use super::tree::{Item, Name};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use layout::{Doc, join};

/// The width of a formatted line.
const WIDTH: usize = 100;

/// The symbols to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Ascii,
    /// The paper's symbols.
    Unicode,
}

impl Notation {
    /// `Unicode` if any symbol of the text is spelled outside ASCII.
    pub fn of(text: &str) -> Notation {
        let unicode = lex(text).tokens.iter().any(|token| {
            let spelling = &text[token.span.start..token.span.end];
            token.kind != Kind::Invalid && !spelling.trim_start_matches('´').is_ascii()
        });
        match unicode {
            true => Notation::Unicode,
            false => Notation::Ascii,
        }
    }
}

/// Lays a text out afresh, with its comments. Only its syntax has to be right.
pub fn format(text: &str, notation: Notation) -> Result<String, Vec<Diagnostic>> {
    let file = super::parse(text)?;
    let mut formatter = Formatter {
        text,
        notation,
        comments: &file.comments,
    };
    let mut parts = Vec::new();
    for item in &file.items {
        parts.push(formatter.gap(item.span.start, Doc::Break, true));
        parts.push(formatter.item(item));
    }
    parts.extend(formatter.comments_before(text.len(), true));
    let formatted = Doc::Join(parts).render(WIDTH);
    Ok(match formatted.trim_start() {
        "" => String::new(),
        lines => format!("{lines}\n"),
    })
}

/// One declaration of `text` without its comments, in lines of about `width` characters.
pub fn format_item(text: &str, item: &Item, notation: Notation, width: usize) -> String {
    let mut formatter = Formatter {
        text,
        notation,
        comments: &[],
    };
    formatter.item(item).render(width)
}

struct Formatter<'a> {
    text: &'a str,
    notation: Notation,
    /// Those not yet written.
    comments: &'a [Span],
}

impl Formatter<'_> {
    /// The number of line ends in the blanks before `offset`.
    fn line_ends_before(&self, offset: usize) -> usize {
        let blanks = self.text[..offset]
            .chars()
            .rev()
            .take_while(|c| is_blank(*c));
        blanks.filter(|c| *c == '\n').count()
    }

    /// The comments up to `offset`. A line break must follow them. With `spaced`, a blank line
    /// before the first is kept.
    fn comments_before(&mut self, offset: usize, mut spaced: bool) -> Vec<Doc> {
        let count = self.comments.partition_point(|span| span.start < offset);
        let (due, later) = self.comments.split_at(count);
        self.comments = later;
        let mut line_is_open = true;
        let each = due.iter().map(|span| {
            let comment = self.text[span.start..span.end].trim_end();
            let line_ends = self.line_ends_before(span.start);
            let doc = match line_ends {
                0 if line_is_open => Doc::Trailing(format!(" {comment}")),
                2.. if spaced => join![Doc::Break, Doc::Break, comment],
                _ => join![Doc::Break, comment],
            };
            line_is_open = !comment.starts_with("//");
            spaced = true;
            doc
        });
        each.collect()
    }

    /// What separates the text at `offset` from what came before: `plain`, or comments and a line
    /// break. With `spaced`, one blank line is kept.
    fn gap(&mut self, offset: usize, plain: Doc, spaced: bool) -> Doc {
        let mut parts = self.comments_before(offset, spaced);
        if spaced && self.line_ends_before(offset) > 1 {
            parts.push(Doc::Break);
        }
        parts.push(if parts.is_empty() { plain } else { Doc::Break });
        Doc::Join(parts)
    }

    /// `lead` and then `element`, on a new line if they do not fit on this one.
    fn filled(&mut self, offset: usize, lead: &str, element: impl FnOnce(&mut Self) -> Doc) -> Doc {
        let mut parts = self.comments_before(offset, false);
        let commented = !parts.is_empty();
        let gap = if commented { Doc::Break } else { Doc::Line };
        parts.push(join![gap, lead, element(self)].group());
        Doc::Join(parts)
    }

    /// Elements with commas between them. `start` gives the offset of an element.
    fn commas<T>(
        &mut self,
        elements: &[T],
        start: impl Fn(&T) -> usize,
        doc: impl Fn(&mut Self, &T) -> Doc,
    ) -> Doc {
        let each = elements.iter().enumerate().map(|(index, one)| match index {
            0 => doc(self, one),
            _ => join![",", self.filled(start(one), "", |this| doc(this, one))],
        });
        Doc::Join(each.collect()).align()
    }

    fn names(&mut self, names: &[Name]) -> Doc {
        self.commas(names, |name| name.span.start, |this, name| this.name(name))
    }

    fn name(&self, name: &Name) -> Doc {
        self.word(&name.node, name.span)
    }

    /// A name. In Unicode it keeps the subscript digits that it was written with.
    fn word(&self, name: &str, span: Span) -> Doc {
        let written = &self.text[span.start..span.end];
        let plain = written
            .chars()
            .map(|c| raise(c).filter(char::is_ascii_digit).unwrap_or(c));
        match self.notation == Notation::Unicode && plain.eq(name.chars()) {
            true => written.into(),
            false => name.into(),
        }
    }

    /// The ASCII or the Unicode spelling.
    fn either(&self, ascii: &'static str, unicode: &'static str) -> &'static str {
        match self.notation {
            Notation::Ascii => ascii,
            Notation::Unicode => unicode,
        }
    }

    fn symbol(&self, symbol: Symbol) -> &'static str {
        self.either(symbol.text(), symbol.unicode())
    }
}
