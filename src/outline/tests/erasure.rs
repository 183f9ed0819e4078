//! What is left of an outline without its proof, and which claims are about that.

use crate::outline::{Eraser, Outline, load};

fn outline(text: &str) -> Outline {
    load(text, "test").unwrap()
}

fn program(text: &str) -> String {
    Eraser::of(&outline(text)).program().print()
}

/// Each claim, and the ghost that keeps it from being about the program.
fn claims(text: &str) -> Vec<String> {
    let outline = outline(text);
    let described = outline.claims().into_iter().map(|claim| match claim.ghost {
        Some(ghost) => format!("{} with {}", claim.property, outline.variables[ghost].name),
        None => claim.property.to_string(),
    });
    described.collect()
}

#[test]
fn a_proof_leaves_no_trace_in_the_program() {
    let bare = "shared x = 0; local r, s;
        thread 1 { swap(x, 1); cs: while r = 0 { r <- x; } await r = 1; }
        thread 2 { do { s <-^A x; } until s = 1; if s = 1 { } else { cs: x := 2; } }
        exclusive cs; post {| r = 1 |}";
    let proved = "aux g = 0, h; const n; shared x = 0; local r, s;
        pre {| h = n |} invariant {| g >= 0 |}
        thread 1 {
          g := n; g <- swap(x, 1); {| true |} unused: {| g = 0 |}
          cs: {| g = 1 |} g := 2; {| g = 2 |}
          while r = 0 inv {| true |} { atomic { r <- x; if r = g { h := 1; } } {| h = 1 |} }
          await r = 1 { g := 3; }
        }
        thread 2 {
          {| true |} do { s <-^A x; if g = 1 { h := s; } else { skip; } } until s = 1;
          if s = 1 { g := 0; } else { cs: {| true |} atomic { h := 0; x := 2; } }
          if s = 0 { g := 1; }
        }
        exclusive cs; post {| r = 1 |}";
    assert_eq!(program(proved), program(bare));
    for kept in ["swap(x, 1)", "cs:", "await r = 1", "x := 2", "exclusive cs"] {
        assert!(program(proved).contains(kept), "{kept}");
    }
}

#[test]
fn a_constant_stays_if_the_program_or_a_claim_mentions_it() {
    let text = "const a, b, c, d, e; shared x = a; local r; aux g = e;
        pre {| b > 0 |} post {| r = c |} thread 1 { r := d; }";
    let program = Eraser::of(&outline(text)).program();
    let names: Vec<&str> = program.variables.iter().map(|v| &*v.name).collect();
    assert_eq!(names, ["a", "b", "c", "d", "r"]);
}

#[test]
fn a_claim_that_needs_a_ghost_is_not_about_the_program() {
    let threads = "local r; thread 1 { a: skip; } thread 2 { b: skip; } exclusive b, a;";
    let cases: [(&str, &[&str]); 7] = [
        ("post {| true |}", &["exclusive a, b"]),
        ("exclusive a, b;", &["exclusive a, b"]),
        (
            "aux g; post {| r = g |}",
            &["post with g", "exclusive a, b"],
        ),
        ("aux g; pre {| r + 1 = g |}", &["exclusive a, b"]),
        ("aux g = true; pre {| g |}", &["exclusive a, b"]),
        ("aux g = true; pre {| !g |}", &["exclusive a, b with g"]),
        ("aux g = 0; pre {| r = g |}", &["exclusive a, b with g"]),
    ];
    for (rest, expected) in cases {
        assert_eq!(claims(&format!("{threads} {rest}")), expected, "{rest}");
    }
}

#[test]
fn no_ghost_decides_whether_a_label_is_reached() {
    let routes = [
        "if g { cs: skip; }",
        "if g { } else { cs: {| true |} }",
        "if g { if r = 0 { skip; cs: } }",
        "if hidden { cs: g := true; }",
        "if r = 0 { if r = 1 || g { cs: skip; } }",
    ];
    for route in routes {
        let text = format!("aux g: bool; local r; define hidden = !g; thread 1 {{ {route} }}");
        let errors = load(&text, "test").unwrap_err();
        assert_eq!(
            errors[0].message, "the ghost `g` controls a label",
            "{route}"
        );
    }
    outline("aux g: bool; thread 1 { cs: if g { g := false; } after: skip; }");
}
