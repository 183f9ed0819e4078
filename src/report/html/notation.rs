//! Parts of an outline in the paper's symbols, each on one line.

use crate::outline::{CommandId, Expr, Outline};
use crate::syntax::{self, Notation};

/// Wide enough that only a block breaks a line.
const WIDTH: usize = 1 << 30;

/// A formula or a test.
pub fn formula(outline: &Outline, formula: &Expr) -> String {
    let ascii = outline.show(formula);
    respell(&format!("pre {{| {ascii} |}}"), '⦃', '⦄').unwrap_or(ascii)
}

/// A formula between the paper's braces.
pub fn assertion(outline: &Outline, assertion: &Expr) -> String {
    format!("⦃ {} ⦄", formula(outline, assertion))
}

/// One atomic step.
pub fn command(outline: &Outline, command: CommandId) -> String {
    let ascii = outline.show_command(&outline.commands[command]);
    respell(&format!("thread 1 {{ {ascii} }}"), '{', '}').unwrap_or(ascii)
}

/// What stands between the outermost `open` and `close` when a declaration is formatted.
fn respell(declaration: &str, open: char, close: char) -> Option<String> {
    let file = syntax::parse(declaration).ok()?;
    let text = syntax::format_item(declaration, file.items.first()?, Notation::Unicode, WIDTH);
    let (inner, _) = text.split_once(open)?.1.rsplit_once(close)?;
    Some(inner.split_whitespace().collect::<Vec<_>>().join(" "))
}
