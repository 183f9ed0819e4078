//! The theory in which the user proves the obligations that the checker could not decide.

use super::super::Theory;
use super::super::names::{BASE, Names, OPEN};
use super::obligation::Obligations;
use super::rule::statement_key;
use crate::isabelle::isar::{Command, Proof, Proposition, Term, ascii_spelling, quote_if_keyword};
use crate::outline::{AssertionRef, Obligation};
use askama::Template;

/// A theory that belongs to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenTheory {
    pub name: String,
    /// The text to start from, with `sorry` for each proof.
    pub skeleton: String,
    /// The generated theory that it imports. The library's session has another name in an export
    /// than in the cache, so the user's own text cannot name it.
    pub(in super::super) base: Theory,
    /// The commands that fix what the lemmas say.
    required: Vec<String>,
}

/// An obligation that is left to the user.
pub struct OpenObligation<'a> {
    pub lemma: String,
    pub obligation: &'a Obligation,
    pub statement: Term,
}

#[derive(Template)]
#[template(path = "theory/open.thy", escape = "none")]
struct Skeleton<'a> {
    name: &'a str,
    base: &'a str,
    names: &'a Names,
    abbreviations: &'a [Command],
    lemmas: &'a [Command],
}

#[derive(Template)]
#[template(path = "theory/base.thy", escape = "none")]
struct Base<'a> {
    name: &'a str,
    library: &'a str,
}

impl OpenTheory {
    /// The theory for the certificate whose main theory is `main`.
    pub(super) fn new(
        main: &str,
        library: &str,
        obligations: &Obligations,
        open: &[OpenObligation],
    ) -> OpenTheory {
        let (name, base) = ([main, OPEN].concat(), [main, BASE].concat());
        let abbreviations = obligations.abbreviations(|assertion: AssertionRef| {
            let mut all = open.iter().map(|one| one.obligation);
            all.any(|one| one.goal == assertion || one.given.contains(&assertion))
        });
        let lemmas = Vec::from_iter(open.iter().map(|one| {
            // A variable that is fixed and not used would be harmless, but a puzzle to the reader.
            let mut fixes = obligations.all_typed();
            let atoms = one.statement.atoms();
            fixes.retain(|variable| atoms.contains(&&*variable.name));
            Command::Lemma {
                name: one.lemma.clone(),
                proposition: Proposition {
                    fixes,
                    ..one.statement.clone().into()
                },
                proof: Proof::Sorry,
            }
        }));
        let skeleton = Skeleton {
            name: &name,
            base: &base,
            names: obligations.scope.names,
            abbreviations: &abbreviations,
            lemmas: &lemmas,
        };
        let without_proof = |command: &Command| {
            let text = ascii_spelling(&command.to_string());
            text.strip_suffix("\n  sorry").unwrap_or(&text).to_owned()
        };
        let base_text = Base {
            name: &base,
            library,
        };
        OpenTheory {
            skeleton: ascii_spelling(&skeleton.to_string()) + "\n",
            required: abbreviations
                .iter()
                .chain(&lemmas)
                .map(without_proof)
                .collect(),
            base: Theory::with_text(base.clone(), &base_text.to_string()),
            name,
        }
    }

    /// The abbreviations and lemmas that the user's `text` does not have word for word.
    pub fn missing_from(&self, text: &str) -> Vec<&str> {
        let text = statement_key(&ascii_spelling(text));
        let required = self.required.iter().map(String::as_str);
        required
            .filter(|command| !text.contains(&statement_key(command)))
            .collect()
    }
}
