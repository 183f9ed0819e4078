use crate::{Folder, project_file};

#[test]
fn a_named_theory_is_checked_with_its_own_lines() {
    let folder = Folder::new();
    let theory = project_file("tests/front/files/Message_Passing.thy");
    folder.write("Good.thy", &theory);
    folder.write("Bad.thy", theory.replace(r"\<^sup>A", ""));
    assert_eq!(folder.ogcert(&["check", "Good.thy"]).status, 0);
    let bad = folder.ogcert(&["check", "Bad.thy"]);
    assert_eq!(bad.status, 1);
    assert!(bad.out.contains("Bad.thy:28:"), "{}", bad.out);
}

#[test]
fn an_imported_theory_is_a_formatted_valid_outline() {
    let folder = Folder::new();
    folder.write(
        "MP.thy",
        project_file("tests/front/files/Message_Passing.thy"),
    );
    let imported = folder.ogcert(&["import", "--unicode", "MP.thy"]).out;
    assert!(imported.contains("r1 ←ᴬ f;"));
    folder.write("mp.og", imported);
    assert_eq!(folder.ogcert(&["check", "mp.og"]).status, 0);
    assert_eq!(folder.ogcert(&["fmt", "--check", "mp.og"]).status, 0);
}
