//! What the caller of a search will look at.

use super::Observable;
use crate::outline::{
    Expr, Footprint, IdVec, Int, LocationId, Observation, Outline, PointId, ThreadId, Uses,
    VariableId,
};

/// The parts of a state that must survive the reductions. A location's last value always does.
#[derive(Clone, Debug)]
pub struct Focus {
    /// By point, the variables that are looked at while a thread stands there.
    pub variables: IdVec<PointId, Vec<VariableId>>,
    /// By location, whether an assertion looks at its writes or at views of it.
    pub watched: IdVec<LocationId, bool>,
    /// Whether states on the way are looked at, and not only final ones.
    pub on_the_way: bool,
    /// By location, whether an assertion can see writes that every thread has passed.
    historic: IdVec<LocationId, bool>,
    /// The `x` and `u` of each `[x = u](y =_t v)`, which can see whether such a write releases.
    triggers: Vec<(LocationId, Expr)>,
}

impl Focus {
    /// Whole states, at every step.
    pub fn everything(outline: &Outline) -> Focus {
        Focus {
            variables: vec![outline.variables.keys().collect(); outline.points.len()].into(),
            watched: vec![true; outline.locations.len()].into(),
            on_the_way: true,
            historic: vec![true; outline.locations.len()].into(),
            triggers: Vec::new(),
        }
    }

    /// The final values of `observables`.
    pub fn outcomes(outline: &Outline, observables: &[Observable]) -> Focus {
        let mut focus = Focus {
            variables: vec![Vec::new(); outline.points.len()].into(),
            watched: vec![false; outline.locations.len()].into(),
            on_the_way: false,
            historic: vec![false; outline.locations.len()].into(),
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
        for (id, point) in outline.points.iter_enumerated() {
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
        let mut assigner: IdVec<VariableId, _> =
            vec![ThreadId::new(0); outline.variables.len()].into();
        for command in &outline.commands {
            for variable in Footprint::of_command(command).assigned {
                assigner[variable] = command.thread;
            }
        }
        for variable in variables {
            self.variables[outline.threads[assigner[variable]].exit].push(variable);
        }
    }

    /// Notes the memory that `formula` looks at, and returns its variables.
    fn watch(&mut self, formula: &Expr) -> Vec<VariableId> {
        let footprint = Footprint::of_formula(formula);
        for (x, uses) in footprint.locations {
            self.watched[x] |= uses != Uses::OBSERVES_LAST;
            self.historic[x] |= uses.contains(Uses::OBSERVES_HISTORY);
        }
        formula.walk(&mut |part| {
            if let Expr::Memory(Observation::Conditional(x, ..), values) = part {
                self.triggers.push((x.resolve(), values[0].clone()));
            }
        });
        footprint.used
    }
}
