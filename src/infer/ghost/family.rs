//! The ghosts for an outline with families: a phase for each member, and counters.

use super::phase::{PhaseEncoding, Phases};
use super::{Cell, Instrumented, history};
use crate::infer::lemma::Place;
use crate::outline::{
    Action, CommandId, Expr, Fold, IdVec, Int, Length, Operator, Outline, Ranged, Shape, ThreadId,
    VariableId,
};
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Ghosts {
    pub program: Instrumented,
    /// By thread, its phase ghost and the number of its values. That of a family is an array.
    pub phases: IdVec<ThreadId, (VariableId, usize)>,

    /// For each array of tallies, their sum and the start of their counter.
    pub totals: Vec<Expr>,
}

impl Ghosts {
    pub fn add_to(outline: &Outline, taken: BTreeSet<String>) -> Ghosts {
        let program = Instrumented {
            taken: Rc::new(taken),
            ..Instrumented::without_ghosts(outline)
        };
        let mut ghosts = Ghosts {
            program,
            phases: IdVec::new(),
            totals: Vec::new(),
        };
        Cell::all(outline).for_each(|cell| ghosts.add_counters(outline, cell));
        outline
            .threads
            .keys()
            .for_each(|thread| ghosts.add_phases(outline, thread));
        Ghosts {
            program: ghosts.program.with_updates_in_commands(),
            ..ghosts
        }
    }

    /// The outline with the ghosts, and with what its phases hold at each point.
    pub fn with_facts(&self) -> Outline {
        let mut outline = (*self.program.outline).clone();
        for fact in &self.program.facts {
            if let Place::At(point) = fact.place {
                let assertion = &mut outline.points[point].assertion.formula;
                *assertion = Expr::all([assertion.clone(), fact.formula.clone()]);
            }
        }
        outline
    }

    /// For a counter, its value as if no read were stale. Each member's share may matter too.
    fn add_counters(&mut self, outline: &Outline, cell: Cell) {
        let rank = match cell {
            Cell::Variable(id) => outline.variables[id].shape.rank(),
            Cell::Location(x) => outline.locations[x].shape.rank(),
        };
        let (Some(name), 0) = (cell.shared_name(outline), rank) else {
            return;
        };
        let writes = history::writes_to(outline, cell);
        let increments = Vec::from_iter(writes.iter().flatten());
        // Where threads count themselves in and out, other writes may mark states of another kind.
        let counts_members = increments.iter().any(|increment| increment.is_decrement());
        if increments.is_empty() || increments.len() < writes.len() && !counts_members {
            return;
        }
        let count = self.program.declare_ghost(&format!("{name}_count"));
        if let Some(start) = cell.initial(outline) {
            Rc::make_mut(&mut self.program.outline).variables[count].initial = Some(start.clone());
        }
        increments.iter().for_each(|increment| {
            self.program
                .add_update(count, increment.command, increment.counted_in(count))
        });
        for (thread, family) in outline
            .families()
            .filter(|_| outline.post.written || counts_members)
        {
            let own = Vec::from_iter(
                increments
                    .iter()
                    .filter(|increment| outline.commands[increment.command].thread == thread),
            );
            if !own.is_empty() {
                let tally = self.declare(outline, &format!("{name}_by"), thread);
                own.iter().for_each(|increment| {
                    self.add_update(
                        tally,
                        thread,
                        increment.command,
                        &increment.counted_in(tally),
                    )
                });
                let body = Expr::Variable(tally).element(Expr::Bound(0));
                let sum = Expr::from(Ranged {
                    fold: Fold::Sum,
                    name: "m".into(),
                    range: Some(family.range.clone()),
                    body,
                });
                let start = cell
                    .initial(outline)
                    .filter(|start| start.constant_value() != Some(Int::ZERO));
                self.totals.push(start.map_or(sum.clone(), |start| {
                    Expr::binary(Operator::Add, start.clone(), sum)
                }));
            }
        }
    }

    fn add_phases(&mut self, outline: &Outline, thread: ThreadId) {
        let number = outline.threads[thread]
            .family
            .as_ref()
            .map_or(outline.threads[thread].name(), |_| String::new());
        let (ghost, phases) = (
            self.declare(outline, &format!("phase{number}"), thread),
            Phases::of(outline, thread),
        );
        let encoding = PhaseEncoding {
            ghost,
            classes: &Vec::from_iter(0..phases.count),
            is_flag: false,
        };
        for (command, action) in phases.assignments(&encoding) {
            self.add_update(ghost, thread, command, &action);
        }
        for mut fact in phases
            .facts(&encoding)
            .into_iter()
            .filter(|fact| fact.place != Place::Invariant)
        {
            fact.formula = own_element(&fact.formula, ghost, outline.member_of(thread).as_slice());
            self.program.facts.push(fact);
        }
        self.phases.push((ghost, phases.count));
    }

    /// A ghost for a thread, or an array with an element for each member.
    fn declare(&mut self, outline: &Outline, name: &str, thread: ThreadId) -> VariableId {
        let ghost = self.program.declare_ghost(name);
        let length = outline.threads[thread].family.as_ref().map(|family| {
            match family.range[0].constant_value() {
                Some(first) if first >= Int::ZERO => Length::Given(family.range[1].clone()),
                _ => Length::Unbounded,
            }
        });
        Rc::make_mut(&mut self.program.outline).variables[ghost].shape = Shape {
            members: None,
            length,
        };
        ghost
    }

    fn add_update(
        &mut self,
        ghost: VariableId,
        thread: ThreadId,
        command: CommandId,
        action: &Action,
    ) {
        let member = self.program.outline.member_of(thread);
        self.program.add_update(
            ghost,
            command,
            on_own_element(action, ghost, member.as_slice()),
        );
    }
}

fn own_element(formula: &Expr, ghost: VariableId, member: &[Expr]) -> Expr {
    formula.substitute(&mut |id| Expr::Variable(id).at(if id == ghost { member } else { &[] }))
}

/// An action on a single ghost, as one on the member's element of an array.
fn on_own_element(action: &Action, ghost: VariableId, member: &[Expr]) -> Action {
    let each = |actions: &[Action]| {
        actions
            .iter()
            .map(|inner| on_own_element(inner, ghost, member))
            .collect()
    };
    match action {
        Action::Assign(pairs) => Action::Assign(
            pairs
                .iter()
                .map(|(id, value)| {
                    (
                        *id,
                        Expr::Variable(*id).assigned_at(member, own_element(value, ghost, member)),
                    )
                })
                .collect(),
        ),
        Action::If(test, then, otherwise) => Action::If(
            own_element(test, ghost, member),
            each(then),
            each(otherwise),
        ),
        Action::Access(_) | Action::Fence(_) => unreachable!("a ghost update makes no access"),
    }
}
