//! Expressions as ASCII text that reads back as the same expression.

use super::{
    Binder, Expr, Fold, Indices, Int, Observation, Operand, Operator, Outline, Range, Ranged, Slot,
    ThreadId, ViewRef, WriteId, WriteTest,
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
        Printer::new(self).text_at(Level::Quantifier, expr)
    }

    /// `a..b`.
    pub fn show_range(&self, range: &Range) -> String {
        Printer::new(self).range(range)
    }

    /// A view as it stands in a subscript.
    pub fn show_view(&self, view: ViewRef) -> String {
        Printer::new(self).view(view, &Indices::default())
    }
}

struct Printer<'a> {
    outline: &'a Outline,
    /// The names of the quantified writes in scope, outermost first.
    writes: Vec<String>,
    /// The same for integers.
    integers: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(outline: &'a Outline) -> Printer<'a> {
        Printer {
            outline,
            writes: Vec::new(),
            integers: Vec::new(),
        }
    }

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
            Expr::ValueOf(write) => atom(format!("val({})", self.write_name(*write))),
            Expr::Memory(..) | Expr::Quantified(..) | Expr::Write(..) | Expr::Indexed(..) => {
                match expr.without_indices() {
                    (indices, Expr::Memory(observation, values)) => {
                        atom(self.observation(*observation, values, &indices))
                    }
                    (indices, Expr::Quantified(binder, body)) => {
                        (Level::Quantifier, self.quantified(binder, body, &indices))
                    }
                    (indices, Expr::Write(test, write)) => {
                        atom(self.write_test(*test, &self.write_name(*write), &indices))
                    }
                    (_, other) => unreachable!("{other:?} takes no index"),
                }
            }
            Expr::Element(array, index) => self.element(array, index),
            // Only a weakest precondition has this, and the language does not.
            Expr::Stored(parts) => {
                let [array, index, value] = parts
                    .each_ref()
                    .map(|part| self.text_at(Level::Quantifier, part));
                atom(format!("{array}[{index} := {value}]"))
            }
            Expr::Ranged(ranged) => (Level::Quantifier, self.ranged(ranged)),
            Expr::Bound(index) => atom(
                self.integers
                    .iter()
                    .nth_back(*index)
                    .cloned()
                    .unwrap_or_else(|| "k".into()),
            ),
            Expr::Member(family) => atom(self.outline.threads[*family].name()),
        }
    }

    /// A member's own copy of a register needs no index.
    fn element(&mut self, array: &Expr, index: &Expr) -> (Level, String) {
        let name = self.text_at(Level::Atom, array);
        let is_own = matches!((array, index), (Expr::Variable(id), Expr::Member(family)) if self.outline.variables[*id].shape.members == Some(*family));
        (Level::Atom, self.indexed(&name, (!is_own).then_some(index)))
    }

    fn indexed(&mut self, name: &str, index: Option<&Expr>) -> String {
        index.map_or_else(
            || name.into(),
            |index| format!("{name}[{}]", self.text_at(Level::Quantifier, index)),
        )
    }

    fn range(&mut self, range: &Range) -> String {
        self.each_at(Level::Sum, range).join("..")
    }

    fn ranged(&mut self, ranged: &Ranged) -> String {
        let name = self.unused_name(&ranged.name);
        let range = ranged
            .range
            .as_ref()
            .map_or(String::new(), |range| format!(" in {}", self.range(range)));
        let head = format!("{} {name}{range}.", ranged.fold.keyword());
        self.integers.push(name);
        let body = self.text_at(
            if ranged.fold == Fold::Sum {
                Level::Sum
            } else {
                Level::Quantifier
            },
            &ranged.body,
        );
        self.integers.pop();
        format!("{head} {body}")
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

    fn view(&mut self, view: ViewRef, indices: &Indices) -> String {
        let index = indices.get(Slot::View);
        match view {
            ViewRef::Thread(t) => self.thread(t, index, Level::Atom),
            ViewRef::Write(write) => self.write_name(write),
            ViewRef::Acquire(t) => format!("acq({})", self.thread(t, index, Level::Sum)),
            ViewRef::Release(t) => format!("rel({})", self.thread(t, index, Level::Sum)),
            ViewRef::Global => "sc".into(),
        }
    }

    fn thread(&mut self, thread: ThreadId, index: Option<&Expr>, wanted: Level) -> String {
        match index {
            // The name in `enc_t` cannot go on with an index, and a subscript is never read as a call.
            Some(index @ (Expr::Element(..) | Expr::ValueOf(_))) if wanted == Level::Atom => {
                format!("({})", self.text_at(wanted, index))
            }
            Some(index) => self.text_at(wanted, index),
            None => self.outline.threads[thread].name(),
        }
    }

    /// `wanted`, or something like it if that would hide another name.
    fn unused_name(&self, wanted: &str) -> String {
        let outline = self.outline;
        let taken = |name: &String| {
            self.writes.contains(name)
                || self.integers.contains(name)
                || outline.variables.iter().any(|other| other.name == *name)
                || outline.locations.iter().any(|other| other.name == *name)
                || outline.families().any(|(_, family)| family.index == *name)
        };
        let numbered = (self.writes.len().max(1) + 1..).map(|n| format!("{wanted}{n}"));
        let mut names = std::iter::once(wanted.to_string()).chain(numbered);
        names.find(|name| !taken(name)).unwrap_or_default()
    }

    fn quantified(&mut self, binder: &Binder, body: &Expr, indices: &Indices) -> String {
        let name = self.unused_name(&binder.name);
        let word = if binder.universal { "forall" } else { "exists" };
        let location = self.operand(
            Level::Atom,
            Operand::Location(binder.location, Slot::Location),
            indices,
        );
        let head = format!("{word} {name} on {location}.");
        self.writes.push(name);
        let body = self.text_at(Level::Quantifier, body);
        self.writes.pop();
        format!("{head} {body}")
    }

    fn write_test(&mut self, test: WriteTest, w: &str, indices: &Indices) -> String {
        match test {
            WriteTest::Releasing => format!("releasing({w})"),
            WriteTest::Covered => format!("covered({w})"),
            WriteTest::Last => format!("last({w})"),
            WriteTest::Visible(view) => format!("visible({w}, {})", self.view(view, indices)),
            WriteTest::Reached(view) => format!("reached({w}, {})", self.view(view, indices)),
            WriteTest::Before(other) => format!("before({w}, {})", self.write_name(other)),
        }
    }

    fn observation(
        &mut self,
        observation: Observation,
        values: &[Expr],
        indices: &Indices,
    ) -> String {
        let operands = observation.operands(values);
        let pattern = observation.parts().form.row().ascii;
        let texts = pieces(pattern).map(|piece| match piece {
            Piece::Text(text) => text.to_string(),
            Piece::Operand(index) => self.operand(Level::Sum, operands[index], indices),
            Piece::Subscript(index) => match operands[index] {
                // A subscript is never read as a call.
                Operand::Value(call @ Expr::ValueOf(_)) => {
                    format!("_({})", self.level_and_text(call).1)
                }
                operand => format!("_{}", self.operand(Level::Atom, operand, indices)),
            },
        });
        texts.collect()
    }

    fn operand(&mut self, wanted: Level, operand: Operand, indices: &Indices) -> String {
        match operand {
            Operand::Location(x, slot) => {
                self.indexed(&self.outline.locations[x.resolve()].name, indices.get(slot))
            }
            Operand::View(view) => self.view(view, indices),
            Operand::Reader(t) => self.thread(t, indices.get(Slot::Reader), wanted),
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
        Operator::Multiply | Operator::Divide | Operator::Remainder => (Product, Product, Sign),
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
