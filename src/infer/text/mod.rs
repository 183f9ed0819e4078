//! Writes assertions and ghosts into the user's text, which otherwise stays as it is.

mod phrase;
mod update;

pub use phrase::phrase;

use super::clause;
use super::ghost::Instrumented;
use super::lemma::{Lemma, Place};
use crate::diagnostic::Diagnostic;
use crate::outline::{Assertion, Expr, Operator, Outline, VariableId};
use crate::span::Span;
use crate::syntax::tree::{self, ExprKind, ItemKind, StatementKind};
use crate::syntax::{self, Notation};
use std::collections::{BTreeMap, BTreeSet};
use update::{join_tests, show_action};

/// A text in which every point of the outline has a place for its assertion.
pub struct Source {
    pub text: String,
    file: tree::File,
}

/// Replacements of stretches of a text. Those at one offset apply in the order given.
#[derive(Default)]
struct Edits(Vec<(Span, String)>);

impl Edits {
    fn insert(&mut self, offset: usize, text: impl Into<String>) {
        let (start, end) = (offset, offset);
        self.0.push((Span { start, end }, text.into()));
    }

    fn apply(mut self, text: &str) -> String {
        self.0.sort_by_key(|(span, _)| span.start);
        let (mut edited, mut copied) = (String::new(), 0);
        for (span, replacement) in &self.0 {
            edited += &text[copied..span.start];
            edited += replacement;
            copied = span.end;
        }
        edited + &text[copied..]
    }
}

impl Source {
    /// Spells out the `skip` of each empty block and the braces of each `else if`.
    pub fn new(text: &str) -> Result<Source, Vec<Diagnostic>> {
        let mut edits = Edits::default();
        for item in &syntax::parse(text)?.items {
            if let ItemKind::Thread(_, body) | ItemKind::Family(_, _, body) = &item.node {
                make_room_for_assertions(text, body, &mut edits);
            }
        }
        let text = edits.apply(text);
        let file = syntax::parse(&text)?;
        Ok(Source { text, file })
    }

    /// Every word of the text, any of which a new name might capture or hide.
    pub fn words(&self) -> BTreeSet<String> {
        let declared = self.file.items.iter().flat_map(|item| match &item.node {
            ItemKind::Declare(_, names) => names.iter().map(|d| d.name.node.clone()).collect(),
            ItemKind::Define(define) => vec![define.name.node.clone()],
            _ => Vec::new(),
        });
        let words = self.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.map(str::to_owned).chain(declared).collect()
    }

    /// The text with `lemmas`, and with the ghosts of `program` that they mention.
    pub fn annotate(
        &self,
        program: &Instrumented,
        lemmas: &[Lemma],
    ) -> Result<String, Vec<Diagnostic>> {
        let (outline, ghosts) = (&*program.outline, used_ghosts(program, lemmas));
        let mut edits = Edits::default();
        self.declare_ghosts(outline, &ghosts, &mut edits);
        // At one offset, what closes the previous command comes before the next assertion.
        let mut openings = Edits::default();
        for (id, command) in outline.commands.iter_enumerated() {
            let own = program
                .updates
                .iter()
                .filter(|u| u.command == id && ghosts.contains(&u.ghost));
            let actions = join_tests(own.map(|update| update.action.clone()));
            let actions = String::from_iter(actions.iter().map(|one| show_action(outline, one)));
            if !actions.is_empty() {
                self.extend_command(command.span, &actions, &mut openings, &mut edits);
            }
        }
        for (place, conjuncts) in conjuncts_by_place(lemmas) {
            match place {
                Place::At(point) => self.add_conjuncts(
                    outline,
                    &outline.points[point].assertion,
                    &conjuncts,
                    &mut edits,
                ),
                _ if outline.invariant.written => {
                    self.add_conjuncts(outline, &outline.invariant, &conjuncts, &mut edits)
                }
                _ => {
                    let formula = outline.show(&Expr::all(conjuncts));
                    edits.insert(
                        self.end_of_heading(),
                        format!("\n\ninvariant {{| {formula} |}}\n\n"),
                    );
                }
            }
        }
        edits.0.extend(openings.0);
        syntax::format(&edits.apply(&self.text), Notation::of(&self.text))
    }

