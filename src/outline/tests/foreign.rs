//! Code in the style of C, C++ and Rust gets one error, and following its help gives an outline that loads.

use crate::diagnostic::Diagnostic;
use crate::outline::load;

const DECLARATIONS: &str = "shared x = 0, y = 0; local r, e, i; local done: bool; define two = 2;";

/// A statement, and what the help writes in its place.
#[rustfmt::skip]
const STATEMENTS: &[(&str, &str)] = &[
    ("x.store(5, Ordering::Release);", "x :=^R 5;"),
    ("x.store(r + 1, std::memory_order_relaxed);", "x := r + 1;"),
    ("x.store(true, std::memory_order::release);", "x :=^R 1;"),
    ("x.store(5);", "x :=^SC 5;"),
    ("atomic_store_explicit(&x, 5, memory_order_release);", "x :=^R 5;"),
    ("std::atomic_store(&x, two);", "x :=^SC two;"),
    ("__atomic_store_n(&x, 1, __ATOMIC_RELEASE);", "x :=^R 1;"),
    ("r = x.load(Acquire);", "r <-^A x;"),
    ("r := x.load();", "r <-^SC x;"),
    ("r <- x.load(Relaxed);", "r <- x;"),
    ("x.load(memory_order_consume);", "r2 <-^A x;"),
    ("r := atomic_load_explicit(x, memory_order_acquire);", "r <-^A x;"),
    ("r = x.load(Acquire) + 1;", "r2 <-^A x; r := r2 + 1;"),
    ("y = x.load(Acquire);", "r2 <-^A x; y := r2;"),
    ("r <- fetch_add(x, 1);", "r <- faa(x, 1);"),
    ("x.fetch_add(1, Relaxed);", "faa^X(x, 1);"),
    ("r = x.fetch_sub(e + 1, AcqRel);", "r <- faa(x, -(e + 1));"),
    ("r = atomic_exchange(&x, 1);", "r <- swap^SC(x, 1);"),
    ("let old = x.swap(1, Acquire);", "old <- swap^A(x, 1);"),
    ("let old = x.compare_exchange(0, 1, AcqRel, Relaxed).unwrap();", "old <- cas^RA/X(x, 0, 1);"),
    ("let _ = x.compare_exchange_weak(e, 1, Release, Relaxed);", "ok <- cas_weak^R(x, e, 1);"),
    ("x.compare_exchange_strong(e, 1, memory_order_acq_rel);", "e <- cas(x, e, 1);"),
    ("done = atomic_compare_exchange_strong(&x, &e, 1);", "atomic { found <- cas^SC(x, e, 1); done := found = e; e := found; }"),
    ("bool won = x.compare_exchange_weak(e, 1);", "won, e <- cas_weak^SC(x, e, 1);"),
    ("atomic_thread_fence(memory_order_acquire);", "fence^A;"),
    ("std::sync::atomic::fence(Ordering::SeqCst);", "fence^SC;"),
    ("x += 1;", "faa(x, 1);"),
    ("x--;", "faa(x, -1);"),
    ("x *= 2;", "r2 <- x; x := r2 * 2;"),
    ("r -= e - 1;", "r := r - (e - 1);"),
    ("++r;", "r := r + 1;"),
    ("let mut n: i32 = 3; r := n;", "n := 3;"),
    ("let stop = false;", "stop := false;"),
    ("int seen = x;", "seen <- x;"),
    ("for (i = 0; i < 3; i++) { skip; }", "i := 0; while i < 3 { … i := i + 1; }"),
    ("for (int k = 0; k < two; k += 2) x := k;", "k := 0; while k < two { … k := k + 2; }"),
    ("for (;;) { x := 1; }", "while true { … }"),
    ("for k in 1..=two { x := k; }", "k := 1; while k <= two { … k := k + 1; }"),
    ("for _ in 0..3 { skip; }", "k := 0; while k < 3 { … k := k + 1; }"),
    ("loop { skip; }", "while true { … }"),
    ("while (!x.load(memory_order_acquire));", "r2 <-^A x; while r2 = 0 { … r2 <-^A x; }"),
    ("while x.compare_exchange(0, 1, AcqRel, Acquire).is_err() {}", "r2 <- cas(x, 0, 1); while r2 != 0 { … r2 <- cas(x, 0, 1); }"),
    ("if (x.load(Acquire) == 1) r := 1; else r := 2;", "r2 <-^A x; if r2 == 1 { … }"),
    ("if (r == 1) r := 2;", "if b { … } else { … }"),
    ("if r = 1 { skip; } else r := 3;", "if b { … } else { … }"),
    ("if (r == 1) r := 2; else if (r == 2) { r := 3; }", "if b { … } else { … }"),
    ("while (r < 3) r := r + 1;", "while b inv {| I |} { … }"),
];

