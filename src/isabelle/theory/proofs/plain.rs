//! The rules of a proof with the outline's names put in, for people to read.

use super::super::formula::Scope;
use super::super::names::Names;
use super::obligation::Obligations;
use crate::certificate::{Certifier, Error, Instance, is_memory_free};
use crate::decide::Side;
use crate::isabelle::isar::{Infix, Term};
use crate::outline::{Expr, Obligation, Outline};
use crate::parametric::{Part, Prover, Sequent};

/// Calls `work` with a function that gives the rules that prove a valid obligation. Facts about numerals are left out.
pub fn with_rules<T>(
    outline: &Outline,
    work: impl FnOnce(&mut dyn FnMut(&Obligation) -> Vec<String>) -> T,
) -> T {
    let names = Names::of(outline);
    let obligations = Obligations::new(outline, &names);
    let mut certifier = Certifier::new(outline);
    let mut prover = outline
        .is_parametric()
        .then(|| Prover::for_verdicts(outline));
    work(&mut |obligation| {
        let found = match &mut prover {
            Some(prover) => parts(prover, &obligations, obligation),
            None => instances(&mut certifier, &obligations, obligation),
        };
        match found {
            Ok(rules) => rules
                .iter()
                .map(|rule| without_control_symbols(&rule.on_one_line()))
                .collect(),
            Err(error) => vec![format!("no rules were found: {error}")],
        }
    })
}

fn instances(
    certifier: &mut Certifier,
    obligations: &Obligations,
    obligation: &Obligation,
) -> Result<Vec<Term>, Error> {
    let derivation = certifier.derive(obligation, &obligations.outline.formula(obligation.goal))?;
    let calls = obligations.calls(&derivation.execution);
    let rules = derivation.instances.iter().map(|(call, instance)| {
        let after = calls.scope.about(calls.memory_after(*call));
        implication(instance, &calls.scope, &after)
    });
    let clauses = derivation.arithmetic.iter();
    let arithmetic = clauses
        .filter(|clause| !clause.iter().all(|(comparison, _)| is_numeric(comparison)))
        .map(|clause| calls.scope.clause(clause));
    Ok(rules.chain(arithmetic).collect())
}

/// For a parametric outline: each conjunct that the step could break, after the hypotheses that it needs.
fn parts(
    prover: &mut Prover,
    obligations: &Obligations,
    obligation: &Obligation,
) -> Result<Vec<Term>, Error> {
    let derivation = prover.derive(&Sequent::of(obligations.outline, obligation))?;
    let calls = obligations.calls(&derivation.execution);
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
    Ok(each.collect())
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
