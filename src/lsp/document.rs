//! An open file. The protocol counts columns in UTF-16 units, and spans count bytes.

use crate::span::Span;
use crate::syntax;
use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit, Uri};

/// One version of a file's text.
#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// With `\n` line ends, which leaves every line and column as it was.
    pub text: String,
    line_starts: Vec<usize>,
    uses_crlf: bool,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: &str) -> Document {
        let uses_crlf = text.contains("\r\n");
        let text = syntax::unify_line_ends(text);
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        Document {
            uri,
            version,
            line_starts: std::iter::once(0).chain(later).collect(),
            text,
            uses_crlf,
        }
    }

    /// The document after one change.
    pub fn edit(mut self, change: &TextDocumentContentChangeEvent, version: i32) -> Document {
        let Some(range) = change.range else {
            return Document::new(self.uri, version, &change.text);
        };
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        self.text.replace_range(start..end.max(start), &change.text);
        Document {
            uses_crlf: self.uses_crlf,
            ..Document::new(self.uri, version, &self.text)
        }
    }

    /// The byte at a position. One past the end of a line or of the text means that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.text.len();
        };
        let mut units = 0;
        let passed = self.text[start..].chars().take_while(|character| {
            units += character.len_utf16();
            *character != '\n' && units <= position.character as usize
        });
        start + passed.map(char::len_utf8).sum::<usize>()
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|start| *start <= offset) - 1;
        let start = self.line_starts[line];
        let before = self.text[start..].char_indices();
        let before = before.take_while(|(at, _)| start + at < offset);
        let units: usize = before.map(|(_, character)| character.len_utf16()).sum();
        Position::new(line as u32, units as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The edit that replaces the whole text.
    pub fn replacement(&self, text: &str) -> TextEdit {
        self.text_edit(
            Span {
                start: 0,
                end: self.text.len(),
            },
            text,
        )
    }

    /// The edit that puts `text` at a place, with the document's kind of line end.
    pub fn text_edit(&self, span: Span, text: &str) -> TextEdit {
        TextEdit::new(
            self.range(span),
            text.replace('\n', if self.uses_crlf { "\r\n" } else { "\n" }),
        )
    }
}
