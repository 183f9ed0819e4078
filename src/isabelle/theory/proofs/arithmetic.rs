//! The proof of a clause of comparisons.

use super::super::formula::Scope;
use crate::decide::{self, Products};
use crate::isabelle::isar::{Command, Fact, Proof, Term};
use crate::outline::Expr;

/// Proves that one of these comparisons has the given truth.
///
/// `arith` is quick where the rationals suffice. Elsewhere it can take hours, so it gets the steps
/// of the Omega test one by one. It would also multiply products out, and split cases on each
/// division, so those are given names.
pub fn prove_clause(clause: &[(Expr, bool)], scope: &Scope) -> Proof {
    if decide::defines_division(clause) {
        return Proof::by("(rule division_facts; simp)");
    }
    let mut products = Products::and_divisions_after(scope.variables.len());
    let linear = clause.iter();
    let linear = Vec::from_iter(linear.map(|(one, truth)| (products.hide(one), *truth)));
    let cuts = match decide::rational_steps(&linear) {
        None if products.is_empty() => return Proof::by("arith"),
        None => vec![linear],
        Some(cuts) => cuts,
    };
    let (mut steps, mut using, mut unfolding) = (Vec::new(), Vec::new(), Vec::new());
    let mut named = scope.clone();
    for (index, product) in products.terms().enumerate() {
        let name = scope.names.fresh(&format!("product{}", index + 1));
        unfolding.push(Fact::named([&name, "_def"].concat()));
        named.variables.push(Term::atom(&name));
        steps.push(Command::Define(name, scope.term(product)));
    }
    for (index, cut) in cuts.iter().enumerate() {
        let name = format!("cut{}", index + 1);
        using.push(Fact::named(&name));
        steps.push(Command::Have(name, named.clause(cut), Proof::by("arith")));
    }
    steps.push(Command::ShowThesis(Proof::By {
        using,
        unfolding,
        method: "satx",
    }));
    Proof::Steps(steps)
}
