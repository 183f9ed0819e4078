//! The statement of an outline: its premises, its precondition, its components and its postcondition.

use super::lexer::{Cursor, Token};
use super::outer::{Lemma, content};
use super::program::{Component, Reader};
use super::recover::AFTER_COMPONENT;
use super::scope::Sort;
use super::translate::{Translator, Value};
use super::{Read, assume, start};
use crate::syntax::limits;
use crate::syntax::tree::{Expr, ExprKind, Located, Name, Range};
use std::collections::BTreeSet;

/// `∥- pre COBEGIN components COEND post`, and what its lemma assumes.
pub struct Triple<'a> {
    pub pre: Expr,
    pub pre_tokens: Vec<&'a str>,
    /// What the assignments before `COBEGIN` add to it.
    pub start: Vec<Expr>,
    pub components: Vec<Component<'a>>,
    pub post: Expr,
    pub assumptions: Vec<Expr>,
}

impl<'a> Triple<'a> {
    pub fn read(
        translator: &mut Translator<'a>,
        lemma: &Lemma<'a>,
        statement: Token,
    ) -> Read<Triple<'a>> {
        let cursor = &mut Cursor::new(translator.symbols, content(statement))?;
        let assumptions = assume::assumptions(translator, lemma, cursor)?;
        cursor.expect("∥")?;
        cursor.expect("-")?;
        let from = cursor.at;
        translator.mentions.clear();
        let pre = translator.read_assertion(cursor, 0)?;
        let pre_tokens = cursor.texts(from);
        let start = start::equations(translator, cursor, translator.mentions.clone())?;
        let components = match translator.globals.equation_of(cursor.peek(0).text) {
            Some(equation) => {
                cursor.advance();
                named_program(translator, equation)?
            }
            None => components(translator, cursor)?,
        };
        let post = translator.read_assertion(cursor, 0)?;
        cursor.expect_end()?;
        Ok(Triple {
            pre,
            pre_tokens,
            start,
            components,
            post,
            assumptions,
        })
    }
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
        let before = translator.checkpoint();
        components.push(component(translator, cursor).or_else(|error| {
            translator.recover(error, before, cursor, AFTER_COMPONENT)?;
            Read::Ok(Component::default())
        })?);
        translator.locals.clear();
    }
    cursor.expect("COEND")?;
    Ok(components)
}

fn component<'a>(translator: &mut Translator<'a>, cursor: &mut Cursor<'a>) -> Read<Component<'a>> {
    let family = cursor
        .eat("SCHEME")
        .then(|| scheme(translator, cursor))
        .transpose()?;
    let reader = Reader {
        cursor,
        translator,
        component: Component {
            family,
            ..Component::default()
        },
        guards: BTreeSet::new(),
        depth: 0,
    };
    let component = reader.component()?;
    match AFTER_COMPONENT.iter().any(|end| cursor.is(end)) {
        true => Ok(component),
        false => cursor.expected("`COEND`"),
    }
}

/// `[a ≤ i < b]`. The name stays bound for the component.
fn scheme<'a>(translator: &mut Translator<'a>, cursor: &mut Cursor<'a>) -> Read<(Name, Range)> {
    let [from] = &cursor.pattern("[ e ≤", 0)?[..] else {
        unreachable!("the pattern has one operand")
    };
    let (from, member) = (translator.expr(from)?, cursor.name()?);
    let to = translator.expr(&cursor.pattern("< e ]", 0)?[0])?;
    translator.numbers.note(Sort::Nat);
    let name = translator.local_name(member.node);
    translator.bind(
        member.node,
        Value::Expr(Located::new(ExprKind::Name(name.clone()), member.span)),
        None,
    );
    Ok((Located::new(name, member.span), [from, to]))
}
