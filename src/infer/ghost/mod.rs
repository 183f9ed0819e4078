//! The ghost variables that inference may add.
//!
//! The search runs with every ghost that might help. Those that the proof does not mention are
//! then left out, and a thread's phases are merged wherever no lemma tells them apart.

pub mod family;
mod history;
mod phase;

use super::clause;
use super::lemma::Lemma;
use crate::memory::{Memory, State, Value};
use crate::outline::{Action, CommandId, Expr, LocationId, Operator, Outline, Role, ThreadId};
use crate::outline::{Type, Variable, VariableId};
use crate::span::Span;
use phase::PhaseEncoding;
pub use phase::{Case, Phases};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A variable or a location.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Variable(VariableId),
    Location(LocationId),
}

/// An action on an added ghost, at the end of a command.
#[derive(Clone, Debug)]
pub struct Update {
    pub ghost: VariableId,
    pub command: CommandId,
    pub action: Action,
}

/// An outline with added ghosts, which follow the user's variables.
#[derive(Clone)]
pub struct Instrumented {
    pub outline: Rc<Outline>,
    pub updates: Vec<Update>,
    /// What the phase ghosts hold at each point.
    pub facts: Vec<Lemma>,
    /// Shared counters, each with the sum of its start and of what the threads have added.
    pub sums: Vec<(Cell, Expr)>,
    original: Rc<Outline>,
    /// The names that the text uses, abbreviations included.
    taken: Rc<BTreeSet<String>>,
    phases: Vec<(VariableId, ThreadId, Phases)>,
}

impl Cell {
    /// Every variable, then every location.
    pub fn all(outline: &Outline) -> impl Iterator<Item = Cell> + use<> {
        let variables = outline.variables.keys().map(Cell::Variable);
        variables.chain(outline.locations.keys().map(Cell::Location))
    }

    /// Its declared first value.
    pub fn initial(self, outline: &Outline) -> Option<&Expr> {
        match self {
            Cell::Variable(id) => outline.variables[id].initial.as_ref(),
            Cell::Location(x) => outline.locations[x].initial.as_ref(),
        }
    }

    /// Its name, if all threads may use it.
    fn shared_name(self, outline: &Outline) -> Option<&str> {
        match self {
            Cell::Variable(id) if outline.variables[id].role != Role::Field => None,
            Cell::Variable(id) => Some(&outline.variables[id].name),
            Cell::Location(x) => Some(&outline.locations[x].name),
        }
    }
}

impl Instrumented {
    /// The outline as it is.
    pub fn without_ghosts(outline: &Outline) -> Instrumented {
        let outline = Rc::new(outline.clone());
        Instrumented {
            original: outline.clone(),
            outline,
            updates: Vec::new(),
            facts: Vec::new(),
            sums: Vec::new(),
            taken: Rc::default(),
            phases: Vec::new(),
        }
    }

    /// The outline with every ghost that might help, under names that are not `taken`.
    pub fn with_all_ghosts(outline: &Outline, taken: BTreeSet<String>) -> Instrumented {
        Instrumented::with_history(outline, taken).with_phases()
    }

    /// The same without the phases.
    pub fn with_history(outline: &Outline, taken: BTreeSet<String>) -> Instrumented {
        let mut program = Instrumented::without_ghosts(outline);
        program.taken = Rc::new(taken);
        Cell::all(outline).for_each(|cell| program.add_tallies(cell));
        program.add_last_writer();
        program.with_updates_in_commands()
    }

    /// This with a phase ghost for each thread, after its other variables.
    pub fn with_phases(&self) -> Instrumented {
        let (mut program, outline) = (self.clone(), &*self.original);
        for thread in outline.threads.keys() {
            let number = outline.threads[thread].number;
            let ghost = program.declare_ghost(&format!("phase{number}"));
            let phases = Phases::of(outline, thread);
            let classes: Vec<usize> = (0..phases.count).collect();
            let encoding = PhaseEncoding {
                ghost,
                classes: &classes,
                is_flag: false,
            };
            program.add_phases(&phases, &encoding);
            program.phases.push((ghost, thread, phases));
        }
        program.with_updates_in_commands()
    }

    /// The added ghosts.
    pub fn ghosts(&self) -> impl Iterator<Item = VariableId> {
        self.outline
            .variables
            .keys()
            .skip(self.original.variables.len())
    }

