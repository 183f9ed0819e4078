//! The axioms of RC11: races, the two models, loops, and agreement with the operational semantics.

use super::random::{self, Scope};
use crate::{new_scratch, scratch_with};
use test_support::{Finished, number_from_environment};

/// Runs a test whose threads stand on lines 3, 4 and so on.
fn run_threads(threads: &[&str], condition: &str, flags: &str) -> Finished {
    let mut text = String::from("C t\n{}\n");
    for (t, body) in threads.iter().enumerate() {
        text += &format!("P{t} (int* x, int* y, int* e{t}) {{ {body} }}\n");
    }
    let text = text
        .replace("RLX", "memory_order_relaxed")
        .replace("ACQ", "memory_order_acquire")
        .replace("REL", "memory_order_release");
    scratch_with("t.litmus", &(text + condition)).run(&format!("run t.litmus {flags}"))
}

#[test]
fn the_axioms_and_the_operational_semantics_give_the_same_states() {
    let scratch = new_scratch();
    let first = number_from_environment("OGCERT_SEED", 0);
    for seed in first..first + number_from_environment("OGCERT_TESTS", 300) {
        scratch.write(
            format!("in/{seed}.litmus"),
            random::litmus_test("t", seed, Scope::Rar),
        );
    }
    let by_axioms = scratch.run("run in").expect_status(0).stdout;
    // A trace of such a test comes from the explorer, and so do the lines before it.
    let by_explorer = scratch.run("run in --trace").expect_status(0).stdout;
    assert!(by_explorer.contains("A shortest witness") && !by_explorer.contains("\nA w"));
    let logs = |text: &str| {
        let tests = text.split("Test t ").skip(1);
        Vec::from_iter(tests.map(|test| test.split("\n\n").next().unwrap().to_owned()))
    };
    assert_eq!(logs(&by_axioms), logs(&by_explorer));
}

#[test]
fn a_race_is_flagged_and_shown_as_its_two_accesses() {
    let threads = [
        "*x = 5; atomic_store_explicit(y, 1, RLX);",
        "int r = 0; if (atomic_load(y)) r = *x;",
    ];
    run_threads(&threads, "exists (1:r=5)", "--trace")
        .expect_status(0)
        .expect_stdout("\nUndef\nFlag *undef*\nCondition")
        .expect_stdout("y | 0 (initial) --> 1 (e2)")
        .expect_stdout("before the other:\n\n    e1. P0, line 3: plain write of x = 5\n    e4. P1, line 4: plain read of x = 0 (initial)\n");
    let entry = &run_threads(&threads, "", "--json").runs()[0];
    assert!(entry["race"] == true && entry["model"] == "rc11");
    let printed = run_threads(&threads, "", "--svg t.svg").expect_status(0);
    assert!(printed.stderr.contains("only `--trace` shows"));
}

#[test]
fn only_the_model_of_2017_continues_a_release_sequence_through_a_store() {
    let threads = [
        "*x = 5; atomic_store_explicit(y, 1, REL); atomic_store_explicit(y, 2, RLX);",
        "int r = 5; if (atomic_load_explicit(y, ACQ) == 2) r = *x;",
    ];
    run_threads(&threads, "forall (1:r=5)", "").expect_stdout("\nUndef\n");
    let printed = run_threads(&threads, "forall (1:r=5)", "--model rc11-2017");
    assert!(
        printed
            .expect_stdout("\nOk\n")
            .stderr
            .starts_with("model: rc11-2017")
    );
    new_scratch()
        .run("run @/examples/peterson.og --model rc11")
        .expect_status(2);
}

#[test]
fn unsequenced_accesses_are_not_ordered() {
    let threads = [
        "atomic_store(x, 1); atomic_store(y, 1);",
        "int r = 2 * atomic_load_explicit(y, ACQ) + atomic_load_explicit(x, ACQ);",
    ];
    run_threads(&threads, "exists (1:r=2)", "").expect_stdout("States 4\n");
    let both_ways = "int r = 10 * atomic_fetch_add(x, 1) + atomic_fetch_add(x, 1);";
    run_threads(&[both_ways], "exists (0:r=1)", "").expect_stdout("States 2\n0:r=1;\n0:r=10;\n");
}

