//! The constants of a parametric outline, which are variables of its theorems.

use super::declarations::type_name;
use super::formula::{Scope, conjunction};
use super::names::Names;
use crate::isabelle::isar::{Infix, Term, Variable, quote_if_keyword};
use crate::outline::Outline;

/// The constants and what is assumed of them. Any other outline has neither.
#[derive(Clone, Default)]
pub struct Sizes {
    pub constants: Vec<Variable>,
    pub assumed: Option<Term>,
}

impl Sizes {
    /// The constants that `outline` has, and the assumptions of `source`, which it was made from.
    pub fn of(outline: &Outline, names: &Names, source: &Outline) -> Sizes {
        let constants = outline
            .variables
            .iter_enumerated()
            .filter(|(id, _)| !names.is_field(*id));
        let constants = constants.map(|(id, variable)| Variable {
            name: names.variables[id].clone(),
            ty: type_name(variable),
        });
        let names = Names::of(source);
        let assumed = Vec::from_iter(
            source
                .assumptions()
                .iter()
                .map(|one| Scope::of_variables(&names).term(one)),
        );
        Sizes {
            constants: constants.collect(),
            assumed: (!assumed.is_empty()).then(|| conjunction(assumed)),
        }
    }

    /// `function` applied to the constants.
    pub fn given_to(&self, function: Term) -> Term {
        function.apply(
            self.constants
                .iter()
                .map(|constant| Term::atom(&constant.name)),
        )
    }

    /// What stands before the type of a result, in that of a function of the constants.
    pub fn parameter_types(&self) -> String {
        self.constants
            .iter()
            .map(|Variable { ty, .. }| {
                if ty.contains(' ') {
                    format!("({ty}) ⇒ ")
                } else {
                    format!("{ty} ⇒ ")
                }
            })
            .collect()
    }

    /// What ends a definition, so that a parameter hides any constant of HOL with its name.
    pub fn for_clause(&self) -> String {
        let names = self
            .constants
            .iter()
            .map(|constant| format!(" {}", quote_if_keyword(&constant.name)));
        if self.constants.is_empty() {
            String::new()
        } else {
            format!("\n  for{}", names.collect::<String>())
        }
    }

    /// That `claim` holds whenever the constants meet the assumptions.
    pub fn for_all(&self, claim: Term) -> Term {
        let claim = Infix::IMPLIES.chain(self.assumed.iter().cloned().chain([claim]));
        claim.for_all(
            self.constants
                .iter()
                .map(|constant| Term::atom(&constant.name)),
        )
    }
}
