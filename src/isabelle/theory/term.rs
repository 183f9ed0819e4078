//! Expressions and assertions as Isabelle terms.

use super::names::Names;
use crate::decide;
use crate::outline::{
    Expr, IdVec, Int, LocationId, LocationRef, Observation, Operator, VariableId, ViewRef, WriteId,
    WriteTest,
};

/// Priorities of Isabelle's grammar.
pub const ATOM: u16 = 1000;
const APPLICATION: u16 = 999;
pub const SUM: u16 = 65;
pub const CONJUNCT: u16 = 36;
pub const IMPLICATION: u16 = 25;
const COMPARISON: u16 = 50;

/// What the names in an expression stand for. Every string is an atomic term.
#[derive(Clone)]
pub struct Scope<'a> {
    pub names: &'a Names,
    pub variables: IdVec<VariableId, String>,
    pub state: String,
    /// The bound writes, outermost first: the term, and its location.
    pub writes: IdVec<WriteId, (String, LocationId)>,
}

/// `text`, which has priority `own`, where priority `wanted` is needed.
pub fn within(text: String, own: u16, wanted: u16) -> String {
    if own < wanted {
        format!("({text})")
    } else {
        text
    }
}

impl Scope<'_> {
    /// The same names, about another state.
    pub fn at(&self, state: &str) -> Self {
        Scope {
            state: state.to_owned(),
            ..self.clone()
        }
    }

    /// `expr` as a term of at least the given priority.
    pub fn term(&self, expr: &Expr, wanted: u16) -> String {
        let (text, own) = self.render(expr);
        within(text, own, wanted)
    }

    /// A formula, or its negation.
    pub fn literal(&self, formula: &Expr, positive: bool, wanted: u16) -> String {
        match formula {
            _ if positive => self.term(formula, wanted),
            Expr::Binary(Operator::Equal, left, right) => self.term(
                &Expr::Binary(Operator::NotEqual, left.clone(), right.clone()),
                wanted,
            ),
            _ => self.term(&formula.clone().negated(), wanted),
        }
    }

    /// A clause that holds by arithmetic, in quotes, and its proof.
    ///
    /// `arith` is quick where the rationals suffice. Elsewhere it can take hours, so it gets steps.
    pub fn arithmetic(&self, clause: &[(Expr, bool)]) -> String {
        let statement = self.clause(clause);
        let Some(steps) = decide::rational_steps(clause) else {
            return format!("\"{statement}\" by arith");
        };
        let step = |(index, step): (usize, &Vec<_>)| {
            let keyword = if index == 0 { "have" } else { "moreover have" };
            format!("  {keyword} \"{}\" by arith\n", self.clause(step))
        };
        let last = if steps.len() > 1 {
            "ultimately"
        } else {
            "then"
        };
        let steps: String = steps.iter().enumerate().map(step).collect();
        format!("\"{statement}\"\nproof -\n{steps}  {last} show ?thesis by satx\nqed")
    }

    /// That one of these formulas has the given truth.
    pub fn clause(&self, literals: &[(Expr, bool)]) -> String {
        let literals = literals
            .iter()
            .map(|(formula, positive)| self.literal(formula, *positive, 31));
        literals.collect::<Vec<_>>().join(" ∨ ")
    }

    /// The bound variable and the body of a quantified formula.
    pub fn abstraction(&self, formula: &Expr) -> (String, String) {
        let Expr::Quantified(binder, body) = formula else {
            unreachable!("not a quantifier")
        };
        let name = self
            .names
            .bound(&binder.name, |name| self.writes.iter().any(|w| w.0 == name));
        let mut inner = self.clone();
        inner.writes.push((name.clone(), binder.location.resolve()));
        (name, inner.term(body, 0))
    }

    /// A function of the library, applied to the state and `arguments`.
    fn observer(&self, function: &str, arguments: &[&str]) -> String {
        format!(
            "{} {} {}",
            self.names.constant(function),
            self.state,
            arguments.join(" ")
        )
    }

    fn render(&self, expr: &Expr) -> (String, u16) {
        match expr {
            Expr::Int(value) => (
                value.to_string(),
                if *value < Int::ZERO { 80 } else { ATOM },
            ),
            Expr::Bool(value) => (if *value { "True" } else { "False" }.to_owned(), ATOM),
            Expr::Variable(id) => (self.variables[*id].clone(), ATOM),
            Expr::Negate(inner) => (format!("- {}", self.term(inner, 81)), 80),
            Expr::Not(inner) => (format!("¬ {}", self.term(inner, 51)), 40),
            Expr::Binary(operator, left, right) => self.binary(*operator, left, right),
            Expr::And(parts) => self.chain(parts, " ∧ ", 35, true),
            Expr::Or(parts) => self.chain(parts, " ∨ ", 30, false),
            Expr::Memory(Observation::Definite(y, ViewRef::Write(write)), values) => {
                let (write, y) = (&self.writes[*write].0, &self.names.locations[y.resolve()]);
                let value = self.term(&values[0], ATOM);
                (self.observer("carries", &[write, y, &value]), APPLICATION)
            }
            Expr::Memory(observation, values) => {
                (self.observation(*observation, values), APPLICATION)
            }
            Expr::Quantified(binder, _) => {
                let (name, body) = self.abstraction(expr);
                let range = self.observer(
                    "writes_on",
                    &[&self.names.locations[binder.location.resolve()]],
                );
                let quantifier = if binder.universal { '∀' } else { '∃' };
                (format!("{quantifier}{name} ∈ {range}. {body}"), 10)
            }
            Expr::ValueOf(write) => (
                self.observer("value", &[&self.writes[*write].0]),
                APPLICATION,
            ),
            Expr::Write(test, write) => self.test(*test, *write),
        }
    }

    fn chain(&self, parts: &[Expr], connective: &str, own: u16, unit: bool) -> (String, u16) {
        match parts {
            [] => self.render(&Expr::Bool(unit)),
            [only] => self.render(only),
            _ => {
                let parts: Vec<String> =
                    parts.iter().map(|part| self.term(part, own + 1)).collect();
                (parts.join(connective), own)
            }
        }
    }

    fn binary(&self, operator: Operator, left: &Expr, right: &Expr) -> (String, u16) {
        let (symbol, own, on_left, on_right) = match operator {
            Operator::Add => ("+", SUM, SUM, SUM + 1),
            Operator::Subtract => ("-", SUM, SUM, SUM + 1),
            Operator::Multiply => ("*", 70, 70, 71),
            Operator::Implies => ("⟶", IMPLICATION, IMPLICATION + 1, IMPLICATION),
            Operator::Iff => ("⟷", IMPLICATION - 1, IMPLICATION + 1, IMPLICATION + 1),
            Operator::Equal => ("=", COMPARISON, 51, 51),
            Operator::NotEqual => ("≠", COMPARISON, 51, 51),
            Operator::Less => ("<", COMPARISON, 51, 51),
            Operator::LessEqual => ("≤", COMPARISON, 51, 51),
            Operator::Greater => (">", COMPARISON, 51, 51),
            Operator::GreaterEqual => ("≥", COMPARISON, 51, 51),
        };
        let is_typed =
            |side: &Expr| side.any(&|e| matches!(e, Expr::Variable(_) | Expr::ValueOf(_)));
        let mut first = self.term(left, on_left);
        if own == COMPARISON && !is_typed(left) && !is_typed(right) {
            first = format!("({first} :: V)");
        }
        (
            format!("{first} {symbol} {}", self.term(right, on_right)),
            own,
        )
    }

    fn test(&self, test: WriteTest, write: WriteId) -> (String, u16) {
        let (write, x) = &self.writes[write];
        let x = &self.names.locations[*x];
        let text = match test {
            WriteTest::Releasing => return (self.observer("releasing", &[write]), APPLICATION),
            WriteTest::Covered => format!(
                "{write} ∈ {} {}",
                self.names.constant("covered"),
                self.state
            ),
            WriteTest::Last => format!("{write} = {}", self.observer("lastWr", &[x])),
            WriteTest::Visible(ViewRef::Thread(t)) => {
                format!(
                    "{write} ∈ {}",
                    self.observer("visible_writes", &[&self.names.threads[t], x])
                )
            }
            WriteTest::Visible(ViewRef::Write(carrier)) => {
                let arguments = [&*self.writes[carrier].0, x, write];
                return (self.observer("visible_from", &arguments), APPLICATION);
            }
            WriteTest::Before(other) => {
                let tst = self.names.constant("tst");
                format!("{tst} {write} < {tst} {}", self.writes[other].0)
            }
        };
        (text, COMPARISON)
    }

    fn observation(&self, observation: Observation, values: &[Expr]) -> String {
        let (x, t) = (
            |x: LocationRef| &self.names.locations[x.resolve()],
            |view: ViewRef| match view {
                ViewRef::Thread(id) => &self.names.threads[id],
                ViewRef::Write(_) => {
                    unreachable!("only a definite observation takes a write's view")
                }
            },
        );
        let v = |index: usize| self.term(&values[index], ATOM);
        let notation = match observation {
            Observation::Definite(a, b) => format!("[{} =⇩{} {}]", x(a), t(b), v(0)),
            Observation::Possible(a, b) => format!("[{} ≈⇩{} {}]", x(a), t(b), v(0)),
            Observation::Conditional(a, b, c) => {
                format!("[{} = {}]⦇{} =⇩{} {}⦈", x(a), v(0), x(b), t(c), v(1))
            }
            Observation::PossibleOrder(a) => format!("[{} ≺⇩{} {}]", v(0), x(a), v(1)),
            Observation::DefiniteOrder(a) => format!("[{} ≺≺⇩{} {}]", v(0), x(a), v(1)),
            Observation::Unwritten(a) => format!("[𝟘⇩{} {}]⇩{}", x(a), v(0), v(1)),
            Observation::AtMostOnce(a) => format!("[𝟙⇩{} {}]", x(a), v(0)),
            Observation::Encountered(a, b) => format!("[{} =⇧e⇩{} {}]", x(a), t(b), v(0)),
            Observation::Covered(a) => format!("cvd[{}, {}]", x(a), v(0)),
            Observation::Init(a) => return self.observer("init", &[x(a), &v(0)]),
            Observation::Only(a) => return self.observer("only_write", &[x(a), &v(0)]),
        };
        format!("{notation} {}", self.state)
    }
}
