//! An Isabelle theory, to the tree of each outline that it states.
//!
//! Only declarations and the statements of the `∥-` lemmas are read, never a proof. What an outline
//! cannot say is refused at its place.

mod access;
mod assemble;
mod assume;
mod changes;
mod declare;
mod exclusive;
mod integers;
mod lexer;
mod library;
mod notation;
mod numbers;
mod outer;
mod program;
mod rc11;
mod recover;
mod scope;
mod start;
mod symbols;
mod term;
#[cfg(test)]
mod tests;
mod tidy;
mod translate;
mod triple;

use super::limits;
use super::tree::{File, Storage};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use exclusive::Exclusions;
use lexer::{Cursor, Token};
use numbers::Numbers;
use outer::{Command, Lemma, content};
use scope::{Globals, Origin};
use symbols::Symbols;
use translate::Translator;
use triple::Triple;

/// The reading of one assertion or command stops at its first error.
type Read<T> = Result<T, Diagnostic>;

fn outside(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).help("docs/language.md says which part of HOL can be read")
}

fn refuse<T>(span: Span, message: impl Into<String>) -> Read<T> {
    Err(outside(span, message))
}

/// One outline that a theory states.
pub struct Translation {
    /// The places in the tree are those of the theory's text.
    pub file: File,
    /// How the outline differs from the theory, a sentence for each kind of difference.
    pub changes: Vec<String>,
}

/// A statement with `∥-`.
pub struct Stated {
    /// That of its lemma, or else its position among the others.
    pub name: String,
    pub translation: Result<Translation, Vec<Diagnostic>>,
}

/// Where an outline is stated.
struct Site<'c, 'a> {
    symbols: &'a Symbols,
    /// The commands before its lemma, and the lemmas that may speak of its labels.
    earlier: &'c [Command<'a>],
    nearby: &'c [Command<'a>],
    lemma: &'c Lemma<'a>,
    statement: Token<'a>,
}

