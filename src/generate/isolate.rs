//! The smallest outline that has a given obligation.

use crate::outline::{
    Assertion, Command, CommandId, Expr, IdVec, Obligation, Observation, Outline, Point, PointId,
    Statement, ThreadId,
};

/// An outline whose one non-trivial obligation is `obligation`. The other threads only `skip`.
pub fn isolate(outline: &Outline, obligation: &Obligation) -> Outline {
    let assertion = |formula: &Expr| Assertion {
        formula: formula.clone(),
        span: obligation.span,
        written: *formula != Expr::Bool(true),
    };
    let claims = obligation.given.iter().map(|claim| outline.formula(*claim));
    let given = Expr::all(claims.chain(obligation.test.iter().map(|test| test.condition.clone())));
    // Only a declaration can say that a location is unread.
    let is_unread = |part: &&Expr| matches!(part, Expr::Memory(Observation::Unread(_), _));
    let given = Expr::all(
        given
            .conjuncts()
            .into_iter()
            .filter(|part| !is_unread(part))
            .cloned(),
    );
    let (goal, truth) = (outline.formula(obligation.goal), Expr::Bool(true));
    let command = obligation.command.map(|id| &outline.commands[id]);
    let mut small = Outline {
        name: "Reproducer".into(),
        pre: assertion(&given),
        post: assertion(&truth),
        invariant: assertion(&truth),
        points: IdVec::new(),
        commands: IdVec::new(),
        exclusions: Vec::new(),
        ..outline.clone()
    };
    small
        .locations
        .iter_mut()
        .for_each(|location| location.initial = None);
    small
        .variables
        .iter_mut()
        .for_each(|variable| variable.initial = None);
    for (id, thread) in small.threads.iter_mut_enumerated() {
        let acts = id == command.map_or(ThreadId::new(0), |command| command.thread);
        small.points.extend(
            (if acts { [&given, &goal] } else { [&truth; 2] }).map(|formula| Point {
                thread: id,
                label: None,
                assertion: assertion(formula),
            }),
        );
        small
            .commands
            .push(command.filter(|_| acts).cloned().unwrap_or(Command {
                thread: id,
                span: thread.span,
                guard: None,
                actions: Vec::new(),
            }));
        thread.body = vec![Statement::Step {
            at: PointId::new(2 * id.index()),
            command: CommandId::new(id.index()),
        }];
        thread.exit = PointId::new(2 * id.index() + 1);
    }
    small
}
