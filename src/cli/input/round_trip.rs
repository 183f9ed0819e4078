//! Reading an exported theory gives back the obligations of the outline.

use crate::decide::Verdict;
use crate::generate;
use crate::isabelle::theory;
use crate::outline::tests::{corpus, loaded, obligations};
use crate::outline::{Expr, Model, Outline, load_theory};
use fastrand::Rng;

/// The outline with the names that its variables, locations and writes have by position.
fn anonymous(mut outline: Outline) -> Outline {
    fn unnamed(expr: &Expr) -> Expr {
        let mut expr = expr.map_children(unnamed);
        if let Expr::Quantified(binder, _) = &mut expr {
            binder.name = "w".into();
        }
        expr
    }
    for (id, variable) in outline.variables.iter_mut().enumerate() {
        variable.name = format!("v{id}");
    }
    for (id, location) in outline.locations.iter_mut().enumerate() {
        location.name = format!("x{id}");
    }
    let clauses = [&mut outline.pre, &mut outline.post, &mut outline.invariant];
    let points = outline.points.iter_mut().map(|point| &mut point.assertion);
    for assertion in points.chain(clauses) {
        assertion.formula = unnamed(&assertion.formula);
    }
    for command in &mut outline.commands {
        command.guard.take_if(|guard| *guard == Expr::Bool(true));
    }
    outline
}

/// Exports an outline with no obligation decided, reads the theory, and prints and loads that.
pub fn check(outline: &Outline) {
    let verdicts = vec![Verdict::Unknown(String::new()); outline.obligations().len()];
    // With the obligations left to the user, the main theory is that of a proved outline.
    let request = theory::Request {
        instances: &[],
        outline,
        verdicts: &verdicts,
        written: outline,
        leaves_open: true,
        name: "Exported",
        library: "Library",
        resident: None,
        on_progress: &|_| (),
    };
    let certificate = theory::generate(&request).unwrap();
    // The notation for families is not read back.
    if outline.is_parametric() {
        return;
    }
    let text = &certificate.theories.last().unwrap().text;
    let read = load_theory(text, "test")
        .remove(0)
        .outline
        .map(|(outline, _)| outline)
        .unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"));
    // A theory has the weakened program, and does not tell the two readings of fences apart.
    if outline.is_weakened() || outline.model == Model::Rc11Strong {
        return;
    }
    let [before, after] = [outline.clone(), loaded(&read.print())].map(anonymous);
    let roles = |one: &Outline| Vec::from_iter(one.variables.iter().map(|v| (v.role, v.ty)));
    assert_eq!(roles(&before), roles(&after), "{text}");
    let (before, after) = (obligations(&before), obligations(&after));
    let difference = before.iter().zip(&after).find(|(old, new)| old != new);
    assert_eq!((difference, before.len()), (None, after.len()), "{text}");
}

#[test]
fn every_outline_of_the_project() {
    for (_, text) in corpus("og") {
        check(&loaded(&text));
    }
}

#[test]
fn random_outlines() {
    let mut random = Rng::with_seed(1);
    for index in 0..450 {
        check(&loaded(&generate::arbitrary(&mut random, index >= 300)));
    }
}

#[test]
fn names_that_isabelle_cannot_take_and_threads_without_an_access() {
    check(&loaded(
        "shared end, div = 0, wfs; local value, o, _a, b_, fst, more, r, r_update, invariant;
         const True_, init; aux covered: bool, Suc, distinct;
         invariant {| invariant = Suc || distinct = 0 |}
         thread 9 { {| [div =_4 value] && [init end init] |} o <- wfs; b_ := _a + more; }
         thread 4 { {| forall tst on end. covered(tst) = covered |} r := fst - r_update; }
         thread 0 { {| [div ~_0 True_] |} }",
    ));
}

#[test]
fn control_flow_and_repeated_assertions() {
    check(&loaded(
        "model sc; shared x = 0, f = false; local r, s, b: bool; const n;
         thread 1 {
           {| b |} while r < n inv {| b |} { a: {| b |} r <- swap(x, r + 1); }
           c: while b inv {| b |} { do { r <- cas(x, 0, r); } until r = 0 inv {| b |} }
           {| b |} await true { if b { b <- swap(f, !b); } }
           {| b |}
         }
         thread 2 { a: {| b |} s <- faa(x, -1); if s = 0 {} else { c: {| b |} } d: {| b |} }
         exclusive c; exclusive a, d;",
    ));
}
