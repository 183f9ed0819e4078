//! An Isabelle theory that states one outline, to the tree of that outline.
//!
//! Only declarations and the statement of the `∥-` lemma are read, never a proof. What an outline
//! cannot say is refused at its place.

mod access;
mod assume;
mod changes;
mod declare;
mod exclusive;
mod lexer;
mod library;
mod outer;
mod program;
mod rc11;
mod scope;
mod symbols;
mod term;
#[cfg(test)]
mod tests;
mod tidy;
mod translate;

use super::limits;
use super::tree::{Clause, Expr, File, Item, ItemKind, Located, Storage};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use exclusive::Exclusions;
use lexer::{Cursor, Token};
use outer::{Command, Lemma, content};
use program::{Component, Reader};
use scope::{GlobalId, Globals, Origin};
use std::collections::BTreeSet;
use symbols::Symbols;
use translate::Translator;

/// Reading stops at the first error.
type Read<T> = Result<T, Diagnostic>;

fn outside(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).help("docs/language.md says which part of HOL can be read")
}

fn refuse<T>(span: Span, message: impl Into<String>) -> Read<T> {
    Err(outside(span, message))
}

/// `∥- pre COBEGIN components COEND post`, and what its lemma assumes.
struct Triple<'a> {
    pre: Expr,
    pre_tokens: Vec<&'a str>,
    components: Vec<Component<'a>>,
    post: Expr,
    assumptions: Vec<Expr>,
}

/// The outline that a theory states.
pub struct Translation {
    /// The places in the tree are those of the theory's text.
    pub file: File,
    /// How the outline differs from the theory, a sentence for each kind of difference.
    pub changes: Vec<String>,
}

/// Parses a theory.
pub fn parse_theory(text: &str) -> Result<Translation, Diagnostic> {
    if text.len() > limits::FILE_SIZE.most {
        return Err(limits::FILE_SIZE.exceeded(Span::default()));
    }
    let symbols = Symbols::new(text);
    let (start, end) = (0, symbols.text.len());
    let commands = outer::commands(&mut Cursor::new(&symbols, Span { start, end })?);
    let (index, lemma, statement) = the_outline(&commands, &symbols)?;
    let mut globals = Globals::default();
    (commands[..index].iter()).try_for_each(|command| globals.add(command, &symbols))?;
    lemma
        .fixes
        .iter()
        .try_for_each(|fixed| globals.declare(*fixed, Origin::Constant))?;
    globals.check_locations(&symbols)?;
    let mut translator = Translator::new(&symbols, globals);
    let mut triple = triple(&mut translator, lemma, statement)?;
    let mut exclusions = Exclusions::default();
    for (_, lemma) in lemmas(&commands).filter(|(_, lemma)| lemma.name.ends_with("_disjoint")) {
        for statement in lemma.shows.iter().filter(|shown| shown.text.contains('⦃')) {
            let labels = triple.components.iter().map(|one| one.labels.len());
            translator.count_terms(labels.sum::<usize>() / 16, statement.span)?;
            let cursor = Cursor::new(&symbols, content(*statement))?;
            exclusions.add(*statement, cursor, &triple.components)?;
        }
    }
    let exclusive = exclusions.items(&mut triple.components);
    let mut storages = declare::storages(&translator.globals, &triple.components);
    for (id, storage) in &mut storages {
        if *storage == Storage::Shared
            && translator
                .plain_locations
                .contains(&translator.globals.all[*id].name)
        {
            *storage = Storage::Nonatomic;
        }
    }
    let changes = changes::changes(&translator.globals, &storages, &triple);
    let mut items = assemble(translator, triple, &storages, statement.span)?;
    items.extend(exclusive);
    let comments = Vec::new();
    let file = File { items, comments };
    Ok(Translation { file, changes })
}

fn lemmas<'c, 'a>(commands: &'c [Command<'a>]) -> impl Iterator<Item = (usize, &'c Lemma<'a>)> {
    commands
        .iter()
        .enumerate()
        .filter_map(|(index, command)| match command {
            Command::Lemma(lemma) => Some((index, lemma)),
            _ => None,
        })
}

/// The one statement that has `∥-`, its lemma, and the number of commands before that.
fn the_outline<'c, 'a>(
    commands: &'c [Command<'a>],
    symbols: &'a Symbols,
) -> Read<(usize, &'c Lemma<'a>, Token<'a>)> {
    let mut found: Option<(usize, &Lemma, Token)> = None;
    for (index, lemma) in lemmas(commands) {
        for statement in &lemma.shows {
            if Cursor::new(symbols, content(*statement))?.contains("∥", "-")
                && let Some((.., first)) = found.replace((index, lemma, *statement))
            {
                let opening = |span: Span| Span {
                    end: span.start,
                    ..span
                };
                let error = Diagnostic::error(opening(statement.span), "a second outline");
                let error = error.label(opening(first.span), "the first");
                return Err(error.help("a file holds one outline; give each a theory of its own"));
            }
        }
    }
    found.ok_or_else(|| {
        Diagnostic::error(Span::default(), "this theory states no outline")
            .help("expected a lemma of the form \"∥- ⦃…⦄ COBEGIN … COEND ⦃…⦄\"")
    })
}

