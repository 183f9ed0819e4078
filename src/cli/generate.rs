//! `ogcert generate`.

use super::Status;
use super::output::{self, folder};
use crate::generate;
use fastrand::Rng;
use std::path::PathBuf;

/// Write random outlines, or mutants of given ones, for cross-validation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert generate --seed 1 --count 200 --out campaign            random one-step outlines
  ogcert generate --seed 1 --count 500 --valid --out campaign    valid ones only
  ogcert generate --seed 1 --count 30 --out campaign examples    mutants of the examples
  ogcert crosscheck campaign")]
pub struct Args {
    /// Outlines to mutate in turn, or folders of them; without any, outlines are random
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The same seed gives the same files
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many outlines to write
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    count: u32,
    /// Make only outlines that are valid, and not by propositional logic alone
    #[arg(long, conflicts_with = "paths")]
    valid: bool,
    /// Overwrite files that ogcert did not write, or that were edited since
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args) -> Status {
    let mut rng = Rng::with_seed(args.seed);
    let count = args.count as usize;
    let (outlines, status) = if !args.paths.is_empty() {
        mutants(&args.paths, count, &mut rng)
    } else if args.valid {
        (
            (0..count)
                .map(|_| ("valid".into(), generate::valid(&mut rng)))
                .collect(),
            Status::Holds,
        )
    } else {
        (
            (0..count)
                .map(|_| ("random".into(), generate::arbitrary(&mut rng)))
                .collect(),
            Status::Holds,
        )
    };
    if outlines.is_empty() {
        return status;
    }
    let files: Vec<(PathBuf, String)> = (outlines.into_iter().zip(1..))
        .map(|((stem, text), number)| (format!("{stem}_{}_{number:04}.og", args.seed).into(), text))
        .collect();
    let written = folder::write(&args.out, &files, args.force);
    if written == Status::Holds {
        output::print(&format!(
            "wrote {} to {}\n",
            crate::report::text::count(files.len(), "outline"),
            output::name(&args.out)
        ));
    }
    status.max(written)
}

/// Up to `count` mutants, taken from each outline in turn, each with the stem of its original.
fn mutants(paths: &[PathBuf], count: usize, rng: &mut Rng) -> (Vec<(String, String)>, Status) {
    let (originals, status) = super::check::load_reporting(paths);
    let stems = folder::distinct_stems(originals.iter().map(|loaded| loaded.path.as_path()));
    let mut sources: std::collections::VecDeque<_> = (stems.iter().zip(&originals))
        .map(|(stem, loaded)| (stem, generate::mutants(&loaded.outline, rng.fork())))
        .collect();
    let mut found = Vec::new();
    while found.len() < count
        && let Some((stem, mut source)) = sources.pop_front()
    {
        if let Some(text) = source.next() {
            found.push((stem.clone(), text));
            sources.push_back((stem, source));
        }
    }
    (found, status)
}
