//! Every consistent execution of a program, each once.
//!
//! `sb ∪ rf` is acyclic, so an execution can be built one event at a time, each after its
//! predecessors and its source. Of the orders that allow this, the search follows the one that
//! always takes the first strand that can move. A read may therefore pass over the writes so far,
//! and wait for a newer one.
//!
//! Each such prefix of a consistent execution is consistent, so one that is not is dropped.

use super::axioms::{Model, Race, Relations, first_race};
use super::execution::{Event, Execution, Mode};
use super::machine::{Interruption, Machine, Progress, Status, Undefined};
use super::program::{Instruction, Location, Place, Program};
use super::relation::{CAPACITY, Set, contains, singleton};
use crate::span::Span;
use rustc_hash::FxHashSet;

type OutcomeTest<'a> = &'a dyn Fn(&[i64]) -> bool;

/// What to look for, and for how long.
pub struct Query<'a> {
    pub model: Model,
    /// The final values that make up an outcome.
    pub observed: &'a [Place],
    /// Executions whose outcome misses this are ignored, and so are their races.
    pub filter: Option<OutcomeTest<'a>>,
    /// An execution whose outcome meets this is kept. With no test, nor is a sample.
    pub is_witness: Option<OutcomeTest<'a>>,
    /// The most prefixes of executions to visit, and the most rounds of loops to run.
    pub max_states: usize,
    pub max_bytes: usize,
    /// Called now and then with what has been found.
    pub on_progress: &'a mut dyn FnMut(&Enumeration),
}

/// What ended a search early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States,
    Memory,
    /// An execution has more than this many events, counting an initial write for each location.
    Events(usize),
}

#[derive(Default)]
pub struct Enumeration {
    pub outcomes: FxHashSet<Box<[i64]>>,
    /// The first execution with a race.
    pub race: Option<(Execution, Race)>,
    pub witness: Option<Execution>,
    /// The first execution that ends.
    pub sample: Option<Execution>,
    /// An operation whose result does not fit in 32 bits.
    pub overflow: Option<Span>,
    /// The search ends at the first of these that it meets.
    pub undefined: Option<Undefined>,
    pub limit: Option<Limit>,
    pub states: usize,
    /// The memory that the outcomes take.
    pub bytes: usize,
}

/// The search has ended early, and the enumeration says why.
struct Stopped;

struct Search<'a, 'q> {
    program: &'a Program,
    query: Query<'q>,
    future_writes: Vec<Vec<Set>>,
    execution: Execution,
    rounds_left: usize,
    found: Enumeration,
}

/// A strand that is about to make an event.
#[derive(Clone, Copy)]
struct Turn {
    strand: usize,
    at: usize,
}

/// One way to make that event.
struct Choice {
    /// The location, and the position there of the write that it reads or follows.
    write: Option<(Location, usize)>,
    mode: Mode,
    reads: bool,
    written: Option<i64>,
}

const STATES_BETWEEN_REPORTS: usize = 1 << 12;

pub fn enumerate(program: &Program, query: Query) -> Enumeration {
    if program.locations.len() > CAPACITY {
        return Enumeration {
            limit: Some(Limit::Events(CAPACITY)),
            ..Enumeration::default()
        };
    }
    let mut search = Search {
        program,
        rounds_left: query.max_states,
        query,
        future_writes: program.future_writes(),
        execution: Execution::start(program.locations.iter().map(|(_, value)| *value)),
        found: Enumeration::default(),
    };
    _ = search.extend(Machine::start(program));
    search.found
}

