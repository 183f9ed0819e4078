//! Which comparisons say more than which others, judged by their truth over small integers.

use crate::outline::{Expr, Int, Operator, calculate, compare};
use std::collections::BTreeMap;

/// The values that each variable or element takes. Two of them make a table of 64 entries.
const GRID: [i64; 8] = [-2, -1, 0, 1, 2, 3, 4, 5];

/// For each atom, the positions of those that imply it. Of two that say the same, the first counts.
pub fn stronger_atoms(atoms: &[Expr]) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<Vec<&Expr>, Vec<(usize, u64)>> = BTreeMap::new();
    for (position, atom) in atoms.iter().enumerate() {
        let mut leaves = Vec::new();
        collect_leaves(atom, &mut leaves);
        leaves.sort();
        leaves.dedup();
        if let Some(table) = truth_table(atom, &leaves) {
            groups.entry(leaves).or_default().push((position, table));
        }
    }
    let mut stronger = vec![Vec::new(); atoms.len()];
    for (leaves, group) in &groups {
        for (weak, table) in group {
            let implies = |(strong, other): &&(usize, u64)| {
                other & !table == 0 && *other != 0 && (other != table || strong < weak)
            };
            // Two terms may always be equal, though only one bound can be proved.
            if leaves.len() == 2 && matches!(atoms[*weak], Expr::Binary(Operator::LessEqual, ..)) {
                continue;
            }
            stronger[*weak].extend(group.iter().filter(implies).map(|(strong, _)| strong));
        }
    }
    stronger
}

fn collect_leaves<'e>(expr: &'e Expr, leaves: &mut Vec<&'e Expr>) {
    match expr {
        Expr::Int(_) | Expr::Negate(_) | Expr::Not(_) | Expr::Binary(..) => expr
            .children()
            .for_each(|child| collect_leaves(child, leaves)),
        _ => leaves.push(expr),
    }
}

fn truth_table(atom: &Expr, leaves: &[&Expr]) -> Option<u64> {
    let entry = |position: usize| {
        let values = [GRID[position % 8], GRID[position / 8]];
        let value_of = |leaf: &Expr| {
            Some(Int::from(
                *values.get(leaves.iter().position(|one| *one == leaf)?)?,
            ))
        };
        Some(u64::from(truth(atom, &value_of)?) << position)
    };
    (0..64).map(entry).sum()
}

fn truth(atom: &Expr, value_of: &impl Fn(&Expr) -> Option<Int>) -> Option<bool> {
    match atom {
        Expr::Not(inner) => Some(!truth(inner, value_of)?),
        Expr::Binary(operator, left, right) => {
            compare(*operator, &value(left, value_of)?, &value(right, value_of)?)
        }
        _ => None,
    }
}

fn value(term: &Expr, value_of: &impl Fn(&Expr) -> Option<Int>) -> Option<Int> {
    match term {
        Expr::Binary(operator, left, right) => {
            calculate(*operator, value(left, value_of)?, value(right, value_of)?)
        }
        _ => term.constant_value().or_else(|| value_of(term)),
    }
}
