//! `ogcert run`.

mod graph;
mod json;
mod litmus;
mod text;

use super::input::{self, Failure, Format, Loaded};
use super::sizes::Settings;
use super::{Status, output};
use crate::explore::{self, Limits, Observable, Progress, Run, Trace};
use crate::outline::Outline;
use crate::report::diagnostic;
use crate::report::diagram::Diagram;
use crate::report::json::sizes_to_json;
use litmus::{AnsweredTest, LitmusModel};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The time between two lines of progress.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(2);

/// The width of a drawing, in pixels.
const SVG_WIDTH: usize = 1100;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert run peterson.og                  list the outcomes, and check each claim on the way
  ogcert run spinlock.og --set n=3        the same for a family, with three members
  ogcert run broken.og --svg trace.svg    draw a shortest execution that breaks a claim
  ogcert run mp.litmus --trace            print herd7's lines, and a witness
  ogcert run mp.litmus --model rc11-2017  answer it under herd7's rc11.cat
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
    #[command(flatten)]
    settings: Settings,
    /// Which outline, if a theory states several
    #[arg(long, value_name = "NAME")]
    lemma: Option<String>,
    /// The model for litmus tests [default: rc11]
    #[arg(long, value_enum)]
    model: Option<LitmusModel>,
    /// Print a trace in any case: a litmus test's race or witness, or else a shortest whole execution
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    /// Draw the trace in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

/// An outline, and what running it found.
struct ExploredFile {
    /// The file's name, as it is shown.
    name: String,
    source: String,
    outline: Outline,
    /// The value of each constant that was set.
    sizes: serde_json::Map<String, serde_json::Value>,
    /// Whether unrolling left something out.
    is_cut_short: bool,
    observables: Vec<Observable>,
    run: Run,
}

/// What was found for one file.
enum Answer {
    Outline(Box<ExploredFile>),
    Litmus(Box<AnsweredTest>),
}

pub fn run(args: Args) -> Status {
    let files = input::files(&args.paths, &[Format::Outline, Format::Litmus]);
    if args.svg.is_some() && files.len() > 1 {
        output::error("`--svg` draws one trace, so it needs exactly one input file");
        return Status::BadInput;
    }
    let (mut worst, mut entries, mut ran_litmus) = (Status::Holds, Vec::new(), false);
    let is_only_file = files.len() == 1;
    for file in files {
        let answer = match file.and_then(|path| answer_file(&path, &args, is_only_file)) {
            Ok(answer) => answer,
            Err(failure) => {
                output::eprint(&failure.render());
                entries.push(json::refusal_entry(&failure));
                worst = Status::BadInput;
                continue;
            }
        };
        match (&answer, args.json) {
            (Answer::Outline(explored), true) => entries.push(json::outline_entry(explored)),
            (Answer::Outline(explored), false) => {
                output::print(&text::render(explored, args.trace))
            }
            (Answer::Litmus(test), true) => entries.push(json::litmus_entry(test)),
            (Answer::Litmus(test), false) => output::print_soon(&test.render(args.trace)),
        }
        ran_litmus |= matches!(answer, Answer::Litmus(_));
        let drawn = args
            .svg
            .as_deref()
            .map_or(Status::Holds, |path| write_svg(&answer, path));
        worst = worst.max(answer.status()).max(drawn);
    }
    if args.json {
        output::print(&json::render_document(&entries));
    } else if ran_litmus {
        // Standard output is left to the lines that herd7's tools read.
        output::eprint(&format!(
            "model: {}\n",
            args.model.unwrap_or_default().description()
        ));
    }
    output::flush();
    worst
}

