//! The threads, variables and locations at one size.

use super::{Unroller, Unrolling, head_of, simplify};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Assertion, Command, Expr, Int, Location, Point, Range, Shape, Statement, Thread, ThreadId,
    Variable,
};
use crate::span::Span;
use crate::syntax::limits;

impl Unroller<'_> {
    /// The ends of a range over the sizes. They saturate, so that a huge one meets its limit.
    fn ends(&self, range: &Range) -> [i64; 2] {
        const FAR: i64 = 1 << 60;
        range.each_ref().map(|end| {
            let value = simplify::folded(end, &self.result.sizes)
                .constant_value()
                .expect("each size has a value");
            i64::try_from(value.clamp((-FAR).into(), FAR.into())).expect("it is clamped")
        })
    }

    /// The window reaches past every array and family, unless one is far from 0.
    pub fn widen_window(&mut self) {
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

    pub fn declare_threads(&mut self) -> Unrolling<()> {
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

    pub fn declare_elements(&mut self) -> Unrolling<()> {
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
                Some(self.initial_value(value, crate::outline::Type::Int, span)?);
        }
        Ok(())
    }

    fn initial_value(
        &mut self,
        value: &Expr,
        ty: crate::outline::Type,
        span: Span,
    ) -> Unrolling<Expr> {
        match &self.expand(None, span, |expander| expander.value(value, ty))?[..] {
            [(Expr::Bool(true), value)] => Ok(value.clone()),
            _ => Err(
                Diagnostic::error(span, "this initial value cannot be spelt out at one size")
                    .help("give each constant in it a value with `--set`"),
            ),
        }
    }
}
