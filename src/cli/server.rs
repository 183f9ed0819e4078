//! `ogcert server`.

use super::prove::certify::report_failure;
use super::{Status, output};
use crate::isabelle::session::{Cache, Failure, Isabelle, Runner, ServerFolder};
use crate::isabelle::theory;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert server status
  ogcert server stop

`ogcert prove --warm` starts the server. There is one for each cache folder.

Exit status: 0 whether or not there is a server, 3 it does not stop.")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Say whether a resident Isabelle is running
    Status,
    /// End the resident Isabelle
    Stop,
    /// Be the process that owns it
    #[command(hide = true)]
    Keep { isabelle: PathBuf },
}

pub fn run(Args { action }: Args) -> Status {
    act(action).map_or_else(
        |failure| {
            report_failure(&failure);
            Status::NoAnswer
        },
        |()| Status::Holds,
    )
}

fn act(action: Action) -> Result<(), Failure> {
    let folder = ServerFolder::of(&Cache::locate());
    let state = match action {
        Action::Status => {
            folder
                .status()
                .map_or("not running".into(), |status| match status.isabelle {
                    None => format!("starting (process {})", status.process),
                    Some(isabelle) => format!(
                        "running {} (process {}); it ends in {} s unless it is used",
                        output::name(isabelle.as_ref()),
                        status.process,
                        status.time_left.as_secs()
                    ),
                })
        }
        Action::Stop if folder.stop()? => "stopped".into(),
        Action::Stop => "not running".into(),
        Action::Keep { isabelle } => {
            return Runner::new(
                Isabelle::locate(Some(&isabelle))?,
                Cache::locate(),
                theory::LIBRARY,
            )
            .keep_server();
        }
    };
    output::print(&format!("server: {state}\n"));
    Ok(())
}
