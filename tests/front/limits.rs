use crate::Folder;

/// Checks that a file is refused, and that the message names the limit.
fn refused(name: &str, text: &str, limit: &str) {
    let folder = Folder::new();
    folder.write(name, text);
    let result = folder.ogcert(&["check", name]);
    let start: String = result.err.chars().take(600).collect();
    assert_eq!(result.status, 2, "{limit}: {start}");
    assert!(
        result.err.contains(&format!("limit on {limit}")),
        "{limit}: {start}"
    );
    assert!(
        result.err.len() < 20_000,
        "{limit}: {} bytes of errors",
        result.err.len()
    );
}

fn thread(body: &str) -> String {
    format!("shared x; local r, b: bool;\nthread 1 {{ {body} }}")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

#[test]
fn size_numerals_names_threads_and_obligations() {
    for name in ["a.og", "a.thy", "a.litmus"] {
        refused(name, &" ".repeat(5 << 20), "file size");
    }
    refused(
        "a.og",
        &thread(&format!("r := {};", "9".repeat(1001))),
        "numerals",
    );
    let large = "9".repeat(600);
    refused(
        "a.og",
        &thread(&format!("r := {large} * ({large} * r);")),
        "numerals",
    );
    refused(
        "a.og",
        &lines(10_001, |n| format!("local r{n};")),
        "declarations",
    );
    refused(
        "a.og",
        &lines(129, |n| format!("thread {n} {{}}")),
        "threads",
    );
    let long = lines(2, |n| format!("thread {n} {{ {} }}", "skip; ".repeat(600)));
    refused("a.og", &long, "obligations");
    let locations = lines(257, |n| format!("shared x{n};"));
    refused("a.og", &locations, "locations");
    let invariant = format!("invariant {{| true{} |}}", " && true".repeat(1000));
    let threads = lines(2, |n| format!("thread {n} {{ {} }}", "skip; ".repeat(400)));
    refused("a.og", &(invariant + &threads), "the total size");
}

#[test]
fn nesting_of_every_kind() {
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
        refused("a.og", &thread(&format!("{{| {formula} |}}")), "nesting");
    }
    refused("a.og", &thread(&deep("if b { ", "", "}")), "nesting");
    refused("a.og", &thread(&deep("if b {} else ", "{}", "")), "nesting");
    let chain = lines(5000, |n| format!("define d{n} = d{};", n - 1));
    refused(
        "a.og",
        &(chain + "define d0 = b;" + &thread("{| d5000 |}")),
        "nesting",
    );
    let theory = |body: String| format!("lemma \"∥- ⦃True⦄ COBEGIN {body} ⦃True⦄ COEND ⦃True⦄\"");
    for formula in [
        deep("(", "True", ")"),
        deep("¬", "True", ""),
        deep("", "1", " + 1"),
    ] {
        refused("a.thy", &theory(format!("⦃{formula}⦄ SKIP")), "nesting");
    }
    refused("a.thy", &theory(deep("DO ", "", "")), "nesting");
    let reread = format!("{}⦃{}True⦄ SKIP", "(".repeat(500), "True ∧ ".repeat(5000));
    refused("a.thy", &theory(reread), "expansion");
}

#[test]
fn a_very_long_line_is_not_quoted() {
    for open in ["do {", "if b {"] {
        refused("a.og", &thread(&open.repeat(20_000)), "nesting");
    }
    let folder = Folder::new();
    folder.write("a.og", thread(&("skip; ".repeat(1000) + "q := 1;")));
    let errors = folder.ogcert(&["check", "a.og"]).err;
    assert!(errors.contains("a.og:2:6012"), "{errors}");
    assert!(!errors.contains("skip"), "{errors}");
}

#[test]
fn what_doubles() {
    let doubling = lines(80, |n| format!("define d{n} = d{0} && d{0};", n - 1));
    refused(
        "a.og",
        &(doubling + "define d0 = b;" + &thread("{| d80 |}")),
        "expansion",
    );
    let name = "a".repeat(100_000);
    let doubling = lines(12, |n| format!("define d{n} = d{0} && d{0};", n - 1));
    let long = format!("const {name}: bool;\ndefine d0 = {name};\n{doubling}");
    refused("a.og", &(long + &thread("{| d12 |}")), "expansion");
    let calls = format!("r := {}r{};", "twice(".repeat(80), ")".repeat(80));
    refused(
        "a.og",
        &("define twice(v) = v + v;".to_string() + &thread(&calls)),
        "expansion",
    );
    refused(
        "a.og",
        &thread(&format!("atomic {{ {} }}", "r := r + r; ".repeat(80))),
        "expansion",
    );
    let loops = "do { ".repeat(40) + &"} until b ".repeat(40);
    refused("a.og", &thread(&loops), "nested `do`");
    refused(
        "a.og",
        &thread(&format!("atomic {{ {} }}", "if b { r := 1; } ".repeat(9))),
        "paths",
    );
}

#[test]
fn input_just_within_the_limits_is_checked() {
    let folder = Folder::new();
    let number = "9".repeat(1000);
    let nested = format!("{}r = {number}{}", "(!".repeat(490), ")".repeat(490));
    let paths = "if b { r := 1; } ".repeat(8);
    let loops = "do { ".repeat(8) + &"} until b ".repeat(8);
    folder.write(
        "a.og",
        thread(&format!(
            "{loops} atomic {{ {paths} }} r := {number}; {{| {nested} |}}"
        )),
    );
    for command in ["check", "fmt", "check"] {
        assert_eq!(folder.ogcert(&[command, "a.og"]).status, 0, "{command}");
    }
}

#[test]
fn no_command_overflows_the_stack_on_the_deepest_input() {
    let folder = Folder::new();
    let negations = lines(1990, |n| format!("define d{n} = !d{};", n - 1));
    let sum = " + 1".repeat(990);
    let blocks = "atomic { ".repeat(990) + "r := 0;" + &"}".repeat(990);
    let body = format!("{blocks} {{| d1990 |}} r := r{sum}; {{| r = 990 |}}");
    let text = format!("shared x = 0; local r = 0; define d0 = r = 0;\n{negations}");
    folder.write("a.og", format!("{text}thread 1 {{ {body} }}"));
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
        let arguments = Vec::from_iter(command.split(' ').chain(["a.og"]));
        assert_eq!(folder.ogcert(&arguments).status, 0, "{command}");
    }
}
