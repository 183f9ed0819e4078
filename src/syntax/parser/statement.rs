//! Blocks and commands. A word is a keyword only where it is not assigned to or used as a label.

use super::expr::{arguments, assertion, expr, indices};
use super::input::{Fault, Input, Parsed, after, keyword, name, semicolon, symbol};
use super::{common_mistakes, foreign};
use crate::diagnostic::{Diagnostic, Edit};
use crate::span::Span;
use crate::syntax::Order;
use crate::syntax::token::{Kind, Symbol};
use crate::syntax::tree::{
    Assertion, Block, Cell, ExprKind, Loop, Name, Statement, StatementKind, Update,
};
use nom::Parser;
use nom::combinator::opt;
use nom::sequence::terminated;

/// `{ … }`. A faulty statement is reported and skipped.
pub fn block(open: Input) -> Parsed<Block> {
    let (mut input, ()) = symbol(Symbol::OpenBrace)(open)?;
    let mut statements = Vec::new();
    while !input.is(Symbol::CloseBrace) {
        if input.is_done() || super::starts_thread_or_clause(input) {
            let error = input.mismatch("`}`");
            input.report(error.label(open.span(), "to close this"));
            return Ok(open.locate(input, statements));
        }
        if input.is(Symbol::Semicolon) {
            input = input.skip(1);
            continue;
        }
        match input.nested(1, statement) {
            Ok((rest, statement)) => {
                statements.push(statement);
                input = rest;
            }
            Err(error) => input = report_and_skip_statement(input, Fault::of(error)),
        }
    }
    Ok(open.locate(input.skip(1), statements))
}

/// Reports a fault and finds the end of the statement that starts at `start`.
fn report_and_skip_statement<'a>(start: Input<'a>, fault: Fault<'a>) -> Input<'a> {
    let end = end_of_faulty_statement(start, fault.at);
    fault.report(start, end);
    end
}

fn end_of_faulty_statement<'a>(start: Input<'a>, faulty: Input<'a>) -> Input<'a> {
    // Every enclosing block stops here too, and none of them need search again.
    if faulty.is_done() || start.precedes(faulty) && super::starts_thread_or_clause(faulty) {
        return faulty;
    }
    let in_assertion = start.is(Symbol::OpenAssertion);
    let (mut input, mut depth) = (start, 0_usize);
    while !input.is_done() {
        // Braces are counted from the start of the statement, but it can end only past the fault.
        let past = !input.precedes(faulty);
        let fresh = start.precedes(input) && past;
        if fresh && super::starts_thread_or_clause(input) {
            break;
        }
        match input.peek(0) {
            Kind::Symbol(Symbol::OpenBrace) => depth += 1,
            Kind::Symbol(Symbol::CloseBrace) if depth > 0 => {
                depth -= 1;
                let continues = matches!(input.skip(1).word(), Some("else" | "until"));
                if depth == 0 && past && !continues {
                    return input.skip(1);
                }
            }
            _ if depth > 0 || !past => {}
            Kind::Symbol(Symbol::CloseBrace) if in_assertion && !input.starts_line() => {
                return input.skip(1);
            }
            Kind::Symbol(Symbol::CloseBrace) => break,
            Kind::Symbol(Symbol::OpenAssertion) if fresh && input.starts_line() => break,
            Kind::Symbol(Symbol::Semicolon) if input.skip(1).word() == Some("else") => {}
            Kind::Symbol(Symbol::Semicolon) if !in_assertion || input.skip(1).starts_line() => {
                return input.skip(1);
            }
            Kind::Symbol(Symbol::CloseAssertion) if !input.skip(1).is(Symbol::OpenBrace) => {
                return input.skip(1);
            }
            _ => {}
        }
        input = input.skip(1);
    }
    input
}

