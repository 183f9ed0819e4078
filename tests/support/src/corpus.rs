//! The programs that inference is measured on, and the size of an outline.

use crate::{file_stem, project_files, project_path, read_text};
use std::path::{Path, PathBuf};

/// The paper's programs, without their assertions.
pub fn papers_programs() -> Vec<PathBuf> {
    project_files("tests/outlines/bare", "og")
}

/// The programs of the case studies, without their assertions and ghosts.
pub fn case_study_programs() -> Vec<PathBuf> {
    project_files("tests/infer/programs", "og")
}

/// The examples with a fixed number of threads, which are those in `examples/` itself.
pub fn fixed_examples() -> Vec<PathBuf> {
    files_directly_in("examples")
}

/// The twins of the case studies with a fixed number of threads.
pub fn fixed_twins() -> Vec<PathBuf> {
    files_directly_in("tests/outlines/twins")
}

fn files_directly_in(folder: &str) -> Vec<PathBuf> {
    let mut files = project_files(folder, "og");
    files.retain(|file| file.parent() == Some(&project_path(folder)));
    files
}

/// Those examples as words of a command line.
pub fn fixed_example_arguments() -> String {
    let words = fixed_examples()
        .into_iter()
        .map(|file| format!("@/examples/{}.og", file_stem(&file)));
    Vec::from_iter(words).join(" ")
}

/// A case study for any number of threads.
pub struct Algorithm {
    pub outline: PathBuf,
    /// What `infer` is given: the program, and for some the ghosts and the invariant.
    pub program: PathBuf,
    /// The program with one order weakened.
    pub twin: PathBuf,
}

pub fn algorithms() -> Vec<Algorithm> {
    let each = project_files("examples/algorithms", "og")
        .into_iter()
        .map(|outline| {
            let beside = |folder| project_path(folder).join(outline.file_name().unwrap());
            Algorithm {
                program: beside("tests/infer/algorithms"),
                twin: beside("tests/outlines/twins/algorithms"),
                outline,
            }
        });
    each.collect()
}

impl Algorithm {
    pub fn name(&self) -> &str {
        file_stem(&self.outline)
    }

    /// Whether `infer` is given nothing of the proof.
    pub fn is_bare(&self) -> bool {
        let text = read_text(&self.program);
        !text.contains("\naux ") && !text.contains("\ninvariant ")
    }
}

/// The generated litmus tests whose outcome herd7 calls `Never`.
pub fn never_litmus_tests() -> Vec<PathBuf> {
    let mut tests = project_files("tests/litmus/generated", "litmus");
    tests.retain(|test| read_text(test.with_extension("expected")).contains(" Never "));
    tests
}

/// The outline in `examples/` that proves a bare program.
pub fn written_outline(program: &Path) -> PathBuf {
    project_path("examples").join(program.file_name().unwrap())
}

/// The number of atoms in the assertions of an outline in ASCII without abbreviations. `pre`, `post`
/// and a lone `true` do not count.
pub fn count_atoms(outline: &str) -> usize {
    let mut atoms = 0;
    for (start, opening) in outline.match_indices("{|") {
        let before = outline[..start].trim_end();
        let (formula, _) = outline[start + opening.len()..].split_once("|}").unwrap();
        if !(before.ends_with("pre") || before.ends_with("post") || formula.trim() == "true") {
            let connectives = ["&&", "||", "->"].map(|sign| formula.matches(sign).count());
            atoms += 1 + connectives.iter().sum::<usize>();
        }
    }
    atoms
}
