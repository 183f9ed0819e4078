//! `--watch`: repeats a command whenever one of its files changes.

use super::input::{self, Format};
use super::{Status, output};
use crate::isabelle::session::was_interrupted;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// How often to look at the files.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// Calls `round` at once, and then with the files that are new or have changed. Ctrl-C ends it.
pub fn on_every_change(
    paths: &[PathBuf],
    formats: &[Format],
    mut round: impl FnMut(Option<Vec<PathBuf>>) -> Status,
) -> Status {
    let (mut seen, mut changed) = (file_stamps(paths, formats), None);
    loop {
        let status = round(changed.take());
        output::eprint("Watching for changes; Ctrl-C ends this.\n");
        while file_stamps(paths, formats) == seen || was_interrupted() {
            if was_interrupted() {
                return status;
            }
            std::thread::sleep(POLL_INTERVAL);
        }
        // An editor may still be writing.
        std::thread::sleep(POLL_INTERVAL / 2);
        let before = std::mem::replace(&mut seen, file_stamps(paths, formats));
        changed = Some(
            seen.iter()
                .filter(|stamp| !before.contains(stamp))
                .map(|(path, ..)| path.clone())
                .collect(),
        );
    }
}

/// The name, size and time of change of each file that exists.
fn file_stamps(paths: &[PathBuf], formats: &[Format]) -> Vec<(PathBuf, u64, Option<SystemTime>)> {
    let stamp = |path: PathBuf| {
        let file = path.metadata().ok()?;
        Some((path, file.len(), file.modified().ok()))
    };
    input::files(paths, formats)
        .into_iter()
        .flatten()
        .filter_map(stamp)
        .collect()
}
