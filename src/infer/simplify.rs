//! A simpler program with the same points and commands, whose proof is likely to be one of the original.
//!
//! It is a slice: a command that no claim depends on is a `skip`. And a large bound on a loop is a
//! constant, since no sample would get near it. The result is checked against the original like any other.

use super::annotation::Annotation;
use super::clause::numeral;
use super::lemma::{self, Lemma};
use crate::outline::{
    Action, Command, Expr, Footprint, Int, LocationId, Operator, Order, Outline, Role, Statement,
    Transfer, Type, Variable, VariableId,
};
use crate::span::Span;
use std::collections::BTreeSet;

/// The least bound on a loop that the samples may not reach.
const LARGE_BOUND: usize = 12;

pub struct Simplified {
    pub outline: Outline,
    /// Each added constant, with the numeral that it stands for.
    bounds: Vec<(Expr, Expr)>,
}

impl Simplified {
    pub fn unchanged(outline: &Outline) -> Simplified {
        Simplified {
            outline: outline.clone(),
            bounds: Vec::new(),
        }
    }

    /// `None` if nothing can be left out.
    pub fn of(original: &Outline) -> Option<Simplified> {
        let mut simplified = Simplified::unchanged(original);
        let is_sliced = slice(&mut simplified.outline);
        let mut bounds = BTreeSet::new();
        original
            .threads
            .iter()
            .for_each(|thread| collect_large_bounds(&thread.body, &mut bounds));
        bounds
            .into_iter()
            .for_each(|bound| simplified.generalise(bound));
        (is_sliced || !simplified.bounds.is_empty()).then_some(simplified)
    }

    /// The same lemmas and ghost updates over the original's numerals.
    pub fn restore(&self, mut annotation: Annotation) -> Annotation {
        let restored = |expr: &Expr| {
            expr.replace(&|part| {
                self.bounds
                    .iter()
                    .find(|(constant, _)| constant == part)
                    .map(|(_, bound)| bound.clone())
            })
        };
        for lemma in &mut annotation.lemmas {
            lemma.formula = restored(&lemma.formula);
        }
        for update in &mut annotation.program.updates {
            update.action = update.action.map_expressions(&restored);
        }
        annotation
    }

    fn generalise(&mut self, bound: Expr) {
        let (name, outline) = (self.outline.show(&bound), &mut self.outline);
        let constant = Expr::Variable(outline.variables.push_and_get_key(Variable {
            shape: Default::default(),
            name,
            span: Span::default(),
            ty: Type::Int,
            role: Role::Constant,
            initial: None,
        }));
        let general =
            |expr: &Expr| expr.replace(&|part| (*part == bound).then(|| constant.clone()));
        for command in &mut outline.commands {
            command.guard = command.guard.as_ref().map(general);
            command.actions = command
                .actions
                .iter()
                .map(|action| action.map_expressions(&general))
                .collect();
        }
        outline
            .threads
            .iter_mut()
            .for_each(|thread| map_tests(&mut thread.body, &general));
        let points = outline.points.iter_mut().map(|point| &mut point.assertion);
        for assertion in points.chain([&mut outline.pre, &mut outline.invariant, &mut outline.post])
        {
            assertion.formula = general(&assertion.formula);
        }
        let locations = outline.locations.iter_mut().map(|x| &mut x.initial);
        for initial in outline
            .variables
            .iter_mut()
            .map(|variable| &mut variable.initial)
            .chain(locations)
        {
            *initial = initial.as_ref().map(general);
        }
        let is_positive = Expr::binary(Operator::Less, numeral(0), constant.clone());
        outline.pre.formula = Expr::all([outline.pre.formula.clone(), is_positive]);
        self.bounds.push((constant, bound));
    }
}

fn collect_large_bounds(block: &[Statement], bounds: &mut BTreeSet<Expr>) {
    for statement in block {
        match statement {
            Statement::Step { .. } => {}
            Statement::If {
                then, otherwise, ..
            } => [then, otherwise]
                .into_iter()
                .for_each(|arm| collect_large_bounds(arm, bounds)),
            Statement::While { test, body, .. } | Statement::DoUntil { test, body, .. } => {
                // A loop that waits for one value counts nothing.
                test.condition.walk(&mut |part| {
                    use Operator::{Greater, GreaterEqual, Less, LessEqual};
                    let is_large = |side: &&Expr| matches!(side, Expr::Int(value) if *value >= Int::from(LARGE_BOUND));
                    if let Expr::Binary(Less | LessEqual | Greater | GreaterEqual, ..) = part {
                        bounds.extend(part.children().filter(is_large).cloned());
                    }
                });
                collect_large_bounds(body, bounds);
            }
        }
    }
}

