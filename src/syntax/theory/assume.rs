//! What the lemma of an outline assumes of its constants.

use super::lexer::Cursor;
use super::outer::{Lemma, content};
use super::scope::{Origin, Sort};
use super::term::Term;
use super::translate::Translator;
use super::{Read, refuse, tidy};
use crate::syntax::tree::{Expr, ExprKind, Operator};
use rustc_hash::FxHashSet;

/// The conjuncts of the `assumes` of a lemma, and of the premises that its `statement` starts with.
/// That two locations differ is left out, since they always do.
pub fn assumptions<'a>(
    translator: &mut Translator<'a>,
    lemma: &Lemma<'a>,
    statement: &mut Cursor<'a>,
) -> Read<Vec<Expr>> {
    let mut terms = Vec::new();
    for quotation in &lemma.assumes {
        let mut cursor = Cursor::new(translator.symbols, content(*quotation))?;
        terms.push(cursor.term(0, 0)?);
        cursor.expect_end()?;
    }
    while !statement.is("∥") {
        premises(statement, &mut terms)?;
    }
    let mut formulas = Vec::new();
    for term in &terms {
        formulas.extend(tidy::conjuncts(on_constants(translator, term)?));
    }
    let locations = translator
        .globals
        .all
        .iter()
        .filter(|one| one.sort == Sort::Location);
    let locations: FxHashSet<&str> = locations.map(|one| one.name.as_str()).collect();
    formulas.retain(|formula| !separates(formula, &locations));
    Ok(formulas)
}

/// `A ⟹` or `⟦A; B⟧ ⟹`.
fn premises<'a>(cursor: &mut Cursor<'a>, into: &mut Vec<Term<'a>>) -> Read<()> {
    let bracketed = cursor.eat("⟦");
    into.push(cursor.term(0, 0)?);
    if bracketed {
        while cursor.eat(";") {
            into.push(cursor.term(0, 0)?);
        }
        cursor.expect("⟧")?;
    }
    cursor.expect("⟹")
}

fn on_constants<'a>(translator: &mut Translator<'a>, term: &Term<'a>) -> Read<Expr> {
    translator.mentions.clear();
    let formula = translator.expr(term)?;
    let is_field = |id: &usize| matches!(translator.globals.all[*id].origin, Origin::Field(_));
    match translator.mentions.iter().any(is_field) {
        true => refuse(term.span, "an assumption may mention constants only"),
        false => Ok(formula),
    }
}

/// Whether a formula is `x ≠ y` for two of the `locations`.
fn separates(formula: &Expr, locations: &FxHashSet<&str>) -> bool {
    let ExprKind::Binary(Operator::NotEqual, left, right) = &formula.node else {
        return false;
    };
    let is_location =
        |side: &Expr| matches!(&side.node, ExprKind::Name(name) if locations.contains(&**name));
    is_location(left) && is_location(right) && left.node != right.node
}
