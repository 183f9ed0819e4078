//! Which truth values of quantifiers and memory assertions a proof can have a use for.
//!
//! The instance `Q -> P(k)` holds if `Q` is false, and a model may well say so. A witness for that would
//! offer new indices, and those new instances, without end. So a truth value counts only if it is asked for
//! by a hypothesis, by the goal, or by a consequence of one that counts. To ignore a literal loses no
//! soundness, since the search adds only true facts and ends only when there is no model.

use crate::outline::{Expr, Operator, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

/// A boolean variable of the search, and a truth value.
type Signed = (VariableId, bool);

/// What a formula is to the search.
#[derive(Clone, Copy)]
pub enum Role {
    /// It asks for each of its literals.
    Premise,
    /// It has the form `L -> P`, `L <-> P` or `c -> (L <-> P)`, and asks for those of `P` where `L` counts.
    Unfolding,
    /// It follows from the meaning of its literals, and asks for none.
    Lemma,
}

#[derive(Default)]
pub struct Relevance {
    roots: Vec<Signed>,
    consequences: FxHashMap<Signed, Vec<Signed>>,
}

impl Relevance {
    pub fn add(&mut self, hidden: &Expr, role: Role) {
        match role {
            Role::Premise => collect_literals(hidden, true, &mut self.roots),
            Role::Unfolding => self.add_unfolding(hidden),
            Role::Lemma => {}
        }
    }

    fn add_unfolding(&mut self, hidden: &Expr) {
        match hidden {
            Expr::Binary(Operator::Implies, left, right) => match as_literal(left) {
                Some(cause) => {
                    collect_literals(right, true, self.consequences.entry(cause).or_default())
                }
                None => self.add_unfolding(right),
            },
            Expr::Binary(Operator::Iff, left, right) if as_literal(left).is_some() => {
                for (side, other) in [(left, right), (right, left)] {
                    for ((id, sign), truth) in as_literal(side)
                        .into_iter()
                        .flat_map(|own| [(own, true), (own, false)])
                    {
                        collect_literals(
                            other,
                            truth,
                            self.consequences.entry((id, sign == truth)).or_default(),
                        );
                    }
                }
            }
            _ => collect_literals(hidden, true, &mut self.roots),
        }
    }

    /// The variables whose value in `truths` counts.
    pub fn counted(&self, truths: &FxHashMap<VariableId, bool>) -> FxHashSet<VariableId> {
        let (mut counted, mut pending) = (FxHashSet::default(), self.roots.clone());
        while let Some((id, truth)) = pending.pop() {
            if truths.get(&id) == Some(&truth) && counted.insert(id) {
                pending.extend(self.consequences.get(&(id, truth)).into_iter().flatten());
            }
        }
        counted
    }
}

fn as_literal(formula: &Expr) -> Option<Signed> {
    match formula {
        Expr::Variable(id) => Some((*id, true)),
        Expr::Not(inner) => as_literal(inner).map(|(id, sign)| (id, !sign)),
        _ => None,
    }
}

/// Adds the literals that help `formula` to have this truth value.
fn collect_literals(formula: &Expr, truth: bool, found: &mut Vec<Signed>) {
    match formula {
        Expr::Variable(id) => found.push((*id, truth)),
        Expr::Not(inner) => collect_literals(inner, !truth, found),
        Expr::And(parts) | Expr::Or(parts) => parts
            .iter()
            .for_each(|part| collect_literals(part, truth, found)),
        Expr::Binary(Operator::Implies, left, right) => {
            collect_literals(left, !truth, found);
            collect_literals(right, truth, found);
        }
        Expr::Binary(Operator::Iff, left, right) => {
            for side in [left, right] {
                collect_literals(side, true, found);
                collect_literals(side, false, found);
            }
        }
        _ => {}
    }
}
