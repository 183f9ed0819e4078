//! `ogcert run` against herd7, as whole processes on the same litmus tests.
//!
//! It prints a Markdown table of `docs/performance.md`. Without herd7 its columns are `NaN`.

use clap::Parser;
use test_support::benchmark::{Benchmark, Contender, Options};
use test_support::{Tool, herd7, project_files};

const ROUNDS: usize = 5;

#[derive(Parser)]
struct Args {
    #[command(flatten)]
    options: Options,
}

/// Tests that grow with one number. herd7 needs of the order of a minute for the last size.
struct Family {
    name: &'static str,
    threads: fn(usize) -> Vec<Vec<Access>>,
    sizes: &'static [usize],
}

/// An access to the location with the given number.
enum Access {
    Load { location: usize },
    Store { location: usize, value: usize },
    Increment { location: usize },
}

const FAMILIES: [Family; 3] = [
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
    },
    Family {
        name: "N threads increment one location",
        threads: |n| {
            (0..n)
                .map(|_| vec![Access::Increment { location: 0 }])
                .collect()
        },
        sizes: &[3, 4, 5],
    },
];

fn main() {
    let mut benchmark = Benchmark::new(env!("CARGO_BIN_EXE_ogcert"), Args::parse().options);
    let has_herd7 = Tool::Herd7.is_available();
    println!("| Tests | N | herd7 | ogcert | Ratio | States | States a second | Bytes a state |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let generated = "tests/litmus/generated";
    benchmark.scratch.copy_from_project(generated, "generated");
    let (name, count) = (
        "The generated tests, in one process",
        project_files(generated, "litmus").len(),
    );
    print_row(&mut benchmark, name, count, "generated", has_herd7);
    for family in &FAMILIES {
        for size in family.sizes {
            let text = litmus_text(&(family.threads)(*size));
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
        let mut files = benchmark.scratch.visible_files(folder);
        files.retain(|file| file.extension() == Some("litmus".as_ref()));
        let mut command = herd7::command(&benchmark.scratch);
        command.args(files);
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
    let total = |field: &str| -> f64 { runs.iter().map(|run| run[field].as_f64().unwrap()).sum() };
    let states = total("states");
    println!(
        "| {name} | {size} | {theirs:.3} s | {ours:.4} s | {:.0}× | {states} | {:.0} | {:.0} |",
        theirs / ours,
        states / ours,
        total("bytes") / states,
    );
}

/// A test that shows every register, so that no outcome can be merged with another.
fn litmus_text(threads: &[Vec<Access>]) -> String {
    let (mut text, mut shown) = (String::from("C family\n{}\n"), vec!["x0=0".to_owned()]);
    for (t, accesses) in threads.iter().enumerate() {
        let (mut parameters, mut body) = (std::collections::BTreeSet::new(), String::new());
        for (r, access) in accesses.iter().enumerate() {
            let (x, call) = match access {
                Access::Load { location: x } => {
                    (x, format!("load_explicit(x{x}, memory_order_acquire)"))
                }
                Access::Store { location: x, value } => (
                    x,
                    format!("store_explicit(x{x}, {value}, memory_order_release)"),
                ),
                Access::Increment { location: x } => (
                    x,
                    format!("fetch_add_explicit(x{x}, 1, memory_order_acq_rel)"),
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
