//! Expressions and assertions, one function for each level of precedence.

use super::input::{Input, Parsed, after, closing, keyword, name, separated, symbol};
use super::memory;
use crate::diagnostic::Diagnostic;
use crate::syntax::token::{Kind, Symbol, truth_value};
use crate::syntax::tree::{
    Assertion, Expr, ExprKind, Fold, Name, Operator, Quantified, Range, Ranged,
};
use nom::Parser;
use nom::sequence::{preceded, terminated};

/// `{| P |}`.
pub fn assertion(input: Input) -> Parsed<Assertion> {
    if input.is(Symbol::OpenBrace) {
        let error = input.mismatch("`{|`");
        return input.fail(error.help("an assertion is written `{| P |}`"));
    }
    let body = terminated(expr, closing(input, Symbol::CloseAssertion));
    let (rest, formula) = preceded(symbol(Symbol::OpenAssertion), body).parse(input)?;
    Ok(input.locate(rest, formula))
}

/// Any expression.
pub fn expr(input: Input) -> Parsed<Expr> {
    let (rest, left) = list(input, Symbol::Or, conjunction, ExprKind::Or)?;
    let operator = match rest.peek(0) {
        Kind::Symbol(Symbol::Implies) => Operator::Implies,
        Kind::Symbol(Symbol::Iff) => Operator::Iff,
        _ => return Ok((rest, left)),
    };
    let (rest, right) = rest.skip(1).nested(1, expr)?;
    Ok(input.locate(rest, binary(operator, left, right)))
}

fn binary(operator: Operator, left: Expr, right: Expr) -> ExprKind {
    ExprKind::Binary(operator, Box::new(left), Box::new(right))
}

fn list<'a>(
    input: Input<'a>,
    separator: Symbol,
    operand: fn(Input<'a>) -> Parsed<'a, Expr>,
    join: fn(Vec<Expr>) -> ExprKind,
) -> Parsed<'a, Expr> {
    let (rest, mut parts) = separated(separator, operand)(input)?;
    Ok(match parts.len() {
        1 => (rest, parts.remove(0)),
        _ => input.locate(rest, join(parts)),
    })
}

fn conjunction(input: Input) -> Parsed<Expr> {
    list(input, Symbol::And, comparison, ExprKind::And)
}

fn comparator(input: Input) -> Option<Operator> {
    match input.peek(0) {
        Kind::Symbol(Symbol::Equal) => Some(Operator::Equal),
        Kind::Symbol(Symbol::NotEqual) => Some(Operator::NotEqual),
        Kind::Symbol(Symbol::Less) => Some(Operator::Less),
        Kind::Symbol(Symbol::LessEqual) => Some(Operator::LessEqual),
        Kind::Symbol(Symbol::Greater) => Some(Operator::Greater),
        Kind::Symbol(Symbol::GreaterEqual) => Some(Operator::GreaterEqual),
        _ => None,
    }
}

fn comparison(input: Input) -> Parsed<Expr> {
    let (rest, left) = sum(input)?;
    if rest.skip(1).is(Symbol::Subscript) && matches!(rest.peek(0), Kind::Symbol(_)) {
        let error = Diagnostic::error(rest.span(), "a memory assertion needs square brackets");
        return rest.fail(error.help("write it like `[x =_1 0]`"));
    }
    let Some(operator) = comparator(rest) else {
        return Ok((rest, left));
    };
    let (rest, right) = sum(rest.skip(1))?;
    if comparator(rest).is_some() {
        let error = Diagnostic::error(rest.span(), "comparisons cannot be chained");
        return rest.fail(error.help("join them with `&&`, or add parentheses"));
    }
    Ok(input.locate(rest, binary(operator, left, right)))
}

/// An expression with no comparison or connective outside parentheses.
pub fn sum(input: Input) -> Parsed<Expr> {
    let operators = [
        (Symbol::Plus, Operator::Add),
        (Symbol::Minus, Operator::Subtract),
    ];
    left_associative(input, &operators, product)
}

