//! The C that `run` reads, what it refuses, and what it warns of.

use super::test_with_one_thread;
use crate::scratch_with;
use test_support::{Finished, assert_contains};

fn run_with_final_r(body: &str) -> Finished {
    let test = test_with_one_thread(body).replace("x=1", "0:r=0");
    scratch_with("t.litmus", &test).run("run t.litmus")
}

#[test]
fn statements_and_operators_mean_what_they_do_in_c() {
    let cases = [
        ("int r = -7 / 2 * 10 + -7 % 2;", -31),
        ("int r = (6 & 3 | 8) ^ ~0;", -11),
        ("int r = 1 << 4 >> 1;", 8),
        ("int r = 0 ? 1 : 2 ? 3 : 4;", 3),
        ("int r = (0 && 1 / 0) + (7 || 1 / 0) + !5;", 1),
        (
            "int r = 5; r *= 3; r %= 8; r <<= 2; r |= 1; r &= 13; r ^= 2; r /= 2; --r;",
            6,
        ),
        ("int r = 1; if (r) return r; r = 2;", 1),
        (
            "int r = 0; for (int i = 0; ; ++i) { if (i == 4) break; r += i; }",
            6,
        ),
        ("_Atomic(int) r = -2147483648;", i64::from(i32::MIN)),
        ("int r = 2147483647; r++;", i64::from(i32::MIN)),
        ("long r = 2147483647; r++;", 1 << 31),
        (
            "atomic_store(x, 6); atomic_fetch_xor(x, 3); int r = atomic_load(x);",
            5,
        ),
        (
            "*x = 4; int r = 1; atomic_compare_exchange_strong(x, &r, 9);",
            4,
        ),
        ("int r = 1; (*e + 1); r = 5; // *)", 5),
        ("int r = 1; (*(e) * (int)2); r = 5; /* *) */", 5),
        ("int r = 1; (* e is (not) read *) (* step 1) r = 2; *)", 1),
    ];
    for (body, value) in cases {
        run_with_final_r(body)
            .expect_status(0)
            .expect_stdout(&format!("States 1\n0:r={value};\n"));
    }
}

#[test]
fn directions_for_a_drawing_are_skipped() {
    let test = test_with_one_thread("*x = 1;") + "<<\nshow 0 @ \"it\"\n>>\n";
    scratch_with("t.litmus", &test)
        .run("run t.litmus")
        .expect_status(0)
        .expect_stdout("\nOk\n");
}

#[test]
fn what_is_outside_c11_or_undefined_in_it_is_refused_at_its_line() {
    let cases = [
        ("WRITE_ONCE(*x, 1);", "`WRITE_ONCE` is not supported"),
        (
            "atomic_thread_fence_explicit(memory_order_acquire);",
            "is not supported",
        ),
        (
            "atomic_store_explicit(x, 1, memory_order_acquire);",
            "C forbids `memory_order_acquire` on a store",
        ),
        (
            "atomic_load_explicit(x, memory_order_release);",
            "C forbids `memory_order_release` on a load",
        ),
        ("atomic_load_explicit(x, 3);", "expected a memory order"),
        ("atomic_load(x, 1);", "takes 1 argument"),
        ("int r = atomic_store(x, 1);", "has no value"),
        ("int r = *(x + 1);", "computed addresses"),
        ("int r = x;", "pointers as values"),
        ("*y = 1;", "`y` is not a parameter"),
        ("break;", "in no loop"),
        ("while (1) continue;", "`continue`"),
        ("int r = 1 % *x;", "divides by zero"),
        ("int r = 1 << 32;", "the whole width"),
        (
            "int r = 0; r = r + atomic_compare_exchange_weak(x, &r, 1);",
            "may change it",
        ),
    ];
    for (body, words) in cases {
        let printed = run_with_final_r(body).expect_status(2);
        assert_contains(&printed.stderr, words);
        assert_contains(&printed.stderr, "t.litmus:4:");
        assert_eq!(printed.stdout, "");
    }
}

#[test]
fn an_answer_that_may_mislead_gets_a_warning() {
    let cases = [
        ("int q = 1;", "`P0` has no register `r`"),
        (
            "int r = 0; while (r == 0) r = atomic_load(x);",
            "no execution ends",
        ),
        ("int r = 65536; r = r * 65536 > 0;", "can overflow an `int`"),
        (
            "int r = 2147483647; atomic_store(x, 1); atomic_fetch_add(x, r);",
            "can overflow an `int`",
        ),
        ("int r = 0xffffffff;", "4294967295 does not fit in 32 bits"),
        (
            "int r = atomic_load_explicit(x, memory_order_consume);",
            "RC11 has no `memory_order_consume`",
        ),
    ];
    for (body, words) in cases {
        assert_contains(&run_with_final_r(body).expect_status(0).stderr, words);
    }
    let quiet = run_with_final_r("int r = 0x7fffffff;").stderr;
    assert_eq!(
        quiet,
        "model: rc11 (RC11 with the release sequences of C++20)\n"
    );
    let test = test_with_one_thread("").replace("x=1", "y=1");
    let printed = scratch_with("t.litmus", &test).run("run t.litmus");
    assert_contains(&printed.stderr, "no thread has a parameter `y`");
}
