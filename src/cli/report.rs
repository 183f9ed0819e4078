//! `ogcert report`.

use super::input::{Failure, Loaded};
use super::output::{self, folder};
use super::sizes::Settings;
use super::{Status, check, input};
use crate::isabelle::theory;

use crate::report::html::{self, Entry};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert report peterson.og --out report
  ogcert report examples --out report      then open report/index.html

Exit status: as for `check`. The pages are written whatever the verdicts.")]
pub struct Args {
    /// Outlines, or folders to search for .og files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Overwrite files that ogcert did not write, or that have been edited
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(args: Args) -> Status {
    let (mut worst, mut entries) = (Status::Holds, Vec::new());
    let all: Vec<_> = input::load_all(&args.paths).collect();
    let is_only_file = all.len() == 1;
    let paths = all.iter().flatten().map(|loaded| loaded.path.as_path());
    // The index takes its stem first, so that no page gets its name.
    let stems = folder::distinct_stems([Path::new(html::INDEX)].into_iter().chain(paths));
    let mut files = Vec::new();
    for loaded in all {
        let with_sizes = |loaded: Loaded| match (!args.settings.is_empty())
            .then(|| args.settings.sizes_of(&loaded.outline, is_only_file))
            .transpose()
        {
            Ok(sizes) => Ok((loaded, sizes)),
            Err(error) => Err(Failure::new(&loaded.path, loaded.text, vec![error])),
        };
        match loaded.and_then(with_sizes) {
            Ok((loaded, sizes)) => {
                let findings =
                    check::diagnose_failures_at(check::decide_obligations(loaded), sizes.as_ref());
                output::print(&findings.summary());
                let name = format!("{}.html", stems[1 + files.len()]);
                entries.push(Entry::checked(&findings, &name));
                files.push((
                    PathBuf::from(name),
                    theory::with_rules(&findings.outline, |rules| html::page(&findings, rules)),
                ));
                worst = worst.max(check::exit_status(&findings));
            }
            Err(failure) => {
                output::eprint(&failure.render());
                let name = output::name(&failure.path);
                entries.push(Entry::refused(name, &failure.text, &failure.diagnostics));
                worst = Status::BadInput;
            }
        }
    }
    if files.is_empty() {
        return worst;
    }
    files.push((html::INDEX.into(), html::index(&entries)));
    let written = folder::write(&args.out, &files, args.force);
    if written == Status::Holds {
        output::print(&format!(
            "Wrote {}\n",
            output::name(&args.out.join(html::INDEX))
        ));
    }
    worst.max(written)
}
