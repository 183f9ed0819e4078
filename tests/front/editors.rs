use crate::{Folder, OGCERT, is_installed, project_file, project_path, run};

/// The set-up that the manual gives.
const INIT: &str = "set runtimepath+=$PLUGIN\nlet g:ogcert_command = $OGCERT\n";

#[test]
fn neovim_highlights_checks_navigates_and_formats() {
    if !is_installed("nvim") {
        return;
    }
    let folder = Folder::new();
    folder.write("home/nvim/init.vim", INIT);
    folder.write("session.vim", project_file("tests/front/files/session.vim"));
    let outline = "shared flag = 0;\n\
        thread 1{⦃[𝟙_flag 1]∧[flga =₁ 0]∧forall w on flag.last(w)⦄flag:=1; (* note *)}\n";
    folder.write("a.og", outline);
    let mut editor = folder.command("nvim");
    editor.args(["--headless", "-n", "-S", "session.vim", "-c", "qall!"]);
    editor
        .env("OGCERT", OGCERT)
        .env("PLUGIN", project_path("editors/vim"));
    for variable in [
        "XDG_CONFIG_HOME",
        "XDG_CACHE_HOME",
        "XDG_STATE_HOME",
        "XDG_DATA_HOME",
    ] {
        editor.env(variable, folder.path("home"));
    }
    let result = run(&mut editor);
    let expected = "ogcert\nflga\nogcertDeclaration\nogcertAssertion\nogcertQuantifier\n\
        ogcertAccess\nogcertBlockComment\n0\n1:8\n\
        thread 1 {\n  ⦃ [𝟙_flag 1] ∧ [flag =₁ 0] ∧ ∀w on flag. last(w) ⦄\n";
    assert_eq!(folder.read("seen"), expected, "{result:?}");
}

#[test]
fn both_grammars_know_the_same_words() {
    let grammar = project_file("editors/vscode/ogcert.tmLanguage.json");
    let grammar: serde_json::Value = serde_json::from_str(&grammar).unwrap();
    let patterns = grammar["patterns"].to_string();
    let known: Vec<&str> = patterns.split(['(', '|', ')']).collect();
    let vim = project_file("editors/vim/syntax/ogcert.vim");
    let lines = vim
        .lines()
        .filter_map(|line| line.strip_prefix("syntax keyword "));
    let words: Vec<&str> = lines.flat_map(|line| line.split(' ').skip(1)).collect();
    assert!(words.contains(&"exclusive"));
    assert!(words.iter().all(|word| known.contains(word)));
}
