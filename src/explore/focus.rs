//! What the caller of a search will look at.

use super::Observable;
use super::future::Footprint;
use crate::outline::{
    Binder, Expr, Int, LocationId, Observation, Operator, Outline, Transfer, VariableId, WriteTest,
};

/// The parts of a state that must survive the reductions. A location's last value always does.
#[derive(Clone, Debug)]
pub struct Focus {
    /// By point, the variables that are looked at while a thread stands there.
    pub variables: Vec<Vec<VariableId>>,
    /// By location, whether an assertion looks at its writes or at views of it.
    pub watched: Vec<bool>,
    /// Whether states on the way are looked at, and not only final ones.
    pub on_the_way: bool,
    /// By location, whether an assertion can see writes that every thread has passed.
    historic: Vec<bool>,
    /// The `x` and `u` of each `[x = u](y =_t v)`, which can see whether such a write releases.
    triggers: Vec<(LocationId, Expr)>,
}

impl Focus {
    /// Whole states, at every step.
    pub fn everything(outline: &Outline) -> Focus {
        Focus {
            variables: vec![(0..outline.variables.len()).collect(); outline.points.len()],
            watched: vec![true; outline.locations.len()],
            on_the_way: true,
            historic: vec![true; outline.locations.len()],
            triggers: Vec::new(),
        }
    }

    /// The final values of `observables`.
    pub fn outcomes(outline: &Outline, observables: &[Observable]) -> Focus {
        let mut focus = Focus {
            variables: vec![Vec::new(); outline.points.len()],
            watched: vec![false; outline.locations.len()],
            on_the_way: false,
            historic: vec![false; outline.locations.len()],
            triggers: Vec::new(),
        };
        let variables = observables
            .iter()
            .filter_map(|observable| match observable {
                Observable::Variable(variable) => Some(*variable),
                Observable::Location(_) => None,
            });
        focus.at_the_end(outline, variables);
        focus
    }

    /// The final values of `observables`, and all that the outline claims.
    pub fn claims(outline: &Outline, observables: &[Observable]) -> Focus {
        let mut focus = Focus::outcomes(outline, observables);
        focus.on_the_way = !outline.exclusions.is_empty();
        for (id, point) in outline.points.iter().enumerate() {
            for formula in [&point.assertion.formula, &outline.invariant.formula] {
                focus.on_the_way |= !formula.conjuncts().is_empty();
                let variables = focus.watch(formula);
                focus.variables[id].extend(variables);
            }
        }
        let variables = focus.watch(&outline.post.formula);
        focus.at_the_end(outline, variables.into_iter());
        focus
    }

    /// Whether assertions can tell a single relaxed write of `value` to `x` from a longer history
    /// that ends in it and that every thread has seen.
    pub fn sees_history(&self, x: LocationId, value: &Int) -> bool {
        let may_trigger = |(location, trigger): &(LocationId, Expr)| {
            *location == x && !matches!(trigger, Expr::Int(other) if other != value)
        };
        self.historic[x] || self.triggers.iter().any(may_trigger)
    }

    /// Looks at each variable at the end of one thread: if possible one that assigns it, since
    /// the value before that assignment then need not be kept.
    fn at_the_end(&mut self, outline: &Outline, variables: impl Iterator<Item = VariableId>) {
        let mut assigner = vec![0; outline.variables.len()];
        for (id, command) in outline.commands.iter().enumerate() {
            for variable in Footprint::of(outline, &Transfer::Run(id)).assigned {
                assigner[variable] = command.thread;
            }
        }
        for variable in variables {
            self.variables[outline.threads[assigner[variable]].exit].push(variable);
        }
    }

    /// Notes the memory that `formula` looks at, and returns its variables.
    fn watch(&mut self, formula: &Expr) -> Vec<VariableId> {
        let mut variables = Vec::new();
        self.visit(formula, &mut Vec::new(), &mut variables);
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    fn visit(&mut self, expr: &Expr, bound: &mut Vec<LocationId>, found: &mut Vec<VariableId>) {
        match expr {
            Expr::Variable(variable) => found.push(*variable),
            Expr::Memory(observation, values) => self.observe(*observation, &values[0]),
            Expr::Write(WriteTest::VisibleFrom(carrier), write) => {
                self.whole(bound[*carrier]);
                self.whole(bound[*write]);
            }
            Expr::Write(_, write) => self.whole(bound[*write]),
            Expr::Carries(write, y, _) => {
                self.whole(bound[*write]);
                self.whole(*y);
            }
            Expr::Quantified(binder, body) => {
                let rest = about_last(binder, bound.len(), body).unwrap_or_else(|| {
                    self.whole(binder.location);
                    body
                });
                bound.push(binder.location);
                self.visit(rest, bound, found);
                bound.pop();
                return;
            }
            _ => {}
        }
        for child in expr.children() {
            self.visit(child, bound, found);
        }
    }

    fn observe(&mut self, observation: Observation, first_value: &Expr) {
        match observation {
            Observation::Definite(x, _) | Observation::Possible(x, _) => self.watched[x] = true,
            Observation::Conditional(x, y, _) => {
                self.watched[x] = true;
                self.watched[y] = true;
                self.triggers.push((x, first_value.clone()));
            }
            Observation::PossibleOrder(x)
            | Observation::DefiniteOrder(x)
            | Observation::Init(x)
            | Observation::Unwritten(x)
            | Observation::AtMostOnce(x)
            | Observation::Encountered(x, _)
            | Observation::Covered(x)
            | Observation::Only(x) => self.whole(x),
        }
    }

    fn whole(&mut self, x: LocationId) {
        self.watched[x] = true;
        self.historic[x] = true;
    }
}

/// The `P` of `forall w on x. last(w) -> P`, where `w` is the write numbered `depth`.
fn about_last<'a>(binder: &Binder, depth: usize, body: &'a Expr) -> Option<&'a Expr> {
    match body {
        Expr::Binary(Operator::Implies, guard, rest)
            if binder.universal && **guard == Expr::Write(WriteTest::Last, depth) =>
        {
            Some(rest)
        }
        _ => None,
    }
}
