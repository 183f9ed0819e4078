//! How `prove` copes with what Isabelle might do, played by a shell script.

use crate::{SMALL_OUTLINE, new_scratch};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use test_support::{Finished, Scratch, run_to_end, wait_until};

/// Answers the quick tools, "builds" the library, and defines what a test's own lines can use.
const PRELUDE: &str = r#"
echo "$*" >> calls
case "$1 $2" in
  version*) cat version; exit ;;
  getenv*) echo "$PWD/heaps"; exit ;;
  "build -b")
    for last; do :; done
    mkdir building || echo twice > overlap
    sleep 0.2; while [ -f slow ]; do sleep 0.05; done
    touch "heaps/ml/$last"; rmdir building; exit ;;
  server*) echo 'no room for a server'; exit 2 ;;
esac
while [ "$1" != -D ]; do shift; done
dir=$2
session=$(sed -n 's/^session "\([^"]*\)".*/\1/p' "$dir/ROOT" | head -n 1)
touch "heaps/ml/log/$session.db"
echo "$session: theory $session.A"
has() { [ -f "$dir/$1.thy" ]; }
certify() {
  has "$1" && sed -n '/^certified/,/^end/p' "$dir/$1.thy" | tr -s ' ' '\n' |
    grep -v -x -e certified -e end -e '' > "$OGCERT_EVIDENCE/$1.certified"
  return 0
}
reject() {
  echo '*** Failed to finish proof'
  echo "*** At command \"by\" (line 1 of \"$dir/$1.thy\")"
}
hang() {
  trap '' TERM INT
  $(command -v setsid) sleep 600 &
  echo $$ $! > pids.new; mv pids.new pids
  wait
}
"#;

/// The outlines `A`, `B` and `C` in the folder `in`, and an Isabelle whose build runs `body`.
fn scratch_with_fake_isabelle(body: &str) -> Scratch {
    let scratch = new_scratch();
    for name in ["A", "B", "C"] {
        scratch.write(format!("in/{name}.og"), SMALL_OUTLINE);
    }
    scratch.write("version", "Isabelle2025-2");
    std::fs::create_dir_all(scratch.path("heaps/ml/log")).unwrap();
    scratch.write_script("fake", &format!("{PRELUDE}{body}"));
    scratch
}

const CERTIFY_ALL: &str = "certify A; certify B; certify C";
const PROVE: &str = "prove in --json --isabelle fake";

/// How often the fake Isabelle was run with arguments that begin with `start`.
fn count_calls(scratch: &Scratch, start: &str) -> usize {
    scratch
        .read("calls")
        .lines()
        .filter(|call| call.starts_with(start))
        .count()
}

