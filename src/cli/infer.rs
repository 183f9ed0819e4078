//! `ogcert infer`, and the same step for the commands that go on to prove its result.

use super::input::{self, Format, Loaded};
use super::{Status, output};
use crate::checker;
use crate::diagnostic::Diagnostic;
use crate::explore::{Broken, Violation};
use crate::infer::{self, Annotated, GaveUp, Outcome, Progress};
use crate::outline::{AssertionRef, Unrolled};
use crate::report::diagnostic;
use crate::report::diagram::Diagram;
use crate::report::text::{count, describe_claims, explain_race, indent};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// The time limit on inference, unless another is given.
pub const DEFAULT_SECONDS: u64 = 60;
/// The time between two lines of progress.
const PROGRESS: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert infer program.og > outline.og     a valid outline, with ghosts if it needs them
  ogcert infer MP.litmus                   an outline for the outcome that a test forbids
  ogcert infer lock.og --timeout 600       search for longer

Exit status: 0 the printed outline is valid, 1 an execution breaks a claim (its trace is printed),
2 bad input, 3 no valid outline was found (the best partial one is printed).")]
pub struct Args {
    /// An outline with some or all assertions missing, a .litmus test or a .thy file
    file: PathBuf,
    /// Which outline, if a theory states several
    #[arg(long, value_name = "NAME")]
    lemma: Option<String>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_SECONDS, value_parser = clap::value_parser!(u64).range(1..))]
    timeout: u64,
}

pub fn run(args: Args) -> Status {
    let loaded = match input::load(&args.file, args.lemma.as_deref()) {
        Ok(loaded) => loaded,
        Err(failure) => {
            output::eprint(&failure.render());
            return Status::BadInput;
        }
    };
    for warning in checker::warnings(&loaded.outline) {
        output::eprint(
            &(diagnostic::render(&output::name(&loaded.path), &loaded.text, &warning) + "\n"),
        );
    }
    match search(&loaded, Duration::from_secs(args.timeout)) {
        Ok(found) => {
            output::print(&found.text);
            Status::Holds
        }
        Err((status, result)) => {
            output::print(&result);
            status
        }
    }
}

/// The valid outline that inference makes of a file. All else goes to standard error.
pub fn complete(loaded: &Loaded, limit: Duration) -> Result<Loaded, Status> {
    match search(loaded, limit) {
        Ok(Annotated { text, outline, .. }) => Ok(Loaded {
            text,
            outline,
            before_inference: Some(Box::new(loaded.outline.clone())),
            ..loaded.clone()
        }),
        Err((status, result)) => {
            if status == Status::Refuted {
                output::eprint(&result);
            }
            Err(status)
        }
    }
}

/// Infers with progress and a summary. A failure comes with its trace or partial outline.
fn search(loaded: &Loaded, limit: Duration) -> Result<Annotated, (Status, String)> {
    let name = output::name(&loaded.path);
    let text = match Format::of(&loaded.path) {
        Some(Format::Litmus | Format::Theory) => loaded.outline.print(),
        Some(Format::Outline) | None => loaded.text.clone(),
    };
    let mut reported = Instant::now();
    let mut report = |progress: &Progress| {
        if reported.elapsed() >= PROGRESS {
            reported = Instant::now();
            output::eprint(&format!("{name}: {}\n", doing(progress)));
        }
    };
    match infer::infer(&text, &loaded.outline, limit, &mut report) {
        Outcome::Found(found) => {
            output::eprint(&format!("{name}: {}\n", summary(&found)));
            Ok(found)
        }
        Outcome::Refuted(violation, size) => Err((
            Status::Refuted,
            refutation(&name, loaded, &violation, size.as_deref()),
        )),
        Outcome::Partial(partial, why) => {
            let (cause, advice) = cause_and_advice(why, limit);
            output::error(&format!("{name}: {cause}\nhelp: {advice}"));
            Err((Status::NoAnswer, marked(&partial, &cause)))
        }
        Outcome::Failed(cause) => {
            output::error(&format!("{name}: the outline cannot be written: {cause}"));
            Err((Status::NoAnswer, String::new()))
        }
    }
}

