//! The bracketed memory assertions. A test keeps this grammar in step with the table of them.

use super::expr::{arguments, atom, sum};
use super::input::{Input, Parsed, closing, symbol};
use crate::syntax::observation::Form;
use crate::syntax::token::{Kind, Symbol};
use crate::syntax::tree::{Expr, ExprKind, Located};
use nom::Parser;
use nom::sequence::{delimited, preceded, terminated};

const FORMS: &str = "memory assertions look like `[x =_1 v]`, `[x ~_1 v]`, `[x = u](y =_1 v)`, \
                     `[m <_x n]`, `[x enc_1 v]` and `[init x v]`";

/// Any assertion that starts with `[`.
pub fn bracketed(open: Input) -> Parsed<ExprKind> {
    let input = open.skip(1);
    let close = || closing(open, Symbol::CloseBracket);
    let last = || terminated(sum, close());
    // A location may be called `init` or `en`, so a keyword is one only before another name.
    let named = input.skip(1).word().is_some() && encountering_view(input.skip(1)).is_none();
    let (rest, (form, operands)) = match input.peek(0) {
        Kind::Number(digit) if digit == "0" && input.skip(1).is(Symbol::Subscript) => {
            let (rest, (x, n)) = (subscript, last()).parse(input.skip(1))?;
            if !rest.is(Symbol::Subscript) {
                let error = rest.mismatch("the initial value as a subscript");
                return rest.fail(error.help("write `[0_x n]_i`, where `x` starts at `i`"));
            }
            let (rest, i) = subscript(rest)?;
            (rest, (Form::Unwritten, vec![x, n, i]))
        }
        Kind::Number(digit) if digit == "1" && input.skip(1).is(Symbol::Subscript) => {
            let (rest, (x, n)) = (subscript, last()).parse(input.skip(1))?;
            (rest, (Form::AtMostOnce, vec![x, n]))
        }
        Kind::Name(word) if named && word == "en" => {
            let (rest, (x, v, t)) = (atom, last(), subscript).parse(input.skip(1))?;
            (rest, (Form::Encountered, vec![x, t, v]))
        }
        _ => match input.word().and_then(Form::with_keyword) {
            Some(form) if named => {
                let (rest, (x, v)) = (atom, last()).parse(input.skip(1))?;
                (rest, (form, vec![x, v]))
            }
            _ => infix_observation(open)?,
        },
    };
    Ok((rest, ExprKind::Memory(form, operands)))
}

/// The forms that have an operator after their first operand.
fn infix_observation(open: Input) -> Parsed<(Form, Vec<Expr>)> {
    let last = || terminated(sum, closing(open, Symbol::CloseBracket));
    let (input, first) = sum(open.skip(1))?;
    if let Some(thread) = encountering_view(input) {
        let (rest, t) = thread?;
        let (rest, v) = last().parse(rest)?;
        return Ok((rest, (Form::Encountered, vec![first, t, v])));
    }
    let form = match input.peek(0) {
        Kind::Symbol(Symbol::Equal) if !input.skip(1).is(Symbol::Subscript) => {
            let (rest, u) = last().parse(input.skip(1))?;
            let (rest, (y, t, v)) = consequence(rest)?;
            return Ok((rest, (Form::Conditional, vec![first, u, y, t, v])));
        }
        Kind::Symbol(Symbol::Equal) => Form::Definite,
        Kind::Symbol(Symbol::Tilde | Symbol::Approx) => Form::Possible,
        Kind::Symbol(Symbol::Less | Symbol::Precedes) => Form::PossibleOrder,
        Kind::Symbol(Symbol::AlwaysPrecedes) => Form::DefiniteOrder,
        _ => return input.fail(input.mismatch("`=`, `~`, `<`, `<<` or `enc`").help(FORMS)),
    };
    let (rest, (index, value)) = (subscript, last()).parse(input.skip(1))?;
    Ok((rest, (form, vec![first, index, value])))
}

/// The `(y =_t v)` of a conditional observation.
fn consequence(input: Input) -> Parsed<(Expr, Expr, Expr)> {
    if !input.is(Symbol::OpenParen) {
        let help = "say which thread observes the value, as in `[x =_1 v]`, \
                    or what reading it ensures, as in `[x = u](y =_1 v)`";
        return input.fail(input.mismatch("`(`").help(help));
    }
    let thread = preceded(symbol(Symbol::Equal), subscript);
    terminated((atom, thread, sum), closing(input, Symbol::CloseParen)).parse(input.skip(1))
}

