//! A ghost that tells the other threads which command a thread will run next.
//!
//! Only a command can assign it. So the assignment looks ahead through the `skip`s and the tests
//! on the thread's own registers. A test that other threads can sway is *opaque*: it counts as a
//! command, and the ghost keeps its value until the next real one.

use crate::infer::clause;
use crate::infer::lemma::{Lemma, Place};
use crate::outline::VariableId;
use crate::outline::{Action, CommandId, Edge, Expr, Outline, PointId, Role, ThreadId, Transfer};
use std::collections::{BTreeMap, BTreeSet};

/// How many tests and `skip`s an assignment looks through.
const LOOKAHEAD: usize = 6;

/// The phase that a thread enters, by the outcomes of the tests ahead.
#[derive(Clone, Debug, PartialEq)]
enum Next {
    Phase(usize),
    Branch(Expr, Box<[Next; 2]>),
}

/// What the ghost holds at a point.
#[derive(Clone, Debug)]
enum Fact {
    Decided(Next),
    OneOf(BTreeSet<usize>),
}

/// The phases of one thread. It starts in phase 0.
#[derive(Clone, Debug)]
pub struct Phases {
    pub count: usize,
    /// By phase, the point at which the thread enters it.
    pub stops: Vec<PointId>,
    /// By point and phase, the tests that the thread has passed since it entered the phase.
    passed: BTreeMap<(PointId, usize), Vec<Expr>>,
    facts: BTreeMap<PointId, Fact>,
    /// Each command that does something, with the points before and after it.
    commands: Vec<(PointId, CommandId, Next)>,
}

/// A phase that a thread may be in, and tests on its own registers that hold if it is.
#[derive(Clone, Debug)]
pub struct Case {
    pub phase: usize,
    pub tests: Vec<Expr>,
}

/// How a ghost's values stand for phases.
pub struct PhaseEncoding<'a> {
    pub ghost: VariableId,
    /// By phase, its class. The phases of one class are not told apart.
    pub classes: &'a [usize],
    /// Whether the ghost is a boolean, which is true in class 1.
    pub is_flag: bool,
}

/// The control-flow graph of one thread.
struct Graph<'a> {
    outline: &'a Outline,
    edges: Vec<Edge>,
    /// The points from which no assignment looks further.
    stops: BTreeSet<PointId>,
}

impl Phases {
    /// Numbers the points at which `thread` can be found waiting to run.
    pub fn of(outline: &Outline, thread: ThreadId) -> Phases {
        let (graph, entry) = (Graph::new(outline, thread), outline.threads[thread].entry());
        let steps = || graph.edges.iter().filter(|edge| !graph.is_silent(edge));
        let mut entered = BTreeSet::new();
        steps().for_each(|edge| graph.collect_next_stops(edge.to, &mut entered));
        entered.remove(&entry);
        let order: Vec<PointId> = [entry].into_iter().chain(entered).collect();
        let (mut facts, mut passed) = (BTreeMap::new(), BTreeMap::new());
        for (phase, stop) in order.iter().enumerate() {
            for (point, tests) in graph.tests_passed_from(*stop) {
                passed.insert((point, phase), tests);
                let fact = facts.entry(point).or_insert(Fact::OneOf(BTreeSet::new()));
                if let Fact::OneOf(phases) = fact {
                    phases.insert(phase);
                }
            }
        }
        for point in graph.edges.iter().map(|edge| edge.from) {
            (facts.entry(point)).or_insert_with(|| Fact::Decided(graph.next_phase(point, &order)));
        }
        let command = |edge: &Edge| match edge.transfer {
            Transfer::Run(id) => Some((edge.from, id, graph.next_phase(edge.to, &order))),
            _ => None,
        };
        Phases {
            count: order.len(),
            facts,
            passed,
            commands: steps().filter_map(command).collect(),
            stops: order,
        }
    }

