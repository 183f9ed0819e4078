//! The pages of a report in a browser, used with the keyboard alone.

use super::browser::Browser;
use super::{INVALID, TRIVIAL};
use crate::{new_scratch, scratch_with};
use test_support::{Tool, assert_contains};

const OPEN_PANELS: &str =
    "[...document.querySelectorAll('.detail')].filter(p => p.checkVisibility()).length";

/// Presses Tab until the focus is on something that `selector` matches.
fn tab_to(browser: &mut Browser, selector: &str) {
    let is_there = format!("document.activeElement.matches('{selector}')");
    let arrives = |_| {
        browser.press_tab();
        browser.evaluate(&is_there) == true
    };
    assert!((0..60).any(arrives), "Tab never reaches `{selector}`");
}

#[test]
fn the_keyboard_opens_and_closes_a_proof_and_a_counterexample() {
    if !Tool::Chromium.is_available() {
        return;
    }
    let scratch = new_scratch();
    scratch
        .run(&format!("report {INVALID} --out out"))
        .expect_status(1);
    let mut browser = Browser::start(&scratch.path("profile"));
    browser.open(&scratch.path("out/message_passing_relaxed_write.html"));
    assert_eq!(
        browser.evaluate("performance.getEntriesByType('resource').length"),
        0
    );
    let tops =
        "new Set([...document.querySelectorAll('.threads section')].map(s => s.offsetTop)).size";
    assert_eq!(browser.evaluate(tops), 1, "the threads stand side by side");
    for (mark, sign, evidence) in [
        (".valid.local", "✓", ".rules li"),
        (".invalid", "✗", "svg polyline"),
    ] {
        assert_eq!(browser.evaluate(OPEN_PANELS), 0);
        tab_to(&mut browser, &format!(".grid {mark}"));
        assert_eq!(browser.evaluate("document.activeElement.textContent"), sign);
        let id = browser.evaluate("document.activeElement.id");
        browser.press_enter();
        browser.await_truth(&format!(
            "document.querySelector(':target {evidence}')?.checkVisibility()"
        ));
        assert_eq!(browser.evaluate(OPEN_PANELS), 1);
        let ring = format!("getComputedStyle(document.getElementById({id})).outlineStyle");
        assert_eq!(browser.evaluate(&ring), "solid", "the open mark stands out");
        browser.press_tab();
        assert_eq!(
            browser.evaluate("document.activeElement.textContent"),
            "Close"
        );
        browser.press_enter();
        browser.await_truth(&format!("document.activeElement.id == {id}"));
    }
}

#[test]
fn a_files_name_stays_text_and_its_link_works() {
    if !Tool::Chromium.is_available() {
        return;
    }
    let name = "<img src=x> \"é\" & #1?%20";
    let scratch = scratch_with(&format!("in/{name}.og"), TRIVIAL);
    scratch.run("report in --out out").expect_status(0);
    let mut browser = Browser::start(&scratch.path("profile"));
    browser.open(&scratch.path("out/index.html"));
    assert_eq!(
        browser.evaluate("document.links[0].textContent"),
        format!("in/{name}.og")
    );
    tab_to(&mut browser, "a");
    browser.press_enter();
    browser.await_load();
    assert_contains(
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
