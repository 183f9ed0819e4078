//! Finds Isabelle, and learns what it can about it without starting it.

use super::process::Supervisor;
use super::{Failure, hash_texts, path_from_environment};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// An `isabelle` program.
#[derive(Clone, Debug)]
pub struct Isabelle {
    pub program: PathBuf,
    /// The flag, variable or search that gave it.
    pub found_by: &'static str,
}

/// Where `isabelle` is below the places that a user might name.
const PROGRAM_SUBPATHS: [&str; 3] = ["bin/isabelle", "isabelle", "Isabelle/bin/isabelle"];

impl Isabelle {
    /// Tries `flag`, `$ISABELLE_TOOL`, `$ISABELLE_HOME`, `PATH` and the usual folders. A place that
    /// is named and wrong is an error, since another Isabelle is not the one that was asked for.
    pub fn locate(flag: Option<&Path>) -> Result<Isabelle, Failure> {
        // Isabelle runs under its own Cygwin there, and takes neither this program's paths nor its signals.
        if cfg!(windows) {
            return Err(Failure::Windows);
        }
        let variable = |name| (name, path_from_environment(name));
        let named = [
            ("--isabelle", flag.map(Path::to_path_buf)),
            variable("ISABELLE_TOOL"),
            variable("ISABELLE_HOME"),
        ];
        let found = |found_by, program: PathBuf| Isabelle {
            program: std::path::absolute(&program).unwrap_or(program),
            found_by,
        };
        if let Some((source_name, path)) = named
            .into_iter()
            .find_map(|(name, path)| Some((name, path?)))
        {
            let program = program_at(&path).or_else(|| find_on_path(&path));
            return program
                .map(|program| found(source_name, program))
                .ok_or(Failure::Misplaced { source_name, path });
        }
        find_on_path(Path::new("isabelle"))
            .map(|program| found("PATH", program))
            .or_else(|| Some(found("a search of the usual folders", newest_installed()?)))
            .ok_or(Failure::Missing)
    }

    /// What `isabelle version` prints.
    pub fn version(&self, timeout: Option<std::time::Duration>) -> Result<String, Failure> {
        let text = Supervisor::new(self, timeout, &|_| ()).run_tool(&["version"])?;
        Ok(text.trim().to_string())
    }

    /// Whether it is a development version that follows Isabelle2024, as the one that the tests have run on is.
    pub fn is_like_tested_version(&self) -> bool {
        let news = self
            .home()
            .and_then(|home| fs::read_to_string(home.join("NEWS")).ok())
            .unwrap_or_default();
        let headings = news.lines().filter_map(|line| line.strip_prefix("New in "));
        headings
            .take(2)
            .eq(["this Isabelle version", "Isabelle2024 (May 2024)"])
    }

    /// A hash that changes with the installation. Only a wrapper script has to be asked for it.
    pub(super) fn fingerprint(&self, supervisor: &Supervisor) -> Result<String, Failure> {
        let program =
            fs::canonicalize(&self.program).map_err(Failure::io("read", &self.program))?;
        // Starting Isabelle to ask would take longer than a run that the cache answers.
        let version = match self.home() {
            Some(home) => [
                "etc/ISABELLE_IDENTIFIER",
                "etc/ISABELLE_ID",
                "NEWS",
                "lib/classes/isabelle.jar",
            ]
            .map(|file| size_and_time(&home.join(file)))
            .concat(),
            None => supervisor.run_tool(&["version"])?,
        };
        Ok(hash_texts([
            &*program.to_string_lossy(),
            &size_and_time(&program),
            &version,
        ]))
    }

    /// Those of `settings` whose option this Isabelle declares. It refuses any other.
    pub(super) fn supported_settings(&self, settings: &[&'static str]) -> Vec<&'static str> {
        let declared = self
            .home()
            .and_then(|home| fs::read_to_string(home.join("etc/options")).ok());
        let declared = declared.unwrap_or_default();
        let is_declared = |setting: &&str| {
            setting
                .split_once('=')
                .is_some_and(|(name, _)| declared.contains(&format!("option {name} :")))
        };
        settings.iter().copied().filter(is_declared).collect()
    }

    /// A command that runs this Isabelle.
    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.stdin(Stdio::null());
        command
    }

    /// The installation's folder, unless the program is a wrapper that lives elsewhere.
    fn home(&self) -> Option<PathBuf> {
        let program = fs::canonicalize(&self.program).ok()?;
        let home = program.parent()?.parent()?;
        home.join("lib/scripts/getsettings")
            .is_file()
            .then(|| home.to_path_buf())
    }
}

/// A file's size and time of change; empty if there is no such file.
fn size_and_time(path: &Path) -> String {
    fs::metadata(path).map_or(String::new(), |file| {
        format!("{} {:?};", file.len(), file.modified().ok())
    })
}

/// The `isabelle` program that `place` is, or has inside it.
fn program_at(place: &Path) -> Option<PathBuf> {
    let candidates = PROGRAM_SUBPATHS.iter().map(|inside| place.join(inside));
    candidates
        .chain([place.to_path_buf()])
        .find(|path| path.is_file())
}

fn find_on_path(name: &Path) -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders)
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
}

/// The newest release in the usual folders, whose names sort by date.
fn newest_installed() -> Option<PathBuf> {
    let own = env::home_dir().into_iter().flat_map(|home| {
        ["", "Applications", "opt", ".local", ".local/share"].map(|folder| home.join(folder))
    });
    let shared = ["/Applications", "/opt", "/usr/local", "/usr/share"].map(PathBuf::from);
    let entries = own.chain(shared).flat_map(fs::read_dir).flatten().flatten();
    entries
        .filter_map(|entry| {
            let name = entry.file_name().to_string_lossy().to_lowercase();
            let release = name
                .strip_prefix("isabelle")?
                .trim_end_matches(".app")
                .to_string();
            Some((
                release,
                program_at(&entry.path()).filter(|program| program.ends_with("bin/isabelle"))?,
            ))
        })
        .max()
        .map(|(_, program)| program)
}
