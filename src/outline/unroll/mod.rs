//! A parametric outline at one size, as an outline with single threads, locations and variables.
//!
//! That is what the explorer runs, and what a counterexample is replayed on. No "valid" rests on it.

mod command;
mod formula;

pub use formula::Bias;

use super::{
    Assertion, AssertionRef, Bounds, Command, CommandId, Exclusion, Expr, IdVec, Int, Location,
    LocationId, Outline, Point, PointId, Range, Shape, Statement, Test, Thread, ThreadId, Variable,
    VariableId,
};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::limits;
use formula::Expander;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A value for each of [`Outline::size_constants`], and perhaps for other constants.
pub type Sizes = BTreeMap<VariableId, Int>;

/// How much is spelt out where the sizes set no end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    /// The least number of integers, from 0 on, that a range with variable ends is followed over.
    /// An array with no length gets as many elements.
    pub window: usize,
    /// Whether each array and family gets one more element at either end, of which nothing is known.
    pub has_margin: bool,
}

/// An outline at one size, and where the parts of the parametric one went.
#[derive(Debug)]
pub struct Unrolled {
    /// Its `pre` is pessimistic and its other assertions are optimistic, so what breaks one of those
    /// from such a start breaks the original too.
    pub outline: Outline,
    pub sizes: Sizes,
    /// By variable, its elements under their indices. One that takes no index has one element.
    pub variables: IdVec<VariableId, BTreeMap<Vec<Int>, VariableId>>,
    pub locations: IdVec<LocationId, BTreeMap<Vec<Int>, LocationId>>,
    /// By thread, its members.
    pub members: IdVec<ThreadId, Vec<ThreadId>>,
    /// The first place where only the window is spelt out.
    pub cut_short: Option<Span>,
    /// A test at such a place, whose branch an execution may then get wrong.
    pub inexact_test: Option<Span>,
    window: std::ops::Range<i64>,
    /// Each thread, under its number.
    threads: BTreeMap<Vec<Int>, ThreadId>,
    /// These are by the original and the member.
    points: FxHashMap<(PointId, ThreadId), PointId>,
    commands: FxHashMap<(CommandId, ThreadId), CommandId>,
    bounds: FxHashMap<(usize, ThreadId), usize>,
}

type Unrolling<T> = Result<T, Diagnostic>;

impl Extent {
    /// For following executions.
    pub const EXECUTIONS: Extent = Extent {
        window: 16,
        has_margin: false,
    };
}

impl Outline {
    /// The first assumption that `sizes` make false.
    pub fn assumption_against(&self, sizes: &Sizes) -> Option<Expr> {
        let mut assumptions = self.assumptions().into_iter();
        assumptions.find(|assumption| formula::folded(assumption, sizes) == Expr::Bool(false))
    }

    /// `n = 2, m = 1`.
    pub fn show_sizes(&self, sizes: &Sizes) -> String {
        let each = sizes
            .iter()
            .map(|(id, value)| format!("{} = {value}", self.variables[*id].name));
        Vec::from_iter(each).join(", ")
    }

    /// This outline at `sizes`, which no assumption is against.
    pub fn unroll(&self, sizes: &Sizes, extent: Extent) -> Unrolling<Unrolled> {
        let empty = Outline {
            locations: IdVec::new(),
            variables: IdVec::new(),
            threads: IdVec::new(),
            points: IdVec::new(),
            commands: IdVec::new(),
            exclusions: Vec::new(),
            bounds: Vec::new(),
            ..self.clone()
        };
        let mut unroller = Unroller {
            source: self,
            margin: extent.has_margin.into(),
            terms: 0,
            result: Unrolled {
                outline: empty,
                sizes: sizes.clone(),
                variables: IdVec::new(),
                locations: IdVec::new(),
                members: IdVec::new(),
                cut_short: None,
                inexact_test: None,
                window: -1..extent.window as i64,
                threads: BTreeMap::new(),
                points: FxHashMap::default(),
                commands: FxHashMap::default(),
                bounds: FxHashMap::default(),
            },
        };
        unroller.widen_window();
        unroller.declare_threads()?;
        unroller.declare_elements()?;
        unroller.unroll_text()?;
        Ok(unroller.result)
    }
}

impl Unrolled {
    /// A formula of `source`, from the text of the thread `member` if it stands in one.
    pub fn formula(
        &self,
        source: &Outline,
        formula: &Expr,
        member: Option<ThreadId>,
        bias: Bias,
    ) -> Option<Expr> {
        Expander::new(source, self, member, 0)
            .formula(formula, bias)
            .ok()
    }

    /// The least integer that is too large to be spelt out where the sizes set no end.
    pub fn window_end(&self) -> i64 {
        self.window.end
    }

