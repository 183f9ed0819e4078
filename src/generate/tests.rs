use super::propositional::needs_more_than_logic;
use super::*;
use crate::decide::{Decider, Verdict};
use crate::outline::{self, CommandId, Outline, PointId};

fn load(text: &str) -> Outline {
    outline::load(text, "test").unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

fn is_valid(outline: &Outline) -> bool {
    let mut decider = Decider::new(outline);
    outline
        .obligations()
        .iter()
        .all(|obligation| decider.decide(obligation) == Verdict::Valid)
}

#[test]
fn valid_outlines_are_valid() {
    let mut rng = Rng::with_seed(2);
    let texts: Vec<String> = (0..30).map(|index| valid(&mut rng, index >= 15)).collect();
    assert!(texts.iter().all(|text| is_valid(&load(text))));
}

#[test]
fn random_outlines_use_the_whole_language() {
    let mut rng = Rng::with_seed(5);
    let texts: Vec<String> = (0..200)
        .map(|index| arbitrary(&mut rng, index >= 100))
        .collect();
    let words = "model sc|:=^R|<-^A|swap(|faa(|cas(|await|atomic|if |=_|~_|](|<_|<<_|init|[0_|[1_|enc_|cvd[|\
                 forall|exists|val(|releasing(|covered(|last(|visible(w, 1)|visible(u, w)|before(|=_w|2 * |\
                 fence^SC|cas_weak|/X|:=^SC|<- d|d :=|_acq(1)|_rel(1)|_sc|seen(w|owns(|latest(";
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
        let [given, goal] = [0, 1].map(|point| {
            outline.points[PointId::new(point)]
                .assertion
                .formula
                .clone()
        });
        needs_more_than_logic(&[given], &outline.commands[CommandId::new(0)], &goal)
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
    let mut texts: Vec<String> = (0..20).map(|_| arbitrary(&mut rng, false)).collect();
    texts.push(include_str!("../../tests/outlines/invalid/peterson_without_swap.og").into());
    for outline in texts.iter().map(|text| load(text)) {
        for obligation in outline.obligations() {
            let small = load(&isolate(&outline, &obligation).print());
            assert_eq!(
                is_valid(&small),
                Decider::new(&outline).decide(&obligation) == Verdict::Valid
            );
        }
    }
}
