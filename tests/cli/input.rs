//! How files are found and decoded.

use crate::new_scratch;
use test_support::{Scratch, read_text};

const LITMUS: &str = "C MP
// café
{ [x] = 0; }
P0 (atomic_int* x) {
  atomic_store_explicit(x, 1, memory_order_release);
}
P1 (atomic_int* x) {
  int r0 = atomic_load_explicit(x, memory_order_acquire);
}
exists (1:r0=1)
";

const VALID: &str = "thread 1 { skip; }";

/// A text as different editors save it. It must have no character outside Latin-1.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{FEFF}{text}");
    let unbroken = text.replace(' ', "\u{A0}");
    vec![
        ("a byte-order mark", marked.clone().into()),
        (
            "UTF-16LE",
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        ),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE with no mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE with no mark", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", unbroken.chars().map(|c| c as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("non-breaking spaces", unbroken.into()),
        ("no final newline", text.trim_end().into()),
    ]
}

#[test]
fn every_way_to_save_a_file_gives_the_same_outline() {
    let scratch = new_scratch();
    let outline = format!("// café\n{}", read_text("examples/message_passing.og"));
    let theory = read_text("tests/front/files/Message_Passing.thy").replace(r"\<acute>", "´");
    // Between them these have fences, orders, plain locations, a family, arrays and sums.
    let later = ["examples/algorithms/arc.og", "examples/algorithms/rcu.og"].map(|file| {
        format!(
            "// café\n{}",
            read_text(file).replace(|c: char| !c.is_ascii(), "")
        )
    });
    let fenced =
        read_text("theories/examples/Fenced_Message_Passing.thy").replace(r"\<acute>", "´");
    let newer = [("og", &*later[0]), ("og", &later[1]), ("thy", &fenced)];
    for (extension, text) in [("og", &*outline), ("litmus", LITMUS), ("thy", &theory)]
        .into_iter()
        .chain(newer)
    {
        let clean = format!("a.{extension}");
        scratch.write(&clean, text);
        let expected = scratch.run_on("import", &[&clean]);
        assert!(expected.stdout.contains("thread"), "{expected:?}");
        let name = format!("mes épreuves/a.{}", extension.to_uppercase());
        for (how, bytes) in saved_forms(text) {
            scratch.write(&name, bytes);
            assert_eq!(
                scratch.run_on("import", &[&name]),
                expected,
                "{extension}, {how}"
            );
        }
    }
}

#[test]
fn a_file_that_cannot_be_decoded_is_refused_with_the_cause() {
    let scratch = new_scratch();
    for (bytes, cause) in [
        (&b"\xFF\xFE\0\0t\0\0\0"[..], "UTF-32"),
        (b"\xFF\xFEt\0h", "cut short"),
        (b"\x7FELF\x01\x02\x03\x04\0 and so on", "binary"),
        (b"// \xE2\x88\xA7\n// caf\xE9\n", "line 2"),
        ("post {| true âˆ§ true |}".as_bytes(), "saved again"),
        (b"post {| true ? true |}", "lost in saving"),
        (b"", "no thread"),
    ] {
        scratch.write("a.og", bytes);
        let result = scratch.run("check a.og");
        assert_eq!(result.status, Some(2));
        assert!(
            result.stderr.contains(cause) && result.stderr.contains("a.og"),
            "{result:?}"
        );
    }
}

/// The file and verdict of each outline that `check` finds.
fn files_and_verdicts(scratch: &Scratch, paths: &[&str]) -> Vec<String> {
    let document = scratch.run_on("check --json", paths).json();
    let outlines = document["outlines"].as_array().unwrap().iter();
    let each = outlines.map(|one| format!("{} {}", one["file"], one["verdict"]));
    each.map(|line| line.replace('"', "")).collect()
}

#[cfg(unix)]
#[test]
fn a_walk_takes_each_outline_once_and_survives_loops_and_broken_links() {
    use std::os::unix::fs::symlink;
    let scratch = new_scratch();
    for name in [
        "d/b.OG",
        "d/sub/c.og",
        "d/.hidden/e.og",
        "d/f.thy",
        "d/g.txt",
    ] {
        scratch.write(name, VALID);
    }
    symlink("..", scratch.path("d/sub/loop")).unwrap();
    symlink("nowhere", scratch.path("d/a.og")).unwrap();
    symlink("self", scratch.path("d/self")).unwrap();
    symlink("sub", scratch.path("d/twin")).unwrap();
    let expected = ["d/a.og error", "d/b.OG valid", "d/sub/c.og valid"];
    assert_eq!(files_and_verdicts(&scratch, &["d", "d/sub/c.og"]), expected);
    assert_eq!(files_and_verdicts(&scratch, &["d"]), expected);
    symlink("../b.OG", scratch.path("d/sub/again.og")).unwrap();
    assert_eq!(files_and_verdicts(&scratch, &["d"]), expected);
}

#[test]
fn a_missing_file_and_a_folder_without_outlines_are_errors() {
    let scratch = new_scratch();
    scratch.write("empty/notes.txt", "");
    scratch.write("a.og", VALID);
    let expected = ["empty error", "gone.og error", "a.og valid"];
    assert_eq!(
        files_and_verdicts(&scratch, &["empty", "gone.og", "a.og"]),
        expected
    );
}
