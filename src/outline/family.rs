//! Families of threads and arrays: their sizes, and what the theorem assumes of those.

use super::{
    Expr, Footprint, Operator, Outline, Range, Ranged, Role, Thread, ThreadId, VariableId, in_range,
};
use std::collections::BTreeSet;

/// One thread for each integer of a range, which is over numerals and constants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    /// The name of a member's number.
    pub index: String,
    pub range: Range,
}

/// The indices that a variable or a location takes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    /// A register has one copy for each member of this family. That index comes first.
    pub members: Option<ThreadId>,
    pub length: Option<Length>,
}

/// How many elements an array has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Length {
    /// Over numerals and constants.
    Given(Expr),
    /// One at every integer.
    Unbounded,
}

impl Shape {
    /// How many indices it takes.
    pub fn rank(&self) -> usize {
        usize::from(self.members.is_some()) + usize::from(self.length.is_some())
    }

    /// The declared length.
    pub fn given_length(&self) -> Option<&Expr> {
        match &self.length {
            Some(Length::Given(length)) => Some(length),
            Some(Length::Unbounded) | None => None,
        }
    }

    /// The indices of the declared elements.
    pub fn bounds(&self) -> Option<Range> {
        self.given_length()
            .map(|length| [Expr::Int(0.into()), length.clone()])
    }
}

impl Thread {
    /// Its number, or the name of a member's.
    pub fn name(&self) -> String {
        self.family
            .as_ref()
            .map_or_else(|| self.number.to_string(), |family| family.index.clone())
    }

    /// That `number` is this thread's, or a member's.
    pub fn has_number(&self, number: &Expr) -> Expr {
        match &self.family {
            Some(family) => in_range(&family.range, number),
            None => Expr::binary(
                Operator::Equal,
                number.clone(),
                Expr::Int(self.number.into()),
            ),
        }
    }

    /// What follows `thread` in its declaration.
    pub fn head(&self, outline: &Outline) -> String {
        match &self.family {
            Some(family) => format!("{} in {}", family.index, outline.show_range(&family.range)),
            None => self.number.to_string(),
        }
    }
}

impl Outline {
    /// Whether it has a family, an array, a quantifier or sum over integers, or a computed thread.
    ///
    /// The modules `memory`, `decide` and `explore` take such an outline only once it is unrolled.
    pub fn is_parametric(&self) -> bool {
        self.has_family_or_array() || self.any_expression(&Expr::is_parametric)
    }

    pub fn has_family_or_array(&self) -> bool {
        self.families().next().is_some() || self.shapes().any(|shape| shape.rank() > 0)
    }

