//! The theory of the outline: its record, its assertions, and each of its theorems in full.

use super::annotated::Annotated;
use super::declarations::{Declarations, memory_type};
use super::erasure::{Earlier, Erasure};
use super::formula::{Scope, conjunction};
use super::names::Names;
use super::proofs::{Citation, Proofs, Sample};
use super::races::Races;
use super::sizes::Sizes;
use super::statement::Statement;
use crate::isabelle::isar::{Infix, Term, quote_if_keyword, quote_type};
use crate::outline::{self, AssertionRef, Expr, Kind, Outline, PointId, Property};
use askama::Template;

/// The main theory of a certificate.
#[derive(Template)]
#[template(path = "theory/main.thy", escape = "none")]
pub struct MainTheory<'a> {
    name: &'a str,
    imports: &'a [String],
    /// The name that the outline asked for, if the theory could not have it.
    wanted_name: Option<&'a str>,
    declarations: Declarations<'a>,
    /// The abbreviation of the invariant, and its body.
    invariant: Option<(String, Term)>,
    /// The constant that the proofs have for the invariant, as a term over the state, and the name of its definition.
    invariant_constant: Option<(Term, String)>,
    annotated_program: String,
    threads: Term,
    pre: Term,
    post: Term,
    /// The facts that prove subgoals of `oghoare`.
    obligations: Vec<&'a str>,
    /// The lemmas for the obligations about races, and for those about exclusion.
    race_lemmas: Vec<&'a str>,
    exclusion_lemmas: Vec<&'a str>,
    /// The subgoals of `oghoare` that are assumed.
    assumed: Vec<&'a str>,
    initial_state: Option<Start>,
    sizes: Option<Sizes>,
    exclusions: Vec<Exclusion<'a>>,
    /// The section on races, which only a proved outline with a plain location has.
    races: Option<Races<'a>>,
    /// The section on the statement, which only a proved outline has.
    erasure: Option<Erasure<'a>>,
    theorems: Vec<String>,
    /// The words after `certified`.
    pub guard: Vec<String>,
    statement: Option<&'a str>,
}

/// The same for a parametric outline. Its theorems stand in a context that fixes the constants.
#[derive(Template)]
#[template(path = "theory/families.thy", escape = "none")]
struct FamilyTheory<'a> {
    main: &'a MainTheory<'a>,
    sizes: &'a Sizes,
    /// What starts a method that needs the assumptions.
    insert: &'a str,
}

/// An initial state. For a parametric outline the other terms have its values for the constants.
struct Start {
    state: Term,
    pre: Term,
    assumed: Term,
    /// That of the statement, if there is one.
    precondition: Option<Term>,
}

struct Exclusion<'a> {
    name: String,
    /// That the members at the two points are in their ranges, and are not one.
    conditions: Vec<Term>,
    /// What declares the variables for their numbers.
    for_clause: String,
    assertions: [Term; 2],
    citation: &'a Citation,
}

