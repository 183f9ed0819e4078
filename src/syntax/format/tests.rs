use super::{Notation, format};
use crate::outline::tests::{corpus, shape};
use crate::syntax::token::{Kind, Symbol};
use crate::syntax::{lex, parse};
use fastrand::Rng;

fn comments(text: &str) -> Vec<&str> {
    let spans = lex(text).comments.into_iter();
    spans
        .map(|span| text[span.start..span.end].trim_end())
        .collect()
}

/// Formatting keeps the tree and the comments, and a second run changes nothing.
fn check(text: &str) {
    let tree = shape(
        &parse(text)
            .unwrap_or_else(|e| panic!("{text}\n{e:?}"))
            .items,
    );
    for notation in [Notation::Ascii, Notation::Unicode] {
        let once = format(text, notation).unwrap();
        let again = parse(&once).unwrap_or_else(|errors| panic!("{once}\n{errors:?}"));
        assert_eq!(shape(&again.items), tree, "{text}\n{once}");
        assert_eq!(comments(&once), comments(text), "{text}\n{once}");
        assert_eq!(format(&once, Notation::of(&once)).unwrap(), once, "{text}");
    }
}

/// `text` with random blanks and comments between its tokens.
fn scatter(text: &str, random: &mut Rng) -> String {
    const FILLERS: [&str; 8] = [
        "\n",
        "\n\n\n",
        "\t\u{A0}",
        " // a \n",
        "\n// b\n",
        "\n\n// ∧\n\n",
        " (* c *) ",
        "(* d\n e *)",
    ];
    let (mut scattered, mut end) = (String::new(), 0);
    let rarity = random.usize(2..30);
    for token in lex(text).tokens {
        let attached = matches!(token.kind, Kind::Symbol(Symbol::Subscript | Symbol::Minus))
            || ["acq", "rel"]
                .iter()
                .any(|view| text[..end].ends_with(view));
        while !attached && token.span.start >= end && random.usize(..rarity) == 0 {
            scattered += FILLERS[random.usize(..FILLERS.len())];
        }
        scattered += &text[end..token.span.end];
        end = token.span.end;
    }
    scattered
}

/// A random formula. Only its syntax is right.
fn formula(random: &mut Rng, depth: usize) -> String {
    const LEAVES: [&str; 6] = [
        "r",
        "a_long_register_name",
        "12",
        "true",
        "[x =_1 -1]",
        "[0_x 1]_t",
    ];
    const NODES: [&str; 12] = [
        "$ && $ && $",
        "$ || $",
        "$ -> $",
        "($ <-> $)",
        "!$",
        "(($) = ($))",
        "(($) + -($) * 2)",
        "(forall w, u on x. $)",
        "f($, $)",
        "[x enc_($) ($)]",
        "[x = ($)](y =_t 1)",
        "[1 <<_y ($)]",
    ];
    if depth == 0 || random.usize(..6) == 0 {
        return LEAVES[random.usize(..LEAVES.len())].into();
    }
    let mut pieces = NODES[random.usize(..NODES.len())].split('$');
    let first = pieces.next().unwrap().to_string();
    pieces.fold(first, |all, piece| {
        all + &formula(random, depth - 1) + piece
    })
}

#[test]
fn outlines_keep_their_meaning_and_comments_however_they_are_laid_out() {
    let mut random = Rng::with_seed(1);
    for (_, text) in corpus("og") {
        check(&text);
        let rounds = if text.contains("Everything") { 12 } else { 1 };
        (0..rounds).for_each(|_| check(&scatter(&text, &mut random)));
    }
}

#[test]
fn random_formulas_keep_their_meaning_and_comments() {
    let mut random = Rng::with_seed(2);
    for _ in 0..30 {
        let [a, b, c] = [4, 2, 2].map(|depth| formula(&mut random, depth));
        let text = format!(
            "define d = {b}; thread 1 {{ {{| {a} |}} atomic {{ r := {c}; }}
             do {{}} until {b} inv {{| {c} |}} }}"
        );
        check(&text);
        check(&scatter(&text, &mut random));
    }
}

#[test]
fn the_layout_is_the_standard_one() {
    let text = "// top\n\n\nshared x=0,y ;thread 1{l:{|[x=₁0]/\\True|}x:=(* why *)1;// so\n\n\
                if a{skip;}else if b{}else{atomic{r₁<-x;}}\n// end\n}";
    let ascii = "\
// top

shared x = 0, y;
thread 1 {
  l: {| [x =_1 0] && true |}
  x := 1; (* why *) // so

  if a {
    skip;
  } else if b {} else {
    atomic { r1 <- x; }
  }
  // end
}
";
    assert_eq!(format(text, Notation::Ascii).unwrap(), ascii);
    let unicode = ascii
        .replace("{| [x =_1 0] && true |}", "⦃ [x =₁ 0] ∧ true ⦄")
        .replace("r1 <-", "r₁ ←");
    assert_eq!(format(text, Notation::Unicode).unwrap(), unicode);
}

#[test]
fn a_long_formula_is_broken_before_its_connectives() {
    let text = format!("post {{| {} |}}", vec!["[flag =_1 0]"; 20].join(" && "));
    let formatted = format(&text, Notation::Ascii).unwrap();
    assert!(formatted.lines().all(|line| line.len() <= super::WIDTH));
    assert!(
        formatted
            .lines()
            .skip(1)
            .all(|line| line.starts_with("        && [flag"))
    );
}
