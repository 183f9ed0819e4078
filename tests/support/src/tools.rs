//! The outside tools that tests use, and what happens when one is missing.

use std::env;
use std::io::Write;

/// The variable that lists, with commas, the tools that must not be missing.
const REQUIRE: &str = "OGCERT_REQUIRE";

/// A program that some tests need, and that `cargo` does not install.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Tool {
    Isabelle,
    Z3,
    Cvc5,
    Herd7,
    Chromium,
    Nvim,
    Pdflatex,
}

impl Tool {
    /// The name of the program, which is also its name in `OGCERT_REQUIRE`.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_on_path(self) -> bool {
        let folders = env::var_os("PATH").unwrap_or_default();
        let file = self.name() + env::consts::EXE_SUFFIX;
        env::split_paths(&folders).any(|folder| folder.join(&file).is_file())
    }

    /// Whether the caller can go on to use the tool. A missing tool is reported as a skipped test,
    /// or fails the test if `OGCERT_REQUIRE` names it.
    #[track_caller]
    pub fn is_available(self) -> bool {
        let is_required = Tool::required().contains(&self);
        if self.is_on_path() {
            return true;
        }
        let reason = format!("`{}` is not on PATH", self.name());
        assert!(!is_required, "{reason}, and {REQUIRE} names it");
        report_skipped(&reason);
        false
    }

    /// The tools in `OGCERT_REQUIRE`. An unknown name is an error, or a typo would require nothing.
    #[track_caller]
    pub fn required() -> Vec<Tool> {
        let all = <Tool as clap::ValueEnum>::value_variants();
        let find = |name: &str| {
            *all.iter()
                .find(|tool| tool.name() == name)
                .unwrap_or_else(|| {
                    let known = Vec::from_iter(all.iter().map(|tool| tool.name())).join(", ");
                    panic!("{REQUIRE} names `{name}`, which is not one of {known}")
                })
        };
        let list = env::var_os(REQUIRE).unwrap_or_default();
        list.to_string_lossy()
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .map(find)
            .collect()
    }
}

/// Says that the running test leaves something out. `.ci/run` collects these lines.
pub fn report_skipped(reason: &str) {
    let thread = std::thread::current();
    let line = format!("SKIPPED {}: {reason}\n", thread.name().unwrap_or_default());
    // The test runner would swallow `eprintln!`, since the test passes.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// The number in an environment variable, or `default` if it is not set.
pub fn number_from_environment(variable: &str, default: u64) -> u64 {
    env::var(variable).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{variable} is `{text}`, not a number"))
    })
}
