//! What becomes of the user's text.

use super::{infer_and_check, run_on_text};
use test_support::{assert_contains, corpus, read_text};

const MESSAGE_PASSING: &str = "\
// The head.
shared d = 0, f = 0; // After a declaration.
local r, s;
define sent = [d =_1 5];

thread 1 {
  d := 5; (* Between commands. *)
  {| sent |}
  f :=^R 1;
}

thread 2 {
  r <-^A f;
  here: {| r = 0 || r = 1 |}
  s <- d;
}

post {| r = 1 -> s = 5 |}
";

#[test]
fn comments_abbreviations_labels_and_assertions_stay() {
    let found = infer_and_check(MESSAGE_PASSING);
    let kept = [
        "// The head.",
        "f = 0; // After a declaration.",
        "(* Between commands. *)",
    ];
    for part in kept
        .into_iter()
        .chain(["define sent", "{| sent |}", "post {| r = 1 -> s = 5 |}"])
    {
        assert_contains(&found.stdout, part);
    }
    assert_contains(&found.stdout, "here: {| (r = 0 || r = 1) && ");
    assert_contains(&found.stderr, "strengthened 1 written assertion");
}

#[test]
fn the_result_is_the_same_on_every_run_and_needs_nothing_more() {
    let first = infer_and_check(MESSAGE_PASSING).stdout;
    assert_eq!(first, infer_and_check(MESSAGE_PASSING).stdout);
    let again = infer_and_check(&first);
    assert_eq!(first, again.stdout);
    assert_contains(&again.stderr, "added 0 atoms");
}

#[test]
fn unicode_stays_unicode() {
    let unicode = run_on_text("import --unicode", MESSAGE_PASSING)
        .expect_status(0)
        .stdout;
    let found = infer_and_check(&unicode).stdout;
    assert!(found.contains('⦃') && !found.contains("{|"), "{found}");
}

#[test]
fn every_kind_of_point_can_take_an_assertion_and_every_command_a_ghost() {
    let found = infer_and_check(
        "model sc; shared x = 0, m = 0; local a = 0, b = 0;
         thread 1 {
           if a = 1 { } else if a = 2 { end1: } else { }
           while a = 1 { }
           do { } until a = 0
           await a = 0;
           atomic { x := x + 1; }
           await a = 0 { skip; }
           x := x + 1; // A comment.
         }
         thread 2 { {| b = 0 |} do { x := x + 1; } until b = 0 }
         thread 3 { }
         post {| x = 3 && a = 0 |}",
    );
    assert_contains(&found.stdout, "end1:");
    assert_contains(&found.stdout, "// A comment.");
}

#[test]
fn no_conjunct_can_go() {
    let bare = &corpus::papers_programs()[0];
    let found = infer_and_check(&read_text(bare)).stdout;
    let (proof, post) = found.split_at(found.find("post").unwrap());
    let mut removals = 0;
    for (start, _) in proof.match_indices("{|") {
        let (start, end) = (start + 2, start + proof[start..].find("|}").unwrap());
        let conjuncts = top_level_conjuncts(&proof[start..end]);
        for gone in 0..conjuncts.len() {
            let mut rest = conjuncts.clone();
            rest[gone] = "true";
            let weaker = [&proof[..start], &rest.join("&&"), &proof[end..], post].concat();
            run_on_text("check", &weaker).expect_status(1);
            removals += 1;
        }
    }
    assert!(removals >= 4, "{found}");
}

/// The parts between the `&&`s that stand outside all brackets.
fn top_level_conjuncts(formula: &str) -> Vec<&str> {
    let is_outermost =
        |at: &usize| formula[..*at].matches('(').count() == formula[..*at].matches(')').count();
    let cuts = formula
        .match_indices("&&")
        .map(|(at, _)| at)
        .filter(is_outermost);
    let mut start = 0;
    let each = cuts
        .chain([formula.len()])
        .map(|end| &formula[std::mem::replace(&mut start, end + 2)..end]);
    each.collect()
}

#[test]
fn a_point_that_is_never_reached_gets_false() {
    let text = "local t = false; thread 1 { while false { t := true; } } post {| !t |}";
    for written in [
        infer_and_check(text).stdout,
        run_on_text("check", text).stdout,
    ] {
        assert!(
            written.contains("false") && !written.contains("!true"),
            "{written}"
        );
    }
}

#[test]
fn added_ghosts_are_assigned_as_a_person_would_write_it() {
    let found = infer_and_check(
        "shared c = 0; const n; local r, s;
         thread i in 0..n { do { r <- c; s <- cas(c, r, r + 1); } until s = r  faa(c, -1); }
         post {| forall w on c. last(w) -> val(w) = 0 |}",
    )
    .stdout;
    assert_contains(&found, "c_count := c_count - 1;");
    assert_eq!(found.matches("if s = r").count(), 1, "{found}");
    assert!(!found.contains("if !("), "{found}");
}
