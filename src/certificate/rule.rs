//! Rules over any locations, threads and values, in a form that makes equal rules identical.

use super::explain::Conflict;
use super::{Error, is_memory_free};
use crate::decide::{Literal, Mode, Refutation, Semantics, Side, Solver, Transition};
use crate::outline::{
    Binder, Event, Expr, IdVec, LocationId, LocationRef, Operator, ThreadId, Type, VariableId,
    ViewRef, WriteTest,
};

/// The literals cannot all hold of a well-formed state and the state after the transition.
///
/// Locations, threads and variables are numbered as they first occur. The transition has thread 0
/// and, unless it is a fence, location 0. The others differ from those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// It lists the plain locations only for an ordered fence, since no other rule depends on them.
    pub semantics: Semantics,
    pub transition: Option<Transition>,
    /// The last one speaks of memory, and of the next state if any does.
    pub literals: Vec<Literal>,
    pub locations: usize,
    pub threads: usize,
    pub variables: IdVec<VariableId, Type>,
}

/// A rule with the outline's locations, threads and values put in.
#[derive(Clone, Debug)]
pub struct Instance {
    pub rule: Rule,
    pub locations: IdVec<LocationId, LocationId>,
    pub threads: IdVec<ThreadId, ThreadId>,
    pub values: IdVec<VariableId, Expr>,
    /// The state that a rule with no transition is applied to.
    pub side: Side,
    /// The literals of the rule, in the outline's terms.
    pub excludes: Vec<Literal>,
}

impl Rule {
    /// The ground facts that prove the rule.
    pub fn refutation(&self) -> Result<Refutation, Error> {
        // The blind search gives shorter proofs, but fails where many quantifiers alternate.
        self.refute_with_frames(&[])
            .or_else(|_| self.refute_with_frames(&self.framed_formulas()))
    }

    /// Each formula that the transition cannot affect and the rule keeps, with the side on which
    /// it is affirmed and the one on which it is denied.
    fn framed_formulas(&self) -> Vec<(&Expr, [Side; 2])> {
        let is_framed = |formula| {
            self.transition
                .as_ref()
                .is_some_and(|t| !t.may_change(formula))
        };
        let affirmed = self
            .literals
            .iter()
            .filter(|l| l.positive && is_framed(&l.formula));
        let pair = |literal: &'_ Literal| {
            let mut denied = self.literals.iter().filter(|other| !other.positive);
            let denial = denied.find(|other| other.formula == literal.formula)?;
            Some((&denial.formula, [literal.side, denial.side]))
        };
        affirmed.filter_map(pair).collect()
    }

    fn refute_with_frames(&self, framed: &[(&Expr, [Side; 2])]) -> Result<Refutation, Error> {
        let mut solver = Solver::new(Mode::Prove, &self.semantics, self.transition.clone());
        let premises: Vec<_> = self
            .literals
            .iter()
            .map(|literal| solver.assume(literal))
            .collect();
        for (formula, sides) in framed {
            solver.add_frame(formula, *sides)?;
        }
        match solver.is_satisfiable(&premises)? {
            true => Err(Error::Unprovable),
            false => Ok(solver.into_refutation(&premises).0),
        }
    }
}

impl Instance {
    /// The rule that a conflict is an instance of.
    pub(super) fn of(conflict: Conflict, semantics: &Semantics) -> Instance {
        let Conflict {
            transition,
            mut literals,
            terms,
        } = conflict;
        let excludes = literals.iter().map(|literal| Literal {
            formula: literal.formula.substitute(&mut |id| terms[id].0.clone()),
            ..*literal
        });
        let excludes = excludes.collect();
        let mut numbering = Numbering::default();
        let transition = transition.map(|transition| numbering.rename_transition(&transition));
        // Any order will do that does not depend on the outline's own numbering. This one must stay,
        // because the statements in `C11_Rules.thy` have it.
        literals.sort_by_cached_key(|literal| {
            let shape = format!("{:?}", numbering.clone().rename(&literal.formula));
            (
                is_memory_free(&literal.formula),
                literal.side,
                !literal.positive,
                shape,
            )
        });
        let side = if transition.is_some() {
            Side::Before
        } else {
            literals[0].side
        };
        for literal in &mut literals {
            literal.formula = orient_equation(numbering.rename(&literal.formula));
            literal.side = if transition.is_some() {
                literal.side
            } else {
                Side::Before
            };
        }
        literals.sort_by_cached_key(|literal| match is_memory_free(&literal.formula) {
            true => (false, format!("{literal:?}")),
            false => (true, String::new()),
        });
        let is_ordered_fence = transition
            .as_ref()
            .is_some_and(Transition::is_ordered_fence);
        let plain = numbering
            .locations
            .keys()
            .filter(|x| is_ordered_fence && semantics.is_plain(numbering.locations[*x]));
        let rule = Rule {
            semantics: match semantics {
                Semantics::Rar => Semantics::Rar,
                Semantics::Rc11 { .. } => Semantics::Rc11 {
                    plain_locations: plain.collect(),
                },
            },
            transition,
            literals,
            locations: numbering.locations.len(),
            threads: numbering.threads.len(),
            variables: numbering.variables.iter().map(|id| terms[*id].1).collect(),
        };
        let mut instance = Instance {
            rule,
            locations: numbering.locations,
            threads: numbering.threads,
            values: numbering
                .variables
                .iter()
                .map(|id| terms[*id].0.clone())
                .collect(),
            side,
            excludes,
        };
        instance.respell_memory_free_literals();
        instance
    }