fn statement(input: Input) -> Parsed<Statement> {
    let (rest, kind) = if input.is(Symbol::OpenAssertion) {
        let (rest, assertion) = assertion(input)?;
        (rest, StatementKind::Assertion(assertion.node))
    } else if let Some(rest) = foreign::report_statement(input) {
        (rest, StatementKind::Skip)
    } else if input.is(Symbol::OpenBrace) {
        let error = input.mismatch("a command or an assertion");
        return input.fail(error.help("an assertion is written `{| P |}`"));
    } else {
        let (_, word) = name("a command or an assertion")(input)?;
        // What follows the indices of a name shows whether it is a keyword.
        let next = input.past_indices_of_name();
        if follows_target(next) {
            let (rest, target) = cell(input)?;
            label_or_command_on(rest, target)?
        } else if next.is(Symbol::Comma) && arrow(next.skip(1).past_indices_of_name()).is_ok() {
            let (rest, flag) = cell(input)?;
            flag_and_target(rest, flag)?
        } else {
            keyword_statement(input, word)?
        }
    };
    Ok(input.locate(rest, kind))
}

fn cell(input: Input) -> Parsed<Cell> {
    (name("a register"), indices)
        .map(|(name, indices)| Cell { name, indices })
        .parse(input)
}

/// Whether the name before this position is assigned to or is a label.
fn follows_target(input: Input) -> bool {
    use Symbol::{Assign, AssignRelease, Colon, Equal};
    let operators = [Assign, AssignRelease, Colon, Equal];
    operators.into_iter().any(|symbol| input.is(symbol)) || arrow(input).is_ok()
}

/// The arrow of a read, and whether it acquires.
pub fn arrow(input: Input) -> Parsed<bool> {
    let glued = input.span().end == input.skip(1).span().start;
    match input.peek(0) {
        Kind::Symbol(Symbol::ReadAcquire) => Ok((input.skip(1), true)),
        Kind::Symbol(Symbol::Read) => Ok((input.skip(1), false)),
        Kind::Symbol(Symbol::Less) if glued && input.skip(1).is(Symbol::Minus) => {
            Ok((input.skip(2), false))
        }
        _ => input.expected("`<-`"),
    }
}

/// What follows a label or the target of a command.
fn label_or_command_on(input: Input, target: Cell) -> Parsed<StatementKind> {
    if let Ok((rest, acquire)) = arrow(input) {
        return read(rest, target, acquire);
    }
    if input.is(Symbol::Colon) && !input.skip(1).is(Symbol::Equal) && target.indices.is_empty() {
        return Ok((input.skip(1), StatementKind::Label(target.name)));
    }
    if input.is(Symbol::Colon) {
        return input.fail(
            input
                .mismatch("`:=`")
                .help("write `:=` with no space inside"),
        );
    }
    if input.is(Symbol::Equal) {
        let error = Diagnostic::error(input.span(), "`=` compares; it does not assign");
        let is_read = input
            .skip(1)
            .word()
            .is_some_and(|x| input.declared().is_location(x))
            && input.skip(1).past_indices_of_name().is(Symbol::Semicolon);
        let sign = if is_read && !input.declared().is_location(&target.name.node) {
            "<-"
        } else {
            ":="
        };
        input.report(
            error
                .label(input.span(), format!("write `{sign}` here"))
                .fixed_by([Edit::replacing(input.span(), sign)]),
        );
        if sign == "<-" {
            return read(input.skip(1), target, false);
        }
    }
    let (rest, order) = match input.is(Symbol::AssignRelease) {
        true => (input.skip(1), Some(Order::Release)),
        false => order(input.skip(1)),
    };
    let (rest, value) = terminated(expr, semicolon).parse(rest)?;
    let kind = StatementKind::Assign {
        target,
        order,
        value,
    };
    Ok((rest, kind))
}

fn order(input: Input) -> (Input, Option<Order>) {
    match input.peek(0) {
        Kind::Order(order) => (input.skip(1), Some(*order)),
        _ => (input, None),
    }
}

/// The `, r <- cas_weak(…)` after the flag.
fn flag_and_target(comma: Input, flag: Cell) -> Parsed<StatementKind> {
    let (rest, (target, _)) = (cell, arrow).parse(comma.skip(1))?;
    if rest.word() != Some(Update::WeakCompareSwap.keyword()) {
        return rest.fail(
            rest.mismatch("`cas_weak`")
                .help("no other command has two results"),
        );
    }
    update(rest, Some(flag), Some(target))
}

