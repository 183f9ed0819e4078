//! The step from an outline's theorem to its statement's claims, by the rule of `OG_Erasure`.
//!
//! All of this is a hint: Isabelle compares the two programs itself, statement by statement.

use super::annotated::Annotated;
use super::command::is_basic;
use super::declarations::memory_type;
use super::formula::Scope;
use super::names::Names;
use super::statement::Statement;
use crate::isabelle::isar::Term;
use crate::outline::{
    self, Action, AssertionRef, Eraser, Expr, Outline, PointId, Property, Role, Variable,
    VariableId, arbitrary_value,
};
use askama::Template;

/// The last section of the main theory. That of a parametric outline has a template of its own.
#[derive(Template)]
#[template(path = "theory/erasure.thy", escape = "none")]
pub struct Erasure<'a> {
    pub statement: &'a Statement,
    /// The constant that forgets the ghosts of a state, and its definition.
    pub erase: String,
    pub erased_state: Term,
    /// For each thread, the fate of each statement.
    pub plans: Term,
    /// For each thread, the assertion at each label.
    pub labels: Term,
    annotated_program: String,
    pre: Term,
    /// A function that adds ghosts to a start of the program, if `pre` leaves them free enough.
    pub start_ghosts: Option<Term>,
    has_initial_state: bool,
    /// The lemmas that two labelled assertions contradict each other.
    disjoint: Vec<String>,
    pub claims: Vec<ClaimTheorem<'a>>,
}

pub struct ClaimTheorem<'a> {
    pub name: String,
    pub proposition: Term,
    pub property: &'a Property,
}

/// What the main theory has named before its last section.
pub struct Earlier<'a> {
    pub annotated_program: &'a str,
    pub has_initial_state: bool,
    pub disjoint: Vec<String>,
    pub theorems: &'a [String],
}

impl<'a> Erasure<'a> {
    pub fn new(annotated: &Annotated, statement: &'a Statement, earlier: Earlier) -> Self {
        let outline = annotated.outline;
        let planner = Planner {
            outline,
            eraser: Eraser::of(outline),
        };
        let scope = &annotated.scope;
        let plans = scope.for_each_thread(outline, |id| {
            let thread = &outline.threads[id];
            let exit = planner.label(thread.exit);
            Term::list(planner.block(&thread.body).into_iter().chain(exit))
        });
        let labels = scope.for_each_thread(outline, |thread| {
            let points = outline.points.keys();
            let own = points.filter(|point| outline.points[*point].thread == thread);
            let is_checked = outline
                .bounds
                .iter()
                .any(|bounds| !bounds.is_ghost && outline.points[bounds.point].thread == thread);
            let failure = is_checked
                .then(|| Term::pair(scope.names.constant("out_of_bounds"), Term::set([])));
            Term::list(failure.into_iter().chain(own.filter_map(|point| {
                let label = Term::string(planner.eraser.label_at(point)?);
                let assertion = annotated.assertion(AssertionRef::At(point));
                Some(Term::pair(label, assertion))
            })))
        });
        let claims = statement.claims.iter().map(|claim| {
            let mut name = ["program_", &claim.stem].concat();
            while earlier.theorems.contains(&name) || earlier.disjoint.contains(&name) {
                name.insert_str(0, "the_");
            }
            ClaimTheorem {
                name,
                proposition: statement.proposition(claim, |name| statement.constant(name)),
                property: &claim.property,
            }
        });
        Erasure {
            statement,
            erase: annotated.scope.names.fresh("erase"),
            erased_state: erased_state(annotated, statement),
            plans,
            labels,
            annotated_program: earlier.annotated_program.to_owned(),
            pre: annotated.assertion(AssertionRef::Pre),
            start_ghosts: start_ghosts(annotated, statement),
            has_initial_state: earlier.has_initial_state,
            claims: claims.collect(),
            disjoint: earlier.disjoint,
        }
    }

    /// The theorems about the statement's program.
    pub fn theorems(&self) -> Vec<String> {
        let start = self.has_initial_state.then(|| "program_can_start".into());
        let claims = self.claims.iter().map(|claim| claim.name.clone());
        start.into_iter().chain(claims).collect()
    }
}

impl Statement {
    /// A constant that this theory defines, as another theory names it.
    pub fn constant(&self, wanted: &str) -> Term {
        self.qualified(&self.names.fresh(wanted))
    }

    fn qualified(&self, name: &str) -> Term {
        Term::atom([&self.theory, name].join("."))
    }
}

/// Variables correspond by name, since inference may have declared more between them.
fn variable_named(outline: &Outline, name: &str) -> Option<VariableId> {
    outline.variables.position(|other| other.name == name)
}

