//! The registers and places of all strands, and the instructions that make no event.

use super::arithmetic::Operator;
use super::execution::Execution;
use super::program::{Instruction, Loop, Place, Program, Register};
use super::relation::Set;
use crate::span::Span;

/// How far a strand has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// The index of its next instruction.
    At(usize),
    /// It has ended, or has not been forked.
    Idle,
    /// It has made a round of a loop that changed nothing, and is followed no further.
    Spinning,
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub status: Status,
    /// What its next event is sequenced after.
    pub predecessors: Set,
    /// Its next read has passed over the writes before this event, to wait for a newer one.
    pub oldest_source: usize,
}

#[derive(Clone)]
pub struct Machine {
    pub registers: Vec<i64>,
    pub strands: Vec<Progress>,
    /// The first operation so far whose result does not fit in 32 bits.
    pub overflow: Option<Span>,
}

/// An operation that C leaves undefined.
#[derive(Clone, Copy, Debug)]
pub struct Undefined {
    /// What the execution does, such as "divides by zero".
    pub what: &'static str,
    pub span: Span,
}

/// Why a strand cannot be run to its next event.
pub enum Interruption {
    Undefined(Undefined),
    OutOfRounds,
}

impl Machine {
    pub fn start(program: &Program) -> Machine {
        let progress = |is_operand| Progress {
            status: if is_operand {
                Status::Idle
            } else {
                Status::At(0)
            },
            predecessors: 0,
            oldest_source: 0,
        };
        Machine {
            registers: program.registers.clone(),
            strands: program
                .strands
                .iter()
                .map(|strand| progress(strand.is_operand))
                .collect(),
            overflow: None,
        }
    }

    pub fn value(&self, place: Place, execution: &Execution) -> i64 {
        match place {
            Place::Register(register) => self.registers[register.0],
            Place::Location(x) => execution.last_value(x),
        }
    }

    pub fn compute(
        &mut self,
        program: &Program,
        (operator, left, right): (Operator, i64, Register),
        span: Span,
    ) -> Result<i64, Undefined> {
        let exact = operator.apply(left, self.registers[right.0], program.width);
        let exact = exact.map_err(|what| Undefined { what, span })?;
        if i32::try_from(exact).is_err() {
            self.overflow.get_or_insert(span);
        }
        Ok(program.width.wrap(exact))
    }

    /// Runs each strand until it ends, waits or is about to make an event. Each round of a loop
    /// takes one of `rounds_left`.
    pub fn run_silently(
        &mut self,
        program: &Program,
        execution: &Execution,
        rounds_left: &mut usize,
    ) -> Result<(), Interruption> {
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for strand in 0..self.strands.len() {
                while let Status::At(at) = self.strands[strand].status
                    && let Some(next) = self.step(program, execution, (strand, at), rounds_left)?
                {
                    (self.strands[strand].status, has_moved) = (next, true);
                }
            }
        }
        Ok(())
    }

    /// The status of the strand after one instruction, unless that must wait or makes an event.
    fn step(
        &mut self,
        program: &Program,
        execution: &Execution,
        (strand, at): (usize, usize),
        rounds_left: &mut usize,
    ) -> Result<Option<Status>, Interruption> {
        let Some(&(instruction, span)) = program.strands[strand].code.get(at) else {
            return Ok(Some(Status::Idle));
        };
        match instruction {
            Instruction::Compute {
                target,
                operator,
                left,
                right,
            } => {
                let result = self.compute(program, (operator, self.registers[left.0], right), span);
                self.registers[target.0] = result.map_err(Interruption::Undefined)?;
            }
            Instruction::JumpIfZero { test, to } if self.registers[test.0] == 0 => {
                return Ok(Some(Status::At(to)));
            }
            Instruction::JumpIfZero { .. } => {}
            Instruction::Fork(operands) => {
                for operand in operands {
                    self.strands[operand] = Progress {
                        status: Status::At(0),
                        ..self.strands[strand]
                    };
                }
            }
            Instruction::Join(operands) => {
                let [left, right] = operands.map(|operand| self.strands[operand]);
                if left.status != Status::Idle || right.status != Status::Idle {
                    return Ok(None);
                }
                self.strands[strand].predecessors = left.predecessors | right.predecessors;
            }
            Instruction::StartRound(index, first_event) => {
                *rounds_left = rounds_left
                    .checked_sub(1)
                    .ok_or(Interruption::OutOfRounds)?;
                self.registers[first_event.0] = execution.events.len() as i64;
                for &(place, copy) in &program.loops[index].watched {
                    self.registers[copy.0] = self.value(place, execution);
                }
            }
            Instruction::EndRound(index, first_event) => {
                let round = (
                    program.strands[strand].thread,
                    self.registers[first_event.0] as usize,
                );
                if self.changed_nothing(&program.loops[index], round, execution) {
                    return Ok(Some(Status::Spinning));
                }
            }
            Instruction::Fence(_)
            | Instruction::Load { .. }
            | Instruction::Store { .. }
            | Instruction::Update { .. }
            | Instruction::CompareExchange { .. } => return Ok(None),
        }
        Ok(Some(Status::At(at + 1)))
    }

    /// Whether the round of `thread` that began at `first_event` left its own values as they were,
    /// and wrote to shared locations only by updates that put back what they read.
    ///
    /// Deleting such a round from a consistent execution, and letting the readers of its writes read
    /// the write before, leaves a consistent one with the same outcome and no more happens-before.
    /// So nothing that follows the round need be tried. Its own accesses may race, so it is kept.
    fn changed_nothing(
        &self,
        watch: &Loop,
        (thread, first_event): (usize, usize),
        execution: &Execution,
    ) -> bool {
        let is_kept = |&(place, copy): &(Place, Register)| {
            self.value(place, execution) == self.registers[copy.0]
        };
        let own = execution.events[first_event..]
            .iter()
            .filter(|event| event.thread == Some(thread));
        let mut shared_writes = own.filter(|event| {
            event.written.is_some() && event.location.is_some_and(|x| watch.shared.contains(&x))
        });
        watch.watched.iter().all(is_kept)
            && shared_writes
                .all(|event| event.written == event.source.map(|w| execution.value_of(w)))
    }
}
