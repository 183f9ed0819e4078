//! `ogcert run` against herd7, as whole processes on the same litmus tests.
//!
//! It prints a Markdown table of `docs/performance.md`. Without herd7 its columns are `NaN`.

use clap::Parser;
use std::path::PathBuf;
use std::process::Command;
use test_support::benchmark::{Benchmark, Contender, Options};
use test_support::{Tool, herd7, project_files, read_text};

const ROUNDS: usize = 5;

#[derive(Parser)]
struct Args {
    #[command(flatten)]
    options: Options,
    /// Also time the tests in this folder and below it
    #[arg(long, value_name = "FOLDER")]
    corpus: Option<PathBuf>,
}

/// Tests that grow with one number. herd7 needs of the order of a minute for the last size.
struct Family {
    name: &'static str,
    threads: fn(usize) -> Vec<Vec<Access>>,
    sizes: &'static [usize],
    /// Otherwise loads acquire, stores release and updates do both.
    is_seq_cst: bool,
}

/// An access to the location with the given number.
enum Access {
    Load { location: usize },
    Store { location: usize, value: usize },
    Increment { location: usize },
}

const FAMILIES: [Family; 5] = [
    Family {
        name: "Load buffering in a ring of N threads",
        threads: |n| {
            (0..n)
                .map(|t| {
                    vec![
                        Access::Load { location: t },
                        Access::Store {
                            location: (t + 1) % n,
                            value: 1,
                        },
                    ]
                })
                .collect()
        },
        sizes: &[4, 8, 11, 14],
        is_seq_cst: false,
    },
    Family {
        name: "N writes to one location by two threads, and two reads",
        threads: |n| {
            let writer = |first| {
                (first..=n)
                    .step_by(2)
                    .map(|value| Access::Store { location: 0, value })
                    .collect()
            };
            vec![
                writer(1),
                writer(2),
                vec![Access::Load { location: 0 }, Access::Load { location: 0 }],
            ]
        },
        sizes: &[4, 5, 6, 7],
        is_seq_cst: false,
    },
    Family {
        name: "N threads increment one location",
        threads: |n| {
            (0..n)
                .map(|_| vec![Access::Increment { location: 0 }])
                .collect()
        },
        sizes: &[3, 4, 5],
        is_seq_cst: false,
    },
    Family {
        name: "Store buffering in a ring of N threads, `seq_cst`",
        threads: |n| {
            let thread = |t| {
                vec![
                    Access::Store {
                        location: t,
                        value: 1,
                    },
                    Access::Load {
                        location: (t + 1) % n,
                    },
                ]
            };
            (0..n).map(thread).collect()
        },
        sizes: &[4, 8, 11, 13],
        is_seq_cst: true,
    },
    Family {
        name: "Two writers and N readers of both, `seq_cst`",
        threads: |n| {
            let writers = (0..2).map(|location| vec![Access::Store { location, value: 1 }]);
            let reader = |t: usize| {
                [t % 2, 1 - t % 2]
                    .map(|location| Access::Load { location })
                    .into()
            };
            writers.chain((0..n).map(reader)).collect()
        },
        sizes: &[2, 4, 6, 7],
        is_seq_cst: true,
    },
];

