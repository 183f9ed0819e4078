//! Litmus tests: running, refusing, importing and exporting them.

mod against_herd7;
mod language;
mod random;
mod rc11;

use crate::{new_scratch, scratch_with};
use random::Scope;
use test_support::{assert_contains, herd7, project_files, read_text};

const STORE: &str = "atomic_store_explicit(x, 1, memory_order_relaxed);";

/// A test whose only thread has `body` on line 4.
fn test_with_one_thread(body: &str) -> String {
    format!("C t\n{{}}\nP0 (atomic_int* x, int* e) {{\n{body}\n}}\nexists (x=1)\n")
}

#[test]
fn tests_give_the_expected_lines() {
    let scratch = new_scratch();
    for (folder, count) in [("generated", 60), ("rc11", 76), ("features", 6)] {
        let folder = format!("tests/litmus/{folder}");
        let ours = herd7::comparable_results(
            &scratch
                .run(&format!("run @/{folder}"))
                .expect_status(0)
                .stdout,
        );
        let expected = String::from_iter(project_files(&folder, "expected").iter().map(read_text));
        assert_eq!(ours.len(), count);
        assert_eq!(ours, herd7::comparable_results(&expected));
    }
}

#[test]
fn what_an_outline_cannot_say_is_refused_by_name_at_its_line() {
    let cas = "atomic_compare_exchange_strong_explicit(x, e, 1, memory_order_acq_rel";
    let load = "atomic_load_explicit(x, memory_order_relaxed)";
    let cases = [
        (
            "atomic_store_explicit(x, 1, memory_order_acquire);",
            "`memory_order_acquire` on a store",
        ),
        (
            "int r = atomic_load_explicit(x, memory_order_consume);",
            "`memory_order_consume`",
        ),
        (&format!("*x = 1; {STORE}"), "mixing atomic and non-atomic"),
        ("int r = *e + *x;", "unsequenced"),
        (
            &format!(
                "{cas}, memory_order_acquire); {}",
                STORE.replace("(x", "(e")
            ),
            "mixing atomic and non-atomic",
        ),
        (
            "atomic_fetch_or_explicit(x, 1, memory_order_acq_rel);",
            "`atomic_fetch_or_explicit`",
        ),
        ("WRITE_ONCE(*x, 1);", "`WRITE_ONCE`"),
        (&STORE.replace("(x", "(x + 1"), "computed addresses"),
        (&STORE.replace("1", "e"), "pointers as values"),
        (&format!("int r = {load} - {load};"), "unsequenced"),
        ("int r = 3; r = r & 1;", "the operator `&`"),
        ("int r = 3; r = r * r;", "multiplication of two registers"),
        ("unsigned int r = 0;", "the type `unsigned`"),
        ("int r = 010;", "octal"),
        ("for (;;) { break; }", "`break`"),
        ("return;", "`return`"),
        ("int r = 1 ? 2 : 3;", "`?:`"),
        (
            &format!("int r = *e + {cas}, memory_order_acquire);"),
            "unsequenced",
        ),
        (
            &format!("int r = {cas}, memory_order_acquire) == *e;"),
            "unsequenced",
        ),
        ("int r = s;", "`s` is not declared"),
        (&STORE.replace("(x", "(y"), "`y` is not a parameter"),
    ];
    for (body, words) in cases {
        let printed = scratch_with("t.litmus", &test_with_one_thread(body))
            .run("import t.litmus")
            .expect_status(2);
        assert_contains(&printed.stderr, words);
        assert_contains(&printed.stderr, "t.litmus:4:");
        assert_eq!(printed.stdout, "");
    }
}

