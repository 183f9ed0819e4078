//! The one page that a reader has to trust: the program, and what is claimed of it.
//!
//! It is printed from the program alone. This module, and those it calls, must use nothing from
//! `decide`, `certificate` or `infer`, and a test sees to that.

use super::annotated::implied_conjuncts;
use super::declarations::Declarations;
use super::formula::Scope;
use super::names::Names;
use super::sizes::Sizes;
use crate::isabelle::isar::{Infix, Term, quote_if_keyword};
use crate::outline::{self, AssertionRef, Model, Outline, PointId, Property};
use askama::Template;

/// The theory `NAME_Statement`, and the names that it gives.
pub struct Statement {
    pub theory: String,
    /// An outline with no ghost and no assertion.
    pub program: Outline,
    pub names: Names,
    pub sizes: Sizes,
    pub claims: Vec<Claim>,
}

/// One definition of type `bool`.
pub struct Claim {
    pub property: Property,
    /// `post`, or `exclusive` and the labels.
    pub stem: String,
}

#[derive(Template)]
#[template(path = "theory/statement.thy", escape = "none")]
struct Page<'a> {
    statement: &'a Statement,
    library: &'a str,
    declarations: Declarations<'a>,
    precondition: Term,
    program: Term,
    postcondition: Option<Term>,
}

impl Statement {
    /// The statement of `outline`, for a theory of this name.
    pub fn of(outline: &Outline, theory: String) -> Statement {
        let program = outline::Eraser::of(outline).program();
        let names = Names::with_parameters(&program, outline.is_parametric());
        let mut claims: Vec<Claim> = Vec::new();
        // Erasure takes out a `post` or label whose claim depends on a ghost, but plain locations stay.
        let starts_freely = outline.precondition().constrained_ghost.is_none();
        for outline::Claim { property, .. } in program.claims() {
            if matches!(property, Property::RaceFree | Property::InBounds) && !starts_freely {
                continue;
            }
            let mut stem = match &property {
                Property::Post => "post".to_owned(),
                Property::RaceFree => "race_free".to_owned(),
                Property::InBounds => "bounds".to_owned(),
                Property::Exclusive(labels) => ["exclusive", &labels.join("_")].join("_"),
            };
            while stem.ends_with('_') || claims.iter().any(|other| other.stem == stem) {
                stem.push('\'');
            }
            claims.push(Claim { property, stem });
        }
        Statement {
            sizes: Sizes::of(&program, &names, outline),
            theory,
            program,
            names,
            claims,
        }
    }

    /// The text of the theory, which imports the theory `library`.
    pub fn text(&self, library: &str) -> String {
        let (program, scope) = (&self.program, Scope::of_fields(&self.names));
        let wfs = implied_conjuncts(program, AssertionRef::Pre, &scope);
        let pre = program.formula(AssertionRef::Pre);
        let conjuncts = pre.conjuncts().into_iter().map(|part| scope.term(part));
        let conjuncts: Vec<Term> = wfs.into_iter().chain(conjuncts).collect();
        let threads = program.threads.iter_enumerated();
        let threads = threads.map(|(id, thread)| {
            scope.component(program, id, self.block(&thread.body, None, &scope))
        });
        let has_post = self.claims.iter().any(|c| c.property == Property::Post);
        let page = Page {
            statement: self,
            library,
            declarations: Declarations::of(program, &self.names),
            precondition: match conjuncts.is_empty() {
                true => scope.term(&pre),
                false => Infix::AND.chain(conjuncts),
            },
            program: Term::separated("\n∥\n", threads),
            postcondition: has_post.then(|| scope.term(&program.post.formula)),
        };
        page.to_string()
    }

