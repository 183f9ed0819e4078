//! `OGCERT_REQUIRE`, which turns a skipped test into a failure.

use crate::new_scratch;
use test_support::{Tool, run_to_end};

/// This fails even if a filter leaves out the tests that use the tool.
#[test]
fn every_required_tool_is_available() {
    assert!(Tool::required().into_iter().all(Tool::is_available));
}

#[test]
fn a_missing_tool_is_skipped_unless_it_is_required() {
    let scratch = new_scratch();
    let run_test_without_tools = |required: &str| {
        let mut tests = scratch.program(std::env::current_exe().unwrap());
        tests.arg("herd7_reads_what_is_exported");
        tests
            .env("PATH", scratch.path("empty"))
            .env_remove("RUST_TEST_NOCAPTURE");
        run_to_end(tests.env("OGCERT_REQUIRE", required))
    };
    run_test_without_tools("z3")
        .expect_status(0)
        .expect_stderr("herd7_reads_what_is_exported: `herd7` is not on PATH");
    run_test_without_tools("z3,herd7")
        .expect_status(101)
        .expect_stdout("`herd7` is not on PATH, and OGCERT_REQUIRE names it");
    run_test_without_tools("herd")
        .expect_status(101)
        .expect_stdout("OGCERT_REQUIRE names `herd`, which is not one of");
}
