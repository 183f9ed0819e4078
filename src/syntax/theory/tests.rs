use crate::outline::tests::{loaded, obligations};
use crate::outline::{Outline, load_theory};

fn theory(text: &str) -> Outline {
    load_theory(text, "test")
        .remove(0)
        .outline
        .unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"))
        .0
}

#[test]
fn the_papers_message_passing_has_the_obligations_of_the_example() {
    let written = theory(include_str!(
        "../../../tests/front/files/Message_Passing.thy"
    ));
    let example = loaded(include_str!("../../../examples/message_passing.og"));
    assert_eq!(obligations(&written), obligations(&example));
}

#[test]
fn every_construct_is_read() {
    let expected = "
        shared x = 0, y; local r1 = -1, value, b_ = false; aux owner, copy; const n, k;
        pre {| [init y k] && k > 0 |}
        invariant {| k > 0 |}
        thread 1 {
          {| (true && 0 <= owner) && !b_ |} r1 <- cas(x, 0, n + 1);
          {| (true && 0 <= owner) && ([x =_1 r1] && ![x ~_2 r1]) && [0_x 1]_0 && [1_y 2]
             && cvd[x, 2 * k] |}
          if r1 = 0 { {| true |} owner := 1; {| true |} copy := owner; } else { {| true |} skip; }
          cs_1: {| owner = 1 |} atomic { swap(y, 2); if r1 != 0 { b_ := true; } }
          {| [x enc_1 1] || [x enc_1 2] || [1 <_x 2] -> [r1 <<_y 2] |}
        }
        thread 2 {
          {| forall w on x. val(w) = 1 && !covered(w) -> releasing(w) && [y =_w 2]
             && (exists w_ on x. visible(w_, 2) && !before(w_, w)) |}
          while value < 3 inv {| exists w on y. last(w) && visible(w, 1) |} {
            {| 1 < 2 |} value <- faa(y, 1);
          }
          {| true |} await n > 0 { owner := 2; }
          cs_2: {| owner = 2 |} await value = 3;
          {| true |}
        }
        exclusive cs_1, cs_2;
        post {| value - 1 >= 2 |}";
    let read = theory(include_str!("../../../tests/front/files/Everything.thy"));
    assert_eq!(read.print(), loaded(expected).print());
}

#[test]
fn a_record_without_memory_is_sequentially_consistent_and_naturals_are_not_negative() {
    let read = theory(
        r#"record s = d::nat r::nat
           lemma: "||- {| d = 0 |} COBEGIN {| True |} d := Suc d {| d > 0 |}
                   || {| True |} r := d {| r <= d |} COEND {| r ~= 7 --> True |}""#,
    );
    let expected = "model sc; shared d = 0; local r;
        pre {| d >= 0 && r >= 0 |} invariant {| d >= 0 && r >= 0 |}
        thread 1 { {| true |} d := d + 1; {| d > 0 |} }
        thread 2 { {| true |} r := d; {| r <= d |} } post {| r != 7 -> true |}";
    assert_eq!(read.print(), loaded(expected).print());
}

