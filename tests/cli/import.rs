//! Isabelle theories as input.

use crate::new_scratch;
use test_support::read_text;

#[test]
fn a_named_theory_is_checked_with_its_own_lines() {
    let scratch = new_scratch();
    let theory = read_text("tests/front/files/Message_Passing.thy");
    scratch.write("Good.thy", &theory);
    scratch.write("Bad.thy", theory.replace(r"\<^sup>A", ""));
    scratch.run("check Good.thy").expect_status(0);
    let bad = scratch.run("check Bad.thy");
    assert_eq!(bad.status, Some(1));
    assert!(bad.stdout.contains("Bad.thy:28:"), "{}", bad.stdout);
}

#[test]
fn an_imported_theory_is_a_formatted_valid_outline() {
    let scratch = new_scratch();
    scratch.write("MP.thy", read_text("tests/front/files/Message_Passing.thy"));
    let imported = scratch.run("import --unicode MP.thy").stdout;
    assert!(imported.contains("r1 ←ᴬ f;"));
    scratch.write("mp.og", imported);
    scratch.run("check mp.og").expect_status(0);
    scratch.run("fmt --check mp.og").expect_status(0);
}

#[test]
fn an_exported_example_is_read_back_with_the_same_obligations() {
    let scratch = new_scratch();
    let verdicts = |file: &str| {
        let document = scratch.run_on("check --json", &[file]).json();
        let all = document["outlines"][0]["obligations"].as_array().unwrap();
        Vec::from_iter(
            all.iter()
                .map(|one| format!("{} {}", one["kind"], one["verdict"])),
        )
    };
    for example in ["message_passing_sc", "peterson", "spinlock"] {
        let text = read_text(format!("examples/{example}.og"));
        let unnamed = text.lines().filter(|line| !line.starts_with("outline "));
        scratch.write("Lock.og", Vec::from_iter(unnamed).join("\n"));
        let exported = scratch.run(&format!("export Lock.og --out {example}"));
        assert_eq!(exported.status, Some(0), "{exported:?}");
        let files = walkdir::WalkDir::new(scratch.path(example)).into_iter();
        let theory = files.flatten().find(|file| file.file_name() == "Lock.thy");
        let theory = theory.unwrap().path().display().to_string();
        scratch.write("again.og", scratch.run_on("import", &[&theory]).stdout);
        assert_eq!(verdicts(&theory), verdicts("Lock.og"), "{example}");
        assert_eq!(verdicts("again.og"), verdicts("Lock.og"), "{example}");
    }
}