    /// Each phase ghost, with its number of values.
    pub fn phases(&self) -> impl Iterator<Item = (VariableId, usize)> {
        self.phases
            .iter()
            .map(|(ghost, _, phases)| (*ghost, phases.count))
    }

    /// That a thread with a phase ghost is in one of `phases`.
    pub fn is_among(&self, thread: ThreadId, phases: &BTreeSet<usize>) -> Expr {
        let (ghost, _, all) = &self.phases[thread.index()];
        let encoding = PhaseEncoding {
            ghost: *ghost,
            classes: &Vec::from_iter(0..all.count),
            is_flag: false,
        };
        encoding.among(phases)
    }

    /// Whether a cell is a phase ghost.
    pub fn is_phase(&self, cell: Cell) -> bool {
        self.phases()
            .any(|(ghost, _)| cell == Cell::Variable(ghost))
    }

    /// How many phases the lemmas tell apart, beyond the two for each thread that a flag has.
    pub fn extra_phases(&self, lemmas: &[Lemma]) -> usize {
        let tops = self
            .phases()
            .filter_map(|(ghost, count)| phase_classes(ghost, count, lemmas).into_iter().max());
        tops.map(|top| top.saturating_sub(1)).sum()
    }

    /// Merges the phases that no lemma tells apart. The lemmas come back with the facts among them.
    pub fn merge_phases(&self, mut lemmas: Vec<Lemma>) -> (Instrumented, Vec<Lemma>) {
        let mut program = self.clone();
        program
            .updates
            .retain(|update| !self.is_phase(Cell::Variable(update.ghost)));
        (program.facts, program.phases) = (Vec::new(), Vec::new());
        for (ghost, thread, phases) in &self.phases {
            let classes = phase_classes(*ghost, phases.count, &lemmas);
            let encoding = PhaseEncoding {
                ghost: *ghost,
                classes: &classes,
                is_flag: classes.iter().all(|class| *class < 2),
            };
            // Two classes read better as a boolean, like the paper's `after1`.
            if encoding.is_flag {
                let name =
                    program.fresh_name(&format!("after{}", self.outline.threads[*thread].number));
                let variable = &mut Rc::make_mut(&mut program.outline).variables[*ghost];
                (variable.name, variable.ty) = (name, Type::Bool);
                variable.initial = Some(encoding.value(0));
            }
            program.add_phases(phases, &encoding);
            for lemma in &mut lemmas {
                lemma.formula = clause_over_classes(&lemma.formula, &encoding);
            }
        }
        let split = lemmas
            .iter()
            .flat_map(|lemma| Lemma::split(lemma.place, &lemma.formula));
        let lemmas = split.chain(std::mem::take(&mut program.facts)).collect();
        (program.with_updates_in_commands(), lemmas)
    }

    /// For a counter, what each thread has added to it.
    fn add_tallies(&mut self, cell: Cell) {
        let outline = self.original.clone();
        let (Some(name), Some(increments)) = (
            cell.shared_name(&outline),
            history::increments_of(&outline, cell),
        ) else {
            return;
        };
        let start = cell
            .initial(&outline)
            .filter(|start| **start != clause::numeral(0));
        let mut terms: Vec<Expr> = start.cloned().into_iter().collect();
        let thread = |increment: &history::Increment| outline.commands[increment.command].thread;
        for group in increments.chunk_by(|a, b| thread(a) == thread(b)) {
            let ghost = self.declare_ghost(&format!(
                "{name}_by{}",
                outline.threads[thread(&group[0])].number
            ));
            terms.push(Expr::Variable(ghost));
            for increment in group {
                self.add_update(ghost, increment.command, increment.counted_in(ghost));
            }
        }
        let sum = terms
            .into_iter()
            .reduce(|sum, term| Expr::binary(Operator::Add, sum, term));
        self.sums.extend(sum.map(|sum| (cell, sum)));
    }

    fn add_last_writer(&mut self) {
        let outline = self.original.clone();
        let signals = history::tested_assignments(&outline);
        if signals.is_empty() {
            return;
        }
        let ghost = self.declare_ghost("writer");
        for command in signals {
            let number = Expr::Int(
                outline.threads[outline.commands[command].thread]
                    .number
                    .into(),
            );
            self.add_update(ghost, command, Action::Assign(vec![(ghost, number)]));
        }
    }