fn read(input: Input, target: Cell, acquire: bool) -> Parsed<StatementKind> {
    let (input, order) = if acquire {
        (input, Some(Order::Acquire))
    } else {
        order(input)
    };
    let is_call = input.skip(1).is(Symbol::OpenParen) || matches!(input.peek(1), Kind::Order(_));
    if input.word().is_some() && is_call {
        if order.is_some() {
            let error = Diagnostic::error(input.previous(), "an update takes a plain `<-`");
            input.report(error.help("it acquires and releases; under `model rc11;` another order follows its name, as in `swap^A(x, 1)`"));
        }
        return match input.word() == Some(Update::WeakCompareSwap.keyword()) {
            true => update(input, Some(target), None),
            false => update(input, None, Some(target)),
        };
    }
    let (rest, source) = expr(input)?;
    let error = Diagnostic::error(source.span, "`<-` reads one location");
    let help = match source.node {
        ExprKind::Number(_) => "to write or assign a value, use `:=`",
        _ => "read into a register first, and compute with `:=`",
    };
    let Some(location) = Cell::of(source) else {
        return rest.fail(error.help(help));
    };
    let kind = StatementKind::Read {
        target,
        order,
        location,
    };
    Ok((semicolon(rest)?.0, kind))
}

fn update(input: Input, flag: Option<Cell>, target: Option<Cell>) -> Parsed<StatementKind> {
    let known = |operation: &Update| input.word() == Some(operation.keyword());
    let Some(operation) = Update::ALL.into_iter().find(known) else {
        return input.fail(input.mismatch("`swap`, `faa` or `cas`"));
    };
    let (rest, success) = order(input.skip(1));
    let (rest, failure) = order(rest);
    let (rest, mut operands) = arguments(rest)?;
    let (count, usage) = match operation {
        Update::Swap => (2, "swap(x, e)"),
        Update::FetchAdd => (2, "faa(x, e)"),
        Update::CompareSwap => (3, "cas(x, old, new)"),
        Update::WeakCompareSwap => (3, "ok, r <- cas_weak(x, old, new)"),
    };
    let first = (operands.len() == count).then(|| operands.remove(0));
    let Some(location) = first.and_then(Cell::of) else {
        let message = format!("wrong arguments for `{}`", operation.keyword());
        let error = Diagnostic::error(input.locate(rest, ()).1.span, message);
        return rest.fail(error.help(format!("write `{usage}`, where `x` is a location")));
    };
    let kind = StatementKind::Update {
        flag,
        target,
        operation,
        orders: success.into_iter().chain(failure).collect(),
        location,
        operands,
    };
    Ok((semicolon(rest)?.0, kind))
}

/// A statement that starts with a keyword.
fn keyword_statement(start: Input, word: Name) -> Parsed<StatementKind> {
    let input = start.skip(1);
    match word.node.as_str() {
        "skip" => semicolon.map(|()| StatementKind::Skip).parse(input),
        "swap" | "faa" | "cas" | "cas_weak" => update(start, None, None),
        "fence" => match order(input) {
            (rest, Some(order)) => semicolon.map(|()| StatementKind::Fence(order)).parse(rest),
            (_, None) => {
                let help =
                    "under `model rc11;` write `fence^A;`, `fence^R;`, `fence^RA;` or `fence^SC;`";
                start.fail(Diagnostic::error(word.span, "a fence needs its order").help(help))
            }
        },
        "atomic" => block.map(StatementKind::Atomic).parse(input),
        "await" => {
            let (rest, guard) = expr(input)?;
            let (rest, body) = match rest.is(Symbol::OpenBrace) {
                true => block.map(Some).parse(rest)?,
                false => semicolon.map(|()| None).parse(rest)?,
            };
            Ok((rest, StatementKind::Await(guard, body)))
        }
        "if" => conditional(input),
        "while" => {
            let (rest, (test, invariant)) = (expr, invariant).parse(input)?;
            let (rest, (body, braces)) = body(rest, "")?;
            report_missing_braces(rest, braces, "write `while b inv {| I |} { … }`");
            let parts = Loop {
                test,
                invariant,
                body,
            };
            Ok((rest, StatementKind::While(parts)))
        }
        "do" => {
            let (rest, (body, (), test)) = (block, until, expr).parse(input)?;
            let (rest, invariant) = invariant(rest)?;
            let parts = Loop {
                test,
                invariant,
                body,
            };
            let (rest, _) = opt(symbol(Symbol::Semicolon)).parse(rest)?;
            Ok((rest, StatementKind::DoUntil(parts)))
        }
        other => {
            let error = Diagnostic::error(word.span, format!("`{other}` is not a command"));
            start.fail(error.help(common_mistakes::explain_unknown_command(other, start)))
        }
    }
}

