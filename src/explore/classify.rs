//! Whether a failed obligation is the program's fault or only the outline's.

use super::focus::Focus;
use super::search::Search;
use super::start::has_value;
use super::violation::RaceConditions;
use super::{Configuration, Coverage, Limits, Starts, Trace, TraceStep, Violation};
use crate::memory::{Counterexample, State};
use crate::outline::{AssertionRef, Expr, Kind, Obligation, Outline, Role, Transfer};

/// The constants of this many counterexamples are tried as start values.
const MAX_COUNTEREXAMPLE_STARTS: usize = 4;

/// An obligation that does not hold, and the state that shows it.
type Failure<'a> = (&'a Obligation, &'a Counterexample);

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
pub fn classify(outline: &Outline, failures: &[Failure], limits: Limits) -> Classification {
    let mut focus = Focus::on_claims(outline, &[]);
    focus.sees_intermediate_states = true;
    let starts = starts_for_failures(outline, &focus, failures);
    let mut search = Search::new(outline, &focus, starts, limits);
    let mut targets: Vec<_> = failures
        .iter()
        .map(|failure| Target::new(outline, *failure))
        .collect();
    let (races, mut violation) = (RaceConditions::of(outline), None);
    while let Some((id, at)) = search.expand_next() {
        for target in &mut targets {
            if target.trace.is_none() && target.fails_at(&at) {
                target.trace = Some(target.with_failing_step(search.trace_to(id)));
            }
        }
        if violation.is_none()
            && let Some(&broken) = at.broken_specification(outline, &races).first()
        {
            let trace = search.trace_to(id);
            violation = Some(Violation { broken, trace });
        }
        if violation.is_some() && targets.iter().all(|target| target.trace.is_some()) {
            search.abandon();
        }
    }
    let coverage = search.into_coverage();
    let reach = |target: Target| {
        Reach::after_search(target.trace, outline, &coverage).vetted(outline, |trace| trace)
    };
    Classification {
        failures: targets.into_iter().map(reach).collect(),
        specification: Reach::after_search(violation, outline, &coverage)
            .vetted(outline, |violation| &violation.trace),
    }
}

/// The usual start states, and some with the constants at which the first obligations fail.
fn starts_for_failures(outline: &Outline, focus: &Focus, failures: &[Failure]) -> Starts {
    let mut starts = Starts::for_focus(outline, focus);
    for (obligation, counterexample) in failures.iter().take(MAX_COUNTEREXAMPLE_STARTS) {
        let state = counterexample.before();
        if obligation.kind == Kind::Initial {
            starts.states.push(state.clone());
        } else {
            let variables = outline.variables.iter_enumerated();
            let constants = variables.filter(|(_, variable)| variable.role == Role::Constant);
            let same_constants = constants.map(|(id, _)| has_value(id, &state.values[id]));
            starts.add_state_where(outline, Expr::all(same_constants));
        }
    }
    starts
}

impl<T> Reach<T> {
    /// No program is called wrong for an execution that RC11 forbids.
    fn vetted(self, outline: &Outline, trace_of: impl Fn(&T) -> &Trace) -> Reach<T> {
        match &self {
            Reach::Reached(found) if !trace_of(found).is_surely_allowed(outline) => {
                Reach::Unsettled(
                    "only the program with `seq_cst` weakened was seen to get here".into(),
                )
            }
            Reach::Reached(_) | Reach::Unreachable | Reach::Unsettled(_) => self,
        }
    }

    /// Finding nothing shows that there is nothing only if the search was complete.
    fn after_search(found: Option<T>, outline: &Outline, coverage: &Coverage) -> Reach<T> {
        match found {
            Some(found) => Reach::Reached(found),
            None if coverage.is_complete() => Reach::Unreachable,
            None => Reach::Unsettled(why_incomplete(outline, coverage)),
        }
    }
}

/// What an incomplete search left out, as a phrase for the user.
fn why_incomplete(outline: &Outline, coverage: &Coverage) -> String {
    if coverage.stop.is_some() {
        let (states, depth) = (coverage.progress.states, coverage.progress.depth);
        return format!("the search stopped after {states} states, {depth} steps deep");
    }
    let open = coverage.starts.open.iter();
    let names: Vec<_> = open.map(|o| format!("`{}`", o.name(outline))).collect();
    match coverage.starts.states.len() {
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
    hypotheses: Vec<Expr>,
    goal: Expr,
    /// An execution in which it fails, once one is found.
    trace: Option<Trace>,
}

impl<'a> Target<'a> {
    fn new(outline: &'a Outline, (obligation, counterexample): Failure<'a>) -> Target<'a> {
        let mut hypotheses = Vec::new();
        // Breaking the specification counts even where an assertion has failed before.
        if !matches!(
            obligation.kind,
            Kind::Final | Kind::Exclusive | Kind::Race | Kind::Bounds
        ) {
            hypotheses.extend(obligation.given.iter().map(|claim| outline.formula(*claim)));
            hypotheses.extend(obligation.test.iter().map(|test| test.condition.clone()));
        }
        Target {
            outline,
            obligation,
            hypotheses,
            goal: outline.formula(obligation.goal),
            // The counterexample to an initial obligation is itself a start state.
            trace: (obligation.kind == Kind::Initial).then(|| Trace {
                omitted: 0,
                start: counterexample.before().clone(),
                steps: Vec::new(),
            }),
        }
    }

    /// Whether the threads stand at the obligation's points, in a state that refutes it.
    fn fails_at(&self, at: &Configuration) -> bool {
        let is_occupied = |claim: &AssertionRef| matches!(claim, AssertionRef::At(point) if at.is_at(self.outline, *point));
        self.obligation.given.iter().all(is_occupied) && self.counterexample_in(&at.state).is_some()
    }

    fn counterexample_in(&self, state: &State) -> Option<Counterexample> {
        let command = self.obligation.command.map(|id| &self.outline.commands[id]);
        Counterexample::replay(state, &self.hypotheses, command, &self.goal)
    }

    /// Adds the obligation's step, if it has one, to a trace that ends just before it.
    fn with_failing_step(&self, mut trace: Trace) -> Trace {
        let failure = self.counterexample_in(trace.end());
        let failure = failure.expect("packing keeps all that assertions see");
        let command = self.obligation.command.map(Transfer::Run);
        let transfer = command.or_else(|| self.obligation.test.clone().map(Transfer::Assume));
        // The last hypothesis is the assertion of the thread that moves.
        if let (Some(transfer), Some(AssertionRef::At(from))) =
            (transfer, self.obligation.given.last())
        {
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
