//! `export` and `generate`: what they write, and what they leave alone.

use crate::{MESSAGE_PASSING, SMALL_OUTLINE, new_scratch};

#[test]
fn an_export_is_repeatable_and_takes_no_short_cuts() {
    let scratch = new_scratch();
    for out in ["one", "two"] {
        scratch
            .run(&format!(
                "export @/examples/peterson.og @/examples/spinlock.og --out {out}"
            ))
            .expect_status(0);
    }
    let files = scratch.read_folder("one");
    assert_eq!(files, scratch.read_folder("two"));
    assert!(
        files
            .iter()
            .any(|(path, _)| path.ends_with("library/OGCert.thy"))
    );
    for (path, text) in files
        .iter()
        .filter(|(path, _)| !path.ends_with("OGCert_Guard.thy"))
    {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let banned = [
            "sorry",
            "oops",
            "axiomatization",
            "oracle",
            "eval",
            "smt",
            "sledgehammer",
        ];
        assert_eq!(words.find(|word| banned.contains(word)), None, "{path:?}");
    }
}

#[test]
fn petersons_certificate_is_under_40_kb() {
    let scratch = new_scratch();
    scratch
        .run("export @/examples/peterson.og --out out")
        .expect_status(0);
    let theories = ["peterson", "peterson_Proofs", "peterson_Statement"];
    let sizes = theories.map(|name| scratch.read(format!("out/{name}.thy")).len());
    assert!(sizes.iter().sum::<usize>() < 40_000, "{sizes:?}");
}

#[test]
fn only_valid_outlines_become_theories() {
    let scratch = new_scratch();
    scratch.write("Good.og", SMALL_OUTLINE);
    scratch.write("Bad.og", SMALL_OUTLINE.replace("x := 1", "x := 2"));
    scratch.run("export Bad.og --out out").expect_status(1);
    assert!(!scratch.path("out").exists());
    scratch
        .run("export Bad.og Good.og --out out")
        .expect_status(1)
        .expect_stdout("exported 1 outline");
    assert!(scratch.path("out/Good.thy").exists() && !scratch.read("out/ROOT").contains("Bad"));
}

#[test]
fn its_own_files_are_replaced_and_edited_ones_are_not() {
    let scratch = new_scratch();
    scratch.write("A.og", SMALL_OUTLINE);
    scratch.run("export A.og --out out").expect_status(0);
    let first = scratch.read("out/A.thy");
    scratch.write("A.og", MESSAGE_PASSING);
    scratch.run("export A.og --out out").expect_status(0);
    assert_ne!(scratch.read("out/A.thy"), first);

    scratch.write("out/A.thy", "my work");
    scratch.write("A.og", SMALL_OUTLINE);
    let before = scratch.read_folder("out");
    scratch
        .run("export A.og --out out")
        .expect_status(2)
        .expect_stderr("has been edited")
        .expect_stderr("--force");
    assert_eq!(scratch.read_folder("out"), before);
    scratch
        .run("export A.og --out out --force")
        .expect_status(0);
    assert_eq!(scratch.read("out/A.thy"), first);
}

#[test]
fn a_foreign_file_stops_the_whole_export() {
    let scratch = new_scratch();
    scratch.write("A.og", SMALL_OUTLINE);
    scratch.write("out/ROOT", "session Mine = HOL");
    scratch
        .run("export A.og --out out")
        .expect_status(2)
        .expect_stderr("was not written by ogcert");
    assert_eq!(
        scratch.read_folder("out"),
        [("ROOT".into(), "session Mine = HOL".into())]
    );
    scratch
        .run("export A.og --out A.og")
        .expect_status(2)
        .expect_stderr("cannot write");
}

#[test]
fn two_files_with_one_stem_both_come_out_in_every_format() {
    let scratch = new_scratch();
    scratch.write(
        "in/one/a.og",
        include_str!("../../examples/load_buffering.og"),
    );
    scratch.write(
        "in/two/A.og",
        include_str!("../../examples/load_buffering.og"),
    );
    for (format, extension) in [("smtlib", "smt2"), ("latex", "tex")] {
        scratch
            .run(&format!("export in --format {format} --out out"))
            .expect_status(0);
        for stem in ["a", "A_2"] {
            assert_ne!(scratch.read(format!("out/{stem}.{extension}")), "");
        }
    }
}

#[test]
fn a_litmus_test_is_written_only_for_a_program_without_loops() {
    let scratch = new_scratch();
    scratch.write("loop.og", MESSAGE_PASSING);
    scratch.write(
        "plain.og",
        "shared x = 0; local r = 0; thread 1 { x := 1; } thread 2 { r <- x; } post {| r = 0 |}",
    );
    scratch
        .run("export loop.og plain.og --format litmus --out out")
        .expect_status(2)
        .expect_stderr("loop.og:");
    scratch
        .run("run out/plain.litmus")
        .expect_status(0)
        .expect_stdout("Sometimes");
    assert!(!scratch.path("out/loop.litmus").exists());
}

#[test]
fn the_seed_fixes_what_is_generated() {
    let scratch = new_scratch();
    for kind in ["", " --valid", " @/examples/peterson.og"] {
        let texts = |seed: u8, out: &str| {
            let out = format!("{out}{}", kind.len());
            scratch
                .run(&format!(
                    "generate --seed {seed} --count 5 --out {out}{kind}"
                ))
                .expect_status(0);
            let files = scratch
                .read_folder(&out)
                .into_iter()
                .filter(|(path, _)| path.extension().is_some());
            files.map(|(_, text)| text).collect::<Vec<_>>()
        };
        assert_eq!(texts(1, "a").len(), 5);
        assert_eq!(texts(1, "a"), texts(1, "b"));
        assert_ne!(texts(1, "a"), texts(2, "c"));
    }
}
