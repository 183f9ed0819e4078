use crate::{Folder, is_installed, project_file};

/// Exports figures to the folder `figures`, and gives their paths.
fn export(folder: &Folder, paths: &[&str]) -> Vec<String> {
    let options = ["export", "--format", "latex", "--out", "figures"];
    let result = folder.ogcert(&[&options, paths].concat());
    assert_eq!(result.status, 0, "{result:?}");
    let files = std::fs::read_dir(folder.path("figures")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let figures = names.filter(|name| name.ends_with(".tex"));
    figures.map(|name| format!("figures/{name}")).collect()
}

#[test]
fn a_figure_has_the_papers_notation_and_no_text_of_the_user_as_a_command() {
    let folder = Folder::new();
    let name = "a%b$c^&{.og";
    folder.write(
        name,
        "shared my_x; // \\bye\nthread 1 { {| [my_x ~_1 0] |} my_x :=^R 1; }",
    );
    let figure = folder.read(&export(&folder, &[name])[0]);
    assert!(
        figure.contains(r"\mathit{my\_x}\ {\approx}{}_{1}\ 0"),
        "{figure}"
    );
    assert!(figure.contains(r"{:=}^{\mathsf{R}}"), "{figure}");
    assert!(figure.contains(r"a\symbol{37}b\symbol{36}c"), "{figure}");
    assert!(!figure.contains("bye"), "{figure}");
}

#[test]
fn pdflatex_sets_figures_within_the_margins() {
    if !is_installed("pdflatex") {
        return;
    }
    let folder = Folder::new();
    folder.write("é%_#~ 文.og", "thread 1 { skip; }");
    folder.write("all.og", project_file("tests/front/files/everything.og"));
    folder.write("All.thy", project_file("tests/front/files/Everything.thy"));
    for example in ["peterson.og", "spinlock.og", "coherence_4.og"] {
        folder.write(example, project_file(&format!("examples/{example}")));
    }
    let figures = export(&folder, &[".", "All.thy"]);
    let figures = figures
        .iter()
        .map(|path| folder.read(path) + "\\clearpage\n");
    let body: String = figures.collect();
    folder.write(
        "paper.tex",
        format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"),
    );
    let options = ["-interaction=nonstopmode", "-halt-on-error", "paper.tex"];
    let status = folder
        .command("pdflatex")
        .args(options)
        .output()
        .unwrap()
        .status;
    let log =
        String::from_utf8_lossy(&std::fs::read(folder.path("paper.log")).unwrap()).into_owned();
    assert!(status.success() && !log.contains("Overfull"), "{log}");
}