impl<'a> MainTheory<'a> {
    /// With a statement, `proofs` must assume nothing.
    pub fn new(
        name: &'a str,
        imports: &'a [String],
        outline: &'a Outline,
        names: &'a Names,
        proofs: &'a Proofs,
        statement: Option<&'a Statement>,
    ) -> MainTheory<'a> {
        let scope = Scope::of_fields(names);
        let formula = &outline.invariant.formula;
        let invariant =
            (*formula != Expr::Bool(true)).then(|| (names.fresh("invariant"), scope.term(formula)));
        let applied = |(name, _): &(String, Term)| Term::enclosed("´$", [Term::atom(name)]);
        let annotated = Annotated {
            outline,
            scope,
            invariant: invariant.as_ref().map(applied),
        };
        let is_printable = |c: char| c.is_ascii_alphanumeric() || "_- ".contains(c);
        let mut theory = MainTheory {
            name,
            imports,
            wanted_name: match outline.name.chars().all(is_printable) {
                true => Some(&*outline.name).filter(|wanted| *wanted != name),
                false => Some("its file"),
            },
            declarations: Declarations::of(outline, names),
            invariant,
            invariant_constant: proofs.invariant.as_ref().map(|constant| {
                (
                    constant.applied(outline, &annotated.scope),
                    constant.definition(),
                )
            }),
            annotated_program: names.fresh("annotated_program"),
            threads: annotated.threads(),
            pre: annotated.assertion(AssertionRef::Pre),
            post: annotated.assertion(AssertionRef::Post),
            obligations: Vec::from_iter(proofs.has_obligations.then_some("obligations")),
            assumed: Vec::new(),
            race_lemmas: proofs.lemmas_for(Kind::Race),
            exclusion_lemmas: proofs.lemmas_for(Kind::Exclusive),
            initial_state: proofs
                .initial_state
                .as_ref()
                .map(|(sample, memory)| start(&annotated, statement, sample, Term::atom(memory))),
            sizes: names
                .is_parametric()
                .then(|| Sizes::of(outline, names, outline)),
            exclusions: exclusions(&annotated, proofs),
            races: None,
            erasure: None,
            theorems: vec!["outline".to_owned()],
            guard: vec!["(strict)".to_owned()],
            statement: statement.map(|statement| &*statement.theory),
        };
        theory.cite(proofs);
        theory.list_theorems();
        if let Some(statement) = statement {
            theory.races = Races::new(
                &annotated,
                &theory.annotated_program,
                theory.fold_invariant(),
                proofs,
            );
            theory
                .theorems
                .extend(theory.races.as_ref().map(|_| "stays_unraced".to_owned()));
            theory.add_erasure(&annotated, statement);
        }
        theory.guard.extend(theory.theorems.clone());
        let named = statement.map(|statement| ["for".to_owned(), statement.theory.clone()]);
        theory.guard.extend(named.into_iter().flatten());
        theory
    }

    /// What starts a proof that cites obligations.
    fn fold_invariant(&self) -> &'static str {
        match self.invariant_constant {
            Some(_) => "unfolding invariant_as_constant\n  ",
            None => "",
        }
    }

    pub fn text(&self) -> String {
        match &self.sizes {
            Some(sizes) => FamilyTheory {
                main: self,
                sizes,
                insert: if sizes.assumed.is_some() {
                    "insert sizes, "
                } else {
                    ""
                },
            }
            .to_string(),
            None => self.to_string(),
        }
    }

    fn cite(&mut self, proofs: &'a Proofs) {
        for (kind, citation) in &proofs.citations {
            let is_subgoal = kind.is_subgoal_of_oghoare();
            match citation {
                Citation::Proved(_) => {}
                Citation::Open(lemma) => self
                    .obligations
                    .extend((is_subgoal || self.sizes.is_some()).then_some(&**lemma)),
                Citation::Assumed {
                    statement,
                    refutation,
                } => {
                    self.assumed.extend(is_subgoal.then_some(&**statement));
                    self.theorems.extend(refutation.clone());
                }
            }
        }
    }

    fn list_theorems(&mut self) {
        let is_proved = self.statement.is_some();
        let fixed = [
            is_proved.then_some("partial_correctness"),
            self.initial_state.as_ref().map(|_| "initial_state_exists"),
        ];
        let ending = if is_proved { "_exclusive" } else { "_disjoint" };
        let pairs = self.exclusions.iter().map(|one| one.name.clone() + ending);
        let fixed = fixed.into_iter().flatten().map(str::to_owned);
        self.theorems.extend(fixed.chain(pairs));
    }

    fn add_erasure(&mut self, annotated: &Annotated, statement: &'a Statement) {
        let disjoint = self.exclusions.iter();
        let earlier = Earlier {
            annotated_program: &self.annotated_program,
            has_initial_state: self.initial_state.is_some(),
            disjoint: disjoint.map(|one| one.name.clone() + "_disjoint").collect(),
            theorems: &self.theorems,
        };
        let erasure = Erasure::new(annotated, statement, earlier);
        let theorems = erasure.theorems();
        self.erasure = Some(erasure);
        self.theorems.extend(theorems);
    }
}

