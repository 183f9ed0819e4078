//! What an outline claims, and whether each claim is about its program or needs the ghosts.

use super::{Expr, Fold, Operator, Outline, Role, VariableId};
use crate::span::Span;
use std::collections::BTreeMap;

/// Something that an outline says of all its runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Property {
    Post,
    /// No two threads stand at these labels at once.
    Exclusive(Vec<String>),
    /// No thread is ever about to make a racing access.
    RaceFree,
    /// No thread is ever about to index an array outside its bounds.
    InBounds,
}

/// A property, and where the outline claims it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub property: Property,
    pub span: Span,
    /// A ghost that the claim or its precondition speaks of. Then it is no claim about the program.
    pub ghost: Option<VariableId>,
}

/// The precondition, sorted by what it says of ghosts.
#[derive(Default)]
pub struct Precondition {
    /// The conjuncts of `pre` that mention no ghost.
    pub of_program: Vec<Expr>,
    /// The first value of each ghost that has one, over variables that are no ghosts.
    pub ghost_values: BTreeMap<VariableId, Expr>,
    /// The same for each array of ghosts whose elements `pre` gives one by one, as `Expr::Bound(0)` runs.
    pub ghost_elements: BTreeMap<VariableId, Expr>,
    /// A ghost of which `pre` says more than that. Some starts of the program may then be no
    /// starts of the outline, whatever the ghosts hold.
    pub constrained_ghost: Option<VariableId>,
}

impl std::fmt::Display for Property {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Property::Post => write!(out, "post"),
            Property::RaceFree => write!(out, "no race"),
            Property::InBounds => write!(out, "bounds"),
            Property::Exclusive(labels) => write!(out, "exclusive {}", labels.join(", ")),
        }
    }
}

impl Outline {
    /// Every claim, each once. A `post` that is `true` claims nothing.
    pub fn claims(&self) -> Vec<Claim> {
        let ghost = self.precondition().constrained_ghost;
        let mut claims = Vec::new();
        if !self.post.formula.conjuncts().is_empty() {
            claims.push(Claim {
                property: Property::Post,
                span: self.post.span,
                ghost: self.ghost_in(&self.post.formula).or(ghost),
            });
        }
        // The pairs that come from one `exclusive` have its span.
        for pairs in self.exclusions.chunk_by(|a, b| a.span == b.span) {
            let points = pairs.iter().flat_map(|pair| pair.points);
            let labels = points.filter_map(|point| self.points[point].label.clone());
            let labels = std::collections::BTreeSet::from_iter(labels);
            let property = Property::Exclusive(labels.into_iter().collect());
            if claims.iter().all(|claim| claim.property != property) {
                let span = pairs[0].span;
                claims.push(Claim {
                    property,
                    span,
                    ghost,
                });
            }
        }
        if let Some(d) = self.plain_locations().next() {
            claims.push(Claim {
                property: Property::RaceFree,
                span: self.locations[d].span,
                ghost,
            });
        }
        if let Some(bounds) = self.bounds.iter().find(|bounds| !bounds.is_ghost) {
            claims.push(Claim {
                property: Property::InBounds,
                span: bounds.span,
                ghost,
            });
        }
        claims
    }

    /// Sorts the conjuncts of `pre`. One such as `g = 0` counts as the ghost's initial value.
    pub fn precondition(&self) -> Precondition {
        let mut sorted = Precondition::default();
        for (id, variable) in self.variables.iter_enumerated() {
            if let (Role::Ghost, Some(value)) = (variable.role, &variable.initial) {
                sorted.ghost_values.insert(id, value.clone());
            }
        }
        for conjunct in self.pre.formula.conjuncts() {
            let Some(mentioned) = self.ghost_in(conjunct) else {
                sorted.of_program.push(conjunct.clone());
                continue;
            };
            let only_gives_value = match self.element_equation(conjunct) {
                Some((ghost, value)) => {
                    !sorted.ghost_values.contains_key(&ghost)
                        && *sorted.ghost_elements.entry(ghost).or_insert(value.clone()) == *value
                }
                None => self.ghost_equation(conjunct).is_some_and(|(ghost, value)| {
                    *sorted.ghost_values.entry(ghost).or_insert(value.clone()) == value
                }),
            };
            if !only_gives_value {
                sorted.constrained_ghost.get_or_insert(mentioned);
            }
        }
        sorted
    }

    /// The `g` and the `e` of `forall k in a..b. g[k] = e`, if `g` is the only ghost in it.
    fn element_equation<'e>(&self, conjunct: &'e Expr) -> Option<(VariableId, &'e Expr)> {
        let Expr::Ranged(all) = conjunct else {
            return None;
        };
        let Expr::Binary(Operator::Equal | Operator::Iff, element, value) = &all.body else {
            return None;
        };
        let (&Expr::Variable(ghost), indices) = element.as_element() else {
            return None;
        };
        let mut others = all.ends().iter().chain([&**value]);
        (all.fold == Fold::Forall
            && self.is_ghost(ghost)
            && indices == [&Expr::Bound(0)]
            && others.all(|other| self.ghost_in(other).is_none()))
        .then_some((ghost, value))
    }

    /// The ghost that `conjunct` equates with a value, and that value, if it needs no other ghost.
    fn ghost_equation(&self, conjunct: &Expr) -> Option<(VariableId, Expr)> {
        let solve = |side: &Expr, value: &Expr| match side {
            Expr::Variable(id) if self.is_ghost(*id) && self.ghost_in(value).is_none() => {
                Some((*id, value.clone()))
            }
            _ => None,
        };
        match conjunct {
            Expr::Binary(Operator::Equal | Operator::Iff, left, right) => {
                solve(left, right).or_else(|| solve(right, left))
            }
            Expr::Not(inner) => solve(inner, &Expr::Bool(false)),
            _ => solve(conjunct, &Expr::Bool(true)),
        }
    }

    /// Whether a variable was declared with `aux`.
    pub fn is_ghost(&self, variable: VariableId) -> bool {
        self.variables[variable].role == Role::Ghost
    }

    fn ghost_in(&self, formula: &Expr) -> Option<VariableId> {
        match formula {
            Expr::Variable(id) => self.is_ghost(*id).then_some(*id),
            _ => formula.children().find_map(|child| self.ghost_in(child)),
        }
    }
}