fn until(input: Input) -> Parsed<()> {
    if input.word() == Some("while") {
        let help = "the loop is `do { … } until b`, so negate the condition";
        return input.fail(input.mismatch("`until`").help(help));
    }
    keyword("until")(input)
}

fn invariant(input: Input) -> Parsed<Option<Assertion>> {
    if input.word() == Some("invariant") && input.skip(1).is(Symbol::OpenAssertion) {
        let help = "a loop's invariant is written `inv {| I |}`";
        return input.fail(input.mismatch("`inv`").help(help));
    }
    match follows_target(input.past_indices_of_name()) {
        true => Ok((input, None)),
        false => after(keyword("inv"), assertion)(input),
    }
}

fn conditional(input: Input) -> Parsed<StatementKind> {
    let (rest, test) = expr(input)?;
    let (rest, ((then, otherwise), braces)) = branches(rest)?;
    report_missing_braces(rest, braces, "write `if b { … } else { … }`");
    Ok((
        rest,
        StatementKind::If {
            test,
            then,
            otherwise,
        },
    ))
}

/// The blocks after `if` and after `else`.
type Branches = (Block, Option<Block>);

/// What follows the test of an `if`, with the edits that add any missing braces.
pub fn branches(input: Input) -> Parsed<(Branches, Vec<Edit>)> {
    let (rest, (then, mut braces)) = body(input, "")?;
    let (rest, otherwise) = match follows_target(rest.past_indices_of_name()) {
        true => (rest, None),
        false => after(keyword("else"), alternative)(rest)?,
    };
    let (otherwise, more) = otherwise.unzip();
    braces.extend(more.into_iter().flatten());
    Ok((rest, ((then, otherwise), braces)))
}

/// What follows `else`: a block or another `if`.
fn alternative(input: Input) -> Parsed<(Block, Vec<Edit>)> {
    if input.word() != Some("if") {
        return body(input, "");
    }
    let (rest, kind) = input.skip(1).nested(1, conditional)?;
    let (rest, statement) = input.locate(rest, kind);
    let (rest, block) = input.locate(rest, vec![statement]);
    Ok((rest, (block, Vec::new())))
}

/// A block. One command or a `;` is taken for one as in C, with the edits that enclose it and `last`.
pub fn body<'a>(input: Input<'a>, last: &str) -> Parsed<'a, (Block, Vec<Edit>)> {
    let (rest, statements, braces) = match input.word() {
        Some(word)
            if !["then", "do", "and", "or", "mod", "div", "implies", "iff"].contains(&word)
                && !super::starts_thread_or_clause(input) =>
        {
            let Ok((rest, statement)) = input.nested(1, statement) else {
                return block.map(|block| (block, Vec::new())).parse(input);
            };
            (
                rest,
                vec![statement],
                vec![
                    Edit::inserting(input.span().start, "{ "),
                    Edit::inserting(rest.previous().end, format!(" {last}}}")),
                ],
            )
        }
        None if input.is(Symbol::Semicolon) => {
            let inside = if last.is_empty() { "skip; " } else { last };
            (
                input.skip(1),
                Vec::new(),
                vec![Edit::replacing(input.span(), format!(" {{ {inside}}}"))],
            )
        }
        _ => return block.map(|block| (block, Vec::new())).parse(input),
    };
    let (rest, block) = input.locate(rest, statements);
    Ok((rest, (block, braces)))
}

fn report_missing_braces(at: Input, braces: Vec<Edit>, help: &str) {
    if let (Some(first), Some(last)) = (braces.first(), braces.last()) {
        let span = Span {
            start: first.span.start,
            end: last.span.end,
        };
        at.report(
            Diagnostic::error(span, "a body needs its braces")
                .help(help)
                .fixed_by(braces),
        );
    }
}
