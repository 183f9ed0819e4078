//! Formulas seen as disjunctions of literals, and the measures that rank them.

use crate::outline::{Action, Binder, Command, Expr, LocationId, Operator};
use crate::outline::{VariableId, WriteId};

/// The write of the outermost quantifier, and that of the next.
pub const OUTER: WriteId = WriteId::new(0);
pub const INNER: WriteId = WriteId::new(1);

/// What a literal costs for each symbol that its check does not mention.
const UNRELATED_SYMBOL_COST: u32 = 2;

/// The variables and locations that something mentions, as a signature of fixed size. Two may
/// share a bit, which does no harm, since signatures only rank guesses.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub struct Symbols(u128);

impl FromIterator<VariableId> for Symbols {
    fn from_iter<I: IntoIterator<Item = VariableId>>(ids: I) -> Symbols {
        let mut symbols = Symbols::default();
        ids.into_iter().for_each(|id| symbols.add_variable(id));
        symbols
    }
}

impl Symbols {
    /// Those of a formula.
    pub fn of(formula: &Expr) -> Symbols {
        let mut symbols = Symbols::default();
        symbols.add(formula);
        symbols
    }

    /// One location.
    pub fn of_location(x: LocationId) -> Symbols {
        let mut symbols = Symbols::default();
        symbols.add_location(x);
        symbols
    }

    /// Those of the triple `{known} command {goal}`.
    pub fn of_triple(known: &[Expr], command: Option<&Command>, goal: &Expr) -> Symbols {
        let mut symbols = Symbols::of(goal);
        known.iter().for_each(|formula| symbols.add(formula));
        (command.into_iter()).for_each(|command| symbols.add_command(command));
        symbols
    }

    /// Adds those of a formula.
    pub fn add(&mut self, formula: &Expr) {
        formula.walk(&mut |part| match part {
            Expr::Variable(id) => self.add_variable(*id),
            Expr::Memory(observation, _) => {
                observation
                    .locations_of_values()
                    .into_iter()
                    .for_each(|x| self.add_location(x));
            }
            Expr::Quantified(Binder { location: x, .. }, _) => {
                self.add_location(x.resolve());
            }
            _ => {}
        });
    }

    /// Adds those that a command reads or changes.
    pub fn add_command(&mut self, command: &Command) {
        command.guard.iter().for_each(|guard| self.add(guard));
        for action in all_actions(&command.actions) {
            match action {
                Action::Assign(pairs) => pairs.iter().for_each(|(target, value)| {
                    self.add_variable(*target);
                    self.add(value);
                }),
                Action::Access(access) => {
                    self.add_location(access.location.resolve());
                    access
                        .target
                        .into_iter()
                        .chain(access.cas.weak_flag)
                        .for_each(|id| self.add_variable(id));
                    operands(access).iter().for_each(|value| self.add(value));
                }
                Action::If(condition, ..) => self.add(condition),
                Action::Fence(_) => {}
            }
        }
    }

    /// These and the `other`.
    pub fn union(self, other: Symbols) -> Symbols {
        Symbols(self.0 | other.0)
    }

    /// How many are in both.
    pub fn count_shared(self, other: Symbols) -> u32 {
        (self.0 & other.0).count_ones()
    }

    /// How many of these are not in `other`.
    pub fn count_outside(self, other: Symbols) -> u32 {
        (self.0 & !other.0).count_ones()
    }

    /// What a literal over these costs in a check that mentions only `related`.
    pub fn cost_of_straying(self, related: Symbols) -> u32 {
        UNRELATED_SYMBOL_COST * self.count_outside(related).min(2)
    }

    fn add_variable(&mut self, id: VariableId) {
        self.0 |= 1 << (32 + id.index() % 96);
    }

    fn add_location(&mut self, x: LocationId) {
        self.0 |= 1 << (x.index() % 32);
    }
}

/// The actions at any depth, each `if` before its branches.
pub fn all_actions(actions: &[Action]) -> Vec<&Action> {
    let mut all = Vec::new();
    for action in actions {
        all.push(action);
        if let Action::If(_, then, otherwise) = action {
            all.extend(all_actions(then).into_iter().chain(all_actions(otherwise)));
        }
    }
    all
}

/// The expressions that an access evaluates.
pub fn operands(access: &crate::outline::Access) -> Vec<Expr> {
    access.operation.operands().into_iter().cloned().collect()
}

/// The opposite of a literal, without a double negation.
pub fn opposite(literal: &Expr) -> Expr {
    match literal {
        Expr::Not(atom) => (**atom).clone(),
        Expr::Bool(truth) => Expr::Bool(!truth),
        atom => atom.clone().negated(),
    }
}

