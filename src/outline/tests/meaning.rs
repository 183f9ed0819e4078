use super::{loaded, obligations, shape};

const NAMES: &str = "shared x, y; local r, s, b: bool, c: bool; aux g; const n;";

/// A formula as it is shown after loading.
fn formula(declarations: &str, text: &str) -> String {
    let text = format!("{NAMES} {declarations} thread 1 {{}} thread 2 {{}} post {{| {text} |}}");
    let outline = loaded(&text);
    outline.show(&outline.post.formula)
}

/// The body of a thread as it is printed after loading, on one line.
fn body(model: &str, text: &str) -> String {
    let printed = loaded(&format!("model {model}; {NAMES} thread 1 {{ {text} }}")).print();
    let words: Vec<_> = printed
        .split_once("thread 1 {")
        .unwrap()
        .1
        .split_whitespace()
        .collect();
    words[..words.len() - 1].join(" ")
}

#[test]
fn operators_bind_as_documented() {
    for (bare, bracketed) in [
        ("b -> c -> b", "b -> (c -> b)"),
        ("b <-> c -> b", "b <-> (c -> b)"),
        ("b || c -> b && c", "(b || c) -> (b && c)"),
        ("b || c && b", "b || (c && b)"),
        ("!b && c", "(!b) && c"),
        ("!r = 1", "!(r = 1)"),
        ("r - s - 1 < 2 * r + 1", "((r - s) - 1) < ((2 * r) + 1)"),
        ("-r + 1 = 0", "(-r) + 1 = 0"),
        ("r<-s", "r < (-s)"),
        ("r = -(-(2))", "r = 2"),
        ("b = c", "b <-> c"),
        ("b != !c", "!(b <-> !c)"),
        (
            "b && forall w on x. c -> b",
            "b && (forall w on x. (c -> b))",
        ),
    ] {
        assert_eq!(formula("", bare), formula("", bracketed), "{bare}");
    }
    for kept in [
        "(b -> c) -> b",
        "(b || c) && b",
        "r - (s - 1) = -(-r)",
        "(!b) <-> c",
    ] {
        assert_eq!(formula("", kept), kept.replace("(!b)", "!b"));
    }
}

#[test]
fn every_spelling_gives_the_same_formula() {
    for spellings in [
        &["b && c", r"b /\ c", "b ∧ c", r"b \<and> c", "b & c"][..],
        &["b || c", r"b \/ c", "b ∨ c", r"b \<or> c"],
        &[
            "!b -> true",
            "¬b ⟶ True",
            r"\<not>\<acute>b \<longrightarrow> True",
            "~b --> true",
        ],
        &[
            "r = 1 <-> r != 2",
            "r == 1 ⟷ r ≠ 2",
            r"´r = 1 \<longleftrightarrow> r \<noteq> 2",
        ],
        &[
            "r <= 1 && r >= -1",
            "r ≤ 1 ∧ r ≥ −1",
            r"r \<le> 1 \<and> r \<ge> -1",
        ],
        &[
            "[x =_1 0]",
            "[x =₁ 0]",
            r"[x =\<^sub>1 0]",
            "[x =⇩1 0]",
            r"[x =\<^bsub>1\<^esub> 0]",
        ],
        &[
            "[x ~_2 -1]",
            "[x ≈₂ -1]",
            r"[x \<approx>\<^sub>2 -1]",
            "[x ≈_2 -1]",
        ],
        &[
            "[x = 1](y =_2 r)",
            "[x = 1]⦇y =₂ r⦈",
            r"[x = 1]\<lparr>y =\<^sub>2 r\<rparr>",
        ],
        &["[r <_x s]", "[r ≺ₓ s]", r"[r \<prec>\<^sub>x s]"],
        &["[r <<_y s]", "[r ≺≺_y s]", r"[r \<prec>\<prec>\<^sub>y s]"],
        &["[0_x 1]_0", "[𝟘ₓ 1]₀", r"[\<zero>\<^sub>x 1]\<^sub>0"],
        &["[0_x 1]_n", "[𝟘ₓ 1]ₙ"],
        &["[1_x 2]", "[𝟙ₓ 2]", r"[\<one>\<^sub>x 2]"],
        &[
            "[x enc_2 r]",
            "[x enc₂ r]",
            r"[x enc\<^sub>2 r]",
            "[en x r]_2",
            "[en x r]₂",
        ],
        &[
            "forall w on x. last(w)",
            "∀w on x. last(w)",
            r"\<forall> w on x. last(w)",
        ],
        &["r12 = 0", "r₁₂ = 0", r"r\<^sub>1\<^sub>2 = 0"],
    ] {
        for spelling in spellings {
            assert_eq!(formula("local r12;", spelling), spellings[0]);
        }
    }
}

#[test]
fn every_spelling_gives_the_same_commands() {
    let ascii = "{| b |} x :=^R 1; r <-^A x; r <- y;";
    let pasted = r"\<lbrace>b\<rbrace> x :=\<^sup>R 1; r \<leftarrow>\<^sup>A x; r \<leftarrow> y;";
    for text in [
        ascii,
        pasted,
        "⦃b⦄ x :=ᴿ 1; r ←ᴬ x; r ← y;",
        "{|b|}x:=^R1;r<-^Ax;r<-y;",
    ] {
        assert_eq!(body("rc11-rar", text), ascii);
    }
}

