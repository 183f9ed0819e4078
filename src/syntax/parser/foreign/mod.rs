//! Statements in the style of C, C++ and Rust. Each gets one error, whose help and fix say the same as an outline.
//!
//! No valid statement is taken for one: each form here starts in a way that no command does, or calls a
//! function that the text does not define.

mod call;
mod declared;
mod repair;
mod simple;

pub use declared::Declared;

use super::input::Input;
use super::statement::{block, body, branches};
use crate::diagnostic::Edit;
use crate::span::Span;
use crate::syntax::token::{Kind, Symbol};
use call::Call;
use repair::Repair;

/// What a foreign statement comes to.
struct Translation<'a> {
    /// The text that the error points to.
    span: Span,
    message: String,
    /// For the help, with `…` for a body.
    commands: String,
    rest: Input<'a>,
}

/// If a foreign statement starts here, reports it and gives the position after it.
pub fn report_statement(start: Input) -> Option<Input> {
    let is_loop = match start.word() {
        Some("for") => start.skip(1).is(Symbol::OpenParen) || start.skip(1).word().is_some(),
        Some("loop") => start.skip(1).is(Symbol::OpenBrace),
        _ => false,
    };
    if !is_loop && !simple::starts_foreign(start) && !head_has_call(start) {
        return None;
    }
    let mut repair = Repair::new(start.declared());
    let translation = match start.word() {
        Some("for") if is_loop => for_loop(start, &mut repair),
        Some("loop") if is_loop => as_while(
            start,
            start.skip(1),
            ["", "true", ""],
            "`loop` is not a command".into(),
            &mut repair,
        ),
        Some("if" | "while") => test_with_call(start, &mut repair),
        _ => simple_statement(start, &mut repair),
    }?;
    start.report_foreign(repair.into_error(
        translation.span,
        translation.message,
        &translation.commands,
    ));
    Some(translation.rest)
}

/// Whether an atomic operation is named before the statement or its head ends.
fn head_has_call(mut at: Input) -> bool {
    if at.skip(1).is(Symbol::Colon) && !at.skip(2).is(Symbol::Colon) {
        return false;
    }
    while !matches!(
        at.peek(0),
        Kind::End
            | Kind::Symbol(
                Symbol::Semicolon | Symbol::OpenBrace | Symbol::CloseBrace | Symbol::OpenAssertion
            )
    ) {
        if call::names_operation(at) {
            return true;
        }
        at = at.skip(1);
    }
    false
}

fn simple_statement<'a>(start: Input<'a>, repair: &mut Repair) -> Option<Translation<'a>> {
    let end = start.statement_end()?;
    let message = match Call::first_in(start, end, repair) {
        Some(call) => format!("`{}` is not a command", call.name),
        None if !simple::starts_foreign(start) => return None,
        None if start.word().is_some() && start.skip(1).word().is_some() => {
            "a thread cannot declare a variable".into()
        }
        None => "there is no compound assignment".into(),
    };
    let commands = simple::commands(start, end, repair)?;
    let (rest, statement) = start.locate(end.skip(usize::from(end.is(Symbol::Semicolon))), ());
    repair
        .edits
        .push(Edit::replacing(statement.span, &commands));
    Some(Translation {
        span: statement.span,
        message,
        commands,
        rest,
    })
}

