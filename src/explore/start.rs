//! The states that a search starts from, and whether they stand for all that `pre` allows.

use super::Observable;
use super::focus::Focus;
use super::future::Future;
use crate::decide::{self, Verdict};
use crate::memory::{Memory, State, Value};
use crate::outline::{
    Binder, Claim, Expr, IdVec, Int, LocationId, Observation, Operator, Outline, Role, Type,
    VariableId, ViewRef, WriteId, WriteTest,
};

/// How many start states with a single write to each location are tried.
const MOST: usize = 8;

/// Well-formed states that meet the declarations and `pre`.
#[derive(Clone, Debug)]
pub struct Starts {
    pub states: Vec<State>,
    /// Whether every other such state is proved to behave like one of these.
    pub exhaustive: bool,
    /// What has no declared value, though its first value may matter.
    pub open: Vec<Observable>,
}

/// The start states that matter to the final values of `observables`.
pub fn starts(outline: &Outline, observables: &[Observable]) -> Starts {
    Starts::find(outline, &Focus::outcomes(outline, observables))
}

impl Starts {
    /// Whether no start state was found, though there may be one.
    pub fn are_unknown(&self) -> bool {
        self.states.is_empty() && !self.exhaustive
    }

    /// Tries zeros first, then asks for states that differ in something that matters to `focus`.
    pub(super) fn find(outline: &Outline, focus: &Focus) -> Starts {
        let mut starts = Starts {
            states: Vec::new(),
            exhaustive: true,
            open: open(outline, focus),
        };
        let mut untried = vec![outline.formula(Claim::Pre)];
        let zeros = declared(outline);
        let mut candidate = zeros.holds(&untried[0]).then_some(zeros);
        if starts.open.is_empty() && candidate.is_some() {
            starts.states.extend(candidate);
            return starts;
        }
        while starts.states.len() < MOST
            && let Some(state) = candidate.take().or_else(|| fresh(outline, &untried))
        {
            untried.push(starts.alike(outline, focus, &state).negated());
            starts.states.push(state);
        }
        match decide::triple(outline, &untried, None, &Expr::Bool(false)) {
            Verdict::Valid => return starts,
            Verdict::Invalid(other) => starts.states.push(other.before().clone()),
            Verdict::Unknown(_) => {}
        }
        starts.exhaustive = false;
        starts
    }

    /// Adds a start state where `wish` holds, if none has it yet and `pre` allows one.
    pub(super) fn seek(&mut self, outline: &Outline, wish: Expr) {
        if !self.exhaustive && !self.states.iter().any(|state| state.holds(&wish)) {
            let given = [outline.formula(Claim::Pre), wish];
            let found = fresh(outline, &given).or_else(|| witness(outline, &given));
            self.states.extend(found);
        }
    }

    /// Holds of the start states that `focus` cannot tell from `state`, now or after any steps.
    ///
    /// `state` has one write to each location. Earlier writes that every thread has passed
    /// change no execution, and only some assertions can see them.
    fn alike(&self, outline: &Outline, focus: &Focus, state: &State) -> Expr {
        let same = |open: &Observable| match *open {
            Observable::Variable(id) => has_value(id, &state.values[id]),
            Observable::Location(x) => {
                let value = &state.memory.last(x).value;
                let observe = |kind| Expr::Memory(kind, vec![Expr::Int(value.clone())]);
                let threads = outline.threads.keys();
                match focus.sees_history(x, value) {
                    true => observe(Observation::Only(x.into())),
                    false => Expr::all(
                        threads
                            .map(|t| observe(Observation::Definite(x.into(), ViewRef::Thread(t)))),
                    ),
                }
            }
        };
        Expr::all(self.open.iter().map(same))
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

fn open(outline: &Outline, focus: &Focus) -> Vec<Observable> {
    let entries: IdVec<_, _> = outline
        .threads
        .iter()
        .map(|thread| thread.entry())
        .collect();
    let mut matters = Future::joint(&Future::of_points(outline, focus), &entries).live;
    let variables = outline.variables.iter().map(|variable| &variable.initial);
    let locations = outline.locations.iter().map(|location| &location.initial);
    for initial in variables.chain(locations).flatten() {
        initial.walk(&mut |part| {
            if let Expr::Variable(constant) = part {
                matters[*constant] = true;
            }
        });
    }
    let variables = outline
        .variables
        .keys()
        .filter(|id| matters[*id] && outline.variables[*id].initial.is_none())
        .map(Observable::Variable);
    let locations = outline
        .locations
        .keys()
        .filter(|x| outline.locations[*x].initial.is_none())
        .map(Observable::Location);
    variables.chain(locations).collect()
}

/// The state that the declarations give when all that they leave open is zero or false.
fn declared(outline: &Outline) -> State {
    let zero = |ty| match ty {
        Type::Int => Value::Int(Int::ZERO),
        Type::Bool => Value::Bool(false),
    };
    let mut state = State {
        values: outline.variables.iter().map(|v| zero(v.ty)).collect(),
        memory: Memory::initial(IdVec::new(), 0),
    };
    let mut order: Vec<_> = outline.variables.iter_enumerated().collect();
    order.sort_by_key(|(_, variable)| variable.role != Role::Constant);
    for (id, variable) in order {
        if let Some(initial) = &variable.initial {
            state.values[id] = state.value(variable.ty, initial);
        }
    }
    let values = (outline.locations.iter())
        .map(|location| (location.initial.as_ref()).map_or(Int::ZERO, |e| state.integer(e)));
    state.memory = Memory::initial(values.collect(), outline.threads.len());
    state
}

/// A state that meets `given` and has one relaxed write to each location.
fn fresh(outline: &Outline, given: &[Expr]) -> Option<State> {
    let single = |location: LocationId| {
        let binder = Binder {
            universal: true,
            name: "w".into(),
            location: location.into(),
        };
        let relaxed = Expr::Write(WriteTest::Releasing, WriteId::new(0)).negated();
        let body = Expr::And(vec![Expr::Write(WriteTest::Last, WriteId::new(0)), relaxed]);
        Expr::Quantified(binder, Box::new(body))
    };
    let singles = outline.locations.keys().map(single);
    witness(
        outline,
        &given.iter().cloned().chain(singles).collect::<Vec<_>>(),
    )
}

fn witness(outline: &Outline, given: &[Expr]) -> Option<State> {
    match decide::triple(outline, given, None, &Expr::Bool(false)) {
        Verdict::Invalid(found) => Some(found.before().clone()),
        Verdict::Valid | Verdict::Unknown(_) => None,
    }
}
