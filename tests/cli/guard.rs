//! Each way of cheating in a certificate, on the real Isabelle.

use crate::{MESSAGE_PASSING, new_scratch};
use test_support::{Tool, assert_contains};

/// A change to one generated theory, made on the way to Isabelle.
struct Cheat {
    name: &'static str,
    /// The ending of the theory's name.
    theory: &'static str,
    /// A command for `sed`.
    edit: &'static str,
    /// A part of Isabelle's error.
    error: &'static str,
}

/// `quick_and_dirty` comes late, since it makes `satx` an oracle too.
const CHEATS: [Cheat; 12] = [
    Cheat {
        name: "False_Post",
        theory: "",
        edit: "s/r2 = 5/r2 = 6/g",
        error: "No lemma states this obligation",
    },
    Cheat {
        name: "Skipped",
        theory: "",
        edit: "s/^certified (strict)/declare [[quick_and_dirty]] lemma cheat: False sorry \
               lemmas hidden = cheat [THEN FalseE] & hidden/",
        error: "rests on an oracle or a skipped proof",
    },
    Cheat {
        name: "Oracular",
        theory: "",
        edit: r#"s/^certified (strict)/lemma cheat: "2 + 2 = (4 :: nat)" by eval & cheat/"#,
        error: "rests on an oracle or a skipped proof",
    },
    Cheat {
        name: "Unused_Axiom",
        theory: "_Proofs",
        edit: "s/^declare/axiomatization where cheat: False &/",
        error: "adds an axiom: Unused_Axiom_Proofs.cheat",
    },
    Cheat {
        name: "Used_Axiom",
        theory: "",
        edit: "s/^theorem outline:/axiomatization where cheat: False &/; \
               s/by oghoare_opaque.*/using cheat by (rule FalseE)/",
        error: "adds an axiom: Used_Axiom.cheat",
    },
    Cheat {
        name: "Axiom_In_Statement",
        theory: "_Statement",
        edit: "s/^declare/axiomatization where cheat: False &/",
        error: "adds an axiom",
    },
    Cheat {
        name: "Unchecked_Definition",
        theory: "_Proofs",
        edit: r#"s/^declare/consts liar :: bool overloading liar == liar (unchecked) begin definition "liar = (~ True)" end &/"#,
        error: "adds an axiom",
    },
    Cheat {
        name: "Other_Theorem",
        theory: "",
        edit: "s/^theorem program_post:/theorem program_post: True .. theorem unlisted:/",
        error: "no theorem states the claim",
    },
    Cheat {
        name: "Assumed_Claim",
        theory: "",
        edit: "s/^theorem program_post:/& assumes False shows/",
        error: "no theorem states the claim",
    },
    Cheat {
        name: "Extra_Claim",
        theory: "_Statement",
        edit: r#"s/^definition program/definition claim_more :: bool where "claim_more = False" &/"#,
        error: "no theorem states the claim",
    },
    Cheat {
        name: "Other_Program",
        theory: "_Statement",
        edit: r"s/:=\\<^sup>R/:=/",
        error: "Failed to",
    },
    Cheat {
        name: "Statement_Imports_Proofs",
        theory: "_Statement",
        edit: "s/^  imports/& Statement_Imports_Proofs_Proofs/",
        error: "imports more than the library",
    },
];

/// Finds the session among the arguments, and defines `edit THEORY COMMAND`.
const SCRIPT_HEAD: &str = r#"
for argument; do
  [ "$previous" = -D ] && dir=$argument
  previous=$argument
done
edit() {
  for file in "$dir/$1.thy" "$dir"/*/"$1.thy"; do
    [ -n "$dir" ] && [ -f "$file" ] && sed "$2" "$file" > edited && mv edited "$file"
  done
}
"#;

#[test]
fn every_cheat_is_rejected_and_an_honest_certificate_beside_them_is_not() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let scratch = new_scratch();
    let (mut script, mut files) = (SCRIPT_HEAD.to_owned(), String::from("Honest.og"));
    scratch.write("Honest.og", MESSAGE_PASSING);
    for cheat in &CHEATS {
        scratch.write(format!("{}.og", cheat.name), MESSAGE_PASSING);
        files += &format!(" {}.og", cheat.name);
        script += &format!("edit {}{} '{}'\n", cheat.name, cheat.theory, cheat.edit);
    }
    scratch.write_script("tamper", &(script + r#"exec isabelle "$@""#));
    let flags = "--no-cache --json --isabelle tamper --sessions 2 -- -j 2 -o threads=1";
    let run = scratch.run_with_library(&format!("prove {files} {flags}"));
    let outlines = run.expect_status(1).outlines();
    assert_eq!(outlines[0]["isabelle"], "confirmed");
    for (entry, cheat) in outlines[1..].iter().zip(&CHEATS) {
        assert_eq!(entry["isabelle"], "rejected", "{}", cheat.name);
        assert_contains(&entry["diagnostics"].to_string(), cheat.error);
    }
}