/// An `if` or a `while` whose test has an atomic operation in it.
fn test_with_call<'a>(start: Input<'a>, repair: &mut Repair) -> Option<Translation<'a>> {
    let first = start.skip(1);
    let bracketed = first
        .pieces_in_brackets(Symbol::Comma)
        .map(|(_, end)| end)
        .filter(|end| {
            end.word().is_some() || end.is(Symbol::OpenBrace) || end.is(Symbol::Semicolon)
        });
    let (from, to, end) = match bracketed {
        Some(end) => (first.skip(1), end.back(1), end),
        None => first.head_end().map(|end| (first, end, end))?,
    };
    let message = format!(
        "a test cannot use `{}`",
        Call::first_in(from, to, repair)?.name
    );
    let (reads, test) = simple::without_call(from, to, true, repair)?;
    if start.word() == Some("while") {
        return as_while(
            start,
            end,
            [&reads, &test, reads.trim_end()],
            message,
            repair,
        );
    }
    let (span, head) = (start.locate(end, ()).1.span, format!("{reads}if {test}"));
    let (rest, braces) =
        branches(end).map_or((end, Vec::new()), |(rest, (_, braces))| (rest, braces));
    repair
        .edits
        .extend([Edit::replacing(span, &head)].into_iter().chain(braces));
    Some(Translation {
        span,
        message,
        commands: head + " { … }",
        rest,
    })
}

/// `for (i = 0; i < 3; i++)` or `for i in 0..3`.
fn for_loop<'a>(start: Input<'a>, repair: &mut Repair) -> Option<Translation<'a>> {
    let (first, message) = (start.skip(1), "`for` is not a command".into());
    if let Some((pieces, end)) = first.pieces_in_brackets(Symbol::Semicolon) {
        let [init, test, step] = pieces[..] else {
            return None;
        };
        let mut commands = |(from, to): (Input<'a>, Input<'a>)| {
            if from.precedes(to) {
                simple::commands(from, to, repair)
            } else {
                Some(String::new())
            }
        };
        let (init, step) = (commands(init)?, commands(step)?);
        let (reads, test) = simple::without_call(test.0, test.1, true, repair)?;
        let (before, after) = (format!("{init} {reads}"), format!("{step} {reads}"));
        return as_while(
            start,
            end,
            [
                before.trim_start(),
                if test.is_empty() { "true" } else { &test },
                after.trim(),
            ],
            message,
            repair,
        );
    }
    let (low, end) = (
        first.skip(2),
        first
            .head_end()
            .filter(|_| first.skip(1).word() == Some("in"))?,
    );
    let mut dots = low;
    while !dots.is(Symbol::UpTo) {
        dots = Some(dots.skip(1)).filter(|next| next.precedes(end))?;
    }
    let counter = match first.word()? {
        "_" => repair.fresh_register("k", false),
        name => name.into(),
    };
    repair.declare(&counter, false);
    let (less, high) = if dots.skip(1).is(Symbol::Equal) {
        ("<=", dots.skip(2))
    } else {
        ("<", dots.skip(1))
    };
    let parts = [
        format!("{counter} := {}; ", low.text_up_to(dots)),
        format!("{counter} {less} {}", high.text_up_to(end)),
        format!("{counter} := {counter} + 1;"),
    ];
    as_while(
        start,
        end,
        parts.each_ref().map(String::as_str),
        message,
        repair,
    )
}

/// The loop whose head is from `start` to `end`, as a `while` with commands before it and at the end of its body.
fn as_while<'a>(
    start: Input<'a>,
    end: Input<'a>,
    [before, test, last]: [&str; 3],
    message: String,
    repair: &mut Repair,
) -> Option<Translation<'a>> {
    let (span, head) = (
        start.locate(end, ()).1.span,
        format!("{before}while {test}"),
    );
    let last = if last.is_empty() {
        String::new()
    } else {
        format!("{last} ")
    };
    let rest = if end.is(Symbol::OpenBrace) {
        let (rest, _) = block(end).ok()?;
        repair
            .edits
            .push(Edit::inserting(rest.previous().start, &last));
        rest
    } else {
        let (rest, braces) =
            body(end, &last).map_or((end, Vec::new()), |(rest, (_, braces))| (rest, braces));
        repair.edits.extend(braces);
        rest
    };
    repair.edits.push(Edit::replacing(span, &head));
    Some(Translation {
        span,
        message,
        commands: format!("{head} {{ … {last}}}"),
        rest,
    })
}