    /// Comparisons are told apart by their spelling, so they must be spelled as in the rule.
    fn respell_memory_free_literals(&mut self) {
        self.excludes
            .retain(|literal| !is_memory_free(&literal.formula));
        let memory_free = self
            .rule
            .literals
            .iter()
            .filter(|literal| is_memory_free(&literal.formula));
        self.excludes.extend(memory_free.map(|literal| {
            Literal {
                formula: literal
                    .formula
                    .substitute(&mut |id| self.values[id].clone()),
                ..*literal
            }
        }));
    }
}

/// An equation between two variables with the earlier one first.
fn orient_equation(formula: Expr) -> Expr {
    match formula {
        Expr::Binary(Operator::Equal, left, right) => match (&*left, &*right) {
            (Expr::Variable(a), Expr::Variable(b)) if b < a => {
                Expr::Binary(Operator::Equal, right, left)
            }
            _ => Expr::Binary(Operator::Equal, left, right),
        },
        _ => formula,
    }
}

/// The locations, threads and variables met so far.
#[derive(Clone, Default)]
struct Numbering {
    locations: IdVec<LocationId, LocationId>,
    threads: IdVec<ThreadId, ThreadId>,
    variables: IdVec<VariableId, VariableId>,
}

fn number<K: Copy + Eq + From<usize>>(met: &mut IdVec<K, K>, id: K) -> K {
    let known = met.position(|known| *known == id);
    known.unwrap_or_else(|| met.push_and_get_key(id))
}

fn number_location(met: &mut IdVec<LocationId, LocationId>, x: LocationRef) -> LocationRef {
    number(met, x.resolve()).into()
}

fn number_view(met: &mut IdVec<ThreadId, ThreadId>, view: ViewRef) -> ViewRef {
    view.map_owner(|t| number(met, t))
}

impl Numbering {
    fn rename_transition(&mut self, transition: &Transition) -> Transition {
        let mut renamed = transition.map_expressions(|expr| self.rename(expr));
        renamed.thread = number(&mut self.threads, renamed.thread);
        match &mut renamed.event {
            Event::Read { location, .. }
            | Event::Write { location, .. }
            | Event::Update { location, .. } => *location = number(&mut self.locations, *location),
            Event::Fence { .. } => {}
        }
        renamed
    }

    fn rename(&mut self, expr: &Expr) -> Expr {
        // Isabelle reads `a > b` as `b < a`. A rule says the latter, so its text has its term's order.
        if let Expr::Binary(operator @ (Operator::Greater | Operator::GreaterEqual), a, b) = expr {
            let is_strict = *operator == Operator::Greater;
            let converse = if is_strict {
                Operator::Less
            } else {
                Operator::LessEqual
            };
            return self.rename(&Expr::Binary(converse, b.clone(), a.clone()));
        }
        let mut renamed = expr.map_children(|child| self.rename(child));
        match &mut renamed {
            Expr::Variable(id) => *id = number(&mut self.variables, *id),
            Expr::Memory(observation, _) => {
                *observation = observation.map(
                    |x| number_location(&mut self.locations, x),
                    |view| number_view(&mut self.threads, view),
                )
            }
            Expr::Quantified(Binder { name, location, .. }, _) => {
                *name = "w".to_owned();
                *location = number_location(&mut self.locations, *location);
            }
            Expr::Write(WriteTest::Visible(t), _) => *t = number_view(&mut self.threads, *t),
            _ => {}
        }
        renamed
    }
}
