//! Locks on files, which the system releases when their last holder ends, however that happens.

use super::process::Supervisor;
use super::{Failure, Progress};
use std::fs::{File, TryLockError};
use std::path::Path;

/// Locks a file, and empties it. `waiting` is reported if another process has it.
pub fn wait_for(path: &Path, supervisor: &Supervisor, waiting: Progress) -> Result<File, Failure> {
    let failure = Failure::io("lock", path);
    let file = File::options()
        .read(true)
        .append(true)
        .create(true)
        .open(path)
        .map_err(&failure)?;
    let mut waiting = Some(waiting);
    loop {
        match file.try_lock() {
            Ok(()) => return file.set_len(0).map(|()| file).map_err(failure),
            Err(TryLockError::Error(error)) => return Err(failure(error)),
            Err(TryLockError::WouldBlock) => match waiting.take() {
                Some(progress) => supervisor.report(progress),
                None => supervisor.pause_and_check_limits()?,
            },
        }
    }
}
