//! C litmus tests in herd7's format: to a program to run, to an outline and back, and to herd7's lines of results.
//!
//! What cannot be expressed is refused by name. It is never read as something else.

mod call;
mod compile;
mod condition;
mod lexer;
mod log;
mod lower;
mod parser;
mod token;
mod tree;
mod write;

pub use log::Results;
pub use lower::AsOutline;
pub use write::write;

use crate::axiomatic::{self, Enumeration, Mode, Model, Program, Query};
use crate::diagnostic::Diagnostic;
use crate::explore::Limits;
use crate::outline::{Int, Order, Outline};
use crate::span::Span;
use compile::Compilation;
use condition::{Item, Proposition, Quantifier};
use rustc_hash::FxHashSet;
use tree::Litmus;

/// C's memory orders.
const MODES: [(&str, Mode); 6] = [
    ("memory_order_relaxed", Mode::Relaxed),
    (call::CONSUME, Mode::Consume),
    ("memory_order_acquire", Mode::Acquire),
    ("memory_order_release", Mode::Release),
    ("memory_order_acq_rel", Mode::AcquireRelease),
    ("memory_order_seq_cst", Mode::SeqCst),
];

/// A litmus test, ready to run.
pub struct Test {
    tree: Litmus,
    /// All that the condition mentions, in rising order. An outcome has the value of each.
    items: Vec<Item>,
    compiled: Compilation,
}

impl Test {
    /// Reads a test. Its spans refer to `text`.
    pub fn read(text: &str) -> Result<Test, Vec<Diagnostic>> {
        let (tree, items) = read_tree(text)?;
        let compiled = compile::compile(&tree, &items)?;
        Ok(Test {
            tree,
            items,
            compiled,
        })
    }

    pub fn program(&self) -> &Program {
        &self.compiled.program
    }

    /// The test as an outline within RC11-RAR, if one has exactly its outcomes. The integers of an
    /// outline never wrap.
    pub fn as_outline(&self) -> Option<AsOutline> {
        lower::lower(&self.tree)
            .ok()
            .filter(|lowered| !lowered.outline.model.is_rc11() && !self.compiled.wraps_numeral)
    }

    /// Finds the outcomes and a race, and on request a witness to an `exists` or against a `forall`.
    pub fn enumerate(
        &self,
        model: Model,
        limits: Limits,
        wants_witness: bool,
        mut on_progress: impl FnMut(&Enumeration),
    ) -> Enumeration {
        let condition = &self.tree.condition;
        let holds = |proposition, outcome: &[i64]| {
            self.holds(
                proposition,
                &Vec::from_iter(outcome.iter().copied().map(Int::from)),
            )
        };
        let passes = |outcome: &[i64]| holds(&condition.filter, outcome);
        let is_witness = |outcome: &[i64]| {
            holds(&condition.proposition, outcome) != (condition.quantifier == Quantifier::Forall)
        };
        let query = Query {
            model,
            observed: &self.compiled.observed,
            filter: self.has_filter().then_some(&passes),
            is_witness: wants_witness.then_some(&is_witness),
            max_states: limits.states,
            max_bytes: limits.bytes,
            on_progress: &mut on_progress,
        };
        axiomatic::enumerate(self.program(), query)
    }

    fn has_filter(&self) -> bool {
        self.tree.condition.filter != Proposition::TRUE
    }

    /// Whether `proposition` holds of an outcome, which has the value of each item.
    fn holds(&self, proposition: &Proposition, outcome: &[Int]) -> bool {
        proposition.holds(&|item| &outcome[self.index_of(item)])
    }

    fn index_of(&self, item: &Item) -> usize {
        self.items.partition_point(|other| other < item)
    }
}

/// Reads a test as an outline.
pub fn load(text: &str) -> Result<Outline, Vec<Diagnostic>> {
    lower::lower(&read_tree(text)?.0).map(|lowered| lowered.outline)
}

/// The tree of a test, and the items of its condition.
fn read_tree(text: &str) -> Result<(Litmus, Vec<Item>), Vec<Diagnostic>> {
    let tree = parser::parse(text).map_err(|error| vec![error])?;
    let items = tree.condition.items();
    check_items(&tree, &items).map_err(|error| vec![error])?;
    Ok((tree, items))
}

/// Checks that the initial block and the condition speak of values that exist.
fn check_items(tree: &Litmus, items: &[Item]) -> Result<(), Diagnostic> {
    let check = |item: &Item, span| match item {
        Item::Location(_) => Ok(()),
        Item::Register(thread, name) => match tree.threads.get(*thread) {
            None => Err(Diagnostic::error(
                span,
                format!("there is no thread `P{thread}`"),
            )),
            Some(function) if function.has_parameter(name) => {
                let error = unsupported(
                    span,
                    &format!("`{item}` is a pointer, and pointers as values are"),
                );
                Err(error.help(format!("write `{name}` for the value of the location")))
            }
            Some(_) => Ok(()),
        },
    };
    let mut initialised = FxHashSet::default();
    for entry in &tree.initial {
        check(&entry.item, entry.span)?;
        if !initialised.insert(&entry.item) {
            return Err(Diagnostic::error(
                entry.span,
                "this already has an initial value",
            ));
        }
    }
    items
        .iter()
        .try_for_each(|item| check(item, tree.condition.span))
}

/// The name of `order` in C.
fn order_name(order: Order) -> &'static str {
    mode_name(order.into()).expect("an order is atomic")
}

/// The name of `mode` in C. A plain access has none.
pub fn mode_name(mode: Mode) -> Option<&'static str> {
    MODES
        .iter()
        .find(|(_, known)| *known == mode)
        .map(|(name, _)| *name)
}

/// The error for a feature that is left out, where `what` ends in "is" or "are".
fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} not supported"))
}
