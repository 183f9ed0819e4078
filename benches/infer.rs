//! Inference on the paper's programs, the case studies and the litmus tests. Prints Markdown.
//!
//! `cargo bench --bench infer` needs no other tool. With `-- --prove` it also times Isabelle on each
//! case study, and has it confirm every outline that inference found.

#[path = "../tests/infer/corpus.rs"]
mod corpus;

use corpus::{atoms, read};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// A finished run of `ogcert`.
struct Run {
    succeeded: bool,
    seconds: f64,
    out: String,
}

/// Runs inference, and keeps each outline that it finds.
struct Inferred {
    folder: tempfile::TempDir,
    count: usize,
}

fn main() {
    let with_isabelle = std::env::args().any(|argument| argument == "--prove");
    let mut inferred = Inferred {
        folder: tempfile::tempdir().unwrap(),
        count: 0,
    };
    papers(&mut inferred);
    litmus(&mut inferred);
    if with_isabelle {
        // This builds the library, which the times below leave out.
        let proved = ogcert(&["prove", "--no-cache", "--json"], inferred.folder.path());
        println!("{}\n", confirmations(&proved, inferred.count));
    }
    studies(with_isabelle);
}

fn ogcert(words: &[&str], path: &Path) -> Run {
    let start = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_ogcert"))
        .args(words)
        .arg(path)
        .output()
        .unwrap();
    Run {
        succeeded: output.status.success(),
        seconds: start.elapsed().as_secs_f64(),
        out: String::from_utf8(output.stdout).unwrap(),
    }
}

impl Inferred {
    fn add(&mut self, program: &Path) -> Run {
        let run = ogcert(&["infer"], program);
        if run.succeeded {
            self.count += 1;
            std::fs::write(self.folder.path().join(name(program) + ".og"), &run.out).unwrap();
        }
        run
    }
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

fn papers(inferred: &mut Inferred) {
    println!(
        "| Program | Atoms written | Atoms inferred | Ratio | `infer` |\n|---|--:|--:|--:|--:|"
    );
    for bare in corpus::files("tests/outlines/bare", "og") {
        let (run, written) = (inferred.add(&bare), atoms(&read(&corpus::example(&bare))));
        let found = match run.succeeded {
            true => format!(
                "{} | {:.2}",
                atoms(&run.out),
                atoms(&run.out) as f64 / written as f64
            ),
            false => "not found | ".into(),
        };
        println!(
            "| {} | {written} | {found} | {:.2} s |",
            name(&bare),
            run.seconds
        );
    }
}

fn litmus(inferred: &mut Inferred) {
    let tests: Vec<PathBuf> = corpus::forbidden_outcomes();
    let runs: Vec<Run> = tests.iter().map(|test| inferred.add(test)).collect();
    let found = || runs.iter().filter(|run| run.succeeded);
    println!(
        "\nOutlines for {} of the {} `Never` tests, in {:.1} s; the slowest took {:.1} s and the largest has {} atoms.\n",
        found().count(),
        tests.len(),
        runs.iter().map(|run| run.seconds).sum::<f64>(),
        runs.iter().map(|run| run.seconds).fold(0.0, f64::max),
        found().map(|run| atoms(&run.out)).max().unwrap_or(0),
    );
}

fn confirmations(proved: &Run, outlines: usize) -> String {
    let document: serde_json::Value = serde_json::from_str(&proved.out).unwrap();
    let entries = document["outlines"].as_array().unwrap().iter();
    let confirmed = entries
        .filter(|entry| entry["isabelle"] == "confirmed")
        .count();
    format!(
        "Isabelle confirmed {confirmed} of the {outlines} inferred outlines in {:.0} s.",
        proved.seconds
    )
}

fn studies(with_isabelle: bool) {
    println!(
        "| Case study | Obligations | Lines of program | Lines of proof | `check` | `prove` | Inferred | `infer` |"
    );
    println!("|---|--:|--:|--:|--:|--:|---|--:|");
    for bare in corpus::files("tests/infer/programs", "og") {
        let example = corpus::example(&bare);
        let checked = ogcert(&["check", "--json"], &example);
        let document: serde_json::Value = serde_json::from_str(&checked.out).unwrap();
        let obligations = document["outlines"][0]["obligations"]
            .as_array()
            .unwrap()
            .len();
        let proved = match with_isabelle.then(|| ogcert(&["prove", "--no-cache"], &example)) {
            Some(run) if run.succeeded => format!("{:.0} s", run.seconds),
            Some(_) => "failed".into(),
            None => "not run".into(),
        };
        let run = ogcert(&["infer"], &bare);
        let found = if run.succeeded {
            format!("yes, {} atoms", atoms(&run.out))
        } else {
            "no".into()
        };
        println!(
            "| {} | {obligations} | {} | {} | {:.2} s | {proved} | {found} | {:.1} s |",
            name(&bare),
            lines(&bare),
            lines(&example) - lines(&bare),
            checked.seconds,
            run.seconds,
        );
    }
}

/// The lines that are neither blank nor comments.
fn lines(path: &Path) -> usize {
    read(path)
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .count()
}
