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
        printer.at(Level::Quantifier, expr)
    }
}

struct Printer<'a> {
    outline: &'a Outline,
    /// The names of the quantified writes in scope, outermost first.
    writes: Vec<String>,
}

impl Printer<'_> {
    /// The text of `expr` where an expression of at least `wanted` must stand.
    fn at(&mut self, wanted: Level, expr: &Expr) -> String {
        match self.text(expr) {
            (level, text) if level < wanted => format!("({text})"),
            (_, text) => text,
        }
    }

    fn text(&mut self, expr: &Expr) -> (Level, String) {
        let atom = |text| (Level::Atom, text);
        match expr {
            Expr::Int(value) if *value < Int::ZERO => (Level::Sign, value.to_string()),
            Expr::Int(value) => atom(value.to_string()),
            Expr::Bool(value) => atom(value.to_string()),
            Expr::Variable(id) => atom(self.outline.variables[*id].name.clone()),
            Expr::Negate(inner) => match numeral(expr) {
                Some(value) => self.text(&Expr::Int(value)),
                None => (Level::Sign, format!("-{}", self.at(Level::Atom, inner))),
            },
            Expr::Not(inner) => (Level::Not, format!("!{}", self.at(Level::Atom, inner))),
            Expr::And(parts) => self.list(parts, " && ", true, [Level::And, Level::Not]),
            Expr::Or(parts) => self.list(parts, " || ", false, [Level::Or, Level::And]),
            Expr::Binary(operator, left, right) => {
                let (sign, [own, before, after]) = layout(*operator);
                let (left, right) = (self.at(before, left), self.at(after, right));
                (own, format!("{left} {sign} {right}"))
            }
            Expr::Memory(observation, values) => atom(self.observation(*observation, values)),
            Expr::Quantified(binder, body) => (Level::Quantifier, self.quantified(binder, body)),
            Expr::ValueOf(write) => atom(format!("val({})", self.write(*write))),
            Expr::Write(test, write) => atom(self.test(*test, &self.write(*write))),
        }
    }

    fn list(&mut self, parts: &[Expr], sign: &str, unit: bool, at: [Level; 2]) -> (Level, String) {
        match parts {
            [] => (Level::Atom, unit.to_string()),
            [only] => self.text(only),
            _ => {
                let parts: Vec<String> = parts.iter().map(|part| self.at(at[1], part)).collect();
                (at[0], parts.join(sign))
            }
        }
    }

    /// The name of a write. A part of a formula may mention one that is bound outside it.
    fn write(&self, id: WriteId) -> String {
        let name = self.writes.get(id.index()).cloned();
        name.unwrap_or_else(|| format!("w{}", id.index()))
    }

    fn view(&self, view: ViewRef) -> String {
        match view {
            ViewRef::Thread(thread) => self.outline.threads[thread].number.to_string(),
            ViewRef::Write(write) => self.write(write),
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
        let body = self.at(Level::Quantifier, body);
        self.writes.pop();
        format!("{head} {body}")
    }

    fn test(&self, test: WriteTest, w: &str) -> String {
        match test {
            WriteTest::Releasing => format!("releasing({w})"),
            WriteTest::Covered => format!("covered({w})"),
            WriteTest::Last => format!("last({w})"),
            WriteTest::Visible(view) => format!("visible({w}, {})", self.view(view)),
            WriteTest::Before(other) => format!("before({w}, {})", self.write(other)),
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
                Operand::Value(call @ Expr::ValueOf(_)) => format!("_({})", self.text(call).1),
                operand => format!("_{}", self.operand(Level::Atom, operand)),
            },
        });
        texts.collect()
    }

    fn operand(&mut self, wanted: Level, operand: Operand) -> String {
        match operand {
            Operand::Location(x) => self.outline.locations[x.resolve()].name.clone(),
            Operand::View(view) => self.view(view),
            Operand::Value(value) => self.at(wanted, value),
        }
    }
}

/// The sign of an operator, its own level, and the levels of its two operands.
fn layout(operator: Operator) -> (&'static str, [Level; 3]) {
    use Level::{Comparison, Implication, Or, Product, Sign, Sum};
    let comparison = [Comparison, Sum, Sum];
    match operator {
        Operator::Add => ("+", [Sum, Sum, Product]),
        Operator::Subtract => ("-", [Sum, Sum, Product]),
        Operator::Multiply => ("*", [Product, Product, Sign]),
        Operator::Equal => ("=", comparison),
        Operator::NotEqual => ("!=", comparison),
        Operator::Less => ("<", comparison),
        Operator::LessEqual => ("<=", comparison),
        Operator::Greater => (">", comparison),
        Operator::GreaterEqual => (">=", comparison),
        Operator::Implies => ("->", [Implication, Or, Implication]),
        Operator::Iff => ("<->", [Implication, Or, Or]),
    }
}

/// The value of a numeral under any number of minus signs, which reads back as one numeral.
fn numeral(expr: &Expr) -> Option<Int> {
    match expr {
        Expr::Int(value) => Some(value.clone()),
        Expr::Negate(inner) => Some(-numeral(inner)?),
        _ => None,
    }
}
