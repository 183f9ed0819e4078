//! How a part of a formula depends on the writes that are quantified round it.

use crate::outline::{Expr, Fold, LocationId, Slot, ViewRef, WriteId, WriteTest};

/// What an index selects among.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    /// The locations of this array.
    Location(LocationId),
    Thread,
}

impl Sort {
    /// That of a slot of `core`, which has no index left on it.
    pub fn of(slot: Slot, core: &Expr) -> Sort {
        match (slot, core) {
            (Slot::View | Slot::Reader, _) => Sort::Thread,
            (_, Expr::Quantified(binder, _)) => Sort::Location(binder.location.resolve()),
            (_, Expr::Memory(observation, _)) => {
                let location = observation
                    .locations()
                    .nth(usize::from(slot == Slot::SecondLocation));
                Sort::Location(location.expect("a slot has its location").resolve())
            }
            _ => unreachable!("{core:?} has no location"),
        }
    }
}

/// The same node with each write that it names itself mapped.
fn map_own_writes(node: &Expr, map: &mut impl FnMut(WriteId) -> WriteId) -> Option<Expr> {
    let mut of_view = |view| match view {
        ViewRef::Write(write) => ViewRef::Write(map(write)),
        other => other,
    };
    Some(match node {
        Expr::Memory(observation, values) => {
            Expr::Memory(observation.map(|x| x, of_view), values.clone())
        }
        Expr::Write(WriteTest::Visible(view), write) => {
            Expr::Write(WriteTest::Visible(of_view(*view)), map(*write))
        }
        Expr::Write(WriteTest::Before(other), write) => {
            Expr::Write(WriteTest::Before(map(*other)), map(*write))
        }
        Expr::Write(test, write) => Expr::Write(*test, map(*write)),
        Expr::ValueOf(write) => Expr::ValueOf(map(*write)),
        _ => return None,
    })
}

/// Whether `expr`, under `depth` quantifiers over writes, mentions one of their writes.
pub fn mentions_outer_write(expr: &Expr, depth: usize) -> bool {
    depth > 0
        && expr.any(&|part| {
            let mut is_outer = false;
            map_own_writes(part, &mut |write| {
                is_outer |= write.index() < depth;
                write
            });
            is_outer
        })
}

/// `expr` as it is written outside `depth` quantifiers, whose writes it does not mention.
pub fn outside(expr: &Expr, depth: usize) -> Expr {
    let node = expr.map_children(|child| outside(child, depth));
    map_own_writes(&node, &mut |write| WriteId::new(write.index() - depth)).unwrap_or(node)
}

/// Whether the memory theory has to take this node for a variable.
pub fn is_foreign(node: &Expr) -> bool {
    matches!(node, Expr::Element(..) | Expr::Ranged(_)) || node.is_product_of_variables()
}

/// Whether no index and no foreign part of `formula` depends on a write, so that each is one value.
pub fn is_ground(formula: &Expr, depth: usize) -> bool {
    match formula {
        _ if is_foreign(formula) => !mentions_outer_write(formula, depth),
        Expr::Indexed(_, parts) => {
            !mentions_outer_write(&parts[0], depth) && is_ground(&parts[1], depth)
        }
        Expr::Quantified(_, body) => is_ground(body, depth + 1),
        _ => formula.children().all(|child| is_ground(child, depth)),
    }
}

/// Whether a quantifier over integers is in effect a `forall`, where its formula has this truth.
pub fn is_universal(fold: Fold, truth: bool) -> bool {
    fold == if truth { Fold::Forall } else { Fold::Exists }
}

/// A ground formula with new indices, outside its foreign parts.
pub fn map_indices(formula: &Expr, map: &mut impl FnMut(Sort, &Expr) -> Expr) -> Expr {
    if is_foreign(formula) {
        return formula.clone();
    }
    let (indices, core) = formula.without_indices();
    let indices = indices.map(|slot, index| map(Sort::of(slot, core), index));
    indices.select(core.map_children(|child| map_indices(child, map)))
}
