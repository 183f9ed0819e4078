//! The limits on input: each is named when it is passed, and nothing within them crashes.

use crate::new_scratch;

/// Checks that a file is refused, and that the message names the limit.
fn assert_refused(name: &str, text: &str, limit: &str) {
    let scratch = new_scratch();
    scratch.write(name, text);
    let result = scratch.run_on("check", &[name]);
    let start: String = result.stderr.chars().take(600).collect();
    assert_eq!(result.status, Some(2), "{limit}: {start}");
    assert!(
        result.stderr.contains(&format!("limit on {limit}")),
        "{limit}: {start}"
    );
    assert!(
        result.stderr.len() < 20_000,
        "{limit}: {} bytes of errors",
        result.stderr.len()
    );
}

fn outline_with_thread(body: &str) -> String {
    format!("shared x; local r, b: bool;\nthread 1 {{ {body} }}")
}

fn numbered_lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

#[test]
fn too_many_or_too_large_things_are_refused() {
    for name in ["a.og", "a.thy", "a.litmus"] {
        assert_refused(name, &" ".repeat(5 << 20), "file size");
    }
    assert_refused(
        "a.og",
        &outline_with_thread(&format!("r := {};", "9".repeat(1001))),
        "numerals",
    );
    let large = "9".repeat(600);
    assert_refused(
        "a.og",
        &outline_with_thread(&format!("r := {large} * ({large} * r);")),
        "numerals",
    );
    assert_refused(
        "a.og",
        &numbered_lines(10_001, |n| format!("local r{n};")),
        "declarations",
    );
    assert_refused(
        "a.og",
        &numbered_lines(129, |n| format!("thread {n} {{}}")),
        "threads",
    );
    let long = numbered_lines(2, |n| format!("thread {n} {{ {} }}", "skip; ".repeat(600)));
    assert_refused("a.og", &long, "obligations");
    let locations = numbered_lines(257, |n| format!("shared x{n};"));
    assert_refused("a.og", &locations, "locations");
    let invariant = format!("invariant {{| true{} |}}", " && true".repeat(1000));
    let threads = numbered_lines(2, |n| format!("thread {n} {{ {} }}", "skip; ".repeat(400)));
    assert_refused("a.og", &(invariant + &threads), "the total size");
}

#[test]
fn deep_nesting_of_every_kind_is_refused() {
    let deep = |open: &str, core: &str, close: &str| open.repeat(5000) + core + &close.repeat(5000);
    for formula in [
        deep("(", "b", ")"),
        deep("!", "b", ""),
        deep("-", "1 = r", ""),
        deep("b -> ", "b", ""),
        deep("", "r", " + r") + " = 0",
        deep("forall w on x. ", "b", ""),
        deep("[x =_1 ", "0", "]"),
        deep("f(", "b", ")"),
    ] {
        assert_refused(
            "a.og",
            &outline_with_thread(&format!("{{| {formula} |}}")),
            "nesting",
        );
    }
    assert_refused(
        "a.og",
        &outline_with_thread(&deep("if b { ", "", "}")),
        "nesting",
    );
    assert_refused(
        "a.og",
        &outline_with_thread(&deep("if b {} else ", "{}", "")),
        "nesting",
    );
    let chain = numbered_lines(5000, |n| format!("define d{n} = d{};", n - 1));
    assert_refused(
        "a.og",
        &(chain + "define d0 = b;" + &outline_with_thread("{| d5000 |}")),
        "nesting",
    );
    let theory = |body: String| format!("lemma \"∥- ⦃True⦄ COBEGIN {body} ⦃True⦄ COEND ⦃True⦄\"");
    for formula in [
        deep("(", "True", ")"),
        deep("¬", "True", ""),
        deep("", "1", " + 1"),
    ] {
        assert_refused("a.thy", &theory(format!("⦃{formula}⦄ SKIP")), "nesting");
    }
    assert_refused("a.thy", &theory(deep("DO ", "", "")), "nesting");
    let reread = format!("{}⦃{}True⦄ SKIP", "(".repeat(500), "True ∧ ".repeat(5000));
    assert_refused("a.thy", &theory(reread), "expansion");
}

