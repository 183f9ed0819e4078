//! The Owicki-Gries obligations of an outline: those that `oghoare` generates, each once.

use super::{
    CommandId, Expr, Indices, LocationId, Observation, Operator, Outline, PointId, Slot, Test,
    Transfer, Type,
};
use crate::span::Span;

/// From any well-formed state where `given` and `test` hold, `command` leads to `goal`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obligation {
    pub kind: Kind,
    /// For interference, the assertion at risk and then the one before the command.
    pub given: Vec<AssertionRef>,
    /// The branch taken, for a local obligation of an `if` or a loop.
    pub test: Option<Test>,
    /// Without one, `goal` must hold in the same state.
    pub command: Option<CommandId>,
    pub goal: AssertionRef,
    /// The assertion to be established, or the `exclusive` declaration.
    pub span: Span,
}

/// Why an obligation arises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Initial,
    Local,
    Interference,
    Final,
    Exclusive,
    Race,
    Bounds,
}

/// An assertion of the outline, by its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum AssertionRef {
    /// The declared initial values and `pre`.
    Pre,
    /// The invariant and the assertion at a point.
    At(PointId),
    Post,
    False,
    /// That a command makes no racing access.
    RaceFree(CommandId),
    /// The condition at this position of [`Outline::bounds`].
    InBounds(usize),
}

impl Kind {
    /// The others say that an assertion implies something, apart from the outline's own proof.
    pub fn is_subgoal_of_oghoare(self) -> bool {
        !matches!(self, Kind::Exclusive | Kind::Race)
    }

    /// The word for this kind in messages and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Initial => "initial",
            Kind::Local => "local",
            Kind::Interference => "interference",
            Kind::Final => "final",
            Kind::Exclusive => "exclusive",
            Kind::Race => "race",
            Kind::Bounds => "bounds",
        }
    }
}

impl Outline {
    /// Everything that `claim` says, well-formedness apart.
    pub fn formula(&self, claim: AssertionRef) -> Expr {
        match claim {
            AssertionRef::Pre => Expr::all(self.initial_values().chain([self.pre.formula.clone()])),
            AssertionRef::At(point) => Expr::all([
                self.invariant.formula.clone(),
                self.points[point].assertion.formula.clone(),
            ]),
            AssertionRef::Post => self.post.formula.clone(),
            AssertionRef::False => Expr::Bool(false),
            AssertionRef::RaceFree(command) => self.race_condition(command),
            AssertionRef::InBounds(index) => self.bounds[index].condition.clone(),
        }
    }

    /// What the declarations say of the initial state.
    pub fn initial_values(&self) -> impl Iterator<Item = Expr> {
        let of_location = |x: LocationId, observation, values| {
            self.for_each_element(&self.locations[x].shape, |indices| {
                Indices::default()
                    .with(Slot::Location, indices.first().cloned())
                    .select(Expr::Memory(observation, values))
            })
        };
        let locations = self
            .locations
            .iter_enumerated()
            .filter_map(move |(x, location)| {
                Some(of_location(
                    x,
                    Observation::Only(x.into()),
                    vec![location.initial.clone()?],
                ))
            });
        let variables = self
            .variables
            .iter_enumerated()
            .filter_map(|(id, variable)| {
                let initial = variable.initial.clone()?;
                Some(self.for_each_element(&variable.shape, |indices| {
                    let name = Expr::Variable(id).at(indices);
                    match (variable.ty, initial) {
                        (_, Expr::Bool(true)) => name,
                        (_, Expr::Bool(false)) => name.negated(),
                        (Type::Bool, value) => Expr::binary(Operator::Iff, name, value),
                        (Type::Int, value) => Expr::binary(Operator::Equal, name, value),
                    }
                }))
            });
        let declared = self
            .plain_locations()
            .filter(|d| self.locations[*d].initial.is_some());
        let unread =
            declared.map(move |d| of_location(d, Observation::Unread(d.into()), Vec::new()));
        locations.chain(unread).chain(variables)
    }

    /// Every obligation, grouped by kind.
    pub fn obligations(&self) -> Vec<Obligation> {
        let implication = |kind, given, goal, span| Obligation {
            kind,
            given,
            test: None,
            command: None,
            goal,
            span,
        };
        let establish = |kind, given, point: PointId| {
            implication(
                kind,
                given,
                AssertionRef::At(point),
                self.points[point].assertion.span,
            )
        };
        let mut all = Vec::new();
        for thread in &self.threads {
            all.push(establish(
                Kind::Initial,
                vec![AssertionRef::Pre],
                thread.entry(),
            ));
        }
        let mut steps = Vec::new();
        for edge in self.threads.iter().flat_map(|thread| thread.edges()) {
            let mut local = establish(Kind::Local, vec![AssertionRef::At(edge.from)], edge.to);
            match edge.transfer {
                Transfer::Run(command) => {
                    local.command = Some(command);
                    steps.push((edge.from, command));
                }
                Transfer::Assume(test) => local.test = Some(test),
                Transfer::Enter => {}
            }
            all.push(local);
        }
        // Only commands can interfere: a test changes no state.
        for (id, point) in self.points.iter_enumerated() {
            for &(before, command) in &steps {
                if self.commands[command].thread != point.thread
                    || self.threads[point.thread].family.is_some()
                {
                    let given = vec![AssertionRef::At(id), AssertionRef::At(before)];
                    all.push(Obligation {
                        command: Some(command),
                        ..establish(Kind::Interference, given, id)
                    });
                }
            }
        }
        // The postcondition follows from what every thread knows at its end.
        let exits = self
            .threads
            .iter()
            .map(|thread| AssertionRef::At(thread.exit));
        all.push(implication(
            Kind::Final,
            exits.collect(),
            AssertionRef::Post,
            self.post.span,
        ));
        for exclusion in &self.exclusions {
            let given = exclusion.points.map(AssertionRef::At).to_vec();
            all.push(implication(
                Kind::Exclusive,
                given,
                AssertionRef::False,
                exclusion.span,
            ));
        }
        for (before, id) in self.steps_with_plain_access() {
            all.push(implication(
                Kind::Race,
                vec![AssertionRef::At(before)],
                AssertionRef::RaceFree(id),
                self.commands[id].span,
            ));
        }
        for (index, bounds) in self.bounds.iter().enumerate() {
            let given = vec![AssertionRef::At(bounds.point)];
            all.push(implication(
                Kind::Bounds,
                given,
                AssertionRef::InBounds(index),
                bounds.span,
            ));
        }
        all
    }
}
