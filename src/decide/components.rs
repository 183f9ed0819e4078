//! The parts of a large problem that share no symbol, and so can be solved apart.

use super::Transition;
use crate::outline::{Expr, Footprint, LocationId, VariableId};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Up to this many formulas or constraints, one solver for all is quicker than one for each part.
pub const FEW: usize = 32;

/// Some conjuncts of a goal, with the hypotheses that can bear on them.
pub struct Slice<'a> {
    pub hypotheses: Vec<&'a Expr>,
    pub goals: Vec<&'a Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Symbol {
    Variable(VariableId),
    Location(LocationId),
}

/// For each item, the least item that a chain of shared keys links it to. This is union-find.
pub fn components<K: Eq + Hash>(items: impl Iterator<Item: IntoIterator<Item = K>>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut item: usize) -> usize {
        while parents[item] != item {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }
        item
    }
    let (mut parents, mut first_with) = (Vec::new(), FxHashMap::default());
    for (item, keys) in items.enumerate() {
        parents.push(item);
        for key in keys {
            let other = *first_with.entry(key).or_insert(item);
            let (one, other) = (root(&mut parents, item), root(&mut parents, other));
            parents[one.max(other)] = one.min(other);
        }
    }
    (0..parents.len())
        .map(|item| root(&mut parents, item))
        .collect()
}

/// The goals in groups, each with the hypotheses in its cone of influence and in that of the transition. There
/// are none if the problem is small, or hangs together.
///
/// What follows from some hypotheses follows from all, so slicing is sound whatever it leaves out.
pub fn slices<'a>(
    hypotheses: &[&'a Expr],
    goals: &[&'a Expr],
    transition: Option<&Transition>,
) -> Vec<Slice<'a>> {
    if hypotheses.len() <= FEW {
        return Vec::new();
    }
    let mut of_step = Vec::new();
    if let Some(transition) = transition {
        of_step.extend(transition.event.location().map(Symbol::Location));
        transition.map_expressions(|value| {
            of_step.extend(symbols(value));
            value.clone()
        });
    }
    // The transition is item 0, and so the root of its component.
    let roots = components(
        [of_step].into_iter().chain(
            hypotheses
                .iter()
                .chain(goals)
                .map(|formula| symbols(formula)),
        ),
    );
    let (of_hypotheses, of_goals) = roots[1..].split_at(hypotheses.len());
    let mut all = Vec::from_iter(roots.iter().map(|_| Slice {
        hypotheses: Vec::new(),
        goals: Vec::new(),
    }));
    hypotheses
        .iter()
        .zip(of_hypotheses)
        .for_each(|(formula, root)| all[*root].hypotheses.push(formula));
    goals
        .iter()
        .zip(of_goals)
        .for_each(|(formula, root)| all[*root].goals.push(formula));
    let about_step = all[0].hypotheses.clone();
    for slice in all[1..].iter_mut().filter(|slice| !slice.goals.is_empty()) {
        slice.hypotheses.extend(&about_step);
    }
    all.retain(|slice| !slice.goals.is_empty());
    if matches!(&all[..], [only] if 2 * only.hypotheses.len() > hypotheses.len()) {
        all.clear();
    }
    all
}

fn symbols(formula: &Expr) -> Vec<Symbol> {
    let Footprint {
        used, locations, ..
    } = Footprint::of_formula(formula);
    let locations = locations.into_iter().map(|(x, _)| Symbol::Location(x));
    used.into_iter()
        .map(Symbol::Variable)
        .chain(locations)
        .collect()
}

#[test]
fn items_are_linked_through_a_later_one() {
    let items = [vec!['a'], vec!['b'], vec![], vec!['c'], vec!['c', 'a']];
    assert_eq!(components(items.into_iter()), [0, 1, 2, 0, 0]);
}
