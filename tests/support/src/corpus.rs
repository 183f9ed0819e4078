//! The programs that inference is measured on, and the size of an outline.

use crate::{project_files, project_path, read_text};
use std::path::{Path, PathBuf};

/// The paper's programs, without their assertions.
pub fn papers_programs() -> Vec<PathBuf> {
    project_files("tests/outlines/bare", "og")
}

/// The programs of the case studies, without their assertions and ghosts.
pub fn case_study_programs() -> Vec<PathBuf> {
    project_files("tests/infer/programs", "og")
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