fn map_tests(block: &mut [Statement], map: &impl Fn(&Expr) -> Expr) {
    for statement in block {
        match statement {
            Statement::Step { .. } => {}
            Statement::If {
                test,
                then,
                otherwise,
                ..
            } => {
                test.condition = map(&test.condition);
                [then, otherwise]
                    .into_iter()
                    .for_each(|arm| map_tests(arm, map));
            }
            Statement::While { test, body, .. } | Statement::DoUntil { test, body, .. } => {
                test.condition = map(&test.condition);
                map_tests(body, map);
            }
        }
    }
}

/// The variables and locations that some formulas or commands mention.
#[derive(Default)]
pub struct Cells {
    variables: BTreeSet<VariableId>,
    locations: BTreeSet<LocationId>,
}

impl Cells {
    /// Those of the claims, of the user's assertions and of the tests.
    fn of_claims(outline: &Outline) -> Cells {
        let mut cells = Cells::default();
        Lemma::stated_in(outline)
            .iter()
            .for_each(|lemma| cells.add(Footprint::of_formula(&lemma.formula)));
        for edge in lemma::all_edges(outline) {
            if let Transfer::Assume(test) = edge.transfer {
                cells.add(Footprint::of_formula(&test.condition));
            }
        }
        cells
    }

    /// Those that anything but a declaration mentions.
    pub fn in_use(outline: &Outline) -> Cells {
        let mut cells = Cells::of_claims(outline);
        outline
            .commands
            .iter()
            .for_each(|command| cells.add(Footprint::of_command(command)));
        cells.variables.extend(
            outline
                .variables
                .keys()
                .filter(|id| outline.variables[*id].role == Role::Constant),
        );
        cells.add(Footprint::of_formula(&outline.pre.formula));
        cells
    }

    pub fn cover(&self, formula: &Expr) -> bool {
        let footprint = Footprint::of_formula(formula);
        footprint.used.iter().all(|id| self.variables.contains(id))
            && footprint
                .locations
                .iter()
                .all(|(x, _)| self.locations.contains(x))
    }

    fn add(&mut self, footprint: Footprint) {
        self.variables
            .extend(footprint.used.into_iter().chain(footprint.assigned));
        self.locations
            .extend(footprint.locations.into_iter().map(|(x, _)| x));
    }

    /// Whether a command touches one of these, may wait, or may pass a view on.
    fn depend_on(&self, outline: &Outline, command: &Command) -> bool {
        let footprint = Footprint::of_command(command);
        // Beside a fence, a relaxed access passes views too.
        let has_fence = || {
            outline
                .commands
                .iter()
                .any(|other| Footprint::of_command(other).has_fence)
        };
        let synchronises = |action: &&Action| match action {
            Action::Access(access) => access.order != Order::Relaxed || has_fence(),
            Action::Fence(_) => true,
            Action::Assign(_) | Action::If(..) => false,
        };
        command.waits_for().is_some()
            || footprint
                .assigned
                .iter()
                .any(|id| self.variables.contains(id))
            || footprint
                .locations
                .iter()
                .any(|(x, _)| self.locations.contains(x))
            || command.all_actions().iter().any(synchronises)
    }
}

/// Makes a `skip` of each command that no claim depends on, and says whether there was one.
fn slice(outline: &mut Outline) -> bool {
    let (mut needed, mut others) = (
        Cells::of_claims(outline),
        Vec::from_iter(outline.commands.keys()),
    );
    while let Some(position) = others
        .iter()
        .position(|id| needed.depend_on(outline, &outline.commands[*id]))
    {
        needed.add(Footprint::of_command(
            &outline.commands[others.swap_remove(position)],
        ));
    }
    others.retain(|id| !outline.commands[*id].actions.is_empty());
    others
        .iter()
        .for_each(|id| outline.commands[*id].actions.clear());
    !others.is_empty()
}
