//! How an outline differs from the theory that it was read from.
//!
//! A certificate is about the outline, so its reader has to know each difference.

use super::Triple;
use super::scope::{GlobalId, Globals, Origin, Sort};
use crate::syntax::tree::Storage;

/// One sentence for each kind of difference.
pub fn changes(
    globals: &Globals,
    storages: &[(GlobalId, Storage)],
    triple: &Triple,
) -> Vec<String> {
    let mut changes = Vec::new();
    if globals.memory().is_some() {
        changes.extend(added_wfs(globals, triple));
    }
    let mut list =
        |least: usize, what: &str, select: &dyn Fn(GlobalId, Storage) -> Option<String>| {
            let names: Vec<String> = storages
                .iter()
                .filter_map(|(id, s)| select(*id, *s))
                .collect();
            if names.len() >= least {
                changes.push(format!("{what}: {}", names.join(", ")));
            }
        };
    let is_length = |id: GlobalId| matches!(globals.all[id].origin, Origin::Length);
    let name = |id: GlobalId| format!("`{}`", globals.all[id].written);
    // Locations that the theory defines as numerals are distinct there too.
    let mut locations = globals
        .all
        .iter()
        .filter(|global| global.sort == Sort::Location);
    if locations.any(|location| matches!(location.origin, Origin::Constant)) {
        list(2, "these locations are taken to be distinct", &|id, _| {
            (globals.all[id].sort == Sort::Location).then(|| name(id))
        });
    }
    let naturals = match globals.memory() {
        Some(_) => "`nat` is read as `int`",
        None => "`nat` is read as `int`, and asserted not to be negative",
    };
    list(1, naturals, &|id, _| {
        (globals.all[id].sort == Sort::Nat && !is_length(id)).then(|| name(id))
    });
    list(
        1,
        "these free variables are taken for constants, of the type that the other numbers have",
        &|id, _| matches!(globals.all[id].origin, Origin::Free).then(|| name(id)),
    );
    list(
        1,
        "these lists are arrays of a constant length, which no command may index beyond",
        &|id, _| is_length(id).then(|| name(id)),
    );
    list(1, "renamed", &|id, _| {
        let global = &globals.all[id];
        (global.name != global.written && !is_length(id))
            .then(|| format!("{} to `{}`", name(id), global.name))
    });
    let ghosts = "these fields are taken for ghosts, which the statement leaves out";
    list(1, ghosts, &|id, storage| {
        let is_marked = matches!(globals.all[id].origin, Origin::Field(Some("aux")));
        (storage == Storage::Aux && !is_marked).then(|| name(id))
    });
    if globals.is_rc11 {
        changes.push("the start has had no race, and a plain location is `unread` just if it has an initial value".into());
    }
    if !triple.start.is_empty() {
        changes.push("the assignments before `COBEGIN` are added to the precondition".into());
    }
    if triple.components.iter().any(|one| one.family.is_some()) {
        changes.push("a `SCHEME` is taken to have at least one member".into());
    }
    if !triple.assumptions.is_empty() {
        changes.push("the lemma's assumptions are added to the precondition".into());
    }
    changes
}

/// Says so if `wfs` is added anywhere. An outline always implies it.
fn added_wfs(globals: &Globals, triple: &Triple) -> Option<String> {
    let wfs = if globals.is_rc11 { "wellformed" } else { "wfs" };
    // A definition sees only earlier names, so one pass finds all that mention `wfs`.
    let mut mentions_wfs: Vec<bool> = Vec::new();
    let says_wfs = |word: &str, known: &[bool]| match globals.find(word) {
        Some(id) => known.get(id) == Some(&true),
        None => word.rsplit('.').next() == Some(wfs),
    };
    for global in &globals.all {
        let equation = match global.origin {
            Origin::Definition(equation) => equation.text,
            Origin::Field(_) | Origin::Constant | Origin::Free | Origin::Length => "",
        };
        let mut words = equation.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        mentions_wfs.push(words.any(|word| says_wfs(word, &mentions_wfs)));
    }
    let lacks_wfs = |tokens: &[&str]| !tokens.iter().any(|word| says_wfs(word, &mentions_wfs));
    let assertions = triple.components.iter().flat_map(|one| &one.assertions);
    let lacking = assertions.filter(|tokens| lacks_wfs(tokens)).count();
    let places = match (lacks_wfs(&triple.pre_tokens), lacking) {
        (false, 0) => return None,
        (true, 0) => "the precondition".into(),
        (false, _) => format!("{lacking} of the assertions"),
        (true, _) => format!("the precondition and {lacking} of the assertions"),
    };
    Some(format!("`{wfs}` is added to {places}"))
}
