//! The rules of a proof with the outline's names put in, for people to read.

use super::super::formula::Scope;
use super::super::names::Names;
use super::obligation::Obligations;
use crate::certificate::{Certifier, Instance, is_memory_free};
use crate::decide::Side;
use crate::isabelle::isar::{Infix, Term};
use crate::outline::{Expr, Obligation, Outline};
use crate::parametric::{Part, Prover, Sequent};

/// The rules that prove a valid obligation. Facts about numerals are left out.
pub fn rules(outline: &Outline, obligation: &Obligation) -> Vec<String> {
    if outline.is_parametric() {
        return parts(outline, obligation);
    }
    let derivation = match Certifier::new(outline).derive(obligation) {
        Ok(derivation) => derivation,
        Err(error) => return vec![format!("no rules were found: {error}")],
    };
    let names = Names::of(outline);
    let calls = Obligations::new(outline, &names).calls(&derivation.execution);
    let rules = derivation.instances.iter().map(|(call, instance)| {
        let after = calls.scope.about(calls.memory_after(*call));
        implication(instance, &calls.scope, &after)
    });
    let clauses = derivation.arithmetic.iter();
    let arithmetic = clauses
        .filter(|clause| !clause.iter().all(|(comparison, _)| is_numeric(comparison)))
        .map(|clause| calls.scope.clause(clause));
    rules
        .chain(arithmetic)
        .map(|rule| without_control_symbols(&rule.on_one_line()))
        .collect()
}

/// For a parametric outline: each conjunct that the step could break, after the hypotheses that it needs.
fn parts(outline: &Outline, obligation: &Obligation) -> Vec<String> {
    let mut prover = Prover::for_verdicts(outline);
    let derivation = match prover.derive(&Sequent::of(outline, obligation)) {
        Ok(derivation) => derivation,
        Err(error) => return vec![format!("no rules were found: {error}")],
    };
    let names = Names::of(outline);
    let calls = Obligations::new(outline, &names).calls(&derivation.execution);
    let each = derivation.parts.iter().map(|position| {
        let Part {
            call,
            hypotheses,
            conclusion,
            ..
        } = &prover.parts[*position];
        let conclusion = calls
            .scope
            .about(calls.memory_after(*call))
            .term(conclusion);
        Infix::ENTAILS.chain(
            hypotheses
                .iter()
                .map(|one| calls.scope.term(one))
                .chain([conclusion]),
        )
    });
    each.map(|part| without_control_symbols(&part.on_one_line()))
        .collect()
}

fn is_numeric(formula: &Expr) -> bool {
    is_memory_free(formula) && !formula.any(&|part| matches!(part, Expr::Variable(_)))
}

fn implication(instance: &Instance, before: &Scope, after: &Scope) -> Term {
    let mut literals: Vec<_> = instance
        .excludes
        .iter()
        .filter(|l| !is_numeric(&l.formula))
        .collect();
    literals.sort_by_key(|literal| (literal.side, !is_memory_free(&literal.formula)));
    let parts = literals.iter().enumerate().map(|(index, literal)| {
        let scope = if literal.side == Side::After {
            after
        } else {
            before
        };
        let is_premise = index + 1 < literals.len();
        scope.literal(&literal.formula, literal.positive == is_premise)
    });
    Infix::ENTAILS.chain(parts)
}

/// Isabelle's text as plain Unicode. A thread's number becomes subscript digits.
fn without_control_symbols(draft: &str) -> String {
    let draft = draft.replace("=⇧e⇩", "enc⇩");
    let mut pieces = draft.split('⇩');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = piece[..piece.len() - rest.len()].bytes();
        text.extend((rest == piece).then_some('_'));
        text.extend(digits.filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0'))));
        text += rest;
    }
    text
}
