//! What the caller of a search will look at, and so what the reductions must preserve.

use super::Observable;
use super::id_set::IdSet;
use crate::outline::{
    Expr, Footprint, IdVec, Int, LocationId, Observation, Outline, PointId, ThreadId, Uses,
    VariableId, ViewRef,
};
use rustc_hash::FxHashMap;

/// The parts of a state that must survive the reductions. A location's last value always does.
#[derive(Clone, Debug)]
pub struct Focus {
    /// The variables that are looked at while a thread stands at each point.
    pub variables_at: IdVec<PointId, IdSet<VariableId>>,
    /// The locations of which more is looked at than the last value: other writes, or views.
    pub watched_locations: IdSet<LocationId>,
    /// If not, only final states are looked at, which allows partial-order reduction.
    pub sees_intermediate_states: bool,
    /// The locations of which even writes that every thread has passed are looked at.
    watched_histories: IdSet<LocationId>,
    /// The `x` and `u` of each `[x = u](y =_t v)`, which can see whether such a write releases.
    conditional_reads: Vec<(LocationId, Expr)>,
}

impl Focus {
    /// Whole states, at every step.
    pub fn on_everything(outline: &Outline) -> Focus {
        Focus {
            variables_at: vec![outline.variables.keys().collect(); outline.points.len()].into(),
            watched_locations: outline.locations.keys().collect(),
            sees_intermediate_states: true,
            watched_histories: outline.locations.keys().collect(),
            conditional_reads: Vec::new(),
        }
    }

    /// The final values of `observables`.
    pub fn on_outcomes(outline: &Outline, observables: &[Observable]) -> Focus {
        let mut focus = Focus {
            variables_at: vec![IdSet::new(); outline.points.len()].into(),
            watched_locations: IdSet::new(),
            sees_intermediate_states: false,
            watched_histories: IdSet::new(),
            conditional_reads: Vec::new(),
        };
        let variables = observables
            .iter()
            .filter_map(|observable| match observable {
                Observable::Variable(variable) => Some(*variable),
                Observable::Location(_) => None,
            });
        focus.watch_final_values(outline, variables);
        focus
    }

    /// The final values of `observables`, and all that the outline claims.
    pub fn on_claims(outline: &Outline, observables: &[Observable]) -> Focus {
        let mut focus = Focus::on_outcomes(outline, observables);
        let is_trivial = |formula: &Expr| formula.conjuncts().is_empty();
        let invariant = &outline.invariant.formula;
        focus.sees_intermediate_states = !outline.exclusions.is_empty()
            || !is_trivial(invariant)
            || outline.plain_locations().next().is_some();
        let in_invariant = focus.watch_formula(invariant);
        for (id, point) in outline.points.iter_enumerated() {
            focus.sees_intermediate_states |= !is_trivial(&point.assertion.formula);
            let in_assertion = focus.watch_formula(&point.assertion.formula);
            focus.variables_at[id].extend(in_assertion.iter().chain(&in_invariant).copied());
        }
        for bounds in outline
            .bounds
            .iter()
            .filter(|bounds| !is_trivial(&bounds.condition))
        {
            focus.sees_intermediate_states = true;
            let in_condition = focus.watch_formula(&bounds.condition);
            focus.variables_at[bounds.point].extend(in_condition);
        }
        let in_post = focus.watch_formula(&outline.post.formula);
        focus.watch_final_values(outline, in_post);
        focus
    }

    /// Whether assertions can tell a single relaxed write of `value` to `x` from a longer history
    /// that ends in a write of `value`, which every thread has seen and which may be releasing.
    pub fn sees_history(&self, x: LocationId, value: &Int) -> bool {
        let may_read_value = |(location, read): &(LocationId, Expr)| {
            *location == x && !matches!(read, Expr::Int(other) if other != value)
        };
        self.watched_histories.contains(x) || self.conditional_reads.iter().any(may_read_value)
    }

    /// Looks at each variable at the exit of one thread.
    ///
    /// Any thread would do, since all stand at their exits in a final state. With one that assigns
    /// the variable, the value before that assignment need not be kept.
    fn watch_final_values(
        &mut self,
        outline: &Outline,
        variables: impl IntoIterator<Item = VariableId>,
    ) {
        let mut assigners = FxHashMap::default();
        for command in &outline.commands {
            for variable in Footprint::of_command(command).assigned {
                assigners.insert(variable, command.thread);
            }
        }
        for variable in variables {
            let thread = assigners
                .get(&variable)
                .copied()
                .unwrap_or(ThreadId::new(0));
            self.variables_at[outline.threads[thread].exit].insert(variable);
        }
    }

    /// Notes the memory that `formula` looks at, and returns its variables.
    fn watch_formula(&mut self, formula: &Expr) -> Vec<VariableId> {
        let Footprint {
            used,
            assigned: _,
            overwritten: _,
            locations,
            views,
            has_fence: _,
        } = Footprint::of_formula(formula);
        for (x, uses) in locations {
            if uses != Uses::OBSERVES_LAST {
                self.watched_locations.insert(x);
            }
            if uses.contains(Uses::OBSERVES_HISTORY) {
                self.watched_histories.insert(x);
            }
        }
        for entry in views {
            match entry.view {
                // Packing keeps these views at each watched location.
                ViewRef::Thread(_)
                | ViewRef::Write(_)
                | ViewRef::Acquire(_)
                | ViewRef::Release(_)
                | ViewRef::Global => {
                    self.watched_locations.extend(entry.location);
                }
            }
        }
        formula.walk(&mut |part| {
            if let Expr::Memory(Observation::Conditional(x, ..), values) = part {
                self.conditional_reads
                    .push((x.resolve(), values[0].clone()));
            }
        });
        used
    }
}
