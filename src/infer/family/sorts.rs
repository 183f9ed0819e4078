//! Which integers are of one kind, such as tickets or nodes, so that only those are compared.
//!
//! Two are if the text assigns, adds or compares them, or indexes one array by both. This is type
//! inference by unification. Numerals go with every kind.

use crate::outline::{Action, Expr, LocationId, Operator, Outline, Slot, Transfer, VariableId};
use std::collections::{BTreeMap, BTreeSet};

/// A place where integers are kept or used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    Variable(VariableId),
    IndexOfVariable(VariableId),
    Location(LocationId),
    IndexOfLocation(LocationId),
    Thread,
    /// The integer of the quantifier with this number.
    Bound(usize),
}

#[derive(Clone, Default)]
pub struct Sorts {
    parents: BTreeMap<Sort, Sort>,

    /// The quantifiers round the present expression, outermost first.
    integers: Vec<Sort>,
    writes: Vec<LocationId>,
    quantifiers: usize,
}

impl Sorts {
    pub fn of(outline: &Outline) -> Sorts {
        let mut sorts = Sorts::default();
        for (_, family) in outline.families() {
            family
                .range
                .iter()
                .for_each(|end| sorts.expect(Sort::Thread, end));
        }
        let variables = outline
            .variables
            .iter_enumerated()
            .map(|(id, one)| (Sort::IndexOfVariable(id), &one.shape));
        let locations = outline
            .locations
            .iter_enumerated()
            .map(|(x, one)| (Sort::IndexOfLocation(x), &one.shape));
        for (sort, shape) in variables.chain(locations) {
            shape
                .given_length()
                .into_iter()
                .for_each(|length| sorts.expect(sort, length));
        }
        for command in &outline.commands {
            command
                .all_actions()
                .into_iter()
                .for_each(|action| sorts.visit_action(action));
            command.guard.iter().for_each(|guard| {
                sorts.visit(guard);
            });
        }
        for edge in outline.threads.iter().flat_map(|thread| thread.edges()) {
            if let Transfer::Assume(test) = edge.transfer {
                sorts.visit(&test.condition);
            }
        }
        let points = outline.points.iter().map(|point| &point.assertion);
        for assertion in points.chain([&outline.pre, &outline.invariant, &outline.post]) {
            sorts.visit(&assertion.formula);
        }
        sorts
    }

    /// Whether a variable, an element or a member's number is of this kind.
    pub fn admits(&self, sort: Option<Sort>, term: &Expr) -> bool {
        sort.zip(self.of_term(term))
            .is_none_or(|(one, other)| self.root(one) == self.root(other))
    }

    /// Whether `formula` keeps apart the kinds that the text does.
    pub fn admits_formula(&self, formula: &Expr) -> bool {
        let mut more = self.clone();
        more.visit(formula);
        let known = BTreeSet::from_iter(self.parents.values().map(|sort| self.root(*sort)));
        BTreeSet::from_iter(known.iter().map(|sort| more.root(*sort))).len() == known.len()
    }

    pub fn of_term(&self, term: &Expr) -> Option<Sort> {
        match term.as_element().0 {
            Expr::Variable(id) => Some(Sort::Variable(*id)),
            Expr::Member(_) => Some(Sort::Thread),
            _ => None,
        }
    }

    fn root(&self, sort: Sort) -> Sort {
        let ancestors = std::iter::successors(Some(sort), |sort| self.parents.get(sort).copied());
        ancestors.last().unwrap_or(sort)
    }

    fn unify(&mut self, one: Option<Sort>, other: Option<Sort>) -> Option<Sort> {
        let [one, other] = [one, other].map(|sort| sort.map(|sort| self.root(sort)));
        self.parents
            .extend(one.zip(other).filter(|(one, other)| one != other));
        other.or(one)
    }

    fn expect(&mut self, sort: Sort, expr: &Expr) {
        let found = self.visit(expr);
        self.unify(Some(sort), found);
    }

    fn visit_action(&mut self, action: &Action) {
        match action {
            Action::Assign(pairs) => pairs
                .iter()
                .for_each(|(id, value)| self.expect(Sort::Variable(*id), value)),
            Action::Access(access) => {
                let x = access.location.resolve();
                self.unify(Some(Sort::Location(x)), access.target.map(Sort::Variable));
                access
                    .operation
                    .operands()
                    .into_iter()
                    .for_each(|value| self.expect(Sort::Location(x), value));
                access
                    .indices
                    .location
                    .iter()
                    .for_each(|index| self.expect(Sort::IndexOfLocation(x), index));
            }
            Action::If(condition, ..) => {
                self.visit(condition);
            }
            Action::Fence(_) => {}
        }
    }

    /// Unifies what `expr` puts together, and gives its own kind.
    fn visit(&mut self, expr: &Expr) -> Option<Sort> {
        match expr {
            Expr::Variable(_) | Expr::Member(_) => self.of_term(expr),
            Expr::Bound(index) => self.integers.iter().rev().nth(*index).copied(),
            Expr::ValueOf(write) => Some(Sort::Location(self.writes[write.index()])),
            Expr::Element(array, index) => self.visit_element(array, index),
            Expr::Stored(parts) => {
                let [element, value] = [
                    self.visit_element(&parts[0], &parts[1]),
                    self.visit(&parts[2]),
                ];
                self.unify(element, value)
            }
            Expr::Negate(inner) => self.visit(inner),
            Expr::Binary(operator, left, right)
                if !matches!(operator, Operator::Implies | Operator::Iff) =>
            {
                let [left, right] = [left, right].map(|side| self.visit(side));
                self.unify(left, right)
            }
            Expr::Ranged(ranged) => {
                self.quantifiers += 1;
                let own = Sort::Bound(self.quantifiers);
                ranged.ends().iter().for_each(|end| self.expect(own, end));
                self.integers.push(own);
                let body = self.visit(&ranged.body);
                self.integers.pop();
                body
            }
            _ => {
                self.visit_formula(expr);
                None
            }
        }
    }

    fn visit_element(&mut self, array: &Expr, index: &Expr) -> Option<Sort> {
        let (id, _) = array.array_and_depth()?;
        self.expect(Sort::IndexOfVariable(id), index);
        self.visit(array)
    }

    fn visit_formula(&mut self, formula: &Expr) {
        let (indices, core) = formula.without_indices();
        let locations = match core {
            Expr::Memory(observation, _) => observation.locations().map(|x| x.resolve()).collect(),
            Expr::Quantified(binder, _) => vec![binder.location.resolve()],
            _ => Vec::new(),
        };
        for (slot, index) in indices.iter() {
            let sort = match slot {
                Slot::View | Slot::Reader => Sort::Thread,
                Slot::Location => Sort::IndexOfLocation(locations[0]),
                Slot::SecondLocation => Sort::IndexOfLocation(locations[1]),
            };
            self.expect(sort, index);
        }
        let depth = self.writes.len();
        self.writes.extend(
            locations
                .first()
                .filter(|_| matches!(core, Expr::Quantified(..))),
        );
        for (position, child) in core.children().enumerate() {
            let found = self.visit(child);
            if let Expr::Memory(..) = core {
                self.unify(
                    Some(Sort::Location(locations[position.min(locations.len() - 1)])),
                    found,
                );
            }
        }
        self.writes.truncate(depth);
    }
}
