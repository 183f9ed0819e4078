//! The table of built-in functions, such as `val(w)`. An abbreviation of the same name hides one.

/// What an argument stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Write,
    View,
    Location,
    Thread,
}

/// A function that an assertion may call without defining it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Value,
    Releasing,
    Covered,
    Last,
    Visible,
    Before,
    AcquireView,
    ReleaseView,
    Latest,
    Seen,
    Owns,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    /// A sentence for people, in which `{k}` is argument `k`.
    pub meaning: &'static str,
}

impl Function {
    pub const ALL: [Function; 11] = [
        Function::Value,
        Function::Releasing,
        Function::Covered,
        Function::Last,
        Function::Visible,
        Function::Before,
        Function::AcquireView,
        Function::ReleaseView,
        Function::Latest,
        Function::Seen,
        Function::Owns,
    ];

    /// The function that is called `name`.
    pub fn named(name: &str) -> Option<Function> {
        Function::ALL
            .into_iter()
            .find(|function| function.signature().name == name)
    }

    /// Whether only `model rc11` has it.
    pub fn needs_rc11(self) -> bool {
        self.signature().parameters[0] != Parameter::Write
    }

    /// This function's row of the table.
    pub fn signature(self) -> Signature {
        use Parameter::{Location, Thread, View, Write};
        let (name, parameters, meaning): (_, &[Parameter], _) = match self {
            Function::Value => ("val", &[Write], "the value of the write {0}"),
            Function::Releasing => (
                "releasing",
                &[Write],
                "the write {0} releases, so an acquiring read of it takes on its view",
            ),
            Function::Covered => (
                "covered",
                &[Write],
                "an update has read the write {0}, so no write can come right after it",
            ),
            Function::Last => ("last", &[Write], "{0} is the last write to its location"),
            Function::Visible => (
                "visible",
                &[Write, View],
                "the write {0} may still be read from the view of {1}",
            ),
            Function::AcquireView => (
                "acq",
                &[Thread],
                "the view that an acquiring fence would give thread {0}",
            ),
            Function::ReleaseView => (
                "rel",
                &[Thread],
                "the view of thread {0} at its last releasing fence",
            ),
            Function::Latest => (
                "latest",
                &[View, Location],
                "the view {0} is at the last write to {1}",
            ),
            Function::Seen => (
                "seen",
                &[View, Location, Thread],
                "the view {0} has seen all reads of {1} by thread {2}",
            ),
            Function::Owns => (
                "owns",
                &[View, Location],
                "the view {0} is at the last write to {1}, and has seen all its reads",
            ),
            Function::Before => (
                "before",
                &[Write, Write],
                "the write {0} comes before the write {1}",
            ),
        };
        Signature {
            name,
            parameters,
            meaning,
        }
    }
}
