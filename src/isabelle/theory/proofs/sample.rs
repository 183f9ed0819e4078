//! A concrete state as terms of `C11_Sample`.

use super::super::formula::{numeral, truth_value};
use super::super::names::Names;
use crate::isabelle::isar::Term;
use crate::memory::{Memory, Occurrence, Value, View};
use crate::outline::LocationId;

/// A value, with its type.
pub fn value(value: &Value) -> Term {
    match value {
        Value::Int(number) => numeral(number).with_type("V"),
        Value::Bool(truth) => truth_value(*truth),
    }
}

/// A memory whose next access does what `next` did.
///
/// The write at position `k` gets timestamp `2k`, which leaves the odd numbers for a new one. The
/// lists leave out what `sample` assumes anyway: first writes, zeros, and views of first writes.
pub fn memory(memory: &Memory, next: Option<&Occurrence>, names: &Names) -> Term {
    let timestamp = |time: usize| Term::atom(time.to_string());
    let write = |x: LocationId, position| Term::pair(names.location(x), timestamp(2 * position));
    let entries = |owner: &Term, view: &View, own: Option<LocationId>| -> Vec<Term> {
        let positions = view.keys().map(|y| (y, memory.position(view, y)));
        let moved = positions.filter(|(y, position)| *position > 0 && Some(*y) != own);
        let key = |y| Term::pair(owner.clone(), names.location(y));
        let entry = |(y, position): (_, usize)| Term::pair(key(y), timestamp(2 * position));
        moved.map(entry).collect()
    };
    let (mut later, mut values, mut releasing) = (Vec::new(), Vec::new(), Vec::new());
    let (mut covered, mut seen, mut carried) = (Vec::new(), Vec::new(), Vec::new());
    for (x, writes) in memory.writes.iter_enumerated() {
        for (position, contents) in writes.iter().enumerate() {
            let name = write(x, position);
            later.extend((position > 0).then(|| name.clone()));
            if !contents.value.is_zero() {
                values.push(Term::pair(name.clone(), numeral(&contents.value)));
            }
            releasing.extend(contents.releasing.then(|| name.clone()));
            covered.extend(contents.covered.then(|| name.clone()));
            carried.extend(entries(&name, &contents.view, Some(x)));
        }
    }
    for (thread, view) in memory.views.iter_enumerated() {
        seen.extend(entries(&names.thread(thread), view, None));
    }
    let choice = match next {
        Some(Occurrence {
            event, position, ..
        }) => Term::pair(
            write(event.location(), *position),
            timestamp(2 * position + 1),
        ),
        None => names.constant("undefined"),
    };
    let lists = [later, values, releasing, covered, seen, carried].map(Term::list);
    names
        .constant("sample")
        .apply(lists.into_iter().chain([choice]))
}
