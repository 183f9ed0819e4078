//! An obligation at one size, for particular members.
//!
//! Hypotheses are unrolled pessimistically and the goal optimistically, so a step that breaks a triple
//! refutes the original.

use super::sequent::Member;
use crate::outline::{
    AssertionRef, Bias, Expr, Kind, Obligation, Operator, Outline, Test, ThreadId, Unrolled,
};

/// From where `hypotheses` hold, the command of `obligation` leads to `goal`.
pub struct Triple {
    /// That of the unrolled outline.
    pub obligation: Obligation,
    /// The thread of the unrolled outline for each of [`Member::ALL`] that takes part.
    pub members: [Option<ThreadId>; 2],
    pub hypotheses: Vec<Expr>,
    pub goal: Expr,
}

/// One for each choice of members, less any that is too large to be spelt out.
pub fn triples_at(
    outline: &Outline,
    unrolled: &Unrolled,
    obligation: &Obligation,
) -> impl Iterator<Item = Triple> {
    member_choices(outline, unrolled, obligation)
        .into_iter()
        .filter_map(move |members| triple(outline, unrolled, obligation, members))
}

/// The members to try. In a large family those are the first few and the last two.
fn member_choices(
    outline: &Outline,
    unrolled: &Unrolled,
    obligation: &Obligation,
) -> Vec<[Option<ThreadId>; 2]> {
    let [actors, others] = Member::ALL.map(|member| {
        let Some(members) = member
            .thread(outline, obligation)
            .map(|thread| &unrolled.members[thread])
        else {
            return vec![None];
        };
        let tried = members
            .iter()
            .enumerate()
            .filter(|(position, _)| *position < 3 || position + 2 >= members.len());
        tried.map(|(_, id)| Some(*id)).collect()
    });
    let pairs = actors
        .iter()
        .flat_map(|actor| others.iter().map(move |other| [*actor, *other]));
    pairs
        .filter(|[actor, other]| other.is_none() || actor != other)
        .collect()
}

fn triple(
    outline: &Outline,
    unrolled: &Unrolled,
    obligation: &Obligation,
    members: [Option<ThreadId>; 2],
) -> Option<Triple> {
    let (roles, of_goal) = Member::roles(obligation);
    let thread_of = |member: Member| members[member as usize];
    let given: Vec<(AssertionRef, Option<ThreadId>)> = match obligation.kind {
        Kind::Final => obligation
            .given
            .iter()
            .zip(&unrolled.members)
            .flat_map(|(exit, members)| members.iter().map(|id| (*exit, Some(*id))))
            .collect(),
        _ => obligation
            .given
            .iter()
            .copied()
            .zip(roles.map(thread_of))
            .collect(),
    };
    let surely =
        |formula: &Expr, member| unrolled.formula(outline, formula, member, Bias::Pessimistic);
    let mut hypotheses = vec![surely(&Expr::all(outline.assumptions()), None)?];
    hypotheses.extend(unrolled.sizes.iter().map(|(id, value)| {
        Expr::binary(
            Operator::Equal,
            Expr::Variable(unrolled.variables[*id][&[][..]]),
            Expr::Int(value.clone()),
        )
    }));
    for (assertion, member) in &given {
        hypotheses.push(match assertion {
            AssertionRef::Pre => unrolled.outline.formula(*assertion),
            _ => surely(&outline.formula(*assertion), *member)?,
        });
    }
    let test = match &obligation.test {
        Some(test) => Some(Test {
            condition: surely(&test.condition, thread_of(Member::Actor))?,
            span: test.span,
        }),
        None => None,
    };
    hypotheses.extend(test.iter().map(|test| test.condition.clone()));
    let goal = unrolled.formula(
        outline,
        &outline.formula(obligation.goal),
        thread_of(of_goal),
        Bias::Optimistic,
    )?;
    let command = obligation
        .command
        .zip(thread_of(Member::Actor))
        .map(|(id, actor)| unrolled.command(id, actor));
    let copy = |(assertion, member): (AssertionRef, Option<ThreadId>)| {
        member.map_or(assertion, |member| unrolled.assertion(assertion, member))
    };
    let given = given.into_iter().map(copy).collect();
    let obligation = Obligation {
        given,
        test,
        command,
        goal: copy((obligation.goal, thread_of(of_goal))),
        ..*obligation
    };
    Some(Triple {
        obligation,
        members,
        hypotheses,
        goal,
    })
}
