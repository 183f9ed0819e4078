//! `ogcert lsp`.

use super::{Status, output};
use crate::syntax::limits::STACK;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Accepted because many clients pass it; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
    /// Have a resident Isabelle confirm each valid outline when it is saved
    #[arg(long)]
    prove: bool,
}

const EXAMPLES: &str = "\
Examples:
  ogcert lsp     the command to give to an editor, for files that end in .og

The server gives errors and failed obligations while you type, an assertion's meaning on hover,
go to definition, quick fixes, and formatting.";

pub fn run(args: Args) -> Status {
    match crate::lsp::serve(STACK, args.prove) {
        Ok(()) => Status::Holds,
        Err(error) => {
            output::error(&error.to_string());
            Status::Refuted
        }
    }
}
