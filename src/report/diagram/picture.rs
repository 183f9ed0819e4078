//! What is shown of one state, before any layout.

use super::thread_name;
use crate::memory::{Event, Memory, State};
use crate::outline::{Action, Expr, LocationId, Obligation, Observation, Outline, WriteTest};

/// The parts of a state that are worth showing.
pub struct Scope {
    variables: Vec<bool>,
    locations: Vec<bool>,
    /// By location, whether an assertion asks what even its relaxed writes carry.
    carriers: Vec<bool>,
}

/// One state.
pub struct Picture {
    pub columns: Vec<Column>,
    /// Each thread's name.
    pub threads: Vec<String>,
    /// `name = value`, for each variable.
    pub values: Vec<String>,
}

/// One location.
pub struct Column {
    pub name: String,
    /// Oldest first.
    pub dots: Vec<Dot>,
    /// By thread, the position of its view.
    pub views: Vec<usize>,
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
            variables: vec![shown; outline.variables.len()],
            locations: vec![shown; outline.locations.len()],
            carriers: vec![false; outline.locations.len()],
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
                    self.locations[access.location] = true;
                    access
                        .target
                        .iter()
                        .for_each(|id| self.variables[*id] = true);
                    access.kind.map_operands(|operand| {
                        self.mention(operand, &mut Vec::new());
                        operand.clone()
                    });
                }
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
        match expr {
            Expr::Variable(id) => self.variables[*id] = true,
            Expr::Memory(observation, _) => {
                locations(*observation)
                    .into_iter()
                    .for_each(|x| self.locations[x] = true);
            }
            Expr::Quantified(binder, _) => {
                self.locations[binder.location] = true;
                bound.push(binder.location);
            }
            Expr::Write(WriteTest::VisibleFrom(carrier), _) => {
                self.carriers[bound[*carrier]] = true
            }
            Expr::Carries(write, y, _) => {
                self.carriers[bound[*write]] = true;
                self.locations[*y] = true;
            }
            _ => {}
        }
        expr.children().for_each(|child| self.mention(child, bound));
        bound.truncate(depth);
    }

    /// Whether to show the view of `y` that the write to `x` at `position` carries.
    fn shows_carried(
        &self,
        memory: &Memory,
        x: LocationId,
        position: usize,
        y: LocationId,
    ) -> bool {
        let passes_on = memory.writes[x][position].releasing || self.carriers[x];
        passes_on && x != y && self.locations[x] && self.locations[y] && memory.writes[y].len() > 1
    }
}

fn locations(observation: Observation) -> [LocationId; 2] {
    match observation {
        Observation::Conditional(x, y, _) => [x, y],
        Observation::Definite(x, _)
        | Observation::Possible(x, _)
        | Observation::PossibleOrder(x)
        | Observation::DefiniteOrder(x)
        | Observation::Init(x)
        | Observation::Unwritten(x)
        | Observation::AtMostOnce(x)
        | Observation::Encountered(x, _)
        | Observation::Covered(x)
        | Observation::Only(x) => [x, x],
    }
}

impl Picture {
    /// What `scope` shows of `state`, which `event` led to.
    pub fn new(outline: &Outline, scope: &Scope, state: &State, event: Option<&Event>) -> Picture {
        let memory = &state.memory;
        let names: Vec<_> = (0..memory.writes.len())
            .map(|y| write_names(scope, memory, y))
            .collect();
        let touched = event.map(|e| (e.location, e.position + usize::from(e.written.is_some())));
        let dot = |x: LocationId, position: usize| {
            let write = &memory.writes[x][position];
            let carried: Vec<String> = (0..names.len())
                .filter(|y| scope.shows_carried(memory, x, position, *y))
                .map(|y| {
                    let seen = &names[y][memory.position(&write.view, y)];
                    format!("{}:{seen}", outline.locations[y].name)
                })
                .collect();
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
                touched: touched == Some((x, position)),
            }
        };
        let column = |x: LocationId| Column {
            name: outline.locations[x].name.clone(),
            dots: (0..names[x].len())
                .map(|position| dot(x, position))
                .collect(),
            views: memory
                .views
                .iter()
                .map(|view| memory.position(view, x))
                .collect(),
        };
        Picture {
            columns: (0..names.len())
                .filter(|x| scope.locations[*x])
                .map(column)
                .collect(),
            threads: (0..outline.threads.len())
                .map(|t| thread_name(outline, t))
                .collect(),
            values: (0..state.values.len())
                .filter(|id| scope.variables[*id])
                .map(|id| format!("{} = {}", outline.variables[id].name, state.values[id]))
                .collect(),
        }
    }
}

/// The writes to `y` by their values. Equal ones are numbered if a carried view refers to `y`.
fn write_names(scope: &Scope, memory: &Memory, y: LocationId) -> Vec<String> {
    let referred = (memory.writes.iter().enumerate())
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
