//! What the lemma of an outline assumes of its constants.

use super::lexer::Cursor;
use super::outer::{Lemma, content};
use super::scope::{Origin, plain};
use super::term::{Shape, Term};
use super::translate::Translator;
use super::{Read, refuse, tidy};
use crate::syntax::tree::Expr;

/// The conjuncts of the `assumes` of a lemma, and of the premises that its `statement` starts with.
/// A premise `I = «…»` gives a name to a formula.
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
    for term in terms {
        match term.node {
            Shape::Operator("=", mut sides) if is_abbreviation(translator, &sides) => {
                let (body, Shape::Name(name)) = (sides.remove(1), &sides[0].node) else {
                    unreachable!("it has a name on the left")
                };
                translator.abbreviated.insert(plain(name), body.into());
            }
            _ => formulas.extend(tidy::conjuncts(on_constants(translator, &term)?)),
        }
    }
    Ok(formulas)
}

/// Whether these are the sides of `I = «…»`, for a name that has no meaning yet.
fn is_abbreviation(translator: &Translator, sides: &[Term]) -> bool {
    let is_new = |name| {
        translator.globals.find(name).is_none()
            && !translator.abbreviated.contains_key(&plain(name))
    };
    matches!((&sides[0].node, &sides[1].node), (Shape::Name(name), Shape::OfState(..)) if is_new(name))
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
