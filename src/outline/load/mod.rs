//! A syntax tree to an [`Outline`]: names, types, the rules on ghosts and registers, and limits.

mod array;
mod cell;
mod command;
mod declare;
mod define;
mod expr;
mod family;
mod memory;
mod operator;
mod order;
mod rules;
mod thread;

use super::{Assertion, IdVec, Model, Outline, PointId, ThreadId, VariableId};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::tree::{self, Clause, ItemKind};
use crate::syntax::{self, limits};
use declare::Meaning;
use rustc_hash::{FxHashMap, FxHashSet};

/// Reads an outline from its text. `stem` is its name unless it declares one.
pub fn load(text: &str, stem: &str) -> Result<Outline, Vec<Diagnostic>> {
    let mut parsed = syntax::parse_partly(text);
    if !parsed.errors.is_empty() {
        if !parsed.is_declared {
            return Err(parsed.errors);
        }
        // A label may have been lost with a faulty statement.
        parsed
            .file
            .items
            .retain(|item| !matches!(item.node, ItemKind::Exclusive(_)));
    }
    resolve(&parsed.file, stem, parsed.errors)
}

/// One of the outlines that a theory states.
pub struct OfTheory {
    /// That of its lemma, if the theory states several.
    pub lemma: Option<String>,
    /// With how it differs from the theory.
    pub outline: Result<(Outline, Vec<String>), Vec<Diagnostic>>,
}

/// Reads each outline of an Isabelle theory, and calls it after `stem`. There is at least one.
pub fn load_theory(text: &str, stem: &str) -> Vec<OfTheory> {
    let stated = match syntax::parse_theory(text) {
        Ok(stated) => stated,
        Err(error) => {
            return vec![OfTheory {
                lemma: None,
                outline: Err(vec![error]),
            }];
        }
    };
    let is_one_of_several = stated.len() > 1;
    let each = stated.into_iter().map(|one| {
        let lemma = is_one_of_several.then_some(one.name);
        let name = lemma
            .as_ref()
            .map_or(stem.to_owned(), |lemma| format!("{stem}_{lemma}"));
        let outline = one.translation.and_then(|translation| {
            Ok((
                resolve(&translation.file, &name, Vec::new())?,
                translation.changes,
            ))
        });
        OfTheory { lemma, outline }
    });
    each.collect()
}

/// Gives a tree its meaning, or its errors and the `known` ones in the order of the text.
fn resolve(
    file: &tree::File,
    stem: &str,
    known: Vec<Diagnostic>,
) -> Result<Outline, Vec<Diagnostic>> {
    let mut loader = Loader::new(stem);
    loader.errors = known;
    loader.copied_registers = family::copied_registers(file);
    // An error that stops the work is already among `errors`.
    let _ = loader.load_file(file);
    let mut errors = loader.errors;
    errors.sort_by_key(|error| error.span);
    match errors.is_empty() {
        true => Ok(loader.outline),
        false => Err(errors),
    }
}

/// The sign that an error has been recorded.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Checked<T> = Result<T, Reported>;

/// The outline so far, and what is known of its names.
struct Loader<'a> {
    outline: Outline,
    errors: Vec<Diagnostic>,
    names: FxHashMap<&'a str, (Meaning<'a>, Span)>,
    /// The abbreviations that have been expanded.
    expanded: FxHashSet<&'a str>,
    /// The points that carry each label, with the places of the labels.
    labels: FxHashMap<&'a str, Vec<(PointId, Span)>>,
    /// The thread that first used each register, and where.
    owners: FxHashMap<VariableId, (ThreadId, Span)>,
    /// The registers of which each member of a family has a copy.
    copied_registers: FxHashMap<VariableId, ThreadId>,
    /// The family whose text is being read.
    family: Option<ThreadId>,
    /// Whether only the commands are wanted.
    skips_assertions: bool,
    /// The terms made so far.
    terms: usize,
}

impl<'a> Loader<'a> {
    fn new(stem: &str) -> Loader<'a> {
        let outline = Outline {
            name: stem.to_string(),
            model: Model::Rc11Rar,
            locations: IdVec::new(),
            variables: IdVec::new(),
            pre: Assertion::missing(Span::default()),
            post: Assertion::missing(Span::default()),
            invariant: Assertion::missing(Span::default()),
            threads: IdVec::new(),
            points: IdVec::new(),
            commands: IdVec::new(),
            exclusions: Vec::new(),
            bounds: Vec::new(),
            origins: Default::default(),
        };
        Loader {
            outline,
            errors: Vec::new(),
            names: FxHashMap::default(),
            expanded: FxHashSet::default(),
            labels: FxHashMap::default(),
            owners: FxHashMap::default(),
            copied_registers: FxHashMap::default(),
            family: None,
            skips_assertions: false,
            terms: 0,
        }
    }

    /// Records an error, once for each place.
    fn report(&mut self, error: Diagnostic) -> Reported {
        if !self.has_most_errors() && self.errors.iter().all(|other| other.span != error.span) {
            self.errors.push(error);
        }
        Reported
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Checked<T> {
        Err(self.report(error))
    }

    /// Whether no further error would be shown.
    fn has_most_errors(&self) -> bool {
        self.errors.len() >= limits::ERRORS
    }

    fn load_file(&mut self, file: &'a tree::File) -> Checked<()> {
        self.load_declarations(file)?;
        let mut thread = 0;
        for item in &file.items {
            match &item.node {
                ItemKind::Specify(clause, assertion) => self.load_clause(*clause, assertion),
                ItemKind::Thread(_, body) | ItemKind::Family(_, _, body) => {
                    self.load_thread(ThreadId::new(thread), body);
                    thread += 1;
                }
                _ => {}
            }
        }
        self.check_unused_defines(file);
        if self.outline.model.is_rc11() {
            self.outline.weaken_seq_cst();
            self.outline.drop_reads_never_made();
        }
        let mut obligations = self.count_obligations()?;
        for item in &file.items {
            if let ItemKind::Exclusive(labels) = &item.node {
                self.add_exclusions(labels, item.span, &mut obligations)?;
            }
        }
        self.outline.find_bounds();
        Ok(())
    }

    fn load_clause(&mut self, clause: Clause, written: &'a tree::Assertion) {
        let assertion = self.assertion(&written.node, written.span);
        let slot = match clause {
            Clause::Pre => &mut self.outline.pre,
            Clause::Post => &mut self.outline.post,
            Clause::Invariant => &mut self.outline.invariant,
        };
        let earlier = std::mem::replace(slot, assertion);
        if earlier.written {
            let message = format!("`{}` is given twice", clause.keyword());
            let error = Diagnostic::error(written.span, message);
            let error = error.label(earlier.span, "first given here");
            self.report(error.help("join the two with `&&`"));
        }
    }
}

/// The last character of a block: its closing brace.
fn closing_brace(block: &tree::Block) -> Span {
    let end = block.span.end;
    let start = end.saturating_sub(1);
    Span { start, end }
}
