//! Connectives and arithmetic that work out whatever is constant.

use super::Sizes;
use crate::outline::{Expr, Int, Operator, calculate, compare};

/// `expr` at `sizes`, with what is then made of numerals worked out.
pub fn folded(expr: &Expr, sizes: &Sizes) -> Expr {
    match expr {
        Expr::Variable(id) if sizes.contains_key(id) => Expr::Int(sizes[id].clone()),
        _ => fold(expr.map_children(|child| folded(child, sizes))),
    }
}

/// Works out one node, if its children allow that.
pub fn fold(node: Expr) -> Expr {
    match node {
        Expr::And(parts) => conjunction(parts),
        Expr::Or(parts) => disjunction(parts),
        Expr::Not(inner) => negation(*inner),
        Expr::Binary(Operator::Implies, left, right) => implication(*left, *right),
        Expr::Negate(_) => node.constant_value().map_or(node, Expr::Int),
        Expr::Binary(operator, ref left, ref right) => match (&**left, &**right) {
            (Expr::Int(a), Expr::Int(b)) => {
                let truth = compare(operator, a, b).map(Expr::Bool);
                truth
                    .or_else(|| calculate(operator, a.clone(), b.clone()).map(Expr::Int))
                    .unwrap_or(node)
            }
            _ => node,
        },
        _ => node,
    }
}

pub fn comparison(operator: Operator, left: &Expr, right: &Int) -> Expr {
    fold(Expr::binary(
        operator,
        left.clone(),
        Expr::Int(right.clone()),
    ))
}

pub fn conjunction(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let parts = Vec::from_iter(parts);
    match parts.contains(&Expr::Bool(false)) {
        true => Expr::Bool(false),
        false => Expr::all(parts),
    }
}

pub fn disjunction(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut parts = Vec::from_iter(parts.into_iter().filter(|part| *part != Expr::Bool(false)));
    match parts.len() {
        _ if parts.contains(&Expr::Bool(true)) => Expr::Bool(true),
        0 => Expr::Bool(false),
        1 => parts.remove(0),
        _ => Expr::Or(parts),
    }
}

pub fn negation(formula: Expr) -> Expr {
    match formula {
        Expr::Bool(truth) => Expr::Bool(!truth),
        _ => formula.negated(),
    }
}

pub fn implication(premise: Expr, conclusion: Expr) -> Expr {
    match (premise, conclusion) {
        (Expr::Bool(false), _) => Expr::Bool(true),
        (Expr::Bool(true), conclusion) => conclusion,
        (premise, Expr::Bool(false)) => negation(premise),
        (premise, conclusion) => premise.implies(conclusion),
    }
}
