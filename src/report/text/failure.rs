//! An obligation in words, at its places in the source.

use super::race::label_race;
use crate::decide::Verdict;
use crate::diagnostic::Diagnostic;
use crate::memory::Counterexample;
use crate::outline::{Assertion, AssertionRef, Expr, Kind, Obligation, Outline};

/// What is wrong with an obligation that is not valid.
pub fn diagnose_obligation(
    outline: &Outline,
    obligation: &Obligation,
    verdict: &Verdict,
) -> Option<Diagnostic> {
    match verdict {
        Verdict::Valid => None,
        Verdict::Unknown(why) => {
            let warning = Diagnostic::warning(
                obligation.span,
                format!(
                    "{}: this obligation could not be decided",
                    obligation.kind.name()
                ),
            );
            Some(label_step_and_hypotheses(
                warning.help(why),
                outline,
                obligation,
            ))
        }
        Verdict::Invalid(counterexample) => {
            Some(diagnose_failure(outline, obligation, counterexample))
        }
    }
}

/// What is wrong with an obligation that has this counterexample.
pub fn diagnose_failure(
    outline: &Outline,
    obligation: &Obligation,
    counterexample: &Counterexample,
) -> Diagnostic {
    let error = Diagnostic::error(
        obligation.span,
        format!(
            "{}: {}",
            obligation.kind.name(),
            headline(outline, obligation)
        ),
    );
    label_step_and_hypotheses(
        label_false_conjunct(error, outline, obligation, counterexample),
        outline,
        obligation,
    )
}

/// Marks the command or test of an obligation, and the assertions that it starts from.
pub fn label_step_and_hypotheses(
    mut diagnostic: Diagnostic,
    outline: &Outline,
    obligation: &Obligation,
) -> Diagnostic {
    if let Some(command) = obligation.command.map(|id| &outline.commands[id]) {
        let thread = outline.threads[command.thread].name();
        diagnostic = diagnostic.label(command.span, format!("thread {thread} takes this step"));
    }
    if let Some(test) = &obligation.test {
        diagnostic = diagnostic.label(
            test.span,
            format!("where `{}`", outline.show(&test.condition)),
        );
    }
    for claim in &obligation.given {
        let assertion = match *claim {
            AssertionRef::At(point) => &outline.points[point].assertion,
            AssertionRef::Pre => &outline.pre,
            AssertionRef::Post
            | AssertionRef::False
            | AssertionRef::RaceFree(_)
            | AssertionRef::InBounds(_) => continue,
        };
        if assertion.written && assertion.span != obligation.span {
            diagnostic = diagnostic.label(assertion.span, "from a state where this holds");
        }
    }
    diagnostic
}

fn headline(outline: &Outline, obligation: &Obligation) -> String {
    let owner = match obligation.goal {
        AssertionRef::At(point) => outline.threads[outline.points[point].thread].number,
        AssertionRef::Pre
        | AssertionRef::Post
        | AssertionRef::False
        | AssertionRef::RaceFree(_)
        | AssertionRef::InBounds(_) => 0,
    };
    let actor = obligation
        .command
        .map(|id| outline.threads[outline.commands[id].thread].number);
    match (obligation.kind, actor) {
        (Kind::Initial, _) => {
            format!("the precondition does not imply the first assertion of thread {owner}")
        }
        (Kind::Interference, Some(actor)) => {
            format!("a step of thread {actor} breaks an assertion of thread {owner}")
        }
        (Kind::Local, Some(_)) => {
            format!("a step of thread {owner} does not establish the assertion after it")
        }
        (Kind::Local | Kind::Interference, None) => {
            format!("an assertion of thread {owner} does not follow from the one before it")
        }
        (Kind::Final, _) => {
            "the last assertions of the threads do not imply the postcondition".into()
        }
        (Kind::Race, _) => "the assertion before this plain access does not rule out a race".into(),
        (Kind::Bounds, _) => {
            "the assertion before this does not keep an index within its array".into()
        }
        (Kind::Exclusive, _) => "the assertions at these labels can hold together".into(),
    }
}

/// Names a conjunct that the counterexample makes false, in the assertion or in the invariant.
fn label_false_conjunct(
    error: Diagnostic,
    outline: &Outline,
    obligation: &Obligation,
    counterexample: &Counterexample,
) -> Diagnostic {
    match obligation.goal {
        AssertionRef::At(_) | AssertionRef::Post | AssertionRef::Pre | AssertionRef::False => {}
        AssertionRef::InBounds(index) => {
            let conjuncts = outline.bounds[index].condition.conjuncts();
            return match conjuncts
                .into_iter()
                .find(|conjunct| !counterexample.before().holds(conjunct))
            {
                Some(Expr::Bool(false)) | None => error,
                Some(conjunct) => error.label(
                    obligation.span,
                    format!("`{}` can be false", outline.show(conjunct)),
                ),
            };
        }
        AssertionRef::RaceFree(command) => {
            return label_race(error, outline, command, counterexample.before());
        }
    };
    let when = if obligation.command.is_some() {
        " after the step"
    } else {
        ""
    };
    match false_conjunct(outline, obligation, counterexample) {
        Some((assertion, conjunct)) => error.label(
            assertion.span,
            format!("`{}` can be false{when}", outline.show(conjunct)),
        ),
        None => error,
    }
}

/// A conjunct of the goal that a counterexample makes false, and the assertion that it stands in.
pub fn false_conjunct<'a>(
    outline: &'a Outline,
    obligation: &Obligation,
    counterexample: &Counterexample,
) -> Option<(&'a Assertion, &'a Expr)> {
    let candidates = match obligation.goal {
        AssertionRef::At(point) => vec![&outline.points[point].assertion, &outline.invariant],
        AssertionRef::Post => vec![&outline.post],
        AssertionRef::Pre
        | AssertionRef::False
        | AssertionRef::InBounds(_)
        | AssertionRef::RaceFree(_) => Vec::new(),
    };
    let is_false = |conjunct: &&Expr| !counterexample.step().after.holds(conjunct);
    candidates.into_iter().find_map(|assertion| {
        Some((
            assertion,
            assertion.formula.conjuncts().into_iter().find(is_false)?,
        ))
    })
}
