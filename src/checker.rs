//! Any outline to its verdicts and warnings: by `decide`, or for all sizes by `parametric`.

use crate::decide::{self, Verdict};
use crate::diagnostic::Diagnostic;
use crate::outline::{AssertionRef, Expr, Obligation, Outline, ThreadId};
use crate::parametric::{self, Instance};
use rustc_hash::FxHashSet;

/// Decides the obligations of one outline.
pub enum Checker<'a> {
    Fixed(decide::Decider<'a>),
    Parametric(Box<parametric::Decider<'a>>),
}

impl<'a> Checker<'a> {
    pub fn new(outline: &'a Outline) -> Checker<'a> {
        match outline.is_parametric() {
            true => Checker::Parametric(parametric::Decider::new(outline).into()),
            false => Checker::Fixed(decide::Decider::new(outline)),
        }
    }

    /// The verdict. A counterexample to a parametric outline is a state of the instance beside it.
    pub fn decide(&mut self, obligation: &Obligation) -> (Verdict, Option<Instance>) {
        match self {
            Checker::Fixed(decider) => (decider.decide(obligation), None),
            Checker::Parametric(decider) => decider.decide(obligation),
        }
    }
}

/// Warnings about a weakened `seq_cst`, and about sizes, a `pre` or an assertion that nothing satisfies.
pub fn warnings(outline: &Outline) -> Vec<Diagnostic> {
    let is_parametric = outline.is_parametric();
    let is_impossible = |formula: Expr, thread: Option<ThreadId>| match is_parametric {
        true => parametric::is_impossible(outline, &formula, thread),
        false => decide::is_impossible(outline, &formula),
    };
    let mut warnings = outline.weakening_warnings();
    if is_parametric && is_impossible(Expr::Bool(true), None) {
        let assumed = outline.show(&Expr::all(outline.assumptions()));
        let warning = Diagnostic::warning(
            outline.pre.span,
            format!("no values of the constants satisfy `{assumed}`"),
        );
        warnings.push(warning.help("the theorem assumes this, and so would say nothing"));
        return warnings;
    }
    if is_impossible(outline.formula(AssertionRef::Pre), None) {
        let warning = Diagnostic::warning(outline.pre.span, "no initial state satisfies `pre`");
        warnings.push(
            warning.help(
                "the theorem would say nothing; compare `pre` with the declared initial values",
            ),
        );
    }
    if is_impossible(outline.invariant.formula.clone(), None) {
        warnings.push(Diagnostic::warning(
            outline.invariant.span,
            "the invariant can never hold",
        ));
        return warnings;
    }
    // Nothing is lost past an endless loop, where `false` is the usual assertion.
    let reachable = FxHashSet::from_iter(
        outline
            .threads
            .iter()
            .flat_map(|thread| thread.reachable_points(outline)),
    );
    for (id, point) in outline.points.iter_enumerated() {
        if point.assertion.written
            && reachable.contains(&id)
            && is_impossible(outline.formula(AssertionRef::At(id)), Some(point.thread))
        {
            let warning =
                Diagnostic::warning(point.assertion.span, "this assertion can never hold");
            warnings.push(warning.help(
                "the outline claims that no execution gets here, so it proves nothing past it",
            ));
        }
    }
    warnings
}
