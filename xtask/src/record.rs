//! `cargo xtask record`: keeps what a released binary answers, for `tests/cli/released.rs`.

use serde_json::Value;
use std::path::{Path, PathBuf};
use test_support::records::{EXPORT, EXPORTED_OUTLINE, RECORDS, Record};
use test_support::{Scratch, project_files, project_path, write_file};

/// `run` is recorded if it ends within this many states, which an unoptimised build is quick on.
const QUICK_RUN_STATES: usize = 20_000;

/// The exit status for an outline that does not load.
const BAD_INPUT: i32 = 2;

/// A value stays on one line if it takes no more characters than this.
const LINE_WIDTH: usize = 160;

/// Record a released binary's answers in tests/released, for later ones to keep
#[derive(clap::Args)]
pub struct Args {
    /// The released ogcert
    #[arg(value_name = "PATH")]
    binary: PathBuf,
}

pub fn run(args: Args) {
    let scratch = Scratch::new(&args.binary);
    let outlines = ["examples", "tests/outlines"].map(|folder| project_files(folder, "og"));
    for outline in outlines.concat() {
        record_outline(&scratch, outline.strip_prefix(project_path("")).unwrap());
    }
    record_export(&scratch);
}

fn record_outline(scratch: &Scratch, outline: &Path) {
    let capture = |command: &str| {
        Record::capture(scratch, &format!("{command} --json {}", outline.display()))
    };
    let checked = capture("check");
    if checked.exit_status == BAD_INPUT {
        // The outline may use language that is newer than the release.
        println!("{}: the release does not read it", outline.display());
        return;
    }
    let mut records = vec![checked];
    let trial = capture(&format!("run --max-states {QUICK_RUN_STATES}"));
    if trial.output["runs"][0]["limit"].is_null() {
        records.push(capture("run"));
    } else {
        println!("{}: `run` is too slow to record", outline.display());
    }
    let file = project_path(RECORDS).join(outline).with_extension("json");
    write_file(&file, format_json(&serde_json::json!(records), "") + "\n");
}

fn record_export(scratch: &Scratch) {
    let export = format!("export {EXPORTED_OUTLINE} --out out");
    scratch.run(&export).expect_status(0);
    let folder = project_path(EXPORT);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).unwrap();
    }
    for (path, text) in scratch.read_folder("out") {
        write_file(&folder.join(format!("{}.txt", path.display())), text);
    }
}

/// JSON in which a small value, such as an obligation or a step of a trace, takes one line.
fn format_json(value: &Value, indent: &str) -> String {
    let compact = value.to_string();
    let inner = format!("{indent} ");
    let (open, items, close): (_, Vec<String>, _) = match value {
        Value::Array(items) if compact.len() > LINE_WIDTH => (
            '[',
            items.iter().map(|item| format_json(item, &inner)).collect(),
            ']',
        ),
        Value::Object(fields) if compact.len() > LINE_WIDTH => {
            let field = |(key, value): (&String, _)| {
                format!(
                    "{}: {}",
                    Value::from(key.as_str()),
                    format_json(value, &inner)
                )
            };
            ('{', fields.iter().map(field).collect(), '}')
        }
        _ => return compact,
    };
    let items = items.join(&format!(",\n{inner}"));
    format!("{open}\n{inner}{items}\n{indent}{close}")
}
