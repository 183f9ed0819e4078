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

#[test]
fn an_exported_example_is_read_back_with_the_same_obligations() {
    let folder = Folder::new();
    let verdicts = |file: &str| {
        let out = folder.ogcert(&["check", "--json", file]).out;
        let document: serde_json::Value = serde_json::from_str(&out).unwrap();
        let all = document["outlines"][0]["obligations"].as_array().unwrap();
        Vec::from_iter((all.iter()).map(|one| format!("{} {}", one["kind"], one["verdict"])))
    };
    for example in ["message_passing_sc", "peterson", "spinlock"] {
        let text = project_file(&format!("examples/{example}.og"));
        let unnamed = text.lines().filter(|line| !line.starts_with("outline "));
        folder.write("Lock.og", Vec::from_iter(unnamed).join("\n"));
        let exported = folder.ogcert(&["export", "Lock.og", "--out", example]);
        assert_eq!(exported.status, 0, "{exported:?}");
        let files = walkdir::WalkDir::new(folder.path(example)).into_iter();
        let theory = (files.flatten()).find(|file| file.file_name() == "Lock.thy");
        let theory = theory.unwrap().path().display().to_string();
        folder.write("again.og", folder.ogcert(&["import", &theory]).out);
        assert_eq!(verdicts(&theory), verdicts("Lock.og"), "{example}");
        assert_eq!(verdicts("again.og"), verdicts("Lock.og"), "{example}");
    }
}
