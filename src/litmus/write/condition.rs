//! An outline's `post` as the condition of a litmus test.

use super::{Writer, Written, inexpressible};
use crate::litmus::condition::{Item, Operand, Proposition};
use crate::outline::{Expr, Int, LocationId, Operator, ThreadId, WriteId, WriteTest};
use std::collections::BTreeSet;

impl Writer<'_> {
    /// Asks whether `post` can fail. If that would show nothing, lists everything instead.
    pub(super) fn final_condition(&mut self) -> Written<String> {
        let failure = self
            .proposition_for(&self.outline.post.formula, &mut Vec::new())?
            .negated();
        if failure.mentions_an_item() {
            return Ok(format!("exists ({failure})"));
        }
        let items = BTreeSet::from_iter(
            self.registers
                .keys()
                .filter_map(|id| self.item_of_register(*id)),
        );
        let listed: Vec<String> = items
            .iter()
            .map(Item::to_string)
            .chain(self.locations.iter().cloned())
            .collect();
        Ok(format!(
            "locations [{}]\nexists ({failure})",
            listed.join("; ")
        ))
    }

    /// `last` has the location of each enclosing `forall w on x. last(w) -> ...`.
    fn proposition_for(
        &mut self,
        formula: &Expr,
        last: &mut Vec<LocationId>,
    ) -> Written<Proposition> {
        let mut of = |inner: &Expr| self.proposition_for(inner, last);
        Ok(match formula {
            Expr::Not(inner) => of(inner)?.negated(),
            Expr::And(parts) => Proposition::And(parts.iter().map(of).collect::<Written<_>>()?),
            Expr::Or(parts) => Proposition::Or(parts.iter().map(of).collect::<Written<_>>()?),
            Expr::Binary(Operator::Implies, left, right) => {
                Proposition::And(vec![of(left)?, of(right)?.negated()]).negated()
            }
            Expr::Quantified(binder, body) => match &**body {
                Expr::Binary(Operator::Implies, guard, rest)
                    if binder.universal
                        && **guard == Expr::Write(WriteTest::Last, WriteId::new(last.len())) =>
                {
                    last.push(binder.location.resolve());
                    let inner = self.proposition_for(rest, last)?;
                    last.pop();
                    inner
                }
                _ => self.evaluate_in_thread(formula)?,
            },
            Expr::Binary(operator @ (Operator::Equal | Operator::NotEqual), left, right) => {
                let equation = match (
                    self.equation_side(left, last),
                    self.equation_side(right, last),
                ) {
                    (Some(Operand::Item(item)), Some(other))
                    | (Some(other), Some(Operand::Item(item))) => oriented_equation(item, other),
                    _ => return self.evaluate_in_thread(formula),
                };
                if *operator == Operator::Equal {
                    equation
                } else {
                    equation.negated()
                }
            }
            _ => self.evaluate_in_thread(formula)?,
        })
    }

    /// One side of an equation, if a condition can name it.
    fn equation_side(&self, expr: &Expr, last: &[LocationId]) -> Option<Operand> {
        match expr {
            Expr::ValueOf(write) => Some(Operand::Item(Item::Location(
                self.locations[last[write.index()]].as_str().into(),
            ))),
            Expr::Variable(id) if self.registers.contains_key(id) => {
                self.item_of_register(*id).map(Operand::Item)
            }
            _ => self
                .owning_threads(expr)?
                .is_empty()
                .then(|| Operand::Value(self.start.integer(expr))),
        }
    }

    /// Has the thread whose registers `formula` is about evaluate it at its end.
    fn evaluate_in_thread(&mut self, formula: &Expr) -> Written<Proposition> {
        match self.owning_threads(formula).as_deref() {
            Some([]) if self.start.holds(formula) => Ok(Proposition::TRUE),
            Some([]) => Ok(Proposition::Or(Vec::new())),
            Some(&[t]) => {
                let name = self.fresh_name(Some(t), "holds");
                let line = format!(
                    "int {name} = {};",
                    self.c_expression(t, &self.with_unused_variables_fixed(formula))
                );
                self.bodies[t].push(line);
                Ok(Proposition::Equal(
                    Item::Register(t.index(), name.into()),
                    Operand::Value(Int::ONE),
                ))
            }
            _ => Err(inexpressible(self.outline.post.span, "this `post`").help(
                "it may use the registers of one thread freely, and equations between any \
                 registers, numerals and `val(w)` under `forall w on x. last(w) -> ...`",
            )),
        }
    }

    /// `formula`, with the value of each variable that no command uses.
    fn with_unused_variables_fixed(&self, formula: &Expr) -> Expr {
        formula.substitute(&mut |id| match self.registers.contains_key(&id) {
            true => Expr::Variable(id),
            false => self.start.values[id].literal(),
        })
    }

    /// The threads whose registers `expr` mentions, unless it mentions memory or a ghost.
    fn owning_threads(&self, expr: &Expr) -> Option<Vec<ThreadId>> {
        let (mut owners, mut is_local) = (BTreeSet::new(), true);
        expr.walk(&mut |part| match part {
            Expr::Variable(id) => {
                is_local &= !self.is_ghost(*id);
                owners.extend(self.registers.get(id).map(|register| register.thread));
            }
            Expr::Memory(..) | Expr::Quantified(..) | Expr::ValueOf(_) => is_local = false,
            Expr::Write(..) => is_local = false,
            _ => {}
        });
        is_local.then(|| owners.into_iter().collect())
    }
}

/// herd7 reads an equation of a register and a location only with the location first.
fn oriented_equation(left: Item, right: Operand) -> Proposition {
    match (left, right) {
        (register @ Item::Register(..), Operand::Item(location @ Item::Location(_))) => {
            Proposition::Equal(location, Operand::Item(register))
        }
        (left, right) => Proposition::Equal(left, right),
    }
}
