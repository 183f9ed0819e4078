//! What the editor has said that it can do, and what it wants.

use serde_json::Value;

/// The protocol takes a capability that is not named to be absent.
#[derive(Clone, Copy)]
pub struct Client {
    pub shows_markdown: bool,
    pub shows_related_information: bool,
    pub applies_quick_fixes: bool,
    /// Whether Isabelle is to confirm an outline when it is saved.
    pub proves_on_save: bool,
}

impl Client {
    /// From the parameters of `initialize`, of which any part may be missing.
    pub fn of(parameters: &Value, proves_on_save: bool) -> Client {
        let can = &parameters["capabilities"]["textDocument"];
        let mut formats = can["hover"]["contentFormat"]
            .as_array()
            .into_iter()
            .flatten();
        Client {
            // The formats are in the order that the editor prefers.
            shows_markdown: formats
                .find(|format| *format == "markdown" || *format == "plaintext")
                .is_some_and(|format| format == "markdown"),
            shows_related_information: can["publishDiagnostics"]["relatedInformation"] == true,
            applies_quick_fixes: can["codeAction"]["codeActionLiteralSupport"].is_object(),
            proves_on_save: parameters["initializationOptions"]["prove"]
                .as_bool()
                .unwrap_or(proves_on_save),
        }
    }
}
