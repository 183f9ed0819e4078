//! What a resident Isabelle has proved already, so that the next certificate cites it.
//!
//! Each certificate's theory of proofs imports the one before. A lemma is looked up by a digest of what it
//! says, so an edit elsewhere in the outline does not change its key. Nothing here is trusted: if a lemma
//! says anything else than is needed, the proof that cites it fails.

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};
use std::collections::BTreeMap;

/// Isabelle reads every link of the chain again for each proof, so a long chain is dropped.
const MAX_LINKS: usize = 40;

/// The theories and lemmas that the certificates of one outline have left.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Kept {
    /// The theory of the library that they import.
    library: String,
    /// The digest of the last statement, and the path that imports it.
    statement: Option<(String, String)>,
    /// The paths that import the theories of proofs, oldest first.
    links: Vec<String>,
    /// The full name of each lemma, by its digest.
    lemmas: BTreeMap<String, String>,
}

/// Where a certificate for a resident Isabelle goes, and what it can build on.
#[derive(Clone, Copy)]
pub struct Resident<'a> {
    /// The name of its folder. The folders of the earlier ones are beside it.
    pub folder: &'a str,
    pub kept: &'a Kept,
}

/// A digest that tells texts apart.
pub fn digest(text: &str) -> String {
    format!("{:.32x}", Sha256::digest(text))
}

impl Resident<'_> {
    /// What is kept, if a certificate that imports `library` can use it.
    pub(super) fn usable(self, library: String) -> Kept {
        match self.kept.library == library && self.kept.links.len() < MAX_LINKS {
            true => self.kept.clone(),
            false => Kept {
                library,
                ..Kept::default()
            },
        }
    }

    fn path_to(self, theory: &str) -> String {
        format!("../{}/{theory}", self.folder)
    }
}

impl Kept {
    /// The path that imports the last theory of proofs.
    pub(super) fn last_link(&self) -> Option<&str> {
        self.links.last().map(String::as_str)
    }

    /// `name`, or something like it that no theory in the chain has.
    pub(super) fn name_of_next_link(&self, name: String) -> String {
        match self.links.len() {
            0 => name,
            count => format!("{name}_{}", count + 1),
        }
    }

    /// The full name of the lemma with this digest.
    pub(super) fn lemma(&self, digest: &str) -> Option<&str> {
        self.lemmas.get(digest).map(String::as_str)
    }

    /// Adds a theory of proofs, with the digest and the name of each of its lemmas. One that has none adds nothing.
    pub(super) fn add_link(
        &mut self,
        resident: Resident,
        theory: &str,
        lemmas: &[(String, String)],
    ) {
        self.links
            .extend((!lemmas.is_empty()).then(|| resident.path_to(theory)));
        let qualified = lemmas
            .iter()
            .map(|(digest, name)| (digest.clone(), format!("{theory}.{name}")));
        self.lemmas.extend(qualified);
    }

    /// The path to an earlier statement with this text. If there is none, this one is kept.
    pub(super) fn reuse_statement(
        &mut self,
        resident: Resident,
        theory: &str,
        text: &str,
    ) -> Option<String> {
        let digest = digest(text);
        match &self.statement {
            Some((known, path)) if *known == digest => return Some(path.clone()),
            _ => self.statement = Some((digest, resident.path_to(theory))),
        }
        None
    }
}
