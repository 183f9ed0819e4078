//! What the text of one thread or family offers for its assertions to speak of.

use super::sorts::{Sort, Sorts};
use crate::infer::clause::{numeral, opposite};
use crate::outline::{
    Access, Action, Command, Expr, Indices, LocationId, Operator, Order, Outline, Role, Slot,
    ThreadId, Transfer, Type, VariableId, ViewRef,
};
use std::collections::BTreeSet;

/// The terms of a thread. Those of a family are over `Expr::Member`.
pub struct Terms<'a> {
    pub outline: &'a Outline,
    pub thread: ThreadId,
    pub sorts: &'a Sorts,
    commands: Vec<&'a Command>,
    /// The conditions of its branches, loops and waits.
    pub tests: Vec<Expr>,
    /// Its integer registers.
    pub registers: Vec<Expr>,
    /// Its number if it is a member, and the registers that index an array.
    pub indices: Vec<Expr>,
    pub numerals: Vec<Expr>,
    /// Its registers, each variable that is no register, and the elements at `indices`.
    pub integers: Vec<Expr>,
    pub booleans: Vec<Expr>,
}

impl<'a> Terms<'a> {
    pub fn of(outline: &'a Outline, sorts: &'a Sorts, thread: ThreadId) -> Self {
        let commands = Vec::from_iter(
            outline
                .commands
                .iter()
                .filter(|command| command.thread == thread),
        );
        let mut terms = Terms {
            tests: tests_of(outline, thread, &commands),
            outline,
            sorts,
            thread,
            commands,
            registers: Vec::new(),
            indices: Vec::new(),
            numerals: Vec::new(),
            integers: Vec::new(),
            booleans: Vec::new(),
        };
        let (text, member) = (terms.expressions(), outline.member_of(thread));
        let mut numerals = BTreeSet::from([numeral(0), numeral(1)]);
        let mut in_indices = Vec::from_iter(
            terms
                .accesses()
                .filter_map(|access| access.indices.location.clone()),
        );
        for expr in &text {
            expr.walk(&mut |part| match part {
                Expr::Int(_) | Expr::Negate(_) if part.constant_value().is_some() => {
                    numerals.insert(part.clone());
                }
                Expr::Element(_, index) => in_indices.push((**index).clone()),
                Expr::Stored(parts) => in_indices.push(parts[1].clone()),
                _ => {}
            });
        }
        terms.registers = terms.own_registers(Type::Int, &text);
        let is_index = |register: &&Expr| {
            in_indices
                .iter()
                .any(|index| index.any(&|part| part == *register))
        };
        terms.indices = member
            .iter()
            .chain(terms.registers.iter().filter(is_index))
            .cloned()
            .collect();
        terms.numerals = numerals.into_iter().collect();
        terms.integers = [
            terms.registers.clone(),
            Vec::from_iter(member),
            terms.others(Type::Int),
        ]
        .concat();
        terms.booleans = [
            terms.own_registers(Type::Bool, &text),
            terms.others(Type::Bool),
        ]
        .concat();
        terms
    }

