//! Finds, reads and loads the files that a command names.

#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod round_trip;

use crate::diagnostic::Diagnostic;
use crate::outline::{self, OfTheory, Outline};
use crate::span::Span;
use crate::syntax::{self, limits};
use crate::{litmus, report};
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The kinds of input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Outline,
    Litmus,
    Theory,
}

/// An outline with the file that it came from.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub path: PathBuf,
    /// Which outline it is, if its theory states several.
    pub lemma: Option<String>,
    /// How it differs from the theory that it was read from.
    pub translation: Vec<String>,
    /// The decoded text, which the outline's spans refer to.
    pub text: String,
    pub outline: Outline,
    /// The user's own outline, if inference has made `outline` and `text` of it.
    pub before_inference: Option<Box<Outline>>,
}

/// Why a path gave no outline.
#[derive(Clone, Debug)]
pub struct Failure {
    pub path: PathBuf,
    /// As in [`Loaded`].
    pub lemma: Option<String>,
    /// Empty if the file could not be read or decoded; the diagnostics then have no place.
    pub text: String,
    /// At least one.
    pub diagnostics: Vec<Diagnostic>,
}

impl Format {
    /// The format that a file's extension names, in either case.
    pub fn of(path: &Path) -> Option<Format> {
        let extension = path.extension()?;
        [Format::Outline, Format::Litmus, Format::Theory]
            .into_iter()
            .find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// The outlines that a text in this format holds.
    fn load(self, text: &str, stem: &str) -> Vec<OfTheory> {
        let only = match self {
            Format::Outline => outline::load(text, stem),
            Format::Litmus => litmus::load(text),
            Format::Theory => return outline::load_theory(text, stem),
        };
        vec![OfTheory {
            lemma: None,
            outline: only.map(|outline| (outline, Vec::new())),
        }]
    }

    fn extension(self) -> &'static str {
        match self {
            Format::Outline => "og",
            Format::Litmus => "litmus",
            Format::Theory => "thy",
        }
    }
}

impl Failure {
    /// A failure that concerns a whole file or folder.
    pub fn whole(path: &Path, message: impl Into<String>) -> Failure {
        let error = Diagnostic::error(Span::default(), message);
        Failure::new(path, String::new(), vec![error])
    }

    /// Errors at places in `text`.
    pub fn new(path: &Path, text: String, diagnostics: Vec<Diagnostic>) -> Failure {
        Failure {
            lemma: None,
            path: path.to_path_buf(),
            text,
            diagnostics,
        }
    }

    /// Every error, for standard error.
    pub fn render(&self) -> String {
        let name = self.path.display().to_string();
        let render = |error| report::diagnostic::render(&name, &self.text, error) + "\n";
        self.diagnostics.iter().map(render).collect()
    }
}

/// Loads each named file, and the `.og` files under each named folder.
pub fn load_all(paths: &[PathBuf]) -> impl Iterator<Item = Result<Loaded, Failure>> {
    files(paths, &[Format::Outline])
        .into_iter()
        .flat_map(load_each)
}

/// Each named file, and the files of `formats` under each named folder: in order, each once.
pub fn files(paths: &[PathBuf], formats: &[Format]) -> Vec<Result<PathBuf, Failure>> {
    let (mut found, mut seen, mut folders) = (Vec::new(), HashSet::new(), HashMap::new());
    for path in paths {
        let files = match path.is_dir() {
            true => search_folder(path, formats),
            false => vec![Ok((path.clone(), path.is_symlink()))],
        };
        // A search enters each folder once, so only a link can lead it to a file again.
        let may_repeat = paths.len() > 1 || files.iter().any(|file| matches!(file, Ok((_, true))));
        for file in files {
            let is_repeat = matches!(&file, Ok((path, is_link))
                if may_repeat && !seen.insert(canonical_file(path, *is_link, &mut folders)));
            if !is_repeat {
                found.push(file.map(|(path, _)| path));
            }
        }
    }
    found
}

/// What is the same for all the paths to one file.
fn canonical_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_path_buf())
}

/// As [`canonical_path`], but resolves each folder once, which costs a system call for each level.
fn canonical_file(
    path: &Path,
    is_link: bool,
    folders: &mut HashMap<OsString, PathBuf>,
) -> OsString {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let canonical = match folder.zip(path.file_name()) {
        Some((folder, name)) if !is_link => {
            let known = folders.entry(folder.into());
            known.or_insert_with(|| canonical_path(folder)).join(name)
        }
        _ => canonical_path(path),
    };
    canonical.into()
}

