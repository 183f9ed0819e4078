//! `ogcert import`.

use super::{Status, input, output};
use crate::syntax::{self, Notation};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A .thy file that states one outline, or a .litmus file
    file: PathBuf,
    /// Which outline, if a theory states several
    #[arg(long, value_name = "NAME")]
    lemma: Option<String>,
    /// Write the paper's Unicode symbols
    #[arg(long)]
    unicode: bool,
}

const EXAMPLES: &str = "\
Examples:
  ogcert import Peterson.thy > peterson.og    the outline that a theory states
  ogcert import MP.litmus > mp.og             a program with no assertions, ready for `infer`";

pub fn run(args: Args) -> Status {
    let text = match input::load(&args.file, args.lemma.as_deref()) {
        Ok(loaded) => loaded.outline.print(),
        Err(failure) => {
            output::eprint(&failure.render());
            return Status::BadInput;
        }
    };
    let notation = if args.unicode {
        Notation::Unicode
    } else {
        Notation::Ascii
    };
    match syntax::format(&text, notation) {
        Ok(formatted) => {
            output::print(&formatted);
            Status::Holds
        }
        Err(errors) => {
            let cause = errors.first().map_or("", |error| &error.message);
            let name = args.file.display();
            output::error(&format!(
                "{name}: the outline is too large to print: {cause}"
            ));
            Status::BadInput
        }
    }
}