impl Search<'_, '_> {
    /// Visits the executions that continue the current one.
    fn extend(&mut self, mut machine: Machine) -> Result<(), Stopped> {
        self.count_state()?;
        let ran = machine.run_silently(self.program, &self.execution, &mut self.rounds_left);
        self.found.overflow = self.found.overflow.or(machine.overflow);
        match ran {
            Ok(()) => {}
            Err(Interruption::OutOfRounds) => return Err(self.stop_at(Limit::States)),
            Err(Interruption::Undefined(undefined)) => return Err(self.fail(undefined)),
        }
        let mut is_maximal = true;
        for strand in 0..machine.strands.len() {
            let Status::At(at) = machine.strands[strand].status else {
                continue;
            };
            let turn = Turn { strand, at };
            match self.program.strands[strand].code[at].0 {
                Instruction::Fence(mode) => {
                    let choice = Choice {
                        write: None,
                        mode,
                        reads: false,
                        written: None,
                    };
                    return self.make_event(machine, turn, choice);
                }
                Instruction::Store {
                    location,
                    value,
                    mode,
                } => {
                    let written = Some(machine.registers[value.0]);
                    let choice = |position| Choice {
                        write: Some((location, position)),
                        mode,
                        reads: false,
                        written,
                    };
                    let (first, last) = self.visible_positions(&machine.strands[strand], location);
                    for position in first..last {
                        self.make_event(machine.clone(), turn, choice(position))?;
                    }
                    return self.make_event(machine, turn, choice(last));
                }
                Instruction::Load { location, .. }
                | Instruction::Update { location, .. }
                | Instruction::CompareExchange { location, .. } => {
                    let progress = machine.strands[strand];
                    let (first, last) = self.visible_positions(&progress, location);
                    let may_wait = self.may_another_write(&machine, strand, location);
                    for position in first..last + 1 {
                        if self.execution.writes[location.0][position] < progress.oldest_source {
                            continue;
                        }
                        if position == last && !may_wait {
                            return self.read(machine, turn, location, position);
                        }
                        self.read(machine.clone(), turn, location, position)?;
                    }
                    if !may_wait {
                        return Ok(());
                    }
                    machine.strands[strand].oldest_source = self.execution.events.len();
                    is_maximal = false;
                }
                Instruction::Join(_) => {}
                silent => unreachable!("{silent:?} has been run"),
            }
        }
        if is_maximal {
            self.record(&machine)
        } else {
            Ok(())
        }
    }

    /// The first and the last write that coherence with the strand's own earlier events lets it read or
    /// follow.
    fn visible_positions(&self, strand: &Progress, x: Location) -> (usize, usize) {
        (
            self.execution.latest_observed(strand.predecessors, x),
            self.execution.writes[x.0].len() - 1,
        )
    }

    fn may_another_write(&self, machine: &Machine, reader: usize, x: Location) -> bool {
        let mut strands = machine.strands.iter().enumerate();
        strands.any(|(strand, progress)| {
            matches!(progress.status, Status::At(at) if strand != reader && contains(self.future_writes[strand][at], x.0))
        })
    }

    /// Follows each way in which the instruction can read the write at `position`.
    fn read(
        &mut self,
        mut machine: Machine,
        turn: Turn,
        x: Location,
        position: usize,
    ) -> Result<(), Stopped> {
        let value = self
            .execution
            .value_of(self.execution.writes[x.0][position]);
        let choice = |mode, written| Choice {
            write: Some((x, position)),
            mode,
            reads: true,
            written,
        };
        let (instruction, span) = self.program.strands[turn.strand].code[turn.at];
        match instruction {
            Instruction::Load { target, mode, .. } => {
                machine.registers[target.0] = value;
                self.make_event(machine, turn, choice(mode, None))
            }
            Instruction::Update {
                target,
                operator,
                operand,
                mode,
                ..
            } => {
                let written = machine.compute(self.program, (operator, value, operand), span);
                let written = written.map_err(|undefined| self.fail(undefined))?;
                machine.registers[target.0] = value;
                self.make_event(machine, turn, choice(mode, Some(written)))
            }
            Instruction::CompareExchange {
                target,
                succeeded,
                expected,
                desired,
                success,
                failure,
                is_weak,
                ..
            } => {
                let (matches, desired) = (
                    machine.registers[expected.0] == value,
                    machine.registers[desired.0],
                );
                machine.registers[target.0] = value;
                if matches {
                    machine.registers[succeeded.0] = 1;
                    self.make_event(machine.clone(), turn, choice(success, Some(desired)))?;
                }
                if !matches || is_weak {
                    machine.registers[succeeded.0] = 0;
                    self.make_event(machine, turn, choice(failure, None))?;
                }
                Ok(())
            }
            other => unreachable!("{other:?} does not read"),
        }
    }