/// Each file, and whether it is a link. Follows links, enters each folder once, and passes over hidden
/// files and folders.
fn search_folder(root: &Path, formats: &[Format]) -> Vec<Result<(PathBuf, bool), Failure>> {
    let wanted = |path: &Path| Format::of(path).is_some_and(|format| formats.contains(&format));
    let mut entered = HashSet::new();
    // Entries of one folder differ only in their names, and comparing bytes spares parsing each path.
    let by_name = |a: &DirEntry, b: &DirEntry| a.path().as_os_str().cmp(b.path().as_os_str());
    let entries = WalkDir::new(root).follow_links(true).sort_by(by_name);
    let entries = entries.into_iter().filter_entry(|entry| {
        (entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
            && (!entry.file_type().is_dir() || entered.insert(canonical_path(entry.path())))
    });
    let mut found = Vec::new();
    for entry in entries {
        match entry {
            Ok(entry) if entry.file_type().is_dir() || !wanted(entry.path()) => {}
            Ok(entry) if entry.file_type().is_file() => {
                let is_link = entry.path_is_symlink();
                found.push(Ok((entry.into_path(), is_link)))
            }
            Ok(entry) => found.push(Err(Failure::whole(entry.path(), "not a regular file"))),
            Err(error) => {
                // A loop of links has no I/O error, and a broken link matters only by its name.
                let path = error.path().unwrap_or(root);
                let name = path.file_name().unwrap_or_default().as_encoded_bytes();
                let matters = !name.starts_with(b".") && (wanted(path) || path.is_dir());
                if let Some(cause) = error.io_error().filter(|_| matters) {
                    found.push(Err(unreadable(path, cause)));
                }
            }
        }
    }
    if found.is_empty() {
        let kinds = formats.iter().map(|f| format!(".{}", f.extension()));
        let kinds = kinds.collect::<Vec<_>>().join(" or ");
        found.push(Err(Failure::whole(
            root,
            format!("no {kinds} file is in this folder"),
        )));
    }
    found
}

fn unreadable(path: &Path, cause: &std::io::Error) -> Failure {
    Failure::whole(path, format!("cannot read it: {cause}"))
}

/// The bytes of a file, up to one more than the limit on file size.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let file = std::fs::File::open(path).map_err(|cause| unreadable(path, &cause))?;
    read_from(path, file)
}

/// The bytes of a stream that messages call `path`, up to one more than the limit on file size.
pub fn read_from(path: &Path, stream: impl Read) -> Result<Vec<u8>, Failure> {
    // Most files fit, and then take one read.
    let mut bytes = Vec::with_capacity(8 << 10);
    let mut limited = stream.take(limits::FILE_SIZE.most as u64 + 1);
    limited
        .read_to_end(&mut bytes)
        .map_err(|cause| unreadable(path, &cause))?;
    Ok(bytes)
}

/// The text of the bytes that were read from `path`.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String, Failure> {
    syntax::decode(bytes).map_err(|error| Failure::new(path, String::new(), vec![error]))
}

/// The decoded text of a file.
pub fn read(path: &Path) -> Result<String, Failure> {
    decode(path, &read_bytes(path)?)
}

/// Loads each outline of a file, by its extension. Any unknown extension is taken for an outline.
pub fn load_each(file: Result<PathBuf, Failure>) -> Vec<Result<Loaded, Failure>> {
    let (path, text) = match file.and_then(|path| read(&path).map(|text| (path, text))) {
        Ok(read) => read,
        Err(failure) => return vec![Err(failure)],
    };
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let outlines = Format::of(&path)
        .unwrap_or(Format::Outline)
        .load(&text, &stem);
    let each = outlines
        .into_iter()
        .map(|OfTheory { lemma, outline }| match outline {
            Ok((outline, translation)) => Ok(Loaded {
                path: path.clone(),
                lemma,
                translation,
                text: text.clone(),
                outline,
                before_inference: None,
            }),
            Err(diagnostics) => Err(Failure {
                lemma,
                ..Failure::new(&path, text.clone(), diagnostics)
            }),
        });
    each.collect()
}

/// Loads the one outline of a file, or the one that this `lemma` of a theory states.
pub fn load(path: &Path, lemma: Option<&str>) -> Result<Loaded, Failure> {
    let mut all = load_each(Ok(path.to_owned()));
    let names = Vec::from_iter(all.iter().filter_map(|one| {
        one.as_ref().map_or_else(
            |failure| failure.lemma.clone(),
            |loaded| loaded.lemma.clone(),
        )
    }));
    match names.iter().position(|name| Some(&**name) == lemma) {
        None if !names.is_empty() => Err(Failure::whole(
            path,
            format!(
                "this theory states several outlines; choose one with `--lemma`: {}",
                names.join(", ")
            ),
        )),
        position => all.swap_remove(position.unwrap_or(0)),
    }
}
