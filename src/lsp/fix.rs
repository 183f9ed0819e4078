//! Quick fixes, for the errors whose help a program can follow.

use super::checker::convert;
use super::client::Client;
use super::document::Document;
use crate::syntax;
use lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, Range, WorkspaceEdit};

/// A fix for each syntax error on the lines of `range`.
pub fn quick_fixes(document: &Document, range: Range, client: Client) -> Vec<CodeActionOrCommand> {
    let errors = syntax::parse_partly(&document.text)
        .errors
        .into_iter()
        .filter(|error| {
            let place = document.range(error.span);
            !error.fix.is_empty()
                && place.start.line <= range.end.line
                && range.start.line <= place.end.line
        });
    let action = |error: crate::diagnostic::Diagnostic| {
        let edits = error
            .fix
            .iter()
            .map(|edit| document.text_edit(edit.span, &edit.text));
        let label = error.labels.first().map(|(_, words)| words);
        CodeActionOrCommand::CodeAction(CodeAction {
            title: error
                .help
                .as_ref()
                .or(label)
                .unwrap_or(&error.message)
                .clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            edit: Some(WorkspaceEdit::new(
                [(document.uri.clone(), edits.collect())].into(),
            )),
            diagnostics: Some(vec![convert(document, &error, client)]),
            ..CodeAction::default()
        })
    };
    errors.map(action).collect()
}
