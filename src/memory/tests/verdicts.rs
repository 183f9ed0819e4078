//! The checker's "valid" against a search for counterexamples that knows the semantics only.
//!
//! `OGCERT_TESTS` multiplies the number of outlines, and `OGCERT_SEED` picks others.

use super::recipe::{Recipe, integers};
use crate::decide::{Decider, Verdict, decide_all};
use crate::generate;
use crate::memory::{State, Step};
use crate::outline::tests::{corpus, loaded};
use crate::outline::{Command, Expr, Obligation, Outline};
use fastrand::Rng;

/// The most obligations tried of one outline.
const OBLIGATIONS: usize = 24;
/// The search starts afresh this often, and visits this many states each time.
const WALKS: usize = 3;
const STATES: usize = 80;

/// An obligation, spelled out.
struct Triple<'a> {
    outline: &'a Outline,
    hypotheses: Vec<Expr>,
    command: Option<&'a Command>,
    goal: Expr,
}

/// What the search found for one obligation.
#[derive(Default)]
struct Found {
    /// How many steps it took from states that meet the hypotheses.
    steps: usize,
    violation: Option<(State, Step)>,
}

/// What it found for many.
#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    /// The valid obligations whose hypotheses were met, and the steps taken for them.
    exercised: usize,
    steps: usize,
    invalid: usize,
    /// The invalid obligations that the search refuted too, which shows how sharp it is.
    refuted: usize,
}

impl<'a> Triple<'a> {
    fn new(outline: &'a Outline, obligation: &Obligation) -> Triple<'a> {
        let claims = obligation.given.iter().map(|claim| outline.formula(*claim));
        let test = obligation.test.iter().map(|test| test.condition.clone());
        let given = Expr::all(claims.chain(test));
        Triple {
            outline,
            hypotheses: given.conjuncts().into_iter().cloned().collect(),
            command: obligation.command.map(|id| &outline.commands[id]),
            goal: outline.formula(obligation.goal),
        }
    }

    /// Random states seldom meet the hypotheses, so a walk keeps each change that misses no more
    /// of them than before.
    fn search(&self, rng: &mut Rng) -> Found {
        let (integers, mut found) = (integers(self.outline), Found::default());
        for _ in 0..WALKS {
            let (mut kept, mut fewest) = (Recipe::new(self.outline, &integers, rng), usize::MAX);
            for _ in 0..STATES {
                let recipe = kept.varied(rng);
                let state = recipe.state();
                let missed = self.hypotheses.iter().filter(|h| !state.holds(h)).count();
                if missed <= fewest {
                    (kept, fewest) = (recipe, missed);
                }
                if missed == 0 {
                    self.step(&state, &mut found);
                }
                if found.violation.is_some() {
                    return found;
                }
            }
        }
        found
    }

    fn step(&self, state: &State, found: &mut Found) {
        let idle = || vec![Step::idle(state)];
        for step in self.command.map_or_else(idle, |c| state.steps(c)) {
            assert!(step.after.memory.is_well_formed(), "{state:?}\n{step:?}");
            found.steps += 1;
            if !step.after.holds(&self.goal) {
                found.violation = Some((state.clone(), step));
            }
        }
    }
}

impl Tally {
    /// Searches for a violation of some obligations of an outline, which none that is valid has.
    fn add(&mut self, text: &str, rng: &mut Rng) {
        let outline = loaded(text);
        let mut obligations = outline.obligations();
        obligations.retain(|o| !outline.formula(o.goal).conjuncts().is_empty());
        let verdicts = decide_all(&outline, &obligations);
        let decided = obligations.iter().zip(verdicts);
        for (obligation, verdict) in rng.choose_multiple(decided, OBLIGATIONS) {
            let Found { steps, violation } = Triple::new(&outline, obligation).search(rng);
            match verdict {
                Verdict::Valid => {
                    assert_eq!(violation, None, "{obligation:?} is called valid in\n{text}");
                    self.valid += 1;
                    self.exercised += usize::from(steps > 0);
                    self.steps += steps;
                }
                Verdict::Invalid(_) => {
                    self.invalid += 1;
                    self.refuted += usize::from(violation.is_some());
                }
                Verdict::Unknown(why) => {
                    assert!(!why.contains("did not replay"), "{obligation:?} in\n{text}")
                }
            }
        }
    }
}

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().expect(name))
}