fn doing(progress: &Progress) -> String {
    let doing = match progress.smallest {
        Some(size) => format!(
            "valid with {}, looking for a shorter outline",
            count(size, "conjunct")
        ),
        None if progress.queries == 0 => return "following the executions".into(),
        None => format!(
            "trying an outline of {}",
            count(progress.conjuncts, "conjunct")
        ),
    };
    format!("{doing}, {} so far", count(progress.queries, "check"))
}

fn summary(found: &Annotated) -> String {
    let obligations = count(found.outline.obligations().len(), "obligation");
    let mut text = format!("valid, {obligations}; added {}", count(found.atoms, "atom"));
    if !found.ghosts.is_empty() {
        text += &format!(" and `aux {}`", found.ghosts.join(", "));
    }
    if found.strengthened > 0 {
        text += &format!(
            "; strengthened {}",
            count(found.strengthened, "written assertion")
        );
    }
    text + "; " + &describe_claims(&found.outline)
}

/// Why there is no valid outline, and what to try.
fn cause_and_advice(why: GaveUp, limit: Duration) -> (String, &'static str) {
    match why {
        GaveUp::Time => (
            format!("no valid outline was found in {} s", limit.as_secs()),
            "allow more time, or write the key assertion or ghost and let inference do the rest",
        ),
        GaveUp::Vocabulary => (
            "no valid outline can be made of the atoms and ghosts that inference knows".into(),
            "write the key assertion or ghost; inference reuses the atoms that it finds in the text",
        ),
        GaveUp::Weakened => (
            "no outline is valid, since the program breaks a claim once its `seq_cst` is weakened"
                .into(),
            "RC11 itself may keep the claim; strengthen the access that the warning names",
        ),
        GaveUp::Undecided => (
            "an outline was found, but the checker cannot decide all of it".into(),
            "`ogcert check` on the printed outline says why",
        ),
    }
}

/// A partial outline under a comment that says so.
fn marked(partial: &Annotated, cause: &str) -> String {
    let all = count(partial.outline.obligations().len(), "obligation");
    let open = partial.open.len();
    let claims = BTreeSet::from_iter(partial.open.iter().map(|obligation| match obligation.goal {
        AssertionRef::Post => "`post`",
        AssertionRef::False => "`exclusive`",
        AssertionRef::RaceFree(_) => "race freedom",
        AssertionRef::InBounds(_) => "bounds",
        AssertionRef::Pre | AssertionRef::At(_) => "an assertion",
    }));
    let claims = Vec::from_iter(claims).join(", ");
    format!(
        "// PARTIAL OUTLINE, NOT A PROOF: {cause}.\n// Not proved: {claims}.\n// Still open: {open} of {all}, which `ogcert check` shows.\n{}",
        partial.text
    )
}

fn refutation(
    name: &str,
    loaded: &Loaded,
    Violation { broken, trace }: &Violation,
    size: Option<&Unrolled>,
) -> String {
    let outline = size.map_or(&loaded.outline, |unrolled| &unrolled.outline);
    let sizes = size
        .filter(|unrolled| !unrolled.sizes.is_empty())
        .map(|unrolled| format!(" with {}", loaded.outline.show_sizes(&unrolled.sizes)));
    let what = broken.name().to_owned() + &sizes.unwrap_or_default();
    let steps = count(trace.length(), "step");
    let message = format!("no outline can be valid: an execution breaks {what}, after {steps}");
    let error = Diagnostic::error(broken.span(outline), message);
    let error = match broken {
        Broken::Race(command) => explain_race(error, outline, *command, trace),
        _ => error,
    };
    let drawing = indent(&Diagram::trace(outline, trace).text());
    format!(
        "{}\nA shortest trace:\n\n{drawing}\n",
        diagnostic::render(name, &loaded.text, &error)
    )
}
