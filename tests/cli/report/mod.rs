//! `report`: its files.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod in_chromium;

use crate::{new_scratch, scratch_with};
use test_support::assert_contains;

const VALID: &str = "@/examples/message_passing.og";
const INVALID: &str = "@/tests/outlines/invalid/message_passing_relaxed_write.og";
const TRIVIAL: &str = "thread 1 { skip; }";

#[test]
fn the_grid_has_each_obligation_once_with_its_verdict() {
    let (scratch, file) = (
        new_scratch(),
        "@/tests/outlines/invalid/peterson_forgets_covered.og",
    );
    let checked = scratch
        .run(&format!("check {file} --json"))
        .expect_status(1)
        .json();
    scratch
        .run(&format!("report {file} --out out"))
        .expect_status(1);
    let page = scratch.read("out/peterson_forgets_covered.html");
    let obligations = checked["outlines"][0]["obligations"].as_array().unwrap();
    assert_eq!(page.matches("<a id=\"m").count(), obligations.len());
    for (index, obligation) in obligations.iter().enumerate() {
        let [verdict, kind] = ["verdict", "kind"].map(|field| obligation[field].as_str().unwrap());
        assert_contains(
            &page,
            &format!("<a id=\"m{index}\" class=\"{verdict} {kind}\" href=\"#o{index}\""),
        );
        assert_contains(&page, &format!("id=\"o{index}\""));
    }
    assert_contains(&page, "No execution gets here");
    assert!(!page.contains("The program itself breaks"));
}

#[test]
fn a_page_is_in_the_papers_notation_and_the_same_on_every_run() {
    let scratch = new_scratch();
    scratch
        .run(&format!("report {VALID} --out a"))
        .expect_status(0);
    scratch
        .run(&format!("report {VALID} --out b"))
        .expect_status(0);
    let page = scratch.read("a/message_passing.html");
    assert_eq!(page, scratch.read("b/message_passing.html"));
    for part in [
        "⦃ [f = 1]⦇d =₂ 5⦈ ⦄",
        "f :=ᴿ 1;",
        "r1 ←ᴬ f;",
        "} until r1 = 1 inv",
        "<ol class=\"rules\">",
    ] {
        assert_contains(&page, part);
    }
}

#[test]
fn every_file_gets_its_own_page_or_its_error() {
    let scratch = scratch_with("in/a/same.og", TRIVIAL);
    scratch.write("in/b/same.og", TRIVIAL);
    scratch.write("in/index.og", TRIVIAL);
    scratch.write("in/broken.og", "\nthread 1 { x := 1; }");
    scratch.run("report in --out out").expect_status(2);
    assert_eq!(scratch.visible_files("out").len(), 4);
    for part in [
        "\"same.html\"",
        "\"same_2.html\"",
        "\"index_2.html\"",
        "broken.og",
        "line 2: ",
    ] {
        assert_contains(&scratch.read("out/index.html"), part);
    }
}

#[test]
fn somebodys_page_is_not_overwritten() {
    let scratch = scratch_with("out/index.html", "mine");
    scratch
        .run(&format!("report {VALID} --out out"))
        .expect_status(2);
    assert_eq!(scratch.read("out/index.html"), "mine");
    scratch
        .run(&format!("report {VALID} --out out --force"))
        .expect_status(0);
    assert_contains(&scratch.read("out/index.html"), "message_passing.html");
}

#[test]
fn a_failure_is_marked_in_the_outline_and_explained_without_backticks() {
    let scratch = new_scratch();
    scratch
        .run("report @/tests/outlines/invalid @/tests/faults/suggests_not_true.og --out out")
        .expect_status(1);
    for (path, page) in scratch
        .read_folder("out")
        .iter()
        .filter(|(path, _)| path.extension() == Some("html".as_ref()))
    {
        assert!(!page.contains('`'), "{path:?}");
        assert_eq!(
            page.contains(" fails\"><span class=\"tag\"><a class=\"invalid\""),
            !path.ends_with("index.html"),
            "{path:?}"
        );
    }
    assert_contains(
        &scratch.read("out/suggests_not_true.html"),
        "assert <code>false</code> here",
    );
    assert_contains(
        &scratch.read("out/message_passing_relaxed_write.html"),
        "<figcaption>Key: each arrow is a location",
    );
}
