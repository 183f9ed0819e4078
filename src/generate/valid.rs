//! One-step outlines that are valid for a reason: hypotheses are added until no counterexample is left.

use super::propositional::needs_more_than_logic;
use super::random::{Vocabulary, thread};
use crate::decide::{Verdict, decide_triple};
use crate::memory::State;
use crate::outline::{self, AssertionRef, CommandId, Expr, Outline};
use fastrand::Rng;

/// A goal that needs more hypotheses than this is given up.
const HYPOTHESES: usize = 6;
/// How many formulas are drawn in search of one that rules out a counterexample.
const DRAWS: usize = 12;

/// A formula and its text.
type Hypothesis = (Expr, String);

/// A valid outline whose hypotheses can hold, and whose step is not valid by logic alone.
pub fn valid(rng: &mut Rng, is_rc11: bool) -> String {
    loop {
        let mut words = Vocabulary::new(rng, is_rc11);
        let command = words.command(1);
        // The command is kept through several goals, lest the easy commands crowd out the others.
        if let Some(text) = (0..8).find_map(|_| attempt(&mut words, &command)) {
            return text;
        }
    }
}

fn attempt(words: &mut Vocabulary, command: &str) -> Option<String> {
    let goal = words.formula(1);
    let outline = load(&sketch(words, "true", command, &goal))?;
    let step = &outline.commands[CommandId::new(0)];
    let counterexample = |given: &[Hypothesis], goal: &Expr| match decide_triple(
        &outline,
        &formulas(given),
        Some(step),
        goal,
    ) {
        Verdict::Valid => Some(None),
        Verdict::Invalid(counterexample) => Some(Some(counterexample)),
        Verdict::Unknown(_) => None,
    };
    let target = &outline.post.formula;
    // A plain access must not race, whatever the goal.
    let no_race = Some(outline.race_condition(CommandId::new(0)))
        .filter(|condition| *condition != Expr::Bool(true));
    let mut given = Vec::from_iter(
        no_race.map(|condition| (condition.clone(), format!("({})", outline.show(&condition)))),
    );
    let needed = given.len();
    while let Some(found) = counterexample(&given, target)? {
        if given.len() == HYPOTHESES {
            return None;
        }
        given.push(exclude(words, command, &goal, found.before())?);
    }
    // Steps that merely preserve a goal are the easiest to find, so most are passed over.
    if words.rng.u8(..4) > 0
        && decide_triple(&outline, &formulas(&given), None, target) == Verdict::Valid
    {
        return None;
    }
    for index in (needed..given.len()).rev() {
        let dropped = given.remove(index);
        if counterexample(&given, target)?.is_some() {
            given.insert(index, dropped);
        }
    }
    let can_run = counterexample(&given, &Expr::Bool(false))?.is_some();
    let texts: Vec<&str> = given.iter().map(|(_, text)| text.as_str()).collect();
    let before = if texts.is_empty() {
        "true".into()
    } else {
        texts.join(" && ")
    };
    let text = sketch(words, &before, command, &goal);
    let wanted = can_run && needs_more_than_logic(&formulas(&given), step, target);
    (wanted && can_start(&load(&text)?)).then_some(text)
}

/// A random formula that is false in `state`. Now and then it is the goal itself.
fn exclude(words: &mut Vocabulary, command: &str, goal: &str, state: &State) -> Option<Hypothesis> {
    (0..DRAWS).find_map(|_| {
        let text = if words.rng.u8(..16) == 0 {
            goal.to_string()
        } else {
            words.formula(1)
        };
        let formula = load(&sketch(words, "true", command, &text))?.post.formula;
        (!state.holds(&formula)).then_some((formula, text))
    })
}

fn can_start(outline: &Outline) -> bool {
    let pre = [outline.formula(AssertionRef::Pre)];
    matches!(
        decide_triple(outline, &pre, None, &Expr::Bool(false)),
        Verdict::Invalid(_)
    )
}

/// Thread 2 only lends its view to the assertions.
fn sketch(words: &Vocabulary, before: &str, command: &str, after: &str) -> String {
    let threads = [
        thread(1, before, command, after),
        thread(2, "true", "skip;", "true"),
    ];
    words.outline(before, [&threads[0], &threads[1]], after)
}

fn load(text: &str) -> Option<Outline> {
    outline::load(text, "random").ok()
}

fn formulas(given: &[Hypothesis]) -> Vec<Expr> {
    given.iter().map(|(formula, _)| formula.clone()).collect()
}
