//! Errors and warnings that quote the source.

use crate::diagnostic::{Diagnostic, Severity};
use crate::span::Span;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::ops::Range;

/// The most bytes of a line that is quoted, and the most characters of a message.
const LONGEST: usize = 2000;

/// A diagnostic about the file called `name`, in colour and with a final newline.
pub fn render(name: &str, text: &str, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let name = without_controls(name);
    if text.trim().is_empty() {
        let title = level.primary_title(format!("{name}: {}", diagnostic.message));
        return render_with_help(Group::with_title(title), diagnostic);
    }
    let title = level.primary_title(format!("{:.LONGEST$}", diagnostic.message));
    let labelled = diagnostic.labels.iter().map(|(span, _)| *span);
    let mut places = labelled.chain([diagnostic.span]);
    if places.any(|span| has_long_line(text, span)) {
        let before = &text[..byte_range(text, diagnostic.span).start];
        let column = before.chars().rev().take_while(|c| *c != '\n').count();
        let origin = Origin::path(name).line(before.matches('\n').count() + 1);
        return render_with_help(title.element(origin.char_column(column + 1)), diagnostic);
    }
    let (own, others): (Vec<_>, Vec<_>) = diagnostic
        .labels
        .iter()
        .partition(|(span, _)| *span == diagnostic.span);
    let own: Vec<&str> = own.iter().map(|(_, words)| words.as_str()).collect();
    let primary = AnnotationKind::Primary.span(byte_range(text, diagnostic.span));
    let context = |(span, words): &(Span, String)| {
        AnnotationKind::Context
            .span(byte_range(text, *span))
            .label(words.clone())
    };
    let snippet = Snippet::source(text)
        .path(name)
        .annotation(primary.label((!own.is_empty()).then(|| own.join("; "))))
        .annotations(others.into_iter().map(context));
    render_with_help(title.element(snippet), diagnostic)
}

fn render_with_help<'a>(group: Group<'a>, diagnostic: &'a Diagnostic) -> String {
    let help = diagnostic
        .help
        .iter()
        .map(|help| Level::HELP.message(without_controls(help)));
    Renderer::styled().render(&[group.elements(help)]) + "\n"
}

/// Whether `span` touches a line that is too long to quote.
fn has_long_line(text: &str, span: Span) -> bool {
    let Range { start, end } = byte_range(text, span);
    let start = text[..start].rfind('\n').unwrap_or(0);
    let end = text[end..].find('\n').map_or(text.len(), |rest| end + rest);
    text[start..end].lines().any(|line| line.len() > LONGEST)
}

/// `text` without the control characters that would drive a terminal.
fn without_controls(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}

/// The bytes of `span`, widened to whole characters of `text`.
fn byte_range(text: &str, span: Span) -> Range<usize> {
    let boundary = |at: &usize| text.is_char_boundary(*at);
    let start = (0..=span.start.min(text.len()))
        .rfind(boundary)
        .unwrap_or(0);
    let end = (span.end.max(start)..text.len()).find(boundary);
    start..end.unwrap_or(text.len())
}
