use crate::{Folder, OGCERT, run};

const MESSY: &str = "shared x=0;// café\nthread 1{{|[x=_1 0]|}x:=^R 1;}";
const TIDY: &str = "shared x = 0; // café\nthread 1 {\n  {| [x =_1 0] |}\n  x :=^R 1;\n}\n";
const PAPER: &str = "shared x = 0; // café\nthread 1 {\n  ⦃ [x =₁ 0] ⦄\n  x :=ᴿ 1;\n}\n";

#[test]
fn check_lists_files_and_changes_none() {
    let folder = Folder::new();
    folder.write("messy.og", MESSY);
    folder.write("tidy.og", TIDY);
    let before = folder.ogcert(&["fmt", "--check", "messy.og", "tidy.og"]);
    assert_eq!(
        (before.status, &*before.out),
        (1, "messy.og is not formatted\n")
    );
    assert_eq!(folder.read("messy.og"), MESSY);
    assert_eq!(folder.ogcert(&["fmt", "."]).status, 0);
    assert_eq!(folder.read("messy.og"), TIDY);
    assert_eq!(folder.ogcert(&["fmt", "--check", "."]).status, 0);
}

#[test]
fn a_file_keeps_its_notation_and_line_ends_unless_told_otherwise() {
    let folder = Folder::new();
    folder.write("a.og", MESSY.replace('\n', "\r\n"));
    for (flags, expected) in [
        (&["--unicode"][..], PAPER),
        (&[], PAPER),
        (&["--ascii"], TIDY),
    ] {
        assert_eq!(folder.ogcert(&[&["fmt", "a.og"], flags].concat()).status, 0);
        assert_eq!(folder.read("a.og"), expected.replace('\n', "\r\n"));
    }
}

#[test]
fn a_dash_formats_standard_input() {
    let folder = Folder::new();
    folder.write("a.og", MESSY);
    let file = std::fs::File::open(folder.path("a.og")).unwrap();
    assert_eq!(
        run(folder.command(OGCERT).args(["fmt", "-"]).stdin(file)).out,
        TIDY
    );
}

#[test]
fn a_file_that_cannot_be_formatted_is_left_alone_and_stops_no_other() {
    let folder = Folder::new();
    folder.write("a.og", "thread 1 { x = 1; }");
    folder.write("b.og", MESSY);
    folder.write("c.thy", MESSY);
    let result = folder.ogcert(&["fmt", ".", "c.thy"]);
    assert_eq!(result.status, 2);
    assert!(result.err.contains("a.og:1:14") && result.err.contains("only outlines"));
    let after = ["a.og", "b.og", "c.thy"].map(|name| folder.read(name));
    assert_eq!(after, ["thread 1 { x = 1; }", TIDY, MESSY]);
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_in_one_step_with_its_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("real.og", MESSY);
    let set_mode =
        |mode| std::fs::set_permissions(folder.path("real.og"), PermissionsExt::from_mode(mode));
    symlink("real.og", folder.path("link.og")).unwrap();
    set_mode(0o440).unwrap();
    assert!(folder.ogcert(&["fmt", "link.og"]).err.contains("read-only"));
    set_mode(0o640).unwrap();
    let reader = std::fs::File::open(folder.path("real.og")).unwrap();
    assert_eq!(folder.ogcert(&["fmt", "link.og"]).status, 0);
    assert_eq!(std::io::read_to_string(reader).unwrap(), MESSY);
    assert_eq!(folder.read("real.og"), TIDY);
    assert!(folder.path("link.og").is_symlink());
    let mode = folder
        .path("real.og")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o640);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}