#[test]
fn a_loop_that_spins_is_followed_to_its_end() {
    let locks = [
        "while (atomic_exchange_explicit(y, 1, ACQ)) {}",
        "int old; do old = 0; while (!atomic_compare_exchange_weak_explicit(y, &old, 1, ACQ, RLX));",
        "do *e2 = 0; while (!atomic_compare_exchange_strong_explicit(y, e2, 1, ACQ, RLX));",
    ];
    for (unlock, verdict) in [("REL", "States 1\n[x]=3;\nOk\n"), ("RLX", "\nUndef\n")] {
        let threads =
            locks.map(|lock| format!("{lock} (*x)++; atomic_store_explicit(y, 0, {unlock});"));
        let threads = threads.each_ref().map(String::as_str);
        run_threads(&threads, "forall (x=3)", "")
            .expect_status(0)
            .expect_stdout(verdict);
    }
}

#[test]
fn a_race_counts_though_its_execution_never_ends() {
    run_threads(&["while (*x < 2) {}", "*x = 1;"], "", "").expect_stdout("States 0\nUndef\n");
}

#[test]
fn a_loop_that_keeps_changing_something_gets_no_answer() {
    run_threads(&["while (1) atomic_fetch_add(x, 1);"], "", "")
        .expect_status(3)
        .expect_stdout("stopped by an execution of more than 128 events");
    run_threads(
        &["*x = 1; int r = 0; while (1) r = 1 - r;"],
        "",
        "--max-states 1000",
    )
    .expect_status(3)
    .expect_stdout("stopped by `--max-states`");
}

#[test]
fn an_imported_test_is_broken_exactly_when_it_races_or_has_a_witness() {
    let (scratch, mut under_rc11) = (new_scratch(), 0);
    let first = number_from_environment("OGCERT_SEED", 0);
    for seed in first..first + number_from_environment("OGCERT_TESTS", 150) {
        let test = random::litmus_test("t", seed, Scope::Rc11);
        scratch.write("t.litmus", &test);
        let imported = scratch.run("import t.litmus");
        if !imported.succeeded() {
            continue;
        }
        under_rc11 += usize::from(imported.stdout.contains("model rc11;"));
        scratch.write("t.og", imported.stdout);
        let log = scratch.run("run t.litmus").expect_status(0).stdout;
        let never_breaks = if log.contains("Condition forall") {
            " Always "
        } else {
            " Never "
        };
        let is_broken = log.contains("Undef") || !log.contains(never_breaks);
        match scratch.run("run t.og --json").runs()[0]["verdict"]
            .as_str()
            .unwrap()
        {
            // Only a weakened program may get no answer.
            "unknown" => assert!(test.contains("seq_cst"), "{test}"),
            verdict => assert_eq!(
                verdict,
                if is_broken { "broken" } else { "explored" },
                "{test}"
            ),
        }
    }
    assert!(under_rc11 > 10, "{under_rc11}");
}

#[test]
fn inference_says_when_weakening_loses_the_property() {
    // The relaxed access weakens every `seq_cst` one, though RC11 still forbids the outcome.
    let test = "C t\n{}
        P0 (atomic_int* x, atomic_int* y) { atomic_store(x, 1); int r = atomic_load(y); }
        P1 (atomic_int* x, atomic_int* y) { atomic_store(y, 1); int s = atomic_load(x); }
        P2 (atomic_int* z) { atomic_store_explicit(z, 1, memory_order_relaxed); }
        exists (0:r=0 /\\ 1:s=0)";
    scratch_with("t.litmus", test)
        .run("infer t.litmus")
        .expect_status(3)
        .expect_stderr("once its `seq_cst` is weakened");
    let all_seq_cst = test.replace("memory_order_relaxed", "memory_order_seq_cst");
    scratch_with("t.litmus", &all_seq_cst)
        .run("infer t.litmus")
        .expect_status(0);
}