/// Tries the outlines of each round, and fails if the search was too blunt to mean anything.
///
/// It must refute one in `odds` of the invalid obligations.
fn try_outlines(odds: usize, round: impl Fn(&mut Rng) -> Vec<String>) {
    let (mut rng, mut tally) = (Rng::with_seed(setting("OGCERT_SEED")), Tally::default());
    for _ in 0..setting("OGCERT_TESTS") {
        for text in round(&mut rng) {
            tally.add(&text, &mut rng);
        }
    }
    println!("{tally:?}");
    assert!(tally.exercised > tally.valid / 3, "{tally:?}");
    assert!(tally.refuted >= tally.invalid / odds, "{tally:?}");
}

#[test]
fn no_step_violates_a_valid_obligation_of_an_arbitrary_outline() {
    try_outlines(2, |rng| {
        (0..80).map(|_| generate::arbitrary(rng, false)).collect()
    });
}

#[test]
fn no_step_violates_a_valid_outline_or_what_stays_valid_in_its_mutants() {
    try_outlines(2, |rng| {
        let texts: Vec<String> = (0..15).map(|_| generate::valid(rng, false)).collect();
        with_mutants(texts, 2, rng)
    });
}

#[test]
fn no_step_violates_a_valid_obligation_under_rc11() {
    try_outlines(2, |rng| {
        let valid: Vec<String> = (0..30).map(|_| generate::valid(rng, true)).collect();
        let arbitrary: Vec<String> = (0..60).map(|_| generate::arbitrary(rng, true)).collect();
        [with_mutants(valid, 2, rng), arbitrary].concat()
    });
}

#[test]
fn no_step_violates_an_example_or_what_stays_valid_in_its_mutants() {
    let mut examples = corpus("og");
    examples.retain(|(path, _)| path.parent().is_some_and(|p| p.ends_with("examples")));
    // A random state seldom meets an invariant over many ghosts.
    try_outlines(3, |rng| {
        with_mutants(examples.iter().map(|(_, text)| text.clone()), 1, rng)
    });
}

#[test]
fn a_verdict_does_not_depend_on_the_obligations_decided_before_it() {
    let mut rng = Rng::with_seed(setting("OGCERT_SEED"));
    let examples = [
        include_str!("../../../examples/peterson.og"),
        include_str!("../../../examples/spinlock.og"),
        include_str!("../../../examples/ticket_lock.og"),
    ];
    let count = 4 * setting("OGCERT_TESTS") as usize;
    let mut invalid = 0;
    for text in with_mutants(examples.map(str::to_owned), count, &mut rng) {
        let outline = loaded(&text);
        let mut obligations = outline.obligations();
        rng.shuffle(&mut obligations);
        for (one, verdict) in obligations.iter().zip(decide_all(&outline, &obligations)) {
            let is_valid = Decider::new(&outline).decide(one) == Verdict::Valid;
            assert_eq!(verdict == Verdict::Valid, is_valid, "{one:?} in\n{text}");
            invalid += usize::from(!is_valid);
        }
    }
    assert!(invalid > 10, "{invalid}");
}

/// Each outline, and `count` of its mutants.
fn with_mutants(
    texts: impl IntoIterator<Item = String>,
    count: usize,
    rng: &mut Rng,
) -> Vec<String> {
    let mut all = Vec::new();
    for text in texts {
        all.extend(generate::mutants(&loaded(&text), rng.fork()).take(count));
        all.push(text);
    }
    all
}
