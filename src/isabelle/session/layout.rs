//! The files of Isabelle sessions: which theory goes where, and the `ROOT` file.

use super::{Failure, Job, TheoryFile};
use askama::Template;
use std::path::{Path, PathBuf};

/// The library's session in an export.
pub const EXPORTED_LIBRARY: &str = "OGCert";

/// Files, each with a relative path and a text.
pub type Files = Vec<(PathBuf, String)>;

/// One session of a `ROOT` file.
pub struct Session {
    pub name: String,
    pub folder: String,
    theories: Vec<String>,
}

#[derive(Template)]
#[template(path = "session/ROOT.txt")]
struct Root<'a> {
    library: Option<&'a Session>,
    /// The library's session, on which the others rest.
    parent: &'a str,
    sessions: &'a [Session],
}

/// A folder that `isabelle build -D` accepts as it is, with the jobs in up to `count` sessions.
pub fn export(library: &[(&str, &str)], jobs: &[Job], count: usize) -> Files {
    let jobs: Vec<&Job> = jobs.iter().collect();
    let (sessions, mut files) = spread_over_sessions("OGCert_Outlines", &jobs, count);
    let (own, theories) = library_session(EXPORTED_LIBRARY, "library", library);
    files.extend(theories);
    files.push(root_file(Some(&own), EXPORTED_LIBRARY, &sessions));
    files
}

/// A folder with the library alone.
pub fn library_files(name: &str, theories: &[(&str, &str)]) -> Files {
    let (own, mut files) = library_session(name, ".", theories);
    files.push(root_file(Some(&own), name, &[]));
    files
}

/// A folder with up to `count` sessions, which rest on a library elsewhere.
pub fn job_sessions(
    name: &str,
    library: &str,
    jobs: &[&Job],
    count: usize,
) -> (Vec<Session>, Files) {
    let (sessions, mut files) = spread_over_sessions(name, jobs, count);
    files.push(root_file(None, library, &sessions));
    (sessions, files)
}

/// Writes files into a folder that belongs to the runner.
pub fn write_files(folder: &Path, files: &Files) -> Result<(), Failure> {
    for (path, text) in files {
        let path = folder.join(path);
        std::fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| std::fs::write(&path, text))
            .map_err(Failure::io("write", &path))?;
    }
    Ok(())
}

fn root_file(library: Option<&Session>, parent: &str, sessions: &[Session]) -> (PathBuf, String) {
    let root = Root {
        library,
        parent,
        sessions,
    };
    ("ROOT".into(), root.to_string())
}

/// The relative path of a file in a session's folder, with no leading `./`.
fn path_in(folder: &str, file: &str) -> PathBuf {
    Path::new(folder.trim_start_matches('.')).join(file)
}

fn library_session(name: &str, folder: &str, theories: &[(&str, &str)]) -> (Session, Files) {
    let session = Session {
        name: name.into(),
        folder: folder.into(),
        theories: Vec::new(),
    };
    let files = theories
        .iter()
        .map(|(file, text)| (path_in(folder, file), text.to_string()));
    (session, files.collect())
}

/// Gives the jobs to the sessions in turn. Isabelle wants a folder for each session.
fn spread_over_sessions(name: &str, jobs: &[&Job], count: usize) -> (Vec<Session>, Files) {
    let count = count.max(1).min(jobs.len());
    let mut files = Vec::new();
    let session = |index: usize| {
        let (name, folder) = match count {
            1 => (name.to_string(), ".".to_string()),
            _ => (
                format!("{name}_{}", index + 1),
                format!("part{}", index + 1),
            ),
        };
        let own = jobs.iter().skip(index).step_by(count);
        for TheoryFile { name, text } in own.clone().flat_map(|job| &job.theories) {
            files.push((path_in(&folder, &format!("{name}.thy")), text.clone()));
        }
        Session {
            name,
            folder,
            theories: own.map(|job| job.main_theory().to_string()).collect(),
        }
    };
    let sessions = (0..count).map(session).collect();
    (sessions, files)
}
