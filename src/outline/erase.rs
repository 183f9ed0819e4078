//! The program of an outline: what is left without its ghosts and assertions.
//!
//! All outlines of one program leave the same, so whatever a proof may add goes: each `skip`, each
//! step or `if` that touches only ghosts, each label that no claim names, and each constant that
//! only the proof mentions. Nothing rests on this being right, since Isabelle checks it.

use super::{
    Action, Assertion, Command, Exclusion, Expr, Footprint, IdVec, Length, Outline, Point, PointId,
    Property, Role, Shape, Statement, Test, Thread, ThreadId, Type, Variable, VariableId,
};
use crate::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// Says which parts of an outline belong to its program.
pub struct Eraser<'a> {
    outline: &'a Outline,
    /// The labels that the program's claims name.
    claimed_labels: FxHashSet<String>,
}

impl<'a> Eraser<'a> {
    pub fn of(outline: &'a Outline) -> Eraser<'a> {
        let mut claimed_labels = FxHashSet::default();
        for claim in outline.claims() {
            if let (Property::Exclusive(labels), None) = (claim.property, claim.ghost) {
                claimed_labels.extend(labels);
            }
        }
        Eraser {
            outline,
            claimed_labels,
        }
    }

    /// The label that the program has at a point.
    pub fn label_at(&self, point: PointId) -> Option<&'a str> {
        let label = self.outline.points[point].label.as_deref();
        label.filter(|label| self.claimed_labels.contains(*label))
    }

    /// Whether the program has anything of a statement, the label before it apart.
    pub fn keeps_statement(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Step { command, .. } => {
                let command = &self.outline.commands[*command];
                command.waits_for().is_some()
                    || command.actions.iter().any(|a| self.keeps_action(a))
            }
            Statement::If {
                then, otherwise, ..
            } => then
                .iter()
                .chain(otherwise)
                .any(|inner| self.label_at(inner.entry()).is_some() || self.keeps_statement(inner)),
            // Even an empty loop decides whether the thread goes on.
            Statement::While { .. } | Statement::DoUntil { .. } => true,
        }
    }

    /// Whether the program has anything of a part of a step.
    pub fn keeps_action(&self, action: &Action) -> bool {
        match action {
            Action::Assign(pairs) => pairs.iter().any(|(id, _)| !self.outline.is_ghost(*id)),
            Action::Access(_) | Action::Fence(_) => true,
            Action::If(_, then, otherwise) => {
                then.iter().chain(otherwise).any(|a| self.keeps_action(a))
            }
        }
    }

    /// The program as an outline with no ghost, no assertion, and the claims that need no ghost.
    pub fn program(&self) -> Outline {
        // A first pass, in which no constant is kept, finds those that the program mentions.
        let (_, mut mentioned) = Builder::new(self, &FxHashSet::default()).build();
        let lengths = mentioned
            .iter()
            .filter_map(|id| self.outline.variables[*id].shape.given_length());
        let in_lengths =
            Vec::from_iter(lengths.flat_map(|length| Footprint::of_formula(length).used));
        mentioned.extend(in_lengths);
        let mut program = Builder::new(self, &mentioned).build().0;
        program.find_bounds();
        program
    }
}

/// A value for a variable that the program does not have.
pub fn arbitrary_value(ty: Type) -> Expr {
    match ty {
        Type::Int => Expr::Int(0.into()),
        Type::Bool => Expr::Bool(false),
    }
}

/// Copies the kept parts of an outline into a new one.
struct Builder<'a> {
    eraser: &'a Eraser<'a>,
    /// The id in the program of each variable that it has.
    new_ids: FxHashMap<VariableId, VariableId>,
    mentioned: FxHashSet<VariableId>,
    /// The point in the program of each labelled point.
    new_points: FxHashMap<PointId, PointId>,
    points: IdVec<PointId, Point>,
    commands: IdVec<super::CommandId, Command>,
}

