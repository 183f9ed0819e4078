//! What only the real Isabelle can show. Each test starts it once.

use crate::support::{MESSAGE_PASSING, SMALL, Scratch, finish, installed};

/// Outlines whose names mean something to Isabelle.
const AWKWARD: [(&str, &str); 4] = [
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
    ("in/one/same.og", SMALL),
    ("in/two/same.og", MESSAGE_PASSING),
    ("in/2 é \"(*.og", SMALL),
];

#[test]
fn a_plain_build_accepts_the_export_of_every_example_and_of_awkward_names() {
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
    let run = finish(scratch.program("isabelle").args(["build", "-D", "out"])).exits(0);
    run.prints("Finished OGCert_Outlines_1")
        .prints("Finished OGCert_Outlines_2");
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

/// Falsifies the theorem of `False_Post`, and has `Skipped` and `Oracular` certify a cheat, on the
/// way to the real Isabelle.
const TAMPER: &str = r#"
for argument; do
  [ "$previous" = -D ] && dir=$argument
  previous=$argument
done
edit() { sed "$2" "$dir/$1.thy" > edited && mv edited "$dir/$1.thy"; }
if [ -n "$dir" ]; then
  edit False_Post 's/r2 = 5/r2 = 6/g'
  edit Skipped 's/^certified/lemma cheat: False sorry lemmas hidden = cheat [THEN FalseE] certified hidden/'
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
        .run_with_library("prove in --no-cache --json --isabelle tamper -- -o quick_and_dirty")
        .exits(1);
    assert_eq!(
        run.column("isabelle"),
        ["rejected", "confirmed", "rejected", "rejected"]
    );
    for entry in &run.outlines()[2..] {
        assert!(
            entry["diagnostics"]
                .to_string()
                .contains("rests on an oracle or a skipped proof")
        );
    }
}
