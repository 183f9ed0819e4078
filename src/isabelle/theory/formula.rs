//! Expressions and assertions as Isabelle terms.

use super::names::Names;
use crate::isabelle::isar::{ANY, ATOM, Infix, Term};
use crate::outline::{
    Binder, Expr, IdVec, Indices, Int, Observation, Operand, Operator, Slot, VariableId, ViewRef,
    WriteId, WriteTest,
};
use crate::syntax::observation::{Piece, pieces};

/// The priority of a unary minus.
const SIGN: u16 = 80;

/// What the names in an expression stand for.
#[derive(Clone)]
pub struct Scope<'a> {
    pub names: &'a Names,
    pub variables: IdVec<VariableId, Term>,
    /// The memory that assertions speak of.
    pub memory: Term,
    /// Outermost first. One that the expression does not mention may be missing.
    pub writes: IdVec<WriteId, Option<BoundWrite>>,
    /// The integers that are bound, outermost first.
    pub integers: Vec<Term>,
    /// The number of the member in whose text an expression stands, if it is not the family's own name.
    pub member: Option<Term>,
}

/// What a write variable stands for.
#[derive(Clone)]
pub struct BoundWrite {
    pub term: Term,
    pub location: Term,
    /// The memory that has its value, if that is not the scope's.
    pub memory: Option<Term>,
}

