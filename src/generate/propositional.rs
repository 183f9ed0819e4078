//! Shows that a triple is not valid by substitution and propositional logic alone.

use crate::memory::{Memory, State};
use crate::outline::{Action, Command, Expr, IdVec, Operator, VariableId};
use fastrand::Rng;
use rustc_hash::FxHashMap;

const VALUATIONS: usize = 256;

/// A random truth value for each atom, along one path through a command.
struct Valuation<'a> {
    rng: &'a mut Rng,
    /// By atom, and by whether it speaks of the memory after the access.
    atoms: FxHashMap<(Expr, bool), bool>,
    /// The variables that were assigned, in terms of the state before the step.
    values: FxHashMap<VariableId, Expr>,
    accessed: bool,
}

/// Whether some valuation of the atoms refutes the triple. It may miss one, but never invents one.
pub fn needs_more_than_logic(given: &[Expr], command: &Command, goal: &Expr) -> bool {
    let mut rng = Rng::with_seed(0);
    (0..VALUATIONS).any(|_| {
        let mut valuation = Valuation {
            rng: &mut rng,
            atoms: FxHashMap::default(),
            values: FxHashMap::default(),
            accessed: false,
        };
        let enabled = given
            .iter()
            .chain(&command.guard)
            .all(|formula| valuation.holds(formula));
        valuation.run(&command.actions);
        enabled && !valuation.holds(goal)
    })
}

impl Valuation<'_> {
    fn run(&mut self, actions: &[Action]) {
        for action in actions {
            match action {
                Action::Assign(assignments) => {
                    let values = assignments
                        .iter()
                        .map(|(id, value)| (*id, self.current(value)));
                    self.values.extend(values.collect::<Vec<_>>());
                }
                Action::Fence(_) => self.accessed = true,
                Action::Access(access) => {
                    self.accessed = true;
                    let read = Expr::Variable(VariableId::new(usize::MAX));
                    self.values
                        .extend(access.target.map(|target| (target, read)));
                }
                Action::If(condition, then, otherwise) => {
                    let taken = if self.holds(condition) {
                        then
                    } else {
                        otherwise
                    };
                    self.run(taken);
                }
            }
        }
    }

    fn current(&self, expr: &Expr) -> Expr {
        expr.substitute(&mut |id| self.values.get(&id).cloned().unwrap_or(Expr::Variable(id)))
    }

    fn holds(&mut self, formula: &Expr) -> bool {
        self.truth(&self.current(formula))
    }

    fn truth(&mut self, formula: &Expr) -> bool {
        let on_memory = matches!(formula, Expr::Memory(..) | Expr::Quantified(..));
        match formula {
            Expr::Not(inner) => !self.truth(inner),
            Expr::And(parts) => parts.iter().all(|part| self.truth(part)),
            Expr::Or(parts) => parts.iter().any(|part| self.truth(part)),
            Expr::Binary(Operator::Implies, left, right) => !self.truth(left) || self.truth(right),
            Expr::Binary(Operator::Iff, left, right) => self.truth(left) == self.truth(right),
            Expr::Binary(Operator::NotEqual, left, right) => {
                !self.truth(&Expr::Binary(Operator::Equal, left.clone(), right.clone()))
            }
            Expr::Binary(Operator::Equal, left, right) if left == right => true,
            _ if !on_memory && !formula.any(&|part| matches!(part, Expr::Variable(_))) => {
                let memory = Memory::initial(IdVec::new(), 0);
                State {
                    values: IdVec::new(),
                    memory,
                }
                .holds(formula)
            }
            _ => {
                let atom = (formula.clone(), on_memory && self.accessed);
                *self.atoms.entry(atom).or_insert_with(|| self.rng.bool())
            }
        }
    }
}
