//! `ogcert generate`.

use super::Status;
use super::output::{self, folder};
use crate::generate;
use crate::report::text::count;
use fastrand::Rng;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert generate --seed 1 --count 200 --out campaign            random one-step outlines
  ogcert generate --seed 1 --count 500 --valid --out campaign    valid ones only
  ogcert generate --seed 1 --count 30 --out campaign examples/*.og   mutants of the examples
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
    /// Use `model rc11`, with its fences, orders, views and plain locations
    #[arg(long, conflicts_with = "paths")]
    rc11: bool,
    /// Make outlines with a family of threads and arrays
    #[arg(long, conflicts_with = "paths")]
    families: bool,
    /// Overwrite files that ogcert did not write, or that were edited since
    #[arg(long)]
    force: bool,
}

/// An outline's text, and how its file's name starts.
struct Generated {
    stem: String,
    text: String,
}

pub fn run(args: Args) -> Status {
    let mut rng = Rng::with_seed(args.seed);
    let (outlines, status) = match &args.paths[..] {
        [] => (random_outlines(&args, &mut rng), Status::Holds),
        paths => mutants_in_turn(paths, args.count as usize, &mut rng),
    };
    if outlines.is_empty() {
        return status;
    }
    let name_file = |(Generated { stem, text }, number): (Generated, usize)| {
        (format!("{stem}_{}_{number:04}.og", args.seed).into(), text)
    };
    let files: Vec<(PathBuf, String)> = outlines.into_iter().zip(1..).map(name_file).collect();
    let written = folder::write(&args.out, &files, args.force);
    if written == Status::Holds {
        let (outlines, out) = (count(files.len(), "outline"), output::name(&args.out));
        output::print(&format!("wrote {outlines} to {out}\n"));
    }
    status.max(written)
}

fn random_outlines(args: &Args, rng: &mut Rng) -> Vec<Generated> {
    let draw = |_| {
        let (stem, text) = match args.valid {
            _ if args.families => (
                if args.valid { "valid_family" } else { "family" }.into(),
                generate::with_family(rng, args.rc11, args.valid),
            ),
            true => ("valid".into(), generate::valid(rng, args.rc11)),
            false => ("random".into(), generate::arbitrary(rng, args.rc11)),
        };
        Generated { stem, text }
    };
    (0..args.count).map(draw).collect()
}

/// Up to `count` mutants, taken from each outline in turn, each with the stem of its original.
fn mutants_in_turn(paths: &[PathBuf], count: usize, rng: &mut Rng) -> (Vec<Generated>, Status) {
    let (originals, status) = super::check::load_and_report_failures(paths);
    let stems = folder::distinct_stems(originals.iter().map(|loaded| loaded.path.as_path()));
    let mut sources: std::collections::VecDeque<_> = stems
        .iter()
        .zip(&originals)
        .map(|(stem, loaded)| (stem, generate::mutants(&loaded.outline, rng.fork())))
        .collect();
    let mut found = Vec::new();
    while found.len() < count
        && let Some((stem, mut source)) = sources.pop_front()
    {
        if let Some(text) = source.next() {
            found.push(Generated {
                stem: stem.clone(),
                text,
            });
            sources.push_back((stem, source));
        }
    }
    (found, status)
}
