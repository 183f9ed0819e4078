//! The paths that Isabelle can work in.

use super::Failure;
use std::path::Path;

/// What `Path` in Isabelle/Scala refuses in a name, or reads as a variable.
const UNFIT: [char; 10] = ['\\', '$', ':', '"', '\'', '<', '>', '|', '?', '*'];

/// Fails if Isabelle cannot take a folder's path. `variable` is the one that moves the folder.
pub fn refuse_unfit(folder: &Path, variable: &'static str) -> Result<(), Failure> {
    // Isabelle resolves links, so it meets both spellings.
    let resolved = folder
        .ancestors()
        .find_map(|known| known.canonicalize().ok());
    for path in [folder].into_iter().chain(resolved.as_deref()) {
        let is_unfit = |c: &char| {
            UNFIT.contains(c) || c.is_ascii_control() || *c == char::REPLACEMENT_CHARACTER
        };
        if let Some(character) = path.to_string_lossy().chars().find(is_unfit) {
            return Err(Failure::UnfitPath {
                path: path.into(),
                character,
                variable,
            });
        }
    }
    Ok(())
}
