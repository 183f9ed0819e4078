//! Expressions as ASCII text that reads back as the same expression.

use super::{
    Binder, Expr, Int, Observation, Operand, Operator, Outline, ViewRef, WriteId, WriteTest,
};
use crate::syntax::observation::{Piece, pieces};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Quantifier,
    Implication,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}

impl Outline {
    /// An expression of this outline, as a user would type it.
    pub fn show(&self, expr: &Expr) -> String {
        let mut printer = Printer {
            outline: self,
            writes: Vec::new(),
        };
        printer.text_at(Level::Quantifier, expr)
    }

    /// A view as it stands in a subscript.
    pub fn show_view(&self, view: ViewRef) -> String {
        Printer {
            outline: self,
            writes: Vec::new(),
        }
        .view(view)
    }
}

struct Printer<'a> {
    outline: &'a Outline,
    /// The names of the quantified writes in scope, outermost first.
    writes: Vec<String>,
}

impl Printer<'_> {
    /// The text of `expr` where an expression of at least `wanted` must stand.
    fn text_at(&mut self, wanted: Level, expr: &Expr) -> String {
        match self.level_and_text(expr) {
            (level, text) if level < wanted => format!("({text})"),
            (_, text) => text,
        }
    }

    fn level_and_text(&mut self, expr: &Expr) -> (Level, String) {
        let atom = |text| (Level::Atom, text);
        match expr {
            Expr::Int(value) if *value < Int::ZERO => (Level::Sign, value.to_string()),
            Expr::Int(value) => atom(value.to_string()),
            Expr::Bool(value) => atom(value.to_string()),
            Expr::Variable(id) => atom(self.outline.variables[*id].name.clone()),
            Expr::Negate(inner) => match signed_numeral(expr) {
                Some(value) => self.level_and_text(&Expr::Int(value)),
                None => (
                    Level::Sign,
                    format!("-{}", self.text_at(Level::Atom, inner)),
                ),
            },
            Expr::Not(inner) => (Level::Not, format!("!{}", self.text_at(Level::Atom, inner))),
            Expr::And(parts) | Expr::Or(parts) if parts.len() == 1 => {
                self.level_and_text(&parts[0])
            }
            Expr::And(parts) if parts.is_empty() => atom("true".into()),
            Expr::Or(parts) if parts.is_empty() => atom("false".into()),
            Expr::And(parts) => (Level::And, self.each_at(Level::Not, parts).join(" && ")),
            Expr::Or(parts) => (Level::Or, self.each_at(Level::And, parts).join(" || ")),
            Expr::Binary(operator, left, right) => {
                let levels = levels_of(*operator);
                let (left, right) = (
                    self.text_at(levels.left, left),
                    self.text_at(levels.right, right),
                );
                (
                    levels.own,
                    format!("{left} {} {right}", operator.symbol().text()),
                )
            }
            Expr::Memory(observation, values) => atom(self.observation(*observation, values)),
            Expr::Quantified(binder, body) => (Level::Quantifier, self.quantified(binder, body)),
            Expr::ValueOf(write) => atom(format!("val({})", self.write_name(*write))),
            Expr::Write(test, write) => atom(self.write_test(*test, &self.write_name(*write))),
        }
    }

    fn each_at(&mut self, wanted: Level, parts: &[Expr]) -> Vec<String> {
        parts
            .iter()
            .map(|part| self.text_at(wanted, part))
            .collect()
    }

    /// The name of a write. A part of a formula may mention one that is bound outside it.
    fn write_name(&self, id: WriteId) -> String {
        let name = self.writes.get(id.index()).cloned();
        name.unwrap_or_else(|| format!("w{}", id.index()))
    }

    fn view(&self, view: ViewRef) -> String {
        match view {
            ViewRef::Thread(thread) => self.outline.threads[thread].number.to_string(),
            ViewRef::Write(write) => self.write_name(write),
            ViewRef::Acquire(t) => format!("acq({})", self.view(ViewRef::Thread(t))),
            ViewRef::Release(t) => format!("rel({})", self.view(ViewRef::Thread(t))),
            ViewRef::Global => "sc".into(),
        }
    }

    /// Renames the write if it would hide another name.
    fn quantified(&mut self, binder: &Binder, body: &Expr) -> String {
        let outline = self.outline;
        let taken = |name: &String| {
            self.writes.contains(name)
                || outline.variables.iter().any(|other| other.name == *name)
                || outline.locations.iter().any(|other| other.name == *name)
        };
        let numbered = (self.writes.len().max(1) + 1..).map(|n| format!("{}{n}", binder.name));
        let mut names = std::iter::once(binder.name.clone()).chain(numbered);
        let name = names.find(|name| !taken(name)).unwrap_or_default();
        let word = if binder.universal { "forall" } else { "exists" };
        let head = format!(
            "{word} {name} on {}.",
            outline.locations[binder.location.resolve()].name
        );
        self.writes.push(name);
        let body = self.text_at(Level::Quantifier, body);
        self.writes.pop();
        format!("{head} {body}")
    }

    fn write_test(&self, test: WriteTest, w: &str) -> String {
        match test {
            WriteTest::Releasing => format!("releasing({w})"),
            WriteTest::Covered => format!("covered({w})"),
            WriteTest::Last => format!("last({w})"),
            WriteTest::Visible(view) => format!("visible({w}, {})", self.view(view)),
            WriteTest::Reached(view) => format!("reached({w}, {})", self.view(view)),
            WriteTest::Before(other) => format!("before({w}, {})", self.write_name(other)),
        }
    }

    fn observation(&mut self, observation: Observation, values: &[Expr]) -> String {
        let operands = observation.operands(values);
        let pattern = observation.parts().form.row().ascii;
        let texts = pieces(pattern).map(|piece| match piece {
            Piece::Text(text) => text.to_string(),
            Piece::Operand(index) => self.operand(Level::Sum, operands[index]),
            Piece::Subscript(index) => match operands[index] {
                // A subscript is never read as a call.
                Operand::Value(call @ Expr::ValueOf(_)) => {
                    format!("_({})", self.level_and_text(call).1)
                }
                operand => format!("_{}", self.operand(Level::Atom, operand)),
            },
        });
        texts.collect()
    }

    fn operand(&mut self, wanted: Level, operand: Operand) -> String {
        match operand {
            Operand::Location(x) => self.outline.locations[x.resolve()].name.clone(),
            Operand::View(view) => self.view(view),
            Operand::Value(value) => self.text_at(wanted, value),
        }
    }
}

/// The level of a binary expression, and the loosest that each operand may have.
struct Levels {
    own: Level,
    left: Level,
    right: Level,
}

fn levels_of(operator: Operator) -> Levels {
    use Level::{Comparison, Implication, Or, Product, Sign, Sum};
    let (own, left, right) = match operator {
        Operator::Add | Operator::Subtract => (Sum, Sum, Product),
        Operator::Multiply => (Product, Product, Sign),
        Operator::Equal
        | Operator::NotEqual
        | Operator::Less
        | Operator::LessEqual
        | Operator::Greater
        | Operator::GreaterEqual => (Comparison, Sum, Sum),
        Operator::Implies => (Implication, Or, Implication),
        Operator::Iff => (Implication, Or, Or),
    };
    Levels { own, left, right }
}

/// The value of a numeral under any number of minus signs, which reads back as one numeral.
fn signed_numeral(expr: &Expr) -> Option<Int> {
    match expr {
        Expr::Int(value) => Some(value.clone()),
        Expr::Negate(inner) => Some(-signed_numeral(inner)?),
        _ => None,
    }
}