fn start_prove(scratch: &Scratch) -> Child {
    scratch
        .command(PROVE)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn wait_for(child: Child) -> Finished {
    child.wait_with_output().unwrap().into()
}

/// Sends a signal with the shell's `kill`, and says whether the process exists.
fn send_signal(scratch: &Scratch, signal: &str, pid: &str) -> bool {
    run_to_end(
        scratch
            .program("sh")
            .args(["-c", &format!("kill -{signal} {pid}")]),
    )
    .succeeded()
}

#[track_caller]
fn assert_no_process_is_left(scratch: &Scratch) {
    let pids = scratch.read("pids");
    assert!(!pids.is_empty());
    assert_eq!(
        pids.split_whitespace()
            .find(|pid| send_signal(scratch, "0", pid)),
        None
    );
}

#[test]
fn a_folder_costs_one_start_and_leaves_no_logs() {
    let scratch = scratch_with_fake_isabelle(CERTIFY_ALL);
    assert_eq!(
        scratch
            .run(PROVE)
            .expect_status(0)
            .outline_fields("isabelle"),
        ["confirmed"; 3]
    );
    scratch
        .run(&format!("{PROVE} --no-cache -- -j 3"))
        .expect_status(0);
    assert_eq!(
        [
            count_calls(&scratch, "build -b"),
            count_calls(&scratch, "build -v")
        ],
        [1, 2]
    );
    assert!(scratch.read("calls").ends_with(" -j 3\n"));
    assert_eq!(scratch.read_folder("heaps/ml/log"), []);
}

#[test]
fn only_what_changed_is_proved_again() {
    let scratch = scratch_with_fake_isabelle(CERTIFY_ALL);
    let cached = || -> Vec<bool> {
        let outlines = scratch.run(PROVE).expect_status(0).outlines();
        outlines
            .iter()
            .map(|entry| entry["cached"] == true)
            .collect()
    };
    assert_eq!(cached(), [false; 3]);
    assert_eq!(cached(), [true; 3]);
    assert_eq!(count_calls(&scratch, "build -v"), 1);
    scratch.write("in/B.og", SMALL_OUTLINE.replace("x = 0", "x = 0, y"));
    assert_eq!(cached(), [true, false, true]);
    scratch.write("version", "Isabelle2026");
    assert_eq!(cached(), [false; 3]);
    for entry in std::fs::read_dir(scratch.path("cache/confirmed")).unwrap() {
        std::fs::write(entry.unwrap().path(), "").unwrap();
    }
    assert_eq!(cached(), [false; 3]);
}

#[test]
fn success_without_the_right_evidence_confirms_nothing() {
    let scratch =
        scratch_with_fake_isabelle(r#"certify A; echo other > "$OGCERT_EVIDENCE/B.certified""#);
    for _ in 0..2 {
        let run = scratch
            .run(PROVE)
            .expect_status(3)
            .expect_stderr("left no evidence");
        assert_eq!(
            run.outline_fields("isabelle"),
            ["confirmed", "not-run", "not-run"]
        );
    }
}

#[test]
fn a_rejected_outline_spoils_no_other() {
    let scratch = scratch_with_fake_isabelle("certify A; certify B; certify C; reject B; exit 1");
    assert_eq!(
        scratch
            .run(PROVE)
            .expect_status(1)
            .outline_fields("isabelle"),
        ["confirmed", "rejected", "confirmed"]
    );
    scratch
        .run("prove in --isabelle fake")
        .expect_status(1)
        .expect_stdout("Failed to finish proof")
        .expect_stdout("B.og: rejected");
}

#[test]
fn a_crash_is_pinned_on_the_outline_that_causes_it() {
    let scratch = scratch_with_fake_isabelle(&format!(
        "if has B; then echo 'out of memory'; exit 137; fi; {CERTIFY_ALL}"
    ));
    let run = scratch
        .run(PROVE)
        .expect_status(3)
        .expect_stderr("out of memory")
        .expect_stderr("ogcert doctor");
    assert_eq!(
        run.outline_fields("isabelle"),
        ["confirmed", "not-run", "confirmed"]
    );
}

#[test]
fn a_time_out_keeps_the_other_verdicts_and_leaves_no_process() {
    let scratch = scratch_with_fake_isabelle("certify A; certify C; hang");
    let run = scratch
        .run(&format!("{PROVE} --timeout 6"))
        .expect_status(3)
        .expect_stderr("--timeout");
    assert_eq!(
        run.outline_fields("isabelle"),
        ["confirmed", "not-run", "confirmed"]
    );
    assert_no_process_is_left(&scratch);
}

#[test]
fn ctrl_c_leaves_no_process() {
    let scratch = scratch_with_fake_isabelle("hang");
    let child = start_prove(&scratch);
    wait_until(|| scratch.path("pids").exists());
    assert!(send_signal(&scratch, "INT", &child.id().to_string()));
    assert_eq!(
        wait_for(child)
            .expect_status(3)
            .expect_stderr("interrupted")
            .outline_fields("isabelle"),
        ["not-run"; 3]
    );
    assert_no_process_is_left(&scratch);
}

#[test]
#[cfg(target_os = "linux")]
fn the_orphans_of_a_crash_are_ended() {
    let scratch = scratch_with_fake_isabelle("setsid sleep 600 & echo $! >> pids; exit 1");
    scratch.run(PROVE).expect_status(3);
    assert_no_process_is_left(&scratch);
}

#[test]
fn two_runs_at_once_build_the_library_once() {
    let scratch = scratch_with_fake_isabelle(CERTIFY_ALL);
    for child in [start_prove(&scratch), start_prove(&scratch)] {
        assert_eq!(
            wait_for(child).expect_status(0).outline_fields("isabelle"),
            ["confirmed"; 3]
        );
    }
    assert_eq!(count_calls(&scratch, "build -b"), 1);
}

#[test]
fn a_missing_or_broken_isabelle_gives_no_answer() {
    let scratch = scratch_with_fake_isabelle("");
    scratch.write_script("broken", "echo 'no Java here'; exit 2");
    for command in ["prove in", "crosscheck in", "doctor"] {
        scratch
            .run(&format!("{command} --isabelle nowhere"))
            .expect_status(3)
            .expect_stderr("`nowhere`")
            .expect_stderr("help:");
        scratch
            .run(&format!("{command} --isabelle broken"))
            .expect_status(3)
            .expect_stderr("no Java here");
    }
}

#[test]
fn an_invalid_outline_needs_no_isabelle() {
    let run = new_scratch()
        .run("prove @/tests/outlines/invalid/store_buffering.og --json --isabelle nowhere");
    assert_eq!(run.expect_status(1).outline_fields("isabelle"), ["not-run"]);
}

#[test]
fn inference_comes_first_when_asked_and_for_a_litmus_test() {
    let scratch = scratch_with_fake_isabelle(
        r#"for file in "$dir"/*.thy; do certify "$(basename "$file" .thy)"; done"#,
    );
    let bare = "shared x = 0; local r = 0; thread 1 { x := 1; r <- x; } post {| r = 1 |}";
    scratch.write("bare/holds.og", bare);
    scratch.write("bare/wrong.og", bare.replace("r = 1", "r = 2"));
    scratch
        .run("export bare/holds.og --format litmus --out bare")
        .expect_status(0);
    scratch
        .run("prove bare/holds.og --isabelle fake")
        .expect_status(1);
    scratch
        .run("prove bare/holds.litmus --isabelle fake")
        .expect_status(0)
        .expect_stdout("confirmed");
    let run = scratch
        .run("prove --infer bare --json --isabelle fake")
        .expect_status(1)
        .expect_stderr("shortest trace");
    assert_eq!(run.outline_fields("verdict"), ["valid", "valid", "invalid"]);
    assert_eq!(
        run.outline_fields("isabelle"),
        ["confirmed", "confirmed", "not-run"]
    );
}

#[test]
fn isabelle_is_found_in_the_documented_order() {
    let scratch = scratch_with_fake_isabelle("certify Doctor");
    std::fs::create_dir_all(scratch.path("home/bin")).unwrap();
    scratch.write_script("home/bin/isabelle", "exec ./fake \"$@\"");
    let doctor = |arguments: &str, tool: &str, home: &str| {
        let path = format!("{}:/usr/bin:/bin", scratch.path("home/bin").display());
        let variables = [
            ("ISABELLE_TOOL", tool),
            ("ISABELLE_HOME", home),
            ("PATH", &path),
        ];
        run_to_end(scratch.command(arguments).envs(variables))
            .expect_status(0)
            .expect_stdout("Isabelle2025-2")
            .expect_stderr("has not been tested with this version")
            .expect_stdout("confirmed")
    };
    doctor("doctor --isabelle home", "fake", "home").expect_stdout("(from --isabelle)");
    doctor("doctor", "fake", "home").expect_stdout("(from ISABELLE_TOOL)");
    doctor("doctor", "", "home").expect_stdout("(from ISABELLE_HOME)");
    doctor("doctor", "", "").expect_stdout("(from PATH)");
}

#[test]
fn a_run_under_nohup_survives_a_hang_up() {
    let scratch = scratch_with_fake_isabelle(&format!(
        "touch started; while [ ! -f go ]; do sleep 0.05; done; {CERTIFY_ALL}"
    ));
    let mut command = scratch.program("nohup");
    command
        .arg(crate::OGCERT)
        .args(PROVE.split(' '))
        .env("OGCERT_CACHE", scratch.path("cache"));
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    wait_until(|| scratch.path("started").exists());
    assert!(send_signal(&scratch, "HUP", &child.id().to_string()));
    scratch.write("go", "");
    assert_eq!(
        wait_for(child).expect_status(0).outline_fields("isabelle"),
        ["confirmed"; 3]
    );
}

#[test]
fn the_library_is_not_built_beside_the_orphan_of_a_killed_run() {
    let scratch = scratch_with_fake_isabelle(CERTIFY_ALL);
    scratch.write("slow", "");
    let mut first = start_prove(&scratch);
    wait_until(|| scratch.path("building").exists());
    first.kill().and_then(|()| first.wait()).unwrap();
    let mut second = start_prove(&scratch);
    let mut said = String::new();
    let mut errors = BufReader::new(second.stderr.take().unwrap());
    errors.read_line(&mut said).unwrap();
    std::fs::remove_file(scratch.path("slow")).unwrap();
    wait_for(second).expect_status(0);
    assert!(
        said.contains("waiting for another run") && !scratch.path("overlap").exists(),
        "{said}"
    );
}

#[test]
fn a_folder_that_isabelle_cannot_take_is_refused_by_name() {
    let scratch = scratch_with_fake_isabelle(CERTIFY_ALL);
    for (variable, folder) in [("OGCERT_CACHE", "it's"), ("TMPDIR", "a:b")] {
        std::fs::create_dir(scratch.path(folder)).unwrap();
        let run = run_to_end(scratch.command(PROVE).env(variable, scratch.path(folder)));
        run.expect_status(3)
            .expect_stderr(folder)
            .expect_stderr(&format!("set {variable} to another folder"));
    }
}

#[test]
fn results_are_hidden_where_isabelle_has_the_option() {
    let scratch = scratch_with_fake_isabelle(CERTIFY_ALL);
    scratch.write("home/lib/scripts/getsettings", "");
    scratch.write(
        "home/etc/options",
        "option show_results : bool = true for content",
    );
    scratch.write("home/bin/.keep", "");
    scratch.write_script("home/bin/isabelle", "exec ./fake \"$@\"");
    scratch.run("prove in --isabelle home").expect_status(0);
    let calls = scratch.read("calls");
    let builds = calls.lines().filter(|call| call.starts_with("build"));
    assert_eq!(
        builds
            .filter(|call| call.contains("-o show_results=false"))
            .count(),
        2
    );
}

#[test]
fn a_server_that_does_not_start_gives_its_reason_and_no_answer() {
    let scratch = scratch_with_fake_isabelle("");
    scratch.write_script(
        "wrapper",
        &format!("cd '{}'; exec ./fake \"$@\"", scratch.path("").display()),
    );
    let run = scratch
        .run("prove in/A.og --warm --json --isabelle wrapper")
        .expect_status(3)
        .expect_stderr("no room for a server");
    assert_eq!(run.outline_fields("isabelle"), ["not-run"]);
    for action in ["status", "stop"] {
        scratch
            .run(&format!("server {action}"))
            .expect_status(0)
            .expect_stdout("not running");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_last_outline_is_started_again_if_isabelle_is_idle_and_not_if_it_is_slow() {
    let idle = "[ -f started ] || { touch started; sleep 600; }";
    let slow = "sleep 7 & while kill -0 $! 2> /dev/null; do :; done";
    for (body, starts) in [(idle, 2), (slow, 1)] {
        let scratch = scratch_with_fake_isabelle(&format!("{body}; certify A"));
        scratch
            .run("prove in/A.og --isabelle fake --timeout 18")
            .expect_status(0);
        assert_eq!(count_calls(&scratch, "build -v"), starts);
    }
}
