//! Parentheses, quotes and line breaks.

use super::{Command, Fact, Infix, Proof, Term, ascii_spelling};

#[test]
fn parentheses_follow_the_priorities() {
    let [a, b, c] = ["a", "b", "c"].map(Term::atom);
    let difference = Infix::MINUS.of(a.clone(), b.clone());
    let implication = Infix::IMPLIES.of(a.clone(), b.clone());
    let cases = [
        (Infix::MINUS.of(difference.clone(), c.clone()), "a - b - c"),
        (
            Infix::MINUS.of(c.clone(), difference.clone()),
            "c - (a - b)",
        ),
        (
            Infix::IMPLIES.of(c.clone(), implication.clone()),
            "c ⟶ a ⟶ b",
        ),
        (Infix::IMPLIES.of(implication, c.clone()), "(a ⟶ b) ⟶ c"),
        (
            c.clone().apply([a.apply([b]), difference]),
            "c (a b) (a - b)",
        ),
        (Infix::AND.chain([c]).negated(), "¬ c"),
    ];
    for (term, text) in cases {
        assert_eq!(term.on_one_line(), text);
    }
}

#[test]
fn an_attribute_quotes_keywords_and_compound_terms() {
    let [x, keyword] = ["x", "value"].map(Term::atom);
    let sum = Infix::PLUS.of(x.clone(), Term::atom("1"));
    let fact = Fact::named("rule").at([x, keyword, sum]);
    let command = Command::Note("n".into(), fact.given([Fact::assumption(0)]));
    assert_eq!(
        command.to_string(),
        r#"note n = rule [of x "value" "x + 1", OF assms(1)]"#
    );
}

#[test]
fn a_long_formula_breaks_between_its_conjuncts() {
    let conjunct = Infix::LESS.of(Term::atom("earlier"), Term::atom("later"));
    let command = Command::Lemma {
        name: "long".into(),
        proposition: Infix::AND.chain(vec![conjunct; 20]).into(),
        proof: Proof::by("satx"),
    };
    let text = command.to_string();
    assert!(text.lines().all(|line| line.chars().count() <= 100));
    assert_eq!(text.matches("earlier < later").count(), 20, "{text}");
    assert!(ascii_spelling(&text).is_ascii());
}
