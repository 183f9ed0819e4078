//! One conjunct at one place, and the Owicki-Gries checks that it must pass.

use crate::outline::{
    AssertionRef, Command, CommandId, Edge, Expr, Footprint, Outline, PointId, Transfer,
};

/// Where a formula is claimed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Invariant,
    At(PointId),
    Post,
    /// An index into [`Outline::exclusions`]. The formula is `false`.
    Exclusion(usize),
    /// Before a plain access or an index. The formula says that it does not race, or is in bounds.
    Safety(PointId),
}

/// A conjunct of an assertion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lemma {
    pub place: Place,
    pub formula: Expr,
}

/// A formula that is claimed whenever threads stand at all of some points. With none, it is an invariant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guess {
    pub points: Vec<PointId>,
    pub formula: Expr,
}

/// A situation from which a lemma must follow.
#[derive(Clone, Debug)]
pub struct Check {
    /// The points whose assertions may be used, with the invariant. None in the initial state.
    pub before: Vec<PointId>,
    /// What else is known: `pre`, or the outcome of a test.
    pub known: Vec<Expr>,
    pub command: Option<CommandId>,
    /// The points that are occupied afterwards.
    pub after: Vec<PointId>,
}

impl Place {
    /// Whether the user has written an assertion here.
    pub fn is_written(self, outline: &Outline) -> bool {
        match self {
            Place::Invariant => outline.invariant.written,
            Place::At(point) => outline.points[point].assertion.written,
            Place::Post | Place::Exclusion(_) | Place::Safety(_) => true,
        }
    }

    /// Whether a lemma here holds while threads stand at `points`.
    pub fn covers(self, points: &[PointId]) -> bool {
        match self {
            Place::Invariant => !points.is_empty(),
            Place::At(point) => points.contains(&point),
            Place::Post | Place::Exclusion(_) | Place::Safety(_) => false,
        }
    }
}

impl Guess {
    /// The same claim as a lemma that stands in the invariant or at a point.
    pub fn from_lemma(Lemma { place, formula }: Lemma) -> Guess {
        let points = match place {
            Place::At(point) => vec![point],
            _ => Vec::new(),
        };
        Guess { points, formula }
    }

    /// The lemma for a guess about at most one point.
    pub fn into_lemma(self) -> Lemma {
        Lemma {
            place: self
                .points
                .first()
                .copied()
                .map_or(Place::Invariant, Place::At),
            formula: self.formula,
        }
    }
}

impl Lemma {
    /// The conjuncts of everything that the user claims, the specification first.
    pub fn stated_in(outline: &Outline) -> Vec<Lemma> {
        let impossible = Expr::Bool(false);
        let exclusions = (0..outline.exclusions.len()).map(|i| (Place::Exclusion(i), &impossible));
        let points = outline.points.iter_enumerated();
        let races = Vec::from_iter(
            outline
                .steps_with_plain_access()
                .map(|(at, command)| (Place::Safety(at), outline.race_condition(command))),
        );
        let claims = (exclusions.chain([(Place::Post, &outline.post.formula)]))
            .chain(races.iter().map(|(place, condition)| (*place, condition)))
            .chain(
                outline
                    .bounds
                    .iter()
                    .map(|bounds| (Place::Safety(bounds.point), &bounds.condition)),
            )
            .chain([(Place::Invariant, &outline.invariant.formula)])
            .chain(points.map(|(id, point)| (Place::At(id), &point.assertion.formula)));
        claims
            .flat_map(|(place, formula)| Lemma::split(place, formula))
            .collect()
    }

    /// One lemma for each conjunct of `formula`.
    pub fn split(place: Place, formula: &Expr) -> Vec<Lemma> {
        let lemma = |formula: &Expr| Lemma {
            place,
            formula: formula.clone(),
        };
        formula.conjuncts().into_iter().map(lemma).collect()
    }

    /// Every check, but those of a command that cannot change the lemma's truth.
    pub fn checks(&self, outline: &Outline, edges: &[Edge]) -> Vec<Check> {
        let entries: Vec<PointId> = outline.threads.iter().map(|t| t.entry()).collect();
        let initial = || Check {
            before: Vec::new(),
            known: vec![outline.formula(AssertionRef::Pre)],
            command: None,
            after: entries.clone(),
        };
        let interfering = edges.iter().filter(
            |edge| matches!(edge.transfer, Transfer::Run(id) if self.is_touched_by(outline, id)),
        );
        match self.place {
            Place::Post => vec![Check::at(outline.threads.iter().map(|t| t.exit).collect())],
            Place::Exclusion(index) => vec![Check::at(outline.exclusions[index].points.to_vec())],
            Place::Safety(point) => vec![Check::at(vec![point])],
            Place::Invariant => [initial()]
                .into_iter()
                .chain(interfering.map(Check::along))
                .collect(),
            Place::At(point) => {
                let thread = |id: PointId| outline.points[id].thread;
                let local = edges.iter().filter(|edge| edge.to == point);
                let foreign = interfering.filter(|edge| thread(edge.from) != thread(point));
                (entries.contains(&point).then(initial).into_iter())
                    .chain(local.map(Check::along))
                    .chain(foreign.map(|edge| Check::along(edge).with_thread_at(point)))
                    .collect()
            }
        }
    }

    fn is_touched_by(&self, outline: &Outline, id: CommandId) -> bool {
        Footprint::of_command(&outline.commands[id])
            .may_change(&Footprint::of_formula(&self.formula))
    }
}

impl Check {
    /// The command to run, if there is one.
    pub fn command<'a>(&self, outline: &'a Outline) -> Option<&'a Command> {
        self.command.map(|id| &outline.commands[id])
    }

    fn at(points: Vec<PointId>) -> Check {
        Check {
            before: points.clone(),
            known: Vec::new(),
            command: None,
            after: points,
        }
    }

    fn along(edge: &Edge) -> Check {
        let (known, command) = match &edge.transfer {
            Transfer::Run(command) => (Vec::new(), Some(*command)),
            Transfer::Assume(test) => (vec![test.condition.clone()], None),
            Transfer::Enter => (Vec::new(), None),
        };
        Check {
            before: vec![edge.from],
            known,
            command,
            after: vec![edge.to],
        }
    }

    /// The same step while another thread stays at `point`.
    fn with_thread_at(mut self, point: PointId) -> Check {
        self.before.push(point);
        self.after.push(point);
        self
    }
}

/// The edges of every thread.
pub fn all_edges(outline: &Outline) -> Vec<Edge> {
    outline.threads.iter().flat_map(|t| t.edges()).collect()
}
