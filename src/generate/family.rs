//! Random outlines with a family and arrays.
//!
//! One starts with the assertions that its commands need, and keeps each random conjunct that leaves it
//! valid. An arbitrary one then gets one more, whatever that does.

use crate::outline::{self, Outline};
use crate::parametric;
use fastrand::Rng;

/// How many conjuncts are drawn for each outline.
const DRAWS: usize = 14;

/// In a pattern, `X` is a location, `V` a value, `T` a thread, `K` an index and `R` a relation.
const COMMANDS: &[&str] = &[
    "X := V; ",
    "X :=^R V; ",
    "a[i] :=^R V; ",
    "r <- X; ",
    "r <-^A X; ",
    "r <-^A a[r]; ",
    "r <- swap(X, V); ",
    "r <- faa(X, 1); ",
    "r <- cas(X, V, V); ",
    "r := V; ",
    "r := r % 2; ",
    "r := (r + i) / 2; ",
];
const GHOST_STEPS: &[&str] = &[
    "",
    "",
    "g[i] := V; ",
    "g[i] := g[i] + 1; total := total + 1; ",
    "b[i] := true; ",
    "if r = V { b[i] := true; total := i; } ",
];
const PLAIN_COMMANDS: &[&str] = &["d[i] := V; ", "r <- d[i]; ", "fence^A; ", "fence^SC; "];
const FORMULAS: &[&str] = &[
    "r[i] R V",
    "g[i] R V",
    "g[K] R total",
    "b[i]",
    "!b[i]",
    "(b[i] -> r[i] R V)",
    "r[i] % 2 R V",
    "[X =_T V]",
    "[a[i] =_i V]",
    "![X ~_T V]",
    "[X ~_T r[i]]",
    "cvd[X, V]",
    "[x = 1](a[K] =_T V)",
    "(forall w on X. val(w) R V)",
    "(forall w on a[i]. val(w) R V || releasing(w))",
];
const INVARIANTS: &[&str] = &[
    "(forall k in 0..n. g[k] R V)",
    "(forall k in 0..n. g[k] <= total)",
    "total = (sum k in 0..n. g[k])",
    "(sum k in 0..n. g[k]) R V",
    "(exists k in 0..n. g[k] R V)",
    "(forall k in 0..n. b[k] -> r[k] R V)",
    "(forall k in 0..n. forall w on a[k]. val(w) R V)",
    "(forall j in 0..n. forall k in 0..n. j != k && b[j] && b[k] -> r[j] != r[k])",
    "(forall w on x. forall k in 0..n. val(w) = k + 1 -> b[k])",
    "(forall w on x. val(w) R V)",
    "(forall w on x. val(w) = 1 -> forall k in 0..val(w). [a[k] ~_0 0] || g[k] R V)",
];

/// The parts of an outline's text.
#[derive(Clone)]
struct Draft {
    head: &'static str,
    command: String,
    /// The command of a single thread beside the family.
    other: Option<String>,
    /// The conjuncts of the invariant, of the assertions round the command, and of `post`.
    conjuncts: [Vec<String>; 4],
}

/// An outline whose `pre` can hold. Unless `is_valid`, it has one conjunct that nothing vouches for.
pub fn with_family(rng: &mut Rng, is_rc11: bool, is_valid: bool) -> String {
    let mut draft = std::iter::repeat_with(|| Draft::new(rng, is_rc11))
        .find(Draft::is_proved)
        .expect("the draws never end");
    for _ in 0..DRAWS {
        draft = Some(draft.with_conjunct(rng))
            .filter(Draft::is_proved)
            .unwrap_or(draft);
    }
    let mut risks =
        std::iter::repeat_with(|| draft.with_conjunct(rng)).take(if is_valid { 0 } else { DRAWS });
    risks
        .find(|risk| risk.load().is_some())
        .as_ref()
        .unwrap_or(&draft)
        .text()
}

