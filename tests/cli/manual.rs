//! The README and the transcripts of the manual, run as they are written.

use crate::new_scratch;
use test_support::{Finished, Scratch, Tool, project_files, project_path, read_text};

const README: &str = include_str!("../../README.md");
const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The language and the text of each fenced block.
fn fenced_blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap())
}

/// Runs `ogcert`, unless the command needs an Isabelle that is missing.
fn run_if_possible(scratch: &Scratch, arguments: &str) -> Option<Finished> {
    let can_run = !arguments.starts_with("prove") || Tool::Isabelle.is_available();
    can_run.then(|| scratch.run_with_library(arguments))
}

#[test]
fn the_commands_and_the_outline_of_the_readme_succeed() {
    let scratch = new_scratch();
    let mut commands = Vec::new();
    for (language, text) in fenced_blocks(README) {
        if language == "og" {
            let words = |text: &str| Vec::from_iter(text.split_whitespace().map(str::to_owned));
            let file = test_support::read_text("tests/infer/algorithms/ticket_lock.og");
            assert_eq!(words(text), words(file.split_once('\n').unwrap().1));
        }
        if language != "sh" {
            continue;
        }
        for line in text.lines() {
            let line = line.split('#').next().unwrap().trim();
            let arguments =
                (line.strip_prefix("cargo run --release -- ")).or(line.strip_prefix("ogcert "));
            commands.push(
                arguments
                    .unwrap()
                    .replace("infer tests/", "infer --timeout 900 tests/")
                    .replace("--infer --timeout", "--infer --infer-timeout")
                    .replace(" examples", " @/examples")
                    .replace(" tests/", " @/tests/"),
            );
        }
    }
    assert!(commands.len() > 2);
    for command in commands {
        run_if_possible(&scratch, &command).map(|finished| finished.expect_status(0));
    }
}

/// Applies a block whose lines each remove a line, or add one where the last was removed.
fn apply_diff(text: &str, diff: &str) -> String {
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
    let scratch = new_scratch();
    let mut shown = 0;
    for (language, text) in fenced_blocks(TUTORIAL) {
        match language {
            "og" => scratch.write("mp.og", text),
            "diff" => scratch.write("mp.og", apply_diff(&scratch.read("mp.og"), text)),
            _ => shown += check_transcripts(&scratch, text),
        }
    }
    assert!(shown >= 6);
}

#[test]
fn the_other_pages_show_what_their_commands_print() {
    let scratch = new_scratch();
    scratch.copy_from_project("examples", "examples");
    scratch.copy_from_project("tests/outlines", "tests/outlines");
    scratch.copy_from_project("tests/faults", "tests/faults");
    let mut shown = 0;
    for page in project_files("docs", "md")
        .iter()
        .map(read_text)
        .filter(|page| page != TUTORIAL)
    {
        for (language, text) in fenced_blocks(&page) {
            // Output that stands without its command could go stale unseen.
            assert!(language != "text" || text.contains('▶'), "{text}");
            shown += check_transcripts(&scratch, text);
        }
    }
    assert!(shown >= 4);
}

/// Runs each `$ ogcert` of a block, and counts those that could run. What follows it must be printed in that
/// order, where `...` stands for any lines.
fn check_transcripts(scratch: &Scratch, block: &str) -> usize {
    let check = |transcript: &str| {
        let (arguments, output) = transcript.split_once('\n').unwrap();
        let finished = run_if_possible(scratch, arguments)?;
        let printed = (finished.stdout + &finished.stderr).replace(" (cached)", "");
        output.split("...\n").fold(&*printed, |rest, excerpt| {
            rest.split_once(excerpt)
                .unwrap_or_else(|| panic!("no\n{excerpt}at its place in\n{printed}"))
                .1
        });
        Some(())
    };
    block.split("$ ogcert ").skip(1).filter_map(check).count()
}

#[test]
fn every_link_between_pages_leads_to_a_file() {
    let root = project_path("");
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