    /// Adds the event, and goes on from there if the execution is still consistent.
    fn make_event(
        &mut self,
        mut machine: Machine,
        turn: Turn,
        choice: Choice,
    ) -> Result<(), Stopped> {
        let Choice {
            write,
            mode,
            reads,
            written,
        } = choice;
        if written.is_some() && write.is_some_and(|(x, at)| self.execution.is_covered(x, at)) {
            return Ok(());
        }
        let id = self.execution.events.len();
        if id == CAPACITY {
            return Err(self.stop_at(Limit::Events(CAPACITY)));
        }
        let (strand, predecessors) = (
            &self.program.strands[turn.strand],
            machine.strands[turn.strand].predecessors,
        );
        machine.strands[turn.strand] = Progress {
            status: Status::At(turn.at + 1),
            predecessors: predecessors | singleton(id),
            oldest_source: 0,
        };
        let event = Event {
            thread: Some(strand.thread),
            location: write.map(|(x, _)| x),
            mode,
            source: write
                .filter(|_| reads)
                .map(|(x, at)| self.execution.writes[x.0][at]),
            written,
            predecessors,
            span: strand.code[turn.at].1,
        };
        // A fence, or an access at the last write, has no edge that leaves it, so it closes no cycle.
        let is_last = write.is_none_or(|(x, at)| at + 1 == self.execution.writes[x.0].len());
        self.execution.push(event, write.map_or(0, |(_, at)| at));
        if is_last || self.is_still_consistent() {
            self.extend(machine)?;
        }
        self.execution.pop();
        Ok(())
    }

    /// Whether the execution meets the axioms, as it did before its last event.
    ///
    /// The order of the search rules out thin air, and `is_covered` sees to atomicity. If nothing
    /// acquires, there is no `psc` and `hb` is `sb`, with which `visible_positions` is coherent.
    fn is_still_consistent(&self) -> bool {
        self.execution.with_modes(&Mode::ACQUIRING) == 0 || {
            let relations = Relations::of(&self.execution, self.query.model);
            relations.coherence() && relations.sequential_consistency()
        }
    }

    /// Takes note of an execution in which each thread has ended or spins.
    fn record(&mut self, machine: &Machine) -> Result<(), Stopped> {
        let (execution, query, found) = (&self.execution, &self.query, &mut self.found);
        debug_assert!(Relations::of(execution, query.model).is_consistent());
        let has_ended = machine
            .strands
            .iter()
            .all(|strand| strand.status == Status::Idle);
        let values = query
            .observed
            .iter()
            .map(|place| machine.value(*place, execution));
        let outcome: Box<[i64]> = values.collect();
        if query
            .filter
            .is_some_and(|passes| !(has_ended && passes(&outcome)))
        {
            return Ok(());
        }
        if found.race.is_none() {
            let race = first_race(execution, query.model);
            found.race = race.map(|race| (execution.clone(), race));
        }
        if !has_ended || found.outcomes.contains(&outcome) {
            return Ok(());
        }
        if let Some(is_witness) = query.is_witness {
            found.sample.get_or_insert_with(|| execution.clone());
            if found.witness.is_none() && is_witness(&outcome) {
                found.witness = Some(execution.clone());
            }
        }
        found.bytes += size_of_val(&*outcome) + 2 * size_of_val(&outcome);
        found.outcomes.insert(outcome);
        match found.bytes > query.max_bytes {
            true => Err(self.stop_at(Limit::Memory)),
            false => Ok(()),
        }
    }

    fn count_state(&mut self) -> Result<(), Stopped> {
        if self.found.states == self.query.max_states {
            return Err(self.stop_at(Limit::States));
        }
        self.found.states += 1;
        if self.found.states.is_multiple_of(STATES_BETWEEN_REPORTS) {
            (self.query.on_progress)(&self.found);
        }
        Ok(())
    }

    fn stop_at(&mut self, limit: Limit) -> Stopped {
        self.found.limit = Some(limit);
        Stopped
    }

    fn fail(&mut self, undefined: Undefined) -> Stopped {
        self.found.undefined = Some(undefined);
        Stopped
    }
}
