use super::propositional::needs_more_than_logic;
use super::*;
use crate::decide::{Verdict, decide};
use crate::memory::{Counterexample, Memory, State, Timestamp, Value, Write};
use crate::outline::{self, Expr, Outline, Type};

fn load(text: &str) -> Outline {
    outline::load(text, "test").unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

fn is_valid(outline: &Outline) -> bool {
    (outline.obligations().iter()).all(|obligation| decide(outline, obligation) == Verdict::Valid)
}

/// Any well-formed state with up to four writes a location, reachable or not.
fn random_state(outline: &Outline, rng: &mut Rng) -> State {
    let counts: Vec<i64> = outline.locations.iter().map(|_| rng.i64(1..=4)).collect();
    let view = |rng: &mut Rng| -> Vec<Timestamp> {
        counts
            .iter()
            .map(|count| rng.i64(0..=*count).min(count - 1).into())
            .collect()
    };
    let write = |x: usize, position: i64, rng: &mut Rng| {
        let mut view = view(rng);
        view[x] = position.into();
        Write {
            timestamp: position.into(),
            value: rng.i8(0..3).into(),
            releasing: rng.bool(),
            covered: position + 1 < counts[x] && rng.bool(),
            view,
        }
    };
    let memory = Memory {
        writes: (0..counts.len())
            .map(|x| (0..counts[x]).map(|at| write(x, at, rng)).collect())
            .collect(),
        views: outline.threads.iter().map(|_| view(rng)).collect(),
    };
    let values = outline.variables.iter().map(|variable| match variable.ty {
        Type::Int => Value::Int(rng.i8(-1..3).into()),
        Type::Bool => Value::Bool(rng.bool()),
    });
    State {
        values: values.collect(),
        memory,
    }
}

#[test]
fn no_concrete_step_violates_a_valid_obligation() {
    let mut rng = Rng::with_seed(1);
    let mut tried = 0;
    for round in 0..240 {
        let text = if round % 12 == 0 {
            valid(&mut rng)
        } else {
            arbitrary(&mut rng)
        };
        let outline = load(&text);
        let states: Vec<State> = (0..150).map(|_| random_state(&outline, &mut rng)).collect();
        assert!(states.iter().all(|state| state.memory.is_well_formed()));
        for obligation in outline
            .obligations()
            .iter()
            .filter(|o| decide(&outline, o) == Verdict::Valid)
        {
            let given: Vec<Expr> = obligation
                .given
                .iter()
                .map(|claim| outline.formula(*claim))
                .collect();
            let command = obligation.command.map(|id| &outline.commands[id]);
            let goal = outline.formula(obligation.goal);
            for state in states
                .iter()
                .filter(|state| given.iter().all(|formula| state.holds(formula)))
            {
                let violation = Counterexample::replay(state, &given, command, &goal);
                assert_eq!(violation, None, "{obligation:?}\n{text}");
                tried += 1;
            }
        }
    }
    assert!(tried > 20_000, "only {tried} states met the hypotheses");
}

#[test]
fn valid_outlines_are_valid() {
    let mut rng = Rng::with_seed(2);
    let texts: Vec<String> = (0..15).map(|_| valid(&mut rng)).collect();
    assert!(texts.iter().all(|text| is_valid(&load(text))));
}

#[test]
fn random_outlines_use_the_whole_language() {
    let mut rng = Rng::with_seed(5);
    let texts: Vec<String> = (0..100).map(|_| arbitrary(&mut rng)).collect();
    let words = "model sc|:=^R|<-^A|swap(|faa(|cas(|await|atomic|if |=_|~_|](|<_|<<_|init|[0_|[1_|enc_|cvd[|\
                 forall|exists|val(|releasing(|covered(|last(|visible(|before(|=_w|2 * ";
    for word in words.split('|') {
        assert!(
            texts.iter().any(|text| text.contains(word)),
            "no outline has `{word}`"
        );
    }
}

#[test]
fn logic_alone_is_recognised() {
    let needs_more = |before: &str, command: &str, after: &str| {
        let thread = random::thread(1, before, command, after);
        let outline = load(&format!("shared x; local r, b: bool; {thread}"));
        let [given, goal] = [0, 1].map(|point| outline.points[point].assertion.formula.clone());
        needs_more_than_logic(&[given], &outline.commands[0], &goal)
    };
    assert!(!needs_more("b && r = 1", "x := 1;", "b || r = 2"));
    assert!(!needs_more("[x =_1 1]", "r := 1;", "[x =_1 r] && r < 2"));
    assert!(!needs_more("true", "await b;", "b"));
    assert!(needs_more("[x =_1 1]", "r <- x;", "[x =_1 1]"));
    assert!(needs_more("r < 1", "r := r + 1;", "r < 2"));
}

#[test]
fn mutants_load_differ_and_are_of_every_kind() {
    let outline = load(include_str!("../../examples/message_passing.og"));
    let texts: Vec<String> = mutants(&outline, Rng::with_seed(3)).collect();
    for kind in ["drop a", "relax an", "change a", "exchange two"] {
        let mut of_kind = texts.iter().filter(|text| text.contains(kind));
        assert!(
            of_kind.any(|text| !is_valid(&load(text))),
            "nothing is broken by: {kind}"
        );
    }
    assert!(
        texts
            .iter()
            .all(|text| load(text).print() != outline.print())
    );
}

#[test]
fn an_isolated_obligation_keeps_its_verdict() {
    let mut rng = Rng::with_seed(4);
    let mut texts: Vec<String> = (0..20).map(|_| arbitrary(&mut rng)).collect();
    texts.push(include_str!("../../tests/outlines/invalid/peterson_without_swap.og").into());
    for outline in texts.iter().map(|text| load(text)) {
        for obligation in outline.obligations() {
            let small = load(&isolate(&outline, &obligation).print());
            assert_eq!(
                is_valid(&small),
                decide(&outline, &obligation) == Verdict::Valid
            );
        }
    }
}
