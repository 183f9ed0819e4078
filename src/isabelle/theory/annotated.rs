//! An outline with its assertions, in the concrete syntax of `HOL-Hoare_Parallel`.

use super::formula::Scope;
use crate::isabelle::isar::{Infix, Term};
use crate::outline::{AssertionRef, Expr, Model, Outline, PointId, Statement};

/// What an assertion says, with `invariant` standing for the invariant if there is one.
///
/// The main theory and the obligations both come here, so their terms are identical.
pub fn assertion_body(
    outline: &Outline,
    assertion: AssertionRef,
    scope: &Scope,
    invariant: Option<&Term>,
) -> Term {
    let (formula, invariant) = match assertion {
        AssertionRef::Post
        | AssertionRef::False
        | AssertionRef::RaceFree(_)
        | AssertionRef::InBounds(_) => {
            return scope.term(&outline.formula(assertion));
        }
        AssertionRef::Pre => (outline.formula(assertion), None),
        AssertionRef::At(point) => (outline.points[point].assertion.formula.clone(), invariant),
    };
    let wfs = implied_conjuncts(outline, assertion, scope);
    if wfs.is_empty() && invariant.is_none() {
        return scope.term(&Expr::all([formula]));
    }
    let own = formula.conjuncts().into_iter().map(|part| scope.term(part));
    Infix::AND.chain(wfs.into_iter().chain(invariant.cloned()).chain(own))
}

/// What the text leaves unsaid: well-formedness, and that no race has occurred at the start.
pub fn implied_conjuncts(outline: &Outline, assertion: AssertionRef, scope: &Scope) -> Vec<Term> {
    let well_formed = (outline.model != Model::Sc).then(|| scope.well_formed());
    let may_race = assertion == AssertionRef::Pre && outline.plain_locations().next().is_some();
    well_formed
        .into_iter()
        .chain(may_race.then(|| scope.unraced([])))
        .collect()
}

/// Makes terms of the parts of an outline, over its state record.
pub struct Annotated<'a> {
    pub outline: &'a Outline,
    pub scope: Scope<'a>,
    /// The abbreviation of the invariant, applied to the current state.
    pub invariant: Option<Term>,
}

impl Annotated<'_> {
    /// An assertion as a set of states.
    pub fn assertion(&self, which: AssertionRef) -> Term {
        let body = assertion_body(self.outline, which, &self.scope, self.invariant.as_ref());
        Term::enclosed("⦃$⦄", [body])
    }

    /// What stands between `COBEGIN` and `COEND`: each thread, with its postcondition.
    pub fn threads(&self) -> Term {
        let threads = self.outline.threads.iter_enumerated().map(|(id, thread)| {
            let body = Term::separated("\n", [self.block(&thread.body), self.point(thread.exit)]);
            self.scope.component(self.outline, id, body)
        });
        Term::separated("\n∥\n", threads)
    }

    /// The assertion at a point. Its label is a comment, which `import` reads back.
    fn point(&self, point: PointId) -> Term {
        let assertion = self.assertion(AssertionRef::At(point));
        match &self.outline.points[point].label {
            Some(label) => Term::enclosed("― ‹$› $", [Term::atom(label), assertion]),
            None => assertion,
        }
    }

    fn block(&self, block: &[Statement]) -> Term {
        Term::separated(" ;;\n", block.iter().map(|one| self.statement(one)))
    }

    /// The body of a loop, and the check for its test.
    fn body(&self, block: &[Statement], invariant: PointId) -> Term {
        let checks = self.checks(invariant).map(|check| {
            Term::separated("\n", [self.assertion(AssertionRef::At(invariant)), check])
        });
        Term::separated(
            " ;;\n",
            block.iter().map(|one| self.statement(one)).chain(checks),
        )
    }

    /// The checks of the indices in the command or test at a point.
    fn checks(&self, point: PointId) -> impl Iterator<Item = Term> {
        self.outline
            .bounds_at(point)
            .map(|(_, bounds)| Term::enclosed("CHECK $ END", [self.scope.term(&bounds.condition)]))
    }

    fn statement(&self, statement: &Statement) -> Term {
        let (at, checked, term) = match statement {
            Statement::Step { at, command } => {
                (at, at, self.scope.command(&self.outline.commands[*command]))
            }
            Statement::If {
                at,
                test,
                then,
                otherwise,
            } => {
                let pattern = match otherwise.is_empty() {
                    true => "IF $ THEN\t\nFI",
                    false => "IF $ THEN\t\nELSE\t\nFI",
                };
                let condition = self.scope.term(&test.condition);
                let operands = [condition, self.block(then), self.block(otherwise)];
                (at, at, Term::enclosed(pattern, operands))
            }
            Statement::While {
                at,
                test,
                invariant,
                body,
            } => {
                let [before, inside] =
                    [at, invariant].map(|p| self.assertion(AssertionRef::At(*p)));
                // Without the remark, `import` would take two equal assertions for one.
                let pattern = match at != invariant && before == inside {
                    true => "WHILE $\nINV ― ‹again› $ DO\t\nOD",
                    false => "WHILE $\nINV $ DO\t\nOD",
                };
                let operands = [
                    self.scope.term(&test.condition),
                    inside,
                    self.body(body, *invariant),
                ];
                (at, invariant, Term::enclosed(pattern, operands))
            }
            Statement::DoUntil {
                body,
                test,
                invariant,
            } => {
                let condition = self.scope.term(&test.condition);
                let operands = [
                    self.body(body, *invariant),
                    condition,
                    self.point(*invariant),
                ];
                return Term::enclosed("DO\t\nUNTIL $\nINV $\nOD", operands);
            }
        };
        let assertions = [self.point(*at)]
            .into_iter()
            .chain(std::iter::repeat_with(|| {
                self.assertion(AssertionRef::At(*checked))
            }));
        let steps = self.checks(*checked).chain([term]).zip(assertions);
        Term::separated(
            " ;;\n",
            steps.map(|(step, assertion)| Term::separated("\n", [assertion, step])),
        )
    }
}