    /// What a claim says at one size. `name` gives the term for a constant of this theory.
    pub fn proposition(&self, claim: &Claim, name: impl Fn(&str) -> Term) -> Term {
        let sized = |wanted| self.sizes.given_to(name(wanted));
        let (predicate, last) = match &claim.property {
            Property::Post => ("OG_Program.partially_correct", Some(sized("postcondition"))),
            Property::RaceFree => ("RC11_Races.race_free", Some(name("σ"))),
            Property::InBounds => ("OG_Family_Syntax.within_bounds", None),
            Property::Exclusive(labels) => (
                "OG_Program.mutually_exclusive",
                Some(Term::list(labels.iter().map(|label| Term::string(label)))),
            ),
        };
        Term::atom(predicate).apply(
            [sized("precondition"), sized("program")]
                .into_iter()
                .chain(last),
        )
    }

    /// The left side of the definition of a constant.
    fn head(&self, name: &str) -> String {
        self.sizes.given_to(Term::atom(name)).on_one_line()
    }

    /// The model that the claims hold of, where the commands do not show that.
    fn model_remark(&self) -> Option<&'static str> {
        match self.program.model {
            Model::Rc11 => Some("RC11"),
            Model::Rc11Strong => Some("RC11 with ‹acyclic (sb ∪ rf ∪ pscf)›"),
            Model::Rc11Rar | Model::Sc => None,
        }
    }

    /// The name and the body of each claim's definition.
    fn definitions(&self) -> impl Iterator<Item = (String, Term)> {
        self.claims.iter().map(|claim| {
            let body = self.proposition(claim, |name| Term::atom(self.names.fresh(name)));
            // A longer name could be another claim's, so this one is made distinct at its front.
            let mut name = ["claim_", &claim.stem].concat();
            while self.names.fresh(&name) != name {
                name.insert_str(0, "the_");
            }
            (name, Infix::IFF.as_right_operand(self.sizes.for_all(body)))
        })
    }

    /// The body of a loop ends with the check for the `test` that follows it.
    fn block(&self, block: &[outline::Statement], test: Option<PointId>, scope: &Scope) -> Term {
        let statements = block.iter().map(|one| self.statement(one, scope));
        Term::separated(
            " ;;\n",
            statements.chain(test.and_then(|point| self.check(point, scope))),
        )
    }

    /// The check of the indices in the command or test at a point, if it has any.
    fn check(&self, point: PointId, scope: &Scope) -> Option<Term> {
        let (_, bounds) = self.program.bounds_at(point).next()?;
        Some(Term::enclosed(
            "CHECK $ END",
            [scope.term(&bounds.condition)],
        ))
    }

    fn statement(&self, statement: &outline::Statement, scope: &Scope) -> Term {
        use outline::Statement::{DoUntil, If, Step, While};
        let block = |block| self.block(block, None, scope);
        let (at, checked, term) = match statement {
            Step { at, command } => (at, at, scope.command(&self.program.commands[*command])),
            If {
                at,
                test,
                then,
                otherwise,
            } => {
                let pattern = match otherwise.is_empty() {
                    true => "IF $ THEN\t\nFI",
                    false => "IF $ THEN\t\nELSE\t\nFI",
                };
                let operands = [scope.term(&test.condition), block(then), block(otherwise)];
                (at, at, Term::enclosed(pattern, operands))
            }
            While {
                at,
                test,
                invariant,
                body,
            } => {
                let operands = [
                    scope.term(&test.condition),
                    self.block(body, Some(*invariant), scope),
                ];
                (at, invariant, Term::enclosed("WHILE $ DO\t\nOD", operands))
            }
            DoUntil {
                body,
                test,
                invariant,
            } => {
                let operands = [
                    self.block(body, Some(*invariant), scope),
                    scope.term(&test.condition),
                ];
                return Term::enclosed("DO\t\nUNTIL $ OD", operands);
            }
        };
        let term = Term::separated(
            " ;;\n",
            self.check(*checked, scope).into_iter().chain([term]),
        );
        let label = self.program.points[*at].label.as_deref().map(Term::string);
        Term::separated(": ", label.into_iter().chain([term]))
    }
}
