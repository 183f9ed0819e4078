//! The library's session: kept in the cache, and built once under a lock.

use super::process::{Control, Supervisor};
use super::{Cache, Failure, Progress, cache, hash_texts, layout, lock, log, paths};
use std::fs::{self, File};
use std::path::PathBuf;

/// The library's sources at their place in the cache.
pub struct Library {
    /// Isabelle keeps one heap a name and rebuilds it when a source moves or changes, so the name
    /// has a hash of both the sources and the cache's path.
    pub name: String,
    pub folder: PathBuf,
    theories: &'static [(&'static str, &'static str)],
}

/// The folders where Isabelle keeps heaps and logs, with a subfolder for each ML platform.
pub struct Heaps {
    folders: Vec<PathBuf>,
}

impl Library {
    pub fn new(cache: &Cache, theories: &'static [(&str, &str)]) -> Library {
        let place = cache.folder().to_string_lossy();
        let sources = theories.iter().flat_map(|(file, text)| [*file, *text]);
        let name = format!("OGCert_{}", &hash_texts(sources.chain([&*place]))[..12]);
        Library {
            folder: cache.folder().join("library").join(&name),
            name,
            theories,
        }
    }

    /// Builds the library's heap unless this version of Isabelle has it already.
    pub fn ensure_built(
        &self,
        supervisor: &Supervisor,
        fingerprint: &str,
    ) -> Result<Heaps, Failure> {
        paths::refuse_unfit(&self.folder, "OGCERT_CACHE")?;
        // The record says that a build finished, and holds the folders that Isabelle keeps heaps in.
        let record = self.folder.join(format!("built-{}", &fingerprint[..12]));
        let heaps_if_built = || {
            let heaps = Heaps::parse(&fs::read_to_string(&record).ok()?);
            (heaps.has_session(&self.name) && self.missing_or_changed_files().is_empty())
                .then_some(heaps)
        };
        if let Some(heaps) = heaps_if_built() {
            return Ok(heaps);
        }
        fs::create_dir_all(&self.folder).map_err(Failure::io("create", &self.folder))?;
        let lock = lock::wait_for(
            &self.folder.join("lock"),
            supervisor,
            Progress::WaitingForLibrary,
        )?;
        // Another run may have built it while this one waited.
        if let Some(heaps) = heaps_if_built() {
            return Ok(heaps);
        }
        // The record goes first, so that a build that is cut short does not count as done.
        let _ = fs::remove_file(&record);
        layout::write_files(&self.folder, &self.missing_or_changed_files())?;
        self.build_heap(supervisor, &lock)?;
        let folders =
            supervisor.run_tool(&["getenv", "-b", "ISABELLE_HEAPS", "ISABELLE_HEAPS_SYSTEM"])?;
        cache::write_atomically(&record, &folders).map_err(Failure::io("write", &record))?;
        Ok(Heaps::parse(&folders))
    }

    /// The files that are missing from the cache or differ there.
    fn missing_or_changed_files(&self) -> layout::Files {
        let mut files = layout::library_files(&self.name, self.theories);
        files.retain(|(path, text)| {
            !fs::read_to_string(self.folder.join(path)).is_ok_and(|found| found == *text)
        });
        files
    }

    fn build_heap(&self, supervisor: &Supervisor, lock: &File) -> Result<(), Failure> {
        supervisor.report(Progress::BuildingLibrary);
        let mut command = supervisor.isabelle.command();
        command.args(["build", "-b", "-d"]).arg(&self.folder);
        let settings = supervisor
            .isabelle
            .supported_settings(&["show_results=false"]);
        command
            .args(settings.into_iter().flat_map(|setting| ["-o", setting]))
            .arg(&self.name);
        // Isabelle shares the lock, and so keeps other runs out even if this one is killed.
        command.stdin(
            lock.try_clone()
                .map_err(Failure::io("lock", &self.folder))?,
        );
        let run = supervisor.run(command, |lines| {
            for session in lines
                .lines()
                .filter_map(log::session_being_built)
                .filter(|name| *name != self.name)
            {
                supervisor.report(Progress::BuildingSession(session.into()));
            }
            Control::Continue
        });
        run.output_if_successful("could not build the library")
            .map(drop)
    }
}

impl Heaps {
    fn parse(text: &str) -> Heaps {
        // Isabelle may print warnings among the paths.
        let paths = text.lines().map(PathBuf::from);
        Heaps {
            folders: paths.filter(|path| path.is_absolute()).collect(),
        }
    }

    fn platform_folders(&self) -> impl Iterator<Item = PathBuf> {
        let entries = self
            .folders
            .iter()
            .flat_map(fs::read_dir)
            .flatten()
            .flatten();
        entries.map(|entry| entry.path())
    }

    fn has_session(&self, session: &str) -> bool {
        self.platform_folders()
            .any(|platform| platform.join(session).is_file())
    }

    /// Removes what Isabelle has stored for a session of one run.
    pub fn remove_session(&self, session: &str) {
        for platform in self.platform_folders() {
            let _ = fs::remove_file(platform.join(session));
            for extension in ["", "gz", "db", "db-journal"] {
                let _ =
                    fs::remove_file(platform.join("log").join(session).with_extension(extension));
            }
        }
    }
}
