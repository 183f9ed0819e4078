//! `ogcert run`.

mod json;
mod text;

use super::input::{self, Failure, Format, Loaded};
use super::{Status, output};
use crate::explore::{self, Limits, Observable, Progress, Run, Trace};
use crate::litmus::Test;
use crate::outline::Outline;
use crate::report::diagnostic;
use crate::report::diagram::Diagram;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The time between two lines of progress.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(2);

/// The width of a drawing, in pixels.
const SVG_WIDTH: usize = 1100;

/// Follow every execution of a program or litmus test, and list its outcomes
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert run peterson.og                  list the outcomes, and check each claim on the way
  ogcert run broken.og --svg trace.svg    draw a shortest execution that breaks a claim
  ogcert run mp.litmus --trace            print herd7's lines, and a witness
  ogcert run tests/ --max-states 100000

Exit status: 0 the search ended and broke no claim, 1 an execution breaks a claim of an outline,
2 bad input, 3 a limit was reached.")]
pub struct Args {
    /// Outlines or C litmus tests, or folders to search for .og and .litmus files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Stop after this many distinct states
    #[arg(long, value_name = "N", default_value_t = 2_000_000, value_parser = clap::value_parser!(u32).range(1..))]
    max_states: u32,
    /// Stop once the states take this many megabytes
    #[arg(long, value_name = "MB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: u32,
    /// Print a trace in any case: a litmus test's witness, or else a shortest whole execution
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    /// Draw the trace in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

/// What a file holds.
enum Program {
    Outline(Box<Outline>),
    Litmus(Box<Test>),
}

/// A file, and what running it found.
struct ExploredFile {
    /// The file's name, as it is shown.
    name: String,
    source: String,
    program: Program,
    observables: Vec<Observable>,
    run: Run,
}

pub fn run(args: Args) -> Status {
    let files = input::files(&args.paths, &[Format::Outline, Format::Litmus]);
    if args.svg.is_some() && files.len() > 1 {
        output::error("`--svg` draws one trace, so it needs exactly one input file");
        return Status::BadInput;
    }
    let (mut worst, mut entries) = (Status::Holds, Vec::new());
    for file in files {
        let explored = match file.and_then(|path| explore_file(&path, &args)) {
            Ok(explored) => explored,
            Err(failure) => {
                output::eprint(&failure.render());
                entries.push(json::refusal_entry(&failure));
                worst = Status::BadInput;
                continue;
            }
        };
        match args.json {
            true => entries.push(json::run_entry(&explored)),
            false => output::print(&text::render(&explored, args.trace)),
        }
        let drawn = args
            .svg
            .as_deref()
            .map_or(Status::Holds, |path| write_svg(&explored, path));
        worst = worst.max(explored.status()).max(drawn);
    }
    if args.json {
        output::print(&json::render_document(&entries));
    }
    worst
}

fn explore_file(path: &Path, args: &Args) -> Result<ExploredFile, Failure> {
    let (source, program) = load_program(path)?;
    let observables = match &program {
        Program::Outline(outline) => Observable::all(outline),
        Program::Litmus(test) => test.observables.clone(),
    };
    let limits = Limits {
        states: args.max_states as usize,
        bytes: (args.max_memory as usize).saturating_mul(1 << 20),
    };
    let (name, mut reported) = (output::name(path), Instant::now());
    let run = explore::run(
        program.outline(),
        &observables,
        limits,
        |progress: Progress| {
            if reported.elapsed() >= PROGRESS_INTERVAL {
                reported = Instant::now();
                let (states, size, depth) = (progress.states, progress.bytes >> 20, progress.depth);
                output::eprint(&format!(
                    "{name}: {states} states so far, {size} MB, {depth} steps deep\n"
                ));
            }
            true
        },
    );
    if let Program::Litmus(test) = &program
        && let Some(warning) = test.overflow_warning(&run.outcomes)
    {
        output::eprint(&(diagnostic::render(&name, &source, &warning) + "\n"));
    }
    Ok(ExploredFile {
        name,
        source,
        program,
        observables,
        run,
    })
}

fn load_program(path: &Path) -> Result<(String, Program), Failure> {
    if Format::of(path) != Some(Format::Litmus) {
        let Loaded { text, outline, .. } = input::load(path)?;
        return Ok((text, Program::Outline(outline.into())));
    }
    let text = input::read(path)?;
    match Test::read(&text) {
        Ok(test) => Ok((text, Program::Litmus(test.into()))),
        Err(diagnostics) => Err(Failure::new(path, text, diagnostics)),
    }
}

impl Program {
    fn outline(&self) -> &Outline {
        match self {
            Program::Outline(outline) => outline,
            Program::Litmus(test) => &test.outline,
        }
    }
}

impl ExploredFile {
    /// A litmus test asks a question, so either answer is a success.
    fn status(&self) -> Status {
        let Run {
            violations,
            coverage,
            ..
        } = &self.run;
        if matches!(self.program, Program::Outline(_)) && !violations.is_empty() {
            Status::Refuted
        } else if coverage.stop.is_some() || coverage.starts.are_unknown() {
            Status::NoAnswer
        } else {
            Status::Holds
        }
    }

    /// The one execution that is most worth showing.
    fn chief_trace(&self) -> Option<&Trace> {
        let violation = self.run.chief_violation().map(|violation| &violation.trace);
        violation.or(self.run.sample.as_ref())
    }
}

/// Writes the trace as SVG. The file ends in its own hash, and only such a file is replaced.
fn write_svg(explored: &ExploredFile, path: &Path) -> Status {
    let name = output::name(path);
    let Some(trace) = explored.chief_trace() else {
        output::eprint(&format!(
            "warning: there is no trace to draw, so `{name}` is not written\n"
        ));
        return Status::Holds;
    };
    let with_hash = |svg: &str| format!("{svg}\n<!-- ogcert {:x} -->\n", Sha256::digest(svg));
    let is_unedited = |text: String| {
        text.rsplit_once("\n<!--")
            .is_some_and(|(svg, _)| with_hash(svg) == text)
    };
    if path.is_file() && !std::fs::read_to_string(path).is_ok_and(is_unedited) {
        output::error(&format!(
            "`{name}` is not a drawing as ogcert left it, so it is not overwritten"
        ));
        return Status::BadInput;
    }
    let svg = Diagram::trace(explored.program.outline(), trace).svg(SVG_WIDTH);
    match std::fs::write(path, with_hash(&svg)) {
        Ok(()) => Status::Holds,
        Err(cause) => {
            output::error(&format!("cannot write `{name}`: {cause}"));
            Status::BadInput
        }
    }
}
