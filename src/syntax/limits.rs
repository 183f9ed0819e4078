//! The limits on input. Each is far above real use and keeps time, memory and the stack bounded.

use crate::diagnostic::Diagnostic;
use crate::span::Span;

/// A greatest allowed amount of something.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    name: &'static str,
    unit: &'static str,
}

const fn limit(name: &'static str, most: usize, unit: &'static str) -> Limit {
    Limit { most, name, unit }
}

pub const FILE_SIZE: Limit = limit("file size", 4 << 20, "bytes");
pub const NESTING: Limit = limit("nesting", 1000, "levels");
pub const NUMERAL: Limit = limit("numerals", 1000, "digits");
pub const DEGREE: Limit = limit("products", 64, "variables multiplied in one step or term");
pub const NAMES: Limit = limit("declarations", 10_000, "names");
pub const LOCATIONS: Limit = limit("locations", 256, "weak-memory locations");
pub const PARAMETERS: Limit = limit("parameters", 64, "parameters");
pub const THREADS: Limit = limit("threads", 128, "threads");
pub const OBLIGATIONS: Limit = limit("obligations", 500_000, "obligations");
pub const WORK: Limit = limit("the total size of the obligations", 100_000_000, "terms");
pub const EXPANSION: Limit = limit("expansion", 1_000_000, "terms");
pub const ELEMENTS: Limit = limit("unrolling", 10_000, "variables and elements at one size");
pub const OUTLINES: Limit = limit("one theory", 64, "outlines");
pub const DO_NESTING: Limit = limit("nested `do` loops", 8, "levels");
pub const PATHS: Limit = limit("paths through one block", 256, "paths");

/// The most errors that are reported for one file.
pub const ERRORS: usize = 50;

impl Limit {
    /// The error for input that goes past this limit at `span`.
    pub fn exceeded(self, span: Span) -> Diagnostic {
        let Limit { most, name, unit } = self;
        Diagnostic::error(span, format!("the limit on {name} is exceeded"))
            .help(format!("the limit is {most} {unit}"))
    }
}

/// The stack of every thread that walks an expression. The nesting limit keeps well inside it.
pub const STACK: usize = 256 << 20;
