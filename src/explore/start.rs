//! The states that a search starts from, and whether they stand for all that `pre` allows.
//!
//! They are found by model enumeration with blocking clauses: `decide` is asked for a state that
//! meets `pre` and is equivalent to none so far, until it proves that there is none.

use super::Observable;
use super::focus::Focus;
use super::future::Futures;
use crate::decide::{self, Verdict};
use crate::memory::{Memory, State, Value};
use crate::outline::{
    AssertionRef, Binder, Expr, Footprint, IdVec, Int, LocationId, Observation, Operator, Outline,
    Role, Thread, Type, VariableId, ViewRef, WriteId, WriteTest,
};

/// How many start states with a single write to each location are tried.
const MAX_ENUMERATED: usize = 8;

/// Well-formed states that meet the declarations and `pre`.
#[derive(Clone, Debug)]
pub struct Starts {
    pub states: Vec<State>,
    /// Whether every other such state is proved to behave like one of these.
    pub exhaustive: bool,
    /// What has no declared value, though its first value may matter.
    pub open: Vec<Observable>,
}

impl Starts {
    /// The start states that matter to the final values of `observables`.
    pub fn for_outcomes(outline: &Outline, observables: &[Observable]) -> Starts {
        Starts::for_focus(outline, &Focus::on_outcomes(outline, observables))
    }

    /// Whether no start state was found, though there may be one.
    pub fn are_unknown(&self) -> bool {
        self.states.is_empty() && !self.exhaustive
    }

    /// Tries zeros first, then asks for states that differ in something that matters to `focus`.
    pub(super) fn for_focus(outline: &Outline, focus: &Focus) -> Starts {
        let mut starts = Starts {
            states: Vec::new(),
            exhaustive: true,
            open: open_observables(outline, focus),
        };
        let pre = outline.formula(AssertionRef::Pre);
        let mut candidate = Some(state_with_zeros(outline)).filter(|state| state.holds(&pre));
        if starts.open.is_empty() && candidate.is_some() {
            starts.states.extend(candidate);
            return starts;
        }
        // These hold of the start states that none of those found so far stands for.
        let mut uncovered = vec![pre];
        while starts.states.len() < MAX_ENUMERATED
            && let Some(state) = candidate
                .take()
                .or_else(|| find_state_without_history(outline, &uncovered))
        {
            uncovered.push(starts.equivalence_class(outline, focus, &state).negated());
            starts.states.push(state);
        }
        match refute(outline, &uncovered) {
            Verdict::Valid => return starts,
            Verdict::Invalid(other) => starts.states.push(other.before().clone()),
            Verdict::Unknown(_) => {}
        }
        starts.exhaustive = false;
        starts
    }

    /// Adds a start state where `condition` holds, if one may be missing and `pre` allows it.
    pub(super) fn add_state_where(&mut self, outline: &Outline, condition: Expr) {
        if !self.exhaustive && !self.states.iter().any(|state| state.holds(&condition)) {
            let given = [outline.formula(AssertionRef::Pre), condition];
            let simple = find_state_without_history(outline, &given);
            self.states
                .extend(simple.or_else(|| find_state(outline, &given)));
        }
    }

    /// Holds of the start states that `focus` cannot tell from `state`, now or after any steps.
    ///
    /// `state` has one write to each location. Earlier writes that every thread has passed
    /// change no execution, and only some assertions can see them.
    fn equivalence_class(&self, outline: &Outline, focus: &Focus, state: &State) -> Expr {
        let starts_alike = |open: &Observable| match *open {
            Observable::Variable(id) => has_value(id, &state.values[id]),
            Observable::Location(x) => {
                let value = &state.memory.last(x).value;
                let observe = |form| Expr::Memory(form, vec![Expr::Int(value.clone())]);
                let is_definite = |t| observe(Observation::Definite(x.into(), ViewRef::Thread(t)));
                let unread = outline.locations[x]
                    .is_plain
                    .then(|| Expr::Memory(Observation::Unread(x.into()), Vec::new()));
                // Under RC11 the threads' own views do not fix the others.
                match outline.model.is_rc11() || focus.sees_history(x, value) {
                    true => Expr::all(
                        [observe(Observation::Only(x.into()))]
                            .into_iter()
                            .chain(unread),
                    ),
                    false => Expr::all(outline.threads.keys().map(is_definite)),
                }
            }
        };
        Expr::all(self.open.iter().map(starts_alike))
    }
}

