use crate::diagnostic::Diagnostic;
use crate::outline::load;
use crate::report::diagnostic::render;

const NAMES: &str = "shared x, flag; local r, b: bool; aux g; const n;\n";

fn errors(text: &str) -> Vec<Diagnostic> {
    load(text, "test").expect_err(text)
}

/// Each text has just one error, at the part between `«` and `»`, and it says the given words.
fn check(wrap: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (marked, words) in cases {
        let marked = wrap(marked);
        let text = marked.replace(['«', '»'], "");
        let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let all = errors(&text);
        let shown: String = all.iter().map(|e| render("a.og", &text, e)).collect();
        let span = all[0].span;
        if all.len() != 1 || (span.start..span.end) != place || !shown.contains(words) {
            wrong.push(format!("{marked}\nshould say: {words}\n{shown}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn in_thread(text: &str) -> String {
    format!("{NAMES}thread 1 {{\n{text}\n}}\n")
}

#[test]
fn slips_in_commands() {
    let cases = [
        ("r «=» 1;", "write `:=` here"),
        ("r := «1»\nr := 2;", "missing semicolon"),
        ("r <- «x» {| true |}", "missing semicolon"),
        ("r := 1 «r» := 2;", "expected `;`"),
        ("r := «x» + 1;", "`r <- x;`"),
        ("if «x» = 1 { skip; }", "`r <- x;`"),
        ("r <- «x + 1»;", "reads one location"),
        ("r <- «flga»;", "did you mean `flag`?"),
        ("«x» <- r;", "not a register"),
        ("r <- «g»;", "not a location"),
        ("«b» <- cas(x, 0, 1);", "different types"),
        ("r <- «cas(x, 1)»;", "cas(x, old, new)"),
        ("r <- «xchg»(x, 1);", "`swap`, `faa` or `cas`"),
        ("r := «swap(x, 1)»;", "a command, not a value"),
        ("«r» :=^R 1;", "not a location"),
        ("«n» := 1;", "cannot be assigned"),
        ("x := «true»;", "expected an integer"),
        ("«whlie» b { skip; }", "did you mean `while`?"),
        ("«local» s;", "outside the threads"),
        ("do { skip; } «while» b;", "negate the condition"),
        ("while b «invariant» {| b |} { skip; }", "`inv {| I |}`"),
        ("if «[x =_1 0]» { skip; }", "cannot test a memory assertion"),
        ("atomic { x := 1; «flag := 1;» }", "two memory accesses"),
        (
            "atomic { if b { x := 1; } «r <- x;» }",
            "two memory accesses",
        ),
        (
            "atomic { «{| b |}» skip; }",
            "cannot stand in an atomic block",
        ),
        (
            "await b { «while b { skip; }» }",
            "cannot stand in an atomic block",
        ),
        ("a: skip; «a»: skip;", "stands twice"),
        ("a: «c»: skip;", "two labels"),
        ("x :=R «1»;", "`x :=^R e;`"),
        ("r <-A «x»;", "`r <-^A x;`"),
        ("x :=_1 «1»;", "no subscript"),
        ("r ←«₁» x;", "no subscript"),
        ("x <- «1»;", "use `:=`"),
        ("«r++;»", "`r := r + 1;`"),
        ("«x»[0] := 1;", "an index too many"),
        ("r <- SWAP«[»x, 1];", "`swap(x, e)`"),
        ("if b «then» skip; else skip;", "`if b { … } else { … }`"),
        ("while b «do» { skip; }", "`while b inv"),
        ("r := 1«.»5;", "decimal integer"),
        ("«fence»;", "model rc11"),
        ("«assert» b;", "`{| P |}`"),
        ("«# note»", "comments are"),
        ("«/* note */» skip;", "comments are"),
        ("r := 1 «–» 2;", "U+2013"),
        ("r := r / «r»;", "positive numeral"),
    ];
    check(in_thread, &cases);
}

#[test]
fn slips_in_assertions() {
    let cases = [
        ("{| «x» = 1 |}", "[x =_1 0]"),
        ("{| [x =_«3» 1] |}", "unknown thread 3"),
        ("{| [x =_«b» 1] |}", "thread"),
        ("{| [«r» =_1 1] |}", "expected a location"),
        ("{| x «=»_1 1 |}", "square brackets"),
        ("{| [x = 1] «|}»", "which thread observes"),
        ("{| [0_x 1] «|}»", "[0_x n]_i"),
        ("{| [x =1 «0»] |}", "is a subscript"),
        ("{| b «and» b |}", "`&&`"),
        ("{| not «b» |}", "`!`"),
        ("{| [x =_1 0] «´σ» |}", "leave it out"),
        ("{| «wfs» |}", "always implied"),
        ("{| «cvd»(x, 0) |}", "`cvd[x, v]`"),
        ("{| «|}» skip;", "`{| true |}`"),
        ("{| «r» |}", "expected a boolean"),
        ("{| 0 < r «<» 2 |}", "cannot be chained"),
        ("{| forall w on x. «val(w) * n» = 0 |}", "not linear"),
        ("{| (r = 0 «|}»", "to close this"),
        ("{| r = 0 «}»\nskip;", "expected `|}`"),
        ("«{» r = 0 }\nskip;", "`{| P |}`"),
        ("{| forall w. val(«w») = 0 |}", "forall w on x"),
        ("{| forall w on x. «w» = 1 |}", "val(w)"),
        ("{| last(«x») |}", "expected a write"),
        ("{| forall w on x. «lats»(w) |}", "did you mean `last`?"),
        (
            "{| forall w on x. forall u on flag. «before(w, u)» |}",
            "cannot be compared",
        ),
        (r"{| b «\<in>» b |}", "has no meaning"),
    ];
    check(in_thread, &cases);
}

#[test]
fn a_ghost_never_changes_the_program() {
    let cases = [
        ("r := «g»;", "flows into a register"),
        ("x := «g» + 1;", "flows into a location"),
        ("r <- cas(x, «g», 1);", "flows into a location"),
        ("«g» <-^A x;", "target of a read"),
        ("if «g» = 0 { r := 1; }", "controls an assignment"),
        (
            "if «g» = 0 { skip; } else { if b { x := 1; } }",
            "controls a memory access",
        ),
        (
            "atomic { if «g» = 0 { g <- swap(x, 1); } }",
            "controls a memory access",
        ),
        ("if «g» = 0 { await b; }", "controls an `await`"),
        ("if «g» = 0 { while b { g := 1; } }", "controls a loop"),
        ("await «g» = 0 { g := 1; }", "can block"),
        ("while «g» = 0 { g := 1; }", "condition of a loop"),
        ("do { skip; } until «g» = 0", "condition of a loop"),
    ];
    check(in_thread, &cases);
    let hidden = [(
        "define h = g + 1; thread 1 { r := «h»; }",
        "the ghost `g` flows",
    )];
    check(|text| format!("{NAMES}{text}"), &hidden);
    check(|text| format!("model sc; {}", in_thread(text)), &cases[..3]);
}

#[test]
fn slips_in_declarations() {
    let cases = [
        ("local «x»;", "declared twice"),
        ("local s «:=» 1;", "with `=`"),
        ("local s: «nat»;", "`int` and `bool`"),
        ("local «true»;", "reserved"),
        ("local s = «r»;", "initial value"),
        ("shared «y»: bool;", "holds integers"),
        ("const k = «1»;", "arbitrary value"),
        ("«shard» y;", "did you mean `shared`?"),
        ("model «tso»;", "unknown model"),
        ("model sc; post {| «[x =_1 0]» |}", "write it plainly"),
        ("pre {| b |} pre «{| b |}»", "given twice"),
        ("thread «1» {}", "two threads 1"),
        ("thread «{» skip; }", "thread's number"),
        (
            "thread 2 { r := 1; } thread 3 { x := «r»; }",
            "used by two threads",
        ),
        (
            "thread 2 { b := true; } thread 3 { await «b»; }",
            "used by two threads",
        ),
        ("thread 2 { skip;\n«thread» 3 {}", "to close this"),
        ("define a = c; define c = «a»;", "defined by itself"),
        ("define a(v) = v = «q»;", "unknown name"),
        ("define a = 1 + «true»;", "expected an integer"),
        ("define a(v) = true; post {| a(«q») |}", "unknown name"),
        (
            "define a(v) = v; post {| «a(b, b)» |}",
            "takes 1 argument, not 2",
        ),
        (
            "define a(v) = «v» && b; post {| a(1) |}",
            "in this use of `a`",
        ),
        (
            "exclusive «sc1», cs2; thread 2 { cs2: }",
            "did you mean `cs1`?",
        ),
        (
            "exclusive cs1, cs2; thread 2 { if «{» cs2: } }",
            "expected an expression",
        ),
        ("local s «t»; post {| s = t |}", "expected `;`"),
        ("«exclusive cs1;»", "excludes nothing"),
        ("«(*» open", "never ends"),
    ];
    check(|text| format!("{NAMES}thread 1 {{ cs1: }}\n{text}"), &cases);
}

#[test]
fn one_run_reports_several_errors_in_order() {
    let lines = |text: &str| -> Vec<usize> {
        let text = in_thread(text);
        errors(&text).iter().map(|e| e.span.line(&text)).collect()
    };
    assert_eq!(
        lines("r = 1;\n{| r + |}\nif b { r := ; }\nr := 1\nskip;"),
        [3, 4, 5, 6]
    );
    assert_eq!(lines("r := x;\n{| p && q |}\nr := g;"), [3, 4, 4, 5]);
    assert_eq!(
        lines("{| [x =_3 0] |}\nx = 1\nr := x + 1;\nr := ;\nr <- flga;"),
        [3, 4, 4, 5, 6, 7]
    );
}

#[test]
fn an_error_quotes_its_line_and_says_what_to_try() {
    let text = "shared flag;\nthread 1 { ⦃ [flga =₁ 0] ⦄ }";
    let shown = anstream::adapter::strip_str(&render("a.og", text, &errors(text)[0])).to_string();
    let expected = "\
error: unknown name `flga`
 --> a.og:2:15
  |
2 | thread 1 { ⦃ [flga =₁ 0] ⦄ }
  |               ^^^^
  |
  = help: did you mean `flag`?
";
    assert_eq!(shown, expected);
}