    pub fn accesses(&self) -> impl Iterator<Item = &'a Access> {
        self.commands.iter().flat_map(|command| command.accesses())
    }

    /// Each location or element that it accesses, and a member's own element of each such array.
    pub fn cells(&self) -> BTreeSet<(LocationId, Option<Expr>)> {
        let mut cells = BTreeSet::new();
        for access in self.accesses() {
            let (x, index) = (access.location.resolve(), &access.indices.location);
            cells.insert((x, index.clone()));
            cells.extend(
                index
                    .as_ref()
                    .and(self.outline.member_of(self.thread))
                    .map(|own| (x, Some(own))),
            );
        }
        cells
    }

    /// Its own view, and those that its fences draw on or set.
    pub fn views(&self) -> Vec<ViewRef> {
        let has_fence = |test: fn(Order) -> bool| {
            self.actions()
                .any(|action| matches!(action, Action::Fence(order) if test(*order)))
        };
        let mut views = vec![ViewRef::Thread(self.thread)];
        views.extend(has_fence(Order::acquires).then_some(ViewRef::Acquire(self.thread)));
        views.extend(has_fence(Order::releases).then_some(ViewRef::Release(self.thread)));
        views
    }

    /// What says, beside one of [`Terms::views`], which member's it is.
    pub fn own_view(&self) -> Indices {
        Indices::default().with(Slot::View, self.outline.member_of(self.thread))
    }

    /// The operands of its accesses to `x` that are more than a variable or a numeral.
    pub fn compound_values(&self, x: LocationId) -> BTreeSet<Expr> {
        let operands = self
            .accesses()
            .filter(|access| access.location.resolve() == x)
            .flat_map(|access| access.operation.operands());
        operands
            .filter(|value| matches!(value, Expr::Binary(..)))
            .cloned()
            .collect()
    }

    /// Whether it sets `register` to something made of that register.
    pub fn is_counter(&self, register: &Expr) -> bool {
        let steps = |(id, value): &(VariableId, Expr)| {
            *register.as_element().0 == Expr::Variable(*id)
                && value.as_assignment().1.any(&|part| part == register)
        };
        self.actions()
            .any(|action| matches!(action, Action::Assign(pairs) if pairs.iter().any(steps)))
    }

    fn actions(&self) -> impl Iterator<Item = &'a Action> {
        self.commands
            .iter()
            .flat_map(|command| command.all_actions())
    }

    fn expressions(&self) -> Vec<Expr> {
        self.actions()
            .flat_map(Action::expressions)
            .chain(&self.tests)
            .cloned()
            .collect()
    }

    fn own_registers(&self, ty: Type, text: &[Expr]) -> Vec<Expr> {
        let member = self.outline.member_of(self.thread);
        let is_set = |id: VariableId| {
            self.actions().any(|action| match action {
                Action::Assign(pairs) => pairs.iter().any(|(target, _)| *target == id),
                Action::Access(access) => [access.target, access.cas.weak_flag].contains(&Some(id)),
                Action::Fence(_) | Action::If(..) => false,
            })
        };
        let is_read = |id: VariableId| {
            text.iter()
                .any(|expr| crate::infer::clause::mentions(expr, id))
        };
        let own = self
            .outline
            .variables
            .iter_enumerated()
            .filter(|(id, variable)| {
                variable.role == Role::Register
                    && variable.ty == ty
                    && variable.shape.length.is_none()
                    && (is_set(*id) || is_read(*id))
            });
        own.map(|(id, _)| Expr::Variable(id).at(member.as_slice()))
            .collect()
    }

    fn others(&self, ty: Type) -> Vec<Expr> {
        let mut all = Vec::new();
        for (id, variable) in self.outline.variables.iter_enumerated() {
            match variable.shape.rank() {
                _ if variable.ty != ty || variable.role == Role::Register => {}
                0 => all.push(Expr::Variable(id)),
                _ => all.extend(
                    self.indices
                        .iter()
                        .filter(|index| self.sorts.admits(Some(Sort::IndexOfVariable(id)), index))
                        .map(|index| Expr::Variable(id).element(index.clone())),
                ),
            }
        }
        all
    }
}

fn tests_of(outline: &Outline, thread: ThreadId, commands: &[&Command]) -> Vec<Expr> {
    let mut tests = BTreeSet::new();
    for edge in outline.threads[thread].edges() {
        if let Transfer::Assume(test) = edge.transfer {
            tests.insert(test.condition);
        }
    }
    for command in commands {
        tests.extend(command.waits_for().cloned());
        for action in command.all_actions() {
            if let Action::If(condition, ..) = action {
                tests.insert(condition.clone());
            }
        }
    }
    tests.into_iter().collect()
}

/// The comparisons and boolean variables that `formula` is made of, each affirmed and denied.
pub fn literals_in(formula: &Expr) -> Vec<Expr> {
    match formula {
        Expr::Bool(_) => Vec::new(),
        Expr::Not(_)
        | Expr::And(_)
        | Expr::Or(_)
        | Expr::Binary(Operator::Implies | Operator::Iff, ..) => {
            formula.children().flat_map(literals_in).collect()
        }
        Expr::Binary(Operator::NotEqual, left, right) => {
            literals_in(&Expr::Binary(Operator::Equal, left.clone(), right.clone()))
        }
        atom => vec![atom.clone(), opposite(atom)],
    }
}