fn triple<'a>(
    translator: &mut Translator<'a>,
    lemma: &Lemma<'a>,
    statement: Token,
) -> Read<Triple<'a>> {
    let cursor = &mut Cursor::new(translator.symbols, content(statement))?;
    let assumptions = assume::assumptions(translator, lemma, cursor)?;
    cursor.expect("∥")?;
    cursor.expect("-")?;
    let from = cursor.at;
    let pre = translator.expr(&cursor.assertion(0)?)?;
    let pre_tokens = cursor.texts(from);
    let components = match translator.globals.equation_of(cursor.peek(0).text) {
        Some(equation) => {
            cursor.advance();
            named_program(translator, equation)?
        }
        None => components(translator, cursor)?,
    };
    let post = translator.expr(&cursor.assertion(0)?)?;
    cursor.expect_end()?;
    Ok(Triple {
        pre,
        pre_tokens,
        components,
        post,
        assumptions,
    })
}

/// `name ≡ COBEGIN … COEND`.
fn named_program<'a>(translator: &mut Translator<'a>, equation: Token) -> Read<Vec<Component<'a>>> {
    let cursor = &mut Cursor::new(translator.symbols, content(equation))?;
    cursor.name()?;
    if !cursor.eat("=") {
        cursor.expect("≡")?;
    }
    let components = components(translator, cursor)?;
    cursor.expect_end()?;
    Ok(components)
}

/// `COBEGIN … COEND`.
fn components<'a>(
    translator: &mut Translator<'a>,
    cursor: &mut Cursor<'a>,
) -> Read<Vec<Component<'a>>> {
    cursor.expect("COBEGIN")?;
    let mut components = Vec::new();
    while components.is_empty() || cursor.eat("∥") {
        if components.len() >= limits::THREADS.most {
            return Err(limits::THREADS.exceeded(cursor.peek(0).span));
        }
        if cursor.is("SCHEME") {
            let error = outside(
                cursor.peek(0).span,
                "an outline has a fixed number of threads",
            );
            return Err(error.help("write out one component for each thread"));
        }
        let reader = Reader {
            cursor,
            translator,
            component: Component::default(),
            guards: BTreeSet::new(),
            depth: 0,
        };
        components.push(reader.component()?);
    }
    cursor.expect("COEND")?;
    Ok(components)
}

/// Every declaration but `exclusive`.
fn assemble(
    translator: Translator,
    mut triple: Triple,
    storages: &[(GlobalId, Storage)],
    span: Span,
) -> Read<Vec<Item>> {
    let globals = &translator.globals;
    if translator.uses_naturals
        && let Some(minus) = translator.first_minus
    {
        let error = Diagnostic::error(minus, "subtraction stops at 0 on `nat`, unlike in outlines");
        return Err(
            error.help("give the variables the type `int`, or move the term across the `=`")
        );
    }
    let mut items = Vec::new();
    let mut always = triple.assumptions;
    if globals.memory().is_none() {
        items.push(Located::new(
            ItemKind::Model(Located::new("sc".into(), span)),
            span,
        ));
        always.extend(declare::bounds(globals, storages));
    } else if globals.is_rc11 {
        items.push(Located::new(
            ItemKind::Model(Located::new("rc11".into(), span)),
            span,
        ));
    }
    let pre_span = triple.pre.span;
    let mut pre = tidy::conjuncts(triple.pre);
    items.extend(declare::items(globals, storages, &mut pre));
    pre.extend(always.clone());
    always.extend(tidy::extract_invariant(&mut triple.components));
    let mut defines: Vec<_> = translator
        .abbreviations
        .into_values()
        .map(|a| a.define)
        .collect();
    defines.sort_by_key(|define| define.name.span);
    items.extend(
        defines
            .into_iter()
            .map(|d| Located::new(ItemKind::Define(d), span)),
    );
    let invariant_span = always.last().map_or(span, |last| last.span);
    let post_span = triple.post.span;
    for (clause, parts, span) in [
        (Clause::Pre, pre, pre_span),
        (Clause::Invariant, always, invariant_span),
        (Clause::Post, vec![triple.post], post_span),
    ] {
        if !parts.is_empty() {
            let assertion = Located::new(tidy::conjunction(parts, span), span);
            items.push(Located::new(ItemKind::Specify(clause, assertion), span));
        }
    }
    items.extend(threads(triple.components, &translator.observers));
    Ok(items)
}

/// The components that name no thread take, in order, the numbers that only assertions mention and
/// the least free ones.
fn threads(components: Vec<Component>, observers: &BTreeSet<u64>) -> Vec<Item> {
    let named = components.iter().flat_map(|component| &component.number);
    let named: BTreeSet<u64> = named.map(|number| number.node).collect();
    let others = (1..).filter(|number| !observers.contains(number));
    let free = observers
        .iter()
        .copied()
        .chain(others)
        .filter(|number| !named.contains(number));
    let wanted = components.iter().filter(|one| one.number.is_none()).count();
    let mut free: BTreeSet<u64> = free.take(wanted).collect();
    let threads = components.into_iter().map(|component| {
        let span = component.span;
        let spare = || Located::new(free.pop_first().unwrap_or_default(), span);
        let number = component.number.unwrap_or_else(spare);
        let digits = Located::new(number.node.to_string(), number.span);
        let body = Located::new(component.statements, span);
        Located::new(ItemKind::Thread(digits, body), span)
    });
    threads.collect()
}
