//! Undoes what a theory spells out in every assertion: well-formedness and the invariant.

use super::program::Component;
use crate::span::Span;
use crate::syntax::tree::{Expr, ExprKind, Located, Statement, StatementKind};

/// The conjuncts of a formula, other than `true`.
pub fn conjuncts(formula: Expr) -> Vec<Expr> {
    match formula.node {
        ExprKind::And(parts) => parts.into_iter().flat_map(conjuncts).collect(),
        ExprKind::Bool(true) => Vec::new(),
        _ => vec![formula],
    }
}

/// The conjunction of `parts`, placed at `span`.
pub fn conjunction(mut parts: Vec<Expr>, span: Span) -> Expr {
    let kind = match parts.len() {
        0 => ExprKind::Bool(true),
        1 => parts.remove(0).node,
        _ => ExprKind::And(parts),
    };
    Located::new(kind, span)
}

/// Every statement, at any depth, outermost first.
pub fn visit(statements: &mut [Statement], each: &mut impl FnMut(&mut StatementKind)) {
    for statement in statements {
        each(&mut statement.node);
        match &mut statement.node {
            StatementKind::If {
                then, otherwise, ..
            } => otherwise
                .iter_mut()
                .chain([then])
                .for_each(|b| visit(&mut b.node, each)),
            StatementKind::While(parts) | StatementKind::DoUntil(parts) => {
                visit(&mut parts.body.node, each);
            }
            _ => {}
        }
    }
}

fn edit_assertions(components: &mut [Component], mut edit: impl FnMut(&mut Vec<Expr>)) {
    let mut each = |statement: &mut StatementKind| {
        let formula = match statement {
            StatementKind::Assertion(formula) => Some(formula),
            StatementKind::While(parts) | StatementKind::DoUntil(parts) => parts
                .invariant
                .as_mut()
                .map(|invariant| &mut invariant.node),
            _ => None,
        };
        if let Some(formula) = formula {
            let mut parts = conjuncts(formula.clone());
            edit(&mut parts);
            *formula = conjunction(parts, formula.span);
        }
    };
    components
        .iter_mut()
        .for_each(|component| visit(&mut component.statements, &mut each));
}

/// Takes out the name that every assertion starts with, if there is one, and any `true`.
pub fn extract_invariant(components: &mut [Component]) -> Option<Expr> {
    let mut firsts = Vec::new();
    edit_assertions(components, |parts| firsts.push(parts.first().cloned()));
    let first = firsts.first()?.clone()?;
    let is_same = |other: &Option<Expr>| other.as_ref().is_some_and(|e| e.node == first.node);
    if !(matches!(first.node, ExprKind::Name(_)) && firsts.iter().all(is_same)) {
        return None;
    }
    edit_assertions(components, |parts| drop(parts.remove(0)));
    Some(first)
}
