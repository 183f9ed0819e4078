//! From an impossible set of literals to the smallest and most general reason for it.

use super::{Error, Instance, is_memory_free};
use crate::decide::{Literal, Mode, Premise, Semantics, Side, Solver, SymbolicOrder, Transition};
use crate::memory::{State, Value};
use crate::outline::{Event, Expr, IdSlice, IdVec, LocationId, Operator, Type, VariableId};

/// Literals that cannot hold together, over variables that stand for `terms`.
pub struct Conflict {
    pub transition: Option<Transition>,
    pub literals: Vec<Literal>,
    pub terms: IdVec<VariableId, (Expr, Type)>,
}

/// A rule that `literals`, which hold of `valuation`, contradict.
pub fn explain(
    semantics: &Semantics,
    mut transition: Option<&Transition>,
    literals: Vec<Literal>,
    valuation: &State,
) -> Result<Instance, Error> {
    let (memory_free, memory): (Vec<_>, Vec<_>) = literals
        .into_iter()
        .partition(|l| is_memory_free(&l.formula));
    // That a step preserves an assertion is the rule most likely to serve again.
    let is_changed = |one: &&Literal| {
        memory
            .iter()
            .any(|other| other.formula == one.formula && other.positive != one.positive)
    };
    let changed = Vec::from_iter(memory.iter().filter(is_changed).cloned());
    let preserved = (!changed.is_empty())
        .then(|| minimal_core(semantics, transition, &memory_free, changed).ok());
    let memory = match preserved.flatten() {
        Some(core) => core,
        None => minimal_core(semantics, transition, &memory_free, memory)?,
    };
    // Literals about one state may contradict each other in any state, whatever led to it.
    let is_one_sided = memory.iter().all(|literal| literal.side == memory[0].side);
    if is_one_sided && minimal_core(semantics, None, &memory_free, memory.clone()).is_ok() {
        transition = None;
    }
    let conflict = match generalise(semantics, transition, &memory, valuation) {
        Some(conflict) => conflict,
        // A quantified formula depends on more than which of its values are equal.
        None => Conflict {
            transition: transition.cloned(),
            literals: [
                minimal_core(semantics, transition, &memory, memory_free)?,
                memory,
            ]
            .concat(),
            terms: valuation
                .values
                .iter_enumerated()
                .map(|(id, value)| match value {
                    Value::Int(_) => (Expr::Variable(id), Type::Int),
                    Value::Bool(_) => (Expr::Variable(id), Type::Bool),
                })
                .collect(),
        },
    };
    Ok(Instance::of(conflict, semantics))
}

/// A subset of `optional` that contradicts `fixed`, from which no literal can be dropped.
///
/// Earlier literals are dropped first.
fn minimal_core(
    semantics: &Semantics,
    transition: Option<&Transition>,
    fixed: &[Literal],
    optional: Vec<Literal>,
) -> Result<Vec<Literal>, Error> {
    let mut solver = Solver::new(Mode::Decide, semantics, transition.cloned());
    let fixed: Vec<Premise> = fixed.iter().map(|literal| solver.assume(literal)).collect();
    let mut kept: Vec<_> = optional
        .into_iter()
        .map(|l| (solver.assume(&l), l))
        .collect();
    let premises = |kept: &[(Premise, Literal)]| -> Vec<Premise> {
        fixed
            .iter()
            .copied()
            .chain(kept.iter().rev().map(|entry| entry.0))
            .collect()
    };
    if solver.is_satisfiable(&premises(&kept))? {
        return Err(Error::Unprovable);
    }
    kept.retain(|entry| solver.is_in_core(entry.0));
    let mut index = 0;
    while index < kept.len() {
        let entry = kept.remove(index);
        if solver.is_satisfiable(&premises(&kept)) == Ok(false) {
            let later = kept.split_off(index);
            kept.extend(later.into_iter().filter(|entry| solver.is_in_core(entry.0)));
        } else {
            kept.insert(index, entry);
            index += 1;
        }
    }
    Ok(kept.into_iter().map(|entry| entry.1).collect())
}

/// The conflict with a variable for each occurrence of a value, and only the equalities and
/// disequalities between them that it needs.
fn generalise(
    semantics: &Semantics,
    transition: Option<&Transition>,
    memory: &[Literal],
    valuation: &State,
) -> Option<Conflict> {
    let mut occurrences = Occurrences::default();
    let transition =
        transition.map(|transition| occurrences.abstract_transition(semantics, transition));
    let memory = memory.iter().map(|literal| {
        occurrences.literal_start = occurrences.terms.len();
        Literal {
            formula: occurrences.abstract_formula(&literal.formula),
            ..*literal
        }
    });
    let memory: Vec<Literal> = memory.collect();
    let candidates = [occurrences.arrangement_in(valuation), memory].concat();
    let mut conflict = Conflict {
        literals: minimal_core(semantics, transition.as_ref(), &[], candidates).ok()?,
        transition,
        terms: occurrences.terms,
    };
    conflict.absorb_identities();
    Some(conflict)
}

impl Conflict {
    /// Replaces a premise that equates a term with itself, or fixes a constant, by substitution.
    fn absorb_identities(&mut self) {
        let identity =
            |literal: &Literal, terms: &IdSlice<VariableId, (Expr, Type)>| match &literal.formula {
                Expr::Variable(id) if matches!(terms[*id].0, Expr::Bool(_)) => {
                    Some((*id, terms[*id].0.clone()))
                }
                Expr::Binary(Operator::Equal, left, right) => match (&**left, &**right) {
                    (Expr::Variable(a), Expr::Variable(b)) if terms[*a] == terms[*b] => {
                        Some((*b, Expr::Variable(*a)))
                    }
                    _ => None,
                },
                _ => None,
            };
        while let Some((index, (gone, replacement))) = (self.literals.iter().enumerate())
            .find_map(|(index, literal)| Some((index, identity(literal, &self.terms)?)))
        {
            self.literals.remove(index);
            let replace = |expr: &Expr| {
                expr.substitute(&mut |id| match id == gone {
                    true => replacement.clone(),
                    false => Expr::Variable(id),
                })
            };
            for literal in &mut self.literals {
                literal.formula = replace(&literal.formula);
            }
            self.transition = self.transition.as_ref().map(|t| t.map_expressions(replace));
        }
    }
}