fn product(input: Input) -> Parsed<Expr> {
    let operators = [
        (Symbol::Times, Operator::Multiply),
        (Symbol::Divide, Operator::Divide),
        (Symbol::Remainder, Operator::Remainder),
    ];
    left_associative(input, &operators, prefixed)
}

/// Operands joined to the left. Each operator makes the tree a level deeper.
fn left_associative<'a>(
    input: Input<'a>,
    operators: &[(Symbol, Operator)],
    operand: fn(Input<'a>) -> Parsed<'a, Expr>,
) -> Parsed<'a, Expr> {
    let (mut rest, mut left) = operand(input)?;
    let mut levels = None;
    while let Some((_, operator)) = operators.iter().find(|(symbol, _)| rest.is(*symbol)) {
        let depth = levels.unwrap_or_else(|| height(&left)) + 1;
        rest.nested(depth, |here| Ok((here, ())))?;
        let (next, right) = rest.skip(1).nested(1, operand)?;
        levels = Some(depth.max(height(&right) + 1));
        (rest, left) = input.locate(next, binary(*operator, left, right));
    }
    Ok((rest, left))
}

fn height(expr: &Expr) -> usize {
    let below = expr.children().into_iter().map(height).max();
    below.map_or(0, |below| below + 1)
}

/// An operand. `!` and the quantifiers reach as far right as their precedence lets them.
fn prefixed(input: Input) -> Parsed<Expr> {
    let (rest, kind) = match input.peek(0) {
        Kind::Symbol(Symbol::Minus) => {
            let (rest, inner) = input.skip(1).nested(1, prefixed)?;
            (rest, ExprKind::Negate(Box::new(inner)))
        }
        Kind::Symbol(Symbol::Not | Symbol::Tilde) => {
            let (rest, inner) = input.skip(1).nested(1, comparison)?;
            (rest, ExprKind::Not(Box::new(inner)))
        }
        Kind::Symbol(Symbol::Forall) => quantified(input.skip(1), true)?,
        Kind::Symbol(Symbol::Exists) => quantified(input.skip(1), false)?,
        Kind::Symbol(Symbol::OpenBracket) => input.nested(1, memory::bracketed)?,
        Kind::Name(word) if starts_quantifier(input) => {
            quantified(input.skip(1), word == "forall")?
        }
        Kind::Name(word)
            if word == "sum"
                && input.skip(1).word().is_some()
                && input.skip(2).word() == Some("in") =>
        {
            let (rest, index) = name("a name")(input.skip(1))?;
            ranged(rest, Fold::Sum, vec![index])?
        }
        Kind::Name(word) if word == "cvd" && memory::starts_covered(input.skip(1)) => {
            input.skip(1).nested(1, memory::covered)?
        }
        Kind::Name(_) if input.skip(1).is(Symbol::OpenParen) => input.nested(1, call)?,
        _ => return atom(input),
    };
    Ok(input.locate(rest, kind))
}

/// Whether a quantifier starts here, rather than a variable called `forall` or `exists`.
fn starts_quantifier(input: Input) -> bool {
    let third = input.skip(2);
    matches!(input.word(), Some("forall" | "exists"))
        && input.skip(1).word().is_some()
        && (third.word().is_some() || third.is(Symbol::Comma) || third.is(Symbol::Dot))
}

