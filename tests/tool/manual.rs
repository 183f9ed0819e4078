//! The README and the tutorial, run as they are written.

use crate::support::{Finished, Scratch, installed};
use std::path::Path;

const README: &str = include_str!("../../README.md");
const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap())
}

/// Runs `ogcert`, unless the command needs an Isabelle that is missing.
fn run(scratch: &Scratch, arguments: &str) -> Option<Finished> {
    let can_run = !arguments.starts_with("prove") || installed("isabelle");
    can_run.then(|| scratch.run_with_library(arguments))
}

#[test]
fn the_commands_and_the_outline_of_the_readme_succeed() {
    let scratch = Scratch::new();
    let mut commands = Vec::new();
    for (language, text) in blocks(README) {
        if language == "og" {
            scratch.write("shown.og", text);
            commands.push("check shown.og".to_owned());
            continue;
        }
        for line in text.lines() {
            let line = line.split('#').next().unwrap().trim();
            let arguments =
                (line.strip_prefix("cargo run --release -- ")).or(line.strip_prefix("ogcert "));
            commands.push(
                arguments
                    .unwrap()
                    .replace(" examples", " @/examples")
                    .replace(" tests/", " @/tests/"),
            );
        }
    }
    assert!(commands.len() > 2);
    for command in commands {
        run(&scratch, &command).map(|finished| finished.exits(0));
    }
}

/// Applies a block whose lines each remove a line, or add one where the last was removed.
fn edit(text: &str, diff: &str) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    let mut place = 0;
    for change in diff.lines() {
        match change.split_at(1) {
            ("-", old) => {
                place = lines.iter().position(|line| *line == old).expect(old);
                lines.remove(place);
            }
            (_, new) => lines.insert(place, new),
        }
    }
    lines.join("\n") + "\n"
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let scratch = Scratch::new();
    let mut shown = 0;
    for (language, text) in blocks(TUTORIAL) {
        match language {
            "og" => scratch.write("mp.og", text),
            "diff" => scratch.write("mp.og", &edit(&scratch.read("mp.og"), text)),
            _ => {
                for session in text.split("$ ogcert ").skip(1) {
                    let (arguments, output) = session.split_once('\n').unwrap();
                    let Some(Finished { out, err, .. }) = run(&scratch, arguments) else {
                        continue;
                    };
                    let printed = (out + &err).replace(" (cached)", "");
                    for excerpt in output.split("...\n") {
                        assert!(printed.contains(excerpt), "no\n{excerpt}in\n{printed}");
                    }
                    shown += 1;
                }
            }
        }
    }
    assert!(shown >= 6);
}

#[test]
fn every_link_between_pages_leads_to_a_file() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in docs
        .chain([root.join("README.md")])
        .filter(|path| path.extension().unwrap() == "md")
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| target.contains('.') && !target.contains([':', ' ']))
        {
            assert!(
                page.with_file_name(target).exists(),
                "{page:?} links to {target}"
            );
        }
    }
}
