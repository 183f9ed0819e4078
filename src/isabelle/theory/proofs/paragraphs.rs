//! The commands of each obligation, made shorter together and then kept as text.

use crate::isabelle::isar::{Command, share_terms};
use rustc_hash::FxHashMap;

/// How many paragraphs are shortened together. Their trees take many times the room of their text.
const WINDOW: usize = 3000;

/// Each paragraph goes with the index of its obligation.
#[derive(Default)]
pub struct Paragraphs {
    printed: Vec<(usize, String)>,
    pending: Vec<(usize, Vec<Command>)>,
    abbreviations: usize,
}

impl Paragraphs {
    /// True if this closes a window. Later paragraphs must then cite no instance from before.
    pub fn add(&mut self, index: usize, commands: Vec<Command>) -> bool {
        self.pending.push((index, commands));
        let is_full = self.pending.len() >= WINDOW;
        if is_full {
            self.print_pending();
        }
        is_full
    }

    pub fn into_texts(mut self) -> Vec<(usize, String)> {
        self.print_pending();
        self.printed
    }

    fn print_pending(&mut self) {
        self.inline_single_uses();
        share_terms(
            self.pending.iter_mut().map(|(_, commands)| commands),
            &mut self.abbreviations,
        );
        for (index, commands) in self
            .pending
            .drain(..)
            .filter(|(_, commands)| !commands.is_empty())
        {
            self.printed.push((
                index,
                Vec::from_iter(commands.iter().map(Command::to_string)).join("\n"),
            ));
        }
    }

    /// An instance that only one proof cites needs no name, and Isabelle then reads it in parallel with others.
    fn inline_single_uses(&mut self) {
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        for command in self.pending.iter_mut().flat_map(|(_, commands)| commands) {
            for fact in command.facts_used() {
                *uses.entry(fact.name.clone()).or_default() += 1;
            }
        }
        let mut inlined = FxHashMap::default();
        for (_, commands) in &mut self.pending {
            commands.retain_mut(|command| {
                if let Command::Lemmas(name, facts) = command
                    && uses.get(name).is_none_or(|count| *count == 1)
                {
                    inlined.insert(name.clone(), facts.remove(0));
                    return false;
                }
                for fact in command.facts_used() {
                    if let Some(instance) = inlined.remove(&fact.name) {
                        *fact = instance;
                    }
                }
                true
            });
        }
    }
}