#[test]
fn a_bad_file_gets_an_error_and_does_not_stop_the_others() {
    let good = test_with_one_thread(STORE);
    let cases = [
        (
            "X86 SB\n{ }\n P0 | P1 ;\n MOV [x],$1 | MOV [y],$1 ;".into(),
            "the architecture `X86`",
        ),
        (String::new(), "starts with `C`"),
        (good.replace("{}\n", ""), "the initial block is missing"),
        (good.replace("{}", "{ int x[2] = {0, 0}; }"), "arrays"),
        (good.replace("{}", "{ x = y; }"), "pointers as values"),
        (
            good.replace("{}", "{ x = 1; [x] = 2; }"),
            "already has an initial value",
        ),
        (good.replace("P0", "P1"), "expected the thread `P0`"),
        (good.replace("x=1", "3:r=1"), "there is no thread `P3`"),
        (good.clone() + "(* open", "never closed"),
        (good.replace("x=1", "0:x=0"), "`0:x` is a pointer"),
        (good.replace("{}", "{ 0:e = 1; }"), "`0:e` is a pointer"),
        (
            test_with_one_thread(&format!("int r = {}1;", "1 ? 1 : ".repeat(100_000))),
            "limit on nesting",
        ),
        (
            test_with_one_thread(&"for (".repeat(100_000)),
            "limit on nesting",
        ),
        (
            test_with_one_thread(&format!("int r = {}1;", "(".repeat(100_000))),
            "limit on nesting",
        ),
        (
            test_with_one_thread(&format!("int r = {}1;", "1 + ".repeat(100_000))),
            "limit on nesting",
        ),
        (
            good.replace("x=1", &format!("x=1{}", " /\\ x=1".repeat(20_000))),
            "more than 10000 equations",
        ),
        (
            test_with_one_thread(&"if (1) ".repeat(100_000)),
            "limit on nesting",
        ),
        (
            good.replace("x=1", &"~".repeat(100_000)),
            "limit on nesting",
        ),
    ];
    for (text, words) in cases {
        let scratch = scratch_with("tests/a.litmus", &text);
        scratch.write(
            "tests/b.LITMUS",
            format!("\u{feff}{}", good.replace('\n', "\r\n")),
        );
        let printed = scratch.run("run tests").expect_status(2);
        assert_contains(&printed.stderr, words);
        assert_contains(&printed.stdout, "Observation t Always");
    }
}

#[test]
fn a_comment_between_statements_is_told_from_a_dereference() {
    let body = "(*tight*) (*e)++; (* two (* nested *) words *) (* e ) += 1; (**)
        atomic_store_explicit(x, 2, memory_order_relaxed); (*
        *) if (*e == 2) atomic_compare_exchange_strong_explicit(
            x, e, (*e - 1), memory_order_acq_rel, memory_order_acquire);";
    let printed = scratch_with("t.litmus", &test_with_one_thread(body))
        .run("run t.litmus")
        .expect_status(0);
    assert_contains(&printed.stdout, "Observation t Always");
}

#[test]
fn a_search_that_stops_prints_none_of_herd7s_lines() {
    let out = new_scratch()
        .run("run @/tests/litmus/generated/rar1_002.litmus --max-states 20")
        .expect_status(3)
        .stdout;
    assert_contains(
        &out,
        "partial search: stopped by `--max-states` after 20 states",
    );
    assert_eq!(herd7::comparable_results(&out), Vec::<String>::new());
}

#[test]
fn results_and_errors_in_one_file_come_in_the_order_of_the_tests() {
    let scratch = new_scratch();
    scratch.write("in/a.litmus", test_with_one_thread(""));
    scratch.write("in/b.litmus", test_with_one_thread("goto end;"));
    scratch.write("in/c.litmus", test_with_one_thread(""));
    let log = std::fs::File::create(scratch.path("log")).unwrap();
    let mut command = scratch.command("run in");
    command.stdout(log.try_clone().unwrap()).stderr(log);
    assert_eq!(command.status().unwrap().code(), Some(2));
    let log = scratch.read("log");
    let words = log.lines().filter_map(|line| line.split([' ', ':']).next());
    let landmarks = words.filter(|word| ["Observation", "error", "model"].contains(word));
    assert_eq!(
        Vec::from_iter(landmarks),
        ["Observation", "error", "Observation", "model"]
    );
}

