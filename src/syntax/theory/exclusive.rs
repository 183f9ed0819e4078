//! Mutual exclusion: a lemma `…_disjoint` that two labelled assertions have no state in common.

use super::lexer::{Cursor, Token};
use super::program::Component;
use super::{Read, outside, tidy};
use crate::syntax::tree::{Item, ItemKind, Located, StatementKind};
use std::collections::BTreeSet;

/// A component, and one of its labels.
type Place<'a> = (usize, &'a str);

/// The pairs of places that have been found exclusive.
#[derive(Default)]
pub struct Exclusions<'a> {
    pairs: Vec<Located<[Place<'a>; 2]>>,
    known: BTreeSet<[Place<'a>; 2]>,
}

impl<'a> Exclusions<'a> {
    /// Reads `A ∩ B ⊆ {}`. Where several places have those assertions, a new pair is preferred.
    pub fn add(
        &mut self,
        statement: Token,
        mut cursor: Cursor<'a>,
        components: &[Component<'a>],
    ) -> Read<()> {
        let firsts = places(&mut cursor, components)?;
        cursor.expect("∩")?;
        let seconds = places(&mut cursor, components)?;
        if !cursor.eat("=") {
            cursor.expect("⊆")?;
        }
        ["{", "}"]
            .into_iter()
            .try_for_each(|symbol| cursor.expect(symbol))?;
        cursor.expect_end()?;
        let pairs = firsts
            .iter()
            .flat_map(|a| seconds.iter().map(move |b| [*a.min(b), *a.max(b)]));
        let mut pairs = pairs.filter(|[a, b]| a.0 != b.0);
        let fresh = pairs.clone().find(|pair| !self.known.contains(pair));
        let Some(pair) = fresh.or_else(|| pairs.next()) else {
            let message = "these are not the labelled assertions of two threads";
            let help = "repeat two assertions word for word, and put `― ‹label›` before each of \
                        them in the outline";
            return Err(outside(statement.span, message).help(help));
        };
        self.known.insert(pair);
        self.pairs.push(Located::new(pair, statement.span));
        Ok(())
    }

    /// One `exclusive` for each pair. If a label stands in two threads, all get a suffix.
    pub fn items(&self, components: &mut [Component]) -> Vec<Item> {
        let mut labels = components.iter().flat_map(|one| &one.labels);
        let mut seen = BTreeSet::new();
        let distinct = labels.all(|(label, _)| seen.insert(*label));
        let name = |(index, label): Place| match distinct {
            true => label.to_string(),
            false => format!("{label}_{}", index + 1),
        };
        for (index, component) in components.iter_mut().enumerate() {
            tidy::visit(&mut component.statements, &mut |statement| {
                if let StatementKind::Label(label) = statement {
                    label.node = name((index, &label.node));
                }
            });
        }
        let items = self.pairs.iter().map(|pair| {
            let labels = pair.node.map(|place| Located::new(name(place), pair.span));
            Located::new(ItemKind::Exclusive(labels.into()), pair.span)
        });
        items.collect()
    }
}

/// The labelled places that have the assertion at the cursor.
fn places<'a>(cursor: &mut Cursor<'a>, components: &[Component<'a>]) -> Read<Vec<Place<'a>>> {
    let from = cursor.at;
    cursor.assertion(0)?;
    let tokens = cursor.texts(from);
    let mut found = Vec::new();
    for (index, component) in components.iter().enumerate() {
        let labels = component.labels.iter().filter(|(_, own)| *own == tokens);
        found.extend(labels.map(|(label, _)| (index, *label)));
    }
    Ok(found)
}
