//! What only the real Isabelle can show. Each test starts it once.

use crate::support::{MESSAGE_PASSING, SMALL, Scratch, finish, installed};

/// Outlines whose names mean something to Isabelle.
const AWKWARD: [(&str, &str); 6] = [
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
    ("in/one/same.og", SMALL),
    ("in/two/same.og", MESSAGE_PASSING),
    ("in/2 é \"(*.og", SMALL),
];

/// Adds the session of example theories to the export in `out`, whose library it can rest on.
fn add_example_theories(scratch: &Scratch) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/theories/examples");
    for (file, text) in scratch.tree(folder) {
        scratch.write(&format!("out/examples/{}", file.display()), &text);
    }
    let root = include_str!("../../theories/ROOT");
    let session = &root[root.find("session OGCert_Examples").unwrap()..];
    scratch.write(
        "out/ROOT",
        &format!("{}\n{session}", scratch.read("out/ROOT")),
    );
}

#[test]
fn a_plain_build_accepts_the_examples_awkward_names_and_the_example_theories() {
    if !installed("isabelle") {
        return;
    }
    let scratch = Scratch::new();
    for (name, text) in AWKWARD {
        scratch.write(name, text);
    }
    scratch
        .run("export @/examples in --out out --sessions 2")
        .exits(0);
    add_example_theories(&scratch);
    let run = finish(scratch.program("isabelle").args(["build", "-D", "out"])).exits(0);
    run.prints("Finished OGCert_Outlines_1")
        .prints("Finished OGCert_Outlines_2")
        .prints("Finished OGCert_Examples");
}

#[test]
fn isabelle_confirms_the_refutations_of_the_faulty_outlines() {
    if installed("isabelle") {
        let run = Scratch::new()
            .run_with_library("crosscheck @/tests/outlines/invalid --no-cache --json")
            .exits(0);
        assert!(
            run.column("verdict")
                .iter()
                .all(|verdict| verdict == "invalid")
        );
        assert!(
            run.column("isabelle")
                .iter()
                .all(|answer| answer == "confirmed")
        );
    }
}

#[test]
fn isabelle_confirms_the_verdicts_on_edge_cases() {
    if installed("isabelle") {
        Scratch::new()
            .run_with_library(
                "crosscheck @/tests/outlines/edge @/tests/outlines/alternating --no-cache",
            )
            .exits(0)
            .prints("0 rejected, 0 not-run");
    }
}

/// Falsifies the theorem of `False_Post`, and has `Skipped` and `Oracular` certify a cheat, on the
/// way to the real Isabelle. `quick_and_dirty` stays local, since it makes `satx` an oracle too.
const TAMPER: &str = r#"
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
    if !installed("isabelle") {
        return;
    }
    let scratch = Scratch::new();
    for name in ["False_Post", "Honest"] {
        scratch.write(&format!("in/{name}.og"), MESSAGE_PASSING);
    }
    for name in ["Oracular", "Skipped"] {
        scratch.write(&format!("in/{name}.og"), SMALL);
    }
    scratch.script("tamper", TAMPER);
    let run = scratch
        .run_with_library(
            "prove in --no-cache --json --isabelle tamper --sessions 2 -- -j 2 -o threads=1",
        )
        .exits(1);
    assert_eq!(
        run.column("isabelle"),
        ["rejected", "confirmed", "rejected", "rejected"]
    );
    let is_guarded = |entry: &serde_json::Value| {
        let diagnostics = entry["diagnostics"].to_string();
        diagnostics.contains("rests on an oracle or a skipped proof")
    };
    let guarded: Vec<bool> = run.outlines().iter().map(is_guarded).collect();
    assert_eq!(guarded, [false, false, true, true]);
}