    fn declare_ghosts(&self, outline: &Outline, ghosts: &[VariableId], edits: &mut Edits) {
        let declarator = |id: &VariableId| {
            let ghost = &outline.variables[*id];
            let initial = ghost
                .initial
                .iter()
                .map(|value| format!(" = {}", outline.show(value)));
            let length = ghost.shape.length.as_ref().map(|_| {
                format!(
                    "[{}]",
                    ghost
                        .shape
                        .given_length()
                        .map_or(String::new(), |length| outline.show(length))
                )
            });
            ghost.name.clone() + &length.unwrap_or_default() + &initial.collect::<String>()
        };
        if !ghosts.is_empty() {
            let list: Vec<String> = ghosts.iter().map(declarator).collect();
            let last = self
                .heading()
                .filter(|item| matches!(item.node, ItemKind::Declare(..)))
                .last();
            let offset = last.map_or(self.end_of_heading(), |item| {
                self.end_of_line(item.span.end)
            });
            edits.insert(offset, format!("\naux {};", list.join(", ")));
        }
    }

    /// The items before the first thread.
    fn heading(&self) -> impl Iterator<Item = &tree::Item> {
        self.file
            .items
            .iter()
            .take_while(|item| !matches!(item.node, ItemKind::Thread(..) | ItemKind::Family(..)))
    }

    fn end_of_heading(&self) -> usize {
        (self.heading().last()).map_or(0, |item| self.end_of_line(item.span.end))
    }

    /// `offset`, or the end of a `//` comment that follows it on the same line.
    fn end_of_line(&self, offset: usize) -> usize {
        let line = self.text[offset..].split('\n').next().unwrap_or_default();
        offset
            + if line.trim_start().starts_with("//") {
                line.len()
            } else {
                0
            }
    }

    /// Makes the command at `span` run `actions` last, in the same step.
    fn extend_command(&self, span: Span, actions: &str, openings: &mut Edits, edits: &mut Edits) {
        match self
            .find_statement(&|statement| statement.span == span)
            .map(|statement| &statement.node)
        {
            Some(StatementKind::Atomic(body) | StatementKind::Await(_, Some(body))) => {
                edits.insert(body.span.end - 1, actions);
            }
            Some(StatementKind::Await(guard, None)) => {
                let (start, end) = (span.end - 1, span.end);
                let start = if self.text[..end].ends_with(';') {
                    start
                } else {
                    guard.span.end
                };
                edits
                    .0
                    .push((Span { start, end }, format!(" {{ {actions} }}")));
            }
            _ => {
                openings.insert(span.start, "atomic { ");
                edits.insert(span.end, format!(" {actions} }}"));
            }
        }
    }

    /// Writes a missing assertion, or adds to one that is there.
    fn add_conjuncts(
        &self,
        outline: &Outline,
        assertion: &Assertion,
        conjuncts: &[Expr],
        edits: &mut Edits,
    ) {
        let span = assertion.span;
        let whole = outline.show(&Expr::all(conjuncts.iter().cloned()));
        let Some(written) = self.formula_at(span).filter(|_| assertion.written) else {
            let is_test = |statement: &tree::Statement| {
                loop_of(statement).is_some_and(|l| l.test.span == span)
            };
            return match self.find_statement(&is_test) {
                Some(_) => edits.insert(span.end, format!(" inv {{| {whole} |}}")),
                None => edits.insert(span.start, format!("{{| {whole} |}} ")),
            };
        };
        if written.node == ExprKind::Bool(true) {
            return edits.0.push((written.span, whole));
        }
        if binds_looser_than_and(written) {
            edits.insert(written.span.start, "(");
            edits.insert(written.span.end, ")");
        }
        for conjunct in conjuncts {
            edits.insert(
                written.span.end,
                format!(" && {}", show_conjunct(outline, conjunct)),
            );
        }
    }

    /// The formula of the assertion that is written at `span`.
    fn formula_at(&self, span: Span) -> Option<&tree::Expr> {
        fn own(statement: &tree::Statement, span: Span) -> Option<&tree::Expr> {
            match &statement.node {
                StatementKind::Assertion(formula) => (statement.span == span).then_some(formula),
                _ => (loop_of(statement)?.invariant.as_ref())
                    .filter(|i| i.span == span)
                    .map(|i| &i.node),
            }
        }
        let specified = self.file.items.iter().find_map(|item| match &item.node {
            ItemKind::Specify(_, assertion) if assertion.span == span => Some(&assertion.node),
            _ => None,
        });
        specified.or_else(|| {
            own(
                self.find_statement(&|statement| own(statement, span).is_some())?,
                span,
            )
        })
    }

