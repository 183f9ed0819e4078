//! The folder that keeps the library's sources and the confirmations of earlier runs.

use super::path_from_environment;
use etcetera::BaseStrategy;
use std::io::Write;
use std::path::{Path, PathBuf};

/// The cache folder, which need not exist yet.
#[derive(Clone, Debug)]
pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    /// `$OGCERT_CACHE`, or `ogcert` in the user's cache folder, or `.ogcert-cache` for want of one.
    pub fn locate() -> Cache {
        let user_caches = etcetera::choose_base_strategy().map(|user| user.cache_dir());
        let folder = path_from_environment("OGCERT_CACHE")
            .or_else(|| Some(user_caches.ok()?.join("ogcert")))
            .unwrap_or_else(|| ".ogcert-cache".into());
        Cache::at(folder)
    }

    /// The cache in a given folder.
    pub fn at(folder: PathBuf) -> Cache {
        Cache {
            folder: std::path::absolute(&folder).unwrap_or(folder),
        }
    }

    /// Where the cache is.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Whether the job with this key was confirmed. The file repeats the key, so a partial one
    /// counts for nothing.
    pub(super) fn has_confirmation(&self, key: &str) -> bool {
        std::fs::read_to_string(self.confirmation_file(key)).is_ok_and(|text| text == key)
    }

    /// Records a confirmation. If that fails, the job is only proved again next time.
    pub(super) fn record_confirmation(&self, key: &str) {
        let _ = write_atomically(&self.confirmation_file(key), key);
    }

    fn confirmation_file(&self, key: &str) -> PathBuf {
        self.folder.join("confirmed").join(key)
    }
}

/// Writes a file so that other runs see all of it or none.
pub fn write_atomically(path: &Path, text: &str) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    // A rename is atomic only within one file system, so the temporary file is in the same folder.
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