    /// Each way to be at a point.
    pub fn cases_at(&self, point: PointId) -> Vec<Case> {
        let since_stop = |phase: &usize| Case {
            phase: *phase,
            tests: self.passed[&(point, *phase)].clone(),
        };
        match self.facts.get(&point) {
            Some(Fact::Decided(next)) => next.cases(),
            Some(Fact::OneOf(phases)) => phases.iter().map(since_stop).collect(),
            None => Vec::new(),
        }
    }

    /// At how many points the thread may be in a phase.
    pub fn count_points(&self, phase: usize) -> usize {
        self.facts
            .values()
            .filter(|fact| fact.may_be(phase))
            .count()
    }

    /// Whether the tests of the [cases](Phases::cases_at) at a point tell which of them it is.
    pub fn is_decided_at(&self, point: PointId) -> bool {
        matches!(self.facts.get(&point), Some(Fact::Decided(_)))
    }

    /// Each command that does something, with the point before it and the cases after it.
    pub fn commands(&self) -> impl Iterator<Item = (PointId, CommandId, Vec<Case>)> {
        (self.commands.iter()).map(|(from, command, next)| (*from, *command, next.cases()))
    }

    /// What each command must do to the ghost.
    pub fn assignments(&self, encoding: &PhaseEncoding) -> Vec<(CommandId, Action)> {
        let each = self.commands.iter().flat_map(|(from, command, next)| {
            let held = self.facts[from].classes(encoding.classes);
            let kept = held.first().filter(|_| held.len() == 1).copied();
            let actions = encoding.actions(&next.coarsened(encoding.classes), kept);
            actions.into_iter().map(|action| (*command, action))
        });
        each.collect()
    }

    /// What the ghost holds at each point, and the range of its values.
    pub fn facts(&self, encoding: &PhaseEncoding) -> Vec<Lemma> {
        let mut lemmas = encoding.range_lemmas();
        for (point, fact) in &self.facts {
            let formulas = match fact {
                Fact::Decided(next) => encoding.cases(&next.coarsened(encoding.classes)),
                Fact::OneOf(_) => vec![encoding.among(&fact.classes(encoding.classes))],
            };
            let place = Place::At(*point);
            lemmas.extend(
                formulas
                    .iter()
                    .flat_map(|formula| Lemma::split(place, formula)),
            );
        }
        lemmas
    }
}

impl Fact {
    fn may_be(&self, phase: usize) -> bool {
        match self {
            Fact::OneOf(phases) => phases.contains(&phase),
            Fact::Decided(next) => next.may_be(phase),
        }
    }

    fn classes(&self, classes: &[usize]) -> BTreeSet<usize> {
        match self {
            Fact::OneOf(phases) => phases.iter().map(|phase| classes[*phase]).collect(),
            Fact::Decided(Next::Phase(phase)) => [classes[*phase]].into(),
            Fact::Decided(Next::Branch(_, arms)) => (arms
                .iter()
                .flat_map(|arm| Fact::Decided(arm.clone()).classes(classes)))
            .collect(),
        }
    }
}

impl Next {
    fn may_be(&self, phase: usize) -> bool {
        match self {
            Next::Phase(own) => *own == phase,
            Next::Branch(_, arms) => arms.iter().any(|arm| arm.may_be(phase)),
        }
    }

    /// One for each way through the tests.
    fn cases(&self) -> Vec<Case> {
        let (condition, [yes, no]) = match self {
            Next::Phase(phase) => {
                let (phase, tests) = (*phase, Vec::new());
                return vec![Case { phase, tests }];
            }
            Next::Branch(condition, arms) => (condition, &**arms),
        };
        let after = |test: Expr, arm: &Next| {
            let mut cases = arm.cases();
            (cases.iter_mut()).for_each(|case| case.tests.insert(0, test.clone()));
            cases
        };
        [
            after(condition.clone(), yes),
            after(clause::opposite(condition), no),
        ]
        .concat()
    }

