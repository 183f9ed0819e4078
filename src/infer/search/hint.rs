//! The guesses that a check itself suggests.

use crate::infer::clause;
use crate::outline::{Action, Command, Expr};

/// The most terms in a weakest precondition that is longer than its goal.
const MAX_HINT_NODES: usize = 20;

/// The goal, and what it says before a test or an assignment.
pub fn weakest_preconditions(goal: &Expr, tests: &[Expr], command: Option<&Command>) -> Vec<Expr> {
    let mut before = goal.clone();
    for action in command
        .iter()
        .flat_map(|command| command.actions.iter().rev())
    {
        if let Action::Assign(pairs) = action {
            before = before.substitute(&mut |id| {
                let value = pairs.iter().find(|(target, _)| *target == id);
                value.map_or(Expr::Variable(id), |(_, value)| value.clone())
            });
        }
    }
    let conditions = tests.iter().chain(command.and_then(|c| c.guard.as_ref()));
    let unless: Vec<Expr> = conditions.map(clause::opposite).collect();
    let guarded = Expr::Or([unless, vec![before.clone()]].concat());
    let normal =
        [goal.clone(), before, guarded].map(|hint| clause::disjunction(clause::literals(&hint)));
    let is_short =
        |hint: &Expr| clause::count_nodes(hint) <= clause::count_nodes(goal).max(MAX_HINT_NODES);
    normal.into_iter().filter(is_short).collect()
}
