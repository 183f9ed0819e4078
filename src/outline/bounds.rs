//! When a command or a test indexes its arrays within their bounds.

use super::{
    Access, Action, Binder, Command, Eraser, Expr, Indices, Operator, Outline, PointId, Ranged,
    Shape, Slot, Statement, ThreadId, VariableId, ViewRef, WriteId, WriteTest, in_range,
};
use crate::span::Span;

/// What must hold at a point, so that the command or test after it stays within bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub point: PointId,
    /// Whether it is about the ghost code there. Otherwise it is about the program.
    pub is_ghost: bool,
    pub condition: Expr,
    /// The command or the test.
    pub span: Span,
}

impl Outline {
    /// Finds the bounds of every command and test that indexes an array.
    pub(super) fn find_bounds(&mut self) {
        let mut found = Vec::new();
        if self.has_family_or_array() {
            let eraser = Eraser::of(self);
            self.threads
                .iter()
                .for_each(|thread| self.add_bounds(&thread.body, &eraser, &mut found));
        }
        found.retain(|bounds| bounds.condition != Expr::Bool(true));
        self.bounds = found;
    }

    /// The bounds at a point, with their positions in [`Outline::bounds`]; those of the program first.
    pub fn bounds_at(&self, point: PointId) -> impl Iterator<Item = (usize, &Bounds)> {
        self.bounds
            .iter()
            .enumerate()
            .filter(move |(_, bounds)| bounds.point == point)
    }

    fn add_bounds(&self, block: &[Statement], eraser: &Eraser, found: &mut Vec<Bounds>) {
        for statement in block {
            let (point, test, blocks) = match statement {
                Statement::Step { at, command } => {
                    let command = &self.commands[*command];
                    found.extend([false, true].map(|is_ghost| Bounds {
                        point: *at,
                        is_ghost,
                        condition: self.bounds_of_command(command, eraser, is_ghost),
                        span: command.span,
                    }));
                    continue;
                }
                Statement::If {
                    at,
                    test,
                    then,
                    otherwise,
                } => (at, test, [&then[..], otherwise]),
                Statement::While {
                    invariant,
                    test,
                    body,
                    ..
                }
                | Statement::DoUntil {
                    invariant,
                    test,
                    body,
                } => (invariant, test, [body, &[][..]]),
            };
            found.push(Bounds {
                point: *point,
                is_ghost: !eraser.keeps_statement(statement),
                condition: self.bounds_of(&test.condition),
                span: test.span,
            });
            blocks
                .into_iter()
                .for_each(|inner| self.add_bounds(inner, eraser, found));
        }
    }

    /// The program's part is computed from its own actions alone, so that an outline and its
    /// statement have the same condition.
    fn bounds_of_command(&self, command: &Command, eraser: &Eraser, is_ghost: bool) -> Expr {
        let in_part = |of_ghost: bool, condition| {
            if of_ghost == is_ghost {
                condition
            } else {
                Expr::Bool(true)
            }
        };
        let of_target = |target: Option<VariableId>, indices: &[Expr]| {
            target.map(|id| {
                in_part(
                    self.is_ghost(id),
                    self.bounds_of(&Expr::Variable(id).at(indices)),
                )
            })
        };
        let needs = |action: &Action| match action {
            Action::Assign(pairs) => Expr::all(
                pairs
                    .iter()
                    .map(|(id, value)| in_part(self.is_ghost(*id), self.bounds_of(value))),
            ),
            Action::Access(access) => {
                let shape = &self.locations[access.location.resolve()].shape;
                let location = access
                    .indices
                    .location
                    .iter()
                    .map(|index| self.bounds_of_index(shape, 0, index));
                let operands = access
                    .operation
                    .operands()
                    .into_iter()
                    .map(|operand| self.bounds_of(operand));
                let targets = [
                    of_target(access.cas.weak_flag, &access.indices.flag),
                    of_target(access.target, &access.indices.target),
                ];
                Expr::all(
                    [in_part(false, Expr::all(location.chain(operands)))]
                        .into_iter()
                        .chain(targets.into_iter().flatten()),
                )
            }
            Action::Fence(_) => Expr::Bool(true),
            Action::If(test, ..) => in_part(!eraser.keeps_action(action), self.bounds_of(test)),
        };
        let runs = |action: &Action| is_ghost || eraser.keeps_action(action);
        let of_actions = self.needed_before(
            command.thread,
            &Vec::from_iter(&command.actions),
            &needs,
            &runs,
        );
        match command.waits_for() {
            Some(guard) => Expr::all([
                in_part(false, self.bounds_of(guard)),
                guard.clone().implies(of_actions),
            ]),
            None => of_actions,
        }
    }

