//! Tokens to a tree. This file has the declarations; parsing goes on after an error.

mod common_mistakes;
mod expr;
mod foreign;
mod input;
mod lookahead;
mod memory;
mod statement;

use super::token::{Kind, Symbol, truth_value};
use super::tree::{Clause, Declarator, Define, File, Item, ItemKind, Length, Name, Storage};
use super::{closest, lexer, limits};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use expr::{assertion, expr, range};
use input::{Fault, Input, Parsed, Source, after, closing, name, semicolon, separated, symbol};
use nom::Parser;
use nom::sequence::{preceded, terminated};

/// The words that start a declaration.
const KEYWORDS: [&str; 13] = [
    "outline",
    "model",
    "shared",
    "nonatomic",
    "local",
    "aux",
    "const",
    "define",
    "pre",
    "post",
    "invariant",
    "thread",
    "exclusive",
];

/// What could be parsed of a text, and the errors in the rest.
pub struct Partial {
    pub file: File,
    /// In the order of the text.
    pub errors: Vec<Diagnostic>,
    /// Whether every declaration and thread is there, so that names can still be checked.
    pub is_declared: bool,
}

/// Parses an outline, or gives its syntax errors in the order of the text.
pub fn parse(text: &str) -> Result<File, Vec<Diagnostic>> {
    let Partial { file, errors, .. } = parse_partly(text);
    match errors.is_empty() {
        true => Ok(file),
        false => Err(errors),
    }
}

/// Parses an outline, passing over the declarations and statements that have errors.
pub fn parse_partly(text: &str) -> Partial {
    if text.len() > limits::FILE_SIZE.most {
        return Partial {
            file: File::default(),
            errors: vec![limits::FILE_SIZE.exceeded(Span::default())],
            is_declared: false,
        };
    }
    let lexed = lexer::lex(text);
    let is_lexed = lexed.errors.is_empty();
    let source = Source {
        text,
        tokens: &lexed.tokens,
        errors: lexed.errors.into(),
        declared: Default::default(),
        has_foreign_code: Default::default(),
    };
    let (items, is_complete) = items(Input::start(&source));
    let mut errors = source.errors.take();
    errors.sort_by_key(|error| error.span);
    errors.dedup_by_key(|error| error.span);
    let comments = lexed.comments;
    Partial {
        file: File { items, comments },
        errors,
        is_declared: is_lexed && is_complete && !source.has_foreign_code.get(),
    }
}

/// The declarations, and whether those are all.
fn items(mut input: Input) -> (Vec<Item>, bool) {
    let (mut items, mut is_complete) = (Vec::new(), true);
    while !input.is_done() {
        if input.is(Symbol::Semicolon) {
            input = input.skip(1);
            continue;
        }
        match item(input) {
            Ok((rest, kind)) => {
                items.push(input.locate(rest, kind).1);
                input = rest;
            }
            Err(error) => {
                let next = next_item(input.skip(1));
                Fault::of(error).report(
                    input,
                    input
                        .statement_end()
                        .filter(|end| end.precedes(next))
                        .unwrap_or(next),
                );
                let is_clause = |clause: &Clause| input.word() == Some(clause.keyword());
                is_complete &= Clause::ALL.iter().any(is_clause);
                input = next;
            }
        }
    }
    (items, is_complete && input.peek(0) == &Kind::End)
}

/// The next place where a declaration seems to start.
fn next_item(mut input: Input) -> Input {
    let declares = |input: Input| {
        input.starts_line()
            && input.word().is_some_and(|word| KEYWORDS.contains(&word))
            && input.skip(1).word().is_some()
    };
    while !(input.is_done() || declares(input) || starts_thread_or_clause(input)) {
        input = input.skip(1);
    }
    input
}

/// Whether a declaration that could not be a command starts here.
fn starts_thread_or_clause(input: Input) -> bool {
    match input.word() {
        Some("thread") => matches!(input.peek(1), Kind::Number(_)) || starts_family(input.skip(1)),
        Some("pre" | "post") => input.skip(1).is(Symbol::OpenAssertion),
        Some("exclusive") => input.skip(1).word().is_some(),
        _ => false,
    }
}

