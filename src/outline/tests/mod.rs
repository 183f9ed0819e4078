//! What texts mean, and what is wrong with those that mean nothing.

mod erasure;
mod errors;
mod footprint;
mod foreign;
mod meaning;

use super::{AssertionRef, Outline, load};
use std::path::{Path, PathBuf};

/// The path and text of every file of the project that has this extension.
pub fn corpus(extension: &str) -> Vec<(PathBuf, String)> {
    let mut files = corpus_with_faults(extension);
    files.retain(|(path, _)| {
        !path
            .parent()
            .is_some_and(|folder| folder.ends_with("tests/faults"))
    });
    files
}

/// The same with those in `tests/faults`, of which many do not load.
pub fn corpus_with_faults(extension: &str) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let walk = |folder| walkdir::WalkDir::new(root.join(folder)).sort_by_file_name();
    let paths = ["examples", "tests"].into_iter().flat_map(walk);
    let paths = paths.map(|entry| entry.unwrap().into_path());
    let files: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect();
    assert!(!files.is_empty());
    files
}

/// An outline that must load.
pub fn loaded(text: &str) -> Outline {
    load(text, "test").unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"))
}

/// Each obligation in words, with its conjuncts sorted and without its place.
pub fn obligations(outline: &Outline) -> Vec<String> {
    let claim = |claim: &AssertionRef| {
        let formula = outline.formula(*claim);
        let mut parts: Vec<_> = formula
            .conjuncts()
            .iter()
            .map(|e| outline.show(e))
            .collect();
        parts.sort();
        parts.join(" && ")
    };
    let all = outline.obligations().into_iter().map(|one| {
        let given: Vec<String> = one.given.iter().map(claim).collect();
        let test = one.test.map(|test| outline.show(&test.condition));
        let command = one
            .command
            .map(|id| outline.show_command(&outline.commands[id]));
        let step = test.or(command).unwrap_or_default();
        format!(
            "{} {given:?} {step} [{}]",
            one.kind.name(),
            claim(&one.goal)
        )
    });
    all.collect()
}

/// The `Debug` text of a value without its spans.
pub fn shape(value: &impl std::fmt::Debug) -> String {
    let text = format!("{value:?}");
    let mut pieces = text.split("Span {");
    let first = pieces.next().unwrap().to_string();
    pieces.fold(first, |all, piece| all + piece.split_once('}').unwrap().1)
}

#[test]
fn every_outline_prints_to_a_text_with_the_same_meaning() {
    for (path, text) in corpus("og") {
        let outline = loaded(&text);
        // The printer may give a bound integer another name, which `obligations` does too.
        if outline.is_parametric() {
            assert_eq!(
                obligations(&outline),
                obligations(&loaded(&outline.print())),
                "{path:?}"
            );
            continue;
        }
        assert_eq!(
            shape(&outline),
            shape(&loaded(&outline.print())),
            "{path:?}"
        );
    }
}

#[test]
fn every_assertion_meets_every_command_of_every_other_thread() {
    for (path, text) in corpus("og") {
        let outline = loaded(&text);
        let foreign = |point: &super::Point| {
            let commands = outline.commands.iter();
            commands
                .filter(|command| {
                    command.thread != point.thread || outline.threads[point.thread].family.is_some()
                })
                .count()
        };
        let pairs: usize = outline.points.iter().map(foreign).sum();
        let all = outline.obligations();
        let interference = all
            .iter()
            .filter(|one| one.kind == super::Kind::Interference);
        assert_eq!(interference.count(), pairs, "{path:?}");
    }
}