#[test]
fn a_result_is_printed_before_a_long_search_ends() {
    let scratch = new_scratch();
    scratch.write("in/a.litmus", test_with_one_thread(""));
    scratch.write(
        "in/b.litmus",
        test_with_one_thread("long r = 0; while (1) r++;"),
    );
    let mut command = scratch.command("run in --max-states 4000000000 --model rc11-2017");
    command.stdout(std::fs::File::create(scratch.path("log")).unwrap());
    let mut child = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    test_support::wait_until(|| scratch.read("log").contains("Observation"));
    assert!(child.try_wait().unwrap().is_none());
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_witness_is_shown_on_request() {
    let out = scratch_with("t.litmus", &test_with_one_thread(STORE))
        .run("run t.litmus --trace")
        .expect_status(0)
        .stdout;
    assert_contains(&out, "A shortest witness:");
    assert_contains(&out, "x | 0 --> 1 [T0]");
}

#[test]
fn an_import_breaks_its_post_exactly_when_the_test_has_a_witness() {
    let scratch = new_scratch();
    for seed in 0..60 {
        let test = random::litmus_test("t", seed, Scope::Rar);
        scratch.write("t.litmus", &test);
        let log = scratch.run("run t.litmus").expect_status(0).stdout;
        let witnessed = log.contains("\nOk\n") == log.contains("Test t Allowed");
        scratch.write(
            "t.og",
            &scratch.run("import t.litmus").expect_status(0).stdout,
        );
        scratch.run("run t.og").expect_status(i32::from(witnessed));
    }
}

#[test]
fn exporting_an_import_gives_the_same_results() {
    let scratch = new_scratch();
    for number in 0..60 {
        let outline = scratch
            .run(&format!(
                "import @/tests/litmus/generated/rar1_{number:03}.litmus"
            ))
            .expect_status(0);
        scratch.write(format!("in/{number:03}.og"), &outline.stdout);
    }
    scratch
        .run("export in --format litmus --out out")
        .expect_status(0);
    assert_eq!(
        scratch.run("run out").expect_status(0).stdout,
        scratch
            .run("run @/tests/litmus/generated")
            .expect_status(0)
            .stdout
    );
}

#[test]
fn an_export_has_a_witness_exactly_when_post_can_fail() {
    for (name, status, answer) in [
        ("booleans", 1, "Ok"),
        ("updates", 0, "No"),
        ("no_post", 0, "No"),
    ] {
        let (scratch, outline) = (new_scratch(), format!("@/tests/litmus/export/{name}.og"));
        scratch.run(&format!("run {outline}")).expect_status(status);
        scratch
            .run(&format!("export {outline} --format litmus --out out"))
            .expect_status(0);
        assert_contains(
            &scratch.run("run out").expect_status(0).stdout,
            &format!("\n{answer}\n"),
        );
    }
}

#[test]
fn what_a_litmus_test_cannot_express_is_not_exported() {
    let cases = [
        (
            "local r = 0; thread 1 { while r < 1 { r := 1; } }",
            "a loop",
        ),
        ("local r = 0; thread 1 { await r = 0; }", "`await`"),
        ("model sc; shared x = 0; thread 1 { x := 1; }", "`model sc`"),
        (
            "thread 1 { a: skip; } thread 2 { b: skip; } exclusive a, b;",
            "`exclusive`",
        ),
        (
            "const n; shared x = 0; thread 1 { x := n; }",
            "the start of `n` is open",
        ),
        (
            "shared x; local r; thread 1 { r <- x; }",
            "the start of `x` is open",
        ),
        (
            "shared x = 0; thread 1 { x := 1; } post {| [x =_1 1] |}",
            "this `post`",
        ),
        (
            "aux g = 0; thread 1 { g := 1; } post {| g = 1 |}",
            "this `post`",
        ),
    ];
    for (text, words) in cases {
        assert_contains(
            &scratch_with("t.og", text)
                .run("export t.og --format litmus --out out")
                .expect_status(2)
                .stderr,
            words,
        );
    }
}