    /// The same choice between classes, without the tests that make no difference.
    fn coarsened(&self, classes: &[usize]) -> Next {
        match self {
            Next::Phase(phase) => Next::Phase(classes[*phase]),
            Next::Branch(condition, arms) => {
                match arms.each_ref().map(|arm| arm.coarsened(classes)) {
                    [yes, no] if yes == no => yes,
                    arms => Next::Branch(condition.clone(), Box::new(arms)),
                }
            }
        }
    }
}

impl PhaseEncoding<'_> {
    /// The value of the ghost in a class.
    pub fn value(&self, class: usize) -> Expr {
        match self.is_flag {
            true => Expr::Bool(class == 1),
            false => clause::numeral(class),
        }
    }

    /// That the ghost is in one of these classes, given that it is in its range.
    pub fn among(&self, set: &BTreeSet<usize>) -> Expr {
        use crate::outline::Operator::{GreaterEqual, LessEqual};
        let (ghost, top) = (Expr::Variable(self.ghost), self.last_class());
        let bound = |sign, class| Expr::binary(sign, ghost.clone(), clause::numeral(class));
        let is = |class: usize| clause::equal(ghost.clone(), clause::numeral(class));
        let within = |stretch: &[usize]| match (stretch[0], stretch[stretch.len() - 1]) {
            (first, last) if first == last => is(first),
            (0, last) => bound(LessEqual, last),
            (first, last) if last == top => bound(GreaterEqual, first),
            (first, last) => Expr::And(vec![bound(GreaterEqual, first), bound(LessEqual, last)]),
        };
        let classes = Vec::from_iter(set.iter().copied());
        match (0..=top).find(|class| !set.contains(class)) {
            _ if set.is_empty() => Expr::Bool(false),
            None => Expr::Bool(true),
            _ if self.is_flag && set.contains(&1) => ghost,
            _ if self.is_flag => ghost.negated(),
            Some(missing) if set.len() == top => is(missing).negated(),
            _ => clause::disjunction(classes.chunk_by(|a, b| a + 1 == *b).map(within)),
        }
    }

    fn last_class(&self) -> usize {
        self.classes.iter().copied().max().unwrap_or(0)
    }

    fn range_lemmas(&self) -> Vec<Lemma> {
        use crate::outline::Operator::{GreaterEqual, LessEqual};
        let bound = |(sign, class)| Lemma {
            place: Place::Invariant,
            formula: Expr::binary(sign, Expr::Variable(self.ghost), clause::numeral(class)),
        };
        let bounds = [(GreaterEqual, 0), (LessEqual, self.last_class())].map(bound);
        bounds.into_iter().filter(|_| !self.is_flag).collect()
    }

    /// One clause for each way through the tests.
    fn cases(&self, next: &Next) -> Vec<Expr> {
        let as_clause = |Case { phase, tests }| {
            let parts = tests.iter().map(clause::opposite);
            let parts = parts.chain([self.among(&[phase].into())]).collect();
            clause::disjunction(clause::literals(&Expr::Or(parts)))
        };
        match next {
            Next::Phase(class) => vec![self.among(&[*class].into())],
            Next::Branch(..) => next.cases().into_iter().map(as_clause).collect(),
        }
    }

    /// The assignment of `next` to a ghost that may be known to hold `kept`.
    fn actions(&self, next: &Next, kept: Option<usize>) -> Vec<Action> {
        match next {
            Next::Phase(class) if Some(*class) == kept => Vec::new(),
            Next::Phase(class) => vec![Action::Assign(vec![(self.ghost, self.value(*class))])],
            Next::Branch(condition, arms) => {
                let [yes, no] = arms.each_ref().map(|arm| self.actions(arm, kept));
                let is_denial = matches!(condition, Expr::Not(_)) && !no.is_empty();
                vec![match yes.is_empty() || is_denial {
                    true => Action::If(clause::opposite(condition), no, yes),
                    false => Action::If(condition.clone(), yes, no),
                }]
            }
        }
    }
}

