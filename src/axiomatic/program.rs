//! The programs whose executions are enumerated: C, flattened to instructions on registers.

use super::arithmetic::{Operator, Width};
use super::execution::Mode;
use super::relation::{Set, singleton};
use crate::span::Span;
use smol_str::SmolStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location(pub usize);

/// A variable of a thread, a temporary, or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register(pub usize);

/// Something with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Register(Register),
    /// It stands for the value of its last write.
    Location(Location),
}

#[derive(Debug, Default)]
pub struct Program {
    /// The name and initial value of each location.
    pub locations: Vec<(SmolStr, i64)>,
    /// The initial value of each register.
    pub registers: Vec<i64>,
    pub strands: Vec<Strand>,
    pub loops: Vec<Loop>,
    pub width: Width,
}

/// Instructions that are sequenced one after the other: a thread's body, or an operand whose
/// accesses are unsequenced with those of the other operand.
#[derive(Debug)]
pub struct Strand {
    pub thread: usize,
    /// An operand runs only when it is forked.
    pub is_operand: bool,
    pub code: Vec<(Instruction, Span)>,
}

/// What tells whether a round of a loop has changed anything.
#[derive(Debug, Default)]
pub struct Loop {
    /// The thread's variables and the locations that it alone uses, each with a register that
    /// keeps its value from the start of the round.
    pub watched: Vec<(Place, Register)>,
    /// The locations that other threads may use too.
    pub shared: Vec<Location>,
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Compute {
        target: Register,
        operator: Operator,
        left: Register,
        right: Register,
    },
    /// Goes on at `to` if the register is zero. Past the last instruction a strand ends.
    JumpIfZero {
        test: Register,
        to: usize,
    },
    /// Starts two operands.
    Fork([usize; 2]),
    /// Waits for them.
    Join([usize; 2]),
    /// Starts a round of a loop. The register keeps the number of events so far.
    StartRound(usize, Register),
    EndRound(usize, Register),
    Fence(Mode),
    Load {
        target: Register,
        location: Location,
        mode: Mode,
    },
    Store {
        location: Location,
        value: Register,
        mode: Mode,
    },
    /// Reads into `target`, and writes that value combined with `operand`.
    Update {
        target: Register,
        location: Location,
        operator: Operator,
        operand: Register,
        mode: Mode,
    },
    /// Reads into `target`, and sets `succeeded` to 1 if it wrote and to 0 if not.
    CompareExchange {
        target: Register,
        succeeded: Register,
        location: Location,
        expected: Register,
        desired: Register,
        success: Mode,
        failure: Mode,
        is_weak: bool,
    },
}

impl Program {
    /// For each strand and each place in it, the locations that it may yet write from there.
    pub(super) fn future_writes(&self) -> Vec<Vec<Set>> {
        let empty = |strand: &Strand| vec![0; strand.code.len() + 1];
        let mut future: Vec<Vec<Set>> = self.strands.iter().map(empty).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, strand) in self.strands.iter().enumerate().rev() {
                for (at, (instruction, _)) in strand.code.iter().enumerate().rev() {
                    let own = match *instruction {
                        Instruction::Store { location, .. }
                        | Instruction::Update { location, .. }
                        | Instruction::CompareExchange { location, .. } => singleton(location.0),
                        Instruction::JumpIfZero { to, .. } => future[index][to],
                        Instruction::Fork([left, right]) => future[left][0] | future[right][0],
                        Instruction::Compute { .. }
                        | Instruction::Join(_)
                        | Instruction::StartRound(..)
                        | Instruction::EndRound(..)
                        | Instruction::Fence(_)
                        | Instruction::Load { .. } => 0,
                    };
                    let all = own | future[index][at + 1];
                    has_grown |= std::mem::replace(&mut future[index][at], all) != all;
                }
            }
        }
        future
    }
}
