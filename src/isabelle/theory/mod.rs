//! The text of the theories that certify one outline.
//!
//! | Theory | Module | Holds |
//! |---|---|---|
//! | `NAME_Statement` | `statement` | The bare program and its claims. |
//! | `NAME_Proofs` | `proofs` | Each obligation over plain variables, proved from rules or refuted. |
//! | `NAME_Open` | `proofs::open` | The user's proofs of the undecided obligations, if there are any. |
//! | `NAME` | `main_theory`, `erasure` | The outline, and from it each claim as a theorem. |

mod annotated;
mod command;
mod declarations;
mod erasure;
mod formula;
mod integers;
mod kept;
mod main_theory;
mod names;
mod proofs;
mod races;
mod rc11;
mod reserved;
mod sizes;
mod statement;
#[cfg(test)]
mod tests;

pub use kept::{Kept, Resident};
pub use names::{OPEN, theory_names};
#[cfg(feature = "chores")]
pub use proofs::common_rules::refresh_common_rules;
pub use proofs::open::OpenTheory;
pub use proofs::plain::with_rules;

use super::isar::ascii_spelling;
use super::session::{Job, TheoryFile};
use crate::decide::Verdict;
use crate::outline::Outline;
use crate::parametric::Instance;
use main_theory::MainTheory;
use names::Names;
use proofs::{Citation, Proofs};
use statement::Statement;

macro_rules! theories {
    ($($name:literal)*) => {
        &[$((concat!($name, ".thy"), include_str!(concat!("../../../theories/", $name, ".thy")))),*]
    };
}

/// The file name and text of each theory of the library. `OGCert_RC11_Families` imports the others.
pub const LIBRARY: &[(&str, &str)] = theories!(
    "C11_Syntax" "C11_Update_Syntax" "C11_Memory" "C11_Assertions" "C11_Wellformed" "C11_Adequacy"
    "C11_Facts" "C11_Rules" "C11_Lemmas" "C11_Sample" "OG_Exclusive" "OG_Propositional"
    "OG_Obligations" "OG_Program"
    "OG_Auxiliary" "OG_Erasure" "OGCert_Guard" "OGCert"
    "RC11_Memory" "RC11_Assertions" "RC11_Syntax" "RC11_Wellformed" "RC11_Adequacy" "RC11_Facts"
    "RC11_Lemmas" "RC11_Sample" "RC11_Races" "OG_Invariant" "OGCert_RC11"
    "OG_Family_Syntax" "OG_Integers" "OG_Families" "OG_Family_Claims" "OGCert_Families"
    "OGCert_RC11_Families"
);

/// What a certificate is made from.
pub struct Request<'a> {
    pub outline: &'a Outline,
    /// One for each obligation of `outline`.
    pub verdicts: &'a [Verdict],
    /// For a parametric outline, what each counterexample among them is a state of.
    pub instances: &'a [Option<Instance>],
    /// What the user wrote, which the statement is printed from: `outline` before any inference.
    pub written: &'a Outline,
    /// Whether the user will prove the undecided obligations. Otherwise they are assumed.
    pub leaves_open: bool,
    /// The name of the main theory.
    pub name: &'a str,
    /// The session that has the library.
    pub library: &'a str,
    /// Only for a resident Isabelle, which has the earlier certificates of this outline.
    pub resident: Option<Resident<'a>>,
    /// Is told how many obligations are done.
    pub on_progress: &'a dyn Fn(usize),
}

/// The theories for one outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// The last is the main one, and imports the others.
    pub theories: Vec<Theory>,
    /// The theory that the user has to complete. The main one imports that too.
    pub open: Option<OpenTheory>,
    /// The lines that the guard at the end of the main theory leaves if all is well.
    pub evidence: Vec<String>,
    /// What the next certificate can build on, once a resident Isabelle has confirmed this one.
    pub kept: Kept,
}

/// One generated theory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory {
    pub name: String,
    pub text: String,
    paragraphs: Vec<Paragraph>,
    lines: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Paragraph {
    first_line: usize,
    /// The index of the obligation that it is about.
    obligation: Option<usize>,
}

