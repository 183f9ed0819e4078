//! Commands at one size. An index that is no numeral becomes a chain of `if`s.

use super::formula::{Cases, Expanded, Expander, Origin, always};
use super::simplify::{conjunction, folded};
use super::{Bias, Sizes};
use crate::outline::{
    Access, AccessIndices, Action, CasOptions, Command, Expr, Footprint, ThreadId, Type, VariableId,
};

/// Stands where no case applies. The command waits wherever it could get there, so each step that it
/// does take is one of the original's.
const UNKNOWN: Action = Action::Assign(Vec::new());

impl Expander<'_> {
    /// The copy of `command` for `member`.
    pub fn command(&mut self, command: &Command, member: ThreadId) -> Expanded<Command> {
        let mut actions = self.actions(&command.actions)?;
        let is_known = Expr::all(self.known_before(member, &actions, Vec::new()));
        let written = command
            .guard
            .as_ref()
            .map(|guard| self.formula(guard, Bias::Pessimistic))
            .transpose()?;
        let guard = conjunction(
            written
                .into_iter()
                .chain([folded(&is_known, &Sizes::new())]),
        );
        remove_unknown(&mut actions);
        Ok(Command {
            thread: member,
            span: command.span,
            guard: (guard != Expr::Bool(true)).then_some(guard),
            actions,
        })
    }

    /// The conjuncts of the weakest precondition under which `actions` meet no [`UNKNOWN`] and end in `later`.
    /// A conjunct goes through the branches of an `if` only if those assign to it, or each chain would multiply it.
    fn known_before(&self, member: ThreadId, actions: &[Action], later: Vec<Expr>) -> Vec<Expr> {
        actions.iter().rfold(later, |later, action| {
            let assigned = Footprint::of_action(member, action).assigned;
            let is_touched = |part: &Expr| {
                part.any(&|leaf| matches!(leaf, Expr::Variable(id) if assigned.contains(id)))
            };
            let (touched, mut before): (Vec<Expr>, Vec<Expr>) =
                later.into_iter().partition(is_touched);
            match action {
                _ if *action == UNKNOWN => before.push(Expr::Bool(false)),
                Action::Assign(pairs) => {
                    before.extend(touched.iter().map(|part| part.after_assigning(pairs)))
                }
                Action::Access(access) => before.push(self.unrolled.outline.after_access(
                    member,
                    access,
                    Expr::all(touched),
                )),
                Action::Fence(_) => {}
                Action::If(test, then, otherwise) => {
                    for (condition, branch) in
                        [(test.clone(), then), (test.clone().negated(), otherwise)]
                    {
                        before.push(condition.implies(Expr::all(self.known_before(
                            member,
                            branch,
                            touched.clone(),
                        ))));
                    }
                }
            }
            before
        })
    }

    fn actions(&mut self, actions: &[Action]) -> Expanded<Vec<Action>> {
        let mut all = Vec::new();
        for action in actions {
            let cases = self.action(action)?.into_iter();
            all.extend(cases.rfold(
                vec![UNKNOWN],
                |otherwise, (condition, then)| match condition {
                    Expr::Bool(true) => then,
                    _ => vec![Action::If(condition, then, otherwise)],
                },
            ));
        }
        // The paths of successive chains multiply.
        self.count(Action::paths_through(&all))?;
        Ok(all)
    }

    fn action(&mut self, action: &Action) -> Expanded<Cases<Vec<Action>>> {
        let single = |cases: Cases<Action>| {
            cases
                .into_iter()
                .map(|(condition, action)| (condition, vec![action]))
                .collect()
        };
        match action {
            Action::Fence(_) => Ok(always(vec![action.clone()])),
            Action::Access(access) => self.access(access).map(single),
            Action::Assign(pairs) => {
                let cases =
                    pairs
                        .iter()
                        .try_fold(always(Vec::new()), |so_far, (id, assigned)| {
                            self.then(so_far, |this, earlier| {
                                let cases = this.assignment(*id, assigned)?.into_iter();
                                Ok(cases
                                    .map(|(condition, pair)| {
                                        (condition, [&earlier[..], &[pair]].concat())
                                    })
                                    .collect())
                            })
                        })?;
                Ok(cases
                    .into_iter()
                    .map(|(condition, pairs)| (condition, vec![Action::Assign(pairs)]))
                    .collect())
            }
            Action::If(test, then, otherwise) => {
                let tests = self.value(test, Type::Bool)?;
                self.then(tests, |this, test| {
                    Ok(always(match test {
                        Expr::Bool(true) => this.actions(then)?,
                        Expr::Bool(false) => this.actions(otherwise)?,
                        _ => vec![Action::If(
                            test,
                            this.actions(then)?,
                            this.actions(otherwise)?,
                        )],
                    }))
                })
            }
        }
    }

    fn assignment(
        &mut self,
        id: VariableId,
        assigned: &Expr,
    ) -> Expanded<Cases<(VariableId, Expr)>> {
        let (indices, value) = assigned.as_assignment();
        let (targets, ty) = (
            self.target(Some(id), &indices)?,
            self.source.variables[id].ty,
        );
        self.then(targets, |this, target| {
            let values = this.value(value, ty)?.into_iter();
            Ok(values
                .filter_map(|(condition, value)| Some((condition, (target?, value))))
                .collect())
        })
    }

    fn target(
        &mut self,
        id: Option<VariableId>,
        indices: &[Expr],
    ) -> Expanded<Cases<Option<VariableId>>> {
        let Some(array) = id.map(Expr::Variable) else {
            return Ok(always(None));
        };
        let origins = self.origin(&array, &Vec::from_iter(indices))?.into_iter();
        let variable = |(condition, origin)| match origin {
            Origin::Variable(id) => (condition, Some(id)),
            Origin::Stored(_) => unreachable!("a target is a variable"),
        };
        Ok(origins.map(variable).collect())
    }

    fn access(&mut self, access: &Access) -> Expanded<Cases<Action>> {
        let locations =
            self.location(access.location.resolve(), access.indices.location.as_ref())?;
        let targets = self.target(access.target, &access.indices.target)?;
        let flags = self.target(access.cas.weak_flag, &access.indices.flag)?;
        let operands = self.integers(access.operation.operands())?;
        self.then(locations, |this, x| {
            this.then(targets.clone(), |this, target| {
                this.then(flags.clone(), |this, weak_flag| {
                    this.then(operands.clone(), |_, values| {
                        let mut values = values.into_iter();
                        Ok(always(Action::Access(Access {
                            location: x.into(),
                            operation: access
                                .operation
                                .map_operands(|_| values.next().expect("one for each operand")),
                            order: access.order,
                            target,
                            cas: CasOptions {
                                weak_flag,
                                ..access.cas
                            },
                            indices: AccessIndices::default(),
                        })))
                    })
                })
            })
        })
    }
}

fn remove_unknown(actions: &mut Vec<Action>) {
    actions.retain(|action| *action != UNKNOWN);
    for action in actions {
        if let Action::If(_, then, otherwise) = action {
            remove_unknown(then);
            remove_unknown(otherwise);
        }
    }
}
