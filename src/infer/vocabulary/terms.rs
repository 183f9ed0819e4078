//! Sorts: the variables and locations between which values flow, and the terms for those values.

use crate::infer::clause::{all_actions, operands};
use crate::infer::ghost::{Cell, Instrumented};
use crate::infer::lemma::{self, Lemma};
use crate::infer::samples::Samples;
use crate::memory::Value;
use crate::outline::{Action, Expr, IdVec, Int, LocationId, Operation, Operator, Outline};
use crate::outline::{Role, Transfer, Type, VariableId};
use std::collections::BTreeSet;

/// The most numerals, and the most other terms, in a sort.
const MAX_TERMS: usize = 16;

/// The terms that may be compared with each other.
#[derive(Clone, Debug, Default)]
pub struct Sort {
    pub numerals: Vec<Expr>,
    pub variables: Vec<Expr>,
    /// Sums and products.
    pub compounds: Vec<Expr>,
    /// Whether the program adds or orders these values.
    pub is_ordered: bool,
}

/// The sort of each variable and location.
pub struct Sorts {
    pub all: Vec<Sort>,
    /// By location, an index into `all`.
    of_location: IdVec<LocationId, usize>,
}

impl Sort {
    /// Every term, simplest first.
    pub fn terms(&self) -> impl Iterator<Item = &Expr> + Clone {
        (self.numerals.iter().chain(&self.variables)).chain(&self.compounds)
    }

    fn add(&mut self, term: &Expr) {
        let list = match term {
            Expr::Int(_) => &mut self.numerals,
            Expr::Variable(_) => &mut self.variables,
            _ => &mut self.compounds,
        };
        if list.len() < MAX_TERMS && !list.contains(term) {
            list.push(term.clone());
        }
    }
}

impl Sorts {
    /// Follows the flow of values in the text. Adds `values`, and those in `samples` if they are few.
    pub fn of(program: &Instrumented, samples: &Samples, values: &[(LocationId, Expr)]) -> Sorts {
        let outline = &*program.outline;
        let mut flows = Flows::new(outline);
        flows.follow_program();
        for (cell, sum) in &program.sums {
            flows.link(Some(*cell), [sum]);
        }
        for (x, value) in values {
            flows.link(Some(Cell::Location(*x)), [value]);
        }
        let mut sorts = Sorts {
            all: vec![Sort::default(); flows.parents.len()],
            of_location: IdVec::new(),
        };
        for (node, term) in &flows.terms {
            let sort = &mut sorts.all[flows.root(*node)];
            sort.is_ordered |= !matches!(term, Expr::Int(_) | Expr::Variable(_));
            sort.add(term);
        }
        for node in &flows.ordered {
            sorts.all[flows.root(*node)].is_ordered = true;
        }
        for cell in Cell::all(outline).filter(|cell| !program.is_phase(*cell)) {
            let sort = &mut sorts.all[flows.root(flows.node(cell))];
            if !sort.variables.iter().any(|term| is_constant(outline, term)) {
                sampled_values(outline, samples, cell)
                    .iter()
                    .for_each(|value| sort.add(value));
            }
        }
        let locations = outline.locations.keys().map(Cell::Location);
        sorts.of_location = locations.map(|x| flows.root(flows.node(x))).collect();
        sorts
    }

    /// The sort of a location's values.
    pub fn location(&self, x: LocationId) -> &Sort {
        &self.all[self.of_location[x]]
    }
}

/// Whether a variable brings arbitrary values into the program.
fn is_constant(outline: &Outline, term: &Expr) -> bool {
    matches!(term, Expr::Variable(id) if outline.variables[*id].role == Role::Constant)
}

/// The integers that a cell with a declared start holds in the samples, if they are few.
fn sampled_values(outline: &Outline, samples: &Samples, cell: Cell) -> Vec<Expr> {
    if cell.initial(outline).is_none() {
        return Vec::new();
    }
    let mut values: BTreeSet<&Int> = BTreeSet::new();
    for state in samples.all.iter().map(|sample| &sample.state) {
        match cell {
            Cell::Location(x) => values.extend(state.memory.writes[x].iter().map(|w| &w.value)),
            Cell::Variable(id) => match &state.values[id] {
                Value::Int(value) => values.extend([value]),
                Value::Bool(_) => return Vec::new(),
            },
        }
        if values.len() > MAX_TERMS {
            return Vec::new();
        }
    }
    values.into_iter().cloned().map(Expr::Int).collect()
}

/// A union-find over the variables and then the locations, with the terms seen at each.
struct Flows<'a> {
    outline: &'a Outline,
    parents: Vec<usize>,
    terms: Vec<(usize, Expr)>,
    ordered: Vec<usize>,
}

