//! The variables that stand for whatever linear arithmetic cannot look into.

use super::writes::{is_foreign, is_ground, outside};
use crate::certificate::is_memory_free;
use crate::decide::Side;
use crate::outline::{Expr, Fold, IdVec, Outline, Ranged, Type, VariableId};
use rustc_hash::FxHashMap;

/// What a variable of the search stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// Itself: a variable of the outline, a member, or the result of an access.
    Given,
    /// An integer that settles the quantifier, if any does: it refutes a `forall` or meets an `exists`.
    Witness(Ranged, Side),
    /// An element, a sum, a product, a quantifier or a memory assertion. It hides nothing itself.
    Term(Expr, Side),
}

pub struct Entry {
    pub meaning: Meaning,
    pub ty: Type,
    /// The length of the chain of instances that led to it.
    pub generation: usize,
    /// The variables whose values matter whenever this one's does.
    pub parts: Vec<VariableId>,
    /// For a ground memory assertion, that with its foreign parts hidden.
    pub ground: Option<Expr>,
}

pub struct Terms<'a> {
    outline: &'a Outline,
    pub entries: IdVec<VariableId, Entry>,
    ids: FxHashMap<(Expr, Side), VariableId>,
    /// Without a transition, both sides are one state.
    has_transition: bool,
    /// The generation of the next new entries.
    pub generation: usize,
}

impl<'a> Terms<'a> {
    /// `types` are those of the given variables.
    pub fn new(
        outline: &'a Outline,
        types: impl Iterator<Item = Type>,
        has_transition: bool,
    ) -> Self {
        let mut terms = Terms {
            outline,
            entries: IdVec::new(),
            ids: FxHashMap::default(),
            has_transition,
            generation: 0,
        };
        types.for_each(|ty| _ = terms.add(Meaning::Given, ty));
        terms
    }

    pub fn add(&mut self, meaning: Meaning, ty: Type) -> VariableId {
        self.entries.push_and_get_key(Entry {
            meaning,
            ty,
            generation: self.generation,
            parts: Vec::new(),
            ground: None,
        })
    }

    /// What a variable hides, if anything.
    pub fn term(&self, id: VariableId) -> Option<(&Expr, Side)> {
        match &self.entries[id].meaning {
            Meaning::Term(term, side) => Some((term, *side)),
            Meaning::Given | Meaning::Witness(..) => None,
        }
    }

    /// `expr`, which has no loose write or integer, as linear arithmetic. Equal terms get one variable.
    pub fn hide(&mut self, expr: &Expr, side: Side) -> Expr {
        let is_memory = matches!(
            expr,
            Expr::Memory(..) | Expr::Quantified(..) | Expr::Indexed(..)
        );
        if !is_memory && !is_foreign(expr) {
            return expr.map_children(|child| self.hide(child, side));
        }
        let side = if self.has_transition && !is_memory_free(expr) {
            side
        } else {
            Side::Before
        };
        let key = (expr.clone(), side);
        if let Some(known) = self.ids.get(&key) {
            return Expr::Variable(*known);
        }
        let mut inside = Vec::new();
        let ground =
            (is_memory && is_ground(expr, 0)).then(|| self.ground_form(expr, side, 0, &mut inside));
        let (ty, arguments) = match expr {
            Expr::Element(..) => {
                let (array, _) = expr
                    .array_and_depth()
                    .expect("an array comes from a variable");
                (self.outline.variables[array].ty, expr.as_element().1)
            }
            Expr::Ranged(ranged) => (
                if ranged.fold == Fold::Sum {
                    Type::Int
                } else {
                    Type::Bool
                },
                Vec::new(),
            ),
            _ => (if is_memory { Type::Bool } else { Type::Int }, Vec::new()),
        };
        inside.extend(arguments.into_iter().map(|index| self.hide(index, side)));
        let id = self.add(Meaning::Term(expr.clone(), side), ty);
        self.entries[id].parts = inside.iter().flat_map(variables_of).collect();
        self.entries[id].ground = ground;
        self.ids.insert(key, id);
        Expr::Variable(id)
    }

    /// A ground formula with its foreign parts hidden. Those and its indices are added to `inside`.
    fn ground_form(
        &mut self,
        formula: &Expr,
        side: Side,
        depth: usize,
        inside: &mut Vec<Expr>,
    ) -> Expr {
        match formula {
            _ if is_foreign(formula) || matches!(formula, Expr::Variable(_)) => {
                let hidden = self.hide(&outside(formula, depth), side);
                inside.push(hidden.clone());
                hidden
            }
            Expr::Indexed(slot, parts) => {
                inside.push(self.hide(&parts[0], side));
                Expr::Indexed(
                    *slot,
                    [
                        parts[0].clone(),
                        self.ground_form(&parts[1], side, depth, inside),
                    ]
                    .into(),
                )
            }
            _ => {
                let depth = depth + usize::from(matches!(formula, Expr::Quantified(..)));
                formula.map_children(|child| self.ground_form(child, side, depth, inside))
            }
        }
    }
}

pub fn variables_of(expr: &Expr) -> Vec<VariableId> {
    let mut all = Vec::new();
    expr.walk(&mut |part| {
        if let Expr::Variable(id) = part {
            all.push(*id);
        }
    });
    all
}