    /// The number of a member, or of a single thread.
    pub fn number_of(&self, thread: ThreadId) -> &Int {
        let entry = self.threads.iter().find(|(_, id)| **id == thread);
        &entry.expect("each thread has a number").0[0]
    }

    /// The copy that `member` has of a command.
    pub fn command(&self, command: CommandId, member: ThreadId) -> CommandId {
        self.commands[&(command, member)]
    }

    /// The copy that `member` has of an assertion.
    pub fn assertion(&self, assertion: AssertionRef, member: ThreadId) -> AssertionRef {
        match assertion {
            AssertionRef::At(point) => AssertionRef::At(self.points[&(point, member)]),
            AssertionRef::RaceFree(command) => {
                AssertionRef::RaceFree(self.command(command, member))
            }
            AssertionRef::InBounds(index) => AssertionRef::InBounds(self.bounds[&(index, member)]),
            AssertionRef::Pre | AssertionRef::Post | AssertionRef::False => assertion,
        }
    }
}

struct Unroller<'a> {
    source: &'a Outline,
    margin: i64,
    /// The terms made so far.
    terms: usize,
    result: Unrolled,
}

impl Unroller<'_> {
    /// The ends of a range over the sizes. They saturate, so that a huge one meets its limit.
    fn ends(&self, range: &Range) -> [i64; 2] {
        const FAR: i64 = 1 << 60;
        range.each_ref().map(|end| {
            let value = formula::folded(end, &self.result.sizes)
                .constant_value()
                .expect("each size has a value");
            i64::try_from(value.clamp((-FAR).into(), FAR.into())).expect("it is clamped")
        })
    }

    /// The window reaches past every array and family, unless one is far from 0.
    fn widen_window(&mut self) {
        const WIDEST: i64 = 64;
        let source = self.source;
        let lengths = source
            .variables
            .iter()
            .map(|one| &one.shape)
            .chain(source.locations.iter().map(|one| &one.shape));
        let ranges = lengths
            .filter_map(Shape::bounds)
            .chain(source.families().map(|(_, family)| family.range.clone()));
        let longest = ranges.map(|range| self.ends(&range)[1]).max().unwrap_or(0);
        self.result.window.end = self.result.window.end.max(longest.min(WIDEST) + 2);
    }

    fn declare_threads(&mut self) -> Unrolling<()> {
        let mut margins = Vec::new();
        for thread in &self.source.threads {
            let numbers = match thread
                .family
                .as_ref()
                .map(|family| self.ends(&family.range))
            {
                None => vec![thread.number],
                Some([from, to]) if from < 0 || to - from > limits::THREADS.most as i64 => {
                    return Err(match from < 0 {
                        true => Diagnostic::error(
                            head_of(thread),
                            format!("a thread cannot have the number {from}"),
                        ),
                        false => limits::THREADS.exceeded(head_of(thread)),
                    });
                }
                Some([from, to]) => {
                    let beside = (from - self.margin..from).chain(to..to + self.margin);
                    margins.extend(
                        beside.filter_map(|number| Some((u64::try_from(number).ok()?, thread))),
                    );
                    (from as u64..to as u64).collect()
                }
            };
            let members = numbers
                .into_iter()
                .map(|number| self.declare_thread(number, thread))
                .collect::<Unrolling<_>>()?;
            self.result.members.push(members);
        }
        for (number, beside) in margins {
            if !self.result.threads.contains_key(&vec![number.into()]) {
                let id = self.declare_thread(number, beside)?;
                self.make_idle(id);
            }
        }
        Ok(())
    }

    fn declare_thread(&mut self, number: u64, like: &Thread) -> Unrolling<ThreadId> {
        if self.result.threads.len() >= limits::THREADS.most {
            return Err(limits::THREADS.exceeded(head_of(like)));
        }
        let id = self.result.outline.threads.push_and_get_key(Thread {
            number,
            family: None,
            body: Vec::new(),
            ..*like
        });
        self.result.threads.insert(vec![number.into()], id);
        Ok(id)
    }

    /// A thread of the margin is there only to have views.
    fn make_idle(&mut self, thread: ThreadId) {
        let outline = &mut self.result.outline;
        let span = head_of(&outline.threads[thread]);
        let [at, exit] = [(); 2].map(|()| {
            outline.points.push_and_get_key(Point {
                thread,
                label: None,
                assertion: Assertion::missing(span),
            })
        });
        let command = outline
            .commands
            .push_and_get_key(Command::skip(thread, span));
        (outline.threads[thread].body, outline.threads[thread].exit) =
            (vec![Statement::Step { at, command }], exit);
    }

    /// The indices of each element, and whether it is a declared one. There is `room` for so many.
    fn elements(
        &mut self,
        shape: &Shape,
        room: usize,
        span: Span,
    ) -> Option<Vec<(Vec<Int>, bool)>> {
        let mut elements = vec![(Vec::new(), true)];
        for dimension in self.source.dimensions(shape) {
            let ([from, to], margin) = match dimension {
                Some(range) => (self.ends(&range), self.margin),
                None => {
                    self.result.cut_short.get_or_insert(span);
                    ([-self.margin, self.result.window.end], 0)
                }
            };
            let indices = from - margin..to.max(from) + margin;
            if elements
                .len()
                .saturating_mul((indices.end - indices.start) as usize)
                > room
            {
                return None;
            }
            let longer = |(outer, is_declared): (Vec<Int>, bool)| {
                indices.clone().map(move |index| {
                    (
                        [&outer[..], &[index.into()]].concat(),
                        is_declared && (from..to).contains(&index),
                    )
                })
            };
            elements = elements.into_iter().flat_map(longer).collect();
        }
        Some(elements)
    }

    fn declare_elements(&mut self) -> Unrolling<()> {
        let source = self.source;
        let named = |name: &str, indices: &[Int]| {
            indices
                .iter()
                .fold(name.to_string(), |name, index| format!("{name}[{index}]"))
        };
        // An initial value may mention a later constant, so these are filled in afterwards.
        let (mut declared_variables, mut declared_locations) = (Vec::new(), Vec::new());
        for (id, variable) in source.variables.iter_enumerated() {
            let room = limits::ELEMENTS
                .most
                .saturating_sub(self.result.outline.variables.len());
            let elements = self
                .elements(&variable.shape, room, variable.span)
                .ok_or(limits::ELEMENTS.exceeded(variable.span))?;
            let each = elements.into_iter().map(|(indices, is_declared)| {
                let new = self.result.outline.variables.push_and_get_key(Variable {
                    name: named(&variable.name, &indices),
                    shape: Shape::default(),
                    initial: self.result.sizes.get(&id).cloned().map(Expr::Int),
                    ..*variable
                });
                declared_variables.extend(
                    variable
                        .initial
                        .as_ref()
                        .filter(|_| is_declared)
                        .map(|value| (new, value)),
                );
                (indices, new)
            });
            let elements = each.collect();
            self.result.variables.push(elements);
        }
        for location in &source.locations {
            let room = limits::LOCATIONS
                .most
                .saturating_sub(self.result.outline.locations.len());
            let elements = self
                .elements(&location.shape, room, location.span)
                .ok_or(limits::LOCATIONS.exceeded(location.span))?;
            let each = elements.into_iter().map(|(indices, is_declared)| {
                let new = self.result.outline.locations.push_and_get_key(Location {
                    name: named(&location.name, &indices),
                    shape: Shape::default(),
                    initial: None,
                    ..*location
                });
                declared_locations.extend(
                    location
                        .initial
                        .as_ref()
                        .filter(|_| is_declared)
                        .map(|value| (new, value)),
                );
                (indices, new)
            });
            let elements = each.collect();
            self.result.locations.push(elements);
        }
        for (id, value) in declared_variables {
            let Variable { ty, span, .. } = self.result.outline.variables[id];
            self.result.outline.variables[id].initial = Some(self.initial_value(value, ty, span)?);
        }
        for (x, value) in declared_locations {
            let span = self.result.outline.locations[x].span;
            self.result.outline.locations[x].initial =
                Some(self.initial_value(value, super::Type::Int, span)?);
        }
        Ok(())
    }

    fn initial_value(&mut self, value: &Expr, ty: super::Type, span: Span) -> Unrolling<Expr> {
        match &self.expand(None, span, |expander| expander.value(value, ty))?[..] {
            [(Expr::Bool(true), value)] => Ok(value.clone()),
            _ => Err(
                Diagnostic::error(span, "this initial value cannot be spelt out at one size")
                    .help("give each constant in it a value with `--set`"),
            ),
        }
    }

    /// Runs `work` on the text of `member` at `span`, within the limit on terms.
    fn expand<T>(
        &mut self,
        member: Option<ThreadId>,
        span: Span,
        work: impl FnOnce(&mut Expander) -> formula::Expanded<T>,
    ) -> Unrolling<T> {
        let mut expander = Expander::new(self.source, &self.result, member, self.terms);
        let value = work(&mut expander).map_err(|_| limits::EXPANSION.exceeded(span))?;
        let is_cut_short = expander.is_cut_short;
        self.terms = expander.terms;
        self.result.cut_short = self.result.cut_short.or(is_cut_short.then_some(span));
        Ok(value)
    }

    fn assertion(
        &mut self,
        assertion: &Assertion,
        member: Option<ThreadId>,
        bias: Bias,
    ) -> Unrolling<Assertion> {
        let formula = self.expand(member, assertion.span, |expander| {
            expander.formula(&assertion.formula, bias)
        })?;
        Ok(Assertion {
            formula,
            ..*assertion
        })
    }

    fn unroll_text(&mut self) -> Unrolling<()> {
        let source = self.source;
        self.result.outline.pre = self.assertion(&source.pre, None, Bias::Pessimistic)?;
        self.result.outline.post = self.assertion(&source.post, None, Bias::Optimistic)?;
        self.result.outline.invariant =
            self.assertion(&source.invariant, None, Bias::Optimistic)?;
        for (id, thread) in source.threads.iter_enumerated() {
            for member in self.result.members[id].clone() {
                self.unroll_member(id, member)?;
                let (body, exit) = (
                    self.block(&thread.body, member)?,
                    self.result.points[&(thread.exit, member)],
                );
                let thread = &mut self.result.outline.threads[member];
                (thread.body, thread.exit) = (body, exit);
            }
        }
        for Exclusion { points, span } in &source.exclusions {
            let result = &mut self.result;
            let [firsts, seconds] =
                points.map(|point| &result.members[source.points[point].thread]);
            let pairs = firsts
                .iter()
                .flat_map(|first| seconds.iter().map(move |second| (*first, *second)));
            // At one point, a pair of members is the same either way round.
            for (first, second) in pairs.filter(|(a, b)| {
                if points[0] == points[1] {
                    a < b
                } else {
                    a != b
                }
            }) {
                if result.outline.exclusions.len() >= limits::OBLIGATIONS.most {
                    return Err(limits::OBLIGATIONS.exceeded(*span));
                }
                let points = [
                    result.points[&(points[0], first)],
                    result.points[&(points[1], second)],
                ];
                result.outline.exclusions.push(Exclusion {
                    points,
                    span: *span,
                });
            }
        }
        Ok(())
    }

    /// Copies the points of `thread` and their bounds.
    fn unroll_member(&mut self, thread: ThreadId, member: ThreadId) -> Unrolling<()> {
        let source = self.source;
        for (id, point) in source
            .points
            .iter_enumerated()
            .filter(|(_, point)| point.thread == thread)
        {
            let assertion = self.assertion(&point.assertion, Some(member), Bias::Optimistic)?;
            let new = self.result.outline.points.push_and_get_key(Point {
                thread: member,
                label: point.label.clone(),
                assertion,
            });
            self.result.points.insert((id, member), new);
            for (index, bounds) in source.bounds_at(id) {
                let condition = self.expand(Some(member), bounds.span, |expander| {
                    expander.formula(&bounds.condition, Bias::Optimistic)
                })?;
                self.result
                    .bounds
                    .insert((index, member), self.result.outline.bounds.len());
                self.result.outline.bounds.push(Bounds {
                    point: new,
                    condition,
                    ..*bounds
                });
            }
        }
        Ok(())
    }

    fn block(&mut self, block: &[Statement], member: ThreadId) -> Unrolling<Vec<Statement>> {
        block
            .iter()
            .map(|statement| self.statement(statement, member))
            .collect()
    }

    fn statement(&mut self, statement: &Statement, member: ThreadId) -> Unrolling<Statement> {
        let point =
            |unroller: &Self, original: &PointId| unroller.result.points[&(*original, member)];
        Ok(match statement {
            Statement::Step { at, command } => {
                let original = &self.source.commands[*command];
                let copy = self.expand(Some(member), original.span, |expander| {
                    expander.command(original, member)
                })?;
                let new = self.result.outline.commands.push_and_get_key(copy);
                self.result.commands.insert((*command, member), new);
                Statement::Step {
                    at: point(self, at),
                    command: new,
                }
            }
            Statement::If {
                at,
                test,
                then,
                otherwise,
            } => Statement::If {
                at: point(self, at),
                test: self.test(test, member)?,
                then: self.block(then, member)?,
                otherwise: self.block(otherwise, member)?,
            },
            Statement::While {
                at,
                test,
                invariant,
                body,
            } => Statement::While {
                at: point(self, at),
                test: self.test(test, member)?,
                invariant: point(self, invariant),
                body: self.block(body, member)?,
            },
            Statement::DoUntil {
                body,
                test,
                invariant,
            } => Statement::DoUntil {
                body: self.block(body, member)?,
                test: self.test(test, member)?,
                invariant: point(self, invariant),
            },
        })
    }

    /// The bias matters only where the test is cut short, or breaks its bounds.
    fn test(&mut self, test: &Test, member: ThreadId) -> Unrolling<Test> {
        let (condition, is_cut_short) = self.expand(Some(member), test.span, |expander| {
            Ok((
                expander.formula(&test.condition, Bias::Pessimistic)?,
                expander.is_cut_short,
            ))
        })?;
        self.result.inexact_test = self
            .result
            .inexact_test
            .or(is_cut_short.then_some(test.span));
        Ok(Test {
            condition,
            span: test.span,
        })
    }
}

fn head_of(thread: &Thread) -> Span {
    Span {
        end: thread.span.start,
        ..thread.span
    }
}