#[test]
fn a_very_long_line_is_not_quoted() {
    for open in ["do {", "if b {"] {
        assert_refused(
            "a.og",
            &outline_with_thread(&open.repeat(20_000)),
            "nesting",
        );
    }
    let scratch = new_scratch();
    scratch.write(
        "a.og",
        outline_with_thread(&("skip; ".repeat(1000) + "q := 1;")),
    );
    let errors = scratch.run("check a.og").stderr;
    assert!(errors.contains("a.og:2:6012"), "{errors}");
    assert!(!errors.contains("skip"), "{errors}");
}

#[test]
fn input_that_grows_exponentially_is_refused() {
    let doubling = numbered_lines(80, |n| format!("define d{n} = d{0} && d{0};", n - 1));
    assert_refused(
        "a.og",
        &(doubling + "define d0 = b;" + &outline_with_thread("{| d80 |}")),
        "expansion",
    );
    let name = "a".repeat(100_000);
    let doubling = numbered_lines(12, |n| format!("define d{n} = d{0} && d{0};", n - 1));
    let long = format!("const {name}: bool;\ndefine d0 = {name};\n{doubling}");
    assert_refused(
        "a.og",
        &(long + &outline_with_thread("{| d12 |}")),
        "expansion",
    );
    let calls = format!("r := {}r{};", "twice(".repeat(80), ")".repeat(80));
    assert_refused(
        "a.og",
        &("define twice(v) = v + v;".to_string() + &outline_with_thread(&calls)),
        "expansion",
    );
    assert_refused(
        "a.og",
        &outline_with_thread(&format!("atomic {{ {} }}", "r := r + r; ".repeat(80))),
        "expansion",
    );
    let loops = "do { ".repeat(40) + &"} until b ".repeat(40);
    assert_refused("a.og", &outline_with_thread(&loops), "nested `do`");
    assert_refused(
        "a.og",
        &outline_with_thread(&format!("atomic {{ {} }}", "if b { r := 1; } ".repeat(9))),
        "paths",
    );
}

#[test]
fn input_just_within_the_limits_is_checked() {
    let scratch = new_scratch();
    let number = "9".repeat(1000);
    let nested = format!("{}r = {number}{}", "(!".repeat(490), ")".repeat(490));
    let paths = "if b { r := 1; } ".repeat(8);
    let loops = "do { ".repeat(8) + &"} until b ".repeat(8);
    scratch.write(
        "a.og",
        outline_with_thread(&format!(
            "{loops} atomic {{ {paths} }} r := {number}; {{| {nested} |}}"
        )),
    );
    for command in ["check", "fmt", "check"] {
        scratch.run_on(command, &["a.og"]).expect_status(0);
    }
}

#[test]
fn no_command_overflows_the_stack_on_the_deepest_input() {
    let scratch = new_scratch();
    let negations = numbered_lines(1990, |n| format!("define d{n} = !d{};", n - 1));
    let sum = " + 1".repeat(990);
    let blocks = "atomic { ".repeat(990) + "r := 0;" + &"}".repeat(990);
    let body = format!("{blocks} {{| d1990 |}} r := r{sum}; {{| r = 990 |}}");
    let text = format!("shared x = 0; local r = 0; define d0 = r = 0;\n{negations}");
    scratch.write("a.og", format!("{text}thread 1 {{ {body} }}"));
    for command in [
        "check",
        "check --json",
        "run",
        "export --out isabelle",
        "export --out smt --format smtlib",
        "export --out tex --format latex",
        "report --out report",
        "infer",
        "fmt",
    ] {
        let finished = scratch.run_on(command, &["a.og"]);
        assert!(finished.succeeded(), "{command}: {finished:?}");
    }
}
