//! `ogcert doctor`.

use super::Status;

/// Not available yet.
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Status {
    super::output::error("this command is not available yet");
    Status::BadInput
}
