//! The outline as the paper sets it, with a tag on each assertion and command.

use super::notation;
use crate::outline::{
    AssertionRef, Bounds, CommandId, Expr, IdVec, Outline, PointId, Statement, Test, Transfer,
};
use std::collections::BTreeMap;

/// A tagged assertion or command, or a line of control flow, which has no tag.
#[derive(Clone, Default)]
pub struct Line {
    pub tag: String,
    pub text: String,
    pub is_assertion: bool,
    pub depth: usize,
    /// The index and the verdict of an obligation about it that is not valid.
    pub failure: Option<(usize, &'static str)>,
}

/// Each assertion and command under its tag: `A2.3` is the third assertion of thread 2.
pub struct Labels {
    /// By point.
    pub points: IdVec<PointId, Line>,
    /// By command.
    pub commands: IdVec<CommandId, Line>,
    /// By thread, its points and its commands in the order of the text.
    pub order: Vec<(Vec<PointId>, Vec<CommandId>)>,
    pub pre: Line,
    pub post: Line,
    /// Missing if it is `true`.
    pub invariant: Option<Line>,
    pub exclusions: Vec<Line>,
    /// For each command with a plain access, the condition under which it does not race.
    pub races: BTreeMap<CommandId, Line>,
    /// Each of [`Outline::bounds`].
    pub bounds: Vec<Line>,
}

/// The line of the listing that an obligation is about.
pub enum Goal {
    Point(PointId),
    Command(CommandId),
    Invariant,
    Post,
    Exclusion(usize),
}

/// The threads, and what stands above and below them.
pub struct Listing {
    pub above: Vec<Line>,
    pub threads: Vec<(String, Vec<Line>)>,
    pub below: Vec<Line>,
}

impl Labels {
    /// Marks what an obligation fails to show, unless that has a mark already.
    pub fn mark_failure(&mut self, goal: Goal, failure: (usize, &'static str)) {
        let line = match goal {
            Goal::Invariant => self.invariant.as_mut(),
            Goal::Exclusion(position) => self.exclusions.get_mut(position),
            Goal::Point(point) => Some(&mut self.points[point]),
            Goal::Command(command) => Some(&mut self.commands[command]),
            Goal::Post => Some(&mut self.post),
        };
        if let Some(line) = line {
            line.failure.get_or_insert(failure);
        }
    }

    /// Tags everything in `outline`.
    pub fn new(outline: &Outline) -> Labels {
        let assertion = |tag: String, formula: &Expr| Line {
            tag,
            text: notation::assertion(outline, formula),
            is_assertion: true,
            ..Line::default()
        };
        let invariant = &outline.invariant.formula;
        let mut labels = Labels {
            points: vec![Line::default(); outline.points.len()].into(),
            commands: vec![Line::default(); outline.commands.len()].into(),
            order: Vec::new(),
            races: BTreeMap::new(),
            bounds: Vec::new(),
            pre: assertion("pre".into(), &outline.formula(AssertionRef::Pre)),
            post: assertion("post".into(), &outline.post.formula),
            invariant: (*invariant != Expr::Bool(true))
                .then(|| assertion("invariant".into(), invariant)),
            exclusions: outline
                .exclusions
                .iter()
                .map(|pair| exclusion(outline, pair.points))
                .collect(),
        };
        for (id, thread) in outline.threads.iter_enumerated() {
            let name = outline.distinct_name(id);
            let (mut points, mut commands) = (Vec::new(), Vec::new());
            for edge in thread.edges() {
                points.push(edge.from);
                if let Transfer::Run(id) = edge.transfer {
                    commands.push(id);
                    labels.commands[id].tag = format!("C{}.{}", name, commands.len());
                    labels.commands[id].text = notation::command(outline, id);
                }
            }
            points.dedup();
            points.push(thread.exit);
            for (rank, id) in (1..).zip(&points) {
                let point = &outline.points[*id];
                let mut line = assertion(format!("A{name}.{rank}"), &point.assertion.formula);
                if let Some(label) = &point.label {
                    line.text = format!("{label}: {}", line.text);
                }
                labels.points[*id] = line;
            }
            labels.order.push((points, commands));
        }
        for (_, id) in outline.steps_with_plain_access() {
            let tag = format!("no race in {}", labels.commands[id].tag);
            labels
                .races
                .insert(id, assertion(tag, &outline.race_condition(id)));
        }
        let in_bounds = |bounds: &Bounds| {
            assertion(
                format!("bounds at {}", labels.points[bounds.point].tag),
                &bounds.condition,
            )
        };
        labels.bounds = outline.bounds.iter().map(in_bounds).collect();
        labels
    }
}

fn exclusion(outline: &Outline, points: [PointId; 2]) -> Line {
    let labels = points.map(|id| outline.points[id].label.clone().unwrap_or_default());
    Line {
        tag: "exclusive".into(),
        text: labels.join(", "),
        ..Line::default()
    }
}

impl Listing {
    /// Lays `outline` out.
    pub fn new(outline: &Outline, labels: &Labels) -> Listing {
        let threads = outline.threads.iter().map(|thread| {
            let mut column = Column {
                outline,
                labels,
                lines: Vec::new(),
            };
            column.block(&thread.body, 0);
            column.add(&labels.points[thread.exit], 0);
            (thread.head(outline), column.lines)
        });
        Listing {
            above: [&labels.pre]
                .into_iter()
                .chain(&labels.invariant)
                .cloned()
                .collect(),
            threads: threads.collect(),
            below: [&labels.post]
                .into_iter()
                .chain(&labels.exclusions)
                .cloned()
                .collect(),
        }
    }
}

/// One thread's lines so far.
struct Column<'a> {
    outline: &'a Outline,
    labels: &'a Labels,
    lines: Vec<Line>,
}

impl Column<'_> {
    fn block(&mut self, statements: &[Statement], depth: usize) {
        statements
            .iter()
            .for_each(|statement| self.statement(statement, depth));
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        let Column {
            outline, labels, ..
        } = *self;
        let show = |test: &Test| notation::formula(outline, &test.condition);
        match statement {
            Statement::Step { at, command } => {
                self.add(&labels.points[*at], depth);
                self.add(&labels.commands[*command], depth);
            }
            Statement::If {
                at,
                test,
                then,
                otherwise,
            } => {
                self.add(&labels.points[*at], depth);
                self.control(format!("if {} {{", show(test)), depth);
                self.block(then, depth + 1);
                if !otherwise.is_empty() {
                    self.control("} else {".into(), depth);
                    self.block(otherwise, depth + 1);
                }
                self.control("}".into(), depth);
            }
            Statement::While {
                at,
                test,
                invariant,
                body,
            } => {
                if at != invariant {
                    self.add(&labels.points[*at], depth);
                }
                self.control(format!("while {} inv", show(test)), depth);
                self.add(&labels.points[*invariant], depth + 1);
                self.control("{".into(), depth);
                self.block(body, depth + 1);
                self.control("}".into(), depth);
            }
            Statement::DoUntil {
                body,
                test,
                invariant,
            } => {
                self.control("do {".into(), depth);
                self.block(body, depth + 1);
                self.control(format!("}} until {} inv", show(test)), depth);
                self.add(&labels.points[*invariant], depth + 1);
            }
        }
    }

    fn add(&mut self, line: &Line, depth: usize) {
        self.lines.push(Line {
            depth,
            ..line.clone()
        });
    }

    fn control(&mut self, text: String, depth: usize) {
        self.lines.push(Line {
            text,
            depth,
            ..Line::default()
        });
    }
}
