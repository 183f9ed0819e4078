//! The files in `editors/`: Neovim with the plugin, and the two grammars.

use crate::{OGCERT, new_scratch};
use test_support::{Tool, project_path, read_text, run_to_end};

/// The set-up that the manual gives.
const INIT: &str = "set runtimepath+=$PLUGIN\nlet g:ogcert_command = $OGCERT\n";

#[test]
fn neovim_highlights_checks_navigates_and_formats() {
    if !Tool::Nvim.is_available() {
        return;
    }
    let scratch = new_scratch();
    scratch.write("home/nvim/init.vim", INIT);
    scratch.write("session.vim", read_text("tests/front/files/session.vim"));
    let outline = "shared flag = 0;\n\
        thread 1{⦃[𝟙_flag 1]∧[flga =₁ 0]∧forall w on flag.last(w)⦄flag:=1; (* note *)}\n";
    scratch.write("a.og", outline);
    let mut editor = scratch.program("nvim");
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
        editor.env(variable, scratch.path("home"));
    }
    let result = run_to_end(&mut editor);
    let expected = "ogcert\nflga\nogcertDeclaration\nogcertAssertion\nogcertQuantifier\n\
        ogcertAccess\nogcertBlockComment\n0\n1:8\n\
        thread 1 {\n  ⦃ [𝟙_flag 1] ∧ [flag =₁ 0] ∧ ∀w on flag. last(w) ⦄\n";
    assert_eq!(scratch.read("seen"), expected, "{result:?}");
}

#[test]
fn both_grammars_know_the_same_words() {
    let grammar = read_text("editors/vscode/ogcert.tmLanguage.json");
    let grammar: serde_json::Value = serde_json::from_str(&grammar).unwrap();
    let patterns = grammar["patterns"].to_string();
    let known: Vec<&str> = patterns.split(['(', '|', ')']).collect();
    let vim = read_text("editors/vim/syntax/ogcert.vim");
    let lines = vim
        .lines()
        .filter_map(|line| line.strip_prefix("syntax keyword "));
    let words: Vec<&str> = lines.flat_map(|line| line.split(' ').skip(1)).collect();
    assert!(words.contains(&"exclusive"));
    assert!(words.iter().all(|word| known.contains(word)));
}
