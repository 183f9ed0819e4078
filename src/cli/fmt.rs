//! `ogcert fmt`.

use super::input::{self, Failure, Format};
use super::{Status, output};
use crate::syntax::{self, Notation, limits};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Outlines or folders of them; `-` formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Write ASCII symbols [default: the notation that each file uses]
    #[arg(long, conflicts_with = "unicode")]
    ascii: bool,
    /// Write the paper's Unicode symbols
    #[arg(long)]
    unicode: bool,
}

const EXAMPLES: &str = "\
Examples:
  ogcert fmt peterson.og             reformat a file in place
  ogcert fmt --check examples        list the files that are not formatted
  ogcert fmt --unicode - < mp.og     print an outline in the paper's notation";

pub fn run(args: Args) -> Status {
    let files = input::files(&args.paths, &[Format::Outline]).into_iter();
    let statuses = files.map(|path| {
        path.and_then(|path| format_file(&path, &args))
            .unwrap_or_else(|failure| {
                output::eprint(&failure.render());
                Status::BadInput
            })
    });
    statuses.max().unwrap_or(Status::Holds)
}

fn format_file(path: &Path, args: &Args) -> Result<Status, Failure> {
    if matches!(Format::of(path), Some(Format::Litmus | Format::Theory)) {
        let message = "only outlines can be formatted; `ogcert import` makes one of this file";
        return Err(Failure::whole(path, message));
    }
    let piped = path == Path::new("-");
    let before = match piped {
        true => input::read_from(path, io::stdin())?,
        false => input::read_bytes(path)?,
    };
    let after = format_bytes(path, &before, args)?;
    let changed = after.as_bytes() != before;
    if args.check && changed {
        output::print(&format!("{} is not formatted\n", path.display()));
        return Ok(Status::Refuted);
    }
    if piped && !args.check {
        output::print(&after);
    } else if changed {
        replace_file(path, &after)
            .map_err(|cause| Failure::whole(path, format!("cannot write it: {cause}")))?;
    }
    Ok(Status::Holds)
}

/// The new content of a file: UTF-8, with CRLF line ends if its first line has one.
fn format_bytes(path: &Path, bytes: &[u8], args: &Args) -> Result<String, Failure> {
    let text = input::decode(path, bytes)?;
    let notation = match (args.ascii, args.unicode) {
        (true, _) => Notation::Ascii,
        (_, true) => Notation::Unicode,
        _ => Notation::of(&text),
    };
    let mut new = syntax::format(&text, notation).map_err(|all| Failure::new(path, text, all))?;
    let first_line = bytes.split_inclusive(|byte| *byte == b'\n').next();
    // The second spelling is that of little-endian UTF-16.
    if first_line.is_some_and(|line| line.ends_with(b"\r\n") || line.ends_with(b"\r\0\n")) {
        new = new.replace('\n', "\r\n");
    }
    match new.len() > limits::FILE_SIZE.most {
        true => Err(Failure::whole(
            path,
            "formatting would exceed the limit on file size",
        )),
        false => Ok(new),
    }
}

/// Replaces a file's content in one step, keeping its permissions and any symbolic link to it.
fn replace_file(path: &Path, content: &str) -> io::Result<()> {
    let target = path.canonicalize()?;
    let metadata = target.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(Path::new(".")))?;
    file.write_all(content.as_bytes())?;
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|error| error.error)
}
