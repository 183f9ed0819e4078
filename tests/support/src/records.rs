//! What a released binary answered, kept so that later ones can be held to it.
//!
//! A later binary may add fields to the JSON, and use more or less memory. It may change nothing else.

use crate::{Scratch, project_path, run_to_end};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The folder of the records. It has a file for each outline, with a list of [`Record`]s.
pub const RECORDS: &str = "tests/released/records";
/// A folder that the released `export` wrote. Each file has `.txt` added to its name, so that the
/// tests that read every theory in `tests/` pass it over.
pub const EXPORT: &str = "tests/released/export";
/// The outline that [`EXPORT`] was made from.
pub const EXPORTED_OUTLINE: &str = "@/examples/message_passing.og";

/// The field of `run` that measures the memory used, and says nothing about the program.
const MEMORY_USED: &str = "bytes";

/// One run of `ogcert` in the repository's root.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub arguments: String,
    pub exit_status: i32,
    pub output: Value,
}

impl Record {
    /// Runs the binary of `scratch`. The `arguments` must ask for JSON.
    pub fn capture(scratch: &Scratch, arguments: &str) -> Record {
        let finished = run_to_end(scratch.command(arguments).current_dir(project_path("")));
        Record {
            arguments: arguments.into(),
            exit_status: finished.status.expect("no signal ends ogcert"),
            output: finished.json(),
        }
    }

    /// A line for each thing in this record that `later` does not keep.
    pub fn differences(&self, later: &Record) -> Vec<String> {
        let mut differences = Vec::new();
        if self.exit_status != later.exit_status {
            let (recorded, now) = (self.exit_status, later.exit_status);
            differences.push(format!("the exit status was {recorded}, and is {now}"));
        }
        let recorded = without_invented_starts(&self.output, &later.output);
        compare("", &recorded, &later.output, &mut differences);
        differences
    }
}

/// The release tried several starts for a register that nothing reads, and called the search incomplete.
/// That was a wrong result. Where the search is now complete, its outcomes must be among the recorded ones.
fn without_invented_starts(recorded: &Value, now: &Value) -> Value {
    let mut recorded = recorded.clone();
    let now = &now["runs"][0];
    if let Some(Value::Object(run)) = recorded.pointer_mut("/runs/0")
        && now["complete"] == true
        && now["unset"]
            .as_array()
            .is_some_and(|names| !names.is_empty())
        && run["complete"] == false
    {
        let outcomes = now["outcomes"].as_array().unwrap();
        let kept = run["outcomes"].as_array_mut().unwrap();
        kept.retain(|outcome| outcomes.contains(outcome));
        run.retain(|key, _| !["complete", "starts", "states"].contains(&key.as_str()));
    }
    recorded
}

/// Adds to `differences` what `now` does not keep of `recorded`. Both are at `path` in their documents.
fn compare(path: &str, recorded: &Value, now: &Value, differences: &mut Vec<String>) {
    match (recorded, now) {
        (Value::Object(recorded), Value::Object(now)) => {
            for (key, recorded) in recorded {
                let path = format!("{path}.{key}");
                match now.get(key) {
                    Some(now) if key == MEMORY_USED && recorded.is_u64() && now.is_u64() => {}
                    Some(now) => compare(&path, recorded, now, differences),
                    None => differences.push(format!("{path} is missing")),
                }
            }
        }
        (Value::Array(recorded), Value::Array(now)) if recorded.len() != now.len() => {
            let (recorded, now) = (recorded.len(), now.len());
            differences.push(format!("{path} had {recorded} items, and has {now}"));
        }
        (Value::Array(recorded), Value::Array(now)) => {
            for (index, (recorded, now)) in recorded.iter().zip(now).enumerate() {
                compare(&format!("{path}[{index}]"), recorded, now, differences);
            }
        }
        _ if recorded != now => differences.push(format!("{path} was {recorded}, and is {now}")),
        _ => {}
    }
}
