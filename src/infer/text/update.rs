//! The assignments to added ghosts, as statements.

use super::phrase::negation;
use crate::outline::{Action, Expr, Outline};

/// The same actions, with one `if` for those that follow each other and have one test.
///
/// No test mentions an added ghost, so none of these actions changes its outcome.
pub fn join_tests(actions: impl Iterator<Item = Action>) -> Vec<Action> {
    let mut joined: Vec<Action> = Vec::new();
    for action in actions {
        match (joined.last_mut(), action) {
            (Some(Action::If(first, then, otherwise)), Action::If(second, more, others))
                if *first == second =>
            {
                then.extend(more);
                otherwise.extend(others);
            }
            (_, action) => joined.push(action),
        }
    }
    joined
}

/// An action on a ghost, as statements.
pub fn show_action(outline: &Outline, action: &Action) -> String {
    let block = |actions: &[Action]| {
        actions
            .iter()
            .map(|a| show_action(outline, a))
            .collect::<String>()
    };
    match action {
        Action::Assign(pairs) => pairs
            .iter()
            .map(|(id, value)| {
                let (indices, value) = value.as_assignment();
                format!(
                    " {} := {};",
                    outline.show(&Expr::Variable(*id).at(&indices)),
                    outline.show(value)
                )
            })
            .collect(),
        Action::If(condition, then, otherwise) => {
            let condition = outline.show(&match condition {
                Expr::Not(inner) if matches!(**inner, Expr::Binary(..)) => negation(inner),
                other => other.clone(),
            });
            let otherwise = match otherwise.is_empty() {
                true => String::new(),
                false => format!(" else {{ {} }}", block(otherwise)),
            };
            format!(" if {condition} {{ {} }}{otherwise}", block(then))
        }
        Action::Access(_) | Action::Fence(_) => unreachable!("a ghost update makes no access"),
    }
}