fn item(start: Input) -> Parsed<ItemKind> {
    let (input, word) = name("a declaration or a thread")(start)?;
    let word = word.node.as_str();
    if let Some(storage) = Storage::ALL.into_iter().find(|s| s.keyword() == word) {
        let (rest, declarators) = separated(Symbol::Comma, declarator)(input)?;
        return Ok((semicolon(rest)?.0, ItemKind::Declare(storage, declarators)));
    }
    if let Some(clause) = Clause::ALL.into_iter().find(|c| c.keyword() == word) {
        let (rest, assertion) = assertion(input)?;
        return Ok((rest, ItemKind::Specify(clause, assertion)));
    }
    let labels = separated(Symbol::Comma, name("a label"));
    let (rest, kind) = match word {
        "thread" => return thread(input),
        "outline" => name("a name").map(ItemKind::Outline).parse(input)?,
        "model" => model.map(ItemKind::Model).parse(input)?,
        "define" => define.map(ItemKind::Define).parse(input)?,
        "exclusive" => labels.map(ItemKind::Exclusive).parse(input)?,
        _ => {
            let help = match closest(word, KEYWORDS) {
                Some(keyword) => format!("did you mean `{keyword}`?"),
                None if ["atomic_", "_Atomic", "std", "static"].iter().any(|start| word.starts_with(start)) => "an atomic variable is declared as in `shared x = 0;`".into(),
                None if ["int", "bool", "long", "let"].contains(&word) => "a register is declared as in `local r = 0;`, and a location as in `shared x = 0;` or `nonatomic d = 0;`".into(),
                None => format!("a declaration starts with one of: {}", KEYWORDS.join(", ")),
            };
            return start.fail(start.mismatch("a declaration or a thread").help(help));
        }
    };
    Ok((semicolon(rest)?.0, kind))
}

fn starts_family(input: Input) -> bool {
    input.word().is_some() && input.skip(1).word() == Some("in")
}

fn thread(input: Input) -> Parsed<ItemKind> {
    if starts_family(input) {
        let (rest, index) = new_name(input)?;
        let (rest, (range, body)) = (range, statement::block).parse(rest.skip(1))?;
        return Ok((rest, ItemKind::Family(index, range.into(), body)));
    }
    let Kind::Number(digits) = input.peek(0) else {
        let error = input.mismatch("the thread's number");
        return input.fail(
            error.help(
                "a thread is written `thread 1 { … }`, and a family `thread i in 0..n { … }`",
            ),
        );
    };
    let (rest, number) = input.locate(input.skip(1), digits.clone());
    let (rest, body) = statement::block(rest)?;
    Ok((rest, ItemKind::Thread(number, body)))
}

fn model(input: Input) -> Parsed<Name> {
    let (rest, parts) = separated(Symbol::Minus, name("a model, such as `rc11`"))(input)?;
    let parts: Vec<String> = parts.into_iter().map(|part| part.node).collect();
    Ok(input.locate(rest, parts.join("-")))
}

/// A name that is being declared.
fn new_name(input: Input) -> Parsed<Name> {
    if let Some(word) = input.word().filter(|word| truth_value(word).is_some()) {
        let message = format!("`{word}` is reserved and cannot be declared");
        return input.fail(Diagnostic::error(input.span(), message));
    }
    name("a name")(input)
}

/// The `=` of a declaration. A `:=` is reported and taken for it.
fn equals(input: Input) -> Parsed<()> {
    if input.is(Symbol::Assign) {
        input.report(
            input
                .mismatch("`=`")
                .help("a declaration gives its value with `=`"),
        );
        return Ok((input.skip(1), ()));
    }
    symbol(Symbol::Equal)(input)
}

fn declarator(input: Input) -> Parsed<Declarator> {
    let ty = after(symbol(Symbol::Colon), name("`int` or `bool`"));
    (new_name, length, ty, after(equals, expr))
        .map(|(name, length, ty, initial)| Declarator {
            name,
            length,
            ty,
            initial,
        })
        .parse(input)
}

/// The `[n]` or `[]` of an array, if that comes next.
fn length(open: Input) -> Parsed<Option<Length>> {
    if open.is(Symbol::OpenBracket) && open.skip(1).is(Symbol::CloseBracket) {
        return Ok((open.skip(2), Some(Length::Unbounded)));
    }
    let inside = terminated(expr, closing(open, Symbol::CloseBracket));
    after(symbol(Symbol::OpenBracket), inside.map(Length::Given))(open)
}

fn define(input: Input) -> Parsed<Define> {
    let (input, name) = new_name(input)?;
    let names = separated(Symbol::Comma, new_name);
    let list = terminated(names, closing(input, Symbol::CloseParen));
    let (input, parameters) = after(symbol(Symbol::OpenParen), list)(input)?;
    let (rest, body) = preceded(equals, expr).parse(input)?;
    let define = Define {
        name,
        parameters: parameters.unwrap_or_default(),
        body,
    };
    Ok((rest, define))
}
