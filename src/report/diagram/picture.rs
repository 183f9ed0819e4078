//! What is shown of one state, before any layout.

use super::thread_name;
use crate::memory::{Memory, Occurrence, State, View};
use crate::outline::{
    Action, Expr, Footprint, IdVec, LocationId, Obligation, Outline, VariableId, ViewRef, WriteTest,
};
use std::collections::BTreeSet;

/// The parts of a state that are worth showing.
pub struct Scope {
    variables: IdVec<VariableId, bool>,
    locations: IdVec<LocationId, bool>,
    /// By location, whether an assertion asks what even its relaxed writes carry.
    carriers: IdVec<LocationId, bool>,
    /// The release and global views that a fence moves or an assertion names.
    fence_views: BTreeSet<ViewRef>,
}

/// One state.
pub struct Picture {
    pub columns: Vec<Column>,
    /// The name of each view that is drawn: the threads', and those of fences that differ.
    pub threads: Vec<String>,
    /// `name = value`, for each variable.
    pub values: Vec<String>,
}

/// One location.
pub struct Column {
    pub name: String,
    /// Oldest first.
    pub dots: Vec<Dot>,
    /// By drawn view, its position.
    pub views: Vec<usize>,
    /// By drawn view, whether it says something here that a thread's own does not.
    pub is_notable: Vec<bool>,
}

/// One write.
pub struct Dot {
    /// The value, numbered if a carried view must tell it from an equal one.
    pub value: String,
    /// `R` if releasing and `C` if covered.
    pub marks: String,
    /// The view that the write carries, in braces, or nothing where it cannot matter.
    pub carries: String,
    /// Whether the step to this state made the write, or else read it.
    pub touched: bool,
}

impl Scope {
    /// Every variable and location.
    pub fn whole(outline: &Outline) -> Scope {
        let mut scope = Scope::filled(outline, true);
        let points = outline.points.iter().map(|point| &point.assertion);
        for assertion in points.chain([&outline.pre, &outline.post, &outline.invariant]) {
            scope.mention(&assertion.formula, &mut Vec::new());
        }
        scope
    }

    /// What an obligation mentions.
    pub fn of_obligation(outline: &Outline, obligation: &Obligation) -> Scope {
        let mut scope = Scope::filled(outline, false);
        let command = obligation.command.map(|id| &outline.commands[id]);
        let claims = obligation.given.iter().chain([&obligation.goal]);
        let formulas = (claims.map(|claim| outline.formula(*claim)))
            .chain(obligation.test.iter().map(|test| test.condition.clone()))
            .chain(command.and_then(|command| command.guard.clone()));
        formulas.for_each(|formula| scope.mention(&formula, &mut Vec::new()));
        command
            .iter()
            .for_each(|command| scope.perform(&command.actions));
        scope
    }

    fn filled(outline: &Outline, shown: bool) -> Scope {
        Scope {
            variables: vec![shown; outline.variables.len()].into(),
            locations: vec![shown; outline.locations.len()].into(),
            carriers: vec![false; outline.locations.len()].into(),
            fence_views: outline
                .commands
                .iter()
                .flat_map(|command| Footprint::of_command(command).views)
                .map(|entry| entry.view)
                .collect(),
        }
    }

    fn perform(&mut self, actions: &[Action]) {
        for action in actions {
            match action {
                Action::Assign(assignments) => {
                    for (target, value) in assignments {
                        self.variables[*target] = true;
                        self.mention(value, &mut Vec::new());
                    }
                }
                Action::Access(access) => {
                    self.locations[access.location.resolve()] = true;
                    access
                        .target
                        .iter()
                        .chain(&access.cas.weak_flag)
                        .for_each(|id| self.variables[*id] = true);
                    access.operation.map_operands(|operand| {
                        self.mention(operand, &mut Vec::new());
                        operand.clone()
                    });
                }
                Action::Fence(_) => {}
                Action::If(condition, then, otherwise) => {
                    self.mention(condition, &mut Vec::new());
                    self.perform(then);
                    self.perform(otherwise);
                }
            }
        }
    }

    fn mention(&mut self, expr: &Expr, bound: &mut Vec<LocationId>) {
        let depth = bound.len();
        if let Expr::Memory(observation, _) = expr {
            self.fence_views.extend(observation.parts().view);
        } else if let Expr::Write(WriteTest::Visible(view), _) = expr {
            self.fence_views.insert(*view);
        }
        match expr {
            Expr::Variable(id) => self.variables[*id] = true,
            Expr::Memory(observation, _) => {
                for x in observation.locations() {
                    self.locations[x.resolve()] = true;
                }
                if let Some(ViewRef::Write(carrier)) = observation.parts().view {
                    self.carriers[bound[carrier.index()]] = true;
                }
            }
            Expr::Quantified(binder, _) => {
                self.locations[binder.location.resolve()] = true;
                bound.push(binder.location.resolve());
            }
            Expr::Write(WriteTest::Visible(ViewRef::Write(carrier)), _) => {
                self.carriers[bound[carrier.index()]] = true
            }
            _ => {}
        }
        expr.children().for_each(|child| self.mention(child, bound));
        bound.truncate(depth);
    }

    /// Whether a view says something of `x` that its thread's own does not.
    fn is_notable(&self, memory: &Memory, name: ViewRef, view: &View, x: LocationId) -> bool {
        let is_in_use = self.fence_views.contains(&name) || memory.position(view, x) > 0;
        match name {
            ViewRef::Thread(_) | ViewRef::Write(_) => true,
            ViewRef::Acquire(t) | ViewRef::Release(t) => is_in_use && view[x] != memory.views[t][x],
            ViewRef::Global => is_in_use && !memory.fences().plain_locations.contains(&x),
        }
    }

