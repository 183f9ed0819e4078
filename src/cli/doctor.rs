//! `ogcert doctor`.

use super::input::Loaded;
use super::prove::certify::{self, Installation};
use super::{Status, check, output};
use crate::isabelle::session::{Cache, Failure, Isabelle, Options};
use crate::report::text::Answer;
use std::time::Instant;

/// An outline that needs the memory model, and little time.
const SMALL_PROOF: &str = "shared x = 0; thread 1 { {| [x =_1 0] |} x := 1; {| [x =_1 1] |} }";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ogcert doctor
  ogcert doctor --isabelle ~/Isabelle2025-2

Exit status: 0 Isabelle works, 3 it is missing or broken.")]
pub struct Args {
    #[command(flatten)]
    installation: Installation,
}

pub fn run(Args { installation }: Args) -> Status {
    print_row("ogcert", env!("CARGO_PKG_VERSION"));
    print_row("cache", &output::name(Cache::locate().folder()));
    try_small_proof(&installation).unwrap_or_else(|failure| {
        certify::report_failure(&failure);
        Status::NoAnswer
    })
}

fn try_small_proof(installation: &Installation) -> Result<Status, Failure> {
    let isabelle = Isabelle::locate(installation.isabelle.as_deref())
        .inspect_err(|_| print_row("Isabelle", "not found"))?;
    print_row(
        "Isabelle",
        &format!(
            "{} (from {})",
            output::name(&isabelle.program),
            isabelle.found_by
        ),
    );
    print_row("version", &isabelle.version(installation.timeout)?);
    print_row(
        "tested with",
        "a development version of August 2024, after Isabelle2024",
    );
    if !isabelle.is_like_tested_version() {
        output::eprint(
            "warning: ogcert has not been tested with this version of Isabelle; the small proof shows whether its library builds\n",
        );
    }
    let findings = check::decide_obligations(Loaded {
        lemma: None,
        translation: Vec::new(),
        before_inference: None,
        path: "doctor.og".into(),
        text: SMALL_PROOF.into(),
        outline: crate::outline::load(SMALL_PROOF, "Doctor")
            .expect("the small proof is an outline"),
    });
    let options = Options {
        timeout: installation.timeout,
        ..Options::default()
    };
    let start = Instant::now();
    let answer = certify::certify_with(
        isabelle,
        &options,
        &[&findings],
        certify::Undecided::Assumed,
    )
    .remove(0);
    for rejection in answer.rejections() {
        output::eprint(&rejection.explanation(&findings));
    }
    if let Answer::Confirmed { .. } = answer {
        print_row(
            "small proof",
            &format!("confirmed in {:.0} s", start.elapsed().as_secs_f64()),
        );
        return Ok(Status::Holds);
    }
    print_row("small proof", "not confirmed");
    output::eprint(
        "help: if `isabelle build -b HOL` fails too, install Isabelle again; if not, name another release with `--isabelle`\n",
    );
    Ok(Status::NoAnswer)
}

fn print_row(subject: &str, finding: &str) {
    output::print(&format!("{:13}{finding}\n", format!("{subject}:")));
}
