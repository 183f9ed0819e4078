//! The commands of a theory that bear on an outline. All others, and proofs, are passed over.

use super::lexer::{Cursor, Kind, Token};
use crate::span::Span;

/// A declaration or a statement.
pub enum Command<'a> {
    /// One field of a `record`, and the `― ‹…›` after it.
    Field(Typed<'a>, Option<&'a str>),
    /// From `consts`, `axiomatization` or `fixes`.
    Constant(Typed<'a>),
    /// An `abbreviation` or a `definition`, and its equation.
    Definition(Option<Typed<'a>>, Token<'a>),
    Synonym(Typed<'a>),
    /// The name of the theory, which may qualify other names.
    Qualifier(&'a str),
    /// It comes before its fields, and its name may qualify them.
    Record {
        name: &'a str,
        parent: Option<&'a str>,
    },
    Lemma(Lemma<'a>),
}

/// `name :: ty`.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub name: Token<'a>,
    pub ty: &'a str,
}

/// The statement of a lemma, or what a `context` or `locale` fixes and assumes.
#[derive(Default)]
pub struct Lemma<'a> {
    pub name: &'a str,
    pub fixes: Vec<Typed<'a>>,
    pub assumes: Vec<Token<'a>>,
    pub shows: Vec<Token<'a>>,
}

/// Reads all the commands.
pub fn commands<'a>(cursor: &mut Cursor<'a>) -> Vec<Command<'a>> {
    let mut all = Vec::new();
    loop {
        let word = cursor.advance();
        match (word.kind, word.text) {
            (Kind::End, _) => return all,
            (Kind::Name, "theory") => all.push(Command::Qualifier(cursor.advance().text)),
            (Kind::Name, "record") => record(cursor, &mut all),
            (Kind::Name, "consts" | "axiomatization") => {
                all.extend(typed_names(cursor).into_iter().map(Command::Constant));
            }
            (Kind::Name, "type_synonym") if cursor.peek(1).is("=") => {
                let [name, _, ty] = [(); 3].map(|()| cursor.advance());
                all.push(Command::Synonym(Typed { name, ty: ty.text }));
            }
            (Kind::Name, "abbreviation" | "definition") => all.extend(definition(cursor)),
            (Kind::Name, "lemma" | "theorem" | "corollary" | "proposition") => {
                all.push(Command::Lemma(lemma(cursor)));
            }
            (Kind::Name, "context" | "locale") => {
                if cursor.peek(1).is("=") {
                    cursor.at += 2;
                }
                let mut context = Lemma::default();
                elements(cursor, &mut context);
                all.extend(context.fixes.into_iter().map(Command::Constant));
            }
            _ => {}
        }
    }
}

fn is_word(token: Token) -> bool {
    matches!(token.kind, Kind::Name | Kind::Quoted(_))
}

/// Passes over `(…)` or `[…]`, such as a mixfix annotation or attributes.
fn skip_brackets(cursor: &mut Cursor) {
    let mut depth = 0_usize;
    while (depth > 0 || cursor.is("(") || cursor.is("[")) && cursor.peek(0).kind != Kind::End {
        let token = cursor.advance();
        depth += usize::from(token.is("(") || token.is("["));
        depth -= usize::from(token.is(")") || token.is("]"));
    }
}

fn typed<'a>(cursor: &mut Cursor<'a>) -> Option<Typed<'a>> {
    if !(is_word(cursor.peek(0)) && cursor.peek(1).is("::")) {
        return None;
    }
    let [name, _, ty] = [(); 3].map(|()| cursor.advance());
    skip_brackets(cursor);
    Some(Typed { name, ty: ty.text })
}

/// `a :: T b :: U`, with or without `and`.
fn typed_names<'a>(cursor: &mut Cursor<'a>) -> Vec<Typed<'a>> {
    let each = || {
        cursor.eat("and");
        typed(cursor)
    };
    std::iter::from_fn(each).collect()
}