fn main() {
    let args = Args::parse();
    let mut benchmark = Benchmark::new(env!("CARGO_BIN_EXE_ogcert"), args.options);
    let has_herd7 = Tool::Herd7.is_available();
    println!("| Tests | N | herd7 | ogcert | Ratio | States | Peak memory (MB) |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let generated = "tests/litmus/generated";
    benchmark.scratch.copy_from_project(generated, "generated");
    let (name, count) = (
        "The generated tests, in one process",
        project_files(generated, "litmus").len(),
    );
    print_row(&mut benchmark, name, count, "generated", has_herd7);
    if let Some(corpus) = &args.corpus {
        let paths = walkdir::WalkDir::new(corpus)
            .into_iter()
            .map(|entry| entry.unwrap().into_path());
        let tests =
            Vec::from_iter(paths.filter(|path| path.extension() == Some("litmus".as_ref())));
        for (index, path) in tests.iter().enumerate() {
            // herd7 passes over a test that has the name of an earlier one.
            let renamed = read_text(path).replacen("C ", &format!("C {index}-"), 1);
            benchmark
                .scratch
                .write(format!("corpus/{index:06}.litmus"), renamed);
        }
        print_row(
            &mut benchmark,
            "The corpus, in one process",
            tests.len(),
            "corpus",
            has_herd7,
        );
        print_cost_of_reading(&mut benchmark, tests.len(), has_herd7);
    }
    for family in &FAMILIES {
        for size in family.sizes {
            let text = litmus_text(&(family.threads)(*size), family.is_seq_cst);
            benchmark.scratch.write("family/test.litmus", text);
            let is_too_slow = benchmark.is_quick && Some(size) == family.sizes.last();
            print_row(
                &mut benchmark,
                family.name,
                *size,
                "family",
                has_herd7 && !is_too_slow,
            );
        }
    }
    benchmark.print_against_baseline();
}

/// Times both tools on the tests in a scratch folder, and checks that they agree.
fn print_row(benchmark: &mut Benchmark, name: &str, size: usize, folder: &str, with_herd7: bool) {
    let mut contenders = vec![(name, Contender::Ogcert(format!("run {folder}")))];
    if with_herd7 {
        let command = on_tests(herd7::command(&benchmark.scratch), benchmark, folder);
        contenders.push(("herd7", Contender::SlowPeer(command)));
    }
    let medians = benchmark.take_turns(ROUNDS, contenders);
    let our_log = medians[0].finished.clone().expect_status(0).stdout;
    let ours = medians[0].cpu_seconds;
    let theirs = medians.get(1).map_or(f64::NAN, |theirs| {
        let their_log = &theirs.finished.stdout;
        let agree = herd7::comparable_results(&our_log) == herd7::comparable_results(their_log);
        assert!(agree, "{name}, {size}: the tools disagree");
        theirs.cpu_seconds
    });
    let runs = benchmark
        .scratch
        .run(&format!("run --json {folder}"))
        .runs();
    let states: u64 = runs.iter().map(|run| run["states"].as_u64().unwrap()).sum();
    let (ratio, megabytes) = (theirs / ours, medians[0].peak_megabytes);
    println!(
        "| {name} | {size} | {theirs:.3} s | {ours:.4} s | {ratio:.0}× | {states} | {megabytes:.0} |"
    );
}

/// The row for `cat` on the corpus, which no tool that reads its files can beat by much.
fn print_cost_of_reading(benchmark: &mut Benchmark, size: usize, with_herd7: bool) {
    let commands = [Command::new("cat")]
        .into_iter()
        .chain(with_herd7.then(|| herd7::command(&benchmark.scratch)));
    let contenders = commands.map(|command| {
        (
            "",
            Contender::SlowPeer(on_tests(command, benchmark, "corpus")),
        )
    });
    let medians = benchmark.take_turns(ROUNDS, contenders.collect());
    let (cat, theirs) = (
        medians[0].cpu_seconds,
        medians.get(1).map_or(f64::NAN, |herd7| herd7.cpu_seconds),
    );
    println!(
        "| The corpus, with `cat` in place of ogcert | {size} | {theirs:.3} s | {cat:.4} s | {:.0}× | | |",
        theirs / cat
    );
}

/// `command` with each test in a scratch folder for an argument.
fn on_tests(mut command: Command, benchmark: &Benchmark, folder: &str) -> Command {
    let mut files = benchmark.scratch.visible_files(folder);
    files.retain(|file| file.extension() == Some("litmus".as_ref()));
    command.args(files).current_dir(benchmark.scratch.path(""));
    command
}

/// A test that shows every register, so that no outcome can be merged with another.
fn litmus_text(threads: &[Vec<Access>], is_seq_cst: bool) -> String {
    let [acquire, release, both] = match is_seq_cst {
        true => ["seq_cst"; 3],
        false => ["acquire", "release", "acq_rel"],
    };
    let (mut text, mut shown) = (String::from("C family\n{}\n"), vec!["x0=0".to_owned()]);
    for (t, accesses) in threads.iter().enumerate() {
        let (mut parameters, mut body) = (std::collections::BTreeSet::new(), String::new());
        for (r, access) in accesses.iter().enumerate() {
            let (x, call) = match access {
                Access::Load { location: x } => {
                    (x, format!("load_explicit(x{x}, memory_order_{acquire})"))
                }
                Access::Store { location: x, value } => (
                    x,
                    format!("store_explicit(x{x}, {value}, memory_order_{release})"),
                ),
                Access::Increment { location: x } => (
                    x,
                    format!("fetch_add_explicit(x{x}, 1, memory_order_{both})"),
                ),
            };
            parameters.insert(format!("atomic_int* x{x}"));
            if !matches!(access, Access::Store { .. }) {
                body += &format!("int r{r} = ");
                shown.push(format!("{t}:r{r}=0"));
            }
            body += &format!("atomic_{call};\n");
        }
        text += &format!(
            "P{t} ({}) {{\n{body}}}\n",
            Vec::from_iter(parameters).join(", ")
        );
    }
    text + &format!("exists ({})\n", shown.join(" /\\ "))
}
