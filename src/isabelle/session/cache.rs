//! The folder that keeps the library's sources and the confirmations of earlier runs.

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
        let variable = |name| {
            std::env::var_os(name)
                .filter(|value| !value.is_empty())
                .map(PathBuf::from)
        };
        let user = (variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")))
            .or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let folder = (variable("OGCERT_CACHE").or_else(|| Some(user?.join("ogcert"))))
            .unwrap_or_else(|| ".ogcert-cache".into());
        Cache {
            folder: std::path::absolute(&folder).unwrap_or(folder),
        }
    }

    /// Where the cache is.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Whether the job with this key was confirmed. An entry repeats its key, so a torn one is void.
    pub(super) fn confirms(&self, key: &str) -> bool {
        std::fs::read_to_string(self.entry(key)).is_ok_and(|text| text == key)
    }

    /// Records a confirmation. If that fails, the job is only proved again next time.
    pub(super) fn confirm(&self, key: &str) {
        let _ = replace(&self.entry(key), key);
    }

    fn entry(&self, key: &str) -> PathBuf {
        self.folder.join("confirmed").join(key)
    }
}

/// Writes a file so that other runs see all of it or none.
pub fn replace(path: &Path, text: &str) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
