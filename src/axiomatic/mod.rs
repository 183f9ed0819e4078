//! RC11 by its axioms: execution graphs, the conditions on them, and all graphs of a program.
//!
//! It shares no semantics with `memory` and `explore`, so each is a check on the other.

mod arithmetic;
mod axioms;
mod enumerate;
mod execution;
mod machine;
mod program;
mod relation;

pub use arithmetic::{Operator, Width};
pub use axioms::{Model, Race};
pub use enumerate::{Enumeration, Limit, Query, enumerate};
pub use execution::{Execution, Mode};
pub use program::{Instruction, Location, Loop, Place, Program, Register, Strand};

pub use relation::CAPACITY;
