//! The step from the `race` obligations to an invariant: no race has occurred.

use super::annotated::Annotated;
use super::proofs::{Citation, Proofs};
use crate::isabelle::isar::Term;
use crate::outline::{AssertionRef, CommandId, Kind, Statement, ThreadId};
use askama::Template;

/// The lemmas `starts_unraced` and `stays_unraced` of the main theory.
#[derive(Template)]
#[template(path = "theory/races.thy", escape = "none")]
pub struct Races<'a> {
    annotated_program: String,
    /// What starts a proof that cites an obligation.
    fold_invariant: &'a str,
    pre: Term,
    pub invariant: Term,
    /// For each command in the order of the text, the condition under which it does not race.
    /// A parametric outline has one such list for each thread.
    pub plan: Term,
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
        annotated_program: &str,
        fold_invariant: &'a str,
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
        let condition_of = |id: &CommandId| match conditions.iter().find(|one| one.command == *id) {
            Some(one) => one.condition.clone(),
            None => Term::atom("Set.UNIV"),
        };
        let plan_of = |thread: ThreadId| {
            let mut commands = Vec::new();
            list_commands(&outline.threads[thread].body, &mut commands);
            Vec::from_iter(commands.iter().map(condition_of))
        };
        let plan = match scope.names.is_parametric() {
            true => scope.for_each_thread(outline, |thread| Term::list(plan_of(thread))),
            false => Term::list(outline.threads.keys().flat_map(plan_of)),
        };
        Some(Races {
            annotated_program: annotated_program.to_owned(),
            fold_invariant,
            pre: annotated.assertion(AssertionRef::Pre),
            invariant: unraced(annotated),
            plan,
            conditions,
        })
    }
}

/// That no race has occurred, and that no thread has read a plain location unless its text does.
fn unraced(Annotated { outline, scope, .. }: &Annotated) -> Term {
    let (names, readers) = (scope.names, outline.plain_readers().into_iter());
    if !names.is_parametric() {
        return scope.unraced(readers.map(|(d, t)| Term::pair(names.location(d), names.thread(t))));
    }
    let numbers = |t: ThreadId| match &outline.threads[t].family {
        Some(family) => scope.range(Some(&family.range)),
        None => Term::set([names.thread(t)]),
    };
    let readers = readers.map(|(d, t)| Term::pair(Term::atom(d.index().to_string()), numbers(t)));
    names
        .constant("unraced_among")
        .apply([Term::list(readers), scope.memory.clone()])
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