impl<'a> Graph<'a> {
    fn new(outline: &'a Outline, thread: ThreadId) -> Graph<'a> {
        let thread = &outline.threads[thread];
        let mut graph = Graph {
            outline,
            edges: thread.edges(),
            stops: [thread.exit].into(),
        };
        let is_stop = |edge: &&Edge| match &edge.transfer {
            Transfer::Assume(test) if is_contested(outline, &test.condition) => true,
            _ => !graph.is_silent(edge) || graph.has_silent_run(edge.from, LOOKAHEAD),
        };
        let firsts = graph.edges.iter().filter(is_stop).map(|edge| edge.from);
        let behind = firsts
            .chain([thread.entry()])
            .flat_map(|stop| graph.silently_from(stop));
        let stops: Vec<PointId> = behind.collect();
        graph.stops.extend(stops);
        graph
    }

    /// Whether an edge changes nothing.
    fn is_silent(&self, edge: &Edge) -> bool {
        let Transfer::Run(id) = edge.transfer else {
            return true;
        };
        let command = &self.outline.commands[id];
        command.guard.is_none() && command.actions.is_empty()
    }

    fn silent_edges(&self, from: PointId) -> impl Iterator<Item = &Edge> {
        self.edges
            .iter()
            .filter(move |edge| edge.from == from && self.is_silent(edge))
    }

    /// Whether more than so many silent edges can follow each other from a point.
    fn has_silent_run(&self, from: PointId, edges: usize) -> bool {
        self.silent_edges(from)
            .any(|edge| edges == 0 || self.has_silent_run(edge.to, edges - 1))
    }

    /// A point, and those that silent edges lead to.
    fn silently_from(&self, from: PointId) -> BTreeSet<PointId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(point) = pending.pop() {
            if found.insert(point) {
                pending.extend(self.silent_edges(point).map(|edge| edge.to));
            }
        }
        found
    }

    /// The same points, each with the tests that every way to it passes. No silent edge assigns a
    /// register, so those still hold, unless they are opaque.
    fn tests_passed_from(&self, from: PointId) -> BTreeMap<PointId, Vec<Expr>> {
        let mut found = BTreeMap::<PointId, Vec<Expr>>::new();
        let mut pending = vec![(from, Vec::new())];
        while let Some((point, mut tests)) = pending.pop() {
            if let Some(known) = found.get(&point) {
                tests.retain(|test| known.contains(test));
                if tests.len() == known.len() {
                    continue;
                }
            }
            for edge in self.silent_edges(point) {
                let mut tests = tests.clone();
                if let Transfer::Assume(test) = &edge.transfer
                    && !is_contested(self.outline, &test.condition)
                    && !tests.contains(&test.condition)
                {
                    tests.push(test.condition.clone());
                }
                pending.push((edge.to, tests));
            }
            found.insert(point, tests);
        }
        found
    }

    /// Collects the first stop on each way from a point.
    fn collect_next_stops(&self, from: PointId, found: &mut BTreeSet<PointId>) {
        if self.stops.contains(&from) {
            found.insert(from);
        } else {
            self.silent_edges(from)
                .for_each(|edge| self.collect_next_stops(edge.to, found));
        }
    }

    fn next_phase(&self, from: PointId, order: &[PointId]) -> Next {
        let leaving: Vec<&Edge> = self.silent_edges(from).collect();
        match leaving[..] {
            [only] if !self.stops.contains(&from) => self.next_phase(only.to, order),
            [
                yes @ Edge {
                    transfer: Transfer::Assume(test),
                    ..
                },
                no,
            ] if !self.stops.contains(&from) => {
                let arms = [yes, no].map(|edge| self.next_phase(edge.to, order));
                Next::Branch(test.condition.clone(), Box::new(arms))
            }
            _ => Next::Phase(order.iter().position(|stop| *stop == from).unwrap_or(0)),
        }
    }
}

/// Whether another thread can change the outcome of a test.
pub fn is_contested(outline: &Outline, condition: &Expr) -> bool {
    condition.any(&|part| {
        matches!(part, Expr::Variable(id) if matches!(outline.variables[*id].role, Role::Field | Role::Ghost))
    })
}
