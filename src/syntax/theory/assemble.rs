//! The items of the outline, from its triple and its declarations.

use super::program::Component;
use super::scope::GlobalId;
use super::translate::Translator;
use super::{Triple, declare, tidy};
use crate::span::Span;
use crate::syntax::tree::{Clause, Item, ItemKind, Located, Storage};
use std::collections::BTreeSet;

/// Every declaration but `exclusive`.
pub fn items(
    translator: Translator,
    mut triple: Triple,
    storages: &[(GlobalId, Storage)],
    span: Span,
) -> Vec<Item> {
    let globals = &translator.globals;
    let mut items = Vec::new();
    let mut always = triple.assumptions;
    if globals.memory().is_none() {
        items.push(Located::new(
            ItemKind::Model(Located::new("sc".into(), span)),
            span,
        ));
        always.extend(declare::bounds(
            globals,
            storages,
            translator.numbers.are_naturals,
        ));
    } else if globals.is_rc11 {
        items.push(Located::new(
            ItemKind::Model(Located::new("rc11".into(), span)),
            span,
        ));
    }
    let pre_span = triple.pre.span;
    let mut pre = tidy::conjuncts(triple.pre);
    pre.extend(triple.start);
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
    items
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
    let wanted = components
        .iter()
        .filter(|one| one.number.is_none() && one.family.is_none())
        .count();
    let mut free: BTreeSet<u64> = free.take(wanted).collect();
    let threads = components.into_iter().map(|component| {
        let span = component.span;
        if let Some((index, range)) = component.family {
            return Located::new(
                ItemKind::Family(
                    index,
                    range.into(),
                    Located::new(component.statements, span),
                ),
                span,
            );
        }
        let spare = || Located::new(free.pop_first().unwrap_or_default(), span);
        let number = component.number.unwrap_or_else(spare);
        let digits = Located::new(number.node.to_string(), number.span);
        let body = Located::new(component.statements, span);
        Located::new(ItemKind::Thread(digits, body), span)
    });
    threads.collect()
}
