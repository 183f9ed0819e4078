//! `export --format latex`.

use crate::new_scratch;
use test_support::{Scratch, Tool, read_text};

/// Exports figures to the folder `figures`, and gives their paths.
fn export_figures(scratch: &Scratch, paths: &[&str]) -> Vec<String> {
    scratch
        .run_on("export --format latex --out figures", paths)
        .expect_status(0);
    let files = std::fs::read_dir(scratch.path("figures")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let figures = names.filter(|name| name.ends_with(".tex"));
    figures.map(|name| format!("figures/{name}")).collect()
}

#[test]
fn a_figure_has_the_papers_notation_and_no_text_of_the_user_as_a_command() {
    let scratch = new_scratch();
    let name = "a%b$c^&{.og";
    scratch.write(
        name,
        "shared my_x; // \\bye\nthread 1 { {| [my_x ~_1 0] |} my_x :=^R 1; }",
    );
    let figure = scratch.read(&export_figures(&scratch, &[name])[0]);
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
    if !Tool::Pdflatex.is_available() {
        return;
    }
    let scratch = new_scratch();
    scratch.write("é%_#~ 文.og", "thread 1 { skip; }");
    scratch.write("all.og", read_text("tests/front/files/everything.og"));
    scratch.write("All.thy", read_text("tests/front/files/Everything.thy"));
    for example in ["peterson.og", "spinlock.og", "coherence_4.og"] {
        scratch.write(example, read_text(format!("examples/{example}")));
    }
    let figures = export_figures(&scratch, &[".", "All.thy"]);
    let figures = figures
        .iter()
        .map(|path| scratch.read(path) + "\\clearpage\n");
    let body: String = figures.collect();
    scratch.write(
        "paper.tex",
        format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"),
    );
    let options = ["-interaction=nonstopmode", "-halt-on-error", "paper.tex"];
    let status = scratch
        .program("pdflatex")
        .args(options)
        .output()
        .unwrap()
        .status;
    let log =
        String::from_utf8_lossy(&std::fs::read(scratch.path("paper.log")).unwrap()).into_owned();
    assert!(status.success() && !log.contains("Overfull"), "{log}");
}
