use crate::{Folder, OGCERT, is_installed, project_file, project_path, run};

/// Opens `a.og`, and writes what the editor then knows to `seen`, a line for each question.
const SESSION: &str = r#"
let g:ogcert_command = $OGCERT
let &runtimepath = $PLUGIN . ',' . &runtimepath
filetype plugin on
syntax on
runtime plugin/ogcert.vim
edit a.og
let g:Errors = {-> filter(v:lua.vim.diagnostic.get(0), 'v:val.severity == 1')}
call wait(60000, {-> !empty(g:Errors())})
let first = g:Errors()[0]
let seen = [&filetype, strpart(getline(first.lnum + 1), first.col, first.end_col - first.col)]
call cursor(2, 1)
for pattern in ['thread', '⦃', 'forall', ':=', 'note']
  call search(pattern, 'c')
  call add(seen, synIDattr(synID(line('.'), col('.'), 1), 'name'))
endfor
%substitute/flga/flag/
call add(seen, wait(60000, {-> empty(g:Errors())}))
call search('flag =₁', 'b')
call v:lua.vim.lsp.buf.definition()
call wait(60000, {-> line('.') == 1})
call add(seen, line('.') . ':' . col('.'))
if has('nvim-0.8')
  call v:lua.vim.lsp.buf.format({'timeout_ms': 60000})
else
  call v:lua.vim.lsp.buf.formatting_sync({}, 60000)
endif
call writefile(seen + getline(2, 3), 'seen')
"#;

#[test]
fn neovim_highlights_checks_navigates_and_formats() {
    if !is_installed("nvim") {
        return;
    }
    let folder = Folder::new();
    folder.write("session.vim", SESSION);
    let outline = "shared flag = 0;\n\
        thread 1{⦃[𝟙_flag 1]∧[flga =₁ 0]∧forall w on flag.last(w)⦄flag:=1; (* note *)}\n";
    folder.write("a.og", outline);
    let mut editor = folder.command("nvim");
    editor.args([
        "--headless",
        "--clean",
        "-n",
        "-S",
        "session.vim",
        "-c",
        "qall!",
    ]);
    editor
        .env("OGCERT", OGCERT)
        .env("PLUGIN", project_path("editors/vim"));
    for variable in ["XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"] {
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
