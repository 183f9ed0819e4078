//! The programs that inference is measured on, and the measure. The benchmark shares this file.

use std::path::{Path, PathBuf};

/// The files with an extension in a folder of the project, in order.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(folder)
        .read_dir()
        .unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    paths
}

/// The outline in `examples/` that has the same name as a bare program.
pub fn example(bare: &Path) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("examples")
        .join(bare.file_name().unwrap())
}

/// The generated litmus tests whose outcome herd7 calls `Never`.
pub fn forbidden_outcomes() -> Vec<PathBuf> {
    let mut tests = files("tests/litmus/generated", "litmus");
    tests.retain(|test| read(&test.with_extension("expected")).contains(" Never "));
    tests
}

pub fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The atoms in the assertions of an outline in ASCII without abbreviations, apart from `pre`,
/// `post` and `true`.
pub fn atoms(text: &str) -> usize {
    let pieces: Vec<&str> = text.split("{|").collect();
    let is_proof = |before: &str| {
        !["pre", "post"]
            .iter()
            .any(|word| before.trim_end().ends_with(word))
    };
    let formulas = pieces.windows(2).filter(|pair| is_proof(pair[0]));
    let formulas = formulas.filter_map(|pair| pair[1].split("|}").next());
    let connectives = |formula: &str| ["&&", "||", "->"].map(|sign| formula.matches(sign).count());
    (formulas.filter(|formula| formula.trim() != "true"))
        .map(|formula| 1 + connectives(formula).iter().sum::<usize>())
        .sum()
}
