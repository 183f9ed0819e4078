//! `check` against z3.

use crate::{FAMILIES, UNDER_RC11, count_obligations};
use test_support::benchmark::{Benchmark, Contender};
use test_support::{Tool, file_stem, project_files};

const CHECK_ROUNDS: usize = 9;

pub fn print_tables(benchmark: &mut Benchmark) {
    print_check_against_z3(benchmark, "examples");
    print_check_against_z3(benchmark, UNDER_RC11);
    print_check_of_families(benchmark);
}

/// Without z3 its columns are `NaN`, and `check` is still timed against the baseline.
fn print_check_against_z3(benchmark: &mut Benchmark, folder: &str) {
    let label = format!("`check {folder}`");
    let rounds = if benchmark.is_quick { 5 } else { CHECK_ROUNDS };
    let has_z3 = Tool::Z3.is_available();
    println!("| Outline | Obligations | `check` (ms) | z3 (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    let print_row = |name: &str, obligations: usize, check: f64, z3: f64| {
        let (check, z3) = (check * 1e3, z3 * 1e3);
        println!(
            "| {name} | {obligations} | {check:.1} | {z3:.1} | {:.3} |",
            check / z3
        );
    };
    let (mut all_obligations, mut all_check, mut all_z3) = (0, 0.0, 0.0);
    let is_direct =
        |file: &std::path::PathBuf| file.parent().is_some_and(|parent| parent.ends_with(folder));
    for example in project_files(folder, "og").into_iter().filter(is_direct) {
        let (scratch, name) = (&benchmark.scratch, file_stem(&example));
        let obligations = count_obligations(scratch, example.to_str().unwrap());
        let check = Contender::Ogcert(format!("check @/{folder}/{name}.og"));
        let mut contenders = vec![(label.as_str(), check)];
        if has_z3 {
            scratch
                .run_on("export --format smtlib --out smt", &[&example])
                .expect_status(0);
            let mut z3 = scratch.program("z3");
            z3.arg(format!("smt/{name}.smt2"));
            contenders.push(("z3", Contender::Peer(z3)));
        }
        let medians = benchmark.take_turns(rounds, contenders);
        let check = medians[0].wall_seconds;
        let z3 = medians.get(1).map_or(f64::NAN, |z3| z3.wall_seconds);
        print_row(name, obligations, check, z3);
        all_obligations += obligations;
        all_check += check;
        all_z3 += z3;
    }
    print_row("all", all_obligations, all_check, all_z3);
    println!();
}

fn print_check_of_families(benchmark: &mut Benchmark) {
    println!("| Outline | Obligations | `check` (ms) |\n|---|--:|--:|");
    for outline in project_files(FAMILIES, "og") {
        let (name, label) = (file_stem(&outline), format!("`check {FAMILIES}`"));
        let check = Contender::Ogcert(format!("check @/{FAMILIES}/{name}.og"));
        let seconds = benchmark.take_turns(CHECK_ROUNDS, vec![(&label, check)])[0].wall_seconds;
        let obligations = count_obligations(&benchmark.scratch, outline.to_str().unwrap());
        println!("| {name} | {obligations} | {:.1} |", seconds * 1e3);
    }
    println!();
}
