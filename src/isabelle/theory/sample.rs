//! A concrete state as a term of `C11_Sample`.

use super::names::Names;
use crate::memory::{Memory, Occurrence, Value, View};
use crate::outline::LocationId;

/// A value, as an argument.
pub fn value(value: &Value) -> String {
    match value {
        Value::Int(number) => format!("({number} :: V)"),
        Value::Bool(true) => "True".to_owned(),
        Value::Bool(false) => "False".to_owned(),
    }
}

/// A memory whose next access does what `event` did.
///
/// The write at position `k` gets timestamp `2k`, which leaves the odd numbers for a new one.
pub fn memory(memory: &Memory, event: Option<&Occurrence>, names: &Names) -> String {
    let write =
        |x: LocationId, position: usize| format!("({}, {})", names.locations[x], 2 * position);
    let entries = |owner: &str, view: &View, own: Option<LocationId>| -> Vec<String> {
        let positions = view.keys().map(|y| (y, memory.position(view, y)));
        let positions = positions.filter(|(y, position)| *position > 0 && Some(*y) != own);
        positions
            .map(|(y, k)| format!("(({owner}, {}), {})", names.locations[y], 2 * k))
            .collect()
    };
    let [
        mut later,
        mut values,
        mut releasing,
        mut covered,
        mut seen,
        mut carried,
    ] = [const { Vec::new() }; 6];
    for (x, writes) in memory.writes.iter_enumerated() {
        for (position, contents) in writes.iter().enumerate() {
            let name = write(x, position);
            later.extend((position > 0).then(|| name.clone()));
            values.extend(
                (!contents.value.is_zero()).then(|| format!("({name}, {})", contents.value)),
            );
            releasing.extend(contents.releasing.then(|| name.clone()));
            covered.extend(contents.covered.then(|| name.clone()));
            carried.extend(entries(&name, &contents.view, Some(x)));
        }
    }
    for (thread, view) in names.threads.iter().zip(&memory.views) {
        seen.extend(entries(thread, view, None));
    }
    let lists =
        [later, values, releasing, covered, seen, carried].map(|l| format!("[{}]", l.join(", ")));
    let choice = match event {
        Some(event) => format!(
            "({}, {})",
            write(event.event.location(), event.position),
            2 * event.position + 1
        ),
        None => names.constant("undefined"),
    };
    format!("{} {} {choice}", names.constant("sample"), lists.join(" "))
}