    fn add_phases(&mut self, phases: &Phases, encoding: &PhaseEncoding) {
        for (command, action) in phases.assignments(encoding) {
            self.add_update(encoding.ghost, command, action);
        }
        self.facts.extend(phases.facts(encoding));
    }

    fn add_update(&mut self, ghost: VariableId, command: CommandId, action: Action) {
        self.updates.push(Update {
            ghost,
            command,
            action,
        });
    }

    /// Adds an integer ghost that starts at zero.
    fn declare_ghost(&mut self, name: &str) -> VariableId {
        let name = self.fresh_name(name);
        let variables = &mut Rc::make_mut(&mut self.outline).variables;
        variables.push_and_get_key(Variable {
            shape: Default::default(),
            name,
            span: Span::default(),
            ty: Type::Int,
            role: Role::Ghost,
            initial: Some(clause::numeral(0)),
        })
    }

    fn fresh_name(&self, wanted: &str) -> String {
        let is_free = |name: &String| {
            !self.taken.contains(name) && self.outline.variables.iter().all(|v| v.name != *name)
        };
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        [wanted.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default()
    }

    /// Puts the updates into the commands.
    fn with_updates_in_commands(mut self) -> Instrumented {
        let commands = &mut Rc::make_mut(&mut self.outline).commands;
        commands.clone_from(&self.original.commands);
        for update in &self.updates {
            commands[update.command].actions.push(update.action.clone());
        }
        self
    }
}

/// The phases in which `formula` holds, if it is about this phase ghost and nothing else.
fn phases_where(formula: &Expr, ghost: VariableId, count: usize) -> Option<Vec<bool>> {
    let is_foreign = |part: &Expr| match part {
        Expr::Variable(id) => *id != ghost,
        _ => matches!(part, Expr::Memory(..) | Expr::Quantified(..)),
    };
    let holds = |phase: usize| {
        let state = State {
            values: vec![Value::Int(phase.into()); ghost.index() + 1].into(),
            memory: Memory::initial(Default::default(), 0),
        };
        state.holds(formula)
    };
    (clause::mentions(formula, ghost) && !formula.any(&is_foreign))
        .then(|| (0..count).map(holds).collect())
}

/// By phase, a class: two phases share one unless a literal holds in only one of them.
fn phase_classes(ghost: VariableId, count: usize, lemmas: &[Lemma]) -> Vec<usize> {
    let extensions: Vec<Vec<bool>> = lemmas
        .iter()
        .filter_map(|lemma| {
            phases_where(
                &split_off_phase_literals(&lemma.formula, ghost).0,
                ghost,
                count,
            )
        })
        .collect();
    let mut signatures: Vec<Vec<bool>> = Vec::new();
    let class = |phase: usize| {
        let signature: Vec<bool> = extensions.iter().map(|holds| holds[phase]).collect();
        (signatures.iter().position(|known| *known == signature)).unwrap_or_else(|| {
            signatures.push(signature);
            signatures.len() - 1
        })
    };
    (0..count).map(class).collect()
}

/// The literals of a clause that are about a phase ghost, as one formula, and the others.
fn split_off_phase_literals(formula: &Expr, ghost: VariableId) -> (Expr, Vec<Expr>) {
    let (own, others): (Vec<Expr>, _) = (clause::literals(formula).into_iter())
        .partition(|literal| clause::mentions(literal, ghost));
    (clause::disjunction(own), others)
}

/// A clause over phases as a clause over their classes.
fn clause_over_classes(formula: &Expr, encoding: &PhaseEncoding) -> Expr {
    let (own, others) = split_off_phase_literals(formula, encoding.ghost);
    let Some(holds) = phases_where(&own, encoding.ghost, encoding.classes.len()) else {
        return formula.clone();
    };
    let held = (encoding.classes.iter().zip(holds)).filter(|(_, holds)| *holds);
    match encoding.among(&held.map(|(class, _)| *class).collect()) {
        Expr::Bool(true) => Expr::Bool(true),
        own => clause::disjunction(clause::literals(&own).into_iter().chain(others)),
    }
}
