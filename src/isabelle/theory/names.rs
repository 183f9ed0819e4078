//! The user's names as Isabelle names. A name changes only where Isabelle cannot take it.

use super::LIBRARY;
use super::reserved::{DELIMITERS, FILES, THEORIES, contains, is_of_record};
use crate::isabelle::isar::Term;
use crate::outline::{IdVec, LocationId, Outline, Role, ThreadId, VariableId};
use std::collections::BTreeSet;

/// The ending of the theory that holds an outline's program and claims.
pub const STATEMENT: &str = "_Statement";
/// The ending of the theory that holds its rules and obligations.
pub const PROOFS: &str = "_Proofs";
/// The ending of the user's theory, which proves the undecided obligations.
pub const OPEN: &str = "_Open";
/// The ending of the theory through which that one imports the library.
pub const BASE: &str = "_Base";

/// The constants that generated terms mention, and the theory that declares each.
const CONSTANTS: &[(&str, &str)] = &[
    (
        "C11_Memory",
        "wfs value releasing writes_on lastWr visible_writes tst",
    ),
    ("C11_Memory.Cstate", "covered"),
    ("C11_Assertions", "carries visible_from init only_write"),
    ("C11_Syntax", "WrX WrR RdX RdA Upd"),
    ("C11_Update_Syntax", "Faa Cas"),
    ("C11_Sample", "sample"),
    ("RC11_Memory", "wellformed after returned succeeded"),
    ("RC11_Memory.Rstate", "mem"),
    (
        "RC11_Memory.memory_order",
        "Relaxed Acquire Release Acq_Rel Seq_Cst",
    ),
    ("RC11_Memory.viewer", "Own Acq Rel Global Carried"),
    (
        "RC11_Memory.command",
        "Load Store Exchange Add Cas_Strong Cas_Weak Load_Plain Store_Plain Fence Ordered_Fence",
    ),
    (
        "RC11_Assertions",
        "visible reaches latest seen unread unraced",
    ),
    ("RC11_Sample", "rc11_sample"),
    ("HOL", "undefined"),
    ("Product_Type.prod", "fst snd"),
];

/// Those that only the terms of a parametric outline mention.
const FAMILY_CONSTANTS: &[(&str, &str)] = &[
    (
        "OG_Family_Syntax",
        "integers thread location arrays family out_of_bounds",
    ),
    ("OGCert_RC11_Families", "unraced_among"),
];

/// The names of an outline, or of a rule.
#[derive(Default)]
pub struct Names {
    pub locations: IdVec<LocationId, String>,
    /// The number of a thread, or the variable for that of a member.
    pub threads: IdVec<ThreadId, String>,
    pub variables: IdVec<VariableId, String>,
    /// The names that had to change, and what they became.
    pub changed: Vec<(String, String)>,
    /// Under RC11, the locations that are atomic. Terms then come from `RC11_Memory`.
    pub atomic_locations: Option<Vec<LocationId>>,
    /// Only for a parametric outline. Its locations and threads then come from `OG_Family_Syntax`.
    pub parametric: Option<Parametric>,
}

/// What sets some names of a parametric outline apart.
pub struct Parametric {
    /// These are variables of the theorem, and no fields of the state.
    pub constants: Vec<VariableId>,
    pub arrays: Vec<LocationId>,
    pub families: Vec<ThreadId>,
}

impl Names {
    /// The names of an outline.
    pub fn of(outline: &Outline) -> Names {
        Names::with_parameters(outline, outline.is_parametric())
    }

    /// The same, in the terms of a parametric outline if `is_parametric`.
    pub fn with_parameters(outline: &Outline, is_parametric: bool) -> Names {
        let is_field = |name: &str| {
            outline
                .variables
                .iter()
                .any(|variable| variable.name == name)
        };
        let mut changed: Vec<(String, String)> = Vec::new();
        let mut legal = |name: &str| {
            let is_updater = name.strip_suffix("_update").is_some_and(is_field);
            if is_identifier(name, is_parametric) && !is_updater && !is_of_record(name) {
                return name.to_owned();
            }
            let new = primed(name, |new| changed.iter().any(|change| change.1 == new));
            changed.push((name.to_owned(), new.clone()));
            new
        };
        let mut names = Names {
            locations: outline.locations.iter().map(|x| legal(&x.name)).collect(),
            threads: outline
                .threads
                .iter()
                .map(|thread| thread.number.to_string())
                .collect(),
            variables: outline.variables.iter().map(|v| legal(&v.name)).collect(),
            changed,
            atomic_locations: outline.model.is_rc11().then(|| {
                outline
                    .locations
                    .keys()
                    .filter(|x| !outline.locations[*x].is_plain)
                    .collect()
            }),
            parametric: is_parametric.then(|| Parametric {
                constants: outline
                    .variables
                    .keys()
                    .filter(|id| outline.variables[*id].role == Role::Constant)
                    .collect(),
                arrays: outline
                    .locations
                    .keys()
                    .filter(|x| outline.locations[*x].shape.rank() > 0)
                    .collect(),
                families: outline.families().map(|(id, _)| id).collect(),
            }),
        };
        for (id, family) in outline.families() {
            names.threads[id] = names.fresh(&family.index);
        }
        names
    }

