//! The control-flow graph of a thread, whose nodes are its points.

use super::{CommandId, Expr, Outline, PointId, Statement, Test, Thread};
use std::collections::BTreeMap;

/// One move of a thread from a point to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub from: PointId,
    pub to: PointId,
    pub transfer: Transfer,
}

/// What happens along an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Transfer {
    Run(CommandId),
    /// The condition holds. It is already negated on the edge where the written one fails.
    Assume(Test),
    /// From the assertion before a `while` to its invariant.
    Enter,
}

impl Thread {
    /// The point where the thread starts.
    pub fn entry(&self) -> PointId {
        self.body[0].entry()
    }

    /// The points that some path gets to without passing a test that is `false` as it stands.
    pub fn reachable_points(&self, outline: &Outline) -> Vec<PointId> {
        let mut successors: BTreeMap<PointId, Vec<PointId>> = BTreeMap::new();
        for Edge { from, to, transfer } in self.edges() {
            let condition = match &transfer {
                Transfer::Run(id) => outline.commands[*id].guard.as_ref(),
                Transfer::Assume(test) => Some(&test.condition),
                Transfer::Enter => None,
            };
            if !condition.is_some_and(|condition| is_constant(condition, false)) {
                successors.entry(from).or_default().push(to);
            }
        }
        let (mut reached, mut next) = (vec![self.entry()], 0);
        while let Some(point) = reached.get(next) {
            reached.extend(successors.remove(point).into_iter().flatten());
            next += 1;
        }
        reached
    }

    /// Every edge, in the order of the text.
    pub fn edges(&self) -> Vec<Edge> {
        let mut edges = Vec::new();
        add_block_edges(&self.body, self.exit, &mut edges);
        edges
    }
}

fn is_constant(condition: &Expr, truth: bool) -> bool {
    match condition {
        Expr::Not(inner) => is_constant(inner, !truth),
        other => *other == Expr::Bool(truth),
    }
}

fn add_block_edges(statements: &[Statement], exit: PointId, edges: &mut Vec<Edge>) {
    for (index, current) in statements.iter().enumerate() {
        add_statement_edges(current, entry_or(&statements[index + 1..], exit), edges);
    }
}

fn entry_or(statements: &[Statement], exit: PointId) -> PointId {
    statements.first().map_or(exit, Statement::entry)
}

fn negated_test(test: &Test) -> Test {
    Test {
        condition: test.condition.clone().negated(),
        span: test.span,
    }
}

fn add_statement_edges(statement: &Statement, next: PointId, edges: &mut Vec<Edge>) {
    let edge = |from: &PointId, to, transfer| Edge {
        from: *from,
        to,
        transfer,
    };
    let branch = |from, test: &Test, yes, no| {
        [
            edge(from, yes, Transfer::Assume(test.clone())),
            edge(from, no, Transfer::Assume(negated_test(test))),
        ]
    };
    match statement {
        Statement::Step { at, command } => edges.push(edge(at, next, Transfer::Run(*command))),
        Statement::If {
            at,
            test,
            then,
            otherwise,
        } => {
            edges.extend(branch(
                at,
                test,
                entry_or(then, next),
                entry_or(otherwise, next),
            ));
            add_block_edges(then, next, edges);
            add_block_edges(otherwise, next, edges);
        }
        Statement::While {
            at,
            test,
            invariant,
            body,
        } => {
            if at != invariant {
                edges.push(edge(at, *invariant, Transfer::Enter));
            }
            edges.extend(branch(invariant, test, body[0].entry(), next));
            add_block_edges(body, *invariant, edges);
        }
        Statement::DoUntil {
            body,
            test,
            invariant,
        } => {
            add_block_edges(body, *invariant, edges);
            edges.extend(branch(
                invariant,
                &negated_test(test),
                body[0].entry(),
                next,
            ));
        }
    }
}
