//! What only the real Isabelle can show. Each test starts it once.

use crate::{MESSAGE_PASSING, SMALL_OUTLINE, new_scratch};
use test_support::{Scratch, Tool, run_to_end};

/// Outlines whose names mean something to Isabelle.
const AWKWARD_NAMES: [(&str, &str); 6] = [
    (
        "in/Main.og",
        "shared theory = 0, x_ = 0; local value, pre, o, id, fst, end, r_, _r, certified: bool;
         aux more = 0; const length;
         thread 1 {
           {| [theory =_1 0] && more = 0 |} value <- theory;
           lemma: {| value = 0 |} atomic { pre := value; o := pre; id := o; fst := id; }
           {| fst = 0 |} atomic { end := fst + length; r_ := end; _r := r_; certified := true; }
           {| _r = length && certified |} x_ := _r;
         }",
    ),
    (
        "in/capitals.og",
        "shared DO = 0; local END, SOME;
         thread 1 { {| [DO =_1 0] |} END <- DO; {| END = 0 |} SOME := END; {| SOME = 0 |} }",
    ),
    (
        "in/record.og",
        "shared make = 0, Rep_state_ext = 0, undefined; local state_ext, more_update;
         thread 1 {
           {| [make =_1 0] |} state_ext <- make;
           {| state_ext = 0 |} more_update <- Rep_state_ext;
         }",
    ),
    ("in/one/same.og", SMALL_OUTLINE),
    ("in/two/same.og", MESSAGE_PASSING),
    ("in/2 é \"(*.og", SMALL_OUTLINE),
];

/// Adds the session of example theories to the export in `out`, whose library it can rest on.
fn add_example_theories(scratch: &Scratch) {
    scratch.copy_from_project("theories/examples", "out/examples");
    let root = include_str!("../../theories/ROOT");
    let session = &root[root.find("session OGCert_Examples").unwrap()..];
    scratch.write(
        "out/ROOT",
        &format!("{}\n{session}", scratch.read("out/ROOT")),
    );
}

#[test]
fn a_plain_build_accepts_the_examples_awkward_names_and_the_example_theories() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = new_scratch();
    for (name, text) in AWKWARD_NAMES {
        scratch.write(name, text);
    }
    scratch
        .run("export @/examples in --out out --sessions 2")
        .expect_status(0);
    add_example_theories(&scratch);
    let run = run_to_end(scratch.program("isabelle").args(["build", "-D", "out"])).expect_status(0);
    run.expect_stdout("Finished OGCert_Outlines_1")
        .expect_stdout("Finished OGCert_Outlines_2")
        .expect_stdout("Finished OGCert_Examples");
}

#[test]
fn isabelle_confirms_the_refutations_of_the_faulty_outlines() {
    if Tool::Isabelle.is_available() {
        let run = new_scratch()
            .run_with_library("crosscheck @/tests/outlines/invalid --no-cache --json")
            .expect_status(0);
        assert!(
            run.outline_fields("verdict")
                .iter()
                .all(|verdict| verdict == "invalid")
        );
        assert!(
            run.outline_fields("isabelle")
                .iter()
                .all(|answer| answer == "confirmed")
        );
    }
}

#[test]
fn isabelle_confirms_the_verdicts_on_edge_cases() {
    if Tool::Isabelle.is_available() {
        new_scratch()
            .run_with_library(
                "crosscheck @/tests/outlines/edge @/tests/outlines/alternating --no-cache",
            )
            .expect_status(0)
            .expect_stdout("0 rejected, 0 not-run");
    }
}

/// Falsifies the theorem of `False_Post`, and has `Skipped` and `Oracular` certify a cheat, on the
/// way to the real Isabelle. `quick_and_dirty` stays local, since it makes `satx` an oracle too.
const TAMPERING_SCRIPT: &str = r#"
for argument; do
  [ "$previous" = -D ] && dir=$argument
  previous=$argument
done
edit() {
  for file in "$dir/$1.thy" "$dir"/*/"$1.thy"; do
    [ -f "$file" ] && sed "$2" "$file" > edited && mv edited "$file"
  done
}
if [ -n "$dir" ]; then
  edit False_Post 's/r2 = 5/r2 = 6/g'
  edit Skipped 's/^certified/declare [[quick_and_dirty]] lemma cheat: False sorry lemmas hidden = cheat [THEN FalseE] certified hidden/'
  edit Oracular 's/^certified/lemma cheat: "2 + 2 = (4 :: nat)" by eval certified cheat/'
fi
exec isabelle "$@"
"#;

#[test]
fn a_false_theorem_a_skipped_proof_and_an_oracle_are_rejected() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = new_scratch();
    for name in ["False_Post", "Honest"] {
        scratch.write(&format!("in/{name}.og"), MESSAGE_PASSING);
    }
    for name in ["Oracular", "Skipped"] {
        scratch.write(&format!("in/{name}.og"), SMALL_OUTLINE);
    }
    scratch.write_script("tamper", TAMPERING_SCRIPT);
    let run = scratch
        .run_with_library(
            "prove in --no-cache --json --isabelle tamper --sessions 2 -- -j 2 -o threads=1",
        )
        .expect_status(1);
    assert_eq!(
        run.outline_fields("isabelle"),
        ["rejected", "confirmed", "rejected", "rejected"]
    );
    let is_guarded = |entry: &serde_json::Value| {
        let diagnostics = entry["diagnostics"].to_string();
        diagnostics.contains("rests on an oracle or a skipped proof")
    };
    let guarded: Vec<bool> = run.outlines().iter().map(is_guarded).collect();
    assert_eq!(guarded, [false, false, true, true]);
}