impl Draft {
    fn new(rng: &mut Rng, is_rc11: bool) -> Draft {
        let head = match is_rc11 {
            true => "model rc11;\nnonatomic d[n] = 0;\n",
            false => "",
        };
        let commands = if is_rc11 && rng.u8(..3) == 0 {
            PLAIN_COMMANDS
        } else {
            COMMANDS
        };
        let command = draw(rng, commands, true) + &draw(rng, GHOST_STEPS, true);
        let needs = [("a[r]", "0 <= r[i] && r[i] < n"), ("d[i]", "owns(i, d[i])")]
            .into_iter()
            .filter(|(use_, _)| command.contains(use_));
        let before = needs.map(|(_, conjunct)| conjunct.to_owned()).collect();
        let other = (rng.u8(..3) == 0).then(|| {
            draw(
                rng,
                &[
                    "x :=^R V;",
                    "a[0] := V;",
                    "swap(x, V);",
                    "total := total + 1;",
                ],
                false,
            )
        });
        Draft {
            head,
            command,
            other,
            conjuncts: [Vec::new(), before, Vec::new(), Vec::new()],
        }
    }

    fn with_conjunct(&self, rng: &mut Rng) -> Draft {
        let (mut draft, place) = (self.clone(), [0, 0, 1, 1, 2, 2, 2, 3][rng.usize(..8)]);
        let conjunct = if matches!(place, 1 | 2) {
            draw(rng, FORMULAS, true)
        } else {
            draw(rng, INVARIANTS, false)
        };
        // What holds before the command is a likely thing to hold after it.
        let kept = rng
            .choice(&self.conjuncts[1])
            .filter(|_| place == 2 && rng.bool());
        draft.conjuncts[place].push(kept.cloned().unwrap_or(conjunct));
        draft
    }

    /// Beside a single thread 0 the members are numbered from 1.
    fn text(&self) -> String {
        let join = |all: Vec<&str>| {
            if all.is_empty() {
                "true".into()
            } else {
                all.join(" && ")
            }
        };
        let [invariant, before, after, post] = self
            .conjuncts
            .each_ref()
            .map(|all| join(all.iter().map(String::as_str).collect()));
        // With a ghost in `pre`, no claim would be about the program.
        let has_no_ghost = |conjunct: &&str| {
            !["g[", "b[", "total"]
                .iter()
                .any(|ghost| conjunct.contains(ghost))
        };
        let [of_all, of_each] = [0, 1].map(|place| {
            join(
                self.conjuncts[place]
                    .iter()
                    .map(String::as_str)
                    .filter(has_no_ghost)
                    .collect(),
            )
        });
        let (first, other) = self.other.as_ref().map_or((0, String::new()), |command| {
            (1, format!("thread 0 {{ {command} }}\n\n"))
        });
        format!(
            "{}const n;\nshared x = 0, a[n] = 0;\nlocal r;\naux g[n] = 0, b[n] = false, total = 0;\n\n\
             pre {{| {of_all} && (forall i in {first}..n. {of_each}) |}}\ninvariant {{| {invariant} |}}\n\n{other}\
             thread i in {first}..n {{\n  {{| {before} |}}\n  atomic {{ {}r := r; }}\n  {{| {after} |}}\n}}\n\npost {{| {post} |}}\n",
            self.head, self.command
        )
    }

    fn load(&self) -> Option<Outline> {
        let outline = outline::load(&self.text(), "random").ok()?;
        parametric::initial_state(&outline).map(|_| outline)
    }

    fn is_proved(&self) -> bool {
        outline::load(&self.text(), "random").is_ok_and(|outline| parametric::is_proved(&outline))
            && self.load().is_some()
    }
}

/// One of `patterns`, filled in. The number of a member stands only `in_family`.
fn draw(rng: &mut Rng, patterns: &[&str], in_family: bool) -> String {
    let pattern = patterns[rng.usize(..patterns.len())];
    let each = pattern.char_indices().map(|(at, letter)| {
        let (anywhere, own): (&[&str], &[&str]) = match letter {
            _ if pattern[..at].ends_with('^') => return letter.to_string(),
            'X' => (&["x", "x", "a[0]"], &["a[i]", "a[i / 2]"]),
            'V' => (&["0", "0", "1", "1", "2", "n"], &["i", "i + 1"]),
            'T' => (&["0"], &["i", "i", "i"]),
            'K' => (&["0", "n - 1"], &["i", "i"]),
            'R' => (&["=", "!=", "<=", "<=", ">=", ">=", "<"], &[]),
            _ => return letter.to_string(),
        };
        let choices = [anywhere, if in_family { own } else { &[] }].concat();
        choices[rng.usize(..choices.len())].to_owned()
    });
    each.collect()
}
