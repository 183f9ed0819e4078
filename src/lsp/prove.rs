//! Has the resident Isabelle confirm the text that was saved.

use super::document::Document;
use std::process::{Command, Stdio};

/// Runs `prove --warm` in a process of its own, since that takes over signals and child processes. It gets a copy
/// of the text, so the answer is about that text whatever the file has become. An error says why there is none.
pub fn confirm(document: &Document) -> Result<(), String> {
    let run = || {
        let folder = tempfile::tempdir()?;
        // The resident Isabelle keeps lemmas by the name of the outline.
        let name = document
            .uri
            .as_str()
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .trim_end_matches(".og");
        let stem: String = name
            .chars()
            .filter(|c| c.is_ascii_alphanumeric() || *c == '_')
            .take(100)
            .collect();
        let file = folder.path().join(
            if stem.is_empty() {
                "outline".into()
            } else {
                stem
            } + ".og",
        );
        std::fs::write(&file, &document.text)?;
        Command::new(std::env::current_exe()?)
            .args(["prove", "--warm"])
            .arg(file)
            .env("NO_COLOR", "1")
            .stdin(Stdio::null())
            .output()
    };
    let output = run().map_err(|error| error.to_string())?;
    let said = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
    let errors = said
        .lines()
        .filter(|line| line.starts_with("error: ") || line.starts_with("help: "));
    match output.status.success() {
        true => Ok(()),
        false => {
            Err(Vec::from_iter(errors.map(|line| line.trim_start_matches("error: "))).join("\n"))
        }
    }
}