/// The one error of `text`. The text must load once its fix is made.
#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    let mut errors = load(text, "test")
        .err()
        .unwrap_or_else(|| panic!("it loads: {text}"));
    assert_eq!(errors.len(), 1, "{text}\n{errors:#?}");
    let (error, mut fixed) = (errors.remove(0), text.to_owned());
    for edit in error.fix.iter().rev() {
        fixed.replace_range(edit.span.start..edit.span.end, &edit.text);
    }
    assert_eq!(load(&fixed, "test").err(), None, "{text}\n{fixed}");
    error
}

#[test]
fn the_help_is_the_same_command_with_the_same_order() {
    for (statement, commands) in STATEMENTS {
        let help = only_error(&format!("{DECLARATIONS} thread 1 {{ {statement} }}"))
            .help
            .unwrap();
        assert!(
            help.starts_with(&format!("write `{commands}`")),
            "{statement}: {help}"
        );
    }
}

#[test]
fn the_fix_loads_under_every_model() {
    for model in [
        "model rc11;",
        "model rc11-strong;",
        "model sc;",
        "outline a; model rc11-rar;",
    ] {
        for (statement, _) in STATEMENTS {
            only_error(&format!(
                "{model} {DECLARATIONS}\nthread 1 {{\n{{| true |}}\ncs: {statement}\n}}"
            ));
        }
    }
}

#[test]
fn the_help_names_what_has_to_be_declared() {
    let help = |text| only_error(text).help.unwrap();
    assert_eq!(
        help("shared x; thread 1 { let r = x.load(SeqCst); }"),
        "write `r <-^SC x;`, and declare `model rc11;` and `local r;` outside the threads"
    );
    assert_eq!(
        help("model rc11; nonatomic d; thread 1 { d += 2; }"),
        "write `r <- d; d := r + 2;`, and declare `local r;` outside the threads"
    );
    assert_eq!(
        help("const n; shared a[n]; thread i in 0..n { a[i].store(1, Release); }"),
        "write `a[i] :=^R 1;`"
    );
    assert_eq!(
        help("#define N 2 // two\nlocal r; thread 1 { r := N; }"),
        "write `define N = 2;`"
    );
    assert_eq!(
        help("#define next(a) (a + 1)\nlocal r; thread 1 { r := next(r); }"),
        "write `define next(a) = (a + 1);`"
    );
    assert_eq!(
        help("#include <stdatomic.h>\nthread 1 { skip; }"),
        "delete this line"
    );
}

#[test]
fn pasted_and_mistyped_signs_are_one_error_each() {
    for statement in [
        "r <– x;",
        "r := 1 — 2;",
        "{| “r = 5” |}",
        "{| \"r = 5\" |}",
        "r = x;",
        "x = r;",
        "r := 1\nskip;",
    ] {
        only_error(&format!("{DECLARATIONS} thread 1 {{ {statement} }}"));
    }
    only_error("local r; thread 1 { skip; } post {| ‘r = 5’ |}");
}

#[test]
fn the_foreign_words_are_not_reserved() {
    let text = "shared x; local let, for, loop, int; define load(a) = a + 1; define store(w) = last(w);
        thread 1 { let := load(for); for <- x; loop: int := 1; {| forall w on x. store(w) |} if let = 1 { loop := load(1); } }";
    assert_eq!(load(text, "test").err(), None);
}
