//! The text of the theories that certify one outline.
//!
//! The main theory holds the record and the outline. It imports a second theory, which states each
//! obligation over plain variables and proves it from rules, or refutes it at a concrete state.

#[cfg(test)]
mod common;
mod layout;
mod main_theory;
mod names;
mod obligation;
mod plain;
mod program;
mod proofs;
mod reserved;
mod rule;
mod rule_proof;
mod sample;
mod term;
#[cfg(test)]
mod tests;

pub use names::theory_names;
pub use plain::rules;

use crate::decide::{self, Verdict};
use crate::outline::{Claim, Expr, Outline};
use names::Names;

macro_rules! theories {
    ($($name:literal)*) => {
        &[$((concat!($name, ".thy"), include_str!(concat!("../../../theories/", $name, ".thy")))),*]
    };
}

/// The file name and text of each theory of the library. `OGCert` imports the others.
pub const LIBRARY: &[(&str, &str)] = theories!(
    "C11_Syntax" "C11_Update_Syntax" "C11_Memory" "C11_Assertions" "C11_Wellformed" "C11_Adequacy"
    "C11_Facts" "C11_Rules" "C11_Lemmas" "C11_Sample" "OG_Exclusive" "OG_Obligations"
    "OGCert_Guard" "OGCert"
);

/// One generated theory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory {
    pub name: String,
    pub text: String,
    /// The first line of each paragraph, and the index of the obligation that it is about.
    pub origins: Vec<(usize, Option<usize>)>,
    lines: usize,
}

/// The theories for one outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// The last is the main one, and imports the others.
    pub theories: Vec<Theory>,
    /// The theorems that the main theory ends by certifying.
    pub theorems: Vec<String>,
}

/// The certificate for these verdicts, one for each of the outline's obligations.
///
/// If all are valid, it proves the outline. Otherwise it refutes the invalid ones, and derives the
/// outline from them, which shows that the obligations are exactly those of `oghoare`.
pub fn generate(
    outline: &Outline,
    verdicts: &[Verdict],
    name: &str,
    library: &str,
) -> Result<Certificate, String> {
    let names = Names::of(outline);
    let initial = decide::triple(
        outline,
        &[outline.formula(Claim::Pre)],
        None,
        &Expr::Bool(false),
    );
    let start = match &initial {
        Verdict::Invalid(example) => Some(example.before()),
        _ => None,
    };
    let proofs_name = format!("{name}{}", names::PROOFS);
    let proofs = proofs::theory(outline, &names, verdicts, start, proofs_name, library)?;
    let (main, theorems) = main_theory::theory(outline, &names, &proofs, start, name);
    Ok(Certificate {
        theories: vec![proofs.theory, main],
        theorems,
    })
}