impl<'a> Flows<'a> {
    fn new(outline: &'a Outline) -> Flows<'a> {
        Flows {
            outline,
            parents: (0..outline.variables.len() + outline.locations.len()).collect(),
            terms: Vec::new(),
            ordered: Vec::new(),
        }
    }

    fn node(&self, cell: Cell) -> usize {
        match cell {
            Cell::Variable(id) => id.index(),
            Cell::Location(x) => self.outline.variables.len() + x.index(),
        }
    }

    fn root(&self, mut node: usize) -> usize {
        while self.parents[node] != node {
            node = self.parents[node];
        }
        node
    }

    /// Puts a cell, some integer terms and the variables in them into one sort. Gives its node.
    fn link<'t>(
        &mut self,
        cell: Option<Cell>,
        terms: impl IntoIterator<Item = &'t Expr>,
    ) -> Option<usize> {
        let mut nodes: Vec<usize> = cell.map(|cell| self.node(cell)).into_iter().collect();
        let mut found = Vec::new();
        for term in terms {
            term.walk(&mut |part| {
                if let Expr::Variable(id) = part {
                    nodes.push(id.index());
                    found.push(part.clone());
                }
            });
            if !term.any(&|part| matches!(part, Expr::ValueOf(_))) {
                found.push(term.clone());
            }
        }
        let root = self.root(*nodes.first()?);
        for node in nodes {
            let other = self.root(node);
            self.parents[other] = root;
        }
        self.terms
            .extend(found.into_iter().map(|term| (root, term)));
        Some(root)
    }

    fn follow_program(&mut self) {
        let outline = self.outline;
        for lemma in Lemma::stated_in(outline) {
            self.follow_formula(&lemma.formula, &mut Vec::new());
        }
        self.follow_formula(
            &outline.formula(crate::outline::AssertionRef::Pre),
            &mut Vec::new(),
        );
        for edge in lemma::all_edges(outline) {
            if let Transfer::Assume(test) = &edge.transfer {
                self.follow_formula(&test.condition, &mut Vec::new());
            }
        }
        for command in &outline.commands {
            command
                .guard
                .iter()
                .for_each(|guard| self.follow_formula(guard, &mut Vec::new()));
            all_actions(&command.actions)
                .into_iter()
                .for_each(|action| self.follow_action(action));
        }
    }

    fn follow_action(&mut self, action: &Action) {
        match action {
            Action::Assign(pairs) => pairs
                .iter()
                .for_each(|(id, value)| self.follow_assignment(*id, value)),
            Action::Fence(_) => {}
            Action::If(condition, ..) => self.follow_formula(condition, &mut Vec::new()),
            Action::Access(access) => {
                let (cell, mut terms) =
                    (Cell::Location(access.location.resolve()), operands(access));
                let target = access.target.map(Expr::Variable);
                if let Operation::FetchAdd(amount) = &access.operation {
                    self.ordered.push(self.node(cell));
                    let written = |read| Expr::binary(Operator::Add, read, amount.clone());
                    terms.extend(target.clone().map(written));
                }
                self.link(Some(cell), terms.iter().chain(&target));
            }
        }
    }

    fn follow_assignment(&mut self, id: VariableId, value: &Expr) {
        if self.outline.variables[id].ty == Type::Bool {
            return self.follow_formula(value, &mut Vec::new());
        }
        let mut terms = vec![Expr::Variable(id), value.clone()];
        // A counter's old value is often still in memory. A ghost counter appears in a sum instead.
        if let Expr::Binary(sign @ (Operator::Add | Operator::Subtract), left, right) = value
            && **left == terms[0]
        {
            let undo = if *sign == Operator::Add {
                Operator::Subtract
            } else {
                Operator::Add
            };
            terms.push(Expr::Binary(undo, left.clone(), right.clone()));
            if self.outline.variables[id].role == Role::Ghost {
                terms = vec![terms.swap_remove(0), (**right).clone()];
            }
        }
        self.link(None, &terms);
    }

    /// Follows the comparisons of a formula under quantifiers over `bound`.
    fn follow_formula(&mut self, formula: &Expr, bound: &mut Vec<LocationId>) {
        match formula {
            Expr::Binary(Operator::Implies | Operator::Iff, ..)
            | Expr::Not(_)
            | Expr::And(_)
            | Expr::Or(_) => formula
                .children()
                .for_each(|part| self.follow_formula(part, bound)),
            Expr::Quantified(binder, body) => {
                bound.push(binder.location.resolve());
                self.follow_formula(body, bound);
                bound.pop();
            }
            Expr::Binary(operator, ..) => {
                let mut cell = None;
                formula.walk(&mut |part| {
                    if let Expr::ValueOf(write) = part {
                        cell = Some(Cell::Location(bound[write.index()]));
                    }
                });
                let node = self.link(cell, formula.children());
                let is_order = !matches!(operator, Operator::Equal | Operator::NotEqual);
                self.ordered.extend(node.filter(|_| is_order));
            }
            Expr::Memory(observation, values) => {
                for (x, value) in observation.locations_of_values().into_iter().zip(values) {
                    self.link(Some(Cell::Location(x)), [value]);
                }
            }
            _ => {}
        }
    }
}
