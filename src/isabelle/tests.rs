//! The loader's rules on ghosts are a convenience: without them, Isabelle rejects the certificate.

use super::session::{Cache, Isabelle, Options, Outcome, Runner};
use super::theory::{self, Request};
use crate::decide::{Verdict, decide_all};
use crate::outline::{Role, load};
use test_support::{Tool, lasting_cache};

/// Threads in which `g` influences the program. The last one keeps the rules.
const THREADS: [&str; 9] = [
    "r := g;",
    "x := g;",
    "r <- cas(x, g, 1);",
    "if g = 1 { r := 1; }",
    "atomic { if g = 1 { r := 1; } }",
    "await g = 1;",
    "while g = 1 { r := 1; }",
    "if g = 1 { cs: {| false |} skip; } } thread 2 { cs: skip; } exclusive cs; thread 3 { skip;",
    "if g = 1 { {| false |} g := 1; } r := 1;",
];

#[test]
fn an_outline_that_breaks_the_ghost_rules_does_not_build() {
    if !Tool::Isabelle.is_available() {
        return;
    }
    let isabelle = Isabelle::locate(None).unwrap();
    let runner = Runner::new(isabelle, Cache::at(lasting_cache()), theory::LIBRARY);
    let jobs = THREADS.iter().enumerate().map(|(index, thread)| {
        let text =
            format!("local g = 2, r; shared x; invariant {{| g = 2 |}} thread 1 {{ {thread} }}");
        // The loader takes `g` for a register, and so applies no rule on ghosts to it.
        let mut outline = load(&text, "test").unwrap();
        outline.variables.raw[0].role = Role::Ghost;
        let verdicts = decide_all(&outline, &outline.obligations());
        assert!(verdicts.iter().all(|one| *one == Verdict::Valid), "{text}");
        let request = Request {
            instances: &[],
            outline: &outline,
            verdicts: &verdicts,
            written: &outline,
            leaves_open: false,
            resident: None,
            on_progress: &|_| (),
            name: &format!("Ghost{index}"),
            library: runner.library_session(),
        };
        theory::generate(&request).unwrap().job(None)
    });
    let jobs: Vec<_> = jobs.collect();
    let mut outcomes = runner.certify(&jobs, &Options::default(), &|_| {});
    assert!(matches!(outcomes.pop(), Some(Outcome::Confirmed { .. })));
    for (outcome, job) in outcomes.iter().zip(&jobs) {
        let Outcome::Rejected(errors) = outcome else {
            panic!("{outcome:?}");
        };
        // The outline itself is proved. What fails is the step to the statement.
        let main = job.theories.last().unwrap();
        let erasure = main.text.lines().position(|line| line == "lemma erasure:");
        assert!(errors.iter().all(|error| error.theory == main.name));
        assert!(errors.iter().all(|error| error.line > erasure.unwrap()));
    }
}