fn record<'a>(cursor: &mut Cursor<'a>, all: &mut Vec<Command<'a>>) {
    if !cursor.peek(1).is("=") {
        return;
    }
    let [name, _] = [(); 2].map(|()| cursor.advance().text);
    let parent = cursor
        .peek(1)
        .is("+")
        .then(|| [(); 2].map(|()| cursor.advance().text)[0]);
    all.push(Command::Record { name, parent });
    while let Some(field) = typed(cursor) {
        all.push(Command::Field(field, cursor.peek(0).remark));
    }
}

fn definition<'a>(cursor: &mut Cursor<'a>) -> Option<Command<'a>> {
    skip_brackets(cursor);
    let head = typed(cursor);
    if head.is_none() && cursor.peek(1).is("where") {
        cursor.advance();
    }
    cursor.eat("where");
    fact_name(cursor);
    let quoted = matches!(cursor.peek(0).kind, Kind::Quoted(_));
    quoted.then(|| Command::Definition(head, cursor.advance()))
}

/// `name [attributes]:`, of which every part is optional.
fn fact_name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let named = is_word(cursor.peek(0)) && (cursor.peek(1).is(":") || cursor.peek(1).is("["));
    let name = if named { cursor.advance().text } else { "" };
    skip_brackets(cursor);
    cursor.eat(":");
    name
}

/// Quoted propositions, with their names and patterns and any `and` between them.
fn propositions<'a>(cursor: &mut Cursor<'a>) -> Vec<Token<'a>> {
    let mut all = Vec::new();
    while let Kind::Quoted(_) = cursor.peek(0).kind {
        all.push(cursor.advance());
        skip_brackets(cursor);
        if cursor.eat("and") {
            fact_name(cursor);
        }
    }
    all
}

fn lemma<'a>(cursor: &mut Cursor<'a>) -> Lemma<'a> {
    skip_brackets(cursor);
    let name = fact_name(cursor);
    let mut lemma = Lemma {
        name,
        ..Lemma::default()
    };
    elements(cursor, &mut lemma);
    if cursor.eat("shows") {
        fact_name(cursor);
    }
    lemma.shows = propositions(cursor);
    if cursor.eat("if") {
        fact_name(cursor);
        lemma.assumes.extend(propositions(cursor));
    }
    if cursor.eat("for") {
        lemma.fixes.extend(fixed_names(cursor));
    }
    lemma
}

fn elements<'a>(cursor: &mut Cursor<'a>, lemma: &mut Lemma<'a>) {
    loop {
        if cursor.eat("fixes") {
            lemma.fixes.extend(fixed_names(cursor));
        } else if cursor.eat("assumes") || cursor.eat("defines") {
            fact_name(cursor);
            lemma.assumes.extend(propositions(cursor));
            // An assumption that is a bare name is passed over, which only makes the outline harder.
            while cursor.peek(0).kind == Kind::Name && !ends_element(cursor) {
                cursor.advance();
            }
        } else {
            return;
        }
    }
}

/// Whether the next word ends a `fixes` or an `assumes`.
fn ends_element(cursor: &Cursor) -> bool {
    const WORDS: &str = "and fixes assumes defines shows begin by apply proof using unfolding \
                         sorry oops lemma theorem record consts definition abbreviation";
    WORDS.split_whitespace().any(|word| cursor.is(word))
}

/// `a b :: T and c`. A name without a type is taken for a value.
fn fixed_names<'a>(cursor: &mut Cursor<'a>) -> Vec<Typed<'a>> {
    let mut all = Vec::new();
    loop {
        let mut names = Vec::new();
        while is_word(cursor.peek(0)) && !ends_element(cursor) {
            names.push(cursor.advance());
        }
        let ty = if cursor.eat("::") {
            cursor.advance().text
        } else {
            "V"
        };
        all.extend(names.into_iter().map(|name| Typed { name, ty }));
        if !cursor.eat("and") {
            return all;
        }
    }
}

/// The range of a quotation's content.
pub fn content(quotation: Token) -> Span {
    match quotation.kind {
        Kind::Quoted(range) => range,
        _ => Span::default(),
    }
}
