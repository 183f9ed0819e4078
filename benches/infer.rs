//! Inference on the paper's programs, the case studies and the litmus tests.
//!
//! It prints the Markdown tables of `docs/inference.md` and `docs/case-studies.md`, from single runs.

use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::Command;
use test_support::benchmark::{Benchmark, Contender, Measurement, Options};
use test_support::corpus::{self, count_atoms};
use test_support::crosscheck::obligation_verdicts;
use test_support::{file_stem, project_files, project_path, read_text};

#[derive(Parser)]
struct Args {
    /// Have Isabelle confirm every inferred outline too
    #[arg(long)]
    prove: bool,
    /// A binary of ogcert whose time on Peterson is the unit for the programs of two to four threads
    #[arg(long, value_name = "PATH")]
    yardstick: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

fn main() {
    let Args {
        prove,
        yardstick,
        options,
    } = Args::parse();
    let mut benchmark = Benchmark::new(env!("CARGO_BIN_EXE_ogcert"), options);
    print_papers_programs(&mut benchmark);
    print_litmus_tests(&mut benchmark);
    print_unseen_programs(&mut benchmark, yardstick.as_deref());
    print_case_studies(&mut benchmark);
    print_algorithms(&mut benchmark);
    if prove {
        benchmark.build_isabelle_libraries();
        print_confirmations(&mut benchmark);
    }
    benchmark.print_against_baseline();
}

/// One run of a command on a file of the repository.
fn time_on_file(benchmark: &mut Benchmark, label: &str, command: &str, file: &Path) -> Measurement {
    let relative = file.strip_prefix(project_path("")).unwrap();
    benchmark.time_ogcert(1, label, format!("{command} @/{}", relative.display()))
}

/// What came of one run of `infer`.
struct Inferred {
    seconds: f64,
    /// The size of the outline, if one was found.
    atoms: Option<usize>,
}

/// Times inference, and keeps an outline that it finds in the scratch folder `inferred`.
fn time_inference(benchmark: &mut Benchmark, label: &str, program: &Path) -> Inferred {
    let Measurement {
        wall_seconds,
        finished,
        ..
    } = time_on_file(benchmark, label, "infer", program);
    if finished.succeeded() {
        let folder = file_stem(program.parent().unwrap());
        let file = format!("inferred/{folder}_{}.og", file_stem(program));
        benchmark.scratch.write(file, &finished.stdout);
    }
    Inferred {
        seconds: wall_seconds,
        atoms: finished.succeeded().then(|| count_atoms(&finished.stdout)),
    }
}

fn print_papers_programs(benchmark: &mut Benchmark) {
    println!("| Program | Atoms written | Atoms inferred | Ratio | `infer` |");
    println!("|---|--:|--:|--:|--:|");
    for program in corpus::papers_programs() {
        let name = file_stem(&program);
        let Inferred { seconds, atoms } =
            time_inference(benchmark, &format!("`infer` {name}"), &program);
        let written = count_atoms(&read_text(corpus::written_outline(&program)));
        let found = match atoms {
            Some(atoms) => format!("{atoms} | {:.2}", atoms as f64 / written as f64),
            None => "not found | ".into(),
        };
        println!("| {name} | {written} | {found} | {seconds:.2} s |");
    }
}

fn print_litmus_tests(benchmark: &mut Benchmark) {
    let runs: Vec<Inferred> = corpus::never_litmus_tests()
        .iter()
        .map(|test| time_inference(benchmark, "`infer`, the `Never` tests", test))
        .collect();
    let sizes = || runs.iter().filter_map(|run| run.atoms);
    let times = || runs.iter().map(|run| run.seconds);
    println!(
        "\nOutlines for {} of the {} `Never` tests, in {:.1} s; the slowest took {:.1} s and the largest has {} atoms.\n",
        sizes().count(),
        runs.len(),
        times().sum::<f64>(),
        times().fold(0.0, f64::max),
        sizes().max().unwrap_or(0),
    );
}

/// The target is three times what the yardstick takes on Peterson.
fn print_unseen_programs(benchmark: &mut Benchmark, yardstick: Option<&Path>) {
    println!("| Programs | Inferred | Median | Slowest | Slowest, in Petersons |");
    println!("|---|--:|--:|--:|--:|");
    let mut each = Vec::new();
    for folder in [
        "unseen/tuned",
        "unseen/held_out",
        "larger/tuned",
        "larger/held_out",
        "hard",
    ] {
        // The machine's speed drifts, so the unit is taken anew for each row.
        let unit = yardstick.map_or(f64::NAN, |binary| time_on_peterson(benchmark, binary));
        let mut runs = Vec::new();
        for program in project_files(&format!("tests/infer/{folder}"), "og") {
            let run = time_inference(benchmark, &format!("`infer`, {folder}"), &program);
            let atoms = run
                .atoms
                .map_or("no outline".into(), |atoms| format!("{atoms} atoms"));
            each.push(format!(
                "- {folder}/{}: {atoms}, {:.1} s",
                file_stem(&program),
                run.seconds
            ));
            runs.push(run);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let found = runs.iter().filter(|run| run.atoms.is_some()).count();
        let [median, slowest] = [runs.len() / 2, runs.len() - 1].map(|at| runs[at].seconds);
        println!(
            "| `{folder}` | {found} of {} | {median:.1} s | {slowest:.1} s | {:.2} |",
            runs.len(),
            slowest / unit
        );
    }
    println!("\n{}\n", each.join("\n"));
}

fn time_on_peterson(benchmark: &mut Benchmark, binary: &Path) -> f64 {
    let mut command = Command::new(binary);
    command
        .arg("infer")
        .arg(project_path("tests/outlines/bare/peterson.og"));
    benchmark.take_turns(1, vec![("", Contender::Peer(command))])[0].wall_seconds
}

/// Has Isabelle check the outlines that have been inferred so far.
fn print_confirmations(benchmark: &mut Benchmark) {
    let command_line = "prove --no-cache --json inferred".into();
    let proved = benchmark.time_ogcert(1, "`prove`, the inferred outlines", command_line);
    let answers = proved.finished.outline_fields("isabelle");
    println!(
        "Isabelle confirmed {} of the {} inferred outlines in {:.0} s.\n",
        answers
            .iter()
            .filter(|answer| *answer == "confirmed")
            .count(),
        answers.len(),
        proved.wall_seconds
    );
}

fn print_case_studies(benchmark: &mut Benchmark) {
    println!(
        "| Case study | Obligations | Lines of program | Lines of proof | `check` | Inferred | `infer` |"
    );
    println!("|---|--:|--:|--:|--:|---|--:|");
    let stride = if benchmark.is_quick { 2 } else { 1 };
    for program in corpus::case_study_programs().iter().step_by(stride) {
        let (name, outline) = (file_stem(program), corpus::written_outline(program));
        let checked = time_on_file(
            benchmark,
            &format!("`check` {name}"),
            "check --json",
            &outline,
        );

        let Inferred { seconds, atoms } =
            time_inference(benchmark, &format!("`infer` {name}"), program);
        println!(
            "| {name} | {} | {} | {} | {:.2} s | {} | {seconds:.1} s |",
            obligation_verdicts(&checked.finished.outlines()[0]).len(),
            count_code_lines(program),
            count_code_lines(&outline) - count_code_lines(program),
            checked.wall_seconds,
            atoms.map_or("no".into(), |atoms| format!("yes, {atoms} atoms")),
        );
    }
}

fn print_algorithms(benchmark: &mut Benchmark) {
    println!(
        "\n| Algorithm | Obligations | `check` | `infer` is given | `infer` |\n|---|--:|--:|---|--:|"
    );
    let stride = if benchmark.is_quick { 4 } else { 1 };
    for algorithm in corpus::algorithms().iter().step_by(stride) {
        let name = algorithm.name();
        let checked = time_on_file(
            benchmark,
            &format!("`check` {name}, any n"),
            "check --json",
            &algorithm.outline,
        );

        let inferred = time_inference(
            benchmark,
            &format!("`infer` {name}, any n"),
            &algorithm.program,
        );
        println!(
            "| {name} | {} | {:.1} s | {} | {} |",
            obligation_verdicts(&checked.finished.outlines()[0]).len(),
            checked.wall_seconds,
            if algorithm.is_bare() {
                "the program"
            } else {
                "ghosts and invariant"
            },
            if inferred.atoms.is_some() {
                format!("{:.0} s", inferred.seconds)
            } else {
                "failed".into()
            },
        );
    }
}

/// The lines that are neither blank nor comments.
fn count_code_lines(file: &Path) -> usize {
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with("//");
    read_text(file).lines().filter(is_code).count()
}