#[test]
fn premises_hold_throughout_and_locations_may_be_said_to_differ() {
    let expected = loaded(
        "shared x, y; local r; const m, n; pre {| (r = 0 || r = n) && m != n && 0 < n |}
         invariant {| m != n && 0 < n |}
         thread 1 { {| true |} skip; {| true |} }
         thread 2 { {| [x ~_2 1] |} skip; {| !(r = 1 || r = 2) |} } post {| true |}",
    );
    for (assumes, premises) in [
        ("", "⟦x ≠ y; m ≠ n⟧ ⟹ 0 < n ⟹"),
        ("", "[| distinct [m, n]; 0 < n & distinct [y, x] |] ==>"),
        (r#"assumes "m ≠ n" and apart: "y ≠ x" "0 < n" shows"#, ""),
    ] {
        let read = theory(&format!(
            r#"consts x :: L y :: L record s = r :: V σ :: Cstate consts m :: V n :: V
               lemma {assumes} "{premises} ∥- ⦃´r ∈ {{0, n}}⦄ COBEGIN ⦃True⦄ SKIP ⦃True⦄
               ∥ ⦃[x ≈⇩2 1] ´σ⦄ SKIP ⦃´r ∉ {{1, 2}}⦄ COEND ⦃True⦄""#
        ));
        assert_eq!(read.print(), expected.print());
    }
}

/// Each text is refused at the part between `⌜` and `⌝`, with the given words.
#[test]
fn what_outlines_cannot_say_is_refused_at_its_place() {
    let head = "consts x :: L y :: L record s = r :: V a :: \"nat list\" k :: bool σ :: Cstate";
    let lemma = |before: &str, body: &str| {
        format!("{head} {before} lemma l: \"∥- ⦃True⦄ COBEGIN {body} ⦃True⦄ COEND ⦃True⦄\"")
    };
    let assertion = |formula: &str| lemma("", &format!("⦃{formula}⦄ SKIP"));
    let cases = [
        (assertion("⌜max⌝ ´r 1 = 1"), "no word for `max`"),
        (assertion("´r = ⌜Other.m⌝"), "not declared"),
        (assertion("´r mod ⌜´r⌝ = 0"), "positive numeral"),
        (assertion("´⌜a⌝ = ´a"), "is an array"),
        (assertion("(∑i⌜.⌝ i) = ´r"), "a range"),
        (assertion("∀⌜i⌝. i = ´r + (1 :: nat)"), "unclear"),
        (assertion("´r = 1 ⌜/⌝/ 2"), "expected `⦄`"),
        (assertion(r"´k ⌜\<oplus>⌝ ´k"), "another symbol"),
        (
            assertion("∃w ∈ writes_on ´σ x. ⌜w⌝ = lastWr ´σ y"),
            "same location",
        ),
        (assertion("⌜0 - 1⌝ + (1 :: nat) = 0"), "stops at 0"),
        (
            assertion("[x =⇩⌜3⌝ 0] ´σ ∧ [x =⇩2 0] ´σ"),
            "unknown thread 3",
        ),
        (assertion("´r = ⌜{1, 2}⌝"), "only after"),
        (
            lemma("", "SCHEME [0 ≤ i < n] ⦃True⦄ <x :=⇩⌜1⌝ 1 ´σ>"),
            "number of the member",
        ),
        (
            format!(
                "{head} lemma \"∥- ⦃´r = 0⦄ ⌜´⌝r := 1,, COBEGIN ⦃True⦄ SKIP ⦃True⦄ COEND ⦃True⦄\""
            ),
            "what its field held",
        ),
        (lemma("", "⌜´⌝r := 1"), "expected an assertion"),
        (lemma("", "⦃True⦄ <⌜´r⌝ :=⇩1 1 ´σ>"), "expected a location"),
        (
            lemma("", "⦃True⦄ <x :=⇩1 1 ´σ> ;; ⦃True⦄ <x :=⇩⌜2⌝ 1 ´σ>"),
            "two threads",
        ),
        (
            lemma("", "⦃True⦄ <x :=⇩1 1 ´σ> ⦃True⦄ ∥ ⦃True⦄ <x :=⇩⌜1⌝ 1 ´σ>"),
            "two threads 1",
        ),
        (lemma("", "⦃True⦄ ⌜´σ⌝ := 1"), "found a state"),
        (
            lemma("", "⦃True⦄ ´r := 1 ⦃True⦄ ∥ ⦃True⦄ <x :=⇩2 ⌜´r⌝ ´σ>"),
            "flows into a location",
        ),
        (
            lemma("abbreviation p :: bool where \"p ≡ ⌜p⌝\"", "⦃p⦄ SKIP"),
            "too late",
        ),
        (
            lemma(
                "abbreviation u :: L where \"u ≡ 0\" abbreviation v :: L where ⌜\"v ≡ 0\"⌝",
                "",
            ),
            "numeral of its own",
        ),
        (
            assertion("True") + " lemma a_disjoint: ⌜\"⦃´k⦄ ∩ ⦃´k⦄ ⊆ {}\"⌝",
            "labelled",
        ),
        (
            "⌜⌝theory T imports Main begin end".into(),
            "states no outline",
        ),
        ("text ⌜‹⌝ open".into(), "never ends"),
    ];
    for (marked, words) in cases {
        let text = marked.replace(['⌜', '⌝'], "");
        let place = marked.find('⌜').unwrap()..marked.find('⌝').unwrap() - '⌜'.len_utf8();
        let error = load_theory(&text, "test")
            .pop()
            .unwrap()
            .outline
            .expect_err(&text)
            .remove(0);
        assert!(error.message.contains(words), "{marked}\n{error:?}");
        assert_eq!(error.span.start..error.span.end, place, "{marked}");
    }
}

#[test]
fn the_differences_from_the_theory_are_listed() {
    let changes = |text: &str| load_theory(text, "test").remove(0).outline.unwrap().1;
    let loose = r#"theory T imports OGCert begin
        consts x :: L  y :: L
        record state = r' :: nat  count :: V  σ :: Cstate
        definition ok where "ok ≡ ⦃wfs ´σ⦄"
        definition both where
          "both = COBEGIN ok ´count := 1 ⦃True⦄ ∥ ⦃True⦄ ´count := ´r' ⦃wfs ´σ⦄ COEND"
        lemma "∥- ⦃True⦄ both ⦃True⦄" sorry"#;
    assert_eq!(
        changes(loose),
        [
            "`wfs` is added to the precondition and 2 of the assertions",
            "these locations are taken to be distinct: `x`, `y`",
            "`nat` is read as `int`: `r'`",
            "renamed: `r'` to `r_`",
            "these fields are taken for ghosts, which the statement leaves out: `count`",
        ]
    );
    let exact = r#"theory T imports OGCert begin
        record state = r :: V  σ :: Cstate
        lemma "∥- ⦃wfs ´σ⦄ COBEGIN ⦃wfs ´σ⦄ ´r := 1 ⦃wfs ´σ⦄ COEND ⦃True⦄" sorry"#;
    assert_eq!(changes(exact), [""; 0]);
}

#[test]
fn one_reading_reports_each_error_of_a_statement_once() {
    let marked = r#"theory E imports OGCert begin
      record s = r :: V
      lemma "∥- ⦃´r = ⌜⦄ COBEGIN
          ⦃True⦄ ´r := ⌜max 1 2 ;;
          ⦃⌜card ´r = 0⦄ IF ´r = ⌜* THEN ⦃´r = 1 ⌜]⦄ ⟨´⌜s := 1,, ´r ⌜+= 1⟩ FI
          ⦃True⦄
        ∥ ⦃True⦄ WHILE True ⌜DO ⦃True⦄ SKIP OD ⦃True⦄
        ∥ ⦃True⦄ SKIP ⦃True⦄ ⌜SKIP ⦃True⦄
        ∥ ⦃True⦄ <´r ←⌜> ⦃True⦄
      COEND ⦃⌜min 1 2 = 1⦄" oops
      end"#;
    let text = marked.replace('⌜', "");
    let marks = marked.match_indices('⌜').enumerate();
    let places = Vec::from_iter(marks.map(|(earlier, (at, mark))| at - earlier * mark.len()));
    let errors = load_theory(&text, "test").remove(0).outline.unwrap_err();
    let found = Vec::from_iter(errors.iter().map(|error| error.span.start));
    assert_eq!(found, places, "{errors:#?}");
}
