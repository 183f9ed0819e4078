//! Writes generated files into a user's folder, and replaces only what it wrote there itself.
//!
//! A manifest in the folder has the hash of each file as it was written.

use crate::cli::Status;
use sha2::{Digest, Sha256};
use std::collections::{BTreeSet, HashSet};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{fs, io};

const MANIFEST: &str = ".ogcert-manifest";
const HEADER: &str =
    "# The files that ogcert wrote here. It replaces a file only if the hash still matches.\n";

type Manifest = BTreeSet<Record>;

/// A file as ogcert wrote it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Record {
    /// Relative to the folder.
    path: String,
    hash: String,
}

/// Why files were not written.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("`{}` was not written by ogcert", .0.display())]
    Foreign(PathBuf),
    #[error("`{}` has been edited since ogcert wrote it", .0.display())]
    Edited(PathBuf),
    #[error("cannot write `{}`: {}", .0.display(), .1)]
    Io(PathBuf, io::Error),
}

/// Writes `files`, whose paths are relative to `folder`, and reports any error. If that would
/// overwrite somebody's work it writes none of them, unless `force` is set.
pub fn write(folder: &Path, files: &[(PathBuf, String)], force: bool) -> Status {
    let recorded = fs::read_to_string(folder.join(MANIFEST)).ok();
    let manifest = recorded
        .as_deref()
        .and_then(parse_manifest)
        .unwrap_or_default();
    let mut conflicts: Vec<Error> = files
        .iter()
        .filter_map(|(path, text)| find_conflict(folder, path, text, &manifest))
        .collect();
    if recorded.is_some_and(|text| parse_manifest(&text).is_none()) {
        conflicts.push(Error::Foreign(folder.join(MANIFEST)));
    }
    if !force && !conflicts.is_empty() {
        for conflict in conflicts {
            super::error(&conflict.to_string());
        }
        super::eprint(
            "help: nothing was written; choose another `--out`, or overwrite with `--force`\n",
        );
        return Status::BadInput;
    }
    match write_with_manifest(folder, files, manifest) {
        Ok(()) => Status::Holds,
        Err(error) => {
            super::error(&error.to_string());
            Status::BadInput
        }
    }
}

/// The stem of each path, numbered where two would be the same file on some file system.
pub fn distinct_stems<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Vec<String> {
    let mut taken = HashSet::new();
    let distinct = |path: &Path| {
        let stem = super::name(Path::new(path.file_stem().unwrap_or_default()));
        let mut name = stem.clone();
        for number in 2.. {
            if taken.insert(name.to_lowercase()) {
                break;
            }
            name = format!("{stem}_{number}");
        }
        name
    };
    paths.into_iter().map(distinct).collect()
}

fn find_conflict(folder: &Path, path: &Path, text: &str, manifest: &Manifest) -> Option<Error> {
    let target = folder.join(path);
    let found = match fs::symlink_metadata(&target) {
        Ok(file) if file.is_file() => fs::read(&target).ok(),
        // A link or a folder is never ours.
        Ok(_) => None,
        Err(_) => return None,
    };
    let is_ours =
        |found: Vec<u8>| found == text.as_bytes() || manifest.contains(&Record::new(path, &found));
    if found.is_some_and(is_ours) {
        None
    } else if manifest.iter().any(|known| Path::new(&known.path) == path) {
        Some(Error::Edited(target))
    } else {
        Some(Error::Foreign(target))
    }
}

/// While the files change the manifest has both hashes, so a run that is cut short can be repeated.
fn write_with_manifest(
    folder: &Path,
    files: &[(PathBuf, String)],
    mut manifest: Manifest,
) -> Result<(), Error> {
    let new: Manifest = files
        .iter()
        .map(|(path, text)| Record::new(path, text.as_bytes()))
        .collect();
    manifest.extend(new.iter().cloned());
    replace_file(&folder.join(MANIFEST), &print_manifest(&manifest))?;
    for (path, text) in files {
        replace_file(&folder.join(path), text)?;
    }
    let written: HashSet<&String> = new.iter().map(|record| &record.path).collect();
    manifest.retain(|record| new.contains(record) || !written.contains(&record.path));
    replace_file(&folder.join(MANIFEST), &print_manifest(&manifest))
}

/// Readers see the old text or the new one, never a part.
fn replace_file(path: &Path, text: &str) -> Result<(), Error> {
    let attempt = || {
        let folder = path.parent().ok_or(ErrorKind::InvalidInput)?;
        fs::create_dir_all(folder)?;
        let mut file =
            tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
        file.write_all(text.as_bytes())?;
        file.persist(path).map(drop).map_err(io::Error::from)
    };
    attempt().map_err(|error| Error::Io(path.to_path_buf(), error))
}

impl Record {
    fn new(path: &Path, contents: &[u8]) -> Record {
        Record {
            path: path.to_string_lossy().into_owned(),
            hash: format!("{:x}", Sha256::digest(contents)),
        }
    }
}

fn parse_manifest(text: &str) -> Option<Manifest> {
    let lines = text
        .strip_prefix(HEADER)?
        .lines()
        .filter_map(|line| line.split_once("  "));
    let record = |(hash, path): (&str, &str)| Record {
        path: path.into(),
        hash: hash.into(),
    };
    Some(lines.map(record).collect())
}

fn print_manifest(manifest: &Manifest) -> String {
    let lines = manifest
        .iter()
        .map(|Record { path, hash }| format!("{hash}  {path}\n"));
    HEADER.to_string() + &lines.collect::<String>()
}