impl<'a> Scope<'a> {
    /// Each variable is a variable of the logic, and the memory is `σ`.
    pub fn of_variables(names: &'a Names) -> Scope<'a> {
        Scope {
            names,
            variables: names.variables.iter().map(Term::atom).collect(),
            memory: Term::atom("σ"),
            writes: IdVec::new(),
            integers: Vec::new(),
            member: None,
        }
    }

    /// Each variable is a field of the current state, in `HOL-Hoare_Parallel`'s notation `´r`.
    pub fn of_fields(names: &'a Names) -> Scope<'a> {
        let field = |name: &str| Term::enclosed("´$", [Term::atom(name)]);
        let variables = names.variables.iter_enumerated();
        Scope {
            variables: variables
                .map(|(id, name)| {
                    if names.is_field(id) {
                        field(name)
                    } else {
                        Term::atom(name)
                    }
                })
                .collect(),
            memory: field("σ"),
            ..Scope::of_variables(names)
        }
    }

    /// The same names, about another memory.
    pub fn about(&self, memory: Term) -> Self {
        Scope {
            memory,
            ..self.clone()
        }
    }

    /// An integer or boolean expression.
    pub fn term(&self, expr: &Expr) -> Term {
        let each = |parts: &[Expr]| parts.iter().map(|part| self.term(part)).collect::<Vec<_>>();
        match expr {
            Expr::Int(value) => numeral(value),
            Expr::Bool(value) => truth_value(*value),
            Expr::Variable(id) => self.variables[*id].clone(),
            Expr::Negate(inner) => Term::mixfix("- $", SIGN, [(self.term(inner), SIGN + 1)]),
            Expr::Not(inner) => self.term(inner).negated(),
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right),
            Expr::And(parts) => conjunction(each(parts)),
            Expr::Or(parts) if parts.is_empty() => truth_value(false),
            Expr::Or(parts) => Infix::OR.chain(each(parts)),
            Expr::Memory(..) | Expr::Quantified(..) | Expr::Write(..) | Expr::Indexed(..) => {
                self.memory_assertion(expr)
            }
            Expr::Element(array, index) => self.term(array).apply([self.term(index)]),
            Expr::Stored(parts) => self.stored(parts),
            Expr::Ranged(ranged) => self.ranged(ranged),
            Expr::Bound(index) => self.integers[self.integers.len() - 1 - index].clone(),
            Expr::Member(thread) => self.number_of(*thread),
            Expr::ValueOf(write) => {
                let BoundWrite { term, memory, .. } = self.write(*write).clone();
                let memory = memory.unwrap_or_else(|| self.memory.clone());
                self.names
                    .constant("value")
                    .apply([self.writes_of(memory), term])
            }
        }
    }

    fn memory_assertion(&self, formula: &Expr) -> Term {
        match formula.without_indices() {
            (indices, Expr::Memory(observation, values)) => {
                self.observation(*observation, values, &indices)
            }
            (indices, Expr::Write(test, write)) => {
                self.write_test(*test, self.write(*write), &indices)
            }
            (indices, Expr::Quantified(binder, body)) => {
                let x = self.location(binder.location.resolve(), indices.get(Slot::Location));
                let (variable, body) = self.under_binder_at(binder, x.clone(), body);
                bounded(
                    binder.universal,
                    variable,
                    self.of_memory("writes_on", [x]),
                    body,
                )
            }
            (_, other) => unreachable!("{other:?} has no place for an index"),
        }
    }

    /// A formula, or its negation.
    pub fn literal(&self, formula: &Expr, positive: bool) -> Term {
        match formula {
            _ if positive => self.term(formula),
            Expr::Binary(Operator::Equal, left, right) => {
                self.binary(Operator::NotEqual, left, right)
            }
            _ => self.term(formula).negated(),
        }
    }

    /// That one of these formulas has the given truth.
    pub fn clause(&self, literals: &[(Expr, bool)]) -> Term {
        let literals = literals.iter();
        Infix::OR.chain(literals.map(|(formula, positive)| self.literal(formula, *positive)))
    }

    /// The bound variable of a quantifier, under a name that hides no other, and its body.
    pub fn under_binder(&self, binder: &Binder, body: &Expr) -> (Term, Term) {
        self.under_binder_at(binder, self.names.location(binder.location.resolve()), body)
    }

    fn under_binder_at(&self, binder: &Binder, location: Term, body: &Expr) -> (Term, Term) {
        let (variable, mut inner) = (self.new_variable(&binder.name), self.clone());
        inner.writes.push(Some(BoundWrite {
            term: variable.clone(),
            location,
            memory: None,
        }));
        (variable, inner.term(body))
    }

    /// `wanted`, or something like it that hides nothing in this scope.
    pub fn new_variable(&self, wanted: &str) -> Term {
        let is_bound = |name: &str| {
            let (writes, atom) = (
                self.writes.iter().flatten().map(|write| &write.term),
                Term::atom(name),
            );
            let mut terms = writes
                .chain(&self.integers)
                .chain(&self.variables)
                .chain(&self.member);
            terms.any(|term| *term == atom)
                || self.names.is_parametric()
                    && self.names.threads.iter().any(|member| member == name)
        };
        Term::atom(self.names.fresh_beside(wanted, is_bound))
    }

    /// A function of the paper's state, applied to that of the memory and to `arguments`.
    pub fn of_memory(&self, function: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
        let arguments = [self.writes_of(self.memory.clone())]
            .into_iter()
            .chain(arguments);
        self.names.constant(function).apply(arguments)
    }

    /// That the memory is well formed.
    pub fn well_formed(&self) -> Term {
        match self.names.is_rc11() {
            true => self.of_rc11_state("wellformed", []),
            false => self.of_memory("wfs", []),
        }
    }

    /// The paper's state, which under RC11 is a field of the memory.
    pub fn writes_of(&self, memory: Term) -> Term {
        match self.names.is_rc11() {
            true => self.names.constant("mem").apply([memory]),
            false => memory,
        }
    }

    pub(super) fn write(&self, write: WriteId) -> &BoundWrite {
        let bound = self.writes[write].as_ref();
        bound.expect("a write that the formula mentions is bound")
    }

    fn binary(&self, operator: Operator, left: &Expr, right: &Expr) -> Term {
        let (infix, compares) = match operator {
            Operator::Add => (Infix::PLUS, false),
            Operator::Subtract => (Infix::MINUS, false),
            Operator::Multiply => (Infix::TIMES, false),
            Operator::Divide => (Infix::DIV, false),
            Operator::Remainder => (Infix::MOD, false),
            Operator::Implies => (Infix::IMPLIES, false),
            Operator::Iff => (Infix::IFF, false),
            Operator::Equal => (Infix::EQUAL, true),
            Operator::NotEqual => (Infix::NOT_EQUAL, true),
            Operator::Less => (Infix::LESS, true),
            Operator::LessEqual => (Infix::LESS_EQUAL, true),
            Operator::Greater => (Infix::GREATER, true),
            Operator::GreaterEqual => (Infix::GREATER_EQUAL, true),
        };
        // Numerals are polymorphic, so a comparison of nothing else has to name its type.
        let mut first = self.term(left);
        if compares && !has_type(left) && !has_type(right) {
            first = first.with_type("V");
        }
        infix.of(first, self.term(right))
    }

    fn write_test(&self, test: WriteTest, write: &BoundWrite, indices: &Indices) -> Term {
        let (w, x) = (write.term.clone(), write.location.clone());
        match test {
            WriteTest::Releasing => self.of_memory("releasing", [w]),
            WriteTest::Covered => Infix::MEMBER.of(w, self.of_memory("covered", [])),
            WriteTest::Last => Infix::EQUAL.of(w, self.of_memory("lastWr", [x])),
            WriteTest::Visible(ViewRef::Thread(t)) if !self.names.is_rc11() => {
                let visible = self.of_memory(
                    "visible_writes",
                    [self.thread_at(t, indices.get(Slot::View)), x],
                );
                Infix::MEMBER.of(w, visible)
            }
            WriteTest::Visible(ViewRef::Write(carrier)) if !self.names.is_rc11() => {
                self.of_memory("visible_from", [self.write(carrier).term.clone(), x, w])
            }
            WriteTest::Visible(view) => {
                self.of_rc11_state("visible", [self.viewer_at(view, indices), x, w])
            }
            WriteTest::Reached(view) => {
                self.of_rc11_state("reaches", [self.viewer_at(view, indices), x, w])
            }
            WriteTest::Before(other) => {
                let timestamp = |write| self.names.constant("tst").apply([write]);
                Infix::LESS.of(timestamp(w), timestamp(self.write(other).term.clone()))
            }
        }
    }

    fn observation(&self, observation: Observation, values: &[Expr], indices: &Indices) -> Term {
        if self.names.is_rc11()
            && let Some(term) = self.rc11_observation(observation, values, indices)
        {
            return term;
        }
        if let Observation::Definite(y, ViewRef::Write(carrier)) = observation {
            let (carrier, y) = (
                self.write(carrier),
                self.location(y.resolve(), indices.get(Slot::Location)),
            );
            return self.of_memory("carries", [carrier.term.clone(), y, self.term(&values[0])]);
        }
        let operands = observation.operands(values).into_iter();
        let operands = operands.map(|operand| match operand {
            Operand::Location(x, slot) => self.location(x.resolve(), indices.get(slot)),
            Operand::View(ViewRef::Thread(t)) => self.thread_at(t, indices.get(Slot::View)),
            Operand::Reader(t) => self.thread_at(t, indices.get(Slot::Reader)),
            Operand::View(view) => {
                unreachable!("under RC11-RAR no such observation takes {view:?}")
            }
            Operand::Value(value) => self.term(value),
        });
        let row = observation.parts().form.row();
        match row.isabelle_notation {
            Some(pattern) => {
                notation(pattern, operands.collect()).apply([self.writes_of(self.memory.clone())])
            }
            None => self.of_memory(row.isabelle_name, operands),
        }
    }
}

/// `∀variable ∈ set. body`, or the same with `∃`.
pub fn bounded(is_universal: bool, variable: Term, set: Term, body: Term) -> Term {
    let pattern = if is_universal {
        "∀$ ∈ $.~$"
    } else {
        "∃$ ∈ $.~$"
    };
    Term::mixfix(
        pattern,
        10,
        [variable, set, body].map(|operand| (operand, ANY)),
    )
}

/// Whether the term for an integer expression fixes its own type.
pub fn has_type(integer: &Expr) -> bool {
    match integer {
        Expr::Variable(_)
        | Expr::ValueOf(_)
        | Expr::Element(..)
        | Expr::Bound(_)
        | Expr::Member(_)
        | Expr::Ranged(_) => true,
        _ => integer.children().any(has_type),
    }
}

/// The conjunction of `parts`, or `True`.
pub fn conjunction(parts: impl IntoIterator<Item = Term>) -> Term {
    match Vec::from_iter(parts) {
        parts if parts.is_empty() => truth_value(true),
        parts => Infix::AND.chain(parts),
    }
}

/// A pattern from the table of observations, with its operands put in.
fn notation(pattern: &'static str, operands: Vec<Term>) -> Term {
    let pieces = pieces(pattern).map(|piece| match piece {
        Piece::Text(text) => Term::enclosed(text, []),
        Piece::Operand(index) => Term::mixfix("$", ATOM, [(operands[index].clone(), ATOM)]),
        Piece::Subscript(index) => Term::mixfix("⇩$", ATOM, [(operands[index].clone(), ATOM)]),
    });
    Term::enclosed("$", [Term::separated("", pieces)])
}

/// An integer, of whatever type its place asks for.
pub fn numeral(value: &Int) -> Term {
    let digits = Term::atom(value.to_string());
    match *value < Int::ZERO {
        true => Term::mixfix("$", SIGN, [(digits, ANY)]),
        false => digits,
    }
}

/// `True` or `False`.
pub fn truth_value(value: bool) -> Term {
    Term::atom(if value { "True" } else { "False" })
}
