//! Registers with no start value that nothing reads, and that a thread may end without assigning.
//!
//! Their start cannot change an execution, so the search starts them at a mark and shows that as unset.

use super::focus::Focus;
use super::start::open_observables;
use super::{Observable, Trace};
use crate::memory::Value;
use crate::outline::{AssertionRef, Expr, Footprint, Int, Outline, Role, Type};
use std::sync::LazyLock;

/// Longer than any numeral, so that only a search made to compute it would meet it.
static MARK: LazyLock<Int> = LazyLock::new(|| Int::from(11).pow(1000));

/// Whether a value of an outcome stands for whatever its register held at the start.
pub fn is_unset(value: &Value) -> bool {
    matches!(value, Value::Int(value) if *value == *MARK)
}

/// The value in the same execution from a start where those registers are 0.
pub fn zero_if_unset(value: &Value) -> Value {
    match is_unset(value) {
        true => Value::Int(Int::ZERO),
        false => value.clone(),
    }
}

/// The outline with the mark as the start of each such register, if it has any.
pub(super) fn with_marks(outline: &Outline, observables: &[Observable]) -> Option<Outline> {
    let open = |observables| open_observables(outline, &Focus::on_claims(outline, observables));
    let mut unread = open(observables);
    if unread.is_empty() {
        return None;
    }
    let (read, in_pre) = (
        open(&[]),
        Footprint::of_formula(&outline.formula(AssertionRef::Pre)).used,
    );
    unread.retain(|one| !read.contains(one));
    let mut marked = None;
    for observable in unread {
        if let Observable::Variable(id) = observable
            && outline.variables[id].ty == Type::Int
            && outline.variables[id].role != Role::Constant
            && !in_pre.contains(&id)
        {
            marked.get_or_insert_with(|| outline.clone()).variables[id].initial =
                Some(Expr::Int(MARK.clone()));
        }
    }
    marked
}

/// The same execution from a start where those registers are 0.
pub(super) fn without_marks(mut trace: Trace) -> Trace {
    let states = [&mut trace.start]
        .into_iter()
        .chain(trace.steps.iter_mut().map(|step| &mut step.after));
    for value in states.flat_map(|state| &mut state.values) {
        *value = zero_if_unset(value);
    }
    trace
}
