//! Writes `theories/C11_Rules.thy`, the rules that certificates cite in place of proving them.
//!
//! They are the rules by which an access preserves one of the paper's assertions or its negation, those by which it
//! establishes an observation, and those that several examples need. `cargo xtask rules` rewrites the file.

use super::rule::{COMMON_RULES, RuleStatement, lemmas_in, name_stem};
use super::rule_proof::prove_rule;
use crate::certificate::{Certifier, Rule};
use crate::decide::{Decider, Verdict};
use crate::isabelle::isar::ascii_spelling;
use crate::outline::{Expr, Outline, load};
use std::collections::BTreeMap;

const HEAD: &str = "section ‹Common rules›

theory C11_Rules
  imports C11_Facts OG_Propositional
begin

text ‹A certificate cites these rules in place of proving them again. They are generated, as its own
  are. A rule is named after its conclusion and its step.›";

#[rustfmt::skip]
const ASSERTIONS: [&str; 10] = [
    "[x =_1 m]", "[x ~_1 m]", "[x = m](y =_1 n)", "[m <_x n]", "[m <<_x n]", "[init x m]",
    "[0_x m]_n", "[1_x m]", "[x enc_1 m]", "cvd[x, m]",
];

/// An outline in which each kind of access, by either thread and to any location, meets `assertion`. The value
/// written is `k`, of which `invariant` may say something.
fn under_every_access(assertion: &str, invariant: &str) -> Outline {
    let thread = |number: usize| {
        let accesses = ["x", "y", "z"].into_iter().flat_map(|x| {
            let reads = ["<-", "<-^A"].map(|arrow| format!("r{number} {arrow} {x};"));
            let writes = [
                format!("{x} := k;"),
                format!("{x} :=^R k;"),
                format!("swap({x}, k);"),
            ];
            reads.into_iter().chain(writes)
        });
        let steps: String = accesses
            .map(|access| format!("{{| {assertion} |}} {access}"))
            .collect();
        format!("thread {number} {{ {steps} {{| {assertion} |}} }}")
    };
    let text = format!(
        "shared x, y, z; local r1, r2; const k, m, n; invariant {{| {invariant} |}} {} {}",
        thread(1),
        thread(2)
    );
    load(&text, "accesses").unwrap()
}

/// What a proof commonly knows before thread 1 accesses `x`, and what it claims afterwards.
#[rustfmt::skip]
const KNOWN: [&str; 7] = [
    "[x =_1 m]", "![x ~_1 m]", "![x ~_2 m]", "cvd[x, m]", "[y =_1 n]", "[x = m](y =_1 n)", "[x = m](y =_2 n)",
];
#[rustfmt::skip]
const CLAIMED: [&str; 8] = [
    "[x =_1 k]", "![x ~_1 other]", "![x ~_2 other]", "cvd[x, k]",
    "r = m -> [y =_1 n]", "r = m -> ![y ~_1 other]", "[x = m](y =_2 n)", "[x = k](y =_2 n)",
];

/// An outline in which each kind of access to `x` goes from any two of [`KNOWN`] to `claim`, which the declarations
/// must give too.
fn establishing(claim: &str) -> Outline {
    let accesses = [
        "r <- x;",
        "r <-^A x;",
        "x := k;",
        "x :=^R k;",
        "r <- swap(x, k);",
    ];
    let mut steps = String::new();
    for (position, first) in KNOWN.iter().enumerate() {
        for second in &KNOWN[position..] {
            for access in accesses {
                let known =
                    format!("other != k && other != m && other != n  && {first} && {second}");
                steps += &format!("{{| {claim} |}} skip; {{| {known} |}} {access}");
            }
        }
    }
    let text = format!(
        "const k, m, n, other; shared x = k, y = n; local r; pre {{| other != k && other != n |}}
         thread 1 {{ {steps} {{| {claim} |}} }} thread 2 {{ skip; }}"
    );
    load(&text, "establishing").unwrap()
}

/// The rules, without quantifiers, of the valid obligations.
fn rules_of(outline: &Outline) -> Vec<Rule> {
    let mut certifier = Certifier::new(outline);
    let (mut decider, mut rules) = (Decider::new(outline), Vec::new());
    for obligation in outline.obligations() {
        if decider.decide(&obligation) != Verdict::Valid {
            continue;
        }
        for (_, instance) in certifier
            .derive(&obligation, &outline.formula(obligation.goal))
            .unwrap()
            .instances
        {
            let is_quantified = |part: &Expr| matches!(part, Expr::Quantified(..));
            let is_simple = !instance
                .rule
                .literals
                .iter()
                .any(|l| l.formula.any(&is_quantified));
            if is_simple && !rules.contains(&instance.rule) {
                rules.push(instance.rule);
            }
        }
    }
    rules
}

/// The theory as it should be, fitted to the outlines in `examples`.
///
/// Users' theories may cite any released rule. So a rule keeps its name, and one that is no longer
/// needed keeps its text too.
pub fn refresh_common_rules(examples: &[Outline]) -> String {
    let assertions = ASSERTIONS
        .iter()
        .flat_map(|a| [a.to_string(), format!("!{a}")]);
    let preserving = assertions
        .flat_map(|assertion| {
            ["true", "k != m"].map(|invariant| rules_of(&under_every_access(&assertion, invariant)))
        })
        .flatten();
    let used: Vec<Rule> = examples.iter().flat_map(rules_of).collect();
    let is_shared = |rule: &&Rule| used.iter().filter(|other| other == rule).count() > 1;
    let establishing = CLAIMED
        .iter()
        .flat_map(|claim| rules_of(&establishing(claim)));
    let wanted = preserving
        .chain(establishing)
        .chain(used.iter().filter(is_shared).cloned());

    let mut names: BTreeMap<String, String> = BTreeMap::new();
    // By the stem and the number of the name.
    let mut texts: BTreeMap<(String, usize), String> = BTreeMap::new();
    let split_name = |name: &str| {
        let (stem, number) = name.rsplit_once('_').expect("a rule's name has a number");
        (stem.to_owned(), number.parse().expect("a number"))
    };
    let paragraphs = COMMON_RULES.split("\n\n");
    let paragraphs = paragraphs.filter(|paragraph| paragraph.starts_with("lemma "));
    for (lemma, text) in lemmas_in(COMMON_RULES).zip(paragraphs) {
        texts.insert(split_name(lemma.name), text.to_owned());
        names.insert(lemma.key, lemma.name.to_owned());
    }
    for rule in wanted {
        let stem = name_stem(&rule);
        let siblings = texts.keys().filter(|(other, _)| *other == stem).count();
        let name = names.entry(RuleStatement::of(&rule).key());
        let name = name.or_insert_with(|| format!("{stem}_{}", siblings + 1));
        let lemma = prove_rule(name, &rule).expect("a rule that was found has a proof");
        texts.insert(split_name(name), ascii_spelling(&lemma.to_string()));
    }
    let lemmas: Vec<String> = texts.into_values().collect();
    [&ascii_spelling(HEAD), &lemmas.join("\n\n"), "end\n"].join("\n\n")
}

#[test]
fn the_common_rules_are_not_stale() {
    let fresh = refresh_common_rules(&super::super::tests::examples());
    assert!(fresh == COMMON_RULES, "run `cargo xtask rules`");
}