    /// The outermost statement that passes `test`.
    fn find_statement(&self, test: &dyn Fn(&tree::Statement) -> bool) -> Option<&tree::Statement> {
        let mut pending: Vec<&tree::Block> = self
            .file
            .items
            .iter()
            .filter_map(|item| match &item.node {
                ItemKind::Thread(_, body) | ItemKind::Family(_, _, body) => Some(body),
                _ => None,
            })
            .collect();
        while let Some(block) = pending.pop() {
            if let Some(found) = block.node.iter().find(|statement| test(statement)) {
                return Some(found);
            }
            pending.extend(block.node.iter().flat_map(tree::Statement::blocks));
        }
        None
    }
}

/// The phrased conjuncts at each place.
pub fn conjuncts_by_place(lemmas: &[Lemma]) -> BTreeMap<Place, Vec<Expr>> {
    let mut clauses: BTreeMap<Place, Vec<&Expr>> = BTreeMap::new();
    for lemma in lemmas {
        clauses.entry(lemma.place).or_default().push(&lemma.formula);
    }
    clauses
        .into_iter()
        .map(|(place, clauses)| (place, phrase(&clauses)))
        .collect()
}

/// The added ghosts that some lemma mentions.
pub fn used_ghosts(program: &Instrumented, lemmas: &[Lemma]) -> Vec<VariableId> {
    let is_used = |id: &VariableId| {
        lemmas
            .iter()
            .any(|lemma| clause::mentions(&lemma.formula, *id))
    };
    program.ghosts().filter(is_used).collect()
}

/// A formula as it must be written after `&&`.
pub fn show_conjunct(outline: &Outline, conjunct: &Expr) -> String {
    match conjunct {
        Expr::Or(_)
        | Expr::Quantified(..)
        | Expr::Ranged(_)
        | Expr::Binary(Operator::Implies | Operator::Iff, ..) => {
            format!("({})", outline.show(conjunct))
        }
        _ => outline.show(conjunct),
    }
}

fn make_room_for_assertions(text: &str, block: &tree::Block, edits: &mut Edits) {
    let is_braced = text[block.span.start..].starts_with('{');
    if !is_braced {
        edits.insert(block.span.start, "{ ");
    }
    let is_remark = |s: &tree::Statement| {
        matches!(
            s.node,
            StatementKind::Label(_) | StatementKind::Assertion(_)
        )
    };
    if block.node.iter().all(is_remark) {
        edits.insert(block.span.end - 1, " skip; ");
    }
    for statement in &block.node {
        match &statement.node {
            StatementKind::Atomic(_) | StatementKind::Await(..) => {}
            StatementKind::If {
                then, otherwise, ..
            } => {
                let filled = otherwise.iter().filter(|block| !block.node.is_empty());
                [then]
                    .into_iter()
                    .chain(filled)
                    .for_each(|inner| make_room_for_assertions(text, inner, edits));
            }
            _ => statement
                .blocks()
                .iter()
                .for_each(|inner| make_room_for_assertions(text, inner, edits)),
        }
    }
    if !is_braced {
        edits.insert(block.span.end, " }");
    }
}

fn loop_of(statement: &tree::Statement) -> Option<&tree::Loop> {
    match &statement.node {
        StatementKind::While(parts) | StatementKind::DoUntil(parts) => Some(parts),
        _ => None,
    }
}

/// Whether `&&` after this formula would bind to a part of it.
fn binds_looser_than_and(formula: &tree::Expr) -> bool {
    use tree::Operator::{Iff, Implies};
    match &formula.node {
        ExprKind::Or(_)
        | ExprKind::Quantified(_)
        | ExprKind::Ranged(_)
        | ExprKind::Binary(Implies | Iff, ..) => true,
        ExprKind::Not(inner) => binds_looser_than_and(inner),
        ExprKind::Binary(_, _, right) => binds_looser_than_and(right),
        ExprKind::And(parts) => parts.last().is_some_and(binds_looser_than_and),
        _ => false,
    }
}