/// The program's state, from the fields of the outline's.
fn erased_state(annotated: &Annotated, statement: &Statement) -> Term {
    let scope = &annotated.scope;
    let variables = statement
        .program
        .variables
        .iter_enumerated()
        .filter(|(id, _)| statement.names.is_field(*id));
    let fields = variables.map(|(_, variable)| {
        let own = variable_named(annotated.outline, &variable.name);
        scope.term(&own.map_or(arbitrary_value(variable.ty), Expr::Variable))
    });
    let memory = memory_field(&statement.program, &statement.names, scope);
    let make = statement.qualified("state.make");
    make.apply(fields.chain(memory))
}

/// The outline's state from the program's, with each ghost at its first value.
fn start_ghosts(annotated: &Annotated, statement: &Statement) -> Option<Term> {
    let outline = annotated.outline;
    let precondition = outline.precondition();
    if precondition.constrained_ghost.is_some() {
        return None;
    }
    let field =
        |name: &str| Term::enclosed("´$", [statement.qualified(&["state", name].join("."))]);
    let mut scope = annotated.scope.about(field("σ"));
    let fields = || {
        outline
            .variables
            .iter_enumerated()
            .filter(|(id, _)| annotated.scope.names.is_field(*id))
    };
    let everywhere = |variable: &Variable, value: Term| {
        value.abstracted(vec![Term::atom("_"); variable.shape.rank()])
    };
    for (id, variable) in fields() {
        scope.variables[id] = match variable_named(&statement.program, &variable.name) {
            Some(own) => field(&statement.names.variables[own]),
            None => everywhere(variable, scope.term(&arbitrary_value(variable.ty))),
        };
    }
    let fields =
        fields().map(
            |(id, variable)| match (variable.role, precondition.ghost_values.get(&id)) {
                (Role::Ghost, Some(value)) => everywhere(variable, scope.term(value)),
                _ => match precondition.ghost_elements.get(&id) {
                    Some(element) => scope.function(element),
                    None => scope.variables[id].clone(),
                },
            },
        );
    let state =
        Term::atom("state.make").apply(fields.chain(memory_field(outline, scope.names, &scope)));
    Some(Term::enclosed("«$»", [state]))
}

/// The value of the field `σ` of `outline`'s record, if it has one.
fn memory_field(outline: &Outline, names: &Names, scope: &Scope) -> Option<Term> {
    memory_type(outline, names).map(|ty| match ty {
        "unit" => Term::atom("()"),
        _ => scope.memory.clone(),
    })
}

/// Lists the fates of statements, as terms of the type `OG_Erasure.fate`.
struct Planner<'a> {
    outline: &'a Outline,
    eraser: Eraser<'a>,
}

fn fate<const N: usize>(constructor: &str, parts: [Vec<Term>; N]) -> Term {
    Term::atom(["fate", constructor].join(".")).apply(parts.map(Term::list))
}

impl Planner<'_> {
    fn label(&self, point: PointId) -> Option<Term> {
        self.eraser.label_at(point).map(|_| fate("Label", []))
    }

    fn checks(&self, point: PointId) -> impl Iterator<Item = Term> {
        self.outline
            .bounds_at(point)
            .map(|(_, bounds)| fate(if bounds.is_ghost { "Erased" } else { "Kept" }, []))
    }

    fn body(&self, block: &[outline::Statement], invariant: PointId) -> Vec<Term> {
        self.block(block)
            .into_iter()
            .chain(self.checks(invariant))
            .collect()
    }

    fn block(&self, block: &[outline::Statement]) -> Vec<Term> {
        use outline::Statement::{DoUntil, If, Step, While};
        let mut plan = Vec::new();
        for statement in block {
            match statement {
                // A `do` loop abbreviates its body and then a `while` loop.
                DoUntil {
                    body, invariant, ..
                } => plan.extend(self.body(body, *invariant)),
                Step { at, .. } | If { at, .. } => {
                    plan.extend(self.label(*at).into_iter().chain(self.checks(*at)))
                }
                While { at, invariant, .. } => {
                    plan.extend(self.label(*at).into_iter().chain(self.checks(*invariant)))
                }
            }
            plan.push(match statement {
                _ if !self.eraser.keeps_statement(statement) => fate("Erased", []),
                Step { command, .. } => match &self.outline.commands[*command] {
                    command if is_basic(command) => fate("Kept", []),
                    command => fate("Atomic", [self.actions(&command.actions)]),
                },
                If {
                    then, otherwise, ..
                } => fate("Branch", [self.block(then), self.block(otherwise)]),
                While {
                    body, invariant, ..
                }
                | DoUntil {
                    body, invariant, ..
                } => fate("Loop", [self.body(body, *invariant)]),
            });
        }
        plan
    }

    fn actions(&self, actions: &[Action]) -> Vec<Term> {
        let plan = actions.iter().map(|action| match action {
            _ if !self.eraser.keeps_action(action) => fate("Erased", []),
            Action::Assign(_) | Action::Access(_) | Action::Fence(_) => fate("Kept", []),
            Action::If(_, then, otherwise) => {
                fate("Branch", [self.actions(then), self.actions(otherwise)])
            }
        });
        plan.collect()
    }
}
