//! Clauses as a person would write them: common parts once, and conditions before an arrow.

use crate::infer::clause::{self, is_about_memory, opposite};
use crate::outline::{Binder, Expr, Operator};
use std::cmp::Reverse;

/// Conjuncts that together say what `clauses` say, simplest first.
pub fn phrase(clauses: &[&Expr]) -> Vec<Expr> {
    let clauses = clauses
        .iter()
        .map(|formula| join_by_variable(clause::literals(formula)))
        .collect();
    let mut conjuncts: Vec<Expr> = factor_out_common(clauses)
        .iter()
        .map(as_implication)
        .collect();
    conjuncts.sort_by_key(|conjunct| (clause::count_atoms(conjunct), is_about_memory(conjunct)));
    conjuncts
}

/// Makes one literal of those that compare one variable with numerals. They say where a thread is, and
/// cannot be read once they are factored apart.
fn join_by_variable(literals: Vec<Expr>) -> Vec<Expr> {
    fn compared(literal: &Expr) -> Option<&Expr> {
        match literal {
            Expr::Binary(_, left, right) if matches!(**right, Expr::Int(_)) => {
                matches!(**left, Expr::Variable(_)).then_some(left)
            }
            Expr::Not(inner) => compared(inner),
            Expr::And(parts) => compared(parts.first()?),
            _ => None,
        }
    }
    let mut groups: Vec<Vec<Expr>> = Vec::new();
    for literal in literals {
        let own = compared(&literal);
        match groups
            .iter_mut()
            .find(|group| own.is_some() && compared(&group[0]) == own)
        {
            Some(group) => group.push(literal),
            None => groups.push(vec![literal]),
        }
    }
    groups.into_iter().map(clause::disjunction).collect()
}

fn flat_disjunction(parts: Vec<Expr>) -> Expr {
    clause::disjunction(parts.iter().flat_map(clause::disjuncts).cloned())
}

/// Puts what is said of all writes to one location under one quantifier, where that saves a literal.
fn join_quantifiers(conjuncts: Vec<Expr>) -> Vec<Expr> {
    let (mut joined, mut bodies) = (Vec::new(), Vec::<(Binder, Vec<Vec<Expr>>)>::new());
    for conjunct in conjuncts {
        match conjunct {
            Expr::Quantified(binder, body) if binder.universal => {
                let clause = clause::disjuncts(&body).to_vec();
                match bodies
                    .iter_mut()
                    .find(|(other, _)| other.location == binder.location)
                {
                    Some((_, clauses)) => clauses.push(clause),
                    None => bodies.push((binder, vec![clause])),
                }
            }
            other => joined.push(other),
        }
    }
    for (binder, clauses) in bodies {
        let quantify = |body| Expr::Quantified(binder.clone(), Box::new(body));
        joined.extend(factor_out_common(clauses).into_iter().map(quantify));
    }
    joined
}

/// Takes out the literal that most clauses share, again and again.
fn factor_out_common(mut clauses: Vec<Vec<Expr>>) -> Vec<Expr> {
    let mut conjuncts = Vec::new();
    loop {
        let uses = |literal: &Expr| clauses.iter().filter(|c| c.contains(literal)).count();
        let shared = clauses.iter().flatten().filter(|literal| uses(literal) > 1);
        let saving = |literal: &&Expr| Reverse((uses(literal) - 1) * clause::count_atoms(literal));
        let Some(common) = shared.min_by_key(saving).cloned() else {
            conjuncts.extend(clauses.into_iter().map(flat_disjunction));
            return join_quantifiers(conjuncts);
        };
        let (mut with, without): (Vec<_>, _) =
            clauses.into_iter().partition(|c| c.contains(&common));
        with.iter_mut()
            .for_each(|rest| rest.retain(|literal| *literal != common));
        conjuncts.push(flat_disjunction(vec![
            common,
            Expr::all(factor_out_common(with)),
        ]));
        clauses = without;
    }
}

/// Turns each disjunction that has conditions into an implication.
fn as_implication(formula: &Expr) -> Expr {
    match formula {
        Expr::Or(parts) => {
            let is_mixed = parts.iter().any(is_about_memory);
            let is_condition = |part: &&Expr| is_denial(part) || is_mixed && !is_about_memory(part);
            let (mut conditions, mut claims): (Vec<_>, Vec<_>) =
                parts.iter().partition(is_condition);
            conditions.sort_by_key(|condition| is_about_memory(condition));
            if claims.is_empty() {
                claims.extend(conditions.pop());
            }
            let claim = clause::disjunction(claims.into_iter().map(as_implication));
            match conditions.is_empty() {
                true => claim,
                false => Expr::binary(
                    Operator::Implies,
                    Expr::all(conditions.into_iter().map(negation)),
                    claim,
                ),
            }
        }
        Expr::And(_) | Expr::Quantified(..) => formula.map_children(as_implication),
        Expr::Not(inner) => negation(inner),
        _ => formula.clone(),
    }
}

/// The negation of a formula, pushed inwards.
pub(super) fn negation(formula: &Expr) -> Expr {
    use Operator::*;
    match formula {
        Expr::Or(parts) => Expr::all(parts.iter().map(negation)),
        Expr::And(parts) => Expr::Or(parts.iter().map(negation).collect()),
        Expr::Not(inner) => as_implication(inner),
        Expr::Binary(sign, left, right) => {
            let pairs = [
                [Equal, NotEqual],
                [Less, GreaterEqual],
                [Greater, LessEqual],
            ];
            let other = pairs
                .iter()
                .find_map(|[a, b]| (a == sign).then_some(b).or((b == sign).then_some(a)));
            other.map_or_else(
                || opposite(formula),
                |sign| Expr::Binary(*sign, left.clone(), right.clone()),
            )
        }
        Expr::Quantified(binder, body) => {
            let mut binder = binder.clone();
            binder.universal = !binder.universal;
            Expr::Quantified(binder, Box::new(negation(body)))
        }
        _ => opposite(formula),
    }
}

/// Whether a formula is made of negated atoms only.
fn is_denial(formula: &Expr) -> bool {
    match formula {
        Expr::And(parts) | Expr::Or(parts) => parts.iter().all(is_denial),
        _ => matches!(formula, Expr::Not(_)),
    }
}
