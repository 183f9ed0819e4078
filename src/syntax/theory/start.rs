//! The assignments before `COBEGIN`, as conjuncts of the precondition.

use super::lexer::Cursor;
use super::program::{Component, Reader};
use super::scope::GlobalId;
use super::translate::{Translator, binary};
use super::{Read, outside};
use crate::syntax::tree::{Expr, ExprKind, Located, Operator, StatementKind};
use std::collections::BTreeSet;

/// `mentioned` has the names in the precondition.
///
/// An assignment is an equation if nothing so far speaks of its field, not even its own value.
pub fn equations<'a>(
    translator: &mut Translator<'a>,
    cursor: &mut Cursor<'a>,
    mut mentioned: BTreeSet<GlobalId>,
) -> Read<Vec<Expr>> {
    let mut equations = Vec::new();
    while cursor.is("´")
        || ["WHILE", "IF", "SKIP"].iter().any(|word| cursor.is(word))
        || cursor.peek(1).is(":=")
    {
        let (mut statements, span) = (Vec::new(), cursor.peek(0).span);
        let refusal = |message| {
            Err(outside(span, message)
                .help("say in the precondition what holds when the threads start"))
        };
        if !(cursor.is("´") || cursor.peek(1).is(":=")) {
            return refusal("only assignments can stand before `COBEGIN`");
        }
        let mut reader = Reader {
            cursor,
            translator,
            component: Component::default(),
            guards: BTreeSet::new(),
            depth: 0,
        };
        reader.plain_command(&mut statements)?;
        // An assignment that could not be read has been noted, and sets nothing.
        let Some((field, sources)) = reader.component.flows.into_iter().next() else {
            cursor.expect(",,")?;
            continue;
        };
        mentioned.extend(sources);
        let statement = statements.remove(0);
        match statement.node {
            StatementKind::Skip => {}
            StatementKind::Assign { target, value, .. }
                if target.indices.is_empty() && mentioned.insert(field) =>
            {
                let name = Located::new(ExprKind::Name(target.name.node), target.name.span);
                equations.push(Located::new(
                    binary(Operator::Equal, name, value),
                    statement.span,
                ));
            }
            _ => return refusal("this assignment before `COBEGIN` depends on what its field held"),
        }
        cursor.expect(",,")?;
    }
    Ok(equations)
}