    /// The weakest precondition under which each action that `runs` has what it `needs`.
    pub(super) fn needed_before(
        &self,
        thread: ThreadId,
        actions: &[&Action],
        needs: &impl Fn(&Action) -> Expr,
        runs: &impl Fn(&Action) -> bool,
    ) -> Expr {
        let Some((first, rest)) = actions.split_first() else {
            return Expr::Bool(true);
        };
        let later = || self.needed_before(thread, rest, needs, runs);
        let afterwards = match first {
            _ if !runs(first) => return later(),
            Action::Assign(pairs) => later().after_assigning(pairs),
            Action::Access(access) => self.after_access(thread, access, later()),
            Action::Fence(_) => later(),
            Action::If(test, then, otherwise) => {
                let [yes, no] = [then, otherwise].map(|branch| {
                    self.needed_before(
                        thread,
                        &Vec::from_iter(branch.iter().chain(rest.iter().copied())),
                        needs,
                        runs,
                    )
                });
                match yes == no {
                    true => yes,
                    false => Expr::all([
                        test.clone().implies(yes),
                        test.clone().negated().implies(no),
                    ]),
                }
            }
        };
        Expr::all([needs(first), afterwards])
    }

    /// That `condition`, which mentions no memory, holds whichever write the access picks.
    pub(super) fn after_access(&self, thread: ThreadId, access: &Access, condition: Expr) -> Expr {
        let is_result = |part: &Expr| matches!(part, Expr::Variable(id) if [access.target, access.cas.weak_flag].contains(&Some(*id)));
        if !condition.any(&is_result) {
            return condition;
        }
        let (w, member) = (WriteId::new(0), self.member_of(thread));
        let cases = access.outcomes(&Expr::ValueOf(w)).map(|outcome| {
            let writes = outcome.event.value_written().is_some();
            let visible = Expr::Write(WriteTest::Visible(ViewRef::Thread(thread)), w);
            let is_pickable = [
                Some(
                    Indices::default()
                        .with(Slot::View, member.clone())
                        .select(visible),
                ),
                writes.then(|| Expr::Write(WriteTest::Covered, w).negated()),
                outcome
                    .event
                    .order()
                    .picks_last()
                    .then_some(Expr::Write(WriteTest::Last, w)),
                outcome.condition,
            ];
            let results = access.results(Expr::ValueOf(w), Expr::Bool(writes));
            Expr::all(is_pickable.into_iter().flatten())
                .implies(condition.after_assigning(&results))
        });
        let binder = Binder {
            universal: true,
            name: "w".into(),
            location: access.location,
        };
        let indices = Indices::default().with(Slot::Location, access.indices.location.clone());
        indices.select(Expr::Quantified(binder, Expr::all(cases).into()))
    }

    /// As in C, the right operand of `&&`, `||` or `->` counts only if the left does not settle it.
    fn bounds_of(&self, expr: &Expr) -> Expr {
        let in_turn = |parts: &[Expr], goes_on: fn(Expr) -> Expr| {
            parts.iter().rfold(Expr::Bool(true), |later, part| {
                Expr::all([self.bounds_of(part), goes_on(part.clone()).implies(later)])
            })
        };
        let of_element = |array: &Expr, index: &Expr| {
            let (id, depth) = array
                .array_and_depth()
                .expect("an array comes from a variable");
            Expr::all([
                self.bounds_of(array),
                self.bounds_of_index(&self.variables[id].shape, depth, index),
            ])
        };
        match expr {
            Expr::And(parts) => in_turn(parts, std::convert::identity),
            Expr::Or(parts) => in_turn(parts, Expr::negated),
            Expr::Binary(Operator::Implies, left, right) => Expr::all([
                self.bounds_of(left),
                (**left).clone().implies(self.bounds_of(right)),
            ]),
            Expr::Element(array, index) => of_element(array, index),
            Expr::Stored(parts) => {
                Expr::all([of_element(&parts[0], &parts[1]), self.bounds_of(&parts[2])])
            }
            Expr::Ranged(ranged) => {
                let each = Ranged::forall(
                    &ranged.name,
                    ranged.range.clone(),
                    self.bounds_of(&ranged.body),
                );
                Expr::all(
                    ranged
                        .ends()
                        .iter()
                        .map(|end| self.bounds_of(end))
                        .chain([each]),
                )
            }
            _ => Expr::all(expr.children().map(|child| self.bounds_of(child))),
        }
    }

    /// A command uses only its own copy of a register, so an index for a member needs no check.
    fn bounds_of_index(&self, shape: &Shape, depth: usize, index: &Expr) -> Expr {
        let bounds = shape.bounds().filter(|_| depth + 1 == shape.rank());
        Expr::all(
            [self.bounds_of(index)]
                .into_iter()
                .chain(bounds.map(|range| in_range(&range, index))),
        )
    }
}
