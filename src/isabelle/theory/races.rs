//! The step from the `race` obligations to an invariant: no race has occurred.

use super::annotated::Annotated;
use super::proofs::{Citation, Proofs};
use crate::isabelle::isar::Term;
use crate::outline::{AssertionRef, CommandId, Kind, Statement};
use askama::Template;

/// The lemmas `starts_unraced` and `stays_unraced` of the main theory.
#[derive(Template)]
#[template(path = "theory/races.thy", escape = "none")]
pub struct Races<'a> {
    annotated_program: &'a str,
    pre: Term,
    invariant: Term,
    /// For each command in the order of the text, the condition under which it does not race.
    plan: Term,
    conditions: Vec<Condition<'a>>,
}

/// That the assertion before a command implies its condition.
struct Condition<'a> {
    command: CommandId,
    assertion: Term,
    condition: Term,
    lemma: &'a str,
}

impl<'a> Races<'a> {
    /// Nothing if the outline has no plain location. `proofs` must assume nothing.
    pub fn new(
        annotated: &Annotated,
        annotated_program: &'a str,
        proofs: &'a Proofs,
    ) -> Option<Races<'a>> {
        let (outline, scope) = (annotated.outline, &annotated.scope);
        outline.plain_locations().next()?;
        let cited = outline
            .obligations()
            .into_iter()
            .zip(&proofs.citations)
            .filter(|(one, _)| one.kind == Kind::Race);
        let conditions =
            cited.filter_map(
                |(obligation, (_, citation))| match (obligation.goal, citation) {
                    (
                        AssertionRef::RaceFree(command),
                        Citation::Proved(lemma) | Citation::Open(lemma),
                    ) => Some(Condition {
                        command,
                        assertion: annotated.assertion(obligation.given[0]),
                        condition: annotated.assertion(obligation.goal),
                        lemma,
                    }),
                    _ => None,
                },
            );
        let conditions: Vec<Condition> = conditions.collect();
        let mut commands = Vec::new();
        outline
            .threads
            .iter()
            .for_each(|thread| list_commands(&thread.body, &mut commands));
        let condition_of = |id: &CommandId| match conditions.iter().find(|one| one.command == *id) {
            Some(one) => one.condition.clone(),
            None => Term::atom("Set.UNIV"),
        };
        let readers = outline
            .plain_readers()
            .into_iter()
            .map(|(d, t)| Term::pair(scope.names.location(d), scope.names.thread(t)));
        Some(Races {
            annotated_program,
            pre: annotated.assertion(AssertionRef::Pre),
            invariant: scope.unraced(readers),
            plan: Term::list(commands.iter().map(condition_of)),
            conditions,
        })
    }
}

fn list_commands(block: &[Statement], commands: &mut Vec<CommandId>) {
    for statement in block {
        match statement {
            Statement::Step { command, .. } => commands.push(*command),
            Statement::If {
                then, otherwise, ..
            } => {
                list_commands(then, commands);
                list_commands(otherwise, commands);
            }
            Statement::While { body, .. } => list_commands(body, commands),
            // A `do` loop abbreviates its body and then a `while` loop.
            Statement::DoUntil { body, .. } => {
                list_commands(body, commands);
                list_commands(body, commands);
            }
        }
    }
}
