//! What the footprints of commands and assertions mention.

use super::loaded;
use crate::outline::{CommandId, Footprint, LocationId, Outline, Uses, VariableId};

/// An outline in which thread 1 runs `command`, and whose postcondition is `formula`.
fn outline(command: &str, formula: &str) -> Outline {
    loaded(&format!(
        "shared x, y; local r, s; thread 1 {{ {command} }} thread 2 {{ }} post {{| {formula} |}}"
    ))
}

fn of_command(command: &str) -> Footprint {
    Footprint::of_command(&outline(command, "true").commands[CommandId::new(0)])
}

fn of_formula(formula: &str) -> Footprint {
    Footprint::of_formula(&outline("skip;", formula).post.formula)
}

const X: LocationId = LocationId::new(0);
const R: VariableId = VariableId::new(0);
const S: VariableId = VariableId::new(1);

#[test]
fn an_access_uses_its_location_as_its_outcomes_do() {
    let update = Uses::READS | Uses::WRITES | Uses::ACQUIRES | Uses::RELEASES;
    for (command, uses) in [
        ("r <- x;", Uses::READS | Uses::PICKS_COVERED),
        (
            "r <-^A x;",
            Uses::READS | Uses::PICKS_COVERED | Uses::ACQUIRES,
        ),
        ("x := 1;", Uses::WRITES),
        ("x :=^R 1;", Uses::WRITES | Uses::RELEASES),
        ("r <- faa(x, 1);", update),
        ("r <- cas(x, 0, 1);", update | Uses::PICKS_COVERED),
        ("y := 1;", Uses::empty()),
    ] {
        assert_eq!(of_command(command).uses(X), uses, "{command}");
    }
}

#[test]
fn an_assertion_says_how_far_back_it_looks() {
    for (formula, uses) in [
        ("[x ~_1 0]", Uses::OBSERVES_VISIBLE),
        ("[0 <_x 1]", Uses::OBSERVES_HISTORY),
        ("forall w on x. last(w) -> val(w) = 1", Uses::OBSERVES_LAST),
        (
            "exists w on x. last(w) -> val(w) = 1",
            Uses::OBSERVES_HISTORY,
        ),
        (
            "forall w on y. [x =_w 1]",
            Uses::OBSERVES_VISIBLE | Uses::OBSERVES_HISTORY,
        ),
    ] {
        assert_eq!(of_formula(formula).uses(X), uses, "{formula}");
    }
}

#[test]
fn a_variable_is_overwritten_only_if_every_path_assigns_it() {
    let one_branch = of_command("atomic { if s = 0 { r := 1; } s := r; }");
    assert_eq!(
        (one_branch.used, one_branch.overwritten),
        (vec![S, R], vec![S])
    );
    let both = of_command("atomic { if s = 0 { r := 1; } else { r := 2; } s := r; }");
    assert_eq!((both.used, both.overwritten), (vec![S], vec![R, S]));
}

#[test]
fn the_frame_rule_keeps_just_what_a_step_cannot_reach() {
    for (command, formula, may_change) in [
        ("r <- x;", "r = 0", true),
        ("r <- x;", "s = 0", false),
        ("r <- x;", "[x =_1 0]", true),
        ("r <- x;", "[x =_2 0] && [y =_1 0] && [0 <_x 1]", false),
        ("r <-^A x;", "[y =_1 0]", true),
        ("r <-^A x;", "exists w on y. visible(w, 1)", true),
        ("r <-^A x;", "forall w on x. [y =_w 0]", false),
        ("x := 1;", "[x =_2 0]", true),
        ("x := 1;", "[y = 1](x =_2 0)", true),
        ("x :=^R 1;", "[y =_1 0]", false),
    ] {
        let found = of_command(command).may_change(&of_formula(formula));
        assert_eq!(found, may_change, "{command} {formula}");
    }
}
