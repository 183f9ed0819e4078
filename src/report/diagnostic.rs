//! Errors and warnings that quote the source.

use crate::diagnostic::{Diagnostic, Severity};
use crate::span::Span;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::ops::Range;

/// A diagnostic about the file called `name`, in colour and with a final newline.
pub fn render(name: &str, text: &str, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let name = printable(name);
    if text.trim().is_empty() {
        let title = level.primary_title(format!("{name}: {}", diagnostic.message));
        return finish(Group::with_title(title), diagnostic);
    }
    let (own, others): (Vec<_>, Vec<_>) =
        (diagnostic.labels.iter()).partition(|(span, _)| *span == diagnostic.span);
    let own: Vec<&str> = own.iter().map(|(_, words)| words.as_str()).collect();
    let primary = AnnotationKind::Primary.span(range(text, diagnostic.span));
    let context = |(span, words): &(Span, String)| {
        (AnnotationKind::Context.span(range(text, *span))).label(words.clone())
    };
    let snippet = Snippet::source(text)
        .path(name)
        .annotation(primary.label((!own.is_empty()).then(|| own.join("; "))))
        .annotations(others.into_iter().map(context));
    let title = level.primary_title(&diagnostic.message);
    finish(title.element(snippet), diagnostic)
}

fn finish<'a>(group: Group<'a>, diagnostic: &'a Diagnostic) -> String {
    let help = (diagnostic.help.iter()).map(|help| Level::HELP.message(printable(help)));
    Renderer::styled().render(&[group.elements(help)]) + "\n"
}

/// `text` without the control characters that would drive a terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}

/// The bytes of `span`, widened to whole characters of `text`.
fn range(text: &str, span: Span) -> Range<usize> {
    let boundary = |at: &usize| text.is_char_boundary(*at);
    let start = (0..=span.start.min(text.len()))
        .rfind(boundary)
        .unwrap_or(0);
    let end = (span.end.max(start)..text.len()).find(boundary);
    start..end.unwrap_or(text.len())
}
