//! `fmt`: what it changes, and how it replaces a file.

use crate::new_scratch;
use test_support::run_to_end;

const MESSY: &str = "shared x=0;// café\nthread 1{{|[x=_1 0]|}x:=^R 1;}";
const TIDY: &str = "shared x = 0; // café\nthread 1 {\n  {| [x =_1 0] |}\n  x :=^R 1;\n}\n";
const PAPER: &str = "shared x = 0; // café\nthread 1 {\n  ⦃ [x =₁ 0] ⦄\n  x :=ᴿ 1;\n}\n";

#[test]
fn check_lists_files_and_changes_none() {
    let scratch = new_scratch();
    scratch.write("messy.og", MESSY);
    scratch.write("tidy.og", TIDY);
    let before = scratch.run("fmt --check messy.og tidy.og");
    assert_eq!(
        (before.status, &*before.stdout),
        (Some(1), "messy.og is not formatted\n")
    );
    assert_eq!(scratch.read("messy.og"), MESSY);
    scratch.run("fmt .").expect_status(0);
    assert_eq!(scratch.read("messy.og"), TIDY);
    scratch.run("fmt --check .").expect_status(0);
}

#[test]
fn a_file_keeps_its_notation_and_line_ends_unless_told_otherwise() {
    let scratch = new_scratch();
    scratch.write("a.og", MESSY.replace('\n', "\r\n"));
    for (flag, expected) in [("--unicode", PAPER), ("", PAPER), ("--ascii", TIDY)] {
        scratch.run(&format!("fmt a.og {flag}")).expect_status(0);
        assert_eq!(scratch.read("a.og"), expected.replace('\n', "\r\n"));
    }
}

#[test]
fn a_dash_formats_standard_input() {
    let scratch = new_scratch();
    scratch.write("a.og", MESSY);
    let file = std::fs::File::open(scratch.path("a.og")).unwrap();
    assert_eq!(
        run_to_end(scratch.command("fmt -").stdin(file)).stdout,
        TIDY
    );
}

#[test]
fn a_file_that_cannot_be_formatted_is_left_alone_and_stops_no_other() {
    let scratch = new_scratch();
    scratch.write("a.og", "thread 1 { x = 1; }");
    scratch.write("b.og", MESSY);
    scratch.write("c.thy", MESSY);
    let result = scratch.run("fmt . c.thy");
    assert_eq!(result.status, Some(2));
    assert!(result.stderr.contains("a.og:1:14") && result.stderr.contains("only outlines"));
    let after = ["a.og", "b.og", "c.thy"].map(|name| scratch.read(name));
    assert_eq!(after, ["thread 1 { x = 1; }", TIDY, MESSY]);
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_in_one_step_with_its_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = new_scratch();
    scratch.write("real.og", MESSY);
    let set_mode =
        |mode| std::fs::set_permissions(scratch.path("real.og"), PermissionsExt::from_mode(mode));
    symlink("real.og", scratch.path("link.og")).unwrap();
    set_mode(0o440).unwrap();
    assert!(scratch.run("fmt link.og").stderr.contains("read-only"));
    set_mode(0o640).unwrap();
    let reader = std::fs::File::open(scratch.path("real.og")).unwrap();
    scratch.run("fmt link.og").expect_status(0);
    assert_eq!(std::io::read_to_string(reader).unwrap(), MESSY);
    assert_eq!(scratch.read("real.og"), TIDY);
    assert!(scratch.path("link.og").is_symlink());
    let mode = scratch
        .path("real.og")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o640);
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn the_examples_are_formatted() {
    crate::new_scratch()
        .run("fmt --check @/examples")
        .expect_status(0);
}

#[test]
fn every_case_study_means_the_same_in_unicode() {
    let scratch = crate::new_scratch();
    scratch.copy_from_project("examples/algorithms", "in");
    let import = || {
        Vec::from_iter(
            scratch
                .visible_files("in")
                .iter()
                .map(|file| scratch.run_on("import", &[file]).expect_status(0).stdout),
        )
    };
    let before = import();
    scratch.run("fmt --unicode in").expect_status(0);
    assert!(scratch.read("in/arc.og").contains('⦃'));
    assert_eq!(import(), before);
}
