//! The folder through which runs find the resident Isabelle. Only its user can enter it.
//!
//! | File | Holds |
//! |---|---|
//! | `keeper` | The keeper's process number. It is locked for as long as the keeper lives. |
//! | `turn` | Nothing. It is locked by the one run that may use, start or replace the server. |
//! | `record` | A [`Record`], once the server is ready. |
//! | `idle` | For how many seconds after the file's last change the server is to stay. |
//! | `log` | What the keeper printed. |
//! | `theories/` | A folder for each certificate, which never changes, and what is kept of each outline. |

use super::super::{Cache, Failure, cache, signals};
use super::protocol::Address;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// How long a keeper may take to end its server.
const STOP_LIMIT: Duration = Duration::from_secs(15);

pub struct ServerFolder(PathBuf);

/// A server whose session is ready.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub address: Address,
    pub session: String,
    /// Changes with the installation and the library.
    pub identity: String,
    pub isabelle: String,
}

/// What there is to say of a resident Isabelle.
pub struct ServerStatus {
    pub process: u32,
    /// The `isabelle` program, once its session is ready.
    pub isabelle: Option<String>,
    /// Until it ends itself, unless it is used.
    pub time_left: Duration,
}

impl ServerFolder {
    pub fn of(cache: &Cache) -> ServerFolder {
        ServerFolder(cache.folder().join("server"))
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub(super) fn create(&self) -> Result<(), Failure> {
        let created = fs::create_dir_all(&self.0);
        #[cfg(unix)]
        let created = created.and_then(|()| {
            fs::set_permissions(&self.0, std::os::unix::fs::PermissionsExt::from_mode(0o700))
        });
        created.map_err(Failure::io("create", &self.0))
    }

    pub(super) fn record(&self) -> Option<Record> {
        serde_json::from_str(&fs::read_to_string(self.path("record")).ok()?).ok()
    }

    /// The file is readable by its user only.
    pub(super) fn write(&self, name: &str, text: &str) -> Result<(), Failure> {
        let path = self.path(name);
        cache::write_atomically(&path, text).map_err(Failure::io("write", &path))
    }

    /// Keeps the server for this long from now.
    pub(super) fn note_use(&self, idle_limit: Duration) -> Result<(), Failure> {
        self.write("idle", &idle_limit.as_secs_f64().to_string())
    }

    pub(super) fn time_left(&self) -> Duration {
        let path = self.path("idle");
        let limit = fs::read_to_string(&path)
            .ok()
            .and_then(|text| Duration::try_from_secs_f64(text.parse().ok()?).ok());
        let idle = path
            .metadata()
            .and_then(|file| file.modified())
            .ok()
            .and_then(|time| time.elapsed().ok());
        limit
            .unwrap_or_default()
            .saturating_sub(idle.unwrap_or_default())
    }

    /// The keeper's process, if there is one. The lock shows that its number has not passed to another.
    pub(super) fn keeper(&self) -> Option<u32> {
        let path = self.path("keeper");
        File::open(&path).ok()?.try_lock_shared().err()?;
        fs::read_to_string(path).ok()?.parse().ok()
    }

    /// `None` if there is no resident Isabelle.
    pub fn status(&self) -> Option<ServerStatus> {
        Some(ServerStatus {
            process: self.keeper()?,
            isabelle: self.record().map(|record| record.isabelle),
            time_left: self.time_left(),
        })
    }

    /// Ends the resident Isabelle, and says whether there was one.
    pub fn stop(&self) -> Result<bool, Failure> {
        let Some(keeper) = self.keeper() else {
            // A keeper that was killed may have left its server behind.
            if let Some(record) = self.record() {
                record.address.request_shutdown();
                let _ = fs::remove_file(self.path("record"));
            }
            return Ok(false);
        };
        signals::ask_to_end(keeper);
        let start = Instant::now();
        while self.keeper() == Some(keeper) {
            if start.elapsed() > STOP_LIMIT {
                return Err(Failure::Broke {
                    what: format!("does not stop; its keeper is process {keeper}"),
                    output: String::new(),
                });
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(true)
    }
}