/// The certificate for some verdicts.
///
/// If no obligation has to be assumed, it proves the outline and the statement's claims. Otherwise
/// it refutes the invalid ones, and derives the outline from them, which shows that the obligations
/// are exactly those of `oghoare`.
pub fn generate(request: &Request) -> Result<Certificate, String> {
    let Request { outline, name, .. } = *request;
    let names = Names::of(outline);
    let mut kept = request.resident.map_or_else(Kept::default, |resident| {
        resident.usable(request.library_theory())
    });
    let proofs = Proofs::new(request, &names, request.resident.map(|_| &kept))?;
    let is_assumed = |(_, citation): &(_, Citation)| matches!(citation, Citation::Assumed { .. });
    let statement = (!proofs.citations.iter().any(is_assumed))
        .then(|| Statement::of(request.written, [name, names::STATEMENT].concat()));

    let (mut theories, mut imports) = (Vec::new(), Vec::new());
    if let Some(statement) = &statement {
        let (name, text) = (&statement.theory, statement.text(&request.library_theory()));
        let earlier = request
            .resident
            .and_then(|resident| kept.reuse_statement(resident, name, &text));
        theories.extend(
            earlier
                .is_none()
                .then(|| Theory::with_text(name.clone(), &text)),
        );
        imports.push(earlier.unwrap_or_else(|| name.clone()));
    }
    if let Some(resident) = request.resident {
        kept.add_link(resident, &proofs.theory.name, &proofs.reusable);
    }
    theories.push(proofs.theory.clone());
    imports.push(proofs.theory.name.clone());
    imports.extend(proofs.open.iter().map(|open| open.name.clone()));
    let main = MainTheory::new(name, &imports, outline, &names, &proofs, statement.as_ref());

    let evidence = main.guard.clone();
    let main = Theory::with_text(name.to_owned(), &main.text());
    theories.extend(proofs.open.iter().map(|open| open.base.clone()));
    theories.push(main);
    Ok(Certificate {
        theories,
        open: proofs.open,
        evidence,
        kept,
    })
}

impl Request<'_> {
    /// The theory of the library that the certificate imports.
    fn library_theory(&self) -> String {
        let model = if self.outline.model.is_rc11() {
            "_RC11"
        } else {
            ""
        };
        let families = if self.outline.is_parametric() {
            "_Families"
        } else {
            ""
        };
        format!("{}.OGCert{model}{families}", self.library)
    }
}

impl Certificate {
    /// What the runner needs to build it. An open certificate imports a theory of the user's.
    pub fn job(&self, user_theory: Option<TheoryFile>) -> Job {
        let generated = self.theories.iter().map(|theory| TheoryFile {
            name: theory.name.clone(),
            text: theory.text.clone(),
        });
        Job {
            theories: user_theory.into_iter().chain(generated).collect(),
            evidence: self.evidence.clone(),
        }
    }
}

impl Theory {
    /// A theory that starts with this text, which is in Unicode.
    fn with_text(name: String, text: &str) -> Theory {
        let mut theory = Theory {
            name,
            text: String::new(),
            paragraphs: Vec::new(),
            lines: 0,
        };
        theory.add_paragraph(None, text);
        theory
    }

    /// Adds a paragraph, which may be about one obligation.
    fn add_paragraph(&mut self, obligation: Option<usize>, text: &str) {
        self.paragraphs.push(Paragraph {
            first_line: self.lines + 1,
            obligation,
        });
        let gap = (self.lines > 0).then_some("");
        for line in gap.into_iter().chain(text.trim().lines()) {
            self.text += &ascii_spelling(line);
            self.text.push('\n');
            self.lines += 1;
        }
    }

    /// The index of the obligation that a line is about.
    pub fn obligation_at(&self, line: usize) -> Option<usize> {
        let paragraph = self.paragraphs.iter().rfind(|one| one.first_line <= line);
        paragraph?.obligation
    }
}
