//! A concrete state as terms of `C11_Sample` or `RC11_Sample`.

use super::super::formula::{Scope, numeral, truth_value};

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
pub fn memory(memory: &Memory, next: Option<&Occurrence>, scope: &Scope) -> Term {
    let names = scope.names;
    let timestamp = |time: usize| Term::atom(time.to_string());
    let write = |x: LocationId, position| Term::pair(names.location(x), timestamp(2 * position));
    let entries = |owner: &Term, view: &View, own: Option<LocationId>| -> Vec<Term> {
        let positions = view.writes.keys().map(|y| (y, memory.position(view, y)));
        let moved = positions.filter(|(y, position)| *position > 0 && Some(*y) != own);
        let key = |y| Term::pair(owner.clone(), names.location(y));
        let entry = |(y, position): (_, usize)| Term::pair(key(y), timestamp(2 * position));
        moved.map(entry).collect()
    };
    let (mut later, mut values, mut releasing) = (Vec::new(), Vec::new(), Vec::new());
    let (mut covered, mut seen, mut carried) = (Vec::new(), Vec::new(), Vec::new());
    let mut unseen = Vec::new();
    let mut note_unseen = |owner: &Term, view: &View| {
        let read = |(d, t): &(_, _)| {
            Term::pair(
                owner.clone(),
                Term::pair(names.location(*d), names.thread(*t)),
            )
        };
        unseen.extend(view.unseen.iter().map(read));
    };
    for (x, writes) in memory.writes.iter_enumerated() {
        for (position, contents) in writes.iter().enumerate() {
            let name = write(x, position);
            later.extend((position > 0).then(|| name.clone()));
            if !contents.value.is_zero() {
                values.push(Term::pair(name.clone(), numeral(&contents.value)));
            }
            releasing.extend(contents.releasing.then(|| name.clone()));
            covered.extend(contents.covered.then(|| name.clone()));
            let owner = if names.is_rc11() {
                names.constant("Carried").apply([name])
            } else {
                name
            };
            note_unseen(&owner, &contents.view);
            carried.extend(entries(&owner, &contents.view, Some(x)));
        }
    }
    for (name, view) in memory.named_views() {
        let owner = match name.owner() {
            Some(thread) if !names.is_rc11() => names.thread(thread),
            _ => scope.viewer(name),
        };
        note_unseen(&owner, view);
        seen.extend(entries(&owner, view, None));
    }
    let choice = next.and_then(|Occurrence { event, position }| {
        // Under RC11 a timestamp that does not fit makes a weak compare-and-swap fail.
        let fits = !names.is_rc11() || event.value_written().is_some();
        Some(Term::pair(
            write(event.location()?, *position),
            timestamp(2 * position + usize::from(fits)),
        ))
    });
    let views = if names.is_rc11() {
        [[seen, carried].concat(), unseen]
    } else {
        [seen, carried]
    };
    let lists = [later, values, releasing, covered]
        .into_iter()
        .chain(views)
        .map(Term::list);
    let choice = choice.unwrap_or_else(|| names.constant("undefined"));
    names
        .constant(&[names.model_prefix(), "sample"].concat())
        .apply(lists.chain([choice]))
}