#[test]
fn a_parameter_stands_for_a_value_a_location_a_thread_or_a_write() {
    let defines = "define sees(l, t, v) = [l =_t v] && [l enc_t v]; define other(t) = 3 - t;
                   define holds(w, l) = [l =_w 1]; define twice(v) = v + v;";
    for (short, long) in [
        ("sees(y, other(1), r)", "[y =_2 r] && [y enc_2 r]"),
        ("exists u on x. holds(u, y)", "exists u on x. [y =_u 1]"),
        ("2 * twice(twice(r)) = 0", "2 * (r + r + (r + r)) = 0"),
    ] {
        assert_eq!(formula(defines, short), long);
    }
}

#[test]
fn expansion_captures_no_name() {
    let defines = "define above(u) = exists w on x. before(u, w); define mine = r = 0;
                   define all(p) = forall w on y. p; define pick(r) = mine && r;";
    for (short, long) in [
        (
            "forall w on x. above(w)",
            "forall w on x. exists w2 on x. before(w, w2)",
        ),
        ("forall r on x. mine", "forall r2 on x. r = 0"),
        ("pick(b)", "r = 0 && b"),
        (
            "forall w on x. all(exists u on x. before(w, u))",
            "forall w on x. forall w2 on y. exists u on x. before(w, u)",
        ),
    ] {
        assert_eq!(formula(defines, short), long);
    }
}

#[test]
fn implicit_skips_are_spelled_out() {
    for (short, long) in [
        ("{| b |} {| c |}", "{| b |} skip; {| c |}"),
        (
            "{| b |} l: {| c |} r := 1;",
            "{| b |} skip; l: {| c |} r := 1;",
        ),
        (
            "{| b |} do { r := 1; } until b",
            "{| b |} skip; do { r := 1; } until b",
        ),
        ("if b { r := 1; {| c |} }", "if b { r := 1; {| c |} skip; }"),
        ("if b {} else {}", "if b { skip; }"),
        (
            "while b inv {| c |} {}",
            "while b inv {| c |} { {| c |} skip; }",
        ),
        ("l: do { r := 1; } until b", "do { l: r := 1; } until b"),
        ("{| b |}", "{| b |} skip; {| b |}"),
        ("", "skip;"),
    ] {
        assert_eq!(body("rc11-rar", short), long);
    }
}

#[test]
fn a_missing_assertion_is_true_and_before_a_while_it_is_the_invariant() {
    let outline = loaded("local r; thread 1 { r := 0; while r < 2 inv {| r < 3 |} { r := 1; } }");
    let expected = [
        r#"initial [""]  []"#,
        r#"local [""] r := 0; [r < 3]"#,
        r#"local ["r < 3"] r < 2 []"#,
        r#"local ["r < 3"] !(r < 2) []"#,
        r#"local [""] r := 1; [r < 3]"#,
        r#"final [""]  []"#,
    ];
    assert_eq!(obligations(&outline), expected);
}

#[test]
fn under_sc_memory_commands_are_assignments() {
    for (command, assignments) in [
        ("x :=^R y + 1;", "x := y + 1;"),
        ("r <-^A x;", "r := x;"),
        ("g <- x;", "g := x;"),
        ("swap(x, 1);", "x := 1;"),
        ("r <- faa(x, 2);", "atomic { r := x; x := x + 2; }"),
        ("r <- faa(x, r);", "r <- swap(x, x + r);"),
        (
            "r <- cas(x, r, 1);",
            "atomic { if x = r { r := x; x := 1; } else { r := x; } }",
        ),
        (
            "r <- cas(x, 0, r);",
            "atomic { if x = 0 { r <- swap(x, r); } else { r := x; } }",
        ),
        ("atomic { x := 1; y := x; }", "atomic { x := 1; y := x; }"),
    ] {
        assert_eq!(body("sc", command), assignments);
    }
}

#[test]
fn each_branch_of_a_block_may_make_its_own_access() {
    let text = "atomic { if b { x := 1; } else { r <- y; } if g = 0 { g := r; } }";
    assert_eq!(body("rc11-rar", text), text);
}

#[test]
fn exclusive_pairs_the_points_of_different_threads() {
    let outline = loaded(
        "thread 1 { a: skip; b: } thread 2 { a: skip; } thread 3 { c: skip; } exclusive a, b, c, a;",
    );
    let pairs: Vec<_> = outline
        .exclusions
        .iter()
        .map(|e| e.points.map(usize::from))
        .collect();
    assert_eq!(pairs, [[0, 2], [0, 4], [1, 2], [1, 4], [2, 4]]);
}

#[test]
fn only_the_truth_values_are_reserved() {
    let words = "value pre o id fst end last val init x_ _t Main thread post if else while do until \
                 inv skip atomic await swap cas forall exists on cvd en enc only local define int";
    for word in words.split(' ') {
        let text = "outline Main; shared x; local W = 1;
            thread 1 {
              W: {| W = 1 && [W <_x W] && [init x W] && (forall w on x. val(w) = W) |}
              if W = 0 { W := W + 1; }
              W <- x; W <-^A x; W <- swap(x, W);
              do { skip; } until W = W
              W := 0;
              while 0 < W inv {| [0_x W]_W |} { await W > 0; }
            }";
        let plain = shape(&loaded(&text.replace('W', "qq")));
        assert_eq!(
            shape(&loaded(&text.replace('W', word))),
            plain.replace("qq", word)
        );
        let text = "shared W; local r; thread 1 { W := 1; r <- W; {| [W =_1 0] && [W enc_1 0]
                    && [init W 0] && cvd[W, 0] && [W = 0](W =_1 0) && forall w on W. true |} }";
        let plain = shape(&loaded(&text.replace('W', "qq")));
        assert_eq!(
            shape(&loaded(&text.replace('W', word))),
            plain.replace("qq", word)
        );
    }
}