/// The thread of `enc_t`, if that starts here. The lexer may have taken it for part of the name.
fn encountering_view(input: Input) -> Option<Parsed<Expr>> {
    let suffix = input.word()?.strip_prefix("enc")?;
    let thread = match suffix.strip_prefix('_') {
        Some("") => return Some(signed_atom(input.skip(1))),
        Some(thread) => thread,
        None if suffix.is_empty() => {
            return input
                .skip(1)
                .is(Symbol::Subscript)
                .then(|| subscript(input.skip(1)));
        }
        None if input.word() == Some(input.spelling()) => return None,
        None => suffix,
    };
    if let Some(call) = view_call(input, thread) {
        return Some(Ok(call));
    }
    let kind = match thread.bytes().all(|byte| byte.is_ascii_digit()) {
        true => ExprKind::Number(thread.into()),
        false => ExprKind::Name(thread.into()),
    };
    Some(Ok(input.locate(input.skip(1), kind)))
}

/// `_a`, `_-1` or `_(a + 1)`.
fn subscript(input: Input) -> Parsed<Expr> {
    if !input.is(Symbol::Subscript) {
        return input.fail(input.mismatch("a subscript").help(FORMS));
    }
    signed_atom(input.skip(1))
}

/// `acq(t)` or `rel(t)`, if `word` starts that here. If the assertion ends with it, it is a thread
/// called `word` and a value in brackets.
fn view_call<'a>(input: Input<'a>, word: &str) -> Option<(Input<'a>, Expr)> {
    if !matches!(word, "acq" | "rel") || input.span().end != input.skip(1).span().start {
        return None;
    }
    let (rest, threads) = input.skip(1).nested(1, arguments).ok()?;
    let call = ExprKind::Call(Located::new(word.into(), input.span()), threads);
    (!rest.is(Symbol::CloseBracket) && !rest.is(Symbol::CloseParen))
        .then(|| input.locate(rest, call))
}

fn signed_atom(input: Input) -> Parsed<Expr> {
    if let Some(call) = input.word().and_then(|word| view_call(input, word)) {
        return Ok(call);
    }
    if !input.is(Symbol::Minus) {
        return atom(input);
    }
    let (rest, inner) = atom(input.skip(1))?;
    Ok(input.locate(rest, ExprKind::Negate(Box::new(inner))))
}

/// Whether what follows `cvd` is not the index of an array of that name.
pub fn starts_covered(input: Input) -> bool {
    let ends_index = |end: Input| !end.is(Symbol::Comma);
    input.is(Symbol::OpenBracket)
        && !input
            .first_comma_or_closing_bracket()
            .is_some_and(ends_index)
}

/// The `[x, v]` after `cvd`.
pub fn covered(input: Input) -> Parsed<ExprKind> {
    let operands = (terminated(atom, symbol(Symbol::Comma)), sum);
    let close = closing(input, Symbol::CloseBracket);
    delimited(symbol(Symbol::OpenBracket), operands, close)
        .map(|(x, v)| ExprKind::Memory(Form::Covered, vec![x, v]))
        .parse(input)
}

#[cfg(test)]
mod tests {
    use crate::syntax::observation::{Form, Piece, pieces};
    use crate::syntax::tree::{ExprKind, ItemKind};

    #[test]
    fn each_spelling_in_the_table_parses_to_its_form_and_operands() {
        for form in Form::ALL {
            for pattern in [form.row().ascii, form.row().unicode] {
                let parts = pieces(pattern).map(|piece| match piece {
                    Piece::Text(text) => text.to_string(),
                    Piece::Operand(index) => format!("a{index}"),
                    Piece::Subscript(index) => format!("_a{index}"),
                });
                let text = format!("define d = {};", parts.collect::<String>());
                let file = crate::syntax::parse(&text).unwrap();
                let ItemKind::Define(define) = &file.items[0].node else {
                    panic!("{text}");
                };
                assert!(matches!(define.body.node, ExprKind::Memory(own, _) if own == form));
                let operands = define
                    .body
                    .children()
                    .into_iter()
                    .map(|one| one.node.clone());
                let names = (0..form.row().operands.len()).map(|k| ExprKind::Name(format!("a{k}")));
                assert!(operands.eq(names), "{text}");
            }
        }
    }
}