/// Parses a theory. It states at least one outline.
pub fn parse_theory(text: &str) -> Result<Vec<Stated>, Diagnostic> {
    if text.len() > limits::FILE_SIZE.most {
        return Err(limits::FILE_SIZE.exceeded(Span::default()));
    }
    let symbols = Symbols::new(text);
    let commands = outer::commands(&mut Cursor::new(
        &symbols,
        Span {
            start: 0,
            end: symbols.text.len(),
        },
    )?);
    let is_outline = |statement: &&Token| {
        Cursor::new(&symbols, content(**statement))
            .map_or(statement.text.contains('∥'), |cursor| {
                cursor.contains("∥", "-")
            })
    };
    let found = Vec::from_iter(lemmas(&commands).flat_map(|(index, lemma)| {
        lemma
            .shows
            .iter()
            .filter(is_outline)
            .map(move |statement| (index, lemma, *statement))
    }));
    if found.is_empty() {
        return Err(
            Diagnostic::error(Span::default(), "this theory states no outline")
                .help("expected a lemma of the form \"∥- ⦃…⦄ COBEGIN … COEND ⦃…⦄\""),
        );
    }
    if let Some((.., statement)) = found.get(limits::OUTLINES.most) {
        return Err(limits::OUTLINES.exceeded(statement.span));
    }
    let each = found
        .iter()
        .enumerate()
        .map(|(position, &(index, lemma, statement))| {
            let nearby = if position == 0 { 0 } else { index }
                ..found
                    .get(position + 1)
                    .map_or(commands.len(), |next| next.0);
            let site = Site {
                symbols: &symbols,
                earlier: &commands[..index],
                nearby: &commands[nearby],
                lemma,
                statement,
            };
            let is_unique = !lemma.name.is_empty()
                && found
                    .iter()
                    .filter(|other| other.1.name == lemma.name)
                    .count()
                    == 1;
            Stated {
                name: if is_unique {
                    lemma.name.to_owned()
                } else {
                    (position + 1).to_string()
                },
                translation: site.translate(),
            }
        });
    Ok(each.collect())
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

impl<'a> Site<'_, 'a> {
    fn translate(&self) -> Result<Translation, Vec<Diagnostic>> {
        let (mut translator, mut triple) = self.read(Numbers::default())?;
        if translator
            .numbers
            .are_found_natural(translator.globals.memory().is_some())
            .map_err(|error| vec![error])?
        {
            (translator, triple) = self.read(Numbers::NATURALS)?;
        }
        self.finish(translator, triple).map_err(|error| vec![error])
    }

    /// Reads the statement, and goes on after an error where it can.
    fn read(&self, numbers: Numbers) -> Result<(Translator<'a>, Triple<'a>), Vec<Diagnostic>> {
        let mut translator = Translator::new(
            self.symbols,
            self.globals().map_err(|error| vec![error])?,
            numbers,
        );
        let triple = Triple::read(&mut translator, self.lemma, self.statement);
        let mut errors = std::mem::take(&mut translator.errors);
        match triple {
            Ok(triple) if errors.is_empty() => Ok((translator, triple)),
            other => {
                errors.extend(other.err());
                errors.dedup();
                Err(errors)
            }
        }
    }

    fn globals(&self) -> Read<Globals<'a>> {
        let (mut globals, mut is_wanted) = (Globals::default(), true);
        let replaced = self.replaced_records();
        for (index, command) in self.earlier.iter().enumerate() {
            if let Command::Record { .. } = command {
                is_wanted = !replaced.contains(&index);
            }
            if is_wanted || !matches!(command, Command::Field(..)) {
                globals.add(command, self.symbols)?;
            }
        }
        self.lemma
            .fixes
            .iter()
            .try_for_each(|fixed| globals.declare(*fixed, Origin::Constant))?;
        globals.check_locations(self.symbols)?;
        Ok(globals)
    }

    /// The positions of the records that served an outline before the last record, that none extends,
    /// and that this outline does not use.
    fn replaced_records(&self) -> Vec<usize> {
        let records = Vec::from_iter(self.earlier.iter().enumerate().filter_map(
            |(index, command)| match command {
                Command::Record { name, parent } => Some((index, *name, *parent)),
                _ => None,
            },
        ));
        let has_outline = |from: usize, to: usize| {
            lemmas(&self.earlier[from..to]).any(|(_, lemma)| {
                lemma
                    .shows
                    .iter()
                    .any(|shown| shown.text.contains("COBEGIN"))
            })
        };
        let last = records.last().map_or(0, |record| record.0);
        let is_extended = |name: &str| records.iter().any(|record| record.2 == Some(name));
        records
            .iter()
            .filter(|(index, name, _)| {
                has_outline(*index, last) && !is_extended(name) && !self.has_field_of(*index)
            })
            .map(|record| record.0)
            .collect()
    }

    /// Whether the statement says `´f` for a field of the record at `index` that no later one has.
    fn has_field_of(&self, index: usize) -> bool {
        let name_of = |command: &Command<'a>| match command {
            Command::Field(field, _) => Some(field.name.text),
            _ => None,
        };
        let own = Vec::from_iter(self.earlier[index + 1..].iter().map_while(name_of));
        let later = Vec::from_iter(
            self.earlier[index + 1 + own.len()..]
                .iter()
                .filter_map(name_of),
        );
        let mut used = self.statement.text.split('´').skip(1).filter_map(|rest| {
            rest.split(|c: char| !c.is_alphanumeric() && !"_'⇩".contains(c))
                .next()
        });
        used.any(|name| own.contains(&name) && !later.contains(&name))
    }

    fn finish(&self, mut translator: Translator<'a>, mut triple: Triple<'a>) -> Read<Translation> {
        let mut exclusions = Exclusions::default();
        for (_, lemma) in lemmas(self.nearby).filter(|(_, lemma)| lemma.name.ends_with("_disjoint"))
        {
            for statement in lemma.shows.iter().filter(|shown| shown.text.contains('⦃')) {
                let labels = triple.components.iter().map(|one| one.labels.len());
                translator.count_terms(labels.sum::<usize>() / 16, statement.span)?;
                exclusions.add(
                    *statement,
                    Cursor::new(self.symbols, content(*statement))?,
                    &triple.components,
                )?;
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
        let mut items = assemble::items(translator, triple, &storages, self.statement.span);
        items.extend(exclusive);
        Ok(Translation {
            file: File {
                items,
                comments: Vec::new(),
            },
            changes,
        })
    }
}