/// The formula `variable = value`.
pub fn has_value(variable: VariableId, value: &Value) -> Expr {
    let name = Expr::Variable(variable);
    match value {
        Value::Bool(true) => name,
        Value::Bool(false) => name.negated(),
        Value::Int(value) => Expr::binary(Operator::Equal, name, Expr::Int(value.clone())),
    }
}

/// The locations with no declared value, and the variables with none that are live at the start.
pub(super) fn open_observables(outline: &Outline, focus: &Focus) -> Vec<Observable> {
    let (variables, locations) = (&outline.variables, &outline.locations);
    let entries: IdVec<_, _> = outline.threads.iter().map(Thread::entry).collect();
    let futures = Futures::analyse(outline, focus);
    let mut live = futures.of_all_threads(&entries).live_variables;
    // A constant also matters through each declaration that mentions it.
    let of_variables = variables.iter().map(|variable| &variable.initial);
    let of_locations = locations.iter().map(|location| &location.initial);
    for initial in of_variables.chain(of_locations).flatten() {
        live.extend(Footprint::of_formula(initial).used);
    }
    let open_variables = variables
        .keys()
        .filter(|id| live.contains(*id) && variables[*id].initial.is_none())
        .map(Observable::Variable);
    let open_locations = locations
        .keys()
        .filter(|x| locations[*x].initial.is_none())
        .map(Observable::Location);
    open_variables.chain(open_locations).collect()
}

/// The state that the declarations give when all that they leave open is zero or false.
fn state_with_zeros(outline: &Outline) -> State {
    let zero = |ty| match ty {
        Type::Int => Value::Int(Int::ZERO),
        Type::Bool => Value::Bool(false),
    };
    let mut state = State {
        values: outline.variables.iter().map(|v| zero(v.ty)).collect(),
        memory: Memory::initial(IdVec::new(), 0),
    };
    // Constants come first, since the other initial values may mention them.
    let mut variables: Vec<_> = outline.variables.iter_enumerated().collect();
    variables.sort_by_key(|(_, variable)| variable.role != Role::Constant);
    for (id, variable) in variables {
        if let Some(initial) = &variable.initial {
            state.values[id] = state.value(variable.ty, initial);
        }
    }
    let values = outline.locations.iter().map(|x| match &x.initial {
        Some(initial) => state.integer(initial),
        None => Int::ZERO,
    });
    state.memory = Memory::initial_for(outline, values.collect());
    state
}

/// A state that meets `given` and has one relaxed write to each location.
fn find_state_without_history(outline: &Outline, given: &[Expr]) -> Option<State> {
    let single_writes = outline.locations.keys().map(has_one_relaxed_write);
    let given: Vec<Expr> = given.iter().cloned().chain(single_writes).collect();
    find_state(outline, &given)
}

/// The formula `forall w on x. last(w) && !releasing(w)`.
fn has_one_relaxed_write(x: LocationId) -> Expr {
    let binder = Binder {
        universal: true,
        name: "w".into(),
        location: x.into(),
    };
    let is = |test| Expr::Write(test, WriteId::new(0));
    let body = Expr::And(vec![
        is(WriteTest::Last),
        is(WriteTest::Releasing).negated(),
    ]);
    Expr::Quantified(binder, Box::new(body))
}

/// A well-formed state that meets `given`.
fn find_state(outline: &Outline, given: &[Expr]) -> Option<State> {
    match refute(outline, given) {
        Verdict::Invalid(counterexample) => Some(counterexample.before().clone()),
        Verdict::Valid | Verdict::Unknown(_) => None,
    }
}

/// Tries to prove that no state meets `given`. A counterexample is a state that does.
fn refute(outline: &Outline, given: &[Expr]) -> Verdict {
    decide::decide_triple(outline, given, None, &Expr::Bool(false))
}
