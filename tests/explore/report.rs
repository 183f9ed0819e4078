//! `report`: its files, and its pages in a browser.

use crate::support::{Scratch, assert_has};
use serde_json::Value;

const VALID: &str = "@/examples/message_passing.og";
const INVALID: &str = "@/tests/outlines/invalid/message_passing_relaxed_write.og";
const TRIVIAL: &str = "thread 1 { skip; }";

#[test]
fn the_grid_has_each_obligation_once_with_its_verdict() {
    let (scratch, file) = (
        Scratch::new(),
        "@/tests/outlines/invalid/peterson_forgets_covered.og",
    );
    let checked: Value =
        serde_json::from_str(&scratch.ogcert(&format!("check {file} --json"), 1).out).unwrap();
    scratch.ogcert(&format!("report {file} --out out"), 1);
    let page = scratch.read("out/peterson_forgets_covered.html");
    let obligations = checked["outlines"][0]["obligations"].as_array().unwrap();
    assert_eq!(page.matches("<a id=\"m").count(), obligations.len());
    for (index, obligation) in obligations.iter().enumerate() {
        let [verdict, kind] = ["verdict", "kind"].map(|field| obligation[field].as_str().unwrap());
        assert_has(
            &page,
            &format!("<a id=\"m{index}\" class=\"{verdict} {kind}\" href=\"#o{index}\""),
        );
        assert_has(&page, &format!("id=\"o{index}\""));
    }
    assert_has(&page, "No execution gets here");
    assert!(!page.contains("The program itself breaks"));
}

#[test]
fn a_page_is_in_the_papers_notation_and_the_same_on_every_run() {
    let scratch = Scratch::new();
    scratch.ogcert(&format!("report {VALID} --out a"), 0);
    scratch.ogcert(&format!("report {VALID} --out b"), 0);
    let page = scratch.read("a/message_passing.html");
    assert_eq!(page, scratch.read("b/message_passing.html"));
    for part in [
        "⦃ [f = 1]⦇d =₂ 5⦈ ⦄",
        "f :=ᴿ 1;",
        "r1 ←ᴬ f;",
        "UNTIL r1 = 1 INV",
        "<ol class=\"rules\">",
    ] {
        assert_has(&page, part);
    }
}

#[test]
fn every_file_gets_its_own_page_or_its_error() {
    let scratch = Scratch::with("in/a/same.og", TRIVIAL);
    scratch.write("in/b/same.og", TRIVIAL);
    scratch.write("in/index.og", TRIVIAL);
    scratch.write("in/broken.og", "\nthread 1 { x := 1; }");
    scratch.ogcert("report in --out out", 2);
    assert_eq!(scratch.list("out").len(), 4);
    for part in [
        "\"same.html\"",
        "\"same_2.html\"",
        "\"index_2.html\"",
        "broken.og",
        "line 2: ",
    ] {
        assert_has(&scratch.read("out/index.html"), part);
    }
}

#[test]
fn somebodys_page_is_not_overwritten() {
    let scratch = Scratch::with("out/index.html", "mine");
    scratch.ogcert(&format!("report {VALID} --out out"), 2);
    assert_eq!(scratch.read("out/index.html"), "mine");
    scratch.ogcert(&format!("report {VALID} --out out --force"), 0);
    assert_has(&scratch.read("out/index.html"), "message_passing.html");
}

#[cfg(unix)]
mod in_chromium {
    use super::*;
    use crate::browser::Browser;
    use crate::support::installed;

    const OPEN_PANELS: &str =
        "[...document.querySelectorAll('.detail')].filter(p => p.checkVisibility()).length";

    /// Presses Tab until the focus is on something that `selector` matches.
    fn tab_to(browser: &mut Browser, selector: &str) {
        let is_there = format!("document.activeElement.matches('{selector}')");
        let arrives = |_| {
            browser.tab();
            browser.evaluate(&is_there) == true
        };
        assert!((0..60).any(arrives), "Tab never reaches `{selector}`");
    }

    #[test]
    fn the_keyboard_opens_and_closes_a_proof_and_a_counterexample() {
        if !installed("chromium") {
            return;
        }
        let scratch = Scratch::new();
        scratch.ogcert(&format!("report {INVALID} --out out"), 1);
        let mut browser = Browser::start(&scratch.path("profile"));
        browser.open(&scratch.path("out/message_passing_relaxed_write.html"));
        assert_eq!(
            browser.evaluate("performance.getEntriesByType('resource').length"),
            0
        );
        let tops = "new Set([...document.querySelectorAll('.threads section')].map(s => s.offsetTop)).size";
        assert_eq!(browser.evaluate(tops), 1, "the threads stand side by side");
        for (mark, sign, evidence) in [
            (".valid.local", "✓", ".rules li"),
            (".invalid", "✗", "svg polyline"),
        ] {
            assert_eq!(browser.evaluate(OPEN_PANELS), 0);
            tab_to(&mut browser, &format!(".grid {mark}"));
            assert_eq!(browser.evaluate("document.activeElement.textContent"), sign);
            let id = browser.evaluate("document.activeElement.id");
            browser.enter();
            browser.await_truth(&format!(
                "document.querySelector(':target {evidence}')?.checkVisibility()"
            ));
            assert_eq!(browser.evaluate(OPEN_PANELS), 1);
            let ring = format!("getComputedStyle(document.getElementById({id})).outlineStyle");
            assert_eq!(browser.evaluate(&ring), "solid", "the open mark stands out");
            browser.tab();
            assert_eq!(
                browser.evaluate("document.activeElement.textContent"),
                "Close"
            );
            browser.enter();
            browser.await_truth(&format!("document.activeElement.id == {id}"));
        }
    }

    #[test]
    fn a_files_name_stays_text_and_its_link_works() {
        if !installed("chromium") {
            return;
        }
        let name = "<img src=x> \"é\" & #1?%20";
        let scratch = Scratch::with(&format!("in/{name}.og"), TRIVIAL);
        scratch.ogcert("report in --out out", 0);
        let mut browser = Browser::start(&scratch.path("profile"));
        browser.open(&scratch.path("out/index.html"));
        assert_eq!(
            browser.evaluate("document.links[0].textContent"),
            format!("in/{name}.og")
        );
        tab_to(&mut browser, "a");
        browser.enter();
        browser.await_load();
        assert_has(
            browser
                .evaluate("document.body.innerText")
                .as_str()
                .unwrap(),
            name,
        );
        assert_eq!(browser.evaluate("document.images.length"), 0);
        assert_eq!(
            browser.evaluate("document.querySelectorAll('.grid').length"),
            1
        );
    }
}