    pub fn is_parametric(&self) -> bool {
        self.parametric.is_some()
    }

    /// Whether the record `state` has this variable.
    pub fn is_field(&self, variable: VariableId) -> bool {
        self.parametric
            .as_ref()
            .is_none_or(|own| !own.constants.contains(&variable))
    }

    pub fn is_family(&self, thread: ThreadId) -> bool {
        self.parametric
            .as_ref()
            .is_some_and(|own| own.families.contains(&thread))
    }

    /// The name, the type and the meaning of each abbreviation for a location or an array of them.
    pub fn location_abbreviations(&self) -> impl Iterator<Item = (&str, &'static str, String)> {
        self.locations.iter_enumerated().map(|(x, name)| {
            let (number, location) = (x.index(), self.constant("location").on_one_line());
            match &self.parametric {
                None => (&**name, "L", number.to_string()),
                Some(own) if own.arrays.contains(&x) => {
                    (&**name, "\"V ⇒ L\"", format!("{location} {number}"))
                }
                Some(_) => (&**name, "L", format!("{location} {number} 0")),
            }
        })
    }

    fn library_constants(&self) -> impl Iterator<Item = &'static (&'static str, &'static str)> {
        CONSTANTS
            .iter()
            .chain(FAMILY_CONSTANTS.iter().filter(|_| self.is_parametric()))
    }

    pub fn is_rc11(&self) -> bool {
        self.atomic_locations.is_some()
    }

    /// What starts the names of the library's sample, and of the rules that evaluate it.
    pub fn model_prefix(&self) -> &'static str {
        if self.is_rc11() { "rc11_" } else { "" }
    }

    fn is_taken(&self, name: &str) -> bool {
        self.locations
            .iter()
            .chain(&self.variables)
            .any(|taken| taken == name)
    }

    /// The abbreviation for a location.
    pub fn location(&self, x: LocationId) -> Term {
        Term::atom(&self.locations[x])
    }

    /// A thread's number, or the variable that a rule has for it.
    pub fn thread(&self, t: ThreadId) -> Term {
        Term::atom(&self.threads[t])
    }

    /// A constant of the library, by its full name if one of ours hides it.
    pub fn constant(&self, name: &str) -> Term {
        let mut theories = self.library_constants().filter(|_| self.is_taken(name));
        match theories.find(|(_, constants)| contains(constants, name)) {
            Some((theory, _)) => Term::atom([theory, name].join(".")),
            None => Term::atom(name),
        }
    }

    /// `wanted`, or something like it, for a new constant.
    pub fn fresh(&self, wanted: &str) -> String {
        self.fresh_beside(wanted, |_| false)
    }

    /// The same for a variable, which must not hide those that are bound already.
    pub fn fresh_beside(&self, wanted: &str, is_bound: impl Fn(&str) -> bool) -> String {
        let is_library = |name: &str| {
            self.library_constants()
                .any(|entry| contains(entry.1, name))
        };
        let is_taken = |name: &str| self.is_taken(name) || is_bound(name) || is_library(name);
        if is_identifier(wanted, self.is_parametric()) && !is_taken(wanted) {
            wanted.to_owned()
        } else {
            primed(wanted, is_taken)
        }
    }
}

/// Whether a term can mention `name`.
fn is_identifier(name: &str, is_parametric: bool) -> bool {
    let is_delimiter = contains(DELIMITERS, name) || is_parametric && name == "CHECK";
    !name.starts_with('_') && !name.ends_with('_') && !is_delimiter
}

/// `name` with as many primes as make it new. No name in an outline has a prime.
fn primed(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut new = format!("{}{name}'", if name.starts_with('_') { "u" } else { "" });
    while is_taken(&new) {
        new.push('\'');
    }
    new
}

/// Legal theory names like the `wanted` ones, which differ even where files ignore case.
pub fn theory_names(wanted: &[&str]) -> Vec<String> {
    let mut taken: BTreeSet<String> = BTreeSet::new();
    let name = |wanted: &&str| {
        let legal = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        let mut stem: String = wanted.chars().map(legal).take(100).collect();
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert_str(0, "Outline_");
        }
        stem.truncate(stem.trim_end_matches('_').len());
        let mut name = stem.clone();
        for suffix in 2.. {
            let endings = ["", STATEMENT, PROOFS, OPEN, BASE];
            let files = endings.map(|ending| [&name, ending].concat().to_lowercase());
            let is_library = LIBRARY
                .iter()
                .any(|(file, _)| *file == format!("{name}.thy"));
            let is_reserved = is_library || contains(THEORIES, &name) || contains(FILES, &files[0]);
            if !is_reserved && !files.iter().any(|file| taken.contains(file)) {
                taken.extend(files);
                break;
            }
            name = format!("{stem}_{suffix}");
        }
        name
    };
    wanted.iter().map(name).collect()
}
