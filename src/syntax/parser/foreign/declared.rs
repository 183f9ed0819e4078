//! What a text declares, as far as its tokens show. A help depends on it, and comes before any name is resolved.

use super::super::input::Input;
use crate::span::Span;
use crate::syntax::token::{Kind, Symbol, truth_value};
use crate::syntax::tree::Storage;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Declared<'a> {
    /// Each variable and location, and whether it is boolean.
    names: FxHashMap<&'a str, (Storage, bool)>,
    abbreviations: FxHashSet<&'a str>,
    /// Every word of the text.
    words: FxHashSet<&'a str>,
    /// The name after `model`, and its place.
    pub model: Option<(&'a str, Span)>,
    /// Where a new declaration can go.
    pub start: usize,
}

impl<'a> Declared<'a> {
    pub fn in_text(mut input: Input<'a>) -> Declared<'a> {
        let mut declared = Declared {
            start: input.span().start,
            ..Declared::default()
        };
        let (mut depth, mut storage) = (0_usize, None);
        while input.peek(0) != &Kind::End {
            let (before, word) = (input.back(1), input.word());
            declared.words.extend(word);
            depth =
                (depth + usize::from(input.opens())).saturating_sub(usize::from(input.closes()));
            match word.filter(|_| depth == 0) {
                None if input.is(Symbol::Semicolon) => storage = None,
                None => {}
                Some(word) if storage.is_none() => match before.word() {
                    Some("define") => drop(declared.abbreviations.insert(word)),
                    Some("model") => {
                        declared.model = input
                            .statement_end()
                            .map(|end| (input.text_up_to(end), input.locate(end, ()).1.span))
                    }
                    _ => storage = Storage::ALL.into_iter().find(|one| one.keyword() == word),
                },
                Some(word) => {
                    let next = input.past_indices_of_name().skip(1).word();
                    let is_bool =
                        next.is_some_and(|next| next == "bool" || truth_value(next).is_some());
                    if let Some(storage) = storage.filter(|one| {
                        before.is(Symbol::Comma) || before.word() == Some(one.keyword())
                    }) {
                        declared.names.insert(word, (storage, is_bool));
                    }
                }
            }
            input = input.skip(1);
        }
        declared
    }

    pub fn storage(&self, name: &str) -> Option<Storage> {
        self.names.get(name).map(|(storage, _)| *storage)
    }

    pub fn is_location(&self, name: &str) -> bool {
        matches!(
            self.storage(name),
            Some(Storage::Shared | Storage::Nonatomic)
        )
    }

    pub fn is_bool(&self, name: &str) -> bool {
        self.names.get(name).is_some_and(|(_, is_bool)| *is_bool)
    }

    pub fn is_abbreviation(&self, name: &str) -> bool {
        self.abbreviations.contains(name)
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    pub fn has_model(&self, name: &str) -> bool {
        self.model.is_some_and(|(model, _)| model == name)
    }
}