fn start(
    annotated: &Annotated,
    statement: Option<&Statement>,
    sample: &Sample,
    memory: Term,
) -> Start {
    let (outline, names, mut scope) = (
        annotated.outline,
        annotated.scope.names,
        annotated.scope.clone(),
    );
    for (id, value) in outline
        .variables
        .keys()
        .zip(sample.typed(outline))
        .filter(|(id, _)| !names.is_field(*id))
    {
        scope.variables[id] = value;
    }
    let precondition = statement.map(|statement| {
        let program = &statement.program.variables;
        let constants = program
            .iter_enumerated()
            .filter(|(id, _)| !statement.names.is_field(*id));
        let ids = constants.filter_map(|(_, constant)| {
            outline.variables.position(|own| own.name == constant.name)
        });
        statement
            .constant("precondition")
            .apply(ids.map(|id| sample.values[id].clone()))
    });
    Start {
        state: record_literal(outline, names, sample, memory),
        assumed: conjunction(outline.assumptions().iter().map(|one| scope.term(one))),
        pre: Annotated {
            outline,
            scope,
            invariant: None,
        }
        .assertion(AssertionRef::Pre),
        precondition,
    }
}

/// `⦇r = 0, σ = memory⦈`.
fn record_literal(outline: &Outline, names: &Names, sample: &Sample, memory: Term) -> Term {
    let memory = memory_type(outline, names).map(|ty| match ty {
        "unit" => ("σ", Term::atom("()")),
        _ => ("σ", memory),
    });
    let fields = names
        .variables
        .iter_enumerated()
        .filter(|(id, _)| names.is_field(*id));
    let fields = fields.map(|(id, name)| (&**name, sample.values[id].clone()));
    let field = |(name, value)| Infix::EQUAL.of(Term::atom(name), value);
    let fields = Term::separated(",~", fields.chain(memory).map(field));
    Term::enclosed("⦇$⦈", [fields])
}

/// Each pair of exclusive points, named after its labels where that is a new and legal name.
fn exclusions<'a>(annotated: &Annotated, proofs: &'a Proofs) -> Vec<Exclusion<'a>> {
    let outline = annotated.outline;
    let citations = proofs.citations.iter();
    let citations = citations.filter(|(kind, _)| *kind == Kind::Exclusive);
    let mut all: Vec<Exclusion> = Vec::new();
    for (outline::Exclusion { points, .. }, (_, citation)) in
        outline.exclusions.iter().zip(citations)
    {
        let labels = points.map(|id| outline.points[id].label.clone().unwrap_or_default());
        let mut name = labels
            .join("_")
            .trim_start_matches(|c: char| !c.is_ascii_alphabetic())
            .to_owned();
        if name.is_empty() || all.iter().any(|other| other.name == name) {
            name = format!("pair{}'", all.len() + 1);
        }
        let (conditions, for_clause, assertions) = of_two_members(annotated, *points);
        all.push(Exclusion {
            name,
            conditions,
            for_clause,
            assertions,
            citation,
        });
    }
    all
}

/// The conditions on the members that stand at two points, and their assertions.
fn of_two_members(annotated: &Annotated, points: [PointId; 2]) -> (Vec<Term>, String, [Term; 2]) {
    let (outline, names) = (annotated.outline, annotated.scope.names);
    let threads = points.map(|point| outline.points[point].thread);
    let first = &names.threads[threads[0]];
    let numbers = [
        first.clone(),
        names.fresh_beside(&names.threads[threads[1]], |name| name == first),
    ]
    .map(Term::atom);
    let mut conditions = Vec::new();
    let assertions = [0, 1].map(|side| {
        let (thread, scope) = (
            threads[side],
            Scope {
                member: Some(numbers[side].clone()),
                ..annotated.scope.clone()
            },
        );
        conditions.extend(
            outline
                .member_of(thread)
                .map(|member| scope.term(&outline.threads[thread].has_number(&member))),
        );
        Annotated {
            outline,
            scope,
            invariant: annotated.invariant.clone(),
        }
        .assertion(AssertionRef::At(points[side]))
    });
    let members = [0, 1]
        .into_iter()
        .filter(|side| names.is_family(threads[*side]));
    let members = Vec::from_iter(members.map(|side| numbers[side].as_argument()));
    let for_clause = if members.is_empty() {
        String::new()
    } else {
        format!("\n  for {} :: V", members.join(" "))
    };
    conditions.extend((threads[0] == threads[1]).then(|| Infix::NOT_EQUAL.chain(numbers)));
    (conditions, for_clause, assertions)
}