/// Formulas whose disjunction is `formula`, split as far as possible.
pub fn literals(formula: &Expr) -> Vec<Expr> {
    match formula {
        Expr::Bool(false) => Vec::new(),
        Expr::Or(parts) => parts.iter().flat_map(literals).collect(),
        Expr::Binary(Operator::Implies, premise, conclusion) => {
            [literals(&opposite(premise)), literals(conclusion)].concat()
        }
        Expr::Binary(Operator::NotEqual, left, right) => {
            vec![Expr::Binary(Operator::Equal, left.clone(), right.clone()).negated()]
        }
        Expr::Not(inner) => match &**inner {
            Expr::Not(inner) => literals(inner),
            Expr::Bool(truth) => literals(&Expr::Bool(!truth)),
            Expr::And(parts) => parts.iter().flat_map(|p| literals(&opposite(p))).collect(),
            Expr::Binary(Operator::NotEqual, left, right) => {
                vec![Expr::Binary(Operator::Equal, left.clone(), right.clone())]
            }
            _ => vec![formula.clone()],
        },
        _ => vec![formula.clone()],
    }
}

/// The parts of a disjunction as they stand.
pub fn disjuncts(formula: &Expr) -> &[Expr] {
    match formula {
        Expr::Or(parts) => parts,
        only => std::slice::from_ref(only),
    }
}

/// The disjunction of `parts`, each once.
pub fn disjunction(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut distinct = Vec::new();
    for part in parts {
        if !distinct.contains(&part) {
            distinct.push(part);
        }
    }
    match distinct.len() {
        0 => Expr::Bool(false),
        1 => distinct.remove(0),
        _ => Expr::Or(distinct),
    }
}

/// One spelling for formulas that differ only in the order of disjuncts, of added variables, or of
/// the variables of an equation.
pub fn canonical(formula: &Expr) -> Expr {
    fn added_variables(term: &Expr) -> Option<Vec<Expr>> {
        match term {
            Expr::Variable(_) => Some(vec![term.clone()]),
            Expr::Binary(Operator::Add, left, right) => {
                Some([added_variables(left)?, added_variables(right)?].concat())
            }
            _ => None,
        }
    }
    if let Some(mut summands) = added_variables(formula) {
        summands.sort();
        let add = |sum, next| Expr::binary(Operator::Add, sum, next);
        return summands.into_iter().reduce(add).expect("a sum has a term");
    }
    let mut formula = formula.map_children(canonical);
    match &mut formula {
        Expr::Or(parts) => parts.sort(),
        Expr::Binary(Operator::Equal, left, right) => {
            if matches!((&**left, &**right), (Expr::Variable(a), Expr::Variable(b)) if a > b) {
                std::mem::swap(left, right);
            }
        }
        _ => {}
    }
    formula
}

/// `forall w on x. body`.
pub fn forall(location: LocationId, body: Expr) -> Expr {
    let binder = Binder {
        universal: true,
        name: "w".into(),
        location: location.into(),
    };
    Expr::Quantified(binder, Box::new(body))
}

/// `left = right`.
pub fn equal(left: Expr, right: Expr) -> Expr {
    Expr::binary(Operator::Equal, left, right)
}

/// A numeral.
pub fn numeral(value: usize) -> Expr {
    Expr::Int(value.into())
}

/// The number of nodes in a formula.
pub fn count_nodes(formula: &Expr) -> usize {
    1 + formula.children().map(count_nodes).sum::<usize>()
}

/// Whether `formula` mentions a variable.
pub fn mentions(formula: &Expr, variable: VariableId) -> bool {
    formula.any(&|part| *part == Expr::Variable(variable))
}

/// The comparisons, boolean variables, memory assertions and tests on writes in a formula.
pub fn count_atoms(formula: &Expr) -> usize {
    match formula {
        Expr::Bool(_) => 0,
        Expr::Not(_)
        | Expr::And(_)
        | Expr::Or(_)
        | Expr::Quantified(..)
        | Expr::Binary(Operator::Implies | Operator::Iff, ..) => {
            formula.children().map(count_atoms).sum()
        }
        Expr::Ranged(ranged) => count_atoms(&ranged.body),
        Expr::Indexed(_, parts) => count_atoms(&parts[1]),
        _ => 1,
    }
}

/// Whether a formula says anything of the writes or the views.
pub fn is_about_memory(formula: &Expr) -> bool {
    formula.any(&|part| {
        matches!(
            part,
            Expr::Memory(..) | Expr::Quantified(..) | Expr::Write(..) | Expr::ValueOf(_)
        )
    })
}
