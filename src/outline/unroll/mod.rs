//! A parametric outline at one size, as an outline with single threads, locations and variables.
//!
//! That is what the explorer runs, and what a counterexample is replayed on. No "valid" rests on it.

mod command;
mod declare;
mod formula;
mod memory;
mod ranged;
mod simplify;
mod text;

pub use formula::Bias;

use super::{
    AssertionRef, CommandId, Expr, IdVec, Int, LocationId, Outline, PointId, Thread, ThreadId,
    VariableId,
};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use formula::Expander;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A value for each of [`Outline::size_constants`], and perhaps for other constants.
pub type Sizes = BTreeMap<VariableId, Int>;

/// How much is spelt out where the sizes set no end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    /// The least number of integers, from 0 on, that a range with variable ends is followed over.
    /// An array with no length gets as many elements.
    pub window: usize,
    /// Whether each array and family gets one more element at either end, of which nothing is known.
    pub has_margin: bool,
}

/// An outline at one size, and where the parts of the parametric one went.
#[derive(Debug)]
pub struct Unrolled {
    /// Its `pre` is pessimistic and its other assertions are optimistic, so what breaks one of those
    /// from such a start breaks the original too.
    pub outline: Outline,
    pub sizes: Sizes,
    /// By variable, its elements under their indices. One that takes no index has one element.
    pub variables: IdVec<VariableId, BTreeMap<Vec<Int>, VariableId>>,
    pub locations: IdVec<LocationId, BTreeMap<Vec<Int>, LocationId>>,
    /// By thread, its members.
    pub members: IdVec<ThreadId, Vec<ThreadId>>,
    /// The first place where only the window is spelt out.
    pub cut_short: Option<Span>,
    /// A test at such a place, whose branch an execution may then get wrong.
    pub inexact_test: Option<Span>,
    window: std::ops::Range<i64>,
    /// Each thread, under its number.
    threads: BTreeMap<Vec<Int>, ThreadId>,
    /// These are by the original and the member.
    points: FxHashMap<(PointId, ThreadId), PointId>,
    commands: FxHashMap<(CommandId, ThreadId), CommandId>,
    bounds: FxHashMap<(usize, ThreadId), usize>,
}

type Unrolling<T> = Result<T, Diagnostic>;

impl Extent {
    /// For following executions.
    pub const EXECUTIONS: Extent = Extent {
        window: 16,
        has_margin: false,
    };
}

impl Outline {
    /// The first assumption that `sizes` make false.
    pub fn assumption_against(&self, sizes: &Sizes) -> Option<Expr> {
        let mut assumptions = self.assumptions().into_iter();
        assumptions.find(|assumption| simplify::folded(assumption, sizes) == Expr::Bool(false))
    }

    /// `n = 2, m = 1`.
    pub fn show_sizes(&self, sizes: &Sizes) -> String {
        let each = sizes
            .iter()
            .map(|(id, value)| format!("{} = {value}", self.variables[*id].name));
        Vec::from_iter(each).join(", ")
    }

    /// This outline at `sizes`, which no assumption is against.
    pub fn unroll(&self, sizes: &Sizes, extent: Extent) -> Unrolling<Unrolled> {
        let empty = Outline {
            locations: IdVec::new(),
            variables: IdVec::new(),
            threads: IdVec::new(),
            points: IdVec::new(),
            commands: IdVec::new(),
            exclusions: Vec::new(),
            bounds: Vec::new(),
            ..self.clone()
        };
        let mut unroller = Unroller {
            source: self,
            margin: extent.has_margin.into(),
            terms: 0,
            result: Unrolled {
                outline: empty,
                sizes: sizes.clone(),
                variables: IdVec::new(),
                locations: IdVec::new(),
                members: IdVec::new(),
                cut_short: None,
                inexact_test: None,
                window: -1..extent.window as i64,
                threads: BTreeMap::new(),
                points: FxHashMap::default(),
                commands: FxHashMap::default(),
                bounds: FxHashMap::default(),
            },
        };
        unroller.widen_window();
        unroller.declare_threads()?;
        unroller.declare_elements()?;
        unroller.unroll_text()?;
        Ok(unroller.result)
    }
}

impl Unrolled {
    /// A formula of `source`, from the text of the thread `member` if it stands in one.
    pub fn formula(
        &self,
        source: &Outline,
        formula: &Expr,
        member: Option<ThreadId>,
        bias: Bias,
    ) -> Option<Expr> {
        Expander::new(source, self, member, 0)
            .assertion(formula, bias)
            .ok()
    }

    /// The least integer that is too large to be spelt out where the sizes set no end.
    pub fn window_end(&self) -> i64 {
        self.window.end
    }

    /// The number of a member, or of a single thread.
    pub fn number_of(&self, thread: ThreadId) -> &Int {
        let entry = self.threads.iter().find(|(_, id)| **id == thread);
        &entry.expect("each thread has a number").0[0]
    }

    /// The copy that `member` has of a command.
    pub fn command(&self, command: CommandId, member: ThreadId) -> CommandId {
        self.commands[&(command, member)]
    }

    /// The copy that `member` has of an assertion.
    pub fn assertion(&self, assertion: AssertionRef, member: ThreadId) -> AssertionRef {
        match assertion {
            AssertionRef::At(point) => AssertionRef::At(self.points[&(point, member)]),
            AssertionRef::RaceFree(command) => {
                AssertionRef::RaceFree(self.command(command, member))
            }
            AssertionRef::InBounds(index) => AssertionRef::InBounds(self.bounds[&(index, member)]),
            AssertionRef::Pre | AssertionRef::Post | AssertionRef::False => assertion,
        }
    }
}

struct Unroller<'a> {
    source: &'a Outline,
    margin: i64,
    /// The terms made so far.
    terms: usize,
    result: Unrolled,
}

fn head_of(thread: &Thread) -> Span {
    Span {
        end: thread.span.start,
        ..thread.span
    }
}