    /// The plain reads that a thread has not seen, and those in which its other views differ from it.
    fn reads_seen(&self, outline: &Outline, memory: &Memory) -> Vec<String> {
        let mut remarks = Vec::new();
        for (name, view) in memory.named_views() {
            let (usual, is_wanted) = match name {
                ViewRef::Acquire(t) => (&memory.views[t].unseen, true),
                ViewRef::Release(t) => (&memory.views[t].unseen, self.fence_views.contains(&name)),
                _ => (&BTreeSet::new(), name != ViewRef::Global),
            };
            for read @ (d, reader) in view
                .unseen
                .symmetric_difference(usual)
                .filter(|(d, _)| is_wanted && self.locations[*d])
            {
                let not = if view.unseen.contains(read) {
                    " not"
                } else {
                    ""
                };
                remarks.push(format!(
                    "{} has{not} seen {} read {}",
                    view_name(outline, name),
                    thread_name(outline, *reader),
                    outline.locations[*d].name
                ));
            }
        }
        remarks
    }

    /// Whether to show the view of `y` that the write to `x` at `position` carries.
    fn shows_carried(
        &self,
        memory: &Memory,
        x: LocationId,
        position: usize,
        y: LocationId,
    ) -> bool {
        let write = &memory.writes[x][position];
        // Under RC11 any write passes on its view.
        let is_informative = memory.fence_views.is_some() && memory.position(&write.view, y) > 0;
        let passes_on = write.releasing || self.carriers[x] || is_informative;
        passes_on && x != y && self.locations[x] && self.locations[y] && memory.writes[y].len() > 1
    }
}

impl Picture {
    /// What `scope` shows of `state`, which `event` led to.
    pub fn new(
        outline: &Outline,
        scope: &Scope,
        state: &State,
        event: Option<&Occurrence>,
    ) -> Picture {
        let memory = &state.memory;
        let names: IdVec<LocationId, _> = memory
            .writes
            .keys()
            .map(|y| write_names(scope, memory, y))
            .collect();
        let touched = event.map(|e| {
            (
                e.event.location(),
                e.position + usize::from(e.event.value_written().is_some()),
            )
        });
        let dot = |x: LocationId, position: usize| {
            let write = &memory.writes[x][position];
            let mut carried: Vec<String> = names
                .keys()
                .filter(|y| scope.shows_carried(memory, x, position, *y))
                .map(|y| {
                    let seen = &names[y][memory.position(&write.view, y)];
                    format!("{}:{seen}", outline.locations[y].name)
                })
                .collect();
            if write.releasing || scope.carriers[x] {
                let unseen = write
                    .view
                    .unseen
                    .iter()
                    .filter(|(d, _)| scope.locations[*d]);
                carried.extend(unseen.map(|(d, t)| {
                    format!(
                        "{}?{}",
                        outline.locations[*d].name,
                        thread_name(outline, *t)
                    )
                }));
            }
            let marks = [(write.releasing, 'R'), (write.covered, 'C')];
            Dot {
                value: names[x][position].clone(),
                marks: marks
                    .iter()
                    .filter(|(set, _)| *set)
                    .map(|(_, mark)| mark)
                    .collect(),
                carries: match carried.is_empty() {
                    true => String::new(),
                    false => format!("{{{}}}", carried.join(" ")),
                },
                touched: touched == Some((Some(x), position)),
            }
        };
        let shown = || names.keys().filter(|x| scope.locations[*x]);
        let drawn: Vec<(ViewRef, &View)> = memory
            .named_views()
            .filter(|(name, view)| {
                matches!(name, ViewRef::Thread(_))
                    || shown().any(|x| scope.is_notable(memory, *name, view, x))
            })
            .collect();
        let column = |x: LocationId| Column {
            name: outline.locations[x].name.clone(),
            dots: (0..names[x].len())
                .map(|position| dot(x, position))
                .collect(),
            views: drawn
                .iter()
                .map(|(_, view)| memory.position(view, x))
                .collect(),
            is_notable: drawn
                .iter()
                .map(|(name, view)| scope.is_notable(memory, *name, view, x))
                .collect(),
        };
        let variables = state.values.keys().filter(|id| scope.variables[*id]);
        let values =
            variables.map(|id| format!("{} = {}", outline.variables[id].name, state.values[id]));
        Picture {
            columns: shown().map(column).collect(),
            threads: drawn
                .iter()
                .map(|(name, _)| view_name(outline, *name))
                .collect(),
            values: values.chain(scope.reads_seen(outline, memory)).collect(),
        }
    }
}

fn view_name(outline: &Outline, view: ViewRef) -> String {
    match view {
        ViewRef::Thread(t) => thread_name(outline, t),
        _ => outline.show_view(view),
    }
}

/// The writes to `y` by their values. Equal ones are numbered if a carried view refers to `y`.
fn write_names(scope: &Scope, memory: &Memory, y: LocationId) -> Vec<String> {
    let referred = memory
        .writes
        .iter_enumerated()
        .any(|(x, writes)| (0..writes.len()).any(|at| scope.shows_carried(memory, x, at, y)));
    let writes = &memory.writes[y];
    let name = |position: usize| {
        let value = &writes[position].value;
        let equals = |end: usize| writes[..end].iter().filter(|w| w.value == *value).count();
        match referred && equals(writes.len()) > 1 {
            true => format!("{value}#{}", equals(position + 1)),
            false => value.to_string(),
        }
    };
    (0..writes.len()).map(name).collect()
}