fn answer_file(path: &Path, args: &Args, is_only_file: bool) -> Result<Answer, Failure> {
    if Format::of(path) == Some(Format::Litmus) {
        if is_only_file && !args.settings.is_empty() {
            return Err(Failure::whole(
                path,
                "`--set` is for outlines; a litmus test has no constants",
            ));
        }
        return Ok(Answer::Litmus(AnsweredTest::of_file(path, args)?.into()));
    }
    if args.model.is_some() {
        return Err(Failure::whole(
            path,
            "`--model` is for litmus tests; an outline names its own model",
        ));
    }
    output::flush();
    let loaded = input::load(path, args.lemma.as_deref())?;
    let unrolled = args
        .settings
        .unroll(&loaded, is_only_file)
        .map_err(|error| Failure::new(path, loaded.text.clone(), vec![error]))?;
    let (name, Loaded { text, outline, .. }) = (output::name(path), loaded);
    for warning in outline.weakening_warnings() {
        output::eprint(&(diagnostic::render(&name, &text, &warning) + "\n"));
    }
    let sizes = unrolled.as_ref().map_or(Default::default(), |unrolled| {
        sizes_to_json(&outline, &unrolled.sizes)
    });
    let is_cut_short = unrolled
        .as_ref()
        .is_some_and(|unrolled| unrolled.cut_short.is_some());
    let outline = unrolled.map_or(outline, |unrolled| unrolled.outline);
    let observables = Observable::all(&outline);
    let run = explore_with_progress(&name, &outline, &observables, args.limits());
    Ok(Answer::Outline(Box::new(ExploredFile {
        name,
        source: text,
        outline,
        sizes,
        is_cut_short,
        observables,
        run,
    })))
}

fn explore_with_progress(
    name: &str,
    outline: &Outline,
    observables: &[Observable],
    limits: Limits,
) -> Run {
    output::flush();
    let mut reported = Instant::now();
    explore::run(outline, observables, limits, |progress: Progress| {
        if is_time_to_report(&mut reported) {
            let (states, size, depth) = (progress.states, progress.bytes >> 20, progress.depth);
            output::eprint(&format!(
                "{name}: {states} states so far, {size} MB, {depth} steps deep\n"
            ));
        }
        true
    })
}

fn is_time_to_report(reported: &mut Instant) -> bool {
    let is_time = reported.elapsed() >= PROGRESS_INTERVAL;
    if is_time {
        *reported = Instant::now();
    }
    is_time
}

/// The one execution that is most worth showing.
fn chief_trace(run: &Run) -> Option<&Trace> {
    let violation = run.chief_violation().map(|violation| &violation.trace);
    violation.or(run.sample.as_ref())
}

impl Args {
    fn limits(&self) -> Limits {
        Limits {
            states: self.max_states as usize,
            bytes: (self.max_memory as usize).saturating_mul(1 << 20),
        }
    }
}

impl ExploredFile {
    fn status(&self) -> Status {
        let Run {
            violations,
            coverage,
            ..
        } = &self.run;
        if !violations.is_empty() {
            Status::Refuted
        } else if coverage.stop.is_some()
            || coverage.starts.are_unknown()
            || !self.run.doubtful.is_empty()
        {
            Status::NoAnswer
        } else {
            Status::Holds
        }
    }
}

impl Answer {
    fn status(&self) -> Status {
        match self {
            Answer::Outline(explored) => explored.status(),
            Answer::Litmus(test) => test.status(),
        }
    }

    /// The trace to draw, or why there is none.
    fn drawing(&self) -> Result<Diagram, &'static str> {
        let (outline, run) = match self {
            Answer::Outline(explored) => (&explored.outline, &explored.run),
            Answer::Litmus(test) => test
                .exploration()
                .ok_or("this execution is a graph, which only `--trace` shows")?,
        };
        Ok(Diagram::trace(
            outline,
            chief_trace(run).ok_or("there is no trace to draw")?,
        ))
    }
}

/// Writes the trace as SVG. The file ends in its own hash, and only such a file is replaced.
fn write_svg(answer: &Answer, path: &Path) -> Status {
    let name = output::name(path);
    let svg = match answer.drawing() {
        Ok(diagram) => diagram.svg(SVG_WIDTH),
        Err(why) => {
            output::eprint(&format!("warning: {why}, so `{name}` is not written\n"));
            return Status::Holds;
        }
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
    match std::fs::write(path, with_hash(&svg)) {
        Ok(()) => Status::Holds,
        Err(cause) => {
            output::error(&format!("cannot write `{name}`: {cause}"));
            Status::BadInput
        }
    }
}
