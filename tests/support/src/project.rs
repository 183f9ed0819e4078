//! Finds, reads and writes files.

use std::fs;
use std::path::{Path, PathBuf};

/// The absolute form of a path that is relative to the repository's root.
pub fn project_path(relative: impl AsRef<Path>) -> PathBuf {
    let this_crate = Path::new(env!("CARGO_MANIFEST_DIR"));
    this_crate.ancestors().nth(2).unwrap().join(relative)
}

/// The files with an extension below a folder of the repository, sorted.
pub fn project_files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut files = files_below(&project_path(folder));
    files.retain(|file| file.extension().is_some_and(|own| own == extension));
    files
}

/// Every file at any depth below a folder, sorted.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
        .collect()
}

/// A file's name without its folder and extension.
pub fn file_stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// The text of a file. A relative path starts at the repository's root.
#[track_caller]
pub fn read_text(path: impl AsRef<Path>) -> String {
    let path = project_path(path);
    match fs::read_to_string(&path) {
        Ok(text) => text,
        Err(error) => panic!("cannot read {}: {error}", path.display()),
    }
}

/// Writes a file, and creates the folders above it.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}