impl<'a> Builder<'a> {
    fn new(eraser: &'a Eraser<'a>, constants: &FxHashSet<VariableId>) -> Builder<'a> {
        let variables = eraser.outline.variables.iter_enumerated();
        let kept = variables.filter(|(id, variable)| match variable.role {
            Role::Register | Role::Field => true,
            Role::Constant => constants.contains(id),
            Role::Ghost => false,
        });
        Builder {
            eraser,
            new_ids: (kept.map(|(id, _)| id).zip((0..).map(VariableId::new))).collect(),
            mentioned: FxHashSet::default(),
            new_points: FxHashMap::default(),
            points: IdVec::new(),
            commands: IdVec::new(),
        }
    }

    /// The program, and the variables of the outline that it mentions.
    fn build(mut self) -> (Outline, FxHashSet<VariableId>) {
        let outline = self.eraser.outline;
        let mut program = outline.clone();
        for location in &mut program.locations {
            location.initial = location.initial.as_ref().map(|value| self.expr(value));
            location.shape = self.shape(&location.shape);
        }
        program.variables.clear();
        for (id, variable) in outline.variables.iter_enumerated() {
            if self.new_ids.contains_key(&id) {
                program.variables.push(Variable {
                    initial: variable.initial.as_ref().map(|value| self.expr(value)),
                    shape: self.shape(&variable.shape),
                    ..variable.clone()
                });
            }
        }
        program.pre.formula = self.expr(&Expr::all(outline.precondition().of_program));
        program.pre.written = false;
        let claims = outline.claims();
        let mut of_program = claims.iter().filter(|claim| claim.ghost.is_none());
        match of_program.any(|claim| claim.property == Property::Post) {
            true => program.post.formula = self.expr(&outline.post.formula),
            false => program.post = Assertion::missing(outline.post.span),
        }
        program.invariant = Assertion::missing(outline.invariant.span);
        for (id, thread) in program.threads.iter_mut_enumerated() {
            self.erase_thread(id, thread);
        }
        let moved = |Exclusion { points, span }: &Exclusion| {
            let [first, second] = points.map(|point| self.new_points.get(&point).copied());
            let (points, span) = ([first?, second?], *span);
            Some(Exclusion { points, span })
        };
        program.exclusions = outline.exclusions.iter().filter_map(moved).collect();
        (program.points, program.commands) = (self.points, self.commands);
        (program, self.mentioned)
    }

    /// The loader lets no ghost into the program. If one got there, the value that stands in for
    /// it would make a different program, and Isabelle would reject the certificate.
    fn expr(&mut self, expr: &Expr) -> Expr {
        expr.substitute(&mut |id| {
            self.mentioned.insert(id);
            match self.new_ids.get(&id) {
                Some(new) => Expr::Variable(*new),
                None => arbitrary_value(self.eraser.outline.variables[id].ty),
            }
        })
    }

    fn shape(&mut self, shape: &Shape) -> Shape {
        let length = shape
            .given_length()
            .map(|length| Length::Given(self.expr(length)));
        Shape {
            length: length.or(shape.length.clone()),
            ..*shape
        }
    }

    fn erase_thread(&mut self, id: ThreadId, thread: &mut Thread) {
        if let Some(family) = &mut thread.family {
            family.range = family.range.each_ref().map(|end| self.expr(end));
        }
        let mut body = self.block(&thread.body, Some(thread.exit), id);
        self.fill_if_empty(&mut body, id);
        (thread.body, thread.exit) = (body, self.point(None, id));
    }

    /// The kept statements. A label moves on to the next of them, or gets a `skip` if it cannot.
    fn block(
        &mut self,
        block: &[Statement],
        exit: Option<PointId>,
        thread: ThreadId,
    ) -> Vec<Statement> {
        let eraser = self.eraser;
        let labelled = |point: PointId| eraser.label_at(point).map(|_| point);
        let mut kept = Vec::new();
        let mut waiting: Option<PointId> = None;
        for statement in block {
            // A `do` loop has no point before its body, to which a label could move.
            let is_do = matches!(statement, Statement::DoUntil { .. });
            let own = labelled(statement.entry()).filter(|_| !is_do);
            if is_do || own.is_some() {
                kept.extend(waiting.map(|label| self.skip(Some(label), thread)));
                waiting = own;
            }
            if eraser.keeps_statement(statement) {
                kept.push(self.statement(statement, waiting.take(), thread));
            }
        }
        for label in waiting.into_iter().chain(exit.and_then(labelled)) {
            kept.push(self.skip(Some(label), thread));
        }
        kept
    }

    fn filled_block(&mut self, block: &[Statement], thread: ThreadId) -> Vec<Statement> {
        let mut kept = self.block(block, None, thread);
        self.fill_if_empty(&mut kept, thread);
        kept
    }

    fn fill_if_empty(&mut self, block: &mut Vec<Statement>, thread: ThreadId) {
        if block.is_empty() {
            block.push(self.skip(None, thread));
        }
    }

    fn statement(
        &mut self,
        statement: &Statement,
        label: Option<PointId>,
        thread: ThreadId,
    ) -> Statement {
        match statement {
            Statement::Step { command, .. } => {
                let command = &self.eraser.outline.commands[*command];
                let command = Command {
                    guard: command.waits_for().map(|guard| self.expr(guard)),
                    actions: self.actions(&command.actions),
                    ..command.clone()
                };
                self.step(label, command)
            }
            Statement::If {
                test,
                then,
                otherwise,
                ..
            } => Statement::If {
                at: self.point(label, thread),
                test: self.test(test),
                then: self.filled_block(then, thread),
                otherwise: self.block(otherwise, None, thread),
            },
            Statement::While { test, body, .. } => Statement::While {
                at: self.point(label, thread),
                test: self.test(test),
                invariant: self.point(None, thread),
                body: self.filled_block(body, thread),
            },
            Statement::DoUntil { body, test, .. } => Statement::DoUntil {
                body: self.filled_block(body, thread),
                test: self.test(test),
                invariant: self.point(None, thread),
            },
        }
    }

    fn actions(&mut self, actions: &[Action]) -> Vec<Action> {
        let eraser = self.eraser;
        let kept = actions.iter().filter(|action| eraser.keeps_action(action));
        kept.map(|action| self.action(action)).collect()
    }

    fn action(&mut self, action: &Action) -> Action {
        match action {
            Action::Assign(pairs) => {
                let kept = pairs.iter().filter_map(|(target, value)| {
                    let target = *self.new_ids.get(target)?;
                    Some((target, self.expr(value)))
                });
                Action::Assign(kept.collect())
            }
            // An update may hand the value that it read to a ghost.
            Action::Access(access) => {
                let mut access = access.clone();
                access.target = access.target.and_then(|id| self.new_ids.get(&id).copied());
                access.indices.target.retain(|_| access.target.is_some());
                access.cas.weak_flag = access.cas.weak_flag.map(|id| self.new_ids[&id]);
                Action::Access(access.map_expressions(|value| self.expr(value)))
            }
            Action::Fence(_) => action.clone(),
            Action::If(condition, then, otherwise) => Action::If(
                self.expr(condition),
                self.actions(then),
                self.actions(otherwise),
            ),
        }
    }

    fn test(&mut self, test: &Test) -> Test {
        Test {
            condition: self.expr(&test.condition),
            span: test.span,
        }
    }

    fn skip(&mut self, label: Option<PointId>, thread: ThreadId) -> Statement {
        self.step(label, Command::skip(thread, Span::default()))
    }

    fn step(&mut self, label: Option<PointId>, command: Command) -> Statement {
        Statement::Step {
            at: self.point(label, command.thread),
            command: self.commands.push_and_get_key(command),
        }
    }

    /// A new point, which takes over the label of the outline's point `labelled`.
    fn point(&mut self, labelled: Option<PointId>, thread: ThreadId) -> PointId {
        let new = self.points.push_and_get_key(Point {
            thread,
            label: labelled.and_then(|old| self.eraser.outline.points[old].label.clone()),
            assertion: Assertion::missing(Span::default()),
        });
        self.new_points.extend(labelled.map(|old| (old, new)));
        new
    }
}
