//! The facts that a proof rests on.

use super::Prenex;
use crate::certificate::Instance;
use crate::decide::Side;
use crate::outline::{Expr, Fold, IdVec, LocationId, ThreadId, VariableId};

#[derive(Clone, Debug)]
pub enum Fact {
    /// An axiom at these arguments, about the memory on one side.
    Axiom(Axiom, Side, Vec<Argument>),
    /// That this variable is the witness that its [`Meaning`](super::Meaning) says.
    Witness(VariableId),
    Prenex(Box<Prenex>, Side),
    Rule(Box<RuleInstance>),
}

/// Each is a lemma of `theories/OG_Integers.thy`, with the same comparisons spelt the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axiom {
    /// The body of a quantifier at one integer.
    Instance {
        fold: Fold,
        has_range: bool,
    },
    /// Equal arguments give equal results.
    Congruence,
    /// An element of an array of which one element is replaced.
    Stored,
    EmptySum,
    /// Two sums whose terms differ at one index at most.
    ChangedTerm,
    /// Two sums over one range, of which one has the greater terms.
    GreaterTerms,
    /// Two sums of the same terms, of which one has a term more at the end.
    LastTerm,
    FirstTerm,
    /// A range in two parts.
    SplitSum,
    /// A bound on every term bounds the sum, of which up to two terms are split off.
    BoundedTerms {
        is_lower: bool,
        split_off: usize,
    },
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    /// A function, as a body in which `Expr::Bound(0)` is the parameter.
    Function(Expr),
}

/// A rule of `certificate` at locations and threads that indices select.
#[derive(Clone, Debug)]
pub struct RuleInstance {
    pub instance: Instance,
    /// For each location that `instance` names, the location or the array and index.
    pub locations: IdVec<LocationId, (LocationId, Option<Expr>)>,
    /// For each thread that it names, its number.
    pub threads: IdVec<ThreadId, Expr>,
}