/// The parts of some formulas that do not depend on memory. Variable `k` stands for term `k`.
#[derive(Default)]
struct Occurrences {
    terms: IdVec<VariableId, (Expr, Type)>,
    /// The location that each is a value of, if there is one, and its position in its literal.
    roles: IdVec<VariableId, (Option<LocationId>, usize)>,
    /// How many there were before the current literal.
    literal_start: usize,
    /// Those of the writes that are bound, outermost first.
    bound: Vec<LocationId>,
}

impl Occurrences {
    fn condition_for(&mut self, condition: &Expr) -> Expr {
        let is_shared = !matches!(condition, Expr::Bool(_));
        let known = self
            .terms
            .position(|known| is_shared && known.0 == *condition);
        known.map_or_else(
            || self.new_variable(condition, Type::Bool, None),
            Expr::Variable,
        )
    }

    fn new_variable(&mut self, term: &Expr, ty: Type, location: Option<LocationId>) -> Expr {
        self.roles
            .push((location, self.terms.len() - self.literal_start));
        Expr::Variable(self.terms.push_and_get_key((term.clone(), ty)))
    }

    fn abstract_transition(
        &mut self,
        semantics: &Semantics,
        transition: &Transition,
    ) -> Transition {
        let mut order: SymbolicOrder = transition.event.order().clone();
        match transition.event {
            // The views afterwards depend on the order in too many ways to leave it open.
            _ if semantics.is_rc11() => {}
            Event::Read { .. } => order.acquires = self.condition_for(&order.acquires),
            Event::Write { .. } => order.releases = self.condition_for(&order.releases),
            Event::Update { .. } | Event::Fence { .. } => {}
        }
        Transition {
            thread: transition.thread,
            event: transition.event.map(order, |value| {
                self.new_variable(value, Type::Int, transition.event.location())
            }),
        }
    }

    fn abstract_formula(&mut self, formula: &Expr) -> Expr {
        match formula {
            _ if is_memory_free(formula) => self.condition_for(formula),
            Expr::Binary(Operator::Implies | Operator::Iff, ..) => {
                formula.map_children(|c| self.abstract_formula(c))
            }
            Expr::Binary(..) => {
                let mut location = None;
                formula.walk(&mut |part| {
                    if let Expr::ValueOf(write) = part {
                        location = Some(self.bound[write.index()]);
                    }
                });
                formula.map_children(|side| self.abstract_integer(side, location))
            }
            Expr::Memory(observation, _) => {
                let mut locations = observation.locations_of_values().into_iter();
                formula.map_children(|value| self.abstract_integer(value, locations.next()))
            }
            Expr::Quantified(binder, _) => {
                self.bound.push(binder.location.resolve());
                let abstracted = formula.map_children(|body| self.abstract_formula(body));
                self.bound.pop();
                abstracted
            }
            _ => formula.map_children(|child| self.abstract_formula(child)),
        }
    }

    fn abstract_integer(&mut self, expr: &Expr, location: Option<LocationId>) -> Expr {
        match expr {
            _ if is_memory_free(expr) => self.new_variable(expr, Type::Int, location),
            // A coefficient or a divisor stays a numeral, or the rule would not be linear.
            Expr::Binary(Operator::Multiply | Operator::Divide | Operator::Remainder, ..) => expr
                .map_children(|factor| {
                    if is_memory_free(factor) {
                        factor.clone()
                    } else {
                        self.abstract_integer(factor, location)
                    }
                }),
            _ => expr.map_children(|child| self.abstract_integer(child, location)),
        }
    }

    /// Which conditions hold and which values are equal.
    ///
    /// Minimising drops the earlier literals first. So those that narrow a rule most come first: values in different
    /// roles are mostly equal by chance. Equations between occurrences of one term, which cost nothing, come last.
    fn arrangement_in(&self, valuation: &State) -> Vec<Literal> {
        let mut literals = Vec::new();
        let mut add = |rank: u8, positive, formula| {
            let side = Side::Before;
            literals.push((
                rank,
                Literal {
                    side,
                    positive,
                    formula,
                },
            ));
        };
        for (b, (second, ty)) in self.terms.iter_enumerated() {
            if *ty == Type::Bool {
                add(0, valuation.holds(second), Expr::Variable(b));
                continue;
            }
            for (a, (first, _)) in self.terms[..b]
                .iter_enumerated()
                .filter(|(_, t)| t.1 == Type::Int)
            {
                let equal = valuation.integer(first) == valuation.integer(second);
                let rank = if first == second {
                    3
                } else {
                    1 + u8::from(!equal)
                };
                let kinship = match (self.roles[a], self.roles[b]) {
                    (one, other) if one == other => 2,
                    ((x, _), (y, _)) => u8::from(x == y),
                };
                add(
                    rank + 3 * kinship,
                    equal,
                    Expr::binary(Operator::Equal, Expr::Variable(a), Expr::Variable(b)),
                );
            }
        }
        literals.sort_by_key(|entry| entry.0);
        literals.into_iter().map(|entry| entry.1).collect()
    }
}