fn quantified(input: Input, universal: bool) -> Parsed<ExprKind> {
    let (rest, writes) = separated(Symbol::Comma, name("a name for the write"))(input)?;
    if rest.word() == Some("in") || rest.is(Symbol::Dot) {
        return ranged(
            rest,
            if universal {
                Fold::Forall
            } else {
                Fold::Exists
            },
            writes,
        );
    }
    let Ok((rest, ())) = keyword("on")(rest) else {
        let help = "a quantifier ranges over the writes to a location, `forall w on x. P`, or over integers, `forall k in 0..n. P`";
        return rest.fail(rest.mismatch("`on` or `in`").help(help));
    };
    let (rest, location) = terminated(atom, symbol(Symbol::Dot)).parse(rest)?;
    let (rest, body) = rest.nested(writes.len(), expr)?;
    let quantified = Quantified {
        universal,
        writes,
        location,
        body,
    };
    Ok((rest, ExprKind::Quantified(Box::new(quantified))))
}

/// What follows the names that a quantifier over integers or a sum binds.
fn ranged(input: Input, fold: Fold, names: Vec<Name>) -> Parsed<ExprKind> {
    let (rest, range) =
        terminated(after(keyword("in"), range), symbol(Symbol::Dot)).parse(input)?;
    let (rest, body) = rest.nested(names.len(), if fold == Fold::Sum { sum } else { expr })?;
    let ranged = Ranged {
        fold,
        names,
        range,
        body,
    };
    Ok((rest, ExprKind::Ranged(ranged.into())))
}

/// `a..b`.
pub fn range(input: Input) -> Parsed<Range> {
    let (rest, from) = input.nested(1, sum)?;
    if !rest.is(Symbol::UpTo) {
        let help = "a range is written `0..n`, and leaves `n` out";
        return rest.fail(rest.mismatch("`..`").help(help));
    }
    let (rest, to) = rest.skip(1).nested(1, sum)?;
    Ok((rest, [from, to]))
}

/// Each `[k]` that comes next.
pub fn indices(mut input: Input) -> Parsed<Vec<Expr>> {
    let mut all = Vec::new();
    // With a comma it is no index. It may be `SWAP[x, e]`, which gets its own advice.
    let has_comma = |at: Input| {
        at.first_comma_or_closing_bracket()
            .is_some_and(|end| end.is(Symbol::Comma))
    };
    while input.is(Symbol::OpenBracket) && !has_comma(input) {
        let (rest, index) = input.skip(1).nested(1, expr)?;
        all.push(index);
        (input, ()) = closing(input, Symbol::CloseBracket)(rest)?;
    }
    Ok((input, all))
}

fn call(input: Input) -> Parsed<ExprKind> {
    (name("a name"), arguments)
        .map(|(name, arguments)| ExprKind::Call(name, arguments))
        .parse(input)
}

/// `(a, b)`.
pub fn arguments(input: Input) -> Parsed<Vec<Expr>> {
    let (rest, ()) = symbol(Symbol::OpenParen)(input)?;
    if rest.is(Symbol::CloseParen) {
        return Ok((rest.skip(1), Vec::new()));
    }
    let close = closing(input, Symbol::CloseParen);
    terminated(separated(Symbol::Comma, expr), close).parse(rest)
}

/// A numeral, a name, an element or an expression in parentheses.
pub fn atom(input: Input) -> Parsed<Expr> {
    let kind = match input.peek(0) {
        Kind::Number(digits) => ExprKind::Number(digits.clone()),
        Kind::Name(word) if input.skip(1).is(Symbol::OpenBracket) => {
            let array = Expr::new(ExprKind::Name(word.clone()), input.span());
            let (rest, indices) = indices(input.skip(1))?;
            return Ok(input.locate(rest, ExprKind::Element(array.into(), indices)));
        }
        Kind::Name(word) => truth_value(word).map_or(ExprKind::Name(word.clone()), ExprKind::Bool),
        Kind::Symbol(Symbol::OpenParen) => {
            let mut inner = terminated(expr, closing(input, Symbol::CloseParen));
            let (rest, inner) = input.skip(1).nested(1, |input| inner.parse(input))?;
            return Ok(input.locate(rest, ExprKind::Parenthesized(Box::new(inner))));
        }
        _ => return input.expected("an expression"),
    };
    Ok(input.locate(input.skip(1), kind))
}
