//! Whether a failed obligation is the program's fault or only the outline's.

use super::focus::Focus;
use super::search::Search;
use super::start::has_value;
use super::{Broken, Configuration, Coverage, Limits, Starts, Trace, TraceStep, Violation};
use crate::memory::{Counterexample, State};
use crate::outline::{Claim, Expr, Kind, Obligation, Outline, Role, Transfer};

/// The constants of this many counterexamples are tried as start values.
const HINTS: usize = 4;

/// Whether some execution gets to a failure.
#[derive(Clone, Debug)]
pub enum Reach<T> {
    /// One does, and this is a shortest.
    Reached(T),
    /// None does, from any state that `pre` allows.
    Unreachable,
    /// Why there is no answer, as a phrase for the user.
    Unsettled(String),
}

/// What the program's executions say about the failed obligations of its outline.
#[derive(Clone, Debug)]
pub struct Classification {
    /// By failure, an execution that meets the obligation's hypotheses and misses its goal.
    pub failures: Vec<Reach<Trace>>,
    /// An execution that breaks `post` or `exclusive`. If there is one, no outline can be valid.
    pub specification: Reach<Violation>,
}

/// Looks for all of `failures` in one search.
pub fn classify(
    outline: &Outline,
    failures: &[(&Obligation, &Counterexample)],
    limits: Limits,
) -> Classification {
    let mut focus = Focus::claims(outline, &[]);
    focus.on_the_way = true;
    let mut search = Search::new(outline, &focus, starts(outline, &focus, failures), limits);
    let targets: Vec<_> = failures
        .iter()
        .map(|(failed, _)| Target::new(outline, failed))
        .collect();
    let mut traces: Vec<_> = failures.iter().map(initial_trace).collect();
    let mut violation = None;
    while let Some((id, at)) = search.advance() {
        for (target, trace) in targets.iter().zip(&mut traces) {
            if trace.is_none() && target.is_met(&at) {
                *trace = Some(target.complete(search.trace(id)));
            }
        }
        if violation.is_none()
            && let Some(&broken) = Broken::specification(outline, &at).first()
        {
            let trace = search.trace(id);
            violation = Some(Violation { broken, trace });
        }
        if violation.is_some() && traces.iter().all(Option::is_some) {
            search.abandon();
        }
    }
    let coverage = search.coverage();
    let reach = |trace| Reach::of(trace, outline, &coverage);
    Classification {
        failures: traces.into_iter().map(reach).collect(),
        specification: Reach::of(violation, outline, &coverage),
    }
}

fn starts(outline: &Outline, focus: &Focus, failures: &[(&Obligation, &Counterexample)]) -> Starts {
    let mut starts = Starts::find(outline, focus);
    for (obligation, counterexample) in failures.iter().take(HINTS) {
        let state = counterexample.before();
        let constants = outline
            .variables
            .keys()
            .filter(|id| outline.variables[*id].role == Role::Constant)
            .map(|id| has_value(id, &state.values[id]));
        match obligation.kind {
            Kind::Initial => starts.states.push(state.clone()),
            _ => starts.seek(outline, Expr::all(constants)),
        }
    }
    starts
}

/// The counterexample to an initial obligation is itself a start state.
fn initial_trace((obligation, counterexample): &(&Obligation, &Counterexample)) -> Option<Trace> {
    (obligation.kind == Kind::Initial).then(|| Trace {
        omitted: 0,
        start: counterexample.before().clone(),
        steps: Vec::new(),
    })
}

impl<T> Reach<T> {
    fn of(found: Option<T>, outline: &Outline, coverage: &Coverage) -> Reach<T> {
        match found {
            Some(found) => Reach::Reached(found),
            None if coverage.is_complete() => Reach::Unreachable,
            None => Reach::Unsettled(shortfall(outline, coverage)),
        }
    }
}

/// What an incomplete search left out.
fn shortfall(outline: &Outline, coverage: &Coverage) -> String {
    let Coverage {
        progress, starts, ..
    } = coverage;
    if coverage.stop.is_some() {
        let (states, depth) = (progress.states, progress.depth);
        return format!("the search stopped after {states} states, {depth} steps deep");
    }
    let names: Vec<_> = starts
        .open
        .iter()
        .map(|open| format!("`{}`", open.name(outline)))
        .collect();
    match starts.states.len() {
        0 => "no state that meets `pre` was found".into(),
        count => format!(
            "the start of {} is open, and only {count} of the start states were tried",
            names.join(", ")
        ),
    }
}

/// A failed obligation, as something to look for.
struct Target<'a> {
    outline: &'a Outline,
    obligation: &'a Obligation,
    given: Vec<Expr>,
    goal: Expr,
}

impl<'a> Target<'a> {
    fn new(outline: &'a Outline, obligation: &'a Obligation) -> Target<'a> {
        let claims = obligation.given.iter().map(|claim| outline.formula(*claim));
        let test = obligation.test.iter().map(|test| test.condition.clone());
        Target {
            outline,
            obligation,
            given: match obligation.kind {
                // Breaking the specification counts even where an assertion has failed before.
                Kind::Final | Kind::Exclusive => Vec::new(),
                _ => claims.chain(test).collect(),
            },
            goal: outline.formula(obligation.goal),
        }
    }

    fn is_met(&self, at: &Configuration) -> bool {
        let stands = |claim: &Claim| matches!(claim, Claim::At(p) if at.is_at(self.outline, *p));
        self.obligation.given.iter().all(stands) && self.replay(&at.state).is_some()
    }

    fn replay(&self, state: &State) -> Option<Counterexample> {
        let command = self.obligation.command.map(|id| &self.outline.commands[id]);
        Counterexample::replay(state, &self.given, command, &self.goal)
    }

    /// Adds the failing step to a trace that ends just before it.
    fn complete(&self, mut trace: Trace) -> Trace {
        let failure = (self.replay(trace.end())).expect("packing keeps all that assertions see");
        let transfer = (self.obligation.command.map(Transfer::Run))
            .or_else(|| self.obligation.test.clone().map(Transfer::Assume));
        if let (Some(transfer), Some(Claim::At(from))) = (transfer, self.obligation.given.last()) {
            trace.steps.push(TraceStep {
                thread: self.outline.points[*from].thread,
                transfer,
                occurrence: failure.step().occurrence.clone(),
                after: failure.step().after.clone(),
            });
        }
        trace
    }
}