    pub fn families(&self) -> impl Iterator<Item = (ThreadId, &Family)> {
        self.threads
            .iter_enumerated()
            .filter_map(|(id, thread)| Some((id, thread.family.as_ref()?)))
    }

    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        let of_variables = self.variables.iter().map(|variable| &variable.shape);
        of_variables.chain(self.locations.iter().map(|location| &location.shape))
    }

    /// [`Thread::name`], with a mark if an earlier family has the same.
    pub fn distinct_name(&self, thread: ThreadId) -> String {
        let name = self.threads[thread].name();
        let earlier = self.threads[..thread]
            .iter()
            .filter(|other| other.name() == name)
            .count();
        name + &"'".repeat(earlier)
    }

    /// The number of a thread, as its own text can name it.
    pub fn number_of(&self, thread: ThreadId) -> Expr {
        self.member_of(thread)
            .unwrap_or(Expr::Int(self.threads[thread].number.into()))
    }

    /// The index that selects a thread in its own text. A single thread needs none.
    pub fn member_of(&self, thread: ThreadId) -> Option<Expr> {
        self.threads[thread]
            .family
            .as_ref()
            .map(|_| Expr::Member(thread))
    }

    /// The range of each index that a shape takes.
    pub fn dimensions(&self, shape: &Shape) -> Vec<Option<Range>> {
        let family = shape
            .members
            .and_then(|id| self.threads[id].family.as_ref());
        let members = family.map(|family| Some(family.range.clone()));
        members
            .into_iter()
            .chain(shape.length.iter().map(|_| shape.bounds()))
            .collect()
    }

    /// That `formula` holds at the indices of each declared element.
    pub fn for_each_element(&self, shape: &Shape, formula: impl FnOnce(&[Expr]) -> Expr) -> Expr {
        let indices = Vec::from_iter((0..shape.rank()).rev().map(Expr::Bound));
        let dimensions = self.dimensions(shape).into_iter().rev();
        dimensions
            .zip(["k", "j"])
            .fold(formula(&indices), |body, (range, name)| {
                Ranged::forall(name, range, body)
            })
    }

    /// The constants on which the number of threads or elements depends.
    pub fn size_constants(&self) -> BTreeSet<VariableId> {
        let ends = self.families().flat_map(|(_, family)| &family.range);
        let sizes = ends.chain(self.shapes().filter_map(Shape::given_length));
        sizes
            .flat_map(|size| Footprint::of_formula(size).used)
            .collect()
    }

    /// What the theorem assumes of the constants, and every obligation knows: that each family has
    /// a member, that no two threads have one number, and what `pre` says of constants alone.
    pub fn assumptions(&self) -> Vec<Expr> {
        let mut all = Vec::new();
        for (
            id,
            Family {
                range: [from, to], ..
            },
        ) in self.families()
        {
            all.extend(unless_evident(vec![Expr::binary(
                Operator::Less,
                from.clone(),
                to.clone(),
            )]));
            let others = self
                .threads
                .iter_enumerated()
                .filter(|(other, thread)| *other < id || thread.family.is_none());
            all.extend(
                others.filter_map(|(_, other)| unless_evident(ways_to_be_apart(from, to, other))),
            );
        }
        let is_about_constants = |conjunct: &&Expr| {
            let footprint = Footprint::of_formula(conjunct);
            footprint.locations.is_empty()
                && footprint
                    .used
                    .iter()
                    .all(|id| self.variables[*id].role == Role::Constant)
        };
        if self.has_family_or_array() {
            all.extend(
                self.pre
                    .formula
                    .conjuncts()
                    .into_iter()
                    .filter(is_about_constants)
                    .cloned(),
            );
        }
        let mut seen = BTreeSet::new();
        all.retain(|assumption| seen.insert(assumption.clone()));
        all
    }
}

/// The comparisons of which each shows that `other` has no number in `from..to`.
fn ways_to_be_apart(from: &Expr, to: &Expr, other: &Thread) -> Vec<Expr> {
    let at_most =
        |left: &Expr, right: &Expr| Expr::binary(Operator::LessEqual, left.clone(), right.clone());
    let number = Expr::Int(other.number.into());
    match &other.family {
        Some(Family {
            range: [first, past],
            ..
        }) => vec![at_most(past, from), at_most(to, first)],
        None => vec![
            Expr::binary(Operator::Less, number.clone(), from.clone()),
            at_most(to, &number),
        ],
    }
}

/// The disjunction of these comparisons, less those between numerals; nothing if one of those holds.
fn unless_evident(mut comparisons: Vec<Expr>) -> Option<Expr> {
    let truth = |comparison: &Expr| match comparison {
        Expr::Binary(Operator::LessEqual, left, right) if left == right => Some(true),
        Expr::Binary(operator, left, right) => {
            super::compare(*operator, &left.constant_value()?, &right.constant_value()?)
        }
        _ => None,
    };
    if comparisons.iter().any(|one| truth(one) == Some(true)) {
        return None;
    }
    comparisons.retain(|one| truth(one).is_none());
    Some(match comparisons.len() {
        0 => Expr::Bool(false),
        1 => comparisons.remove(0),
        _ => Expr::Or(comparisons),
    })
}
